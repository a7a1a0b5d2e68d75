package typeset

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/scene"
)

// Highlight outlines a mark in white within black, which shows on any ground.
func Highlight(outline scene.Path) []scene.Item {
	under, over := outline, outline
	under.Stroke = color.NRGBA{A: 0xff}
	under.Width = 3.5
	over.Stroke = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	over.Width = 1.5
	return []scene.Item{&under, &over}
}

// Ring is the outline of a circle.
func Ring(centre scene.Point, radius float64) scene.Path {
	const sides = 40
	ring := scene.Path{Closed: true}
	for i := range sides {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
		ring.Points = append(ring.Points, At(float64(centre.X)+radius*cos, float64(centre.Y)+radius*sin))
	}
	return ring
}
