package transforms

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/mapping"
)

// The ranges that were given to the axes make a window, and colours are for what shows through it.

// window has the limits of each axis that leave something out, and else nil.
type window [3]*gauge

// window finds the axes whose zoom narrows the extent of a range.
func (v *View) window(ctx context.Context, of mapping.Atom) (w window, err error) {
	if g := v.gauges[of]; g == nil || of.Kind == mapping.Space || g.Settings.RangeMode == mapping.All {
		return w, nil
	}
	if !slices.ContainsFunc([]int{0, 1, 2}, func(axis int) bool { return v.gauges[mapping.Axis(axis)] == nil }) {
		return w, nil // cutting a solid open changes neither its colours nor its isosurfaces
	}
	for axis := range w {
		g := v.gauges[mapping.Axis(axis)]
		if g == nil || g.snap != nil || math.IsNaN(g.Limits[0]) && math.IsNaN(g.Limits[1]) {
			continue
		}
		if slices.ContainsFunc(g.slots, func(c *slot) bool { return c.Projection != g.Projection }) {
			continue // their numbers are not those of the limits
		}
		extents, err := v.Extents(ctx, g.Atom)
		if err != nil {
			return w, err
		}
		x := extents[g.Atom]
		if g.Role == data.Longitude && math.Abs(g.Limits[1]-g.Limits[0]) < geo.Turn || !g.holds(x.Min, 0) || !g.holds(x.Max, 0) {
			w[axis] = g
		}
	}
	return w, nil
}

// holds reports whether a place is within some margin of an axis's limits.
func (g *gauge) holds(at, margin float64) bool {
	low, high := g.Limits[0], g.Limits[1]
	if low > high {
		low, high = high, low
	}
	if middle := (low + high) / 2; g.Role == data.Longitude && !math.IsNaN(middle) {
		at = geo.Near(at, middle)
	}
	return !(at < low-margin || at > high+margin)
}

// over gives one of a layer's values with MISSING outside the window.
func (w window) over(l *Layer, values data.Source) data.Source {
	for axis, g := range w {
		if g != nil && len(l.Space[axis]) == 1 {
			values = windowed{values, g, l.Space[axis][0], halfCell(l, l.Space[axis][0])}
		}
	}
	return values
}

// halfCell is half the mean step of a grid's coordinate, by which a cell at the edge may reach into view.
func halfCell(l *Layer, places data.Column) (half float64) {
	for axis, n := range l.Shape {
		if n > 1 && (len(l.Shape) > 1 || len(l.Runs) == 2) {
			last := make([]int, len(l.Shape))
			first := places.At(last...)
			last[axis] = n - 1
			if step := math.Abs(places.At(last...)-first) / float64(n-1); step > 0 {
				half += 0.499 * step
			}
		}
	}
	return half
}

type windowed struct {
	values data.Source
	axis   *gauge
	places data.Column
	margin float64
}

func (w windowed) Read(start, count []int) (data.Column, error) {
	all, err := w.values.Read(start, count)
	if err != nil {
		return all, err
	}
	shown := all.AppendFloats(nil)
	for i, at := range w.places.Slice(start, count).Floats() {
		if !w.axis.holds(at, w.margin) {
			shown[i] = math.NaN()
		}
	}
	return data.NewColumn(shown, count...), nil
}
