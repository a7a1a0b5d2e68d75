package transforms

// The basic transforms of scalars and arrays, from the paper's appendix A.

import (
	"fmt"
	"slices"

	"github.com/avid/avid/mapping"
)

// unmapped: L becomes NULL.
func (p *plan) unmapped(t *term) {
	u := t.scalar
	*t = term{}
	p.step("unmapped", func() string { return u.name + " is unmapped, so it is not shown" })
}

// nullArray: (D -> NULL) becomes NULL.
func (p *plan) nullArray(t *term) {
	u := t.domains[0].use
	*t = term{}
	p.step("null_array", func() string { return "nothing is left to show along " + u.name })
}

// setScalar: B becomes (B -> TWO), the set of one state.
func (p *plan) setScalar(t *term) {
	u := t.scalar
	point := member(u.site())
	point.locate(u.to, u)
	*t = term{domains: []domain{domainOf(u)}, ranges: []mapping.Atom{mapping.TWO}, pieces: []*piece{point}}
	p.step("set_scalar", func() string { return fmt.Sprintf("each value of %s marks a state of %s", u.name, u.to) })
}

// permute: (A -> (B -> Y)) becomes (B -> (A -> Y)), where A is domain i. Pieces know their arrays by
// name, not by depth, so nothing changes in them.
func (p *plan) permute(t *term, i int) {
	a, b := t.domains[i], t.domains[i+1]
	t.domains[i], t.domains[i+1] = b, a
	p.step("permute", func() string { return fmt.Sprintf("%s moves inside %s; no data is copied", a, b) })
}

// merge: (Pi -> (Pj -> Y)) becomes (Pij -> Y), where Pi is domain i.
func (p *plan) merge(t *term, i int) {
	a, b := t.domains[i].to, t.domains[i+1].to
	product := mapping.Atom{Kind: mapping.Space, N: a.N | b.N}
	t.domains = slices.Replace(t.domains, i, i+2, domain{to: product})
	p.step("merge", func() string { return fmt.Sprintf("%s and %s together are %s", a, b, product) })
}

// union: (L -> (D -> TWO)) becomes (D -> TWO). The pieces range over L, and no longer tell its states apart.
func (p *plan) union(t *term) {
	u := t.removeDomain(len(t.domains) - 2)
	p.step("union", func() string { return p.overlaid(u, t.pieces) })
}

// compositeArray is composite_scalar, (L -> Q) to Q, and composite_tuple, (L -> (Q1, …, Qn)) to
// (Q1, …, Qn). The values pool, and their rule applies once, when a frame is made.
func (p *plan) compositeArray(t *term) {
	u := t.removeDomain(len(t.domains) - 1)
	name := "composite_scalar"
	if len(t.ranges) > 1 {
		name = "composite_tuple"
	}
	p.step(name, func() string { return p.combined(u, t.pieces) })
}

// compositeSet: (Ri -> TWO) becomes Ri. Each member gives the state of Ri at which it is one.
func (p *plan) compositeSet(t *term) {
	u := t.removeDomain(len(t.domains) - 1)
	var pieces []*piece
	for _, set := range t.pieces {
		if set.value != nil {
			set.need(condition{set.value})
		}
		for _, c := range u.slots {
			valued := *set
			valued.atom = c.to
			valued.value = c
			valued.origin = c.site
			pieces = append(pieces, &valued)
		}
	}
	t.ranges = []mapping.Atom{u.to}
	t.pieces = pieces
	p.step("composite_set", func() string {
		return fmt.Sprintf("each place takes its %s as %s; where several meet, they are %s", u.name, u.to, ruleWords(p.ruleOf(pieces[0])))
	})
}

// substitute: (D -> Y) becomes (Si -> Y), with a new selector.
func (p *plan) substitute(t *term) {
	d := &t.domains[0]
	u := d.use
	key := substitution{u.name, p.substituted[u.name]}
	p.substituted[u.name]++
	if _, declared := p.substitutes[key]; !declared {
		p.last++
		p.substitutes[key] = mapping.S(p.last)
	}
	d.to = p.substitutes[key]
	p.step("substitute", func() string {
		why := fmt.Sprintf("%s is taken already", u.to)
		if isRange(u.to) {
			why = "each of its states has values of its own"
		}
		return fmt.Sprintf("%s cannot go to %s, as %s, so it becomes the selector %s", u.name, u.to, why, p.substitutes[key])
	})
}

func (t *term) removeDomain(i int) *use {
	u := t.domains[i].use
	t.domains = slices.Delete(t.domains, i, i+1)
	return u
}
