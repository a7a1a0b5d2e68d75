package reduce

import (
	"math"

	"github.com/avid/avid/data"
)

// stretch values are prepared at a time, few enough to stay in the first level of the cache.
const stretch = 512

// To says where some values go, and what comes with them.
type To struct {
	// Places has the place of each value; a negative one is nowhere. If it is nil, value i goes to
	// First + i·Step. A Step of 0 or 1 is the fastest way to add values.
	Places      []int32
	First, Step int
	// With has the values' weights if the Spec is Weighted, and their positions for a slope. A value
	// is skipped if its own is MISSING.
	With Factor
}

// Factor is a number for each of some values: Common, times an entry of Each if that is not nil.
type Factor struct {
	Common float64
	Each   []float64
}

// accumulator is a rule in its plainest form. Its values are all present, and have places.
type accumulator interface {
	add(places []int32, values, with []float64)
	results() []float64
}

// Tally applies a rule at each of a number of places. It is not safe for concurrent use.
type Tally struct {
	accumulator
	usesWith bool
	done     bool

	places       []int32
	values, with []float64
}

// New gives a tally to which no value has come. The rule must be Valid, unless it is Custom.
func New(s Spec, places int) *Tally {
	t := &Tally{usesWith: s.Rule == Slope || s.Weighted && s.Rule.Weighs()}
	_, ranked := s.Rule.Percentile()
	switch {
	case s.Custom != nil || ranked:
		t.accumulator = newRanks(s, places)
	case s.Rule == Mean && s.Turn != 0:
		t.accumulator = newDirections(s.Turn, places)
	case s.Rule == Mean || s.Rule == Sum || s.Rule == Count:
		t.accumulator = newSums(s.Rule, places)
	case s.Rule == Std || s.Rule == Sem:
		t.accumulator = &deviations{s.Rule, make([]moments, places)}
	case s.Rule == Slope:
		t.accumulator = make(slopes, places)
	case s.Rule.Picks():
		t.accumulator = &picks{s.Rule, missing(places)}
	default:
		panic("reduce: no rule named " + string(s.Rule))
	}
	return t
}

func missing(n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = math.NaN()
	}
	return values
}

// Pending reports whether the tally needs another pass, in which the same values come in the same order.
func (t *Tally) Pending() bool { return !t.done }

// Wants reports whether this pass has a use for the values of any place from first to last. Others need not come.
func (t *Tally) Wants(first, last int) bool {
	if r, ok := t.accumulator.(*ranks); ok && !t.done {
		return first < r.end && last >= r.first
	}
	return !t.done
}

// EndPass tells that all the values have come.
func (t *Tally) EndPass() {
	r, ok := t.accumulator.(*ranks)
	t.done = t.done || !ok || r.endPass()
}

// Results gives the result at each place. Call it once, when no pass is pending.
func (t *Tally) Results() []float64 { return t.results() }

// Add takes some values. It keeps none of its arguments.
func Add[T data.Number](t *Tally, values []T, to To) {
	if t.done || len(values) == 0 {
		return
	}
	if !t.usesWith {
		to.With = Factor{Common: 1}
	}
	if s, ok := t.accumulator.(*sums); ok && addQuickly(s, values, to, !t.usesWith) {
		return
	}
	addPlainly(t, values, to)
}

// AddColumn is Add for the samples of a column, last axis fastest.
func (t *Tally) AddColumn(c data.Column, to To) {
	switch samples := c.Native().(type) {
	case []float32:
		Add(t, samples, to)
	case []uint8:
		Add(t, samples, to)
	case []int16:
		Add(t, samples, to)
	case []uint16:
		Add(t, samples, to)
	default:
		Add(t, c.Floats(), to)
	}
}

// addPlainly hands the accumulator the values that count, a stretch at a time.
func addPlainly[T data.Number](t *Tally, values []T, to To) {
	if n := min(len(values), stretch); len(t.places) < n {
		t.places = make([]int32, n)
		t.values = make([]float64, n)
		t.with = make([]float64, n)
	}
	n := 0
	for i, sample := range values {
		at := int32(to.First + i*to.Step)
		if to.Places != nil {
			at = to.Places[i]
		}
		with := to.With.Common
		if to.With.Each != nil {
			with *= to.With.Each[i]
		}
		v := float64(sample)
		if at < 0 || math.IsNaN(v) || math.IsNaN(with) {
			continue
		}
		t.places[n] = at
		t.values[n] = v
		t.with[n] = with
		n++
		if n == len(t.places) {
			t.add(t.places, t.values, t.with)
			n = 0
		}
	}
	t.add(t.places[:n], t.values[:n], t.with[:n])
}

// Of applies a rule to one list of values. With has their weights or positions, if the rule takes any.
func Of(s Spec, values, with []float64) float64 {
	s.Depth = max(len(values), 1)
	t := New(s, 1)
	for t.Pending() {
		Add(t, values, To{With: Factor{1, with}})
		t.EndPass()
	}
	return t.Results()[0]
}
