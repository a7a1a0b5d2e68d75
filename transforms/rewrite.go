package transforms

// The rewrites that come before the paper's transforms. They add the atoms that are derived: the parts of
// dates, the bins that states are pooled in, and count. Like the transforms, they read no sample.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// slotOrigin is how a slot comes from the data's own. For most, it is zero.
type slotOrigin struct {
	// pools tells that many samples are meant to share each state: it is a part of a date, or has bins.
	pools    bool
	datePart calendar.Part
	// grouped is set for a domain that is put around another, whose states it gathers into groups. It has
	// no axis of its own, but a state for each of that domain's.
	grouped *slot

	isCount bool
	counted condition // where there is a sample to count; nil if its place tells
}

// leaf is a scalar in a term, and the tuple that it is in, if any.
type leaf struct{ scalar, tuple *term }

func (l leaf) site() *site { return l.scalar.scalar.site() }

// add puts another scalar beside the leaf.
func (l *leaf) add(s *site) {
	if l.tuple == nil {
		alone := *l.scalar
		*l.scalar = term{elems: []*term{&alone}}
		*l = leaf{&alone, l.scalar}
	}
	l.tuple.elems = append(l.tuple.elems, &term{scalar: s.uses()[0]})
}

// rewrite adds the derived atoms that the mapping names.
func (p *plan) rewrite() error {
	for _, s := range p.sites {
		for _, c := range s.slots {
			c.pools = c.to.Kind != mapping.Unmapped && c.entry.Every != "" || s.array && p.statesPool(c)
		}
	}
	leaves, err := p.rewriteTerm(p.root, nil)
	if err != nil {
		return err
	}
	return p.addCount(leaves)
}

func (p *plan) rewriteTerm(t, tuple *term) (leaves []leaf, err error) {
	switch {
	case t.scalar != nil:
		l := leaf{t, tuple}
		err = p.splitDate(&l)
		return []leaf{l}, err
	case t.inner != nil:
		body, err := p.group(t)
		if err != nil {
			return nil, err
		}
		return p.rewriteTerm(body, nil)
	}
	for _, e := range t.elems {
		own, err := p.rewriteTerm(e, t)
		if err != nil {
			return nil, err
		}
		leaves = append(leaves, own...)
	}
	return leaves, nil
}

// splitDate: a scalar D becomes (D, D.month). A scalar with bins keeps its type.
func (p *plan) splitDate(l *leaf) error {
	u := l.scalar.scalar
	if every := u.slots[0].entry.Every; u.slots[0].pools {
		p.step("pool", func() string { return fmt.Sprintf("each %s goes to its %s", u.name, binWords(every)) })
	}
	parts, err := p.partsOf(u.site())
	for _, part := range parts {
		l.add(part)
		p.step("part", func() string { return fmt.Sprintf("each %s also gives its %s", u.name, part.slots[0].datePart) })
	}
	return err
}

// group: (D -> X) becomes (G -> (D -> X)), where G is a part of the date D, or its bin. A D that is pooled
// hands G its display atom, and is then unmapped. It gives X.
func (p *plan) group(t *term) (body *term, err error) {
	s := t.domains[0].use.site()
	body = t.inner
	for body.inner != nil && body.domains[0].use.site() == s {
		body = body.inner
	}
	parts, err := p.partsOf(s)
	if err != nil {
		return nil, err
	}
	var bins []*site
	for _, c := range s.slots {
		if c.pools {
			bins = append(bins, p.binsOf(c))
		}
	}
	if bins != nil {
		*t = *arrayOver(s, body)
	}
	inner := s
	for _, g := range slices.Concat(bins, parts) {
		g.outer = inner.outer
		inner.outer = g
		inner = g
		within := *t
		*t = *arrayOver(g, &within)
		p.step("group", g.slots[0].grouping)
	}
	return body, nil
}

// grouping says what a group step does.
func (c *slot) grouping() string {
	switch {
	case c.datePart != 0:
		return fmt.Sprintf("the states of %s are grouped by their %s", c.grouped.name, c.datePart)
	case c.entry.Every != "":
		return fmt.Sprintf("%s has one state for each %s, and the states of %s are grouped within those", c.to, binWords(c.entry.Every), c.name)
	}
	return fmt.Sprintf("the composite has nothing else to combine, so the states of %s are grouped by the nearest state of %s", c.name, c.to)
}

func binWords(every string) string {
	if _, err := strconv.ParseFloat(every, 64); err == nil {
		return "bin of " + every
	}
	return every
}

// derivedSite adds a site beside another, or for an array around it.
func (p *plan) derivedSite(name string, class typelang.Class, beside *site) *site {
	s := newSite(&typelang.Atom{Name: name, Class: class}, beside.array, beside.outer, p.mapping)
	s.derived = true
	p.sites = append(p.sites, s)
	return s
}

// binsOf moves a domain's display atom to a new one, which will be its bins.
func (p *plan) binsOf(c *slot) *site {
	class := c.site.atom.Class
	if class != typelang.Integer && class != typelang.List {
		class = typelang.Real
	}
	g := p.derivedSite(c.name, class, c.site)
	bin := g.slots[0]
	bin.to = c.to
	bin.entry = c.entry
	bin.slotOrigin = slotOrigin{pools: true, grouped: c}
	bin.series = c.series
	bin.Quantity = c.Quantity
	c.to = mapping.Atom{}
	c.entry = mapping.Entry{Pos: c.entry.Pos}
	c.pools = false
	return g
}

// partsOf makes a site for each mapped part of a date.
func (p *plan) partsOf(date *site) (parts []*site, err error) {
	from := date.slots[0]
	for _, e := range p.mapping.Entries {
		if source, _ := e.Source(); source != date.atom.Name || e.To.Kind == mapping.Unmapped {
			continue
		}
		if from.source != nil && from.Calendar == "" {
			return nil, diag.Errorf(e.Pos, "%s does not hold dates, so there is no %s", from.name, e.Name).
				Fix("a date needs a unit such as \"days since 2001-01-01\" in its file, or text such as 2001-03-15 in a table")
		}
		part, _ := calendar.PartNamed(e.Name[len(date.atom.Name)+1:])
		class := typelang.Integer
		if part.Labels() != nil {
			class = typelang.String
		}
		s := p.derivedSite(e.Name, class, date)
		s.slots[0].takePart(part, from)
		parts = append(parts, s)
	}
	return parts, nil
}

func (c *slot) takePart(part calendar.Part, date *slot) {
	c.slotOrigin = slotOrigin{pools: true, datePart: part}
	if date.site.array {
		c.grouped = date
	}
	dates := date.Calendar
	c.Quantity = data.Quantity{Name: c.name, Caption: partWords(part), Labels: part.Labels(), Ordered: true}
	c.series = date.middles().then(func(seconds float64) float64 { return part.Of(dates, seconds) })
	c.discrete = true
}

func partWords(part calendar.Part) string {
	switch part {
	case calendar.Day:
		return "day of the month"
	case calendar.DayOfYear:
		return "day of the year"
	case calendar.Hour:
		return "hour of the day"
	}
	return part.String()
}

// middles gives the instants that decide which period each of a slot's dates belongs to.
func (c *slot) middles() series {
	s := c.series
	if len(c.axes) == 1 && len(c.Bounds) == c.axes[0].Len {
		s.source = cellMiddles{s.source, c.Bounds}
	}
	return s
}

// cellMiddles is a Source of the middles of the cells of some dates.
type cellMiddles struct {
	dates  data.Source
	bounds [][2]float64
}

func (b cellMiddles) Read(start, count []int) (data.Column, error) {
	c, err := b.dates.Read(start, count)
	if err != nil {
		return c, err
	}
	return data.NewColumn(calendar.Middles(c.Floats(), b.bounds[start[0]:][:count[0]])), nil
}

// statesPool reports whether the states given to a domain's axis pool its samples: they do if a composite
// that was asked for would have nothing else to combine. Otherwise each takes the nearest sample.
func (p *plan) statesPool(c *slot) bool {
	settings := p.mapping.Settings(c.to)
	states := max(settings.StateCount, len(settings.States))
	if c.to.Kind != mapping.Space || states == 0 || settings.Linear || c.isText() || settings.Scale == mapping.Category {
		return false
	}
	own := c.ownAxis()
	if c.source != nil && own == nil { // scattered states go to the nearest, as scalars do
		return false
	}
	drops := own == nil || own.Len > states
	for _, s := range p.sites {
		rule := p.givenRule(s.slots[0])
		switch {
		case s.array || rule == "" || !slices.Contains(s.scope(), c.site):
		case len(s.unmapped()) == 0 && (drops || rule == mapping.Sum || rule == mapping.Count):
			return true
		case drops:
			p.notes = append(p.notes, fmt.Sprintf("each state of %s takes the nearest sample of %s, and the %s of %s leaves the others out; to pool them, set %[2]s.every in place of states",
				c.to, c.name, rule, s.atom.Name))
		}
	}
	return false
}

// givenRule names the composite that the mapping gives a scalar, if it gives one.
func (p *plan) givenRule(c *slot) mapping.Rule {
	switch {
	case c.combines():
		return c.entry.Composite
	case c.to.Kind == mapping.Space:
		return p.mapping.Settings(mapping.TWO).Composite
	case isRange(c.to):
		return p.mapping.Settings(c.to.Whole()).Composite
	}
	return ""
}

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
