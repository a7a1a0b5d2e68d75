package flat

// What a map shows of the earth itself: land, coastlines and borders.

import (
	"context"
	"image/color"
	"iter"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/earth"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// outlines are in the picture, and have no look yet.
type outlines struct{ land, coasts, borders, graticule scene.Path }

// outlinesKey is all that they depend on.
type outlinesKey struct {
	view   *atlas.Map
	area   scene.Rect
	coarse bool
}

// picturePoint places a position on the page.
func (p *Plot) picturePoint(v geo.Vertex) scene.Point {
	if p.rulers[1].axis.Role == data.Longitude {
		v.X, v.Y = v.Y, v.X
	}
	return typeset.At(p.rulers[0].at(v.X), p.rulers[1].at(v.Y))
}

// follow adds a path on the page to one in the picture, without the points that would not show.
func (p *Plot) follow(path *scene.Path, vertices []geo.Vertex) {
	near := 0.5 / p.Detail
	points := make([]scene.Point, 0, len(vertices))
	for i, v := range vertices {
		if pt := p.picturePoint(v); pt.Finite() && (len(points) == 0 || i == len(vertices)-1 || distance(pt, points[len(points)-1]) > near) {
			points = append(points, pt)
		}
	}
	if len(points) > 1 {
		p.copies(points, func(points []scene.Point) { extend(path, points...) })
	}
}

func (p *Plot) traceOutlines() (*outlines, int, error) {
	m := p.Map
	view := m.View(p.grain())
	cutter := m.Cutter(geo.LonLat, view.Grain)
	if p.Coarse {
		view.Grain *= 3
	}
	o := new(outlines)
	trace := func(wanted bool, into *scene.Path, paths iter.Seq[[]float64], cut func([]float64, func([]geo.Vertex))) {
		if !wanted {
			return
		}
		for xy := range paths {
			cut(xy, func(part []geo.Vertex) { p.follow(into, part) })
		}
	}
	for _, f := range [2]earth.Feature{earth.Land, earth.Lakes} {
		trace(m.Land.A > 0, &o.land, view.Rings(f), cutter.Ring)
		trace(m.Coastlines, &o.coasts, view.Lines(f), cutter.Line)
	}
	trace(m.Borders, &o.borders, view.Lines(earth.Borders), cutter.Line)
	if m.Graticule {
		for _, rule := range p.rules() {
			p.follow(&o.graticule, rule.Path)
		}
	}
	return o, 8 * (len(o.land.Points) + len(o.coasts.Points) + len(o.borders.Points)), nil
}

func (p *Plot) rules() []atlas.Rule {
	east := p.eastSide()
	return p.Map.Rules(p.rulers[east].length(), p.rulers[1-east].length())
}

// overLand reports whether a grid stands for marks, which the land must not hide.
func (s *canvas) overLand(f *Figure) bool { return s.Map != nil && s.series(f).Crowded }

func (s *canvas) fillUnderLand(ctx context.Context, f *Figure) error {
	if s.overLand(f) {
		return nil
	}
	return s.fill(ctx, f)
}

func (s *canvas) fillOverLand(ctx context.Context, f *Figure) error {
	if !s.overLand(f) {
		return nil
	}
	return s.fill(ctx, f)
}

// basemap goes over the fields, and under all else.
func (s *canvas) basemap() error {
	if s.Map == nil {
		return nil
	}
	o, err := remember(s.Plot, "", outlinesKey{s.Map, s.Area, s.Coarse}, s.traceOutlines)
	if err != nil {
		return err
	}
	land, coasts, borders, graticule := o.land, o.coasts, o.borders, o.graticule
	land.Fill = s.Map.Land
	land.Closed = true
	s.areas = append(s.areas, items([]*scene.Path{&land})...)
	if s.Map.Globe {
		s.areas = append(s.areas, s.limb())
	}
	ink := color.NRGBA{A: 0xff}
	if !s.Backed {
		ink = palette.Mix(s.Theme.Muted, s.Ink(), 0.3)
	}
	weight := min(max(math.Sqrt(s.rulers[0].length()*s.rulers[1].length())/380, 0.65), 1)
	graticule.Stroke, graticule.Width = s.graticuleInk(), 0.6*weight
	borders.Stroke, borders.Width = palette.Fade(ink, 0.7), 0.5*weight
	coasts.Stroke, coasts.Width = ink, 0.9*weight
	s.lines = append(s.lines, items([]*scene.Path{&graticule, &borders})...)
	if s.Backed && !s.Coarse { // on the dark end of a colour map, it is this that shows
		casing := o.coasts
		casing.Stroke, casing.Width = palette.Fade(palette.Light.Background, 0.22), coasts.Width+1.2*weight
		s.lines = append(s.lines, items([]*scene.Path{&casing})...)
	}
	s.lines = append(s.lines, items([]*scene.Path{&coasts})...)
	return nil
}

// graticuleInk is grey, which is lost on the middle tones of a dark colour map. There it is paler.
func (p *Plot) graticuleInk() color.NRGBA {
	for _, c := range p.Channels {
		if p.Backed && c.Fills() && c.Has(mapping.Color, mapping.Bands) && palette.Lightness(c.Color(c.Scale.Value(0.5))) < 0.7 {
			return color.NRGBA{0xc8, 0xc8, 0xc8, 0x98}
		}
	}
	return color.NRGBA{0x70, 0x70, 0x70, 0x78}
}

// limb darkens a globe towards its horizon, so that it looks round.
func (s *canvas) limb() scene.Item {
	const rings = 8
	outline := s.Map.Cutter(geo.LonLat, s.grain()).Outline()
	shade := new(scene.Triangles)
	for ring := range rings {
		var radii [2]float64
		var colors [2]color.NRGBA
		for k := range 2 {
			tilt := math.Pi / 2 * (0.3 + 0.7*float64(ring+k)/rings)
			radii[k] = math.Sin(tilt)
			colors[k].A = uint8(50 * float64(ring+k) / rings)
		}
		at := func(v geo.Vertex, radius float64) scene.Point {
			return s.picturePoint(geo.Vertex{X: v.X * radius, Y: v.Y * radius})
		}
		for i, b := range outline[1:] {
			a := outline[i]
			addQuad(shade, []scene.Point{at(a, radii[0]), at(b, radii[0]), at(b, radii[1]), at(a, radii[1])}, colors[0], colors[1])
		}
	}
	return shade
}

// Locate outlines the window of another map on this one, and ties it to a card, if there is one.
func (p *Plot) Locate(other *Plot, card *scene.Rect) scene.Item {
	var xy []float64
	for _, v := range other.Map.Outline(other.grain()) {
		xy = append(xy, v.X, v.Y)
	}
	outline := &scene.Path{Stroke: p.Ink(), Width: 1.3}
	p.Map.Cutter(other.Map.Page, p.grain()).Line(xy, func(part []geo.Vertex) { p.follow(outline, part) })
	ties := &scene.Path{Stroke: p.Ink(), Width: 0.7}
	if card != nil && len(outline.Starts) == 2 {
		tie(ties, outline.Points, typeset.Corners(*card))
	}
	s := &canvas{Plot: p}
	s.stroke(outline, ties)
	return &scene.Group{Clip: p.Area, Items: s.lines}
}

// tie adds the lines that touch two shapes from outside.
func tie(ties *scene.Path, one, other []scene.Point) {
	around := hull(slices.Concat(one, other))
	for i, a := range around {
		if b := around[(i+1)%len(around)]; slices.Contains(other, a) != slices.Contains(other, b) {
			extend(ties, a, b)
		}
	}
}
