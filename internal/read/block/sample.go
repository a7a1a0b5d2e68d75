// Package block reads dense arrays of binary samples, a box at a time, from plain or compressed files.
// The readers of raw, NRRD, NIfTI, MetaImage, VTK, DICOM, TIFF and npy files share it.
package block

import (
	"encoding/binary"
	"math"
	"math/bits"
	"unsafe"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
)

// Kind is a type of stored sample.
type Kind uint8

// The kinds. Float16 is widened to float32; the others stay as they are.
const (
	Int8 Kind = iota + 1
	Uint8
	Int16
	Uint16
	Int32
	Uint32
	Int64
	Uint64
	Float16
	Float32
	Float64
)

var kinds = [...]struct {
	name string
	size int
}{
	Int8: {"int8", 1}, Uint8: {"uint8", 1}, Int16: {"int16", 2}, Uint16: {"uint16", 2},
	Int32: {"int32", 4}, Uint32: {"uint32", 4}, Int64: {"int64", 8}, Uint64: {"uint64", 8},
	Float16: {"float16", 2}, Float32: {"float32", 4}, Float64: {"float64", 8},
}

// KindNames lists the names that KindNamed knows.
func KindNames() []string {
	var names []string
	for _, k := range kinds[Int8:] {
		names = append(names, k.name)
	}
	return names
}

// KindNamed returns the kind with a name such as uint8, or 0.
func KindNamed(name string) Kind {
	for k := Int8; k <= Float64; k++ {
		if k.String() == name {
			return k
		}
	}
	return 0
}

func (k Kind) String() string { return kinds[k].name }

// Size gives the bytes that one sample takes in a file.
func (k Kind) Size() int { return kinds[k].size }

// Whole reports whether the kind is an integer.
func (k Kind) Whole() bool { return k < Float16 }

// Signed reports whether the kind is an integer that may be negative.
func (k Kind) Signed() bool { return k == Int8 || k == Int16 || k == Int32 || k == Int64 }

// Sample is a kind in a byte order.
type Sample struct {
	Kind
	BigEndian bool
}

// Bytes gives the size of an array, or false if a length is negative or no file could be so large.
func (s Sample) Bytes(shape ...int) (int64, bool) {
	const largest = 1 << 60
	total := uint64(s.Size())
	for _, n := range shape {
		high, low := bits.Mul64(total, uint64(n))
		if n < 0 || high != 0 || low > largest {
			return 0, false
		}
		total = low
	}
	return int64(total), true
}

// Column makes an array, whose memory fill sets to the samples as they are stored.
func (s Sample) Column(shape []int, fill func(stored []byte) error) (data.Column, error) {
	return s.ColumnIn(nil, shape, fill)
}

// ColumnIn is Column in borrowed memory, which may hold anything at first.
func (s Sample) ColumnIn(memory *loan.Loan, shape []int, fill func(stored []byte) error) (data.Column, error) {
	switch s.Kind {
	case Int8:
		return column[int8](s, memory, shape, fill)
	case Uint8:
		return column[uint8](s, memory, shape, fill)
	case Int16:
		return column[int16](s, memory, shape, fill)
	case Uint16:
		return column[uint16](s, memory, shape, fill)
	case Int32:
		return column[int32](s, memory, shape, fill)
	case Uint32:
		return column[uint32](s, memory, shape, fill)
	case Int64:
		return column[int64](s, memory, shape, fill)
	case Uint64:
		return column[uint64](s, memory, shape, fill)
	case Float32:
		return column[float32](s, memory, shape, fill)
	case Float64:
		return column[float64](s, memory, shape, fill)
	}
	halves, err := column[uint16](s, memory, shape, fill)
	if err != nil {
		return data.Column{}, err
	}
	wide := make([]float32, halves.Len())
	for i, h := range halves.Native().([]uint16) {
		wide[i] = widen(h)
	}
	return data.NewColumn(wide, shape...), nil
}

// Floats decodes a few stored samples, such as those of an attribute.
func (s Sample) Floats(stored []byte) []float64 {
	values, _ := s.Column([]int{len(stored) / s.Size()}, func(dst []byte) error { // fails only if this does
		copy(dst, stored)
		return nil
	})
	return values.Floats()
}

func column[T data.Number](s Sample, memory *loan.Loan, shape []int, fill func([]byte) error) (data.Column, error) {
	samples := loan.Take[T](memory, product(shape))
	stored := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(samples))), len(samples)*s.Size())
	if err := fill(stored); err != nil {
		return data.Column{}, err
	}
	if hostIsBig := binary.NativeEndian.Uint16([]byte{0, 1}) == 1; s.BigEndian != hostIsBig {
		swapBytes(stored, s.Size())
	}
	return data.NewColumn(samples, shape...), nil
}

func swapBytes(b []byte, size int) {
	switch size {
	case 2:
		const low = 0x00ff00ff00ff00ff
		for ; len(b) >= 8; b = b[8:] {
			four := binary.LittleEndian.Uint64(b)
			binary.LittleEndian.PutUint64(b, four&low<<8|four>>8&low)
		}
		for ; len(b) >= 2; b = b[2:] {
			b[0], b[1] = b[1], b[0]
		}
	case 4:
		for ; len(b) >= 4; b = b[4:] {
			binary.LittleEndian.PutUint32(b, binary.BigEndian.Uint32(b))
		}
	case 8:
		for ; len(b) >= 8; b = b[8:] {
			binary.LittleEndian.PutUint64(b, binary.BigEndian.Uint64(b))
		}
	}
}

// widen converts an IEEE 754 half-precision number, which float32 holds exactly.
func widen(half uint16) float32 {
	sign, magnitude := uint32(half>>15)<<31, uint32(half&0x7fff)<<13
	if half&0x7c00 == 0x7c00 {
		return math.Float32frombits(sign | 0x7f800000 | magnitude)
	}
	// The product mends the exponent's bias, and makes subnormal numbers normal.
	return math.Float32frombits(sign|magnitude) * 0x1p112
}

func product(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}

// Bits gives the bits of the stored sample that b starts with.
func (s Sample) Bits(b []byte) (x uint64) {
	for i := range s.Size() {
		x |= uint64(b[i]) << s.shift(i)
	}
	return x
}

// PutBits stores the low bits of x as a sample at the start of b.
func (s Sample) PutBits(b []byte, x uint64) {
	for i := range s.Size() {
		b[i] = byte(x >> s.shift(i))
	}
}

// shift gives the place within a sample of one of its stored bytes.
func (s Sample) shift(i int) int {
	if s.BigEndian {
		return 8 * (s.Size() - 1 - i)
	}
	return 8 * i
}
