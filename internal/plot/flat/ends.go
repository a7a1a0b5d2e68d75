package flat

// Where the cells of a rectilinear grid start and end.

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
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
		edges := reduce.Edges(changed)
		if low, high := s.Ends(); len(changed) == 1 && s.Kind != scale.Category && len(p.Series) <= 1 {
			edges = []float64{changed[0] - (high-low)/4, changed[0] + (high-low)/4}
		}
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
	cellOf := reduce.Tiling(a.Quantity, func(i int) float64 { return centres[i] }, len(centres))
	ends := make([][2]float64, len(centres))
	for i := range ends {
		cell := cellOf(i)
		ends[i] = [2]float64{a.Scale.Forward(cell.Low), a.Scale.Forward(cell.High)}
	}
	return ends
}

// parted returns a grid with a line of MISSING samples in each long outage, so that no contour crosses it.
func (f *Figure) parted(e *encode.Encoding) (*Figure, error) {
	for side, times := range f.centres {
		if times == nil || !e.RunsInTime(e.Plane()[side]) {
			continue
		}
		outages := encode.Outages(times)
		if outages == nil {
			continue
		}
		parted := &Figure{form: f.form, centres: f.centres}
		parted.centres[side] = nil
		var picks []int // of the grid's lines, and a blank one after them
		for i, time := range times {
			picks = append(picks, i)
			parted.centres[side] = append(parted.centres[side], time)
			if _, found := slices.BinarySearch(outages, i); found {
				picks = append(picks, len(times))
				parted.centres[side] = append(parted.centres[side], time/2+times[i+1]/2)
			}
		}
		axis := 1 - side
		shape := slices.Clone(f.Shape)
		shape[axis] = 1
		blank := data.Constant(math.NaN(), shape...)
		var err error
		parted.Layer, err = encode.Rework(f.Layer, func(c data.Column) data.Column { return data.Concat(axis, c, blank).Take(axis, picks) })
		return parted, err
	}
	return f, nil
}
