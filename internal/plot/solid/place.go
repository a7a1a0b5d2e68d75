package solid

import (
	"iter"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/transforms"
)

// slack is how far outside the unit cube rounding may put what lies on its faces.
const slack = 1e-4

// fraction places a value on an axis.
func (b *builder) fraction(axis int, v float64) float64 {
	if b.exact {
		return v - b.origin[axis]
	}
	return b.enc.Axes[axis].Fraction(v)
}

// embedded is the place on an axis of a layer that lacks it: the low end of its range.
func (b *builder) embedded(axis int) float64 {
	if b.exact {
		return b.enc.Axes[axis].Scale.Min - b.origin[axis]
	}
	if b.enc.Axes[axis].Reversed {
		return 1
	}
	return 0
}

// positions places each sample of a layer or, for scanned shapes, the given vertex of each.
func (b *builder) positions(l *transforms.Layer, vertex int) [][3]float32 {
	return slices.AppendSeq(make([][3]float32, 0, encode.Samples(l)), b.placed(l, vertex))
}

// placed yields the positions one by one.
func (b *builder) placed(l *transforms.Layer, vertex int) iter.Seq[[3]float32] {
	return func(yield func([3]float32) bool) {
		var values [3][]float64
		for axis, columns := range l.Space {
			if columns != nil {
				values[axis] = columns[min(vertex, len(columns)-1)].Floats()
			}
		}
		for i := range encode.Samples(l) {
			var p geom.Vec
			for axis := range p {
				if values[axis] != nil {
					p[axis] = values[axis][i]
				}
			}
			if !yield(b.locate(l, p).Narrow()) {
				return
			}
		}
	}
}

// locate places one sample of a layer by its coordinates.
func (b *builder) locate(l *transforms.Layer, p geom.Vec) geom.Vec {
	if l.Placement != nil {
		p = l.Placement.Apply(p)
	}
	for axis := range p {
		if l.Space[axis] != nil {
			p[axis] = b.fraction(axis, p[axis])
		} else {
			p[axis] = b.embedded(axis)
		}
		if turn := b.turn(l, axis); turn > 0 && (p[axis] < -slack || p[axis] > 1+slack) {
			p[axis] = 0.5 + math.Remainder(p[axis]-0.5, turn)
		}
	}
	return p
}

// turn is the length of 360° on an axis along which a layer's samples wrap into view, and else zero.
func (b *builder) turn(l *transforms.Layer, axis int) float64 {
	if a := b.enc.Axes[axis]; a.Wraps && !b.exact && encode.Joins(l) < 2 && encode.Vertices(l) == 1 {
		return geo.Turn / (a.Scale.Max - a.Scale.Min)
	}
	return 0
}

func finite(p [3]float32) bool { return geom.Wide(p).Finite() }

func inside(p [3]float32) bool {
	return p[0] >= -slack && p[0] <= 1+slack && p[1] >= -slack && p[1] <= 1+slack && p[2] >= -slack && p[2] <= 1+slack
}

// places returns where a runner's states are drawn. Those of an oblique grid are not yet positions,
// and stay as they are.
func (b *builder) places(l *transforms.Layer, r encode.Runner) []float64 {
	places := slices.Clone(r.States)
	for i := range places {
		if l.Placement == nil {
			places[i] = b.fraction(r.Axis, places[i])
		}
	}
	return places
}

// gridModel maps the places of a 3-D grid's runners, fastest first, to where they are drawn.
func (b *builder) gridModel(l *transforms.Layer, along []encode.Runner) geom.Matrix {
	var m geom.Matrix
	for i, r := range along {
		m[r.Axis][2-i] = 1
	}
	if l.Placement == nil {
		return m
	}
	var scale, shift geom.Vec
	for axis := range 3 {
		scale[axis] = 1
		shift[axis] = -b.origin[axis]
		if !b.exact {
			s := &b.enc.Axes[axis].Scale
			scale[axis] = (b.fraction(axis, s.Max) - b.fraction(axis, s.Min)) / (s.Max - s.Min)
			shift[axis] = b.fraction(axis, s.Min) - scale[axis]*s.Min
		}
	}
	return geom.Stretch(scale, shift).After(geom.Matrix(*l.Placement)).After(m)
}

// rectilinear returns the runners of a 3-D grid that gridModel can place, or nil.
func (b *builder) rectilinear(l *transforms.Layer) []encode.Runner {
	for _, axis := range b.enc.Axes {
		if l.Placement != nil && !b.exact && !axis.Scale.Even() {
			return nil
		}
	}
	return encode.Runners(l)
}

// evenly reports whether places are evenly spaced, to a hundredth of a step.
func evenly(places []float64) bool {
	step := (places[len(places)-1] - places[0]) / float64(len(places)-1)
	for i, p := range places {
		if !(math.Abs(p-places[0]-float64(i)*step) <= 0.01*math.Abs(step)) {
			return false
		}
	}
	return true
}
