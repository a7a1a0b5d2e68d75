package isosurface

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"unsafe"

	"github.com/avid/avid/internal/stream"
)

// Number is a type of sample. Samples are compared with the level as they are, without conversion.
type Number interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | ~float32 | ~float64
}

// Samples are the values of a field, in the order that [Grid] gives. [Slice], [Indexed], [Planes] and
// [Reader] make them.
type Samples interface {
	// check reports whether they fit a grid.
	check(s *shape) error
	// resident returns all the planes, if they are in memory.
	resident(s *shape) (slab, bool)
	// slide visits slabs that add step planes each, and keep overlap planes from before.
	slide(ctx context.Context, s *shape, step, overlap int, visit func(slab) error) error
	sampleBytes() int
}

// Slice is samples in memory. They are not copied.
func Slice[T Number](samples []T) Samples { return slice[T](samples) }

type slice[T Number] []T

func (v slice[T]) check(s *shape) error {
	if want := s.planeSize() * s.size[2]; len(v) != want {
		return fmt.Errorf("isosurface: there are %d samples, but a grid of size %v has %d", len(v), s.size, want)
	}
	return nil
}

func (v slice[T]) resident(s *shape) (slab, bool) {
	all := slices.AppendSeq(make([][]T, 0, s.size[2]), slices.Chunk([]T(v), s.planeSize()))
	return &planes[T]{shape: *s, planes: all}, true
}

func (v slice[T]) slide(ctx context.Context, s *shape, step, overlap int, visit func(slab) error) error {
	return Planes(func(first, count int, _ []T) ([]T, error) {
		return v[first*s.planeSize():][:count*s.planeSize()], nil
	}).slide(ctx, s, step, overlap, visit)
}

func (slice[T]) sampleBytes() int { return int(unsafe.Sizeof(T(0))) }

// Planes is samples that are read as they are needed, a quarter of a megabyte or a few planes at a time.
//
// Read returns count planes from the plane first, end to end. An extraction asks for each plane once, in
// ascending order, one call at a time. Spare is nil, or an earlier result that is no longer in use and
// that read may fill again.
func Planes[T Number](read func(first, count int, spare []T) ([]T, error)) Samples {
	return source[T](func(int) planeReader[T] { return read })
}

// Reader is samples that are read from a stream of their bytes. It serves one extraction.
func Reader[T Number](r io.Reader, order binary.ByteOrder) Samples {
	return source[T](func(planeSize int) planeReader[T] {
		read := stream.FromOrderedReader[T](r, order, planeSize)
		next := 0
		return func(first, count int, spare []T) (_ []T, err error) {
			for ; next < first; next++ { // a stream cannot skip
				spare, err = read(next, 1, spare)
				if err != nil {
					return nil, err
				}
			}
			next += count
			return read(first, count, spare)
		}
	})
}

type planeReader[T Number] = func(first, count int, spare []T) ([]T, error)

// source starts to read planes of a given size.
type source[T Number] func(planeSize int) planeReader[T]

func (source[T]) check(*shape) error { return nil }

func (source[T]) resident(*shape) (slab, bool) { return nil, false }

func (open source[T]) slide(ctx context.Context, s *shape, step, overlap int, visit func(slab) error) error {
	window := stream.Window[T]{Planes: s.size[2], PlaneSize: s.planeSize(), Step: step, Overlap: overlap}
	read := open(s.planeSize())
	window.Read = func(first, count int, spare []T) ([]T, error) { return read(s.before+first, count, spare) }
	return window.Slide(ctx, func(in stream.Slab[T]) error {
		return visit(&planes[T]{shape: *s, first: in.First, planes: in.Planes})
	})
}

func (source[T]) sampleBytes() int { return slice[T](nil).sampleBytes() }

// StreamOrder is the field that rises evenly from 0 at the first sample to 1 at the last. As
// Options.Values, it tells how far into the stream each vertex arose.
func StreamOrder() Samples { return streamOrder{} }

type streamOrder struct{}

func (streamOrder) check(*shape) error { return nil }

func (streamOrder) resident(*shape) (slab, bool) { return nil, false }

func (streamOrder) slide(ctx context.Context, s *shape, step, overlap int, visit func(slab) error) error {
	size := s.planeSize()
	share := 1 / float64(size*(s.before+s.size[2]+s.after)-1)
	return Planes(func(first, count int, spare []float32) ([]float32, error) {
		samples := stream.Resize(spare, count*size)
		for i := range samples {
			samples[i] = float32(float64(first*size+i) * share)
		}
		return samples, nil
	}).slide(ctx, s, step, overlap, visit)
}

func (streamOrder) sampleBytes() int { return 4 }
