package transforms

import (
	"slices"

	"github.com/avid/avid/mapping"
)

// Reduction tells of values that were combined, for a caption such as "mean over time".
type Reduction struct {
	Names    []string     // of the atoms whose values were combined
	Rule     mapping.Rule // empty for a Go program's own
	Over     []string     // the unmapped domains
	Weighted bool
}

// addReductions notes what an object combines as a matter of course, not only where samples happen to coincide.
func (v *View) addReductions(p *plan) {
	for _, piece := range p.root.pieces {
		coordinates := slices.Concat(piece.space[:]...)
		// The states of an array have places of their own if a coordinate on a continuous axis varies with them.
		var apart []*site
		for _, c := range coordinates {
			if c.combines() {
				v.addReduction(c, c.entry.Composite, c.entry.Weight, nil)
			} else if !c.site.array && c.gauge.States == nil {
				apart = append(apart, c.site.scope()...)
			}
		}
		for _, choice := range piece.choices {
			if s := choice.use.site(); !s.array && coordinates == nil {
				apart = append(apart, s.scope()...)
			}
		}
		if piece.value != nil && piece.atom != mapping.TWO {
			v.addReduction(piece.value, p.ruleOf(piece), piece.value.gauge.Settings.Weight, apart)
		}
	}
}

func (v *View) addReduction(c *slot, rule mapping.Rule, weight mapping.Weight, apart []*site) {
	r := Reduction{Rule: rule, Weighted: weighs(rule, weight)}
	for _, array := range c.site.scope() {
		if slices.Contains(apart, array) {
			continue
		}
		for _, u := range array.uses() {
			single := len(array.axes) == 1 && array.axes[0].Len <= 1
			if u.to.Kind == mapping.Unmapped && !single && !slices.Contains(r.Over, u.plainName()) {
				r.Over = append(r.Over, u.plainName())
			}
		}
	}
	if r.Over == nil {
		return
	}
	i := slices.IndexFunc(v.Reductions, func(other Reduction) bool {
		return other.Rule == r.Rule && other.Weighted == r.Weighted && slices.Equal(other.Over, r.Over)
	})
	if i < 0 {
		i = len(v.Reductions)
		v.Reductions = append(v.Reductions, r)
	}
	if name := c.site.atom.Name; !slices.Contains(v.Reductions[i].Names, name) {
		v.Reductions[i].Names = append(v.Reductions[i].Names, name)
	}
}
