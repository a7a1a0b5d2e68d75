package solid

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
)

func TestEachSamplePoolsIntoTheNearestPick(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 40 {
		shape := []int{1 + random.IntN(9), 1 + random.IntN(20), 1 + random.IntN(20)}
		picks, greatest := thinned(shape, 2+random.IntN(8)), round%4 < 2
		bytes, floats := make([]uint8, shape[0]*shape[1]*shape[2]), []float64(nil)
		for i := range bytes {
			bytes[i] = uint8(random.Uint32())
			floats = append(floats, []float64{float64(bytes[i]), math.NaN()}[i%3/2])
		}
		volume := []data.Column{data.NewColumn(bytes, shape...), data.NewColumn(floats, shape...)}[round%2]

		lists := make([][]float64, len(picks[0])*len(picks[1])*len(picks[2]))
		for z, k := range nearestPick(shape[0], picks[0]) {
			for y, j := range nearestPick(shape[1], picks[1]) {
				for x, i := range nearestPick(shape[2], picks[2]) {
					if at, v := (k*len(picks[1])+j)*len(picks[2])+i, volume.At(z, y, x); !math.IsNaN(v) {
						lists[at] = append(lists[at], v)
					}
				}
			}
		}
		for at, got := range must((&builder{ctx: t.Context()}).pool(volume, shape, picks, greatest)) {
			want := 0.0
			for _, v := range lists[at] {
				want += v
			}
			want /= float64(len(lists[at]))
			if greatest && lists[at] != nil {
				want = slices.Max(lists[at])
			}
			if got != float32(want) && (!math.IsNaN(want) || !math.IsNaN(float64(got))) {
				t.Fatalf("round %d: sample %d of %v is %v, want %v", round, at, picks, got, want)
			}
		}
	}
}

func TestAThinWallOutlastsSimplifying(t *testing.T) {
	defer func(triangles int) { mostTriangles = triangles }(mostTriangles)
	wall := func(p geom.Vec) float64 { return math.Exp(-1e6 * p[0] * p[0]) } // one sample thick
	s := newStage(valued(gridLayer(65, 2, 1, 0), wall)).with(1, contoured(0.5))
	for _, mostTriangles = range []int{16_384, 9000, 2000, 300} {
		g := must(Extract(t.Context(), &s.frame, s.encoding(t), nil))
		m, area := g.Objects[0].Solid.(*scene.Mesh), 0.0
		for c := range slices.Chunk(m.Corners, 3) {
			a, b, c := m.Points[c[0]], m.Points[c[1]], m.Points[c[2]]
			area += math.Abs(float64((b[1]-a[1])*(c[2]-a[2])-(b[2]-a[2])*(c[1]-a[1]))) / 2
		}
		// Its two faces may merge, and its rim may move in by a cell.
		if n := len(m.Corners) / 3; n > mostTriangles || area < 0.7 || area > 2.1 || (g.Notes == nil) != (n == 16_384) {
			t.Errorf("within %d triangles: %d cover %v of the box's side, with the notes %q", mostTriangles, n, area, g.Notes)
		}
	}
}
