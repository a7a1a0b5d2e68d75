package transforms_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

func TestDerivationsOfThePaper(t *testing.T) {
	file, err := typelang.Parse("p.avid", []byte(`REAL2D location
		REAL brightness
		INTEGER region, frequency
		LIST line_list
		TYPE image (location→brightness)
		TYPE partition (location→region)
		TYPE boundaries (region→(line_list→(location,location)))
		TYPE histograms (region→(brightness→frequency))`))
	must(t, err)
	var objects []*data.Object
	for _, typ := range file.Types {
		objects = append(objects, &data.Object{Name: typ.Name, Type: typ})
	}
	derivations, err := transforms.Derive(objects, parse(t, `map: {location: PXY, brightness: PZ, region: R1, frequency: PX}`))
	must(t, err)
	for i, want := range []string{
		"(PXY -> PZ) set_scalar (PXY -> (PZ -> TWO)) merge (P3 -> TWO)",
		"(PXY -> R1)",
		"(R1 -> (line_list -> (PXY, PXY))) scan (R1 -> (line_list -> (PXY -> TWO))) union (R1 -> (PXY -> TWO)) " +
			"permute (PXY -> (R1 -> TWO)) composite_set (PXY -> R1)",
		"(R1 -> (PZ -> PX)) set_scalar (R1 -> (PZ -> (PX -> TWO))) merge (R1 -> (PXZ -> TWO)) " +
			"permute (PXZ -> (R1 -> TWO)) composite_set (PXZ -> R1)",
	} {
		got := derivations[i].Mapped
		for _, step := range derivations[i].Steps {
			got += " " + step.Transform + " " + step.Result
		}
		if got != want || !strings.HasSuffix(want, derivations[i].Display) {
			t.Errorf("%s:\n got %s\nwant %s", derivations[i].Name, got, want)
		}
	}
}

func TestStepsSayWhatTheyMean(t *testing.T) {
	for yaml, want := range map[string]string{
		`map: {x: PX, v: R1}`:                       "t is unmapped, so its 3 states are averaged",
		`map: {x: PX, v: PY}`:                       "t is unmapped, so its 3 states are all drawn together; for their mean instead, set v.composite=mean",
		`map: {x: PX, v: {to: PY, composite: max}}`: "t is unmapped, and v has a composite rule, so its 3 states are first reduced to their maximum",
		`map: {x: PX, t: PX, v: R1, u: S4}`:         "t cannot go to PX, as PX is taken already, so it becomes the selector S5",
	} {
		r, err := resolve(t, yaml, "(t -> (x -> v))", "[[1], [2], [3]]")
		must(t, err)
		derivations, err := transforms.Derive(r.Objects, r.Mapping)
		must(t, err)
		if steps := derivations[0].Steps; steps[len(steps)-1].Meaning != want {
			t.Errorf("%s: %q, want %q", yaml, steps[len(steps)-1].Meaning, want)
		}
	}
}

func TestObjectsShareASubstitutedSelector(t *testing.T) {
	view := viewOf(t, `map: {i: R1, u: R2, v: R3}`, "(i -> u)", "[[1, 0], [2, 0]]", "(i -> v)", "[[2, 0], [5, 0]]")
	if s := view.Selectors[0]; len(view.Selectors) != 1 || fmt.Sprint(s.Atom, s.Names, s.States, s.Substituted) != "S1 [i] [[1 2 5]] true" {
		t.Errorf("%d selectors, the first %+v", len(view.Selectors), s)
	}
}

func TestFindingAState(t *testing.T) {
	const day = 86400
	r, err := resolve(t, `map: {t: T, name: S1, x: S2, v: R1}`, "(t -> (name -> (x -> v)))",
		fmt.Sprintf(`[[%d, {"run 10": [[0.1, 1], [-4, 1]], "run 2": []}], [%d, {}], [%d, {}]]`, 15*day, 45*day, 75*day))
	must(t, err)
	r.Objects[0].Root.Fields[0].Calendar = "360_day"
	view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
	must(t, err)
	for _, c := range []struct {
		selector   int
		text, want string
	}{
		{0, "@0", "run 2"}, {0, "run 10", "run 10"}, {0, "run10", `the closest name is "run 10"`},
		{1, "-1", "0.1"}, {1, "@0", "-4"}, {1, "@-1", "0.1"}, {1, "@2", "its states are @0 to @1"}, {1, "big", "its states run from -4 to 0.1"},
		{2, "1970-03", "1970-03-16"}, {2, "1970-02-30", "1970-02-16"}, {2, "1990", "1970-03-16"},
	} {
		i, err := view.Selectors[c.selector].Find(c.text)
		got := view.Selectors[c.selector].Text(i)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: %q, want %q", c.text, got, c.want)
		}
	}
}

func TestMistakes(t *testing.T) {
	for yaml, want := range map[string]string{
		`map: {x: PX}`:                                         "map at least one of name, warmth and wind",
		`map: {name: PX, warmth: PX}`:                          "name is text and warmth is a number",
		`map: {warmth: {to: R1, unit: m}}`:                     "m.yaml:1:7: warmth is in K, which cannot be converted to m",
		`{map: {name: R1}, display: {R1: {composite: mean}}}`:  "the categories of name have no mean",
		`{map: {warmth: PX}, display: {PX: {states: [cold]}}}`: `"cold" is not one`,
		`{map: {warmth: R1, x: PX}, at: {x: 1}}`:               "as in --map x=S1",
		`map: {warmth: R1, wind: R1}`:                          "R1",
	} {
		r, err := resolve(t, yaml, "(x -> (name, warmth, wind))", `[["a", 1, [1, 2]]]`)
		if err == nil {
			_, err = transforms.NewView(t.Context(), r.Objects, r.Mapping)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", yaml, err, want)
		}
	}
}

func TestExtentsCoverAllFrames(t *testing.T) {
	const frames = "[[[[0, 1], [2, -3]], [[0, 3], [2, 5]]], [[[0, 20], [2, null]], [[0, 10], [2, 0.5]]]]"
	for yaml, want := range map[string]string{
		`map: {t: T, l: S1, x: PX, v: R1}`:                                  "R1 -3 20 0.5, PX -1 3",
		`{map: {t: T, l: S1, x: PX, v: R1}, display: {T: {range: [1, 5]}}}`: "R1 0.5 20 0.5, PX -1 3",
		`map: {t: T, x: PX, v: R1}`:                                         "R1 0.5 15 0.5, PX -1 3",
		`{map: {t: T, x: PX, v: R1}, display: {R1: {composite: count}}}`:    "R1 1 2 1, PX -1 3",
		`map: {t: T, x: R1, v: {to: PX, composite: sum}}`:                   "R1 0 2 2, PX 0.5 30",
	} {
		extents, err := viewOf(t, yaml, "(t -> (l -> (x -> v)))", frames).Extents(t.Context(), mapping.R(1), mapping.PX)
		must(t, err)
		r, x := extents[mapping.R(1)], extents[mapping.PX]
		if got := fmt.Sprintf("R1 %g %g %g, PX %g %g", r.Min, r.Max, r.MinPositive, x.CellMin, x.CellMax); got != want {
			t.Errorf("%s: %s, want %s", yaml, got, want)
		}
	}
}

func TestPercentilesOfManyValues(t *testing.T) {
	view, err := transforms.NewView(t.Context(), []*data.Object{points(1 << 20)}, parse(t, `map: {x: PX}`))
	must(t, err)
	extents, err := view.Extents(t.Context(), mapping.PX)
	must(t, err)
	if e := extents[mapping.PX]; e.Count != 1<<20 || math.Abs(e.Low-0.02) > 0.003 || math.Abs(e.High-0.98) > 0.003 {
		t.Errorf("the extent of an even spread over [0, 1) is %+v", e)
	}
}
