package raster

import (
	"image"

	"github.com/avid/avid/internal/render/pixel"
)

// phases is the number of places within a pixel, along each axis, at which a stamp can stand.
const phases = 4

// stand gives the pixel and the phase nearest to a position.
func stand(v vector) (at, phase image.Point) {
	x, y := nearest(v.x*phases), nearest(v.y*phases)
	phase = image.Pt(x&(phases-1), y&(phases-1))
	return image.Pt((x-phase.X)/phases, (y-phase.Y)/phases), phase
}

// press lays ink on dst through a stamp, a mask whose origin goes at the given pixel.
func press(dst *image.RGBA, clip image.Rectangle, stamp *image.Alpha, at image.Point, ink uint32) {
	r := stamp.Rect.Add(at).Intersect(clip)
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := pixel.Row(dst, y)[r.Min.X:r.Max.X]
		for i, share := range stamp.Pix[stamp.PixOffset(r.Min.X-at.X, y-at.Y):][:len(row)] {
			if share != 0 {
				row[i] = pixel.Over(pixel.Scale(ink, uint32(share)), row[i])
			}
		}
	}
}
