package flat

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// dotRadius shrinks marks as they grow in number, or as the plot gets small.
func (s *canvas) dotRadius(f *Figure) float32 {
	room := s.rulers[0].length() * max(s.rulers[1].length(), 300) / float64(max(s.series(f).Samples, 1))
	largest := min(max(math.Sqrt(s.rulers[0].length()*max(s.rulers[1].length(), 150))/55, 2.5), 4.5)
	return float32(min(max(0.62*math.Pow(room, 0.26), 1), largest))
}

// dots draws a mark at each sample, the largest first so that none is hidden.
func (s *canvas) dots(d *dressed) {
	s.wrapPoints(d.points)
	s.spread(d)
	radius := s.dotRadius(d.Figure)
	order := make([]int, 0, len(d.points))
	for i, pt := range d.points {
		if s.inside(pt, 25) {
			order = append(order, i)
		}
	}
	marks := &scene.Marks{
		Shape: s.series(d.Figure).Shape, Radii: []float32{radius},
		Centres: make([]scene.Point, len(order)), Colors: make([]color.NRGBA, len(order)),
	}
	alpha := 1.0
	if d.radii != nil {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(d.radii[b], d.radii[a]) })
		marks.Radii = make([]float32, len(order))
	}
	if (d.radii != nil && !d.form.Field() || d.plain && radius < 3) && !s.Backed && !s.translucent(d.Figure) {
		alpha = 0.75
	}
	for k, i := range order {
		marks.Centres[k] = d.points[i]
		marks.Colors[k] = palette.Fade(d.colors[i], alpha)
		if d.radii != nil {
			marks.Radii[k] = d.radii[i]
		}
	}
	switch {
	case s.Backed && !d.plain:
		marks.Outline = s.Ink() // its colour may be the very one under it
	case s.Backed:
		marks.Outline = palette.Light.Background
	case radius >= 2.5 || d.radii != nil:
		marks.Outline = s.casing()
	}
	if len(order) > 0 {
		s.marks = append(s.marks, marks)
	}
}

// spread scatters marks a little within their category or strip, where many would fall on one line.
func (s *canvas) spread(d *dressed) {
	const few, golden = 30, 0.6180339887498949
	if d.form != encode.Marks || d.Spreads > 0 || s.series(d.Figure).Samples <= few || s.Find(d.Layer, mapping.Label) != nil {
		return
	}
	var widths [2]float64
	for side, r := range s.rulers {
		switch {
		case r.axis == nil:
			from, to := s.lane(d.Layer, side)
			widths[side] = 0.75 * math.Abs(to-from)
		case r.axis.Scale.Kind == scale.Category:
			widths[side] = min(0.55*math.Abs(r.gain), 70)
		}
	}
	side := 0
	if widths[0] == 0 {
		side = 1
	}
	if widths[side] < 6 || widths[1-side] > 0 {
		return
	}
	for i := range d.points {
		_, f := math.Modf(float64(i) * golden)
		*coordinate(&d.points[i], side) += float32((f - 0.5) * widths[side])
	}
}

// slot gives the stretch of a side that belongs to a category or a bin.
func (p *Plot) slot(side int, v float64, binEdges []float64) (from, to float64) {
	r := &p.rulers[side]
	if r.axis.Scale.Kind == scale.Category {
		at, half := r.at(v), min(0.38*math.Abs(r.gain), 80)
		return at - half, at + half
	}
	i := binAt(binEdges, v)
	from, to = r.at(binEdges[i]), r.at(binEdges[i+1])
	gap := 0.5
	if math.Abs(to-from) < 5 { // gaps between narrow bars would make stripes
		gap = 0
	}
	return min(from, to) + gap, max(from, to) - gap
}

// bars draws each sample from zero to its value. Those that share a place stand side by side.
func (s *canvas) bars(d *dressed) {
	side := s.BarSide(d.Layer)
	along, measure := &s.rulers[side], &s.rulers[1-side]
	base := measure.start
	if measure.axis.Scale.Kind != scale.Log {
		base = measure.at(0)
	}
	binEdges := s.binEdges(d, side)
	places := s.Places(d.Layer)[side][0].Floats()
	seat, seats := s.seats(d, places)
	if seats > 1 && s.overlaps(d, side) {
		s.steps(d, side, base)
		return
	}
	var drawn pens
	for i, pt := range d.points {
		if !placed(pt) {
			continue
		}
		from, to := s.slot(side, places[i], binEdges)
		width := (to - from) / float64(seats)
		from += width * float64(seat(i))
		*coordinate(&d.points[i], side) = float32(from + width/2) // for its label
		extend(drawn.of(look{fill: d.colors[i]}), box(side, from, from+width, base, float64(*coordinate(&pt, 1-side)))...)
	}
	for _, path := range drawn.paths {
		path.Crisp = true
	}
	s.areas = append(s.areas, items(drawn.paths)...)
	if limits := measure.axis.Scale; limits.Min < 0 && limits.Max > 0 {
		zero := []scene.Point{point(side, along.start, base), point(side, along.end, base)}
		s.lines = append(s.lines, &scene.Path{Points: zero, Stroke: s.Theme.Muted, Width: 1, Crisp: true})
	}
}

// seats shares each slot between the series of bars and, where a series has several bars there, between their categories.
func (s *canvas) seats(d *dressed, places []float64) (seat func(sample int) int, seats int) {
	rank, series := 0, 0
	for i, other := range s.Series {
		if other.Form == encode.Bars || other.Boxed {
			if i < s.SeriesOf(d.Layer) {
				rank++
			}
			series++
		}
	}
	kinds := map[float64]int{}
	within := make([]int, len(places))
	most := 1
	for i, v := range places {
		if placed(d.points[i]) {
			within[i] = kinds[v]
			kinds[v]++
			most = max(most, kinds[v])
		}
	}
	if c := s.Find(d.Layer, mapping.Color); most > 1 && c != nil && c.Scale.Kind == scale.Category && len(c.Scale.Labels) <= 2*most {
		if values, err := encode.Scalars(d.Layer, c); err == nil { // dressing has loaded them once already
			most = len(c.Scale.Labels)
			for i, v := range values {
				if u := c.Scale.Forward(v); u >= 0 {
					within[i] = int(u)
				}
			}
		}
	}
	return func(sample int) int { return rank*most + within[sample] }, max(series, 1) * most
}

// box gives the corners of a rectangle from a to b along one side, and from c to d along the other.
func box(side int, a, b, c, d float64) []scene.Point {
	if side == 1 {
		a, b, c, d = c, d, a, b
	}
	return []scene.Point{typeset.At(a, c), typeset.At(b, c), typeset.At(b, d), typeset.At(a, d)}
}
