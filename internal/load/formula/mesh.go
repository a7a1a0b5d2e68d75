package formula

// Calls of an object on a mesh.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// onMesh finds positions in the mesh of each step.
type onMesh struct {
	*meshaxis.Mesh
	position []data.Field // for each of the mesh's coordinates
	pos      diag.Pos
	locators memo.Cache[*topology.Mesh, *topology.Locator]
}

// meshLook prepares to find a position in a mesh. kept is the arrays that the call leaves as they are.
func (f *binding) meshLook(in *input, p place, a array, kept []array) (l look, err error) {
	m := &onMesh{Mesh: meshaxis.Of(a.Axes[0]), pos: in.pos}
	if len(a.Fields) != len(m.Coordinates) || m.Step != nil && !slices.Contains(axesOf(kept), m.Step) {
		return l, diag.Errorf(in.pos, "a mesh is called with a whole position, at the current state of its other domains").
			Fix("give only %s, and call the result again for the others", p.atom.Name)
	}
	for c, e := range p.components {
		field, err := f.argument(in, e, a.Fields[c].Quantity)
		if err != nil {
			return l, err
		}
		m.position = append(m.position, field)
	}
	l.mesh = m
	if m.Step != nil {
		l.within, err = f.ours(in, in.name(), indexField(m.Step), kept)
	}
	return l, err
}

// stops finds the positions in a box of some axes, each at its own step.
func (m *onMesh) stops(axes []*data.Axis, b box, steps []float64) ([]stop, error) {
	points := make([]geom.Vec, len(steps))
	for c, field := range m.position {
		column, err := repeated(field, axes).Read(b.start, b.count)
		if err != nil {
			return nil, err
		}
		for i, x := range column.Floats() {
			points[i][c] = x
		}
	}
	stops := slices.Repeat([]stop{{low: -1}}, len(steps))
	for _, step := range slices.Compact(slices.Sorted(slices.Values(steps))) {
		if math.IsNaN(step) {
			continue
		}
		cells, err := m.locator(int(step))
		if err != nil {
			return nil, err
		}
		for i, point := range points {
			if steps[i] == step {
				stops[i] = stopAmong(cells.Find(nil, point))
			}
		}
	}
	return stops, nil
}

func (m *onMesh) locator(step int) (*topology.Locator, error) {
	mesh, err := m.Read(step)
	if err != nil {
		return nil, err
	}
	return m.locators.Get(mesh, budget.Cap(256<<20, 8), func() (*topology.Locator, int, error) {
		const bytesOfCell = 80 // with the mesh, which the key holds on to
		if mesh.Len() > 0 && (mesh.Dimension() < 2 || mesh.Dimension() == 2 && mesh.LevelAxis() < 0) {
			return nil, 0, diag.Errorf(m.pos, "the mesh is a surface or a line in its space, so positions have no cell in it").
				Fix("call a mesh of solids, or one that is flat along an axis")
		}
		period := 0.0
		if m.Coordinates[0].Role == data.Longitude {
			period = 360
		}
		return topology.NewLocator(mesh, period), bytesOfCell * mesh.Len(), nil
	})
}

// stopAmong leaves out the samples that have a share by rounding alone, since they may be MISSING.
func stopAmong(weights []topology.Weight) stop {
	const noShare = 1e-12
	if len(weights) == 0 {
		return stop{low: -1}
	}
	s := stop{low: math.MaxInt32, around: &[]corner{}}
	for _, w := range weights {
		if math.Abs(w.Share) > noShare {
			*s.around = append(*s.around, corner{int(w.Sample), w.Share})
			s.low, s.high = min(s.low, w.Sample), max(s.high, w.Sample)
		}
	}
	return s
}
