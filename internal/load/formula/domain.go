package formula

import (
	"cmp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/typelang"
)

// nest chooses states for some domains, and puts their arrays one inside another. A ragged domain comes with
// those round it, even if nothing varies with them.
func (b *builder) nest(domains []*typelang.Atom, numbers []*expr, outer []array) (around []array, err error) {
	err = b.chooseStates(domains, numbers, outer)
	var brought []*typelang.Atom
	for _, atom := range domains {
		if len(b.brought[atom.Name]) > len(brought) {
			brought = b.brought[atom.Name]
		}
	}
	for _, atom := range slices.Concat(brought, domains) {
		if err == nil && !has(atomsOf(around), atom) {
			around, err = b.enter(atom, around)
		}
	}
	return around, err
}

// enter adds the array of a domain to those round it.
func (b *builder) enter(atom *typelang.Atom, around []array) ([]array, error) {
	if f := b.formula; !fits(b.chosen[atom.Name], around) {
		return nil, diag.Errorf(f.Pos, "the states of %q differ from one array to the next, so %q must nest it as its source does", atom.Name, f.Name).
			Fix("give %s the same domains round %s, in the same order", typelang.Quote(f.Name), typelang.Quote(atom.Name))
	}
	return append(slices.Clip(around), array{atom, b.chosen[atom.Name]}), nil
}

// chooseStates gives states to the domains of some numbers. Outer is nil for a whole formula, and for part
// of one it is the arrays round that part. A ragged domain brings the domains round it along.
func (b *builder) chooseStates(domains []*typelang.Atom, numbers []*expr, outer []array) error {
	for _, atom := range slices.Backward(domains) {
		if b.chosen[atom.Name] != nil {
			continue
		}
		arrays, err := b.choose(atom, numbers, outer)
		if err != nil {
			return err
		}
		if n := len(arrays); fits(arrays[n-1].Node, nil) {
			arrays = arrays[n-1:]
		} else {
			b.brought[atom.Name] = atomsOf(arrays)
		}
		for _, a := range arrays {
			b.chosen[a.atom.Name] = cmp.Or(b.chosen[a.atom.Name], a.Node)
		}
	}
	return nil
}

// choose gives a domain's array, after those round it. It takes the first that has states of: STATES, for a
// formula with a type; an object whose value is taken at the current state; STATES; the arrays outside; any object.
func (b *builder) choose(atom *typelang.Atom, numbers []*expr, outer []array) ([]array, error) {
	whole := outer == nil && !b.formula.defined
	borrowed, by, err := b.borrow(atom, numbers, whole)
	states := b.states[atom.Name]
	switch i := indexOf(atomsOf(outer), atom); {
	case err != nil:
		return nil, err
	case borrowed != nil && (states == nil || !whole && (by.defined || by == b.formula)):
		return borrowed, nil
	case states != nil:
		return b.fromStates(states, borrowed), nil
	case i >= 0:
		return outer[:i+1], nil
	}
	holders := slices.Clone(b.formula.uses)
	for _, d := range b.file.Data {
		holders = append(holders, b.objects[d.Name])
	}
	i := slices.IndexFunc(holders, func(f *checked) bool { return f.gives(atom) })
	if i < 0 {
		return nil, diag.Errorf(b.formula.Pos, "the domain %q of %q has no states", atom.Name, b.formula.Name).Fix("give it STATES")
	}
	return b.arraysTo(atom, holders[i])
}

// borrow finds a domain in the first object whose value is taken at its current state, and the formula
// that names the object. For a whole formula with a type, an object that a let only names counts too.
func (b *builder) borrow(atom *typelang.Atom, numbers []*expr, whole bool) (arrays []array, by *checked, err error) {
	givers := statesGivers(atom, numbers)
	read := storedInputs(numbers...)
	for _, used := range b.formula.uses {
		of := func(in *input) bool { return in.object == used.Data }
		if i := slices.IndexFunc(givers, of); i >= 0 {
			arrays, _, err = b.path(givers[i])
			return arrays[:indexOf(atomsOf(arrays), atom)+1], givers[i].user, err
		}
		if whole && used.gives(atom) && !slices.ContainsFunc(read, func(in *input) bool { return of(in) && has(in.needs, atom) }) {
			arrays, err = b.arraysTo(atom, used)
			return arrays, b.formula, err
		}
	}
	return nil, nil, nil
}

// statesGivers lists the stored scalars that some numbers take at the current state of a domain.
func statesGivers(atom *typelang.Atom, numbers []*expr) (givers []*input) {
	seen := map[*expr]bool{}
	var visit func(*input)
	visit = func(in *input) {
		switch {
		case !has(in.needs, atom):
		case in.object != nil:
			givers = append(givers, in)
		case in.derived != nil:
			for _, e := range in.derived.givers(atom) {
				e.inputs(seen, visit)
			}
		}
	}
	for _, e := range numbers {
		e.inputs(seen, visit)
	}
	return givers
}

// fromStates gives a declared domain. Where an object has the same states, its are better, since they come
// with captions and units.
func (b *builder) fromStates(s *typelang.States, borrowed []array) []array {
	if b.declared[s.Atom.Name] == nil {
		b.declared[s.Atom.Name] = declaredDomain(s)
	}
	declared := b.declared[s.Atom.Name]
	if borrowed != nil {
		own := borrowed[len(borrowed)-1].Node
		aligned, err := b.align(declared, own)
		if !isGrid(own) || err == nil && !slices.ContainsFunc(aligned, func(a alignment) bool { return a.indices != nil }) {
			return borrowed
		}
	}
	return []array{{s.Atom, declared}}
}

// arraysTo gives the first array of a domain in a stored object, after those round it.
func (l *Library) arraysTo(atom *typelang.Atom, holder *checked) ([]array, error) {
	o, err := l.object(holder.Data)
	if err != nil {
		return nil, err
	}
	var arrays []array
	for t, n := o.Type, o.Root; !has(atomsOf(arrays), atom); {
		if t.IsArray() {
			arrays = append(arrays, array{t.Atom, n})
			t, n = t.Range, n.Range
		} else {
			i := slices.IndexFunc(t.Elems, func(e *typelang.Type) bool { return hasDomain(e, atom) })
			t, n = t.Elems[i], n.Elems[i]
		}
	}
	return arrays, nil
}

// declaredDomain makes a grid, x fastest.
func declaredDomain(s *typelang.States) *data.Node {
	components := s.Numbers
	quantity := data.Quantity{Name: s.Atom.Name, Unit: s.Atom.Unit, Calendar: s.Calendar}
	if len(components) == 1 {
		quantity.Role = map[string]data.Role{"°E": data.Longitude, "°N": data.Latitude}[units.Pretty(s.Atom.Unit)]
	}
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
	outer := axesOf(around)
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

// parents gives the index of its parent for each index of an axis. All are 0 for a dense one.
func parents(axis *data.Axis) []int {
	owners := make([]int, axis.Len)
	ends := segments(axis)
	for parent, end := range ends[1:] {
		for i := ends[parent]; i < end; i++ {
			owners[i] = parent
		}
	}
	return owners
}

// lift spreads a field over the innermost ragged axis round it, if it is over an ancestor of that axis.
func lift(field data.Field, around []array) data.Field {
	var ragged *data.Axis
	for _, a := range around {
		if a.Axes[0].Parent != nil {
			ragged = a.Axes[0]
		}
	}
	var owners []int // for each index of the ragged axis, the ancestor's
	for a := ragged; a != nil && a.Parent != nil && !slices.Contains(field.Axes, ragged); a = a.Parent {
		parents := parents(a)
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
