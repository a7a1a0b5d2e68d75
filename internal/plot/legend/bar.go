package legend

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Lengths of a colour bar, in points.
const (
	thickness = 14
	tip       = 12 // of an end that points at values beyond it
	labelGap  = 7
)

// bar is a colour bar.
type bar struct {
	*encode.Channel
	name   string
	theme  palette.Theme
	plain  color.NRGBA // what opacity alone is shown on
	beyond [2]bool     // there are values below and above it
	spare  [2]bool     // there may be, in some frame
}

func newBar(e *encode.Encoding, c *encode.Channel, f Frame) bar {
	b := bar{Channel: c, name: c.Caption, theme: e.Theme, plain: e.Theme.Ink}
	if c.Components > 1 && c.Settings.Label == nil && c.Settings.Composite != mapping.Count {
		b.name = "magnitude of " + b.name
	}
	for _, s := range e.Series {
		if s.Plain && slices.Contains(s.Atoms, c.Atom) {
			b.plain = s.Color
		}
	}
	span, known := f.Spans[c.Atom]
	if c.Surveyed {
		span = [2]float64{c.Extent.Min, c.Extent.Max}
		known = c.Extent.Count > 0
		if c.Scale.Kind == scale.Log {
			span[0] = max(span[0], c.Extent.MinPositive)
		}
	}
	if known {
		b.beyond[0], b.beyond[1] = c.Beyond(span)
	}
	for end, n := range c.Extent.Infinite {
		b.beyond[end] = b.beyond[end] || n > 0
	}
	b.spare = b.beyond
	if !c.Surveyed && !c.Binned() {
		b.spare = [2]bool{true, true}
	}
	return b
}

// orderBar is the key to an isosurface that is coloured by its place in the stream.
func orderBar(e *encode.Encoding, c *encode.Channel) bar {
	d := transforms.Dimension{Limits: [2]float64{0, 1}}
	order := &encode.Channel{Dimension: &d, As: []mapping.As{mapping.Color}, Scale: scale.Scale{Max: 1}, Map: c.Map}
	return bar{Channel: order, name: "stream order", theme: e.Theme}
}

func (b bar) banded() bool { return b.Has(mapping.Bands) && len(b.Levels) > 1 }

// shade is the colour of a value, as drawn.
func (b bar) shade(v float64) color.NRGBA {
	c := b.plain
	if len(b.As) > 1 && b.Has(mapping.Color) || !b.Has(mapping.Opacity) || b.Has(mapping.Bands) || b.Has(mapping.Slices) {
		c = b.Color(v)
	}
	return palette.Fade(c, b.Alpha(v))
}

// mark is a label at a fraction of the bar's length.
type mark struct {
	at   float64
	text string
}

// marks picks the labels. Size gives the room that one takes along the bar.
func (b bar) marks(length float64, size func(string) float64) (marks []mark, note string) {
	// The scale of missing or constant data is made up, unless the user gave it.
	if x := b.Extent; b.Surveyed && math.IsNaN(b.Limits[0]) && math.IsNaN(b.Limits[1]) && b.Settings.Levels == nil && (x.Count == 0 || x.Min == x.Max) {
		if x.Count == 0 {
			return nil, ""
		}
		return []mark{{b.Scale.Fraction(x.Min), b.Text(x.Min)}}, ""
	}
	if !b.banded() {
		ticks := b.Scale.Fit(length, min(max(length/6, 36), 70), func(t scale.Tick) float64 { return size(t.Text()) })
		for _, t := range ticks.Major {
			marks = append(marks, mark{b.Scale.Fraction(t.Value), t.Text()})
		}
		return marks, ticks.Note
	}
	names := scale.Distinct(b.Levels)
	widest := 0.0
	bands := len(b.Levels) - 1
	for i, name := range names {
		if b.Scale.Kind == scale.Date {
			names[i] = b.Text(b.Levels[i])
		}
		widest = max(widest, size(name))
	}
	every := int(math.Ceil(widest * float64(bands) / max(length, 1)))
	for i := max(slices.Index(b.Levels, 0), 0) % every; i <= bands; i += every {
		marks = append(marks, mark{float64(i) / float64(bands), names[i]})
	}
	return marks, ""
}

// shades gives the bar's colours from its low end up.
func (b bar) shades() []color.NRGBA {
	n := palette.Steps
	if b.banded() {
		n = len(b.Levels) - 1
	}
	colors := make([]color.NRGBA, n)
	for i := range colors {
		switch f := (float64(i) + 0.5) / float64(n); {
		case b.banded():
			colors[i] = b.shade(b.Levels[i]/2 + b.Levels[i+1]/2)
		case len(b.As) == 1 && b.Has(mapping.Contour):
			nearest, _ := slices.BinarySearch(b.Levels, b.Scale.Value(f))
			colors[i] = b.LevelColor(min(nearest, len(b.Levels)-1))
		case len(b.States) > 0 && len(b.States) < n: // values are resampled to the nearest
			v := b.Scale.Value(f)
			colors[i] = b.shade(slices.MinFunc(b.States, func(p, q float64) int { return cmp.Compare(math.Abs(p-v), math.Abs(q-v)) }))
		default:
			colors[i] = b.shade(b.Scale.Value(f))
		}
	}
	return colors
}

// pose places a bar: it gives the point at some distance along it from its low end, and across it.
type pose func(along, across float64) scene.Point

// body draws a bar of some length, and returns its items and how far along it a fraction lies.
func (b bar) body(at pose, length float64, marks []mark) (all []scene.Item, along func(float64) float64) {
	from, to := b.ends(length)
	along = func(f float64) float64 { return from + f*(to-from) }
	cells := &scene.Cells{Colors: b.shades()}
	steps, sides := &cells.X, &cells.Y
	pick := func(p scene.Point) (step, side float64) { return float64(p.X), float64(p.Y) }
	if at(0, 0).X == at(1, 0).X {
		steps, sides = sides, steps
		pick = func(p scene.Point) (step, side float64) { return float64(p.Y), float64(p.X) }
	}
	for i := range len(cells.Colors) + 1 {
		step, _ := pick(at(along(float64(i)/float64(len(cells.Colors))), 0))
		*steps = append(*steps, step)
	}
	for _, across := range [2]float64{0, thickness} {
		_, side := pick(at(0, across))
		*sides = append(*sides, side)
	}
	all = []scene.Item{cells}

	outline := &scene.Path{Stroke: b.theme.Muted, Width: 1, Crisp: true, Closed: true}
	for end, edge := range [2][3]float64{{from - 0.5, -0.5, -tip}, {to + 0.5, thickness + 0.5, tip}} {
		corners := []scene.Point{at(edge[0], edge[1]), at(edge[0], thickness-edge[1])}
		if b.beyond[end] {
			corners = slices.Insert(corners, 1, at(edge[0]+edge[2], thickness/2))
			fill := b.shade(math.Copysign(math.MaxFloat64, edge[2]))
			if fill.A == 0 { // a log scale has no colour for what is below zero
				fill = cells.Colors[0]
			}
			all = append(all, &scene.Path{Points: corners, Fill: fill, Stroke: fill, Width: 1, Closed: true})
		}
		outline.Points = append(outline.Points, corners...)
	}
	all = append(all, b.rules(at, along)...)
	ticks := &scene.Path{Stroke: b.theme.Muted, Width: 1, Crisp: true, Starts: []int{0}}
	for _, m := range marks {
		d := from - 0.5 + m.at*(to-from+1)
		ticks.Points = append(ticks.Points, at(d, thickness+0.5), at(d, thickness+4))
		ticks.Starts = append(ticks.Starts, len(ticks.Points))
	}
	return append(all, outline, ticks), along
}

func (b bar) ends(length float64) (from, to float64) {
	from, to = 0, math.Round(length)
	if b.spare[0] {
		from += tip
	}
	if b.spare[1] {
		to -= tip
	}
	return from, max(to, from+1)
}

// rules marks the contour levels across the bar.
func (b bar) rules(at pose, along func(float64) float64) (all []scene.Item) {
	for i, level := range b.Levels {
		f := b.Scale.Fraction(level)
		if b.banded() {
			f = float64(i) / float64(len(b.Levels)-1)
		}
		if b.Has(mapping.Contour) && f > 0 && f < 1 {
			line := []scene.Point{at(along(f), 0), at(along(f), thickness)}
			all = append(all, &scene.Path{Points: line, Stroke: palette.Fade(palette.Contrast(b.Color(level)), 0.7), Width: 1, Crisp: true})
		}
	}
	return all
}

func (b bar) caption(note string, room float64) []string {
	text := strings.TrimSpace(b.name + "  " + note)
	if b.Floats() { // its note may come and go, and must not change the number of lines
		return []string{typeset.ShortenCaption(text, typeset.Caption, room)}
	}
	return typeset.Wrap(text, typeset.Caption, room, 3)
}

// upright draws the bar from (x, y) down, with its labels and caption on the right, and gives its width.
func (b bar) upright(x, y, length float64) ([]scene.Item, float64) {
	x, y, length = math.Round(x), math.Round(y), math.Round(length)
	from, to := b.ends(length)
	marks, note := b.marks(to-from, func(string) float64 { return font.LineHeight(typeset.Tick) + 2 })
	all, along := b.body(func(along, across float64) scene.Point { return typeset.At(x+across, y+length-along) }, length, marks)
	widest := 0.0
	for _, m := range marks {
		widest = max(widest, font.Width(m.text, typeset.Tick))
		all = append(all, &scene.Text{
			Text: m.text, Font: typeset.Tick, Color: b.theme.Muted, At: typeset.At(x+thickness+labelGap, y+length-along(m.at)), AlignY: 0.5,
		})
	}
	if b.Floats() {
		widest = 42
		if b.Scale.Kind == scale.Date {
			widest = 100
		}
	}
	width := thickness + labelGap + widest
	for i, line := range b.caption(note, length+20) {
		if i == 0 {
			width += 5
		}
		width += font.LineHeight(typeset.Caption)
		all = append(all, &scene.Text{
			Text: line, Font: typeset.Caption, Color: b.theme.Ink, At: typeset.At(x+width-font.Descent(typeset.Caption), y+length/2),
			AlignX: 0.5, AlignY: 1, Angle: 90,
		})
	}
	return all, width
}

// level draws the bar from (x, y) to the right, with its labels and caption below, and gives its height.
func (b bar) level(x, y, length, room float64) ([]scene.Item, float64) {
	x, y = math.Round(x), math.Round(y)
	from, to := b.ends(length)
	marks, note := b.marks(to-from, func(text string) float64 { return font.Width(text, typeset.Tick) + 10 })
	all, along := b.body(func(along, across float64) scene.Point { return typeset.At(x+along, y+across) }, length, marks)
	for _, m := range marks {
		all = append(all, &scene.Text{
			Text: m.text, Font: typeset.Tick, Color: b.theme.Muted, At: typeset.At(x+along(m.at), y+thickness+labelGap+1), AlignX: 0.5,
		})
	}
	height := thickness + labelGap + font.CapHeight(typeset.Tick) + 7
	for _, line := range b.caption(note, room) {
		height += font.LineHeight(typeset.Caption)
		all = append(all, &scene.Text{
			Text: line, Font: typeset.Caption, Color: b.theme.Ink, At: typeset.At(x+length/2, y+height-font.Descent(typeset.Caption)), AlignX: 0.5, AlignY: 1,
		})
	}
	return all, height
}
