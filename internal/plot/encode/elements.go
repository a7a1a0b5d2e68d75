package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/transforms"
)

// Layers whose samples are the nodes or the cells of a mesh.

// MeshOf gives the cells that join a layer's samples. It is nil if there are none, as in a copy that has only some of the samples.
func MeshOf(l *transforms.Layer) *topology.Mesh {
	if m := sealed.Open(l); m != nil && len(l.Shape) == 1 && l.Shape[0] == m.Samples() && l.Runs == nil {
		return m
	}
	return nil
}

// Follow gives the layer of cells that were derived from a layer's own, with all its values carried to them.
func (ds Dimensions) Follow(l *transforms.Layer, d *topology.Derived) (*transforms.Layer, error) {
	old := MeshOf(l)
	m := old.Follow(d)
	next := *l
	sealed.Put(&next, m)
	next.Shape = []int{m.Samples()}
	for axis, along := range m.Positions {
		if along != nil && m.OnCells {
			along = m.ToCells(along)
		}
		if along != nil {
			next.Space[axis] = []data.Column{data.NewColumn(along)}
		}
	}
	next.Values = slices.Clone(l.Values)
	for i, v := range l.Values {
		column, err := l.Load(v)
		if err != nil {
			return nil, err
		}
		values := column.Floats()
		if shown := ds.Of(v.Atom); shown != nil && categorical(shown) && !m.OnCells && d.From != nil {
			values = d.Nearest(values)
		} else {
			values = old.Carry(d, values)
		}
		next.Values[i].Source = data.NewColumn(values)
	}
	return &next, nil
}

// Whole gives a mesh's layer without the cells that have a sample which does not show.
func (ds Dimensions) Whole(l *transforms.Layer) (*transforms.Layer, error) {
	m := MeshOf(l)
	l, err := Rework(l, func(c data.Column) data.Column { return data.NewColumn(c.Floats()) }) // widened once for all that follows
	if err != nil {
		return nil, err
	}
	present, err := Present(l)
	if err != nil {
		return nil, err
	}
	unplaced := slices.ContainsFunc(m.Positions[:], func(along []float64) bool { return slices.ContainsFunc(along, math.IsNaN) })
	if !unplaced && !slices.Contains(present, false) {
		return l, nil
	}
	lacking := func(node int32) bool { return !m.At(node).Finite() || present != nil && !m.OnCells && !present[node] }
	return ds.Follow(l, m.Only(func(cell int) bool {
		return (present == nil || !m.OnCells || present[cell]) && !slices.ContainsFunc(m.Of(cell), lacking)
	}))
}

// NodeScalars is Scalars at the nodes of a mesh, wherever its values lie.
func NodeScalars(l *transforms.Layer, c *Channel) ([]float64, error) {
	values, err := Scalars(l, c)
	if err != nil {
		return nil, err
	}
	return MeshOf(l).AtNodes(values), nil
}

// joinsCells reports whether a layer is drawn as the cells of its mesh. Values along a line of cells are a graph instead.
func (ds Dimensions) joinsCells(l *transforms.Layer) bool {
	m := MeshOf(l)
	switch places := ds.Places(l); {
	case m == nil || ds.Solid():
		return m != nil
	case places[0] == nil || places[1] == nil:
		return false
	}
	return m.Dimension() > 1 || len(l.Values) > 0 || ds.OnEarth() || !ds.Along(0).Measured && !ds.Along(1).Measured
}

func (p Part) isMesh() bool { return p.Form == Elements }

// measure gives a part the reach of a mesh's nodes.
func (p *Part) measure(ds Dimensions, m *topology.Mesh) {
	p.Axes = m.Dimension()
	p.Joins = p.Axes
	for side, axis := range ds.Plane() {
		if axis >= 0 && m.Positions[axis] != nil {
			p.Spans[side] = Span(m.Positions[axis])
			p.Cells[side] = p.Spans[side]
		}
	}
}

// EdgeWidth is that of the lines between a mesh's polygons, in points. The more there are, the finer.
func EdgeWidth(m *topology.Mesh) float64 {
	return min(max(40/math.Sqrt(float64(m.Len()+1)), 0.25), 0.8)
}
