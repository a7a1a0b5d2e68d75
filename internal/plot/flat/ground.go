package flat

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
)

// groundGrain is the side, in points, of the squares in which the ground is known.
const groundGrain = 3

// ground is a coarse picture of the fields that have been drawn, from which whatever lies over them
// takes an ink that can be read. No one ink shows on both ends of a colour map.
type ground struct {
	area          scene.Rect
	width, height int
	colors        []color.NRGBA
}

func newGround(area scene.Rect, page color.NRGBA) *ground {
	g := &ground{area: area, width: int((area.Right-area.Left)/groundGrain) + 1, height: int((area.Bottom-area.Top)/groundGrain) + 1}
	g.colors = slices.Repeat([]color.NRGBA{page}, g.width*g.height)
	return g
}

// squares gives the range of those whose centres lie between two coordinates.
func squares(a, b, origin float64, n int) (first, end int) {
	index := func(at float64) int { return int(min(max(math.Ceil((at-origin)/groundGrain-0.5), 0), float64(n))) }
	return index(min(a, b)), index(max(a, b))
}

// cover paints a rectangle. A nil ground ignores it.
func (g *ground) cover(r scene.Rect, c color.NRGBA) {
	if g == nil || c.A == 0 {
		return
	}
	left, right := squares(r.Left, r.Right, g.area.Left, g.width)
	top, bottom := squares(r.Top, r.Bottom, g.area.Top, g.height)
	alpha := float64(c.A) / 0xff
	c.A = 0xff
	for y := top; y < bottom; y++ {
		for i := y*g.width + left; i < y*g.width+right; i++ {
			g.colors[i] = palette.Mix(g.colors[i], c, alpha)
		}
	}
}

func (g *ground) coverCells(c *scene.Cells) {
	for j := 0; g != nil && j+1 < len(c.Y); j++ {
		if first, end := squares(c.Y[j], c.Y[j+1], g.area.Top, g.height); first == end {
			continue
		}
		for i, shade := range c.Colors[j*(len(c.X)-1):][:len(c.X)-1] {
			g.cover(scene.Rect{Left: c.X[i], Top: c.Y[j], Right: c.X[i+1], Bottom: c.Y[j+1]}, shade)
		}
	}
}

// coverMesh paints the rectangle around each of a mesh's quadrilaterals.
func (g *ground) coverMesh(t *scene.Triangles) {
	for i := 0; g != nil && i < len(t.Points); i += 4 {
		a, b, c, d := t.Points[i], t.Points[i+1], t.Points[i+2], t.Points[i+3]
		g.cover(scene.Rect{
			Left: float64(min(a.X, b.X, c.X, d.X)), Top: float64(min(a.Y, b.Y, c.Y, d.Y)),
			Right: float64(max(a.X, b.X, c.X, d.X)), Bottom: float64(max(a.Y, b.Y, c.Y, d.Y)),
		}, t.Colors[i])
	}
}

func (g *ground) at(pt scene.Point) color.NRGBA {
	x := int(min(max((float64(pt.X)-g.area.Left)/groundGrain, 0), float64(g.width-1)))
	y := int(min(max((float64(pt.Y)-g.area.Top)/groundGrain, 0), float64(g.height-1)))
	return g.colors[y*g.width+x]
}

// ink is black or white, whichever shows at a point.
func (g *ground) ink(pt scene.Point) color.NRGBA { return palette.Contrast(g.at(pt)) }

// inked cuts a path into the stretches that need a dark ink and those that need a light one. It changes
// ink only where the other has been due for a while, so that a noisy field does not make it a dashed line.
func inked(path *scene.Path, inkAt func(scene.Point) color.NRGBA) []scene.Item {
	const patience = 7 // points
	var drawn pens
	add := func(line []scene.Point, ink color.NRGBA) {
		pen := drawn.of(look{stroke: ink, width: path.Width})
		pen.Dash = path.Dash
		extend(pen, line...)
	}
	for i := 0; i+1 < len(path.Starts); i++ {
		line := path.Points[path.Starts[i]:path.Starts[i+1]]
		ink := inkAt(line[0])
		from := 0
		agreed := 0
		since := 0.0
		for k := 1; k < len(line); k++ {
			if inkAt(line[k]) == ink {
				agreed = k
				since = 0
			} else {
				since += distance(line[k-1], line[k])
				if since > patience {
					if agreed > from {
						add(line[from:agreed+1], ink)
					}
					ink = inkAt(line[k])
					from = agreed
					agreed = k
					since = 0
				}
			}
		}
		add(line[from:], ink)
	}
	return items(drawn.paths)
}
