package hdf5

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/avid/avid/internal/read/codec"
)

var (
	plainFilters = map[int]codec.Codec{
		1: codec.Zlib, 3: codec.Fletcher32, 307: codec.Bzip2, 32000: codec.LZF, 32001: codec.Blosc, 32015: codec.Zstd,
	}
	// otherFilters are registered ones that a file need not name.
	otherFilters = map[int]string{
		4: "szip", 5: "n-bit", 6: "scale-offset", 32004: "LZ4", 32008: "bitshuffle", 32013: "ZFP", 32017: "SZ", 32026: "Blosc2",
	}
	errFewBits = errors.New("it has too few bits")
)

func (d *Dataset) readFilters(o object) error {
	c, ok := o.find(filtersMessage)
	if !ok {
		return nil
	}
	version, count := c.version(1, 2), c.int(1)
	if version == 1 {
		c.skip(6)
	}
	for ; count > 0 && c.err == nil; count-- {
		id, nameBytes := c.int(2), 0
		if version == 1 || id >= 256 {
			nameBytes = c.int(2)
		}
		c.skip(2)
		settings := make([]int, min(c.int(2), c.left()))
		name := c.part(nameBytes)
		for i := range settings {
			settings[i] = c.int(4)
		}
		if version == 1 {
			c.skip(len(settings) % 2 * 4)
		}
		undo := d.undo(id, settings)
		if undo == nil {
			label := fmt.Sprintf("%s filter (number %d)", cmp.Or(otherFilters[id], name.text(1), "unnamed"), id)
			d.Err = d.f.unsupported("the %s of %q", label, d.Name).Fix("write it with deflate, as h5repack -f GZIP=4 does")
		}
		d.filters = append(d.filters, undo)
	}
	return c.err
}

// undo gives the codec for a filter, or nil.
func (d *Dataset) undo(id int, settings []int) codec.Codec {
	const shuffle, szip, nBit, scaleOffset = 2, 4, 5, 6
	switch t := d.Type; {
	case id == shuffle && len(settings) > 0:
		return codec.Unshuffle(settings[0])
	case id == shuffle:
		return codec.Unshuffle(t.Size)
	case id == szip && len(settings) >= 4:
		const bigEndian, predicted = 16, 32
		return codec.Szip{Block: settings[1], Bits: settings[2], Line: settings[3],
			Predicted: settings[0]&predicted != 0, BigEndian: settings[0]&bigEndian != 0}.Decode
	case id == nBit && len(settings) > 1 && settings[1] != 0: // every bit is in use
		return func(src []byte, _ int) ([]byte, error) { return src, nil }
	case id == nBit && t.Class == Number:
		return func(src []byte, _ int) ([]byte, error) {
			return d.unpackBits(src, t.precision, func(x uint64) uint64 { return x << t.shift })
		}
	case id == scaleOffset && t.Class == Number && len(settings) >= 8+ceilDiv(t.Size, 4) && (t.Sample.Whole() || t.Size >= 4):
		return func(src []byte, _ int) ([]byte, error) { return d.unscale(src, settings) }
	}
	return plainFilters[id]
}

// codecs lists what undoes a chunk's filters, in order.
func (d *Dataset) codecs(skipped int) (codecs []codec.Codec) {
	for i, f := range slices.Backward(d.filters) {
		if skipped>>i&1 == 0 {
			codecs = append(codecs, f)
		}
	}
	return codecs
}

// unpackBits makes a chunk from numbers of a few bits each, most significant first.
func (d *Dataset) unpackBits(src []byte, width int, element func(uint64) uint64) ([]byte, error) {
	size := d.chunkBytes()
	if size/d.Type.Size*width > 8*len(src) {
		return nil, errFewBits
	}
	dst := codec.Buffer(size)
	input := codec.Bits{Src: src}
	for stored := range slices.Chunk(dst, d.Type.Size) {
		d.Type.Sample.PutBits(stored, element(input.Take(width)))
	}
	return dst, nil
}

// unscale undoes the scale-offset filter. It stores each number's excess over the chunk's least, in as few
// bits as hold them all, and floats to a given number of decimal places. All ones may mean the fill value.
func (d *Dataset) unscale(src []byte, settings []int) ([]byte, error) {
	const headerBytes = 21
	t := d.Type
	places := int(int32(settings[1]))
	hasFill := settings[7] != 0
	if t.Sample.Whole() && places == 8*t.Size { // the writer asked for every bit, and the filter did nothing
		return src, nil
	}
	if len(src) < headerBytes || int(binary.LittleEndian.Uint32(src)) > 8*t.Size {
		return nil, errFewBits
	}
	width := int(binary.LittleEndian.Uint32(src))
	least := binary.LittleEndian.Uint64(src[5:])
	if width == 8*t.Size { // the numbers themselves, little-endian
		return d.unpackBits(src[headerBytes:], width, func(x uint64) uint64 { return bits.ReverseBytes64(x) >> (64 - width) })
	}
	fill := uint64(settings[8])
	if t.Size == 8 {
		fill |= uint64(settings[9]) << 32
	}
	return d.unpackBits(src[headerBytes:], width, func(x uint64) uint64 {
		switch {
		case hasFill && x == 1<<width-1:
			return fill
		case t.Sample.Whole():
			return x + least
		case t.Size == 4:
			return uint64(math.Float32bits(float32(x)/float32(math.Pow10(places)) + math.Float32frombits(uint32(least))))
		}
		return math.Float64bits(float64(x)/math.Pow10(places) + math.Float64frombits(least))
	})
}
