package display

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

const (
	asCurvedMap = "map: {lon: PX, lat: PY, v: R1, i: {join: true}, j: {join: true}}\n"
	// belt goes round the globe from 85°E, in longitudes stored from −180° to 180°. Its v is the latitude.
	belt = "STATES i = 0 .. 35 COUNT 36\nSTATES j = 0 .. 6 COUNT 7\n" +
		"DATA f (j -> (i -> (lon, lat, v))) = (85 + 10 * i + j - (if 85 + 10 * i + j > 180 then 360 else 0), 10 * j - 30, 10 * j - 30)"
	polarCap = "STATES i = -19 .. 19 COUNT 20\nSTATES j = -19 .. 19 COUNT 20\n" +
		"DATA f (j -> (i -> (lon, lat, v))) = (atan2(j, i) * 180 / pi, 90 - 2 * sqrt(i * i + j * j), i)"
)

func TestBandsOfCurvedGlobesHaveNoGap(t *testing.T) {
	for _, c := range []struct {
		name, statements, yaml string
		lat                    float64
	}{
		{"belt", belt, asCurvedMap, 5},
		{"belt along its columns", strings.Replace(belt, "j -> (i ->", "i -> (j ->", 1), asCurvedMap, 5},
		{"belt with a halo", strings.Replace(belt, "35 COUNT 36", "37 COUNT 38", 1), asCurvedMap, 5},
		{"pole", polarCap, asCurvedMap, 70},
	} {
		p := globe(t, c.statements).picture(t, c.yaml+"display: {PXY: {coastlines: false}, R1: {as: bands, colormap: [blue, red]}}")
		for lon := -179.0; lon < 179; lon += 0.25 {
			if color := p.colorAt(lon, c.lat); color.G > 40 {
				t.Errorf("%s: the colour at %g° is %v", c.name, lon, color)
				break
			}
		}
	}
}

// geometries reads the coordinates of the features that a display writes.
func geometries[T any](t *testing.T, d *Display) (all []T) {
	t.Helper()
	var text bytes.Buffer
	var collection struct {
		Features []struct{ Geometry struct{ Coordinates T } }
	}
	if err := errors.Join(d.WriteGeoJSON(t.Context(), &text, d.Start()), json.Unmarshal(text.Bytes(), &collection)); err != nil {
		t.Fatal(err)
	}
	for _, f := range collection.Features {
		all = append(all, f.Geometry.Coordinates)
	}
	return all
}

func TestGeoJSONKeepsToTheStoredLongitudes(t *testing.T) {
	set := globe(t, belt)
	var length, area, reach float64
	for _, line := range geometries[[][2]float64](t, set.display(t, asCurvedMap+"display: {R1: {as: contour, level: 5}}")) {
		for k, p := range line[1:] {
			length, reach = length+math.Hypot(p[0]-line[k][0], p[1]-line[k][1]), max(reach, math.Abs(p[0]))
		}
	}
	for _, band := range geometries[[][][][2]float64](t, set.display(t, asCurvedMap+"display: {R1: {as: bands, levels: [-15, 5]}}")) {
		for _, ring := range slices.Concat(band...) {
			for k, p := range ring[1:] {
				area, reach = area+(ring[k][0]*p[1]-p[0]*ring[k][1])/2, max(reach, math.Abs(p[0]))
			}
		}
	}
	if math.Abs(length-360) > 1e-9 || math.Abs(area-360*20) > 1e-6 || reach != 180 {
		t.Errorf("the line is %g° long, the band covers %g square degrees, and they reach %g°; want 360, 7200 and 180", length, area, reach)
	}
}
