package solid

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/transforms"
)

// mostHeld is the most bytes of one grid's samples that a picture holds. Tests lower it.
var mostHeld = 160 << 20

// shapeBytes is roughly what a triangle, a voxel or a point of a surface takes on its way to the pixels.
const shapeBytes = 200

// memoryBound is mostHeld, or less under a small budget.
func memoryBound() int { return budget.Cap(mostHeld, 3) }

// spread picks at most so many of n indices, evenly, and with both ends if it picks several.
func spread(n, most int) []int {
	picked := make([]int, max(min(n, most), 1))
	for i := range picked {
		picked[i] = n / 2
		if len(picked) > 1 {
			picked[i] = (2*i*(n-1) + len(picked) - 1) / (2 * (len(picked) - 1))
		}
	}
	return picked
}

// thinned picks at most so many indices on each axis of a shape.
func thinned(shape []int, most int) [][]int {
	picks := make([][]int, len(shape))
	for axis, n := range shape {
		picks[axis] = spread(n, most)
	}
	return picks
}

// skeleton returns the places of a grid's samples at some ascending indices of each axis, without values.
func skeleton(l *transforms.Layer, picks [][]int) *transforms.Layer {
	part := &transforms.Layer{Object: l.Object, Series: l.Series, Joined: l.Joined, Placement: l.Placement}
	for _, p := range picks {
		part.Shape = append(part.Shape, len(p))
	}
	for axis, columns := range l.Space {
		for _, c := range columns {
			// What a column only repeats is not copied, so that it still tells along which axes it varies.
			along, from := encode.Varying(c), slices.Repeat([]int{-1}, len(picks))
			var shape []int
			for i, a := range along {
				from[a] = i
				shape = append(shape, l.Shape[a])
			}
			c = c.Arrange(along, shape)
			for i, a := range along {
				c = c.Take(i, picks[a])
			}
			part.Space[axis] = append(part.Space[axis], c.Arrange(from, part.Shape))
		}
	}
	return part
}

// subset reads a grid's samples at some ascending indices of each axis, one plane or row at a time.
// It drops the axes that are left with one index.
func (b *builder) subset(l *transforms.Layer, picks [][]int) (*transforms.Layer, error) {
	part := skeleton(l, picks)
	start := make([]int, len(picks))
	count := make([]int, len(picks))
	offsets := make([][]int, len(picks))
	for axis, p := range picks {
		start[axis], count[axis] = p[0], p[len(p)-1]-p[0]+1
		for _, i := range p {
			offsets[axis] = append(offsets[axis], i-p[0])
		}
	}
	count[0] = 1
	for _, v := range l.Values {
		var planes []data.Column
		for _, start[0] = range picks[0] {
			plane, err := v.Source.Read(start, count)
			err = cmp.Or(err, b.ctx.Err())
			if err != nil {
				return nil, err
			}
			for axis := 1; axis < len(picks); axis++ {
				plane = plane.Take(axis, offsets[axis])
			}
			planes = append(planes, plane)
		}
		part.Values = append(part.Values, transforms.Value{Atom: v.Atom, Source: data.Concat(0, planes...)})
	}
	return encode.Squeezed(part)
}

// window is a box of a source.
type window struct {
	source data.Source
	start  []int
}

func (w window) Read(start, count []int) (data.Column, error) {
	moved := slices.Clone(start)
	for axis := range moved {
		moved[axis] += w.start[axis]
	}
	return w.source.Read(moved, count)
}

// cropped returns the part of a grid that is in the unit cube, without reading it, or nil if there is none.
// With margin, it keeps the samples just outside too, so that surfaces reach the faces.
func (b *builder) cropped(l *transforms.Layer, margin bool) *transforms.Layer {
	along := encode.Runners(l)
	if along == nil || l.Placement != nil || b.exact {
		return l
	}
	picks := make([][]int, len(along))
	start := make([]int, len(along))
	for axis, r := range along {
		places := b.places(l, r)
		for i, p := range places {
			low, high := p, p
			for _, q := range places[max(i-1, 0):min(i+2, len(places))] {
				if margin && !math.IsNaN(q) {
					low, high = min(low, q), max(high, q)
				}
			}
			if high >= -slack && low <= 1+slack {
				picks[axis] = append(picks[axis], i)
			}
		}
		if picks[axis] == nil {
			return nil
		}
		start[axis] = picks[axis][0]
	}
	part := skeleton(l, picks)
	if slices.Equal(part.Shape, l.Shape) {
		return l
	}
	for _, v := range l.Values {
		part.Values = append(part.Values, transforms.Value{Atom: v.Atom, Source: window{v.Source, start}})
	}
	return part
}

// fits reports whether all the values of a grid are within the memory bound, in their own types.
func fits(l *transforms.Layer) (bool, error) {
	bytes := 0
	for _, v := range l.Values {
		bytes += 8
		if encode.Samples(l) > memoryBound()/8/len(l.Values) {
			one, err := v.Source.Read(make([]int, len(l.Shape)), slices.Repeat([]int{1}, len(l.Shape)))
			if err != nil {
				return false, err
			}
			bytes += int(reflect.TypeOf(one.Native()).Elem().Size()) - 8
		}
	}
	return encode.Samples(l) <= memoryBound()/max(bytes, 1), nil
}

// loaded returns a grid with all its values in memory.
func loaded(l *transforms.Layer) (*transforms.Layer, error) {
	return encode.Rework(l, func(c data.Column) data.Column { return c })
}
