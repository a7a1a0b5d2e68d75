package tiff

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"golang.org/x/image/tiff/lzw"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
)

const uncompressed, jpegCode, packBits = 1, 7, 32773

// compression decodes a tile to at most so many bytes.
type compression struct {
	decode func(p *page, src []byte, most int) ([]byte, error) // nil if there is nothing to do
	ratio  float64                                             // the most that it can shrink anything
}

func using(c codec.Codec) func(*page, []byte, int) ([]byte, error) {
	return func(_ *page, src []byte, most int) ([]byte, error) { return c(src, most) }
}

var compressions = map[int]compression{
	uncompressed: {nil, 1},
	5:            {using(decodeLZW), 4096},
	jpegCode:     {(*page).decodeJPEG, 2048},
	8:            {using(codec.Zlib), 1032},
	32946:        {using(codec.Zlib), 1032},
	packBits:     {using(codec.PackBits), 64},
	50000:        {using(codec.Zstd), 1 << 15},
}

var otherCompressions = map[int]string{
	2: " (CCITT)", 3: " (CCITT fax 3)", 4: " (CCITT fax 4)", 6: " (old-style JPEG)", 33003: " (JPEG 2000)", 33005: " (JPEG 2000)",
	34712: " (JPEG 2000)", 34887: " (LERC)", 34925: " (LZMA)", 50001: " (WebP)", 50002: " (JPEG XL)",
}

// load decodes one tile to whole samples in the file's byte order, or gives nil if it is absent.
func (p *page) load(tile int) ([]byte, error) {
	if p.lengths[tile] == 0 {
		return nil, nil
	}
	stored := codec.Buffer(int(p.lengths[tile]))
	if err := p.content.Fill(stored, int64(p.offsets[tile])); err != nil {
		return nil, err
	}
	if p.reversedBits {
		for i, b := range stored {
			stored[i] = bits.Reverse8(b)
		}
	}
	size, needed := p.tileHeight*p.rowBytes(), p.rows(tile)*p.rowBytes()
	decoded := stored
	err := error(nil)
	if p.compression.decode != nil {
		decoded, err = p.compression.decode(p, stored, size)
		codec.Release(stored)
	}
	if err == nil && len(decoded) < needed {
		err = fmt.Errorf("it holds %d bytes in place of %d", len(decoded), needed)
	}
	if err != nil {
		return nil, chunk.Fault(p.content.Path, fmt.Sprintf("the strip or tile at byte %.0f", p.offsets[tile]), err)
	}
	p.undoPredictor(decoded[:needed])
	decoded = slices.Grow(decoded[:needed], size-needed)[:size]
	if !p.whole() {
		return p.widen(decoded), nil
	}
	return decoded, nil
}

func decodeLZW(src []byte, most int) ([]byte, error) {
	if len(src) > 1 && src[0] == 0 && src[1]&1 == 1 {
		return nil, fmt.Errorf("old-style LZW: %w", errors.ErrUnsupported)
	}
	dst := codec.Buffer(most)
	r := lzw.NewReader(bytes.NewReader(src), lzw.MSB, 8)
	n, err := io.ReadFull(r, dst)
	if err == io.ErrUnexpectedEOF { // the last strip is short, and the caller knows by how much
		err = nil
	}
	return dst[:n], errors.Join(err, r.Close())
}

func (p *page) decodeJPEG(src []byte, _ int) ([]byte, error) {
	if len(p.tables) > 4 && len(src) > 2 { // each is a stream with markers for its start and end
		src = slices.Concat(p.tables[:len(p.tables)-2], src[2:])
	}
	return codec.JPEG(src, codec.Image{Width: p.tileWidth, Height: p.tileHeight, Channels: p.interleaved()}, p.colours == yCbCr)
}

func (p *page) undoPredictor(tile []byte) {
	var scratch []byte
	for row := range slices.Chunk(tile, p.rowBytes()) {
		switch p.predictor {
		case horizontalPredictor:
			accumulate(row, p.interleaved(), p.sample)
		case floatPredictor:
			accumulate(row, p.interleaved(), block.Sample{Kind: block.Uint8})
			scratch = append(scratch[:0], row...)
			interleave(row, scratch, p.sample)
		}
	}
}

// accumulate adds to each sample of a row the one that is stride samples before it.
func accumulate(row []byte, stride int, s block.Sample) {
	le := binary.LittleEndian
	size := s.Size()
	switch back := stride * size; {
	case size == 1:
		for i := back; i < len(row); i++ {
			row[i] += row[i-back]
		}
	case size == 2 && !s.BigEndian:
		for i := back; i < len(row); i += 2 {
			le.PutUint16(row[i:], le.Uint16(row[i:])+le.Uint16(row[i-back:]))
		}
	case size == 4 && !s.BigEndian:
		for i := back; i < len(row); i += 4 {
			le.PutUint32(row[i:], le.Uint32(row[i:])+le.Uint32(row[i-back:]))
		}
	default:
		for i := back; i < len(row); i += size {
			s.PutBits(row[i:], s.Bits(row[i:])+s.Bits(row[i-back:]))
		}
	}
}

// interleave makes samples of a row that holds all their most significant bytes, then all the next, and so on.
func interleave(dst, planes []byte, s block.Sample) {
	size := s.Size()
	n := len(dst) / size
	for rank := range size {
		place := size - 1 - rank
		if s.BigEndian {
			place = rank
		}
		for i, b := range planes[rank*n:][:n] {
			dst[i*size+place] = b
		}
	}
}

// widen unpacks samples of odd widths. Rows start on a byte, and bits run from the most significant,
// except that whole bytes follow the file's byte order.
func (p *page) widen(packed []byte) []byte {
	perRow, size := p.tileWidth*p.interleaved(), p.sample.Size()
	wide := codec.Buffer(p.tileHeight * perRow * size)
	at := 0
	for row := range slices.Chunk(packed, p.rowBytes()) {
		for i := range perRow {
			var x uint64
			for bit, end := i*p.bits, (i+1)*p.bits; bit < end; {
				n := min(8-bit%8, end-bit)
				x = x<<n | uint64(row[bit/8]<<(bit%8)>>(8-n))
				bit += n
			}
			unused := 64 - p.bits
			if p.bits%8 == 0 && !p.sample.BigEndian {
				x = bits.ReverseBytes64(x) >> unused
			}
			if p.sample.Signed() {
				x = uint64(int64(x<<unused) >> unused)
			}
			p.sample.PutBits(wide[at:], x)
			at += size
		}
	}
	codec.Release(packed)
	return wide
}

// encode stores a number as one sample.
func encode(s block.Sample, x float64) []byte {
	stored := make([]byte, s.Size())
	switch {
	case s.Kind == block.Float32:
		s.PutBits(stored, uint64(math.Float32bits(float32(x))))
	case s.Kind == block.Float64:
		s.PutBits(stored, math.Float64bits(x))
	case s.Kind == block.Float16 && x != 0:
		s.PutBits(stored, 0x7e00) // NaN, which is what the number stands for
	case !math.IsNaN(x):
		s.PutBits(stored, uint64(int64(x)))
	}
	return stored
}
