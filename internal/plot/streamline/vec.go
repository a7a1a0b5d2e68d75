package streamline

import "math"

// Vec is a point or a vector. In two dimensions, z is zero.
type Vec [3]float64

func (a Vec) sub(b Vec) Vec       { return Vec{a[0] - b[0], a[1] - b[1], a[2] - b[2]} }
func (a Vec) scale(s float64) Vec { return Vec{a[0] * s, a[1] * s, a[2] * s} }
func (a Vec) dot(b Vec) float64   { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a Vec) length() float64     { return math.Sqrt(a.dot(a)) }

// along is a + s·b.
func (a Vec) along(b Vec, s float64) Vec { return Vec{a[0] + s*b[0], a[1] + s*b[1], a[2] + s*b[2]} }

func (a Vec) cross(b Vec) Vec {
	return Vec{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// unit is not finite if a has no direction.
func (a Vec) unit() Vec { return a.scale(1 / a.length()) }

func (a Vec) finite() bool { return a.sub(a) == Vec{} }

// box has sides along the axes.
type box struct{ min, max Vec }

func (b box) with(p Vec) box {
	for k, v := range p {
		b.min[k], b.max[k] = min(b.min[k], v), max(b.max[k], v)
	}
	return b
}

func (b box) contains(p Vec) bool {
	return b.min[0] <= p[0] && p[0] <= b.max[0] && b.min[1] <= p[1] && p[1] <= b.max[1] && b.min[2] <= p[2] && p[2] <= b.max[2]
}
