package catalog

// Data files that no DATA statement names, and the design of a mapping where none is given.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/design"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// binding identifies an inferred object, so that mappings which agree in its type share its data.
type binding struct {
	file        *infer.File
	name, spelt string
	draft       bool
}

// infer opens loose files and declares their atoms, with what an extension has added to them.
func (c *Catalog) infer(paths []string, x *infer.Extension, former []string) (*infer.Set, error) {
	var names []string
	for _, o := range c.own() {
		names = append(names, o.Name)
	}
	set := infer.New(c.ownAtoms(), names)
	set.Former = former
	var errs []error
	files, failures := make([]*source.File, len(paths)), make([]error, len(paths))
	for i, path := range paths {
		files[i], failures[i] = c.open(path, source.Options{})
	}
	spent := cf.LendMeshes(files)
	for i, path := range paths {
		file, err := files[i], failures[i]
		if slices.Contains(spent, file) {
			continue
		}
		if x != nil {
			file = cmp.Or(x.File(path), file)
		}
		if err == nil && !set.Add(path, file) {
			err = diag.Errorf(diag.Pos{File: path}, "no type could be inferred, since the file holds no values that one type can read").
				Fix("if it should, declare its type in a .avid file")
		}
		errs = append(errs, err)
	}
	return set, errors.Join(errs...)
}

// formerNames lists those by which a mapping calls the loose files' columns and dimensions.
func (c *Catalog) formerNames(m *mapping.Mapping) []string {
	var files []*source.File
	for _, path := range c.joined(c.loose) {
		if file, err := c.open(path, source.Options{}); err == nil { // infer reports it
			files = append(files, file)
		}
	}
	own := c.ownAtoms()
	return slices.DeleteFunc(infer.FormerNames(files, m), func(name string) bool {
		return slices.ContainsFunc(own, func(a *typelang.Atom) bool { return a.Name == name })
	})
}

// bind reads an inferred object from its file, or from the draft that a design starts from.
func (c *Catalog) bind(o infer.Object, draft bool) (*data.Object, error) {
	key := binding{o.File, o.Name, fmt.Sprint(o.Type, o.Renames), draft}
	file := o.File.Source
	if c.bound[key] != nil {
		return c.bound[key], nil
	}
	if draft {
		file = o.File.Draft()
	}
	bound, err := bind.Object(o.Data, nil, file)
	c.bound[key] = bound
	return bound, err
}

func subject(o infer.Object, bound *data.Object) *design.Subject {
	return &design.Subject{Object: bound, File: o.File.Path, Variable: o.File.Source.Grid != nil, Traits: o.File.Traits}
}

// design chooses a mapping for the objects that m shows. It gives nil if there is no data, if the types
// have display atoms of their own, or if no rule applies.
func (c *Catalog) design(m *mapping.Mapping) (*design.Design, error) {
	sketches := c.filter.set.Sketch(m)
	if len(m.Show) == 0 {
		sketches = c.filter.worthDesigning(sketches)
	}
	candidates, err := chosen(c.candidates(sketches, m), m)
	if err != nil || slices.ContainsFunc(candidates, candidate.mapsItself) {
		return nil, err
	}
	var subjects []*design.Subject
	var unreadable error
	for _, o := range candidates {
		var s *design.Subject
		o.Object, err = c.fill(o, true)
		if err == nil {
			o.Object = c.filter.sketch(o.Object, o.inferred)
		}
		if o.inferred != nil {
			s = subject(*o.inferred, o.Object)
		} else if err == nil {
			s = ownSubject(o.Object)
		}
		switch {
		case err != nil && (o.inferred == nil || len(m.Show) > 0):
			return nil, err
		case err != nil: // the file's other variables can still be shown
			unreadable = cmp.Or(unreadable, err)
		case s.Root != nil:
			subjects = append(subjects, s)
		}
	}
	if subjects == nil {
		return nil, unreadable
	}
	return design.Choose(subjects, m)
}

func (o candidate) mapsItself() bool {
	return slices.ContainsFunc(infer.AtomsOf(o.Type), func(a *typelang.Atom) bool { return a.Intrinsic && a.Class != typelang.Two })
}

// Hidden has a note for each of several data files of which a mapping made by hand shows nothing.
func (r *Resolved) Hidden() (notes []string) {
	if r.Design != nil || len(r.Mapping.Show) > 0 || !slices.ContainsFunc(r.Objects, func(o *data.Object) bool { return o.Root != nil }) {
		return nil
	}
	for i, o := range r.inferred {
		shown := slices.ContainsFunc(r.inferred, func(other infer.Object) bool { return other.File == o.File && transforms.Shows(other.Type, r.Mapping) })
		if shown || slices.Contains(r.computed, o.File.Path) || slices.Contains(r.lending, o.File) || i > 0 && r.inferred[i-1].File == o.File {
			continue
		}
		atoms := infer.AtomsOf(o.Type)
		remedy := "map its values, such as " + atoms[len(atoms)-1].Name
		if k := slices.IndexFunc(atoms, func(a *typelang.Atom) bool { return a.Class == typelang.Real2D }); k >= 0 {
			remedy = "add --map " + atoms[k].Name + "=PXY"
		}
		notes = append(notes, "nothing of "+o.File.Path+" is shown; "+remedy)
	}
	return notes
}

// captions gives the stem of its file for each object that is only called a table, unless another has that stem.
func (c *Catalog) captions(r *Resolved) map[string]string {
	all := slices.Clone(c.declared.Data)
	for _, o := range r.inferred {
		all = append(all, o.Data)
	}
	captions := map[string]string{}
	for _, d := range all {
		stem := infer.Stem(d.Path)
		taken := func(other *typelang.Data) bool {
			return other != d && (other.Name == stem || other.Path != "" && infer.Stem(other.Path) == stem && infer.IsTableName(other.Name))
		}
		if d.Path != "" && infer.IsTableName(d.Name) && !slices.ContainsFunc(all, taken) {
			captions[d.Name] = stem
		}
	}
	return captions
}

// Declarations gives the source of a .avid file that declares the loose files' objects as they were
// resolved. locate gives the path to write for a data file's.
func (c *Catalog) Declarations(r *Resolved, locate func(path string) string) (string, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case c.sources != nil:
		return "", diag.Errorf(diag.Pos{File: c.sources[0]}, "the types are declared already, so there are none to infer").Fix("name only data files")
	case c.loose == nil:
		return "", diag.Errorf(diag.Pos{}, "there is no data file to infer types for").Fix("name one")
	}
	objects := slices.Clone(r.inferred)
	for i, o := range objects {
		if o.File.Whole == nil {
			continue
		}
		wider, err := c.overWhole(o, r)
		if err != nil {
			return "", err
		}
		objects[i] = wider
	}
	return r.set.Text(objects, locate), nil
}
