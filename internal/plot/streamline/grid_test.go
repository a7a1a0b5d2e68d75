package streamline

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/avid/avid/internal/base/geom"
)

// linear is reproduced exactly by interpolation on any grid.
func linear(p geom.Vec) geom.Vec { return geom.Vec{1 + p[0] - 2*p[1], 3*p[0] + p[2], p[1] - p[2]} }

func sampleLinear(size [3]int, position func(i, j, k int) geom.Vec) (points [3][]float64, v Vectors) {
	for n := range size[0] * size[1] * size[2] {
		p := position(n%size[0], n/size[0]%size[1], n/size[0]/size[1])
		for k := range p {
			points[k], v.Components[k] = append(points[k], p[k]), append(v.Components[k], linear(p)[k])
		}
	}
	return points, v
}

// checkLinear probes a box around the grid. Depth is positive inside the grid and negative outside.
func checkLinear(t *testing.T, field Field, height float64, depth func(geom.Vec) float64) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		p := geom.Vec{10*r.Float64() - 5, 10*r.Float64() - 5, height * r.Float64()}
		v, speed, ok := field(p)
		if d := depth(p); math.Abs(d) > 0.02 && ok != (d > 0) || ok && (v.Sub(linear(p)).Len() > 1e-6 || speed != v.Len()) {
			t.Fatalf("at %v: got %v, %v; want %v", p, v, ok, linear(p))
		}
	}
}

func TestRectilinear(t *testing.T) {
	for _, zs := range [][]float64{{0}, {2, 0.5, 0}} {
		axes := [3][]float64{{-4, -3.5, 0, 4}, {3, 2, -3}, zs}
		_, v := sampleLinear([3]int{3, 4, len(zs)}, func(j, i, k int) geom.Vec { return geom.Vec{axes[0][i], axes[1][j], zs[k]} })
		checkLinear(t, Rectilinear(axes, [3]int{3, 1, 12}, v), zs[0], func(p geom.Vec) float64 { return min(4-math.Abs(p[0]), 3-math.Abs(p[1])) })
	}
}

func TestCurvilinear(t *testing.T) {
	for _, layers := range []int{1, 3} {
		size := [3]int{65, 5, layers}
		points, v := sampleLinear(size, func(i, j, k int) geom.Vec {
			sin, cos := math.Sincos(float64(i) * math.Pi / 32)
			return geom.Vec{(2 + float64(j)/2) * cos, (2 + float64(j)/2) * sin, float64(k)}
		})
		checkLinear(t, Curvilinear(size, points, v), float64(layers-1), func(p geom.Vec) float64 { return 1 - math.Abs(math.Hypot(p[0], p[1])-3) })
	}
}

func TestSeam(t *testing.T) {
	size := [3]int{21, 21, 1}
	points, v := sampleLinear(size, func(i, j, _ int) geom.Vec { return geom.Vec{float64((i+7)%21)/2 - 5, float64(j)/2 - 5} })
	// The grid's two ends lie at -2 and -1.5, with no cell between them.
	checkLinear(t, Curvilinear(size, points, v), 0, func(p geom.Vec) float64 { return math.Abs(p[0]+1.75) - 0.25 })
}

func TestMissingSamplesAndSpeeds(t *testing.T) {
	v := Vectors{Components: [3][]float64{{1, 1, 1, 1, 1, math.NaN()}}, Speeds: []float64{0, 4, 0, 0, 4, 0}}
	for _, field := range []Field{
		Rectilinear([3][]float64{{0, 1, 2}, {0, 1}}, [3]int{1, 3}, v),
		Curvilinear([3]int{3, 2}, [3][]float64{{0, 1, 2, 0, 1, 2}, {0, 0, 0, 1, 1, 1}}, v),
	} {
		if vector, speed, ok := field(geom.Vec{0.25, 0.5}); !ok || vector != (geom.Vec{1}) || speed != 1 {
			t.Errorf("got %v, %g, %v", vector, speed, ok)
		}
		if _, _, ok := field(geom.Vec{1.25, 0.5}); ok {
			t.Error("a cell with a missing corner has a value")
		}
	}
	if _, _, ok := Curvilinear([3]int{1, 1}, [3][]float64{{0}, {0}}, v)(geom.Vec{}); ok {
		t.Error("a grid without cells has a value")
	}
}
