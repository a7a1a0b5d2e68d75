// Package topology holds the cells of unstructured meshes, and makes new cells from them.
//
// [Cells] lists each cell's shape and the nodes at its corners. It has no positions, so one list serves a mesh
// that moves, is deformed or is projected. A [Mesh] adds them. Three operations give [Derived] cells: [Cells.Cut]
// where a field equals a level, [Cells.Clip] where it exceeds one, and [Cells.Surface] for the outside. Each new
// node lies between two old ones and each new cell comes from one old one, so any field can follow.
//
// Take a cut of tetrahedra by the plane z = 3. The field is z at each node. A tetrahedron with corners on both
// sides gives a polygon, with a node on each edge that crosses. Temperature at those nodes is then a blend of
// its values at the edges' ends. An isosurface is the same cut with the two fields exchanged.
package topology

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// Shape is a kind of cell.
type Shape uint8

// The shapes. Solids number their corners as VTK does.
const (
	Point Shape = iota
	Segment
	Polygon // three or more corners, in order around it
	Tetrahedron
	Pyramid
	Wedge
	Hexahedron
	// Polyhedron lists its faces one after another, anticlockwise from outside. Each ends with its first node again.
	Polyhedron
)

// Dimension is 0 for a point, 1 for a segment, 2 for a polygon and 3 for a solid.
func (s Shape) Dimension() int { return int(min(s, Tetrahedron)) }

// forms has the corners of each shape, or the fewest that it may have, and a fixed solid's faces, anticlockwise from outside.
var forms = [...]struct {
	name    string
	corners int
	faces   [][]int32
}{
	Point:       {"point", 1, nil},
	Segment:     {"segment", 2, nil},
	Polygon:     {"polygon", 3, nil},
	Tetrahedron: {"tetrahedron", 4, [][]int32{{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
	Pyramid:     {"pyramid", 5, [][]int32{{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
	Wedge:       {"wedge", 6, [][]int32{{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}}},
	Hexahedron:  {"hexahedron", 8, [][]int32{{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}},
	Polyhedron:  {"polyhedron", 4, nil},
}

func (s Shape) String() string { return forms[s].name }

// Cells is how the nodes of a mesh are connected. It is not changed once it is in use.
type Cells struct {
	Nodes   int
	Shapes  []Shape
	Starts  []int32 // cell i has the Corners from Starts[i] up to Starts[i+1]
	Corners []int32
}

// Len counts the cells.
func (c *Cells) Len() int { return len(c.Shapes) }

// Of gives the corners of a cell.
func (c *Cells) Of(cell int) []int32 { return c.Corners[c.Starts[cell]:c.Starts[cell+1]] }

// Add appends a cell.
func (c *Cells) Add(shape Shape, corners ...int32) {
	c.Corners = append(c.Corners, corners...)
	c.end(shape)
}

// end makes a cell of the corners that have been appended since the last.
func (c *Cells) end(shape Shape) {
	if len(c.Starts) == 0 {
		c.Starts = append(c.Starts, 0)
	}
	c.Shapes = append(c.Shapes, shape)
	c.Starts = append(c.Starts, int32(len(c.Corners)))
}

// Dimension is the greatest of any cell.
func (c *Cells) Dimension() int {
	if c.Len() == 0 {
		return 0
	}
	return slices.Max(c.Shapes).Dimension()
}

// Check finds bad connectivity, and names the cell, counting from 0. All else here relies on it.
func (c *Cells) Check() error {
	if c.Len() > 0 && len(c.Starts) != c.Len()+1 {
		return fmt.Errorf("%d cells have %d offsets", c.Len(), len(c.Starts)-1)
	}
	strays := c.hasStrays()
	for cell, shape := range c.Shapes {
		from, to := c.Starts[cell], c.Starts[cell+1]
		switch n := int(to - from); {
		case shape > Polyhedron:
			return fmt.Errorf("cell %d has the unknown shape %d", cell, shape)
		case from < 0 || to < from:
			return fmt.Errorf("the offsets of cell %d run backwards, from %d to %d", cell, from, to)
		case int(to) > len(c.Corners):
			return fmt.Errorf("cell %d ends at corner %d, and there are only %d", cell, to, len(c.Corners))
		case n < forms[shape].corners || n > forms[shape].corners && shape != Polygon && shape != Polyhedron:
			return fmt.Errorf("cell %d is a %s with %d corners", cell, shape, n)
		case !strays:
			continue
		}
		for _, node := range c.Corners[from:to] {
			if node < 0 || int(node) >= c.Nodes {
				return fmt.Errorf("cell %d uses node %d, and there are only %d", cell, node, c.Nodes)
			}
		}
	}
	return nil
}

// hasStrays reports whether any corner is no node. One pass is quicker than a loop for each cell.
func (c *Cells) hasStrays() bool {
	var signs int32
	last := int32(min(c.Nodes, math.MaxInt32) - 1)
	for _, node := range c.Corners {
		signs |= node | (last - node)
	}
	return signs < 0
}

// Faces yields the nodes of each face of a solid, anticlockwise from outside. The slice is used again.
func Faces(shape Shape, corners []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		if shape == Polyhedron {
			for len(corners) > 1 {
				n := 1 + slices.Index(corners[1:], corners[0])
				if n == 0 || n > 2 && !yield(corners[:n]) {
					return
				}
				corners = corners[n+1:]
			}
			return
		}
		var buffer [4]int32
		for _, places := range forms[shape].faces {
			face := buffer[:0]
			for _, place := range places {
				face = append(face, corners[place])
			}
			if !yield(face) {
				return
			}
		}
	}
}

// AppendFace adds a face to the corners of a polyhedron. A face that has collapsed to a line adds nothing.
func AppendFace(corners, face []int32) []int32 {
	start := len(corners)
	for _, node := range face {
		if !slices.Contains(corners[start:], node) {
			corners = append(corners, node)
		}
	}
	if len(corners) < start+3 {
		return corners[:start]
	}
	return append(corners, face[0])
}

// Derived is cells that were made from others.
type Derived struct {
	*Cells
	Owners []int32 // the cell that each came from
	// Node i lies the fraction Share[i] of the way from the old node From[i] to To[i]. All are nil if the nodes are the old ones.
	From, To []int32
	Share    []float64
}

// AtNodes carries a field from the old nodes to the new.
func (d *Derived) AtNodes(values []float64) []float64 {
	if d.From == nil || values == nil {
		return values
	}
	blended := make([]float64, len(d.From))
	for i, share := range d.Share {
		blended[i] = Blend(values[d.From[i]], values[d.To[i]], share)
	}
	return blended
}

// Blend gives the value some share of the way from a to b.
func Blend(a, b, share float64) float64 {
	switch share {
	case 0:
		return a
	case 1:
		return b
	}
	return a + float64(share*(b-a)) // the conversion forbids a fused multiply-add
}

// Only gives the cells that pass a test, on the same nodes.
func (c *Cells) Only(keep func(cell int) bool) *Derived {
	d := &Derived{Cells: &Cells{Nodes: c.Nodes}}
	for cell, shape := range c.Shapes {
		if keep(cell) {
			d.Add(shape, c.Of(cell)...)
			d.Owners = append(d.Owners, int32(cell))
		}
	}
	return d
}

// Nearest is AtNodes for a field of names, which do not blend.
func (d *Derived) Nearest(values []float64) []float64 {
	taken := make([]float64, len(d.From))
	for i, share := range d.Share {
		taken[i] = Blend(values[d.From[i]], values[d.To[i]], math.Round(share))
	}
	return taken
}

// Grid gives the quadrilaterals or hexahedra between the nodes of a grid of two or three axes, the last fastest.
func Grid(shape []int) *Cells {
	n := len(shape)
	row, plane := int32(shape[n-1]), int32(shape[n-1]*shape[n-2])
	c := &Cells{Nodes: int(plane)}
	if n == 3 {
		c.Nodes *= shape[0]
	}
	for a := range int32(c.Nodes) {
		switch b := a + plane; {
		case a%row == row-1 || a%plane >= plane-row:
		case n == 2:
			c.Add(Polygon, a, a+1, a+row+1, a+row)
		case int(b) < c.Nodes:
			c.Add(Hexahedron, a, a+1, a+row+1, a+row, b, b+1, b+row+1, b+row)
		}
	}
	return c
}
