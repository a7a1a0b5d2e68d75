package solid

import (
	"image/color"
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const (
	// thickness is the depth of the layer whose opacity a ramp gives, as a fraction of the volume's diagonal.
	thickness = 0.02
	relief    = 1.2 // of the default ramp
)

// volume draws a channel of a rectilinear grid as a glowing, absorbing cloud.
func (b *builder) volume(l *transforms.Layer, c *encode.Channel) error {
	l = b.cropped(l, false)
	if l == nil {
		return nil
	}
	if encode.Runners(l) == nil { // the ranges leave less than a volume
		return b.layer(l)
	}
	only := *l
	only.Values = encode.Components(l, c)
	l, err := b.resident(&only)
	if err != nil {
		return err
	}
	v := &scene.Volume{Thickness: thickness, Maximum: c.Settings.Maximum}
	if len(c.Settings.Opacity) <= 1 {
		v.Relief = relief
	}
	samples, err := rampSamples(l, c, v)
	if err != nil {
		return err
	}
	along := encode.Runners(l)
	// A volume's coordinates ascend from zero, and its model turns them the right way.
	var direction, origin geom.Vec
	for i, r := range along {
		places := b.places(l, r)
		origin[2-i], direction[2-i] = places[0], places[len(places)-1]-places[0]
		for _, p := range places {
			v.Axes[2-i] = append(v.Axes[2-i], float32((p-places[0])/direction[2-i]))
		}
	}
	v.Samples, v.Ramp = samples.Native(), b.ramp(l, c, histogramOf(samples, v))
	b.place(l, scene.Object{Solid: v, Model: b.gridModel(l, along).After(geom.Stretch(direction, origin))})
	b.slivers(l, samples, v, len(c.Settings.Opacity) > 0)
	return nil
}

// rampSamples returns the samples in a form that is linear along the ramp, and sets the volume's limits.
// On a linear scale, those are the native ones.
func rampSamples(l *transforms.Layer, c *encode.Channel, v *scene.Volume) (data.Column, error) {
	if c.Scale.Even() && c.Components <= 1 && !c.Binned() {
		v.Low, v.High = c.Scale.Min, c.Scale.Max
		return l.Load(l.Values[0])
	}
	v.Low, v.High = 0, 1
	binned := c.Binned()
	empty := 0.0
	if zero := c.Scale.Fraction(0); zero > 0 {
		empty = zero
	}
	fractions := make([]float32, 0, encode.Samples(l))
	for z := range l.Shape[0] {
		values, err := encode.Scalars(slab(l, z, 1), c)
		if err != nil {
			return data.Column{}, err
		}
		for _, value := range values {
			f := c.Scale.Fraction(value)
			if math.IsNaN(f) && binned {
				f = empty // as a gap, an empty bin would hide its neighbours too
			}
			fractions = append(fractions, float32(f))
		}
	}
	return data.NewColumn(fractions, l.Shape...), nil
}

// histogram has the share of a volume's samples at each place on the ramp.
type histogram [256]float64

// histogramOf estimates the histogram from a lattice of the samples.
func histogramOf(samples data.Column, v *scene.Volume) *histogram {
	var h histogram
	picks := thinned(samples.Shape(), 48)
	share := 1 / float64(len(picks[0])*len(picks[1])*len(picks[2]))
	for _, z := range picks[0] {
		for _, y := range picks[1] {
			for _, x := range picks[2] {
				if f := (samples.At(z, y, x) - v.Low) / (v.High - v.Low); !math.IsNaN(f) {
					h[int(min(max(f, 0), 1)*255+0.5)] += share
				}
			}
		}
	}
	return &h
}

// background finds the narrow band of values that fills much of the volume, such as the air around a
// scanned object. It returns the band's middle, from 0 to 1, or 0 if there is none.
func (h *histogram) background() float64 {
	const reach, least = 4, 0.3
	best := 0
	most := least
	for i := range h {
		total := 0.0
		for _, share := range h[max(i-reach, 0):min(i+reach+1, len(h))] {
			total += share
		}
		total += h[i]
		if total > most && total-h[i] > least {
			best = i
			most = total
		}
	}
	return float64(best) / 255
}

// ramp gives the colours and opacities of a volume. Unless the settings give opacities, the background
// is clear, and values grow more opaque as they depart from it.
func (b *builder) ramp(l *transforms.Layer, c *encode.Channel, h *histogram) *[256]color.NRGBA {
	background := h.background()
	bothWays := false
	if zero := c.Scale.Fraction(0); c.Map.Kind == palette.Diverging && zero > 0 && zero < 1 {
		background = zero
		bothWays = true
	} else if background > 0.4 {
		bothWays = true
	}
	ramp := new([256]color.NRGBA)
	for i := range ramp {
		f := float64(i) / 255
		value, departure := c.Scale.Value(f), (f-background)/(1-background)
		if bothWays {
			departure = math.Abs(f-background) / max(background, 1-background)
		}
		if c.Surveyed && c.Extent.Min == c.Extent.Max {
			departure = 0.3 // all of a constant field would be background
		}
		alpha := defaultOpacity(departure, c.Settings.Maximum)
		switch given := c.Settings.Opacity; {
		case len(given) == 1:
			alpha *= given[0]
		case len(given) > 1:
			alpha = c.Alpha(value)
		}
		colour := b.enc.SeriesColor(l)
		if c.Has(mapping.Color, mapping.Bands) {
			colour = c.Color(value)
		}
		ramp[i] = palette.Fade(colour, alpha)
	}
	return ramp
}

// defaultOpacity is that of a value whose departure from the background is at most 1.
func defaultOpacity(departure float64, maximum bool) float64 {
	const noise = 0.025
	t := max(departure-noise, 0) / (1 - noise)
	if maximum {
		return min(t*8, 1)
	}
	return min(0.2*t+0.75*math.Pow(t, 4), 1)
}
