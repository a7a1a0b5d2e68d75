package layout

import (
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// cardMargin lies between an inset and the edge of the card under it, in points.
const cardMargin = 6

// Inset gives the bounds of a view whose left, top, width and height are fractions of a rectangle.
func Inset(host scene.Rect, fractions []float64) scene.Rect {
	width, height := size(host)
	left, top := host.Left+fractions[0]*width, host.Top+fractions[1]*height
	return typeset.Inflate(scene.Rect{Left: left, Top: top, Right: left + fractions[2]*width, Bottom: top + fractions[3]*height}, -cardMargin)
}

// Card is the rectangle that an inset covers.
func (l *Layout) Card() scene.Rect {
	r := typeset.Inflate(l.Used, cardMargin)
	return scene.Rect{Left: math.Floor(r.Left) + 0.5, Top: math.Floor(r.Top) + 0.5, Right: math.Ceil(r.Right) - 0.5, Bottom: math.Ceil(r.Bottom) - 0.5}
}

// DrawCard blanks out what is under an inset.
func DrawCard(card scene.Rect, theme palette.Theme) scene.Item {
	return &scene.Path{Points: typeset.Corners(card), Closed: true, Fill: theme.Background, Stroke: theme.Muted, Width: 1, Crisp: true}
}
