package earth

import (
	"math"
	"testing"

	"github.com/avid/avid/internal/base/geo"
)

func covers(v View, f Feature, lon, lat float64) (inside bool) {
	cutter := geo.NewCutter(geo.LonLat, geo.LonLat, 5)
	for xy := range v.Rings(f) {
		cutter.Ring(xy, func(ring []geo.Vertex) {
			a := ring[len(ring)-1]
			for _, b := range ring {
				if (a.Y > lat) != (b.Y > lat) && lon < a.X+(lat-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
					inside = !inside
				}
				a = b
			}
		})
	}
	return inside
}

func TestKnownPlaces(t *testing.T) {
	for _, c := range []struct {
		name       string
		lon, lat   float64
		land, lake bool
	}{
		{"Sahara", 10, 23, true, false},
		{"Pacific", -150, 0, false, false},
		{"Chukotka", -177, 67, true, false},
		{"Antarctica", 100, -88, true, false},
		{"Arctic", 100, 88, false, false},
		{"Lake Victoria", 33, -1.2, true, true},
	} {
		for _, grain := range []float64{0.3, 0.1, 0.01} {
			v := View{c.lon - 1, c.lon + 1, c.lat - 1, c.lat + 1, grain}
			if land, lake := covers(v, Land, c.lon, c.lat), covers(v, Lakes, c.lon, c.lat); land != c.land || lake != c.lake {
				t.Errorf("%s at a grain of %g: land is %v and lake is %v", c.name, grain, land, lake)
			}
		}
	}
}

func TestLinesAreShoresNearTheView(t *testing.T) {
	for _, grain := range []float64{0.3, 0.1, 0.01} {
		near := 0
		for xy := range (View{170, 195, 60, 75, grain}).Lines(Land) {
			for k := 2; k < len(xy); k += 2 {
				if math.Hypot(xy[k]-xy[k-2], xy[k+1]-xy[k-1]) > 12 || geo.East(180, xy[k]) == 0 && xy[k] == xy[k-2] {
					t.Fatalf("the step %v is no shore", xy[k-2:k+2])
				}
				if math.Abs(geo.East(190, xy[k])) < 1 && math.Abs(xy[k+1]-66) < 1 {
					near++
				}
			}
		}
		if near == 0 {
			t.Errorf("at a grain of %g, the Bering Strait has no shore", grain)
		}
	}
	if len(packed) > 3<<20 {
		t.Errorf("the outlines take %d bytes", len(packed))
	}
}
