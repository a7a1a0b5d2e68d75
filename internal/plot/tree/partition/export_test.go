package partition

import "github.com/avid/avid/internal/scene"

// Cell gives all that a layout allots to a node, gaps included. In a sunburst, x is the angle and y the radius.
func (f *Figure) Cell(n int) scene.Rect {
	switch r := f.rules.(type) {
	case *treemap:
		return r.cells[n]
	case *boxes:
		return r.cells[n]
	}
	c := f.rules.(*sunburst).cell(n)
	return scene.Rect{Left: c.from, Top: c.inner, Right: c.to, Bottom: c.outer}
}

// Filled gives the part of a box that stands for its size.
func (f *Figure) Filled(n int) scene.Rect { return f.rules.(*boxes).filled(n) }

// Shown lists the nodes that have a size, from the top down.
func (f *Figure) Shown() (nodes []int) {
	for n := range f.shown {
		nodes = append(nodes, n)
	}
	return nodes
}

var Intersect = intersect
