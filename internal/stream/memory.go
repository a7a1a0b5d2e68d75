package stream

import "unsafe"

const hugePage = 2 << 20

// Allocate returns n zero samples, for a result that is about to be filled. A large one asks for huge pages.
func Allocate[T Sample](n int) []T {
	samples := make([]T, n)
	if size := n * int(unsafe.Sizeof(T(0))); size >= hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&samples[0])), size))
	}
	return samples
}
