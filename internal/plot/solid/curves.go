package solid

import (
	"image/color"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/isosurface/contour"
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
