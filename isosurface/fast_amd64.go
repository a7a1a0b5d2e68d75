//go:build !purego

package isosurface

// Each function here does as much of a job as the assembly can, and leaves the rest to its twin in Go.

import (
	"slices"
	"unsafe"

	"github.com/avid/avid/internal/base/simd"
)

func vectorExpand(dst []uint32, cells []uint8, at *cursor, recipes *[256]recipe) (done, corners int) {
	if simd.Use < simd.AVX2 || len(cells) == 0 {
		return 0, 0
	}
	return expandAVX2(unsafe.SliceData(dst), len(dst), &cells[0], len(cells), (*[counters]uint32)(at), &recipes[0].counter[0])
}

func vectorMixedWords(dst []uint32, lower, upper []uint64, words span, stride int) (n int, rest span) {
	count := (words.hi - words.lo) &^ 3
	if simd.Use < simd.AVX2 || count == 0 {
		return 0, words
	}
	rest = span{words.lo + count, words.hi}
	_, _, _ = dst[count-1], lower[rest.lo+stride], upper[rest.lo+stride]
	return mixedWordsAVX2(&dst[0], &lower[0], &upper[0], words.lo, rest.lo, stride), rest
}

func (s *scanner) vectorScan(words []uint32, lower, upper *mask) (rest []uint32) {
	if simd.Use < simd.AVX2 || s.k == 0 || lower.holes || upper.holes {
		return words
	}
	n, _ := slices.BinarySearch(words, uint32(s.shape.words*(s.size[1]-1)))
	scanWords := scanWordsAVX2
	odd := &s.odd
	if simd.Use >= simd.AVX512 {
		scanWords = scanWordsAVX512
	}
	for batch := range slices.Chunk(words[:n], len(odd)) {
		room, first := 64*len(batch), len(s.cells)
		nx, ny, nz, cells, odds, corners := scanWords(&batch[0], len(batch), &lower.inside[0], &upper.inside[0],
			s.shape.words, s.shift, s.lastWhole(), s.weights,
			spare(&s.cuts[0], room), spare(&s.cuts[1], room), spare(&s.cuts[2], room), spare(&s.cells, room), (*byte)(unsafe.Pointer(odd)))
		for axis, added := range [3]int{nx, ny, nz} {
			s.cuts[axis] = s.cuts[axis][:len(s.cuts[axis])+added]
		}
		s.cells = s.cells[:first+cells]
		s.corners += corners
		for _, w := range odd[:odds] {
			w.first += uint32(first)
			s.findSpecials(w, square{}, square{})
		}
	}
	return words[n:]
}

// spare makes room after the end of a list, and points to it.
func spare[T any](list *[]T, room int) *T {
	*list = slices.Grow(*list, room)
	return &(*list)[len(*list):cap(*list)][0]
}
