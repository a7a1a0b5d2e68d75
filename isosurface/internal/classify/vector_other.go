//go:build !amd64 || purego

package classify

func vectorAbove[T Number]([]uint64, []T, T) (missing, ok bool) { return false, false }

func vectorMissing[T Number]([]uint64, []T) (words int) { return 0 }

func vectorWiden[T Number](_, _, _ []T) bool { return false }
