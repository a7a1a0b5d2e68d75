package bind

import (
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// gridBinder reads variables over dimensions. Its fields are views of the file's own sources.
type gridBinder struct {
	*binder
	grid *source.Grid
}

// scope lists the dimensions that the arrays around a node run along, outermost first.
type scope []boundDim

type boundDim struct {
	dim  *source.Dim
	axis *data.Axis
}

func (s scope) axis(d *source.Dim) *data.Axis {
	for _, bound := range s {
		if bound.dim == d {
			return bound.axis
		}
	}
	return nil
}

// through finds the bound sample dimension that belongs to d, directly or by way of others.
func (s scope) through(d *source.Dim) *source.Dim {
	for _, bound := range s {
		for owner := bound.dim.Owner; owner != nil; owner = owner.Owner {
			if owner == d {
				return bound.dim
			}
		}
	}
	return nil
}

// free gives those of dims that no array around runs along.
func (s scope) free(dims []*source.Dim) []*source.Dim {
	return slices.DeleteFunc(slices.Clone(dims), func(d *source.Dim) bool { return s.axis(d) != nil || s.through(d) != nil })
}

func longOnly(dims []*source.Dim) []*source.Dim {
	return slices.DeleteFunc(slices.Clone(dims), func(d *source.Dim) bool { return d.Len == 1 })
}

func (g gridBinder) node(t *typelang.Type, around scope) (*data.Node, error) {
	if t.IsArray() {
		return g.array(t, around)
	}
	if g.readsChannels(t) {
		return g.channels(t, around)
	}
	if t.IsScalar() {
		return g.scalar(t.Atom, around)
	}
	tuple := &data.Node{}
	for _, e := range t.Elems {
		elem, err := g.node(e, around)
		if err != nil {
			return nil, err
		}
		tuple.Elems = append(tuple.Elems, elem)
	}
	return tuple, nil
}

func (g gridBinder) scalar(a *typelang.Atom, around scope) (*data.Node, error) {
	if a.Class == typelang.Two && !g.renamed(a) {
		return &data.Node{Fields: []data.Field{{Source: data.Constant(1)}}}, nil
	}
	node := &data.Node{}
	names := g.namesOf(a.Name)
	for _, name := range names {
		v := g.variable(name)
		if v == nil {
			return nil, g.unknownName(a, name)
		}
		fields, err := g.components(a, v, around, a.Class.Components()/len(names))
		if err != nil {
			return nil, err
		}
		node.Fields = append(node.Fields, fields...)
	}
	return node, nil
}

// components reads n components from one variable. Several lie along the dimension that the type leaves out.
func (g gridBinder) components(a *typelang.Atom, v *source.Var, around scope, n int) ([]data.Field, error) {
	var along *source.Dim
	if n > 1 {
		free := longOnly(around.free(v.Dims))
		if len(free) != 1 || free[0].Len != n && !spare(free[0], n) && (!v.Bytes || n != 3 || free[0].Len != 4) && v != g.grid.Position {
			return nil, g.errorf(a, "%s has %d components, and %q in %s is one variable", a.Name, n, v.Name, g.file.Path).
				Fix("name a variable for each, as in (%s) after the path", renameExample(a.Name, n))
		}
		along = free[0]
	}
	fields := make([]data.Field, n)
	for c := range fields {
		var err error
		fields[c], err = g.field(a, v, around, along, c)
		if err != nil {
			return nil, err
		}
	}
	return fields, nil
}

// spare reports whether all that n components leave unread of a dimension is a picture's alpha.
func spare(d *source.Dim, n int) bool {
	return d.Coord != nil && d.Len == n+1 && (d.Coord.Caption == lattice.Colour && n == 3 || d.Coord.Caption == lattice.GreyAlpha)
}

// field views a variable over the axes around it. Along the dimension pinned, if any, it takes one index.
func (g gridBinder) field(a *typelang.Atom, v *source.Var, around scope, pinned *source.Dim, index int) (data.Field, error) {
	f := data.Field{Source: v.Source, Quantity: v.Quantity}
	if v.Err != nil {
		return f, v.Err
	}
	g.warn(v)
	part := section{Source: g.inspect(v), at: make([]int, len(v.Dims))}
	for i, d := range v.Dims {
		axis := around.axis(d)
		samples := around.through(d)
		switch {
		case axis != nil:
		case d == pinned:
			part.at[i] = index
			continue
		case d.Len == 1:
			continue
		case samples != nil:
			axis = around.axis(samples)
			part.Source = spreadOver(part.Source, i, d, samples)
			f.Bounds = nil
		default:
			return f, g.errorf(a, "%q in %s varies along %s (%d long), which the type leaves out around %s", v.Name, g.file.Path, d.Name, d.Len, a.Name).
				Fix("its dimensions are (%s); make each a domain, as in (%s -> …)", dimNames(v.Dims), d.Name)
		}
		if slices.Contains(f.Axes, axis) {
			return f, g.errorf(a, "%q in %s runs along %s twice, which a type cannot say", v.Name, g.file.Path, d.Name)
		}
		f.Axes = append(f.Axes, axis)
		part.kept = append(part.kept, i)
	}
	f.Source = part.Source
	if len(f.Axes) < len(v.Dims) {
		f.Source = part
	}
	if len(f.Axes) != 1 || f.Axes[0].Len != len(f.Bounds) {
		f.Bounds = nil
	}
	if a.Class == typelang.String && v.Meanings != nil {
		var err error
		f, err = named(f, v.Meanings)
		if err != nil {
			return f, err
		}
	}
	return g.conform(a, f)
}

// variable finds a variable or, failing that, the states of a dimension.
func (g gridBinder) variable(name string) *source.Var {
	if i := slices.IndexFunc(g.grid.Vars, func(v *source.Var) bool { return v.Name == name || v.Alias == name }); i >= 0 {
		return g.grid.Vars[i]
	}
	if d := g.dimension(name); d != nil {
		return coordinate(d)
	}
	if name == source.PositionName {
		return g.grid.Position
	}
	return nil
}

func (g gridBinder) dimension(name string) *source.Dim {
	if i := slices.IndexFunc(g.grid.Dims, func(d *source.Dim) bool { return d.Name == name }); i >= 0 {
		return g.grid.Dims[i]
	}
	return nil
}

func coordinate(d *source.Dim) *source.Var {
	if d.Coord != nil {
		return d.Coord
	}
	return indices(d)
}

func indices(d *source.Dim) *source.Var {
	return &source.Var{Quantity: data.Quantity{Name: d.Name}, Dims: []*source.Dim{d}, Source: data.Steps{Step: 1}}
}

func (g gridBinder) unknownName(a *typelang.Atom, name string) error {
	var known []string
	for _, d := range g.grid.Dims {
		known = append(known, d.Name)
	}
	for _, v := range g.grid.Vars {
		if g.dimension(v.Name) == nil {
			known = append(known, v.Name)
		}
	}
	if g.grid.Cells != nil && (gridBinder{g.binder, g.grid.Cells}).variable(name) != nil {
		return g.errorf(a, "%q in %s lies on the cells, and other values of %s on the points", name, g.file.Path, g.decl.Name).Fix("make it an object of its own")
	}
	return g.unknown(a, name, g.file.Path, "variable or dimension", known)
}

func dimNames(dims []*source.Dim) string {
	names := make([]string, len(dims))
	for i, d := range dims {
		names[i] = d.Name
	}
	return strings.Join(names, ", ")
}
