package display

import (
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/typelang"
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

// on states that the first object's x and y lie on a plane.
func (set dataset) on(projection string) dataset {
	var visit func(n *data.Node, t *typelang.Type)
	visit = func(n *data.Node, t *typelang.Type) {
		for i, elem := range n.Elems {
			visit(elem, t.Elems[i])
		}
		if n.Range != nil {
			visit(n.Range, t.Range)
		}
		if t.Atom != nil && (t.Atom.Name == "x" || t.Atom.Name == "y") {
			n.Fields[0].Role = map[string]data.Role{"x": data.Easting, "y": data.Northing}[t.Atom.Name]
			n.Fields[0].Projection = projection
		}
	}
	visit(set.objects[0].Root, set.objects[0].Type)
	return set
}

func TestObjectsOfTwoProjectionsOverlay(t *testing.T) {
	// The station is at x = 600 km, y = 5,000 km in that zone, by pyproj.
	set := globe(t, "REAL x [m], y [m]\nSTATES x = 300000 .. 700000 COUNT 5\nSTATES y = 4800000 .. 5200000 COUNT 5\nSTATES i = [1]\n"+
		"DATA f (y -> (x -> v)) = x == 600000 and y == 5000000\nDATA station (i -> (lon, lat)) = (16.272033 + 0 * i, 45.146393)").on("EPSG:32633")
	for _, settings := range []string{"", "projection: mercator", "projection: plate"} {
		for _, unit := range []string{"m", "km"} {
			d := set.display(t, "map: {x: {to: PX, unit: "+unit+"}, y: {to: PY, unit: "+unit+"}, v: R1, lon: PX, lat: PY}\n"+
				fmt.Sprintf(bareMap, settings, "colormap: [blue, red]"))
			p := draw(t, d, d.Start())
			mark := itemsOf[*scene.Marks](itemsOf[*scene.Group](p.scene.Items)[0].Items)[0].Centres[0]
			perUnit := map[string]float64{"m": 1, "km": 1000}[unit]
			place := p.panels[0].ToData(float64(mark.X), float64(mark.Y))
			if math.Hypot(place[0]*perUnit-6e5, place[1]*perUnit-5e6) > 10 || p.RGBAAt(int(mark.X)+9, int(mark.Y)) != red || d.Notes() != nil {
				t.Errorf("with %q in %s, the station is at %v, and the notes are %q", settings, unit, place, d.Notes())
			}
		}
	}
}

func TestShapesAreCutAtTheSeam(t *testing.T) {
	set := load(t, "REAL2D place\nREAL v\nLIST row\n"+
		"DATA boxes (row -> ((place, place, place, place), v)) FROM 'boxes.json'\n"+
		"DATA links (row -> ((place, place), v)) FROM 'links.json'", map[string]string{
		"boxes.json": "[[[[170, 0], [-170, 0], [-170, 20], [170, 20]], 1], [[[0, -50], [5, -50], [5, -45], [0, -45]], 1]]",
		"links.json": "[[[[140, -30], [-140, -30]], 1]]",
	})
	for _, projection := range []string{"plate", "robinson"} {
		p := set.picture(t, "map: {place.x: {to: PX, unit: degrees_east}, place.y: {to: PY, unit: degrees_north}, v: R1}\n"+
			fmt.Sprintf(bareMap, "range: [[-180, 180], [-90, 90]], projection: "+projection, "colormap: [blue, blue]"))
		for place, drawn := range map[[2]float64]bool{{175, 10}: true, {-175, 10}: true, {0, 10}: false, {2.5, -47.5}: true} {
			if (p.colorAt(place[0], place[1]).G < 128) != drawn {
				t.Errorf("in %s, the colour at %v is %v", projection, place, p.colorAt(place[0], place[1]))
			}
		}
		if p.colorAt(160, -30).G > 128 || p.colorAt(-160, -30).G > 128 || p.colorAt(0, -30).G < 128 {
			t.Errorf("in %s, the link does not take the short way", projection)
		}
	}
}
