package pixel

import (
	"bytes"
	"image"
)

// Changed gives the smallest rectangle outside which a frame equals the previous one. That is all of a
// first frame, whose previous is nil. Files cannot hold an empty frame, so equal ones give one pixel.
func Changed(frame, previous *image.RGBA) image.Rectangle {
	if previous == nil {
		return frame.Rect
	}
	width := frame.Rect.Dx()
	r := image.Rectangle{Min: image.Pt(width, frame.Rect.Max.Y)}
	for y := range frame.Rect.Max.Y {
		if bytes.Equal(frame.Pix[y*frame.Stride:][:4*width], previous.Pix[y*previous.Stride:][:4*width]) {
			continue
		}
		now, before := Row(frame, y), Row(previous, y)
		lo, hi := 0, width
		for lo < r.Min.X && now[lo] == before[lo] {
			lo++
		}
		for hi > r.Max.X && now[hi-1] == before[hi-1] {
			hi--
		}
		r = image.Rectangle{image.Pt(lo, min(r.Min.Y, y)), image.Pt(hi, y+1)}
	}
	if r.Empty() {
		return image.Rect(0, 0, 1, 1)
	}
	return r
}
