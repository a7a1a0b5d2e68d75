package geom

import (
	"iter"
	"math"
	"sort"
)

// Grid has the ascending edges of the cells on each axis.
type Grid [3][]float64

// slab is the stretch that a shape covers along a normal.
type slab struct {
	normal    Vec
	low, high float64
}

// Cells yields the index of each cell that the convex closure of the points enters, x fastest.
//
// A cell and a convex shape are apart exactly if some plane separates them whose normal is that of a
// face of either, or is square to an edge of each. Along a row of cells, each such normal allows one
// stretch, so a row costs two binary searches. A shape that only touches a cell does not enter it.
func (g Grid) Cells(points []Vec) iter.Seq[[3]int] {
	return func(yield func([3]int) bool) {
		slabs := slabsOf(points)
		firstY, endY := g.between(1, slabs[1].low, slabs[1].high)
		firstZ, endZ := g.between(2, slabs[2].low, slabs[2].high)
		for z := firstZ; z < endZ; z++ {
			for y := firstY; y < endY; y++ {
				for x, end := g.row(slabs, y, z); x < end; x++ {
					if !yield([3]int{x, y, z}) {
						return
					}
				}
			}
		}
	}
}

// between gives the cells of an axis that begin before high and end after low.
func (g Grid) between(axis int, low, high float64) (first, end int) {
	edges := g[axis]
	n := len(edges) - 1
	return sort.Search(n, func(i int) bool { return edges[i+1] > low }), sort.Search(n, func(i int) bool { return edges[i] >= high })
}

// row gives the cells of one row that no slab's planes separate from the shape.
func (g Grid) row(slabs []slab, y, z int) (first, end int) {
	const touching = 1e-9 // of a cell's width: less overlap than this is rounding
	low, high := math.Inf(-1), math.Inf(1)
	for _, s := range slabs {
		var least, most float64
		for axis, i := range [3]int{1: y, 2: z} {
			if axis > 0 {
				a, b := s.normal[axis]*g[axis][i], s.normal[axis]*g[axis][i+1]
				least, most = least+min(a, b), most+max(a, b)
			}
		}
		slack := touching * (most - least)
		from, to := s.low-most+slack, s.high-least-slack
		switch nx := s.normal[0]; {
		case nx > 0:
			low, high = max(low, from/nx), min(high, to/nx)
		case nx < 0:
			low, high = max(low, to/nx), min(high, from/nx)
		case from >= 0 || to <= 0:
			return 0, 0
		}
	}
	return g.between(0, low, high)
}

// slabsOf gives the slabs along every normal that can separate, those along the axes first.
func slabsOf(points []Vec) []slab {
	axes := []Vec{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	var slabs []slab
	for _, normal := range axes {
		slabs = append(slabs, span(normal, points))
	}
	// A plane through a point counts only if the whole shape is on one side of it.
	consider := func(normal, through Vec) {
		const flat = 1e-9
		s := span(normal, points)
		if at := normal.Dot(through); normal != (Vec{}) && min(at-s.low, s.high-at) <= flat*(s.high-s.low+math.Abs(at)) {
			slabs = append(slabs, s)
		}
	}
	for i, p := range points {
		for j, q := range points[:i] {
			for _, axis := range axes {
				consider(q.Sub(p).Cross(axis), p)
			}
			for _, r := range points[:j] {
				consider(q.Sub(p).Cross(r.Sub(p)), p)
			}
		}
	}
	return slabs
}

func span(normal Vec, points []Vec) slab {
	s := slab{normal, math.Inf(1), math.Inf(-1)}
	for _, p := range points {
		s.low, s.high = min(s.low, normal.Dot(p)), max(s.high, normal.Dot(p))
	}
	return s
}
