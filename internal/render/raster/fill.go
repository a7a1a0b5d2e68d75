package raster

import (
	"image"
	"math"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
)

// areas fills shapes by signed area. Each edge notes, in the pixels that it crosses, how the winding
// number changes from the pixel before; a running sum along the row then gives each pixel's mean
// winding number, and folding that gives the even-odd rule. The share is exact, except in a pixel
// where the winding number takes more than two values.
type areas struct {
	stride  int
	changes []int32 // in units of 1/wholeArea
	spans   []span
	rows    span
}

const wholeArea = 1 << 16

// fill paints the inside of a path. Seams is nil unless the path is one of a tiling.
func (c canvas) fill(p *scene.Path, seams *seams) error {
	if p.Fill.A == 0 {
		return nil
	}
	if c.areas == nil {
		stride := c.size.X + 2
		c.areas = &areas{stride: stride, changes: make([]int32, stride*c.size.Y), spans: make([]span, c.size.Y)}
	}
	for start, end := range p.Polylines() {
		c.ring(p.Points[start:end], p.Crisp)
	}
	m := c.areas
	ink := pixel.From(p.Fill)
	for y := m.rows.lo; y < m.rows.hi; y++ {
		m.paintRow(pixel.Row(c.dst, y)[:c.clip.Max.X], y, ink, seams)
	}
	m.rows = span{}
	return c.ctx.Err()
}

func (c canvas) ring(points []scene.Point, crisp bool) {
	var first, last vector
	begun := false
	for _, p := range points {
		if !p.Finite() {
			continue
		}
		v := c.place(p)
		if crisp {
			v = vector{math.Floor(v.x + 0.5), math.Floor(v.y + 0.5)}
		}
		if begun {
			c.areas.clippedEdge(last, v, c.clip)
		} else {
			first = v
			begun = true
		}
		last = v
	}
	c.areas.clippedEdge(last, first, c.clip)
}

// clippedEdge drops what is above or below the clip, and presses what is beside it onto its sides.
func (m *areas) clippedEdge(a, b vector, clip image.Rectangle) {
	if a.y == b.y {
		return
	}
	top, bottom := float64(clip.Min.Y), float64(clip.Max.Y)
	left, right := float64(clip.Min.X), float64(clip.Max.X)
	inside := func(p vector) bool { return left <= p.x && p.x <= right && top <= p.y && p.y <= bottom }
	if inside(a) && inside(b) {
		m.edge(a, b)
		return
	}
	a, b, ok := cutY(a, b, top, bottom)
	if !ok {
		return
	}
	pressed := func(p vector) vector { return vector{clamp(p.x, left, right), clamp(p.y, top, bottom)} }
	from, to, _ := cutX(a, b, left, right)
	m.edge(pressed(a), pressed(from))
	m.edge(pressed(from), pressed(to))
	m.edge(pressed(to), pressed(b))
}

// edge notes an edge that is in view. Heights are rounded before they are subtracted, so the changes
// of a closed ring cancel exactly.
func (m *areas) edge(a, b vector) {
	sign := int32(1)
	if a.y > b.y {
		a, b, sign = b, a, -1
	}
	at, end := int64(a.y*wholeArea), int64(b.y*wholeArea)
	if at == end {
		return
	}
	m.rows.include(int(at/wholeArea), int((end-1)/wholeArea)+1)
	slope, x := (b.x-a.x)/float64(end-at), a.x
	for at < end {
		y := int(at / wholeArea)
		next := int64(y+1) * wholeArea
		nextX := b.x
		if next < end {
			nextX -= slope * float64(end-next)
		} else {
			next = end
		}
		m.cross(y, x, nextX, sign*int32(next-at))
		at = next
		x = nextX
	}
}

// cross notes a piece of an edge that lies within one row.
func (m *areas) cross(y int, from, to float64, height int32) {
	if from > to {
		from, to = to, from
	}
	row := m.changes[y*m.stride:][:m.stride]
	first := int(from)
	last := int(to)
	m.spans[y].include(first, last+2)
	note := func(x int, middle float64, part int32) {
		beyond := int32(float64(part) * (middle - float64(x)))
		row[x] += part - beyond
		row[x+1] += beyond
	}
	start := from
	done := int32(0)
	for x := first; x < last; x++ {
		end := float64(x + 1)
		reached := int32(float64(height) * (end - from) / (to - from))
		note(x, (start+end)/2, reached-done)
		start = end
		done = reached
	}
	note(last, (start+to)/2, height-done)
}

// paintRow lays ink on row y of the image, which ends with the clip, and clears that row's changes.
func (m *areas) paintRow(row []uint32, y int, ink uint32, seams *seams) {
	touched := m.spans[y]
	changes := m.changes[y*m.stride:][:touched.hi]
	winding := int32(0)
	for x, limit := touched.lo, min(touched.hi, len(row)); x < limit; {
		winding += changes[x]
		end := x + 1
		for end+4 <= limit && changes[end]|changes[end+1]|changes[end+2]|changes[end+3] == 0 {
			end += 4
		}
		for end < limit && changes[end] == 0 {
			end++
		}
		area := uint32(winding) % (2 * wholeArea)
		share := (min(area, 2*wholeArea-area)*255 + wholeArea/2) / wholeArea
		if share > 0 && seams != nil {
			seams.paint(row, x, end, y, ink, share)
		} else if share > 0 {
			pixel.Paint(row[x:end], pixel.Scale(ink, share))
		}
		x = end
	}
	clear(changes[touched.lo:])
	m.spans[y] = span{}
}
