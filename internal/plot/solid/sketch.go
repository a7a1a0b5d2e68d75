package solid

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/transforms"
)

const (
	// sketchTriangles is the most that a mesh may have and still be quick to draw as it is.
	sketchTriangles = 100_000
	// sketchCells is the number of cells along the longest edge of the box, in each of which a sketch has one vertex.
	sketchCells = 112
	// sketchSamples is about how many a sketch of a volume has.
	sketchSamples = 1 << 19
)

// Sketch gives a large 3-D grid with fewer samples, held in memory, and any other layer as it is.
func Sketch(ctx context.Context, l *transforms.Layer, e *encode.Encoding) (*transforms.Layer, error) {
	if len(l.Shape) != 3 || encode.Samples(l) <= 2*sketchSamples {
		return l, nil
	}
	return (&builder{ctx: ctx, enc: e}).subset(l, thinned(l.Shape, longestSide(l.Shape, sketchSamples)))
}

// Simplified gives the geometry with fewer triangles in its large meshes, to be drawn during a drag.
func (g *Geometry) Simplified() *Geometry {
	sketch := *g
	sketch.Objects = slices.Clone(g.Objects)
	for i, o := range g.Objects {
		if m, ok := o.Solid.(*scene.Mesh); ok && len(m.Corners) > 3*sketchTriangles && m.Texture == nil && o.Model == geom.Identity() {
			sketch.Objects[i].Solid = clustered(m, g.sides.Times(sketchCells))
		}
	}
	return &sketch
}

// clustered merges the vertices in each cell of a grid over the unit cube, as Rossignac and Borrel do.
// They meet at their mean, with the normal and colour of the first. Triangles that collapse are dropped.
func clustered(m *scene.Mesh, cells geom.Vec) *scene.Mesh {
	size := [3]int{int(cells[0]) + 1, int(cells[1]) + 1, int(cells[2]) + 1}
	small := &scene.Mesh{Unlit: m.Unlit, Film: m.Film}
	inCell := make([]uint32, size[0]*size[1]*size[2]) // vertices of small, counted from 1
	merged := make([]uint32, len(m.Points))           // likewise, for each of m's; 0 if it has no place
	var members []float32
	for i, p := range m.Points {
		if !inside(p) {
			continue
		}
		cell := 0
		for axis := 2; axis >= 0; axis-- {
			cell = cell*size[axis] + min(int(float64(p[axis])*cells[axis]), size[axis]-1)
		}
		if inCell[cell] == 0 {
			small.Points = append(small.Points, p)
			members = append(members, 0)
			inCell[cell] = uint32(len(members))
			if m.Normals != nil {
				small.Normals = append(small.Normals, m.Normals[i])
			}
			if len(m.Colors) > 1 || small.Colors == nil {
				small.Colors = append(small.Colors, m.Colors[min(i, len(m.Colors)-1)])
			}
		}
		merged[i] = inCell[cell]
		mean := &small.Points[merged[i]-1]
		n := &members[merged[i]-1]
		*n++
		for axis := range mean {
			mean[axis] += (p[axis] - mean[axis]) / *n
		}
	}
	for t := 0; t < len(m.Corners); t += 3 {
		if a, b, c := merged[m.Corners[t]], merged[m.Corners[t+1]], merged[m.Corners[t+2]]; a != b && b != c && c != a && min(a, b, c) > 0 {
			small.Corners = append(small.Corners, a-1, b-1, c-1)
		}
	}
	return small
}
