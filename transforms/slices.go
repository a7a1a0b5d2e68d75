package transforms

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/mapping"
)

// The planes of `as: slices`. Each is chosen as the state of a selector is, but changes no frame, so it is
// not among the view's Selectors.

// slider chooses the place of the slice across one axis, which is its Atom.
type slider struct {
	*Selector
	Start  int
	Chosen bool // by the mapping; otherwise Start only stands for the middle of what is drawn
}

// Sliders lists those of the view's slices.
func (a accountant) Sliders() []*slider { return a.view.sliders }

// isSliced reports whether some range is drawn on the three planes across the axes.
func (v *View) isSliced() bool {
	return slices.ContainsFunc(v.Dimensions, func(d *Dimension) bool {
		return slices.Contains(d.Settings.As, mapping.Slices) && d.Settings.Planes == nil
	}) && !slices.ContainsFunc([]int{0, 1, 2}, func(axis int) bool { return v.gauges[mapping.Axis(axis)] == nil })
}

// settleSliders makes the sliders, and gives the choices that are not theirs.
func (v *View) settleSliders(ctx context.Context, choices []mapping.Choice) (others []mapping.Choice, err error) {
	others = slices.Clone(choices)
	for axis := 0; axis < 3 && v.isSliced(); axis++ {
		g := v.gauges[mapping.Axis(axis)]
		states, err := g.sliceStates(ctx)
		if err != nil {
			return nil, err
		}
		if len(states) < 2 || !isFinite(states[0]) {
			continue
		}
		s := &slider{Selector: &Selector{Atom: g.Atom, Names: g.Names, Quantity: g.Quantity, States: [][]float64{states}, gauges: []*gauge{g}}}
		s.Start = s.nearest([]float64{(states[0] + states[len(states)-1]) / 2})
		v.sliders = append(v.sliders, s)
		own := func(c mapping.Choice) bool { return slices.Contains(g.Names, c.Name) || c.Name == g.Atom.String() }
		for _, choice := range slices.DeleteFunc(slices.Clone(others), func(c mapping.Choice) bool { return !own(c) }) {
			if at, isNumber, _ := g.amount(choice.State, choice.Pos); isNumber && !g.categorical && g.Calendar == "" {
				beyond := 0.0 // round numbers stop short of the ends
				if g.slots[0].ownAxis() == nil {
					beyond = states[1] - states[0]
				}
				s.States[0] = including(s.States[0], at, states[0]-beyond, states[len(states)-1]+beyond)
			}
			s.Chosen = true
			s.Start, err = v.find(s.Selector, choice)
			if err != nil {
				return nil, err
			}
		}
		others = slices.DeleteFunc(others, own)
	}
	return others, nil
}

// sliceStates gives the places that a slider offers: the planes of an upright grid, and else round numbers.
func (g *gauge) sliceStates(ctx context.Context) ([]float64, error) {
	switch c := g.slots[0]; {
	case g.States != nil:
		return slices.Clone(g.States), nil
	case !slices.ContainsFunc(g.slots, func(c *slot) bool { return c.ownAxis() == nil }):
		return g.union(ctx, g.slots)
	case len(g.slots) == 1 && len(c.site.straight) == 3 && c.convert == nil:
		return c.obliqueStates()
	}
	return g.cutStates(ctx)
}

// obliqueStates finds the span of an oblique grid from its corners alone.
func (c *slot) obliqueStates() ([]float64, error) {
	var first, last geom.Vec
	for k, along := range c.site.straight {
		states, err := fullIndex(along.axes).floats(along)
		if err != nil || len(states) == 0 {
			return nil, err
		}
		first[k], last[k] = states[0], states[len(states)-1]
	}
	low, high := math.Inf(1), math.Inf(-1)
	for corner := range 8 {
		at := c.site.placement.Apply(geom.Corner(first, last, corner))[c.part]
		low, high = min(low, at), max(high, at)
	}
	return roundStates(low, high, math.NaN()), nil
}
