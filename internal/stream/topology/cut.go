package topology

import (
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
	absent  uint8 = 2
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
	found := make([]pieces, (n+blocksEach-1)/blocksEach)
	err = stream.For(ctx, len(found), 1, func(lo, hi int) error {
		for i := lo * blocksEach; i < min(hi*blocksEach, n); i++ {
			block := i
			if blocks != nil {
				block = blocks[i]
			}
			found[i/blocksEach].visit(c, block, sides, keepInside)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return weld(found, values[:c.Nodes], level), nil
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

func (p *pieces) visit(c *Cells, block int, sides []uint8, keepInside bool) {
	for cell := block * BlockCells; cell < min((block+1)*BlockCells, c.Len()); cell++ {
		corners := c.Of(cell)
		some, all := outside, inside
		if len(corners) == 4 { // most cells of the largest meshes
			s, t, u, v := sides[corners[0]], sides[corners[1]], sides[corners[2]], sides[corners[3]]
			some, all = s|t|u|v, s&t&u&v
		} else {
			for _, node := range corners {
				some |= sides[node]
				all &= sides[node]
			}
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

// weld gives each different edge one node, numbered in the order of first use. The edges that start at a node
// are few, so a short chain for each does better than a hash table.
func weld(found []pieces, values []float64, level float64) *Derived {
	var cells, corners int
	for _, p := range found {
		cells += len(p.shapes)
		corners += len(p.edges)
	}
	d := &Derived{
		Cells:  &Cells{Shapes: make([]Shape, 0, cells), Starts: make([]int32, 1, cells+1), Corners: make([]int32, 0, corners)},
		Owners: make([]int32, 0, cells), From: make([]int32, 0, corners/4), To: make([]int32, 0, corners/4),
	}
	latest := make([]int32, len(values)) // one more than the last new node on an edge from each old one
	earlier := make([]int32, 0, corners/4)
	for _, p := range found {
		d.Shapes = append(d.Shapes, p.shapes...)
		d.Owners = append(d.Owners, p.owners...)
		for _, end := range p.ends {
			d.Starts = append(d.Starts, int32(len(d.Corners))+end)
		}
		for _, e := range p.edges {
			node := latest[e.in] - 1
			for node >= 0 && d.To[node] != e.out {
				node = earlier[node]
			}
			if node < 0 {
				node = int32(len(d.From))
				d.From = append(d.From, e.in)
				d.To = append(d.To, e.out)
				earlier = append(earlier, latest[e.in]-1)
				latest[e.in] = node + 1
			}
			d.Corners = append(d.Corners, node)
		}
	}
	d.Nodes = len(d.From)
	d.Share = make([]float64, d.Nodes)
	for i, from := range d.From {
		if from != d.To[i] {
			d.Share[i] = shareAt(values[from], values[d.To[i]], level)
		}
	}
	return d
}

// shareAt tells how far from a to b the level lies. Towards an infinite end, it lies at the other.
func shareAt(a, b, level float64) float64 {
	share := (a - level) / (a - b)
	if math.IsNaN(share) {
		return 1
	}
	return share
}
