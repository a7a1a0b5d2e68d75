package topology

import (
	"bytes"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/internal/stream"
)

// Marching cells. A node is inside if its value is greater than the level, and a cell with a NaN corner is
// left out. On each face, every run of inside corners is cut off by a line of its own. That depends on the
// face alone, so the cells on its two sides agree whatever their shapes, and the lines chain into closed loops.
// The fixed shapes look their loops up in tables, which the same rule fills.

// BlockCells is the number of cells in a block, the unit of parallel work and of an index.
const BlockCells = 16

const (
	outside uint8 = 0
	inside  uint8 = 1
	absent  uint8 = 16 // clear of the bits of four corners
)

// edge joins an inside node to an outside one. If both are the same node, it stands for that node.
type edge struct{ in, out int32 }

// pieces is cells whose corners are still edges.
type pieces struct {
	shapes []Shape
	ends   []int32
	owners []int32
	edges  []edge
}

var spares = sync.Pool{New: func() any { return new(pieces) }}

func (p *pieces) end(shape Shape, owner int) {
	p.shapes = append(p.shapes, shape)
	p.ends = append(p.ends, int32(len(p.edges)))
	p.owners = append(p.owners, int32(owner))
}

// run is a stretch of inside corners of a face, and the edges by which a walk round the face enters and leaves it.
type run struct {
	first, count int
	enter, leave edge
}

func appendRuns(runs []run, face []int32, sides []uint8) []run {
	n := len(face)
	for i, node := range face {
		before := face[(i+n-1)%n]
		if sides[node] != inside || sides[before] == inside {
			continue
		}
		count := 1
		for sides[face[(i+count)%n]] == inside {
			count++
		}
		runs = append(runs, run{i, count, edge{node, before}, edge{face[(i+count-1)%n], face[(i+count)%n]}})
	}
	return runs
}

// loopsOf gives the polygons in which a solid is cut, anticlockwise from the outside nodes.
func loopsOf(shape Shape, corners []int32, sides []uint8) (loops [][]edge) {
	var runs []run
	for face := range Faces(shape, corners) {
		runs = appendRuns(runs, face, sides)
	}
	for len(runs) > 0 {
		var loop []edge
		for next := 0; next >= 0; {
			r := runs[next]
			runs = slices.Delete(runs, next, next+1)
			loop = append(loop, r.enter)
			next = slices.IndexFunc(runs, func(other run) bool { return other.enter == r.leave })
		}
		if len(loop) > 2 {
			loops = append(loops, loop)
		}
	}
	return loops
}

// tables has the loops of each fixed solid, in its own corner numbers, for each set of inside corners.
var tables = sync.OnceValue(func() (all [Polyhedron][][][]edge) {
	for shape := Tetrahedron; shape < Polyhedron; shape++ {
		n := forms[shape].corners
		for set := range 1 << n {
			sides := make([]uint8, n)
			for corner := range sides {
				sides[corner] = uint8(set >> corner & 1)
			}
			all[shape] = append(all[shape], loopsOf(shape, []int32{0, 1, 2, 3, 4, 5, 6, 7}[:n], sides))
		}
	}
	return all
})

// Cut gives the cells, of one dimension fewer, on which a field at the nodes equals a level. Polygons are
// anticlockwise from the lower values. Segments have the higher values on their left, if their polygons are anticlockwise.
func (c *Cells) Cut(ctx context.Context, values []float64, level float64) (*Derived, error) {
	return c.CutBlocks(ctx, values, level, nil)
}

// Section is Cut for a plane, which may be that of the mesh's own boundary on either side.
func (c *Cells) Section(ctx context.Context, coordinate []float64, at float64) (*Derived, error) {
	if !slices.ContainsFunc(coordinate, func(v float64) bool { return v > at }) {
		at = math.Nextafter(at, math.Inf(-1))
	}
	return c.Cut(ctx, coordinate, at)
}

// CutBlocks is Cut for some ascending blocks of cells alone, or all if blocks is nil.
func (c *Cells) CutBlocks(ctx context.Context, values []float64, level float64, blocks []int) (*Derived, error) {
	return c.march(ctx, values, level, blocks, false)
}

// Clip gives the parts of the cells in which a field at the nodes exceeds a level. A solid that is cut becomes a closed polyhedron.
func (c *Cells) Clip(ctx context.Context, values []float64, level float64) (*Derived, error) {
	return c.march(ctx, values, level, nil, true)
}

// Blocks counts the blocks of cells.
func (c *Cells) Blocks() int { return (c.Len() + BlockCells - 1) / BlockCells }

func (c *Cells) march(ctx context.Context, values []float64, level float64, blocks []int, keepInside bool) (*Derived, error) {
	const blocksEach = 2048
	sides, err := sidesOf(ctx, values[:c.Nodes], level)
	if err != nil {
		return nil, err
	}
	n := len(blocks)
	if blocks == nil {
		n = c.Blocks()
	}
	found := make([]*pieces, (n+blocksEach-1)/blocksEach)
	err = stream.For(ctx, len(found), 1, func(job, _ int) error {
		p := spares.Get().(*pieces)
		found[job] = p
		for i, end := job*blocksEach, min((job+1)*blocksEach, n); i < end; {
			first, count := i, end-i
			if blocks != nil { // neighbours are visited as one
				for first, count = blocks[i], 1; i+count < end && blocks[i+count] == first+count; {
					count++
				}
			}
			p.visit(c, first*BlockCells, min((first+count)*BlockCells, c.Len()), sides, keepInside)
			i += count
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	d, err := weld(ctx, found, values[:c.Nodes], level)
	for _, p := range found {
		*p = pieces{p.shapes[:0], p.ends[:0], p.owners[:0], p.edges[:0]}
		spares.Put(p)
	}
	return d, err
}

func sidesOf(ctx context.Context, values []float64, level float64) ([]uint8, error) {
	sides := make([]uint8, len(values))
	return sides, stream.For(ctx, len(values), 1<<16, func(lo, hi int) error {
		for i, v := range values[lo:hi] {
			side := outside
			if v > level {
				side = inside
			}
			if math.IsNaN(v) {
				side = absent
			}
			sides[lo+i] = side
		}
		return nil
	})
}

// visit takes the cells from lo up to hi.
func (p *pieces) visit(c *Cells, lo, hi int, sides []uint8, keepInside bool) {
	if !keepInside && bytes.Count(stream.Bytes(c.Shapes[lo:hi]), []byte{byte(Tetrahedron)}) == hi-lo {
		p.cutTetrahedra(c.Corners[c.Starts[lo]:c.Starts[hi]], lo, sides)
		return
	}
	for cell := lo; cell < hi; cell++ {
		corners := c.Of(cell)
		some, all := outside, inside
		for _, node := range corners {
			some |= sides[node]
			all &= sides[node]
		}
		switch {
		case some != inside || all == inside && !keepInside:
		case all == inside:
			p.keep(corners, 0, len(corners))
			p.end(c.Shapes[cell], cell)
		case keepInside:
			p.clip(c.Shapes[cell], corners, sides, cell)
		default:
			p.cut(c.Shapes[cell], corners, sides, cell)
		}
	}
}

// cutTetrahedra is cut for the cells of most large meshes. It lists those that the level crosses with no branch
// to mispredict, and then writes four edges for each, of which a triangle keeps three.
func (p *pieces) cutTetrahedra(corners []int32, first int, sides []uint8) {
	const batch = 256
	loops := tetrahedra()
	for ; len(corners) > 0; first += batch {
		var found [batch]uint16 // the cell, and its set of inside corners
		n := 0
		cells := min(batch, len(corners)/4)
		for i := range cells {
			own := (*[4]int32)(corners[4*i:])
			set := sides[own[0]] | sides[own[1]]<<1 | sides[own[2]]<<2 | sides[own[3]]<<3
			found[uint8(n)] = uint16(i)<<8 | uint16(set)
			n += int(loops[set].crosses)
		}
		if cap(p.edges)-len(p.edges) < 4*n { // growing by quarters, as append does, leaves four times as much garbage
			p.edges = slices.Grow(p.edges, max(4*n, len(p.edges)))
		}
		for _, f := range found[:n] {
			own, loop := (*[4]int32)(corners[4*int(f>>8):]), &loops[uint8(f)]
			edges := (*[4]edge)(p.edges[len(p.edges):cap(p.edges)])
			for k, e := range &loop.edges {
				edges[k] = edge{own[e[0]&3], own[e[1]&3]}
			}
			p.edges = p.edges[:len(p.edges)+int(loop.length)]
			p.end(Polygon, first+int(f>>8))
		}
		corners = corners[4*cells:]
	}
}

// tetrahedra is their table again, by the sides of the corners shifted into one byte. Sets with an absent corner are empty.
var tetrahedra = sync.OnceValue(func() *[256]tetrahedronLoop {
	var all [256]tetrahedronLoop
	for set := 1; set < 15; set++ {
		loop := tables()[Tetrahedron][set][0]
		all[set] = tetrahedronLoop{crosses: 1, length: uint8(len(loop))}
		for k, e := range loop {
			all[set].edges[k] = [2]uint8{uint8(e.in), uint8(e.out)}
		}
	}
	return &all
})

type tetrahedronLoop struct {
	crosses, length uint8
	edges           [4][2]uint8
}

// keep appends count of a face's own nodes, from the first on and round the face.
func (p *pieces) keep(face []int32, first, count int) {
	for i := range count {
		node := face[(first+i)%len(face)]
		p.edges = append(p.edges, edge{node, node})
	}
}

func (p *pieces) cut(shape Shape, corners []int32, sides []uint8, cell int) {
	var buffer [2]run
	switch shape {
	case Segment:
		p.edges = append(p.edges, appendRuns(buffer[:0], corners, sides)[0].enter)
		p.end(Point, cell)
	case Polygon:
		for _, r := range appendRuns(buffer[:0], corners, sides) {
			p.edges = append(p.edges, r.leave, r.enter)
			p.end(Segment, cell)
		}
	case Polyhedron:
		for _, loop := range loopsOf(shape, corners, sides) {
			p.edges = append(p.edges, loop...)
			p.end(Polygon, cell)
		}
	default:
		set := 0
		for i, node := range corners {
			set |= int(sides[node]) << i
		}
		for _, loop := range tables()[shape][set] {
			for _, e := range loop {
				p.edges = append(p.edges, edge{corners[e.in], corners[e.out]})
			}
			p.end(Polygon, cell)
		}
	}
}

func (p *pieces) clip(shape Shape, corners []int32, sides []uint8, cell int) {
	var buffer [2]run
	if shape.Dimension() < 3 {
		for _, r := range appendRuns(buffer[:0], corners, sides) {
			if shape == Polygon {
				p.edges = append(p.edges, r.enter)
			}
			p.keep(corners, r.first, r.count)
			p.edges = append(p.edges, r.leave)
			p.end(shape, cell)
		}
		return
	}
	for face := range Faces(shape, corners) {
		runs := appendRuns(buffer[:0], face, sides)
		if len(runs) == 0 && sides[face[0]] == inside {
			p.keep(face, 0, len(face)+1)
		}
		for _, r := range runs {
			p.edges = append(p.edges, r.enter)
			p.keep(face, r.first, r.count)
			p.edges = append(p.edges, r.leave, r.enter)
		}
	}
	for _, loop := range loopsOf(shape, corners, sides) {
		p.edges = append(append(p.edges, loop...), loop[0])
	}
	p.end(Polyhedron, cell)
}
