package raster

import (
	"math"

	"github.com/fogleman/gg"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

const (
	largestText = 2048 // pixels to the em; larger text is not drawn
	angleStep   = 3    // degrees; a glyph turns to the nearest step, but stands on the exact baseline
)

func (c canvas) text(t *scene.Text) {
	size := t.Font.Size * c.scale
	if drawable := t.At.Finite() && size > 0 && size <= largestText && t.Angle-t.Angle == 0; !drawable {
		return
	}
	glyphs, width := font.Layout(t.Text, t.Font)
	sin, cos := math.Sincos(gg.Radians(t.Angle))
	dx, dy := font.Origin(t, width)
	origin := c.place(t.At)
	origin.x += (dx*cos + dy*sin) * c.scale
	origin.y += (dy*cos - dx*sin) * c.scale
	// A baseline between two pixels is sharper than one through a pixel.
	switch math.Abs(math.Mod(t.Angle, 180)) {
	case 0:
		origin.y = math.Round(origin.y)
	case 90:
		origin.x = math.Round(origin.x)
	}

	near := c.clip.Inset(-int(4*size) - 1)
	pass := func(ink uint32, halo float64) {
		if ink == 0 {
			return
		}
		for _, g := range glyphs {
			at, phase := stand(vector{origin.x + g.X*c.scale*cos, origin.y - g.X*c.scale*sin})
			if at.In(near) {
				key := glyphKey{g.Glyph, size, math.Round(t.Angle/angleStep) * angleStep, phase, halo}
				press(c.dst, c.clip, glyphMasks.get(key), at, ink)
			}
		}
	}
	pass(pixel.From(t.Halo), font.HaloWidth(t.Font)*c.scale)
	pass(pixel.From(t.Color), 0)
}
