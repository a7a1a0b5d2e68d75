//go:build !purego

package classify

import (
	"unsafe"

	"github.com/avid/avid/internal/base/simd"
)

// A comparer classifies 64 samples for each of at least one word. Limit and bias hold as many samples
// as fit. Integers are compared as signed, after an exclusive or with the bias.
type comparer func(mask *uint64, samples *byte, words int, limit, bias uint64) (missing bool)

// kernels are those for one type of sample. There are none for 64-bit integers.
type kernels struct {
	above   [simd.AVX512 + 1]comparer
	missing comparer
	widen   func(low, high, rows *byte, width, length int)
	bias    uint64
}

// The kernels by the size of a sample.
var (
	signed = [9]kernels{
		1: {above: [...]comparer{nil, aboveInt8AVX2, aboveInt8AVX512}, widen: widenInt8AVX2},
		2: {above: [...]comparer{nil, aboveInt16AVX2, aboveInt16AVX512}, widen: widenInt16AVX2},
		4: {above: [...]comparer{nil, aboveInt32AVX2, aboveInt32AVX512}, widen: widenInt32AVX2},
	}
	unsigned = [9]kernels{
		1: {above: [...]comparer{nil, aboveInt8AVX2, aboveInt8AVX512}, widen: widenUint8AVX2, bias: 0x8080808080808080},
		2: {above: [...]comparer{nil, aboveInt16AVX2, aboveInt16AVX512}, widen: widenUint16AVX2, bias: 0x8000800080008000},
		4: {above: [...]comparer{nil, aboveInt32AVX2, aboveInt32AVX512}, widen: widenUint32AVX2, bias: 0x8000000080000000},
	}
	floats = [9]kernels{
		4: {above: [...]comparer{nil, aboveFloat32AVX2, aboveFloat32AVX512}, missing: missingFloat32AVX2, widen: widenFloat32AVX2},
		8: {above: [...]comparer{nil, aboveFloat64AVX2, aboveFloat64AVX512}, missing: missingFloat64AVX2, widen: widenFloat64AVX2},
	}
)

func kernelsFor[T Number]() *kernels {
	switch size := unsafe.Sizeof(T(0)); {
	case IsFloat[T]():
		return &floats[size]
	case isSigned[T]():
		return &signed[size]
	default:
		return &unsigned[size]
	}
}

func start[T Number](samples []T) *byte { return (*byte)(unsafe.Pointer(&samples[0])) }

// repeated fills a word with copies of a sample.
func repeated[T Number](sample T) uint64 {
	switch p := unsafe.Pointer(&sample); unsafe.Sizeof(sample) {
	case 1:
		return uint64(*(*uint8)(p)) * 0x0101010101010101
	case 2:
		return uint64(*(*uint16)(p)) * 0x0001000100010001
	case 4:
		return uint64(*(*uint32)(p)) * 0x0000000100000001
	default:
		return *(*uint64)(p)
	}
}

// vectorAbove fills a mask that is not empty, unless it reports that it cannot.
func vectorAbove[T Number](mask []uint64, samples []T, limit T) (missing, ok bool) {
	k := kernelsFor[T]()
	above := k.above[simd.Use]
	if above == nil {
		return false, false
	}
	return above(&mask[0], start(samples), len(mask), repeated(limit)^k.bias, k.bias), true
}

// vectorMissing returns how many words of the mask it has filled.
func vectorMissing[T Number](mask []uint64, samples []T) (words int) {
	if simd.Use == simd.None || len(mask) == 0 {
		return 0
	}
	kernelsFor[T]().missing(&mask[0], start(samples[:64*len(mask)]), len(mask), 0, 0)
	return len(mask)
}

func vectorWiden[T Number](low, high, rows []T) (ok bool) {
	size := int(unsafe.Sizeof(T(0)))
	widen := kernelsFor[T]().widen
	if simd.Use == simd.None || widen == nil || len(low)*size < 32 || len(rows)%len(low) != 0 {
		return false
	}
	widen(start(low), start(high), start(rows), len(low)*size, len(rows)*size)
	return true
}
