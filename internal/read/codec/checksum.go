package codec

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
	"slices"
)

// CRC32C checks and drops a final CRC-32C.
func CRC32C(src []byte, _ int) ([]byte, error) {
	body, stored, err := splitChecksum(src)
	if err == nil && crc32.Checksum(body, crc32.MakeTable(crc32.Castagnoli)) != stored {
		return nil, errChecksum
	}
	return body, err
}

// Fletcher32 checks and drops a final Fletcher checksum, as HDF5 computes it.
func Fletcher32(src []byte, _ int) ([]byte, error) {
	body, stored, err := splitChecksum(src)
	if err != nil {
		return nil, err
	}
	var low, high uint64
	for run := range slices.Chunk(body, 1<<20) { // too short for the sums to overflow
		for ; len(run) >= 2; run = run[2:] {
			low += uint64(binary.BigEndian.Uint16(run))
			high += low
		}
		if len(run) == 1 {
			low += uint64(run[0]) << 8
			high += low
		}
		low, high = low%0xffff, high%0xffff
	}
	matches := func(sum uint32) bool { return uint64(sum>>16)%0xffff == high && uint64(sum&0xffff)%0xffff == low }
	// Before 1.6.3, the library swapped the bytes of each half on little-endian machines.
	if !matches(stored) && !matches(bits.RotateLeft32(bits.ReverseBytes32(stored), 16)) {
		return nil, errChecksum
	}
	return body, nil
}

// adler32 is zlib's checksum: the sum of the bytes, and the sum of those running sums. It takes 32 bytes at
// once in lanes of 16 bits, which a product then weights and adds up in its top lane.
func adler32(b []byte) uint32 {
	const modulus, ones = 65521, 0x0001000100010001
	le := binary.LittleEndian
	low := uint64(1)
	high := uint64(0)
	for ; len(b) > 0; low, high = low%modulus, high%modulus {
		run := b[:min(len(b), 1<<20)] // too short for the sums to overflow
		b = b[len(run):]
		for low, high, run = vectorAdler(low, high, run); len(run) >= 32; run = run[32:] {
			w0, w1, w2, w3 := le.Uint64(run), le.Uint64(run[8:]), le.Uint64(run[16:]), le.Uint64(run[24:])
			even0, odd0 := w0&evenBytes, w0>>8&evenBytes
			even1, odd1 := even0+w1&evenBytes, odd0+w1>>8&evenBytes
			even2, odd2 := even1+w2&evenBytes, odd1+w2>>8&evenBytes
			even, odd := even2+w3&evenBytes, odd2+w3>>8&evenBytes
			earlier := (even0 + odd0 + even1 + odd1 + even2 + odd2) * ones >> 48
			high += 32*low + 8*earlier + (even*0x0008000600040002+odd*0x0007000500030001)>>48
			low += (even + odd) * ones >> 48
		}
		for _, x := range run {
			low += uint64(x)
			high += low
		}
	}
	return uint32(high<<16 | low)
}

func splitChecksum(src []byte) (body []byte, sum uint32, err error) {
	if len(src) < 4 {
		return nil, 0, errShort
	}
	return src[:len(src)-4], binary.LittleEndian.Uint32(src[len(src)-4:]), nil
}
