// Package gif writes looping GIF animations.
//
// All frames share one palette and nothing is dithered, so a colour that stays the same in the scene
// stays the same on screen. Each frame holds only the rectangle that changed.
package gif

import (
	"context"
	"encoding/binary"
	"image"
	"io"
	"math"
	"sync"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/stream"
)

// unchanged is the transparent index, which follows the palette's colours.
const unchanged = paletteSize

// Animation writes opaque frames.
type Animation struct {
	io.Writer // takes the encoded frames, in order

	Palette *Palette
	Rate    float64 // frames a second; above 50 they are shown at 50
}

type scratch struct {
	indices    []uint8
	compressor compressor
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Encode appends frame i to buffer. It is safe for concurrent use.
func (a *Animation) Encode(_ context.Context, buffer []byte, i int, frame, previous *image.RGBA) ([]byte, error) {
	const control, descriptor, keep, transparent = "\x21\xf9\x04", 0x2c, 1 << 2, 1
	if i == 0 {
		buffer = a.appendHeader(buffer, frame.Rect.Size())
	}
	s := scratches.Get().(*scratch)
	defer scratches.Put(s)
	r := pixel.Changed(frame, previous)
	s.indices = stream.Resize(s.indices, r.Dx()*r.Dy())
	flags := byte(keep)
	if previous != nil && fewChanges(frame, previous, r) {
		flags |= transparent
		a.Palette.indexChanges(s.indices, frame, previous, r)
	} else {
		a.Palette.indexAll(s.indices, frame, r)
	}
	buffer = append(appendWords(append(append(buffer, control...), flags), a.delay(i)), unchanged, 0)
	buffer = append(appendWords(append(buffer, descriptor), r.Min.X, r.Min.Y, r.Dx(), r.Dy()), 0)
	return s.compressor.append(buffer, s.indices), nil
}

// Close ends the file.
func (a *Animation) Close() error {
	const trailer = 0x3b
	_, err := a.Write([]byte{trailer})
	return err
}

func (a *Animation) appendHeader(buffer []byte, size image.Point) []byte {
	const fullGlobalPalette, loopForever = 0xf7, "\x21\xff\x0bNETSCAPE2.0\x03\x01\x00\x00\x00"
	buffer = append(appendWords(append(buffer, "GIF89a"...), size.X, size.Y), fullGlobalPalette, 0, 0)
	var table [256 * 3]byte
	for i, c := range a.Palette.colors {
		table[3*i], table[3*i+1], table[3*i+2] = byte(c[0]), byte(c[1]), byte(c[2])
	}
	return append(append(buffer, table[:]...), loopForever...)
}

// delay is in hundredths of a second. Rounding the times, not the delays, keeps the rate right on
// average. Browsers slow down any delay below 2.
func (a *Animation) delay(i int) int {
	start := func(i int) int { return int(math.Round(float64(i) * 100 / a.Rate)) }
	return max(start(i+1)-start(i), 2)
}

func appendWords(buffer []byte, values ...int) []byte {
	for _, v := range values {
		buffer = binary.LittleEndian.AppendUint16(buffer, uint16(v))
	}
	return buffer
}

// fewChanges judges from some rows whether it pays to leave unchanged pixels transparent. Where much
// has changed, the holes would only break up runs.
func fewChanges(frame, previous *image.RGBA, r image.Rectangle) bool {
	seen, changed := 0, 0
	for y := r.Min.Y; y < r.Max.Y; y += 13 {
		before := pixel.Row(previous, y)[r.Min.X:r.Max.X]
		for x, p := range pixel.Row(frame, y)[r.Min.X:r.Max.X] {
			if p != before[x] {
				changed++
			}
		}
		seen += r.Dx()
	}
	return 4*changed < seen
}
