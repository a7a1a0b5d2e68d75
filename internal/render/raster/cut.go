package raster

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/scene"
)

// Confine replaces the parts of a polyline that lie outside a rectangle by runs along its sides, so
// that nothing changes inside, whether it is stroked or filled. A ring must end with its first point,
// and all points must be finite.
func Confine(points []scene.Point, r scene.Rect) []scene.Point {
	outside := func(p scene.Point) bool { return !r.Contains(p) }
	if !slices.ContainsFunc(points, outside) {
		return points
	}
	line := make([]vector, len(points))
	for i, p := range points {
		line[i] = vector{float64(p.X), float64(p.Y)}
	}
	var confined []scene.Point
	for _, v := range confineX(confineX(line, r.Left, r.Right), r.Top, r.Bottom) {
		confined = append(confined, scene.Point{X: float32(v.x), Y: float32(v.y)})
	}
	return confined
}

// confineX confines a line in x, and swaps its coordinates, ready for the other axis.
func confineX(line []vector, lo, hi float64) (swapped []vector) {
	for i := range line {
		if from, to, ok := cutX(line[max(i-1, 0)], line[i], lo, hi); ok {
			swapped = append(swapped, from.swapped(), to.swapped())
		}
	}
	if len(swapped) > 0 && line[0] == line[len(line)-1] {
		swapped = append(swapped, swapped[0])
	}
	return slices.Compact(swapped)
}

// vector is a position in pixels.
type vector struct{ x, y float64 }

func (c canvas) place(p scene.Point) vector {
	return vector{float64(p.X) * c.scale, float64(p.Y) * c.scale}
}

func (v vector) swapped() vector { return vector{v.y, v.x} }

// atX gives the point of the line through a and b that has the given x. It measures from the nearer
// of the two, so that a very distant one costs no precision.
func atX(a, b vector, x float64) vector {
	if math.Abs(x-a.x) > math.Abs(x-b.x) {
		a, b = b, a
	}
	return vector{x, a.y + (x-a.x)*((b.y-a.y)/(b.x-a.x))}
}

// cutX gives the part of the segment from a to b with x between lo and hi, if there is any.
func cutX(a, b vector, lo, hi float64) (from, to vector, ok bool) {
	if a.x < lo && b.x < lo || a.x > hi && b.x > hi {
		return a, b, false
	}
	within := func(p vector) vector {
		if x := clamp(p.x, lo, hi); x != p.x {
			return atX(a, b, x)
		}
		return p
	}
	return within(a), within(b), true
}

// cutY is cutX for y.
func cutY(a, b vector, lo, hi float64) (from, to vector, ok bool) {
	from, to, ok = cutX(a.swapped(), b.swapped(), lo, hi)
	return from.swapped(), to.swapped(), ok
}

// clamp is quicker than min and max, which must care for signed zeros. It gives lo for NaN.
func clamp[F float32 | float64](v, lo, hi F) F {
	if v > hi {
		return hi
	}
	if v > lo {
		return v
	}
	return lo
}
