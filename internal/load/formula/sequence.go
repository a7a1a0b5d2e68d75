package formula

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
)

// sequence tells which states along an axis are neighbours. Each array of a ragged axis, and each group, is
// a chain of its own. A chain keeps the order of storage if its states rise or fall, and is else sorted.
type sequence struct {
	states []float64
	chains [][]int
	links  []link // by index
}

type link struct {
	chain []int // nil for an index that is in none, since its state or a key is MISSING
	place int
}

// newSequence orders a field over one axis. The keys vary along no other.
func newSequence(along data.Field, keys []data.Field, pos diag.Pos) (*sequence, error) {
	column, err := along.Load()
	if err != nil {
		return nil, err
	}
	axis := along.Axes[0]
	if axis.Parent != nil {
		keys = append(slices.Clip(keys), data.Field{Axes: along.Axes, Source: data.NewColumn(asFloats(parents(axis)))})
	}
	g, err := newGrouping(keys, nil, along.Axes, pos)
	if err != nil {
		return nil, err
	}
	s := &sequence{states: column.AppendFloats(nil), chains: make([][]int, g.count), links: make([]link, axis.Len)}
	for i, state := range s.states {
		if group := g.values[i*g.strides[0]]; group >= 0 && !math.IsNaN(state) {
			s.chains[group] = append(s.chains[group], i)
		}
	}
	rising := func(i, j int) int { return cmp.Compare(s.states[i], s.states[j]) }
	for _, chain := range s.chains {
		for k := 1; k < len(chain) && along.Role == data.Longitude; k++ { // a region may lie across the seam
			s.states[chain[k]] -= 360 * math.RoundToEven((s.states[chain[k]]-s.states[chain[k-1]])/360)
		}
		if along.Labels == nil && !slices.IsSortedFunc(chain, func(i, j int) int { return rising(j, i) }) {
			slices.SortStableFunc(chain, rising)
		}
		for place, i := range chain {
			s.links[i] = link{chain, place}
		}
	}
	return s, nil
}

// neighbour gives the index that is some steps on from another, or -1.
func (s *sequence) neighbour(i, steps int) int {
	l := s.links[i]
	if at := l.place + steps; at >= 0 && at < len(l.chain) {
		return l.chain[at]
	}
	return -1
}

// repeats reports whether some chain has a state twice.
func (s *sequence) repeats() bool {
	for i, state := range s.states {
		if next := s.neighbour(i, 1); next >= 0 && s.states[next] == state {
			return true
		}
	}
	return false
}

func asFloats(indices []int) []float64 {
	values := make([]float64, len(indices))
	for i, index := range indices {
		values[i] = float64(index)
	}
	return values
}
