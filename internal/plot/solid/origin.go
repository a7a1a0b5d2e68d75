package solid

import (
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/transforms"
)

// remote is how many times its own length from zero a mesh must lie for float32 to lose a byte of its detail.
const remote = 256

// originOf gives a round position near a frame's samples, on the axes along which they are remote, and zero on the others.
// It depends on positions alone, so all the parts of a mesh agree on it.
func originOf(f *transforms.Frame) (origin geom.Vec) {
	low := geom.Vec{math.Inf(1), math.Inf(1), math.Inf(1)}
	high := low.Times(-1)
	for _, l := range f.Layers {
		var ends [3][2]float64
		for axis, columns := range l.Space {
			if columns != nil {
				ends[axis] = finiteEnds(columns[0])
			}
		}
		for corner := range 8 {
			p := geom.Vec{ends[0][corner&1], ends[1][corner>>1&1], ends[2][corner>>2]}
			if l.Placement != nil {
				p = l.Placement.Apply(p)
			}
			for axis, x := range p {
				if l.Space[axis] != nil && p.Finite() {
					low[axis] = min(low[axis], x)
					high[axis] = max(high[axis], x)
				}
			}
		}
	}
	for axis := range origin {
		if length := high[axis] - low[axis]; length > 0 && math.Abs(low[axis]) > remote*length {
			origin[axis] = roundTo(low[axis], int(math.Ceil(math.Log10(length))))
		}
	}
	return origin
}

// roundTo rounds to a multiple of a power of ten.
func roundTo(x float64, power int) float64 {
	if power < 0 {
		return math.Round(x*math.Pow10(-power)) / math.Pow10(-power)
	}
	return math.Round(x/math.Pow10(power)) * math.Pow10(power)
}

// finiteEnds gives the least and the greatest of a column's finite samples, without visiting their repeats.
func finiteEnds(c data.Column) [2]float64 {
	count := make([]int, len(c.Shape()))
	for axis, n := range c.Shape() {
		count[axis] = n
		if !c.Varies(axis) {
			count[axis] = min(n, 1)
		}
	}
	ends := [2]float64{math.Inf(1), math.Inf(-1)}
	for _, x := range c.Slice(make([]int, len(count)), count).Floats() {
		if (x < ends[0] || x > ends[1]) && x*0 == 0 {
			ends = [2]float64{min(ends[0], x), max(ends[1], x)}
		}
	}
	return ends
}
