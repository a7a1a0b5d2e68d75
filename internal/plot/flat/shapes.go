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
	"github.com/avid/avid/mapping"
)

// shapes draws scanned shapes, and leaves the centre of each among the figure's points.
func (s *canvas) shapes(d *dressed) {
	vertices := [][]scene.Point{slices.Clone(d.points)}
	for v := 1; v < encode.Vertices(d.Layer); v++ {
		vertices = append(vertices, s.project(d.Layer, v))
	}
	for i := range d.points {
		var sum scene.Point
		for _, points := range vertices {
			sum = scene.Point{X: sum.X + points[i].X, Y: sum.Y + points[i].Y}
		}
		d.points[i] = scene.Point{X: sum.X / float32(len(vertices)), Y: sum.Y / float32(len(vertices))}
	}
	switch {
	case d.onlyMarks:
	case d.form == encode.Segments && d.Spread > 0:
		s.intervals(d, vertices[0], vertices[1])
	case d.form == encode.Segments:
		s.segments(d, vertices[0], vertices[1], nil)
	case len(vertices) == 2:
		s.ribbons(d, vertices[0], vertices[1])
	default:
		s.polygons(d, vertices)
	}
}

// intervalWidth is the thickness of segments that lie along a strip or a category, and the side across
// them. It is zero for any others.
func (s *canvas) intervalWidth(d *dressed) (side int, width float64) {
	for side, columns := range s.Places(d.Layer) {
		switch r := &s.rulers[side]; {
		case len(columns) == 0:
			from, to := s.lane(d.Layer, side)
			return side, min(0.6*math.Abs(to-from), 28)
		case len(columns) == 1 && r.axis.Scale.Kind == scale.Category:
			return side, min(0.6*math.Abs(r.gain), 28)
		}
	}
	return 0, 0
}

// segments draws the given samples, or all if those are nil. Their size is their thickness.
func (s *canvas) segments(d *dressed, from, to []scene.Point, samples []int) {
	side, thickness := s.intervalWidth(d)
	sized := s.Find(d.Layer, mapping.Size)
	var drawn pens
	lone := &scene.Marks{Radii: []float32{2}}
	draw := func(i int) {
		a := from[i]
		b := to[i]
		width := 1.6
		if sized != nil {
			width = sized.Thickness(float64(d.radii[i]))
		}
		switch {
		case !placed(d.points[i]):
		case thickness > 2 && d.radii == nil:
			at, start, end := float64(*coordinate(&a, side)), float64(*coordinate(&a, 1-side)), float64(*coordinate(&b, 1-side))
			s.areas = append(s.areas, &scene.Path{
				Points: box(side, at-thickness/2, at+thickness/2, start, end), Closed: true,
				Fill: palette.Fade(d.colors[i], 0.8), Stroke: d.colors[i], Width: 1,
			})
		case a == b:
			lone.Centres = append(lone.Centres, a)
			lone.Colors = append(lone.Colors, d.colors[i])
		default:
			pen := drawn.of(look{stroke: d.colors[i], width: width})
			s.copies([]scene.Point{a, b}, func(line []scene.Point) { extend(pen, line...) })
		}
	}
	for _, i := range samples {
		draw(i)
	}
	for i := 0; samples == nil && i < len(from); i++ {
		draw(i)
	}
	s.stroke(drawn.paths...)
	if len(lone.Centres) > 0 {
		s.marks = append(s.marks, lone)
	}
}

// ribbons fills the bands that joined segments sweep, faintly enough for curves and one another to show.
func (s *canvas) ribbons(d *dressed, from, to []scene.Point) {
	var alone []int
	for _, path := range encode.Paths(d.Layer) {
		for _, t := range d.stretches([]encode.Path{path}) {
			n := len(t.points)
			one, other := strided(from, t.first, path.Stride, n), strided(to, t.first, path.Stride, n)
			switch {
			case n == 1:
				alone = append(alone, t.first)
			case t.uniform() && d.Spread > 0:
				s.band(s.simplify(one), s.simplify(other), t.colors[0])
			case t.uniform():
				s.ribbon(s.simplify(one), s.simplify(other), t.colors[0])
			default:
				drawn := new(scene.Triangles)
				for i := range n - 1 {
					addQuad(drawn, []scene.Point{one[i], other[i], other[i+1], one[i+1]}, t.colors[i], t.colors[i+1])
				}
				s.areas = append(s.areas, drawn)
			}
		}
	}
	if alone != nil {
		s.segments(d, from, to, alone)
	}
}

func (s *canvas) ribbon(one, other []scene.Point, c color.NRGBA) {
	outline := slices.Concat(one, other)
	slices.Reverse(outline[len(one):])
	if float64(len(one)) > s.rulers[0].length()/2 { // its edges would be a scribble
		s.areas = append(s.areas, &scene.Path{Points: outline, Fill: palette.Fade(c, 2.2*encode.RibbonAlpha), Closed: true})
		return
	}
	edges := &scene.Path{Stroke: palette.Fade(c, 0.75), Width: 0.8}
	extend(edges, one...)
	extend(edges, other...)
	s.areas = append(s.areas, &scene.Path{Points: outline, Fill: palette.Fade(c, encode.RibbonAlpha), Closed: true}, edges)
}

func (s *canvas) polygons(d *dressed, vertices [][]scene.Point) {
	corners := make([]scene.Point, len(vertices))
	for i, centre := range d.points {
		if !placed(centre) {
			continue
		}
		for v, points := range vertices {
			corners[v] = points[i]
		}
		path := &scene.Path{Fill: d.colors[i], Stroke: d.colors[i], Width: 0.8, Closed: true}
		outline := hull(corners)
		switch {
		case len(outline) == 1:
			s.marks = append(s.marks, &scene.Marks{Centres: outline, Radii: []float32{2}, Colors: d.colors[i : i+1]})
			continue
		case len(outline) == 2:
			path.Width = 1.6
		case d.plain:
			path.Fill = palette.Fade(path.Fill, encode.RibbonAlpha)
			path.Width = 1.2
		}
		s.copies(outline, func(points []scene.Point) { extend(path, points...) })
		s.areas = append(s.areas, items([]*scene.Path{path})...)
	}
}

// hull gives the corners of the convex closure of some points, in order, by Andrew's monotone chain.
// It reorders the points.
func hull(points []scene.Point) []scene.Point {
	slices.SortFunc(points, func(a, b scene.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	points = slices.Compact(points)
	if len(points) < 3 {
		return slices.Clone(points)
	}
	var chain []scene.Point
	for range 2 {
		floor := len(chain)
		for _, c := range points {
			for len(chain) >= floor+2 {
				a, b := chain[len(chain)-2], chain[len(chain)-1]
				if float64(b.X-a.X)*float64(c.Y-a.Y) > float64(b.Y-a.Y)*float64(c.X-a.X) {
					break
				}
				chain = chain[:len(chain)-1]
			}
			chain = append(chain, c)
		}
		chain = chain[:len(chain)-1]
		slices.Reverse(points)
	}
	return chain
}
