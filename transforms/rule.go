package transforms

import (
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

// either is the rule of TWO: inclusive or.
const either mapping.Rule = "or"

// rule says how the values at one place become one.
type rule struct {
	name    mapping.Rule // empty if combine is set
	combine func([]float64) float64
	snap    func(float64) float64 // rounds the result to the range's states
	turn    float64               // a full circle, for the mean of compass directions
}

// ruleOf names the rule of a piece's range.
func (p *plan) ruleOf(piece *piece) mapping.Rule {
	switch s := p.mapping.Settings(piece.atom.Whole()); {
	case piece.value != nil && piece.value.isCount:
		return mapping.Count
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
	r := ruleFor(o.ruleOf(p), p.value)
	r.combine = g.Settings.Combine
	if r.name == mapping.Mean || isStatistic(r.name) {
		r.snap = g.snap
	}
	return r
}

// ruleFor fits a rule to the values of a slot, which is nil for MEMBER.
func ruleFor(name mapping.Rule, c *slot) rule {
	r := rule{name: name}
	if name == mapping.Mean && c != nil && c.Role == data.Direction {
		r.turn = 360
		if scale, _, ok := units.Convert("degree", c.Unit); ok {
			r.turn *= scale
		}
	}
	return r
}

// measuresChange reports whether a rule tells how values differ, so that its result is not among them.
func measuresChange(name mapping.Rule) bool {
	return name == mapping.Std || name == mapping.Sem || name == mapping.Slope
}

// isStatistic reports whether a rule is a percentile, or measures change.
func isStatistic(name mapping.Rule) bool {
	_, ranked := reduce.Rule(name).Percentile()
	return ranked || measuresChange(name)
}

func (r rule) isOrdered() bool {
	return r.name == mapping.First || r.name == mapping.Last || r.combine != nil
}

func (r rule) ignoresRepeats() bool { return r.name == either || reduce.Rule(r.name).Picks() }

// again gives the rule for values that this one has already combined.
func (r rule) again() rule {
	switch {
	case r.name == mapping.Count:
		return rule{name: mapping.Sum}
	case r.combine != nil || isStatistic(r.name):
		return rule{name: mapping.Mean}
	}
	return r
}

func weighs(name mapping.Rule, weight mapping.Weight) bool {
	return weight == mapping.ByCell && reduce.Rule(name).Weighs()
}

func (r rule) spec() reduce.Spec {
	if r.name == either {
		return reduce.Spec{Rule: reduce.Max}
	}
	return reduce.Spec{Rule: reduce.Rule(r.name), Custom: r.combine, Turn: r.turn}
}

// finish makes a tally's results those of a display: MISSING where nothing was counted, and on the range's states.
func (r rule) finish(results []float64) []float64 {
	if r.name != mapping.Count && r.snap == nil {
		return results
	}
	for at, v := range results {
		switch {
		case r.snap != nil:
			results[at] = r.snap(v)
		case v == 0:
			results[at] = math.NaN()
		}
	}
	return results
}
