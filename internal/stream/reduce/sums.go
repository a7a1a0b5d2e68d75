package reduce

import (
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream"
)

//go:generate go run -C ../../dev/avogen ./reduce -pkg reduce -out ../../stream/reduce/kernels_amd64.s -stubs ../../stream/reduce/kernels_amd64.go

// The conversions to float64 around products in this package forbid fused multiply-adds, which would
// make results differ between processors.

// sums gives means, sums and counts.
type sums struct {
	rule            Rule
	totals, weights []float64
	// whole counts the rows of places to which values came with no gaps, which are not yet in weights.
	// That halves the memory that a mean of maps has to write.
	whole map[row]float64
}

// row is some places, one after another.
type row struct{ first, length int }

const (
	// lanes is the number of partial sums in a fold. Kernels and plain loops have the same, and so the same result.
	lanes = 16
	// longRow is the least that is worth counting as a whole.
	longRow = 256
)

func newSums(rule Rule, places int) *sums {
	return &sums{rule, stream.Allocate[float64](places), stream.Allocate[float64](places), map[row]float64{}}
}

func (s *sums) add(places []int32, values, weights []float64) {
	for i, at := range places {
		s.totals[at] += float64(values[i] * weights[i])
		s.weights[at] += weights[i]
	}
}

func (s *sums) results() []float64 {
	for r, n := range s.whole { // in any order, as these are whole numbers
		for i := range r.length {
			s.weights[r.first+i] += n
		}
	}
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
// Values that are counted all have the weight 1.
func addQuickly[T data.Number](s *sums, values []T, to To, counted bool) bool {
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
	case to.Places != nil && s.rule == Count && isWhole[T]() && len(values) > 16*len(s.weights):
		countOff(s.weights, to.Places[:len(values)])
	case to.Places != nil:
		scatter(s, to.Places, values, with.Common)
	case to.Step == 1 && to.First >= 0:
		zip(s, to.First, values, with.Common, counted)
	default:
		return false
	}
	return true
}

// fold sums values and their weights, which are all 1 if nil.
func fold[T data.Number](values []T, weights []float64) (total, weight float64) {
	var sums [lanes]float64
	if weights == nil {
		present, done := vectorFold(values, &sums)
		for i := done; i < len(values); i++ {
			if v := float64(values[i]); !math.IsNaN(v) {
				sums[i%lanes] += v
				present++
			}
		}
		weight = float64(present)
	}
	for i, w := range weights[:min(len(weights), len(values))] {
		if v := float64(values[i]); !math.IsNaN(v) && !math.IsNaN(w) {
			sums[i%lanes] += float64(v * w)
			weight += w
		}
	}
	for _, sum := range sums[:min(lanes, len(values))] {
		total += sum
	}
	return total, weight
}

// zip adds value i to place first+i.
func zip[T data.Number](s *sums, first int, values []T, weight float64, counted bool) {
	totals := s.totals[first:][:len(values)]
	gaps, done := vectorZip(values, totals, weight)
	for i := done; i < len(values); i++ {
		if v := float64(values[i]); math.IsNaN(v) {
			gaps = true
		} else {
			totals[i] += float64(v * weight)
		}
	}
	if counted && !gaps && len(values) >= longRow {
		s.whole[row{first, len(values)}]++
		return
	}
	weights := s.weights[first:][:len(values)]
	for i := vectorMark(values, weights, weight); i < len(values); i++ {
		if !math.IsNaN(float64(values[i])) {
			weights[i] += weight
		}
	}
}

// isWhole reports whether a type is of integers, which are never MISSING.
func isWhole[T data.Number]() bool { return T(1)/2 == 0 }

// countOff counts how often each of a few places occurs among many. Neighbours, which often share a place,
// go to different counters, so that none waits for the one before.
func countOff(counts []float64, places []int32) {
	counters := make([][4]int, len(counts))
	count := func(at int32, way int) {
		if uint(at) < uint(len(counters)) {
			counters[at][way]++
		}
	}
	for ; len(places) >= 4; places = places[4:] {
		count(places[0], 0)
		count(places[1], 1)
		count(places[2], 2)
		count(places[3], 3)
	}
	for _, at := range places {
		count(at, 0)
	}
	for at, c := range counters {
		counts[at] += float64(c[0] + c[1] + c[2] + c[3])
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
