// Package infer declares types for data files that come without any. The types follow the mapping, and
// are ordinary declarations, so that what is written out reads the files in exactly the same way.
package infer

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// Trait is what a file says of an atom beyond its class and its quantity.
type Trait uint16

// The traits, which combine as bits.
const (
	Nominal   Trait = 1 << iota // its numbers are only names
	Auxiliary                   // it describes other values
	Colour                      // its components are red, green and blue
	Track                       // its rows follow things that move
	Fixed                       // it stays where the file has it, whatever the mapping
	Level                       // it is one level of a hierarchy
	AlongX                      // the file says that it measures along x
	AlongY
	AlongZ
	AlongT
	Raster // it counts a picture's columns, and its rows from the top
)

// Set is the data files of one figure. Their atoms of one name are one atom, if their classes allow.
type Set struct {
	Files []*File
	Atoms []*typelang.Atom // that the files add to those declared
	// Former has the FormerNames that the files' atoms are to take.
	Former []string

	atoms   map[string]*typelang.Atom
	objects map[string]bool
}

// File is one data file, or a series of them, with its atoms.
type File struct {
	Path   string // as given; perhaps a pattern
	Source *source.File
	Traits map[string]Trait // by the atom's name
	Whole  *File            // if its table has lost rows to some conditions, the one that has them all

	set        *Set
	shape      shape
	matrix     []Object                  // the same numbers as an image, if they are one
	inFile     map[*typelang.Atom]string // what the file calls the atoms that it names
	quantities map[*typelang.Atom]data.Quantity
	objects    map[string]string // the objects' names, by the name that each was wanted under
	types      []*typelang.Type  // named, as nested JSON needs
}

// shape declares the objects of one kind of file.
type shape interface {
	sketch(m *mapping.Mapping) []Object
	follow(m *mapping.Mapping) []Object
}

// Object is an inferred declaration.
type Object struct {
	*typelang.Data
	File    *File
	Aliases []string // the other names that show it: those of the variables in it
}

// New gives the set with no files yet. Their atoms and objects will avoid the names of those given.
func New(atoms []*typelang.Atom, objects []string) *Set {
	s := &Set{atoms: map[string]*typelang.Atom{}, objects: map[string]bool{}}
	for _, a := range atoms {
		s.atoms[a.Name] = a
	}
	for _, name := range objects {
		s.objects[name] = true
	}
	return s
}

// Add declares the atoms of an open file, and reports whether it has any.
func (s *Set) Add(path string, file *source.File) bool {
	f := &File{
		Path: path, Source: file, Traits: map[string]Trait{}, set: s,
		inFile: map[*typelang.Atom]string{}, quantities: map[*typelang.Atom]data.Quantity{}, objects: map[string]string{},
	}
	switch {
	case file.Grid != nil:
		f.shape = newGrid(f)
	case file.Table != nil && !isGeoJSON(file):
		f.shape = newTable(f, "row")
	default:
		f.shape = newTree(f)
	}
	f.shape = f.recast()
	if file.Matrix != nil {
		domains, scalars := []*typelang.Atom{f.unnamed("position", typelang.Real2D)}, []*typelang.Atom{f.unnamed("value", typelang.Real)}
		f.matrix = []Object{f.declare("value", nest(domains, scalars))}
	}
	s.Files = append(s.Files, f)
	return len(f.Traits) > 0
}

// Sketch gives all that the files hold, in their own shape, to design a mapping from. Each is to be bound
// to its file's Draft. A coordinate is an object only if the mapping's Show names it.
func (s *Set) Sketch(m *mapping.Mapping) (objects []Object) {
	for _, f := range s.Files {
		objects = slices.Concat(objects, f.shape.sketch(m), f.matrix)
	}
	return objects
}

// Follow gives the objects that suit a mapping, which must have passed its Check.
func (s *Set) Follow(m *mapping.Mapping) (objects []Object) {
	for _, f := range s.Files {
		objects = slices.Concat(objects, f.shape.follow(m), f.matrix)
	}
	return objects
}

// Draft is the file with numbers in place of the columns that cannot be read yet. So a design may choose
// such a column, and then fails with the cause, where leaving it out would mislead.
func (f *File) Draft() *source.File {
	draft := *f.Source
	draft.Notes = nil
	shape := f.shape
	if r, ok := shape.(*recast); ok {
		shape = r.plain
	}
	if _, ok := shape.(*table); ok {
		rows := *draft.Table
		rows.Columns, draft.Table, draft.Tree = slices.Clone(rows.Columns), &rows, nil
		for i, c := range rows.Columns {
			if c.Unsure {
				rows.Columns[i] = &source.Column{Quantity: data.Quantity{Name: c.Name}, Values: c.Values}
			}
		}
	}
	return &draft
}

// ClassNamed gives the class of the atom for what the file calls name.
func (f *File) ClassNamed(name string) typelang.Class {
	if a := f.set.atoms[name]; a != nil && f.inFile[a] == name {
		return a.Class
	}
	for a, own := range f.inFile {
		if own == name {
			return a.Class
		}
	}
	return typelang.Real
}

// atom declares what the file calls name, or shares the atom that has that name already.
func (f *File) atom(q data.Quantity, class typelang.Class, trait Trait) *typelang.Atom {
	a := f.unnamed(q.Name, class)
	f.inFile[a] = q.Name
	f.quantities[a] = q
	f.Traits[a.Name] = trait
	return a
}

// unnamed declares an atom that stands for no name in the file.
func (f *File) unnamed(name string, class typelang.Class) *typelang.Atom {
	s := f.set
	name = f.free(name, func(name string) bool {
		a := s.atoms[name]
		_, mine := f.Traits[name]
		return name != "TWO" && !mine && (a == nil || s.admits(a, class))
	})
	a := s.atoms[name]
	switch {
	case a == nil:
		a = &typelang.Atom{Name: name, Class: class}
		s.atoms[name] = a
		s.Atoms = append(s.Atoms, a)
	case a.Class == typelang.Integer:
		a.Class = class
	}
	f.Traits[name] = 0
	return a
}

// admits reports whether an atom can hold values of a class, if need be by turning from INTEGER to REAL.
func (s *Set) admits(a *typelang.Atom, class typelang.Class) bool {
	return a.Class == class || a.Class == typelang.Real && class == typelang.Integer ||
		a.Class == typelang.Integer && class == typelang.Real && slices.Contains(s.Atoms, a)
}

// free gives the name if it will do, else the name after the file's, else that with a number.
func (f *File) free(name string, willDo func(string) bool) string {
	if name != "" && willDo(name) {
		return name
	}
	stem := Stem(f.Path) + "/" + name
	name = stem
	for n := 2; !willDo(name); n++ {
		name = fmt.Sprint(stem, "_", n)
	}
	return name
}

// Stem gives the name of a file, or of the files that match a pattern, without folder and extensions.
func Stem(path string) string {
	name := compressed.Bare(filepath.Base(path))
	name = strings.TrimSuffix(name, filepath.Ext(name))
	if i := strings.IndexAny(name, "*?["); i >= 0 {
		name = strings.TrimRight(name[:i], "_-. ")
	}
	if name == "" {
		return "data"
	}
	return name
}

// reserve settles the name of an object, so that it does not depend on the mapping.
func (f *File) reserve(name string) string {
	if f.objects[name] == "" {
		f.objects[name] = f.free(name, func(name string) bool { return !f.set.objects[name] })
		f.set.objects[f.objects[name]] = true
	}
	return f.objects[name]
}

// declare makes an object, which the names of some variables show too.
func (f *File) declare(name string, t *typelang.Type, variables ...string) Object {
	o := Object{Data: &typelang.Data{Name: f.reserve(name), Type: t, Path: f.Path}, File: f}
	o.Pos.File = f.Path
	for _, v := range variables {
		o.Aliases = append(o.Aliases, f.reserve(v))
	}
	o.rename()
	return o
}

// rename says what the file calls the atoms that have other names.
func (o Object) rename() {
	for _, a := range AtomsOf(o.Type) {
		if name, named := o.File.inFile[a]; named && name != a.Name {
			o.Renames = append(o.Renames, typelang.Setting{Name: a.Name, Value: name, Pos: o.Pos})
		}
	}
}

// AtomsOf lists the atoms of some types, each once, in the order of writing.
func AtomsOf(types ...*typelang.Type) (atoms []*typelang.Atom) {
	seen := map[string]bool{}
	var walk func(t *typelang.Type)
	walk = func(t *typelang.Type) {
		if t.Atom != nil && !seen[t.Atom.Name] {
			seen[t.Atom.Name] = true
			atoms = append(atoms, t.Atom)
		}
		for _, e := range t.Elems {
			walk(e)
		}
		if t.IsArray() {
			walk(t.Range)
		}
	}
	for _, t := range types {
		walk(t)
	}
	return atoms
}

// nest gives the arrays over some domains, outermost first, of a tuple of scalars or of a single one.
func nest(domains, scalars []*typelang.Atom) *typelang.Type {
	t := &typelang.Type{}
	for _, a := range scalars {
		t.Elems = append(t.Elems, &typelang.Type{Atom: a})
	}
	if len(t.Elems) == 1 {
		t = t.Elems[0]
	}
	for _, a := range slices.Backward(domains) {
		t = &typelang.Type{Atom: a, Range: t}
	}
	return t
}

// target gives where an atom goes or, if its components are mapped singly, where the first of them does.
func target(m *mapping.Mapping, a *typelang.Atom) mapping.Atom {
	for part := range 4 {
		if e, _ := m.Entry(a.Name, part); e.To.Kind != mapping.Unmapped {
			return e.To
		}
	}
	return mapping.Atom{}
}

// split shares mapped values out among objects. Those on one display atom are series, and go to an object
// each, unless scan is asked for. Every object has all the others. Each list starts with the value to name it by.
func split(m *mapping.Mapping, values []*typelang.Atom) (objects [][]*typelang.Atom) {
	var targets []mapping.Atom
	sharing := map[mapping.Atom][]*typelang.Atom{}
	most := 0
	for _, a := range values {
		to := target(m, a)
		if sharing[to] == nil {
			targets = append(targets, to)
		}
		sharing[to] = append(sharing[to], a)
	}
	scanned := func(to mapping.Atom) bool { scan := m.Settings(to).Scan; return scan != nil && *scan }
	for _, to := range targets {
		if !scanned(to) {
			most = max(most, len(sharing[to]))
		}
	}
	for i := range max(most, min(len(values), 1)) {
		var own, common []*typelang.Atom
		for _, to := range targets {
			if series := sharing[to]; len(series) == 1 || scanned(to) {
				common = append(common, series...)
			} else if len(series) == most {
				own = append(own, series[i])
			} else {
				common = append(common, series[min(i, len(series)-1)])
			}
		}
		objects = append(objects, append(own, common...))
	}
	return objects
}
