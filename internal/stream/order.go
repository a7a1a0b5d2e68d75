package stream

import (
	"encoding/binary"
	"io"
	"slices"
	"unsafe"
)

// FromOrderedReader is FromReader for samples in a given byte order.
func FromOrderedReader[T Sample](r io.Reader, order binary.ByteOrder, planeSize int) func(first, count int, spare []T) ([]T, error) {
	read := FromReader[T](r, planeSize)
	size := int(unsafe.Sizeof(T(0)))
	if size == 1 || order.Uint16([]byte{1, 0}) == binary.NativeEndian.Uint16([]byte{1, 0}) {
		return read
	}
	return func(first, count int, spare []T) ([]T, error) {
		samples, err := read(first, count, spare)
		for sample := range slices.Chunk(Bytes(samples), size) {
			slices.Reverse(sample)
		}
		return samples, err
	}
}
