package display

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
)

const (
	farmTypes = `INTEGER year
STRING kind, crop, soil
REAL area [ha], yield, change, x
LIST row
DATA farm (year -> (kind -> (crop -> (area, yield, change, soil)))) FROM "farm.csv"
DATA rows (row -> (year, kind, crop, area, yield)) FROM "farm.csv"
DATA areas (year -> (kind -> (crop -> area))) FROM "farm.csv"
DATA yields (year -> (kind -> (crop -> yield))) FROM "farm.csv"
`
	farmTable = `year,kind,crop,area,yield,change,soil
2000,fruit,apple,30,1,-2,loam
2000,fruit,pear,10,5,1,loam
2000,grain,wheat,40,9,3,clay
2000,grain,rye,20,,0,sand
2010,fruit,apple,0,2,1,loam
2010,fruit,pear,50,4,1,loam
2010,fruit,plum,25,3,1,clay
2010,grain,wheat,25,21,-1,clay
2010,grain,rye,-5,7,2,sand
2010,grain,=oats,,7,2,sand
`
	onCrops = "show: farm\nmap: {year: T, kind: S1, crop: S2, area: R1, yield: R2}\n"
	treemap = "display: {S1: {as: treemap}}\n"
)

func farm(t testing.TB) dataset { return load(t, farmTypes, map[string]string{"farm.csv": farmTable}) }

func TestGoldenLayouts(t *testing.T) {
	for _, as := range []string{"box", "treemap", "sunburst"} {
		golden.Check(t, as, farm(t).picture(t, onCrops+"size: 400x280\ndisplay: {S1: {as: "+as+"}}").RGBA)
	}
}

func TestTreemapPixelsAreInProportionOnOneColourScale(t *testing.T) {
	d := farm(t).display(t, onCrops+"display: {S1: {as: treemap}, R2: {colormap: [blue, red]}}")
	// The least yield is in the first year, and the greatest in the last.
	for frame, want := range []map[color.RGBA]float64{{blue: 0.3, red: 0}, {blue: 0, red: 0.25}} {
		p := draw(t, d, d.Step(frame))
		size := p.panels[0].Area.Size()
		for c, share := range want {
			if got := float64(p.count(c)) / float64(size.X*(size.Y-20)); math.Abs(got-share) > 0.01 {
				t.Errorf("frame %d: %v covers %.3f, not %v", frame, c, got, share)
			}
		}
	}
}

func TestWhatLayoutsSay(t *testing.T) {
	set := farm(t)
	for _, c := range []struct{ name, yaml, says, omits, selectors string }{
		{"later selectors follow", onCrops + treemap, "|year = 2000|fruit|grain|apple|30 ha|area: area, 100 ha in all|yield|", "kind = ", "year"},
		{"each may say so", onCrops + "display: {S1: {as: box}, S2: {as: box}}", "|apple|wheat|", "kind = ", "year"},
		{"earlier ones choose", onCrops + "display: {S2: {as: treemap}}", "|apple|pear|area: area, 40 ha in all|", "wheat", "kind year"},
		{"a slider stays one", onCrops + "display: {S1: {as: sunburst}, S2: {as: slider}}\nat: {crop: rye}", "|grain|20 ha|", "fruit", "crop year"},
		{"at zooms", onCrops + treemap + "at: {kind: grain}", "|wheat|All › grain|area: area, 60 ha in all|", "apple", "year"},
		{"no size is not drawn", onCrops + treemap + "at: {year: 2010}", "|plum|area: area, 100 ha in all|", "apple", "year"},
		{"nothing is left", onCrops + "display: {S2: {as: box}, T: {states: [1900, 2000]}}", "|no data|", "ha", "kind year"},
		{"the size is as given", onCrops + "display: {S1: {as: treemap}, R2: {as: size}}", "|area: yield, 15 in all|area (ha)|", "rye", "year"},
		{"signed values colour", "show: farm\nmap: {year: T, kind: S1, crop: S2, change: R1, area: R2, soil: R3}\n" + treemap, "|change|30 ha|clay|", "area: change", "year"},
		{"categories colour", "show: farm\nmap: {year: T, kind: S1, crop: S2, soil: R1}\n" + treemap, "|rye|sand|loam|", "area", "year"},
		{"rows are counted", "show: rows\nmap: {kind: S1}\ndisplay: {S1: {as: treemap}, TWO: {composite: count}}", "|fruit|5|area: count, 10 in all|", "apple", ""},
		{"rows are summed", "show: rows\nmap: {year: T, kind: S1, area: R1}\ndisplay: {S1: {as: treemap}, R1: {composite: sum}}", "|40 ha|60 ha|", "apple", "year"},
		{"leaves need no value", "show: rows\nmap: {kind: S1, crop: S2}\n" + treemap, "|apple|=oats|", "area", ""},
		{"panels", "show: farm\nmap: {kind: S1, crop: S2, year: S3, area: R1}\ndisplay: {S1: {as: treemap}, S3: {as: panels}}", "|year = 2000|year = 2010|apple|plum|", "kind", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			d := set.display(t, c.yaml)
			words := draw(t, d, d.Start()).words()
			for want := range strings.SplitSeq(strings.Trim(c.says, "|"), "|") {
				if !strings.Contains(words, "|"+want+"|") {
					t.Errorf("no %q in %s", want, words)
				}
			}
			var selectors []string
			for _, s := range d.Selectors() {
				selectors = append(selectors, s.Names...)
			}
			if strings.Contains(words, c.omits) || strings.Join(selectors, " ") != c.selectors {
				t.Errorf("the selectors are %v, and the words %s", selectors, words)
			}
		})
	}
}

func TestLayoutsDoNotDependOnTheShapeOfTheData(t *testing.T) {
	set := farm(t)
	want := set.picture(t, onCrops+treemap)
	for _, show := range []string{"rows", "[areas, yields]"} {
		if got := set.picture(t, strings.Replace(onCrops, "farm", show, 1)+treemap); !slices.Equal(got.Pix, want.Pix) {
			t.Errorf("%s gives another picture, with %s", show, got.words())
		}
	}
}

func TestLayoutsNoteWhatTheyCannotShow(t *testing.T) {
	d := farm(t).display(t, onCrops+treemap+"at: {crop: pear}")
	draw(t, d, d.Start())
	want := []string{
		"area is MISSING at grain › =oats; such a leaf has no area, and is left out",
		"area is negative at grain › rye; such a leaf has no area, and is left out",
		"area is zero at fruit › apple; such a leaf has no area, and is left out",
		"crop is laid out, so all its states show; set S2.as=menu to choose one",
		"yield is MISSING at grain › rye; such a leaf is grey",
	}
	if got := d.Notes(); !slices.Equal(got, want) {
		t.Errorf("the notes are %q", got)
	}
}

func TestALayoutOfNothingIsNoted(t *testing.T) {
	d := farm(t).display(t, "show: rows\nmap: {area: PX, yield: PY}\n"+treemap)
	if got := d.Notes(); len(got) != 1 || !strings.HasPrefix(got[0], "S1.as has no effect: nothing that shows is on S1") {
		t.Errorf("the notes are %q", got)
	}
}

func TestMistakesInLayouts(t *testing.T) {
	set := farm(t)
	for yaml, want := range map[string]string{
		onCrops + "display: {S1: {as: box}, S2: {as: treemap}}":                             "test.yaml:3:31: S1 is laid out as box and S2 as treemap",
		onCrops + "display: {S1: {as: box}, R1: {as: contour}}":                             "R1 cannot be drawn with as: contour",
		onCrops + "display: {S1: {as: box}, R1: {as: size}, R2: {as: size}}":                "R1 and R2 both have as: size",
		onCrops + "display: {R1: {as: treemap}}":                                            "R1 cannot be shown as treemap",
		"show: farm\nmap: {kind: S1, year: PX, area: PY}\n" + treemap:                       "no room for axes, but year is on PX",
		"show: farm\nmap: {kind: S1, soil: R1}\ndisplay: {S1: {as: box}, R1: {as: [size]}}": "soil is not an amount",
	} {
		if _, err := set.open(t, yaml); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngives %v, not %q", yaml, err, want)
		}
	}
}

func TestHugeLayoutsAreRefused(t *testing.T) {
	set := load(t, "REAL a, b, v\nSTATES a = 0 .. 1 COUNT 100000\nSTATES b = 0 .. 1 COUNT 100000\nDATA f (a -> (b -> v)) = a + b", nil)
	d := set.display(t, "map: {a: S1, b: S2, v: R1}\n"+treemap)
	if _, err := d.Draw(t.Context(), d.Start()); err == nil || !strings.Contains(err.Error(), "S2.as=slider") {
		t.Errorf("the error is %v", err)
	}
}

// Of 5000 frames, a sample is surveyed. Each has a leaf that no other has.
func TestFramesBeyondTheSurveyHaveAllTheirLeaves(t *testing.T) {
	var table strings.Builder
	table.WriteString("t,id,v\n")
	for i := range 5000 {
		fmt.Fprintf(&table, "%d,%d,7\n", i, i+10000)
	}
	set := load(t, "INTEGER t, id\nREAL v\nDATA f (t -> (id -> v)) FROM \"f.csv\"", map[string]string{"f.csv": table.String()})
	d := set.display(t, "size: 200x150\nmap: {t: T, id: S1, v: R1}\n"+treemap)
	for frame := 100; frame < 110; frame++ {
		if words := draw(t, d, d.Step(frame)).words(); !strings.Contains(words, fmt.Sprintf("|%d|7|", frame+10000)) {
			t.Errorf("frame %d has %s", frame, words)
		}
	}
}

func TestCSVListsAllLeaves(t *testing.T) {
	d := farm(t).display(t, onCrops+treemap+"at: {kind: fruit}")
	var text strings.Builder
	if err := d.WriteCSV(t.Context(), &text, d.Step(1)); err != nil {
		t.Fatal(err)
	}
	rows := strings.Fields(text.String())
	slices.Sort(rows[1:])
	want := "object,S1,S2,R1,R2 farm,fruit,apple,0,2 farm,fruit,pear,50,4 farm,fruit,plum,25,3 farm,grain,'=oats,,7 farm,grain,rye,-5,7 farm,grain,wheat,25,21"
	if got := strings.Join(rows, " "); got != want {
		t.Errorf("the rows are %s", got)
	}
}
