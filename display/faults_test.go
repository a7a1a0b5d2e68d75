package display

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/scene"
)

// These tests cover the ways in which plots of real data commonly go wrong.

const (
	blueToRed = "display: {R1: {colormap: [blue, red]}}\n"
	asImage   = "map: {x: PX, y: PY, v: R1}\n"
	asMap     = "map: {lon: PX, lat: PY, v: R1, point: {join: true}}\n"
)

func grid(t *testing.T, typ, json string) dataset {
	t.Helper()
	return load(t, "REAL t, y, x, v\nDATA g ("+typ+`) FROM "g.json"`, map[string]string{"g.json": json})
}

func globe(t *testing.T, statements string) dataset {
	t.Helper()
	return load(t, "REAL lon [degrees_east], lat [degrees_north], v, i, j\nLIST point\n"+statements,
		map[string]string{"coast.json": "[[-180, 80], [-100, 82], [0, 80], [100, 82], [180, 80]]", "track.json": "[[160, 0], [175, 5], [-175, 10], [-160, 20]]"})
}

func TestColorsHoldStill(t *testing.T) {
	set := grid(t, "t -> (y -> (x -> v))", "[[[0, 1], [0, 1]], [[1, 10], [1, 10]]]")
	d := set.display(t, "map: {t: T, x: PX, y: PY, v: R1}\n"+blueToRed)
	first, second := draw(t, d, d.Step(0)), draw(t, d, d.Step(1))
	if a, b := first.colorAt(1, 0), second.colorAt(0, 0); a != b || first.count(red) > 0 || second.count(red) == 0 {
		t.Errorf("1 is %v in one frame and %v in the next", a, b)
	}
	if !slices.Contains(must(d.Colors(t.Context(), d.Start()))(t), color.NRGBA(red)) {
		t.Error("the palette lacks a colour of a later frame")
	}
	own := set.picture(t, "map: {t: T, x: PX, y: PY, v: R1}\ndisplay: {R1: {colormap: [blue, red], range: frame}}")
	if own.colorAt(1, 0) != red {
		t.Error("range: frame does not scale a frame on its own")
	}
}

func TestUnevenCoordinates(t *testing.T) {
	row := "[[0, 0], [1, 0], [10, 0], [30, 1], [100, 1]]"
	p := grid(t, "y -> (x -> v)", "[[0, "+row+"], [50, "+row+"]]").picture(t, asImage+blueToRed)
	if p.colorAt(19, 0) != blue || p.colorAt(21, 0) != red {
		t.Error("the cells at 10 and 30 do not meet at 20")
	}
}

func TestDescendingCoordinates(t *testing.T) {
	for _, as := range []string{"color", "bands", "contour"} {
		yaml := asImage + "display: {R1: {as: " + as + ", colormap: [blue, red]}}"
		up := grid(t, "y -> (x -> v)", "[[0, [1, 1]], [5, [2, 2.5]], [9, [3, 3]]]").picture(t, yaml)
		down := grid(t, "x -> (y -> v)", "[[1, [[9, 3], [5, 2.5], [0, 1]]], [0, [[9, 3], [5, 2], [0, 1]]]]").picture(t, yaml)
		if !slices.Equal(up.Pix, down.Pix) {
			t.Errorf("as %s, the picture depends on how the grid is stored", as)
		}
		area := up.panels[0].Area
		if as == "color" && up.RGBAAt(area.Min.X+5, area.Min.Y+5) != red {
			t.Error("the greatest y is not on top")
		}
	}
}

func TestArrowsFollowReversedAxes(t *testing.T) {
	set := load(t, "REAL x, y [m]\nREAL2D w\nSTATES x = [0, 1]\nSTATES y = [0, 1]\nDATA f (y -> (x -> w)) = (1 + 0 * x, 1 + 0 * y)", nil)
	for settings, want := range map[string][2]bool{"": {true, true}, "PY: {reverse: true}": {true, false}, "PX: {reverse: true}": {false, true}} {
		p := set.picture(t, "map: {x: PX, y: PY, w: R1}\ndisplay: {"+settings+"}")
		arrow := itemsOf[*scene.Path](itemsOf[*scene.Group](p.scene.Items)[0].Items)[0]
		tail, tip := arrow.Points[0], arrow.Points[3]
		if got := [2]bool{tip.X > tail.X, tip.Y < tail.Y}; got != want {
			t.Errorf("%q: the arrow points right and up: %v, want %v", settings, got, want)
		}
	}
}

func TestDegenerateData(t *testing.T) {
	for _, c := range []struct {
		name, typ, json, yaml, words, note string
		covered                            float64 // the least share of the plot that is not blank
	}{
		{"constant", "y -> (x -> v)", "[[5, 5], [5, 5]]", asImage, "|5|", "v is constant: 5 everywhere", 0.99},
		{"constant bands", "y -> (x -> v)", "[[5, 5], [5, 5]]", asImage + "display: {R1: {as: bands}}", "|5|v|", "constant", 0.99},
		{"constant contours", "y -> (x -> v)", "[[5, 5], [5, 5]]", asImage + "display: {R1: {as: contour}}", "v is 5 everywhere", "constant", 0},
		{"missing", "y -> (x -> v)", "[[null, null], [null, null]]", asImage, "|y|v|", "v has no finite values", 0}, // its colour bar has no numbers
		{"missing says so", "y -> (x -> v)", "[[null, null], [null, null]]", asImage, "|no data|", "v has no finite values", 0},
		{"missing curve", "x -> v", "[null, null]", "map: {x: PX, v: PY}", "|no data|", "v has no finite values", 0},
		{"constant curve", "x -> v", "[3, 3]", "map: {x: PX, v: PY}", "|v|", "v is constant: 3 everywhere", 0},
		{"constant volume", "t -> (y -> (x -> v))", "[[[5, 5], [5, 5]], [[5, 5], [5, 5]]]", "map: {x: PX, y: PY, t: PZ, v: R1}\ndisplay: {R1: {as: contour}}", "|no isosurface|", "constant", 0},
		{"one cell", "y -> (x -> v)", "[[7]]", asImage, "|7|", "v has a single value: 7", 0.2},
		{"bands of one sample", "y -> (x -> v)", "[[7, null], [null, null]]", asImage + "display: {R1: {as: bands}}", "|v|", "single", 0.2},
		{"one row", "y -> (x -> v)", "[[1, 2, 3]]", asImage, "|v|", "", 0.4},
		{"one row of contours", "y -> (x -> v)", "[[1, 2, 3]]", asImage + "display: {R1: {as: contour}}", "|v|", "at least 2 by 2", 0.4},
		{"huge", "y -> (x -> v)", "[[-1.7e308, 0], [1, 1.7e308]]", asImage, "×10³⁰⁸", "", 0.4},
		{"outlier", "y -> (x -> v)", "[" + strings.Repeat("[1, 2, 3, 4, 5, 6, 7, 8], ", 20) + "[1, 2, 3, 4, 5, 6, 7, 1e6]]", asImage, "×10⁶", "range: robust", 0.99},
		{"log of zero", "y -> (x -> v)", "[[0, 1], [10, 100]]", asImage + "display: {R1: {scale: log}, PX: {scale: log}}", "|100|", "symlog", 0.2},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := grid(t, c.typ, c.json).display(t, c.yaml)
			p := draw(t, d, d.Start())
			area := p.panels[0].Area
			if covered := 1 - float64(p.count(white))/float64(area.Dx()*area.Dy()); covered < c.covered {
				t.Errorf("%.2f of the plot is covered, want %.2f", covered, c.covered)
			}
			if notes := strings.Join(d.Notes(), "\n"); !strings.Contains(p.words(), c.words) || !strings.Contains(notes, c.note) {
				t.Errorf("the picture says %s and the notes %q; want %q and %q", p.words(), notes, c.words, c.note)
			}
		})
	}
}

func TestLoneSamplesOfACurveShow(t *testing.T) {
	for json, x := range map[string]float64{"[4]": 0, "[1, 2, null, 4, null, 6, 7]": 3} {
		if c := grid(t, "x -> v", json).picture(t, "map: {x: PX, v: PY}").colorAt(x, 4); c != (color.RGBA{0, 0x72, 0xb2, 255}) {
			t.Errorf("%s: the sample at %g is %v", json, x, c)
		}
	}
}

const worldField = "STATES lon = 0 .. 350 COUNT 36\nSTATES lat = -60 .. 60 COUNT 7\nDATA f (lat -> (lon -> v)) = (if lon < 180 then 0 else 1) + 0 * lat\n"

func TestGlobalGridCloses(t *testing.T) {
	for _, as := range []string{"color", "bands"} {
		for _, limits := range []string{"", "range: [-180, 180]"} {
			p := globe(t, worldField).picture(t, fmt.Sprintf("%sdisplay: {R1: {as: %s, colormap: [blue, red]}, PX: {%s}}", asMap, as, limits))
			if n := p.count(white); n > 0 {
				t.Errorf("as %s with {%s}, %d pixels are blank", as, limits, n)
			}
			if east := p.panels[0].ToData(float64(p.panels[0].Area.Max.X), 0)[0]; limits == "" && east < 350 {
				t.Errorf("as %s, a field on its own ends at %g°", as, east)
			}
		}
	}
}

func TestFieldUnderOverlayOfOtherLongitudes(t *testing.T) {
	const coast = `DATA coast (point -> (lon, lat)) FROM "coast.json"`
	p := globe(t, worldField+coast).picture(t, asMap+blueToRed)
	if west := p.panels[0].ToData(float64(p.panels[0].Area.Min.X), 0)[0]; west != -180 || p.colorAt(-90, 0) != red || p.colorAt(90, 0) != blue || p.count(white) > 0 {
		t.Errorf("the map begins at %g°, with %v at 90°W and %v at 90°E", west, p.colorAt(-90, 0), p.colorAt(90, 0))
	}
	region := globe(t, "STATES lon = 225 .. 315 COUNT 10\nSTATES lat = [10, 60]\nDATA f (lat -> (lon -> v)) = lon + lat\n"+coast).picture(t, asMap)
	if region.count(white) > 0 {
		t.Error("the world's outline shrinks a regional field")
	}
}

func TestOneFieldDoesNotHideAnother(t *testing.T) {
	set := load(t, `REAL y, x, v, w
DATA coarse (y -> (x -> v)) FROM "coarse.json"
DATA fine (y -> (x -> w)) FROM "fine.json"`, map[string]string{
		"coarse.json": "[[0, 0, 1, 1, 1], [0, 0, 1, 1, 1]]",
		"fine.json":   "[[0, [[0, 1], [0.8, 2], [2, 3], [3, 4], [4.1, 5]]], [1.1, [[0, 1], [0.8, 2], [2, 3], [3, 4], [4.1, 5]]]]",
	})
	d := set.display(t, "map: {x: PX, y: PY, v: R1, w: R2}\n"+blueToRed)
	if p := draw(t, d, d.Start()); p.count(blue) == 0 || !strings.Contains(strings.Join(d.Notes(), ""), "w is drawn with as: contour") {
		t.Errorf("%d pixels of the first field show, and the notes are %q", p.count(blue), d.Notes())
	}
}

func TestCurvilinearCellsAtTheSeam(t *testing.T) {
	set := globe(t, "STATES i = 0 .. 12 COUNT 13\nSTATES j = 0 .. 8 COUNT 9\n"+
		"DATA f (j -> (i -> (lon, lat, v))) = (150 + 5 * i + j - (if 150 + 5 * i + j > 180 then 360 else 0), 10 * j - 40 + i / 4, i)")
	for _, as := range []string{"color", "bands"} {
		p := set.picture(t, "map: {lon: PX, lat: PY, v: R1, i: {join: true}, j: {join: true}}\ndisplay: {PXY: {coastlines: false, range: [[-180, 180], [-45, 45]]}, R1: {as: "+as+"}}")
		for lon, blank := range map[float64]bool{-179.5: false, 179.5: false, 165: false, -160: false, 0: true, 120: true, -120: true} {
			if (p.colorAt(lon, 0) == white) != blank {
				t.Errorf("as %s, the colour at %g° is %v", as, lon, p.colorAt(lon, 0))
			}
		}
	}
}

func TestTrackTakesTheShortWayAcrossTheSeam(t *testing.T) {
	p := globe(t, `DATA track (point -> (lon, lat)) FROM "track.json"`).picture(t, asMap+"\ndisplay: {PXY: {coastlines: false}, PX: {range: [-180, 180]}}")
	lines := itemsOf[*scene.Path](itemsOf[*scene.Group](p.scene.Items)[0].Items)[0]
	for i := range len(lines.Starts) - 1 {
		line := lines.Points[lines.Starts[i]:lines.Starts[i+1]]
		if length := math.Abs(float64(line[len(line)-1].X - line[0].X)); length > float64(p.panels[0].Area.Dx())/4 {
			t.Errorf("the track is %.0f points long", length)
		}
	}
	if len(lines.Starts) != 3 {
		t.Errorf("the track shows %d times, not on both sides", len(lines.Starts)-1)
	}
}

func TestCoastsJoinAFieldInThreeDimensions(t *testing.T) {
	for _, c := range []struct {
		lon, ends string
		pieces    int // of the coast, which has four, that are in view and do not cross the seam
	}{{"0 .. 350", "|120°E|180°|120°W|", 3}, {"190 .. 290", "|150°W|", 2}} {
		p := globe(t, "STATES lon = "+c.lon+" COUNT 6\nSTATES lat = [10, 85]\nDATA f (lat -> (lon -> v)) = lon + lat\n"+
			`DATA coast (point -> (lon, lat)) FROM "coast.json"`).picture(t, "map: {lon: PX, lat: PY, v: PZ, point: {join: true}}")
		objects := itemsOf[*scene.World](p.scene.Items)[0].Objects
		coast := objects[len(objects)-1].Solid.(*scene.Lines)
		if words := p.words(); len(coast.Ends) != 2*c.pieces || !strings.Contains(words, c.ends) || strings.Count(words, "|120°W|") != 1 {
			t.Errorf("longitudes %s: the coast has %d pieces, and the picture says %s", c.lon, len(coast.Ends)/2, words)
		}
	}
}

func TestRoughContoursHaveLabels(t *testing.T) {
	set := load(t, "REAL x, y, v\nSTATES x = 0 .. 199 COUNT 200\nSTATES y = [0, 100]\nDATA f (y -> (x -> v)) = y + sin(2 * x)", nil)
	if words := set.picture(t, asImage+"display: {R1: {as: [color, contour], levels: [47]}}").words(); !strings.Contains(words, "|47|") {
		t.Errorf("the picture says %s", words)
	}
}

func TestCharactersBeyondTheTypefaceAreNoted(t *testing.T) {
	for title, want := range map[string]bool{"東京": true, "Αθήνα, Москва: ∇T in ℃ m⁻¹": false} {
		d := grid(t, "x -> v", "[1, 2]").display(t, "map: {x: PX, v: PY}\ntitle: '"+title+"'")
		draw(t, d, d.Start())
		if strings.Contains(strings.Join(d.Notes(), ""), "boxes") != want {
			t.Errorf("%s has the notes %q", title, d.Notes())
		}
	}
}

func TestOneSpikeDoesNotSetTheIsosurfaces(t *testing.T) {
	const grid = "REAL x, y, z, v\nSTATES x = -1 .. 1 COUNT 21\nSTATES y = -1 .. 1 COUNT 21\nSTATES z = -1 .. 1 COUNT 21\nDATA f (z -> (y -> (x -> v))) = "
	for formula, want := range map[string]string{
		"50 + 50 * x": "|v|75|50|25|",
		"if x * x + y * y + z * z < 0.001 then 1000 else 50 + 50 * x": "|v|500|260|130|",
	} {
		if words := load(t, grid+formula, nil).picture(t, "map: {x: PX, y: PY, z: PZ, v: R1}\ndisplay: {R1: {as: contour}}").words(); !strings.HasSuffix(words, want) {
			t.Errorf("of %s, the picture says %s; want %s", formula, words, want)
		}
	}
}
