package subset

import (
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
)

// cut is what is left of one axis.
type cut struct {
	old     *data.Axis
	name    string
	states  *data.Field // nil unless they run along it alone
	adjoins bool
	place   Place
	alone   bool     // its array is all that the one around it holds
	mesh    *meshCut // nil unless it runs over one

	dropped  []bool // nil until something may be
	tested   bool
	byValues bool // it is cut by more than its own states

	axis    *data.Axis  // the new one, or the old if that serves
	at      []int       // for each new index, the old
	nearest []int       // likewise, but a blank has that of the index beside it that passes
	passes  []uint8     // 0 for a blank
	turned  *data.Field // its new states, if they are longitudes that now start elsewhere
}

func (c *cut) keepOnly(passes func(index int) bool) {
	if c.dropped == nil {
		c.dropped = make([]bool, c.old.Len)
	}
	for i := range c.dropped {
		c.dropped[i] = c.dropped[i] || !passes(i)
	}
}

func (c *cut) isCut() bool { return slices.Contains(c.dropped, true) }

// settle makes the new axis, after its parent's.
func (c *cut) settle(parent *cut) error {
	c.axis = c.old
	if c.dropped == nil && (parent == nil || parent.axis == parent.old) {
		return nil
	}
	c.keepOnly(func(int) bool { return true })
	c.axis = &data.Axis{}
	blanks := c.adjoins && (c.byValues || c.hasNeighbours())
	if parent == nil {
		order, turned, err := c.turn()
		if err != nil {
			return err
		}
		c.append(order, blanks)
		c.axis.Len = len(c.at)
		c.shift(turned)
		return nil
	}
	c.axis.Parent = parent.axis
	c.axis.Offsets = []int{0}
	for i := range parent.axis.Len {
		if parent.at != nil {
			i = parent.at[i]
		}
		c.append(sequence(c.old.Offsets[i], c.old.Offsets[i+1]), blanks)
		c.axis.Offsets = append(c.axis.Offsets, len(c.at))
	}
	c.axis.Len = len(c.at)
	return nil
}

// hasNeighbours reports whether two states in a row are kept. If not, as with every July, they are a
// coarser series with no gaps.
func (c *cut) hasNeighbours() bool {
	for i := 1; i < len(c.dropped); i++ {
		if !c.dropped[i-1] && !c.dropped[i] {
			return true
		}
	}
	return false
}

// append adds what is kept of one array, with or without a blank at each side of each gap.
func (c *cut) append(indices []int, blanks bool) {
	add := func(at, nearest int, passes uint8) {
		c.at = append(c.at, at)
		c.nearest = append(c.nearest, nearest)
		c.passes = append(c.passes, passes)
	}
	last := -1
	for k, i := range indices {
		if c.dropped[i] {
			continue
		}
		if blanks && last >= 0 && k > last+1 {
			add(indices[last+1], indices[last], 0)
			if k > last+2 {
				add(indices[k-1], i, 0)
			}
		}
		add(i, i, 1)
		last = k
	}
}

// turn orders the indices. Longitudes that are kept on both sides of their seam start after their widest
// gap instead, and it also gives their states, shifted by a turn so that they ascend.
func (c *cut) turn() (order []int, turned []float64, err error) {
	n := c.old.Len
	order = sequence(0, n)
	if !c.adjoins || c.states == nil || c.states.Role != data.Longitude && units.Pretty(c.states.Unit) != "°E" {
		return order, nil, nil
	}
	column, err := c.states.Load()
	if err != nil {
		return nil, nil, err
	}
	states := column.AppendFloats(nil)
	kept := slices.DeleteFunc(slices.Clone(order), func(i int) bool { return c.dropped[i] })
	if len(kept) < 2 || !slices.IsSorted(states) || states[n-1]-states[0] > 360 {
		return order, nil, nil
	}
	first, widest := 0, states[kept[0]]+360-states[kept[len(kept)-1]]
	for k := 1; k < len(kept); k++ {
		if gap := states[kept[k]] - states[kept[k-1]]; gap > widest && kept[k] > kept[k-1]+1 {
			first, widest = kept[k], gap
		}
	}
	if first == 0 {
		return order, nil, nil
	}
	if states[n-1]-states[0] == 360 && c.dropped[0] == c.dropped[n-1] {
		order = order[:n-1] // the meridian would come twice
	}
	moved, by := states[:first], 360.0
	if states[n-1] > 180 {
		moved, by = states[first:], -360
	}
	for i := range moved {
		moved[i] += by
	}
	return slices.Concat(order[min(first, len(order)):], order[:first]), states, nil
}

// shift gives the axis the states that turn found, if it found any, with their bounds.
func (c *cut) shift(states []float64) {
	if states == nil {
		return
	}
	f := take(*c.states, 0, c.axis, c.at)
	f.Source = data.NewColumn(states).Take(0, c.at)
	for k, ends := range f.Bounds {
		by := 360 * math.Round((states[c.at[k]]-(ends[0]+ends[1])/2)/360)
		f.Bounds[k] = [2]float64{ends[0] + by, ends[1] + by}
	}
	c.turned = &f
}

func (c *cut) tell() string {
	kept := 0
	for _, passes := range c.passes {
		kept += int(passes)
	}
	return fmt.Sprintf("%s keeps %d of its %d states, and only those are read", c.name, kept, c.old.Len)
}

func sequence(from, to int) []int {
	numbers := make([]int, to-from)
	for i := range numbers {
		numbers[i] = from + i
	}
	return numbers
}

// owners gives the index on its parent of each index of a ragged axis.
func owners(axis *data.Axis) []int {
	owner := make([]int, axis.Len)
	for p := range axis.Parent.Len {
		for i := axis.Offsets[p]; i < axis.Offsets[p+1]; i++ {
			owner[i] = p
		}
	}
	return owner
}
