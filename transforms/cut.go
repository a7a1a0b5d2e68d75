package transforms

import (
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/mapping"
)

// Cuts. Few of a mesh's samples have any one coordinate, so selecting a state of it cuts the cells there.

// cut is a plane at which a slot has a state. Without a slot, it keeps the side on which its series is positive.
type cut struct {
	series
	slot  *slot
	state float64
	bound func(*topology.Mesh) ([]float64, error) // in place of the series
}

// isCut reports whether selecting the slot cuts cells: those of a mesh, or of a curvilinear grid.
func (c *slot) isCut() bool {
	if c.whole && len(c.site.slots) > 1 {
		return false // the selector has whole positions
	}
	if described, _ := c.mesh(); c.isPosition() {
		m, err := described.Read(0)
		return err != nil || m.Dimension() > 0 // an error shows when the frame is read
	}
	s := c.site
	return len(s.axes) > 1 && len(s.axes) == len(s.slots) && c.ownAxis() == nil && s.placement == nil &&
		!slices.ContainsFunc(s.axes, func(a *data.Axis) bool { return a.Len < 2 || a.Parent != nil })
}

// chosenNumber gives the number that a mapping chooses for a slot, or NaN.
func chosenNumber(m *mapping.Mapping, c *slot) float64 {
	number := math.NaN()
	for _, choice := range m.At {
		if v, err := strconv.ParseFloat(choice.State, 64); err == nil && (choice.Name == c.name || choice.Name == c.to.String()) {
			number = v
		}
	}
	return number
}

// roundStates lists about a hundred round numbers from low to high, and one more if it lies between them.
func roundStates(low, high, also float64) []float64 {
	if !(high > low) {
		return []float64{low}
	}
	decade := math.Pow(10, math.Ceil(-math.Log10((high-low)/200)))
	step := 1.0
	for _, wider := range []float64{2, 5, 10} {
		if (high-low)*decade/step > 200 {
			step = wider
		}
	}
	var states []float64
	for k := math.Ceil(low * decade / step); k*step/decade <= high && len(states) < 1000; k++ {
		states = append(states, k*step/decade+0) // adding 0 turns -0 into 0
	}
	return including(states, also, low, high)
}

// including adds a state that lies from low to high to some that ascend.
func including(states []float64, state, low, high float64) []float64 {
	if i, found := slices.BinarySearch(states, state); !found && low <= state && state <= high {
		return slices.Insert(states, i, state)
	}
	return states
}

// cutStates gives the places at which a selector offers to cut.
func (g *gauge) cutStates(ctx context.Context) ([]float64, error) {
	var all summary
	for _, c := range g.slots {
		whole := &strand{index: fullIndex(c.axes)}
		if err := all.addSeries(ctx, whole.index, c.series); err != nil {
			return nil, err
		}
		if err := all.addNodes(whole, c); err != nil {
			return nil, err
		}
	}
	return roundStates(all.Min, all.Max, g.slots[0].chosen), nil
}

// applyCut makes the first of the strand's cuts.
func (s *strand) applyCut(ctx context.Context) error {
	c, j := s.cuts[0], s.cells
	s.cuts = s.cuts[1:]
	var field []float64
	var err error
	if c.slot != nil && j.OnCells {
		field = c.slot.atNodes(j.Mesh)
	}
	switch {
	case c.bound != nil:
		field, err = c.bound(j.Mesh)
	case field == nil:
		field, err = s.index.over([]*dim{j.dim}).floats(c.series)
		if err == nil {
			field = j.AtNodes(field)
		}
	}
	if err != nil {
		return err
	}
	cutter := j.Section
	if c.slot == nil {
		cutter = j.Clip
	}
	d, err := cutter(ctx, field, c.state)
	if err != nil {
		return err
	}
	err = s.follow(d)
	if c.slot == nil {
		s.cells.Cuts = j.CutsAfter(d, 1<<(len(s.cuts)%32))
	}
	return err
}

// follow moves the strand to cells that were derived from its own.
func (s *strand) follow(d *topology.Derived) (err error) {
	old, before := s.cells, s.index
	next := &joining{Mesh: &topology.Mesh{Cells: d.Cells}, described: old.described}
	s.cells = next
	if old.OnCells {
		next.Mesh = old.Follow(d)
		s.index, next.dim = before.pick(old.dim, widened(d.Owners))
		s.centre()
		return nil
	}
	s.index, next.dim = before.pick(old.dim, widened(d.From))
	s.rewrite(func(along series) series {
		if err != nil || !before.reaches(old.dim, along) {
			return along
		}
		outer := slices.DeleteFunc(before.dimsOf(along), func(d *dim) bool { return d == old.dim })
		var blended []float64
		for i := 0; i < size(shapeOf(outer)) && err == nil; i++ {
			var c data.Column
			c, err = before.over(append(slices.Clip(outer), old.dim)).read(along, rowOf(shapeOf(outer), i, old.dim.n))
			if err == nil && along.discrete {
				blended = append(blended, d.Nearest(c.Floats())...)
			} else if err == nil {
				blended = append(blended, d.AtNodes(c.Floats())...)
			}
		}
		if err != nil {
			return along
		}
		return s.attach(blended, along.discrete, append(outer, next.dim)...)
	})
	return err
}

// rowOf gives the box of the ith row, n long, under some outer dims.
func rowOf(outer []int, i, n int) box {
	b := whole(append(slices.Repeat([]int{1}, len(outer)), n))
	for k, length := range slices.Backward(outer) {
		b.start[k] = i % length
		i /= length
	}
	return b
}

func (s *strand) attach(values []float64, discrete bool, dims ...*dim) (attached series) {
	s.index, attached = s.index.attach(data.NewColumn(values), dims...)
	attached.discrete = discrete
	return attached
}

// centre puts values on cells at the centres of the cells that the strand now has.
func (s *strand) centre() {
	for axis, own := range s.space {
		if own == nil {
			continue
		}
		if nodes := own[0].slot.atNodes(s.cells.Mesh); nodes != nil {
			s.space[axis] = slices.Clone(own)
			s.space[axis][0].series = s.attach(s.cells.ToCells(nodes), false, s.cells.dim)
		}
	}
}

// rewrite changes each of the strand's series, and shares no list with the strand that it was copied from.
func (s *strand) rewrite(change func(series) series) {
	all := func(list []series) []series {
		list = slices.Clone(list)
		for i := range list {
			list[i] = change(list[i])
		}
		return list
	}
	needs := func(lists [][]series) (changed [][]series) {
		for _, list := range lists {
			changed = append(changed, all(list))
		}
		return changed
	}
	for axis := range s.space {
		s.space[axis] = slices.Clone(s.space[axis])
		for i, c := range s.space[axis] {
			s.space[axis][i].series = change(c.series)
		}
	}
	s.values = slices.Clone(s.values)
	for i, v := range s.values {
		s.values[i].series = change(v.series)
		s.values[i].needs = needs(v.needs)
		s.values[i].factors = all(v.factors)
	}
	s.needs = needs(s.needs)
	s.cuts = slices.Clone(s.cuts)
	for i, c := range s.cuts {
		s.cuts[i].series = change(c.series)
	}
}
