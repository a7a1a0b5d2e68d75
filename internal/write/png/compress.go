package png

import (
	"bytes"
	"context"
	"encoding/binary"
	"image"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/stream"
)

const (
	level       = 2
	stripPixels = 1 << 16 // in each strip that is compressed on its own
)

// strip is some rows, filtered and deflated. It ends on a whole byte, so strips can be joined.
type strip struct {
	deflated []byte
	sum      checksum
}

// appendPixels appends an image as a zlib stream. The strips depend only on the image's size.
func appendPixels(ctx context.Context, file []byte, img *image.RGBA, alpha bool) ([]byte, error) {
	height := img.Rect.Dy()
	rows := max(stripPixels/img.Rect.Dx(), 16)
	strips := make([]strip, (height+rows-1)/rows)
	err := stream.For(ctx, height, rows, func(lo, hi int) (err error) {
		c := compressors.Get().(*compressor)
		defer compressors.Put(c)
		strips[lo/rows], err = c.compress(img, img.Rect.Min.Y+lo, img.Rect.Min.Y+hi, alpha)
		return err
	})
	if err != nil {
		return nil, err
	}
	const zlibHeader, emptyLastBlock = "\x78\x5e", "\x03\x00"
	file = append(file, zlibHeader...)
	var sum checksum
	for _, s := range strips {
		file = append(file, s.deflated...)
		sum = sum.join(s.sum)
	}
	return binary.BigEndian.AppendUint32(append(file, emptyLastBlock...), sum.value()), nil
}

type compressor struct {
	deflater *flate.Writer
	line     []byte
}

var compressors = sync.Pool{New: func() any {
	deflater, _ := flate.NewWriter(nil, level) // only a wrong level fails
	return &compressor{deflater: deflater}
}}

func (c *compressor) compress(img *image.RGBA, top, bottom int, alpha bool) (strip, error) {
	var out bytes.Buffer
	var sum checksum
	c.deflater.Reset(&out)
	width := img.Rect.Dx()
	c.line = stream.Resize(c.line, 1+4*width)
	rowAt := func(y int) []uint32 { return pixel.Row(img, y) }
	if alpha {
		spare := make([]uint32, 2*width)
		rowAt = func(y int) []uint32 { return straighten(spare[y&1*width:], pixel.Row(img, y)) }
	}
	var above []uint32
	if top > img.Rect.Min.Y {
		above = rowAt(top - 1)
	}
	for y := top; y < bottom; y++ {
		row := rowAt(y)
		line := filter(c.line, row, above, alpha)
		if _, err := c.deflater.Write(line); err != nil {
			return strip{}, err
		}
		sum = sum.join(checksumOf(line))
		above = row
	}
	err := c.deflater.Flush()
	return strip{out.Bytes(), sum}, err
}

// straighten undoes the premultiplication of a row.
func straighten(dst, row []uint32) []uint32 {
	for x, p := range row {
		if a := p >> 24; a != 0 && a != 255 {
			channel := func(shift int) uint32 { return min((p>>shift&255*255+a/2)/a, 255) << shift }
			p = channel(0) | channel(8) | channel(16) | a<<24
		}
		dst[x] = p
	}
	return dst[:len(row)]
}

// filter writes a row into line as differences from the row above or from the pixel to the left,
// whichever is more often equal. In a chart, that predicts size as well as trying every filter does.
func filter(line []byte, row, above []uint32, alpha bool) []byte {
	const left, up = 1, 2
	step := 3
	if alpha {
		step = 4
	}
	line[0] = up
	length := 1 + step*len(row)
	out := line[1:]
	if above != nil && bytes.Equal(stream.Bytes(row), stream.Bytes(above)) {
		clear(out)
		return line[:length]
	}
	if above == nil || changes(row[1:], row) < changes(row, above) {
		line[0] = left
		binary.LittleEndian.PutUint32(out, row[0])
		row, above, out = row[1:], row, out[step:]
	}
	above = above[:len(row)]
	for x, p := range row {
		const high = 0x80808080 // keeps each byte's borrow from reaching the next
		binary.LittleEndian.PutUint32(out[step*x:], ((p|high)-(above[x]&^high))^((p^^above[x])&high))
	}
	return line[:length]
}

func changes(row, other []uint32) (n int) {
	other = other[:len(row)]
	for x, p := range row {
		if p != other[x] {
			n++
		}
	}
	return n
}
