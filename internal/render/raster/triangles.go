package raster

import (
	"image"
	"math"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
)

// Triangles are sampled four times in each pixel, on a rotated grid: a row of pixels has four lines
// of samples, each with its own offset in x. A sample belongs to a triangle if it is on its top or
// left edge, but not on its bottom or right one. Neighbours compute a shared edge from the same
// numbers in the same order, so each sample of a mesh is covered exactly once.
const (
	samples   = 4
	stripRows = 8 // of pixels, sampled at a time
)

var sampleOffsets = [samples]float64{0.375, 0.875, 0.125, 0.625}

// strip holds the samples of some rows of pixels, and is clear between uses.
type strip struct {
	rect    image.Rectangle
	samples []uint32
}

func (c canvas) triangles(t *scene.Triangles) error {
	members := c.binTriangles(t)
	newStrip := func() *strip { return &strip{samples: make([]uint32, c.clip.Dx()*stripRows*samples)} }
	return stream.ForWith(c.ctx, len(members), 1, newStrip, func(s *strip, k, _ int) error {
		if len(members[k]) == 0 {
			return nil
		}
		s.rect = c.clip
		s.rect.Min.Y += k * stripRows
		s.rect.Max.Y = min(s.rect.Min.Y+stripRows, c.clip.Max.Y)
		for _, first := range members[k] {
			var corners [3]corner
			for j, i := range t.Corners[first : first+3] {
				corners[j] = corner{c.place(t.Points[i]), pixel.From(t.Colors[i])}
			}
			s.triangle(corners[0], corners[1], corners[2])
		}
		s.resolve(c.dst)
		return nil
	})
}

// binTriangles lists, for each strip, where the triangles that may touch it begin in Corners.
func (c canvas) binTriangles(t *scene.Triangles) [][]uint32 {
	if c.bins == nil {
		c.bins = make([][]uint32, (c.size.Y+stripRows-1)/stripRows)
	}
	members := c.bins[:(c.clip.Dy()+stripRows-1)/stripRows]
	for k := range members {
		members[k] = members[k][:0]
	}
	for i := 0; i+3 <= len(t.Corners); i += 3 {
		p, q, r := t.Points[t.Corners[i]], t.Points[t.Corners[i+1]], t.Points[t.Corners[i+2]]
		if !p.Finite() || !q.Finite() || !r.Finite() {
			continue
		}
		top := float64(min(p.Y, q.Y, r.Y))*c.scale - float64(c.clip.Min.Y)
		bottom := float64(max(p.Y, q.Y, r.Y))*c.scale - float64(c.clip.Min.Y)
		if height := float64(c.clip.Dy()); bottom > 0 && top < height {
			for k := int(clamp(top, 0, height)) / stripRows; k <= int(clamp(bottom, 0, height-1))/stripRows; k++ {
				members[k] = append(members[k], uint32(i))
			}
		}
	}
	return members
}

type corner struct {
	vector
	ink uint32
}

// slope is an edge, as x in terms of y. It is anchored at the end nearer the image, for precision.
type slope struct {
	anchor vector
	rate   float64
}

func newSlope(upper, lower vector) slope {
	s := slope{upper, (lower.x - upper.x) / (lower.y - upper.y)}
	if -upper.y > lower.y {
		s.anchor = lower
	}
	return s
}

// at rounds the product on its own, so that it is never fused with the sum in one use and not another.
func (s slope) at(y float64) float64 { return s.anchor.x + float64((y-s.anchor.y)*s.rate) }

func (s *strip) triangle(a, b, c corner) {
	if a.y > b.y {
		a, b = b, a
	}
	if b.y > c.y {
		b, c = c, b
	}
	if a.y > b.y {
		a, b = b, a
	}
	// Line k of samples lies at y = (k + 0.5) / samples.
	top, bottom := s.rect.Min.Y*samples, s.rect.Max.Y*samples
	lineAt := func(y float64) int { return int(math.Ceil(clamp(y*samples-0.5, float64(top), float64(bottom)))) }
	first, middle, end := lineAt(a.y), lineAt(b.y), lineAt(c.y)
	if first == end {
		return
	}
	flat := a.ink == b.ink && b.ink == c.ink
	var shade gradient
	if !flat {
		shade = newGradient(a, b, c)
	}
	long, short := newSlope(a.vector, c.vector), newSlope(a.vector, b.vector)
	left := float64(s.rect.Min.X)
	width := s.rect.Dx()
	for k := first; k < end; k++ {
		if k == middle {
			short = newSlope(b.vector, c.vector)
		}
		y, start := (float64(k)+0.5)/samples, left+sampleOffsets[k%samples]
		p := int(math.Ceil(clamp(long.at(y)-start, 0, float64(width))))
		q := int(math.Ceil(clamp(short.at(y)-start, 0, float64(width))))
		lo, hi := min(p, q), max(p, q)
		if lo == hi {
			continue
		}
		if run := s.samples[(k-top)*width:][lo:hi]; flat {
			pixel.Paint(run, a.ink)
		} else {
			shade.paint(run, vector{start + float64(lo), y})
		}
	}
}

// gradient gives the weights of a triangle's second and third corners at any place.
type gradient struct {
	origin        vector
	second, third vector
	inks          [3]uint64 // with 16 bits to a channel
}

const lanes = 0x00ff00ff00ff00ff

func widen(p uint32) uint64  { return (uint64(p) | uint64(p)<<24) & lanes }
func narrow(v uint64) uint32 { return uint32(v&lanes | v&lanes>>24) }

func newGradient(a, b, c corner) gradient {
	u, v := vector{b.x - a.x, b.y - a.y}, vector{c.x - a.x, c.y - a.y}
	k := 256 / (u.x*v.y - u.y*v.x)
	return gradient{a.vector, vector{v.y * k, -v.x * k}, vector{-u.y * k, u.x * k}, [3]uint64{widen(a.ink), widen(b.ink), widen(c.ink)}}
}

// paint lays the colours on a run of samples, the first of which is at p.
func (g *gradient) paint(run []uint32, p vector) {
	dx, dy := p.x-g.origin.x, p.y-g.origin.y
	second, third := dx*g.second.x+dy*g.second.y+0.5, dx*g.third.x+dy*g.third.y+0.5
	for i := range run {
		u := uint64(min(max(int64(second), 0), 256))
		v := min(uint64(max(int64(third), 0)), 256-u)
		ink := narrow((g.inks[0]*(256-u-v) + g.inks[1]*u + g.inks[2]*v + 0x0080008000800080) >> 8)
		if !pixel.Opaque(ink) {
			ink = pixel.Over(ink, run[i])
		}
		run[i] = ink
		second += g.second.x
		third += g.third.x
	}
}

// resolve lays the mean of each pixel's samples on dst.
func (s *strip) resolve(dst *image.RGBA) {
	width := s.rect.Dx()
	for y := s.rect.Min.Y; y < s.rect.Max.Y; y++ {
		row := pixel.Row(dst, y)[s.rect.Min.X:][:width]
		lines := s.samples[(y-s.rect.Min.Y)*samples*width:]
		first, second, third, fourth := lines[:width], lines[width:][:width], lines[2*width:][:width], lines[3*width:][:width]
		for x, p := range first {
			if q, r, t := second[x], third[x], fourth[x]; (p^q)|(p^r)|(p^t) != 0 {
				p = narrow((widen(p) + widen(q) + widen(r) + widen(t) + 0x0002000200020002) >> 2)
			}
			if pixel.Opaque(p) {
				row[x] = p
			} else if p != 0 {
				row[x] = pixel.Over(p, row[x])
			}
		}
	}
	clear(s.samples)
}
