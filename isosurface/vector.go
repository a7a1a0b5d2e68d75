package isosurface

import (
	"math"

	"github.com/avid/avid/internal/base/geom"
)

// dualBasis gives the gradients of the coordinates along three vectors, and the volume that they span.
func dualBasis(b [3]geom.Vec) (dual [3]geom.Vec, volume float64) {
	volume = b[0].Dot(b[1].Cross(b[2]))
	for i := range dual {
		dual[i] = b[(i+1)%3].Cross(b[(i+2)%3]).Times(1 / volume)
	}
	return dual, volume
}

// unit scales a vector to length one. It reports false if the vector has no direction.
func unit(a geom.Vec) (geom.Vec, bool) {
	size := math.Abs(a[0]) + math.Abs(a[1]) + math.Abs(a[2])
	a = a.Times(1 / size) // so that its square is in range
	a = a.Times(1 / math.Sqrt(a.Dot(a)))
	return a, finite(a[0] + a[1] + a[2])
}

func store(dst []float32, a geom.Vec) {
	dst[0], dst[1], dst[2] = float32(a[0]), float32(a[1]), float32(a[2])
}

func finite(x float64) bool { return x*0 == 0 }
