package contour_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/avid/avid/isosurface/contour"
)

// square cuts the square from -1 to 1 into triangles and quadrilaterals, wound both ways.
func square(r *rand.Rand, n int32, f func(x, y float64) float64) (samples []float64, m contour.Mesh) {
	for i := range (n + 1) * (n + 1) {
		x, y := 2*float64(i%(n+1))/float64(n)-1, 2*float64(i/(n+1))/float64(n)-1
		m.XY = append(m.XY, x, y)
		samples = append(samples, f(x, y))
	}
	m.Starts = []int32{0}
	for i := range n * n {
		a := i%n + i/n*(n+1)
		polygons := [][]int32{{a, a + 1, a + n + 2, a + n + 1}}
		if r.IntN(2) == 0 {
			polygons = [][]int32{{a, a + 1, a + n + 1}, {a + 1, a + n + 1, a + n + 2}}
		}
		for _, p := range polygons {
			m.Corners = append(m.Corners, p...)
			m.Starts = append(m.Starts, int32(len(m.Corners)))
		}
	}
	return samples, m
}

func signedArea(xy []float64) (sum float64) {
	for i := 2; i < len(xy); i += 2 {
		sum += (xy[i-2]*xy[i+1] - xy[i]*xy[i-1]) / 2
	}
	return sum
}

func TestMeshOfACone(t *testing.T) {
	samples, mesh := square(rand.New(rand.NewPCG(1, 1)), 40, func(x, y float64) float64 { return -math.Hypot(x, y) })
	field := must(contour.NewMeshField(t.Context(), samples, mesh))
	options := contour.Options{Levels: []float64{-0.81, -0.42}}
	lines := must(field.Lines(t.Context(), options))
	for _, l := range lines {
		if l.Len() != 1 || !l.Closed[0] || math.Abs(signedArea(l.Path(0))-math.Pi*l.Level*l.Level) > 0.01 {
			t.Errorf("level %v has %d lines, the first around %v", l.Level, l.Len(), signedArea(l.Path(0)))
		}
	}
	if indexed := must(must(field.Indexed(t.Context())).Lines(t.Context(), options)); !reflect.DeepEqual(indexed, lines) {
		t.Error("the index changes the lines")
	}
	ring := must(field.Bands(t.Context(), options))[0]
	if !reflect.DeepEqual(ring.Polygons, []int{0, 2}) || math.Abs(signedArea(ring.Path(1))+signedArea(lines[1].Path(0))) > 1e-9 {
		t.Errorf("the band has the polygons %v", ring.Polygons)
	}
}

func TestMeshBandsCoverTheMesh(t *testing.T) {
	for seed := range uint64(20) {
		r := rand.New(rand.NewPCG(seed, 2))
		samples, mesh := square(r, 9, func(_, _ float64) float64 { return float64(r.IntN(7)) })
		total := 0.0
		for _, band := range must(must(contour.NewMeshField(t.Context(), samples, mesh)).Bands(t.Context(), contour.Options{Levels: []float64{math.Inf(-1), 1.5, 3, 4, math.Inf(1)}})) {
			for i := range band.Len() {
				total += signedArea(band.Path(i))
			}
		}
		if math.Abs(total-4) > 1e-9 {
			t.Errorf("seed %d: the bands cover %v", seed, total)
		}
	}
}
