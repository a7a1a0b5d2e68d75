package reduce

import (
	"math"

	"github.com/avid/avid/data"
)

// The conversions to float64 around products in this package forbid fused multiply-adds, which would
// make results differ between processors.

// sums gives means, sums and counts.
type sums struct {
	rule            Rule
	totals, weights []float64
}

func newSums(rule Rule, places int) *sums {
	return &sums{rule, make([]float64, places), make([]float64, places)}
}

func (s *sums) add(places []int32, values, weights []float64) {
	for i, at := range places {
		s.totals[at] += float64(values[i] * weights[i])
		s.weights[at] += weights[i]
	}
}

func (s *sums) results() []float64 {
	if s.rule == Count {
		return s.weights
	}
	for at, weight := range s.weights {
		switch {
		case weight == 0:
			s.totals[at] = math.NaN()
		case s.rule == Mean:
			s.totals[at] /= weight
		}
	}
	return s.totals
}

// addQuickly has loops of their own for the commonest ways to add, and reports whether this is one.
func addQuickly[T data.Number](s *sums, values []T, to To) bool {
	with := to.With
	switch {
	case math.IsNaN(with.Common):
	case to.Places == nil && to.Step == 0 && to.First >= 0:
		total, weight := fold(values, with.Each)
		if weight != 0 {
			s.totals[to.First] += float64(total * with.Common)
			s.weights[to.First] += float64(weight * with.Common)
		}
	case with.Each != nil:
		return false
	case to.Places != nil:
		scatter(s, to.Places, values, with.Common)
	case to.Step == 1 && to.First >= 0:
		zip(s.totals[to.First:], s.weights[to.First:], values, with.Common)
	default:
		return false
	}
	return true
}

// fold sums values and their weights, which are all 1 if nil.
func fold[T data.Number](values []T, weights []float64) (total, weight float64) {
	for i, sample := range values {
		w := 1.0
		if weights != nil {
			w = weights[i]
		}
		if v := float64(sample); !math.IsNaN(v) && !math.IsNaN(w) {
			total += float64(v * w)
			weight += w
		}
	}
	return total, weight
}

// zip adds value i to place i.
func zip[T data.Number](totals, weights []float64, values []T, weight float64) {
	totals = totals[:len(values)]
	weights = weights[:len(values)]
	for i, sample := range values {
		if v := float64(sample); !math.IsNaN(v) {
			totals[i] += float64(v * weight)
			weights[i] += weight
		}
	}
}

func scatter[T data.Number](s *sums, places []int32, values []T, weight float64) {
	places = places[:len(values)]
	totals := s.totals
	weights := s.weights[:len(totals)]
	for i, sample := range values {
		if at, v := places[i], float64(sample); at >= 0 && !math.IsNaN(v) {
			totals[at] += float64(v * weight)
			weights[at] += weight
		}
	}
}
