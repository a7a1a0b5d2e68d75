package contour_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/avid/avid/isosurface/contour"
)

func bandsOf(samples []float64, grid contour.Grid, method contour.Method, levels ...float64) []contour.Band {
	return must(must(contour.NewField(samples, grid)).Bands(context.Background(), contour.Options{Levels: levels, Method: method}))
}

// ringAreas lists the signed areas of each polygon's rings.
func ringAreas(band contour.Band) (polygons [][]float64) {
	for p := range len(band.Polygons) - 1 {
		var areas []float64
		for r := band.Polygons[p]; r < band.Polygons[p+1]; r++ {
			areas = append(areas, area(band.Path(r)))
		}
		polygons = append(polygons, areas)
	}
	return polygons
}

func TestSmallBands(t *testing.T) {
	for name, c := range map[string]struct {
		width   int
		samples []float64
		want    [][]float64
	}{
		"island in a lake": {5, []float64{
			0, 0, 0, 0, 0,
			0, 2, 2, 2, 0,
			0, 2, 0, 2, 0,
			0, 2, 2, 2, 0,
			0, 0, 0, 0, 0,
		}, [][]float64{{16, -8.5}, {0.5}}},
		"gaps that touch at a corner": {7, []float64{
			0, 0, 0, 0, 0, 0, 0,
			0, 0, 0, 0, 0, 0, 0,
			0, 0, nan, 0, 0, 0, 0,
			0, 0, 0, 0, 0, 0, 0,
			0, 0, 0, 0, nan, 0, 0,
			0, 0, 0, 0, 0, 0, 0,
			0, 0, 0, 0, 0, 0, 0,
		}, [][]float64{{36, -4, -4}}},
		"cells that touch at a corner": {3, []float64{0, 0, nan, 0, 0, 0, nan, 0, 0}, [][]float64{{1}, {1}}},
		"the upper level belongs":      {2, []float64{1, 1, 1, 1}, [][]float64{{1}}},
		"an open end has -Inf":         {2, []float64{-inf, 0, 0, 0}, [][]float64{{1}}},
		"no cells":                     {1, []float64{0, 0}, nil},
	} {
		band := bandsOf(c.samples, contour.Grid{Size: [2]int{c.width, len(c.samples) / c.width}}, contour.Bilinear, -inf, 1)[0]
		if got := ringAreas(band); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestBandsMatchPlainTwin(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 150 {
		p, method := randomField(r, true), contour.Method(trial%2)
		levels := []float64{-inf, 0, 2.25, 2.5, 4, 5, 7.5, inf}[trial%3 : 8-trial%5/3]
		for _, band := range bandsOf(p.samples, p.grid(), method, levels...) {
			total := 0.0
			for _, areas := range ringAreas(band) {
				net := 0.0
				for k, a := range areas {
					net += a
					if k == 0 && a < -1e-9 || k > 0 && a > 1e-9 || net < -1e-9 {
						t.Fatalf("trial %d, above %g: a polygon has the areas %v", trial, band.Lower, areas)
					}
				}
				total += net
			}
			if want := p.areaAbove(band.Lower, method) - p.areaAbove(band.Upper, method); math.Abs(total-want) > 1e-6 {
				t.Fatalf("trial %d, above %g: area %g, want %g", trial, band.Lower, total, want)
			}
			checkRings(t, band, band.Lower != math.Round(band.Lower) && band.Upper != math.Round(band.Upper))
			checkCover(t, r, band)
		}
	}
}

// checkRings holds that rings are closed and, where no level ties, pass no point twice.
func checkRings(t *testing.T, band contour.Band, simple bool) {
	t.Helper()
	for k := range band.Len() {
		ring, seen := points(band.Path(k)), map[point]bool{}
		if len(ring) < 4 || ring[0] != ring[len(ring)-1] {
			t.Fatalf("not a ring: %v", ring)
		}
		for _, p := range ring[1:] {
			if simple && seen[p] {
				t.Fatalf("a ring touches itself at %v", p)
			}
			seen[p] = true
		}
	}
}

// checkCover probes the holes. A point in a hole is within that polygon's outer ring, and in no other
// of its holes; a hole given to any other polygon fails one of the two.
func checkCover(t *testing.T, r *rand.Rand, band contour.Band) {
	t.Helper()
	for p := range len(band.Polygons) - 1 {
		outer, end := band.Polygons[p], band.Polygons[p+1]
		for hole := outer + 1; hole < end; hole += 1 + (end-outer)/20 {
			near := points(band.Path(hole))[0]
			for range 4 {
				probe := point{near[0] + r.Float64() - 0.5, near[1] + r.Float64() - 0.5}
				if !encloses(band.Path(hole), probe) {
					continue
				}
				for k := outer; k < end; k++ {
					if encloses(band.Path(k), probe) != (k == outer || k == hole) {
						t.Fatalf("above %g: the hole around %v is in the wrong polygon", band.Lower, probe)
					}
				}
			}
		}
	}
}

// A mirror image on a curvilinear grid has the same polygons, and positions of NaN act as samples do.
func TestCurvilinearBands(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for trial := range 40 {
		p := randomField(r, true)
		grid, filled := p.grid(), slices.Clone(p.samples)
		grid.Point = func(i, j int) [2]float64 {
			return [2]float64{float64(j)/2 - float64(i) + 0*p.samples[j*p.width+i], float64(j)}
		}
		for k, v := range p.samples {
			if math.IsNaN(v) {
				filled[k] = 9
			}
		}
		want := bandsOf(p.samples, p.grid(), contour.Bilinear, -inf, 3, 6.5, inf)
		for k, band := range bandsOf(filled, grid, contour.Bilinear, -inf, 3, 6.5, inf) {
			near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
			if !slices.Equal(band.Polygons, want[k].Polygons) || !slices.EqualFunc(slices.Concat(ringAreas(band)...), slices.Concat(ringAreas(want[k])...), near) {
				t.Fatalf("trial %d: band %d differs", trial, k)
			}
		}
	}
}
