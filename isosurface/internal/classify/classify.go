// Package classify compares samples with a level, once each, and packs the answers into bit masks.
//
// Sample i of a row is bit i%64 of word i/64. Bits beyond the row's end are zero. A sample is inside
// if it is greater than the level, as exact numbers, whatever its type; NaN is never inside.
//
// On amd64 the comparisons use AVX2 or AVX-512 where the processor has them. The build tag purego
// selects the portable path, which other processors always take.
package classify

//go:generate go run -C ../../../internal/dev/avogen ./classify -pkg classify -out ../../../isosurface/internal/classify/kernels_amd64.s -stubs ../../../isosurface/internal/classify/kernels_amd64.go

import (
	"math"
	"unsafe"
)

// Number is a native sample type.
type Number interface {
	~int8 | ~uint8 | ~int16 | ~uint16 | ~int32 | ~uint32 | ~int64 | ~uint64 | ~float32 | ~float64
}

// Words is the length of the mask of n samples.
func Words(n int) int { return (n + 63) / 64 }

// Tail has the bits of the last word that a row of n samples uses.
func Tail(n int) uint64 { return math.MaxUint64 >> (-n & 63) }

// IsFloat reports whether T can hold NaN.
func IsFloat[T Number]() bool { return T(1)/2 != 0 }

func isSigned[T Number]() bool { return T(0)-T(1) < 0 }

// Level is a level in the terms of one sample type.
type Level[T Number] struct {
	limit T    // the greatest T that is not inside
	all   bool // there is no such T
}

// NewLevel prepares a level. Nothing is inside a level of NaN.
func NewLevel[T Number](level float64) Level[T] {
	if IsFloat[T]() {
		limit := T(level)
		if float64(limit) > level { // rounded up to a float32
			limit = T(math.Nextafter32(float32(limit), float32(math.Inf(-1))))
		}
		return Level[T]{limit: limit}
	}
	bits := 8 * int(unsafe.Sizeof(T(0)))
	low := 0.0
	if isSigned[T]() {
		bits--
		low = -math.Ldexp(1, bits)
	}
	switch {
	case level < low:
		return Level[T]{all: true}
	case level < math.Ldexp(1, bits):
		return Level[T]{limit: T(math.Floor(level))}
	}
	return Level[T]{limit: T(uint64(math.MaxUint64) >> (64 - bits))}
}

// Inside reports whether one sample is greater than the level.
func (l Level[T]) Inside(sample T) bool { return sample > l.limit || l.all }

// Row sets the first Words(len(row)) words of mask to the samples that are inside. It reports whether
// it met a NaN, so that clean rows need no call of Missing.
func (l Level[T]) Row(mask []uint64, row []T) (missing bool) {
	whole, rest := len(row)/64, len(row)%64
	missing = l.words(mask[:whole], row)
	switch {
	case rest == 0:
		return missing
	case whole == 0:
		var nan bool
		mask[0], nan = l.word(row)
		return nan
	}
	// The last 64 samples overlap the previous word, whose share is shifted out.
	missing = l.words(mask[whole:whole+1], row[len(row)-64:]) || missing
	mask[whole] >>= 64 - rest
	return missing
}

// Rows is Row for rows of the given width that lie end to end. Each takes Words(width) words.
func (l Level[T]) Rows(mask []uint64, samples []T, width int) (missing bool) {
	if width%64 == 0 {
		return l.Row(mask, samples)
	}
	words := Words(width)
	tail := Tail(width)
	for ; len(samples) >= words*64; mask, samples = mask[words:], samples[width:] {
		missing = l.words(mask[:words], samples) || missing // runs on into the next row
		mask[words-1] &= tail
	}
	for ; len(samples) > 0; mask, samples = mask[words:], samples[width:] {
		missing = l.Row(mask, samples[:width]) || missing
	}
	return missing
}

// Missing sets the first Words(len(row)) words of mask to the samples that are NaN, and reports
// whether there are any.
func Missing[T Number](mask []uint64, row []T) (found bool) {
	mask = mask[:Words(len(row))]
	if !IsFloat[T]() {
		clear(mask)
		return false
	}
	done := vectorMissing(mask[:len(row)/64], row)
	for w := done; w < len(mask); w++ {
		mask[w] = missingWord(row[w*64 : min(len(row), w*64+64)])
	}
	for _, word := range mask {
		if word != 0 {
			return true
		}
	}
	return false
}

// words classifies 64 samples for each word of mask.
func (l Level[T]) words(mask []uint64, samples []T) (missing bool) {
	if len(mask) == 0 {
		return false
	}
	samples = samples[:len(mask)*64]
	if !l.all {
		if missing, ok := vectorAbove(mask, samples, l.limit); ok {
			return missing
		}
	}
	for w := range mask {
		word, nan := l.word(samples[w*64 : w*64+64])
		mask[w] = word
		missing = missing || nan
	}
	return missing
}
