package raster

import (
	"image"
	"math"
	"sync"

	"github.com/fogleman/gg"

	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

const glyphBudget = 4 << 20 // bytes of masks that are kept

// glyphKey is all that a glyph's mask depends on.
type glyphKey struct {
	glyph *font.Glyph
	size  float64
	angle float64
	phase image.Point
	halo  float64 // its width, for the mask of the halo
}

// maskCache keeps glyphs between pictures, since the frames of an animation have the same ones.
type maskCache struct {
	masks  memo.Cache[glyphKey, *image.Alpha]
	mu     sync.Mutex
	filler *gg.Context // clear between uses; a new one costs more than a glyph does
}

var glyphMasks maskCache

func (m *maskCache) get(key glyphKey) *image.Alpha {
	mask, _ := m.masks.Get(key, glyphBudget, func() (*image.Alpha, int, error) {
		m.mu.Lock()
		defer m.mu.Unlock()
		mask := m.render(key)
		if len(mask.Pix) > glyphBudget {
			m.filler = nil // too large to keep
		}
		return mask, len(mask.Pix), nil
	})
	return mask
}

// placer gives the function that takes the glyph's points to pixels.
func (k glyphKey) placer() func(scene.Point) vector {
	sin, cos := math.Sincos(gg.Radians(k.angle))
	return func(p scene.Point) vector {
		x, y := float64(p.X)*k.size, float64(p.Y)*k.size
		return vector{x*cos + y*sin + float64(k.phase.X)/phases, y*cos - x*sin + float64(k.phase.Y)/phases}
	}
}

// bounds gives the pixels that the mask needs.
func (k glyphKey) bounds() (r image.Rectangle) {
	place := k.placer()
	for _, ring := range k.glyph.Rings {
		for _, p := range ring {
			v := place(p)
			at := image.Pt(nearest(v.x-0.5), nearest(v.y-0.5))
			r = r.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
		}
	}
	return r.Inset(-int(math.Ceil(k.halo)))
}

func (m *maskCache) render(k glyphKey) *image.Alpha {
	bounds := k.bounds()
	place := k.placer()
	area := bounds.Sub(bounds.Min)
	if side := max(area.Dx(), area.Dy(), 24); m.filler == nil || m.filler.Width() < side {
		m.filler = gg.NewContext(side, side)
		m.filler.SetRGB(0, 0, 0)
	}
	mask := newCoverage(area.Max)
	for _, ring := range k.glyph.Rings {
		m.filler.NewSubPath()
		var last vector
		for i, p := range ring {
			v := place(p)
			if 0 < i && i < len(ring)-1 && straight(last, v, place(ring[i+1])) {
				continue
			}
			x, y := v.x-float64(bounds.Min.X), v.y-float64(bounds.Min.Y)
			m.filler.LineTo(x, y)
			if i > 0 && k.halo > 0 {
				edge := segment{ax: float32(x + last.x - v.x), ay: float32(y + last.y - v.y), bx: float32(x), by: float32(y)}
				mask.capsule(edge, pen{radius: float32(k.halo)}, area)
			}
			last = v
		}
	}
	m.filler.Fill()
	for y := range area.Dy() {
		filled := pixel.Row(m.filler.Image().(*image.RGBA), y)
		shares := mask.shares[y*area.Dx():][:area.Dx()]
		for x, share := range shares {
			shares[x] = max(share, uint8(filled[x]>>24))
		}
		clear(filled)
	}
	return &image.Alpha{Pix: mask.shares, Stride: area.Dx(), Rect: bounds}
}

// straight tells whether b is too near the line from a to c to matter.
func straight(a, b, c vector) bool {
	const unseen = 1.0 / 64
	return math.Abs((b.x-a.x)*(c.y-a.y)-(b.y-a.y)*(c.x-a.x)) < unseen*distance(a, c)
}
