// Package flat draws frames of up to two dimensions on a page.
//
// Bin and Extract do the work that depends on the data alone, or nearly; a Plot, which ties an encoding
// to a rectangle, draws the result and its axes. A frame with one axis is drawn as strips, one for each series.
package flat

import (
	"math"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/transforms"
)

// Plot ties an encoding to a rectangle of the picture.
type Plot struct {
	*encode.Encoding
	Area scene.Rect
	// Detail is how many cells of a dense field to keep for each point of length.
	Detail float64
	// Coarse trades accuracy for speed, as during a drag.
	Coarse bool
	// Keep, unless nil, gives the cells that paint gave for a layer before, or else calls it.
	Keep func(l *transforms.Layer, paint func() (*scene.Cells, error)) (*scene.Cells, error)
	// Memo, unless nil, gives what build gave before for an equal key, or else calls it. A site keeps its latest.
	Memo func(site string, key any, build func() (value any, bytes int, err error)) (any, error)
	// Frame has the seeds of streamlines, which may be hidden. Note hears of those that start none.
	Frame *transforms.Frame
	Note  func(...string)

	rulers [2]ruler
}

// NewPlot places the axes of an encoding along the sides of an area.
func NewPlot(e *encode.Encoding, area scene.Rect) *Plot {
	return &Plot{Encoding: e, Area: area, Detail: 1, rulers: [2]ruler{
		newRuler(e.Side(0), area.Left, area.Right),
		newRuler(e.Side(1), area.Bottom, area.Top),
	}}
}

// ruler converts between the values of one axis and one coordinate of the picture.
type ruler struct {
	axis       *encode.Axis // nil on the side that a strip lacks
	start, end float64      // where the low and the high end of the scale lie
	low, gain  float64      // of values after the change of scale
	even       bool
}

func newRuler(a *encode.Axis, start, end float64) ruler {
	if a == nil {
		return ruler{start: start, end: end}
	}
	if a.Reversed {
		start, end = end, start
	}
	low, high := a.Scale.Ends()
	return ruler{axis: a, start: start, end: end, low: low, gain: (end - start) / 2 / (high/2 - low/2), even: a.Scale.Even()}
}

// far bounds coordinates, so that they survive as float32.
const far = 1e7

// at places a value. It is NaN for one that has no place.
func (r *ruler) at(v float64) float64 {
	if !r.even {
		v = r.axis.Scale.Forward(v)
	}
	return r.place(v)
}

// place is at for a value whose scale has been changed already.
func (r *ruler) place(u float64) float64 {
	at := r.start + (u*0.5-r.low*0.5)*r.gain*2
	switch {
	case at >= -far && at <= far:
		return at
	case math.IsInf(u, 0):
		return math.NaN()
	}
	return min(max(at, -far), far)
}

func (r *ruler) length() float64 { return math.Abs(r.end - r.start) }

// period is the length of one turn of the globe, or zero if the axis does not wrap.
func (r *ruler) period() float64 {
	if r.axis == nil || !r.axis.Wraps {
		return 0
	}
	return math.Abs(geo.Turn * r.gain)
}

// turns lists, in ascending order, the shifts by whole turns that bring some of a stretch into view.
func (r *ruler) turns(from, to float64) []float64 {
	const most, sliver = 8, 1e-3
	period := r.period()
	if period == 0 || math.IsNaN(from) {
		return []float64{0}
	}
	low, high := min(r.start, r.end), max(r.start, r.end)
	var shifts []float64
	for k := math.Ceil((low + sliver - to) / period); from+k*period < high-sliver && len(shifts) < most; k++ {
		shifts = append(shifts, k*period)
	}
	return shifts
}

// wrap brings a coordinate into view by whole turns, if that can be done.
func (r *ruler) wrap(at float64) float64 {
	low, period := min(r.start, r.end), r.period()
	if period == 0 || at >= low-0.01 && at <= low+r.length()+0.01 {
		return at
	}
	middle := low + r.length()/2
	return middle + math.Remainder(at-middle, period)
}

// ToPicture gives the position of a place, whose coordinates are across the page and up it.
func (p *Plot) ToPicture(place [2]float64) (position [2]float64) {
	if p.Projected() {
		place[0], place[1] = p.Map.Position(p.OwnPlane(), place[0], place[1])
	}
	for side, r := range p.rulers {
		position[side] = (r.start + r.end) / 2
		if r.axis != nil {
			position[side] = r.wrap(r.at(place[side]))
		}
	}
	return position
}

// ToData undoes ToPicture. A side without an axis gives NaN.
func (p *Plot) ToData(position [2]float64) [2]float64 {
	place := p.onPage(position)
	if p.Projected() && !p.Map.OnPage(p.OwnPlane()) {
		place[0], place[1] = p.OwnPlane().Forward(p.Map.Page.Shown(place[0], place[1]))
	}
	return place
}

// onPage gives the values of the plot's own axes at a position.
func (p *Plot) onPage(position [2]float64) (place [2]float64) {
	for side, r := range p.rulers {
		place[side] = math.NaN()
		if r.axis != nil {
			place[side] = r.axis.Scale.Value((position[side] - r.start) / (r.end - r.start))
		}
	}
	return place
}

// lane gives the stretch of one side that a layer takes if it has no coordinate there: its strip or, in
// a frame of two dimensions, the low end of the axis.
func (p *Plot) lane(l *transforms.Layer, side int) (from, to float64) {
	const edge = 10 // points
	r := &p.rulers[side]
	if r.axis != nil {
		return r.start, r.start + math.Copysign(edge, r.end-r.start)
	}
	return p.strip(side, max(p.SeriesOf(l), 0))
}

// strip gives the stretch of one side that belongs to a series, counted from the left or the top.
func (p *Plot) strip(side, series int) (from, to float64) {
	r := &p.rulers[side]
	n := max(len(p.Series), 1)
	width, gap := r.length()/float64(n), 0.0
	if n > 1 {
		gap = width * 0.08
	}
	from = min(r.start, r.end) + width*float64(series)
	return from + gap, from + width - gap
}

// project places one vertex of every sample of a layer. A sample with no place gets NaN for X.
func (p *Plot) project(l *transforms.Layer, vertex int) []scene.Point {
	points := make([]scene.Point, encode.Samples(l))
	var values []float64
	for side, columns := range p.Places(l) {
		from, to := p.lane(l, side)
		if len(columns) > 0 {
			values = columns[min(vertex, len(columns)-1)].AppendFloats(values[:0])
		}
		for i := range points {
			at := (from + to) / 2
			if len(columns) > 0 {
				at = p.rulers[side].at(values[i])
			}
			if side == 0 || math.IsNaN(at) {
				points[i].X = float32(at)
			} else {
				points[i].Y = float32(at)
			}
		}
	}
	return points
}

func placed(pt scene.Point) bool { return !math.IsNaN(float64(pt.X)) }

var nowhere = scene.Point{X: float32(math.NaN())}

func coordinate(pt *scene.Point, side int) *float32 {
	if side == 0 {
		return &pt.X
	}
	return &pt.Y
}

// wrapSide is the side whose axis wraps, if either does.
func (p *Plot) wrapSide() int {
	if p.rulers[1].period() > 0 {
		return 1
	}
	return 0
}

// wrapPoints brings separate points into view by whole turns.
func (p *Plot) wrapPoints(points []scene.Point) {
	side := p.wrapSide()
	if r := &p.rulers[side]; r.period() > 0 {
		for i := range points {
			at := coordinate(&points[i], side)
			*at = float32(r.wrap(float64(*at)))
		}
	}
}

// copies visits points once for each turn of the globe that brings some of them into view. The slice
// that it passes is valid only during the visit.
func (p *Plot) copies(points []scene.Point, visit func([]scene.Point)) {
	side := p.wrapSide()
	r := &p.rulers[side]
	if r.period() == 0 {
		visit(points)
		return
	}
	from, to := math.Inf(1), math.Inf(-1)
	for i := range points {
		at := float64(*coordinate(&points[i], side))
		from, to = min(from, at), max(to, at)
	}
	for _, shift := range r.turns(from-0.01, to+0.01) {
		moved := points
		if shift != 0 {
			moved = append([]scene.Point(nil), points...)
			for i := range moved {
				*coordinate(&moved[i], side) += float32(shift)
			}
		}
		visit(moved)
	}
}

func (p *Plot) inside(pt scene.Point, margin float64) bool {
	x, y := float64(pt.X), float64(pt.Y)
	return x >= p.Area.Left-margin && x <= p.Area.Right+margin && y >= p.Area.Top-margin && y <= p.Area.Bottom+margin
}
