package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

func globe(a, b *transforms.Dimension) bool {
	return a != nil && b != nil &&
		(a.Role == data.Longitude && b.Role == data.Latitude || a.Role == data.Latitude && b.Role == data.Longitude)
}

// Geographic reports whether the page is a map.
func (ds Dimensions) Geographic() bool { return !ds.Solid() && globe(ds.Along(0), ds.Along(1)) }

// overGlobe reports whether the floor of a box is a map.
func (ds Dimensions) overGlobe() bool {
	return ds.Solid() && globe(ds.Of(mapping.PX), ds.Of(mapping.PY))
}

// Worldwide reports whether a part of a map reaches most of the way round it.
func (p Part) Worldwide() bool {
	return max(p.Spans[0][1]-p.Spans[0][0], p.Spans[1][1]-p.Spans[1][0]) > 300
}

// global reports whether a grid's cells go all the way round the globe along one side.
func (p Part) global(side int) bool {
	return p.Form == Cells && math.Abs(p.Cells[side][1]-p.Cells[side][0]-geo.Turn) < 0.01*p.Pitch[side]
}

// subject leaves out plain outlines of the whole world, which would shrink a region to a speck, if the
// other parts are known to stay where they are.
func (e *Encoding) subject(cast Cast) Cast {
	const least = 0.5 // degrees
	subject := slices.DeleteFunc(slices.Clone(cast), func(p Part) bool {
		return p.Form == Lines && e.plain(p) && p.Worldwide()
	})
	if subject.any(func(p Part) bool { return !p.Still }) && !subject.any(func(p Part) bool { return p.Form.Field() }) ||
		!subject.any(func(p Part) bool { return min(p.Spans[0][1]-p.Spans[0][0], p.Spans[1][1]-p.Spans[1][0]) > least }) {
		return cast
	}
	return subject
}

// frameMap frames a map on its subject. Where some parts count longitudes from 0° and others from
// −180°, it picks one turn of the globe that shows them all.
func (e *Encoding) frameMap(a *Axis, side int, cast Cast, span [2]float64) [2]float64 {
	if len(cast) < 2 {
		return span
	}
	subject := e.subject(cast)
	var spans [][2]float64
	for _, p := range subject {
		switch {
		case math.IsNaN(p.Spans[side][0]):
			return span
		case e.tiled(p):
			spans = append(spans, p.Cells[side])
		case a.Wraps && p.global(side):
			spans = append(spans, [2]float64{p.Spans[side][0], p.Spans[side][0] + geo.Turn})
		default:
			spans = append(spans, p.Spans[side])
		}
	}
	east := cast.any(func(p Part) bool { return p.Spans[side][1] > 180.5 })
	west := cast.any(func(p Part) bool { return p.Spans[side][0] < 0 && p.Spans[side][1] <= 180.5 })
	switch {
	case a.Wraps && east && west:
		western, eastern := oneTurn(spans, -180), oneTurn(spans, 0)
		if eastern[1]-eastern[0] < western[1]-western[0]-10 {
			return eastern
		}
		return western
	case len(subject) < len(cast):
		span = spans[0]
		for _, s := range spans {
			span = union(span, s)
		}
	}
	return span
}

// frameFloor is frameMap for one of the level axes of a box. A grid is not cut in two there, so it
// keeps its longitudes, and paths and marks wrap to join it.
func (e *Encoding) frameFloor(a *Axis, side int, cast Cast, span [2]float64) [2]float64 {
	subject := e.subject(cast)
	grids := noSpans[0]
	var spans [][2]float64
	for _, p := range subject {
		if math.IsNaN(p.Spans[side][0]) {
			return span
		}
		spans = append(spans, p.Spans[side])
		if p.Form.Field() {
			grids = union(grids, p.Spans[side])
		}
	}
	a.Wraps = a.Role == data.Longitude && a.Scale.Kind == scale.Linear && !math.IsNaN(grids[0]) && cast.any(func(p Part) bool { return !p.Form.Field() })
	switch {
	case a.Wraps && len(subject) > 1:
		if !subject.any(func(p Part) bool { return !p.Still && !p.Form.Field() }) {
			return union(grids, oneTurn(spans, (grids[0]+grids[1])/2-180))
		}
	case len(subject) < len(cast):
		span = spans[0]
		for _, s := range spans {
			span = union(span, s)
		}
	}
	return span
}

// oneTurn unites spans of longitude within the turn that begins at start.
func oneTurn(spans [][2]float64, start float64) [2]float64 {
	all := [2]float64{math.NaN(), math.NaN()}
	for _, s := range spans {
		shift := s[0] - geo.Wrap(s[0], start)
		if s[1]-shift > start+geo.Turn {
			return [2]float64{start, start + geo.Turn}
		}
		all = union(all, [2]float64{s[0] - shift, s[1] - shift})
	}
	return all
}
