package catalog

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// Finding the atoms that conditions name, for the objects and the design that they apply to.

// needs reports whether a condition names a definition, and would apply to a host that shows if that had it.
func (f *filter) needs(name string, host candidate, m *mapping.Mapping) bool {
	return transforms.Shows(host.Type, m) && slices.ContainsFunc(f.conditions, func(c *condition) bool { return slices.Contains(c.Lacks(host.Type), name) })
}

// follow gives the inferred objects that suit a mapping, with the atoms that its choices name. A condition that
// suits none of them brings in the other variables that it names.
func (f *filter) follow(m *mapping.Mapping) []infer.Object {
	chosen := m.Clone()
	for i, choice := range m.At {
		spare := &mapping.Mapping{Entries: []mapping.Entry{{Name: choice.Name, To: mapping.Atom{Kind: mapping.Selector, N: math.MaxInt16 + i}}}}
		isAtom := spare.Check(f.set.Atoms) == nil && spare.Entries[0].Part == 0 // or a part of a date
		if e, _ := m.Entry(choice.Name, 0); isAtom && e.To.Kind == mapping.Unmapped {
			chosen.Merge(spare)
		}
	}
	objects := f.set.Follow(chosen)
	shows := func(o infer.Object) bool { return transforms.Shows(o.Type, m) }
	plain := slices.Clone(objects)
	for _, c := range f.conditions {
		if slices.ContainsFunc(plain, func(o infer.Object) bool { return shows(o) && c.suits(o.Type) }) {
			continue
		}
		for i, o := range objects {
			if wider := o.With(c.Names()); shows(o) && c.suits(wider.Type) {
				objects[i] = wider
			}
		}
	}
	return objects
}

// worthDesigning leaves out the variables that no condition suits, of a file that has others, and those
// that are there to mask another file's.
func (f *filter) worthDesigning(objects []infer.Object) []infer.Object {
	suits := func(o infer.Object) bool { return f.suiting(o.With(f.names).Type) != nil }
	suited := map[*infer.File]bool{}
	for _, o := range objects {
		suited[o.File] = suited[o.File] || f.conditions != nil && suits(o)
	}
	masks := func(o infer.Object) bool {
		return f.tests(o.Type) && slices.ContainsFunc(objects, func(host infer.Object) bool {
			return host.File != o.File && !f.tests(host.Type) && covers(host.Type, o.Type)
		})
	}
	return slices.DeleteFunc(slices.Clone(objects), func(o infer.Object) bool {
		return o.File.Source.Grid != nil && (suited[o.File] && !suits(o) || masks(o))
	})
}

// tests reports whether some condition names a value of a type.
func (f *filter) tests(t *typelang.Type) bool {
	return anyValue(t, func(a *typelang.Atom) bool { return slices.Contains(f.names, a.Name) })
}

// sketch gives a design an object with the states that will be left. Mistakes can wait for the objects that it chooses.
func (f *filter) sketch(o *data.Object, inferred *infer.Object) *data.Object {
	if _, done := f.outcomeOf(inferred); done || o.Root == nil {
		return o
	}
	tests, _, _, err := testsOf(f.suiting(o.Type), o)
	tests = slices.DeleteFunc(tests, func(t formula.Test) bool { return !t.OnDomains || len(t.Axes) > 1 })
	if err != nil || len(tests) == 0 {
		return o
	}
	left, err := subset.Of(o, tests, use{})
	if err != nil {
		return o
	}
	return left.Object
}

// suits reports whether a type has the condition's atoms, or else the domains of the objects that lend them.
func (c *condition) suits(t *typelang.Type) bool {
	all := &typelang.Type{Elems: []*typelang.Type{t}}
	for _, o := range c.lenders {
		if !covers(t, o.Type) {
			return false
		}
		all.Elems = append(all.Elems, o.Type)
	}
	return c.Lacks(all) == nil
}

// covers reports whether a type has all the domains of another.
func covers(t, other *typelang.Type) bool {
	own := domainsOf(t)
	return !slices.ContainsFunc(domainsOf(other), func(name string) bool { return !slices.Contains(own, name) })
}

func domainsOf(t *typelang.Type) (names []string) {
	for _, elem := range t.Elems {
		names = append(names, domainsOf(elem)...)
	}
	if t.IsArray() {
		names = append(domainsOf(t.Range), t.Atom.Name)
	}
	return names
}

// borrow finds lenders, such as a land mask, for each condition that suits no object that shows. A list's
// indices mean nothing to another object, so it lends nothing.
func (c *Catalog) borrow(f *filter, r *Resolved) error {
	shows := func(o *data.Object) bool { return transforms.Shows(o.Type, r.Mapping) }
	all := c.candidates(r.inferred, r.Mapping)
	for _, wanting := range f.conditions {
		if slices.ContainsFunc(r.Objects, func(o *data.Object) bool { return shows(o) && wanting.suits(o.Type) }) {
			continue
		}
		for _, o := range all {
			lends := anyValue(o.Type, func(a *typelang.Atom) bool { return slices.Contains(wanting.Names(), a.Name) })
			isList := slices.ContainsFunc(infer.AtomsOf(o.Type), func(a *typelang.Atom) bool { return a.Class == typelang.List })
			if !lends || isList || shows(o.Object) {
				continue
			}
			lender, err := c.fill(o, false)
			if err != nil {
				return err
			}
			if lender.Root != nil {
				wanting.lenders = append(wanting.lenders, lender)
			}
			if o.inferred != nil {
				r.lending = append(r.lending, o.inferred.File)
			}
		}
	}
	return nil
}
