package formula

// Definitions: formulas without a type.

import (
	"cmp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// define gives a definition the domains that its value leaves free, round an atom of its own name.
func (l *lowering) define(v value) value {
	f := l.formula
	atom := &typelang.Atom{Name: f.Name, Pos: f.Pos}
	switch {
	case v.isText:
		atom.Class = typelang.String
	case len(v.items) > 3 || slices.ContainsFunc(v.items, func(item value) bool { return item.isText || item.items != nil }):
		l.report.Add(diag.Errorf(f.FromPos, "the formula gives a tuple of %d values, and a definition is one number, text or vector", len(v.items)).
			Fix("take one part with a dot, as in weather.wind, or write a DATA statement with a type"))
		return value{}
	case len(v.items) == 2:
		atom.Class = typelang.Real2D
	case len(v.items) == 3:
		atom.Class = typelang.Real3D
	}
	if declared := l.atoms().declared[f.Name]; declared != nil {
		atom = declared
	}
	f.Type = nested(freeDomains(v.numbers()...), &typelang.Type{Atom: atom})
	if err := f.findDomains(f.Type, nil); err != nil {
		l.report.Add(err)
		return value{}
	}
	return l.fit(v, f.Type, nil)
}

// nested puts a type inside the arrays of some domains, outermost first.
func nested(domains []*typelang.Atom, t *typelang.Type) *typelang.Type {
	for _, domain := range slices.Backward(domains) {
		t = &typelang.Type{Atom: domain, Range: t}
	}
	return t
}

// freeDomains lists the domains that some numbers vary with, nested as their objects nest them.
func freeDomains(numbers ...*expr) (domains []*typelang.Atom) {
	var nestings [][]*typelang.Atom
	free := map[string]bool{}
	seen := map[*expr]bool{}
	for _, in := range storedInputs(numbers...) {
		nestings = append(nestings, in.needs)
	}
	for _, e := range numbers {
		e.inputs(seen, func(in *input) {
			nestings = append(nestings, in.needs)
			for _, atom := range in.needs {
				free[atom.Name] = true
			}
		})
	}
	slices.SortStableFunc(nestings, func(a, b []*typelang.Atom) int { return cmp.Compare(len(b), len(a)) })
	for _, nesting := range nestings {
		before := len(domains)
		for _, atom := range slices.Backward(nesting) {
			if i := indexOf(domains, atom); i >= 0 {
				before = i
			} else {
				domains = slices.Insert(domains, before, atom)
			}
		}
	}
	return slices.DeleteFunc(domains, func(a *typelang.Atom) bool { return !free[a.Name] })
}

// indexOf finds an atom by its name, since each of a program's objects has its own copy.
func indexOf(atoms []*typelang.Atom, atom *typelang.Atom) int {
	return slices.IndexFunc(atoms, func(a *typelang.Atom) bool { return a.Name == atom.Name })
}

func has(atoms []*typelang.Atom, atom *typelang.Atom) bool { return indexOf(atoms, atom) >= 0 }

// Widen gives a type with a definition as one more element, just inside the last of its domains. That is
// how a table gains a column. It gives nil if no place has all the domains round it.
func (l *Library) Widen(t *typelang.Type, name string) *typelang.Type {
	wider, _ := (&widening{defined: l.objects[name]}).at(t, nil, nil)
	return wider
}

// Join gives an object with a definition in it, at the place that Widen finds and over the object's own states.
func (l *Library) Join(o *data.Object, name string) (*data.Object, error) {
	w := &widening{defined: l.objects[name], builder: l.builder(l.objects[name])}
	joined := *o
	joined.Type, joined.Root = w.at(o.Type, o.Root, nil)
	return &joined, w.err
}

// widening puts a definition in a type and, if it has a builder, in that type's data.
type widening struct {
	defined *checked
	builder *builder
	err     error
}

func (w *widening) at(t *typelang.Type, n *data.Node, around []array) (*typelang.Type, *data.Node) {
	if n == nil {
		n = &data.Node{Elems: make([]*data.Node, len(t.Elems))}
	}
	lacks := func(atom *typelang.Atom) bool { return !has(atomsOf(around), atom) }
	wider, node := *t, *n
	wider.Name = ""
	switch {
	case !slices.ContainsFunc(w.defined.domains, lacks):
		for i, atom := range w.defined.domains {
			if atom.Class == typelang.List && indexOf(atomsOf(around), atom) != i {
				return nil, nil // its places count within other groups here
			}
		}
		if !t.IsTuple() {
			wider = typelang.Type{Elems: []*typelang.Type{t}}
			node = data.Node{Elems: []*data.Node{n}}
		}
		wider.Elems = append(slices.Clip(wider.Elems), innermost(w.defined.Type))
		node.Elems = append(slices.Clip(node.Elems), w.value(around))
		return &wider, &node
	case t.IsArray():
		wider.Range, node.Range = w.at(t.Range, n.Range, append(slices.Clip(around), array{t.Atom, n}))
		if wider.Range != nil {
			return &wider, &node
		}
	}
	for _, i := range w.likeliest(t.Elems) {
		elem := t.Elems[i]
		wider.Elems, node.Elems = slices.Clone(t.Elems), slices.Clone(n.Elems)
		wider.Elems[i], node.Elems[i] = w.at(elem, n.Elems[i], around)
		if wider.Elems[i] != nil {
			return &wider, &node
		}
	}
	return nil, nil
}

// likeliest orders the elements of a tuple, with those first that hold a value which the definition reads.
func (w *widening) likeliest(elems []*typelang.Type) []int {
	var holding, others []int
	read := storedInputs(w.defined.result.numbers()...)
	for i, elem := range elems {
		if slices.ContainsFunc(read, func(in *input) bool { return hasAtom(elem, in.atom.Name) }) {
			holding = append(holding, i)
		} else {
			others = append(others, i)
		}
	}
	return append(holding, others...)
}

func (w *widening) value(around []array) (n *data.Node) {
	if w.builder != nil {
		n, w.err = w.builder.node(innermost(w.defined.Type), w.defined.result, around)
	}
	return n
}
