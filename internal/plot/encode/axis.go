package encode

import (
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Axis is a spatial dimension as it is drawn.
type Axis struct {
	*transforms.Dimension
	Scale    scale.Scale
	Caption  string
	Reversed bool
	Wraps    bool // it is a longitude, and what lies off one end comes back at the other
}

// Fraction places a value along the drawn axis, from 0 to 1.
func (a *Axis) Fraction(v float64) float64 {
	if a.Reversed {
		return 1 - a.Scale.Fraction(v)
	}
	return a.Scale.Fraction(v)
}

// Bins cuts the axis into n that look equal, or into its categories.
func (a *Axis) Bins(n int) transforms.Bins {
	s := &a.Scale
	b := transforms.Bins{N: n, Min: s.Min, Max: s.Max}
	switch {
	case s.Labels != nil && s.Codes == nil:
		b.N = int(math.Round(s.Max - s.Min))
	case s.Codes != nil:
		b.Min, b.Max = s.Codes[0]-0.5, s.Codes[len(s.Codes)-1]+0.5
		b.N = int(min(b.Max-b.Min, 4096))
	case !s.Even():
		b.Scale, b.Unscale = s.Forward, s.Backward
	}
	return b
}

// SameUnit reports whether equal steps on two axes should look equal: on a map, between components of
// one atom, and where both have one unit.
func SameUnit(a, b *Axis) bool {
	if a == nil || b == nil || a.Scale.Kind != scale.Linear || b.Scale.Kind != scale.Linear {
		return false
	}
	if globe(a.Dimension, b.Dimension) {
		return true
	}
	if units.Pretty(a.Unit) != "" || units.Pretty(b.Unit) != "" {
		return a.Unit != "" && b.Unit != "" && units.Same(a.Unit, b.Unit)
	}
	return OneVector(a, b)
}

// OneVector reports whether two axes show components of one atom.
func OneVector(a, b *Axis) bool {
	return slices.ContainsFunc(a.Names, func(n string) bool {
		return slices.ContainsFunc(b.Names, func(m string) bool { return vectorOf(n) != "" && vectorOf(n) == vectorOf(m) })
	})
}

// Aspect gives the height of a plot over its width at true scale, and reports whether it is drawn so.
// Depth against distance shares a unit too, but to scale it would be a line.
func (e *Encoding) Aspect() (ratio float64, kept bool) {
	const extreme = 12
	x, y := e.Side(0), e.Side(1)
	if !SameUnit(x, y) || x.Settings.RangeMode == mapping.PerFrame || y.Settings.RangeMode == mapping.PerFrame {
		return 0, false
	}
	ratio = (y.Scale.Max - y.Scale.Min) / (x.Scale.Max - x.Scale.Min)
	return ratio, ratio < extreme && ratio > 1.0/extreme
}

// vectorOf gives "position" for "position.x", and nothing for a scalar.
func vectorOf(name string) string {
	for _, part := range []string{".x", ".y", ".z"} {
		if whole, ok := strings.CutSuffix(name, part); ok {
			return whole
		}
	}
	return ""
}

// Side returns the axis across the page (0) or up it (1), or nil.
func (e *Encoding) Side(side int) *Axis {
	if axis := e.Plane()[side]; axis >= 0 {
		return e.Axes[axis]
	}
	return nil
}

func (e *Encoding) newAxis(d *transforms.Dimension, cast Cast, extents transforms.Extents) (*Axis, error) {
	x, surveyed := extents[d.Atom]
	if d.Labels == nil && len(d.States) > 0 {
		if !surveyed {
			x = transforms.ExtentOf(d.States)
		}
		x = inCellsOf(d.States, x)
	}
	s, err := bareScale(d, x)
	if err != nil {
		return nil, err
	}
	e.noteExtent(d, &s, x)
	a := &Axis{Dimension: d, Scale: s, Caption: Caption(d)}
	a.Reversed = backwards(d) || d.Role == data.Downward && d != e.Along(0)
	if d.Settings.Reverse != nil {
		a.Reversed = *d.Settings.Reverse
	}
	if s.Kind == scale.Category {
		a.limitCategories()
		return a, nil
	}
	if surveyed && d.Measured && d.Settings.RangeMode != mapping.PerFrame {
		e.noteFlat(d, x, s.Format)
	}
	span := natural(d, &s, x)
	if !e.Solid() {
		side := 1
		if d == e.Along(0) {
			side = 0
		}
		span = e.frameData(a, side, cast, span, x)
	} else if side := slices.Index([]mapping.Atom{mapping.PX, mapping.PY}, d.Atom); side >= 0 && e.overGlobe() && d.Settings.RangeMode != mapping.Robust {
		span = e.frameFloor(a, side, cast, span)
	}
	if !bounded(d) || e.Solid() || d.Settings.StateCount == 0 || !cast.any(func(p Part) bool { return p.Form <= Bars }) {
		span = given(d, span) // but bins across a given range keep their outer halves
	}
	a.Scale = s.Spanning(span[0], span[1])
	wide := x.CellMax-x.CellMin > 1.2*(x.Max-x.Min) && span == [2]float64{x.CellMin, x.CellMax}
	if wide && cast.any(e.tiled) && d.Bounds == nil && d.Role != data.Longitude && d.Role != data.Latitude && d.Settings.StateCount == 0 {
		a.Scale.Centres = [2]float64{x.Min, x.Max}
	}
	return a, nil
}

func (a *Axis) limitCategories() {
	if a.Scale.Codes != nil && a.States == nil {
		return // the codes were counted out between the limits
	}
	places := *a.Dimension
	for i, limit := range places.Limits {
		if a.Scale.Codes != nil && !math.IsNaN(limit) {
			place, _ := slices.BinarySearch(a.Scale.Codes, limit)
			places.Limits[i] = float64(min(place, len(a.Scale.Codes)-1))
		}
	}
	span := given(&places, [2]float64{0, a.Scale.Max - 0.5})
	a.Scale.Min, a.Scale.Max = span[0]-0.5, span[1]+0.5
}

// frameData widens the span of the samples on one side of the page to hold what is drawn of them: a
// field fills the plot, bars stand on zero, and anything else gets a margin.
func (e *Encoding) frameData(a *Axis, side int, cast Cast, span [2]float64, x transforms.Extent) [2]float64 {
	field := cast.any(func(p Part) bool { return p.Form.Field() })
	tiled := cast.any(e.tiled) || cast.any(func(p Part) bool { return (p.Form == Bars || p.Boxed) && p.BarSide == side })
	bars := cast.any(func(p Part) bool { return p.Form == Bars && p.BarSide != side }) && a.Scale.Kind != scale.Log
	a.Wraps = a.Role == data.Longitude && a.Scale.Kind == scale.Linear && (field || e.Geographic())

	switch {
	case span[0] == span[1] && !bars:
		opened := a.Scale.Spanning(span[0], span[1])
		return [2]float64{opened.Min, opened.Max}
	case tiled && x.Count > 0 && a.Settings.RangeMode != mapping.Robust:
		span = a.cellSpan(span, x)
	case a.Wraps && cast.any(func(p Part) bool { return p.global(side) }):
		if math.Abs(math.Remainder(x.CellMin, 180)) < 1e-3 {
			span[0] = 180 * math.Round(x.CellMin/180)
		}
		span[1] = max(span[1], span[0]+geo.Turn) // lines close across the last gap
	}
	if e.Geographic() && a.Settings.RangeMode != mapping.Robust {
		span = e.frameMap(a, side, cast, span)
	}
	span = e.frameTidied(a, side, cast, span)
	switch mesh := slices.IndexFunc(cast, func(p Part) bool { return p.Form == Mesh }); {
	case tiled:
	case mesh >= 0: // for the outer halves of its cells
		span = a.padded(span, false, min(0.7/math.Sqrt(float64(cast[mesh].Samples)), 0.25))
	case cast.any(Part.isMesh) && !e.Geographic():
		span = a.padded(span, false, 0.02)
	case !field && !cast.any(func(p Part) bool { return p.Crowded }):
		span = a.padded(span, bars, e.margin(a, cast))
	}
	switch {
	case a.Role == data.Latitude && x.Min >= -90 && x.Max <= 90:
		span = [2]float64{max(span[0], -90), min(span[1], 90)}
	case a.Wraps && span[1]-span[0] > geo.Turn:
		middle := (span[0] + span[1]) / 2
		if math.Abs(math.Remainder(middle, 180)) < 20 && !tiled {
			middle = 180 * math.Round(middle/180)
		}
		span = [2]float64{middle - 180, middle + 180}
	}
	return span
}

// tiled reports whether a part is drawn as a cell around each sample.
func (e *Encoding) tiled(p Part) bool {
	return p.Form == Cells && (p.Pitch[0] == 0 || p.Pitch[1] == 0 || p.Axes < 2 || e.plain(p) || slices.ContainsFunc(p.Atoms, func(atom mapping.Atom) bool {
		c := e.Channel(atom)
		return c != nil && (c.Has(mapping.Color) && !c.Has(mapping.Streamline) || c.Has(mapping.RGB) || c.Has(mapping.Vector))
	}))
}

func (a *Axis) cellSpan(span [2]float64, x transforms.Extent) [2]float64 {
	cells := [2]float64{min(span[0], x.CellMin), max(span[1], x.CellMax)}
	if a.Scale.Kind == scale.Log { // mirror the half cell in the logarithm, so that it stays positive
		cells[0] = span[0] * span[0] / (span[0] + x.Min - x.CellMin)
	}
	return cells
}

// margin is the fraction of its span to leave free at each end of an axis.
func (e *Encoding) margin(a *Axis, cast Cast) float64 {
	switch {
	case slices.ContainsFunc(e.Channels, func(c *Channel) bool { return c.Has(Glyphs...) }):
		return 0.07
	case !a.Measured && !cast.any(func(p Part) bool { return p.Form != Lines && p.Form != Shapes }):
		return 0.015
	}
	return 0.04
}

func (a *Axis) padded(span [2]float64, fromZero bool, margin float64) [2]float64 {
	if fromZero {
		span = [2]float64{min(span[0], 0), max(span[1], 0)}
	}
	s := a.Scale.Spanning(span[0], span[1])
	for end, fraction := range [2]float64{-margin, 1 + margin} {
		if v := s.Value(fraction); (!fromZero || span[end] != 0) && !math.IsInf(v, 0) && !math.IsNaN(s.Forward(v)) {
			span[end] = v
		}
	}
	return span
}
