package reduce

import (
	"slices"
	"testing"

	"github.com/avid/avid/data"
)

func TestWeightsOfLongitudes(t *testing.T) {
	for name, c := range map[string]struct {
		lons, want []float64
		bounds     [][2]float64
	}{
		"the globe":            {lons: []float64{0, 90, 180, 270}, want: []float64{90, 90, 90, 90}},
		"a repeated meridian":  {lons: []float64{-180, -90, 0, 90, 180}, want: []float64{90, 90, 90, 90, 0}},
		"across Greenwich":     {lons: []float64{0, 10, 340, 350}, want: []float64{10, 10, 10, 10}},
		"across, and repeated": {lons: []float64{0, 10, 340, 350, 360}, want: []float64{10, 10, 10, 10, 0}},
		"half cells":           {[]float64{0, 180, 360}, []float64{90, 180, 90}, [][2]float64{{0, 90}, {90, 270}, {270, 360}}},
	} {
		if got := Weights(data.Quantity{Role: data.Longitude, Bounds: c.bounds}, c.lons); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestHaloColumnsHaveNoArea(t *testing.T) {
	row := []float64{0, 60, 120, 180, -120, -60, 0, 60}
	lats := slices.Concat(slices.Repeat([]float64{0}, 8), slices.Repeat([]float64{1}, 8))
	got := Areas([2]data.Role{data.Longitude, data.Latitude}, [2][]float64{slices.Repeat(row, 2), lats}, 2, 8)[:8]
	if want := []float64{60, 60, 60, 60, 60, 60, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
