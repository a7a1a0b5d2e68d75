package solid

import (
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
)

// clipMesh cuts away what is outside the unit cube. The points that it cuts off stay, unused.
func clipMesh(m *scene.Mesh) {
	if !slices.ContainsFunc(m.Points, func(p [3]float32) bool { return !inside(p) && finite(p) }) {
		return
	}
	kept := make([]uint32, 0, len(m.Corners))
	var polygon, spare []uint32
	for c := range slices.Chunk(m.Corners, 3) {
		if inside(m.Points[c[0]]) && inside(m.Points[c[1]]) && inside(m.Points[c[2]]) {
			kept = append(kept, c...)
			continue
		}
		polygon = append(polygon[:0], c...)
		for face := range 6 {
			polygon, spare = cutPolygon(m, polygon, spare[:0], face/2, face%2), polygon
		}
		for i := 2; i < len(polygon); i++ {
			kept = append(kept, polygon[0], polygon[i-1], polygon[i])
		}
	}
	m.Corners = kept
}

// cutPolygon appends to kept the part of a convex polygon on the inner side of one face of the cube.
func cutPolygon(m *scene.Mesh, polygon, kept []uint32, axis, side int) []uint32 {
	depth := func(i uint32) float64 {
		return (float64(m.Points[i][axis])-float64(side))*float64(1-2*side) + slack/2
	}
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if depth(a) >= 0 {
			kept = append(kept, a)
		} else {
			// Both triangles on an edge then cut it from the same end, and so at the same point.
			a, b = b, a
		}
		if depth(a) >= 0 && depth(b) < 0 {
			kept = append(kept, between(m, a, b, depth(a)/(depth(a)-depth(b))))
		}
	}
	return kept
}

// between adds the point that is the fraction t of the way from a to b.
func between(m *scene.Mesh, a, b uint32, t float64) uint32 {
	m.Points = append(m.Points, lerp(m.Points[a], m.Points[b], t))
	if m.Normals != nil {
		m.Normals = append(m.Normals, lerp(m.Normals[a], m.Normals[b], t))
	}
	if len(m.Colors) > 1 {
		m.Colors = append(m.Colors, palette.Mix(m.Colors[a], m.Colors[b], t))
	}
	if m.Texels != nil {
		from, to := m.Texels[a], m.Texels[b]
		m.Texels = append(m.Texels, [2]float32{from[0] + (to[0]-from[0])*float32(t), from[1] + (to[1]-from[1])*float32(t)})
	}
	return uint32(len(m.Points) - 1)
}

func lerp(a, b [3]float32, t float64) [3]float32 {
	return geom.Wide(a).Lerp(geom.Wide(b), t).Narrow()
}

// clipLines cuts away what is outside the unit cube.
func clipLines(l *scene.Lines) {
	kept := l.Ends[:0]
	margin := farCorner.Times(slack / 2)
	for ends := range slices.Chunk(l.Ends, 2) {
		a, b := ends[0], ends[1]
		if inside(l.Points[a]) && inside(l.Points[b]) {
			kept = append(kept, a, b)
			continue
		}
		from, to := geom.Wide(l.Points[a]), geom.Wide(l.Points[b])
		enter, leave := geom.Clip(from, to.Sub(from), margin.Times(-1), farCorner.Add(margin), 0, 1)
		if !(enter < leave) {
			continue
		}
		for _, t := range [...]float64{enter, leave} {
			kept = append(kept, uint32(len(l.Points)))
			l.Points = append(l.Points, from.Lerp(to, t).Narrow())
			if len(l.Colors) > 1 {
				l.Colors = append(l.Colors, palette.Mix(l.Colors[a], l.Colors[b], t))
			}
		}
	}
	l.Ends = kept
}
