package solid

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

// spot is a position or a direction in the picture.
type spot struct{ x, y float64 }

func (s spot) plus(t spot, times float64) spot { return spot{s.x + t.x*times, s.y + t.y*times} }
func (s spot) dot(t spot) float64              { return s.x*t.x + s.y*t.y }
func (s spot) length() float64                 { return math.Hypot(s.x, s.y) }
func (s spot) unit() spot                      { return spot{}.plus(s, 1/max(s.length(), 1e-12)) }
func (s spot) across() spot                    { return spot{-s.y, s.x} }
func (s spot) point() scene.Point              { return scene.Point{X: float32(s.x), Y: float32(s.y)} }

// label is a line of text and the rectangle that it takes up, which may be turned.
type label struct {
	text          scene.Text
	centre, along spot
	width, height float64
}

// newLabel sets text in the style of another, running along a unit direction.
func newLabel(text string, style scene.Text, along spot) label {
	style.Text = text
	style.AlignX = 0.5
	style.AlignY = 0.5
	style.Angle = -math.Atan2(along.y, along.x) * 180 / math.Pi
	return label{text: style, along: along, width: font.Width(text, style.Font), height: style.Font.Size}
}

// reach tells how far the label extends from its centre in a unit direction.
func (l *label) reach(direction spot) float64 {
	return (l.width*math.Abs(l.along.dot(direction)) + l.height*math.Abs(l.along.across().dot(direction))) / 2
}

// touches reports whether the label comes within a small gap of any other.
func (l *label) touches(others []label) bool {
	const gap = 2
	return slices.ContainsFunc(others, func(o label) bool {
		between := o.centre.plus(l.centre, -1)
		for _, d := range [...]spot{l.along, l.along.across(), o.along, o.along.across()} {
			if math.Abs(between.dot(d)) >= l.reach(d)+o.reach(d)+gap {
				return false
			}
		}
		return true
	})
}

func (l *label) corners() (corners [4]spot) {
	for i := range corners {
		corners[i] = l.centre.plus(l.along, l.width*(float64(i&1)-0.5)).plus(l.along.across(), l.height*(float64(i>>1)-0.5))
	}
	return corners
}

// within reports whether all of the label is inside a rectangle.
func (l *label) within(r scene.Rect) bool {
	const slack = 4
	x, y := l.reach(spot{1, 0})-slack, l.reach(spot{0, 1})-slack
	return l.centre.x-x >= r.Left && l.centre.x+x <= r.Right && l.centre.y-y >= r.Top && l.centre.y+y <= r.Bottom
}

func (l *label) item() *scene.Text {
	text := l.text
	text.At = l.centre.point()
	return &text
}
