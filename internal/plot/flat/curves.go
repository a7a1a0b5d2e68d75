package flat

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/stream/reduce"
)

// stretch is an unbroken part of a path.
type stretch struct {
	points []scene.Point
	colors []color.NRGBA
	first  int // the sample that it starts at
}

func (t stretch) closed() bool { return len(t.points) > 3 && t.points[0] == t.points[len(t.points)-1] }

func (t stretch) uniform() bool {
	return !slices.ContainsFunc(t.colors, func(c color.NRGBA) bool { return c != t.colors[0] })
}

// stretches cuts paths where their samples do not show, and at long outages.
func (d *dressed) stretches(paths []encode.Path) []stretch {
	var all []stretch
	for _, path := range paths {
		time := func(k int) float64 { return d.times[path.First+k*path.Stride] }
		for k := 0; k < path.Count; {
			t := stretch{first: path.First + k*path.Stride}
			n := 0
			for k+n < path.Count && placed(d.points[t.first+n*path.Stride]) {
				n++
				if d.times != nil && reduce.Breaks(time, k+n-1, path.Count) {
					break
				}
			}
			if n > 0 {
				t.points, t.colors = strided(d.points, t.first, path.Stride, n), strided(d.colors, t.first, path.Stride, n)
				all = append(all, t)
			}
			k += max(n, 1)
		}
	}
	return all
}

func strided[T any](all []T, first, stride, n int) []T {
	if stride == 1 {
		return all[first : first+n : first+n]
	}
	part := make([]T, n)
	for i := range part {
		part[i] = all[first+i*stride]
	}
	return part
}

// groups visits the stretches of each group of paths.
func (d *dressed) groups(visit func([]stretch)) {
	for paths := encode.Paths(d.Layer); len(paths) > 0; {
		n := 1
		for n < len(paths) && paths[n].Group == paths[0].Group {
			n++
		}
		if group := d.stretches(paths[:n]); group != nil {
			visit(group)
		}
		paths = paths[n:]
	}
}

// polygon reports whether stretches are the rings of an area: all closed, and all of one colour that
// stands for a value.
func (d *dressed) polygon(rings []stretch) bool {
	return !d.plain && !slices.ContainsFunc(rings, func(t stretch) bool { return !t.closed() || !t.uniform() || t.colors[0] != rings[0].colors[0] })
}

// lineLook thins and fades curves as they grow in number.
func (s *canvas) lineLook(d *dressed) (width, alpha float64) {
	series := s.series(d.Figure)
	switch n := series.Paths; {
	case d.form == encode.Mesh || s.OnEarth() && d.plain && n > 3:
		return 0.9, 1
	case n > 150:
		return 0.7, 0.4
	case n > 20:
		return 1, 0.7
	case series.Samples > 1000*max(n, 1):
		return 1, 1
	}
	return 1.8, 1
}

// curves draws joined samples as lines, or as the polygons that they outline.
func (s *canvas) curves(d *dressed) {
	width, alpha := s.lineLook(d)
	var merged pens
	var separate []*scene.Path
	lone := &scene.Marks{Radii: []float32{float32(width + 0.8)}}
	d.groups(func(group []stretch) {
		if d.polygon(group) {
			s.area(group)
			return
		}
		for _, t := range group {
			s.unwrap(t)
			switch uniform := t.uniform(); {
			case len(t.points) == 1:
				lone.Centres = append(lone.Centres, t.points[0])
				lone.Colors = append(lone.Colors, t.colors[0])
			case uniform && alpha == 1:
				pen := merged.of(look{stroke: t.colors[0], width: width})
				s.copies(s.simplify(t.points), func(line []scene.Point) { extend(pen, line...) })
			case uniform: // on its own, so that overlaps show darker
				path := &scene.Path{Stroke: palette.Fade(t.colors[0], alpha), Width: width}
				s.copies(s.simplify(t.points), func(line []scene.Point) { extend(path, line...) })
				separate = append(separate, path)
			default:
				path := &scene.Path{Width: width + 0.4}
				s.copies(t.points, func(line []scene.Point) {
					extend(path, line...)
					path.Colors = append(path.Colors, t.colors...)
				})
				separate = append(separate, path)
			}
		}
	})
	s.stroke(append(merged.paths, separate...)...)
	if len(lone.Centres) > 0 {
		s.wrapPoints(lone.Centres)
		s.marks = append(s.marks, lone)
	}
}

// area fills rings, of which those inside others are holes.
func (s *canvas) area(rings []stretch) {
	path := &scene.Path{Fill: rings[0].colors[0], Stroke: s.casing(), Width: 0.5, Closed: true}
	for _, ring := range rings {
		s.copies(ring.points, func(points []scene.Point) { extend(path, points...) })
	}
	if len(path.Points) > 0 {
		s.areas = append(s.areas, path)
	}
}

// unwrap makes an open line on a map take the short way across the seam. A ring is left as it is, since
// a long edge may be part of its shape.
func (s *canvas) unwrap(t stretch) {
	side := s.wrapSide()
	period := s.rulers[side].period()
	if period == 0 || !s.Geographic() || t.closed() {
		return
	}
	for i := 1; i < len(t.points); i++ {
		at := coordinate(&t.points[i], side)
		before := *coordinate(&t.points[i-1], side)
		// A step of exactly one turn is a line along a parallel, from edge to edge.
		if step := float64(before - *at); math.Abs(step) > period/2 && (len(t.points) > 2 || math.Abs(math.Abs(step)-period) > 0.01) {
			*at += float32(period * math.Round(step/period))
		}
	}
}

// simplify keeps, of consecutive points within half a pixel across, the first, last, highest and lowest.
// That changes nothing that can be seen.
func (p *Plot) simplify(points []scene.Point) []scene.Point {
	if float64(len(points)) < 8*p.Detail*p.rulers[0].length() {
		return points
	}
	var kept []scene.Point
	column := func(pt scene.Point) float64 { return math.Floor(float64(pt.X) * 2 * p.Detail) }
	for first := 0; first < len(points); {
		last, top, bottom := first, first, first
		for at := column(points[first]); last+1 < len(points) && column(points[last+1]) == at; {
			last++
			if points[last].Y < points[top].Y {
				top = last
			} else if points[last].Y > points[bottom].Y {
				bottom = last
			}
		}
		for _, i := range slices.Compact([]int{first, min(top, bottom), max(top, bottom), last}) {
			kept = append(kept, points[i])
		}
		first = last + 1
	}
	return kept
}
