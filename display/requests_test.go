package display

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const randomAtoms = `
REAL a [m], b [m], c [m], d [m], u [K], v [K], w [K], q [K]
REAL2D f
STATES a = 1 .. 5 COUNT 5
STATES b = 1 .. 4 COUNT 4
STATES c = 2 .. 5 COUNT 4
STATES d = 1 .. 3 COUNT 3
`

// randomObject declares nested arrays around a tuple, and maps each of its atoms somewhere. No two of its
// values are equal, so that whatever is done with them shows.
func randomObject(random *rand.Rand) (declaration string, to map[string]string) {
	domains := []string{"a", "b", "c", "d"}[:1+random.IntN(4)]
	values := []string{"u", "v", "w", "q", "f"}
	random.Shuffle(len(values), func(i, j int) { values[i], values[j] = values[j], values[i] })
	values = values[:1+random.IntN(3)]
	wave := func() string {
		sum := "0"
		for _, d := range domains {
			sum += fmt.Sprintf(" + %.2f * %s", 0.5+random.Float64(), d)
		}
		return "3 * exp(2.5 * sin(" + sum + "))"
	}
	var formulas []string
	for _, v := range values {
		formulas = append(formulas, wave())
		if v == "f" {
			formulas[len(formulas)-1] = "(" + wave() + ", " + wave() + ")"
		}
	}
	typ, formula := strings.Join(values, ", "), strings.Join(formulas, ", ")
	if len(values) > 1 {
		typ, formula = "("+typ+")", "("+formula+")"
	}
	for _, d := range domains {
		typ = "(" + d + " -> " + typ + ")"
	}
	to = map[string]string{}
	axes := []string{"PX", "PY", "PZ"}[:random.IntN(4)]
	for i, atom := range slices.Concat(domains, values) {
		switch {
		case len(axes) > 0 && atom != "f" && random.IntN(4) > 0:
			to[atom], axes = axes[0], axes[1:]
		case i < len(domains):
			to[atom] = []string{"none", "none", fmt.Sprint("S", i+1)}[random.IntN(3)]
		default:
			to[atom] = fmt.Sprint("R", i-len(domains)+1)
		}
	}
	return randomAtoms + "DATA it " + typ + " = " + formula, to
}

// randomRequest gives one that differs from every default.
func randomRequest(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	switch random.IntN(10) {
	case 0, 1:
		return pick("PX", "PY", "PZ", "PXY") + "." + pick("range=[2.2,3.9]", "scale=log", "label=Other", "reverse=true", "scan=false", "resample=linear", "states=[1.3,2.2,3.4]")
	case 2:
		return pick("a", "b", "u", "v") + "." + pick("unit=km", "unit=degC", "composite=max", "weight=cell")
	case 3:
		return pick("camera.azimuth=100", "camera.zoom=2", "title=Other", "theme=dark", "task=compare", "TWO.colormap=Reds", "TWO.legend=false", "S1.as=panels", "S2.range=[2,3]", "S1.resample=linear")
	}
	return pick("R1", "R1", "R2") + "." + pick("range=[2.2,3.9]", "scale=log", "label=Other", "legend=false", "colormap=Reds", "levels=[2.1,3.2]",
		"opacity=0.4", "volume=mip", "colorby=order", "composite=count", "states=[2,4]")
}

// A request changes the picture, or gets a note; and one that is said to have no effect has none.
func TestEachRequestIsHonouredOrReported(t *testing.T) {
	random, judged, reported := rand.New(rand.NewPCG(uint64(*requestSeed), 12)), 0, 0
	ways := []string{"", "", "color", "opacity", "size", "label", "contour", "bands", "slices", "vector", "streamline", "[color,contour]", "[color,size]"}
	for range *requestCases {
		declaration, to := randomObject(random)
		set := load(t, declaration, nil)
		base := &mapping.Mapping{}
		var flags []string
		for _, atom := range slices.Sorted(maps.Keys(to)) {
			flags = append(flags, atom+".to="+to[atom])
			if as := ways[random.IntN(len(ways))]; to[atom][0] == 'R' && as != "" {
				flags = append(flags, to[atom]+".as="+as)
			}
		}
		for _, setting := range append(flags, "size=360x300") {
			must(0, base.Set(setting))(t)
		}
		outcome := func(setting string) (pixels []byte, notes string) {
			m := base.Clone()
			if setting != "" {
				must(0, m.Set(setting))(t)
			}
			d, err := set.open(t, string(m.YAML()))
			var p *Picture
			if err == nil {
				p, err = d.Draw(t.Context(), d.Start())
			}
			if err != nil {
				return nil, ""
			}
			return must(p.Image(t.Context()))(t).Pix, strings.Join(p.Notes, "\n")
		}
		before, told := outcome("")
		asked := []string{randomRequest(random), randomRequest(random), randomRequest(random)}
		for _, atom := range slices.Sorted(maps.Keys(to)) {
			if to[atom][0] == 'R' && !strings.Contains(strings.Join(flags, " "), to[atom]+".as") {
				asked = append(asked, atom+".to=none") // so its mapping must have made a difference
			}
		}
		for _, setting := range asked {
			if setting[1:] == ".composite=max" && strings.HasPrefix(to[setting[:1]], "R") {
				continue // it applies wherever samples happen to coincide, which may be nowhere
			}
			after, notes := outcome(setting)
			if before == nil || after == nil {
				continue // it is refused with an error
			}
			judged++
			key, _, _ := strings.Cut(setting, "=")
			idle := regexp.MustCompile(regexp.QuoteMeta(key) + `\b.* no effect`).MatchString(notes)
			if idle {
				reported++
			}
			if same := bytes.Equal(before, after); same && notes == told || !same && idle {
				t.Errorf("%s\n%s\n%s: the picture is the same: %v; notes: %s", strings.TrimPrefix(declaration, randomAtoms), flags, setting, same, notes)
			}
		}
	}
	if judged < *requestCases || reported < judged/10 {
		t.Errorf("only %d requests were judged, and %d of them reported", judged, reported)
	}
}

var (
	requestSeed  = flag.Int("requests.seed", 1, "of the random requests")
	requestCases = flag.Int("requests.cases", 80, "how many random objects to try requests on")
)

func notesOf(t *testing.T, set dataset, yaml string) string {
	t.Helper()
	d := set.display(t, yaml)
	return strings.Join(must(d.Draw(t.Context(), d.Start()))(t).Notes, "\n")
}

func TestWhatCannotBeHonouredIsReported(t *testing.T) {
	const more = `
REAL2D centre, members
LIST cluster, member
DATA clusters (cluster -> (centre, (member -> members))) FROM "clusters.json"
REAL rise [km]
REAL3D spot
REAL uo, vo
STATES spot = [0, 1, 2]
DATA current (spot -> (uo, vo)) = (spot.x, 1)
DATA dune (y -> (x -> rise)) = x / 30
DATA spike (row -> (t, low, high)) FROM "spike.csv"
`
	files := maps.Clone(syntheticFiles())
	files["spike.csv"] = "t,low,high\n1,1,inf\n2,2,3\n3,1,4\n"
	files["clusters.json"] = `[[[5, 5], [[0, 0], [1, 0]]], [[-5, 5], [[2, 2]]]]`
	set := load(t, string(must(os.ReadFile("testdata/synthetic.avid"))(t))+more, files)
	for yaml, want := range map[string]string{
		"{show: hills, map: {x: PX, y: PY, height: R1}}":                                                                   "",
		"{show: hills, map: {x: PX, y: PY, height: R1, mass: R2}}":                                                         "mass=R2 has no effect: no object that shows has mass",
		"{show: hills, map: {x: PX, y: PY, height: R1}, display: {PXY: {scan: false}}}":                                    "PXY.scan has no effect",
		"{show: hills, map: {x: PX, y: PY, height: R1}, display: {R1: {composite: max}}}":                                  "nothing to combine",
		"{show: hills, map: {x: PX, y: PY, height: R1}, display: {P3: {reverse: true}}}":                                   "",
		"{show: hills, map: {x: PX, y: PY, height: R1}, camera: {zoom: 2}, views: [{}, {map: {height: PZ}}]}":              "",
		"{show: waves, map: {x: PX, y: PY, phase: S1, signal: R1}, display: {S1: {as: panels}}, at: {phase: 1}}":           "--at phase has no effect",
		"{show: clusters, map: {centre: PXY, members: PXY}}":                                                               "centre is not drawn",
		"{show: stations, map: {x: PX, y: PY, mass: R1, score: R2}, display: {R1: {as: color}, R2: {as: color}}}":          "colour is taken, so score is drawn with as: size",
		"{show: stations, map: {x: PX, y: PY, mass: PZ, score: R1}, display: {R1: {as: contour}}}":                         "as: contour needs numbers on a grid",
		"{show: [hills, air], map: {x: PX, y: PY, height: R1, pressure: R2}, display: {R2: {as: color}}}":                  "height is drawn with as: contour",
		"{show: [hills, air], map: {x: PX, y: PY, height: R1, pressure: R1}, display: {R1: {opacity: 0.5}}}":               "cannot be converted",
		"{show: [hills, air], map: {x: PX, y: PY, height: R1, pressure: R2}, display: {R1: {as: color}, R2: {as: bands}}}": "hills is hidden by air",
		"{show: spike, map: {t: PX, low: PY, high: R1}}":                                                                   "high is infinite at 1 of its samples",
		"{show: dune, map: {x: PX, y: S1, rise: {to: PY, join: false}}}":                                                   "joined along its domain already",
		"{show: current, map: {spot.x: PX, spot.z: PY, uo: R1.x, vo: R1.y}}":                                               "vo points north",
		"{show: dune, map: {x: PX, y: PY, rise: PZ}}":                                                                      "PZ is stretched 7.5 times",
	} {
		if got := notesOf(t, set, yaml); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s\nnotes %q, want %q", yaml, got, want)
		}
	}
}

func TestAProgramsRuleOnAnAxisIsReported(t *testing.T) {
	m := must(mapping.Parse("", []byte("map: {t: PX, signal: PY}")))(t)
	m.Display = map[mapping.Atom]*mapping.Settings{mapping.PY: {Combine: slices.Max[[]float64]}}
	d := must(New(t.Context(), m, func(m *mapping.Mapping) (*transforms.View, error) {
		return transforms.NewView(t.Context(), synthetic(t).objects, m)
	}))(t)
	if got := strings.Join(d.Notes(), "\n"); !strings.Contains(got, "PY.Combine has no effect") {
		t.Errorf("notes %q", got)
	}
}

func TestNumbersReportTheSettingsOfAPicture(t *testing.T) {
	d := synthetic(t).display(t, "{show: hills, map: {x: PX, y: PY, height: R1}, display: {PX: {states: 5}, R1: {range: [0, 1]}}}")
	must(0, d.WriteCSV(t.Context(), io.Discard, d.Start()))(t)
	if got, want := d.Notes(), "R1.range has no effect: a CSV file holds numbers, not a picture"; !slices.Equal(got, []string{want}) {
		t.Errorf("notes %q, want %q", got, want)
	}
}

func TestASeriesHasOneFormInAllItsFrames(t *testing.T) {
	set := load(t, "STRING kind\nINTEGER year\nREAL v\nLIST row\nDATA d (row -> (kind, year, v)) FROM \"d.csv\"",
		map[string]string{"d.csv": "kind,year,v\na,1,3\nb,1,4\na,2,5\na,2,6\nb,2,2\n"})
	for _, year := range []string{"1", "2"} {
		d := set.display(t, "{map: {kind: PX, v: PY, year: T}, at: {year: "+year+"}}")
		for frame := range d.Frames() {
			if marks := itemsOf[*scene.Marks](draw(t, d, d.Step(frame)).scene.Items); len(marks) != 1 {
				t.Errorf("starting in year %s, frame %d has %d sets of marks", year, frame, len(marks))
			}
		}
	}
}

func TestCellsThatAreScatteredInOneFrameAreCellsInNone(t *testing.T) {
	rows := "year,x,y,v\n1,0,0,1\n1,0,1,2\n1,1,0,3\n1,1,1,4\n"
	for i := range 40 {
		rows += fmt.Sprintf("2,%d,%d,%d\n", i, 7*i%40, i)
	}
	set := load(t, "INTEGER year\nREAL x, y, v\nDATA d (year -> (y -> (x -> v))) FROM \"d.csv\"", map[string]string{"d.csv": rows})
	for _, year := range []string{"1", "2"} {
		d := set.display(t, "{map: {x: PX, y: PY, v: R1, year: T}, display: {R1: {legend: false}}, at: {year: "+year+"}}")
		for frame := range d.Frames() {
			if cells := itemsOf[*scene.Cells](draw(t, d, d.Step(frame)).scene.Items); len(cells) != 0 {
				t.Errorf("starting in year %s, frame %d has cells", year, frame)
			}
		}
	}
}

func TestAZoomHasTheColoursOfWhatIsInView(t *testing.T) {
	set := load(t, "REAL x, y, t, v\nSTATES x = 0 .. 10 COUNT 11\nSTATES y = [0, 1]\nSTATES t = [1, 2]\nDATA d (t -> (y -> (x -> v))) = x * t", nil)
	for limits, want := range map[string][]float64{"[2, 4]": {2, 8}, "[null, 3]": {0, 6}, "[-5, 15]": {0, 20}} {
		d := set.display(t, "{map: {x: PX, y: PY, t: T, v: R1}, display: {PX: {range: "+limits+"}}}")
		if got := must(must(d.Draw(t.Context(), d.Start()))(t).Legends(t.Context()))(t)[0].Range; !slices.Equal(got, want) {
			t.Errorf("within %s the colours span %v, want %v", limits, got, want)
		}
	}
}

func TestArrowsHaveTheComponentsAlongTheAxes(t *testing.T) {
	set := load(t, "REAL3D position, drift\nSTATES position = [-1, 0, 1]\nDATA d (position -> drift) = (0, 9, 1)", nil)
	p := set.picture(t, "map: {position.x: PX, position.z: PY, position.y: S1, drift: R1}")
	upright := set.picture(t, "map: {position.x: PX, position.z: PZ, position.y: S1, drift: R1}")
	if !bytes.Equal(p.Pix, upright.Pix) {
		t.Error("z on PY does not draw the z component, as z on PZ does")
	}
}
