package isosurface

import (
	"math"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
)

func signedVolume(m Mesh) (sum float64) {
	for t := range slices.Chunk(m.Triangles, 3) {
		sum += vectorAt(m.Positions, t[0]).Dot(vectorAt(m.Positions, t[1]).Cross(vectorAt(m.Positions, t[2]))) / 6
	}
	return sum
}

// grids are of every kind, and all hold the unit ball.
func grids() map[string]Grid {
	size := [3]int{40, 44, 48}
	regular := Regular(size, geom.Vec{-2, -2.2, -1.9}, geom.Vec{0.1, 0.1, 0.08})
	uneven, mirrored := Grid{Size: size}, regular
	for axis, coordinates := range regular.Axes {
		for _, x := range coordinates {
			uneven.Axes[axis] = append(uneven.Axes[axis], x*(0.6+x*x/4))
		}
	}
	mirrored.Axes[1] = slices.Clone(regular.Axes[1])
	slices.Reverse(mirrored.Axes[1])
	twisted := func(hand float64) Grid {
		return Grid{Size: size, Point: func(i, j, k int) [3]float64 {
			u, v, w := regular.Axes[0][i], regular.Axes[1][j], regular.Axes[2][k]
			sin, cos := math.Sincos(w / 3)
			return geom.Vec{u*cos - v*sin, u*sin + v*cos, hand * (w + u*u/20)}
		}}
	}
	return map[string]Grid{
		"regular": regular, "uneven": uneven, "mirrored": mirrored,
		"permuted":         {Size: size, Axes: regular.Axes, Transform: &[3][4]float64{{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}},
		"oblique":          {Size: size, Axes: uneven.Axes, Transform: &[3][4]float64{{1, 0.4, 0, 0.1}, {0, 0.8, -0.3}, {0.2, 0, 1.1}}},
		"twice mirrored":   {Size: size, Axes: mirrored.Axes, Transform: &[3][4]float64{{-1, 0.2, 0}, {0, 1, 0}, {0, 0, 1}}},
		"curved":           twisted(1),
		"curved, mirrored": twisted(-1),
	}
}

func sampled(t *testing.T, grid Grid, f func(geom.Vec) float64) Samples {
	g, err := newGeometry(grid)
	if err != nil {
		t.Fatal(err)
	}
	return Slice(newVolume(grid.Size, func(i, j, k int) float64 { return f(g.position([3]int{i, j, k})) }).samples)
}

func TestBallIsClosedAndFacesOutwardOnEveryGrid(t *testing.T) {
	linear := func(p geom.Vec) float64 { return p.Dot(geom.Vec{1, -2, 3}) }
	for name, grid := range grids() {
		t.Run(name, func(t *testing.T) {
			eachPath(t, func(t *testing.T) {
				ball := sampled(t, grid, func(p geom.Vec) float64 { return -math.Sqrt(p.Dot(p)) })
				m := extract(t, grid, ball, Options{Levels: []float64{-1}, Normals: true, Values: sampled(t, grid, linear)})[0]
				if d := defect(m); d != "" {
					t.Fatal(d)
				}
				if ratio := signedVolume(m) / (4 * math.Pi / 3); math.Abs(ratio-1) > 0.015 {
					t.Errorf("the volume is %v of the ball's", ratio)
				}
				for n, value := range m.Values {
					p := vectorAt(m.Positions, n)
					if off := vectorAt(m.Normals, n).Sub(p); !(off.Dot(off) < 0.02*0.02) {
						t.Fatalf("the normal at %v is off by %v", p, off)
					}
					if math.Abs(float64(value)-linear(p)) > 1e-5 {
						t.Fatalf("the value at %v is %v, want %v", p, value, linear(p))
					}
				}
			})
		})
	}
}

func TestMirroringTurnsEveryTriangleAndInnerVerticesCarryValues(t *testing.T) {
	random := seeded(11)
	v := newVolume([3]int{10, 10, 10}, func(_, _, _ int) float64 { return random.NormFloat64() }).padded(-1)
	options := Options{Levels: []float64{0}, Values: StreamOrder()}
	m := extract(t, Grid{Size: v.size}, Slice(v.samples), options)[0]
	mirrored := extract(t, Regular(v.size, geom.Vec{}, geom.Vec{1, 1, -1}), Slice(v.samples), options)[0]
	if len(m.Positions) == len(v.mesh(t, 0, Classic).Positions) {
		t.Fatal("the volume has no inner vertices to test")
	}
	if a, b := signedVolume(m), signedVolume(mirrored); a <= 0 || math.Abs(a-b) > 1e-6 || defect(mirrored) != "" {
		t.Errorf("the volume is %v, and %v mirrored", a, b)
	}
	for n, value := range m.Values {
		if want := vectorAt(m.Positions, n).Dot(geom.Vec{1, 12, 144}) / (12*144 - 1); math.Abs(float64(value)-want) > 1e-6 {
			t.Fatalf("vertex %d is at %v of the stream, want %v", n, value, want)
		}
	}
}

func TestOneCorner(t *testing.T) {
	samples := []uint8{
		8, 0,
		4, 0,

		6, 0,
		0, 0,
	}
	m := extract(t, Regular([3]int{2, 2, 2}, geom.Vec{10, 20, 30}, geom.Vec{8, 4, 2}), Slice(samples), Options{Levels: []float64{6}})[0]
	if want := []float32{12, 20, 30, 10, 22, 30, 10, 20, 32}; !slices.Equal(m.Positions, want) {
		t.Errorf("got %v, want %v", m.Positions, want)
	}
	if len(m.Triangles) != 3 || (m.Triangles[1]+3-m.Triangles[0])%3 != 1 {
		t.Errorf("got %v, want a turn of 0, 1, 2", m.Triangles)
	}
}

func TestMissingSamplesMakeAHoleNotAWall(t *testing.T) {
	absent := func(i, j, k int) bool { return min(i, j, k) < 2 || max(i, j, k) > 5 }
	ramp := func(i, _, _ int) float64 { return float64(i) }
	v := newVolume([3]int{8, 8, 8}, func(i, j, k int) float64 {
		if absent(i, j, k) {
			return math.NaN()
		}
		return float64(i)
	})
	unplaced := Grid{Size: v.size, Point: func(i, j, k int) [3]float64 { return geom.Vec{v.at([3]int{i, j, k}), float64(j), float64(k)} }}
	options := Options{Levels: []float64{2.5}, Normals: true}
	for name, m := range map[string]Mesh{
		"samples":   extract(t, Grid{Size: v.size}, Slice(v.samples), options)[0],
		"positions": extract(t, unplaced, Slice(newVolume(v.size, ramp).samples), options)[0],
	} {
		if len(m.Positions) != 3*16 || len(m.Triangles) != 3*18 {
			t.Fatalf("missing %s: %d vertices and %d triangles", name, len(m.Positions)/3, len(m.Triangles)/3)
		}
		for n := range 16 {
			if m.Positions[3*n] != 2.5 || vectorAt(m.Normals, n) != (geom.Vec{-1, 0, 0}) {
				t.Errorf("missing %s: vertex %v with normal %v", name, vectorAt(m.Positions, n), vectorAt(m.Normals, n))
			}
		}
	}
}
