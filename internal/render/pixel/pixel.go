// Package pixel works on the pixels of an image.RGBA a word at a time.
//
// A pixel is premultiplied, with red in its low byte and alpha in its high one. That is how the
// image's bytes read on a little-endian processor, as all the supported ones are.
package pixel

import (
	"image"
	"image/color"
	"unsafe"
)

// Row gives the pixels of row y, from the image's left edge, without copying them.
func Row(img *image.RGBA, y int) []uint32 {
	row := img.Pix[(y-img.Rect.Min.Y)*img.Stride:][:4*img.Rect.Dx()]
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(row))), len(row)/4)
}

// From premultiplies a colour.
func From(c color.NRGBA) uint32 {
	p := uint32(c.R) | uint32(c.G)<<8 | uint32(c.B)<<16 | 0xff<<24
	if c.A == 0xff {
		return p
	}
	return Scale(p, uint32(c.A))
}

// Opaque tells whether p hides what is beneath it.
func Opaque(p uint32) bool { return p >= 0xff<<24 }

// Scale multiplies every channel by share/255, and rounds.
func Scale(p, share uint32) uint32 {
	const lanes = 0x00ff00ff00ff00ff
	v := (uint64(p)|uint64(p)<<24)&lanes*uint64(share) + 0x0080008000800080
	v = (v + v>>8&lanes) >> 8 & lanes
	return uint32(v | v>>24)
}

// Over lays p on beneath.
func Over(p, beneath uint32) uint32 { return p + Scale(beneath, 0xff-p>>24) }

// Mix goes share/255 of the way from p to q.
func Mix(p, q, share uint32) uint32 { return Scale(p, 0xff-share) + Scale(q, share) }

// Paint lays p on every pixel of a span.
func Paint(span []uint32, p uint32) {
	if !Opaque(p) {
		for i, beneath := range span {
			span[i] = Over(p, beneath)
		}
		return
	}
	Fill(span, p)
}

// Fill sets every pixel of a span to p.
func Fill(span []uint32, p uint32) {
	done := min(len(span), 16)
	for i := range span[:done] {
		span[i] = p
	}
	for done < len(span) {
		done += copy(span[done:], span[:done])
	}
}
