package solid

import (
	"image"
	"image/color"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/transforms"
)

const mostTexels = 1 << 22

// plane draws a flat rectilinear grid as cells, in the exact colours of the legend. Fill may be nil.
func (b *builder) plane(l *transforms.Layer, fill *encode.Channel) error {
	if b.exact || banded(fill) && encode.Joins(l) == 2 {
		return b.surface(l, 0, fill)
	}
	l, err := b.lighter(l, mostTexels)
	if err != nil {
		return err
	}
	colors, err := b.enc.PaintBy(l, fill)
	if err != nil {
		return err
	}
	along := encode.Runners(l)
	rows, ys := stretches(b.places(l, along[0]))
	columns, xs := stretches(b.places(l, along[1]))
	m := &scene.Mesh{Texture: texture(colors, l.Shape[1]), Unlit: true}
	at := b.positions(skeleton(l, [][]int{{0}, {0}}), 0)[0]
	for j, y := range ys {
		for i, x := range xs {
			at[along[0].Axis], at[along[1].Axis] = float32(y), float32(x)
			m.Points = append(m.Points, at)
			m.Texels = append(m.Texels, [2]float32{float32(columns[i]), float32(rows[j])})
		}
	}
	m.Corners = triangulate([]int{len(ys), len(xs)}, false, func(i int) bool { return finite(m.Points[i]) }, never)
	b.add(l, m)
	return nil
}

// stretches cuts a row of cells into runs of equal ones, and returns the index and the place of each cut.
func stretches(places []float64) (indices []int, edges []float64) {
	edges = reduce.Edges(places)
	if evenly(places) {
		return []int{0, len(places)}, []float64{edges[0], edges[len(places)]}
	}
	return spread(len(edges), len(edges)), edges
}

func texture(colors []color.NRGBA, width int) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, width, len(colors)/width))
	for i, c := range colors {
		img.Pix[4*i], img.Pix[4*i+1], img.Pix[4*i+2], img.Pix[4*i+3] = c.R, c.G, c.B, c.A
	}
	return img
}

// appendPath adds the segments between consecutive points that are finite.
func appendPath(lines *scene.Lines, points [][3]float32) {
	first := uint32(len(lines.Points))
	lines.Points = append(lines.Points, points...)
	for i := 1; i < len(points); i++ {
		if finite(points[i-1]) && finite(points[i]) {
			lines.Ends = append(lines.Ends, first+uint32(i-1), first+uint32(i))
		}
	}
}
