package formula

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
)

// alignment says where the states along an axis of a computed object are in an object that it uses.
type alignment struct {
	ours, theirs *data.Axis
	indices      []int // -1 for a state that they lack; nil if the two are the same
}

// mismatch is why two domains cannot be aligned.
type mismatch string

func (m mismatch) Error() string { return string(m) }

const (
	errDisjoint  = mismatch("they have no state in common")
	errIrregular = mismatch("their states differ, and are not plain grids")
	errRepeated  = mismatch("it has that domain inside itself")
)

// align matches two domains of one atom. Grids are matched state by state; others must be identical.
func (l *Library) align(ours, theirs *data.Node) (aligned []alignment, err error) {
	pair := [2]*data.Node{ours, theirs}
	switch {
	case l.matches[pair] != nil:
		return l.matches[pair], nil
	case !reflect.DeepEqual(ours.Placement, theirs.Placement):
		return nil, errIrregular
	case ours != theirs && isGrid(ours) && isGrid(theirs):
		aligned, err = alignGrids(ours, theirs)
	default:
		aligned, err = alignIdentical(ours, theirs)
	}
	l.matches[pair] = aligned
	return aligned, err
}

func alignGrids(ours, theirs *data.Node) (aligned []alignment, err error) {
	for i, field := range ours.Fields {
		a := alignment{ours: field.Axes[0], theirs: theirs.Fields[i].Axes[0]}
		wanted, held, err := comparableStates(field, theirs.Fields[i])
		if err != nil {
			return nil, err
		}
		if !slices.Equal(wanted, held) {
			a.indices = locate(wanted, held)
		}
		identical := len(wanted) == len(held)
		for j, index := range a.indices {
			identical = identical && index == j
		}
		if identical {
			a.indices = nil
		} else if len(wanted) > 0 && slices.Max(a.indices) < 0 {
			return nil, errDisjoint
		}
		aligned = append(aligned, a)
	}
	return aligned, nil
}

func alignIdentical(ours, theirs *data.Node) (aligned []alignment, err error) {
	if !slices.EqualFunc(ours.Axes, theirs.Axes, func(a, b *data.Axis) bool { return a.Len == b.Len && slices.Equal(a.Offsets, b.Offsets) }) {
		return nil, errIrregular
	}
	for i := 0; ours != theirs && i < len(ours.Fields); i++ {
		wanted, held, err := comparableStates(ours.Fields[i], theirs.Fields[i])
		if err != nil {
			return nil, err
		}
		if slices.Compare(wanted, held) != 0 {
			return nil, errIrregular
		}
	}
	for i, axis := range ours.Axes {
		aligned = append(aligned, alignment{ours: axis, theirs: theirs.Axes[i]})
	}
	return aligned, nil
}

// comparableStates loads the states of two fields, with the labels and dates of the second numbered as in the first.
func comparableStates(ours, theirs data.Field) (wanted, held []float64, err error) {
	first, err := ours.Load()
	if err != nil {
		return nil, nil, err
	}
	second, err := theirs.Load()
	if err != nil {
		return nil, nil, err
	}
	numbers := map[string]float64{}
	for i, label := range ours.Labels {
		numbers[label] = float64(i + 1)
	}
	held = second.AppendFloats(nil)
	for i, state := range held {
		switch {
		case math.IsNaN(state):
		case theirs.Labels != nil:
			held[i] = numbers[theirs.Labels[int(state)]] - 1
		case ours.Calendar != "" && theirs.Calendar != "" && ours.Calendar != theirs.Calendar:
			held[i] = calendar.Convert(theirs.Calendar, ours.Calendar, state)
		}
	}
	return first.Floats(), held, nil
}

// locate finds each wanted state among those held. Coordinates kept as float32 in one file and float64 in
// another differ slightly, so a state may be off by that much, if that is far less than the spacing.
func locate(wanted, held []float64) []int {
	const precision, ofSpacing = 2e-7, 0.01
	order := make([]int, len(held))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(held[a], held[b]) })
	spacing, largest := math.Inf(1), 0.0
	for i, index := range order {
		if i > 0 && held[index] > held[order[i-1]] {
			spacing = min(spacing, held[index]-held[order[i-1]])
		}
		if isFinite(held[index]) {
			largest = max(largest, math.Abs(held[index]))
		}
	}
	slack := min(precision*largest, ofSpacing*spacing)
	indices := make([]int, len(wanted))
	for i, state := range wanted {
		at, _ := slices.BinarySearchFunc(order, state-slack, func(index int, low float64) int { return cmp.Compare(held[index], low) })
		indices[i] = -1
		if at < len(order) && held[order[at]] <= state+slack {
			indices[i] = order[at]
		}
	}
	return indices
}

// realigned puts a field over our axes.
func realigned(field data.Field, alignments []alignment) data.Field {
	field.Axes = slices.Clone(field.Axes)
	for i, axis := range field.Axes {
		if at := slices.IndexFunc(alignments, func(a alignment) bool { return a.theirs == axis }); at >= 0 {
			field.Axes[i] = alignments[at].ours
			if indices := alignments[at].indices; indices != nil {
				field.Source = picked{field.Source, i, indices}
			}
		}
	}
	return field
}

// picked is a source with the indices of one axis rearranged. Index -1 is MISSING.
type picked struct {
	from    data.Source
	axis    int
	indices []int
}

// Read reads the stretch that spans the indices wanted.
func (p picked) Read(start, count []int) (data.Column, error) {
	wanted := slices.Clone(p.indices[start[p.axis]:][:count[p.axis]])
	low, high := math.MaxInt, slices.Max(wanted)
	if high < 0 {
		return data.Constant(missing, count...), nil
	}
	for _, index := range wanted {
		if index >= 0 {
			low = min(low, index)
		}
	}
	start, count = slices.Clone(start), slices.Clone(count)
	start[p.axis], count[p.axis] = low, high-low+1
	span, err := p.from.Read(start, count)
	if err != nil {
		return span, err
	}
	if slices.Contains(wanted, -1) {
		count[p.axis] = 1
		span = data.Concat(p.axis, span, data.Constant(missing, count...))
	}
	for i, index := range wanted {
		if index < 0 {
			index = high + 1
		}
		wanted[i] = index - low
	}
	return span.Take(p.axis, wanted), nil
}
