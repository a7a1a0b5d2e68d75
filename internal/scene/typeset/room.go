package typeset

import (
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

// bucket is the side, in points, of the squares by which a Room finds neighbours.
const bucket = 48

// Room hands out space for labels within a rectangle, first come first served.
type Room struct {
	area  scene.Rect
	taken map[[2]int][]scene.Rect
}

// NewRoom returns an empty room.
func NewRoom(area scene.Rect) *Room { return &Room{area, map[[2]int][]scene.Rect{}} }

// Claim takes the space of a text and reports true, if that is inside the room and still free.
func (r *Room) Claim(t *scene.Text) bool { return r.ClaimRect(Bounds(t)) }

// ClaimRect takes a rectangle and reports true, if it is inside the room and still free.
func (r *Room) ClaimRect(b scene.Rect) bool {
	if !(b.Left >= r.area.Left && b.Right <= r.area.Right && b.Top >= r.area.Top && b.Bottom <= r.area.Bottom) {
		return false
	}
	for key := range buckets(b) {
		for _, other := range r.taken[key] {
			if Overlap(b, other) {
				return false
			}
		}
	}
	r.Block(b)
	return true
}

// Block keeps labels off a rectangle.
func (r *Room) Block(b scene.Rect) {
	if Overlap(b, r.area) {
		inside := scene.Rect{
			Left: max(b.Left, r.area.Left), Top: max(b.Top, r.area.Top),
			Right: min(b.Right, r.area.Right), Bottom: min(b.Bottom, r.area.Bottom),
		}
		for key := range buckets(inside) {
			r.taken[key] = append(r.taken[key], b)
		}
	}
}

func buckets(b scene.Rect) func(func([2]int) bool) {
	return func(yield func([2]int) bool) {
		for y := int(b.Top / bucket); y <= int(b.Bottom/bucket); y++ {
			for x := int(b.Left / bucket); x <= int(b.Right/bucket); x++ {
				if !yield([2]int{x, y}) {
					return
				}
			}
		}
	}
}

// Overlap reports whether two rectangles share any area.
func Overlap(a, b scene.Rect) bool {
	return a.Left < b.Right && b.Left < a.Right && a.Top < b.Bottom && b.Top < a.Bottom
}

// Bounds is the upright rectangle around a text, with a little air.
func Bounds(t *scene.Text) scene.Rect {
	const air = 1
	width := font.Width(t.Text, t.Font)
	dx, dy := font.Origin(t, width)
	sin, cos := math.Sincos(t.Angle * math.Pi / 180)
	b := scene.Rect{Left: math.Inf(1), Top: math.Inf(1), Right: math.Inf(-1), Bottom: math.Inf(-1)}
	for _, x := range [2]float64{dx - air, dx + width + air} {
		for _, y := range [2]float64{dy - font.CapHeight(t.Font) - air, dy + font.Descent(t.Font)} {
			px, py := float64(t.At.X)+x*cos+y*sin, float64(t.At.Y)-x*sin+y*cos
			b = scene.Rect{Left: min(b.Left, px), Top: min(b.Top, py), Right: max(b.Right, px), Bottom: max(b.Bottom, py)}
		}
	}
	return b
}

// Inflate moves each side of a rectangle outwards.
func Inflate(r scene.Rect, by float64) scene.Rect {
	return scene.Rect{Left: r.Left - by, Top: r.Top - by, Right: r.Right + by, Bottom: r.Bottom + by}
}

// Corners lists those of a rectangle, clockwise from the top left.
func Corners(r scene.Rect) []scene.Point {
	return []scene.Point{At(r.Left, r.Top), At(r.Right, r.Top), At(r.Right, r.Bottom), At(r.Left, r.Bottom)}
}
