package transforms

// The intervals about a combined coordinate.

import (
	"slices"

	"github.com/avid/avid/mapping"
)

// centreOf gives the composite that a spread is about, if none is given.
func centreOf(s mapping.Spread) mapping.Rule {
	if s[1] == "" {
		return mapping.Mean
	}
	return mapping.Median
}

// rulesOf lists a coordinate's own rule, and then those that its spreads need.
func rulesOf(e mapping.Entry) []mapping.Rule {
	rules := []mapping.Rule{e.Composite}
	for _, spread := range e.Spread {
		for _, end := range spread {
			if end != "" && !slices.Contains(rules, end) {
				rules = append(rules, end)
			}
		}
	}
	return rules
}

// spreadStrands gives a strand for each spread of each coordinate, in which that coordinate is an interval.
func (m *meeting) spreadStrands() []*strand {
	var spreads []*strand
	for axis, vertices := range m.space {
		for i, c := range vertices {
			if !c.combines() {
				continue
			}
			under := func(name mapping.Rule) []float64 {
				return m.results[vertexAtom(axis, i, slices.Index(rulesOf(c.slot.entry), name))].Floats()
			}
			for k, spread := range slices.Backward(c.slot.entry.Spread) {
				var low, high []float64
				if spread[1] == "" {
					low, high = about(under(c.slot.entry.Composite), under(spread[0]))
				} else {
					low, high = under(spread[0]), under(spread[1])
				}
				ends := []coordinate{m.coordinate(c.slot, low), m.coordinate(c.slot, high)}
				s := *m.strand
				s.space[axis] = ends
				s.spread = k + 1
				s.spreads = len(c.slot.entry.Spread)
				m.spreads = max(m.spreads, s.spreads)
				spreads = append(spreads, &s)
			}
		}
	}
	return spreads
}

func about(centres, deviations []float64) (low, high []float64) {
	for i, v := range centres {
		low = append(low, v-deviations[i])
		high = append(high, v+deviations[i])
	}
	return low, high
}
