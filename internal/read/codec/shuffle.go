package codec

import "encoding/binary"

// Unshuffle gives the codec for elements of a size whose first bytes are all stored first, then their
// second bytes, and so on.
func Unshuffle(size int) Codec {
	return func(src []byte, _ int) ([]byte, error) {
		if size <= 1 || size > len(src) {
			return src, nil
		}
		dst := Buffer(len(src))
		unshuffle(dst, src, size)
		return dst, nil
	}
}

func unshuffle(dst, src []byte, size int) {
	n := len(src) / size
	done := vectorUnshuffle(dst, src, n, size)
	switch {
	case done > 0:
	case size == 2:
		done = unshuffle2(dst, src, n)
	case size == 4 || size == 8:
		for first := 0; first < size; first += 4 {
			done = unshuffle4(dst[min(first, len(dst)):], src[first*n:], n, size)
		}
	}
	unshuffleFrom(dst, src, size, done)
}

// unshuffleFrom is the plain method, for the elements from a given one on. Bytes left over stay in place.
func unshuffleFrom(dst, src []byte, size, first int) {
	n := len(src) / size
	for plane := range size {
		for i, b := range src[plane*n+first : (plane+1)*n] {
			dst[(first+i)*size+plane] = b
		}
	}
	copy(dst[n*size:], src[n*size:])
}

const (
	evenBytes = 0x00ff00ff00ff00ff
	evenPairs = 0x0000ffff0000ffff
)

// unshuffle2 joins two planes of n bytes, four elements at a time, and returns how many it did.
func unshuffle2(dst, src []byte, n int) int {
	spread := func(b []byte) uint64 {
		x := uint64(binary.LittleEndian.Uint32(b))
		x = (x | x<<16) & evenPairs
		return (x | x<<8) & evenBytes
	}
	for i := 0; i+4 <= n; i += 4 {
		binary.LittleEndian.PutUint64(dst[2*i:2*i+8], spread(src[i:i+4])|spread(src[n+i:n+i+4])<<8)
	}
	return n &^ 3
}

// unshuffle4 joins four planes of n bytes into words that lie stride bytes apart. It transposes eight
// elements at a time in registers, and returns how many it did.
func unshuffle4(dst, src []byte, n, stride int) int {
	le := binary.LittleEndian
	p0, p1, p2, p3 := src[:n], src[n:][:n], src[2*n:][:n], src[3*n:][:n]
	for i := 0; i+8 <= n; i += 8 {
		a, b, c, d := le.Uint64(p0[i:i+8]), le.Uint64(p1[i:i+8]), le.Uint64(p2[i:i+8]), le.Uint64(p3[i:i+8])
		lowEven, lowOdd := a&evenBytes|b&evenBytes<<8, a>>8&evenBytes|b&^evenBytes
		highEven, highOdd := c&evenBytes|d&evenBytes<<8, c>>8&evenBytes|d&^evenBytes
		e04, e26 := lowEven&evenPairs|highEven&evenPairs<<16, lowEven>>16&evenPairs|highEven&^evenPairs
		e15, e37 := lowOdd&evenPairs|highOdd&evenPairs<<16, lowOdd>>16&evenPairs|highOdd&^evenPairs
		if stride == 4 {
			out := (*[32]byte)(dst[4*i:])
			le.PutUint64(out[0:], e04<<32>>32|e15<<32)
			le.PutUint64(out[8:], e26<<32>>32|e37<<32)
			le.PutUint64(out[16:], e04>>32|e15>>32<<32)
			le.PutUint64(out[24:], e26>>32|e37>>32<<32)
			continue
		}
		out := (*[60]byte)(dst[8*i:])
		for k, pair := range [4]uint64{e04, e15, e26, e37} {
			le.PutUint32(out[8*k:], uint32(pair))
			le.PutUint32(out[8*k+32:], uint32(pair>>32))
		}
	}
	return n &^ 7
}

// unshuffleBits undoes a shuffle by bit. Blosc applies none unless the elements are a multiple of eight.
func unshuffleBits(dst, src []byte, size int) {
	copy(dst, src)
	n := len(src) / size
	if n%8 != 0 {
		return
	}
	row := n / 8
	for plane := range size {
		for group := range row {
			var x uint64
			for bit := range 8 {
				x |= uint64(src[(8*plane+bit)*row+group]) << (8 * bit)
			}
			x = transposeBits(x)
			for i := range 8 {
				dst[(8*group+i)*size+plane] = byte(x >> (8 * i))
			}
		}
	}
}

// transposeBits transposes a matrix of 8 by 8 bits, by swapping blocks of 1, 2 and 4.
func transposeBits(x uint64) uint64 {
	swap := func(mask uint64, shift int) {
		t := (x ^ x>>shift) & mask
		x ^= t | t<<shift
	}
	swap(0x00aa00aa00aa00aa, 7)
	swap(0x0000cccc0000cccc, 14)
	swap(0x00000000f0f0f0f0, 28)
	return x
}
