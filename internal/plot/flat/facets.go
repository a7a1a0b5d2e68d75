package flat

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/stream/topology"
)

// facets is a sheet with its polygons cut into triangles.
type facets struct {
	*encode.Sheet
	triangles [][3]int32
	cells     []int32 // of the sheet, for each triangle
}

func newFacets(s *encode.Sheet) *facets {
	f := &facets{Sheet: s}
	var corners []int32
	for cell, shape := range s.Shapes {
		if shape != topology.Polygon {
			continue
		}
		corners = s.AppendTriangles(corners[:0], s.Of(cell))
		for triangle := range slices.Chunk(corners, 3) {
			f.triangles = append(f.triangles, [3]int32(triangle))
			f.cells = append(f.cells, int32(cell))
		}
	}
	return f
}

// shares gives the weights of a triangle's second and third corners at a place, and reports whether it holds the place.
func (f *facets) shares(triangle int32, at [2]float64) (shares [2]float32, holds bool) {
	const slack = 1e-9 // so that rounding leaves nothing between neighbours
	xs, ys, t := f.Positions[0], f.Positions[1], f.triangles[triangle]
	x, y := xs[t[0]], ys[t[0]]
	ux, uy, vx, vy := xs[t[1]]-x, ys[t[1]]-y, xs[t[2]]-x, ys[t[2]]-y
	dx, dy, perArea := at[0]-x, at[1]-y, 1/(ux*vy-uy*vx)
	second, third := (dx*vy-dy*vx)*perArea, (ux*dy-uy*dx)*perArea
	return [2]float32{float32(second), float32(third)}, second >= -slack && third >= -slack && second+third <= 1+slack
}

// heaviest gives the corner of a triangle that has the greatest weight.
func (f *facets) heaviest(triangle int32, shares [2]float32) int32 {
	weights := []float32{1 - shares[0] - shares[1], shares[0], shares[1]}
	return f.triangles[triangle][slices.Index(weights, slices.Max(weights))]
}

// locator finds the triangle at a place. It lists those that may touch each square of a lattice over a window.
// The outermost squares also stand for all that lies beyond them.
type locator struct {
	*facets
	reach, window atlas.Box
	side          int     // of the lattice
	starts        []int32 // square i has the members from starts[i] up to starts[i+1], the last drawn first
	members       []int32
}

// newLocator is quickest within a window, whose sides are NaN if they are not known.
func newLocator(f *facets, window atlas.Box) *locator {
	l := &locator{facets: f, reach: f.Box()}
	l.window = l.reach
	for side, w := range window {
		if w[0] >= l.reach[side][0] && w[1] <= l.reach[side][1] {
			l.window[side] = w
		}
	}
	l.side = min(max(3*int(math.Sqrt(float64(len(f.triangles)))), 64), 768)
	for l.side > 4 && l.entries() > 8*len(f.triangles)+1<<22 { // slivers may each span much of the lattice
		l.side /= 2
	}
	l.starts = make([]int32, l.side*l.side+1)
	l.visit(func(square int, _ int32) { l.starts[square]++ })
	for i := range l.side * l.side {
		l.starts[i+1] += l.starts[i]
	}
	l.members = make([]int32, l.starts[l.side*l.side])
	l.visit(func(square int, triangle int32) {
		l.starts[square]--
		l.members[l.starts[square]] = triangle
	})
	return l
}

func (l *locator) square(side int, v float64) int {
	i := 1 + (v-l.window[side][0])/l.window.Size(side)*float64(l.side-2)
	if !(i > 0) {
		return 0
	}
	return int(min(i, float64(l.side-1)))
}

// squares gives the first and last column and row that a triangle may touch.
func (l *locator) squares(t [3]int32) (span [2][2]int) {
	for side := range span {
		at := l.Positions[side]
		span[side] = [2]int{l.square(side, min(at[t[0]], at[t[1]], at[t[2]])), l.square(side, max(at[t[0]], at[t[1]], at[t[2]]))}
	}
	return span
}

func (l *locator) entries() (n int) {
	for _, t := range l.triangles {
		span := l.squares(t)
		n += (span[0][1] - span[0][0] + 1) * (span[1][1] - span[1][0] + 1)
	}
	return n
}

func (l *locator) visit(each func(square int, triangle int32)) {
	for triangle, t := range l.triangles {
		span := l.squares(t)
		for j := span[1][0]; j <= span[1][1]; j++ {
			for i := span[0][0]; i <= span[0][1]; i++ {
				each(j*l.side+i, int32(triangle))
			}
		}
	}
}

// find gives the triangle that holds a place, on any turn of the globe, or -1.
func (l *locator) find(at [2]float64) (triangle int32, shares [2]float32) {
	if l.Round >= 0 {
		at[l.Round] -= geo.Turn * math.Floor((at[l.Round]-l.reach[l.Round][0])/geo.Turn)
	}
	for l.reach.Holds(at[0], at[1]) {
		square := l.square(1, at[1])*l.side + l.square(0, at[0])
		for _, triangle := range l.members[l.starts[square]:l.starts[square+1]] {
			if shares, holds := l.shares(triangle, at); holds {
				return triangle, shares
			}
		}
		if l.Round < 0 || at[l.Round] > l.reach[l.Round][0]+geo.Turn || at[l.Round]+geo.Turn == at[l.Round] {
			break
		}
		at[l.Round] += geo.Turn
	}
	return -1, shares
}
