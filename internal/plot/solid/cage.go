package solid

import (
	"image/color"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// Ticker picks the ticks of an axis, as Scale.Fit does.
type Ticker func(length, spacing float64, size func(scale.Tick) float64) scale.Ticks

// Cage is a box with axes that may stand anywhere in a world, among others.
type Cage struct {
	Axes    [3]*encode.Axis // nil for an edge without labels
	Tickers [3]Ticker       // nil for an axis's own ticks
	Theme   palette.Theme
	Model   geom.Matrix // from the unit cube to the world; it keeps right angles
	Small   bool        // its labels are set in smaller type
}

// Sides gives the relative lengths of the edges of the geometry's box, of which the longest is 1.
func (g *Geometry) Sides() geom.Vec { return g.sides }

func (c *Cage) box() *box {
	b := &box{axes: c.Axes, theme: c.Theme, tickers: c.Tickers, placed: &c.Model, small: c.Small}
	for i := range b.sides {
		b.sides[i] = c.Model.Column(i).Len()
	}
	return b
}

// Frame returns the camera that fills an area with the cage, whose centre must be the origin.
func (c *Cage) Frame(v View, area scene.Rect) scene.Camera {
	return c.box().frame(&Geometry{}, v, area)
}

// Backdrop draws the faces at the back, with grid lines and ticks, for all else to be drawn over.
func (c *Cage) Backdrop(camera scene.Camera) []scene.Item {
	view := c.box().seenBy(camera)
	_, rulers := view.annotate()
	return view.backdrop(rulers)
}

// Labels gives the ticks' labels and the captions that are inside an area, and the ticks themselves.
func (c *Cage) Labels(camera scene.Camera, area scene.Rect) (texts []*scene.Text, ticks *scene.Path) {
	labels, rulers := c.box().seenBy(camera).annotate()
	for _, l := range labels {
		if l.within(area) {
			texts = append(texts, l.item())
		}
	}
	ticks = segments(c.Theme.Muted)
	for _, r := range rulers {
		for i := 0; i < len(r.marks); i += 2 {
			addSegment(ticks, r.marks[i], r.marks[i+1])
		}
	}
	return texts, ticks
}

// Behind tells for each axis whether its low and its high face are at the back.
func (c *Cage) Behind(camera scene.Camera) [3][2]bool { return c.box().seenBy(camera).back }

// Feet gives for each axis the low end of the edge that carries its labels, if one does.
func (c *Cage) Feet(camera scene.Camera) (feet [3]*geom.Vec) {
	view := c.box().seenBy(camera)
	for axis := range feet {
		if corner, _, ok := view.edge(axis); ok {
			feet[axis] = new(geom.Corner(geom.Vec{}, farCorner, corner))
		}
	}
	return feet
}

// Wires gives the edges of the faces at the back, as a solid that hides and is hidden by others.
func (c *Cage) Wires(camera scene.Camera, stroke color.NRGBA) scene.Object {
	lines := &scene.Lines{Width: 1, Colors: []color.NRGBA{stroke}}
	back := c.Behind(camera)
	for corner := range 8 {
		lines.Points = append(lines.Points, geom.Corner(geom.Vec{}, farCorner, corner).Narrow())
		for axis := range 3 {
			j, k := (axis+1)%3, (axis+2)%3
			if corner>>axis&1 == 0 && (back[j][corner>>j&1] || back[k][corner>>k&1]) {
				lines.Ends = append(lines.Ends, uint32(corner), uint32(corner|1<<axis))
			}
		}
	}
	return scene.Object{Solid: lines, Model: c.Model, Lift: 0.5}
}

// Tags sets the labels of a geometry that stands in the cage, where there is room.
func (c *Cage) Tags(g *Geometry, camera scene.Camera, room *typeset.Room) []scene.Item {
	return c.box().seenBy(camera).placeTags(g.tags, room)
}
