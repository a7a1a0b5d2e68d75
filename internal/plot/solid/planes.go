package solid

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/isosurface"
	"github.com/avid/avid/transforms"
)

// errMixedTypes ends an extraction that has to begin again with wide samples. A source of integers
// gives floats for the slabs that have MISSING samples, and cannot tell beforehand whether any does.
var errMixedTypes = errors.New("the planes of a volume have different sample types")

// planesOf offers a channel of a 3-D grid plane by plane: a scalar in its own type unless wide is
// set, or a vector's lengths.
func planesOf(l *transforms.Layer, c *encode.Channel, wide bool) (isosurface.Samples, error) {
	const planesHeld = 4
	err := budget.Check(diag.Pos{}, planesHeld*float64(l.Shape[1])*float64(l.Shape[2]), fmt.Sprintf("a volume with planes of %d × %d samples", l.Shape[2], l.Shape[1]),
		"resample it, as in --set PX.States=1000 --set PY.States=1000")
	if err != nil {
		return nil, err
	}
	floats := isosurface.Planes(func(first, count int, _ []float64) ([]float64, error) {
		return encode.Scalars(slab(l, first, count), c)
	})
	if wide || c.Components > 1 {
		return floats, nil
	}
	source := encode.Components(l, c)[0].Source
	// The first plane tells the type.
	plane, err := source.Read([]int{0, 0, 0}, []int{1, l.Shape[1], l.Shape[2]})
	if err != nil {
		return nil, err
	}
	switch plane.Native().(type) {
	case []uint8:
		return planes[uint8](source, l.Shape), nil
	case []int8:
		return planes[int8](source, l.Shape), nil
	case []uint16:
		return planes[uint16](source, l.Shape), nil
	case []int16:
		return planes[int16](source, l.Shape), nil
	case []uint32:
		return planes[uint32](source, l.Shape), nil
	case []int32:
		return planes[int32](source, l.Shape), nil
	case []float32:
		return planes[float32](source, l.Shape), nil
	}
	return floats, nil
}

// slab returns some planes of a 3-D grid's values, without reading them.
func slab(l *transforms.Layer, first, count int) *transforms.Layer {
	part := &transforms.Layer{Shape: []int{count, l.Shape[1], l.Shape[2]}}
	for _, v := range l.Values {
		part.Values = append(part.Values, transforms.Value{Atom: v.Atom, Source: window{v.Source, []int{first, 0, 0}}})
	}
	return part
}

func planes[T data.Number](source data.Source, shape []int) isosurface.Samples {
	loans := map[*T]*loan.Loan{} // by the slab that was read with each
	return isosurface.Planes(func(first, count int, spare []T) ([]T, error) {
		memory := new(loan.Loan)
		if spare != nil {
			memory = cmp.Or(loans[&spare[0]], memory)
			delete(loans, &spare[0])
		}
		column, err := memory.Read(source, []int{first, 0, 0}, []int{count, shape[1], shape[2]})
		if err != nil {
			return nil, err
		}
		if samples, ok := column.Native().([]T); ok {
			loans[&samples[0]] = memory
			return samples, nil
		}
		return nil, errMixedTypes
	})
}
