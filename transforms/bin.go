package transforms

import (
	"context"
	"errors"
	"slices"

	"github.com/avid/avid/data"
)

// Bins cuts an axis into N cells of equal width after a change of scale.
type Bins struct {
	N        int
	Min, Max float64
	Scale    func(float64) float64 // increasing; nil for a linear axis
	Unscale  func(float64) float64 // its inverse
}

// Bin composites the layer's samples in a grid of cells, X fastest, which takes the place of the
// axes' states. Samples outside the grid are left out. Each axis that the layer has needs bins.
func (l *Layer) Bin(ctx context.Context, bins [3]Bins) (*Layer, error) {
	binned := &Layer{Object: l.Object, Series: l.Series, strands: l.strands, pooled: true}
	var axes []int
	for axis, columns := range slices.Backward(l.Space[:]) {
		if columns == nil {
			continue
		}
		if b := bins[axis]; b.N < 1 || !(b.scaled(b.Min) < b.scaled(b.Max)) {
			return nil, errors.New("transforms: an axis needs at least one bin, and a Min below its Max")
		}
		axes = append(axes, axis)
		binned.Shape = append(binned.Shape, bins[axis].N)
		binned.Joined = append(binned.Joined, false)
	}
	if axes == nil {
		return l, nil
	}
	for k, axis := range axes {
		binned.Space[axis] = []data.Column{along(bins[axis].centres(), k, binned.Shape)}
	}
	var placings []placing
	for _, s := range l.strands {
		placings = append(placings, s.onBins(axes, bins))
	}
	atoms := atomsOf(l.strands...)
	results, err := pool(ctx, placings, size(binned.Shape), atoms)
	if err != nil {
		return nil, err
	}
	for _, a := range atoms {
		binned.Values = append(binned.Values, Value{a, data.NewColumn(results[a], binned.Shape...)})
	}
	return binned, nil
}

func (b Bins) scaled(v float64) float64 {
	if b.Scale == nil {
		return v
	}
	return b.Scale(v)
}

func (b Bins) centres() []float64 {
	centres := make([]float64, b.N)
	low, high := b.scaled(b.Min), b.scaled(b.Max)
	for i := range centres {
		centres[i] = low + (high-low)*(float64(i)+0.5)/float64(b.N)
		if b.Unscale != nil {
			centres[i] = b.Unscale(centres[i])
		}
	}
	return centres
}

// narrow takes places to the cells that the coordinates fall in. The last cell includes Max.
func (b Bins) narrow(places []int32, coordinates []float64) {
	low, high := b.scaled(b.Min), b.scaled(b.Max)
	n := int32(b.N)
	perUnit := float64(b.N) / (high - low)
	for i, v := range coordinates {
		if b.Scale != nil {
			v = b.Scale(v)
		}
		if v >= low && v <= high && places[i] >= 0 {
			places[i] = places[i]*n + min(int32((v-low)*perUnit), n-1)
		} else {
			places[i] = -1
		}
	}
}

func (s *strand) onBins(axes []int, bins [3]Bins) placing {
	return placing{strand: s, places: func(x *index, b box) (places, error) {
		each := make([]int32, size(b.count))
		for _, axis := range axes {
			c, err := x.read(s.space[axis][0].series, b)
			if err != nil {
				return places{}, err
			}
			bins[axis].narrow(each, c.Floats())
		}
		return places{each: each}, nil
	}}
}
