package isosurface

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/base/simd"
	"github.com/avid/avid/isosurface/internal/cube"
)

// volume is a small field for tests, on the grid that counts from 0.
type volume struct {
	size    [3]int
	samples []float64
}

func newVolume(size [3]int, f func(i, j, k int) float64) volume {
	v := volume{size: size}
	eachIndex(size, func(at [3]int) { v.samples = append(v.samples, f(at[0], at[1], at[2])) })
	return v
}

func eachIndex(size [3]int, visit func(at [3]int)) {
	for k := range size[2] {
		for j := range size[1] {
			for i := range size[0] {
				visit([3]int{i, j, k})
			}
		}
	}
}

func (v volume) at(p [3]int) float64 { return v.samples[p[0]+v.size[0]*(p[1]+v.size[1]*p[2])] }

// padded surrounds the volume with one value, so that its surfaces close.
func (v volume) padded(value float64) volume {
	return newVolume([3]int{v.size[0] + 2, v.size[1] + 2, v.size[2] + 2}, func(i, j, k int) float64 {
		if min(i, j, k) == 0 || i > v.size[0] || j > v.size[1] || k > v.size[2] {
			return value
		}
		return v.at([3]int{i - 1, j - 1, k - 1})
	})
}

func (v volume) mesh(t testing.TB, level float64, method Method) Mesh {
	t.Helper()
	return extract(t, Grid{Size: v.size}, Slice(v.samples), Options{Levels: []float64{level}, Method: method})[0]
}

func extract(t testing.TB, grid Grid, samples Samples, options Options) []Mesh {
	t.Helper()
	meshes, err := Extract(t.Context(), grid, samples, options)
	if err != nil {
		t.Fatal(err)
	}
	return meshes
}

func convert[T Number](samples []float64) []T {
	converted := make([]T, len(samples))
	for i, v := range samples {
		converted[i] = T(v)
	}
	return converted
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 33)) }

// plain is marching cubes a sample at a time, with a map from edges to vertices.
type plain struct {
	volume
	level    float64
	mesh     Mesh
	vertices map[[4]int]uint32 // by lower end and axis
}

func plainMesh(v volume, level float64, method Method) Mesh {
	p := plain{volume: v, level: level, vertices: map[[4]int]uint32{}}
	for k := range v.size[2] {
		p.addEdges(2, k-1)
		if k > 0 {
			eachIndex([3]int{v.size[0] - 1, v.size[1] - 1, 1}, func(at [3]int) { p.addCell([3]int{at[0], at[1], k - 1}, method) })
		}
		p.addEdges(0, k)
		p.addEdges(1, k)
	}
	// Triangles are made before the vertices above them, so they name edges until now.
	for n, name := range p.mesh.Triangles {
		if name >= byName {
			name -= byName
			i := int(name / 3)
			p.mesh.Triangles[n] = p.vertices[[4]int{i % v.size[0], i / v.size[0] % v.size[1], i / v.size[0] / v.size[1], int(name % 3)}]
		}
	}
	return p.mesh
}

const byName = 1 << 31

func (p *plain) addVertex(at geom.Vec) uint32 {
	p.mesh.Positions = append(p.mesh.Positions, float32(at[0]), float32(at[1]), float32(at[2]))
	return uint32(len(p.mesh.Positions)/3 - 1)
}

func (p *plain) cut(from [3]int, axis int) (at geom.Vec, ok bool) {
	to := from
	to[axis]++
	if from[axis] < 0 || to[axis] == p.size[axis] {
		return at, false
	}
	a, b := p.at(from), p.at(to)
	at = geom.Vec{float64(from[0]), float64(from[1]), float64(from[2])}
	at[axis] += (p.level - a) / (b - a)
	return at, !math.IsNaN(a+b) && (a > p.level) != (b > p.level)
}

func (p *plain) addEdges(axis, k int) {
	eachIndex([3]int{p.size[0], p.size[1], 1}, func(from [3]int) {
		from[2] = k
		if at, ok := p.cut(from, axis); ok {
			p.vertices[[4]int{from[0], from[1], k, axis}] = p.addVertex(at)
		}
	})
}

func (p *plain) addCell(cell [3]int, method Method) {
	corner := func(c int) [3]int { return [3]int{cell[0] + c&1, cell[1] + c>>1&1, cell[2] + c>>2} }
	var values [8]float64
	var index cube.Case
	for c := range values {
		values[c] = p.at(corner(c)) - p.level
		if values[c] > 0 {
			index |= 1 << c
		}
	}
	if slices.ContainsFunc(values[:], math.IsNaN) {
		return
	}
	tiling := index.Classic()
	if method == MC33 {
		if exact := index.Trilinear(&values); exact != nil {
			tiling = *exact
		}
	}
	var vertices []uint32
	var places [cube.Edges]geom.Vec
	for edge := range cube.Edges {
		from, _ := cube.Ends(edge)
		at := corner(from)
		vertices = append(vertices, byName+uint32(3*(at[0]+p.size[0]*(at[1]+p.size[1]*at[2]))+edge/4))
		places[edge], _ = p.cut(at, edge/4)
	}
	for _, weights := range tiling.Inner {
		var sum geom.Vec
		var total float64
		for edge, weight := range weights {
			if weight > 0 {
				sum, total = sum.AddTimes(places[edge], float64(weight)), total+float64(weight)
			}
		}
		vertices = append(vertices, p.addVertex(sum.Times(1/total)))
	}
	for _, vertex := range tiling.Corners {
		p.mesh.Triangles = append(p.mesh.Triangles, vertices[vertex])
	}
}

func near(a, b float32) bool { return math.Abs(float64(a-b)) <= 1e-6*(1+math.Abs(float64(a))) }

// awkward is a random volume of whole numbers from 0 to 100, with flat stretches and noisy ones.
func awkward(random *rand.Rand, size [3]int, missing float64) volume {
	phase, noise := random.Float64()*7, []float64{0, 8, 200}[random.IntN(3)]
	return newVolume(size, func(i, j, k int) float64 {
		if random.Float64() < missing {
			return math.NaN()
		}
		wave := 50 + 90*math.Sin(phase+float64(i)/19+float64(j*k)/29)
		return math.Round(max(0, min(100, wave+noise*(random.Float64()-0.5))))
	})
}

func testAgainstPlain[T Number](t *testing.T, missing ...float64) {
	random := seeded(1)
	for _, width := range []int{2, 3, 31, 63, 64, 65, 128, 129, 200} {
		for _, share := range append(missing, 0) {
			v := awkward(random, [3]int{width, 2 + random.IntN(5), 2 + random.IntN(5)}, share)
			options := Options{Levels: []float64{50, 20.5, 0, 100, -1}, Method: Method(random.IntN(2))}
			for _, got := range extract(t, Grid{Size: v.size}, Slice(convert[T](v.samples)), options) {
				want := plainMesh(v, got.Level, options.Method)
				if !slices.Equal(got.Triangles, want.Triangles) || !slices.EqualFunc(got.Positions, want.Positions, near) {
					t.Fatalf("size %v, %v missing, level %v, method %d: the mesh is not the plain one", v.size, share, got.Level, options.Method)
				}
			}
		}
	}
}

func TestEveryTypeAndWidthMatchesThePlainMethod(t *testing.T) {
	eachPath(t, func(t *testing.T) {
		testAgainstPlain[uint8](t)
		testAgainstPlain[int8](t)
		testAgainstPlain[uint16](t)
		testAgainstPlain[int16](t)
		testAgainstPlain[uint32](t)
		testAgainstPlain[int32](t)
		testAgainstPlain[uint64](t)
		testAgainstPlain[int64](t)
		testAgainstPlain[float32](t, 0.002, 0.2)
		testAgainstPlain[float64](t, 0.002, 0.2)
	})
}

func eachPath(t *testing.T, test func(*testing.T)) {
	simd.Each(func(set simd.Set) { t.Run(set.String(), test) })
}
