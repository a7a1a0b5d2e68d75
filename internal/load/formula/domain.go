package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// domain makes the node of an array, without its range.
func (b *builder) domain(atom *typelang.Atom, around []array) (*data.Node, error) {
	if b.chosen[atom.Name] == nil {
		b.chosen[atom.Name] = b.choose(atom)
	}
	from := b.chosen[atom.Name]
	if !fits(from, around) {
		return nil, diag.Errorf(b.Pos, "the states of %q differ from one array to the next, so %q must nest it as its source does", atom.Name, b.Name).
			Fix("give %s the same domains round %s, in the same order", typelang.Quote(b.Name), typelang.Quote(atom.Name))
	}
	return &data.Node{Axes: from.Axes, Fields: from.Fields, Placement: from.Placement}, nil
}

// choose takes a domain from STATES, else from the first object used that has it. Where both give the
// same states, the object's are better, since they come with captions and units.
func (b *builder) choose(atom *typelang.Atom) *data.Node {
	var borrowed *data.Node
	for i := 0; i < len(b.uses) && borrowed == nil; i++ {
		object := b.stored[b.uses[i].Name]
		borrowed = findArray(object.Type, object.Root, atom)
	}
	if b.states[atom.Name] == nil {
		return borrowed
	}
	declared := declaredDomain(b.states[atom.Name])
	if borrowed != nil {
		aligned, err := b.align(declared, borrowed)
		if !isGrid(borrowed) || err == nil && !slices.ContainsFunc(aligned, func(a alignment) bool { return a.indices != nil }) {
			return borrowed
		}
	}
	return declared
}

func findArray(t *typelang.Type, n *data.Node, atom *typelang.Atom) (found *data.Node) {
	switch {
	case t.IsArray() && t.Atom.Name == atom.Name:
		return n
	case t.IsArray():
		return findArray(t.Range, n.Range, atom)
	}
	for i := 0; i < len(t.Elems) && found == nil; i++ {
		found = findArray(t.Elems[i], n.Elems[i], atom)
	}
	return found
}

// declaredDomain makes a grid, x fastest.
func declaredDomain(s *typelang.States) *data.Node {
	components := s.Numbers
	quantity := data.Quantity{Name: s.Atom.Name, Unit: s.Atom.Unit, Calendar: s.Calendar}
	if s.Labels != nil {
		indices := make([]float64, len(s.Labels))
		for i := range indices {
			indices[i] = float64(i)
		}
		components = [][]float64{indices}
		quantity.Labels = s.Labels
		quantity.Ordered = true
	}
	n := &data.Node{}
	for _, states := range components {
		axis := &data.Axis{Len: len(states)}
		n.Axes = slices.Insert(n.Axes, 0, axis)
		n.Fields = append(n.Fields, data.Field{Axes: []*data.Axis{axis}, Source: data.NewColumn(states), Quantity: quantity})
	}
	return n
}

// isGrid reports whether each component of a domain has a dense axis to itself.
func isGrid(n *data.Node) bool {
	return len(n.Axes) == len(n.Fields) && !slices.ContainsFunc(n.Fields, func(f data.Field) bool {
		return len(f.Axes) != 1 || f.Axes[0].Parent != nil || !slices.Contains(n.Axes, f.Axes[0])
	})
}

// fits reports whether all that a domain's axes and states depend on is among the arrays round it.
func fits(n *data.Node, around []array) bool {
	var outer []*data.Axis
	for _, a := range around {
		outer = append(outer, a.Axes...)
	}
	if n.Axes[0].Parent != nil {
		var ancestors []*data.Axis
		for a := n.Axes[0].Parent; a != nil; a = a.Parent {
			ancestors = slices.Insert(ancestors, 0, a)
		}
		return slices.Equal(ancestors, outer)
	}
	known := append(outer, n.Axes...)
	return !slices.ContainsFunc(n.Fields, func(f data.Field) bool {
		return slices.ContainsFunc(f.Axes, func(a *data.Axis) bool { return !slices.Contains(known, a) })
	})
}

// lift spreads a field over the innermost ragged axis round it, if it is over an ancestor of that axis.
func (f *binding) lift(field data.Field) data.Field {
	var ragged *data.Axis
	for _, a := range f.around {
		if a.Axes[0].Parent != nil {
			ragged = a.Axes[0]
		}
	}
	var owners []int // for each index of the ragged axis, the ancestor's
	for a := ragged; a != nil && a.Parent != nil && !slices.Contains(field.Axes, ragged); a = a.Parent {
		parents := make([]int, a.Len)
		for parent := range a.Parent.Len {
			for i := a.Offsets[parent]; i < a.Offsets[parent+1]; i++ {
				parents[i] = parent
			}
		}
		for i, owner := range owners {
			owners[i] = parents[owner]
		}
		if owners == nil {
			owners = parents
		}
		field = realigned(field, []alignment{{theirs: a.Parent, ours: ragged, indices: owners}})
	}
	return field
}
