package typelang

import (
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
)

// measured is a type with the size and depth that it has once expanded. Shared references make both
// far larger than the memory that it takes. Type is nil after a mistake, which is already reported.
type measured struct {
	*Type
	size, depth int
}

// intrinsic returns the display atom of that name, if there is one.
func intrinsic(name string) *Atom {
	atom := &Atom{Name: name, Intrinsic: true}
	switch name {
	case "PX", "PY", "PZ", "T":
	case "PXY", "PXZ", "PYZ":
		atom.Class = Real2D
	case "P3":
		atom.Class = Real3D
	case "TWO":
		atom.Class = Two
	default:
		n, err := strconv.Atoi(strings.TrimLeft(name, "RS"))
		if err != nil || n < 1 || n > 1e6 || name[1:] != strconv.Itoa(n) {
			return nil
		}
	}
	return atom
}

func (c *checker) resolveNamed(name string, s *symbol) measured {
	if !s.done {
		s.resolving = true
		c.chain = append(c.chain, name)
		s.resolved = c.resolveWhole(s.from.source, s.from.Type.Type, s.pos)
		s.resolving = false
		s.done = true
		c.chain = c.chain[:len(c.chain)-1]
		if s.resolved.Type != nil {
			named := *s.resolved.Type
			named.Name = name
			s.resolved.Type = &named
		}
	}
	return s.resolved
}

// resolveWhole resolves the type of one statement, and holds it to the limits.
func (c *checker) resolveWhole(source *syntax.Source, t *typeSyntax, pos diag.Pos) measured {
	const remedy = "use fewer references to other types, or an array in place of a long tuple"
	if len(c.chain) > maxDepth {
		c.report.Add(diag.Errorf(pos, "types refer to each other more than %d deep, which is the limit", maxDepth).Fix(remedy))
		return measured{}
	}
	m := c.resolve(source, t)
	switch {
	case m.Type == nil || c.totalSize > maxTotalSize:
	case m.depth > maxDepth:
		c.report.Add(diag.Errorf(pos, "this type nests more than %d deep once expanded, which is the limit", maxDepth).Fix(remedy))
	case m.size > maxTypeSize:
		c.report.Add(diag.Errorf(pos, "this type has %d parts once expanded, and the limit is %d", m.size, maxTypeSize).Fix(remedy))
	default:
		c.totalSize += m.size
		if c.totalSize <= maxTotalSize {
			return m
		}
		c.report.Add(diag.Errorf(pos, "the types have more than %d parts in all once expanded, which is the limit", maxTotalSize).Fix(remedy))
	}
	return measured{}
}

func (c *checker) resolve(source *syntax.Source, t *typeSyntax) measured {
	switch {
	case t.First == nil:
		return c.resolveName(source, t.Name)
	case t.Range != nil:
		domain := c.resolveDomain(source, t.First)
		values := c.resolve(source, t.Range)
		if domain == nil || values.Type == nil {
			return measured{}
		}
		return measured{&Type{Atom: domain, Range: values.Type}, values.size + 1, values.depth + 1}
	}
	tuple := measured{&Type{}, 1, 1}
	for _, elem := range append([]*typeSyntax{t.First}, t.Rest...) {
		m := c.resolve(source, elem)
		tuple.Elems = append(tuple.Elems, m.Type)
		tuple.size, tuple.depth = tuple.size+m.size, max(tuple.depth, m.depth+1)
	}
	if slices.Contains(tuple.Elems, nil) {
		return measured{}
	}
	return tuple
}

func (c *checker) resolveName(source *syntax.Source, token syntax.Token) measured {
	name := syntax.Unquote(token)
	switch s := c.lookup(source, token); {
	case s == nil:
	case s.atom != nil:
		return measured{&Type{Atom: s.atom}, 1, 0}
	case s.resolving:
		cycle := append(slices.Clone(c.chain[slices.Index(c.chain, name):]), name)
		c.report.Add(source.Errorf(token, "type %q contains itself: %s", name, strings.Join(cycle, " uses ")).
			Fix("a type has a fixed depth; write out as many levels as the data has"))
	default:
		return c.resolveNamed(name, s)
	}
	return measured{}
}

// resolveDomain wants an atom, or a name for one.
func (c *checker) resolveDomain(source *syntax.Source, t *typeSyntax) *Atom {
	m := c.resolve(source, t)
	if m.Type == nil {
		return nil
	}
	if m.IsScalar() {
		return m.Atom
	}
	c.report.Add(source.Errorf(t.start(), "the domain of an array must be one atom, not a tuple or an array").
		Fix("nest the arrays, as in (y -> (x -> value)), or declare a REAL2D or REAL3D atom"))
	return nil
}
