package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/stream/reduce"
)

// windowed applies a rule to the states round each one. It tallies one shifted copy of a box for each place
// in the window.
type windowed struct {
	spec  reduce.Spec
	from  data.Source
	with  []data.Source // over the same axes
	width int
	along []slide
}

// slide is an axis that a window moves along.
type slide struct {
	axis int
	*sequence
}

// shifted gives, for each index of a box, that at one place in its window, or -1 if the window runs off an end.
func (w *windowed) shifted(s slide, b box, place int) []int {
	before := w.width / 2
	indices := make([]int, b.count[s.axis])
	for k := range indices {
		i := b.start[s.axis] + k
		indices[k] = -1
		if s.neighbour(i, -before) >= 0 && s.neighbour(i, w.width-1-before) >= 0 {
			indices[k] = s.neighbour(i, place-before)
		}
	}
	return indices
}

// reach gives the box that holds all the windows of another. It reports false if none of them is whole.
func (w *windowed) reach(b box) (box, bool) {
	reach := b.clone()
	for _, s := range w.along {
		low, high := len(s.links), -1
		for place := range w.width {
			for _, i := range w.shifted(s, b, place) {
				if i >= 0 {
					low, high = min(low, i), max(high, i)
				}
			}
		}
		if high < 0 {
			return reach, false
		}
		reach.start[s.axis] = low
		reach.count[s.axis] = high - low + 1
	}
	return reach, true
}

// Read reads all that the windows reach at once if that fits in memory, and else one copy at a time.
func (w *windowed) Read(start, count []int) (data.Column, error) {
	b := box{start, count}
	reach, found := w.reach(b)
	if !found {
		return data.Constant(missing, count...), nil
	}
	sources := append([]data.Source{w.from}, w.with...)
	if countOf(reach.count) <= float64(budget.Cap(1<<24, 64)) {
		for i, s := range sources {
			column, err := s.Read(reach.start, reach.count)
			if err != nil {
				return column, err
			}
			sources[i] = held{column, reach.start}
		}
	}
	spec := w.spec
	spec.Depth = sizeOf(slices.Repeat([]int{w.width}, len(w.along)))
	tally := reduce.New(spec, sizeOf(count))
	for tally.Pending() {
		for place := range spec.Depth {
			if err := w.add(tally, sources, b, place); err != nil {
				return data.Column{}, err
			}
		}
		tally.EndPass()
	}
	results := tally.Results()
	if spec.Rule == reduce.Count {
		w.blankEnds(results, b)
	}
	return b.column(results), nil
}

// add tallies the copy of a box for one place in the window.
func (w *windowed) add(tally *reduce.Tally, sources []data.Source, b box, place int) error {
	sources = slices.Clone(sources)
	moved := b.clone()
	for _, s := range slices.Backward(w.along) {
		indices := w.shifted(s, b, place%w.width)
		for i := range sources {
			sources[i] = picked{sources[i], s.axis, indices}
		}
		moved.start[s.axis] = 0
		place /= w.width
	}
	to := reduce.To{Step: 1, With: reduce.Factor{Common: 1}}
	for _, factor := range sources[1:] {
		column, err := factor.Read(moved.start, moved.count)
		if err != nil {
			return err
		}
		weights := column.AppendFloats(nil)
		for i, weight := range to.With.Each {
			weights[i] *= weight
		}
		to.With.Each = weights
	}
	column, err := sources[0].Read(moved.start, moved.count)
	if err == nil {
		tally.AddColumn(column, to)
	}
	return err
}

// blankEnds makes the results MISSING where the window runs off an end.
func (w *windowed) blankEnds(results []float64, b box) {
	for _, s := range w.along {
		first := w.shifted(s, b, 0)
		inner := sizeOf(b.count[s.axis+1:])
		for i := range results {
			if first[i/inner%len(first)] < 0 {
				results[i] = missing
			}
		}
	}
}

// held is a box of a source, in memory.
type held struct {
	data.Column
	start []int
}

// Read views a box within the one that is held.
func (h held) Read(start, count []int) (data.Column, error) {
	within := make([]int, len(start))
	for axis := range within {
		within[axis] = start[axis] - h.start[axis]
	}
	return h.Slice(within, count), nil
}
