package flat

// Where the cells of a rectilinear grid start and end.

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/stream/reduce"
)

// cellEnds gives the two ends of each of a grid's cells along one side, in the picture. There may be gaps between them.
func (p *Plot) cellEnds(f *Figure, side int) [][2]float64 {
	centres := f.centres[side]
	r := &p.rulers[side]
	if centres == nil {
		from, to := p.lane(f.Layer, side)
		return [][2]float64{{from, to}}
	}
	s := &r.axis.Scale
	changed := make([]float64, 0, len(centres))
	for _, v := range centres {
		if u := s.Forward(v); !math.IsNaN(u) {
			changed = append(changed, u)
		}
	}
	if len(changed) == 0 {
		return nil
	}
	var ends [][2]float64
	switch bins := f.Edges[p.Plane()[side]]; {
	case len(bins) == len(changed)+1:
		for i := range changed {
			ends = append(ends, [2]float64{s.Forward(bins[i]), s.Forward(bins[i+1])})
		}
	case s.Even() && len(changed) == len(centres) && len(centres) > 1:
		ends = measuredEnds(r.axis, centres)
	default:
		var lone []float64
		if low, high := s.Ends(); s.Kind != scale.Category && len(p.Series) <= 1 {
			lone = []float64{changed[0] - (high-low)/4, changed[0] + (high-low)/4}
		}
		edges := encode.Edges(changed, lone)
		for i := range changed {
			ends = append(ends, [2]float64(edges[i:]))
		}
	}
	for i, cell := range ends {
		ends[i] = [2]float64{r.place(cell[0]), r.place(cell[1])}
	}
	// Cells that have no place, at the foot of a log scale, get no width.
	return append(slices.Repeat([][2]float64{{ends[0][0], ends[0][0]}}, len(centres)-len(changed)), ends...)
}

// measuredEnds gives the cells that the file states, or else those that the spacing of the centres implies.
func measuredEnds(a *encode.Axis, centres []float64) [][2]float64 {
	n := len(centres)
	centre := func(i int) float64 { return centres[i] }
	stated := reduce.StatedTiles(a.Bounds, centre, n)
	implied := reduce.RuleOfCells(a.Quantity)
	ends := make([][2]float64, n)
	for i := range ends {
		cell := implied(centre, i, n)
		if stated != nil {
			cell = stated[i]
		}
		ends[i] = [2]float64{a.Scale.Forward(cell.Low), a.Scale.Forward(cell.High)}
	}
	return ends
}
