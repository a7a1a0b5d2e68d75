package geom

import (
	"cmp"
	"math"
	"slices"
)

// flatness is how far a point may be from a line or a plane and still count as on it, as a
// fraction of the size of the whole set.
const flatness = 1e-7

// Hull returns the convex closure of some finite points, as indices into them: one for a point, two
// for a segment, and else three for each triangle. Those of a solid are wound anticlockwise as seen
// from outside, and those of a flat polygon cover it once.
func Hull(points []Vec) []int {
	farthest := func(distance func(Vec) float64) (best int, most float64) {
		for i, p := range points {
			if d := distance(p); d > most {
				best = i
				most = d
			}
		}
		return best, most
	}
	a, _ := farthest(func(p Vec) float64 { return p.Sub(points[0]).Len() })
	origin := points[a]
	b, size := farthest(func(p Vec) float64 { return p.Sub(origin).Len() })
	if size == 0 {
		return []int{a}
	}
	along := points[b].Sub(origin).Unit()
	c, width := farthest(func(p Vec) float64 { return p.Sub(origin).Cross(along).Len() })
	if width <= flatness*size {
		return []int{a, b}
	}
	normal := along.Cross(points[c].Sub(origin)).Unit()
	d, height := farthest(func(p Vec) float64 { return math.Abs(p.Sub(origin).Dot(normal)) })
	if height <= flatness*size {
		return polygon(points, along, normal, flatness*size*size)
	}
	if points[d].Sub(origin).Dot(normal) > 0 {
		b, c = c, b
	}
	return polyhedron(points, [][3]int{{a, b, c}, {b, a, d}, {c, b, d}, {a, c, d}}, flatness*size)
}

// polygon gives a fan over the outline of coplanar points, which it finds by the monotone chain.
func polygon(points []Vec, along, normal Vec, leastArea float64) []int {
	order := make([]int, len(points))
	across := normal.Cross(along)
	for i := range order {
		order[i] = i
	}
	// An odd direction keeps the points of one side from tying, where rounding would shuffle them.
	key := along.Add(across.Times(0.0123456789))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(points[i].Sub(points[j]).Dot(key), 0) })
	var outline []int
	for range 2 {
		start := len(outline)
		for _, i := range order {
			for n := len(outline); n >= start+2; n-- {
				from := points[outline[n-2]]
				if points[outline[n-1]].Sub(from).Cross(points[i].Sub(from)).Dot(normal) > leastArea/2 {
					break
				}
				outline = outline[:n-1]
			}
			outline = append(outline, i)
		}
		outline = outline[:len(outline)-1]
		slices.Reverse(order)
	}
	if len(outline) < 3 {
		return outline
	}
	var fan []int
	for i := 2; i < len(outline); i++ {
		fan = append(fan, outline[0], outline[i-1], outline[i])
	}
	return fan
}

// polyhedron grows a solid one point at a time: the faces that a point sees give way to a cone on their rim.
func polyhedron(points []Vec, faces [][3]int, tolerance float64) []int {
	var seen [][2]int
	for i, p := range points {
		seen = seen[:0]
		faces = slices.DeleteFunc(faces, func(f [3]int) bool {
			a := points[f[0]]
			visible := points[f[1]].Sub(a).Cross(points[f[2]].Sub(a)).Unit().Dot(p.Sub(a)) > tolerance
			if visible {
				seen = append(seen, [2]int{f[0], f[1]}, [2]int{f[1], f[2]}, [2]int{f[2], f[0]})
			}
			return visible
		})
		for _, e := range seen {
			if !slices.Contains(seen, [2]int{e[1], e[0]}) {
				faces = append(faces, [3]int{e[0], e[1], i})
			}
		}
	}
	var corners []int
	for _, f := range faces {
		corners = append(corners, f[:]...)
	}
	return corners
}
