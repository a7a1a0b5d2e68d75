package flat

// Error bars, boxes and the bands of a spread, and histograms that overlap.

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/stream/reduce"
)

// spreadAlpha is the opacity of a spread's band. Those of one curve add up where they overlap.
const spreadAlpha = 0.2

// band fills the spread about a curve. It has no edges, which would read as more curves.
func (s *canvas) band(one, other []scene.Point, c color.NRGBA) {
	outline := slices.Concat(one, other)
	slices.Reverse(outline[len(one):])
	s.areas = append(s.areas, &scene.Path{Points: outline, Fill: palette.Fade(c, spreadAlpha), Closed: true})
}

// stands gives the side across a figure's intervals, and on it the middle and width of the room that each
// sample has. The width is zero unless they stand at categories or bins.
func (s *canvas) stands(d *dressed) (side int, room func(sample int) (middle, width float64)) {
	side = s.BarSide(d.Layer)
	if side < 0 {
		if len(s.Places(d.Layer)[0]) > 1 {
			side = 1
		}
		side = max(side, 0)
		return side, func(i int) (float64, float64) { return float64(*coordinate(&d.points[i], side)), 0 }
	}
	places := s.Places(d.Layer)[side][0].Floats()
	edges := s.binEdges(d, side)
	seat, seats := s.seats(d, places)
	return side, func(i int) (float64, float64) {
		from, to := s.slot(side, places[i], edges)
		width := (to - from) / float64(seats)
		return from + width*(float64(seat(i))+0.5), width
	}
}

// boxWidth leaves air between neighbouring boxes, and keeps a few from growing wide.
func boxWidth(room float64) float64 { return min(0.8*room, 70) }

// intervals draws a spread of separate samples. The first of several is a box, and the others its whiskers.
// One alone is an error bar.
func (s *canvas) intervals(d *dressed, from, to []scene.Point) {
	side, room := s.stands(d)
	boxed := s.Boxed(d.Layer)
	var drawn pens
	for i, centre := range d.points {
		if !placed(centre) {
			continue
		}
		at, width := room(i)
		ends := [2]float64{float64(*coordinate(&from[i], 1-side)), float64(*coordinate(&to[i], 1-side))}
		pen := look{stroke: d.colors[i], width: 1.2}
		half := 3.0 // of the caps
		switch {
		case boxed && d.Spread == 1:
			pen.fill = palette.Mix(s.Theme.Background, d.colors[i], 0.35) // opaque, to hide the whiskers
			extend(drawn.of(pen), box(side, at-boxWidth(width)/2, at+boxWidth(width)/2, ends[0], ends[1])...)
			continue
		case boxed:
			half = boxWidth(width) / 4
		case s.series(d.Figure).Form == encode.Bars:
			pen.stroke = s.Theme.Ink
			half = min(width/6, 6)
		case d.Spread < d.Spreads:
			pen.width = 3
			half = 0
		}
		extend(drawn.of(pen), point(side, at, ends[0]), point(side, at, ends[1]))
		for _, end := range ends {
			if half > 0 {
				extend(drawn.of(pen), point(side, at-half, end), point(side, at+half, end))
			}
		}
	}
	for _, path := range drawn.paths {
		path.Crisp = true
	}
	s.lines = append(s.lines, items(drawn.paths)...)
}

// middles draws the line across each box, at its value.
func (s *canvas) middles(d *dressed) {
	side, room := s.stands(d)
	lines := &scene.Path{Stroke: s.Theme.Ink, Width: 2, Crisp: true}
	for i, pt := range d.points {
		if placed(pt) {
			at, width := room(i)
			level := float64(*coordinate(&pt, 1-side))
			half := boxWidth(width)/2 - float64(lines.Width)/2 // the line's caps reach the box's edges
			extend(lines, point(side, at-half, level), point(side, at+half, level))
			*coordinate(&d.points[i], side) = float32(at) // for its label
		}
	}
	s.marks = append(s.marks, items([]*scene.Path{lines})...)
}

// overlaps reports whether histograms that share their bins are drawn over one another. Only a few whole
// numbers, such as the months, have room for bars side by side.
func (s *canvas) overlaps(d *dressed, side int) bool {
	const fewBins = 12
	edges := d.Edges[s.Plane()[side]]
	return edges != nil && encode.IsCount(s.Along(1-side)) && (!s.Along(side).Whole || len(edges) > fewBins+1)
}

// steps draws each histogram of a figure as a faint area with an outline, through which the others show.
func (s *canvas) steps(d *dressed, side int, base float64) {
	edges := d.Edges[s.Plane()[side]]
	var colors []color.NRGBA
	heights := map[color.NRGBA][]float64{}
	for i, v := range s.Places(d.Layer)[side][0].Floats() {
		if !placed(d.points[i]) {
			continue
		}
		c := d.colors[i]
		if heights[c] == nil {
			colors = append(colors, c)
			heights[c] = slices.Repeat([]float64{base}, len(edges)-1)
		}
		heights[c][binAt(edges, v)] = float64(*coordinate(&d.points[i], 1-side))
	}
	for _, c := range colors {
		area := &scene.Path{Fill: palette.Fade(c, 0.3), Closed: true}
		outline := &scene.Path{Stroke: c, Width: 1.4}
		var run []scene.Point // over bins that are not empty
		for k, height := range append(heights[c], base) {
			at := s.rulers[side].at(edges[k])
			isEmpty := math.Abs(height-base) < 1e-3
			if run == nil && !isEmpty {
				run = append(run, point(side, at, base))
			}
			if run != nil {
				run = append(run, point(side, at, height))
			}
			switch {
			case !isEmpty:
				run = append(run, point(side, s.rulers[side].at(edges[k+1]), height))
			case run != nil:
				extend(area, run...)
				extend(outline, run...)
				run = nil
			}
		}
		s.areas = append(s.areas, items([]*scene.Path{area})...)
		s.lines = append(s.lines, items([]*scene.Path{outline})...)
	}
}

// binEdges gives the edges of the bins along a side, or nil if it has categories.
func (s *canvas) binEdges(d *dressed, side int) []float64 {
	if axis := s.rulers[side].axis; axis.Scale.Kind != scale.Category && d.Edges[s.Plane()[side]] == nil {
		return reduce.Edges(slices.Sorted(slices.Values(axis.States)))
	}
	return d.Edges[s.Plane()[side]]
}

// binAt finds the bin that holds a value, or else the nearest.
func binAt(edges []float64, v float64) int {
	i, onEdge := slices.BinarySearch(edges, v)
	if onEdge {
		i++
	}
	return min(max(i, 1), len(edges)-1) - 1
}
