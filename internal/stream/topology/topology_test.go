package topology

import (
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// cube cuts the unit cube into n³ boxes. Each stays whole, or becomes six pyramids or a polyhedron, so faces always match.
// With tetrahedra set, each becomes six of those.
func cube(t testing.TB, r *rand.Rand, n int, tetrahedra bool) *Mesh {
	m := &Mesh{Cells: &Cells{}}
	node := func(x, y, z float64) int32 {
		for axis, v := range [3]float64{x, y, z} {
			m.Positions[axis] = append(m.Positions[axis], v/float64(n))
		}
		m.Nodes++
		return int32(m.Nodes - 1)
	}
	side := n + 1
	for i := range side * side * side {
		node(float64(i%side), float64(i/side%side), float64(i/side/side))
	}
	for i := range n * n * n {
		x, y, z := i%n, i/n%n, i/n/n
		a, row, plane := int32(x+side*(y+side*z)), int32(side), int32(side*side)
		box := []int32{a, a + 1, a + row + 1, a + row, a + plane, a + plane + 1, a + plane + row + 1, a + plane + row}
		switch kind := r.IntN(3); {
		case tetrahedra:
			ring := []int{1, 2, 3, 7, 4, 5, 1}
			for k := range 6 {
				m.Add(Tetrahedron, box[0], box[ring[k+kind%2]], box[ring[k+1-kind%2]], box[6])
			}
		case kind == 0:
			m.Add(Hexahedron, box...)
		case kind == 1:
			centre := node(float64(x)+0.5, float64(y)+0.5, float64(z)+0.5)
			for face := range Faces(Hexahedron, box) {
				m.Add(Pyramid, append(slices.Clone(face), centre)...)
			}
		default:
			var corners []int32
			for face := range Faces(Hexahedron, box) {
				corners = AppendFace(corners, face)
			}
			m.Add(Polyhedron, corners...)
		}
	}
	if err := m.Check(); err != nil {
		t.Fatal(err)
	}
	if err := m.Orient(t.Context()); err != nil {
		t.Fatal(err)
	}
	return m
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func total(m *Mesh) (sum float64) {
	for _, measure := range m.Measures() {
		sum += measure
	}
	return sum
}

// enclosed is the volume inside polygons that face outwards.
func enclosed(m *Mesh) (sum float64) {
	for cell := range m.Len() {
		sum += m.At(m.Of(cell)[0]).Dot(m.Normal(m.Of(cell))) / 3
	}
	return sum
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestCutsOfRandomFieldsAreClosed(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 0))
		m := cube(t, r, 5, seed%4 == 0)
		values := make([]float64, m.Nodes)
		for node := range values {
			if p := m.At(int32(node)); min(p[0], p[1], p[2]) > 0 && max(p[0], p[1], p[2]) < 1 {
				values[node] = float64(r.IntN(5)) // some equal the level
			}
		}
		cut := must(m.Cut(t.Context(), values, 2))
		if open := cut.Edges(true).Len(); open > 0 || cut.Len() == 0 || cut.Check() != nil {
			t.Errorf("seed %d: %d polygons have %d open edges", seed, cut.Len(), open)
		}
		for _, v := range cut.AtNodes(values) {
			near(t, "a value on the cut", v, 2, 1e-12)
		}
		if skin := must(must(m.Clip(t.Context(), values, 2)).Surface(t.Context())); skin.Len() != cut.Len() {
			t.Errorf("seed %d: the clipped cells have %d outer faces, and the cut %d", seed, skin.Len(), cut.Len())
		}
	}
}

func TestMeasuresOfCutsAndClips(t *testing.T) {
	for _, tetrahedra := range []bool{false, true} {
		m := cube(t, rand.New(rand.NewPCG(1, 0)), 12, tetrahedra)
		near(t, "the volume", total(m), 1, 1e-9)
		skin := m.Follow(must(m.Surface(t.Context())))
		near(t, "the outer area", total(skin), 6, 1e-9)
		near(t, "the volume inside the outer surface", enclosed(skin), 1, 1e-9)

		top := m.Follow(must(m.Clip(t.Context(), m.Positions[2], 0.37)))
		near(t, "the clipped volume", total(top), 0.63, 1e-9)
		near(t, "the capped area", total(top.Follow(must(top.Surface(t.Context())))), 2+4*0.63, 1e-9)

		plane := top.Follow(must(top.Cut(t.Context(), top.Positions[0], 0.3)))
		near(t, "the area of a cut of the clip", total(plane), 0.63, 1e-9)
		near(t, "the area of a clip of that", total(plane.Follow(must(plane.Clip(t.Context(), plane.Positions[1], 0.9)))), 0.063, 1e-9)
		line := plane.Follow(must(plane.Cut(t.Context(), plane.Positions[1], 0.41)))
		near(t, "the length of a cut of that", total(line), 0.63, 1e-9)
		if paths := line.Paths(); len(paths) != 1 || len(paths[0]) != line.Len()+1 {
			t.Errorf("%d segments make %d paths", line.Len(), len(paths))
		}

		ball := make([]float64, m.Nodes)
		for node := range ball {
			ball[node] = -m.At(int32(node)).Sub([3]float64{0.5, 0.5, 0.5}).Len()
		}
		near(t, "the ball's volume", enclosed(m.Follow(must(m.Cut(t.Context(), ball, -0.4)))), 4*math.Pi/3*0.064, 0.01)
	}
}

func TestEverySolidFacesOutwards(t *testing.T) {
	for shape, corners := range map[Shape][][3]float64{
		Tetrahedron: {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 6}},
		Pyramid:     {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 3}},
		Wedge:       {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 2}, {0, 1, 2}, {1, 0, 2}},
		Hexahedron:  {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
	} {
		for _, hand := range []float64{1, -1} {
			m := &Mesh{Cells: &Cells{Nodes: len(corners)}}
			m.Add(shape, []int32{0, 1, 2, 3, 4, 5, 6, 7}[:len(corners)]...)
			for _, p := range corners {
				for axis, v := range p {
					m.Positions[axis] = append(m.Positions[axis], hand*v)
				}
			}
			near(t, "the volume of a "+shape.String(), m.volume(shape, m.Of(0)), hand, 1e-12)
			must(0, m.Orient(t.Context()))
			near(t, "the oriented volume of a "+shape.String(), enclosed(m.Follow(must(m.Surface(t.Context())))), 1, 1e-12)
		}
	}
}

func TestSurfaceAgainstCountingEveryFace(t *testing.T) {
	for seed := range uint64(10) {
		r := rand.New(rand.NewPCG(seed, 1))
		m := cube(t, r, 4, seed%2 == 0).Only(func(int) bool { return r.IntN(4) > 0 })
		key := func(face []int32) (sorted [4]int32) {
			copy(sorted[:], slices.Sorted(slices.Values(face)))
			return sorted
		}
		want := map[[4]int32]int{}
		for cell, shape := range m.Shapes {
			for face := range Faces(shape, m.Of(cell)) {
				want[key(face)]++
			}
		}
		maps.DeleteFunc(want, func(_ [4]int32, uses int) bool { return uses > 1 })
		got := map[[4]int32]int{}
		skin := must(m.Surface(t.Context()))
		for cell := range skin.Len() {
			got[key(skin.Of(cell))]++
		}
		if !maps.Equal(got, want) {
			t.Errorf("seed %d: %d outer faces, want %d", seed, len(got), len(want))
		}
	}
}

func TestTetrahedraAreCutAsAnySolidIs(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	m := cube(t, r, 7, true)
	values := make([]float64, m.Nodes)
	for node := range values {
		values[node] = []float64{0, 1, 2, 3, 4, 5, math.NaN()}[r.IntN(7)]
	}
	plain := &Cells{Nodes: m.Nodes}
	for cell := range m.Len() {
		var corners []int32
		for face := range Faces(Tetrahedron, m.Of(cell)) {
			corners = AppendFace(corners, face)
		}
		plain.Add(Polyhedron, corners...)
	}
	if fast, slow := must(m.Cut(t.Context(), values, 2.5)), must(plain.Cut(t.Context(), values, 2.5)); !reflect.DeepEqual(fast, slow) || fast.Len() == 0 {
		t.Errorf("tetrahedra give %d polygons, and the same as polyhedra %d", fast.Len(), slow.Len())
	}
}

func TestMissingNodesLeaveHoles(t *testing.T) {
	c := &Cells{Nodes: 4}
	c.Add(Polygon, 0, 1, 2)
	c.Add(Polygon, 1, 3, 2)
	if cut := must(c.Cut(t.Context(), []float64{math.NaN(), 0, 4, 4}, 1)); !slices.Equal(cut.Owners, []int32{1}) {
		t.Errorf("the cut comes from the cells %v", cut.Owners)
	}
}

func TestConcavePolygonKeepsItsArea(t *testing.T) {
	x, y := []float64{0, 3, 3, 2, 2, 1, 1, 0}, []float64{0, 0, 3, 3, 1, 1, 3, 3}
	for start := range int32(8) {
		m := &Mesh{Cells: &Cells{Nodes: 8}, Positions: [3][]float64{x, y}}
		var polygon []int32
		for i := range int32(8) {
			polygon = append(polygon, (start+i)%8)
		}
		for triangle := range slices.Chunk(m.AppendTriangles(nil, polygon), 3) {
			m.Add(Polygon, triangle...)
		}
		near(t, "the triangles' area", total(m), 7, 1e-12)
	}
}

func TestCheckNamesTheCell(t *testing.T) {
	for want, c := range map[string]Cells{
		"cell 1 uses node 3":               {3, []Shape{Point, Segment}, []int32{0, 1, 3}, []int32{0, 1, 3}},
		"offsets of cell 1 run backwards":  {3, []Shape{Segment, Segment}, []int32{0, 2, 1}, []int32{0, 1}},
		"cell 0 is a wedge with 2 corners": {3, []Shape{Wedge}, []int32{0, 2}, []int32{0, 1}},
		"cell 0 ends at corner 2":          {3, []Shape{Segment}, []int32{0, 2}, []int32{0}},
	} {
		if err := c.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
