package solid

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// The number of arrows across the box, for layers of one to three index axes.
var arrowsAcross = [...]float64{1: 16, 2: 20, 3: 7}

// flow loads a channel's vectors as directions in the world, which follow reversed axes. On a wall,
// the two components of a plane vector are along the wall's own axes.
func (b *builder) flow(l *transforms.Layer, c *encode.Channel) ([3][]float64, error) {
	parts, err := encode.Vectors(l, c)
	if err != nil {
		return parts, err
	}
	heading := b.enc.Heading(c)
	parts = [3][]float64{parts[heading[0]], parts[heading[1]], parts[heading[2]]}
	if flat := encode.FlatAxis(l); heading == [3]int{0, 1, 2} && c.Components == 2 && (flat == 0 || flat == 1) && l.Space[flat] == nil {
		u, v, zero := parts[0], parts[1], parts[2]
		parts[1-flat], parts[2], parts[flat] = u, v, zero
	}
	for axis, a := range b.enc.Axes {
		if a.Reversed {
			opposite := make([]float64, len(parts[axis]))
			for i, v := range parts[axis] {
				opposite[i] = -v
			}
			parts[axis] = opposite
		}
	}
	return parts, nil
}

// carrier returns the channel that colours a layer's arrows or streamlines, or nil. That of another
// quantity does so only where there are no cells for it to fill.
func (b *builder) carrier(l *transforms.Layer, c *encode.Channel) *encode.Channel {
	if c.Has(mapping.Color) {
		return c
	}
	if len(l.Shape) == 1 {
		return b.filling(l)
	}
	return nil
}

// ink is the colour of a layer's arrows and streamlines if no channel colours them.
func (b *builder) ink(l *transforms.Layer) color.NRGBA {
	if len(l.Shape) == 2 && (encode.FlatAxis(l) < 0 || b.filling(l) != nil) {
		return palette.Light.Ink // they lie on a surface
	}
	return b.enc.SeriesColor(l)
}

// arrows draws an arrow through each sample, or through as many as there is room for.
func (b *builder) arrows(l *transforms.Layer, c *encode.Channel) (err error) {
	spacing := 1 / arrowsAcross[len(l.Shape)]
	if len(l.Shape) == 3 {
		spacing *= math.Cbrt(b.sides[0] * b.sides[1] * b.sides[2])
	}
	if len(l.Shape) > 1 {
		l, err = b.subset(l, b.lattice(l, spacing))
		if err != nil {
			return err
		}
	}
	parts, err := b.flow(l, c)
	if err != nil {
		return err
	}
	colors, err := b.enc.PaintBy(l, b.carrier(l, c))
	if err != nil {
		return err
	}
	if b.carrier(l, c) == nil {
		for i, plain := range colors {
			colors[i] = palette.Fade(b.ink(l), float64(plain.A)/255)
		}
	}
	g := glyphs{sides: b.sides}
	taken := map[[3]int]bool{}
	for i, p := range b.positions(l, 0) {
		vector := geom.Vec{parts[0][i], parts[1][i], parts[2][i]}
		at := g.widen(p)
		room := [3]int{int(at[0] * 2.5 / spacing), int(at[1] * 2.5 / spacing), int(at[2] * 2.5 / spacing)}
		if inside(p) && vector.Finite() && colors[i].A > 0 && !taken[room] {
			taken[room] = true
			g.arrow(at, vector.Unit(), min(vector.Len()/c.Reference, 2)*spacing, spacing, colors[i])
		}
	}
	// Arrows may reach a little out of the box; cutting them would change what they say.
	b.place(l, scene.Object{Solid: &g.Mesh, Model: geom.Identity(), Lift: 3})
	name := *cmp.Or(c.Settings.Label, new(c.Name()))
	text := strings.TrimSpace(name + ": " + c.Text(c.Reference) + " " + units.Pretty(c.Unit))
	if k := (key{text, spacing}); c.HasLegend() && !slices.Contains(b.keys, k) {
		b.keys = append(b.keys, k)
	}
	return nil
}

// key tells what an arrow of some length in the world stands for.
type key struct {
	text   string
	length float64
}

// draw sets the key's arrow, as seen from the side, and its text on a line that begins at a point.
func (k key) draw(at spot, pointsPerUnit, room float64, theme palette.Theme) []scene.Item {
	length := min(k.length*pointsPerUnit, room)
	head := min(0.4*length, 9)
	arrow := &scene.Path{Fill: theme.Muted}
	for _, p := range [...]spot{{0, 0.8}, {length - head, 0.8}, {length - head, 0.4 * head}, {length, 0}, {length - head, -0.4 * head}, {length - head, -0.8}, {0, -0.8}} {
		arrow.Points = append(arrow.Points, at.plus(p, 1).point())
	}
	text := typeset.Shorten(k.text, typeset.Tick, room-length-6)
	return []scene.Item{arrow, &scene.Text{Text: text, Font: typeset.Tick, Color: theme.Muted, At: typeset.At(at.x+length+6, at.y), AlignY: 0.5}}
}

// lattice picks the indices of a grid that are about a spacing apart in the world.
func (b *builder) lattice(l *transforms.Layer, spacing float64) [][]int {
	along := encode.Runners(l)
	picks := thinned(l.Shape, int(1/spacing))
	if along == nil || l.Placement != nil {
		return picks
	}
	for axis, r := range along {
		places := b.places(l, r)
		cells := max(math.Round(b.sides[r.Axis]/spacing), 2)
		var picked []int
		for cell := 0.5; cell < cells; cell++ {
			best := -1
			least := 0.5/cells + slack
			for i, p := range places {
				if gap := math.Abs(p - cell/cells); gap < least {
					best = i
					least = gap
				}
			}
			if best >= 0 && !slices.Contains(picked, best) {
				picked = append(picked, best)
			}
		}
		if picked != nil {
			picks[axis] = slices.Sorted(slices.Values(picked))
		}
	}
	return picks
}

// glyphs is a mesh of shapes that are round in the world, whatever the box's sides.
type glyphs struct {
	scene.Mesh
	sides geom.Vec
}

// widen maps from the unit cube to the box at its true proportions.
func (g *glyphs) widen(p [3]float32) geom.Vec {
	return geom.Vec{float64(p[0]) * g.sides[0], float64(p[1]) * g.sides[1], float64(p[2]) * g.sides[2]}
}

// narrow undoes widen.
func (g *glyphs) narrow(p geom.Vec) [3]float32 {
	return geom.Vec{p[0] / g.sides[0], p[1] / g.sides[1], p[2] / g.sides[2]}.Narrow()
}

// arrow adds one whose middle is at a point. Short ones shrink as a whole.
func (g *glyphs) arrow(middle, direction geom.Vec, length, spacing float64, c color.NRGBA) {
	if length == 0 {
		return
	}
	head := min(0.45*length, 0.33*spacing)
	tip := middle.Add(direction.Times(length / 2))
	neck := tip.Sub(direction.Times(head))
	g.frustum(tip.Sub(direction.Times(length)), neck, 0.125*head, 0.125*head, c)
	g.cone(neck, tip, c)
}

func (g *glyphs) cone(base, tip geom.Vec, c color.NRGBA) {
	radius := 0.36 * tip.Sub(base).Len()
	g.frustum(base.Lerp(tip, 0.1), base, 0, radius, c)
	g.frustum(base, tip, radius, 0, c)
}

// frustum adds the side of a cone between two circles.
func (g *glyphs) frustum(from, to geom.Vec, fromRadius, toRadius float64, c color.NRGBA) {
	const facets = 8
	axis := to.Sub(from)
	first := uint32(len(g.Points))
	u, v := axis.Unit().Across()
	for i := range uint32(facets) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / facets)
		out := u.Times(cos).Add(v.Times(sin))
		// Normals map to the unit cube as positions map from it.
		normal := g.widen(out.Times(axis.Len()).Add(axis.Unit().Times(fromRadius - toRadius)).Unit().Narrow()).Narrow()
		g.Points = append(g.Points, g.narrow(from.Add(out.Times(fromRadius))), g.narrow(to.Add(out.Times(toRadius))))
		g.Normals = append(g.Normals, normal, normal)
		g.Colors = append(g.Colors, c, c)
		here, next := first+2*i, first+2*((i+1)%facets)
		g.Corners = append(g.Corners, here, next, next+1, here, next+1, here+1)
	}
}
