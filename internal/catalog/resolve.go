package catalog

import (
	"errors"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/design"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// Resolved is the objects that a mapping shows, and the mapping completed and checked against their atoms.
type Resolved struct {
	Objects []*data.Object
	Mapping *mapping.Mapping
	Design  *design.Design   // nil unless the mapping was inferred
	Atoms   []*typelang.Atom // all that a mapping may name

	// Of `where`: what became of each condition, each of the Objects before them, what they left out of it, by its name,
	// and what the user should know.
	Conditions Conditions
	Whole      []*data.Object
	Told       map[string][]string
	Notes      []string

	set      *infer.Set
	filter   *filter
	lending  []*infer.File // of atoms, to conditions
	library  *formula.Library
	computed []string       // the paths of the files that definitions draw on
	inferred []infer.Object // all that the loose files declare under the mapping
}

// candidate is an object that could be shown. One that is declared or inferred has no data yet.
type candidate struct {
	*data.Object
	inferred *infer.Object
	guests   *guests
}

// Resolve gives the objects to show under a mapping, which it does not change. If that maps no atom, one
// is designed. An object of which nothing would show has no Root. Where there is no data at all, each
// declared type stands as such an object.
func (c *Catalog) Resolve(m *mapping.Mapping) (*Resolved, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	values, err := c.takeValues()
	if err != nil {
		return nil, err
	}
	if err := c.turnTo(m); err != nil {
		return nil, err
	}
	defer func() { c.note(c.library.Notes()) }()
	r := &Resolved{Mapping: m.Clone(), library: c.library}
	atoms := slices.Concat(c.ownAtoms(), c.inferred.Atoms, c.separateAtoms())
	r.Atoms, err = atoms, r.Mapping.Check(atoms)
	if err == nil {
		c.filter, err = c.newFilter(r.Mapping)
	}
	if err == nil && !m.Mapped() {
		r.Design, err = c.designForValues(values, r.Mapping)
		if err == nil && r.Design != nil {
			r.Mapping = r.Design.Mapping.Clone()
			err = r.Mapping.Check(atoms)
		}
	}
	if err != nil {
		return nil, err
	}
	if values.Stepped {
		animate(r.Mapping)
	}
	r.set = c.inferred
	r.filter = c.filter
	r.inferred = c.filter.follow(r.Mapping)
	candidates, err := chosen(c.candidates(r.inferred, r.Mapping), r.Mapping)
	if err != nil {
		return nil, err
	}
	if len(candidates) == 0 && len(c.loose) > 0 {
		return nil, diag.Errorf(diag.Pos{File: c.loose[0]}, "the file has no variable to show, only dimensions or coordinates").
			Fix("check that it was written to its end; --show NAME shows a coordinate")
	}
	var errs []error
	var subjects []*design.Subject
	captions := c.captions(r)
	for i, o := range candidates {
		if transforms.Shows(o.Type, r.Mapping) {
			o.Object, err = c.fill(o, false)
			if err != nil {
				errs = append(errs, err)
			} else if o.inferred != nil {
				subjects = append(subjects, subject(*o.inferred, o.Object))
			} else if s := ownSubject(o.Object); len(s.Traits) > 0 {
				subjects = append(subjects, s)
			}
		}
		if o.Object != nil && captions[o.Name] != "" {
			captioned := *o.Object
			captioned.Caption = captions[o.Name]
			o.Object = &captioned
		}
		candidates[i] = o
		r.Objects = append(r.Objects, o.Object)
	}
	for _, s := range c.singles {
		r.computed = append(r.computed, s.File.Path)
	}
	r.Mapping = design.Imply(subjects, r.Mapping)
	if errs != nil {
		return r, errors.Join(errs...)
	}
	return r, c.leaveOut(c.filter, r, candidates)
}

// fill gives a candidate with its data, if there is any. A draft is what a design starts from.
func (c *Catalog) fill(o candidate, draft bool) (filled *data.Object, err error) {
	switch d := c.declaration(o.Name); {
	case o.guests != nil:
		filled, err = c.fill(candidate{Object: o.guests.host, inferred: o.inferred}, draft)
		for i := 0; i < len(o.guests.names) && err == nil; i++ {
			filled, err = c.library.Join(filled, o.guests.names[i])
		}
		return filled, err
	case o.inferred != nil:
		return c.bind(*o.inferred, draft)
	case o.Root == nil && c.isSeparate(o.Name):
		return c.library.Object(o.Name)
	case o.Root == nil && d != nil:
		return c.load(d)
	}
	return o.Object, nil
}

// own gives the objects that are declared or given.
func (c *Catalog) own() (all []candidate) {
	for _, d := range c.declared.Data {
		all = append(all, candidate{Object: &data.Object{Name: d.Name, Type: d.Type}})
	}
	for _, o := range c.given {
		all = append(all, candidate{Object: o})
	}
	return all
}

func (c *Catalog) candidates(inferred []infer.Object, m *mapping.Mapping) []candidate {
	all := c.own()
	for _, o := range inferred {
		all = append(all, candidate{Object: &data.Object{Name: o.Name, Type: o.Type}, inferred: &o})
	}
	for _, d := range c.separate {
		all = append(all, candidate{Object: &data.Object{Name: d.Name, Type: d.Type}})
	}
	all = c.gathered(all, m)
	if all == nil {
		for _, t := range c.declared.Types {
			all = append(all, candidate{Object: &data.Object{Name: t.Name, Type: t}})
		}
	}
	return all
}

func (c *Catalog) declaration(name string) *typelang.Data {
	if i := slices.IndexFunc(c.declared.Data, func(d *typelang.Data) bool { return d.Name == name }); i >= 0 {
		return c.declared.Data[i]
	}
	return nil
}

// ownAtoms lists the atoms that are declared, or are in the types of a program's objects.
func (c *Catalog) ownAtoms() []*typelang.Atom {
	atoms := slices.Clone(c.declared.Atoms)
	for _, o := range c.given {
		for _, a := range infer.AtomsOf(o.Type) {
			if !a.Intrinsic && !slices.ContainsFunc(atoms, func(b *typelang.Atom) bool { return a.Name == b.Name }) {
				atoms = append(atoms, a)
			}
		}
	}
	return atoms
}

// separateAtoms lists the atoms of the definitions that no file has, unless they are declared.
func (c *Catalog) separateAtoms() (atoms []*typelang.Atom) {
	for _, d := range c.separate {
		own := infer.AtomsOf(d.Type)
		if a := own[len(own)-1]; !slices.Contains(c.declared.Atoms, a) {
			atoms = append(atoms, a)
		}
	}
	return atoms
}

// chosen gives the objects that the mapping's Show names, in its order, or all of them if it is empty.
// A name that no object has stands for the inferred ones that hold a variable of that name.
func chosen(all []candidate, m *mapping.Mapping) ([]candidate, error) {
	if len(m.Show) == 0 {
		return all, nil
	}
	var names []string
	for _, o := range all {
		names = append(append(names, o.Name), o.aliases()...)
	}
	var picked []candidate
	var errs []error
	for _, name := range m.Show {
		exact := slices.ContainsFunc(all, func(o candidate) bool { return o.Name == name.Text })
		for _, o := range all {
			if (o.Name == name.Text || !exact && slices.Contains(o.aliases(), name.Text)) && !slices.Contains(picked, o) {
				picked = append(picked, o)
			}
		}
		if !slices.Contains(names, name.Text) {
			errs = append(errs, diag.Errorf(name.Pos, "no object is named %q", name.Text).Suggest(name.Text, slices.Compact(slices.Sorted(slices.Values(names)))))
		}
	}
	return picked, errors.Join(errs...)
}
