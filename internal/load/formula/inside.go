package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/typelang"
)

// inside is a derivation's operands over their own states, which may differ from those of the formula round
// it: a climate of thirty years is taken from the months of one. Every object that uses the derivation over
// the same states shares one.
type inside struct {
	*builder
	arrays  []array
	reducer *reducer // of a reduction, once it is made
}

func (f *binding) inside(in *input, numbers ...*expr) (*inside, error) {
	b := f.Library.builder(in.user)
	arrays, err := b.nest(freeDomains(numbers...), numbers, append([]array{}, f.around...))
	if err != nil {
		return nil, err
	}
	same := func(a, b array) bool { return a.Node == b.Node }
	i := slices.IndexFunc(f.insides[in], func(old *inside) bool { return slices.EqualFunc(old.arrays, arrays, same) })
	if i < 0 {
		i = len(f.insides[in])
		f.insides[in] = append(f.insides[in], &inside{builder: b, arrays: arrays})
	}
	return f.insides[in][i], nil
}

func (x *inside) array(atom *typelang.Atom) array { return x.arrays[indexOf(atomsOf(x.arrays), atom)] }

// owner gives the array that adds an axis.
func (x *inside) owner(axis *data.Axis) array {
	return x.arrays[slices.IndexFunc(x.arrays, func(a array) bool { return slices.Contains(a.Axes, axis) })]
}

// checkInLine refuses an axis whose samples have no one before and after them.
func (x *inside) checkInLine(axis *data.Axis, in *input) error {
	if a := x.owner(axis); len(a.Axes) < len(a.Fields) || meshaxis.Of(axis) != nil {
		return diag.Errorf(in.pos, "the states of %q are a mesh or scattered points, so they have no neighbours along an axis", a.atom.Name).
			Fix("call a mesh at the positions of a grid first, and work on that")
	}
	return nil
}

// without gives the arrays of all the domains but some.
func (x *inside) without(atoms []*typelang.Atom) []array {
	return slices.DeleteFunc(slices.Clone(x.arrays), func(a array) bool { return has(atoms, a.atom) })
}

// operand gives a number as a field. One that is only read comes in its own sample type.
func (x *inside) operand(e *expr) (data.Field, error) {
	field, err := x.field(e, x.arrays)
	if err != nil {
		return field, err
	}
	if l := field.Source.(*source).root.leaf; l != nil && len(l.axes) == len(field.Axes) && slices.IsSorted(l.axes) {
		field.Source = l.source
	}
	return field, nil
}

// indexField counts the places along an axis.
func indexField(axis *data.Axis) data.Field {
	return data.Field{Axes: []*data.Axis{axis}, Source: data.Steps{Step: 1}}
}

// union lists the axes of some fields, in the order of others that include them.
func union(order []*data.Axis, fields ...data.Field) []*data.Axis {
	return slices.DeleteFunc(slices.Clone(order), func(a *data.Axis) bool {
		return !slices.ContainsFunc(fields, func(f data.Field) bool { return slices.Contains(f.Axes, a) })
	})
}

// repeated gives a field's samples over some axes that include its own.
func repeated(field data.Field, axes []*data.Axis) data.Source {
	if slices.Equal(field.Axes, axes) {
		return field.Source
	}
	r := repetition{from: field.Source, rank: len(field.Axes)}
	for _, axis := range axes {
		r.axes = append(r.axes, slices.Index(field.Axes, axis))
	}
	return r
}

// repetition is a source with other axes, along some of which it repeats.
type repetition struct {
	from data.Source
	rank int
	axes []int // for each axis, the source's, or -1
}

// Read reads the samples once, and views them repeated.
func (r repetition) Read(start, count []int) (data.Column, error) {
	own := box{make([]int, r.rank), make([]int, r.rank)}
	for i, axis := range r.axes {
		if axis >= 0 {
			own.start[axis] = start[i]
			own.count[axis] = count[i]
		}
	}
	column, err := r.from.Read(own.start, own.count)
	if err != nil {
		return column, err
	}
	return column.Arrange(r.axes, count), nil
}

func shapeOf(axes []*data.Axis) []int { return data.Field{Axes: axes}.Shape() }

func sizeOf(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}

// countOf is sizeOf for a shape whose samples may be more than an int can count.
func countOf(shape []int) float64 {
	n := 1.0
	for _, length := range shape {
		n *= float64(length)
	}
	return n
}

func (b box) clone() box { return box{slices.Clone(b.start), slices.Clone(b.count)} }

// column views values that fill the box.
func (b box) column(values []float64) data.Column {
	return data.NewColumn(values, append([]int{}, b.count...)...)
}

// segments gives the bounds of the arrays that lie end to end along an axis.
func segments(axis *data.Axis) []int {
	if axis.Parent != nil {
		return axis.Offsets
	}
	return []int{0, axis.Len}
}

func blank(n int) []float64 {
	values := make([]float64, n)
	portableFill(values, missing)
	return values
}
