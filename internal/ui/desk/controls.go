package desk

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
)

const thumbRadius = 7

func buttonWidth(label string) float64 { return math.Round(font.Width(label, plain)) + 22 }

// button draws one, which looks pressed while it is on.
func (s *screen) button(id string, r scene.Rect, label string, on bool, click func()) {
	fill, edge, ink := s.panel, s.line, s.ink
	switch {
	case on:
		fill, edge, ink = palette.Mix(s.panel, s.accent, 0.1), s.accent, s.accent
	case s.lit(id, r):
		fill, edge = s.field, s.muted
	}
	s.framed(r, fill, edge)
	s.text(r, label, plain, ink, centre)
	s.add(target{Rect: r, id: id, click: click})
}

// link draws text at the right of a row, which can be clicked, and gives the rest of the row.
func (s *screen) link(id string, row scene.Rect, text string, click func(anchor scene.Rect)) scene.Rect {
	r := cutRight(&row, min(math.Ceil(font.Width(text, plain))+8, width(row)*0.62))
	r.Right, r.Left = r.Right+4, r.Left+4
	ink := s.muted
	if s.lit(id, r) {
		ink = s.accent
		s.box(r, 4, s.field)
	}
	s.text(inset(r, 4, 0), text, plain, ink, right)
	s.add(target{Rect: r, id: id, click: func() { click(r) }})
	return row
}

// track draws a slider's groove, coloured between two fractions, with a thumb at each of some others.
func (s *screen) track(id string, r scene.Rect, from, to float64, thumbs ...float64) {
	groove := inset(r, thumbRadius, height(r)/2-2)
	x := func(f float64) float64 { return groove.Left + f*width(groove) }
	s.box(groove, 2, s.line)
	s.box(rect(x(from), groove.Top, x(to)-x(from), 4), 2, s.accent)
	for _, f := range thumbs {
		s.thumb(point{x(f), middle(r).y}, s.lit(id, r))
	}
}

func (s *screen) thumb(at point, lit bool) {
	disc := func(radius float32, c color.NRGBA) {
		s.items = append(s.items, &scene.Marks{Centres: around(at, 0, 0), Radii: []float32{radius}, Colors: []color.NRGBA{c}})
	}
	if lit {
		disc(thumbRadius+3, palette.Fade(s.accent, 0.2))
	}
	disc(thumbRadius, s.accent)
	disc(thumbRadius-2.5, s.panel)
}

// along tells how far along a slider a point is.
func along(r scene.Rect, at point) float64 {
	return fraction(at.x, r.Left+thumbRadius, r.Right-thumbRadius)
}

// dropdown draws a closed menu.
func (s *screen) dropdown(t target, text string) {
	edge := s.line
	if s.lit(t.id, t.Rect) {
		edge = s.muted
	}
	s.framed(t.Rect, s.field, edge)
	inner := inset(t.Rect, 8, 0)
	s.stroke(around(middle(cutRight(&inner, 12)), -3.5, -1.5, 0, 2, 3.5, -1.5), s.muted)
	cutRight(&inner, 6)
	s.option(inner, text, s.isColormap(t.id), s.ink)
	s.add(t)
}

// option draws the text of a choice and, if that names a colour map, its colours.
func (s *screen) option(r scene.Rect, text string, colormap bool, ink color.NRGBA) {
	if m := palette.Named(text); colormap && m != nil && s.shows(r) {
		const steps = 48
		strip := inset(cutRight(&r, steps), 0, height(r)/2-5)
		cells := &scene.Cells{X: []float64{strip.Left}, Y: []float64{strip.Top, strip.Bottom}}
		for i := range steps {
			cells.X, cells.Colors = append(cells.X, strip.Left+float64(i+1)), append(cells.Colors, m.At(float64(i)/(steps-1)))
		}
		s.items = append(s.items, cells)
	}
	s.text(r, text, plain, ink, left)
}

func (s *screen) checkbox(id string, row scene.Rect, label string, on bool, click func()) {
	s.add(target{Rect: row, id: id, click: click})
	edge := palette.Mix(s.line, s.muted, 0.5)
	if s.lit(id, row) {
		edge = s.accent
	}
	mark := inset(cutLeft(&row, 16), 0, height(row)/2-8)
	if on {
		s.box(mark, 4, s.accent)
		s.stroke(around(middle(mark), -4, 0, -1, 3, 4, -3), s.panel)
	} else {
		s.outline(mark, 4, edge, 1)
	}
	cutLeft(&row, 8)
	s.text(row, label, plain, s.ink, left)
}
