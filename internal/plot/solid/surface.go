package solid

import (
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const (
	mostSurfacePoints = 1 << 21
	bandTexels        = 4096
	// overFloor is the opacity of a surface that would otherwise hide what is drawn on the floor.
	overFloor = 0.52
)

// lighter returns a grid with at most so many samples, and says so if it leaves any out.
func (b *builder) lighter(l *transforms.Layer, most int) (*transforms.Layer, error) {
	most = budget.Cap(most, shapeBytes)
	if b.exact || encode.Samples(l) <= most {
		return l, nil
	}
	few, err := b.subset(l, thinned(l.Shape, longestSide(l.Shape, most)))
	if err == nil {
		b.note(l, "%d of its %d samples are drawn, which is more than the pixels can show", encode.Samples(few), encode.Samples(l))
	}
	return few, err
}

// surface spans a 2-D grid, or one vertex of its scanned shapes, with triangles. Fill may be nil.
func (b *builder) surface(l *transforms.Layer, vertex int, fill *encode.Channel) error {
	l, err := b.lighter(l, mostSurfacePoints)
	if err != nil {
		return err
	}
	m := &scene.Mesh{Points: b.positions(l, vertex), Unlit: encode.FlatAxis(l) >= 0}
	m.Colors, err = b.enc.PaintBy(l, fill)
	if err != nil {
		return err
	}
	if l.Spread > 0 { // the surface within must show
		for i, c := range m.Colors {
			m.Colors[i] = palette.Fade(c, encode.RibbonAlpha)
		}
	}
	apart, ring := b.seam(l, m.Points)
	m.Corners = triangulate(l.Shape, ring, showing(m.Points, m.Colors), apart)
	b.surfaced = true
	raised := !m.Unlit && !b.exact
	if raised {
		m.Normals = smoothNormals(m)
	}
	if raised && fill == nil {
		tintByHeight(m, heightAxis(l))
	}
	switch {
	case raised && b.floor && (fill == nil || !fill.Translucent()):
		for i, c := range m.Colors {
			m.Colors[i] = palette.Fade(c, overFloor)
		}
	case banded(fill) && !b.exact:
		if err := band(m, l, fill); err != nil {
			return err
		}
	}
	b.add(l, m)
	return nil
}

func banded(fill *encode.Channel) bool {
	return fill != nil && fill.Has(mapping.Bands) && !fill.Translucent()
}

// seam tells whether two samples of a curved grid lie on opposite sides of where longitudes wrap, and
// whether its rows go round the globe, so that the last sample of each is next to the first.
func (b *builder) seam(l *transforms.Layer, points [][3]float32) (apart func(i, j int) bool, ring bool) {
	for axis, a := range b.enc.Axes {
		if a.Role == data.Longitude && l.Space[axis] != nil && len(encode.Varying(l.Space[axis][0])) > 1 {
			gap := func(i, j int) float64 { return math.Abs(float64(points[i][axis] - points[j][axis])) }
			half := math.Abs(b.fraction(axis, 180) - b.fraction(axis, 0))
			width := l.Shape[1]
			first := l.Shape[0] / 2 * width
			step := min(gap(first, first+1), gap(first+width-2, first+width-1))
			ring = width > 8 && step > 0 && gap(first, first+width-1) > step/2 && gap(first, first+width-1) < 1.5*step
			return func(i, j int) bool { return gap(i, j) > half }, ring
		}
	}
	return never, false
}

func never(int, int) bool { return false }

// triangulate gives two triangles for each cell of a grid, or one if a single corner does not show.
func triangulate(shape []int, ring bool, shows func(i int) bool, apart func(i, j int) bool) []uint32 {
	width, cells := shape[1], shape[1]-1
	if ring {
		cells++
	}
	corners := make([]uint32, 0, 6*(shape[0]-1)*cells)
	for row := range shape[0] - 1 {
		for column := range cells {
			here, next := row*width+column, row*width+(column+1)%width
			var shown [4]int
			n := 0
			for _, corner := range [...]int{here, next, next + width, here + width} {
				if shows(corner) {
					shown[n] = corner
					n++
				}
			}
			for k := 2; k < n; k++ {
				if a, b, c := shown[0], shown[k-1], shown[k]; !apart(a, b) && !apart(b, c) && !apart(a, c) {
					corners = append(corners, uint32(a), uint32(b), uint32(c))
				}
			}
		}
	}
	return corners
}

// smoothNormals gives each point the sum of the normals around it, weighted by area.
func smoothNormals(m *scene.Mesh) [][3]float32 {
	normals := make([][3]float32, len(m.Points))
	for c := range slices.Chunk(m.Corners, 3) {
		origin := geom.Wide(m.Points[c[0]])
		face := geom.Wide(m.Points[c[1]]).Sub(origin).Cross(geom.Wide(m.Points[c[2]]).Sub(origin))
		for _, i := range c {
			normals[i] = geom.Wide(normals[i]).Add(face).Narrow()
		}
	}
	for i, n := range normals {
		normals[i] = geom.Wide(n).Unit().Narrow()
	}
	return normals
}

// heightAxis returns the axis on which a surface rises from its grid: Z, unless it plainly is another.
func heightAxis(l *transforms.Layer) int {
	if along := encode.Runners(l); along != nil {
		return 3 - along[0].Axis - along[1].Axis
	}
	return 2
}

// tintByHeight makes a surface of one colour darker where it is low and paler where it is high, which
// shows its relief where the light does not.
func tintByHeight(m *scene.Mesh, axis int) {
	for i, c := range m.Colors {
		if h := float64(m.Points[i][axis]); h > 0.3 {
			m.Colors[i] = palette.Mix(c, color.NRGBA{255, 255, 255, c.A}, min(h-0.3, 0.7)*0.95)
		} else if h <= 0.3 {
			m.Colors[i] = palette.Mix(c, color.NRGBA{0, 0, 0, c.A}, min(0.3-h, 0.3)*0.8)
		}
	}
}

// band looks a surface's colours up from its values at each pixel, so that bands have sharp edges.
func band(m *scene.Mesh, l *transforms.Layer, c *encode.Channel) error {
	values, err := encode.Scalars(l, c)
	if err != nil {
		return err
	}
	span := encode.Span(values)
	step := max(span[1]-span[0], math.SmallestNonzeroFloat32) / bandTexels
	m.Colors = nil
	m.Texels = make([][2]float32, len(values))
	m.Texture = image.NewNRGBA(image.Rect(0, 0, bandTexels, 1))
	for i := range bandTexels {
		m.Texture.SetNRGBA(i, 0, c.Color(span[0]+(float64(i)+0.5)*step))
	}
	for i, v := range values {
		m.Texels[i][0] = float32((v - span[0]) / step)
	}
	return nil
}
