// Package spanspace finds the blocks of a field that a level cuts, without looking at the others.
//
// Each block is a point of the (low, high) plane, after Shen, Hansen, Livnat and Johnson (1996). The n
// points are cut by low into √n columns, each sorted by high. A level reads the top of each column to
// its left, and wastes time only on the one column that it falls in.
package spanspace

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/avid/avid/isosurface/internal/classify"
)

// Span bounds the samples of a block. A level can cut the block only if Low ≤ level < High.
type Span struct {
	Low, High float64
	Block     int
}

// NewSpan is the span of a block whose least and greatest samples are given.
func NewSpan[T classify.Number](low, high T, block int) Span {
	s := Span{float64(low), float64(high), block}
	if !classify.IsFloat[T]() && max(-s.Low, s.High) >= 1<<53 { // they were rounded
		s.Low, s.High = math.Nextafter(s.Low, math.Inf(-1)), math.Nextafter(s.High, math.Inf(1))
	}
	return s
}

// Index is a set of spans, arranged for search.
type Index struct {
	columns [][]Span  // each by descending High
	lows    []float64 // the least Low of each column, ascending
}

// New indexes spans, and takes over their memory.
func New(spans []Span) *Index {
	index := new(Index)
	spans = slices.DeleteFunc(spans, func(s Span) bool { return s.Low >= s.High })
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Low, b.Low) })
	for column := range slices.Chunk(spans, int(math.Sqrt(float64(len(spans))))+1) {
		index.lows = append(index.lows, column[0].Low)
		slices.SortFunc(column, func(a, b Span) int { return cmp.Compare(b.High, a.High) })
		index.columns = append(index.columns, column)
	}
	return index
}

// Cut yields the blocks that a level may cut, each once, in no useful order.
func (x *Index) Cut(level float64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c := 0; c < len(x.lows) && x.lows[c] <= level; c++ {
			for _, s := range x.columns[c] {
				if s.High <= level {
					break
				}
				if s.Low <= level && !yield(s.Block) {
					return
				}
			}
		}
	}
}
