package isosurface

import (
	"sync"

	"github.com/avid/avid/isosurface/internal/cube"
)

// counters is how many runs of vertices a row of cells draws on: those on the x edges of its four rows
// of samples, on the y edges of its two planes, and on the z edges of its two sides.
const counters = 8

// cursor has the number of the next vertex in each of those runs.
type cursor [counters]uint32

// counterOf gives the run that an edge's vertex is in, and the edge at the near end of the cell that
// is in the same run. That is the edge itself, or else comes just before it.
func counterOf(edge int) (counter, near int) {
	if edge < 4 {
		return edge, edge
	}
	return 2 + edge/2, edge &^ 1
}

// recipe turns a cursor into the classic triangles of a case. The assembly knows its layout.
type recipe struct {
	counter [16]uint8 // that each corner is read from
	extra   [16]uint8 // to add to it
	advance [counters]uint8
	corners uint64
	_       [16]byte // fills a cache line
}

// ambiguous marks the weight of a case that needs a closer look.
const ambiguous = 0x80

type tables struct {
	recipes [2][256]recipe // as they are, and mirrored
	weights [2][256]uint8  // by Method: the number of corners, and whether it is ambiguous
	// vertices tells how to read the vertex of each edge of each case, as a recipe does.
	vertices [256][cube.Edges]struct{ counter, extra uint8 }
}

var classicTables = sync.OnceValue(func() *tables {
	t := new(tables)
	for index := range 256 {
		c := cube.Case(index)
		r := &t.recipes[0][index]
		for edge := range cube.Edges {
			counter, near := counterOf(edge)
			t.vertices[c][edge].counter = uint8(counter)
			if c.Cuts(near) {
				r.advance[counter] = 1
				t.vertices[c][edge].extra = uint8(edge - near)
			}
		}
		corners := c.Classic().Corners
		r.corners = uint64(len(corners))
		mirror := &t.recipes[1][c]
		*mirror = *r
		for n, edge := range corners {
			v := t.vertices[c][edge]
			r.counter[n], r.extra[n] = v.counter, v.extra
			mirror.counter[turned(n)], mirror.extra[turned(n)] = v.counter, v.extra
		}
		t.weights[Classic][c], t.weights[MC33][c] = uint8(len(corners)), uint8(len(corners))
		if c.Ambiguous() {
			t.weights[MC33][c] |= ambiguous
		}
	}
	return t
})

// turned is where corner n of a list of triangles goes when they are wound the other way.
func turned(n int) int { return n + 2 - 2*(n%3) }

// triangles writes the layer's share of a mesh's triangles. If local, it numbers vertices from the
// first that it uses.
func (l *layer) triangles(all []uint32, local, mirrored bool) {
	dst := all[l.corner:][:l.corners]
	first := uint32(l.vertex)
	if local {
		first = uint32(l.below.vertices())
	}
	t := classicTables()
	recipes := &t.recipes[0]
	if mirrored {
		recipes = &t.recipes[1]
	}
	inner := first + uint32(len(l.cuts[2]))
	lower, upper := first-uint32(l.below.vertices()), inner+uint32(l.inner)
	at := cursor{
		lower, lower + uint32(l.below.firstX), upper, upper + uint32(l.top.firstX),
		lower + uint32(l.below.x), upper + uint32(l.top.x), first, first + uint32(l.firstZ),
	}
	done := 0
	for _, cell := range l.specials {
		dst = dst[expand(dst, l.cells[done:cell.cell], &at, recipes):]
		done = int(cell.cell) + 1
		c := l.cells[cell.cell]
		if cell.tiling == nil {
			at.pass(&recipes[c], cell.absent)
			continue
		}
		for n, vertex := range cell.tiling.Corners {
			if mirrored {
				n = turned(n)
			}
			if vertex < cube.Edges {
				v := t.vertices[c][vertex]
				dst[n] = at[v.counter] + uint32(v.extra)
			} else {
				dst[n] = inner + uint32(vertex-cube.Edges)
			}
		}
		dst = dst[len(cell.tiling.Corners):]
		inner += uint32(len(cell.tiling.Inner))
		at.advance(&recipes[c])
	}
	expand(dst, l.cells[done:], &at, recipes)
}

func (at *cursor) advance(r *recipe) {
	a := &r.advance
	at[0], at[1], at[2], at[3] = at[0]+uint32(a[0]), at[1]+uint32(a[1]), at[2]+uint32(a[2]), at[3]+uint32(a[3])
	at[4], at[5], at[6], at[7] = at[4]+uint32(a[4]), at[5]+uint32(a[5]), at[6]+uint32(a[6]), at[7]+uint32(a[7])
}

// counterEnds has the two corners of the near edge in each run.
var counterEnds = [counters]uint8{0x03, 0x0c, 0x30, 0xc0, 0x05, 0x50, 0x11, 0x44}

// pass advances over a cell that lacks some corners, and so has no vertices on the edges that meet them.
func (at *cursor) pass(r *recipe, absent uint8) {
	for counter, ends := range counterEnds {
		if absent&ends == 0 {
			at[counter] += uint32(r.advance[counter])
		}
	}
}

// expand writes the classic triangles of a run of cells, and counts their corners.
func expand(dst []uint32, cells []uint8, at *cursor, recipes *[256]recipe) (n int) {
	done, n := vectorExpand(dst, cells, at, recipes)
	for _, c := range cells[done:] {
		r := &recipes[c]
		out := dst[n:][:r.corners]
		for i := range out {
			out[i] = at[r.counter[i&15]%counters] + uint32(r.extra[i&15])
		}
		n += len(out)
		at.advance(r)
	}
	return n
}
