package transforms

import (
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

// either is the rule of TWO: inclusive or.
const either mapping.Rule = "or"

// rule says how the values at one place become one.
type rule struct {
	name    mapping.Rule // empty if combine is set
	combine func([]float64) float64
	snap    func(float64) float64 // rounds a mean to the range's states, if it has them
}

// ruleOf names the rule of a piece's range.
func (p *plan) ruleOf(piece *piece) mapping.Rule {
	switch s := p.mapping.Settings(piece.atom.Whole()); {
	case s.Combine != nil:
		return ""
	case s.Composite != "":
		return s.Composite
	case piece.atom == mapping.TWO:
		return either
	case s.Scale == mapping.Category || piece.value.isText():
		return mapping.Last
	}
	return mapping.Mean
}

func (o *object) rule(p *piece) rule {
	g := o.view.gauges[p.atom.Whole()]
	r := rule{name: o.ruleOf(p), combine: g.Settings.Combine}
	if r.name == mapping.Mean {
		r.snap = g.snap
	}
	return r
}

func (r rule) isOrdered() bool {
	return r.name == mapping.First || r.name == mapping.Last || r.combine != nil
}

func (r rule) ignoresRepeats() bool {
	return r.name != mapping.Mean && r.name != mapping.Sum && r.name != mapping.Count && r.combine == nil
}

// again gives the rule for values that this one has already combined.
func (r rule) again() rule {
	switch {
	case r.name == mapping.Count:
		return rule{name: mapping.Sum}
	case r.combine != nil:
		return rule{name: mapping.Mean}
	}
	return r
}

func weighs(name mapping.Rule, weight mapping.Weight) bool {
	return weight == mapping.ByCell && (name == mapping.Mean || name == mapping.Sum)
}

// tally applies a rule at each of a number of places, to values that come a block at a time.
type tally struct {
	rule
	results []float64 // for a mean, the sum; but for that and a count, NaN until a value comes
	weights []float64 // for a mean
	lists   [][]float64
}

func newTally(r rule, places int) *tally {
	t := &tally{rule: r, results: make([]float64, places)}
	switch r.name {
	case mapping.Mean:
		t.weights = make([]float64, places)
		return t
	case mapping.Count:
		return t
	}
	for i := range t.results {
		t.results[i] = math.NaN()
	}
	if r.combine != nil {
		t.lists = make([][]float64, places)
	}
	return t
}

// add takes values, skipping those that are MISSING or whose place is negative. Weights may be nil.
func (t *tally) add(places []int32, values data.Column, weights []float64) {
	switch samples := values.Native().(type) {
	case []float32:
		addTo(t, places, samples, weights)
	case []uint8:
		addTo(t, places, samples, weights)
	case []int16:
		addTo(t, places, samples, weights)
	case []float64:
		addTo(t, places, samples, weights)
	default:
		addTo(t, places, values.Floats(), weights)
	}
}

func addTo[T data.Number](t *tally, places []int32, samples []T, weights []float64) {
	places = places[:len(samples)]
	if t.name == mapping.Mean && weights == nil { // the commonest rules have loops of their own
		sums, counts := t.results, t.weights[:len(t.results)]
		for i, sample := range samples {
			if at, v := places[i], float64(sample); at >= 0 && !math.IsNaN(v) {
				sums[at] += v
				counts[at]++
			}
		}
		return
	}
	if t.name == mapping.Count {
		for i, sample := range samples {
			if at := places[i]; at >= 0 && !math.IsNaN(float64(sample)) {
				t.results[at]++
			}
		}
		return
	}
	update := t.updater()
	for i, sample := range samples {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		if at, v := places[i], float64(sample); at >= 0 && !math.IsNaN(v) && !math.IsNaN(weight) {
			update(at, v, weight)
		}
	}
}

func (t *tally) updater() func(at int32, v, weight float64) {
	results := t.results
	switch t.name {
	case mapping.Mean:
		return func(at int32, v, weight float64) {
			results[at], t.weights[at] = results[at]+float64(v*weight), t.weights[at]+weight
		}
	case mapping.Sum:
		return func(at int32, v, weight float64) {
			if math.IsNaN(results[at]) {
				results[at] = 0
			}
			results[at] += float64(v * weight)
		}
	case mapping.Last:
		return func(at int32, v, _ float64) { results[at] = v }
	case mapping.First:
		return func(at int32, v, _ float64) {
			if math.IsNaN(results[at]) {
				results[at] = v
			}
		}
	case mapping.Min:
		return func(at int32, v, _ float64) {
			if !(results[at] <= v) {
				results[at] = v
			}
		}
	case mapping.Max, either:
		return func(at int32, v, _ float64) {
			if !(results[at] >= v) {
				results[at] = v
			}
		}
	}
	return func(at int32, v, _ float64) { t.lists[at] = append(t.lists[at], v) }
}

// finish gives the result at each place: MISSING where no value came.
func (t *tally) finish() []float64 {
	for at, weight := range t.weights {
		t.results[at] /= weight
		if t.snap != nil {
			t.results[at] = t.snap(t.results[at])
		}
	}
	for at, n := range t.results {
		if n == 0 && t.name == mapping.Count {
			t.results[at] = math.NaN()
		}
	}
	for at, list := range t.lists {
		if list != nil {
			t.results[at] = t.combine(list)
		}
	}
	return t.results
}
