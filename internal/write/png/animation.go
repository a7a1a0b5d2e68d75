package png

import (
	"context"
	"encoding/binary"
	"image"
	"io"
	"math"

	"github.com/avid/avid/internal/render/pixel"
)

// Animation writes an APNG that loops. Each frame holds only the rectangle that changed.
type Animation struct {
	io.Writer // takes the encoded frames, in order

	Frames int
	Rate   float64 // frames a second
	Scale  float64 // pixels to a point
	Alpha  bool    // the frames may be translucent
}

// Encode appends frame i to buffer. It is safe for concurrent use.
func (a *Animation) Encode(ctx context.Context, buffer []byte, i int, frame, previous *image.RGBA) ([]byte, error) {
	const forever, keep, replace = 0, 0, 0
	if i == 0 {
		buffer = appendChunk(appendHeader(buffer, frame.Rect.Size(), a.Alpha, a.Scale), "acTL", words(a.Frames, forever))
	}
	r := pixel.Changed(frame, previous)
	// Chunks share one sequence of numbers, in which the first frame's pixels have no place.
	control := words(max(2*i-1, 0), r.Dx(), r.Dy(), r.Min.X, r.Min.Y)
	ticks := math.Floor(min(1000, math.MaxUint16/a.Rate)) // the delay is a fraction of two 16-bit numbers
	control = binary.BigEndian.AppendUint16(control, uint16(ticks))
	control = binary.BigEndian.AppendUint16(control, uint16(math.Round(ticks*a.Rate)))
	buffer = appendChunk(buffer, "fcTL", append(control, keep, replace))

	name := "IDAT"
	number := []byte(nil)
	if i > 0 {
		name = "fdAT"
		number = words(2 * i)
	}
	buffer, start := beginChunk(buffer, name)
	buffer, err := appendPixels(ctx, append(buffer, number...), frame.SubImage(r).(*image.RGBA), a.Alpha)
	if err != nil {
		return nil, err
	}
	return endChunk(buffer, start), nil
}

// Close ends the file.
func (a *Animation) Close() error {
	_, err := a.Write(appendChunk(nil, "IEND", nil))
	return err
}
