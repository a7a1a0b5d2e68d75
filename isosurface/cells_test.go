package isosurface

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream/topology"
)

func TestCellsOfABall(t *testing.T) {
	const n = 21
	boxes := topology.Grid([]int{n, n, n})
	cells := Cells{Corners: boxes.Corners, Starts: boxes.Starts}
	var samples []float32
	for i := range n * n * n {
		p := geom.Vec{float64(i % n), -float64(i / n % n), float64(i / n / n)}.Times(0.1) // a mirror image
		cells.Positions = append(cells.Positions, p[:]...)
		samples = append(samples, float32(-p.Sub(geom.Vec{1, -1, 1}).Len()))
	}
	volume := func(m Mesh) (sum float64) {
		for i := 0; i < len(m.Triangles); i += 3 {
			sum += vectorAt(m.Positions, m.Triangles[i]).Dot(vectorAt(m.Positions, m.Triangles[i+1]).Cross(vectorAt(m.Positions, m.Triangles[i+2]))) / 6
		}
		return sum
	}
	field, err := NewCellField(t.Context(), samples, cells)
	if err != nil {
		t.Fatal(err)
	}
	balls, _ := field.Extract(t.Context(), -0.83, 5)
	if want := 4 * math.Pi / 3 * 0.83 * 0.83 * 0.83; math.Abs(volume(balls[0])/want-1) > 0.015 || len(balls[1].Triangles) > 0 {
		t.Errorf("the ball's volume is %v, want %v", volume(balls[0]), want)
	}
	indexed, _ := field.Indexed(t.Context())
	if again, _ := indexed.Extract(t.Context(), -0.83, 5); !reflect.DeepEqual(again, balls) {
		t.Error("the index changes the meshes")
	}
	if outside, _ := field.Surface(t.Context()); math.Abs(volume(outside)-8) > 1e-5 || len(outside.Values) != n*n*n-(n-2)*(n-2)*(n-2) {
		t.Errorf("the outside holds %v, and has %d vertices", volume(outside), len(outside.Values))
	}
}

func TestBadCellsAreNamed(t *testing.T) {
	for want, cells := range map[string]Cells{
		"cell 1 uses node 7":     {Positions: make([]float64, 12), Corners: []int32{0, 1, 2, 3, 0, 1, 2, 7}},
		"cell 0 has 3 corners":   {Positions: make([]float64, 12), Corners: []int32{0, 1, 2}, Starts: []int32{0, 3}},
		"need 12 coordinates":    {},
		"do not make cells of 4": {Positions: make([]float64, 12), Corners: []int32{0}},
	} {
		if _, err := NewCellField(t.Context(), make([]uint8, 4), cells); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
