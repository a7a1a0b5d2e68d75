package contour

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/isosurface/internal/classify"
)

// Grid says where samples lie. Sample (i, j) is number i + Size[0]·j, and a row is the samples of one j.
type Grid struct {
	Size [2]int
	// Axes has the coordinate at each i and j, ascending or descending. A nil axis counts from 0.
	Axes [2][]float64
	// Transform, if set, takes those coordinates (u, v) to the position whose component c is
	// Transform[c]·(u, v, 1). It serves grids that are oblique, or in which y varies fastest.
	Transform *[2][3]float64
	// Point, if set, gives the position of each sample of a curvilinear grid, in place of Axes and
	// Transform. It is called concurrently. A sample whose position is not finite counts as NaN.
	Point func(i, j int) [2]float64
}

// Regular is the grid whose sample (i, j) lies at origin + (i, j)·spacing.
func Regular(size [2]int, origin, spacing [2]float64) Grid {
	g := Grid{Size: size}
	for k, n := range size {
		g.Axes[k] = regularAxis(origin[k], spacing[k], max(n, 0))
	}
	return g
}

// maxSide lets an edge's column, row and kind share 64 bits with a flag.
const maxSide = 1 << 30

func (g Grid) check() error {
	width, height := g.Size[0], g.Size[1]
	if min(width, height) < 0 || max(width, height) > maxSide || width > math.MaxInt/max(height, 1) {
		return fmt.Errorf("contour: a grid of %d by %d samples is outside 0 to %d a side", width, height, maxSide)
	}
	if m := g.Transform; m != nil && slices.ContainsFunc(slices.Concat(m[0][:], m[1][:]), notFinite) {
		return errors.New("contour: the grid's Transform must be finite")
	}
	for k, n := range g.Size {
		switch axis := g.Axes[k]; {
		case axis != nil && len(axis) != n:
			return fmt.Errorf("contour: Axes[%d] has %d coordinates for %d samples", k, len(axis), n)
		case slices.ContainsFunc(axis, notFinite) || !monotonic(axis):
			return fmt.Errorf("contour: Axes[%d] must be finite, and ascend or descend", k)
		}
	}
	return nil
}

func notFinite(v float64) bool { return v-v != 0 }

func monotonic(axis []float64) bool {
	return slices.IsSorted(axis) || slices.IsSortedFunc(axis, func(a, b float64) int { return cmp.Compare(b, a) })
}

// placement is a checked Grid, ready to turn vertices into coordinates.
type placement struct {
	width, height int
	axes          [2][]float64
	transform     *[2][3]float64
	point         func(i, j int) [2]float64
	mirrored      bool       // anticlockwise in (i, j) is clockwise in (x, y)
	unplaced      [][]uint64 // by row, the samples without a position; nil if there are none
}

func newPlacement(g Grid) *placement {
	p := &placement{width: g.Size[0], height: g.Size[1], point: g.Point}
	if p.strips() == 0 {
		return p
	}
	if p.point != nil {
		p.findUnplaced()
		p.mirrored = p.handedness() < 0
		return p
	}
	for k, n := range g.Size {
		p.axes[k] = g.Axes[k]
		if p.axes[k] == nil {
			p.axes[k] = regularAxis(0, 1, n)
		}
		p.mirrored = p.mirrored != (p.axes[k][n-1] < p.axes[k][0])
	}
	if m := g.Transform; m != nil {
		p.transform = m
		p.mirrored = p.mirrored != (m[0][0]*m[1][1] < m[0][1]*m[1][0])
	}
	return p
}

func regularAxis(origin, spacing float64, n int) []float64 {
	axis := make([]float64, n)
	for i := range axis {
		axis[i] = origin + float64(i)*spacing
	}
	return axis
}

func (p *placement) findUnplaced() {
	for k := range p.width * p.height {
		i, j := k%p.width, k/p.width
		if at := p.point(i, j); !notFinite(at[0]) && !notFinite(at[1]) {
			continue
		}
		if p.unplaced == nil {
			p.unplaced = newMask(p.width, p.height)
		}
		p.unplaced[j][i/64] |= 1 << (i % 64)
	}
}

// newMask has a bit for each sample, by row, and a spare word at the end of each.
func newMask(width, height int) [][]uint64 {
	words := classify.Words(width) + 1
	return slices.Collect(slices.Chunk(make([]uint64, words*height), words))
}

// handedness counts the cells of a curvilinear grid that run anticlockwise, less those that run
// clockwise. Each counts alike, so that a few huge ones across a seam cannot outweigh the rest.
func (p *placement) handedness() (cells int) {
	for j := range p.height - 1 {
		for i := range p.width - 1 {
			a, b, c, d := p.point(i, j), p.point(i+1, j), p.point(i+1, j+1), p.point(i, j+1)
			switch area := (c[0]-a[0])*(d[1]-b[1]) - (c[1]-a[1])*(d[0]-b[0]); {
			case area > 0:
				cells++
			case area < 0:
				cells--
			}
		}
	}
	return cells
}

// tilesAcross is the number of tiles in a strip.
func (p *placement) tilesAcross() int { return (p.width + tileCells - 2) / tileCells }

// strips is the number of rows of tiles.
func (p *placement) strips() int {
	if p.width < 2 {
		return 0
	}
	return (p.height + tileCells - 2) / tileCells
}

// locate writes the grid's own coordinates of the vertices to xy.
func (p *placement) locate(xy []float64, vertices []vertex) {
	if p.point != nil {
		p.locateOnPoints(xy, vertices)
		return
	}
	xs, ys := p.axes[0], p.axes[1]
	for k, v := range vertices {
		i, j := v.column(), v.row()
		di, dj := v.direction()
		xy[2*k], xy[2*k+1] = between(xs[i], xs[i+di], v.t), between(ys[j], ys[j+dj], v.t)
	}
}

func (p *placement) locateOnPoints(xy []float64, vertices []vertex) {
	for k, v := range vertices {
		di, dj := v.direction()
		a, b := p.point(v.column(), v.row()), p.point(v.column()+di, v.row()+dj)
		xy[2*k], xy[2*k+1] = between(a[0], b[0], v.t), between(a[1], b[1], v.t)
	}
}

// between is exact at both ends, so that the vertices of a tie coincide.
func between(a, b, t float64) float64 {
	if t == 1 {
		return b
	}
	return a + t*(b-a)
}

// finish takes one located path to data coordinates, and keeps its left side on the left.
func (p *placement) finish(xy []float64) {
	if p.mirrored {
		slices.Reverse(xy) // which also swaps each x with its y
		for k := 0; k < len(xy); k += 2 {
			xy[k], xy[k+1] = xy[k+1], xy[k]
		}
	}
	if m := p.transform; m != nil {
		for k := 0; k < len(xy); k += 2 {
			x, y := xy[k], xy[k+1]
			xy[k], xy[k+1] = m[0][0]*x+m[0][1]*y+m[0][2], m[1][0]*x+m[1][1]*y+m[1][2]
		}
	}
}
