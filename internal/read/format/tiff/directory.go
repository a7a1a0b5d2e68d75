package tiff

import (
	"encoding/binary"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

// mostPages bounds the directories of one file.
const mostPages = 1 << 20

// The tags.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBits            = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagDescription     = 270
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamples         = 277
	tagRowsPerStrip    = 278
	tagStripBytes      = 279
	tagXResolution     = 282
	tagYResolution     = 283
	tagPlanar          = 284
	tagResolutionUnit  = 296
	tagPredictor       = 317
	tagColourMap       = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileBytes       = 325
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagDepth           = 32997
	tagPixelScale      = 33550
	tagTiePoints       = 33922
	tagTransformation  = 34264
	tagGeoKeys         = 34735
	tagGeoDoubles      = 34736
	tagGeoText         = 34737
	tagGDALMetadata    = 42112
	tagNoData          = 42113
	tagPolynomials     = 50844
	rational, fraction = 5, 10 // the types whose values are pairs
)

var fieldKinds = map[int]block.Kind{
	1: block.Uint8, 2: block.Uint8, 3: block.Uint16, 4: block.Uint32, rational: block.Uint32, 6: block.Int8, 7: block.Uint8,
	8: block.Int16, 9: block.Int32, fraction: block.Int32, 11: block.Float32, 12: block.Float64, 13: block.Uint32,
	16: block.Uint64, 17: block.Int64, 18: block.Uint64,
}

// reader reads directories and their values. It keeps its first fault in err, and then gives zeros.
type reader struct {
	content *block.Content
	order   binary.ByteOrder
	word    int   // the bytes in an offset: 4, or 8 in BigTIFF
	budget  int64 // of bytes; directories that share long values could otherwise cost the square of the file's size
	err     error
}

// directory is one image file directory.
type directory struct {
	*reader
	entries []byte
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = source.Damaged(r.content.Path, format, args...)
	}
}

func (r *reader) bytes(offset, length int64) (b []byte) {
	if r.err == nil {
		b, r.err = r.content.Bytes(offset, length)
	}
	r.budget -= int64(len(b))
	if r.budget < 0 {
		r.fail("its directories overlap")
	}
	return b
}

// unsigned reads a count or an offset of 2, 4 or 8 bytes. One that no file could reach is made the largest that is safe to add.
func (r *reader) unsigned(b []byte) int64 {
	switch len(b) {
	case 2:
		return int64(r.order.Uint16(b))
	case 4:
		return int64(r.order.Uint32(b))
	case 8:
		return int64(min(r.order.Uint64(b), 1<<52))
	}
	return 0
}

// directories follows the chain from the file's header.
func directories(content *block.Content) ([]directory, error) {
	r := &reader{content: content, order: binary.LittleEndian, word: 4, budget: 2*content.StoredSize() + 16<<20}
	head := r.bytes(0, 8)
	if r.err != nil || !isTIFF(head) {
		return nil, source.Damaged(content.Path, "it does not start with a whole TIFF header")
	}
	if head[0] == 'M' {
		r.order = binary.BigEndian
	}
	next, countBytes := r.unsigned(head[4:]), int64(2)
	if r.unsigned(head[2:4]) == 43 {
		next = r.unsigned(r.bytes(8, 8))
		countBytes = 8
		r.word = 8
	}
	var chain []directory
	for seen := map[int64]bool{}; next != 0 && r.err == nil; {
		if seen[next] || len(chain) == mostPages {
			r.fail("its pages run in a circle, or number over %d", mostPages)
		}
		length := r.unsigned(r.bytes(next, countBytes)) * int64(r.entryBytes())
		if b := r.bytes(next+countBytes, length+int64(r.word)); r.err == nil {
			seen[next] = true
			chain = append(chain, directory{r, b[:length]})
			next = r.unsigned(b[length:])
		}
	}
	if chain == nil {
		r.fail("it has no pages")
	}
	return chain, r.err
}

func (r *reader) entryBytes() int { return 4 + 2*r.word }

// field gives a tag's value as it is stored, or nil.
func (d directory) field(tag int) (stored []byte, fieldType int) {
	for e := d.entries; len(e) > 0; e = e[d.entryBytes():] {
		fieldType = int(d.order.Uint16(e[2:]))
		if int(d.order.Uint16(e)) != tag || fieldKinds[fieldType] == 0 {
			continue
		}
		length := d.unsigned(e[4:][:d.word]) * int64(fieldKinds[fieldType].Size())
		value := e[4+d.word:][:d.word]
		if fieldType == rational || fieldType == fraction {
			length *= 2
		}
		if length <= int64(d.word) {
			return value[:length], fieldType
		}
		return d.bytes(d.unsigned(value), length), fieldType
	}
	return nil, 0
}

func (d directory) numbers(tag int) []float64 {
	stored, fieldType := d.field(tag)
	if len(stored) == 0 {
		return nil
	}
	numbers := block.Sample{Kind: fieldKinds[fieldType], BigEndian: d.order == binary.BigEndian}.Floats(stored)
	if fieldType == rational || fieldType == fraction {
		for i := range len(numbers) / 2 {
			numbers[i] = numbers[2*i] / numbers[2*i+1]
		}
		return numbers[:len(numbers)/2]
	}
	return numbers
}

// integer gives the first of a tag's numbers, which must fit 32 bits.
func (d directory) integer(tag, otherwise int) int {
	numbers := d.numbers(tag)
	if numbers == nil {
		return otherwise
	}
	if !(0 <= numbers[0] && numbers[0] < 1<<32) {
		d.fail("its tag %d holds %v", tag, numbers[0])
		return otherwise
	}
	return int(numbers[0])
}

func (d directory) text(tag int) string {
	stored, _ := d.field(tag)
	return strings.Trim(string(stored), "\x00 \r\n")
}

// number gives the first of a tag's numbers, or 0.
func (d directory) number(tag int) float64 { return append(d.numbers(tag), 0)[0] }
