package solid

import (
	"image/color"
	"math"
	"slices"
	"sort"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/streamline"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// drape places points of a 2-D grid's index space on the grid's triangles.
type drape struct {
	points        [][3]float32
	width, height int
}

func (b *builder) drape(l *transforms.Layer) drape {
	return drape{b.positions(l, 0), l.Shape[1], l.Shape[0]}
}

func (d drape) at(x, y float64) [3]float32 {
	column, row := min(max(int(x), 0), d.width-2), min(max(int(y), 0), d.height-2)
	x, y = x-float64(column), y-float64(row)
	first := row*d.width + column
	side := first + 1
	if y > x {
		x, y, side = y, x, first+d.width
	}
	var sum geom.Vec
	for i, corner := range [...]int{first, side, first + d.width + 1} {
		// A corner that has no share may be MISSING.
		if share := [...]float64{1 - x, x - y, y}[i]; share != 0 {
			sum = sum.Add(geom.Wide(d.points[corner]).Times(share))
		}
	}
	return sum.Narrow()
}

// contours draws a channel's isosurfaces in a 3-D grid, or its lines on a 2-D one. Over colours, they are dark.
func (b *builder) contours(l *transforms.Layer, c *encode.Channel) error {
	switch len(l.Shape) {
	case 1:
		return nil
	case 3:
		return b.isosurfaces(l, c)
	}
	l, err := b.lighter(l, mostSurfacePoints)
	if err != nil || len(c.Levels) == 0 {
		return err
	}
	values, err := encode.Scalars(l, c)
	if err != nil {
		return err
	}
	field, err := contour.NewField(values, contour.Grid{Size: [2]int{l.Shape[1], l.Shape[0]}})
	if err != nil {
		return err
	}
	levels, err := field.Lines(b.ctx, c.ContourOptions())
	if err != nil {
		return err
	}
	lines := &scene.Lines{Width: 1.4}
	d := b.drape(l)
	var path [][3]float32
	for level, found := range levels {
		colour := c.LevelColor(level)
		if b.filling(l) != nil {
			colour = palette.Light.Ink
			lines.Width = 0.9
		}
		colour = palette.Fade(colour, c.Alpha(found.Level))
		for i := range found.Len() {
			path = path[:0]
			for xy := range slices.Chunk(found.Path(i), 2) {
				path = append(path, d.at(xy[0], xy[1]))
			}
			appendPath(lines, path)
			lines.Colors = append(lines.Colors, slices.Repeat([]color.NRGBA{colour}, len(path))...)
		}
	}
	b.add(l, lines)
	return nil
}

// streamlines draws evenly spaced lines that follow a channel's vectors, with cones that tell which way.
// On a 2-D grid they follow the part of the flow that is along its two axes.
func (b *builder) streamlines(l *transforms.Layer, c *encode.Channel) error {
	along := encode.Runners(l)
	if len(l.Shape) == 1 || len(l.Shape) == 2 && (along == nil || l.Placement != nil) {
		b.note(l, "streamlines on a surface need a rectilinear grid, so %s is drawn as arrows", c.Name())
		return b.arrows(l, c)
	}
	parts, err := b.flow(l, c)
	if err != nil {
		return err
	}
	speeds, err := encode.Scalars(l, c)
	if err != nil {
		return err
	}
	g := glyphs{sides: b.sides}
	field, options, place := b.flowSpace(l, streamline.Vectors{Components: parts, Speeds: speeds})
	found, err := streamline.Place(b.ctx, field, options)
	if err != nil {
		return err
	}
	lines := &scene.Lines{Width: 1.3}
	cone := 0.026
	if len(l.Shape) == 3 {
		lines.Width = 2.2
		lines.Lit = true
		cone = 0.036
	}
	for _, line := range found {
		first := len(lines.Points)
		path := make([][3]float32, len(line.Points))
		for i, p := range line.Points {
			colour := b.ink(l)
			if c.Has(mapping.Color) {
				colour = c.Color(line.Speeds[i])
			}
			path[i] = place(p)
			lines.Colors = append(lines.Colors, palette.Fade(colour, c.Alpha(line.Speeds[i])))
		}
		appendPath(lines, path)
		const every = 40 // points, which are a fifth of the spacing apart
		for i := min(len(path)/2, every/2); i > 0 && i < len(path)-1; i += every {
			at := g.widen(path[i])
			half := g.widen(path[i+1]).Sub(g.widen(path[i-1])).Unit().Times(cone / 2)
			if inside(path[i]) && half.Finite() {
				g.cone(at.Sub(half), at.Add(half), lines.Colors[first+i])
			}
		}
	}
	b.add(l, lines)
	b.place(l, scene.Object{Solid: &g.Mesh, Model: geom.Identity(), Lift: 3})
	return nil
}

// flowSpace sets a grid's vectors in a space of the box's true proportions. It also returns the way
// back to the unit cube.
func (b *builder) flowSpace(l *transforms.Layer, v streamline.Vectors) (streamline.Field, streamline.Options, func(geom.Vec) [3]float32) {
	g := glyphs{sides: b.sides}
	along := encode.Runners(l)
	var axes [3][]float64
	if len(l.Shape) == 2 {
		x, y := along[1], along[0]
		axes[0], axes[1] = b.widened(l, x), b.widened(l, y)
		v.Components = [3][]float64{v.Components[x.Axis], v.Components[y.Axis]}
		d := b.drape(l)
		return streamline.Rectilinear(axes, [3]int{1, l.Shape[1]}, v),
			streamline.Options{Max: geom.Vec{b.sides[x.Axis], b.sides[y.Axis]}, Spacing: 1.0 / 28},
			func(p geom.Vec) [3]float32 { return d.at(indexOf(axes[0], p[0]), indexOf(axes[1], p[1])) }
	}
	options := streamline.Options{Max: b.sides, Spacing: math.Cbrt(b.sides[0]*b.sides[1]*b.sides[2]) / 6.5}
	place := g.narrow
	if along == nil || l.Placement != nil {
		for _, p := range b.positions(l, 0) {
			for axis, at := range g.widen(p) {
				axes[axis] = append(axes[axis], at)
			}
		}
		return streamline.Curvilinear([3]int{l.Shape[2], l.Shape[1], l.Shape[0]}, axes, v), options, place
	}
	var strides [3]int
	for i, r := range along {
		axes[r.Axis] = b.widened(l, r)
		strides[r.Axis] = [3]int{l.Shape[1] * l.Shape[2], l.Shape[2], 1}[i]
	}
	return streamline.Rectilinear(axes, strides, v), options, place
}

// widened returns the places of a runner's states in the box at its true proportions.
func (b *builder) widened(l *transforms.Layer, r encode.Runner) []float64 {
	places := b.places(l, r)
	for i := range places {
		places[i] *= b.sides[r.Axis]
	}
	return places
}

// indexOf returns the fractional index of a coordinate among places that ascend or descend.
func indexOf(places []float64, at float64) float64 {
	ascending := places[1] > places[0]
	i := sort.Search(len(places)-2, func(i int) bool { return places[i+1] > at == ascending })
	return float64(i) + (at-places[i])/(places[i+1]-places[i])
}
