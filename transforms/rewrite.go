package transforms

// The rewrites that come before the paper's transforms. They add the atoms that are derived: the parts of
// dates, the bins that states are pooled in, and count. Like the transforms, they read no sample.

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/avid/avid/internal/base/calendar"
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
