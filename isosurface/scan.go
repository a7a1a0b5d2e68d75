package isosurface

import (
	"math/bits"
	"slices"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/internal/classify"
	"github.com/avid/avid/isosurface/internal/cube"
)

// layer is what the survey found between planes k-1 and k, all in the order of the samples.
type layer struct {
	k         int
	cuts      [3][]spot    // cut edges by axis: along x and y in plane k, along z from plane k-1
	fractions [3][]float32 // how far along each of those the level lies
	cells     []uint8      // the case of each cell that has a cut edge
	specials  []special
	inner     int // vertices inside cells
	corners   int // of triangles
	firstZ    int // cut z edges in the first row
	top       census

	below          census // the previous layer's top
	vertex, corner int    // where its output starts
}

// census counts the cut edges of a plane.
type census struct{ x, y, firstX int } // firstX is the part of x in the first row

func (c census) vertices() int { return c.x + c.y }

func (l *layer) vertices() int { return len(l.cuts[2]) + l.inner + l.top.vertices() }

func (l *layer) edges(axis int) edges {
	return edges{spots: l.cuts[axis], fractions: l.fractions[axis], axis: axis, k: l.k - axis/2}
}

// special is a cell that does not take the classic tiling of its case.
type special struct {
	tiling *cube.Tiling // nil if it lacks corners
	cell   uint32       // its index in cells
	at     spot
	absent uint8 // the corners that are missing, or past the end of the row
}

// scanner builds layers in buffers that are large enough for the largest so far.
type scanner struct {
	layer
	words   []uint32    // that may have a cut edge
	odd     [64]oddWord // of one call of the assembly
	values  [8]float64
	weights *[256]uint8
	field   slab
	level   float64
	*shape
}

// square is the masks of the four rows around a row of cells, in the order of the cells' corners.
type square struct{ a, b, c, d uint64 }

// squareAt takes a word from two rows of two planes.
func squareAt(lower, upper []uint64, word, stride int) square {
	return square{lower[word], lower[word+stride], upper[word], upper[word+stride]}
}

// shifted moves on by one sample, given the words that follow.
func (q square) shifted(next square) square {
	return square{q.a>>1 | next.a<<63, q.b>>1 | next.b<<63, q.c>>1 | next.c<<63, q.d>>1 | next.d<<63}
}

// corners gives bit i of each row, in the places of a case's near corners.
func (q square) corners(i int) uint8 {
	i &= 63
	return uint8(q.a>>i&1 | q.b>>i&1<<2 | q.c>>i&1<<4 | q.d>>i&1<<6)
}

func (q square) any() uint64 { return q.a | q.b | q.c | q.d }

func (q square) all() uint64 { return q.a & q.b & q.c & q.d }

// scan lists layer k of a surface from the masks of its planes.
func (s *scanner) scan(sweep *sweep, field slab, surface *surface, k int, lower, upper *mask) {
	s.layer = layer{k: k, cuts: [3][]spot{s.cuts[0][:0], s.cuts[1][:0], s.cuts[2][:0]}, cells: s.cells[:0], specials: s.specials[:0]}
	s.shape = &sweep.shape
	s.field = field
	s.level = surface.level
	s.weights = &classicTables().weights[sweep.options.Method]
	cover := s.everyWord()
	if surface.cover != nil {
		cover = surface.cover.layer(k)
	}
	s.words = stream.Resize(s.words, s.shape.words*s.size[1]+8)
	n := 0
	for _, words := range cover {
		found, rest := vectorMixedWords(s.words[n:], lower.inside, upper.inside, words, s.shape.words)
		n += found + mixedWords(s.words[n+found:], lower.inside, upper.inside, rest, s.shape.words)
	}
	for _, word := range s.vectorScan(s.words[:n], lower, upper) {
		s.scanWord(int(word), lower, upper)
	}
	firstRow := func(cuts []spot) int {
		n, _ := slices.BinarySearch(cuts, 1<<s.shift)
		return n
	}
	s.top, s.firstZ = census{len(s.cuts[0]), len(s.cuts[1]), firstRow(s.cuts[0])}, firstRow(s.cuts[2])
}

// save copies the layer that was scanned last into the buffers that l has, and interpolates its edges
// while their samples are in the cache.
func (s *scanner) save(l *layer) {
	old := *l
	*l = s.layer
	for axis := range l.cuts {
		l.cuts[axis] = append(old.cuts[axis][:0], s.cuts[axis]...)
		l.fractions[axis] = stream.Resize(old.fractions[axis], len(l.cuts[axis]))
		if len(l.cuts[axis]) > 0 {
			s.field.fractions(l.edges(axis), s.level)
		}
	}
	s.field = nil // the scanner outlives the samples
	l.cells = append(old.cells[:0], s.cells...)
	l.specials = append(old.specials[:0], s.specials...)
}

// mixedWords lists the words of a span whose cells do not have all their corners on one side, and
// counts them. It takes no notice of where rows end, so it may list a few more.
func mixedWords(dst []uint32, lower, upper []uint64, words span, stride int) (n int) {
	a := lower[words.lo : words.hi+1]
	b, c, d := lower[words.lo+stride:][:len(a)], upper[words.lo:][:len(a)], upper[words.lo+stride:][:len(a)]
	some, every := a[0]|b[0]|c[0]|d[0], a[0]&b[0]&c[0]&d[0]
	for w := 1; w < len(a); w++ {
		nextSome, nextEvery := a[w]|b[w]|c[w]|d[w], a[w]&b[w]&c[w]&d[w]
		dst[n] = uint32(words.lo + w - 1)
		if (some|-(nextSome&1))&^(every&-(nextEvery&1)) != 0 {
			n++
		}
		some, every = nextSome, nextEvery
	}
	return n
}

// lastWhole has the cells of a row's last word that lie within the row.
func (s *shape) lastWhole() uint64 { return classify.Tail(s.size[0]) >> 1 }

// scanWord lists the cut edges that start at 64 samples of a row, and the cells there.
func (s *scanner) scanWord(word int, lower, upper *mask) {
	stride := s.shape.words
	j := int(uint32(word) / uint32(stride))
	column := word - j*stride
	start := spot(j<<(s.shift&31) | column*64)
	whole := ^uint64(0)
	if column == stride-1 {
		whole = s.lastWhole()
	}
	if j == s.size[1]-1 {
		stride = 0
	}
	q := squareAt(lower.inside, upper.inside, word, stride)
	r := q.shifted(squareAt(lower.inside, upper.inside, word+1, stride))
	x, y, z := (q.c^r.c)&whole, q.c^q.d, q.a^q.c
	// Past the end of a row there is one more cell, without far corners, to take in the row's last edges.
	cells := q.any()&^q.all() | ((q.a^r.a)|(q.b^r.b)|(q.c^r.c)|(q.d^r.d))&whole
	var near, far square // the corners that are missing
	if lower.holes || upper.holes {
		near, far = missingAt(lower, upper, word, stride)
		x, y, z = x&^(near.c|far.c), y&^(near.c|near.d), z&^(near.a|near.c)
	}
	s.cuts[0] = appendSpots(s.cuts[0], x, start)
	s.cuts[1] = appendSpots(s.cuts[1], y, start)
	s.cuts[2] = appendSpots(s.cuts[2], z, start)
	if stride == 0 || s.k == 0 {
		return
	}
	first := len(s.cells)
	s.cells = slices.Grow(s.cells, 64)[:first+bits.OnesCount64(cells)]
	corners, odd := listCases((*[64]uint8)(s.cells[first:first+64]), cells, q, r, s.weights)
	s.corners += corners
	odd |= cells & (^whole | near.any() | far.any())
	if odd != 0 {
		s.findSpecials(oddWord{cells, odd, whole, start, uint32(first)}, near, far)
	}
}

// missingAt gives the near and far corners of a word of cells that are missing.
func missingAt(lower, upper *mask, word, stride int) (near, far square) {
	var next square
	if m := lower.missing; lower.holes {
		near.a, near.b, next.a, next.b = m[word], m[word+stride], m[word+1], m[word+1+stride]
	}
	if m := upper.missing; upper.holes {
		near.c, near.d, next.c, next.d = m[word], m[word+stride], m[word+1], m[word+1+stride]
	}
	return near, near.shifted(next)
}

// appendSpots appends start plus the place of each set bit.
func appendSpots(list []spot, set uint64, start spot) []spot {
	for ; set != 0; set &= set - 1 {
		list = append(list, start+spot(bits.TrailingZeros64(set)))
	}
	return list
}

// listCases writes the cases of the chosen cells, whose near corners are q and far corners r. It counts
// the corners of their classic triangles, and tells which of them are ambiguous.
func listCases(dst *[64]uint8, cells uint64, q, r square, weights *[256]uint8) (corners int, odd uint64) {
	// One rotation brings both corners from a row to their bits of the case, but for the last cell.
	a, b, c, d := q.a, bits.RotateLeft64(q.b, 2), bits.RotateLeft64(q.c, 4), bits.RotateLeft64(q.d, 6)
	for n := 0; cells != 0; n, cells = n+1, cells&(cells-1) {
		i := bits.TrailingZeros64(cells)
		index := uint8(bits.RotateLeft64(a, -i)&0x03 | bits.RotateLeft64(b, -i)&0x0c | bits.RotateLeft64(c, -i)&0x30 | bits.RotateLeft64(d, -i)&0xc0)
		if i == 63 {
			index = q.corners(63) | r.corners(63)<<1
		}
		dst[n&63] = index
		corners += int(weights[index] &^ ambiguous)
		odd |= uint64(weights[index]/ambiguous) << (i & 63)
	}
	return corners, odd
}

// oddWord is a word with cells that are ambiguous, or lack corners. The assembly knows its layout.
type oddWord struct {
	cells, odd, whole uint64 // those that are listed, those to look at, and those within the row
	start             spot
	first             uint32 // the index of its first cell in the list
}

// findSpecials notes the odd cells that do not take their classic tiling, given any missing corners.
func (s *scanner) findSpecials(w oddWord, near, far square) {
	for rest := w.odd; rest != 0; rest &= rest - 1 {
		i := bits.TrailingZeros64(rest)
		cell := special{cell: w.first + uint32(bits.OnesCount64(w.cells&(1<<i-1))), at: w.start + spot(i)}
		index := cube.Case(s.cells[cell.cell])
		cell.absent = near.corners(i) | far.corners(i)<<1
		if w.whole>>i&1 == 0 {
			cell.absent |= farCorners
		}
		if cell.absent == 0 {
			s.field.corners(&s.values, s.index(cell.at, s.k-1), s.level)
			cell.tiling = index.Trilinear(&s.values)
			if cell.tiling == nil {
				continue
			}
			s.corners += len(cell.tiling.Corners)
			s.inner += len(cell.tiling.Inner)
		}
		s.corners -= int(s.weights[index] &^ ambiguous)
		s.specials = append(s.specials, cell)
	}
}

const farCorners = 0b10101010
