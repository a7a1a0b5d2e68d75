package display

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/transforms"
)

// zoomPerNotch is how much one notch of the wheel magnifies.
const zoomPerNotch = 1.25

func (p *flatPanels) gesture(_ context.Context, panel int, s *State, g Gesture) error {
	if p.encoding.Projected() {
		p.moveMap(panel, s, g)
		return nil
	}
	plot := p.plot(p.layout.Areas[panel])
	from, at := plot.ToData(g.From), plot.ToData(g.At)
	size := p.limited(math.Pow(zoomPerNotch, -g.Notches))
	for side := range 2 {
		switch axis := p.encoding.Side(side); {
		case axis == nil:
		case g.Kind == Click:
			p.choose(s, axis, at[side])
		case axis.Scale.Kind != scale.Category:
			// What was under the pointer at first is to be under it now.
			low := axis.Scale.Fraction(from[side]) - size*axis.Scale.Fraction(at[side])
			p.frame(s, axis, [2]float64{axis.Scale.Value(low), axis.Scale.Value(low + size)})
		}
	}
	return nil
}

// limited keeps a change of size from showing more than the whole globe.
func (p *flatPanels) limited(size float64) float64 {
	for _, axis := range p.encoding.Axes {
		switch {
		case axis == nil:
		case axis.Wraps:
			size = min(size, max(1, geo.Turn/(axis.Scale.Max-axis.Scale.Min)))
		case axis.Role == data.Latitude:
			size = min(size, max(1, 180/(axis.Scale.Max-axis.Scale.Min)))
		}
	}
	return size
}

// frame gives an axis a range, and so every flat view's axis that shows the same. An inset is not
// linked, since it may be there to show another range.
func (p *flatPanels) frame(s *State, axis *encode.Axis, span [2]float64) {
	if axis.Role == data.Latitude && axis.Scale.Min >= -90 && axis.Scale.Max <= 90 {
		back := max(-90-span[0], 0) - max(span[1]-90, 0)
		span = [2]float64{max(span[0]+back, -90), min(span[1]+back, 90)}
	}
	const finest, widest = 1e-11, 1e300
	if axis.Calendar != "" { // a mapping writes its dates to the second
		span = [2]float64{math.Round(span[0]), math.Round(span[1])}
	}
	width := span[1] - span[0]
	if !(width > finest*math.Abs(span[0]) && width > 1/widest && width < widest) || math.IsNaN(axis.Scale.Forward(span[0])) {
		return
	}
	for i, v := range p.display.views {
		if i != p.index && (v.kind != p.view.kind || p.display.isInset(i) || p.display.isInset(p.index)) {
			continue
		}
		for _, d := range v.Dimensions {
			if d.Atom.Kind == axis.Atom.Kind && (i == p.index && d.Atom == axis.Atom || i != p.index && linked(d, axis.Dimension)) {
				s.Views[i].Change(d.Atom, func(a *Adjustment) { a.Range = span[:] })
			}
		}
	}
}

// linked reports whether two dimensions show the same atoms in the same way.
func linked(a, b *transforms.Dimension) bool {
	return slices.Equal(a.Names, b.Names) && a.Unit == b.Unit && a.Calendar == b.Calendar && a.Settings.Scale == b.Settings.Scale
}

// choose selects the state that is nearest to a value on an axis, if the axis shows a selector's atom.
func (p *flatPanels) choose(s *State, axis *encode.Axis, value float64) {
	for k, selector := range p.display.selectors {
		if !showsStates(axis, selector) {
			continue
		}
		states := selector.States[0]
		for i, state := range states {
			if math.Abs(state-value) < math.Abs(states[s.Selection[k]]-value) {
				s.Selection[k] = i
			}
		}
	}
}

// showsStates reports whether the states of a selector have places on an axis, which may be nil.
func showsStates(axis *encode.Axis, s *transforms.Selector) bool {
	return axis != nil && overlap(axis.Names, s.Names) && len(s.States) == 1 &&
		axis.Unit == s.Unit && axis.Calendar == s.Calendar && slices.Equal(axis.Labels, s.Labels)
}
