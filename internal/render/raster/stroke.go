package raster

import (
	"image"
	"math"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
)

// stroker cuts a path into visible segments, and draws them a batch at a time.
type stroker struct {
	canvas
	path   *scene.Path
	pen    pen
	dashes dasher
	rows   span // that the line has reached
	cost   int  // of the batch
	err    error
}

func (c canvas) stroke(p *scene.Path) error {
	if !p.Stroked() {
		return nil
	}
	if c.lines == nil {
		c.lines = newCoverage(c.size)
	}
	s := stroker{canvas: c, path: p, dashes: newDasher(p.Dashes(), c.scale)}
	s.pen = pen{radius: float32(min(p.Width*c.scale/2, maxSide)), colored: len(p.Colors) > 0}
	if s.pen.colored && c.lines.colors == nil {
		c.lines.colors = make([]uint32, len(c.lines.shares))
	}
	for start, end := range p.Polylines() {
		s.polyline(start, end)
	}
	s.flush()
	if s.err == nil {
		c.lines.paint(c.dst, s.rows.lo, s.rows.hi, pixel.From(p.Stroke), s.pen)
	}
	return s.err
}

func (s *stroker) polyline(start, end int) {
	s.dashes.restart()
	if s.pen.colored || s.dashes.pattern != nil {
		for i := start + 1; i < end; i++ {
			s.join(i-1, i)
		}
	} else {
		last := start
		for i := range scene.Silhouette(s.path.Points[start:end], s.scale) {
			if i > 0 {
				s.join(last, start+i)
			}
			last = start + i
		}
	}
	if s.path.Closed || end-start == 1 {
		s.join(end-1, start)
	}
}

// join adds what can be seen of the line between two points of the path.
func (s *stroker) join(i, j int) {
	if !s.path.Points[i].Finite() || !s.path.Points[j].Finite() || s.err != nil {
		return
	}
	a, b := s.place(s.path.Points[i]), s.place(s.path.Points[j])
	from, to, visible := s.cut(a, b)
	if s.dashes.pattern == nil && !s.pen.colored {
		if visible {
			s.add(from, to, 0, 0)
		}
		return
	}

	length := distance(a, b)
	if !visible {
		s.dashes.skip(length)
		return
	}
	before, seen := distance(a, from), distance(from, to)
	at := func(d float64) (vector, uint32) {
		t := clamp(d/seen, 0, 1)
		ink := uint32(0)
		if s.pen.colored {
			share := uint32(clamp((before+d)/length, 0, 1)*255 + 0.5)
			ink = pixel.Mix(pixel.From(s.path.Colors[i]), pixel.From(s.path.Colors[j]), share)
		}
		return vector{from.x + t*(to.x-from.x), from.y + t*(to.y-from.y)}, ink
	}
	s.dashes.skip(before)
	s.dashes.walk(seen, func(start, end float64) {
		p, startInk := at(start)
		q, endInk := at(end)
		s.add(p, q, startInk, endInk)
	})
	s.dashes.skip(distance(to, b))
}

func distance(a, b vector) float64 { return math.Sqrt((b.x-a.x)*(b.x-a.x) + (b.y-a.y)*(b.y-a.y)) }

// cut gives the part of a segment that is near enough to show.
func (s *stroker) cut(a, b vector) (from, to vector, visible bool) {
	margin := float64(s.pen.radius) + 2
	left, right := float64(s.clip.Min.X)-margin, float64(s.clip.Max.X)+margin
	top, bottom := float64(s.clip.Min.Y)-margin, float64(s.clip.Max.Y)+margin
	inside := func(p vector) bool { return left <= p.x && p.x <= right && top <= p.y && p.y <= bottom }
	if inside(a) && inside(b) {
		return a, b, true
	}
	a, b, visible = cutX(a, b, left, right)
	if !visible {
		return a, b, false
	}
	return cutY(a, b, top, bottom)
}

func (s *stroker) add(a, b vector, from, to uint32) {
	const batch = 1 << 14
	piece := segment{float32(a.x), float32(a.y), float32(b.x), float32(b.y), from, to}
	reach := int(s.pen.radius) + 2
	top, bottom := min(int(a.y), int(b.y)), max(int(a.y), int(b.y))
	s.rows.include(max(top-reach, s.clip.Min.Y), min(bottom+reach, s.clip.Max.Y))
	if s.path.Crisp && !s.pen.colored && (piece.ax == piece.bx || piece.ay == piece.by) {
		s.crisp(piece.box(s.pen).Intersect(s.clip))
		return
	}
	s.segments = append(s.segments, piece)
	s.cost += 4 * reach * (bottom - top + int(math.Abs(b.x-a.x)) + reach)
	if len(s.segments) == batch {
		s.flush()
	}
}

// crisp draws whole pixels. Opaque ones may be drawn twice, so they skip the coverage, whose memory
// a picture with no other lines then never touches.
func (s *stroker) crisp(r image.Rectangle) {
	if s.path.Stroke.A < 255 {
		s.lines.cover(r)
		return
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		pixel.Fill(pixel.Row(s.dst, y)[r.Min.X:r.Max.X], pixel.From(s.path.Stroke))
	}
}

func (s *stroker) flush() {
	if s.err == nil {
		segments := s.segments
		lines := s.lines
		pen := s.pen
		clip := s.clip
		s.err = s.inBands(s.rows.lo, s.rows.hi, s.cost, func(top, bottom int) {
			band := clip
			band.Min.Y, band.Max.Y = top, bottom
			for _, piece := range segments {
				lines.capsule(piece, pen, band)
			}
		})
	}
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	s.segments = s.segments[:0]
	s.cost = 0
}

// dasher keeps the place in a pattern of dashes along a line. With no pattern, the line is one dash.
type dasher struct {
	pattern []float64 // pixels to draw and to skip, in turn
	period  float64
	index   int
	used    float64 // of pattern[index]
}

func newDasher(pattern []float64, scale float64) dasher {
	d := dasher{pattern: pattern}
	for i := range pattern {
		pattern[i] *= scale
		d.period += pattern[i]
	}
	if d.period < 0.5 {
		return dasher{}
	}
	return d
}

func (d *dasher) restart() {
	d.index = 0
	d.used = 0
}

// skip moves along the line without drawing.
func (d *dasher) skip(length float64) {
	if d.pattern != nil && length > 0 {
		d.walk(math.Mod(length, d.period), func(_, _ float64) {})
	}
}

// walk moves along the line, and gives the dashes as distances from where it began.
func (d *dasher) walk(length float64, dash func(start, end float64)) {
	if d.pattern == nil {
		dash(0, length)
		return
	}
	for start := 0.0; ; {
		end := start + d.pattern[d.index] - d.used
		if d.index%2 == 0 {
			dash(start, min(end, length))
		}
		if end >= length {
			d.used += length - start
			return
		}
		start = end
		d.index = (d.index + 1) % len(d.pattern)
		d.used = 0
	}
}
