package cube

import (
	"math"
	"slices"
)

// Tiling is the surface within one cell.
type Tiling struct {
	// Corners has three vertices for each triangle, anticlockwise as seen from the outside. A vertex
	// is the number of an edge, or Edges plus an index into Inner.
	Corners []uint8
	// Inner has the vertices inside the cell. Each is a weighted mean of the vertices on the edges.
	Inner [][Edges]uint8
}

// Classic tiles a case with its inside corners separated on every ambiguous face, and no tunnel.
// It has at most five triangles, and no inner vertex.
func (c Case) Classic() Tiling { return c.discs(c.loops(0)) }

func (c Case) discs(loops []loop) (t Tiling) {
	for _, l := range loops {
		c.addDisc(&t, l)
	}
	return t
}

// addDisc spans a loop with the cheapest triangulation, or with a fan around a new vertex if every
// triangulation has a side in a face.
func (c Case) addDisc(t *Tiling, l loop) {
	var cost [Edges][Edges]float64 // of the polygon from vertex i to vertex j, with its closing side
	var apex [Edges][Edges]uint8
	last := len(l) - 1
	for j := 2; j <= last; j++ {
		for i := j - 2; i >= 0; i-- {
			cost[i][j] = math.Inf(1)
			for k := i + 1; k < j; k++ {
				if sum := cost[i][k] + cost[k][j]; sum < cost[i][j] {
					cost[i][j] = sum
					apex[i][j] = uint8(k)
				}
			}
			if j-i < last {
				cost[i][j] += c.diagonalCost(l[i], l[j])
			}
		}
	}
	if math.IsInf(cost[0][last], 1) {
		centre := t.addInner(l)
		for i, edge := range l {
			t.Corners = append(t.Corners, edge, l[(i+1)%len(l)], centre)
		}
		return
	}
	var emit func(i, j int)
	emit = func(i, j int) {
		if j-i >= 2 {
			k := int(apex[i][j])
			t.Corners = append(t.Corners, l[i], l[k], l[j])
			emit(i, k)
			emit(k, j)
		}
	}
	emit(0, last)
}

// diagonalCost prefers diagonals that stay near the level set of corner values ±1, and then short
// ones. Its arithmetic is exact, so every machine derives the same tables.
func (c Case) diagonalCost(a, b uint8) float64 {
	if shareFace(a, b) {
		return math.Inf(1)
	}
	p, q := midpoint(a), midpoint(b)
	middle := [3]float64{(p[0] + q[0]) / 2, (p[1] + q[1]) / 2, (p[2] + q[2]) / 2}
	value := -1.0
	for corner := range 8 {
		if c.inside(corner) {
			value += 2 * Weight(corner, middle)
		}
	}
	return math.Abs(value) + squaredDistance(a, b)/64
}

// addInner adds a vertex at the mean of some edges' vertices, which may repeat.
func (t *Tiling) addInner(edges []uint8) uint8 {
	var weights [Edges]uint8
	for _, edge := range edges {
		weights[edge]++
	}
	t.Inner = append(t.Inner, weights)
	return uint8(Edges + len(t.Inner) - 1)
}

// rung is a side of a triangle that runs from one loop of a tube to the other.
type rung [2]uint8

// addTube joins two loops with a ring of triangles. A rung that would lie in a face is bent towards
// the middle of the tube, as the true surface is, at a new vertex.
func (t *Tiling) addTube(a, b loop) {
	rungs := bestRungs(a, b)
	first := len(t.Corners)
	for i, r := range rungs {
		if next := rungs[(i+1)%len(rungs)]; next[0] != r[0] {
			t.Corners = append(t.Corners, r[0], next[0], r[1])
		} else {
			t.Corners = append(t.Corners, r[0], next[1], r[1])
		}
	}
	for _, r := range rungs {
		if shareFace(r[0], r[1]) {
			t.split(first, r, t.addInner(slices.Concat(a, b, slices.Repeat(r[:], 4*len(rungs)))))
		}
	}
}

// split puts a vertex on a rung, which halves its two triangles. They start at or after Corners[first].
func (t *Tiling) split(first int, r rung, vertex uint8) {
	for at, end := first, len(t.Corners); at < end; at += 3 {
		triangle := t.Corners[at : at+3]
		if p, q := slices.Index(triangle, r[0]), slices.Index(triangle, r[1]); p >= 0 && q >= 0 {
			other := [3]uint8(triangle)
			triangle[p], other[q] = vertex, vertex
			t.Corners = append(t.Corners, other[:]...)
		}
	}
}

// bestRungs tries every way to go once round both loops, forwards on a and backwards on b, a step on
// one of them at a time; loops that a tunnel can join are short, so there are few. It prefers a tube
// that follows their convex hull, which cannot cross itself, and then short rungs.
func bestRungs(a, b loop) (best []rung) {
	least := math.Inf(1)
	all := slices.Concat(a, b)
	var extend func(path []rung, i, j, start int, cost float64)
	extend = func(path []rung, i, j, start int, cost float64) {
		at := func(i, j int) rung { return rung{a[i%len(a)], b[(start+2*len(b)-j)%len(b)]} }
		switch r := at(i, j); {
		case cost >= least:
		case i == len(a) && j == len(b):
			best = slices.Clone(path)
			least = cost
		case i <= len(a) && j <= len(b) && !slices.Contains(path, r):
			path = append(path, r)
			cost += squaredDistance(r[0], r[1]) / 64
			extend(path, i+1, j, start, cost+concavity(r, at(i+1, j)[0], all))
			extend(path, i, j+1, start, cost+concavity(r, at(i, j+1)[1], all))
		}
	}
	for start := range b {
		extend(make([]rung, 0, Edges+1), 0, 0, start, 0)
	}
	return best
}

// concavity is zero if the plane of a rung and a third vertex has all the others on one side.
func concavity(r rung, third uint8, others []uint8) float64 {
	from := func(edge uint8) (x, y, z float64) {
		p, origin := midpoint(edge), midpoint(r[0])
		return p[0] - origin[0], p[1] - origin[1], p[2] - origin[2]
	}
	ux, uy, uz := from(r[1])
	vx, vy, vz := from(third)
	var before, behind float64
	for _, edge := range others {
		x, y, z := from(edge)
		volume := x*(uy*vz-uz*vy) + y*(uz*vx-ux*vz) + z*(ux*vy-uy*vx)
		before, behind = before+max(volume, 0), behind+max(-volume, 0)
	}
	return min(before, behind)
}

// tunnel tiles a case whose corners p and q, both inside or both outside, connect through the cell.
// It reports false if they connect over the faces too, so that there is no tunnel.
func (c Case) tunnel(joined uint8, p, q int) (Tiling, bool) {
	region := c.regions(joined)
	loops := c.loops(joined)
	if region[p] == region[q] {
		return Tiling{}, false
	}
	// The tunnel passes under a region of the other kind, which borders both.
	sides := func(l loop) (own, other int) {
		from, to := Ends(int(l[0]))
		if c.inside(from) != c.inside(p) {
			from, to = to, from
		}
		return region[from], region[to]
	}
	for i, a := range loops {
		for j, b := range loops {
			ownA, otherA := sides(a)
			ownB, otherB := sides(b)
			if ownA == region[p] && ownB == region[q] && otherA == otherB {
				rest := slices.Delete(slices.Delete(loops, max(i, j), max(i, j)+1), min(i, j), min(i, j)+1)
				t := c.discs(rest)
				t.addTube(a, b)
				return t, true
			}
		}
	}
	return Tiling{}, false
}
