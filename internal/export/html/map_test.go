package html

import (
	"math"
	"testing"
)

func TestSamplesOfAProjectedMapLieWhereTheyAreDrawn(t *testing.T) {
	d := open(t, "REAL lon [degrees_east], lat [degrees_north], v\nSTATES lon = [0, 120, 240]\nSTATES lat = [-40, 0, 40]\n"+
		"DATA f (lat -> (lon -> v)) = sin(radians(lat))", "lon=PX,lat=PY,v=R1", "PXY.projection=orthographic", "PXY.centre=[100,30]")
	a := export(t, d)
	l := decode[layer](a, decode[frame](a, a.contents.Frames[0]).Panels[0].Layers[0])
	at := func(c column, row, col int) float64 { return a.floats(c.Bits)[row*c.Strides[0]+col*c.Strides[1]] }
	panels, err := d.Panels(t.Context(), d.Start())
	if err != nil {
		t.Fatal(err)
	}
	hidden := 0
	for i := range 9 {
		lon, lat := at(l.Coordinates[0].Columns[0], i/3, i%3), at(l.Coordinates[1].Columns[0], i/3, i%3)
		x, y := at(l.Places[0][0], i/3, i%3), at(l.Places[1][0], i/3, i%3)
		wantX, wantY := panels[0].ToPicture([2]float64{lon, lat})
		if math.IsNaN(x) && math.IsNaN(wantX) {
			hidden++
		} else if !(math.Hypot(x-wantX, y-wantY) < 0.2) {
			t.Errorf("%g, %g is at %g, %g, and is drawn at %g, %g", lon, lat, x, y, wantX, wantY)
		}
	}
	if hidden != 5 {
		t.Errorf("%d samples are behind the earth", hidden)
	}
}
