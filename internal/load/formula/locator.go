package formula

import (
	"math"
	"slices"
	"sort"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/units"
)

// look is how a call finds its place along one axis of the values.
type look struct {
	axis    int
	at      data.Field // the state, numbered as the axis's are
	within  data.Field // for a ragged axis, the index of its parent
	arrays  []locator  // one, unless the axis is ragged; none if at is the index itself
	mesh    *onMesh    // in place of at and arrays; within is then its step
	nearest bool       // the values are labels, which cannot be blended
}

// fields lists all that the place depends on.
func (l look) fields() []data.Field {
	if l.mesh != nil {
		return append([]data.Field{l.within}, l.mesh.position...)
	}
	return []data.Field{l.within, l.at}
}

// stop is a place along an axis: a share of the way from one index to another. Low is -1 for nowhere.
type stop struct {
	low, high int32
	share     float64
	around    *[]corner // in a mesh, in place of a share: the samples round it, which lie from low to high
}

// locator finds places among the states of one array.
type locator struct {
	states  []float64 // ascending
	indices []int
	slack   float64
	between bool // there are values between the states
	round   bool // they are longitudes
}

// look prepares to find a number among some states.
func (f *binding) look(in *input, e *expr, states data.Field, between bool) (l look, err error) {
	s, err := newSequence(states, nil, in.pos)
	if err != nil {
		return l, err
	}
	l.arrays = make([]locator, len(segments(states.Axes[0]))-1)
	owners := parents(states.Axes[0])
	for _, chain := range slices.DeleteFunc(s.chains, func(chain []int) bool { return chain == nil }) {
		l.arrays[owners[chain[0]]] = newLocator(s.states, chain, between, states.Role == data.Longitude)
	}
	if e.isLiteral() && states.Labels == nil {
		e, err = f.stateOn(e, states)
	}
	if err == nil {
		l.at, err = f.argument(in, e, states.Quantity)
	}
	if err != nil {
		return l, err
	}
	if len(l.at.Axes) == 0 && storedInputs(e) == nil {
		column, err := l.at.Load()
		if err == nil && !slices.ContainsFunc(l.arrays, func(a locator) bool { return a.find(column.At()).low >= 0 }) {
			f.note(in.pos, "%s is MISSING, since %s has no such state", in.name(), nameOf(states.Quantity))
		}
	}
	return l, nil
}

// argument gives a number as a field that is numbered as some states are.
func (f *binding) argument(in *input, e *expr, states data.Quantity) (data.Field, error) {
	field, err := f.field(e, f.around)
	if change, ok := renumbering(field.Quantity, states); !ok {
		f.note(in.pos, "the unit %q does not convert to %q, so the numbers are taken as they are", field.Unit, states.Unit)
	} else if change != nil {
		field.Source = changed{field.Source, change}
	}
	return field, err
}

// stateOn gives the date that a text stands for: the one state in its period, or else the start of that.
func (f *binding) stateOn(text *expr, states data.Field) (*expr, error) {
	start, end, err := period(text, states.Quantity)
	if err != nil {
		return nil, err
	}
	column, err := states.Load()
	if err != nil {
		return nil, err
	}
	var within []float64
	all := column.Floats()
	for i, middle := range calendar.Middles(all, states.Bounds) {
		if start <= middle && middle < end {
			within = append(within, all[i])
		}
	}
	switch within = slices.Compact(slices.Sorted(slices.Values(within))); {
	case len(within) == 1:
		start = within[0]
	case len(within) > 1:
		f.note(text.pos, "%q has %d states, and only its start is taken; for their mean, write mean(… over %s where %[3]s == %[1]q)",
			*text.text, len(within), nameOf(states.Quantity))
	}
	return &expr{constant: start}, nil
}

// renumbering gives the function that puts one quantity's numbers in another's labels, calendar or unit. It
// is nil if they need none, or cannot be converted.
func renumbering(from, to data.Quantity) (change func(float64) float64, ok bool) {
	switch {
	case from.Labels != nil:
		codes, _ := recode(from.Labels, to.Labels)
		return func(code float64) float64 { return codes[int(code)] }, true
	case from.Calendar != "" && to.Calendar != "" && !sameCalendar(from.Calendar, to.Calendar):
		return func(seconds float64) float64 { return calendar.Convert(from.Calendar, to.Calendar, seconds) }, true
	case from.Calendar != "" || to.Calendar != "" || from.Unit == "" || to.Unit == "" || units.Same(from.Unit, to.Unit):
		return nil, true
	}
	scale, offset, ok := units.Convert(from.Unit, to.Unit)
	if !ok {
		return nil, false
	}
	return func(x float64) float64 { return float64(x*scale) + offset }, true
}

// newLocator takes the states of a chain. Longitudes that go right round are closed up.
func newLocator(all []float64, chain []int, between, round bool) locator {
	l := locator{indices: slices.Clone(chain), between: between, round: round}
	sort.SliceStable(l.indices, func(a, b int) bool { return all[l.indices[a]] < all[l.indices[b]] })
	widest := 0.0
	for k, i := range l.indices {
		l.states = append(l.states, all[i])
		widest = max(widest, all[i]-l.states[max(k-1, 0)])
	}
	if gap := l.states[0] + 360 - l.states[len(l.states)-1]; round && gap > 0 && gap <= 1.5*widest {
		l.states = append(l.states, l.states[0]+360)
		l.indices = append(l.indices, l.indices[0])
	}
	l.slack = slackOf(l.states)
	return l
}

func (l *locator) find(x float64) stop {
	nowhere := stop{low: -1}
	if len(l.states) == 0 || !isFinite(x) {
		return nowhere
	}
	if l.round {
		x -= 360 * math.Floor((x+l.slack-l.states[0])/360)
	}
	next, _ := slices.BinarySearch(l.states, x-l.slack)
	switch {
	case next == len(l.states):
		return nowhere
	case l.states[next] <= x+l.slack:
		return stop{low: int32(l.indices[next]), high: int32(l.indices[next])}
	case next == 0 || !l.between:
		return nowhere
	}
	return stop{low: int32(l.indices[next-1]), high: int32(l.indices[next]), share: (x - l.states[next-1]) / (l.states[next] - l.states[next-1])}
}
