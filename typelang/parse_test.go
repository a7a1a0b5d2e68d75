package typelang

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	"github.com/avid/avid/internal/dev/mistakes"
	"github.com/avid/avid/internal/dev/property"
)

func tour(t testing.TB) []byte {
	t.Helper()
	source, err := os.ReadFile("testdata/tour.avid")
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func mustParse(t testing.TB, source []byte) *File {
	t.Helper()
	f, err := Parse("dir/test.avid", source)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestTour(t *testing.T) {
	f := mustParse(t, tour(t))
	shown := f.Types[3]
	for i, c := range [][2]any{
		{f.Data[0].Type.String(), "(region -> (line_list -> (location, location)))"},
		{f.Data[0].Type.Name, "boundaries"},
		{f.Data[0].Dir, "dir"},
		{f.Types[4].String(), "(type -> (`Body Mass (g)`, 温度, ऊँचाई))"},
		{[]string{f.Atoms[0].Unit, f.Atoms[1].Unit, f.Atoms[4].Unit}, []string{"", "m/s", "K"}},
		{shown.Atom.Intrinsic, false},
		{*shown.Range.Atom, Atom{Name: "PXY", Class: Real2D, Intrinsic: true}},
		{shown.Range.Range.Elems[1].Atom.Class, Two},
		{f.Data[1].Path, `C:\new\uvt.nc`},
		{f.Data[1].Renames[0].Value, []any{"lon", "lat"}},
		{f.Data[2].Path, "neghip #1.raw"},
		{[]any{f.Data[2].With[2].Value, f.Data[2].With[3].Value}, []any{-1000.0, false}},
		{f.Data[3].Formula, "(sin(k * x) # a comment (\n        / k)"},
		{f.Data[3].FromPos.String(), "dir/test.avid:31:8"},
		{f.States[0].Numbers[0][:3], []float64{-3, -2.9, -2.8}},
		{f.States[2].Labels, []string{"Peru", "Côte d'Ivoire"}},
		{f.States[3].Numbers[2], []float64{0, 0.25, 0.5, 0.75, 1}},
		{f.States[4].Numbers, [][]float64{{0, 1, 2}, {5, 3}}},
		{[]any{f.States[5].Numbers[0], f.States[5].Calendar}, []any{[]float64{86400, 108000}, "proleptic_gregorian"}},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("case %d: got %#v, want %#v", i, c[0], c[1])
		}
	}
}

func TestMistakes(t *testing.T) {
	mistakes.Check(t, "testdata/mistakes.avid", func(name string, source []byte) error {
		_, err := Parse(name, source)
		return err
	})
}

func TestEncodings(t *testing.T) {
	const source = "REAL Höhe [°C]\nTYPE t (Höhe ->\n Höhe)\n"
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(source)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	want := mustParse(t, []byte(source)).String()
	for _, saved := range []string{
		string(wide), "\ufeff" + source, strings.ReplaceAll(source, "\n", "\r\n"), strings.ReplaceAll(source, " ", "\u00a0"),
		strings.NewReplacer("ö", "\xf6", "°", "\xb0").Replace(source),
	} {
		if got := mustParse(t, []byte(saved)).String(); got != want {
			t.Errorf("%q reads as %q", saved, got)
		}
	}
}

func TestLoadSharesOneNamespace(t *testing.T) {
	dir := t.TempDir()
	write := func(name, source string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	a := write("a.avid", "REAL x\nTYPE t (x -> y)\nSTATES x = [1]\nDATA d t = x")
	b := write("b.avid", "REAL x [m], y\ntype t (x→y)\nSTATES x = [1]")
	f, err := Load(a, b, a)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := f.String(), "REAL    x [m], y\n\nTYPE t (x -> y)\n\nSTATES x = [1]\n\nDATA d t = x\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for path, want := range map[string]string{write("c.avid", "INTEGER x"): "declared differently", filepath.Join(dir, "none"): "cannot read"} {
		if _, err := Load(b, path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	lines := func(n int, format string) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format+"\n", i, i+1)
		}
		return b.String()
	}
	for want, source := range map[string]string{
		"brackets nest":       "TYPE t " + strings.Repeat("(x -> ", 100_000) + "x" + strings.Repeat(")", 100_000),
		"parts once expanded": "TYPE t0 (x, x)\n" + lines(60, "TYPE t%[2]d (t%[1]d, t%[1]d)"),
		"deep once expanded":  "TYPE t0 x\n" + lines(300, "TYPE t%[2]d (x -> t%[1]d)"),
		"refer to each other": "TYPE t300 x\n" + lines(300, "TYPE t%d t%d"),
		"parts in all":        "TYPE t0 (x" + strings.Repeat(", x", 2000) + ")\n" + lines(300, "TYPE t%[2]d t%[1]d"),
		"words and marks":     "TYPE t (x" + strings.Repeat(", x", maxTokens) + ")",
		"larger than":         strings.Repeat(" ", maxBytes),
		"stopped after":       strings.Repeat("?\n", 1000),
	} {
		_, err := Parse("big.avid", []byte("REAL x\n"+source))
		if err == nil || !strings.Contains(err.Error(), want) || len(err.Error()) > 8000 {
			t.Errorf("want a short refusal with %q, got %.300v", want, err)
		}
	}
}

func drawType(t *rapid.T, atoms []*Atom, depth int) *Type {
	atom := rapid.SampledFrom(atoms).Draw(t, "atom")
	switch rapid.IntRange(0, min(depth, 2)).Draw(t, "form") {
	case 0:
		return &Type{Atom: atom}
	case 1:
		return &Type{Atom: atom, Range: drawType(t, atoms, depth-1)}
	}
	tuple := &Type{}
	for range rapid.IntRange(1, 3).Draw(t, "elements") {
		tuple.Elems = append(tuple.Elems, drawType(t, atoms, depth-1))
	}
	return tuple
}

func TestPrintedFilesReadBack(t *testing.T) {
	texts := rapid.OneOf(rapid.StringN(1, 6, -1), rapid.SampledFrom([]string{"from", "TYPE", "T", "a`b", `a\u0041`, `"`, "1st"}))
	property.Check(t, 300, func(t *rapid.T) {
		f := &File{}
		for _, name := range rapid.SliceOfNDistinct(texts, 1, 5, rapid.ID).Draw(t, "names") {
			f.Atoms = append(f.Atoms, &Atom{Name: name, Class: Class(rapid.IntRange(0, int(String)).Draw(t, "class"))})
		}
		value := []any{texts.Draw(t, "text"), rapid.Float64().Draw(t, "number"), true, []any{}}
		want := &Data{Name: texts.Draw(t, "object"), Type: drawType(t, f.Atoms, 5), Path: texts.Draw(t, "path"), With: []Setting{{Name: "v", Value: value}}}
		f.Data = []*Data{want}
		back, err := Parse("f.avid", []byte(f.String()))
		if err != nil {
			t.Fatal(err)
		}
		for i, atom := range back.Atoms {
			f.Atoms[i].Pos = atom.Pos
		}
		if got := back.Data[0]; !reflect.DeepEqual([]any{got.Name, got.Type, got.Path, got.With[0].Value}, []any{want.Name, want.Type, want.Path, value}) {
			t.Fatalf("%s reads back as %s", f, back)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add(tour(f))
	f.Add([]byte("REAL x\nTYPE t (x -> (t, y)\nSTATES x = 1 .. COUNT\nDATA d t FROM 'a' (x = [1,"))
	f.Fuzz(func(t *testing.T, source []byte) {
		file, err := Parse("f.avid", source)
		if err != nil {
			_ = err.Error()
			return
		}
		if first, second := file.String(), mustParse(t, []byte(file.String())).String(); first != second {
			t.Fatalf("%q prints again as %q", first, second)
		}
	})
}
