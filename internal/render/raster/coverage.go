package raster

import (
	"image"
	"math"

	"github.com/avid/avid/internal/render/pixel"
)

// span is the part of a row that has been touched. The zero value is empty.
type span struct{ lo, hi int }

func (s *span) include(lo, hi int) {
	if s.hi == 0 || lo < s.lo {
		s.lo = lo
	}
	s.hi = max(s.hi, hi)
}

// segment is a piece of a line, with the colour at each end.
type segment struct {
	ax, ay, bx, by float32
	from, to       uint32
}

// coverage gathers the pieces of one line. A pixel keeps the most that any piece covers, so joins
// come out round, and a translucent line is no darker where it meets itself.
type coverage struct {
	width  int
	shares []uint8  // of each pixel, out of 255
	colors []uint32 // of each pixel, for lines whose colour varies
	spans  []span
}

func newCoverage(size image.Point) *coverage {
	return &coverage{width: size.X, shares: make([]uint8, size.X*size.Y), spans: make([]span, size.Y)}
}

// pen is how segments are drawn.
type pen struct {
	radius  float32
	colored bool // record the segments' colours
}

// capsule covers what is within the pen's radius of a segment, fading over the width of one pixel.
func (m *coverage) capsule(s segment, p pen, clip image.Rectangle) {
	reach := p.radius + 0.5
	if s.ay > s.by {
		s = segment{s.bx, s.by, s.ax, s.ay, s.to, s.from}
	}
	top, bottom := max(int(s.ay-reach+0.5), clip.Min.Y), min(int(s.by+reach+0.5), clip.Max.Y)
	if top >= bottom {
		return
	}
	left, right := s.ax, s.bx
	if left > right {
		left, right = right, left
	}
	left, right = left-reach, right+reach

	dx, dy := s.bx-s.ax, s.by-s.ay
	lengthSquared := dx*dx + dy*dy + 1e-12
	alongX, alongY := dx/lengthSquared, dy/lengthSquared
	// Each row of a long, slanting segment needs only the stretch within spread of its middle line.
	slanting := dy > 1 && dx*dx > 1
	var slope, spread float32
	if slanting {
		slope, spread = dx/dy, reach*sqrt(lengthSquared)/dy
	}
	most := clamp(2*p.radius, 0, 1) * 255

	for y := top; y < bottom; y++ {
		py := float32(y) + 0.5 - s.ay
		from, to := left, right
		if slanting {
			middle := s.ax + py*slope
			from, to = clamp(middle-spread, left, right), clamp(middle+spread, left, right)
		}
		lo, hi := max(int(from+0.5), clip.Min.X), min(int(to+0.5), clip.Max.X)
		if lo >= hi {
			continue
		}
		m.spans[y].include(lo, hi)
		row := m.shares[y*m.width:][lo:hi]
		for i, had := range row {
			if had == 255 && !p.colored {
				continue
			}
			px := float32(lo+i) + 0.5 - s.ax
			t := clamp(px*alongX+py*alongY, 0, 1)
			ex, ey := px-t*dx, py-t*dy
			share := uint8(min(max(int32((reach-sqrt(ex*ex+ey*ey))*255+0.5), 0), int32(most)))
			row[i] = max(had, share)
			if p.colored && share >= had {
				m.colors[y*m.width+lo+i] = pixel.Mix(s.from, s.to, uint32(t*255+0.5))
			}
		}
	}
}

// box gives the whole pixels nearest to an upright or level segment, with square ends.
func (s segment) box(p pen) image.Rectangle {
	width := max(nearest(2*float64(p.radius)), 1)
	start := func(v float32) int { return nearest(float64(v) - float64(width)/2) }
	r := image.Rect(start(s.ax), start(s.ay), start(s.bx), start(s.by))
	r.Max = r.Max.Add(image.Pt(width, width))
	return r
}

// cover covers all of a rectangle.
func (m *coverage) cover(r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		m.spans[y].include(r.Min.X, r.Max.X)
		for x := r.Min.X; x < r.Max.X; x++ {
			m.shares[y*m.width+x] = 255
		}
	}
}

// paint lays the rows from top to bottom on dst, and clears them.
func (m *coverage) paint(dst *image.RGBA, top, bottom int, ink uint32, p pen) {
	for y := top; y < bottom; y++ {
		s := m.spans[y]
		if s.hi == 0 {
			continue
		}
		shares := m.shares[y*m.width:][s.lo:s.hi]
		row := pixel.Row(dst, y)[s.lo:s.hi]
		for i := skipZeros(shares, 0); i < len(shares); i = skipZeros(shares, i+1) {
			if p.colored {
				ink = m.colors[y*m.width+s.lo+i]
			}
			row[i] = pixel.Over(pixel.Scale(ink, uint32(shares[i])), row[i])
			shares[i] = 0
		}
		m.spans[y] = span{}
	}
}

// skipZeros gives the first index from i on whose value is not zero, or else the length.
func skipZeros(shares []uint8, i int) int {
	for i+8 <= len(shares) && [8]uint8(shares[i:]) == [8]uint8{} {
		i += 8
	}
	for i < len(shares) && shares[i] == 0 {
		i++
	}
	return i
}

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }
