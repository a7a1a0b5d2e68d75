package bind

import (
	"fmt"
	"strings"

	"github.com/avid/avid/internal/read/format/geojson"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// Natural declares a table, a JSON document or GeoJSON in the shape that the file itself has. Each of the
// objects binds to the file; their paths are left for the caller to set. A file with nothing that a type
// can read gives none.
func Natural(file *source.File) *typelang.File {
	p := &proposer{taken: map[string]bool{"TWO": true}, shared: map[typelang.Atom]*typelang.Atom{}}
	doc, nested := file.Tree.(*json.Document)
	switch features, mapped := file.Tree.(*geojson.Collection); {
	case mapped:
		p.features(features)
	case file.Table != nil:
		columns := p.columns(file.Table)
		p.object("table", p.list("row", tuple(columns...)))
	case nested:
		p.object("document", treeProposer{p, doc}.propose([]json.Node{json.Root}, "value", 0))
	}
	return &p.File
}

// ClassOf gives the class that suits a column.
func ClassOf(c *source.Column) typelang.Class {
	switch {
	case c.Labels != nil && !c.Unsure, c.Identifier:
		return typelang.String
	case c.Whole:
		return typelang.Integer
	}
	return typelang.Real
}

type proposer struct {
	typelang.File
	shared  map[typelang.Atom]*typelang.Atom // domains, by the name and class that they were wanted under
	taken   map[string]bool
	renames []typelang.Setting
}

// name gives a name that nothing else has. If the file calls the thing key, and that is not free, it is renamed.
func (p *proposer) name(key string, inFile bool) string {
	stem := strings.Join(strings.Fields(strings.ReplaceAll(key, "`", "'")), " ")
	name := stem
	for n := 2; name == "" || p.taken[name]; n++ {
		name = fmt.Sprint(stem, "_", n)
	}
	p.taken[name] = true
	if inFile && name != key {
		p.renames = append(p.renames, typelang.Setting{Name: name, Value: key})
	}
	return name
}

func (p *proposer) atom(key string, inFile bool, class typelang.Class) *typelang.Atom {
	p.Atoms = append(p.Atoms, &typelang.Atom{Name: p.name(key, inFile), Class: class})
	return p.Atoms[len(p.Atoms)-1]
}

func (p *proposer) list(name string, of *typelang.Type) *typelang.Type {
	return &typelang.Type{Atom: p.atom(name, false, typelang.List), Range: of}
}

func tuple(elems ...*typelang.Type) *typelang.Type {
	if len(elems) == 1 {
		return elems[0]
	}
	return &typelang.Type{Elems: elems}
}

func (p *proposer) object(name string, t *typelang.Type) {
	if t == nil {
		return
	}
	d := &typelang.Data{Name: name, Type: t}
	for _, r := range p.renames {
		if anyNode(t, func(t *typelang.Type) bool { return t.Name == r.Name || t.Atom != nil && t.Atom.Name == r.Name }) {
			d.Renames = append(d.Renames, r)
		}
	}
	p.Data = append(p.Data, d)
}

// columns gives a scalar for each column. One that is unsure is text here, so that the others can be read.
func (p *proposer) columns(table *source.Table) (scalars []*typelang.Type) {
	for _, c := range table.Columns {
		class := ClassOf(c)
		if c.Unsure {
			class = typelang.String
		}
		scalars = append(scalars, &typelang.Type{Atom: p.atom(c.Name, true, class)})
	}
	return scalars
}

func (p *proposer) features(c *geojson.Collection) {
	properties := p.columns(c.Properties)
	position := &typelang.Type{Atom: p.atom("position", false, typelang.Real2D)}
	for (tableBinder{binder: &binder{}, table: c.Properties}).find(position.Atom) != nil {
		position.Atom.Name = p.name("position", false)
	}
	feature := p.atom("feature", false, typelang.List)
	if c.Has(geojson.Line) || c.Has(geojson.Ring) {
		path := map[bool]string{false: "line", true: "ring"}[c.Has(geojson.Ring)]
		outline := p.list(path, p.list("vertex", position))
		p.object("outlines", &typelang.Type{Atom: feature, Range: tuple(append([]*typelang.Type{outline}, properties...)...)})
	}
	if c.Has(geojson.Points) {
		elems := []*typelang.Type{position}
		if len(c.Coordinates) > 2 && (tableBinder{binder: &binder{}, table: c.Properties}).named([]string{c.Coordinates[2].Name}) == nil {
			elems = append(elems, &typelang.Type{Atom: p.atom(c.Coordinates[2].Name, true, typelang.Real)})
		}
		p.object("points", &typelang.Type{Atom: feature, Range: tuple(append(elems, properties...)...)})
	}
}
