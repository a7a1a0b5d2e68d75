package transforms

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
)

// series is one number for each combination of some axes, in the terms of the display.
type series struct {
	axes     []*data.Axis
	source   data.Source
	convert  func(float64) float64 // nil if the source's numbers are right as they are
	discrete bool                  // it is never interpolated
}

func constant(value float64) series { return series{source: data.Constant(value)} }

// membership is MEMBER everywhere, in the narrowest type.
var membership = series{source: data.NewColumn([]uint8{1}).Reshape()}

// counting gives the position on an axis.
func counting(a *data.Axis) series {
	return series{axes: []*data.Axis{a}, source: data.Steps{Step: 1}, discrete: true}
}

// then adds a conversion.
func (s series) then(next func(float64) float64) series {
	if first := s.convert; first != nil {
		s.convert = func(v float64) float64 { return next(first(v)) }
	} else {
		s.convert = next
	}
	return s
}

// attach brings values, one for each sample of some dims, into reach as a series.
func (x *index) attach(values data.Column, dims ...*dim) (*index, series) {
	s := series{source: values.Reshape(shapeOf(dims)...)}
	for _, d := range dims {
		a := &data.Axis{Len: d.n}
		x = x.with(a, lookup{dim: d})
		s.axes = append(s.axes, a)
	}
	return x, s
}

func (x *index) load(s series) (data.Column, error) { return x.read(s, whole(x.shape())) }

// floats loads a series, last dim fastest. The result may be the data's own memory.
func (x *index) floats(s series) ([]float64, error) {
	c, err := x.load(s)
	if err != nil {
		return nil, err
	}
	return c.Floats(), nil
}

// read gives a series over a box. Where no rows are picked out and nothing is converted, the result
// is a view of what the source gave.
func (x *index) read(s series, b box) (data.Column, error) {
	if size(b.count) == 0 {
		return data.NewColumn([]float64{}, b.count...), nil
	}
	g := gathering{source: s.source, shape: slices.Repeat([]int{1}, len(x.dims))}
	if x.memory != nil {
		g.source = loan.Offer(s.source, x.memory)
	}
	for _, a := range s.axes {
		l := x.lookups[a]
		r := rows{edge: slices.Index(x.dims, l.dim), n: 1}
		if r.edge >= 0 {
			r.first, r.n = b.start[r.edge], b.count[r.edge]
			g.shape[r.edge] = r.n
		}
		if l.at != nil {
			r.at = l.at[r.first:][:r.n]
		}
		if l.share != nil && !s.discrete {
			r.next = l.next[r.first:][:r.n]
			r.share = l.share[r.first:][:r.n]
		}
		g.rows = append(g.rows, r)
	}
	c, err := g.blend()
	if err != nil {
		return data.Column{}, err
	}
	if s.convert != nil {
		values := c.AppendFloats(loan.Take[float64](x.memory, c.Len())[:0])
		for i, v := range values {
			values[i] = s.convert(v)
		}
		c = data.NewColumn(values, g.shape...)
	}
	return broadcast(c, b.count), nil
}
