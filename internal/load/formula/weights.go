package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

// weights gives the factors of the size of a cell, over the domains that are reduced.
func (p *reducing) weights() (factors []data.Field, err error) {
	earth, err := p.onEarth()
	if earth.Source != nil {
		factors = append(factors, earth)
	}
	for i := 0; i < len(p.over) && err == nil; i++ {
		var more []data.Field
		if a := p.array(p.over[i].atom); !slices.Contains(earth.Axes, a.Axes[0]) {
			more, err = p.cells(a, p.over[i].part)
		}
		factors = append(factors, more...)
	}
	if err != nil {
		return nil, err
	}
	differs := func(f data.Field) bool {
		weights, known := f.Source.(data.Column)
		return !known || slices.ContainsFunc(weights.Floats(), func(weight float64) bool { return weight != 1 })
	}
	if !slices.ContainsFunc(factors, differs) {
		p.note(p.in.pos, "the states of %s all count 1, so weighted changes nothing; for weights w, write sum(w * x over …) / sum(w over …)", p.over[0])
	}
	for i := range factors {
		factors[i] = lift(factors[i], p.arrays)
	}
	return factors, nil
}

// cells gives the factors of one domain, or of one component of it. Labels, lists and scattered points have none.
func (p *reducing) cells(a array, part int) (factors []data.Field, err error) {
	switch {
	case p.column != nil:
		factors = []data.Field{p.along}
	case meshaxis.Of(a.Axes[0]) != nil:
		return []data.Field{meshaxis.Measures(a.Axes[0])}, nil
	case len(a.Axes) == 2 && len(a.Fields) == 2 && !isGrid(a.Node):
		factor, err := areas(a.Fields[0], a.Fields[1], a.Axes)
		return []data.Field{factor}, err
	case a.atom.Class == typelang.List || a.atom.Class == typelang.String:
	case slices.ContainsFunc(a.Fields, func(f data.Field) bool { return len(f.Axes) != 1 }) || len(a.Axes) != len(a.Fields):
	case part > 0:
		factors = []data.Field{a.Fields[part-1]}
	default:
		factors = slices.Clone(a.Fields)
	}
	for i := 0; i < len(factors) && err == nil; i++ {
		factors[i], err = widths(factors[i])
	}
	return factors, err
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

// onEarth gives the areas of the cells along the last two domains that are reduced, if those are no longitude
// and latitude themselves but some object has them over the two, as an ocean model's file does.
func (p *reducing) onEarth() (factor data.Field, err error) {
	plane := slices.DeleteFunc(slices.Clone(p.arrays), func(a array) bool {
		states := a.Fields[0]
		return !has(p.gone(), a.atom) || meshaxis.Of(a.Axes[0]) != nil || len(a.Fields) > 1 || !isGrid(a.Node) || states.Calendar != "" || states.Role == data.Latitude || states.Role == data.Longitude
	})
	if len(plane) < 2 {
		return factor, nil
	}
	plane = plane[len(plane)-2:]
	places := map[data.Role]data.Field{}
	for _, d := range p.file.Data {
		if holder := p.objects[d.Name]; holder.gives(plane[0].atom) || holder.gives(plane[1].atom) {
			if o, err := p.object(d); err == nil { // one that cannot be read is no concern of this formula
				findOver(plane, o.Type, o.Root, nil, places)
			}
		}
	}
	x, y := places[data.Longitude], places[data.Latitude]
	if x.Source == nil || y.Source == nil || len(union(axesOf(plane), x, y)) < 2 {
		return factor, nil
	}
	return areas(x, y, axesOf(plane))
}

// findOver finds the first scalar of each role that varies with no domain but those of some arrays, and puts
// it over their axes.
func findOver(ours []array, t *typelang.Type, n *data.Node, alignments []alignment, found map[data.Role]data.Field) {
	if t.IsArray() {
		if i := indexOf(atomsOf(ours), t.Atom); i >= 0 && len(n.Axes) == 1 && n.Axes[0].Len == ours[i].Axes[0].Len {
			alignments = append(slices.Clip(alignments), alignment{ours: ours[i].Axes[0], theirs: n.Axes[0]})
		}
		findOver(ours, t.Range, n.Range, alignments, found)
		return
	}
	for i, elem := range t.Elems {
		findOver(ours, elem, n.Elems[i], alignments, found)
	}
	for _, field := range n.Fields {
		field = realigned(field, alignments)
		if found[field.Role].Source == nil && field.Axes != nil && len(union(axesOf(ours), field)) == len(field.Axes) {
			found[field.Role] = field
		}
	}
}
