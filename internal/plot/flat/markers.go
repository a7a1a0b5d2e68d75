package flat

import (
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
)

// Remark is a few words in the middle of the plot, where there would be data.
func (p *Plot) Remark(text string) *scene.Text {
	return &scene.Text{
		Text: typeset.Shorten(text, typeset.Caption, p.Area.Right-p.Area.Left-8), Font: typeset.Caption, Color: p.Theme.Muted, Halo: p.Theme.Background,
		At: typeset.At((p.Area.Left+p.Area.Right)/2, (p.Area.Top+p.Area.Bottom)/2), AlignX: 0.5, AlignY: 0.5,
	}
}

// Cursor is a line across the plot at one value of the axis along a side.
func (p *Plot) Cursor(side int, v float64) scene.Item {
	at := p.rulers[side].wrap(p.rulers[side].at(v))
	other := &p.rulers[1-side]
	s := &canvas{Plot: p}
	if !math.IsNaN(at) {
		line := []scene.Point{point(side, at, other.start), point(side, at, other.end)}
		s.stroke(&scene.Path{Points: line, Stroke: p.Ink(), Width: 1.2, Dash: []float64{5, 3}})
	}
	return &scene.Group{Clip: p.Area, Items: s.lines}
}

// Region outlines the part of the plot between two values on each axis, and ties it to the card that enlarges it.
func (p *Plot) Region(limits [2][2]float64, card scene.Rect) scene.Item {
	var ends [2][2]float64
	for side, r := range p.rulers {
		a, b := r.at(limits[side][0]), r.at(limits[side][1])
		shift := r.wrap((a+b)/2) - (a+b)/2
		ends[side] = [2]float64{min(a, b) + shift, max(a, b) + shift}
	}
	region := scene.Rect{Left: ends[0][0], Top: ends[1][0], Right: ends[0][1], Bottom: ends[1][1]}
	s := &canvas{Plot: p}
	if !math.IsNaN(region.Left + region.Top) {
		corners, targets := typeset.Corners(region), typeset.Corners(card)
		ties := &scene.Path{Stroke: p.Ink(), Width: 0.7}
		for i, corner := range corners {
			// The two ties that touch both rectangles from outside are those whose ways point both with and against their corner.
			outward := scene.Point{X: corner.X - corners[(i+2)%4].X, Y: corner.Y - corners[(i+2)%4].Y}
			if (targets[i].X-corner.X)*outward.X*(targets[i].Y-corner.Y)*outward.Y < 0 {
				extend(ties, corner, targets[i])
			}
		}
		s.stroke(&scene.Path{Points: corners, Closed: true, Stroke: p.Ink(), Width: 1.3}, ties)
	}
	return &scene.Group{Clip: p.Area, Items: s.lines}
}
