//go:build !purego

package codec

import "github.com/avid/avid/internal/base/simd"

// vectorUnshuffle joins two or four planes of n bytes, and returns how many elements it did.
func vectorUnshuffle(dst, src []byte, n, size int) int {
	switch {
	case simd.Use == simd.None || n < 32:
		return 0
	case size == 2:
		unshufflePairsAVX2(&dst[:2*n][0], &src[:2*n][0], n, n/32)
	case size == 4:
		unshuffleAVX2(&dst[:4*n][0], &src[:4*n][0], n, n/32)
	default:
		return 0
	}
	return n &^ 31
}

// vectorAdler adds the start of b to Adler's two sums, and gives the rest of it.
func vectorAdler(low, high uint64, b []byte) (_, _ uint64, rest []byte) {
	const mostBlocks = 1024 // too few for a lane to overflow
	for simd.Use != simd.None && len(b) >= 32 {
		var sums [3][8]uint32
		blocks := min(len(b)/32, mostBlocks)
		adlerAVX2(&sums, &b[0], blocks)
		high += uint64(32*blocks) * low
		b = b[32*blocks:]
		for lane := range 8 {
			low, high = low+uint64(sums[0][lane]), high+32*uint64(sums[1][lane])+uint64(sums[2][lane])
		}
	}
	return low, high, b
}
