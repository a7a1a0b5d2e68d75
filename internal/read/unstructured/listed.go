package unstructured

// This file turns cells as files list them into the shapes of package topology. A cell of higher order is divided
// at the nodes that it has, so no value is made up, and its neighbour's side of a face is divided in the same way.

import (
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/stream/topology"
)

// Type is a kind of cell, with the number and the order of nodes that VTK gives it.
type Type uint8

// The types that readers name.
const (
	Empty           Type = 0
	Vertex          Type = 1
	Vertices        Type = 2
	Line            Type = 3
	Lines           Type = 4
	Triangle        Type = 5
	Strip           Type = 6
	Polygon         Type = 7
	Quadrilateral   Type = 9
	Hexahedron      Type = 12
	curvedPolygon   Type = 36
	Polyhedron      Type = 42 // it lists the number of its faces, then each one's length and nodes
	lagrangeCurve   Type = 68
	lagrangePyramid Type = 74
	bezierCurve     Type = 75
	bezierPyramid   Type = 81
)

// Listed is cells as a file has them.
type Listed struct {
	Types   []Type
	Starts  []int32 // cell i has the Corners from Starts[i] up to Starts[i+1]
	Corners []int32
}

// Add appends a cell. A set of vertices, a line or a polygon takes the simplest type that its length allows.
func (l *Listed) Add(t Type, corners ...int32) {
	if l.Starts == nil {
		l.Starts = []int32{0}
	}
	l.Corners = append(l.Corners, corners...)
	l.Starts = append(l.Starts, int32(len(l.Corners)))
	l.Types = append(l.Types, t.Simplest(len(corners)))
}

// Simplest gives the type of a set of vertices, a line or a polygon of n nodes.
func (t Type) Simplest(n int) Type {
	switch {
	case t != Vertices && t != Lines && t != Polygon:
		return t
	case n == 0:
		return Empty
	case n == 1:
		return Vertex
	case n == 2 && t != Vertices:
		return Line
	}
	return t
}

// Nodes tells how many a cell of the type has, or 0 if that varies or is not known.
func (t Type) Nodes() int { return divisions[t].nodes }

// share is a shape that is made of some of a cell's nodes, by their places in its list.
type share struct {
	shape  topology.Shape
	places []int32
}

// division says what a type becomes.
type division struct {
	nodes  int
	shares []share
	whole  bool // it is one shape as it stands
}

func as(shape topology.Shape, nodes int) division {
	places := make([]int32, nodes)
	for i := range places {
		places[i] = int32(i)
	}
	return division{nodes, []share{{shape, places}}, true}
}

// flat and solid divide a cell into parts, whose shapes follow from their lengths.
func flat(nodes int, parts ...[]int32) division {
	d := division{nodes: nodes}
	for _, places := range parts {
		d.shares = append(d.shares, share{min(topology.Shape(len(places)-1), topology.Polygon), places})
	}
	return d
}

func solid(nodes int, parts ...[]int32) division {
	shapes := map[int]topology.Shape{4: topology.Tetrahedron, 5: topology.Pyramid, 6: topology.Wedge, 8: topology.Hexahedron}
	d := division{nodes: nodes}
	for _, places := range parts {
		shape, fixed := shapes[len(places)]
		if !fixed {
			shape = topology.Polyhedron
		}
		d.shares = append(d.shares, share{shape, places})
	}
	return d
}

func polyhedron(faces ...[]int32) (places []int32) {
	for _, face := range faces {
		places = topology.AppendFace(places, face)
	}
	return places
}

func prism(sides int32) division {
	var bottom, top []int32
	var walls [][]int32
	for i := range sides {
		next := (i + 1) % sides
		bottom = append(bottom, sides-1-i)
		top = append(top, sides+i)
		walls = append(walls, []int32{i, next, sides + next, sides + i})
	}
	return solid(int(2*sides), polyhedron(append(walls, bottom, top)...))
}

// layered divides a solid whose nodes lie in layers, each of which is numbered as a flat cell is.
func layered(base division, layers ...[]int32) division {
	var parts [][]int32
	for k := range layers[1:] {
		for _, s := range base.shares {
			parts = append(parts, appendAt(appendAt(nil, layers[k], s.places), layers[k+1], s.places))
		}
	}
	return solid(len(layers)*base.nodes, parts...)
}

// truncated divides a solid that has a node on each edge: each corner is cut off, and a polyhedron is left.
// The edges' nodes follow the corners, in the order in which edges lists their ends.
func truncated(shape topology.Shape, corners int, edges ...[2]int32) division {
	between := func(a, b int32) int32 {
		return int32(corners + slices.IndexFunc(edges, func(e [2]int32) bool { return e == [2]int32{a, b} || e == [2]int32{b, a} }))
	}
	var core, parts [][]int32
	turns := map[[2]int32]int32{} // from a corner and one of its edges to its next edge
	firsts := make([]int32, corners)
	for face := range topology.Faces(shape, as(shape, corners).shares[0].places) {
		var middle []int32
		for i, corner := range face {
			out := between(corner, face[(i+1)%len(face)])
			turns[[2]int32{corner, out}] = between(corner, face[(i+len(face)-1)%len(face)])
			firsts[corner] = out
			middle = append(middle, out)
		}
		core = append(core, middle)
	}
	for corner, edge := range firsts {
		var ring []int32
		for ; !slices.Contains(ring, edge); edge = turns[[2]int32{int32(corner), edge}] {
			ring = append(ring, edge)
		}
		core = append(core, ring)
		parts = append(parts, append(slices.Clone(ring), int32(corner)))
	}
	return solid(corners+len(edges), append(parts, polyhedron(core...))...)
}

var divisions = func() [256]division {
	type p = []int32
	triangle6 := flat(6, p{0, 3, 5}, p{3, 1, 4}, p{5, 4, 2}, p{3, 4, 5})
	quad8 := flat(8, p{0, 4, 7}, p{1, 5, 4}, p{2, 6, 5}, p{3, 7, 6}, p{4, 5, 6, 7})
	quad9 := flat(9, p{0, 4, 8, 7}, p{4, 1, 5, 8}, p{8, 5, 2, 6}, p{7, 8, 6, 3})
	pyramid13 := truncated(topology.Pyramid, 5, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 4}, {1, 4}, {2, 4}, {3, 4}}...)
	return [256]division{
		Vertex:        as(topology.Point, 1),
		Line:          as(topology.Segment, 2),
		Triangle:      as(topology.Polygon, 3),
		Polygon:       as(topology.Polygon, 0),
		8:             flat(4, p{0, 1, 3, 2}), // a pixel
		Quadrilateral: as(topology.Polygon, 4),
		10:            as(topology.Tetrahedron, 4),
		11:            solid(8, p{0, 1, 3, 2, 4, 5, 7, 6}), // a voxel
		Hexahedron:    as(topology.Hexahedron, 8),
		13:            as(topology.Wedge, 6),
		14:            as(topology.Pyramid, 5),
		15:            prism(5),
		16:            prism(6),
		21:            flat(3, p{0, 2}, p{2, 1}),
		22:            triangle6,
		23:            quad8,
		24: solid(10, p{0, 4, 6, 7}, p{4, 1, 5, 8}, p{6, 5, 2, 9}, p{7, 8, 9, 3},
			p{6, 8, 4, 5}, p{6, 8, 5, 9}, p{6, 8, 9, 7}, p{6, 8, 7, 4}),
		25: truncated(topology.Hexahedron, 8,
			[][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}}...),
		26: truncated(topology.Wedge, 6, [][2]int32{{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}}...),
		27: pyramid13,
		28: quad9,
		29: layered(quad9, p{0, 1, 2, 3, 8, 9, 10, 11, 24}, p{16, 17, 18, 19, 22, 21, 23, 20, 26}, p{4, 5, 6, 7, 12, 13, 14, 15, 25}),
		30: flat(6, p{0, 4, 5, 3}, p{4, 1, 2, 5}),
		31: layered(triangle6, p{0, 1, 2, 6, 7, 8}, p{3, 4, 5, 9, 10, 11}),
		32: layered(triangle6, p{0, 1, 2, 6, 7, 8}, p{12, 13, 14, 15, 16, 17}, p{3, 4, 5, 9, 10, 11}),
		33: layered(quad8, p{0, 1, 2, 3, 8, 9, 10, 11}, p{16, 17, 18, 19, 22, 21, 23, 20}, p{4, 5, 6, 7, 12, 13, 14, 15}),
		34: flat(7, p{0, 3, 6}, p{3, 1, 6}, p{1, 4, 6}, p{4, 2, 6}, p{2, 5, 6}, p{5, 0, 6}),
		35: flat(4, p{0, 2}, p{2, 3}, p{3, 1}),
		37: {nodes: 19, shares: pyramid13.shares},
	}
}()

// anyOrder has, for each of Lagrange's and Bézier's cells in turn, the type of its corners, and then the types
// whose nodes Lagrange's are if there are as many.
var anyOrder = [...][]Type{{Line}, {Triangle, 22, 34}, {Quadrilateral, 28}, {10, 24}, {Hexahedron}, {13, 32}, {14}}

func appendAt(dst, nodes, places []int32) []int32 {
	for _, place := range places {
		dst = append(dst, nodes[place])
	}
	return dst
}

// divider gathers the shapes of a piece's cells.
type divider struct {
	topology.Cells
	owners  []int32
	note    func(format string, args ...any)
	noted   [256]bool
	scratch []int32
}

// shapes gives the cells that are not hidden, and the one in the list that each comes from, or nil if they
// are the same. It takes over the list's memory. An error names a cell as the list counts it.
func (l *Listed) shapes(nodes int, hidden ghosts, note func(string, ...any)) (*topology.Cells, []int32, error) {
	if len(l.Types) > 0 && len(l.Starts) != len(l.Types)+1 {
		return nil, nil, fmt.Errorf("%d cells have %d offsets", len(l.Types), max(len(l.Starts)-1, 0))
	}
	if hidden.cells == nil && hidden.nodes == nil {
		if cells := l.asTheyStand(nodes); cells != nil {
			return cells, nil, nil
		}
	}
	d := &divider{Cells: topology.Cells{Nodes: nodes, Corners: make([]int32, 0, len(l.Corners))}, note: note}
	for cell, t := range l.Types {
		corners, err := l.checked(cell, nodes)
		if err == nil && !hidden.hide(cell, corners) {
			err = d.add(t, corners)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("cell %d %w", cell, err)
		}
		if len(d.Corners) > math.MaxInt32/2 {
			return nil, nil, fmt.Errorf("its cells have over %d corners once they are divided", math.MaxInt32/2)
		}
		for len(d.owners) < d.Len() {
			d.owners = append(d.owners, int32(cell))
		}
	}
	if d.owners == nil {
		d.owners = []int32{}
	}
	return &d.Cells, d.owners, nil
}

// asTheyStand gives nil unless every cell is one shape already. Their nodes are yet to be checked.
func (l *Listed) asTheyStand(nodes int) *topology.Cells {
	shapes := make([]topology.Shape, len(l.Types))
	for cell, t := range l.Types {
		d := &divisions[t]
		if !d.whole || d.nodes != 0 && int(l.Starts[cell+1]-l.Starts[cell]) != d.nodes {
			return nil
		}
		shapes[cell] = d.shares[0].shape
	}
	return &topology.Cells{Nodes: nodes, Shapes: shapes, Starts: l.Starts, Corners: l.Corners}
}

func (l *Listed) checked(cell, nodes int) ([]int32, error) {
	from, to := l.Starts[cell], l.Starts[cell+1]
	switch {
	case from < 0 || to < from:
		return nil, fmt.Errorf("has offsets that run backwards, from %d to %d", from, to)
	case int(to) > len(l.Corners):
		return nil, fmt.Errorf("ends at corner %d, and there are only %d", to, len(l.Corners))
	case l.Types[cell] == Polyhedron:
		return facesOf(l.Corners[from:to], nodes)
	}
	return l.Corners[from:to], within(l.Corners[from:to], nodes)
}

func within(corners []int32, nodes int) error {
	for _, node := range corners {
		if node < 0 || int(node) >= nodes {
			return fmt.Errorf("uses node %d, and there are only %d", node, nodes)
		}
	}
	return nil
}

func (d *divider) add(t Type, corners []int32) error {
	n := len(corners)
	switch t = t.Simplest(n); {
	case t == Empty:
	case t == Polygon:
		d.Add(topology.Polygon, corners...)
	case t == Polyhedron && n > 0:
		d.Add(topology.Polyhedron, corners...)
	case t == Polyhedron:
		return fmt.Errorf("is a polyhedron with no faces")
	case t == Vertices:
		for _, node := range corners {
			d.Add(topology.Point, node)
		}
	case t == Lines:
		for i := 1; i < n; i++ {
			d.Add(topology.Segment, corners[i-1], corners[i])
		}
	case t == Strip:
		for i := 2; i < n; i++ {
			a, b, c := corners[i-2+i%2], corners[i-1-i%2], corners[i]
			if a != b && b != c && c != a { // strips repeat a node to turn
				d.Add(topology.Polygon, a, b, c)
			}
		}
	case t == curvedPolygon:
		d.scratch = d.scratch[:0]
		for i := range n / 2 {
			d.scratch = append(d.scratch, corners[i], corners[n/2+i])
		}
		return d.add(Polygon, d.scratch)
	case t == lagrangeCurve && n > 2:
		return d.add(Lines, slices.Concat(corners[:1], corners[2:], corners[1:2]))
	case lagrangeCurve <= t && t <= bezierPyramid:
		return d.addOfAnyOrder(t, corners)
	case divisions[t].shares == nil:
		d.noteOnce(t, "its cells of VTK's type %d are left out: avid does not know that type")
	case n != t.Nodes():
		return fmt.Errorf("has %d nodes, and its type (%d in VTK) has %d", n, t, t.Nodes())
	default:
		for _, s := range divisions[t].shares {
			d.scratch = appendAt(d.scratch[:0], corners, s.places)
			d.Add(s.shape, d.scratch...)
		}
	}
	return nil
}

func (d *divider) addOfAnyOrder(t Type, corners []int32) error {
	like := anyOrder[int(t-lagrangeCurve)%len(anyOrder)]
	if i := slices.IndexFunc(like, func(t Type) bool { return t.Nodes() == len(corners) }); i == 0 || i > 0 && t <= lagrangePyramid {
		return d.add(like[i], corners)
	}
	if t >= bezierCurve {
		d.noteOnce(t, "its Bézier cells (VTK's type %d) are shown by their corners alone")
	} else {
		d.noteOnce(t, "its Lagrange cells (VTK's type %d) are shown by their corners alone")
	}
	return d.add(like[0], corners[:min(len(corners), like[0].Nodes())])
}

func (d *divider) noteOnce(t Type, format string) {
	if !d.noted[t] {
		d.noted[t] = true
		d.note(format, t)
	}
}
