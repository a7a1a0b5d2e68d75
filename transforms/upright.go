package transforms

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// An oblique grid that is cut or flattened is first seen as an upright one around it, of the same spacing,
// whose values are interpolated as they are read. Its planes are then true ones, and all else is as for any grid.

// upright is the grid along the true axes that holds an oblique one.
type upright struct {
	oblique    []*data.Axis // one for each component, as are the rest
	own        [][]float64  // the oblique grid's states
	axes       []*data.Axis
	states     [][]float64
	straighten geom.Matrix // from true positions to the oblique grid's states
}

// needsUpright reports whether a site over an oblique grid shows some of its components, but not all, on axes.
func (s *site) needsUpright() bool {
	shown := func(c *slot) bool { return c.to.Kind != mapping.Unmapped }
	return slices.ContainsFunc(s.slots, shown) && slices.ContainsFunc(s.slots, func(c *slot) bool { return c.to.Kind != mapping.Space }) &&
		!slices.ContainsFunc(s.slots, func(c *slot) bool { return c.whole && shown(c) && c.to.Kind != mapping.Space })
}

// standUpright gives an oblique array as an upright one, or as it is if its states cannot be read as a grid's.
func (s *site) standUpright(t *typelang.Type, n *data.Node) *data.Node {
	placement := geom.Matrix(*n.Placement)
	if len(n.Fields) == 2 {
		placement[2] = [4]float64{2: 1}
	}
	u := &upright{straighten: placement.Inverse()}
	var low, high, steps geom.Vec
	for k, f := range n.Fields {
		states, err := f.Load()
		if err != nil || len(f.Axes) != 1 || states.Len() < 2 {
			return n
		}
		u.oblique = append(u.oblique, f.Axes[0])
		u.own = append(u.own, states.Floats())
		low[k], high[k] = states.At(0), states.At(states.Len()-1)
		steps[k] = math.Abs(high[k]-low[k]) / float64(states.Len()-1)
	}
	stood := &data.Node{Fields: slices.Clone(n.Fields)}
	for k, c := range s.slots {
		from, to := math.Inf(1), math.Inf(-1)
		for corner := range 8 {
			at := placement.Apply(geom.Corner(low, high, corner))[k]
			from, to = min(from, at), max(to, at)
		}
		var spacing geom.Vec // along this true axis, of a step along each oblique one
		for i, step := range steps {
			spacing[i] = placement[k][i] * step
		}
		states := including(evenStates(from, to, spacing.Len()), c.chosen, from, to)
		u.states = append(u.states, states)
		u.axes = append(u.axes, &data.Axis{Len: len(states)})
		stood.Fields[k].Axes = u.axes[k : k+1]
		stood.Fields[k].Source = data.NewColumn(states)
		stood.Fields[k].Bounds = nil
	}
	stood.Axes = u.axes
	stood.Range = u.node(t.Range, n.Range)
	return stood
}

// evenStates lists the multiples of a step, rounded to two digits, from low to high.
func evenStates(low, high, step float64) (states []float64) {
	decade := math.Pow(10, 1-math.Floor(math.Log10(step)))
	step = math.Round(step * decade)
	for k := math.Ceil(low*decade/step - 1e-6); k <= high*decade/step+1e-6; k++ {
		states = append(states, k*step/decade+0)
	}
	if states == nil {
		return []float64{(low + high) / 2}
	}
	return states
}

func (u *upright) node(t *typelang.Type, n *data.Node) *data.Node {
	changed := *n
	changed.Fields = slices.Clone(n.Fields)
	for i, f := range n.Fields {
		changed.Fields[i] = u.field(f, f.Labels != nil || t.Atom.Class == typelang.Integer && f.Unit == "" && isFewValued(f))
	}
	if t.IsArray() {
		changed.Range = u.node(t.Range, n.Range)
	}
	changed.Elems = nil
	for i, e := range t.Elems {
		changed.Elems = append(changed.Elems, u.node(e, n.Elems[i]))
	}
	return &changed
}

// isFewValued reports whether a field's middle plane has so few different values that they may be labels, which must not blend.
func isFewValued(f data.Field) bool {
	const mostLabels = 64
	b := whole(f.Shape())
	for i := range max(len(b.count)-2, 0) {
		b.start[i] = b.count[i] / 2
		b.count[i] = 1
	}
	plane, err := f.Source.Read(b.start, b.count)
	return err == nil && group([][]float64{plane.Floats()}, plane.Len(), mostLabels) != nil
}

func (u *upright) field(f data.Field, discrete bool) data.Field {
	if !slices.ContainsFunc(f.Axes, func(a *data.Axis) bool { return slices.Contains(u.oblique, a) }) {
		return f
	}
	r := &reslicing{upright: u, field: f, discrete: discrete}
	r.outer = slices.DeleteFunc(slices.Clone(f.Axes), func(a *data.Axis) bool { return slices.Contains(u.oblique, a) })
	f.Axes = slices.Clone(r.outer)
	for _, a := range slices.Backward(u.axes) {
		f.Axes = append(f.Axes, a)
	}
	f.Source = r
	f.Bounds = nil
	return f
}

// reslicing is a field of an oblique grid at the states of the upright one, which come after its other axes, x fastest.
type reslicing struct {
	*upright
	field    data.Field
	outer    []*data.Axis
	discrete bool
}

func (r *reslicing) Read(start, count []int) (data.Column, error) {
	lead := len(r.outer)
	places, around := r.locate(box{start[lead:], count[lead:]})
	if around.count == nil {
		return data.Constant(math.NaN(), count...), nil
	}
	wanted := whole(make([]int, len(r.field.Axes)))
	order := slices.Repeat([]int{-1}, len(count))
	for i, a := range r.field.Axes {
		if k := slices.Index(r.oblique, a); k >= 0 {
			wanted.start[i], wanted.count[i] = around.start[k], around.count[k]
			order[len(count)-1-k] = i
		} else {
			k = slices.Index(r.outer, a)
			wanted.start[i], wanted.count[i] = start[k], count[k]
			order[k] = i
		}
	}
	read, err := r.field.Source.Read(wanted.start, wanted.count)
	if err != nil {
		return read, err
	}
	shape := slices.Clone(count)
	for k := range r.oblique {
		shape[len(count)-1-k] = around.count[k]
	}
	samples := read.Arrange(order, shape).Reshape(size(shape))
	values := make([]float64, 0, size(count))
	for base := 0; base < samples.Len(); base += size(around.count) {
		for _, p := range places {
			values = append(values, r.blend(samples, around, base, p, len(r.oblique)-1))
		}
	}
	return data.NewColumn(values, count...), nil
}

// locate gives the fractional indices in the oblique grid of each place in a box, NaN outside it, and the box around them, x first.
func (r *reslicing) locate(b box) (places []geom.Vec, around box) {
	n := len(r.axes)
	low, high := geom.Vec{math.Inf(1), math.Inf(1), math.Inf(1)}, geom.Vec{}
	places = make([]geom.Vec, size(b.count))
	for i := range places {
		var p geom.Vec
		for k, rest := 0, i; k < n; k++ {
			p[k] = r.states[k][b.start[n-1-k]+rest%b.count[n-1-k]]
			rest /= b.count[n-1-k]
		}
		p = r.straighten.Apply(p)
		for k, own := range r.own {
			p[k] = fractionalIndex(own, p[k])
			if r.discrete {
				p[k] = math.Round(p[k])
			}
		}
		places[i] = p
		for k := 0; k < n && p.Finite(); k++ {
			low[k], high[k] = min(low[k], p[k]), max(high[k], p[k])
		}
	}
	for k := 0; k < n && low[0] <= high[0]; k++ {
		around.start = append(around.start, int(low[k]))
		around.count = append(around.count, int(math.Ceil(high[k]))-int(low[k])+1)
	}
	return places, around
}

// fractionalIndex tells where a value lies among states that ascend or descend. It is NaN beyond the outer ones' cells.
func fractionalIndex(states []float64, v float64) float64 {
	last := len(states) - 1
	guess := (v - states[0]) / (states[last] - states[0]) * float64(last) // exact if they are even
	i := int(max(min(guess, float64(last-1)), 0))
	share := func() float64 { return (v - states[i]) / (states[i+1] - states[i]) }
	for i > 0 && share() < 0 {
		i--
	}
	for i < last-1 && share() > 1 {
		i++
	}
	if t := share(); t >= -0.5 && t <= 1.5 {
		return float64(i) + max(min(t, 1), 0)
	}
	return math.NaN()
}

// blend interpolates along component k and those before it.
func (r *reslicing) blend(samples data.Column, around box, base int, p geom.Vec, k int) float64 {
	if k < 0 {
		return samples.At(base)
	}
	if math.IsNaN(p[k]) || k == len(r.oblique)-1 && !p.Finite() {
		return math.NaN()
	}
	stride := size(around.count[:k])
	below, share := math.Modf(p[k])
	base += (int(below) - around.start[k]) * stride
	first := r.blend(samples, around, base, p, k-1)
	if share == 0 {
		return first
	}
	return topology.Blend(first, r.blend(samples, around, base+stride, p, k-1), share)
}
