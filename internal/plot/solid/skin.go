package solid

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// crease is the cosine of the least angle, 30°, at which two faces meet in a sharp edge.
const crease = 0.866

// skinned is the triangles of some polygons, and the sample of the mesh behind each of their points.
type skinned struct {
	*scene.Mesh
	samples []int32
}

// skin adds a layer's polygons, in a colour for each of its samples. Those that fill gives to nodes are looked up
// at each pixel, since a blend of two colours is not the colour of the value between them.
func (b *builder) skin(l *transforms.Layer, colors []color.NRGBA, fill *encode.Channel, smooth bool) error {
	m := encode.MeshOf(l)
	s := b.polygons(l, m, colors, smooth)
	opaque := !slices.ContainsFunc(s.Colors, func(c color.NRGBA) bool { return c.A < 0xff })
	if fill != nil && opaque && !m.OnCells && !b.exact && !fill.Has(mapping.RGB) && (banded(fill) || fill.Scale.Kind == scale.Linear) {
		if err := band(s.Mesh, l, fill); err != nil {
			return err
		}
		atNodes := s.Texels
		s.Texels = make([][2]float32, len(s.samples))
		for i, node := range s.samples {
			s.Texels[i] = atNodes[node]
		}
	}
	b.add(l, s.Mesh)
	return nil
}

// polygons cuts a mesh's polygons into triangles. A node has a point for each colour and each side of a crease.
func (b *builder) polygons(l *transforms.Layer, m *topology.Mesh, colors []color.NRGBA, smooth bool) skinned {
	placed := b.nodePlaces(l, m)
	g := glyphs{sides: b.sides}
	var normalAt func(cell int, node int32) geom.Vec
	if b.exact {
		g.sides = geom.Vec{1, 1, 1}
	} else {
		normalAt = cornerNormals(placed, smooth)
	}
	s := skinned{Mesh: &scene.Mesh{Film: true}}
	s.Corners = slices.Grow(s.Corners, len(m.Corners)*3/2) // enough for quadrilaterals
	latest := make([]int32, m.Nodes)                       // one more than the last point of each node
	var triangles []int32
	points := min(m.Nodes, len(m.Corners)/3) // more, where there are creases
	earlier := make([]int32, 0, points)
	s.Points = slices.Grow(s.Points, points)
	s.Colors = slices.Grow(s.Colors, points)
	s.samples = slices.Grow(s.samples, points)
	for cell, shape := range m.Shapes {
		if shape != topology.Polygon {
			continue
		}
		triangles = placed.AppendTriangles(triangles[:0], m.Of(cell))
		for _, node := range triangles {
			sample := m.Sample(cell, node)
			var normal [3]float32
			if normalAt != nil {
				normal = g.widen(normalAt(cell, node).Narrow()).Narrow()
			}
			point := latest[node] - 1
			for point >= 0 && (s.Colors[point] != colors[sample] || normalAt != nil && s.Normals[point] != normal) {
				point = earlier[point]
			}
			if point < 0 {
				point = int32(len(s.Points))
				earlier = append(earlier, latest[node]-1)
				latest[node] = point + 1
				s.Points = append(s.Points, g.narrow(placed.At(node)))
				s.Colors = append(s.Colors, colors[sample])
				s.samples = append(s.samples, int32(sample))
				if normalAt != nil {
					s.Normals = append(s.Normals, normal)
				}
			}
			s.Corners = append(s.Corners, uint32(point))
		}
	}
	return s
}

// cornerNormals gives the normal at a corner of a polygon: the sum of those around the node that it meets without
// a crease. On a smooth surface they all count. Polygons need not be wound alike.
func cornerNormals(m *topology.Mesh, smooth bool) func(cell int, node int32) geom.Vec {
	const mostAround = 64 // at the hub of a wide fan, each face keeps its own
	faces := make([]geom.Vec, m.Len())
	units := make([]geom.Vec, m.Len())
	starts := make([]int32, m.Nodes+1)
	for _, node := range m.Corners {
		starts[node]++
	}
	around := make([]int32, stream.PrefixSum(starts))
	next := slices.Clone(starts)
	for cell, shape := range m.Shapes {
		if shape == topology.Polygon {
			faces[cell] = m.Normal(m.Of(cell))
			units[cell] = faces[cell].Unit()
		}
		for _, node := range m.Of(cell) {
			around[next[node]] = int32(cell)
			next[node]++
		}
	}
	return func(cell int, node int32) (sum geom.Vec) {
		others := around[starts[node]:starts[node+1]]
		if len(others) > mostAround {
			return units[cell]
		}
		for _, other := range others {
			if cosine := units[cell].Dot(units[other]); smooth {
				sum = sum.Add(faces[other])
			} else if math.Abs(cosine) > crease {
				sum = sum.AddTimes(faces[other], math.Copysign(1, cosine))
			}
		}
		return sum.Unit()
	}
}
