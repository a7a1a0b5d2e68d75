package encode

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Components lists the values that a layer gives to a channel: one, or those of a vector's components.
func Components(l *transforms.Layer, c *Channel) []transforms.Value {
	var values []transforms.Value
	for _, v := range l.Values {
		if v.Atom.Whole() == c.Atom {
			values = append(values, v)
		}
	}
	return values
}

// Vectors loads the x, y and z components of a channel. One that the layer lacks is all zero.
func Vectors(l *transforms.Layer, c *Channel) (parts [3][]float64, err error) {
	for _, v := range Components(l, c) {
		column, err := l.Load(v)
		if err != nil {
			return parts, err
		}
		parts[max(v.Atom.Part, 1)-1] = column.Floats()
	}
	for i := range parts {
		if parts[i] == nil {
			parts[i] = make([]float64, Samples(l))
		}
	}
	return parts, nil
}

// Scalars loads the values of a channel, or the lengths of its vectors. The caller must not change them.
func Scalars(l *transforms.Layer, c *Channel) ([]float64, error) {
	if values := Components(l, c); len(values) == 1 && c.Components <= 1 {
		column, err := l.Load(values[0])
		if err != nil {
			return nil, err
		}
		return column.Floats(), nil
	}
	parts, err := Vectors(l, c)
	if err != nil {
		return nil, err
	}
	lengths := make([]float64, len(parts[0]))
	for i, x := range parts[0] {
		lengths[i] = math.Sqrt(x*x + parts[1][i]*parts[1][i] + parts[2][i]*parts[2][i])
	}
	return lengths, nil
}

// SpanOf is the Span of a channel's Scalars. It takes a few rows at a time, so that a large grid is not copied.
func SpanOf(l *transforms.Layer, c *Channel) ([2]float64, error) {
	span := Span(nil)
	start := make([]int, len(l.Shape))
	rows := transforms.Layer{Shape: slices.Clone(l.Shape)}
	if Samples(l) == 0 {
		return span, nil
	}
	for step := max(1<<16/(Samples(l)/l.Shape[0]), 1); start[0] < l.Shape[0]; start[0] += step {
		rows.Shape[0] = min(step, l.Shape[0]-start[0])
		rows.Values = Components(l, c)
		for i, v := range rows.Values {
			var err error
			rows.Values[i].Source, err = v.Source.Read(start, rows.Shape)
			if err != nil {
				return span, err
			}
		}
		values, err := Scalars(&rows, c)
		if err != nil {
			return span, err
		}
		span = union(span, Span(values))
	}
	return span, nil
}

// Present tells for each sample whether it has any value. It is nil for a layer without values.
func Present(l *transforms.Layer) ([]bool, error) {
	var present []bool
	for _, value := range l.Values {
		column, err := l.Load(value)
		if err != nil {
			return nil, err
		}
		if present == nil {
			present = make([]bool, column.Len())
		}
		for i, v := range column.Floats() {
			present[i] = present[i] || !math.IsNaN(v)
		}
	}
	return present, nil
}

// Paint gives each sample of a layer its colour, by its channels or else by its series. A sample has
// no colour where the value that colours it is MISSING, or all its values are.
func (e *Encoding) Paint(l *transforms.Layer) ([]color.NRGBA, error) {
	return e.PaintBy(l, e.Find(l, Paints...))
}

// PaintBy is Paint with the given channel for the colours, or with none.
func (e *Encoding) PaintBy(l *transforms.Layer, by *Channel) ([]color.NRGBA, error) {
	colors := make([]color.NRGBA, Samples(l))
	var err error
	switch {
	case by == nil:
		err = paintPlain(colors, l, e.SeriesColor(l))
	case by.Has(mapping.RGB):
		err = by.paintRGB(colors, l)
	default:
		var values []float64
		values, err = Scalars(l, by)
		if err == nil {
			by.Colors(colors, values)
		}
	}
	if err != nil {
		return nil, err
	}
	for _, c := range e.Channels {
		if (c.Has(mapping.Opacity) || c.Translucent() && (c == by || by == nil || c.Has(Modifies...) && !c.onlyLabels())) && Components(l, c) != nil {
			values, err := Scalars(l, c)
			if err != nil {
				return nil, err
			}
			for i, v := range values {
				colors[i] = palette.Fade(colors[i], c.Alpha(v))
			}
		}
	}
	return colors, nil
}

func paintPlain(colors []color.NRGBA, l *transforms.Layer, plain color.NRGBA) error {
	present, err := Present(l)
	for i := range colors {
		if present == nil || present[i] {
			colors[i] = plain
		}
	}
	return err
}

func (c *Channel) paintRGB(colors []color.NRGBA, l *transforms.Layer) error {
	parts, err := Vectors(l, c)
	if err != nil {
		return err
	}
	black := 0.0
	if !math.IsNaN(c.Limits[0]) {
		black = c.Scale.Min
	}
	gain := 255 / max(c.white-black, 1e-300)
	level := func(v float64) uint8 { return uint8(min(max((v-black)*gain, 0), 255) + 0.5) }
	for i := range colors {
		if r, g, b := parts[0][i], parts[1][i], parts[2][i]; !math.IsNaN(r + g + b) {
			colors[i] = color.NRGBA{level(r), level(g), level(b), 0xff}
		}
	}
	return nil
}

// Palette lists the colours that the channels and series can take, before any opacity.
func (e *Encoding) Palette() (colors []color.NRGBA) {
	for _, s := range e.Series {
		colors = append(colors, s.Color)
	}
	for _, c := range e.Channels {
		switch {
		case c.Has(mapping.Bands) && c.categories == nil:
			for i := range len(c.Levels) + 1 {
				colors = append(colors, c.BandColor(i))
			}
		case !c.Has(mapping.Color):
		case c.categories != nil:
			colors = append(colors, c.categories[:min(len(c.categories), palette.Steps)]...)
		default:
			colors = append(colors, c.Map.Table[:]...)
		}
	}
	return colors
}
