package bind

import (
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/typelang"
)

// array binds a domain to the dimensions that its coordinates add to those around it.
func (g gridBinder) array(t *typelang.Type, around scope) (*data.Node, error) {
	coords, err := g.coordinates(t, around)
	if err != nil {
		return nil, err
	}
	dims, err := g.addedDims(t.Atom, coords, around)
	if err != nil {
		return nil, err
	}
	node := &data.Node{}
	inside := slices.Clone(around)
	for _, d := range dims {
		axis, err := g.newAxis(t.Atom, d, inside)
		if err != nil {
			return nil, err
		}
		node.Axes = append(node.Axes, axis)
		inside = append(inside, boundDim{d, axis})
	}
	node.Fields, err = g.domainStates(t.Atom, coords, node.Axes, inside)
	if err != nil {
		return nil, err
	}
	node.Placement = g.placement(t.Atom, dims)
	node.Range, err = g.node(t.Range, inside)
	return node, err
}

// coordinates finds the variables that hold a domain's states: one, or one a component.
func (g gridBinder) coordinates(t *typelang.Type, around scope) ([]*source.Var, error) {
	a := t.Atom
	if g.grid.Position != nil && a.Class.Components() > 1 && !g.renamed(a) {
		return []*source.Var{g.grid.Position}, nil
	}
	if g.grid.Space != nil && !g.renamed(a) {
		return g.byPosition(t, around)
	}
	var coords []*source.Var
	for _, name := range g.namesOf(a.Name) {
		v := g.variable(name)
		if d := g.dimension(name); d != nil {
			v = coordinate(d)
		}
		if v == nil {
			v = g.formerDim(name, t.Range)
		}
		if v == nil && a.Class == typelang.List && !g.renamed(a) {
			v = g.onlyFreeDim(t.Range, around)
		}
		if v == nil {
			return nil, g.unknownName(a, name)
		}
		coords = append(coords, v)
	}
	return coords, nil
}

// formerDim counts along the dimension of t's variables that has a name as its former one, or gives nil.
func (g gridBinder) formerDim(name string, t *typelang.Type) (found *source.Var) {
	anyNode(t, func(t *typelang.Type) bool {
		if !t.IsScalar() {
			return false
		}
		if v := g.variable(g.namesOf(t.Atom.Name)[0]); v != nil {
			if i := slices.IndexFunc(v.Dims, func(d *source.Dim) bool { return d.Former == name }); i >= 0 {
				found = indices(v.Dims[i])
			}
		}
		return found != nil
	})
	return found
}

// onlyFreeDim finds the one dimension of t's variables that neither t nor the arrays around it take.
func (g gridBinder) onlyFreeDim(t *typelang.Type, around scope) *source.Var {
	var used, taken []*source.Dim
	anyNode(t, func(t *typelang.Type) bool {
		if t.IsTuple() {
			return false
		}
		for _, name := range g.namesOf(t.Atom.Name) {
			if v := g.variable(name); v != nil && t.IsArray() {
				taken = append(taken, v.Dims...)
			} else if v != nil {
				used = append(used, v.Dims...)
			}
		}
		return false
	})
	free := slices.DeleteFunc(around.free(g.grid.Dims), func(d *source.Dim) bool {
		return !slices.Contains(used, d) || slices.Contains(taken, d)
	})
	if len(free) > 1 {
		free = longOnly(free)
	}
	if len(free) != 1 {
		return nil
	}
	return indices(free[0])
}

// addedDims gives the dimensions that a domain runs along: one, or one a component, x first.
func (g gridBinder) addedDims(a *typelang.Atom, coords []*source.Var, around scope) ([]*source.Dim, error) {
	var dims []*source.Dim
	for _, v := range coords {
		if v.Err != nil {
			return nil, v.Err
		}
		free := around.free(v.Dims)
		if len(coords) < a.Class.Components() && len(free) > 0 {
			free = free[:len(free)-1] // the components lie along the last
		}
		if len(v.Dims) == 0 {
			free = []*source.Dim{{Name: v.Name, Len: 1}}
		}
		for _, d := range slices.Backward(free) {
			if !slices.Contains(dims, d) {
				dims = append(dims, d)
			}
		}
	}
	fits := func(dims []*source.Dim) bool { return len(dims) == 1 || len(dims) == a.Class.Components() }
	switch {
	case fits(dims):
		return dims, nil
	case fits(longOnly(dims)):
		return longOnly(dims), nil
	case len(dims) == 0:
		return nil, g.errorf(a, "%s cannot be a domain here: the arrays around it already run along (%s) of %s", a.Name, dimNames(coords[0].Dims), g.file.Path).
			Fix("move %s into the range, as in (… -> (%s, …))", a.Name, a.Name)
	}
	slices.Reverse(dims)
	return nil, g.errorf(a, "%s has %s, but in %s it varies along (%s)", a.Name, count(a.Class.Components(), "component"), g.file.Path, dimNames(dims)).
		Fix("make those dimensions the domains, and move %s into the range", a.Name)
}

// newAxis makes the axis of a dimension, which is ragged if it lies in the arrays of its owner.
func (g gridBinder) newAxis(a *typelang.Atom, d *source.Dim, around scope) (*data.Axis, error) {
	const mostStates = 1 << 28 // they are held whole, and a file need not store them
	if d.Len > mostStates && a.Class != typelang.List {
		return nil, g.errorf(a, "dimension %s of %s has %d states, and the limit is %d", d.Name, g.file.Path, d.Len, mostStates).
			Fix("if that is its true length, store it as several dimensions or files")
	}
	if d.Owner == nil {
		axis := &data.Axis{Len: d.Len}
		if d.Mesh != nil {
			m := *d.Mesh
			m.Step = around.axis(d.MeshStep)
			meshaxis.Attach(axis, &m)
		}
		return axis, nil
	}
	offsets := d.Offsets
	axis := &data.Axis{Len: offsets[len(offsets)-1]}
	owner := d.Owner
	for ; around.axis(owner) == nil; owner = owner.Owner {
		if owner.Owner == nil {
			return axis, nil
		}
		outer := make([]int, len(owner.Offsets))
		for i, at := range owner.Offsets {
			outer[i] = offsets[at]
		}
		offsets = outer
	}
	axis.Parent = around.axis(owner)
	axis.Offsets = offsets
	ancestor := axis.Parent
	for _, bound := range slices.Backward(around) {
		if bound.axis != ancestor {
			return nil, g.errorf(a, "in %s each %s has its own stretch of %s, so %s cannot lie outside %s", g.file.Path, owner.Name, d.Name, bound.dim.Name, a.Name).
				Fix("nest them as (%s -> (%s -> (%s -> …)))", owner.Name, d.Name, bound.dim.Name)
		}
		ancestor = ancestor.Parent
	}
	return axis, nil
}

// domainStates gives the states of the array that adds the given axes.
func (g gridBinder) domainStates(a *typelang.Atom, coords []*source.Var, axes []*data.Axis, inside scope) ([]data.Field, error) {
	if a.Class == typelang.List {
		return []data.Field{listStates(a, axes[0])}, nil
	}
	var all []data.Field
	for c, v := range coords {
		v, err := g.withDeclaredStates(a, c, v)
		if err != nil {
			return nil, err
		}
		fields, err := g.components(a, v, inside, a.Class.Components()/len(coords))
		if err != nil {
			return nil, err
		}
		all = append(all, fields...)
	}
	for c, f := range all {
		if len(f.Axes) == 0 { // a scalar coordinate has one state, all along its axis
			all[c].Axes, all[c].Source = []*data.Axis{axes[c%len(axes)]}, section{Source: f.Source, kept: []int{-1}}
		}
	}
	return all, nil
}

// withDeclaredStates puts STATES in the place of a coordinate that only counts.
func (g gridBinder) withDeclaredStates(a *typelang.Atom, component int, v *source.Var) (*source.Var, error) {
	states, labels := g.declaredStates(a, component)
	if steps, ok := v.Source.(data.Steps); states == nil || !ok || steps != (data.Steps{Step: 1}) || v.Unit != "" {
		return v, nil
	}
	if d := v.Dims[0]; len(states) != d.Len {
		return nil, g.miscounted(a, len(states), d.Len, fmt.Sprintf("dimension %s of %s", d.Name, g.file.Path))
	}
	declared := *v
	declared.Source = data.NewColumn(states)
	declared.Labels = labels
	declared.Calendar = g.states[a.Name].Calendar
	return &declared, nil
}

// placement gives an oblique grid's map to true positions, in the unit of the domain that spans it.
func (g gridBinder) placement(a *typelang.Atom, dims []*source.Dim) *data.Affine {
	if g.grid.Placement == nil || !slices.Contains(g.grid.Space, dims[0]) {
		return nil
	}
	if !slices.Equal(dims, g.grid.Space) {
		g.note("the grid is oblique, and %s measures along its axes; one domain over all of (%s) gives true positions", a.Name, dimNames(g.grid.Space))
		return nil
	}
	m := *g.grid.Placement
	if scale, _, ok := units.Convert(coordinate(dims[0]).Unit, a.Unit); ok && a.Unit != "" && coordinate(dims[0]).Unit != "" {
		for i := range m {
			m[i][3] *= scale
		}
	}
	return &m
}
