package streamline

import (
	"math"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream/topology"
)

// Unstructured interpolates on the solids of a mesh or, if it has two coordinates, on its polygons. Period is the
// length of a turn along x, or 0. Vectors on cells are averaged at the nodes, so that lines do not kink or stall at walls.
func Unstructured(m *topology.Mesh, period float64, v Vectors) Field {
	for axis, along := range v.Components {
		if along != nil {
			v.Components[axis] = m.AtNodes(along)
		}
	}
	if v.Speeds != nil {
		v.Speeds = m.AtNodes(v.Speeds)
	}
	locator := topology.NewLocator(&topology.Mesh{Cells: m.Cells, Positions: m.Positions}, period)
	return func(p geom.Vec) (vector geom.Vec, speed float64, ok bool) {
		var buffer [8]topology.Weight
		weights := locator.Find(buffer[:], p)
		for _, w := range weights {
			vector = vector.AddTimes(gather(&v.Components, int(w.Sample)), w.Share)
			if v.Speeds != nil {
				speed += w.Share * v.Speeds[w.Sample]
			}
		}
		if v.Speeds == nil {
			speed = vector.Len()
		}
		return vector, speed, len(weights) > 0 && vector.Finite() && !math.IsNaN(speed)
	}
}
