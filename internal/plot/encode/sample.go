package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/transforms"
)

// Sample is one place of a layer, and its values there.
type Sample struct {
	Layer  *transforms.Layer
	Place  [3][]float64 // on each axis, the coordinate of each vertex
	Values []float64    // one for each of the layer's
}

// SampleAt reads the sample of a layer that is so many from its first, counting the last axis fastest.
func SampleAt(l *transforms.Layer, offset int) (Sample, error) {
	index := make([]int, len(l.Shape))
	for axis, n := range slices.Backward(l.Shape) {
		index[axis], offset = offset%n, offset/n
	}
	s := Sample{Layer: l}
	for axis, columns := range l.Space {
		for _, c := range columns {
			s.Place[axis] = append(s.Place[axis], c.At(index...))
		}
	}
	for _, v := range l.Values {
		one, err := v.Source.Read(index, slices.Repeat([]int{1}, len(index)))
		if err != nil {
			return s, err
		}
		s.Values = append(s.Values, one.Floats()[0])
	}
	return s, nil
}

// Shows reports whether the sample has a value, or needs none.
func (s Sample) Shows() bool {
	return s.Values == nil || slices.ContainsFunc(s.Values, func(v float64) bool { return !math.IsNaN(v) })
}
