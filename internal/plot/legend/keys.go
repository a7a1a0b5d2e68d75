package legend

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// mostEntries is more than a page holds.
const mostEntries = 200

func line(text string, c color.NRGBA, width float64) entry {
	return entry{text: text, width: 20, glyph: func(x, y float64) []scene.Item {
		return []scene.Item{&scene.Path{Points: []scene.Point{typeset.At(x-9, y), typeset.At(x+9, y)}, Stroke: c, Width: width}}
	}}
}

func dot(text string, c color.NRGBA, shape scene.Shape, radius float64) entry {
	return entry{text: text, width: max(12, 2*radius), height: 2 * radius, glyph: func(x, y float64) []scene.Item {
		return []scene.Item{&scene.Marks{Shape: shape, Centres: []scene.Point{typeset.At(x, y)}, Radii: []float32{float32(radius)}, Colors: []color.NRGBA{c}}}
	}}
}

func patch(text string, c color.NRGBA) entry {
	return entry{text: text, width: 12, glyph: func(x, y float64) []scene.Item {
		x, y = math.Round(x), math.Round(y)
		corners := []scene.Point{typeset.At(x-6, y-6), typeset.At(x+6, y-6), typeset.At(x+6, y+6), typeset.At(x-6, y+6)}
		return []scene.Item{&scene.Path{Points: corners, Fill: c, Closed: true}}
	}}
}

// swatch is an entry whose glyph is like what it stands for.
func swatch(text string, c color.NRGBA, p encode.Part, shape scene.Shape) entry {
	switch {
	case p.Boxed:
	case p.Form == encode.Marks && !p.Crowded:
		return dot(text, c, shape, 4.5)
	case p.Form == encode.Lines && !p.Outlines || p.Form == encode.Segments:
		return line(text, c, 2.2)
	}
	return patch(text, c)
}

// onPage turns the ink that is meant for a field's colours into that of the page.
func onPage(e *encode.Encoding, c color.NRGBA) color.NRGBA {
	if c == e.Ink() {
		return e.Theme.Ink
	}
	return c
}

func (l *Legend) addSeries(e *encode.Encoding) {
	two := e.Of(mapping.TWO)
	if !e.Keyed() || two != nil && two.Settings.Legend != nil && !*two.Settings.Legend {
		return
	}
	series := list{theme: e.Theme}
	for _, s := range e.Series {
		c := onPage(e, s.Color)
		switch {
		case !s.Plain:
		case l.host != nil && slices.ContainsFunc(l.host.Series, func(t encode.Series) bool { return t.Plain && t.Label == s.Label && t.Color == s.Color }):
		case s.Backdrop && s.Worldwide() && !slices.ContainsFunc(e.Series, func(t encode.Series) bool { return t.Plain && !t.Backdrop }): // coasts need no key
		case s.Backdrop:
			series.entries = append(series.entries, line(s.Label, c, 1))
		case s.Form == encode.Shapes:
			series.entries = append(series.entries, patch(s.Label, palette.Fade(c, 1.5*encode.RibbonAlpha)))
		default:
			s.Outlines = false // only a value fills them
			series.entries = append(series.entries, swatch(s.Label, c, s.Part, s.Shape))
		}
	}
	l.lists = append(l.lists, series)
}

func categories(e *encode.Encoding, c *encode.Channel) list {
	labels := c.Scale.Labels
	l := list{theme: e.Theme, caption: c.Caption, omitted: max(0, len(labels)-mostEntries)}
	var part encode.Part
	if len(c.Parts) > 0 {
		part = slices.MinFunc(c.Parts, func(a, b encode.Part) int { return int(a.Form) - int(b.Form) })
	}
	for i, label := range labels[:len(labels)-l.omitted] {
		v := c.Scale.Backward(float64(i))
		shade := e.Theme.Muted
		if c.Has(mapping.Color, mapping.Slices) {
			shade = c.Color(v)
		}
		shade = palette.Fade(shade, c.Alpha(v))
		if c.Has(mapping.Size) {
			l.entries = append(l.entries, dot(label, shade, scene.Circle, c.Radius(v)))
		} else {
			l.entries = append(l.entries, swatch(label, shade, part, scene.Circle))
		}
	}
	return l
}

func levels(e *encode.Encoding, c *encode.Channel) list {
	l := list{theme: e.Theme, caption: c.Caption, rising: true}
	for i, name := range scale.Distinct(c.Levels) {
		switch {
		case !e.Shells(c):
			l.entries = append(l.entries, line(name, palette.Fade(c.LevelColor(i), c.Alpha(c.Levels[i])), 2.2))
		case coloredByAnother(e, c):
			l.entries = append(l.entries, entry{text: "level " + name})
		default:
			l.entries = append(l.entries, patch(name, c.LevelColor(i)))
		}
	}
	return l
}

// coloredByAnother reports whether a channel's samples take their colours from a second one.
func coloredByAnother(e *encode.Encoding, c *encode.Channel) bool {
	return slices.ContainsFunc(e.Channels, func(other *encode.Channel) bool {
		return other.Fills() && !other.Has(mapping.Contour) &&
			slices.ContainsFunc(c.Parts, func(p encode.Part) bool { return slices.Contains(p.Atoms, other.Atom) })
	})
}

// interval is the key to contours that their own labels explain.
func interval(e *encode.Encoding, c *encode.Channel) list {
	text := "contours"
	if n := len(c.Levels); n > 2 && !c.Floats() {
		step := (c.Levels[n-1] - c.Levels[0]) / float64(n-1)
		even := true
		for i := range n - 1 {
			even = even && math.Abs(c.Levels[i+1]-c.Levels[i]-step) < 1e-6*step
		}
		if even {
			text = "every " + scale.Number(step)
		}
	}
	return list{theme: e.Theme, caption: c.Caption, entries: []entry{line(text, cmp.Or(c.Pen, e.Theme.Ink), 1)}}
}

// sampleSizes picks up to four round values, the largest first. Where they span a wide range they fall
// by ratios, since areas are compared that way.
func sampleSizes(c *encode.Channel) (values []float64) {
	s := c.Scale
	if x := c.Extent; c.Surveyed && x.Count > 0 && x.Min == x.Max {
		return []float64{x.Min}
	}
	count := 3.5
	if c.Signed() {
		s.Min = 0
	}
	if s.Kind == scale.Linear && s.Min >= 0 && s.Min < s.Max/8 {
		s = scale.Scale{Kind: scale.Log, Min: max(s.Min, s.Max/120), Max: s.Max}
		if c.Whole {
			s.Min = min(max(s.Min, 1), s.Max/2)
		}
		count = max(2*math.Log10(s.Max/s.Min), 4.2)
	}
	for _, t := range slices.Backward(s.Ticks(count).Major) {
		values = append(values, t.Value)
	}
	return values[:min(len(values), 4)]
}

// sizes shows marks of a few sizes.
func sizes(e *encode.Encoding, c *encode.Channel) list {
	l := list{theme: e.Theme, caption: c.Caption}
	thick := len(c.Parts) > 0 && c.Parts[0].Form == encode.Segments
	for _, v := range sampleSizes(c) {
		shade := palette.Fade(e.Theme.Muted, 0.5)
		text := c.Text(v)
		if c.Signed() {
			text = "±" + text
		} else if c.Has(mapping.Color) {
			shade = c.Color(v)
		}
		key := dot(text, shade, scene.Circle, c.Radius(v))
		if thick {
			key = line(text, shade, c.Thickness(c.Radius(v)))
			key.width += c.Thickness(c.Radius(v))
		}
		if c.Floats() {
			key.width, key.height, l.reserve = 2*c.Radius(c.Scale.Max), 2*c.Radius(c.Scale.Max), 56
		}
		l.entries = append(l.entries, key)
	}
	return l
}

// flow is the key to arrows or streamlines.
func flow(e *encode.Encoding, c *encode.Channel, f Frame) list {
	shade := onPage(e, e.FlowColor(c))
	l := list{theme: e.Theme}
	key := entry{text: c.Caption, width: 24}
	length := func() float64 { return 24 }
	if c.Has(mapping.Vector) {
		key.text = scale.Number(c.Reference)
		key.width = flat.LongestReach(c)
		if unit := units.Pretty(c.Unit); unit != "" {
			key.text += " " + unit
		}
		l.caption = c.Title()
		if c.Floats() {
			l.reserve = 80
		}
		length = func() float64 { return f.Reach(c) }
	}
	key.glyph = func(x, y float64) []scene.Item {
		if f.Reach == nil {
			return nil
		}
		return []scene.Item{&scene.Path{Points: flat.Arrow(x+key.width/2-length(), y, length(), 0), Fill: shade, Closed: true}}
	}
	l.entries = []entry{key}
	return l
}
