package catalog

// Definitions, and the objects as they are under them.
//
// A definition that has the domains of one loose file becomes a variable or a column of that file. Any other
// is an object of its own, which join.go may put into an object that it uses. A declared type may name a
// mapping's definition as if its file held that, and so init can write out what was inferred.

import (
	"cmp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// mostEditions are kept, so that views and a viewer's edits find their reductions again.
const mostEditions = 8

// edition is the objects under one mapping's definitions.
type edition struct {
	definitions []mapping.Definition
	values      []*data.Object // the program's objects that it saw
	former      []string       // the former names that its atoms have

	library   *formula.Library
	singles   map[string]infer.Single // what the library has of data files, by name
	extension *infer.Extension
	separate  []*typelang.Data // the definitions that are objects of their own, with their types

	inferred   *infer.Set                           // of the loose files, with their definitions
	bound      map[binding]*data.Object             // their objects
	narrowings map[dataflow.List[string]]*narrowing // by the texts of the conditions
}

// turnTo makes current the edition of a mapping's definitions.
func (c *Catalog) turnTo(m *mapping.Mapping) error {
	var values []*data.Object
	if m.Definitions != nil || c.untyped != nil {
		values = slices.Clone(c.given)
	}
	c.editions = slices.DeleteFunc(c.editions, func(e *edition) bool { return e.values != nil && values != nil && !slices.Equal(e.values, values) })
	former := c.formerNames(m)
	i := slices.IndexFunc(c.editions, func(e *edition) bool {
		return slices.Equal(e.definitions, m.Definitions) && slices.Equal(e.values, values) && slices.Equal(e.former, former)
	})
	if i >= 0 {
		c.edition = c.editions[i]
		return nil
	}
	e := &edition{definitions: slices.Clone(m.Definitions), values: values, former: former, extension: infer.NewExtension(), bound: map[binding]*data.Object{}}
	if err := c.define(e); err != nil {
		return err
	}
	c.edition = e
	c.editions = append(c.editions[max(0, len(c.editions)+1-mostEditions):], e)
	return nil
}

// define fills in an edition. The declared objects' files are looked into if a type names a definition, or if
// the definitions make sense only so.
func (c *Catalog) define(e *edition) (err error) {
	e.inferred, err = c.infer(c.joined(c.loose), nil, e.former)
	if err != nil {
		return err
	}
	files := e.inferred.Files
	woven := slices.ContainsFunc(c.declared.Data, e.weaves)
	if !woven {
		err = c.check(e, files, false)
	}
	if woven || err != nil && e.definitions != nil && c.sources != nil {
		declared, failure := c.inferDeclared()
		if failure == nil {
			files = slices.Concat(files, declared.Files)
			failure = c.check(e, files, true)
		}
		if woven || failure == nil {
			err = failure
			woven = true
		}
	}
	if err != nil {
		return err
	}
	if err := c.extend(e, files, woven); err != nil {
		return err
	}
	if slices.ContainsFunc(e.inferred.Files, func(f *infer.File) bool { return e.extension.File(f.Path) != nil }) {
		e.inferred, err = c.infer(c.joined(c.loose), e.extension, e.former)
	}
	return err
}

// weaves reports whether a stored object's type names a definition.
func (e *edition) weaves(d *typelang.Data) bool {
	return d.Formula == "" && e.definitions != nil && slices.ContainsFunc(infer.AtomsOf(d.Type), func(a *typelang.Atom) bool { return e.defines(a.Name) })
}

func (e *edition) defines(name string) bool {
	return slices.ContainsFunc(e.definitions, func(d mapping.Definition) bool { return d.Name == name })
}

// inferDeclared takes the files of the declared objects as if they were loose.
func (c *Catalog) inferDeclared() (*infer.Set, error) {
	set := infer.New(c.ownAtoms(), nil)
	for _, d := range c.declared.Data {
		if d.Formula != "" || slices.ContainsFunc(set.Files, func(f *infer.File) bool { return f.Path == pathOf(d) }) {
			continue
		}
		file, err := c.fileOf(d)
		if err != nil {
			return nil, err
		}
		set.Add(pathOf(d), file)
	}
	return set, nil
}

// statements gives the definitions of the .avid files and of the mapping. The mapping's win.
func (c *Catalog) statements(e *edition) []*typelang.Data {
	all := slices.DeleteFunc(slices.Clone(c.untyped), func(d *typelang.Data) bool { return e.defines(d.Name) })
	for _, d := range e.definitions {
		pos := d.Pos
		pos.File = cmp.Or(pos.File, "define")
		all = append(all, &typelang.Data{Name: d.Name, Formula: cmp.Or(d.Formula, " "), Pos: pos, FromPos: pos})
	}
	return all
}

// check makes an edition's library. Of objects with one name it has the first, and the files' come first if
// filesWin. A stored object is loaded from wherever it came.
func (c *Catalog) check(e *edition, files []*infer.File, filesWin bool) (err error) {
	definitions := c.statements(e)
	singles := map[string]infer.Single{}
	loaders := map[*typelang.Data]func() (*data.Object, error){}
	var own, inFiles []*typelang.Data
	for _, d := range slices.DeleteFunc(slices.Clone(c.declared.Data), e.weaves) {
		own = append(own, d)
		loaders[d] = func() (*data.Object, error) { return c.stored(d) }
	}
	for _, o := range e.values {
		d := &typelang.Data{Name: o.Name, Type: o.Type}
		own = append(own, d)
		loaders[d] = func() (*data.Object, error) { return o, nil }
	}
	for i := 0; i < len(files) && len(definitions) > 0; i++ {
		for _, s := range files[i].Singles() {
			inFiles = append(inFiles, s.Data)
			loaders[s.Data] = func() (*data.Object, error) {
				singles[s.Name] = s
				o, err := bind.Object(s.Data, nil, s.File.Source)
				if err == nil {
					e.extension.Bound(s, o)
				}
				return o, err
			}
		}
	}
	if filesWin {
		own, inFiles = inFiles, own
	}
	named := map[string]bool{}
	objects := slices.DeleteFunc(slices.Concat(own, inFiles), func(d *typelang.Data) bool {
		again := named[d.Name]
		named[d.Name] = true
		return again
	})
	if err := e.checkNames(definitions, objects); err != nil {
		return err
	}
	file := &typelang.File{Atoms: c.declared.Atoms, States: c.declared.States, Data: slices.Concat(objects, definitions)}
	e.singles = singles
	e.library, err = formula.New(file, func(d *typelang.Data) (*data.Object, error) { return loaders[d]() })
	return err
}

// checkNames refuses a definition that has the name of an object or, if it is a mapping's, of an atom in one.
func (e *edition) checkNames(definitions, objects []*typelang.Data) error {
	var report diag.Report
	for _, d := range definitions {
		if slices.ContainsFunc(objects, func(o *typelang.Data) bool {
			return o.Name == d.Name || e.defines(d.Name) && slices.ContainsFunc(infer.AtomsOf(o.Type), func(a *typelang.Atom) bool { return a.Name == d.Name })
		}) {
			report.Add(diag.Errorf(d.Pos, "%q is a name in the data already, and a definition can neither replace nor use itself", d.Name).
				Fix("give the definition another name, such as %s", typelang.Quote(d.Name+"2")))
		}
	}
	return report.Err()
}

// extend puts each definition in its file, or else lists it as separate. With several tables, each gains the
// columns that can be made from its own.
func (c *Catalog) extend(e *edition, files []*infer.File, woven bool) error {
	for _, d := range c.statements(e) {
		added, err := e.addToFile(d.Name, nil)
		if err != nil {
			return err
		}
		named := func(o *typelang.Data) bool {
			return e.weaves(o) && slices.ContainsFunc(infer.AtomsOf(o.Type), func(a *typelang.Atom) bool { return a.Name == d.Name })
		}
		if !added || woven && c.loose == nil && !slices.ContainsFunc(c.declared.Data, named) {
			typed := *d
			typed.Type = e.library.Type(d.Name)
			e.separate = append(e.separate, &typed)
		}
	}
	for i, f := range files {
		other := *e
		if i == 0 || f.Source.Table == nil || c.check(&other, slices.Concat(files[i:], files[:i]), woven) != nil {
			continue
		}
		for _, d := range c.statements(e) {
			if _, err := other.addToFile(d.Name, f); err != nil {
				return err
			}
		}
		c.note(other.library.Notes())
	}
	return nil
}

// addToFile makes a definition a variable or a column, and reports whether it could. If only is a table, that
// must have all the columns that the definition uses, and not have gained it yet.
func (e *edition) addToFile(name string, only *infer.File) (bool, error) {
	if len(e.inferred.Files) == 0 && e.definitions == nil {
		return false, nil
	}
	defined, err := e.library.Object(name)
	if err != nil {
		return false, err
	}
	var uses []infer.Single
	for _, used := range e.library.Uses(name) {
		if s, found := e.singles[used]; found {
			uses = append(uses, s)
		}
	}
	if only != nil {
		elsewhere := func(s infer.Single) bool { return s.File.Path != only.Path }
		has := func(c *source.Column) bool { return c.Name == name }
		if file := e.extension.File(only.Path); uses == nil || slices.ContainsFunc(uses, elsewhere) || file != nil && slices.ContainsFunc(file.Table.Columns, has) {
			return false, nil
		}
	}
	return e.extension.Add(defined, uses)
}
