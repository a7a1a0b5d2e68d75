package subset

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/meshaxis"
)

// blockSamples of a test are evaluated at a time.
const blockSamples = 1 << 20

func holds(v float64) bool { return v != 0 && !math.IsNaN(v) }

func samples(f data.Field) float64 {
	n := 1.0
	for _, axis := range f.Axes {
		n *= float64(axis.Len)
	}
	return n
}

// eachBlock shows a field to visit in the order of storage, until that returns false.
func eachBlock(f data.Field, visit func(values []float64) bool) error {
	if samples(f) == 0 {
		return nil
	}
	shape := f.Shape()
	step := make([]int, len(shape))
	room := blockSamples
	for axis, n := range slices.Backward(shape) {
		step[axis] = max(min(n, room), 1)
		room /= n
	}
	start, count := make([]int, len(shape)), make([]int, len(shape))
	for {
		for axis, n := range shape {
			count[axis] = min(step[axis], n-start[axis])
		}
		block, err := f.Source.Read(start, count)
		if err != nil || !visit(block.Floats()) {
			return err
		}
		axis := len(shape) - 1
		for ; axis >= 0 && start[axis]+step[axis] >= shape[axis]; axis-- {
			start[axis] = 0
		}
		if axis < 0 {
			return nil
		}
		start[axis] += step[axis]
	}
}

// evaluate gives 1 for each sample of a test that passes, and 0 for the rest.
func evaluate(test data.Field) ([]uint8, error) {
	passes := make([]uint8, int(samples(test)))
	rest := passes
	err := eachBlock(test, func(values []float64) bool {
		for i, v := range values {
			if holds(v) {
				rest[i] = 1
			}
		}
		rest = rest[len(values):]
		return true
	})
	return passes, err
}

// checkSomePass reads masks until it meets a sample that passes them all. Of a formula too vast for that
// to end, it gives up and assumes one.
func checkSomePass(masks []data.Field) error {
	const mostSearched = 1 << 32
	var axes []*data.Axis
	for _, mask := range slices.SortedStableFunc(slices.Values(masks), func(a, b data.Field) int { return len(b.Axes) - len(a.Axes) }) {
		for _, axis := range mask.Axes {
			if !slices.Contains(axes, axis) {
				axes = append(axes, axis)
			}
		}
	}
	found := false
	var searched int64
	err := eachBlock(masked(data.Field{Source: data.Constant(1)}, axes, masks), func(values []float64) bool {
		searched += int64(len(values))
		found = searched > mostSearched || slices.ContainsFunc(values, holds)
		return !found
	})
	if err == nil && !found {
		return ErrEmpty
	}
	return err
}

// masked gives a field that is MISSING wherever a mask over the axes around it fails.
func masked(f data.Field, around []*data.Axis, masks []data.Field) data.Field {
	masks = slices.DeleteFunc(slices.Clone(masks), func(mask data.Field) bool {
		return slices.ContainsFunc(mask.Axes, func(a *data.Axis) bool { return !slices.Contains(around, a) })
	})
	if len(masks) == 0 {
		return f
	}
	fields := append([]data.Field{f}, masks...)
	axes := slices.DeleteFunc(slices.Clone(around), func(a *data.Axis) bool {
		return !slices.ContainsFunc(fields, func(f data.Field) bool { return slices.Contains(f.Axes, a) })
	})
	if len(axes) == len(f.Axes) {
		axes = f.Axes // in the order of storage
	}
	all := axes
	axes = slices.DeleteFunc(slices.Clone(all), func(a *data.Axis) bool { return descendant(a, all) != nil })
	var m masking
	for _, field := range fields {
		m = append(m, spreadOver(field, axes))
	}
	if !slices.Equal(axes, f.Axes) {
		f.Bounds = nil
	}
	f.Axes = axes
	f.Source = likewiseComputed(m, f.Source)
	return f
}

// descendant finds a ragged axis that lies within an axis, or gives nil.
func descendant(axis *data.Axis, among []*data.Axis) *data.Axis {
	for _, other := range among {
		for outer := other.Parent; outer != nil; outer = outer.Parent {
			if outer == axis {
				return other
			}
		}
	}
	return nil
}

// spread is a source that is read along more axes than it has.
type spread struct {
	data.Source
	places []int // of its own axes among those
}

func spreadOver(f data.Field, axes []*data.Axis) spread {
	var places []int
	for i, axis := range f.Axes {
		if inner := descendant(axis, axes); inner != nil {
			at := sequence(0, inner.Len)
			for a := inner; a != axis; a = a.Parent {
				owner := owners(a)
				for k := range at {
					at[k] = owner[at[k]]
				}
			}
			f = take(f, i, inner, at)
		}
		places = append(places, slices.Index(axes, f.Axes[i]))
	}
	return spread{f.Source, places}
}

// Read repeats the samples along the axes that the source lacks.
func (s spread) Read(start, count []int) (data.Column, error) {
	ownStart, ownCount := make([]int, len(s.places)), make([]int, len(s.places))
	from := slices.Repeat([]int{-1}, len(count))
	for own, place := range s.places {
		ownStart[own] = start[place]
		ownCount[own] = count[place]
		from[place] = own
	}
	column, err := s.Source.Read(ownStart, ownCount)
	if err != nil {
		return column, err
	}
	return column.Arrange(from, count), nil
}

// masking is a source, and then its masks.
type masking []spread

// Read gives the samples that pass. If none does, it does not read them.
func (m masking) Read(start, count []int) (data.Column, error) {
	var tests [][]float64
	for _, mask := range m[1:] {
		column, err := mask.Read(start, count)
		if err != nil {
			return column, err
		}
		test := column.Floats()
		if !slices.ContainsFunc(test, holds) {
			return data.Constant(math.NaN(), count...), nil
		}
		tests = append(tests, test)
	}
	column, err := m[0].Read(start, count)
	if err != nil {
		return column, err
	}
	if narrow, ok := column.Native().([]float32); ok {
		return blanked(slices.Clone(narrow), tests, count), nil
	}
	return blanked(column.AppendFloats(nil), tests, count), nil
}

func blanked[T float32 | float64](values []T, tests [][]float64, shape []int) data.Column {
	for _, test := range tests {
		for i, v := range test {
			if !holds(v) {
				values[i] = T(math.NaN())
			}
		}
	}
	return data.NewColumn(values).Reshape(shape...)
}

// placing gives a curvilinear grid's coordinate only at and beside the samples that pass. That is enough to
// shape their cells, and the axes then fit what is left.
func placing(f data.Field, around []*data.Axis, masks []data.Field) (data.Field, error) {
	masks = slices.DeleteFunc(slices.Clone(masks), func(mask data.Field) bool {
		return slices.ContainsFunc(mask.Axes, func(a *data.Axis) bool { return !slices.Contains(f.Axes, a) })
	})
	isLoose := func(a *data.Axis) bool { return a.Parent != nil || meshaxis.Of(a) != nil }
	if len(masks) == 0 || samples(f) > mostEvaluated || slices.ContainsFunc(f.Axes, isLoose) {
		return f, nil
	}
	near := masked(data.Field{Source: data.Constant(1)}, f.Axes, masks)
	passes, err := evaluate(near)
	if err != nil {
		return f, err
	}
	stride := len(passes)
	for _, axis := range near.Axes {
		stride /= axis.Len
		before := slices.Clone(passes)
		for i := range passes {
			if i/stride%axis.Len > 0 {
				passes[i] |= before[i-stride]
				passes[i-stride] |= before[i]
			}
		}
	}
	near.Source = data.NewColumn(passes, near.Shape()...)
	return masked(f, around, []data.Field{near}), nil
}
