package bind

import (
	"slices"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// suited gives the form of the file's grid that a type asks for: its cells, a slice in space, or the
// dimensions of a dataset that names none.
func (g gridBinder) suited(t *typelang.Type) gridBinder {
	values := g.variablesOf(t)
	switch cells := (gridBinder{g.binder, g.grid.Cells}); {
	case cells.grid != nil && values == nil && cells.variablesOf(t) != nil:
		return cells
	case g.grid.Solid != nil && g.overflows(t):
		return gridBinder{g.binder, g.grid.Solid}
	case g.grid.Space == nil && g.namesNoDomain(t):
		if values == nil && len(g.grid.Vars) == 1 {
			values = g.grid.Vars
		}
		if values != nil && values[0].Dims != nil && !slices.ContainsFunc(values[0].Dims, func(d *source.Dim) bool { return !d.Phony }) {
			dims := values[0].Dims
			space := slices.Clone(dims[max(0, len(dims)-3):])
			slices.Reverse(space)
			g.grid = &source.Grid{Dims: dims, Vars: g.grid.Vars, Space: space}
		}
	}
	return g
}

// variablesOf lists the variables that the scalars of a type name.
func (g gridBinder) variablesOf(t *typelang.Type) (vars []*source.Var) {
	anyNode(t, func(t *typelang.Type) bool {
		if !t.IsScalar() {
			return false
		}
		for _, name := range g.namesOf(t.Atom.Name) {
			if v := g.variable(name); v != nil {
				vars = append(vars, v)
			}
		}
		return false
	})
	return vars
}

// overflows reports whether a type's domains have more components than the grid has dimensions for them.
func (g gridBinder) overflows(t *typelang.Type) bool {
	free := g.positions()
	return g.reserve(t, nil, &free) > len(free)
}

// namesNoDomain reports whether some domain of a type is neither renamed nor a name in the file.
func (g gridBinder) namesNoDomain(t *typelang.Type) bool {
	return anyNode(t, func(t *typelang.Type) bool {
		return t.IsArray() && !g.renamed(t.Atom) && g.variable(t.Atom.Name) == nil && g.formerDim(t.Atom.Name, t.Range) == nil
	})
}
