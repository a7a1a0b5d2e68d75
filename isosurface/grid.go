package isosurface

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/isosurface/internal/classify"
)

// Grid says where samples lie. Sample (i, j, k) is number i + Size[0]·(j + Size[1]·k), and a plane is
// the samples of one k. A plane may have up to 2³⁰ samples. A grid less than two samples thick has no
// cells, and so no surface.
type Grid struct {
	Size [3]int
	// Axes has the coordinate at each i, j and k, strictly ascending or descending. A nil axis counts from 0.
	Axes [3][]float64
	// Transform, if set, takes those coordinates (u, v, w) to the position whose component c is
	// Transform[c]·(u, v, w, 1). It serves grids that are oblique, or stored in another order of axes.
	Transform *[3][4]float64
	// Point, if set, gives the position of each sample of a curvilinear grid, in place of Axes and
	// Transform. It is called concurrently. A sample whose position is not finite counts as NaN.
	Point func(i, j, k int) [3]float64
}

// Regular is the grid whose sample (i, j, k) lies at origin + (i, j, k)·spacing.
func Regular(size [3]int, origin, spacing [3]float64) Grid {
	g := Grid{Size: size}
	for axis, n := range size {
		g.Axes[axis] = make([]float64, max(n, 0))
		for i := range g.Axes[axis] {
			g.Axes[axis][i] = origin[axis] + float64(i)*spacing[axis]
		}
	}
	return g
}

const maxPlane = 1 << 30

// shape is the size of a grid, and the layout of its planes.
type shape struct {
	size  [3]int
	words int  // in the mask of a row
	shift uint // of j in a spot
	// A sweep of some of the planes numbers them from 0, and leaves out so many before and after.
	before, after int
}

// spot is a place in a plane: j<<shift | i.
type spot = uint32

func newShape(size [3]int) (shape, error) {
	nx, ny, nz := size[0], size[1], size[2]
	switch {
	case min(nx, ny, nz) < 0:
		return shape{}, fmt.Errorf("isosurface: the size %v is negative", size)
	case max(nx, ny) > maxPlane || ny > 0 && nx > maxPlane/ny || nz > math.MaxInt/max(nx*ny, 1):
		return shape{}, fmt.Errorf("isosurface: the size %v is too large; a plane may have %d samples", size, maxPlane)
	}
	return shape{size: size, words: classify.Words(nx), shift: uint(bits.Len(uint(max(nx-1, 0))))}, nil
}

func (s *shape) planeSize() int { return s.size[0] * s.size[1] }

func (s *shape) flat() bool { return min(s.size[0], s.size[1], s.size[2]) < 2 }

// index gives the sample at a spot of plane k.
func (s *shape) index(at spot, k int) [3]int {
	return [3]int{int(at & (1<<s.shift - 1)), int(at >> s.shift), k}
}

// geometry is a Grid that has been checked, with all its axes.
type geometry struct {
	Grid
	mirrored bool        // i, j and k are left-handed
	dual     [3]geom.Vec // the gradients of u, v and w under Transform
}

func newGeometry(grid Grid) (geometry, error) {
	g := geometry{Grid: grid, dual: [3]geom.Vec{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}
	if g.Point != nil {
		g.mirrored = g.curvedVolume() < 0
		return g, nil
	}
	counting := Regular(g.Size, geom.Vec{}, geom.Vec{1, 1, 1})
	for axis, coordinates := range g.Axes {
		if coordinates == nil {
			g.Axes[axis] = counting.Axes[axis]
			continue
		}
		if err := checkAxis(coordinates, g.Size[axis]); err != nil {
			return g, fmt.Errorf("isosurface: axis %d %w", axis, err)
		}
		g.mirrored = g.mirrored != (coordinates[1] < coordinates[0])
	}
	if t := g.Transform; t != nil {
		var columns [3]geom.Vec
		for c := range columns {
			columns[c] = geom.Vec{t[0][c], t[1][c], t[2][c]}
		}
		var volume float64
		g.dual, volume = dualBasis(columns)
		if volume == 0 || !finite(volume+t[0][3]+t[1][3]+t[2][3]) {
			return g, errors.New("isosurface: the transform is singular or not finite")
		}
		g.mirrored = g.mirrored != (volume < 0)
	}
	return g, nil
}

func checkAxis(coordinates []float64, n int) error {
	if len(coordinates) != n {
		return fmt.Errorf("has %d coordinates for %d samples", len(coordinates), n)
	}
	for i := 1; i < n; i++ {
		step := coordinates[i] - coordinates[i-1]
		if step == 0 || !finite(step) || (step < 0) != (coordinates[1] < coordinates[0]) {
			return fmt.Errorf("must ascend or descend strictly, but goes from %v to %v at index %d", coordinates[i-1], coordinates[i], i)
		}
	}
	return nil
}

// curvedVolume sums the signed volumes of cells spread over a curvilinear grid. One cell would not do,
// as it may be collapsed at a pole or have no position.
func (g *geometry) curvedVolume() (sum float64) {
	for stride := max(g.Size[0], g.Size[1], g.Size[2])/8 + 1; stride > 0 && sum == 0; stride /= 2 {
		for k := 0; k+1 < g.Size[2]; k += stride {
			for j := 0; j+1 < g.Size[1]; j += stride {
				for i := 0; i+1 < g.Size[0]; i += stride {
					p := g.Point(i, j, k)
					u, v, w := geom.Vec(g.Point(i+1, j, k)).Sub(p), geom.Vec(g.Point(i, j+1, k)).Sub(p), geom.Vec(g.Point(i, j, k+1)).Sub(p)
					if volume := u.Dot(v.Cross(w)); finite(volume) {
						sum += volume
					}
				}
			}
		}
	}
	return sum
}

// position is where a sample lies.
func (g *geometry) position(at [3]int) geom.Vec {
	if g.Point != nil {
		return g.Point(at[0], at[1], at[2])
	}
	p := geom.Vec{g.Axes[0][at[0]], g.Axes[1][at[1]], g.Axes[2][at[2]]}
	if g.Transform != nil {
		p[0], p[1], p[2] = transform(g.Transform, p[0], p[1], p[2])
	}
	return p
}

func transform(t *[3][4]float64, u, v, w float64) (x, y, z float64) {
	return t[0][0]*u + t[0][1]*v + t[0][2]*w + t[0][3],
		t[1][0]*u + t[1][1]*v + t[1][2]*w + t[1][3],
		t[2][0]*u + t[2][1]*v + t[2][2]*w + t[2][3]
}
