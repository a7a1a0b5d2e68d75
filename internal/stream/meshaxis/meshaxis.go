// Package meshaxis ties a mesh to the axis of a data object that runs over its nodes or its cells.
//
// State sets belong to the data, so a mesh is no part of a type. It goes wherever its axis does: into
// formulas, subsets and frames. Code that knows nothing of it sees a list of scattered samples.
package meshaxis

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/stream/topology"
)

// Mesh is what connects the samples along an axis.
type Mesh struct {
	// Read gives the mesh at an index of Step, or at 0 if there is none. It is safe for concurrent use, and
	// cheap to repeat. The axis may be longer than the mesh, and is then padded with MISSING.
	Read func(step int) (*topology.Mesh, error)
	Step *data.Axis // the outer axis along which the cells or their nodes may change
	// Coordinates describes each of the mesh's Positions. A field of the same Name holds that coordinate of
	// the samples. Where several have one name, they are the components of one atom.
	Coordinates []data.Quantity
	// Margins are fields over the nodes. The cells are cut where one is zero, and kept where all are positive.
	Margins []data.Field
	// Bounds are margins that follow from the positions of the nodes, for values that lie on cells.
	Bounds []func(*topology.Mesh) ([]float64, error)
}

// Of gives the mesh of an axis, or nil.
func Of(a *data.Axis) *Mesh {
	m, _ := sealed.Open(a).(*Mesh)
	return m
}

// Attach gives an axis its mesh.
func Attach(a *data.Axis, m *Mesh) { sealed.Put[any](a, m) }

// Fixed is the Read of a mesh that never changes.
func Fixed(m *topology.Mesh) func(int) (*topology.Mesh, error) {
	return func(int) (*topology.Mesh, error) { return m, nil }
}

// Coordinate tells which of the mesh's Positions a field holds, or gives -1. Part is its place in its atom.
func (m *Mesh) Coordinate(name string, part int) int {
	if part < len(m.Coordinates) && m.Coordinates[part].Name == name {
		return part
	}
	return slices.IndexFunc(m.Coordinates, func(q data.Quantity) bool { return q.Name == name })
}

// Measures gives the volume, area or length that each sample along an axis stands for, over the axis and any
// Step before it. On the globe, areas are in square degrees.
func Measures(a *data.Axis) data.Field {
	m := Of(a)
	f := data.Field{Axes: []*data.Axis{a}, Source: &measures{Mesh: m, samples: a.Len}}
	if m.Step != nil {
		f.Axes = []*data.Axis{m.Step, a}
	}
	return f
}

type measures struct {
	*Mesh
	samples int
	known   memo.Cache[int, data.Column]
}

func (m *measures) Read(start, count []int) (data.Column, error) {
	const mostKnown = 64 << 20
	last := len(start) - 1
	first, steps := 0, 1
	if last > 0 {
		first, steps = start[0], count[0]
	}
	var parts []data.Column
	for step := first; step < first+steps; step++ {
		all, err := m.known.Get(step, mostKnown, func() (data.Column, int, error) { return m.at(step) })
		if err != nil {
			return all, err
		}
		parts = append(parts, all.Slice(start[last:], count[last:]))
	}
	return data.Concat(0, parts...).Reshape(count...), nil
}

func (m *measures) at(step int) (_ data.Column, bytes int, err error) {
	mesh, err := m.Mesh.Read(step)
	if err != nil {
		return data.Column{}, 0, err
	}
	if len(m.Coordinates) == 2 && m.Coordinates[0].Role == data.Longitude {
		mesh = onSphere(mesh)
	}
	padded := make([]float64, m.samples)
	copy(padded, mesh.Measures())
	return data.NewColumn(padded), 8 * m.samples, nil
}

func onSphere(m *topology.Mesh) *topology.Mesh {
	round := *m
	for axis := range round.Positions {
		round.Positions[axis] = make([]float64, m.Nodes)
	}
	for node := range m.Nodes {
		sinLon, cosLon := math.Sincos(m.Positions[0][node] * geo.Degree)
		sinLat, cosLat := math.Sincos(m.Positions[1][node] * geo.Degree)
		for axis, v := range [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat} {
			round.Positions[axis][node] = v / geo.Degree
		}
	}
	return &round
}
