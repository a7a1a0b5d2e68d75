package grib

// From a field's packed integers to its values.

import (
	"bytes"
	"encoding/binary"
	"image"
	pngcodec "image/png"
	"math"
	"math/bits"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/codec"
)

// The methods of packing, by their templates in section 5.
const (
	simple      = 0
	grouped     = 2 // "complex"
	differenced = 3
	ieee        = 4
	png         = 41
	ccsds       = 42
)

// mostBits bounds the width of a packed integer.
const mostBits = 64

// packing turns an integer x into (reference + x·2^binaryScale) / 10^decimalScale.
type packing struct {
	method                    int
	reference                 float64
	binaryScale, decimalScale int
	bits                      int
	header                    string // section 5, where the method has more to say
}

// scale turns integers into values, in place, with the roundings of ecCodes.
func (p packing) scale(values []float64) {
	binary, decimal := math.Ldexp(1, p.binaryScale), math.Pow10(-p.decimalScale)
	for i, x := range values {
		values[i] = (float64(x*binary) + p.reference) * decimal
	}
}

// constant gives a field of no bits. Its writers leave the reference unscaled.
func (p packing) constant(values []float64) {
	for i := range values {
		values[i] = p.reference
	}
}

// load reads a stretch of the file. Its length has been held against that of its message.
func load(content *block.Content, e extent) ([]byte, error) {
	b := make([]byte, e.length)
	return b, content.Fill(b, e.offset)
}

// unpackStretch gives n values in simple packing, from the first that is wanted.
func (f *field) unpackStretch(content *block.Content, first, n int) ([]float64, error) {
	width := f.packing.bits
	from, to := int64(first*width/8), int64(((first+n)*width+7)/8)
	if width > mostBits || to > f.data.length {
		return nil, f.damaged("has too few values for its grid")
	}
	packed, err := load(content, extent{f.data.offset + from, to - from})
	if err != nil {
		return nil, err
	}
	values := make([]float64, n)
	if width == 0 {
		f.packing.constant(values)
		return values, nil
	}
	input := codec.Bits{Src: packed}
	input.Take(first * width % 8)
	input.Fill(values, width)
	f.packing.scale(values)
	return values, nil
}

// unpack gives the values of all n points, in the order of storage.
func (f *field) unpack(content *block.Content, n int) ([]float64, error) {
	if f.bitmap == (extent{}) {
		return f.unpackPresent(content, n)
	}
	if f.bitmap.length < int64(n+7)/8 {
		return nil, f.damaged("has too short a bitmap for its grid")
	}
	bitmap, err := load(content, extent{f.bitmap.offset, int64(n+7) / 8})
	if err != nil {
		return nil, err
	}
	bitmap[len(bitmap)-1] &= 0xff << (-n & 7)
	count := 0
	for _, b := range bitmap {
		count += bits.OnesCount8(b)
	}
	present, err := f.unpackPresent(content, count)
	if err != nil {
		return nil, err
	}
	values := make([]float64, n)
	for i := range values {
		values[i] = math.NaN()
		if bitmap[i/8]<<(i%8)&0x80 != 0 {
			values[i] = present[0]
			present = present[1:]
		}
	}
	return values, nil
}

// unpackPresent gives the n values that are stored.
func (f *field) unpackPresent(content *block.Content, n int) ([]float64, error) {
	p := f.packing
	header := &section{octets: []byte(p.header)}
	inGroups := (p.method == grouped || p.method == differenced) && header.count(32, 35) > 0
	if p.method == simple || n == 0 || p.bits == 0 && !inGroups {
		return f.unpackStretch(content, 0, n)
	}
	packed, err := load(content, f.data)
	if err != nil {
		return nil, err
	}
	values := make([]float64, n)
	ok := false
	switch p.method {
	case ieee:
		ok = unpackFloats(values, packed, p.bits)
	case png:
		ok = unpackPNG(values, packed)
	case ccsds:
		ok = unpackCCSDS(values, packed, p.bits, header)
	default:
		ok = unpackGroups(values, packed, p, header)
	}
	if !ok || header.short {
		return nil, f.damaged("has values that do not unpack")
	}
	if p.method != ieee {
		p.scale(values)
	}
	return values, nil
}

func unpackFloats(values []float64, packed []byte, width int) bool {
	kind, ok := map[int]block.Kind{32: block.Float32, 64: block.Float64}[width]
	if !ok || len(packed) < len(values)*width/8 {
		return false
	}
	copy(values, block.Sample{Kind: kind, BigEndian: true}.Floats(packed[:len(values)*width/8]))
	return true
}

func unpackCCSDS(values []float64, packed []byte, width int, header *section) bool {
	const predicted = 8
	size := header.code(23)
	coder := codec.Szip{Bits: width, Block: size, Line: size * header.count(24, 25), Predicted: header.code(22)&predicted != 0}
	return coder.Lines(packed, len(values), func(line []uint64) {
		for i, x := range line {
			values[i] = float64(x)
		}
		values = values[len(line):]
	}) == nil
}

// unpackPNG reads each pixel as one integer, its channels from the most significant.
func unpackPNG(values []float64, packed []byte) bool {
	const depthAt = 24
	size, err := pngcodec.DecodeConfig(bytes.NewReader(packed))
	if err != nil || size.Width*size.Height != len(values) {
		return false
	}
	picture, _ := pngcodec.Decode(bytes.NewReader(packed)) // nil after a fault
	var pixel func(i int) uint32
	switch p := picture.(type) {
	case *image.Gray: // fewer than 8 bits have been stretched to fill a byte
		pixel = func(i int) uint32 { return uint32(p.Pix[i]) >> (8 - packed[depthAt]) }
	case *image.Gray16:
		pixel = func(i int) uint32 { return uint32(binary.BigEndian.Uint16(p.Pix[2*i:])) }
	case *image.RGBA:
		pixel = func(i int) uint32 { return binary.BigEndian.Uint32(p.Pix[4*i:]) >> 8 }
	case *image.NRGBA:
		pixel = func(i int) uint32 { return binary.BigEndian.Uint32(p.Pix[4*i:]) }
	default:
		return false
	}
	for i := range values {
		values[i] = float64(pixel(i))
	}
	return true
}
