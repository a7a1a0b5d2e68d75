package solid

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/transforms"
)

// Slices at any angle. They are cuts of a mesh, so a grid first gives the cells that they cross.

// plane is in data coordinates.
type plane struct{ point, normal geom.Vec }

func (p plane) distance(at geom.Vec) float64 { return at.Sub(p.point).Dot(p.normal) }

func (p plane) distances(m *topology.Mesh) []float64 {
	all := make([]float64, m.Nodes)
	for node := range all {
		all[node] = p.distance(m.At(int32(node)))
	}
	return all
}

func across(axis int, at float64) (p plane) {
	p.point[axis] = at
	p.normal[axis] = 1
	return p
}

func chosenPlanes(e *encode.Encoding) (planes [3]plane) {
	for axis, at := range e.Through {
		if at != nil {
			planes[axis] = across(axis, *at)
		}
	}
	return planes
}

// planes gives a channel's own, or else one across each axis.
func (b *builder) planes(c *encode.Channel) (planes []plane) {
	for _, p := range c.Settings.Planes {
		planes = append(planes, plane{p.Point, p.Normal})
	}
	if planes != nil {
		return planes
	}
	for axis, p := range b.through {
		if p == (plane{}) {
			p = across(axis, b.enc.Axes[axis].Scale.Value(0.5))
		}
		planes = append(planes, p)
	}
	return planes
}

// sections draws a mesh on planes, unlit as those of a grid are.
func (b *builder) sections(l *transforms.Layer, fill *encode.Channel) error {
	b.surfaced = true
	m := encode.MeshOf(l)
	planes := b.planes(fill)
	for i, p := range planes {
		d, err := m.Section(b.ctx, p.distances(m), 0)
		if err != nil {
			return err
		}
		if d.Len() == 0 {
			b.note(l, "the plane through %.6g with the normal %.6g misses it", p.point, p.normal)
			continue
		}
		cut, err := b.enc.Follow(l, d)
		if err != nil {
			return err
		}
		first := len(b.Objects)
		if err := b.sheet(cut, fill); err != nil {
			return err
		}
		for _, o := range b.Objects[first:] {
			if skin, ok := o.Solid.(*scene.Mesh); ok {
				skin.Unlit = true
			}
		}
		if err := b.meetings(cut, planes[:i]); err != nil {
			return err
		}
	}
	return nil
}

// meetings draws the rim of a section, and the lines where other planes cross it.
func (b *builder) meetings(cut *transforms.Layer, others []plane) error {
	if b.exact {
		return nil
	}
	m := encode.MeshOf(cut)
	b.segments(cut, m.Follow(m.Edges(true)), rims())
	for _, p := range others {
		d, err := m.Cut(b.ctx, p.distances(m), 0)
		if err != nil {
			return err
		}
		b.segments(cut, m.Follow(d), rims())
	}
	return nil
}

// sheaf gathers some cells of a 3-D grid as a mesh, from two of its planes at a time.
type sheaf struct {
	grid   *transforms.Layer
	mesh   *topology.Mesh
	values [][]float64
}

// leaf is one plane of a grid's samples.
type leaf struct {
	points       []geom.Vec
	below, above []uint64 // a bit for each cutting plane that a sample is on, or on that side of
	nodes        []int32  // one more than each sample's node in the sheaf
	taken        []int    // the samples that are nodes
}

// crossedCells gives the cells of a 3-D grid that meet some planes. It holds two planes of samples at a time.
func (b *builder) crossedCells(l *transforms.Layer, planes []plane) (*transforms.Layer, error) {
	s := &sheaf{grid: l, mesh: &topology.Mesh{Cells: &topology.Cells{}}, values: make([][]float64, len(l.Values))}
	var lower, upper leaf
	for k := range l.Shape[0] {
		if err := b.ctx.Err(); err != nil {
			return nil, err
		}
		lower, upper = upper, lower
		upper.place(l, k, planes)
		if k > 0 {
			s.addCells(&lower, &upper)
			if err := s.read(&lower, k-1); err != nil {
				return nil, err
			}
		}
	}
	if err := s.read(&upper, l.Shape[0]-1); err != nil {
		return nil, err
	}
	m := s.mesh
	crossed := &transforms.Layer{Object: l.Object, Series: l.Series, Shape: []int{m.Nodes}, Joined: []bool{false}}
	sealed.Put(crossed, m)
	for axis, along := range m.Positions {
		crossed.Space[axis] = []data.Column{data.NewColumn(along)}
	}
	for i, v := range l.Values {
		crossed.Values = append(crossed.Values, transforms.Value{Atom: v.Atom, Source: data.NewColumn(s.values[i])})
	}
	if m.Len() == 0 {
		return crossed, nil
	}
	for axis, a := range b.enc.Axes {
		if a.Role == data.Longitude { // cells across the seam would reach round the globe
			along := m.Positions[axis]
			m.Cells = m.Only(func(cell int) bool {
				corners := m.Of(cell)
				return !slices.ContainsFunc(corners, func(node int32) bool { return math.Abs(along[node]-along[corners[0]]) > 180 })
			}).Cells
		}
	}
	return b.enc.Whole(crossed)
}

func (f *leaf) place(l *transforms.Layer, k int, planes []plane) {
	n := l.Shape[1] * l.Shape[2]
	if f.points == nil {
		*f = leaf{points: make([]geom.Vec, n), below: make([]uint64, n), above: make([]uint64, n), nodes: make([]int32, n)}
	}
	clear(f.nodes)
	f.taken = f.taken[:0]
	for axis, columns := range l.Space {
		for i, v := range columns[0].Slice([]int{k, 0, 0}, []int{1, l.Shape[1], l.Shape[2]}).Floats() {
			f.points[i][axis] = v
		}
	}
	for i := range f.points {
		if l.Placement != nil {
			f.points[i] = l.Placement.Apply(f.points[i])
		}
		var below, above uint64
		for bit, p := range planes {
			distance := p.distance(f.points[i])
			if distance <= 0 {
				below |= 1 << bit
			}
			if distance >= 0 {
				above |= 1 << bit
			}
		}
		f.below[i], f.above[i] = below, above
	}
}

func (s *sheaf) addCells(lower, upper *leaf) {
	width := s.grid.Shape[2]
	for row := range s.grid.Shape[1] - 1 {
		for first := row * width; first < (row+1)*width-1; first++ {
			face := [4]int{first, first + 1, first + width + 1, first + width}
			var below, above uint64
			for _, i := range face {
				below |= lower.below[i] | upper.below[i]
				above |= lower.above[i] | upper.above[i]
			}
			if below&above == 0 {
				continue
			}
			var corners [8]int32
			for c, i := range face {
				corners[c] = s.node(lower, i)
				corners[c+4] = s.node(upper, i)
			}
			s.mesh.Add(topology.Hexahedron, corners[:]...)
		}
	}
}

func (s *sheaf) node(f *leaf, sample int) int32 {
	if f.nodes[sample] == 0 {
		s.mesh.Nodes++
		f.nodes[sample] = int32(s.mesh.Nodes)
		f.taken = append(f.taken, sample)
		for axis, v := range f.points[sample] {
			s.mesh.Positions[axis] = append(s.mesh.Positions[axis], v)
		}
		for i := range s.values {
			s.values[i] = append(s.values[i], 0)
		}
	}
	return f.nodes[sample] - 1
}

// read gives the nodes that were taken from plane k their values.
func (s *sheaf) read(f *leaf, k int) error {
	for i := 0; i < len(s.values) && len(f.taken) > 0; i++ {
		column, err := s.grid.Values[i].Source.Read([]int{k, 0, 0}, []int{1, s.grid.Shape[1], s.grid.Shape[2]})
		if err != nil {
			return err
		}
		values := column.Floats()
		for _, sample := range f.taken {
			s.values[i][f.nodes[sample]-1] = values[sample]
		}
	}
	return nil
}
