package block

import (
	"slices"

	"github.com/avid/avid/data"
)

// Recoded is a data.Source whose pixels are a function of another's. A pixel is the samples along the last axis.
type Recoded[T data.Number] struct {
	Stored  data.Source
	In, Out int // the samples in a stored pixel, and in a new one
	// Pixel sets all of out. It is called concurrently.
	Pixel func(in []float64, out []T)
}

// Read recodes whole pixels, and views the samples that are asked for.
func (r Recoded[T]) Read(start, count []int) (data.Column, error) {
	last := len(count) - 1
	stored, err := r.Stored.Read(append(slices.Clone(start[:last]), 0), append(slices.Clone(count[:last]), r.In))
	if err != nil {
		return stored, err
	}
	const batch = 4096 // pixels, which bounds what is held as float64
	pixels := stored.Len() / r.In
	stored = stored.Reshape(stored.Len())
	out := make([]T, pixels*r.Out)
	var in []float64
	for first := 0; first < pixels; first += batch {
		n := min(batch, pixels-first)
		in = stored.Slice([]int{first * r.In}, []int{n * r.In}).AppendFloats(in[:0])
		for i := range n {
			r.Pixel(in[i*r.In:][:r.In], out[(first+i)*r.Out:][:r.Out])
		}
	}
	whole := data.NewColumn(out, append(slices.Clone(count[:last]), r.Out)...)
	return whole.Slice(append(make([]int, last), start[last]), count), nil
}

// Through gives a function of each sample of a source whose pixels have so many.
func Through(stored data.Source, samples int, f func(float64) float64) data.Source {
	return Recoded[float64]{stored, samples, samples, func(in, out []float64) {
		for i, x := range in {
			out[i] = f(x)
		}
	}}
}

// Painted gives the red, green and blue of pixels that are one index each, counted from first.
// An index beyond an end of the palette has that end's colour.
func Painted(indices data.Source, first int, palette [][3]uint8) data.Source {
	return Recoded[uint8]{indices, 1, 3, func(in []float64, out []uint8) {
		copy(out, palette[min(max(int(in[0])-first, 0), len(palette)-1)][:])
	}}
}
