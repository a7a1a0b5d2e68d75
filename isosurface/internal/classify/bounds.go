package classify

import (
	"math"
	"unsafe"
)

// Empty gives the bounds of no samples: the greatest T as low, and the least as high.
func Empty[T Number]() (low, high T) {
	if IsFloat[T]() {
		return T(math.Inf(1)), T(math.Inf(-1))
	}
	bits := 8 * unsafe.Sizeof(low)
	if isSigned[T]() {
		bits--
	}
	low = T(uint64(math.MaxUint64) >> (64 - bits))
	return low, low + 1 // wraps round
}

// Widen makes low[i] and high[i] bound column i of some rows too, which are as long as low and lie end
// to end. It skips NaN.
func Widen[T Number](low, high, rows []T) {
	if len(rows) > 0 && !vectorWiden(low, high[:len(low)], rows) {
		widen(low, high, rows)
	}
}

// Bounds gives the least of low and the greatest of high, which are not empty and have no NaN.
func Bounds[T Number](low, high []T) (least, greatest T) {
	least, greatest = low[0], high[0]
	for i, v := range low {
		least, greatest = min(least, v), max(greatest, high[i])
	}
	return least, greatest
}
