package contour

import (
	"context"
	"math/bits"
	"slices"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/internal/classify"
)

// cellMask has a bit for each valid cell, by row.
type cellMask [][]uint64

func (m cellMask) has(i, j int) bool {
	return i >= 0 && j >= 0 && j < len(m) && m[j][i/64]>>(i%64)&1 != 0
}

// pinched reports whether two valid cells touch at the sample (i, j) alone.
func (m cellMask) pinched(i, j int) bool {
	a, b := m.has(i, j), m.has(i-1, j)
	return a != b && a == m.has(i-1, j-1) && b == m.has(i, j-1)
}

// validCells finds the cells that have no missing corner. The last row of the mask stays empty.
func (f *Field) validCells(ctx context.Context) (cellMask, error) {
	grid := f.grid
	mask := newMask(grid.width, grid.height)
	words := classify.Words(grid.width)
	err := stream.For(ctx, grid.height, tileSide, func(lo, hi int) error {
		for j := lo; j < hi; j++ {
			row := mask[j]
			f.samples.missing(row, j)
			for w := range words {
				row[w] = ^row[w]
				if grid.unplaced != nil {
					row[w] &^= grid.unplaced[j][w]
				}
			}
			row[words-1] &= classify.Tail(grid.width)
			for w := range words {
				row[w] &= row[w]>>1 | row[w+1]<<63
			}
		}
		return nil
	})
	for j, row := range mask[1:] {
		for w, ends := range row {
			mask[j][w] &= ends
		}
	}
	clear(mask[grid.height-1])
	return mask, err
}

// outlines calls visit with each ring of samples that bounds the valid cells, which are on its left.
// The last sample repeats the first. The slice is overwritten at the next call.
func (m cellMask) outlines(visit func(ring []site)) {
	// Every ring has a step to the right, under a valid cell. These are the ones not yet taken.
	pending := make([][]uint64, len(m))
	for j, row := range m {
		pending[j] = slices.Clone(row)
		if j > 0 {
			for w, under := range m[j-1] {
				pending[j][w] &^= under
			}
		}
	}
	var ring []site
	for j, row := range pending {
		for w := range row {
			for row[w] != 0 {
				ring = m.follow(ring[:0], pending, w*64+bits.TrailingZeros64(row[w]), j)
				visit(ring)
			}
		}
	}
}

// follow appends the ring that steps right from (i0, j0). At a pinch it keeps to the same cell.
func (m cellMask) follow(ring []site, pending [][]uint64, i0, j0 int) []site {
	i, j, di, dj := i0, j0, 1, 0
	for {
		ring = append(ring, newSite(i, j, atSample))
		if di == 1 {
			if i == i0 && j == j0 && len(ring) > 1 {
				return ring
			}
			pending[j][i/64] &^= 1 << (i % 64)
		}
		i, j = i+di, j+dj
		switch {
		case !m.has(i+(di-dj-1)/2, j+(dj+di-1)/2): // the cell ahead on the left
			di, dj = -dj, di
		case m.has(i+(di+dj-1)/2, j+(dj-di-1)/2): // and on the right
			di, dj = dj, -di
		}
	}
}

// cutOutline cuts a ring of the outline where the levels cross it, and adds each stretch to the
// fragments of its band. The band k lies between levels k and k+1, so its samples have the rank k+1.
func (f *Field) cutOutline(bands [][]fragment, ring []site, levels []float64, rank func(i, j int) int) {
	var stretch fragment
	at := rank(ring[0].column(), ring[0].row())
	end := func(last vertex, upper bool) {
		if 0 < at && at < len(levels) {
			stretch.vertices = append(stretch.vertices, last)
			stretch.toUpper = upper
			bands[at-1] = append(bands[at-1], stretch)
		}
	}
	// The stretches at the two ends of the ring are joined here, since a sample can be a joint twice.
	first, firstAt := -1, at
	if 0 < at && at < len(levels) {
		first = len(bands[at-1])
	}
	cuts := 0
	for k, from := range ring[:len(ring)-1] {
		to := ring[k+1]
		stretch.vertices = append(stretch.vertices, vertex{site: from})
		for goal := rank(to.column(), to.row()); at != goal; cuts++ {
			rising := goal > at
			next := at - 1
			if rising {
				next = at + 1
			}
			v := f.cutEdge(min(from, to), max(from, to), levels[min(at, next)])
			end(v, rising)
			stretch = fragment{vertices: []vertex{v}, fromUpper: !rising}
			at = next
		}
	}
	switch {
	case cuts == 0:
		stretch.closed = true
		end(vertex{site: ring[0]}, false)
	case first >= 0:
		head := &bands[firstAt-1][first]
		head.vertices = append(stretch.vertices, head.vertices...)
		head.fromUpper = stretch.fromUpper
	}
}

// cutEdge is the vertex that a walk makes between two neighbouring samples.
func (f *Field) cutEdge(low, high site, level float64) vertex {
	kind := alongRow
	if low.row() != high.row() {
		kind = alongColumn
	}
	a, b := f.samples.at(low.column(), low.row()), f.samples.at(high.column(), high.row())
	return vertex{low | kind, cut(a, b, level)}
}
