package transforms

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// Reduction tells of values that were combined, for a caption such as "mean over time".
type Reduction struct {
	Names    []string     // of the atoms whose values were combined
	Rule     mapping.Rule // empty for a Go program's own
	Over     []string     // the unmapped domains
	Weighted bool
	Circular bool // a mean of compass directions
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
	r := Reduction{Rule: rule, Weighted: weighs(rule, weight), Circular: ruleFor(rule, c).turn != 0}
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
	v.checkReduction(c, &r, weight)
	i := slices.IndexFunc(v.Reductions, func(other Reduction) bool {
		return other.Rule == r.Rule && other.Weighted == r.Weighted && other.Circular == r.Circular && slices.Equal(other.Over, r.Over)
	})
	if i < 0 {
		i = len(v.Reductions)
		v.Reductions = append(v.Reductions, r)
	}
	if name := c.site.atom.Name; !slices.Contains(v.Reductions[i].Names, name) {
		v.Reductions[i].Names = append(v.Reductions[i].Names, name)
	}
}

// checkReduction notes where a rule does less than it seems to.
func (v *View) checkReduction(c *slot, r *Reduction, weight mapping.Weight) {
	note := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(v.Notes, text) {
			v.Notes = append(v.Notes, text)
		}
	}
	hasCells := func(d *slot) bool {
		return !d.site.isList() && !d.isText() && (d.ownAxis() != nil || len(d.site.axes) == 2 || d.Role == data.Latitude) &&
			!(c.site.isScattered() && c.site.beside(data.Latitude).variesAlong(d))
	}
	switch without := slices.DeleteFunc(c.site.unmapped(), hasCells); {
	case weight != mapping.ByCell || c.isCategory():
	case !r.Weighted:
		note("weight: cell applies to a mean or a sum, so the %s of %s is not weighted", cmp.Or(r.Rule, "composite"), c.name)
	case len(without) > 0 && len(without) == len(c.site.unmapped()):
		r.Weighted = false
		note("the states of %s have no cells, so weight: cell leaves the samples of %s equal", diag.List(r.Over), c.name)
	case c.site.isScattered():
		note("the areas of the cells of %s are not known, so weight: cell leaves its places equal", c.name)
	}
	if c.Role == data.Direction && isStatistic(r.Rule) {
		note("%s is a compass direction, but its %s is that of plain numbers, with 359° far from 0°", c.name, r.Rule)
	}
}
