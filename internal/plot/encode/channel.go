package encode

import (
	"image/color"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Channel is a range atom as it is drawn. For a vector, its scale is that of the lengths.
type Channel struct {
	*transforms.Dimension
	As      []mapping.As // with the default filled in
	Parts   Cast         // those that have it
	Scale   scale.Scale
	Caption string
	Levels  []float64 // ascending
	Map     *palette.Map

	// Extent is that of its values, if Surveyed.
	Extent   transforms.Extent
	Surveyed bool
	// Inked contours lie over another channel's colours, and so have none of their own.
	Inked bool
	// Pen, unless it is clear, is the one colour of contours that have to be told from another channel's.
	Pen color.NRGBA
	// Reference is the length of vector that the key shows.
	Reference float64

	categories []color.NRGBA
	radius     float64 // of the largest mark
	white      float64 // the value of a component of rgb at full strength
}

// Has reports whether the channel is drawn in any of some ways.
func (c *Channel) Has(ways ...mapping.As) bool {
	return slices.ContainsFunc(ways, func(as mapping.As) bool { return slices.Contains(c.As, as) })
}

// HasLegend reports whether the user has left its legend on.
func (c *Channel) HasLegend() bool { return c.Settings.Legend == nil || *c.Settings.Legend }

// Name says what the channel shows, as briefly as the user wrote it.
func (c *Channel) Name() string { return name(c.Dimension) }

// Directed reports whether the channel is drawn as arrows or streamlines, which then carry its colour.
func (c *Channel) Directed() bool { return c.Has(Directed...) }

// Fills reports whether the channel colours the cells of a grid.
func (c *Channel) Fills() bool {
	return c.Has(mapping.Color) && !c.Directed() || c.Has(mapping.Bands, mapping.RGB)
}

// PaintsShells reports whether the channel colours the isosurfaces of another.
func (c *Channel) PaintsShells() bool {
	return c.Has(mapping.Color, mapping.Bands) && !c.Has(mapping.Contour, mapping.Slices) && c.Components <= 1
}

// covers reports whether the channel colours a field.
func (c *Channel) covers() bool {
	return c.Fills() && c.Parts.any(func(p Part) bool { return p.Form.Field() })
}

// onlyLabels reports whether the channel is text on a grid, and so has no marks of its own.
func (c *Channel) onlyLabels() bool {
	return len(c.As) == 1 && c.Has(mapping.Label) && c.Parts.any(func(p Part) bool { return p.Form.Field() })
}

// Binned reports whether the channel's values depend on how many crowded marks share a pixel.
func (c *Channel) Binned() bool {
	s := c.Settings
	return (s.Composite == mapping.Count || s.Composite == mapping.Sum || s.Combine != nil) &&
		c.Parts.any(func(p Part) bool { return p.Crowded })
}

// Floats reports whether the channel's limits may differ from one picture to the next.
func (c *Channel) Floats() bool {
	return !bounded(c.Dimension) && (c.Settings.RangeMode == mapping.PerFrame || c.Binned())
}

// Like reports whether the legend of another channel, which may be nil, explains this one too.
func (c *Channel) Like(other *Channel) bool {
	if other == nil {
		return false
	}
	// Contours over a channel's own colours need no key, as they have labels.
	keyed := func(c *Channel) []mapping.As {
		return slices.DeleteFunc(slices.Clone(c.As), func(as mapping.As) bool { return as == mapping.Contour && c.Fills() })
	}
	sameLevels := slices.Equal(c.Levels, other.Levels) || c.Fills() && !c.Has(mapping.Bands)
	return c.Caption == other.Caption && slices.Equal(keyed(c), keyed(other)) && c.Map.Table == other.Map.Table &&
		c.Scale.Kind == other.Scale.Kind && c.Scale.Min == other.Scale.Min && c.Scale.Max == other.Scale.Max &&
		sameLevels && !c.Floats() && !other.Floats()
}

// Title is the caption without its unit.
func (c *Channel) Title() string {
	return strings.TrimSuffix(c.Caption, " ("+units.Pretty(c.Unit)+")")
}

// Color is the colour that stands for a value. NaN has none.
func (c *Channel) Color(v float64) color.NRGBA {
	switch {
	case c.categories != nil:
		if i := c.Scale.Forward(v); i >= 0 && i < float64(len(c.categories)) {
			return c.categories[int(i)]
		}
		return color.NRGBA{}
	case math.IsNaN(v):
		return color.NRGBA{}
	case c.Has(mapping.Bands) && len(c.Levels) > 0:
		if v == c.Levels[0] && len(c.Levels) > 1 {
			return c.BandColor(1)
		}
		return c.BandColor(sort.SearchFloat64s(c.Levels, v))
	}
	return c.Map.At(c.Scale.Fraction(v))
}

// Colors fills dst with the Color of each value.
func (c *Channel) Colors(dst []color.NRGBA, values []float64) {
	perUnit := 1 / (c.Scale.Max - c.Scale.Min)
	if c.categories != nil || c.Has(mapping.Bands) || !c.Scale.Even() || perUnit == 0 {
		for i, v := range values {
			dst[i] = c.Color(v)
		}
		return
	}
	low := c.Scale.Min
	m := c.Map
	for i, v := range values[:len(dst)] {
		dst[i] = m.At((v - low) * perUnit)
	}
}

// BandColor is the colour of the values above i of the levels, and not above the next.
func (c *Channel) BandColor(i int) color.NRGBA {
	bands := len(c.Levels) - 1
	switch {
	case bands < 1:
		return c.Map.At(float64(i))
	case len(c.Map.Listed) == bands:
		return c.Map.Listed[min(max(i-1, 0), bands-1)]
	}
	return c.Map.At((float64(i) - 0.5) / float64(bands))
}

// LevelColor is the colour of the contour or isosurface at level i.
func (c *Channel) LevelColor(i int) color.NRGBA {
	if c.Pen.A > 0 {
		return c.Pen
	}
	if len(c.Map.Listed) == len(c.Levels) && !c.Has(mapping.Color) {
		return c.Map.Listed[i]
	}
	if len(c.As) == 1 && c.Map.Kind != palette.Diverging && !bounded(c.Dimension) {
		if len(c.Levels) == 1 {
			return c.Map.At(0.5)
		}
		return c.Map.At(float64(i) / float64(len(c.Levels)-1))
	}
	return c.Map.At(c.Scale.Fraction(c.Levels[i]))
}

// ContourOptions gives the channel's levels and method to the kernel.
func (c *Channel) ContourOptions() contour.Options {
	if c.Settings.Classic {
		return contour.Options{Levels: c.Levels, Method: contour.Classic}
	}
	return contour.Options{Levels: c.Levels}
}

// Alpha is the opacity that stands for a value, from 0 to 1.
func (c *Channel) Alpha(v float64) float64 {
	ramp := c.Settings.Opacity
	factor := 1.0
	if len(ramp) == 1 {
		ramp, factor = nil, ramp[0]
	}
	if ramp == nil {
		if !c.Has(mapping.Opacity) {
			return factor
		}
		ramp = faintToSolid
	}
	f := c.Scale.Fraction(v)
	if math.IsNaN(f) {
		return 0
	}
	at := min(max(f, 0), 1) * float64(len(ramp)-1)
	i := min(int(at), len(ramp)-2)
	return factor * (ramp[i] + (ramp[i+1]-ramp[i])*(at-float64(i)))
}

var faintToSolid = []float64{0.08, 1}

// Translucent reports whether Alpha may be less than 1.
func (c *Channel) Translucent() bool { return c.Has(mapping.Opacity) || len(c.Settings.Opacity) > 0 }

// Radius is that of the circle whose area stands for a value, in points. Where it can be, the area is
// proportional to the value. It is NaN for a value that has no place on the scale.
func (c *Channel) Radius(v float64) float64 {
	const least = 1.8 // so that every mark shows
	f := c.Scale.Fraction(v)
	if c.Scale.Kind == scale.Linear && c.Scale.Min > 0 && math.IsNaN(c.Limits[0]) {
		f = v / c.Scale.Max
	} else if c.Signed() {
		f = math.Abs(v) / c.Scale.Max
	}
	return max(least, c.radius*math.Sqrt(min(max(f, 0), 1)))
}

// Signed reports whether colours tell a value's sign, so that sizes need tell only its magnitude.
func (c *Channel) Signed() bool {
	return c.Has(mapping.Color) && c.Scale.Kind == scale.Linear && c.Scale.Min == -c.Scale.Max
}

// Thickness is that of the segment whose area stands for the same value as a circle of some Radius.
func (c *Channel) Thickness(radius float64) float64 {
	return math.Round(4*max(0.6, 0.55*radius*radius/c.radius)) / 4
}

// Text writes a value as a label.
func (c *Channel) Text(v float64) string { return c.Scale.Format(v) }

// Beyond reports whether values in a span fall below and above what the colours tell apart.
func (c *Channel) Beyond(span [2]float64) (under, over bool) {
	low, high := c.Scale.Min, c.Scale.Max
	if c.Has(mapping.Bands) && len(c.Levels) > 0 {
		low, high = c.Levels[0], c.Levels[len(c.Levels)-1]
	}
	return span[0] < low, span[1] > high
}
