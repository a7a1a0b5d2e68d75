package isosurface

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/isosurface/internal/cube"
)

// defect names a way in which a mesh is not a closed, oriented manifold.
func defect(m Mesh) string {
	apex := map[[2]uint32]uint32{} // of the triangle to the left of each side
	degree := make([]int, len(m.Positions)/3)
	for t := range slices.Chunk(m.Triangles, 3) {
		for n := range 3 {
			side := [2]uint32{t[n], t[(n+1)%3]}
			if _, twice := apex[side]; twice || side[0] == side[1] {
				return fmt.Sprint("side used twice one way: ", side)
			}
			apex[side] = t[(n+2)%3]
			degree[side[0]]++
		}
	}
	for side := range apex {
		if _, ok := apex[[2]uint32{side[1], side[0]}]; !ok {
			return fmt.Sprint("open side: ", side)
		}
	}
	for side, next := range apex {
		steps := 1
		for ; next != side[1]; steps++ {
			next = apex[[2]uint32{side[0], next}]
		}
		if steps != degree[side[0]] || steps < 3 {
			return fmt.Sprint("no single fan around vertex ", side[0])
		}
	}
	if slices.Contains(degree, 0) {
		return "unused vertex"
	}
	if slices.ContainsFunc(m.Positions, func(x float32) bool { return !finite(float64(x)) }) {
		return "position not finite"
	}
	return ""
}

type invariants struct{ pieces, euler int }

type forest []int32

func newForest(n int) forest {
	f := make(forest, n)
	for i := range f {
		f[i] = int32(i)
	}
	return f
}

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// topologyOf a mesh that may have a boundary.
func topologyOf(m Mesh) invariants {
	f := newForest(len(m.Positions) / 3)
	neighbours := make([][]uint32, len(f)) // those with higher numbers
	pieces, sides := len(f), 0
	for t := range slices.Chunk(m.Triangles, 3) {
		for n := range 3 {
			a, b := min(t[n], t[(n+1)%3]), max(t[n], t[(n+1)%3])
			if !slices.Contains(neighbours[a], b) {
				neighbours[a] = append(slices.Grow(neighbours[a], 4), b)
				sides++
			}
			if p, q := f.root(int32(a)), f.root(int32(b)); p != q {
				f[p] = q
				pieces--
			}
		}
	}
	return invariants{pieces, len(f) - sides + len(m.Triangles)/3}
}

// subdivided samples the trilinear interpolant of one cell finely.
func subdivided(cell volume, steps int) volume {
	lerp := func(a, b float64, i int) float64 { return a + (b-a)*float64(i)/float64(steps) }
	s := cell.samples
	return newVolume([3]int{steps + 1, steps + 1, steps + 1}, func(i, j, k int) float64 {
		return lerp(lerp(lerp(s[0], s[1], i), lerp(s[2], s[3], i), j), lerp(lerp(s[4], s[5], i), lerp(s[6], s[7], i), j), k)
	})
}

// fineTopology is that of the classic surface of a subdivided cell at level 0, which uses neither the
// face test nor the interior one. It is sure only if it holds at levels a little higher, and at lower
// ones with ambiguous faces settled the other way.
func fineTopology(t *testing.T, cell volume) (found invariants, sure bool) {
	fine := subdivided(cell, 16)
	var all []invariants
	for range 2 {
		for _, m := range extract(t, Grid{Size: fine.size}, Slice(fine.samples), Options{Levels: []float64{0, 0.004}, Method: Classic}) {
			all = append(all, topologyOf(m))
		}
		for i := range fine.samples {
			fine.samples[i] *= -1
		}
	}
	return all[0], len(slices.Compact(all)) == 1
}

func TestEveryCaseHasTheTopologyOfFineSubdivision(t *testing.T) {
	if testing.Short() {
		t.Skip("subdivides thousands of cells")
	}
	t.Parallel()
	random := seeded(2)
	tunnels := 0
	for index := range 256 {
		// Draw many cells and keep one of each tiling, so that the rare ones are judged too.
		judged, tries := map[*cube.Tiling]bool{}, map[*cube.Tiling]int{}
		for range 3000 {
			weak := [2]float64{1, 1}
			weak[random.IntN(2)] = random.Float64()
			cell := newVolume([3]int{2, 2, 2}, func(i, j, k int) float64 {
				inside := index >> (i + 2*j + 4*k) & 1
				return float64(2*inside-1) * (0.03 + weak[inside]*random.Float64())
			})
			tiling := cube.Case(index).Trilinear((*[8]float64)(cell.samples))
			if tiling != nil && !cube.Case(index).Ambiguous() {
				t.Fatalf("case %08b is not called ambiguous, but cell %v has a tiling of its own", index, cell.samples)
			}
			tries[tiling]++
			if judged[tiling] && tries[tiling] > 2 || tries[tiling] > 12 {
				continue
			}
			if d := defect(cell.padded(-1).mesh(t, 0, MC33)); d != "" {
				t.Fatalf("cell %v: %s", cell.samples, d)
			}
			want, sure := fineTopology(t, cell)
			if got := topologyOf(cell.mesh(t, 0, MC33)); sure && got != want {
				t.Fatalf("cell %v: got %+v, want %+v", cell.samples, got, want)
			}
			if sure && !judged[tiling] && want.euler < want.pieces {
				tunnels++
			}
			judged[tiling] = judged[tiling] || sure
		}
		if !judged[nil] {
			t.Errorf("case %08b was never judged", index)
		}
	}
	if tunnels < 100 {
		t.Errorf("only %d kinds of tunnel were judged", tunnels)
	}
}

// A sample or saddle on the level is outside, so a tie must look as it does at a slightly higher level.
func TestTiesAreSettledAsJustAboveTheLevel(t *testing.T) {
	t.Parallel()
	random := seeded(3)
	for range 50 {
		reach := 1 + random.IntN(4)
		v := newVolume([3]int{9, 9, 9}, func(_, _, _ int) float64 { return float64(random.IntN(2*reach+1) - reach) }).padded(-1)
		for _, method := range []Method{MC33, Classic} {
			m := v.mesh(t, 0, method)
			if d := defect(m); d != "" {
				t.Fatalf("method %d: %s", method, d)
			}
			if got, want := topologyOf(m), topologyOf(v.mesh(t, 1e-5, method)); got != want {
				t.Fatalf("method %d: %+v on the level, %+v just above", method, got, want)
			}
		}
	}
}

func TestTopologyDoesNotDependOnAxesOrScale(t *testing.T) {
	random := seeded(4)
	v := newVolume([3]int{24, 24, 24}, func(_, _, _ int) float64 { return random.NormFloat64() }).padded(-1)
	m := v.mesh(t, 0, MC33)
	if d := defect(m); d != "" {
		t.Fatal(d)
	}
	for name, f := range map[string]func(i, j, k int) float64{
		"turned":       func(i, j, k int) float64 { return v.at([3]int{j, k, i}) },
		"turned twice": func(i, j, k int) float64 { return v.at([3]int{k, i, j}) },
		"negated":      func(i, j, k int) float64 { return -v.at([3]int{i, j, k}) },
		"tiny":         func(i, j, k int) float64 { return v.at([3]int{i, j, k}) * 1e-250 },
		"huge":         func(i, j, k int) float64 { return v.at([3]int{i, j, k}) * 1e300 },
	} {
		if got, want := topologyOf(newVolume(v.size, f).mesh(t, 0, MC33)), topologyOf(m); got != want {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

func TestTunnelOpensAtTheBodySaddle(t *testing.T) {
	// The interpolant is 0 at the centre, where it has its saddle.
	cell := volume{[3]int{2, 2, 2}, []float64{3, -1, -1, -1, -1, -1, -1, 3}}
	for level, want := range map[float64]invariants{-0.01: {1, 0}, 0: {2, 2}, 0.01: {2, 2}} {
		if got := topologyOf(cell.mesh(t, level, MC33)); got != want {
			t.Errorf("level %v: got %+v, want %+v", level, got, want)
		}
	}
}

func TestExtremeSamplesStillGiveAManifold(t *testing.T) {
	random := seeded(5)
	values := []float64{math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, -5e-324, 0, 1, -1}
	eachPath(t, func(t *testing.T) {
		v := newVolume([3]int{12, 12, 12}, func(_, _, _ int) float64 { return values[random.IntN(len(values))] }).padded(-1)
		m := extract(t, Grid{Size: v.size}, Slice(v.samples), Options{Levels: []float64{0}, Normals: true})[0]
		if d := defect(m); d != "" {
			t.Error(d)
		}
		if slices.Min(m.Positions) < 0 || slices.Max(m.Positions) > 13 {
			t.Error("a vertex is outside the grid")
		}
		for n := range len(m.Normals) / 3 {
			if normal := vectorAt(m.Normals, n); !(math.Abs(normal.Dot(normal)-1) < 1e-5) {
				t.Fatalf("normal %v is not of length one", normal)
			}
		}
	})
}

func vectorAt[N int | uint32](list []float32, n N) geom.Vec {
	return geom.Vec{float64(list[3*n]), float64(list[3*n+1]), float64(list[3*n+2])}
}
