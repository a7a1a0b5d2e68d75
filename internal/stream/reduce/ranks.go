package reduce

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/stream"
)

// mostHeld values are held by one tally, however large the memory budget.
const mostHeld = 1 << 27

// DefaultRoom is how many values the percentiles of one pass may hold between them.
func DefaultRoom() int { return budget.Cap(mostHeld, 3*8) }

// ranks gives percentiles, and applies a program's own rule.
//
// A first pass counts the values at each place, unless the Spec bounds them. Each further pass holds the
// values of as many places as there is room for. A place that has too many even by itself is left to a sieve.
type ranks struct {
	Spec
	fraction float64
	counts   []int // of the values at each place, or a bound on them
	found    []float64

	first, end int // the places of this pass
	counting   bool
	sieve      *sieve
	held       []float64
	starts     []int // place first+i has held[starts[i]:next[i]]
	next       []int
}

func newRanks(s Spec, places int) *ranks {
	rank, _ := s.Rule.Percentile()
	r := &ranks{Spec: s, fraction: rank / 100, counts: slices.Repeat([]int{s.Depth}, places), found: missing(places)}
	if r.Room == 0 {
		r.Room = DefaultRoom()
	}
	if s.Depth == 0 {
		r.counting = true
		r.end = places
	} else {
		r.plan(0)
	}
	return r
}

// plan prepares a pass over the places from first onwards.
func (r *ranks) plan(first int) {
	r.first, r.end = first, first
	r.starts = r.starts[:0]
	r.sieve = nil
	total := 0
	for r.end < len(r.counts) && (total+r.counts[r.end] <= r.Room || r.end == first) {
		r.starts = append(r.starts, total)
		total += r.counts[r.end]
		r.end++
	}
	if total > r.Room && r.Custom == nil {
		r.sieve = newSieve(r.fraction, r.Room)
		r.held = nil
		return
	}
	r.next = append(r.next[:0], r.starts...)
	if len(r.held) < total {
		r.held = nil // for the collector to take first
		r.held = make([]float64, total)
	}
}

func (r *ranks) add(places []int32, values, _ []float64) {
	for i, at := range places {
		switch k := int(at) - r.first; {
		case k < 0 || int(at) >= r.end:
		case r.counting:
			r.counts[k]++
		case r.sieve != nil:
			r.sieve.add(values[i])
		default:
			r.held[r.next[k]] = values[i]
			r.next[k]++
		}
	}
}

// endPass reports whether every place has its result.
func (r *ranks) endPass() bool {
	finished := r.end
	switch {
	case r.counting:
		r.counting = false
		finished = 0
	case r.sieve != nil:
		result, done := r.sieve.endPass()
		if !done {
			return false
		}
		r.found[r.first] = result
	default:
		r.settleHeld()
	}
	if finished == len(r.counts) {
		r.held = nil
		return true
	}
	r.plan(finished)
	return false
}

func (r *ranks) settleHeld() {
	const taskValues = 1 << 16
	grain := taskValues * len(r.starts) / max(len(r.held), 1)
	_ = stream.For(context.Background(), len(r.starts), grain, func(lo, hi int) error { // neither it nor its context fails
		for k := lo; k < hi; k++ {
			switch values := r.held[r.starts[k]:r.next[k]:r.next[k]]; {
			case len(values) == 0:
			case r.Custom != nil:
				r.found[r.first+k] = r.Custom(slices.Clone(values)) // which it may keep
			default:
				rank, share := locate(r.fraction, len(values))
				low, high := neighbours(values, rank)
				r.found[r.first+k] = between(low, high, share)
			}
		}
		return nil
	})
}

func (r *ranks) results() []float64 { return r.found }

// locate finds a fraction of the way through n sorted values: past the one at rank, by a share of the gap to the next.
func locate(fraction float64, n int) (rank int, share float64) {
	whole, share := math.Modf(fraction * float64(n-1))
	return int(whole), share
}

func between(low, high, share float64) float64 {
	switch {
	case share == 0 || low == high:
		return low
	case math.IsInf(low, 0):
		return low + high
	}
	return low + float64(share*(high-low))
}

// neighbours gives the value that sorting would put at a rank, and the next, which after the last is +Inf.
// It reorders the values. The method is Hoare's FIND, which sorts outright if its pivots keep failing.
func neighbours(values []float64, rank int) (low, high float64) {
	const few, mostRounds = 12, 100
	from, to := 0, len(values)-1
	for round := 0; to-from > few && round < mostRounds; round++ {
		a, b, c := values[from], values[(from+to)/2], values[to]
		pivot := max(min(a, b), min(max(a, b), c))
		i, j := from, to
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i++
				j--
			}
		}
		switch {
		case rank <= j:
			to = j
		case rank >= i:
			from = i
		default:
			from, to = rank, rank
		}
	}
	slices.Sort(values[from : to+1])
	high = math.Inf(1)
	for _, v := range values[rank+1:] {
		if v < high {
			high = v
		}
	}
	return values[rank], high
}
