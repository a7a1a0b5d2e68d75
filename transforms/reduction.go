package transforms

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/mapping"
)

// Reduction tells of values that were combined, for a caption such as "mean over time".
type Reduction struct {
	Names    []string     // of the atoms whose values were combined
	Rule     mapping.Rule // empty for a Go program's own
	Over     []string     // the unmapped domains, but for a list alone that is cut into Groups
	Weighted bool
	Circular bool // a mean of compass directions
	// Groups says how the samples were grouped, in phrases such as "by season" and "in each month".
	Groups []string
	Spread []mapping.Spread
}

// addReductions notes what an object combines as a matter of course, not only where samples happen to coincide.
func (v *View) addReductions(p *plan) {
	for _, piece := range p.root.pieces {
		coordinates := slices.Concat(piece.space[:]...)
		// The states of an array have places of their own if a coordinate on a continuous axis varies with them.
		var apart []*site
		for _, c := range coordinates {
			if c.combines() {
				v.addReduction(c, Reduction{Rule: c.entry.Composite, Spread: c.entry.Spread, Groups: piece.groups()}, c.entry.Weight, nil)
			} else if !c.site.array && c.gauge.States == nil && !c.pools {
				apart = append(apart, c.site.scope()...)
			} else if c.site.array && c.keepsCells(coordinates) {
				apart = append(apart, c.site)
			}
		}
		for _, choice := range piece.choices {
			if c := choice.use.slots[0]; !c.site.array && coordinates == nil && !c.pools {
				apart = append(apart, c.site.scope()...)
			}
		}
		if c := piece.value; c != nil && piece.atom != mapping.TWO && !c.pools {
			v.addReduction(c, Reduction{Rule: p.ruleOf(piece), Groups: piece.groups()}, c.gauge.Settings.Weight, apart)
		}
	}
}

// groups tells of the bins and the parts of dates that a piece's samples are pooled in.
func (p *piece) groups() []string {
	slots := slices.Concat(p.space[:]...)
	for _, choice := range p.choices {
		slots = append(slots, choice.use.slots...)
	}
	var phrases, parts []string
	for _, c := range append(slots, p.value) {
		switch {
		case c == nil:
		case c.datePart != 0 && c.entry.Every == "":
			parts = append(parts, partWords(c.datePart))
		case c.bins == nil || c.bins.words == "":
		case len(phrases) > 0 && strings.HasPrefix(phrases[0], inBinsOf) && strings.HasPrefix(c.bins.words, inBinsOf):
			phrases[0] += " × " + strings.TrimPrefix(c.bins.words, inBinsOf)
		case len(phrases) > 0:
			phrases = append(phrases, "and "+c.bins.words)
		default:
			phrases = append(phrases, c.bins.words)
		}
	}
	if parts != nil {
		phrases = append(phrases, "by "+diag.List(parts))
	}
	return phrases
}

func (v *View) addReduction(c *slot, r Reduction, weight mapping.Weight, apart []*site) {
	r.Weighted = weighs(r.Rule, weight)
	r.Circular = ruleFor(r.Rule, c).turn != 0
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
	v.checkReduction(c, &r)
	if r.Groups != nil && len(r.Over) == 1 && c.site.outer.isList() { // "sum in each month" needs no "over row"
		r.Over = nil
	}
	i := slices.IndexFunc(v.Reductions, func(other Reduction) bool {
		other.Names = nil
		return reflect.DeepEqual(other, r)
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
func (v *View) checkReduction(c *slot, r *Reduction) {
	note := func(format string, args ...any) {
		if text := fmt.Sprintf(format, args...); !slices.Contains(v.Notes, text) {
			v.Notes = append(v.Notes, text)
		}
	}
	onMesh := func(d *slot) bool { return meshaxis.Of(d.site.axes[0]) != nil }
	hasCells := func(d *slot) bool {
		if onMesh(d) {
			return true
		}
		if d.site.isList() || d.isText() || c.site.isScattered() && c.site.beside(data.Latitude).variesAlong(d) {
			return false
		}
		return d.ownAxis() != nil || len(d.site.axes) == 2 || d.Role == data.Latitude
	}
	switch without := slices.DeleteFunc(c.site.unmapped(), hasCells); {
	case !r.Weighted:
	case len(without) > 0 && len(without) == len(c.site.unmapped()):
		r.Weighted = false
		if slices.ContainsFunc(without, func(d *slot) bool { return !d.site.isList() }) { // the ledger of requests tells of lists
			note("the states of %s have no cells, so weight: cell leaves the samples of %s equal", diag.List(r.Over), c.name)
		}
	case c.site.isScattered() && !slices.ContainsFunc(c.site.unmapped(), onMesh):
		note("the areas of the cells of %s are not known, so weight: cell leaves its places equal", c.name)
	}
	if r.Weighted && r.Spread != nil {
		note("the %s of %s is weighted by cells, but its spread is not", r.Rule, c.name)
	}
	if along, err := c.site.slopeDomain(); r.Rule == mapping.Slope && err == nil && along.site.isList() {
		note("the slope of %s is per %s, in the order of the data; to fit it against a column of a table, map that to none, as in --map year=none", c.name, along.name)
	}
	if c.Role == data.Direction && (isStatistic(r.Rule) || r.Spread != nil) {
		note("%s is a compass direction, but only its mean is circular; other rules take 359° as far from 0°", c.name)
	}
}
