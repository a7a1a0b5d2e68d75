package transforms

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geom"
)

// mostMembers bounds the states that the shapes of one frame are scanned into.
const mostMembers = 1 << 25

// scanStates replaces each shape by the states in or near it: those whose cells its convex closure
// enters. A shape with a continuous axis keeps its vertices.
func (s *strand) scanStates(ctx context.Context) (*strand, error) {
	var axes []int
	var vertices []coordinate
	grid := geom.Grid{{-1, 1}, {-1, 1}, {-1, 1}} // an axis that the shapes lack has one cell, around 0
	for axis, own := range s.space {
		if len(own) > 1 {
			if len(own[0].slot.gauge.States) == 0 {
				return s, nil
			}
			axes = append(axes, axis)
			vertices = append(vertices, own...)
			grid[axis] = own[0].slot.gauge.edges()
		}
	}
	if axes == nil {
		return s, nil
	}
	x, d := s.index.flatten(s.index.dimsOf(seriesOf(vertices)...))
	columns, err := x.over([]*dim{d}).loadAll(seriesOf(vertices))
	if err != nil {
		return nil, err
	}
	var owners []int
	var members [3][]float64
	shape := make([]geom.Vec, len(vertices)/len(axes))
	for row := range d.n {
		if slices.ContainsFunc(columns, func(c []float64) bool { return math.IsNaN(c[row]) }) {
			continue
		}
		for i, c := range columns {
			shape[i%len(shape)][axes[i/len(shape)]] = c[row]
		}
		for cell := range grid.Cells(shape) {
			owners = append(owners, row)
			if len(owners) > mostMembers {
				return nil, diag.Errorf(vertices[0].slot.gauge.Settings.Pos["states"], "the shapes cover over %d states", mostMembers).
					Fix("give the axes fewer states, or none")
			}
			for _, axis := range axes {
				members[axis] = append(members[axis], s.space[axis][0].slot.gauge.States[cell[axis]])
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	x, d = x.pick(d, owners)
	d.mixed = true
	scanned := s.withIndex(x).unjoined()
	scanned.scanned = true
	for _, axis := range axes {
		c := coordinate{slot: s.space[axis][0].slot}
		scanned.index, c.series = scanned.index.attach(data.NewColumn(members[axis], d.n), d)
		scanned.space[axis] = []coordinate{c}
	}
	return scanned, nil
}

func (s *strand) unjoined() *strand {
	apart := *s
	apart.tracks = nil
	apart.space = [3][]coordinate{}
	for axis, vertices := range s.space {
		for _, c := range vertices {
			c.track = nil
			apart.space[axis] = append(apart.space[axis], c)
		}
	}
	return &apart
}
