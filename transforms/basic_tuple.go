package transforms

// The basic transforms of tuples, from the paper's appendix A.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/avid/avid/mapping"
)

// nullTuple: element i, which is NULL, leaves the tuple.
func (p *plan) nullTuple(t *term, i int) {
	t.elems = slices.Delete(t.elems, i, i+1)
	p.step("null_tuple", func() string { return "the element that shows nothing leaves its tuple" })
}

// unary: (Y) becomes Y.
func (p *plan) unary(t *term) {
	*t = *t.elems[0]
	p.step("unary", func() string { return "a tuple of one element is that element" })
}

// scan: (P, …, P) becomes (P -> TWO), the convex closure. The piece keeps the vertices.
func (p *plan) scan(t *term) {
	first := t.elems[0].scalar
	shape := member(first.site())
	var vertices []*use
	for _, e := range t.elems {
		shape.locate(first.to, e.scalar)
		vertices = append(vertices, e.scalar)
	}
	*t = term{domains: []domain{{to: first.to}}, ranges: []mapping.Atom{mapping.TWO}, pieces: []*piece{shape}}
	p.step("scan", func() string { return scanned(vertices) })
}

// setTuple: (C1, …, Cn) becomes (C1 -> … (Cn -> TWO)), with S first, then T, then P. Unlike the paper's,
// it keeps the range atoms together, in place of TWO.
func (p *plan) setTuple(t *term, locators []*use) {
	nest := &term{elems: slices.DeleteFunc(t.elems, (*term).locates)}
	switch len(nest.elems) {
	case 0:
		nest = &term{ranges: []mapping.Atom{mapping.TWO}, pieces: []*piece{member(locators[0].site())}}
	case 1:
		nest = nest.elems[0]
	}
	slices.SortStableFunc(locators, func(a, b *use) int { return cmp.Compare(a.to.Kind, b.to.Kind) })
	for _, u := range slices.Backward(locators) {
		nest = &term{domains: []domain{domainOf(u)}, inner: nest}
	}
	*t = *nest
	p.step("set_tuple", func() string { return "each tuple is one sample, placed by its " + names(locators) })
}

// position: the scalars on display domains leave the tuple, and place the other elements.
func (p *plan) position(t *term, locators []*use) {
	t.elems = slices.DeleteFunc(t.elems, (*term).locates)
	slices.SortStableFunc(locators, func(a, b *use) int { return a.to.Compare(b.to) })
	for _, e := range t.elems {
		var added []domain
		for _, u := range locators {
			if !e.has(u.to) {
				added = append(added, domainOf(u))
				for _, piece := range e.pieces {
					piece.locate(u.to, u)
				}
				continue
			}
			for _, piece := range e.pieces { // a MISSING coordinate hides even what it does not place
				for _, c := range u.slots {
					piece.need(condition{c})
				}
			}
		}
		e.domains = append(added, e.domains...)
	}
	p.step("position", func() string { return positioned(locators, t.elems) })
}

// embed gives every element the domains of all. A piece with no choice on T or Si shows at all their
// states, and one with no coordinate on an axis lies at its minimal state, so neither changes. Unlike in
// the paper, an element with no place in space at all is painted wherever the others have a value.
func (p *plan) embed(t *term) {
	var all []mapping.Atom
	var placed []*piece
	space := 0
	for _, e := range t.elems {
		for _, d := range e.domains {
			if d.to.Kind != mapping.Space && !slices.Contains(all, d.to) {
				all = append(all, d.to)
			}
		}
		if e.space() != 0 {
			space |= e.space()
			placed = append(placed, e.pieces...)
		}
	}
	slices.SortFunc(all, mapping.Atom.Compare)
	var how embedding
	prints := footprints(placed)
	for _, e := range t.elems {
		var added []domain
		for _, a := range all {
			if !e.has(a) {
				added = append(added, domain{to: a})
				how.repeated = append(how.repeated, a)
			}
		}
		if lacking := (mapping.Atom{Kind: mapping.Space, N: space &^ e.space()}); lacking.N != 0 {
			added = append(added, domain{to: lacking})
			if lacking.N == space {
				e.pieces = p.paint(e.pieces, prints)
				how.painted = append(how.painted, e.ranges...)
			} else {
				how.lowest = append(how.lowest, lacking)
			}
		}
		e.domains = append(added, e.domains...)
	}
	if how.repeated != nil || how.lowest != nil || how.painted != nil {
		p.step("embed", how.String)
	}
}

func (p *plan) paint(pieces, footprints []*piece) []*piece {
	p.overflow = p.overflow || len(pieces)*len(footprints) > mostPieces
	if p.overflow {
		return pieces
	}
	var painted []*piece
	for _, piece := range pieces {
		for _, f := range footprints {
			painted = append(painted, piece.paint(f))
		}
	}
	return painted
}

// distribute: ((B -> Y1), …, (B -> Yn)) becomes (B -> (Y1, …, Yn)). Each piece has its own place on B already.
func (p *plan) distribute(t *term) {
	b := t.elems[0].domains[0].to
	t.domains = append(t.domains, domain{to: b})
	for _, e := range t.elems {
		e.domains = e.domains[1:]
	}
	p.step("distribute", func() string { return fmt.Sprintf("the elements share one %s", b) })
}

// composite: (Y1, …, Yn) becomes (Q1, …, Qm), with all the elements' pieces.
func (p *plan) composite(t *term) {
	var shared []mapping.Atom
	for _, e := range t.elems {
		for _, q := range e.ranges {
			if slices.Contains(t.ranges, q) {
				shared = append(shared, q)
			} else {
				t.ranges = append(t.ranges, q)
			}
		}
		t.pieces = append(t.pieces, e.pieces...)
	}
	t.elems = nil
	slices.SortFunc(t.ranges, mapping.Atom.Compare)
	if len(t.pieces) > mostPieces {
		p.overflow = true
		t.pieces = t.pieces[:mostPieces]
	}
	p.step("composite", func() string { return p.gathered(shared, t.pieces) })
}
