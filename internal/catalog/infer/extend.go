package infer

// A definition over one file's dimensions or rows becomes another variable or column of that file. Types and
// designs then take it as they do the file's own.

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// Single is an object as formulas see it: one variable or one column, or else a whole table or tree.
type Single struct {
	Object
	grid     *grid
	variable *variable
	isRows   bool
}

// Singles lists what formulas can name in a file.
func (f *File) Singles() (singles []Single) {
	singles = singlesOf(f.shape)
	for _, o := range f.matrix {
		singles = append(singles, Single{Object: o})
	}
	return singles
}

func singlesOf(s shape) (singles []Single) {
	switch s := s.(type) {
	case *grid:
		for _, v := range s.variables {
			o := s.alone(cmp.Or(s.objects[v.Name], v.atom.Name), v.domains, v.atom)
			singles = append(singles, Single{Object: o, grid: s, variable: v})
		}
	case *table:
		for _, a := range s.atoms {
			singles = append(singles, Single{Object: s.alone(a.Name, []*typelang.Atom{s.row}, a), isRows: true})
		}
		for _, whole := range s.sketch(nil) {
			singles = append(singles, Single{Object: whole, isRows: true})
		}
	case *recast:
		singles = slices.Concat(singlesOf(s.rows), singlesOf(s.plain))
	case *tree:
		for _, o := range s.objects {
			singles = append(singles, Single{Object: o})
		}
	}
	return singles
}

// alone declares one atom over its domains, and reserves no name.
func (f *File) alone(name string, domains []*typelang.Atom, a *typelang.Atom) Object {
	o := Object{Data: &typelang.Data{Name: name, Type: nest(domains, []*typelang.Atom{a}), Path: f.Path}, File: f}
	o.Pos.File = f.Path
	o.rename()
	return o
}

// Target gives where an atom goes or, if its components are mapped singly, where the first of them does.
func Target(m *mapping.Mapping, a *typelang.Atom) mapping.Atom { return target(m, a) }

// Extension adds definitions to files. The files themselves stay as they are.
type Extension struct {
	origins map[*data.Axis]origin
	files   map[string]*source.File // by path
	bases   map[string]*File        // what each of those extends
}

// origin is the rows, or the dimension, that an axis runs along.
type origin struct {
	file *File
	dim  *source.Dim
}

// NewExtension gives one that adds nothing yet.
func NewExtension() *Extension {
	return &Extension{origins: map[*data.Axis]origin{}, files: map[string]*source.File{}, bases: map[string]*File{}}
}

// File gives a file with what has been added to it, or nil if nothing has.
func (x *Extension) File(path string) *source.File { return x.files[path] }

// Bound tells it the data of a single, whose axes a definition may then have.
func (x *Extension) Bound(s Single, o *data.Object) {
	if s.isRows {
		x.origins[o.Root.Axes[0]] = origin{file: s.File}
	}
	for t, n := o.Type, o.Root; s.grid != nil && t.IsArray(); t, n = t.Range, n.Range {
		dims := s.dimsOf(t.Atom)
		for c := 0; c < len(dims) && len(dims) == len(n.Axes); c++ {
			x.origins[n.Axes[len(dims)-1-c]] = origin{s.File, dims[c]}
		}
	}
}

// dimsOf gives the dimension of each component of a domain.
func (s Single) dimsOf(a *typelang.Atom) []*source.Dim {
	file := s.grid.Source.Grid
	switch {
	case file.Cells != nil && slices.Contains(file.Cells.Vars, s.variable.Var) && s.grid.domains[s.grid.space[0]] == a:
		return file.Cells.Space
	case file.Space != nil && s.grid.domains[file.Space[0]] == a:
		return file.Space
	}
	return slices.DeleteFunc(slices.Clone(file.Dims), func(d *source.Dim) bool { return s.grid.domains[d] != a })
}

// Add makes a defined object a variable or a column of the file that gave it its domains, and reports whether
// it could. uses has the singles that its formula names.
func (x *Extension) Add(defined *data.Object, uses []Single) (bool, error) {
	var homes []*File
	n := defined.Root
	for ; n.Range != nil; n = n.Range {
		for _, axis := range n.Axes {
			homes = append(homes, x.origins[axis].file)
		}
	}
	if homes == nil && len(uses) > 0 && (uses[0].isRows || uses[0].grid != nil) {
		homes = []*File{uses[0].File}
	}
	homes = slices.Compact(homes)
	if len(homes) != 1 || homes[0] == nil || len(n.Fields) != 1 {
		return false, nil
	}
	home := homes[0]
	if base := x.bases[home.Path]; base != nil && base != home {
		return false, nil // the file reads as two tables, and the other has been extended
	}
	file := *cmp.Or(x.files[home.Path], home.Source)
	if file.Grid != nil {
		file.Grid = x.withVariable(file.Grid, n.Fields[0], home, uses)
	} else if err := addColumn(&file, n.Fields[0]); err != nil {
		return false, err
	}
	file.Notes = slices.Clip(file.Notes)
	file.Close = nil
	x.files[home.Path] = &file
	x.bases[home.Path] = home
	return true, nil
}

// withVariable gives a grid one more variable, which lies where the first one that it uses does.
func (x *Extension) withVariable(g *source.Grid, field data.Field, home *File, uses []Single) *source.Grid {
	var v source.Var
	if i := slices.IndexFunc(uses, func(s Single) bool { return s.File == home && !s.variable.Auxiliary }); i >= 0 {
		v = *uses[i].variable.Var
	}
	v.Quantity = field.Quantity
	v.Source = field.Source
	v.Alias, v.Standard = "", ""
	v.Whole, v.Flags = false, false
	v.Meanings = nil
	v.Dims = nil
	for _, axis := range field.Axes {
		v.Dims = append(v.Dims, x.origins[axis].dim)
	}
	wider := *g
	holder := &wider
	if g.Cells != nil && slices.ContainsFunc(v.Dims, func(d *source.Dim) bool { return slices.Contains(g.Cells.Space, d) }) {
		wider.Cells = new(*g.Cells)
		holder = wider.Cells
	}
	holder.Vars = append(slices.Clip(holder.Vars), &v)
	return &wider
}

func addColumn(file *source.File, field data.Field) error {
	values, err := field.Load()
	if err != nil {
		return err
	}
	if field.Axes == nil {
		values = data.Constant(values.At(), file.Table.Rows)
	}
	numbers := values.Floats()
	column := &source.Column{Quantity: field.Quantity, Values: data.NewColumn(numbers)}
	column.Whole = field.Labels == nil && !slices.ContainsFunc(numbers, func(x float64) bool { return math.Abs(x-math.Trunc(x)) > 0 })
	file.Table = new(*file.Table)
	file.Table.Columns = append(slices.Clip(file.Table.Columns), column)
	file.Tree = nil
	return nil
}
