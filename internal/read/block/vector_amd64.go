//go:build !purego

package block

import "github.com/avid/avid/internal/base/simd"

// These take the start of their samples, and return how many they did.

func vectorUnpack(values []float64, samples []int16, scale, offset float64) int {
	if simd.Use == simd.None || len(samples) < 16 {
		return 0
	}
	unpackAVX2(&values[:len(samples)][0], &samples[0], len(samples)/16, scale, offset)
	return len(samples) &^ 15
}

func vectorContains(samples []int16, wanted int16) (found bool, done int) {
	if simd.Use == simd.None || len(samples) < 16 {
		return false, 0
	}
	return containsAVX2(&samples[0], len(samples)/16, &wanted) != 0, len(samples) &^ 15
}
