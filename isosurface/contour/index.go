package contour

import (
	"context"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/internal/classify"
	"github.com/avid/avid/isosurface/internal/spanspace"
)

// Indexed returns the same field with a span-space index, which takes one pass over the samples and
// 24 bytes for every 4,000 of them. It then reads only the tiles that its levels cut, so that a new
// level costs in proportion to its output. The results are the same.
func (f *Field) Indexed(ctx context.Context) (*Field, error) {
	if f.mesh != nil {
		indexed, err := f.mesh.Indexed(ctx)
		return &Field{mesh: &meshField{indexed}}, err
	}
	if f.index != nil {
		return f, nil
	}
	across := f.grid.tilesAcross()
	spans := make([]spanspace.Span, across*f.grid.strips())
	err := stream.ForWith(ctx, f.grid.strips(), 1, f.samples.measurer, func(measure func([]spanspace.Span, int), s, _ int) error {
		measure(spans[s*across:][:across], s)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return &Field{grid: f.grid, samples: f.samples, index: spanspace.New(spans)}, nil
}

// measurer bounds each column of a strip first, as that vectorises, and then each tile's columns.
func (r *rows[T]) measurer() func(tiles []spanspace.Span, s int) {
	width := r.grid.width
	low, high := make([]T, width), make([]T, width)
	top, bottom := classify.Empty[T]()
	return func(tiles []spanspace.Span, s int) {
		for i := range low {
			low[i], high[i] = top, bottom
		}
		strip := r.rows[s*tileCells-r.first:]
		for _, row := range strip[:min(len(strip), tileSide)] {
			classify.Widen(low, high, row)
		}
		for column := range tiles {
			i, end := column*tileCells, min(column*tileCells+tileSide, width)
			least, greatest := classify.Bounds(low[i:end], high[i:end])
			tiles[column] = spanspace.NewSpan(least, greatest, s*len(tiles)+column)
		}
	}
}

// job is newJob, narrowed by the index if there is one.
func (f *Field) job(opts Options) *job {
	j := newJob(opts)
	if f.index == nil {
		return j
	}
	j.active = make([]levelRange, f.grid.tilesAcross()*f.grid.strips())
	for k, level := range j.levels {
		for tile := range f.index.Cut(level.value) {
			r := &j.active[tile]
			if r.end == 0 {
				r.first = int32(k)
			}
			r.end = int32(k + 1)
		}
	}
	return j
}
