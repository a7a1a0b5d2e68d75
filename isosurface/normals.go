package isosurface

import (
	"math"

	"github.com/avid/avid/internal/base/geom"
)

// batchSize edges have their slopes worked out at a time, which then stay in the first cache.
const batchSize = 256

// normals writes those on some edges: the gradients at their ends by central differences,
// interpolated, reversed and scaled to length one.
func (f *filler) normals(dst []float32, e edges) {
	if f.geometry.Point != nil {
		for n := range e.spots {
			store(dst[3*n:], f.carefulNormal(e, n))
		}
		return
	}
	for lo := 0; lo < len(e.spots); lo += batchSize {
		hi := min(lo+batchSize, len(e.spots))
		f.batchNormals(dst[3*lo:], edges{e.spots[lo:hi], e.fractions[lo:hi], e.axis, e.k})
	}
}

func (f *filler) batchNormals(dst []float32, e edges) {
	slopes := f.slopes[:len(e.spots)]
	dual := &f.geometry.dual
	f.field.slopes(slopes, e, &f.geometry.Axes)
	for n := range slopes {
		x, y, z := slopes[n][0], slopes[n][1], slopes[n][2]
		if f.geometry.Transform != nil {
			x, y, z = x*dual[0][0]+y*dual[1][0]+z*dual[2][0], x*dual[0][1]+y*dual[1][1]+z*dual[2][1], x*dual[0][2]+y*dual[1][2]+z*dual[2][2]
		}
		if square := x*x + y*y + z*z; square > 0x1p-1000 && square < 0x1p1000 {
			scale := -1 / math.Sqrt(square)
			p := dst[3*n : 3*n+3 : 3*n+3]
			p[0], p[1], p[2] = float32(scale*x), float32(scale*y), float32(scale*z)
		} else {
			store(dst[3*n:], f.carefulNormal(e, n))
		}
	}
}

// carefulNormal is the normal on the nth edge in any grid, beside NaN, and where the gradient vanishes.
func (f *filler) carefulNormal(e edges, n int) geom.Vec {
	t := float64(e.fractions[n])
	from, to := f.endsOf(e, n)
	uphill := f.geometry.position(to).Sub(f.geometry.position(from))
	if f.field.sample(to) < f.field.sample(from) {
		uphill = uphill.Times(-1)
	}
	return downhill(f.gradient(from).Times(1-t).AddTimes(f.gradient(to), t), uphill)
}

// downhill is the unit vector against a gradient or, if that has no direction, against a guess at it.
// Failing both, any will do.
func downhill(gradient, guess geom.Vec) geom.Vec {
	for _, uphill := range [2]geom.Vec{gradient, guess} {
		if normal, ok := unit(uphill); ok {
			return normal.Times(-1)
		}
	}
	return geom.Vec{0, 0, 1}
}

// gradient is that at a sample. Differences are one-sided where a neighbour is absent or not finite.
func (f *filler) gradient(at [3]int) (sum geom.Vec) {
	var steps [3]geom.Vec
	var rises geom.Vec
	centre := f.geometry.position(at)
	value := f.field.sample(at)
	for axis := range 3 {
		for side := -1; side <= 1; side += 2 {
			next := at
			next[axis] += side
			if next[axis] < 0 || next[axis] >= f.size[axis] {
				continue
			}
			step := f.geometry.position(next).Sub(centre)
			rise := f.field.sample(next) - value
			if finite(rise) && finite(step[0]+step[1]+step[2]) {
				steps[axis] = steps[axis].AddTimes(step, float64(side))
				rises[axis] += float64(side) * rise
			}
		}
	}
	dual, _ := dualBasis(steps)
	for axis, rise := range rises {
		sum = sum.AddTimes(dual[axis], rise)
	}
	return sum
}
