package typelang

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

var componentNames = []string{"x", "y", "z"}

// statesKey is one component of an atom.
type statesKey struct {
	atom      *Atom
	component int
}

func (c *checker) declareStates(s *statement) {
	named := c.lookup(s.source, s.States.Name)
	if named == nil {
		return
	}
	atom := named.atom
	pos := s.source.Pos(s.States.Name)
	if atom == nil || atom.Class == Two {
		c.report.Add(diag.Errorf(pos, "%s cannot be given states", s.States.Name.Value).Fix("name an atom that is the domain of an array"))
		return
	}
	components := c.claim(s, atom)
	if components == nil {
		return
	}
	set := c.states[atom]
	if set == nil {
		set = &States{Atom: atom, Pos: pos}
		if atom.Class != String {
			set.Numbers = make([][]float64, atom.Class.Components())
		}
		c.states[atom] = set
		c.file.States = append(c.file.States, set)
	}
	if err := c.fill(s, set, components); err != nil {
		c.report.Add(err)
	}
}

// claim returns the components that a statement gives states, unless they have some already.
func (c *checker) claim(s *statement, atom *Atom) []int {
	components := []int{0, 1, 2}[:atom.Class.Components()]
	if part := s.States.Part; part.Value != "" {
		i := slices.Index(componentNames[:len(components)], part.Value)
		if i < 0 || len(components) == 1 {
			c.report.Add(s.source.Errorf(part, "the %s atom %q has no component %q", atom.Class, atom.Name, part.Value).
				Fix("a REAL2D has x and y, and a REAL3D has x, y and z"))
			return nil
		}
		components = []int{i}
	}
	for _, i := range components {
		if earlier := c.given[statesKey{atom, i}]; earlier != nil {
			if !repeats(s, earlier) {
				c.report.Add(s.source.Errorf(s.States.Name, "%q already has states, from %s", atom.Name, earlier.source.Pos(earlier.States.Name)).
					Fix("remove one of the two"))
			}
			return nil
		}
		c.given[statesKey{atom, i}] = s
	}
	return components
}

func (c *checker) fill(s *statement, set *States, components []int) (err *diag.Error) {
	list := s.States.List
	switch {
	case set.Atom.Class == String && list == nil:
		return diag.Errorf(set.Pos, "the states of the STRING atom %q must be listed", set.Atom.Name).Fix(`write them like ["low", "high"]`)
	case set.Atom.Class == String:
		set.Labels, err = listed(s.source, list, func(v *valueSyntax) (string, *diag.Error) { return label(s.source, v) })
		return err
	case list != nil && set.Atom.Class == Real && len(list.Items) > 0 && list.Items[0].Text.Type == syntax.String:
		set.Calendar = calendar.Gregorian
		set.Numbers[0], err = listed(s.source, list, func(v *valueSyntax) (float64, *diag.Error) { return date(s.source, v) })
		return err
	case list != nil && len(components) > 1 && len(list.Items) > 0 && list.Items[0].List != nil:
		return fillEach(s.source, set, list)
	}
	var numbers []float64
	if list != nil {
		numbers, err = listedNumbers(s.source, set.Atom, list)
	} else {
		numbers, err = c.counted(s, set.Atom)
	}
	for _, i := range components {
		set.Numbers[i] = numbers
	}
	return err
}

// fillEach reads a list that holds one list for each component.
func fillEach(source *syntax.Source, set *States, list *listSyntax) (err *diag.Error) {
	if len(list.Items) != len(set.Numbers) || slices.ContainsFunc(list.Items, func(v *valueSyntax) bool { return v.List == nil }) {
		return source.Errorf(list.Open, "the %s atom %q needs %d lists of states", set.Atom.Class, set.Atom.Name, len(set.Numbers)).
			Fix("give one list for each component, x first; the states are their grid")
	}
	for i, item := range list.Items {
		set.Numbers[i], err = listedNumbers(source, set.Atom, item.List)
		if err != nil {
			break
		}
	}
	return err
}

func listed[T comparable](source *syntax.Source, list *listSyntax, read func(*valueSyntax) (T, *diag.Error)) ([]T, *diag.Error) {
	if len(list.Items) == 0 {
		return nil, source.Errorf(list.Open, "the list of states is empty").Fix("give at least one state")
	}
	states := make([]T, len(list.Items))
	seen := map[T]bool{}
	for i, item := range list.Items {
		state, err := read(item)
		if err != nil {
			return nil, err
		}
		if seen[state] {
			return nil, source.Errorf(item.start(), "the state %s is listed twice", item.text()).Fix("remove one of the two")
		}
		states[i] = state
		seen[state] = true
	}
	return states, nil
}

func label(source *syntax.Source, v *valueSyntax) (string, *diag.Error) {
	if v.Text.Value == "" {
		return "", source.Errorf(v.start(), "the states of a STRING atom must be text").Fix("put each in quotation marks")
	}
	return syntax.Unquote(v.Text), nil
}

func date(source *syntax.Source, v *valueSyntax) (float64, *diag.Error) {
	seconds, ok := calendar.Parse(calendar.Gregorian, syntax.Unquote(v.Text))
	if !ok {
		return 0, source.Errorf(v.start(), "the states of a REAL atom must be numbers, or else all dates").
			Fix(`write dates like "2001-03-04" or "2001-03-04T12:00"; declare it STRING if its states are labels`)
	}
	return seconds, nil
}

func listedNumbers(source *syntax.Source, atom *Atom, list *listSyntax) ([]float64, *diag.Error) {
	return listed(source, list, func(v *valueSyntax) (float64, *diag.Error) {
		if v.Number == nil {
			return 0, source.Errorf(v.start(), "the states of the %s atom %q must be numbers", atom.Class, atom.Name).
				Fix("declare it STRING if its states are labels")
		}
		state, err := v.Number.value(source)
		if err == nil {
			err = checkWhole(source, v.start(), atom, state)
		}
		return state, err
	})
}

func checkWhole(source *syntax.Source, at syntax.Token, atom *Atom, state float64) *diag.Error {
	if (atom.Class == Integer || atom.Class == List) && state != math.Trunc(state) {
		return source.Errorf(at, "the %s atom %q cannot have the state %v", atom.Class, atom.Name, state).
			Fix("choose states that are whole numbers, or declare it REAL")
	}
	return nil
}

// counted reads first .. last COUNT count.
func (c *checker) counted(s *statement, atom *Atom) ([]float64, *diag.Error) {
	var values [3]float64
	for i, number := range []*numberSyntax{s.States.First, s.States.Last, s.States.Count} {
		var err *diag.Error
		values[i], err = number.value(s.source)
		if err != nil {
			return nil, err
		}
	}
	first := values[0]
	last := values[1]
	count := values[2]
	at := s.States.Count.Digits
	if count < 1 || count != math.Trunc(count) {
		return nil, s.source.Errorf(at, "COUNT must be a whole number from 1, not %v", count).Fix("give the number of states, both ends included")
	}
	if count > float64(maxStates-c.totalStates) {
		return nil, s.source.Errorf(at, "this makes more than %d states in all, which is the limit", maxStates).Fix("use a smaller COUNT")
	}
	c.totalStates += int(count)
	states := make([]float64, int(count))
	for i := range states {
		states[i] = evenState(first, last, i, len(states))
		if i > 0 && !(first < last && states[i-1] < states[i] || first > last && states[i-1] > states[i]) {
			return nil, s.source.Errorf(at, "cannot fit %d different states from %v to %v", len(states), first, last).
				Fix("change the ends, or use a smaller COUNT")
		}
		if err := checkWhole(s.source, at, atom, states[i]); err != nil {
			return nil, err
		}
	}
	return states, nil
}

// evenState gives state i of n evenly spaced ones. It divides last, so that 0 .. 1 COUNT 11 holds 0.3 and
// not a neighbour of it. The conversions forbid fused multiply-adds, which would differ between machines.
func evenState(first, last float64, i, n int) float64 {
	switch i {
	case 0:
		return first
	case n - 1:
		return last
	}
	return (float64(first*float64(n-1-i)) + float64(last*float64(i))) / float64(n-1)
}

// checkComponents reports the atoms of which only some components have states.
func (c *checker) checkComponents() {
	for _, set := range c.file.States {
		for i := range set.Numbers {
			if c.given[statesKey{set.Atom, i}] == nil {
				name := Quote(set.Atom.Name) + "." + componentNames[i]
				c.report.Add(diag.Errorf(set.Pos, "%s has no states", name).Fix("add STATES %s = …", name))
			}
		}
	}
}
