package solid

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/transforms"
)

// slivers draws a box for each sample of a volume that its rays would miss. They blend the eight corners
// of a cell, so they see nothing of a sheet, a thread or a speck between MISSING samples. If opacities
// were given, the boxes keep to them.
func (b *builder) slivers(l *transforms.Layer, samples data.Column, v *scene.Volume, given bool) {
	const faintest = 0.35 // beside a cloud
	var loose []bool
	var n, present int
	switch native := samples.Native().(type) {
	case []float32:
		loose, n, present = looseSamples(native, l.Shape)
	case []float64:
		loose, n, present = looseSamples(native, l.Shape)
	}
	if n == 0 {
		return
	}
	if n > budget.Cap(mostVoxels/8, 6*shapeBytes) {
		b.note(l, "%d samples lie in sheets or threads between MISSING ones, too many to draw; as: slices shows some of them", n)
		return
	}
	least := faintest
	if 2*n > present { // there is hardly any cloud to see through them
		least = 1
	}
	row, plane := l.Shape[2], l.Shape[2]*l.Shape[1]
	b.boxes(l, false, func(i int) color.NRGBA {
		if !loose[i] {
			return color.NRGBA{}
		}
		f := (samples.At(i/plane, i%plane/row, i%row) - v.Low) / (v.High - v.Low)
		c := v.Ramp[int(min(max(f, 0), 1)*255+0.5)]
		if !given {
			c.A = max(c.A, uint8(255*least))
		}
		return c
	})
}

// looseSamples finds those that have a value, but are the corner of no cell whose corners all do. It
// counts them, and all that have a value.
func looseSamples[T float32 | float64](samples []T, shape []int) (loose []bool, n, present int) {
	missing := func(v T) bool { return math.IsNaN(float64(v)) }
	if !slices.ContainsFunc(samples, missing) {
		return nil, 0, len(samples)
	}
	// A cell is whole if its first corner is left after eroding along each axis, and dilating again gives its corners.
	held := make([]bool, len(samples))
	for i, v := range samples {
		held[i] = !missing(v)
	}
	strides := [3]int{shape[1] * shape[2], shape[2], 1}
	for axis, stride := range strides {
		for block := range slices.Chunk(held, stride*shape[axis]) {
			for i, next := range block[stride:] {
				block[i] = block[i] && next
			}
			clear(block[len(block)-stride:])
		}
	}
	for axis, stride := range strides {
		for block := range slices.Chunk(held, stride*shape[axis]) {
			for i := len(block) - 1; i >= stride; i-- {
				block[i] = block[i] || block[i-stride]
			}
		}
	}
	loose = held
	for i, v := range samples {
		loose[i] = !held[i] && !missing(v)
		if loose[i] {
			n++
		}
		if !missing(v) {
			present++
		}
	}
	return loose, n, present
}
