package formula

import (
	"math"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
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
			a.indices = locate(wanted, held, field.Role == data.Longitude || theirs.Fields[i].Role == data.Longitude)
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

// comparableStates loads the states of two fields, with the labels, dates and unit of the second numbered as in the first.
func comparableStates(ours, theirs data.Field) (wanted, held []float64, err error) {
	first, err := ours.Load()
	if err != nil {
		return nil, nil, err
	}
	second, err := theirs.Load()
	if err != nil {
		return nil, nil, err
	}
	held = second.AppendFloats(nil)
	change, _ := renumbering(theirs.Quantity, ours.Quantity)
	for i := 0; i < len(held) && change != nil; i++ {
		if isFinite(held[i]) {
			held[i] = change(held[i])
		}
	}
	return first.Floats(), held, nil
}

// slackOf tells how far off one of some ascending states may be. Coordinates kept as float32 in one file and
// float64 in another differ slightly, so it is that much, if that is far less than the spacing.
func slackOf(states []float64) float64 {
	const precision, ofSpacing = 2e-7, 0.01
	spacing, largest := math.Inf(1), 0.0
	for i, state := range states {
		if i > 0 && state > states[i-1] {
			spacing = min(spacing, state-states[i-1])
		}
		if isFinite(state) {
			largest = max(largest, math.Abs(state))
		}
	}
	return min(precision*largest, ofSpacing*spacing)
}

// locate finds each wanted state among those held. Longitudes match modulo 360, where they do not as they are.
func locate(wanted, held []float64, round bool) []int {
	var present []int
	for i, state := range held {
		if !math.IsNaN(state) {
			present = append(present, i)
		}
	}
	indices := slices.Repeat([]int{-1}, len(wanted))
	if present == nil {
		return indices
	}
	plain, turning := newLocator(held, present, false, false), newLocator(held, present, false, round)
	for i, state := range wanted {
		indices[i] = int(plain.find(state).low)
		if indices[i] < 0 && round {
			indices[i] = int(turning.find(state).low)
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
