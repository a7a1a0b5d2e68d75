package contour

import (
	"math"
	"math/bits"

	"github.com/avid/avid/isosurface/internal/classify"
)

// The kernel is marching squares that follows each line, one tile at a time.
//
// A tile is 64 by 64 samples, and shares its last row and column with its neighbours, so each cell
// is in exactly one. It is copied to a buffer that fits the first-level cache, where one vector pass
// compares it with a level and leaves a word of bits for each row. Word operations find where lines
// start, 63 cells at once, and a walk from there emits the vertices in order. Number (x, y) has the
// offset 64·y + x, and a cell has that of its lowest corner.
const (
	tileSide    = 64
	tileCells   = tileSide - 1
	tileSamples = tileSide * tileSide
)

// tileMask has a bit for each sample or cell of a tile.
type tileMask [tileSide]uint64

// at wraps an offset that is one step off the tile to the last row or column, where no cell is.
func (m *tileMask) at(offset int) uint64 { return m[offset>>6&63] >> (offset & 63) & 1 }

// tile is one worker's scratch space.
type tile[T Number] struct {
	samples       [tileSamples]T
	origin        site
	width, height int // in samples

	present tileMask // samples that are on the grid and not missing
	valid   tileMask // cells whose corners are all present
	inside  tileMask // samples above the level
	pending tileMask // edges along a row that a line crosses upward, and no walk has yet passed

	level    float64
	classic  bool
	vertices []vertex // of the strip so far
	found    []fragment
}

// load copies the samples of the tile in the given column of a strip.
func (t *tile[T]) load(from *rows[T], column, strip int) {
	i, j := column*tileCells, strip*tileCells
	t.origin = newSite(i, j, atSample)
	t.width, t.height = min(tileSide, from.grid.width-i), min(tileSide, from.grid.height-j)
	for y, row := range from.rows[j-from.first:][:t.height] {
		copy(t.samples[y*tileSide:], row[i:i+t.width])
	}
}

// findCells sets present and valid, and reports whether any cell is.
func (t *tile[T]) findCells(grid *placement) bool {
	classify.Missing(t.present[:], t.samples[:t.height*tileSide])
	if grid.unplaced != nil {
		word, shift := t.origin.column()/64, t.origin.column()%64
		for y, row := range grid.unplaced[t.origin.row():][:t.height] {
			t.present[y] |= row[word]>>shift | row[word+1]<<(64-shift)
		}
	}
	onGrid := uint64(math.MaxUint64) >> (tileSide - t.width)
	for y := range t.height {
		t.present[y] = onGrid &^ t.present[y]
	}
	clear(t.valid[t.height-1:])
	var some uint64
	for y := range t.height - 1 {
		both := t.present[y] & t.present[y+1]
		t.valid[y] = both & (both >> 1)
		some |= t.valid[y]
	}
	return some != 0
}

// trace finds the fragments of one level, and reports whether any sample is above it, and any not.
func (t *tile[T]) trace(level level, threshold classify.Level[T]) (above, below bool) {
	threshold.Row(t.inside[:], t.samples[:t.height*tileSide])
	var in, out uint64
	for y, present := range t.present[:t.height] {
		in |= present & t.inside[y]
		out |= present &^ t.inside[y]
	}
	if in != 0 && out != 0 {
		t.level = level.value
		t.traceOpen(level.place)
		t.traceRings(level.place)
	}
	return in != 0, out != 0
}

// traceOpen walks the lines that enter a valid cell from one that is not, or from another tile.
func (t *tile[T]) traceOpen(place int32) {
	for y, valid := range t.valid {
		t.pending[y] = t.inside[y] &^ (t.inside[y] >> 1) & valid
	}
	var under uint64
	for y := range t.height - 1 {
		low, high, valid := t.inside[y], t.inside[y+1], t.valid[y]
		up := low &^ (low >> 1) & valid &^ under
		down := (high >> 1) &^ high & valid &^ t.valid[y+1]
		right := high &^ low & valid &^ (valid << 1)
		left := (low &^ high) >> 1 & valid &^ (valid >> 1)
		under = valid
		if up|down|right|left == 0 {
			continue
		}
		row := y * tileSide
		t.walkEach(up, row, row+1, tileSide, place)
		t.walkEach(down, row+tileSide+1, row+tileSide, -tileSide, place)
		t.walkEach(right, row+tileSide, row, 1, place)
		t.walkEach(left, row+1, row+tileSide+1, -1, place)
	}
}

func (t *tile[T]) walkEach(cells uint64, left, right, step int, place int32) {
	for ; cells != 0; cells &= cells - 1 {
		x := bits.TrailingZeros64(cells)
		t.walk(left+x, right+x, step, place)
	}
}

// traceRings walks the lines that remain. They are rings, so each crosses some row upward.
func (t *tile[T]) traceRings(place int32) {
	for y := range t.height - 1 {
		for t.pending[y] != 0 {
			left := y*tileSide + bits.TrailingZeros64(t.pending[y])
			t.walk(left, left+1, tileSide, place)
		}
	}
}

// walk follows a line from the edge between the samples left, which is inside, and right, which is
// not, until it comes back or runs out of valid cells. Adding step to a sample moves it ahead.
func (t *tile[T]) walk(left, right, step int, place int32) {
	const wrap = tileSamples - 1 // spares the bounds checks
	vertices := t.vertices
	first := len(t.vertices)
	startLeft, startRight := left, right
	for {
		low, high := min(left, right), max(left, right)
		kind := alongRow + site(high-low)>>6
		vertices = append(vertices, vertex{
			t.origin + newSite(low&63, low>>6, kind),
			cut(float64(t.samples[low&wrap]), float64(t.samples[high&wrap]), t.level),
		})
		closed := left == startLeft && right == startRight && len(vertices) > first+1
		if closed || t.valid.at(low+min(step, 0)) == 0 {
			t.vertices = vertices
			t.found = append(t.found, fragment{vertices: vertices[first:], level: place, closed: closed})
			return
		}
		if step == tileSide {
			t.pending[low>>6&63] &^= 1 << (low & 63)
		}
		aheadLeft, aheadRight := t.inside.at(left+step), t.inside.at(right+step)
		switch {
		case aheadRight == 0 && aheadLeft != 0:
			left, right = left+step, right+step
		case aheadRight != 0 && (aheadLeft != 0 || t.joins(left, right, step)):
			left, step = right+step, right-left
		default:
			right, step = left+step, left-right
		}
	}
}

// joins resolves the saddle ahead of an edge.
func (t *tile[T]) joins(left, right, step int) bool {
	if t.classic {
		return false
	}
	at := func(offset int) float64 { return float64(t.samples[offset]) }
	in1, in2, out1, out2 := left, right+step, right, left+step
	return connected(at(min(in1, in2)), at(max(in1, in2)), at(min(out1, out2)), at(max(out1, out2)), t.level)
}
