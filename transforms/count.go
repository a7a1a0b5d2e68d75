package transforms

// The rewrite that adds the atom count.

import (
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// addCount: X becomes (X, count), where X is the innermost scalar that shows. The object's scalars on
// axes then pool, in round bins if the mapping gives them no others.
func (p *plan) addCount(leaves []leaf) error {
	e, _ := p.mapping.Entry("count", 0)
	if _, derived := e.Source(); !derived || e.To.Kind == mapping.Unmapped {
		return nil
	}
	var shown []*slot
	for _, s := range p.sites {
		if !s.array {
			shown = append(shown, slices.DeleteFunc(slices.Clone(s.slots), func(c *slot) bool { return c.to.Kind == mapping.Unmapped })...)
		}
	}
	// An object that has values of its own there, such as a fitted curve, is only overlaid.
	if slices.ContainsFunc(shown, func(c *slot) bool { return c.to == e.To }) || shown == nil && !p.hasAllMapped() {
		return nil
	}
	if rule := p.mapping.Settings(e.To.Whole()).Composite; rule != "" && rule != mapping.Count {
		return diag.Errorf(e.Pos, "%s shows the number of samples, so it cannot show their %s", e.To, rule).Fix("map the value to it in place of count")
	}
	depth := func(l leaf) int {
		if shown != nil && !slices.ContainsFunc(shown, func(c *slot) bool { return c.site.outer == l.site().outer }) {
			return -1
		}
		return len(l.site().scope())
	}
	host := slices.MaxFunc(leaves, func(a, b leaf) int { return depth(a) - depth(b) })
	s := p.derivedSite("count", typelang.Integer, host.site())
	count := s.slots[0]
	count.series = membership
	count.entry.Composite = mapping.Count
	count.slotOrigin = slotOrigin{isCount: true, counted: countedAt(s, shown, leaves)}
	host.add(s)
	for _, c := range shown {
		isVertex := slices.ContainsFunc(shown, func(other *slot) bool { return other != c && other.to == c.to })
		c.pools = c.pools || c.to.Kind == mapping.Space && !c.combines() && !c.isText() && !isVertex
	}
	p.step("count", func() string {
		if slices.ContainsFunc(shown, func(c *slot) bool { return c.pools && c.datePart == 0 && c.entry.Every == "" }) {
			return "each sample counts as one; numbers on an axis that has no states go to round bins"
		}
		return "each sample counts as one"
	})
	return nil
}

// countedAt tells which scalars make a sample, where any of them is present.
func countedAt(count *site, shown []*slot, leaves []leaf) (counted condition) {
	for _, c := range shown {
		if c.site.outer != count.outer {
			continue
		}
		if isDomain(c.to) {
			return nil
		}
		counted = append(counted, c)
	}
	for _, l := range leaves {
		if shown == nil && l.site().outer == count.outer {
			counted = append(counted, l.site().slots[0])
		}
	}
	return counted
}

// hasAllMapped reports whether every atom that the mapping shows, but for count, is one of the object's.
func (p *plan) hasAllMapped() bool {
	return !slices.ContainsFunc(p.mapping.Entries, func(e mapping.Entry) bool {
		return e.To.Kind != mapping.Unmapped && e.Name != "count" && !slices.ContainsFunc(p.sites, func(s *site) bool { return s.atom.Name == e.Name })
	})
}
