package subset

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/typelang"
)

// The axis of a mesh loses no index, since its cells name the nodes by number. Where the cells are drawn in
// space, a comparison cuts them at its crossing. Any other test is a mask.

// meshCut is what the tests make of one mesh.
type meshCut struct {
	meshaxis.Mesh
	atom  *typelang.Atom
	array *data.Node
}

func (s *subsetter) isMesh(a *data.Axis) bool { return s.cuts[a].mesh != nil }

// addOnMesh takes in a test, if it varies along a mesh.
func (s *subsetter) addOnMesh(test formula.Test, o *data.Object) (taken bool, err error) {
	i := slices.IndexFunc(test.Axes, s.isMesh)
	if i < 0 {
		return false, nil
	}
	m := s.cuts[test.Axes[i]].mesh
	first, err := m.Read(0)
	switch {
	case err != nil:
		return true, err
	case test.Margins == nil || len(m.Coordinates) < 3 || !s.use.Spans(m.atom.Name):
		s.masks = append(s.masks, test.Field)
	case !first.OnCells:
		margins, err := test.Margins(o)
		m.Margins = append(m.Margins, margins...)
		s.crossed = append(s.crossed, test.Field)
		return true, err
	case test.OnDomains && len(test.Domains) == 1:
		return true, m.addBounds(test, first)
	default:
		s.masks = append(s.masks, test.Field)
	}
	return true, nil
}

// addBounds takes in a test of position alone, which can be put to the nodes though the values lie on cells.
func (m *meshCut) addBounds(test formula.Test, first *topology.Mesh) error {
	margins, err := test.Margins(m.nodesOf(first))
	for i := range margins {
		m.Bounds = append(m.Bounds, func(mesh *topology.Mesh) ([]float64, error) {
			margins, err := test.Margins(m.nodesOf(mesh))
			if err != nil {
				return nil, err
			}
			margin, err := margins[i].Load()
			return margin.AppendFloats(nil), err
		})
	}
	return err
}

// nodesOf gives an object that has only the positions of a mesh's nodes.
func (m *meshCut) nodesOf(mesh *topology.Mesh) *data.Object {
	axes := []*data.Axis{{Len: mesh.Nodes}}
	nodes := &data.Node{Axes: axes, Range: &data.Node{Fields: []data.Field{{Source: data.Constant(1)}}}}
	for i, f := range m.array.Fields {
		along := mesh.Positions[i]
		if scale, _, ok := units.Convert(m.Coordinates[i].Unit, f.Unit); ok && m.Coordinates[i].Unit != "" {
			along = slices.Clone(along)
			for k := range along {
				along[k] *= scale
			}
		}
		nodes.Fields = append(nodes.Fields, data.Field{Axes: axes, Source: data.NewColumn(along), Quantity: f.Quantity})
	}
	member := &typelang.Type{Atom: &typelang.Atom{Name: "TWO", Class: typelang.Two, Intrinsic: true}}
	return &data.Object{Name: "nodes", Type: &typelang.Type{Atom: m.atom, Range: member}, Root: nodes}
}

// settleMesh gives a mesh an axis of its own, with its cuts, and over what is left of its steps.
func (s *subsetter) settleMesh(c *cut) {
	m := c.mesh.Mesh
	c.axis = &data.Axis{Len: c.old.Len}
	if steps := s.cuts[m.Step]; steps != nil && steps.axis != steps.old {
		read := m.Read
		m.Step = steps.axis
		m.Read = func(step int) (*topology.Mesh, error) { return read(steps.nearest[step]) }
	}
	for i, margin := range m.Margins {
		m.Margins[i] = s.field(margin, true)
	}
	meshaxis.Attach(c.axis, &m)
}
