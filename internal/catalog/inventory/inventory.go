// Package inventory tells what a file holds, as text or as JSON. Of a grid it reads only the coordinates.
package inventory

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// File is what one file holds, or one series of files.
type File struct {
	Path        string   `json:"path"`
	Format      string   `json:"format"`
	Bytes       int64    `json:"bytes,omitempty"`
	Title       string   `json:"title,omitempty"`
	Dimensions  []Entry  `json:"dimensions"`
	Coordinates []Entry  `json:"coordinates"` // the other variables that place or describe samples
	Variables   []Entry  `json:"variables"`
	Objects     []Object `json:"objects"`
	Notes       []string `json:"notes,omitempty"`

	tabular bool
}

// Object is one that is declared or inferred.
type Object struct {
	Name string `json:"name"`
	Type string `json:"type"`
	From string `json:"from,omitempty"` // a path, or a formula
}

func newFile(path, format string) *File {
	return &File{Path: path, Format: format, Dimensions: []Entry{}, Coordinates: []Entry{}, Variables: []Entry{}, Objects: []Object{}}
}

// OfData lists a data file, under the names that its inferred types have.
func OfData(path string, file *source.File) *File {
	f := newFile(path, file.Format)
	f.Bytes = sizeOf(file)
	set := infer.New(nil, nil)
	set.Add(path, file)
	objects := set.Sketch(&mapping.Mapping{})
	for _, o := range objects {
		f.Objects = append(f.Objects, Object{Name: o.Name, Type: spell(o.Type)})
	}
	switch {
	case file.Grid != nil:
		f.addGrid(file.Grid, set.Files[0])
	case file.Table != nil && file.Tree == nil:
		f.addTable(file.Table, file.Notes)
	default:
		for _, o := range objects {
			if bound, err := bind.Object(o.Data, nil, o.File.Draft()); err == nil { // else its type is all that is told
				f.addNode(bound.Type, bound.Root, nil)
			}
		}
		f.tabular = file.Table != nil && len(f.Dimensions) == 1
	}
	f.Notes = slices.Concat(file.Notes, f.Notes)
	return f
}

// OfDeclarations lists a .avid file. load gives the data of one of its statements.
func OfDeclarations(path string, declared *typelang.File, load func(*typelang.Data) (*data.Object, error)) (*File, []error) {
	f := newFile(path, "avid")
	var errs []error
	for _, d := range declared.Data {
		from := d.Path
		if d.Formula != "" {
			from = "= " + d.Formula
		}
		f.Objects = append(f.Objects, Object{d.Name, spell(d.Type), from})
		o, err := load(d)
		if err != nil {
			errs = append(errs, err)
			continue
		}
		f.addNode(o.Type, o.Root, nil)
	}
	if declared.Data == nil {
		for _, t := range declared.Types {
			f.Objects = append(f.Objects, Object{Name: t.Name, Type: spell(t)})
		}
	}
	for _, a := range declared.Atoms {
		if !slices.ContainsFunc(slices.Concat(f.Dimensions, f.Variables), func(e Entry) bool { return e.atom == a.Name }) {
			f.Variables = append(f.Variables, Entry{Name: a.Name, Class: a.Class.String(), Unit: a.Unit})
		}
	}
	return f, errs
}

// spell writes a type out in full, without the names of its parts.
func spell(t *typelang.Type) string {
	const mostParts = 10_000 // named types may double in size at each level
	parts := 0
	var bare func(t *typelang.Type) *typelang.Type
	bare = func(t *typelang.Type) *typelang.Type {
		parts++
		if t == nil || parts > mostParts {
			return t
		}
		copied := &typelang.Type{Atom: t.Atom, Range: bare(t.Range)}
		for _, e := range t.Elems {
			copied.Elems = append(copied.Elems, bare(e))
		}
		return copied
	}
	return bare(t).String()
}

func sizeOf(file *source.File) (bytes int64) {
	for _, path := range slices.Compact(slices.Sorted(slices.Values(append([]string{file.Path}, file.Others...)))) {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			bytes += info.Size()
		}
	}
	return bytes
}

func (f *File) addGrid(g *source.Grid, inferred *infer.File) {
	f.Title = g.Title
	nameOf := func(d *source.Dim) string {
		if slices.Contains(g.Space, d) && len(g.Space) > 1 {
			return "position." + d.Name
		}
		return d.Name
	}
	for _, d := range g.Dims {
		e := Entry{Name: nameOf(d), Class: typelang.Integer.String(), Shape: []int{d.Len}}
		if d.Coord != nil {
			e = describe(nameOf(d), infer.ClassOf(d.Coord), d.Coord.Quantity, []int{d.Len})
			e.read(d.Coord.Source, d.Coord.Quantity)
		}
		if d.Owner != nil {
			e.Within = d.Owner.Name
		}
		f.Dimensions = append(f.Dimensions, e)
	}
	vars := g.Vars
	if g.Cells != nil {
		vars = slices.Concat(vars, g.Cells.Vars)
	}
	for _, v := range vars {
		if slices.ContainsFunc(g.Dims, func(d *source.Dim) bool { return d.Coord == v }) {
			continue
		}
		e := describe(v.Name, inferred.ClassNamed(v.Name), v.Quantity, nil)
		for _, d := range v.Dims {
			e.Over = append(e.Over, nameOf(d))
			e.Shape = append(e.Shape, d.Len)
		}
		switch {
		case v.Err != nil:
			f.Notes = append(f.Notes, v.Name+" cannot be read: "+v.Err.Error())
			f.Variables = append(f.Variables, e)
		case v.Auxiliary:
			e.read(v.Source, v.Quantity)
			f.Coordinates = append(f.Coordinates, e)
		default:
			f.Variables = append(f.Variables, e)
		}
	}
	if g.Placement != nil {
		f.Notes = append(f.Notes, "the grid is oblique, and its coordinates are given along its own axes")
	}
}

func (f *File) addTable(t *source.Table, notes []string) {
	f.tabular = true
	f.Dimensions = append(f.Dimensions, Entry{Name: "row", Class: typelang.List.String(), Shape: []int{t.Rows}})
	for _, c := range t.Columns {
		q, values := c.Quantity, c.Values
		if c.Identifier && c.Text != nil {
			values, q.Labels = c.Text()
		}
		e := describe(c.Name, bind.ClassOf(c), q, []int{t.Rows})
		e.Over = []string{"row"}
		e.summarise(values.Floats(), q)
		f.Variables = append(f.Variables, e)
		about := fmt.Sprintf("column %q: ", c.Name)
		if c.Caveat != "" {
			f.Notes = append(f.Notes, about+c.Caveat)
		} else if c.Unsure && c.NotNumber != nil && !slices.ContainsFunc(notes, func(note string) bool { return strings.HasPrefix(note, about) }) {
			f.Notes = append(f.Notes, c.NotNumber.Error())
		}
	}
}

// addNode lists the atoms of an object, within some domains. Only the values that are in memory are looked at.
func (f *File) addNode(t *typelang.Type, n *data.Node, over []string) {
	if n == nil {
		return
	}
	for i, e := range t.Elems {
		f.addNode(e, n.Elems[i], over)
	}
	if t.IsTuple() {
		return
	}
	fields := n.Fields
	if len(fields) == 0 && t.IsArray() {
		fields = []data.Field{{Axes: n.Axes}}
	}
	for c, field := range fields {
		e := describe(t.Atom.Name, t.Atom.Class, field.Quantity, field.Shape())
		e.atom = t.Atom.Name
		if len(fields) > 1 {
			e.Name += "." + "xyz"[c:c+1]
		}
		_, held := field.Source.(data.Column)
		if (held || t.IsArray()) && field.Source != nil && t.Atom.Class != typelang.List {
			e.read(field.Source, field.Quantity)
		}
		list := &f.Dimensions
		if !t.IsArray() {
			list = &f.Variables
			e.Over = over
		} else if n.Axes[0].Parent != nil {
			e.Within = over[len(over)-1]
		}
		blank := e.Values != nil && float64(e.Missing) == e.samples()
		if !slices.ContainsFunc(*list, e.same) && (!blank || f.Format != "geojson") { // each kind of shape has every property
			*list = append(*list, e)
		}
	}
	if t.IsArray() {
		f.addNode(t.Range, n.Range, append(slices.Clone(over), t.Atom.Name))
	}
}
