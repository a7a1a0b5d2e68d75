package stream

import (
	"context"
	"fmt"
	"io"
	"unsafe"
)

// Window slides over the planes of a volume, or equally the rows of an image or the frames of a series.
type Window[T any] struct {
	Planes    int // in all
	PlaneSize int // samples in each
	Step      int // planes that each slab adds
	Overlap   int // planes that each slab keeps from before: 1 to put each cell in exactly one slab

	// Read returns count planes, end to end. It is called from one goroutine at a time, in ascending
	// order and once for each plane, so it may read a compressed file. Spare is nil or an earlier
	// result that is no longer in use; a Read that returns views of other memory ignores it.
	Read func(first, count int, spare []T) ([]T, error)
}

// Slab is a run of planes. They are valid only during the visit.
type Slab[T any] struct {
	First  int // the index of Planes[0]
	Shared int // how many of the planes, from the first, the previous slab had too
	Planes [][]T
}

// Slide visits the slabs in order, on the caller's goroutine, and reads the next during each visit.
// It holds at most Overlap + 3·Step planes, and copies none.
func (w Window[T]) Slide(ctx context.Context, visit func(Slab[T]) error) error {
	const ahead = 2
	step := max(w.Step, 1)
	// A buffer is free once the slab that overlaps it last has been visited.
	buffers := make([][]T, ahead+(w.Overlap+step-1)/step)
	read := func(i int) ([]T, error) {
		count := min(step, w.Planes-i*step)
		spare := &buffers[i%len(buffers)]
		samples, err := w.Read(i*step, count, *spare)
		if err == nil && len(samples) != count*w.PlaneSize {
			err = fmt.Errorf("reading %d planes from plane %d gave %d samples, not %d", count, i*step, len(samples), count*w.PlaneSize)
		}
		*spare = samples
		return samples, err
	}
	var planes [][]T
	return Ahead(ctx, (w.Planes+step-1)/step, ahead, read, func(i int, samples []T) error {
		shared := min(w.Overlap, len(planes))
		planes = append(planes[:0], planes[len(planes)-shared:]...)
		for p := range min(step, w.Planes-i*step) {
			planes = append(planes, samples[p*w.PlaneSize:][:w.PlaneSize:w.PlaneSize])
		}
		return visit(Slab[T]{First: i*step - shared, Shared: shared, Planes: planes})
	})
}

// Sample is a type whose bytes are all there is to it.
type Sample interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | ~float32 | ~float64
}

// Bytes views samples as their bytes, in the machine's order.
func Bytes[T Sample](samples []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples)*int(unsafe.Sizeof(*new(T))))
}

// FromReader makes a Window's Read from samples in the machine's byte order.
func FromReader[T Sample](r io.Reader, planeSize int) func(first, count int, spare []T) ([]T, error) {
	return func(first, count int, spare []T) ([]T, error) {
		samples := Resize(spare, count*planeSize)
		raw := Bytes(samples)
		n, err := io.ReadFull(r, raw)
		if err == io.EOF {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return nil, fmt.Errorf("reading plane %d: %w", first+n/(len(raw)/count), err)
		}
		return samples, nil
	}
}

// Resize returns n elements of unspecified value, in the buffer's memory if that is large enough.
func Resize[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n, max(n, cap(buffer)+cap(buffer)/2))
	}
	return buffer[:n]
}
