package infer

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// tree declares nested JSON and GeoJSON, whose types are the file's own under any mapping.
type tree struct {
	objects []Object
	degrees []*typelang.Atom // of projected features
}

func isGeoJSON(file *source.File) bool {
	_, ok := file.Tree.(*geojson.Collection)
	return ok
}

func newTree(f *File) *tree {
	natural := bind.Natural(f.Source)
	t := &tree{}
	inFile := map[string]string{}
	for _, d := range natural.Data {
		for _, r := range d.Renames {
			inFile[r.Name], _ = r.Value.(string)
		}
	}
	atoms := map[*typelang.Atom]*typelang.Atom{}
	for _, a := range natural.Atoms {
		name, renamed := inFile[a.Name]
		atoms[a] = f.unnamed(a.Name, a.Class)
		if renamed {
			f.inFile[atoms[a]] = name
		} else if a.Class != typelang.List && a.Class.Components() == 1 {
			f.inFile[atoms[a]] = a.Name
		}
		f.describe(atoms[a])
		f.Traits[atoms[a].Name] |= Fixed
	}
	for _, d := range natural.Data {
		o := f.declare(d.Name, f.adopt(d.Type, atoms))
		for _, r := range d.Renames {
			if slices.ContainsFunc(natural.Types, func(t *typelang.Type) bool { return t.Name == r.Name }) {
				o.Renames = append(o.Renames, r)
			}
		}
		for _, a := range AtomsOf(o.Type) {
			o.Aliases = append(o.Aliases, a.Name)
		}
		t.objects = append(t.objects, o)
	}
	t.degrees = f.degreeAtoms()
	return t
}

// describe gives an atom the traits of the feature property that it reads, if it reads one.
func (f *File) describe(a *typelang.Atom) {
	f.quantities[a] = data.Quantity{}
	if f.Source.Table == nil {
		return
	}
	for _, c := range f.Source.Table.Columns {
		if c.Name == f.inFile[a] {
			f.quantities[a] = c.Quantity
			f.Traits[a.Name] = columnTrait(c)
		}
	}
}

// adopt copies a type with the set's atoms in place of its own.
func (f *File) adopt(t *typelang.Type, atoms map[*typelang.Atom]*typelang.Atom) *typelang.Type {
	adopted := &typelang.Type{Atom: atoms[t.Atom], Name: t.Name}
	for _, e := range t.Elems {
		adopted.Elems = append(adopted.Elems, f.adopt(e, atoms))
	}
	if t.IsArray() {
		adopted.Range = f.adopt(t.Range, atoms)
	}
	if t.Name != "" {
		f.types = append(f.types, adopted)
	}
	return adopted
}

func (t *tree) sketch(*mapping.Mapping) []Object { return t.objects }

func (t *tree) follow(m *mapping.Mapping) []Object { return inDegrees(m, t.objects, t.degrees) }
