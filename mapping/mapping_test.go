package mapping

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/avid/avid/internal/dev/mistakes"
	"github.com/avid/avid/internal/dev/property"
	"github.com/avid/avid/typelang"
)

func atoms(t testing.TB) []*typelang.Atom {
	t.Helper()
	f, err := typelang.Parse("t.avid", []byte("REAL time, temperature, `a.x`, `Body Mass (g)`, T, `Sepal.Length`\n"+
		"REAL2D location, wind, a\nREAL3D position\nINTEGER region\nSTRING country"))
	if err != nil {
		t.Fatal(err)
	}
	return f.Atoms
}

func mustParse(t testing.TB, source string) *Mapping {
	t.Helper()
	m, err := Parse("m.yaml", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func tour(t testing.TB) string {
	t.Helper()
	source, err := os.ReadFile("testdata/tour.yaml")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(source), "\r", "")
}

func same(t *testing.T, cases [][2]any) {
	t.Helper()
	for i, c := range cases {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("case %d: got %#v, want %#v", i, c[0], c[1])
		}
	}
}

func TestTour(t *testing.T) {
	m, err := Load("testdata/tour.yaml")
	if err == nil {
		err = m.Check(atoms(t))
	}
	if err != nil {
		t.Fatal(err)
	}
	z, _ := m.Entry("position", 3)
	region, _ := m.Entry("region", 0)
	mass, _ := m.Entry("Body Mass (g)", 0)
	same(t, [][2]any{
		{m.Data[1], filepath.FromSlash("testdata/more/coast.json")},
		{[]any{z.To, z.Pos.Line}, []any{S(1), 9}},
		{[]bool{region.None, mass.None, *mass.Join}, []bool{true, false, false}},
		{m.Settings(S(1)).States, []Value{{"1", 1, true}, {Text: "2"}, {Text: "low"}}},
		{[]any{m.Settings(PX).StateCount, *m.Settings(PX).Label, m.Settings(PY).Linear, m.Settings(PZ).Linear}, []any{20, "East", true, false}},
		{m.Settings(PY).Limits, []Value{{}, {"5", 5, true}}},
		{m.Settings(Atom{Range, 2, 1}).As, []As{Vector}},
		{m.Picture, Picture{Width: 640, Height: 400, Dark: true}},
		{m.Camera, Camera{Azimuth: new(0.0), Pan: [2]float64{0.1, 0}, Orthographic: true}},
		{string(mustParse(t, tour(t)).Clone().YAML()), tour(t)},
	})
}

func TestMistakes(t *testing.T) {
	mistakes.Check(t, "testdata/mistakes.yaml", func(name string, source []byte) error {
		m, err := Parse(name, source)
		if err != nil {
			return err
		}
		return m.Check(atoms(t))
	})
}

func TestSpellings(t *testing.T) {
	for source, want := range map[string]string{
		"":                                    "{}",
		"\ufeff---\r\ntitle: 2020\r\n...\r\n": `title: "2020"`,
		`{"title":"\ud835\udc00 \\ud835\\udc00"}`:                   `title: "\U0001D400 \\ud835\\udc00"`,
		"{\n\t\"map\": {\"no\": null}\n}":                           "map: no: none",
		"display: {R1: {levels: [010, 1e1, −2]}}":                   "display: R1: {levels: [-2, 10]}",
		"display: {R1: &a {legend: no}, R2: {<<: *a, level: 1}}":    "display: R1: {legend: false} R2: {levels: [1], legend: false}",
		"display: {PY: {label: own}, PXY: {label: [a, b]}}":         "display: PX: {label: a} PY: {label: own}",
		"display: {PXZ: {range: [[0, 1], robust], states: [3, 4]}}": "display: PX: {range: [0, 1]} PZ: {range: robust} PXZ: {states: [3, 4]}",
		"{size: [20, 30], at: {p: [1, 2]}}":                         "at: p: '[1, 2]' size: 20x30",
	} {
		if got := flat(mustParse(t, source)); got != want {
			t.Errorf("%q reads as %q, want %q", source, got, want)
		}
	}
}

func flat(m *Mapping) string { return strings.Join(strings.Fields(string(m.YAML())), " ") }

func apply(m *Mapping, flag string) error {
	name, text, _ := strings.Cut(flag, " ")
	return map[string]func(string) error{"map": m.Map, "set": m.Set, "at": m.Select}[name](text)
}

func TestFlags(t *testing.T) {
	for flags, want := range map[string]string{
		"map lon=PX, Mass (g, dry) = PY,g/温度=R1,a=b=S1,`x,y=z`=T,": "map: lon: PX Mass (g, dry): PY g/温度: R1 a=b: S1 x,y=z: T",
		"map t=T|set t.unit=s|map t=none":                          "map: t: {to: none, unit: s}",
		"set R1.levels=5|set R1.level=2":                           "display: R1: {levels: [2]}",
		"set R1.range=[0,1]|set R1.range=frame":                    "display: R1: {range: frame}",
		"set R1.method=classic|set R1.method=mc33":                 "display: R1: {method: null}",
		"set v.composite=max|set v.colormap=magma|map v=R2":        "map: v: R2 display: R2: {composite: max, colormap: magma}",
		"map v=R1|set v.level=1|set R1.level=2":                    "map: v: R1 display: R1: {levels: [2]}",
		"set Sepal.Length.composite=mean|map Sepal.Length=PY":      "map: Sepal.Length: {to: PY, composite: mean}",
		"map T=R1|set T.unit=K|set T.legend=no|set T.states=2":     "map: T: {to: R1, unit: K} display: T: {states: 2} R1: {legend: false}",
		"set title=Run #3: a = [b|set PX.label=[m]":                "title: 'Run #3: a = [b' display: PX: {label: '[m]'}",
		"set camera.azimuth=30|set camera={zoom: 2}":               "camera: {azimuth: 30, zoom: 2}",
		"set camera.projection=orthographic":                       "camera: {projection: orthographic}",
		"map p.z=S1|map p=P3":                                      "map: p: P3",
		"at c=Korea, Rep.|at t=@1|at t=@2":                         "at: c: Korea, Rep. t: '@2'",
	} {
		m := &Mapping{}
		for flag := range strings.SplitSeq(flags, "|") {
			if err := apply(m, flag); err != nil {
				t.Fatal(err)
			}
		}
		if got := flat(m); got != want {
			t.Errorf("%s gives %q, want %q", flags, got, want)
		}
	}
	for flag, want := range map[string]string{
		"map ": "expected an atom", "map a=PX,b": "expected an atom", "map a=PX,b=Q": `no display atom named "Q"`, "at t": "expected a name", "at t=": "no state",
		"set R1.levles=1": `closest name is "levels"`, "set R1.levels=[1": "not valid YAML", "set camera.zom=1": `closest name is "zoom"`, "set =1": "expected a name",
	} {
		m := &Mapping{}
		if err := apply(m, flag); err == nil || !strings.Contains(err.Error(), want) || flat(m) != "{}" {
			t.Errorf("%s: got %v and %s, want %q and no change", flag, err, flat(m), want)
		}
	}
}

func TestDottedNames(t *testing.T) {
	m := mustParse(t, "map: {a.x: PX, a.y: PY, '`a`.x': PZ, Sepal.Length: R1}")
	if err := m.Check(atoms(t)); err != nil {
		t.Fatal(err)
	}
	to := func(name string, part int) Atom { e, _ := m.Entry(name, part); return e.To }
	same(t, [][2]any{{to("a.x", 0), PX}, {to("a", 2), PY}, {to("a", 1), PZ}, {to("Sepal.Length", 0), R(1)}})
}

func TestAdjustingAnInferredMapping(t *testing.T) {
	user := mustParse(t, "{map: {time: none, a.x: {unit: m, colormap: magma}}, theme: light}")
	inferred := &Mapping{
		Entries: []Entry{{Name: "time", To: T}, {Name: "a.x", To: R(1)}}, Picture: Picture{Dark: true},
		Display: map[Atom]*Settings{R(1): {Levels: []float64{1}, Combine: func([]float64) float64 { return 7 }}},
	}
	merged := inferred.Clone()
	merged.Merge(user)
	merged.Display[R(1)].Levels[0] = 2
	same(t, [][2]any{
		{[]bool{user.Mapped(), merged.Mapped()}, []bool{false, true}},
		{flat(merged), "map: time: none '`a.x`': {to: R1, unit: m} display: R1: {levels: [2], colormap: magma} theme: null"},
		{inferred.Display[R(1)].Levels[0], 1.0},
		{merged.Settings(R(1)).Combine(nil), 7.0},
	})
}

func TestRefusals(t *testing.T) {
	laughs := "a0: &a0 [x, x]\n"
	for i := range 30 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [*a%d, *a%[2]d, *a%[2]d]\n", i+1, i)
	}
	var crowd strings.Builder
	for i := range maxKeys + 1 {
		fmt.Fprintf(&crowd, "a%d: PX, ", i)
	}
	for source, want := range map[string]string{
		"map: {" + crowd.String() + "}": "keys, which is the limit", "title:\u00a0a\nsize: 1": "no-break spaces", "```yaml\ntitle: a\n```": "Markdown",
		laughs: "passes the limit", "views: &v [*v]": "passes the limit", strings.Repeat("[", 100_000): "not valid YAML", strings.Repeat(" ", maxBytes+1): "larger than",
		"map:\n\tx: PX": "m.yaml:2: this is not valid YAML", "title: a\n---\ntitle: b": "second YAML document", "- a": "needs keys and values",
	} {
		if _, err := Parse("m.yaml", []byte(source)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", source, err, want)
		}
	}
	built := &Mapping{Display: map[Atom]*Settings{R(1): {Composite: "mode"}}}
	if err := built.Check(nil); err == nil || !strings.Contains(err.Error(), `not "mode"`) {
		t.Errorf("got %v for an unknown rule set by a program", err)
	}
}

func TestAnyTextReadsBack(t *testing.T) {
	texts := rapid.OneOf(rapid.StringN(1, 6, -1), rapid.SampledFrom([]string{"null", "<<", "`a`", "p.x", "1", "a: b", "~"}))
	property.Check(t, 300, func(t *rapid.T) {
		text, part := texts.Draw(t, "text"), rapid.IntRange(0, 3).Draw(t, "part")
		m := &Mapping{
			Title: text, Show: []Name{{Text: text}}, Entries: []Entry{{Name: text, Part: part, To: PX}}, At: []Choice{{Name: text, State: text}},
			Display: map[Atom]*Settings{PX: {States: []Value{{Text: text}}}},
		}
		back, err := Parse("m.yaml", m.YAML())
		if err != nil {
			t.Fatal(err)
		}
		e := back.Entries[0]
		for _, got := range []string{back.Title, back.Show[0].Text, e.Name, back.At[0].Name, back.At[0].State, back.Settings(PX).States[0].Text} {
			if got != text || e.Part != part {
				t.Fatalf("%q reads back as %q from\n%s", text, got, m.YAML())
			}
		}
	})
}

func FuzzMapping(f *testing.F) {
	f.Add(tour(f), "R1.levels=[1,2]")
	f.Add(`{"map": {"a.x": "PX"}}`, "`a`.x=PY,b=none")
	declared := atoms(f)
	f.Fuzz(func(t *testing.T, source, flag string) {
		m, err := Parse("m.yaml", []byte(source))
		if err != nil {
			return
		}
		mustParse(t, string(m.YAML()))
		_, _, _ = m.Map(flag), m.Set(flag), m.Select(flag)
		_ = m.Check(declared)
	})
}
