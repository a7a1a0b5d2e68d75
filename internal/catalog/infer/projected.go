package infer

import (
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// degreeAtoms declares longitude and latitude for features that have a projection, unless those are properties.
func (f *File) degreeAtoms() (atoms []*typelang.Atom) {
	names := []string{"longitude", "latitude"}
	c, ok := f.Source.Tree.(*geojson.Collection)
	if !ok || c.Coordinates[0].Projection == "" ||
		slices.ContainsFunc(c.Properties.Columns, func(p *source.Column) bool { return slices.Contains(names, strings.ToLower(p.Name)) }) {
		return nil
	}
	for _, name := range names {
		atoms = append(atoms, f.atom(data.Quantity{Name: name}, typelang.Real, Fixed))
	}
	return atoms
}

// inDegrees puts a longitude and a latitude beside each position, if a mapping uses either.
func inDegrees(m *mapping.Mapping, objects []Object, degrees []*typelang.Atom) []Object {
	if !slices.ContainsFunc(degrees, func(a *typelang.Atom) bool { return target(m, a).Kind != mapping.Unmapped }) {
		return objects
	}
	var widen func(t *typelang.Type) *typelang.Type
	widen = func(t *typelang.Type) *typelang.Type {
		if t.IsScalar() && t.Atom.Class == typelang.Real2D {
			return &typelang.Type{Elems: []*typelang.Type{t, {Atom: degrees[0]}, {Atom: degrees[1]}}}
		}
		wide := &typelang.Type{Atom: t.Atom}
		for _, e := range t.Elems {
			wide.Elems = append(wide.Elems, widen(e))
		}
		if t.IsArray() {
			wide.Range = widen(t.Range)
		}
		return wide
	}
	var widened []Object
	for _, o := range objects {
		again := o.File.declare(o.Name, widen(o.Type))
		again.Aliases = o.Aliases
		widened = append(widened, again)
	}
	return widened
}
