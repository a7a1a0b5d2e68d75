package encode

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// needsExtent reports whether the settings leave any part of the channel's scale to the data.
func (c *Channel) needsExtent() bool {
	if c.Labels != nil || categorical(c.Dimension) && c.States != nil || bounded(c.Dimension) {
		return false
	}
	return slices.ContainsFunc(c.As, func(as mapping.As) bool {
		extent := WayOf(as).extent
		return extent == nil || extent(c)
	})
}

// finishChannel gives a channel its scale, levels and colours.
func (e *Encoding) finishChannel(c *Channel, extents transforms.Extents) (err error) {
	if err := c.check(); err != nil {
		return err
	}
	c.Extent, c.Surveyed = extents[c.Atom]
	c.Scale, err = bareScale(c.Dimension, c.Extent)
	if err != nil {
		return err
	}
	if c.Settings.Colormap != nil {
		c.Map, err = palette.Parse(c.Settings.Colormap, c.Settings.Pos["colormap"])
		if err != nil {
			return err
		}
	}
	c.radius = 26
	for _, p := range c.Parts {
		c.radius = min(c.radius, max(7, 400/math.Sqrt(float64(p.Samples))))
	}
	c.radius *= min(max(math.Sqrt(cmp.Or(e.Room, 1)), 0.3), 1.6)
	if c.Scale.Kind == scale.Category {
		c.colorCategories(e.Theme)
		return nil
	}
	centred := c.setRange()
	if c.Map == nil {
		c.Map = e.defaultMap(c, centred)
	}
	if backwards(c.Dimension) {
		c.Map = c.Map.Part(1, 0)
	}
	if c.Has(Levelled...) {
		c.setLevels(e.Shells(c))
	}
	c.Inked = e.Backed && !c.covers() && !c.Has(mapping.Color) && c.Settings.Colormap == nil
	e.choosePen(c)
	c.setReferences()
	e.noteExtent(c.Dimension, &c.Scale, c.Extent)
	e.noteRange(c)
	e.noteHeading(c)
	return nil
}

// choosePen gives each of several sets of contours a colour of its own. Over a field, the first keeps the ink.
func (e *Encoding) choosePen(c *Channel) {
	sets := slices.DeleteFunc(slices.Clone(e.Channels), func(other *Channel) bool {
		return !other.Has(mapping.Contour) || other.Fills() || other.Settings.Colormap != nil
	})
	if i := slices.Index(sets, c); len(sets) > 1 && !e.Solid() && (i > 0 || i == 0 && !c.Inked) {
		distinct := []int{0, 3, 4, 2, 1} // of the categories
		c.Pen = e.Theme.Category(distinct[i%len(distinct)])
		c.Inked = false
	}
}

func (c *Channel) colorCategories(theme palette.Theme) {
	n := len(c.Scale.Labels)
	c.categories = make([]color.NRGBA, n)
	for i := range n {
		switch {
		case c.Map == nil:
			c.categories[i] = theme.Category(i)
		case len(c.Map.Listed) >= n:
			c.categories[i] = c.Map.Listed[i]
		case c.Map.Kind == palette.Cyclic:
			c.categories[i] = c.Map.At(float64(i) / float64(n))
		default:
			c.categories[i] = c.Map.At(float64(i) / float64(max(n-1, 1)))
		}
	}
	if c.Map == nil {
		c.Map = palette.Named("viridis")
	}
}

// setRange sets the limits of the scale, and reports whether they are centred on zero.
func (c *Channel) setRange() (centred bool) {
	x := c.Extent
	levels := c.Settings.Levels
	if c.Binned() && c.Settings.Scale == "" && c.Settings.Composite == mapping.Count && x.Max >= 50*max(x.Low, 1) && !(c.Limits[0] <= 0) {
		c.Scale = scale.Scale{Kind: scale.Log} // densities span powers of ten
	}
	span := natural(c.Dimension, &c.Scale, x)
	if !c.Surveyed && len(levels) > 0 && (c.Scale.Kind != scale.Log || slices.Min(levels) > 0) {
		span = Span(levels)
	}
	free := math.IsNaN(c.Limits[0]) && math.IsNaN(c.Limits[1])
	signed := c.Scale.Kind != scale.Date && span[0] < 0 && span[1] > 0
	// Temperatures from −2 to 30 °C are no anomalies: both signs must matter, unless the map asks for a centre.
	balanced := min(-span[0], span[1]) > 0.3*max(-span[0], span[1])
	colored := c.Has(mapping.Color) || c.Has(mapping.Bands) && levels == nil || c.Has(mapping.Slices)
	if free && signed && colored && (c.Map == nil && balanced || c.Map != nil && c.Map.Kind == palette.Diverging) {
		reach := max(-span[0], span[1])
		span = [2]float64{-reach, reach}
	}
	if c.Scale.Kind == scale.Linear && c.Settings.RangeMode != mapping.Robust {
		span = snapped(span)
	}
	span = given(c.Dimension, span)
	c.Scale = c.Scale.Spanning(span[0], span[1])
	return span[0] == -span[1] && span[0] < 0
}

// snapped widens a span to a round number that it only just misses, so that its bar ends on a label.
func snapped(span [2]float64) [2]float64 {
	slack := span[1]/200 - span[0]/200
	if !(slack > 1e-300) || math.IsInf(span[1]-span[0]+2*slack, 0) {
		return span
	}
	wider := scale.Scale{Min: span[0] - slack, Max: span[1] + slack}
	for _, t := range wider.Ticks(8).Major {
		span = [2]float64{min(span[0], t.Value), max(span[1], t.Value)}
	}
	return span
}

// defaultMap gives each channel that has colours another map.
func (e *Encoding) defaultMap(c *Channel, centred bool) *palette.Map {
	thin := !e.Solid() && !c.covers() && !c.Parts.any(func(p Part) bool { return (p.Form <= Shapes || p.Outlines) && c.Fills() || p.Crowded })
	if e.Solid() {
		if len(c.As) == 1 && e.Shells(c) && !c.Settings.ByOrder {
			return palette.Shells()
		}
		thin = c.Directed() || len(c.As) == 1 && c.Has(mapping.Contour) && !e.Shells(c) || !c.Parts.any(func(p Part) bool { return p.Form == Shapes || p.Joins > 1 })
	}
	earlier := 0
	for _, other := range e.Channels {
		if other != c && (other.Has(mapping.Color, mapping.Bands)) && !categorical(other.Dimension) &&
			(other.covers() && !c.covers() || other.covers() == c.covers() && other.Atom.Compare(c.Atom) < 0) {
			earlier++
		}
	}
	switch {
	case centred && !thin:
		return palette.Named([]string{"RdBu_r", "PuOr_r", "BrBG"}[earlier%3])
	case centred && c.Has(mapping.Color):
		return palette.Named("coolwarm") // its middle is not white
	}
	m := palette.Named([]string{"viridis", "plasma", "cividis", "YlOrRd"}[earlier%4])
	switch { // lines and small marks vanish in the end of the map that is like the page
	case thin && e.Theme.Dark:
		return m.Part(0.25, 1)
	case thin && c.Has(mapping.Contour):
		return m.Part(0, 0.8)
	case thin:
		return m.Part(0, 0.9)
	}
	return m
}

// Shells reports whether a channel is drawn as isosurfaces.
func (e *Encoding) Shells(c *Channel) bool {
	return e.Solid() && c.Has(mapping.Contour) && (len(c.Parts) == 0 || c.Parts.any(func(p Part) bool {
		return p.Form == Block || p.Crowded || p.isMesh() && p.Axes == 3 && !c.Fills()
	}))
}

// usualLevels is about how many contours there are by default.
const usualLevels = 9

func (c *Channel) setLevels(shells bool) {
	s := c.Settings
	constant := c.Surveyed && (c.Extent.Count == 0 || c.Extent.Min == c.Extent.Max)
	switch {
	case s.Levels != nil:
		c.Levels = slices.Compact(slices.Sorted(slices.Values(s.Levels)))
		return
	case constant && !bounded(c.Dimension):
	case s.LevelCount > 0:
		c.Levels = c.Scale.Exactly(s.LevelCount)
	case shells:
		c.Levels = c.shellLevels()
	default:
		c.Levels = c.Scale.Levels(usualLevels)
	}
	if c.Has(mapping.Bands) {
		c.Levels = c.enclose(c.Levels)
	}
}

// shellLevels picks three for isosurfaces. Where a few samples reach far above all the rest, even steps would
// enclose only specks, so the levels rise by ratios from just clear of the rest.
func (c *Channel) shellLevels() []float64 {
	const count, clear = 3, 1.3
	low, span := c.Scale.Min, c.Scale.Max-c.Scale.Min
	first := clear * (c.Extent.High - low) / span
	if !c.Surveyed || bounded(c.Dimension) || c.Scale.Kind != scale.Linear || !(first > 0.02 && first < 0.2) {
		return c.Scale.Exactly(count)
	}
	var levels []float64
	for i := range count {
		rise := span * math.Pow(first, 1-float64(i)/count)
		grain := math.Pow10(int(math.Floor(math.Log10(rise / 4))))
		levels = append(levels, tidy(math.Round((low+rise)/grain)*grain, grain))
	}
	return levels
}

// enclose adds a level at each end, so that the bands cover the range. They keep the step if there is one.
func (c *Channel) enclose(levels []float64) []float64 {
	low, high := c.Scale.Min, c.Scale.Max
	if n := len(levels); n >= 2 && c.Scale.Kind == scale.Linear {
		step := levels[1] - levels[0]
		if math.IsNaN(c.Limits[0]) {
			low = min(low, tidy(levels[0]-step, step))
		}
		if math.IsNaN(c.Limits[1]) {
			high = max(high, tidy(levels[n-1]+step, step))
		}
	}
	if len(levels) > 0 && (c.Scale.Kind == scale.Log || c.Scale.Kind == scale.Symlog) {
		if math.IsNaN(c.Limits[0]) {
			low = oneDigit(low, math.Floor)
		}
		if math.IsNaN(c.Limits[1]) {
			high = oneDigit(high, math.Ceil)
		}
	}
	return slices.Concat([]float64{low}, levels, []float64{high})
}

// oneDigit rounds to one significant digit, where that gives a finite number.
func oneDigit(v float64, round func(float64) float64) float64 {
	if size := math.Abs(v); size < 1e-300 || size > 1e300 {
		return v
	}
	unit := math.Pow10(int(math.Floor(math.Log10(math.Abs(v)))))
	return tidy(round(v/unit)*unit, unit)
}

// tidy takes the rounding error out of a sum of round numbers.
func tidy(v, step float64) float64 {
	if grain := math.Pow10(3 - int(math.Floor(math.Log10(step)))); grain > 1 && grain < 1e22 {
		return math.Round(v*grain) / grain
	}
	return v
}

func (c *Channel) setReferences() {
	typical := c.Scale.Max
	if math.IsNaN(c.Limits[1]) && c.Extent.High > 0 {
		typical = c.Extent.High
	}
	c.Reference = 1
	if typical > 1e-300 {
		unit := math.Pow10(int(math.Floor(math.Log10(typical))))
		for _, lead := range []float64{1, 1.5, 2, 3, 4, 5, 6, 8, 10} {
			if lead*unit <= typical*1.15 {
				c.Reference = lead * unit
			}
		}
	}
	// The extent is that of the lengths, and white is √3 times as long as its components.
	switch brightest := c.Extent.Max / math.Sqrt(3); {
	case !math.IsNaN(c.Limits[1]):
		c.white = c.Scale.Max
	case brightest <= 1.0001:
		c.white = 1
	case brightest < 32 && !c.Whole: // such as reflectances, which are no bytes
		c.white = brightest
	default:
		c.white = max(brightest, 255)
	}
}

// noteRange tells the user why a picture may look empty.
func (e *Encoding) noteRange(c *Channel) {
	x := c.Extent
	if !c.Surveyed || c.Binned() || c.Settings.RangeMode == mapping.PerFrame || e.Tabular() {
		return
	}
	if !c.Has(mapping.RGB) || x.Count == 0 { // colours that differ may be equally long
		e.noteFlat(c.Dimension, x, c.Text)
	}
	if (c.Has(mapping.Color) || c.Has(Levelled...) && c.Settings.Levels == nil) && !e.Solid() && c.Scale.Kind == scale.Linear &&
		x.High > x.Low && x.High-x.Low < 0.1*(c.Scale.Max-c.Scale.Min) {
		e.notef("96%% of %s lies between %s and %s, but its extremes are %s and %s; range: robust (--set %s.range=robust) spreads the colours over the bulk",
			c.Name(), c.Text(x.Low), c.Text(x.High), c.Text(x.Min), c.Text(x.Max), c.Atom)
	}
}

// noteFlat tells of a dimension that has no two different values.
func (e *Encoding) noteFlat(d *transforms.Dimension, x transforms.Extent, text func(float64) string) {
	zoomed := slices.ContainsFunc(e.Dimensions, func(a *transforms.Dimension) bool { return a.Atom.Kind == mapping.Space && a.Settings.Limits != nil })
	switch {
	case zoomed && d.Atom.Kind != mapping.Space && !e.Solid() && d.Settings.RangeMode != mapping.All:
		if x.Min == x.Max {
			e.notef("%s has no two different values within the ranges of the axes", name(d))
		}
	case x.Count == 0:
		e.notef("%s has no finite values", name(d))
	case x.Count == 1:
		e.notef("%s has a single value: %s", name(d), text(x.Min))
	case x.Min == x.Max:
		e.notef("%s is constant: %s everywhere", name(d), text(x.Min))
	}
}
