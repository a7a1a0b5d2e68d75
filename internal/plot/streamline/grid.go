package streamline

import (
	"math"
	"sort"

	"github.com/avid/avid/internal/base/geom"
)

// Vectors are the samples of a flow. NaN is missing, and so is every cell that it is a corner of.
type Vectors struct {
	// Components are in the space of the lines: scale them as the axes are scaled. Nil is zero.
	Components [3][]float64
	// Speeds are what the lines report, such as the lengths in data units. Nil is the vectors' length.
	Speeds []float64
}

// gather reads element k of three columns, of which any may be nil.
func gather(columns *[3][]float64, k int) (v geom.Vec) {
	for axis, column := range columns {
		if column != nil {
			v[axis] = column[k]
		}
	}
	return v
}

// cornerOf returns the offset of one of a cell's corners. Bit k of its number is set at the far end of axis k.
func cornerOf(corner int, strides [3]int) int {
	return corner&1*strides[0] + corner>>1&1*strides[1] + corner>>2*strides[2]
}

// weights returns a corner's share, along each axis, of the point at the fractions t of a cell.
func weights(corner int, t geom.Vec) (w geom.Vec) {
	for k := range w {
		w[k] = t[k]
		if corner>>k&1 == 0 {
			w[k] = 1 - t[k]
		}
	}
	return w
}

// blend interpolates in the cell, of four or eight corners, whose first is the sample base.
func (v *Vectors) blend(base, corners int, strides [3]int, t geom.Vec) (vector geom.Vec, speed float64, ok bool) {
	for corner := range corners {
		k := base + cornerOf(corner, strides)
		w := weights(corner, t)
		share := w[0] * w[1] * w[2]
		vector = vector.AddTimes(gather(&v.Components, k), share)
		if v.Speeds != nil {
			speed += share * v.Speeds[k]
		}
	}
	if v.Speeds == nil {
		speed = vector.Len()
	}
	return vector, speed, vector.Finite() && !math.IsNaN(speed)
}

// Rectilinear interpolates linearly on a grid whose axes ascend or descend, evenly or not. The sample
// at (axes[0][i], axes[1][j], axes[2][k]) has the index i·strides[0] + j·strides[1] + k·strides[2].
// With fewer than two coordinates in z, the flow is the same at every z.
func Rectilinear(axes [3][]float64, strides [3]int, v Vectors) Field {
	dimensions := 3
	if len(axes[2]) < 2 {
		dimensions = 2
	}
	return func(p geom.Vec) (geom.Vec, float64, bool) {
		var t geom.Vec
		base := 0
		for k, axis := range axes[:dimensions] {
			if len(axis) < 2 {
				return geom.Vec{}, 0, false
			}
			ascends := axis[0] < axis[len(axis)-1]
			i := sort.Search(len(axis)-2, func(i int) bool { return (p[k] < axis[i+1]) == ascends })
			t[k] = (p[k] - axis[i]) / (axis[i+1] - axis[i])
			if !(t[k] >= 0 && t[k] <= 1) {
				return geom.Vec{}, 0, false
			}
			base += i * strides[k]
		}
		return v.blend(base, 1<<dimensions, strides, t)
	}
}
