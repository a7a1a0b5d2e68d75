package topology

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
)

// Locator finds the cell that holds a point, among those of a mesh's greatest dimension. It is a tree of
// boxes, so it suits cells of very different sizes. It is safe for concurrent use.
type Locator struct {
	mesh   *Mesh
	period float64
	cells  []int32
	nodes  []branch // depth first
}

// branch is a box around some cells.
type branch struct {
	bounds
	first, end int32 // in cells; equal unless it is a leaf
	after      int32 // the next branch that is not within it
}

type bounds struct{ low, high geom.Vec }

var noBounds = bounds{geom.Vec{math.Inf(1), math.Inf(1), math.Inf(1)}, geom.Vec{math.Inf(-1), math.Inf(-1), math.Inf(-1)}}

func (b *bounds) add(p geom.Vec) {
	for k, v := range p {
		b.low[k] = min(b.low[k], v)
		b.high[k] = max(b.high[k], v)
	}
}

func (b *bounds) holds(p geom.Vec) bool {
	return b.low[0] <= p[0] && p[0] <= b.high[0] && b.low[1] <= p[1] && p[1] <= b.high[1] && b.low[2] <= p[2] && p[2] <= b.high[2]
}

// Weight is the share of one of a mesh's samples in the value at a point.
type Weight struct {
	Sample int32
	Share  float64
}

// NewLocator indexes a mesh's solids, or else its polygons. Period is 360 if its first coordinate is a longitude, and else 0.
func NewLocator(m *Mesh, period float64) *Locator {
	l := &Locator{mesh: m, period: period}
	dimension := max(m.Dimension(), 2)
	var centres []geom.Vec
	for cell, shape := range m.Shapes {
		b := l.boundsOf(cell)
		if centre := b.low.Lerp(b.high, 0.5); shape.Dimension() == dimension && centre.Finite() {
			l.cells = append(l.cells, int32(cell))
			centres = append(centres, centre)
		}
	}
	l.grow(centres, 0, len(centres))
	return l
}

// corner gives the position of a node, on the side of any seam that a cell's first corner is.
func (l *Locator) corner(corners []int32, node int32) geom.Vec {
	p := l.mesh.At(node)
	if l.period > 0 {
		p[0] -= l.period * math.Round((p[0]-l.mesh.Positions[0][corners[0]])/l.period)
	}
	return p
}

func (l *Locator) boundsOf(cell int) bounds {
	b := noBounds
	corners := l.mesh.Of(cell)
	for _, node := range corners {
		b.add(l.corner(corners, node))
	}
	size := b.high.Sub(b.low).Len()
	return bounds{b.low.AddTimes(geom.Vec{1, 1, 1}, -slack*size), b.high.AddTimes(geom.Vec{1, 1, 1}, slack*size)}
}

// grow adds the branch of some cells, which it divides at the middle of their centres' longest side.
func (l *Locator) grow(centres []geom.Vec, first, end int) bounds {
	const leafCells = 8
	own := len(l.nodes)
	l.nodes = append(l.nodes, branch{})
	b := branch{bounds: noBounds}
	if end-first <= leafCells {
		b.first, b.end = int32(first), int32(end)
		for _, cell := range l.cells[first:end] {
			around := l.boundsOf(int(cell))
			b.add(around.low)
			b.add(around.high)
		}
	} else {
		middle := l.divide(centres, first, end)
		b.bounds = l.grow(centres, first, middle)
		rest := l.grow(centres, middle, end)
		b.add(rest.low)
		b.add(rest.high)
	}
	b.after = int32(len(l.nodes))
	l.nodes[own] = b
	return b.bounds
}

func (l *Locator) divide(centres []geom.Vec, first, end int) (middle int) {
	const sampled = 32
	spread := noBounds
	for i := first; i < end; i += (end-first)/sampled + 1 {
		spread.add(centres[i])
	}
	sides := spread.high.Sub(spread.low)
	axis := slices.Index(sides[:], slices.Max(sides[:]))
	at := spread.low[axis] + sides[axis]/2
	middle = first
	for i := first; i < end; i++ {
		if centres[i][axis] < at {
			centres[i], centres[middle] = centres[middle], centres[i]
			l.cells[i], l.cells[middle] = l.cells[middle], l.cells[i]
			middle++
		}
	}
	if middle == first || middle == end {
		return (first + end) / 2
	}
	return middle
}

// Find gives the samples that make up the value at a point, in the memory of buffer, or none if it is outside the
// mesh. Values at nodes blend as the cell's shape functions say. Values on cells are constant in each.
func (l *Locator) Find(buffer []Weight, p geom.Vec) []Weight {
	if l.period == 0 {
		return l.search(buffer, p)
	}
	p[0] -= l.period * math.Floor((p[0]-l.nodes[0].low[0])/l.period)
	found := l.search(buffer, p)
	if len(found) == 0 {
		p[0] += l.period
		return l.search(buffer, p)
	}
	return found
}

func (l *Locator) search(buffer []Weight, p geom.Vec) []Weight {
	for next := 0; next < len(l.nodes); {
		b := &l.nodes[next]
		if !b.holds(p) {
			next = int(b.after)
			continue
		}
		next++
		for _, cell := range l.cells[b.first:b.end] {
			found := l.weigh(buffer[:0], int(cell), p)
			switch {
			case len(found) == 0:
			case l.mesh.OnCells:
				return append(found[:0], Weight{cell, 1})
			default:
				return found
			}
		}
	}
	return buffer[:0]
}
