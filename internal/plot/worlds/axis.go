package worlds

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// freeRoom is how many inner worlds would fit along an axis without a grid.
const freeRoom = 2.2

// axis is one component of a selector, laid out in a world. Its states stand at equal steps, however
// uneven their values, so that copies do not crowd; only scattered points keep their distances.
type axis struct {
	selector    *transforms.Selector
	index, part int // of the selector in its view, and of the component in the selector
	name        string
	alone       *transforms.Selector // offers the states of this component
	states      []float64            // ascending
	grid        []int                // the states at the places of the grid; nil without one
}

func newAxis(s *transforms.Selector, index, part int) *axis {
	a := &axis{selector: s, index: index, part: part, name: s.Atom.String(), states: s.States[part]}
	if len(s.Names) > 0 {
		a.name = s.Names[0]
	}
	if len(s.States) > 1 {
		a.name += "." + "xyz"[part:part+1]
	}
	if s.Scattered {
		a.states = slices.Compact(slices.Sorted(slices.Values(a.states)))
	}
	a.alone = new(*s)
	a.alone.States = [][]float64{a.states}
	a.alone.Scattered = false
	a.alone.Names = []string{a.name}
	return a
}

// place tells how far a state is along the axis, from 0 to 1.
func (a *axis) place(state int) float64 {
	last := len(a.states) - 1
	switch {
	case last == 0:
		return 0.5
	case a.selector.Scattered:
		return (a.states[state] - a.states[0]) / (a.states[last] - a.states[0])
	}
	return float64(state) / float64(last)
}

// nearest undoes place.
func (a *axis) nearest(place float64) int {
	last := len(a.states) - 1
	place = min(max(place, 0), 1)
	if a.selector.Scattered {
		i, _ := a.find(number(a.states[0] + place*(a.states[last]-a.states[0]))) // a finite number is always found
		return i
	}
	return int(math.Round(place * float64(last)))
}

// divide picks the states nearest to some evenly spread places.
func (a *axis) divide(places int) {
	for i := range places {
		a.grid = append(a.grid, a.nearest(float64(i)/float64(places-1)))
	}
	a.grid = slices.Compact(a.grid)
}

// room tells how many inner worlds would fit along the axis. Those of a grid just do not meet.
func (a *axis) room() float64 {
	switch {
	case len(a.states) == 1:
		return 1
	case a.grid == nil:
		return freeRoom
	case a.selector.Scattered:
		return float64(len(a.grid))
	}
	closest := 1.0
	for i := 1; i < len(a.grid); i++ {
		closest = min(closest, a.place(a.grid[i])-a.place(a.grid[i-1]))
	}
	return 1 + 1/closest
}

func number(v float64) mapping.Value {
	return mapping.Value{Text: strconv.FormatFloat(v, 'g', -1, 64), Number: v, IsNumber: true}
}

func (a *axis) find(v mapping.Value) (int, error) {
	if v.Text == "" {
		v = number(v.Number)
	}
	return a.alone.Find(v.Text)
}

// value spells a state so that find gives it back.
func (a *axis) value(state int) mapping.Value {
	v := mapping.Value{Text: a.alone.Text(state)}
	if x, err := strconv.ParseFloat(v.Text, 64); err == nil && a.selector.Labels == nil {
		v.Number = x
		v.IsNumber = true
	}
	if found, err := a.find(v); err != nil || found != state || v.Text == "" {
		return mapping.Value{Text: "@" + strconv.Itoa(state)}
	}
	return v
}

// stateIn gives the axis's own part of a selection.
func (a *axis) stateIn(selection transforms.Selection) int {
	state, _ := slices.BinarySearch(a.states, a.selector.State(selection[a.index])[a.part])
	return min(state, len(a.states)-1)
}

// join gives the state of a selector from those of its components: of scattered points, the nearest.
func join(parts []*axis, states []int) (state int) {
	if s := parts[0].selector; s.Scattered {
		texts := make([]string, len(parts))
		for k, a := range parts {
			texts[k] = number(a.states[states[k]]).Text
		}
		state, _ = s.Find(strings.Join(texts, ",")) // it fails only where there is no point, and so one state
		return state
	}
	for k, a := range slices.Backward(parts) {
		state = state*len(a.states) + states[k]
	}
	return state
}

// ruler is an axis on one edge of a world, which leaves room beyond its first and last states.
type ruler struct {
	*axis
	first, last float64 // where those are, as fractions of the edge
}

func (r ruler) fraction(state int) float64 { return r.first + r.place(state)*(r.last-r.first) }

// stateAt undoes fraction.
func (r ruler) stateAt(fraction float64) int {
	if r.first == r.last {
		return 0
	}
	return r.nearest((fraction - r.first) / (r.last - r.first))
}

// drawn describes the edge to a cage. Its values are fractions.
func (r ruler) drawn() *encode.Axis {
	d := &transforms.Dimension{Atom: r.selector.Atom, Names: []string{r.name}, Quantity: r.selector.Quantity, Settings: r.selector.Settings}
	if len(r.selector.States) > 1 {
		d.Caption = ""
		d.Role = data.Plain // they are those of the first component
	}
	return &encode.Axis{Dimension: d, Scale: scale.Scale{Min: 0, Max: 1}, Caption: encode.Caption(d)}
}

// ticks marks the places of the grid or, without one, round values.
func (r ruler) ticks(length, spacing float64, size func(scale.Tick) float64) scale.Ticks {
	const few = 6
	length *= math.Abs(r.last - r.first)
	switch {
	case r.grid != nil:
		return r.ticksAt(r.grid, length, size)
	case r.selector.Labels == nil && len(r.states) > few && (r.selector.Scattered || r.even()):
		return r.roundTicks(length, spacing, size)
	}
	spread := *r.axis
	spread.divide(max(min(len(r.states), int(length)), 2))
	return r.ticksAt(spread.grid, length, size)
}

// even reports whether the states are close enough to equal steps for values between them to have a place.
func (a *axis) even() bool {
	last := len(a.states) - 1
	step := (a.states[last] - a.states[0]) / float64(last)
	for i, v := range a.states {
		if !(math.Abs(v-a.states[0]-float64(i)*step) <= step/4) {
			return false
		}
	}
	return true
}

func (r ruler) roundTicks(length, spacing float64, size func(scale.Tick) float64) scale.Ticks {
	s := scale.Scale{Min: r.states[0], Max: r.states[len(r.states)-1], Whole: r.selector.Whole, Calendar: r.selector.Calendar}
	if s.Calendar != "" {
		s.Kind = scale.Date
	}
	ticks := s.Fit(length, 0.75*spacing, size)
	for i, t := range ticks.Major {
		ticks.Major[i].Value = r.first + s.Fraction(t.Value)*(r.last-r.first)
	}
	return ticks
}

// ticksAt labels some states, or every so many of them if there is no room for all.
func (r ruler) ticksAt(states []int, length float64, size func(scale.Tick) float64) scale.Ticks {
	const gap = 4
	all := make([]scale.Tick, len(states))
	widest := 0.0
	for i, text := range r.texts(states) {
		all[i] = scale.Tick{Value: r.fraction(states[i]), Label: text}
		widest = max(widest, size(all[i]))
	}
	var ticks scale.Ticks
	stride := math.Ceil((widest + gap) * float64(len(states)-1) / max(length, 1))
	for i := 0; i < len(all); i += int(min(max(stride, 1), float64(len(all)))) {
		ticks.Major = append(ticks.Major, all[i])
	}
	return ticks
}

// texts writes ascending states briefly.
func (a *axis) texts(states []int) []string {
	texts := make([]string, len(states))
	values := make([]float64, len(states))
	for i, state := range states {
		texts[i] = a.alone.Text(state)
		values[i] = a.states[state]
	}
	if a.selector.Labels == nil && a.selector.Calendar == "" {
		return scale.Distinct(values)
	}
	if a.selector.Calendar != "" {
		dates := make([]string, len(texts))
		for i, text := range texts {
			dates[i], _, _ = strings.Cut(text, "T")
			texts[i] = strings.Replace(text, "T", " ", 1)
		}
		if len(slices.Compact(slices.Clone(dates))) == len(dates) {
			return dates
		}
	}
	return texts
}
