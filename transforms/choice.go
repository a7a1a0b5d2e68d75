package transforms

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// Choosing a selector's state by what the user wrote.

// Find gives the index of the state that text stands for: a label, the nearest to a number or to "[x, y]",
// or "@" and an index from 0, or back from -1. A number may have a unit, and longitudes are compared round
// the globe. A date stands for the cell that holds it, and a year, a month or a day for its first state.
func (s *Selector) Find(text string) (int, error) {
	state, _, err := s.find(text)
	return state, err
}

// find also tells whether the state is far from what was asked for.
func (s *Selector) find(text string) (state int, far bool, err error) {
	name := diag.List(s.Names)
	if i := slices.Index(s.Labels, text); i >= 0 && len(s.States) == 1 {
		return i, false, nil
	}
	if digits, ok := strings.CutPrefix(text, "@"); ok {
		i, err := strconv.Atoi(digits)
		if i < 0 {
			i += s.Len()
		}
		if err != nil || i < 0 || i >= s.Len() {
			return 0, false, diag.Errorf(diag.Pos{}, "%s has no state %s", name, text).Fix("its states are @0 to @%d", s.Len()-1)
		}
		return i, false, nil
	}
	switch {
	case s.Labels != nil:
		return 0, false, diag.Errorf(diag.Pos{}, "%s has no state %q", name, text).Suggest(text, s.Labels)
	case s.Calendar != "" && len(s.States) == 1:
		return s.findDate(text)
	}
	words := strings.Split(strings.Trim(text, "[]() "), ",")
	if len(words) != len(s.States) {
		return 0, false, s.notAState(text)
	}
	want := make([]float64, len(words))
	for k, word := range words {
		var isNumber bool
		want[k], isNumber, err = s.gauges[k].amount(word, diag.Pos{})
		if !isNumber {
			return 0, false, s.notAState(text)
		}
		if err != nil {
			return 0, false, err
		}
	}
	state = s.nearest(want)
	for k, got := range s.State(state) {
		far = far || s.isFar(k, got, want[k])
	}
	return state, far, nil
}

func (s *Selector) notAState(text string) error {
	return diag.Errorf(diag.Pos{}, "%q is not a state of %s", text, diag.List(s.Names)).
		Fix("its states run from %s to %s; or give an index, such as @0", s.Text(0), s.Text(s.Len()-1))
}

// amount reads a number that may have a unit, such as 500hPa or 105W, in the gauge's own terms.
func (g *gauge) amount(text string, at diag.Pos) (v float64, isNumber bool, err error) {
	v, isNumber, err = units.Amount(text, g.Unit)
	if err != nil {
		return 0, true, diag.Errorf(at, "%s cannot be %s: %v", diag.List(g.Names), strings.TrimSpace(text), err).
			Fix("give a bare number, or a unit of the same kind")
	}
	return v, isNumber, nil
}

func (s *Selector) findDate(text string) (state int, far bool, err error) {
	start, end, ok := calendar.Period(s.Calendar, text)
	if !ok {
		return 0, false, s.notAState(text)
	}
	states := s.States[0]
	if i, exact := slices.BinarySearch(states, start); exact && (s.Text(i) == text || start == end) {
		return i, false, nil // as it is spelt in a picture, or was saved
	}
	for i, middle := range calendar.Middles(states, s.cells) {
		if start <= middle && middle < end {
			return i, false, nil
		}
	}
	middle := (start + end) / 2
	if i := slices.IndexFunc(s.cells, func(cell [2]float64) bool { return cell[0] <= middle && middle < cell[1] }); i >= 0 {
		return i, false, nil
	}
	state = s.nearest([]float64{start})
	return state, s.isFar(0, states[state], min(max(states[state], start), end)), nil
}

// offset is how far one number lies beyond another. Longitudes go the shorter way round.
func (g *gauge) offset(from, to float64) float64 {
	if g.Role == data.Longitude {
		return geo.East(from, to)
	}
	return to - from
}

func (s *Selector) nearest(want []float64) int {
	closest := func(n int, distance func(i int) float64) (best int) {
		for i := range n {
			if distance(i) < distance(best) {
				best = i
			}
		}
		return best
	}
	if s.Scattered {
		return closest(s.Len(), func(i int) (sum float64) {
			for k, states := range s.States {
				sum = math.Hypot(sum, s.gauges[k].offset(states[i], want[k]))
			}
			return sum
		})
	}
	index := 0
	for k, states := range slices.Backward(s.States) {
		i, exact := slices.BinarySearch(states, want[k]) // of 0 and 360, the one that was asked for
		if !exact {
			i = closest(len(states), func(i int) float64 { return math.Abs(s.gauges[k].offset(states[i], want[k])) })
		}
		index = index*len(states) + i
	}
	return index
}

// isFar reports whether a state of one component is a poor stand-in for the number that was wanted.
func (s *Selector) isFar(k int, got, want float64) bool {
	const rounding, pressureSlack = 1e-5, 0.2
	g, states := s.gauges[k], s.States[k]
	miss := g.offset(got, want)
	if miss == 0 || g.Calendar == "" && math.Abs(miss) <= rounding*math.Abs(got) {
		return false
	}
	want = got + miss
	low, high := slices.Min(states), slices.Max(states)
	beyond := max(low-want, want-high)
	if s.Scattered {
		return beyond > (high-low)/10
	}
	i, _ := slices.BinarySearch(states, got)
	if i < len(s.cells) && !math.IsNaN(s.cells[i][0]) {
		return want < s.cells[i][0] || want > s.cells[i][1]
	}
	if _, _, pressure := units.Convert(g.Unit, "Pa"); pressure && math.Abs(miss) > pressureSlack*math.Abs(got) {
		return true // levels are spaced by ratios, and hPa are easily taken for Pa
	}
	step := math.Inf(1)
	for _, neighbour := range states[max(i-1, 0):min(i+2, len(states))] {
		if neighbour != got {
			step = min(step, math.Abs(neighbour-got))
		}
	}
	return len(states) == 1 || beyond > step/2 || math.Abs(miss) > step
}

func (s *Selector) farNote(choice mapping.Choice, state int) string {
	unit := ""
	if s.Calendar == "" && s.Unit != "" {
		unit = " " + units.Pretty(s.Unit)
	}
	note := fmt.Sprintf("%s has no state near %s, so %s%s is shown; its states run from %s to %s%[4]s",
		diag.List(s.Names), choice.State, s.Text(state), unit, s.Text(0), s.Text(s.Len()-1))
	if _, err := strconv.ParseFloat(choice.State, 64); err == nil && units.Same(s.Unit, "Pa") {
		note += fmt.Sprintf("; a state may have a unit, as in %shPa", choice.State)
	}
	return note
}

// settleCells finds the bounds that the data states for a selector's states.
func (s *Selector) settleCells() error {
	g := s.gauges[0]
	for _, c := range g.slots {
		if b := c.bins; b != nil && b.binning != wholeBins && len(s.States) == 1 && len(g.slots) == 1 && !g.categorical {
			for _, state := range s.States[0] {
				s.cells = append(s.cells, [2]float64{b.edge(b.index(state)), b.edge(b.index(state) + 1)})
			}
		}
		if len(s.States) > 1 || g.States != nil || c.Bounds == nil || len(c.axes) != 1 || c.convert != nil {
			continue
		}
		values, err := fullIndex(c.axes).floats(c.series)
		if err != nil {
			return err
		}
		if s.cells == nil {
			s.cells = slices.Repeat([][2]float64{{math.NaN(), math.NaN()}}, s.Len())
		}
		for j, ends := range c.Bounds[:min(len(c.Bounds), len(values))] {
			if i, ok := slices.BinarySearch(s.States[0], values[j]); ok {
				s.cells[i] = [2]float64{min(ends[0], ends[1]), max(ends[0], ends[1])}
			}
		}
	}
	return nil
}

// pinned gives a mapping with a selector for each atom of the objects that is unmapped and yet has a chosen
// state. It also lists those selectors.
func pinned(objects []*data.Object, m *mapping.Mapping) (_ *mapping.Mapping, pins []mapping.Atom) {
	if len(m.At) == 0 {
		return m, nil
	}
	m = m.Clone()
	for _, choice := range m.At {
		for _, p := range newPlans(objects, m) {
			if e, ok := p.idleEntry(choice); ok && Shows(p.object.Type, m) {
				e.To = mapping.Atom{Kind: mapping.Selector, N: p.last + 1}
				m.Merge(&mapping.Mapping{Entries: []mapping.Entry{e}})
				m.Merge(&mapping.Mapping{Display: map[mapping.Atom]*mapping.Settings{e.To: {As: []mapping.As{mapping.Menu}}}})
				pins = append(pins, e.To)
				break
			}
		}
	}
	return m, pins
}

// idleEntry gives an entry for the atom or the component that a choice names, if all of it is unmapped.
func (p *plan) idleEntry(choice mapping.Choice) (mapping.Entry, bool) {
	isMapped := func(c *slot) bool { return c.to.Kind != mapping.Unmapped }
	for _, s := range p.sites {
		e := mapping.Entry{Name: s.atom.Name, Pos: choice.Pos}
		if s.atom.Name == choice.Name {
			return e, !slices.ContainsFunc(s.slots, isMapped)
		}
		if strings.HasPrefix(choice.Name, s.atom.Name+".") {
			part := mapping.Mapping{Entries: []mapping.Entry{{Name: choice.Name, Pos: choice.Pos}}}
			own, _ := p.mapping.Entry(choice.Name, 0)
			if part.Check([]*typelang.Atom{s.atom}) == nil && own.To.Kind == mapping.Unmapped { // so it is a part of a date
				return part.Entries[0], true
			}
		}
		for _, c := range s.slots {
			if c.name == choice.Name {
				e.Part = c.part + 1
				return e, !isMapped(c)
			}
		}
	}
	return mapping.Entry{}, false
}

// follow starts a domain that has no choice of its own where a coordinate along it has its chosen state, or nothing
// would show. So a date finds its step.
func (v *View) follow(leader int, chosen []int) error {
	lone := func(s *Selector) *slot {
		if slots := s.gauges[0].slots; len(s.States) == 1 && len(slots) > 0 && len(slots[0].axes) == 1 && s.Len() > 0 {
			return slots[0]
		}
		return nil
	}
	coordinate := lone(v.Selectors[leader])
	for i, s := range v.Selectors {
		domain := lone(s)
		if coordinate == nil || domain == nil || !domain.site.array || domain.axes[0] != coordinate.axes[0] || slices.Contains(chosen, i) {
			continue
		}
		values, err := fullIndex(coordinate.axes).floats(coordinate.series)
		if err != nil {
			return err
		}
		states, err := fullIndex(domain.axes).floats(domain.series)
		if err != nil {
			return err
		}
		if k := slices.Index(values, v.Selectors[leader].States[0][v.Start[leader]]); k >= 0 {
			v.Start[i] = max(0, slices.Index(s.States[0], states[k]))
		}
	}
	return nil
}

// pin leaves a selector one state, so that scales span that alone.
func (s *Selector) pin(state int) {
	for k, v := range s.State(state) {
		s.States[k] = []float64{v}
		s.gauges[k].trimmed = true
	}
	if s.cells != nil {
		s.cells = s.cells[state:][:1]
	}
	s.Pinned = true
}
