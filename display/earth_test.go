package display

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/scene"
)

const (
	// halves are positive on one side of a great circle, whose pole is at 50°E, 30°N.
	halves      = "sin(radians(LAT)) / 2 + cos(radians(LAT)) * sqrt(0.75) * cos(radians(LON - 50))"
	worldStates = "STATES lon = 2 .. 358 COUNT 90\nSTATES lat = -88 .. 88 COUNT 45\n"
	bareMap     = "size: 320x240\ndisplay:\n  PXY: {coastlines: false, graticule: false, %s}\n  R1: {legend: false, %s}\n"
	twoColors   = "colormap: [blue, red], range: [-0.01, 0.01]"
)

func halvesAt(lon, lat string) string {
	return strings.NewReplacer("LON", lon, "LAT", lat).Replace(halves)
}

func TestFieldsLieInPlaceOnEveryProjection(t *testing.T) {
	plain := globe(t, worldStates+"DATA f (lat -> (lon -> v)) = "+halvesAt("lon", "lat"))
	curved := globe(t, "STATES i = 0 .. 356 COUNT 90\nSTATES j = -88 .. 88 COUNT 45\n"+
		"DATA f (j -> (i -> (lon, lat, v))) = (mod(i + j / 2, 360) - 180, j, "+halvesAt("(i + j / 2 - 180)", "j")+")")
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"robinson", "equalearth", "mollweide", "mercator", "orthographic", "stereographic", "azimuthal", "lambert", "albers", "north", "south"} {
		projection := fmt.Sprintf("projection: %s, centre: [%d, %d]", name, random.IntN(360), random.IntN(160)-80)
		for way, p := range map[string]picture{
			"cells": plain.picture(t, "map: {lon: PX, lat: PY, v: R1}\n"+fmt.Sprintf(bareMap, projection, twoColors)),
			"bands": plain.picture(t, "map: {lon: PX, lat: PY, v: R1}\n"+fmt.Sprintf(bareMap, projection, "as: bands, levels: [-2, 0, 2], colormap: [blue, red]")),
			"mesh":  curved.picture(t, asCurvedMap+fmt.Sprintf(bareMap, projection, twoColors)),
		} {
			if wrong, tried := misplaced(p); wrong > 0 || tried < 500 {
				t.Errorf("%s in %s: %d of %d pixels are wrong", way, projection, wrong, tried)
			}
		}
	}
}

// misplaced counts the pixels that lack the colour of their half, away from the outline and from the other half.
func misplaced(p picture) (wrong, tried int) {
	panel := p.panels[0]
	side := func(x, y int) float64 {
		place := panel.ToData(float64(x)+0.5, float64(y)+0.5)
		return 90 - geo.Apart(50, 30, place[0], place[1])
	}
	for y := panel.Area.Min.Y + 2; y < panel.Area.Max.Y-2; y += 3 {
		for x := panel.Area.Min.X + 2; x < panel.Area.Max.X-2; x++ {
			around := []float64{side(x-2, y-2), side(x+2, y-2), side(x-2, y+2), side(x+2, y+2), side(x, y)}
			if !(slices.Min(around) > 5 || slices.Max(around) < -5) {
				continue
			}
			tried++
			if c := p.RGBAAt(x, y); c.G > 90 || (c.R > c.B) != (around[0] > 0) {
				wrong++
			}
		}
	}
	return wrong, tried
}

func TestFramesShareTheirTable(t *testing.T) {
	set := globe(t, worldStates+"STATES i = [1, 2, 3]\nDATA f (i -> (lat -> (lon -> v))) = lat * i")
	d := set.display(t, "map: {i: T, lon: PX, lat: PY, v: R1}\nsize: 320x240\ndisplay: {PXY: {projection: robinson}}")
	for i := range 3 {
		draw(t, d, d.Step(i))
	}
	if n := d.graph.Firings(mapNode); n != 2 {
		t.Errorf("the table and the outlines were made %d times in all", n)
	}
}

func TestArrowsTurnWithTheProjection(t *testing.T) {
	set := globe(t, "REAL2D wind\n"+worldStates+"DATA f (lat -> (lon -> wind)) = [0, 1 + 0 * lat]")
	p := set.picture(t, "map: {lon: PX, lat: PY, wind: R1}\n"+fmt.Sprintf(bareMap, "projection: north", "as: vector"))
	poleX, poleY := p.panels[0].ToPicture([2]float64{0, 90})
	arrows := itemsOf[*scene.Path](itemsOf[*scene.Group](p.scene.Items)[0].Items)
	for _, arrow := range arrows {
		tail, tip := arrow.Points[0], arrow.Points[3]
		heading := math.Atan2(float64(tip.Y-tail.Y), float64(tip.X-tail.X))
		x, y := poleX-float64(tail.X), poleY-float64(tail.Y)
		if off := math.Remainder(heading-math.Atan2(y, x), 2*math.Pi); math.Hypot(x, y) > 20 && math.Abs(off) > 0.1 {
			t.Fatalf("a north wind at %v is %.2f radians off the pole", tail, off)
		}
	}
	if len(arrows) < 50 {
		t.Errorf("there are %d arrows", len(arrows))
	}
}

func TestPointerOnAProjectedMap(t *testing.T) {
	set := globe(t, worldStates+"DATA f (lat -> (lon -> v)) = 100 * sin(radians(lat)) + 10 * cos(radians(lon))")
	d := set.display(t, "map: {lon: PX, lat: PY, v: R1}\n"+fmt.Sprintf(bareMap, "projection: orthographic, centre: [-40, 35]", ""))
	where := func(s State) [2]float64 {
		x, y := must(d.Panels(t.Context(), s))(t)[0].ToPicture([2]float64{-42, 36})
		return [2]float64{x, y}
	}
	from := where(d.Start())
	probe := must(must(d.Draw(t.Context(), d.Start()))(t).Probe(t.Context(), from[0], from[1]))(t)
	if want := []Reading{{"lon", "42°W"}, {"lat", "36°N"}, {"v", "66.21"}}; probe == nil || !slices.Equal(probe.Readings, want) {
		t.Errorf("the pointer reads %v", probe)
	}
	to := [2]float64{from[0] + 4, from[1] + 20}
	for _, c := range []struct {
		gesture Gesture
		want    [2]float64
	}{
		{Gesture{Kind: Drag, From: from, At: to}, to},
		{Gesture{Kind: Drag, From: from, At: to, Shift: true}, to},
		{Gesture{Kind: Wheel, From: from, At: from, Notches: 5}, from},
	} {
		s := must(d.Apply(t.Context(), d.Start(), c.gesture))(t)
		turned := s.Views[0].Camera.Azimuth != nil
		if got := where(s); math.Hypot(got[0]-c.want[0], got[1]-c.want[1]) > 1.5 || turned != (c.gesture.Kind == Drag && !c.gesture.Shift) {
			t.Errorf("after %+v the place is at %v, and the camera is %+v", c.gesture, got, s.Views[0].Camera)
		}
	}
}

func TestLandAndCoastlines(t *testing.T) {
	set := globe(t, worldStates+"DATA f (lat -> (lon -> v)) = lat")
	green := color.RGBA{0, 0x80, 0, 0xff}
	for _, projection := range []string{"plate", "mollweide", "azimuthal"} {
		p := set.picture(t, "map: {lon: PX, lat: PY, v: R1}\ndisplay: {PXY: {land: green, graticule: false, centre: [170, -30], projection: "+projection+"}}")
		for place, land := range map[[2]float64]bool{{135, -25}: true, {100, -78}: true, {100, 50}: true, {-140, -10}: false, {80, -30}: false} {
			if (p.colorAt(place[0], place[1]) == green) != land {
				t.Errorf("in %s, the colour at %v is %v", projection, place, p.colorAt(place[0], place[1]))
			}
		}
	}
}

func TestRegionsKeepTogether(t *testing.T) {
	const west = "(if 170 + i > 180 then i - 190 else 170 + i)"
	for name, c := range map[string]struct {
		statements, yaml string
		west, east       float64
	}{
		"sorted, with a repeated meridian": {"STATES lon = [0, 10, 20, 340, 350, 360]\nSTATES lat = [0, 10, 20]\nDATA f (lat -> (lon -> v)) = lat",
			"map: {lon: PX, lat: PY, v: R1}\n", -25, 25},
		"curved, with placeholders": {"STATES i = 0 .. 20 COUNT 21\nSTATES j = 0 .. 20 COUNT 21\nDATA f (j -> (i -> (lon, lat, v))) = " +
			"(if abs(i - 10) < 3 and j > 15 then (0, 0, missing) else (" + west + ", 5 + j + i / 100, i))", asCurvedMap, 169.5, 190.5},
	} {
		p := globe(t, c.statements).picture(t, c.yaml+fmt.Sprintf(bareMap, "", "colormap: [blue, red]"))
		area := p.panels[0].Area
		from, to := p.panels[0].ToData(float64(area.Min.X), 0)[0], p.panels[0].ToData(float64(area.Max.X), 0)[0]
		if math.Abs(from-c.west) > 1 || math.Abs(to-c.east) > 1 || p.colorAt((from+to)/2, 10).G > 40 {
			t.Errorf("%s: the map runs from %g to %g, and its middle is %v", name, from, to, p.colorAt((from+to)/2, 10))
		}
	}
}

func TestMapSettingsAreHonouredOrReported(t *testing.T) {
	set := globe(t, worldStates+"DATA f (lat -> (lon -> v)) = sin(radians(lat))")
	for yaml, want := range map[string]string{
		"map: {lon: PX, lat: PY, v: R1}\ndisplay: {PXY: {projection: robinson, parallels: 30}}":             "parallels has no effect",
		"map: {lon: PX, lat: PY, v: R1}\ndisplay: {PXY: {projection: 'EPSG:3413', centre: 30}}":             "centre has no effect",
		"map: {lon: PX, lat: PY, v: R1}\ndisplay: {PXY: {projection: robinson}}\ncamera: {azimuth: 30}":     "only an orthographic map",
		"map: {lon: PY, lat: PX, v: R1}\ndisplay: {PXY: {projection: robinson}}":                            "put longitude on PX",
		"map: {lon: PX, lat: S1, v: PY}\ndisplay: {PXY: {coastlines: true}}":                                "not known to lie on the earth",
		"map: {lon: PX, lat: PY, v: R1}\ndisplay: {PXY: {projection: globe, borders: true, graticule: 10}}": "",
	} {
		d := set.display(t, yaml+"\nsize: 320x240")
		draw(t, d, d.Start())
		if notes := strings.Join(d.Notes(), "\n"); !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%s: the notes are %q", yaml, notes)
		}
	}
}

func TestBandsCoverThePole(t *testing.T) {
	for statements, yaml := range map[string]string{
		polarCap: asCurvedMap,
		worldStates + "DATA f (lat -> (lon -> v)) = sin(radians(lat))": "map: {lon: PX, lat: PY, v: R1}\n",
	} {
		p := globe(t, statements).picture(t, yaml+
			fmt.Sprintf(bareMap, "projection: north, range: [[-180, 180], [80, 90]]", "as: bands, colormap: [blue, red]"))
		if n := p.count(white); float64(n) > 0.22*float64(p.panels[0].Area.Dx()*p.panels[0].Area.Dy()) || p.colorAt(20, 89.7).G > 40 {
			t.Errorf("%d pixels are blank, and the pole is %v", n, p.colorAt(20, 89.7))
		}
	}
}

func TestABoxHasCoastlinesOnItsFloor(t *testing.T) {
	set := globe(t, worldStates+"DATA f (lat -> (lon -> v)) = sin(radians(lat))")
	for setting, want := range map[string]int{"{}": 2, "{coastlines: false}": 1} {
		p := set.picture(t, "map: {lon: PX, lat: PY, v: PZ}\nsize: 320x240\ndisplay: {PXY: "+setting+"}")
		if objects := itemsOf[*scene.World](p.scene.Items)[0].Objects; len(objects) != want {
			t.Errorf("with %s, the box holds %d solids", setting, len(objects))
		}
	}
}
