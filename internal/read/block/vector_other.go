//go:build !amd64 || purego

package block

func vectorUnpack([]float64, []int16, float64, float64) int { return 0 }

func vectorContains([]int16, int16) (found bool, done int) { return false, 0 }
