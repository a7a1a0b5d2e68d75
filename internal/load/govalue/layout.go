package govalue

import (
	"slices"

	"github.com/avid/avid/data"
)

// Filling in with MISSING may make an array's values fillFactor times as many, and fillAllowance more.
const (
	fillFactor    = 8
	fillAllowance = 1 << 20
)

// plan lets the instances share their axes if those that are not empty have the same states. Grids share
// the box around them all, since a ragged grid is only a scatter of points.
func (a *array) plan() (size int, dense bool) {
	a.shared = nil
	size, dense = a.elements.plan()
	if !dense {
		return 0, false
	}
	around := line(0)
	held := 0
	for _, b := range a.boxes {
		switch {
		case b.len() == 0:
		case held == 0:
			around = b
		case a.rank > 1:
			around = around.union(b)
		case b != around:
			return 0, false
		}
		held += b.len()
	}
	filled := float64(around.size[0]) * float64(around.size[1]) * float64(around.size[2]) * float64(len(a.boxes))
	if (filled-fillFactor*float64(held))*float64(size) > fillAllowance || a.keys != nil && !a.keys.repeats(around.len()) {
		return 0, false
	}
	a.shared = &around
	return size * around.len(), true
}

func (b box) union(other box) box {
	for axis := range b.size {
		end := max(b.origin[axis]+b.size[axis], other.origin[axis]+other.size[axis])
		b.origin[axis] = min(b.origin[axis], other.origin[axis])
		b.size[axis] = end - b.origin[axis]
	}
	return b
}

// repeats reports whether the values are the first n, over and over.
func (c *column) repeats(n int) bool {
	numbers := c.samples.view().Floats()
	period := n * c.width()
	return slices.Equal(numbers[period:], numbers[:len(numbers)-period])
}

func (a *array) node(around []*data.Axis, picks []int) *data.Node {
	if a.shared == nil {
		return a.raggedNode(around)
	}
	node := &data.Node{}
	inside := slices.Clone(around)
	for i := range a.rank {
		axis := &data.Axis{Len: a.shared.size[i]}
		node.Axes, inside = append(node.Axes, axis), slices.Insert(inside, len(around), axis)
		node.Fields = append(node.Fields, a.indexField(i, axis, data.Steps{Start: float64(a.shared.origin[i]), Step: 1}))
	}
	if a.keys != nil {
		node.Fields = a.keys.fields(node.Axes, count(a.shared.len()))
	}
	node.Range = a.elements.node(inside, a.elementPicks(picks))
	return node
}

func (a *array) indexField(component int, axis *data.Axis, states data.Source) data.Field {
	f := data.Field{Axes: []*data.Axis{axis}, Source: states, Quantity: data.Quantity{Name: a.domain.Name, Unit: a.domain.Unit}}
	if a.downward && component == 1 {
		f.Role = data.Downward
	}
	return f
}

// offsets gives where each instance's elements begin, and where the last one's end.
func (a *array) offsets() []int {
	offsets := make([]int, len(a.boxes)+1)
	for i, b := range a.boxes {
		offsets[i+1] = offsets[i] + b.len()
	}
	return offsets
}

// elementPicks gives the picks of the elements on the shared axes, from those of the instances.
func (a *array) elementPicks(instances []int) []int {
	shared := *a.shared
	if instances == nil {
		if !slices.ContainsFunc(a.boxes, func(b box) bool { return b != shared }) {
			return nil
		}
		instances = count(len(a.boxes))
	}
	picks, offsets := slices.Repeat([]int{-1}, len(instances)*shared.len()), a.offsets()
	for i, instance := range instances {
		for e := 0; instance >= 0 && e < a.boxes[instance].len(); e++ {
			place := i
			index := a.boxes[instance].index(e)
			for axis, n := range slices.Backward(shared.size[:]) {
				place = place*n + index[axis] - shared.origin[axis]
			}
			picks[place] = offsets[instance] + e
		}
	}
	return picks
}

// raggedNode lays the instances end to end. Every array around it is ragged too, so around has at most one axis.
func (a *array) raggedNode(around []*data.Axis) *data.Node {
	offsets := a.offsets()
	axis := &data.Axis{Len: offsets[len(a.boxes)]}
	if len(around) > 0 {
		axis.Parent = around[0]
		axis.Offsets = offsets
	}
	node := &data.Node{Axes: []*data.Axis{axis}}
	node.Range = a.elements.node(node.Axes, nil)
	if a.keys != nil {
		node.Fields = a.keys.fields(node.Axes, nil)
		return node
	}
	for component := range a.rank {
		states := make([]int64, 0, axis.Len)
		for _, b := range a.boxes {
			for e := range b.len() {
				states = append(states, int64(b.index(e)[component]))
			}
		}
		node.Fields = append(node.Fields, a.indexField(component, axis, data.NewColumn(states)))
	}
	return node
}
