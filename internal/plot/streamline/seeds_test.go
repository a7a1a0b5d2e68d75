package streamline

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream/topology"
)

func TestLinesFromSeedsFollowAHelixThroughAMesh(t *testing.T) {
	const n, rise = 5, 0.1
	m := &topology.Mesh{Cells: topology.Grid([]int{n, n, n})}
	var v Vectors
	for i := range m.Nodes {
		p := geom.Vec{float64(i%n) - 2, float64(i/n%n) - 2, float64(i/n/n) / 4}
		for axis, component := range [3]float64{-p[1], p[0], rise} {
			m.Positions[axis] = append(m.Positions[axis], p[axis])
			v.Components[axis] = append(v.Components[axis], component)
		}
	}
	box := Options{Min: geom.Vec{-3, -3, 0}, Max: geom.Vec{3, 3, 1}}
	lines, remark, err := Trace(t.Context(), Unstructured(m, 0, v), box, []geom.Vec{{1, 0, 0.5}, {2.5, 0, 0.5}})
	if err != nil || len(lines) != 1 || remark == "" {
		t.Fatalf("%d lines, and the error %v; want that of the seed in the mesh", len(lines), err)
	}
	points := lines[0].Points
	for _, p := range points {
		if sin, cos := math.Sincos((p[2] - 0.5) / rise); math.Hypot(p[0]-cos, p[1]-sin) > 1e-5 {
			t.Fatalf("%v is off the helix", p)
		}
	}
	if low, high := points[0][2], points[len(points)-1][2]; low > 0.001 || high < 0.999 {
		t.Errorf("the line runs from z = %v to %v, want 0 to 1", low, high)
	}
}

func TestAnOrbitFromASeedCloses(t *testing.T) {
	lines, _, err := Trace(t.Context(), vortex, square, []geom.Vec{{3, 0}})
	if err != nil || len(lines) != 1 || !lines[0].Closed {
		t.Fatalf("%d lines, and the error %v; want one orbit", len(lines), err)
	}
	length := 0.0
	for i, p := range lines[0].Points[1:] {
		length += p.Sub(lines[0].Points[i]).Len()
	}
	if math.Abs(length-6*math.Pi) > 1e-3 {
		t.Errorf("the orbit is %v long, want 6π", length)
	}
}

func TestLinesKeepToAVesselAmidNoise(t *testing.T) {
	const n, radius = 40, 3
	random := rand.New(rand.NewPCG(1, 2))
	var axis []float64
	var v Vectors
	for i := range n * n * n {
		if i < n {
			axis = append(axis, float64(i))
		}
		along := geom.Vec{10 * max(1-(math.Pow(float64(i/n%n-12), 2)+math.Pow(float64(i/n/n-25), 2))/radius/radius, 0)}
		for k := range along {
			v.Components[k] = append(v.Components[k], along[k]+0.3*random.NormFloat64())
		}
	}
	box := Options{Max: geom.Vec{n - 1, n - 1, n - 1}, Spacing: 6}
	field, focused, floor := Focus(Rectilinear([3][]float64{axis, axis, axis}, [3]int{1, n, n * n}, v), box, n*n*n)
	lines := place(t, field, focused)
	if len(lines) < 8 || floor < 0.5 || floor > 2 {
		t.Errorf("%d lines above the speed %v", len(lines), floor)
	}
	for _, line := range lines {
		for _, p := range line.Points {
			if math.Hypot(p[1]-12, p[2]-25) > radius+1 {
				t.Fatalf("%v is outside the vessel", p)
			}
		}
	}
	source := flow(func(x, y, z float64) geom.Vec {
		d := geom.Vec{x - 20, y - 20, z - 20}
		return d.Times(math.Pow(d.Len(), -3))
	})
	if _, same, floor := Focus(source, box, n*n*n); floor != 0 || same.Spacing != box.Spacing {
		t.Error("the slow but smooth flow round a source is left out")
	}
}
