package svg

import (
	"encoding/base64"
	"errors"
	"image"
	"math"
	"slices"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/write/png"
)

// Beyond these, an item is embedded as a picture, which is smaller and quicker to show.
const (
	mostMarks     = 100_000
	mostCorners   = 500_000 // of one filled shape, which must fit the 10 MB that parsers allow an attribute
	mostCells     = 2500
	mostTriangles = 5000
	thinnestCell  = 3 // points; viewers draw stripes between thinner ones, as in a colour bar
)

func suitsVectors(item scene.Item) bool {
	switch item := item.(type) {
	case *scene.Group, *scene.Text:
		return true
	case *scene.Path:
		return item.Fill.A == 0 || len(item.Points) <= mostCorners
	case *scene.Marks:
		return len(item.Centres) <= mostMarks
	case *scene.Cells:
		roomy := func(edges []float64) bool {
			return len(edges) > 1 && math.Abs(edges[len(edges)-1]-edges[0]) >= thinnestCell*float64(len(edges)-1)
		}
		return len(item.Colors) <= mostCells && roomy(item.X) && roomy(item.Y)
	case *scene.Triangles:
		for i, corner := range item.Corners {
			if i >= 3*mostTriangles || item.Colors[corner] != item.Colors[item.Corners[i-i%3]] {
				return false
			}
		}
		return true
	}
	return false
}

// embed draws an item on a clear page, and writes the part that it covers.
func (d *document) embed(item scene.Item, view scene.Rect) (err error) {
	page := &scene.Scene{Width: d.scene.Width, Height: d.scene.Height}
	page.Items = []scene.Item{&scene.Group{Clip: view, Items: []scene.Item{item}}}
	d.spare, err = raster.Redraw(d.ctx, d.spare, page, d.density)
	if err != nil {
		return err
	}
	blank := &image.RGBA{Pix: make([]byte, d.spare.Stride), Rect: d.spare.Rect} // with no stride, one row serves for all
	r := pixel.Changed(d.spare, blank)
	points := func(pixels int) float64 { return float64(pixels) / d.density }
	d.printf(`<image%s preserveAspectRatio="none" xlink:href="data:image/png;base64,`,
		place(scene.Rect{Left: points(r.Min.X), Top: points(r.Min.Y), Right: points(r.Max.X), Bottom: points(r.Max.Y)}))
	text := base64.NewEncoder(base64.StdEncoding, d.out)
	err = errors.Join(png.Write(d.ctx, text, d.spare.SubImage(r).(*image.RGBA), d.density), text.Close())
	d.printf("\"/>\n")
	return err
}

func (d *document) marks(m *scene.Marks, view scene.Rect) {
	if len(m.Radii) == 0 || len(m.Colors) == 0 {
		return
	}
	shared := ""
	if m.Outline.A > 0 {
		shared = stroke(m.Outline, scene.OutlineWidth)
	}
	if len(m.Colors) == 1 {
		shared += paint("fill", m.Colors[0])
	}
	d.printf("<g%s>\n", shared)
	for i, centre := range m.Centres {
		radius, colour := m.Mark(i)
		radius = min(radius, 1e5)
		if visible := radius > 0 && grow(view, 2*float64(radius)+1).Contains(centre); !visible {
			continue
		}
		fill := ""
		if len(m.Colors) > 1 {
			fill = paint("fill", colour)
		}
		corners := m.Shape.Corners()
		if corners == nil {
			d.printf(`<circle cx="%s" cy="%s" r="%s"%s/>`+"\n", number(float64(centre.X)), number(float64(centre.Y)), number(float64(radius)), fill)
			continue
		}
		for k, p := range corners {
			corners[k] = scene.Point{X: centre.X + radius*p.X, Y: centre.Y + radius*p.Y}
		}
		var o outline
		o.add(corners, true)
		d.element(&o, fill)
	}
	d.printf("</g>\n")
}

func (d *document) cells(g *scene.Cells, view scene.Rect) {
	d.printf("<g%s>\n", sharp)
	columns := len(g.X) - 1
	for j := range len(g.Y) - 1 {
		row := g.Colors[j*columns:][:columns]
		for i, end := 0, 0; i < columns; i = end {
			for end < columns && row[end] == row[i] {
				end++
			}
			r, visible := intersect(scene.Rect{Left: g.X[i], Top: g.Y[j], Right: g.X[end], Bottom: g.Y[j+1]}, view)
			if visible && row[i].A > 0 {
				d.printf("<rect%s%s/>\n", place(r), paint("fill", row[i]))
			}
		}
	}
	d.printf("</g>\n")
}

// triangles writes flat triangles, with consecutive ones of a colour in one element.
func (d *document) triangles(t *scene.Triangles, view scene.Rect) {
	var o outline
	for i := 0; i+3 <= len(t.Corners); i += 3 {
		colour := t.Colors[t.Corners[i]]
		corners := []scene.Point{t.Points[t.Corners[i]], t.Points[t.Corners[i+1]], t.Points[t.Corners[i+2]]}
		if colour.A > 0 && !slices.ContainsFunc(corners, notFinite) {
			o.addRing(corners, grow(view, 2))
		}
		if i+6 > len(t.Corners) || t.Colors[t.Corners[i+3]] != colour {
			d.element(&o, tile(colour))
		}
	}
}
