package contour

import (
	"context"
	"encoding/binary"
	"io"
	"iter"

	"github.com/avid/avid/internal/stream"
)

// ReadLines is [Field.Lines] for samples that r holds row after row, in the given byte order.
// It keeps only a window of the rows in memory.
func ReadLines[T Number](ctx context.Context, r io.Reader, order binary.ByteOrder, grid Grid, opts Options) ([]Lines, error) {
	if err := grid.check(); err != nil {
		return nil, err
	}
	if err := opts.check(); err != nil {
		return nil, err
	}
	placed := newPlacement(grid)
	var strips []strip
	err := readStrips[T](ctx, r, order, placed, opts, func(s strip) error {
		strips = append(strips, s)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return joinLines(ctx, placed, opts.Levels, strips)
}

// ReadPieces is [Field.Pieces] for samples that r holds row after row, in the given byte order.
// Neither the samples nor the lines pile up in memory. It consumes r, so range over it only once.
func ReadPieces[T Number](ctx context.Context, r io.Reader, order binary.ByteOrder, grid Grid, opts Options) iter.Seq2[Lines, error] {
	if err := grid.check(); err != nil {
		return func(yield func(Lines, error) bool) { yield(Lines{}, err) }
	}
	placed := newPlacement(grid)
	return pieces(ctx, placed, opts, func(emit func(strip) error) error {
		return readStrips[T](ctx, r, order, placed, opts, emit)
	})
}

// readStrips slides a window over the rows, and emits each strip once its last row has come.
func readStrips[T Number](ctx context.Context, r io.Reader, order binary.ByteOrder, grid *placement, opts Options, emit func(strip) error) error {
	if grid.strips() == 0 {
		return nil
	}
	window := stream.Window[T]{
		Planes: grid.height, PlaneSize: grid.width,
		Step: tileCells * stream.Workers(), Overlap: tileCells,
		Read: stream.FromOrderedReader[T](r, order, grid.width),
	}
	job := newJob(opts)
	done := 0
	return window.Slide(ctx, func(slab stream.Slab[T]) error {
		last := slab.First + len(slab.Planes) - 1
		ready := last / tileCells
		if last == grid.height-1 {
			ready = grid.strips()
		}
		strips, err := traceStrips(ctx, &rows[T]{grid: grid, first: slab.First, rows: slab.Planes}, job, done, ready)
		done = ready
		for i := 0; i < len(strips) && err == nil; i++ {
			err = emit(strips[i])
		}
		return err
	})
}
