package contour

import (
	"context"
	"fmt"
	"slices"

	"github.com/avid/avid/internal/stream"
)

// Bands returns the region between each level and the next, as polygons with holes. Their borders
// are the very points of [Field.Lines], so neighbouring bands meet without gaps, and bands from -Inf
// to +Inf cover exactly the cells that have no missing corner.
func (f *Field) Bands(ctx context.Context, opts Options) ([]Band, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	levels := opts.Levels
	for k := 1; k < len(levels); k++ {
		if levels[k] <= levels[k-1] {
			return nil, fmt.Errorf("contour: the levels of bands must ascend, but %g follows %g", levels[k], levels[k-1])
		}
	}
	if len(levels) < 2 {
		return nil, nil
	}
	if f.mesh != nil {
		return f.mesh.bands(ctx, levels)
	}
	strips, err := f.trace(ctx, opts)
	if err != nil {
		return nil, err
	}
	lines := byLevel(strips, len(levels))
	bands := make([]Band, len(levels)-1)
	borders := make([][]fragment, len(bands))
	var valid cellMask
	if len(strips) > 0 {
		valid, err = f.validCells(ctx)
		if err != nil {
			return nil, err
		}
		rank := f.samples.ranker(levels)
		valid.outlines(func(ring []site) { f.cutOutline(borders, ring, levels, rank) })
	}
	err = stream.For(ctx, len(bands), 1, func(k, _ int) error {
		rings := bandRings(borders[k], lines[k], lines[k+1], valid)
		order, polygons := nest(rings)
		bands[k] = Band{Lower: levels[k], Upper: levels[k+1], Paths: placeRings(f.grid, rings, order), Polygons: polygons}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return bands, nil
}

// bandRings joins the stretches of the outline that lie in a band, the lines of its lower level, and
// those of its upper level taken backward. All have the band on their left.
func bandRings(border, lower, upper []fragment, valid cellMask) (rings [][]vertex) {
	fragments := slices.Concat(border, lower, upper)
	total := 0
	for k := range fragments {
		f := &fragments[k]
		total += len(f.vertices)
		if k >= len(border)+len(lower) {
			f.backward, f.fromUpper, f.toUpper = true, true, true
		}
	}
	c := join(fragments)
	buffer := make([]vertex, 0, total)
	for p := range c.closed {
		start := len(buffer)
		for n, k := range c.path(p) {
			at := len(buffer) - min(n, 1) // over the vertex that it shares with the fragment before
			buffer = append(buffer[:at], fragments[k].vertices...)
			if fragments[k].backward {
				slices.Reverse(buffer[at:])
			}
		}
		if ring := buffer[start:]; c.path(p)[0] < len(border) {
			rings = appendUnpinched(rings, ring, valid)
		} else { // it has no part of the outline, which would have come first
			rings = append(rings, ring)
		}
	}
	return rings
}

// appendUnpinched cuts a ring in two wherever it passes a sample twice, as it may between missing cells
// that touch at a corner. Simple-feature geometry lets two rings touch, but not one ring itself.
func appendUnpinched(rings [][]vertex, ring []vertex, valid cellMask) [][]vertex {
	seen := map[site]int{} // where in kept each pinch is
	kept := ring[:1]
	for _, v := range ring[1:] {
		kept = append(kept, v)
		if v.kind() != atSample || !valid.pinched(v.column(), v.row()) {
			continue
		}
		if at, ok := seen[v.site]; ok {
			rings = append(rings, slices.Clone(kept[at:]))
			kept = kept[:at+1]
		} else {
			seen[v.site] = len(kept) - 1
		}
	}
	return append(rings, kept)
}

func placeRings(grid *placement, rings [][]vertex, order []int) Paths {
	paths := Paths{Starts: make([]int, len(order)+1)}
	for p, r := range order {
		paths.Starts[p] = len(rings[r])
	}
	paths.XY = make([]float64, 2*stream.PrefixSum(paths.Starts))
	for p, r := range order {
		grid.locate(paths.Path(p), rings[r])
		grid.finish(paths.Path(p))
	}
	return paths
}
