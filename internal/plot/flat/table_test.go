package flat

import (
	"math"
	"testing"

	"github.com/avid/avid/internal/base/geo"
)

// The plain twin of approximate takes every spot exactly.
func TestApproximateRowsAreTrue(t *testing.T) {
	const width = 1000
	for _, definition := range []string{"+proj=robin +lon_0=100", "+proj=ortho +lat_0=60", "+proj=laea +lat_0=-90", "+proj=lcc +lat_1=30 +lat_2=60"} {
		page, err := geo.Parse(definition + " +R=1")
		if err != nil {
			t.Fatal(err)
		}
		row := make([][2]float64, width)
		for y := -1.3; y < 2.5; y += 0.07 {
			exact := func(i int) [2]float64 {
				lon, lat := geo.LonLat.Forward(page.Shown(6*float64(i)/width-3, y))
				return [2]float64{lon, lat}
			}
			approximate(row, exact)
			lost := 0
			for i, got := range row {
				want := exact(i)
				if math.IsNaN(got[0]) != math.IsNaN(want[0]) {
					lost++
				}
				if x, up := page.Forward(got[0], got[1]); math.Hypot((x+3)*width/6-float64(i), (up-y)*width/6) > 1 {
					t.Fatalf("%s: spot %d at %g is %v, not %v", definition, i, y, got, want)
				}
			}
			if lost > 8 {
				t.Errorf("%s: at %g, %d spots are on the wrong side of the outline", definition, y, lost)
			}
		}
	}
}
