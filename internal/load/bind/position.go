package bind

import (
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// byPosition gives a domain the slowest dimensions that are left of a format without names.
func (g gridBinder) byPosition(t *typelang.Type, around scope) ([]*source.Var, error) {
	a := t.Atom
	n := t.Atom.Class.Components()
	dims := g.claim(a, around)
	if dims == nil {
		free := around.free(g.positions())
		wanted := n + g.reserve(t.Range, around, &free)
		for i := 0; i < len(free) && len(free) > wanted; i++ {
			if free[i].Len == 1 {
				free = slices.Delete(free, i, i+1)
				i--
			}
		}
		if len(free) < n {
			return nil, g.errorf(a, "%s has no dimension left for %s: it has only %s", g.file.Path, a.Name, g.describe()).
				Fix("the domains must have one component for each, the outermost for the slowest")
		}
		dims = g.xFirst(free[:n])
		if own := g.dimension(a.Name); own != nil && own != dims[0] && !slices.Contains(dims, own) && slices.Contains(free, own) {
			g.note("the file binds by position, so %s reads its dimension %s; (%s = %q) after the path would match by name", a.Name, dims[0].Name, a.Name, a.Name)
		}
	}
	coords := make([]*source.Var, n)
	for c, d := range dims {
		coords[c] = coordinate(d)
	}
	return coords, nil
}

// claim gives the dimensions that belong to a domain wherever it is nested: those that it is renamed to,
// a series or the channels by their own name, or all of space if it has as many components.
func (g gridBinder) claim(a *typelang.Atom, around scope) (dims []*source.Dim) {
	n := a.Class.Components()
	if n > 1 && !g.renamed(a) {
		if n == len(g.grid.Space) && n == len(around.free(g.grid.Space)) {
			return g.grid.Space
		}
		return nil
	}
	for _, name := range g.namesOf(a.Name) {
		if d := g.dimension(name); d != nil && around.axis(d) == nil && (g.renamed(a) || !slices.Contains(g.grid.Space, d)) {
			dims = append(dims, d)
		}
	}
	return dims
}

// reserve takes from free what the domains in t claim, and counts the dimensions that the others need.
func (g gridBinder) reserve(t *typelang.Type, around scope, free *[]*source.Dim) (needed int) {
	for _, e := range t.Elems {
		needed = max(needed, g.reserve(e, around, free))
	}
	if !t.IsArray() {
		return needed
	}
	claimed := g.claim(t.Atom, around)
	*free = slices.DeleteFunc(*free, func(d *source.Dim) bool { return slices.Contains(claimed, d) })
	return g.reserve(t.Range, around, free) + t.Atom.Class.Components() - len(claimed)
}

// positions lists the dimensions in the order that domains take them: series, space, then channels.
func (g gridBinder) positions() []*source.Dim {
	rank := func(d *source.Dim) int {
		switch {
		case slices.Contains(g.grid.Space, d):
			return 1
		case strings.HasPrefix(d.Name, lattice.ChannelName):
			return 2
		}
		return 0
	}
	dims := slices.Clone(g.grid.Dims)
	slices.SortStableFunc(dims, func(a, b *source.Dim) int { return rank(a) - rank(b) })
	return dims
}

// xFirst puts dimensions that come slowest first in the order of a domain's components.
func (g gridBinder) xFirst(dims []*source.Dim) []*source.Dim {
	ordered := slices.DeleteFunc(slices.Clone(g.grid.Space), func(d *source.Dim) bool { return !slices.Contains(dims, d) })
	for _, d := range slices.Backward(dims) {
		if !slices.Contains(ordered, d) {
			ordered = append(ordered, d)
		}
	}
	return ordered
}

func (g gridBinder) describe() string {
	var parts []string
	for _, d := range g.positions() {
		parts = append(parts, fmt.Sprintf("%s = %d", d.Name, d.Len))
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

// onlyValue gives the one variable of a format without names.
func (g gridBinder) onlyValue() *source.Var {
	values := slices.DeleteFunc(slices.Clone(g.grid.Vars), func(v *source.Var) bool { return v.Auxiliary })
	if g.grid.Space == nil || len(values) != 1 || g.grid.Cells != nil {
		return nil
	}
	return values[0]
}

// readsChannels reports whether t is only scalars that share out the channels of an unnamed variable.
func (g gridBinder) readsChannels(t *typelang.Type) bool {
	v := g.onlyValue()
	return v != nil && !anyNode(t, func(t *typelang.Type) bool {
		return t.IsArray() || t.IsScalar() && (g.renamed(t.Atom) && !slices.Equal(g.variablesOf(t), []*source.Var{v}) || g.namesDerived(t.Atom))
	})
}

// namesDerived reports whether an atom has the name and the components of a variable that the reader has added,
// such as a raster's longitude or its colour.
func (g gridBinder) namesDerived(a *typelang.Atom) bool {
	return !g.renamed(a) && slices.ContainsFunc(g.grid.Vars, func(v *source.Var) bool {
		hasChannels := slices.ContainsFunc(v.Dims, func(d *source.Dim) bool { return d.Name == lattice.ChannelName })
		return v.Auxiliary && v.Name == a.Name && hasChannels == (a.Class.Components() > 1)
	})
}

// channels gives the components of t's scalars, in order, the indices of the one dimension that is left.
func (g gridBinder) channels(t *typelang.Type, around scope) (*data.Node, error) {
	v := g.onlyValue()
	wanted := 0
	anyNode(t, func(t *typelang.Type) bool {
		if t.IsScalar() {
			wanted += t.Atom.Class.Components()
		}
		return false
	})
	var along *source.Dim
	switch free := longOnly(around.free(v.Dims)); {
	case len(free) == 0 && wanted == 1:
	case len(free) == 1 && (free[0].Len == wanted || spare(free[0], wanted)):
		along = free[0]
	case len(free) == 0:
		return nil, g.errorf(nil, "%s has one number a sample, and the type of %s needs %d", g.file.Path, g.decl.Name, wanted).
			Fix("make the range a single REAL")
	case len(free) == 1 && free[0].Name == lattice.ChannelName:
		return nil, g.errorf(nil, "%s has %d channels, and the type of %s reads %d", g.file.Path, free[0].Len, g.decl.Name, wanted).
			Fix("read them as a REAL3D or a tuple, or add a domain, as in (channel -> …)")
	default:
		return nil, g.errorf(nil, "%s has the dimensions %s, and the type of %s leaves out %s", g.file.Path, g.describe(), g.decl.Name, dimNames(free)).
			Fix("the domains must have one component for each, the outermost for the slowest")
	}
	next := 0
	return g.shareOut(t, around, along, &next)
}

func (g gridBinder) shareOut(t *typelang.Type, around scope, along *source.Dim, next *int) (*data.Node, error) {
	node := &data.Node{}
	for _, e := range t.Elems {
		elem, err := g.shareOut(e, around, along, next)
		if err != nil {
			return nil, err
		}
		node.Elems = append(node.Elems, elem)
	}
	for c := 0; t.IsScalar() && c < t.Atom.Class.Components(); c++ {
		f, err := g.field(t.Atom, g.onlyValue(), around, along, *next)
		if err != nil {
			return nil, err
		}
		node.Fields = append(node.Fields, f)
		*next++
	}
	return node, nil
}
