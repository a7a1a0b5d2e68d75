package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

// weights gives the factors of the size of a cell, over the domains that are reduced.
func (p *reducing) weights() (factors []data.Field, err error) {
	var counted []array // domains that only number their states
	for _, c := range p.over {
		a := p.array(c.atom)
		switch {
		case len(a.Axes) == 2 && len(a.Fields) == 2 && !isGrid(a.Node):
			factor, err := areas(a.Fields[0], a.Fields[1], a.Axes)
			if err != nil {
				return nil, err
			}
			factors = append(factors, factor)
		case len(a.Axes) != len(a.Fields) || len(a.Axes) == 1 && isCount(a):
			counted = append(counted, a)
		case c.part > 0:
			factors = append(factors, a.Fields[c.part-1])
		default:
			factors = append(factors, a.Fields...)
		}
	}
	for i, factor := range factors {
		if len(factor.Axes) == 1 {
			factors[i], err = widths(factor)
		}
		if err != nil {
			return nil, err
		}
	}
	if factor, found, err := p.onEarth(counted); found || err != nil {
		factors = append(factors, factor)
		if err != nil {
			return nil, err
		}
	}
	if factors == nil {
		p.note(p.in.pos, "the states of %s have no cells, so weighted changes nothing; for weights w, write sum(w * x over …) / sum(w over …)", p.over[0])
	}
	for i := range factors {
		factors[i] = lift(factors[i], p.arrays)
	}
	return factors, nil
}

// isCount reports whether a domain's states are only labels or places in a list.
func isCount(a array) bool {
	steps, counts := a.Fields[0].Source.(data.Steps)
	return a.atom.Class == typelang.List || a.atom.Class == typelang.String || counts && steps == data.Steps{Step: 1} && a.Fields[0].Role == data.Plain
}

// widths gives the weight of each state along one axis.
func widths(states data.Field) (data.Field, error) {
	column, err := states.Load()
	if err != nil {
		return states, err
	}
	all := column.Floats()
	var weights []float64
	ends := segments(states.Axes[0])
	for k, end := range ends[1:] {
		own := states.Quantity
		if len(own.Bounds) == len(all) {
			own.Bounds = own.Bounds[ends[k]:end]
		}
		weights = append(weights, reduce.Weights(own, all[ends[k]:end])...)
	}
	return data.Field{Axes: states.Axes, Source: data.NewColumn(weights)}, nil
}

// areas gives the weight of each cell of a curvilinear grid.
func areas(x, y data.Field, axes []*data.Axis) (data.Field, error) {
	var coordinates [2][]float64
	for i, field := range []data.Field{x, y} {
		column, err := data.Load(repeated(field, axes), shapeOf(axes))
		if err != nil {
			return field, err
		}
		coordinates[i] = column.Floats()
	}
	weights := reduce.Areas([2]data.Role{x.Role, y.Role}, coordinates, axes[0].Len, axes[1].Len)
	return data.Field{Axes: axes, Source: data.NewColumn(weights, shapeOf(axes)...)}, nil
}

// onEarth gives the areas of the cells along two counting domains, if some object has a longitude and a
// latitude over those, as an ocean model's file does.
func (p *reducing) onEarth(counted []array) (factor data.Field, found bool, err error) {
	n := len(counted)
	if n < 2 {
		return factor, false, nil
	}
	plane := slices.DeleteFunc(slices.Clone(p.arrays), func(a array) bool { return !has(atomsOf(counted), a.atom) })[n-2:]
	axes := axesOf(plane)
	places := map[data.Role]data.Field{}
	var visit func(t *typelang.Type, n *data.Node, around []array)
	visit = func(t *typelang.Type, n *data.Node, around []array) {
		if t.IsArray() {
			visit(t.Range, n.Range, append(slices.Clip(around), array{t.Atom, n}))
			return
		}
		for i, elem := range t.Elems {
			visit(elem, n.Elems[i], around)
		}
		for _, field := range n.Fields {
			if _, taken := places[field.Role]; !taken && len(axes) == 2 && slices.Equal(names(atomsOf(around)), names(atomsOf(plane))) &&
				slices.Equal(field.Axes, axesOf(around)) && slices.Equal(field.Shape(), shapeOf(axes)) {
				field.Axes = axes
				places[field.Role] = field
			}
		}
	}
	for _, d := range p.file.Data {
		if holder := p.objects[d.Name]; holder.gives(plane[0].atom) && holder.gives(plane[1].atom) {
			if o, err := p.object(d); err == nil { // one that cannot be read is no concern of this formula
				visit(o.Type, o.Root, nil)
			}
		}
	}
	x, y := places[data.Longitude], places[data.Latitude]
	if x.Source == nil || y.Source == nil {
		return factor, false, nil
	}
	factor, err = areas(x, y, axes)
	return factor, true, err
}
