package flat

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/transforms"
)

// sketchSide is the most samples that a sketch has along each side.
const sketchSide = 400

// Sketch gives a view of a large rectilinear grid with only the part in sight, and of that only every
// so many samples. It gives any other layer as it is.
func Sketch(l *transforms.Layer, e *encode.Encoding) (*transforms.Layer, error) {
	if len(l.Shape) != 2 || encode.Samples(l) <= sketchSide*sketchSide || e.FormOf(l) != encode.Cells {
		return l, nil
	}
	axes, _ := e.GridAxes(l)
	start, count := []int{0, 0}, slices.Clone(l.Shape)
	for side, columns := range e.Places(l) {
		if a, axis := axes[side], e.Side(side); a >= 0 && !axis.Wraps {
			start[a], count[a] = inSight(encode.Line(columns[0], a), axis)
		}
	}
	return encode.Rework(l, func(c data.Column) data.Column {
		c = c.Slice(start, count)
		for axis, n := range count {
			c = c.Every(axis, (n+sketchSide-1)/sketchSide)
		}
		return c
	})
}

// inSight gives the stretch of some ordered centres that lie on an axis, with two more at each end. If
// none does, it gives them all.
func inSight(centres []float64, axis *encode.Axis) (first, count int) {
	first, last := len(centres), -1
	for i, v := range centres {
		if f := axis.Fraction(v); f >= 0 && f <= 1 {
			first, last = min(first, i), i
		}
	}
	if last < 0 {
		return 0, len(centres)
	}
	first = max(first-2, 0)
	return first, min(last+3, len(centres)) - first
}
