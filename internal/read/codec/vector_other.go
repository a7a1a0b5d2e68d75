//go:build !amd64 || purego

package codec

func vectorUnshuffle(_, _ []byte, _, _ int) int { return 0 }

func vectorAdler(low, high uint64, b []byte) (_, _ uint64, rest []byte) { return low, high, b }
