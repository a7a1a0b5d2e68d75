package topology

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream"
)

// Mesh is cells with the positions of their nodes, and tells where its values lie.
type Mesh struct {
	*Cells
	Positions [3][]float64 // each coordinate of the nodes; nil for one that they lack
	OnCells   bool         // its values are one for each cell, and not for each node
	// Cuts has, for each node, a bit for each clip on whose surface it lies. It is nil if there has been none.
	Cuts []uint32
}

// Samples counts its values.
func (m *Mesh) Samples() int {
	if m.OnCells {
		return m.Len()
	}
	return m.Nodes
}

// Sample tells which of its values a corner of a cell has.
func (m *Mesh) Sample(cell int, node int32) int {
	if m.OnCells {
		return cell
	}
	return int(node)
}

// At gives the position of a node.
func (m *Mesh) At(node int32) (p geom.Vec) {
	for axis, along := range m.Positions {
		if along != nil {
			p[axis] = along[node]
		}
	}
	return p
}

// LevelAxis gives an axis on which all the nodes have one coordinate, or -1.
func (m *Mesh) LevelAxis() int {
	return slices.IndexFunc(m.Positions[:], func(along []float64) bool { return len(along) == 0 || slices.Min(along) == slices.Max(along) })
}

// Follow gives the mesh of cells that were derived from this one's.
func (m *Mesh) Follow(d *Derived) *Mesh {
	next := &Mesh{Cells: d.Cells, OnCells: m.OnCells}
	for axis, along := range m.Positions {
		next.Positions[axis] = d.AtNodes(along)
	}
	next.Cuts = m.Cuts
	if m.Cuts != nil && d.From != nil {
		next.Cuts = m.CutsAfter(d, 0)
	}
	return next
}

// CutsAfter gives the Cuts of derived cells. Those of their nodes that are new get some more bits.
func (m *Mesh) CutsAfter(d *Derived, bits uint32) []uint32 {
	cuts := make([]uint32, d.Nodes)
	for i, from := range d.From {
		if m.Cuts != nil {
			cuts[i] = m.Cuts[from] & m.Cuts[d.To[i]]
		}
		if from != d.To[i] {
			cuts[i] |= bits
		}
	}
	return cuts
}

// IsCut reports whether a face was made by a clip.
func (m *Mesh) IsCut(face []int32) bool {
	shared := ^uint32(0)
	for _, node := range face {
		shared &= m.Cuts[node]
	}
	return shared != 0
}

// Carry takes one of the mesh's values, at its nodes or on its cells, to cells that were derived from it.
func (m *Mesh) Carry(d *Derived, values []float64) []float64 {
	if !m.OnCells {
		return d.AtNodes(values)
	}
	taken := make([]float64, len(d.Owners))
	for i, cell := range d.Owners {
		taken[i] = values[cell]
	}
	return taken
}

// mirrors has, for each larger fixed solid, the order of corners that turns it inside out.
var mirrors = [...][]int{Pyramid: {0, 3, 2, 1, 4}, Wedge: {0, 2, 1, 3, 5, 4}, Hexahedron: {0, 3, 2, 1, 4, 7, 6, 5}}

// Orient renumbers, in place, each solid that is inside out, and each polygon of a mesh of two coordinates that is
// clockwise. Files come both ways, and surfaces that are made from the cells face the way that they do.
func (m *Mesh) Orient(ctx context.Context) error {
	return stream.For(ctx, m.Len(), 1<<14, func(lo, hi int) error {
		for cell := lo; cell < hi; cell++ {
			corners := m.Of(cell)
			switch shape := m.Shapes[cell]; {
			case shape == Tetrahedron:
				if m.tripleProduct(corners[0], corners[1], corners[2], corners[3]) < 0 {
					corners[1], corners[2] = corners[2], corners[1]
				}
			case shape == Polygon && m.Positions[2] == nil && m.Normal(corners)[2] < 0:
				slices.Reverse(corners)
			case shape.Dimension() < 3 || !(m.volume(shape, corners) < 0):
			case shape == Polyhedron:
				slices.Reverse(corners)
			default:
				var old [8]int32
				copy(old[:], corners)
				for i, from := range mirrors[shape] {
					corners[i] = old[from]
				}
			}
		}
		return nil
	})
}

// Normal is square to a polygon, on the side from which it is anticlockwise, and as long as its area.
func (m *Mesh) Normal(corners []int32) (sum geom.Vec) {
	origin := m.At(corners[0])
	for i := 2; i < len(corners); i++ {
		sum = sum.Add(m.At(corners[i-1]).Sub(origin).Cross(m.At(corners[i]).Sub(origin)))
	}
	return sum.Times(0.5)
}

// cross is the product of the edges from o to a and b, or zero if the mesh lacks a coordinate. It is spelt out because
// the compiler keeps no array in registers: with geom.Vec, orienting tetrahedra takes longer than reading them.
func (m *Mesh) cross(o, a, b int32) (nx, ny, nz float64) {
	x, y, z := m.Positions[0], m.Positions[1], m.Positions[2]
	if x == nil || y == nil || z == nil {
		return 0, 0, 0
	}
	ax, ay, az := x[a]-x[o], y[a]-y[o], z[a]-z[o]
	bx, by, bz := x[b]-x[o], y[b]-y[o], z[b]-z[o]
	// The conversions forbid fused multiply-adds.
	return float64(ay*bz) - float64(az*by), float64(az*bx) - float64(ax*bz), float64(ax*by) - float64(ay*bx)
}

// tripleProduct is that of the edges from o to a, b and c.
func (m *Mesh) tripleProduct(o, a, b, c int32) float64 {
	nx, ny, nz := m.cross(o, a, b)
	x, y, z := m.Positions[0], m.Positions[1], m.Positions[2]
	if x == nil || y == nil || z == nil {
		return 0
	}
	return float64(nx*(x[c]-x[o])) + float64(ny*(y[c]-y[o])) + float64(nz*(z[c]-z[o]))
}

// halvesAgree reports whether the triangles on the two sides of a quadrilateral's diagonal ac face the same way.
func (m *Mesh) halvesAgree(a, b, c, d int32) bool {
	px, py, pz := m.cross(a, b, c)
	qx, qy, qz := m.cross(a, c, d)
	return float64(px*qx)+float64(py*qy)+float64(pz*qz) > 0
}

// volume is negative for a solid that is inside out.
func (m *Mesh) volume(shape Shape, corners []int32) (sum float64) {
	if shape == Tetrahedron {
		return m.tripleProduct(corners[0], corners[1], corners[2], corners[3]) / 6
	}
	origin := m.At(corners[0])
	for face := range Faces(shape, corners) {
		var middle geom.Vec // so that a warped face gives both of its cells the same wall
		for _, node := range face {
			middle = middle.AddTimes(m.At(node).Sub(origin), 1/float64(len(face)))
		}
		sum += middle.Dot(m.Normal(face)) / 3
	}
	return sum
}

// Measures gives the volume, area or length that each value stands for: that of its cell, or a node's even share
// of the cells around it. Only cells of the greatest dimension count.
func (m *Mesh) Measures() []float64 {
	dimension := m.Dimension()
	measures := make([]float64, m.Samples())
	var distinct []int32
	for cell, shape := range m.Shapes {
		corners := m.Of(cell)
		measure := 1.0
		switch {
		case shape.Dimension() < dimension:
			continue
		case shape == Segment:
			measure = m.At(corners[1]).Sub(m.At(corners[0])).Len()
		case shape == Polygon:
			measure = m.Normal(corners).Len()
		case shape != Point:
			measure = math.Abs(m.volume(shape, corners))
		}
		if m.OnCells {
			measures[cell] = measure
			continue
		}
		distinct = m.nodesOf(distinct, cell)
		for _, node := range distinct {
			measures[node] += measure / float64(len(distinct))
		}
	}
	return measures
}

// nodesOf lists each node of a cell once, in the memory of buffer.
func (c *Cells) nodesOf(buffer []int32, cell int) []int32 {
	buffer = append(buffer[:0], c.Of(cell)...)
	if c.Shapes[cell] == Polyhedron {
		slices.Sort(buffer)
		return slices.Compact(buffer)
	}
	return buffer
}

// ToCells gives each cell the mean of a field at its nodes. Of a coordinate, that is its centre.
func (c *Cells) ToCells(values []float64) []float64 {
	means := make([]float64, c.Len())
	var nodes []int32
	for cell := range means {
		nodes = c.nodesOf(nodes, cell)
		for _, node := range nodes {
			means[cell] += values[node]
		}
		means[cell] /= float64(len(nodes))
	}
	return means
}

// AtNodes gives one of the mesh's values at its nodes. If they lie on cells, each node has the mean of those around it that have one.
func (m *Mesh) AtNodes(values []float64) []float64 {
	if !m.OnCells {
		return values
	}
	means := make([]float64, m.Nodes)
	counts := make([]float64, m.Nodes)
	var nodes []int32
	for cell, v := range values[:m.Len()] {
		if math.IsNaN(v) {
			continue
		}
		nodes = m.nodesOf(nodes, cell)
		for _, node := range nodes {
			means[node] += v
			counts[node]++
		}
	}
	for node := range means {
		means[node] /= counts[node]
	}
	return means
}

// AppendTriangles appends three nodes for each triangle of a polygon, which may be concave.
func (m *Mesh) AppendTriangles(triangles, polygon []int32) []int32 {
	if len(polygon) == 3 {
		return append(triangles, polygon...)
	}
	if p := polygon; len(p) == 4 && m.halvesAgree(p[0], p[1], p[2], p[3]) {
		return append(triangles, p[0], p[1], p[2], p[0], p[2], p[3])
	}
	normal := m.Normal(polygon)
	turn := func(a, b, c int32) float64 { return m.At(b).Sub(m.At(a)).Cross(m.At(c).Sub(m.At(b))).Dot(normal) }
	var buffer [8]int32
	rest := append(buffer[:0], polygon...)
	// Ears are cut off in order, so a convex polygon becomes a fan. One that crosses itself may have none.
	const mostForEars = 2000
	for at, tries := 1, 0; len(rest) > 2; {
		n := len(rest)
		at %= n
		a, b, c := rest[(at+n-1)%n], rest[at], rest[(at+1)%n]
		covers := func(p int32) bool {
			return turn(a, b, p) > 0 && turn(b, c, p) > 0 && turn(c, a, p) >= 0 && p != a && p != c
		}
		if n > 3 && n <= mostForEars && tries < n && (turn(a, b, c) < 0 || slices.ContainsFunc(rest, covers)) {
			at++
			tries++
			continue
		}
		triangles = append(triangles, a, b, c)
		rest = slices.Delete(rest, at, at+1)
		if tries < n {
			tries = 0
		}
	}
	return triangles
}
