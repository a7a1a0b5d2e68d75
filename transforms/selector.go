package transforms

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/mapping"
)

// Selector is T or an Si, with the states that it offers.
type Selector struct {
	Atom  mapping.Atom
	Names []string // of the application atoms that it selects
	data.Quantity
	Whole       bool // its atoms are integers
	Substituted bool // the algorithm declared it, not the user
	Pinned      bool // its atom is unmapped, and it has only the state that `at` chooses
	// States has the ascending states of each component; for text, indices into Labels. With several
	// components, the selector offers their product, first component fastest, unless it is Scattered:
	// then state i has entry i of each. If the data has no state at all, there is one, which is NaN.
	States    [][]float64
	Scattered bool
	Settings  mapping.Settings

	uses   []*use
	gauges []*gauge     // one for each component
	cells  [][2]float64 // of the states, if the data gives bounds; NaN for one without
}

// Selection has the index of a state for each of a view's selectors, in their order.
type Selection []int

// Len counts the states.
func (s *Selector) Len() int {
	n := len(s.States[0])
	if !s.Scattered {
		for _, states := range s.States[1:] {
			n *= len(states)
		}
	}
	return n
}

// State gives the components of state i.
func (s *Selector) State(i int) []float64 {
	state := make([]float64, len(s.States))
	for k, states := range s.States {
		state[k] = states[i%len(states)]
		if !s.Scattered {
			i /= len(states)
		}
	}
	return state
}

// Text spells state i, without its unit.
func (s *Selector) Text(i int) string {
	var parts []string
	for k, v := range s.State(i) {
		switch g := s.gauges[k]; {
		case math.IsNaN(v):
			parts = append(parts, "missing")
		case g.categorical:
			parts = append(parts, g.Labels[int(v)])
		case g.Calendar != "" || v == math.Trunc(v):
			parts = append(parts, numberText(v, g.Calendar))
		default:
			parts = append(parts, shortText(v, s.States[k]))
		}
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// shortText spells a number with six digits, or as many more as tell it from its neighbours.
func shortText(v float64, among []float64) string {
	i, _ := slices.BinarySearch(among, v)
	for digits := 6; digits < 17; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
		if !slices.ContainsFunc(among[max(i-1, 0):min(i+2, len(among))], func(w float64) bool { return math.Abs(w-rounded) < math.Abs(v-rounded) }) {
			return numberText(rounded, "")
		}
	}
	return numberText(v, "")
}

// add makes the selector choose among the states of a use. A substituted one has the state set of the
// display atom that it replaces.
func (s *Selector) add(u *use, m *mapping.Mapping) error {
	if s.uses == nil {
		s.Settings = m.Settings(s.Atom)
		s.Substituted = u.to != s.Atom
		for _, c := range u.slots {
			g := &gauge{Dimension: Dimension{Atom: s.Atom, Settings: s.Settings}}
			if old := m.Settings(c.to.Whole()); s.Substituted && s.Settings.States == nil && s.Settings.StateCount == 0 {
				g.Settings = mapping.Settings{States: old.States, StateCount: old.StateCount, Linear: old.Linear, Pos: old.Pos}
				if old.StateCount > 0 {
					g.Settings.Limits = old.Limits
					g.Settings.Scale = old.Scale
				}
			}
			s.gauges = append(s.gauges, g)
		}
	}
	if len(u.slots) != len(s.gauges) {
		return diag.Errorf(u.slots[0].entry.Pos, "%s and %s differ in their number of components, and both are on %s", s.uses[0].name, u.name, s.Atom).
			Fix("give each a selector of its own")
	}
	if !slices.Contains(s.uses, u) {
		s.uses = append(s.uses, u)
	}
	for k, c := range u.slots {
		s.gauges[k].add(c, u.plainName())
	}
	return nil
}

// settle finds the states: those that the user gave, or else the union of the data's.
func (s *Selector) settle(ctx context.Context) error {
	for _, g := range s.gauges {
		g.cuts = len(s.gauges) == 1 && slices.ContainsFunc(g.slots, (*slot).isCut)
		if err := g.settle(ctx); err != nil {
			return err
		}
	}
	first := s.gauges[0]
	s.Names = first.Names
	s.Quantity = first.Quantity
	s.Whole = first.Whole
	s.Scattered = len(s.gauges) > 1 && first.States == nil &&
		slices.ContainsFunc(s.uses, func(u *use) bool { return u.slots[0].ownAxis() == nil })
	if s.Scattered {
		return s.settlePoints()
	}
	count := 1.0
	for _, g := range s.gauges {
		states := g.States
		if states == nil {
			var err error
			if g.cuts {
				states, err = g.cutStates(ctx)
			} else {
				states, err = g.union(ctx, g.slots)
			}
			if err != nil {
				return err
			}
			states, err = g.within(states)
			if err != nil {
				return err
			}
		}
		if len(states) == 0 {
			states = []float64{math.NaN()}
		}
		s.States = append(s.States, states)
		count = count * float64(len(states))
	}
	if count > 1<<53 {
		return fmt.Errorf("%s has too many states for one selector; map its components singly", diag.List(s.Names))
	}
	return s.settleCells()
}

// within keeps the states inside the range that the user gave.
func (g *gauge) within(states []float64) ([]float64, error) {
	low, high := g.Limits[0], g.Limits[1]
	outside := func(v float64) bool { return v < low || v > high }
	if g.Role == data.Longitude && isFinite(low+high) {
		eastOfLow := func(v float64) float64 { return geo.Wrap(v-low, 0) }
		outside = func(v float64) bool { return high-low < geo.Turn && eastOfLow(v) > eastOfLow(high) }
	}
	kept := slices.DeleteFunc(slices.Clone(states), outside)
	if len(kept) == 0 && len(states) > 0 {
		return nil, diag.Errorf(g.Settings.Pos["range"], "no state of %s is within this range", diag.List(g.Names)).
			Fix("they run from %s to %s", numberText(states[0], g.Calendar), numberText(states[len(states)-1], g.Calendar))
	}
	g.trimmed = len(kept) < len(states)
	return kept, nil
}

// settlePoints lists the different points of a selector whose states are not a grid.
func (s *Selector) settlePoints() error {
	var points [][3]float64
	for _, u := range s.uses {
		var axes []*data.Axis
		for _, c := range u.slots {
			axes = append(axes, slices.DeleteFunc(slices.Clone(c.axes), func(a *data.Axis) bool { return slices.Contains(axes, a) })...)
		}
		x := fullIndex(axes)
		own := make([][3]float64, size(x.shape()))
		for k, c := range u.slots {
			values, err := x.floats(c.series)
			if err != nil {
				return err
			}
			for i, v := range values {
				own[i][2-k] = v // the last component is the slowest
			}
		}
		points = append(points, slices.DeleteFunc(own, func(p [3]float64) bool { return !isFinite(p[0] + p[1] + p[2]) })...)
	}
	slices.SortFunc(points, func(p, q [3]float64) int { return slices.Compare(p[:], q[:]) })
	points = slices.Compact(points)
	if len(points) == 0 {
		points = [][3]float64{{math.NaN(), math.NaN(), math.NaN()}}
	}
	s.States = make([][]float64, len(s.gauges))
	for k := range s.States {
		for _, p := range points {
			s.States[k] = append(s.States[k], p[2-k])
		}
	}
	return nil
}
