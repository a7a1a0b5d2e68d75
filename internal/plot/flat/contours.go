package flat

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
)

// tracePaths visits each of some paths in the picture, without the points that are too close to the one
// before to make a difference.
func (p *Plot) tracePaths(paths contour.Paths, visit func([]scene.Point)) {
	var points []scene.Point
	near := float32(0.3 / p.Detail)
	for i := range paths.Len() {
		xy := paths.Path(i)
		points = points[:0]
		for k := 0; k < len(xy); k += 2 {
			pt := typeset.At(p.rulers[0].at(xy[k]), p.rulers[1].at(xy[k+1]))
			n := len(points)
			if math.IsNaN(float64(pt.X + pt.Y)) {
				continue
			}
			if n == 0 || k == len(xy)-2 || max(pt.X-points[n-1].X, points[n-1].X-pt.X, pt.Y-points[n-1].Y, points[n-1].Y-pt.Y) > near {
				points = append(points, pt)
			}
		}
		if len(points) > 1 {
			p.copies(points, visit)
		}
	}
}

// bands fills the areas between levels. The first and last lie beyond the outer levels.
func (s *canvas) bands(c *encode.Channel, bands []contour.Band) {
	for i, band := range bands {
		middle := (max(band.Lower, c.Levels[0]) + min(band.Upper, c.Levels[len(c.Levels)-1])) / 2
		path := &scene.Path{Fill: palette.Fade(c.BandColor(i), c.Alpha(middle)), Closed: true}
		s.tracePaths(band.Paths, func(ring []scene.Point) { extend(path, ring...) })
		if len(path.Points) > 0 {
			s.areas = append(s.areas, path)
			s.anything = true
		}
	}
}

// contours draws the lines of a trace, with labels set into them.
func (s *canvas) contours(f *Figure, t Trace) error {
	c := s.Channel(t.Atom)
	if !c.Has(mapping.Contour) {
		return nil
	}
	names := scale.Distinct(c.Levels)
	var paths []*scene.Path
	for i, lines := range t.Lines {
		path := &scene.Path{Stroke: c.LevelColor(i), Width: 1.3}
		text := scene.Text{Text: names[i], Font: typeset.Label, AlignX: 0.5, AlignY: 0.5}
		switch {
		case c.Fills():
			text.Color = palette.Contrast(c.Color(lines.Level))
			path.Stroke = palette.Fade(text.Color, 0.7)
			path.Width = 0.8
		case c.Inked:
			path.Width = 0.9 // it and its labels take their inks from the ground
		default:
			text.Color, text.Halo = palette.Mix(path.Stroke, s.Theme.Ink, 0.4), s.casing()
			path.Stroke = palette.Fade(path.Stroke, c.Alpha(lines.Level))
		}
		if !c.Fills() && (c.Inked || c.Pen.A > 0) && lines.Level < 0 && c.Levels[len(c.Levels)-1] > 0 {
			path.Dash = []float64{4, 3}
		}
		if c.Scale.Kind == scale.Date {
			text.Text = c.Text(lines.Level)
		}
		s.tracePaths(lines.Paths, func(line []scene.Point) { s.labelledLine(path, line, text) })
		paths = append(paths, path)
		s.anything = s.anything || lines.Len() > 0
	}
	switch {
	case c.Fills():
		s.lines = append(s.lines, items(paths)...)
	case c.Inked:
		for i, path := range paths {
			ink := func(at scene.Point) color.NRGBA { return palette.Fade(s.ground.ink(at), c.Alpha(t.Lines[i].Level)) }
			s.lines = append(s.lines, inked(path, ink)...)
		}
	default:
		s.stroke(paths...)
	}
	if s.anything || c.Fills() {
		return nil
	}
	return s.explainNoContours(f, c)
}

// explainNoContours says why a field that has values shows no lines.
func (s *canvas) explainNoContours(f *Figure, c *encode.Channel) error {
	values, err := encode.Scalars(f.Layer, c)
	if span := encode.Span(values); !math.IsNaN(span[0]) {
		text := "no contours: " + c.Name() + " is " + c.Text(span[0]) + " everywhere"
		if span[0] != span[1] {
			text = "no contours: " + c.Name() + " runs from " + c.Text(span[0]) + " to " + c.Text(span[1])
		}
		s.texts = append(s.texts, s.Remark(text))
		s.anything = true
	}
	return err
}
