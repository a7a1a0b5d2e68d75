package topology

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
)

// Interpolation within one cell. Every rule gives a linear field back exactly.

// slack is how far outside a cell, as a share of its size, rounding may put a point that lies on it.
const slack = 1e-6

// asCube has the corner of a shape at each corner of the unit cube, x fastest. Some of them fall together.
var asCube = [...][8]int{
	Polygon:    {0, 1, 3, 2, 0, 1, 3, 2},
	Pyramid:    {0, 1, 3, 2, 4, 4, 4, 4},
	Wedge:      {0, 1, 2, 2, 3, 4, 5, 5},
	Hexahedron: {0, 1, 3, 2, 4, 5, 7, 6},
}

// weigh appends the shares of a cell's nodes in a point, or nothing if the cell does not hold it.
func (l *Locator) weigh(found []Weight, cell int, p geom.Vec) []Weight {
	shape, corners := l.mesh.Shapes[cell], l.mesh.Of(cell)
	if b := l.boundsOf(cell); !b.holds(p) {
		return found
	}
	from := func(node int32) geom.Vec { return l.corner(corners, node).Sub(p) }
	switch {
	case shape == Tetrahedron:
		shares, inside := inTetrahedron(from(corners[0]), from(corners[1]), from(corners[2]), from(corners[3]))
		for i := 0; inside && i < len(shares); i++ {
			found = append(found, Weight{corners[i], shares[i]})
		}
		return found
	case shape == Polyhedron:
		return inStar(found, shape, corners, from)
	case shape == Polygon && len(corners) != 4:
		return inPolygon(found, corners, from)
	}
	var cube [8]geom.Vec
	for i, corner := range asCube[shape] {
		cube[i] = from(corners[corner])
	}
	t, settled := inCube(&cube, shape == Polygon)
	switch {
	case !settled && shape == Polygon:
		return inPolygon(found, corners, from)
	case !settled:
		return inStar(found, shape, corners, from)
	case min(t[0], t[1], t[2]) < -slack || max(t[0], t[1], t[2]) > 1+slack:
		return found
	}
	for i, corner := range asCube[shape] {
		w := cubeShares(i, t)
		found = append(found, Weight{corners[corner], w[0] * w[1] * w[2]})
	}
	return found
}

// inTetrahedron gives the shares of four corners in the origin.
func inTetrahedron(a, b, c, d geom.Vec) (shares [4]float64, inside bool) {
	ab, cd := a.Cross(b), c.Cross(d)
	shares = [4]float64{b.Dot(cd), -a.Dot(cd), d.Dot(ab), -c.Dot(ab)}
	whole := shares[0] + shares[1] + shares[2] + shares[3]
	for i := range shares {
		shares[i] /= whole
	}
	return shares, whole != 0 && slices.Min(shares[:]) >= -slack
}

// inPolygon cuts a polygon into triangles. The origin has to lie in the plane of one.
func inPolygon(found []Weight, corners []int32, from func(int32) geom.Vec) []Weight {
	triangles := []int32{0, 1, 2}
	if len(corners) > 3 {
		var local Mesh
		places := make([]int32, len(corners))
		for i, node := range corners {
			places[i] = int32(i)
			for axis, v := range from(node) {
				local.Positions[axis] = append(local.Positions[axis], v)
			}
		}
		triangles = local.AppendTriangles(nil, places)
	}
	for ; len(triangles) > 0; triangles = triangles[3:] {
		a, b, c := from(corners[triangles[0]]), from(corners[triangles[1]]), from(corners[triangles[2]])
		shares, inside := inTetrahedron(a, b, c, a.Add(upright(b.Sub(a), c.Sub(a))))
		if inside && shares[3] <= slack {
			shares[0] += shares[3]
			for i, place := range triangles[:3] {
				found = append(found, Weight{corners[place], shares[i]})
			}
			break
		}
	}
	return found
}

// upright is square to two edges, and about as long.
func upright(u, v geom.Vec) geom.Vec {
	normal := u.Cross(v)
	return normal.Times(1 / math.Sqrt(normal.Len()))
}

// inStar cuts a solid into tetrahedra between its middle, that of each face, and the face's edges.
func inStar(found []Weight, shape Shape, corners []int32, from func(int32) geom.Vec) []Weight {
	middleOf := func(nodes []int32) (sum geom.Vec) {
		for _, node := range nodes {
			sum = sum.Add(from(node))
		}
		return sum.Times(1 / float64(len(nodes)))
	}
	spread := func(nodes []int32, share float64) {
		for _, node := range nodes {
			found = append(found, Weight{node, share / float64(len(nodes))})
		}
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(corners)))
	middle := middleOf(distinct)
	for face := range Faces(shape, corners) {
		hub := middleOf(face)
		for i, node := range face {
			next := face[(i+1)%len(face)]
			if shares, inside := inTetrahedron(from(node), from(next), hub, middle); inside {
				spread(face, shares[2])
				spread(distinct, shares[3])
				return append(found, Weight{node, shares[0]}, Weight{next, shares[1]})
			}
		}
	}
	return found
}

// cubeShares gives a corner's share, along each axis, of the point at the fractions t of a cube.
func cubeShares(corner int, t geom.Vec) geom.Vec {
	for k := range t {
		if corner>>k&1 == 0 {
			t[k] = 1 - t[k]
		}
	}
	return t
}

// inCube finds, by Newton's method, the fractions of a warped cube at which the origin lies. A flat one is a quadrilateral.
func inCube(cube *[8]geom.Vec, flat bool) (t geom.Vec, settled bool) {
	if flat {
		rise := upright(cube[3].Sub(cube[0]), cube[2].Sub(cube[1]))
		for i := 4; i < len(cube); i++ {
			cube[i] = cube[i].Add(rise)
		}
	}
	t = geom.Vec{0.5, 0.5, 0.5}
	for range 12 {
		var miss geom.Vec
		var d [3]geom.Vec
		for corner, at := range cube {
			w := cubeShares(corner, t)
			miss = miss.AddTimes(at, w[0]*w[1]*w[2])
			for k := range d {
				d[k] = d[k].AddTimes(at, float64(corner>>k&1*2-1)*w[(k+1)%3]*w[(k+2)%3])
			}
		}
		across := d[1].Cross(d[2])
		step := geom.Vec{miss.Dot(across), miss.Dot(d[2].Cross(d[0])), miss.Dot(d[0].Cross(d[1]))}.Times(1 / d[0].Dot(across))
		t = t.Sub(step)
		if step.Len() < slack/10 {
			return t, !flat || t[2] <= slack
		}
	}
	return t, false
}
