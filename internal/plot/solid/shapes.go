package solid

import (
	"image/color"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostOutlined is the number of shapes past which their edges would cover their faces.
const mostOutlined = 1500

// hulls collects convex closures by what they turn out to be.
type hulls struct {
	faces    scene.Mesh
	segments scene.Lines
	edges    scene.Lines
	dots     scene.Balls
}

// shapes draws the convex closure of each sample's vertices. Where samples are joined, each is closed
// together with the next, so that segments sweep a band.
func (b *builder) shapes(l *transforms.Layer) error {
	if encode.Joins(l) == 2 && len(l.Shape) == 2 {
		return b.shell(l)
	}
	colors, err := b.enc.Paint(l)
	if err != nil {
		return err
	}
	points := make([][][3]float32, encode.Vertices(l))
	for v := range points {
		points[v] = b.positions(l, v)
	}
	shows := func(i int) bool {
		return colors[i].A > 0 && !slices.ContainsFunc(points, func(p [][3]float32) bool { return !finite(p[i]) })
	}
	f := hulls{segments: scene.Lines{Width: lineWidth}, edges: scene.Lines{Width: 0.8}, dots: scene.Balls{Radii: []float32{2.5}}}
	f.faces.Unlit = encode.FlatAxis(l) >= 0
	var corners []geom.Vec
	var tints []color.NRGBA
	enclose := func(outlined bool, samples ...int) {
		corners = corners[:0]
		tints = tints[:0]
		for _, i := range samples {
			for _, p := range points {
				corners = append(corners, geom.Wide(p[i]))
				tints = append(tints, colors[i])
			}
		}
		f.add(corners, tints, outlined)
	}
	linked := make([]bool, len(colors))
	for i, j := range encode.Links(l) {
		if shows(i) && shows(j) {
			enclose(false, i, j)
			linked[i], linked[j] = true, true
		}
	}
	for i := range colors {
		if !linked[i] && shows(i) {
			enclose(len(colors) <= mostOutlined, i)
		}
	}
	b.add(l, &f.faces)
	if b.exact {
		return nil
	}
	b.add(l, &f.edges)
	b.add(l, &f.segments)
	b.add(l, &f.dots)
	b.marked = b.enc.Find(l, mapping.Size) == nil
	if !b.marked {
		return nil // its marks carry the labels
	}
	return b.labels(l, centroids(points), nil)
}

// shell draws a grid of joined shapes as one surface through each of their vertices.
func (b *builder) shell(l *transforms.Layer) error {
	for v := range encode.Vertices(l) {
		if err := b.surface(l, v, b.filling(l)); err != nil {
			return err
		}
	}
	return nil
}

func centroids(points [][][3]float32) [][3]float32 {
	centres := slices.Clone(points[0])
	for v := 1; v < len(points); v++ {
		for i := range centres {
			centres[i] = lerp(centres[i], points[v][i], 1/float64(v+1))
		}
	}
	return centres
}

func (f *hulls) add(corners []geom.Vec, colors []color.NRGBA, outlined bool) {
	hull := geom.Hull(corners)
	switch len(hull) {
	case 1:
		if p := corners[0].Narrow(); inside(p) {
			f.dots.Centres = append(f.dots.Centres, p)
			f.dots.Colors = append(f.dots.Colors, colors[0])
		}
	case 2:
		appendPath(&f.segments, [][3]float32{corners[hull[0]].Narrow(), corners[hull[1]].Narrow()})
		f.segments.Colors = append(f.segments.Colors, colors[hull[0]], colors[hull[1]])
	default:
		first := len(f.faces.Points)
		for _, p := range corners {
			f.faces.Points = append(f.faces.Points, p.Narrow())
		}
		f.faces.Colors = append(f.faces.Colors, colors...)
		for _, i := range hull {
			f.faces.Corners = append(f.faces.Corners, uint32(first+i))
		}
		if outlined {
			f.outline(corners, hull, palette.Mix(colors[0], color.NRGBA{A: colors[0].A}, 0.45))
		}
	}
}

// outline draws the edges of a hull, but not those that only divide a flat face.
func (f *hulls) outline(corners []geom.Vec, hull []int, c color.NRGBA) {
	normals := map[[2]int]geom.Vec{}
	for t := range slices.Chunk(hull, 3) {
		normal := corners[t[1]].Sub(corners[t[0]]).Cross(corners[t[2]].Sub(corners[t[0]])).Unit()
		for k := range 3 {
			normals[[2]int{t[k], t[(k+1)%3]}] = normal
		}
	}
	for t := range slices.Chunk(hull, 3) {
		for k := range 3 {
			from, to := t[k], t[(k+1)%3]
			if beyond, shared := normals[[2]int{to, from}]; !shared || from < to && beyond.Dot(normals[[2]int{from, to}]) < 0.9999 {
				appendPath(&f.edges, [][3]float32{corners[from].Narrow(), corners[to].Narrow()})
				f.edges.Colors = append(f.edges.Colors, c, c)
			}
		}
	}
}
