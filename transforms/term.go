package transforms

import (
	"slices"
	"strings"

	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// term is a type on its way to the display template: nested arrays around a body. The body is a scalar,
// a range still to be transformed, a tuple, or display ranges; with none of them the term is NULL.
type term struct {
	domains []domain // outermost first
	scalar  *use
	inner   *term
	elems   []*term
	ranges  []mapping.Atom

	pieces []*piece // the object, once the body is ranges
}

// domain is the domain of one array. It has no use if embed or merge made it.
type domain struct {
	to  mapping.Atom
	use *use
}

func domainOf(u *use) domain { return domain{u.to, u} }

func (d domain) String() string {
	if d.to.Kind == mapping.Unmapped {
		return d.use.name
	}
	return d.to.String()
}

// overlaps reports whether two display domains cannot both be among a type's nested arrays.
func overlaps(a, b mapping.Atom) bool {
	if a.Kind == mapping.Space && b.Kind == mapping.Space {
		return a.N&b.N != 0
	}
	return a == b
}

func isDomain(a mapping.Atom) bool { return a.Kind >= mapping.Selector && a.Kind <= mapping.Space }

func isRange(a mapping.Atom) bool { return a.Kind >= mapping.Range }

func (t *term) has(a mapping.Atom) bool {
	return slices.ContainsFunc(t.domains, func(d domain) bool { return overlaps(d.to, a) })
}

// space gives the axes among the term's domains, one bit each.
func (t *term) space() (axes int) {
	for _, d := range t.domains {
		if d.to.Kind == mapping.Space {
			axes |= d.to.N
		}
	}
	return axes
}

func (t *term) isNull() bool {
	return t.scalar == nil && t.inner == nil && t.elems == nil && t.ranges == nil
}

// isSet reports whether the innermost range is TWO alone.
func (t *term) isSet() bool { return len(t.ranges) == 1 && t.ranges[0] == mapping.TWO }

// vanishes reports whether a term not yet transformed will be NULL.
func (t *term) vanishes() bool {
	switch {
	case t.scalar != nil:
		return t.scalar.to.Kind == mapping.Unmapped
	case t.inner != nil:
		return t.inner.vanishes()
	}
	return t.ranges == nil && !slices.ContainsFunc(t.elems, func(e *term) bool { return !e.vanishes() })
}

// locates reports whether the term is a scalar on a display domain.
func (t *term) locates() bool { return t.scalar != nil && isDomain(t.scalar.to) }

func (t *term) String() string {
	var b strings.Builder
	t.write(&b)
	return b.String()
}

func (t *term) write(b *strings.Builder) {
	for _, d := range t.domains {
		b.WriteString("(" + d.String() + " -> ")
	}
	switch {
	case t.scalar != nil:
		b.WriteString(t.scalar.String())
	case t.inner != nil:
		t.inner.write(b)
	case t.elems != nil:
		writeTuple(b, t.elems, func(e *term) { e.write(b) })
	case len(t.ranges) == 1:
		b.WriteString(t.ranges[0].String())
	case t.ranges != nil:
		writeTuple(b, t.ranges, func(a mapping.Atom) { b.WriteString(a.String()) })
	default:
		b.WriteString("NULL")
	}
	b.WriteString(strings.Repeat(")", len(t.domains)))
}

func writeTuple[T any](b *strings.Builder, elems []T, write func(T)) {
	b.WriteByte('(')
	for i, e := range elems {
		if i > 0 {
			b.WriteString(", ")
		}
		write(e)
	}
	b.WriteByte(')')
}

// expand replaces application atoms by display atoms. An atom whose components go to several becomes
// nested arrays or, as a scalar, several elements. typelang bounds the depth and the size.
func (p *plan) expand(t *typelang.Type, outer *site) *term {
	if t.IsTuple() {
		tuple := &term{}
		for _, e := range t.Elems {
			if elem := p.expand(e, outer); e.IsScalar() && elem.elems != nil {
				tuple.elems = append(tuple.elems, elem.elems...)
			} else {
				tuple.elems = append(tuple.elems, elem)
			}
		}
		return tuple
	}
	s := newSite(t.Atom, t.IsArray(), outer, p.mapping)
	p.sites = append(p.sites, s)
	if outer != nil {
		outer.inner = append(outer.inner, s)
	}
	if t.IsArray() {
		return arrayOver(s, p.expand(t.Range, s))
	}
	uses := s.uses()
	if len(uses) == 1 {
		return &term{scalar: uses[0]}
	}
	tuple := &term{}
	for _, u := range uses {
		tuple.elems = append(tuple.elems, &term{scalar: u})
	}
	return tuple
}

// arrayOver gives the array of a range over a site: several nested ones, if its components go to several display atoms.
func arrayOver(s *site, nest *term) *term {
	for _, u := range s.uses() {
		nest = &term{domains: []domain{domainOf(u)}, inner: nest}
	}
	return nest
}
