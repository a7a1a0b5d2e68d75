package isosurface

import (
	"context"
	"fmt"
	"math/bits"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/internal/classify"
	"github.com/avid/avid/isosurface/internal/spanspace"
)

// A block is one word of cells wide, as a word costs no more to compare than a single sample, and
// blockSide rows and layers deep. A tier is the blocks of the same layers.
const blockSide = 8

// Indexed is [Slice] with a span-space index, which takes one pass over the samples, and 24 bytes for
// every 4,096 of them. An extraction then reads only the blocks that its levels cut, so that a new level
// costs in proportion to its output. The meshes are the same. The samples must not change afterwards.
func Indexed[T Number](ctx context.Context, size [3]int, samples []T) (Samples, error) {
	s, err := newShape(size)
	if err == nil {
		err = slice[T](samples).check(&s)
	}
	if err != nil {
		return nil, err
	}
	if s.flat() {
		return Slice(samples), nil
	}
	x := &indexed{Samples: Slice(samples), shape: s, bands: (size[1] + blockSide - 1) / blockSide, tiers: (size[2] + blockSide - 1) / blockSide}
	spans := make([]spanspace.Span, s.words*x.bands*x.tiers)
	err = stream.For(ctx, x.tiers, 1, func(tier, _ int) error {
		measureTier(spans, x, samples, tier)
		return nil
	})
	if err != nil {
		return nil, err
	}
	x.index = spanspace.New(spans)
	return x, nil
}

type indexed struct {
	Samples
	shape
	bands, tiers int // blocks along y and z
	index        *spanspace.Index
}

func (x *indexed) check(s *shape) error {
	if s.size != x.size {
		return fmt.Errorf("isosurface: the samples were indexed for the size %v, but the grid has %v", x.size, s.size)
	}
	return nil
}

// measureTier sets the spans of a tier's blocks, over all the corners of their cells.
func measureTier[T Number](spans []spanspace.Span, x *indexed, samples []T, tier int) {
	nx, ny, nz := x.size[0], x.size[1], x.size[2]
	low, high := make([]T, nx), make([]T, nx)
	noLow, noHigh := classify.Empty[T]()
	for band := range x.bands {
		for i := range low {
			low[i], high[i] = noLow, noHigh
		}
		from, to := band*blockSide, min((band+1)*blockSide+1, ny)
		for k := max(tier*blockSide-1, 0); k < min((tier+1)*blockSide, nz); k++ {
			classify.Widen(low, high, samples[(k*ny+from)*nx:(k*ny+to)*nx])
		}
		for word := range x.words {
			block, end := (tier*x.bands+band)*x.words+word, min(64*word+65, nx)
			least, greatest := classify.Bounds(low[64*word:end], high[64*word:end])
			spans[block] = spanspace.NewSpan(least, greatest, block)
		}
	}
}

// cover has, for each tier, the words that one level needs, as ascending spans.
type cover struct {
	scanned  [][]span // those of the blocks that it may cut
	compared [][]span // those, and the words and rows after them, where their cells' far corners are
}

func (c *cover) layer(k int) []span { return c.scanned[k/blockSide] }

// plane gives the words of plane k that the layers on either side of it need.
func (c *cover) plane(k int) []span {
	tier, above := k/blockSide, (k+1)/blockSide
	if above == tier || above == len(c.compared) {
		return c.compared[tier]
	}
	return union(c.compared[tier], c.compared[above])
}

func (x *indexed) cover(level float64) *cover {
	blocks := x.words * x.bands
	cut := make([]uint64, classify.Words(blocks*x.tiers))
	for block := range x.index.Cut(level) {
		cut[block/64] |= 1 << (block % 64)
	}
	runs := make([][]span, x.tiers) // of blocks, within their tier and band
	for w, set := range cut {
		for ; set != 0; set &= set - 1 {
			block := 64*w + bits.TrailingZeros64(set)
			list := &runs[block/blocks]
			at := block % blocks
			if at%x.words == 0 {
				*list = append(*list, span{at, at + 1})
			} else {
				*list = appendSpan(*list, span{at, at + 1})
			}
		}
	}
	c := &cover{make([][]span, x.tiers), make([][]span, x.tiers)}
	for tier := range runs {
		scanned := x.wordsOf(runs[tier])
		c.scanned[tier], c.compared[tier] = scanned, union(x.reach(scanned, 0), x.reach(scanned, x.words))
	}
	return c
}

// wordsOf turns runs of blocks into spans of words.
func (x *indexed) wordsOf(runs []span) (words []span) {
	for len(runs) > 0 {
		band, n := runs[0].lo/x.words, 1
		for n < len(runs) && runs[n].lo/x.words == band {
			n++
		}
		for j := band * blockSide; j < min((band+1)*blockSide, x.size[1]); j++ {
			for _, run := range runs[:n] {
				words = appendSpan(words, span{run.lo + (j-band)*x.words, run.hi + (j-band)*x.words})
			}
		}
		runs = runs[n:]
	}
	return words
}

// reach moves spans on by some words and lengthens them by one, within the plane.
func (x *indexed) reach(spans []span, by int) []span {
	moved := make([]span, 0, len(spans))
	end := x.words * x.size[1]
	for _, s := range spans {
		if s.lo+by < end {
			moved = appendSpan(moved, span{s.lo + by, min(s.hi+by+1, end)})
		}
	}
	return moved
}

func union(a, b []span) []span {
	both := make([]span, 0, max(len(a), len(b)))
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].lo < a[0].lo {
			a, b = b, a
		}
		both, a = appendSpan(both, a[0]), a[1:]
	}
	return both
}

// appendSpan adds a span that starts no earlier than the last, and joins the two if they touch.
func appendSpan(list []span, s span) []span {
	if last := len(list) - 1; last >= 0 && s.lo <= list[last].hi {
		list[last].hi = max(list[last].hi, s.hi)
		return list
	}
	return append(list, s)
}
