package raster3d

import (
	"image"
	"math"
	"slices"
)

// opaqueEnough is the alpha past which nothing behind could change a pixel.
const opaqueEnough = 0.997

// canvas is where pixels go. Each one that is computed fills a square of block pixels a side.
type canvas struct {
	image *image.RGBA
	clip  image.Rectangle
	block int
}

func (c *canvas) blend(x, y int, p paint) {
	if c.block == 1 {
		blend(c.image.Pix[c.image.PixOffset(x, y):], p)
		return
	}
	square := image.Rect(x*c.block, y*c.block, (x+1)*c.block, (y+1)*c.block).Intersect(c.clip)
	for y := square.Min.Y; y < square.Max.Y; y++ {
		for x := square.Min.X; x < square.Max.X; x++ {
			blend(c.image.Pix[c.image.PixOffset(x, y):], p)
		}
	}
}

func blend(pixel []uint8, p paint) {
	pixel = pixel[:4]
	rest := 1 - p.a
	alpha := min(int32(p.a*255+float32(pixel[3])*rest+0.5), 255)
	pixel[0] = uint8(min(int32(p.r*255+float32(pixel[0])*rest+0.5), alpha))
	pixel[1] = uint8(min(int32(p.g*255+float32(pixel[1])*rest+0.5), alpha))
	pixel[2] = uint8(min(int32(p.b*255+float32(pixel[2])*rest+0.5), alpha))
	pixel[3] = uint8(alpha)
}

// shades remembers the colours of primitives within one pixel, whose samples mostly share them.
type shades struct {
	pixel uint64 // counts the pixels painted
	x, y  float32
	slots [64]struct {
		pixel uint64
		id    uint32
		paint paint
	}
}

// of returns a primitive's colour at the current pixel's centre. Textures are looked up at the
// sample itself, so that the edges of their cells are smooth too.
func (s *shades) of(p *pass, id uint32, sample int32) paint {
	slot := &s.slots[id*0x9e3779b1>>26]
	if slot.pixel == s.pixel && slot.id == id {
		return slot.paint
	}
	pt := p.partOf(id)
	if pt.mesh != nil && pt.mesh.Texture != nil {
		x, y := float32(p.pattern.offset(sample))/unit, float32(p.pattern.y(sample))/unit
		return pt.shade(p.lens, int(id-pt.firstID), s.x-0.5+x, s.y-0.5+y)
	}
	slot.pixel = s.pixel
	slot.id = id
	slot.paint = pt.shade(p.lens, int(id-pt.firstID), s.x, s.y)
	return slot.paint
}

// paint shades the tile's pixels and lays them over the canvas.
func (t *tile) paint(p *pass, out canvas) {
	t.fog.steps = t.fog.steps[:0]
	for y := range t.height {
		for x := range t.width {
			if colour := t.pixel(p, x, y); colour.a > 0 {
				out.blend(p.area.Min.X+int(t.left+x), p.area.Min.Y+int(t.top+y), colour)
			}
		}
	}
}

// pixel returns the mean of a pixel's samples.
func (t *tile) pixel(p *pass, x, y int32) paint {
	samples := int32(1) << (t.pattern.bits & 3)
	first := y*samples*tileSize + x
	var covered uint32
	for s := range samples {
		covered |= t.opaque[first+s*tileSize].id() | t.heads[first+s*tileSize]
	}
	centreX, centreY := float32(t.left+x)+0.5, float32(t.top+y)+0.5
	if len(p.clouds) > 0 {
		limit := float32(math.MaxFloat32)
		for s := range samples {
			limit = min(limit, t.opaque[first+s*tileSize].nearness())
		}
		t.fog.cast(p.lens, p.clouds, float64(centreX), float64(centreY), limit)
	}
	if covered == 0 {
		return t.fog.before(-math.MaxFloat32)
	}
	t.shades.pixel++
	t.shades.x, t.shades.y = centreX, centreY
	var sum paint
	for s := range samples {
		if at := first + s*tileSize; t.heads[at] != 0 || len(t.fog.steps) > 0 {
			sum = sum.add(t.layers(p, at, s))
		} else if id := t.opaque[at].id(); id != 0 {
			sum = sum.add(t.shades.of(p, id, s))
		}
	}
	return sum.times(1 / float32(samples))
}

// layers blends the veils, the opaque fragment and the fog at one sample, from the eye outwards.
func (t *tile) layers(p *pass, at, sample int32) paint {
	var sum, fogSoFar paint
	open := float32(1) // the share of light that the veils so far let through
	for _, f := range slices.Backward(t.stack(at)) {
		fog := t.fog.before(f.nearness())
		sum, fogSoFar = sum.add(fog.add(fogSoFar.times(-1)).times(open)), fog
		if f.id() == 0 || sum.a >= opaqueEnough {
			break
		}
		colour := t.shades.of(p, f.id(), sample)
		sum = sum.add(colour.times(open * (1 - fog.a)))
		open *= 1 - colour.a
	}
	return sum
}
