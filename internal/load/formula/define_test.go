package formula

import (
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// library makes that of some source. The roots are those of its first objects.
func library(t fatal, source string, roots ...*data.Node) *Library {
	file := declarations(t, source)
	stored := storedObjects(file, roots)
	return must(New(file, func(d *typelang.Data) (*data.Object, error) { return stored[d.Name], nil }))(t)
}

// with gives a series whose states and values have some quantities.
func with(n *data.Node, states, values data.Quantity) *data.Node {
	n.Fields[0].Quantity = states
	n.Range.Fields[0].Quantity = values
	return n
}

func dates(cal string, texts ...string) []float64 {
	seconds := make([]float64, len(texts))
	for i, text := range texts {
		seconds[i], _ = calendar.Parse(cal, text)
	}
	return seconds
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want an error with %q", err, part)
		}
	}
}

func TestTypesAreInferred(t *testing.T) {
	const source = `REAL t, y, x, u, v, depth, e
		STRING kind
		DATA wind (t -> (y -> (x -> (u, v)))) FROM 'a'
		DATA floor (y -> (x -> (depth, kind, e))) FROM 'b'
		DATA f = `
	for formula, want := range map[string]string{
		"x * depth + hypot(u, wind.v)": "(t -> (y -> (x -> f))) REAL",
		"cos(y)":                       "(y -> f) REAL",
		"2 * pi":                       "f REAL",
		"e":                            "(y -> (x -> f)) REAL",
		"[u, v] * 2":                   "(t -> (y -> (x -> f))) REAL2D",
		`if u > 1 then kind else "no"`: "(t -> (y -> (x -> f))) STRING",
		"t.season":                     "(t -> f) STRING",
	} {
		inferred := library(t, source+formula).Type("f")
		if got := inferred.String() + " " + innermost(inferred).Atom.Class.String(); got != want {
			t.Errorf("%s: got %s, want %s", formula, got, want)
		}
	}
}

func TestTextBesideDates(t *testing.T) {
	const source = "REAL t, v\nDATA a (t -> v) FROM 'a'\nDATA f = "
	days := series(dates(calendar.Day360, "2000-12-30", "2001-02-01", "2001-02-30T12:00", "2001-03-01", "2002-01-01"), 1, 2, 3, 4, 5)
	days.Fields[0].Calendar = calendar.Day360
	for formula, want := range map[string][]float64{
		`t == "2001-02"`:                {0, 1, 1, 0, 0},
		`"2001-02-30" != t`:             {1, 1, 0, 1, 1},
		`"2001" <= t <= "2001"`:         {0, 1, 1, 1, 0},
		`"2000" < t < "2001-03"`:        {0, 1, 1, 0, 0},
		`t > "2001-02-30T12:00:00"`:     {0, 0, 0, 1, 1},
		`(t - "2001") / 86400`:          {-1, 30, 59.5, 60, 360},
		`t.year * 100 + t.month`:        {200012, 200102, 200102, 200103, 200201},
		`t.season == "DJF"`:             {1, 1, 1, 0, 1},
		`(t + 86400).dayofyear`:         {1, 32, 61, 62, 2},
		`max(t, "2001-03") == "2001-3"`: {1, 1, 1, 1, 0},
	} {
		wantValues(t, formula, computed(t, source+formula, days), want...)
	}
	_, err := library(t, source+`t < "2001-02-31"`, days).Object("f")
	wantError(t, err, "f.avid:3:14", `no date "2001-02-31" in the 360_day calendar`)
	_, err = library(t, source+`a.month`, days).Object("f")
	wantError(t, err, "is not a date")
}

func TestBoundedCellsBelongToTheirMiddles(t *testing.T) {
	ends := dates(calendar.NoLeap, "2000-12-01", "2001-01-01", "2001-02-01")
	months := with(series(ends[1:], 1, 2), data.Quantity{Calendar: calendar.NoLeap, Bounds: [][2]float64{{ends[0], ends[1]}, {ends[1], ends[2]}}}, data.Quantity{})
	wantValues(t, "stamped at the end", computed(t, "REAL t, v\nDATA a (t -> v) FROM 'a'\nDATA f = t.month + 100 * (t == '2001')", months), 12, 101)
}

func TestLongitudesBetweenConstants(t *testing.T) {
	circle := with(series([]float64{0, 10, 90, 180, 340, 350}, 1, 2, 3, 4, 5, 6), data.Quantity{Role: data.Longitude}, data.Quantity{})
	for formula, want := range map[string][]float64{
		"-20 <= x <= 10":              {1, 1, 0, 0, 1, 1},
		"a > 1 and x < 10 && x > -20": {0, 0, 0, 0, 0, 1},
		"350 <= x < 90":               {1, 1, 0, 0, 0, 1},
		"-180 < x <= 180":             {1, 1, 1, 1, 1, 1},
		"not 90 <= x <= 180":          {1, 1, 0, 0, 1, 1},
		"x < 0":                       {0, 0, 0, 0, 0, 0},
	} {
		wantValues(t, formula, computed(t, "REAL x, v\nDATA a (x -> v) FROM 'a'\nDATA f = "+formula, circle), want...)
	}
}

func TestUnits(t *testing.T) {
	for _, c := range []struct {
		a, b, formula, unit, note string
		want                      float64
	}{
		{"km", "m", "a + b", "km", "", 2.003},
		{"m", "km", "a < b", "", "", 1},
		{"K", "degC", "a - b", "K", "", 2 - 276.15},
		{"degF", "K", "a + (b - max(b, b))", "degF", "", 2},
		{"K", "K", "a - 273.15", "", "", 2 - 273.15},
		{"m/s", "m s-1", "hypot(a, b) * cos(0)", "m s⁻¹", "", 3.605551275463989},
		{"kg", "m2", "a / b", "kg m⁻²", "", 2.0 / 3},
		{"kg", "m", "a - b", "", `"m" does not convert to "kg"`, -1},
		{"Pa", "hPa", "a / 100 - b", "hPa", "not converted", 0.02 - 3},
	} {
		of := func(value int16, unit string) *data.Node {
			return with(series([]int8{0}, value), data.Quantity{}, data.Quantity{Unit: unit})
		}
		l := library(t, twoSeries+"DATA f = "+c.formula, of(2, c.a), of(3, c.b))
		f := must(l.Object("f"))(t)
		notes := strings.Join(l.Notes(), "\n")
		wantValues(t, c.formula, f, c.want)
		if unit := scalars(f.Root)[0].Unit; unit != c.unit && c.note == "" || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%+v: got the unit %q and the notes %q", c, unit, notes)
		}
	}
}

func TestConditionsSplitByWhatTheyRead(t *testing.T) {
	y, x, samples := &data.Axis{Len: 2}, &data.Axis{Len: 3}, 0
	values := over([]uint8{1, 2, 3, 4, 5, 6}, y, x)
	values.Source = counting{values.Source, &samples}
	o := &data.Object{Name: "v", Type: declarations(t, "REAL y, x, v\nTYPE a (y -> (x -> v))").Types[0]}
	o.Root = arrayOf(over([]int8{0, 1}, y), arrayOf(over([]int8{0, 1, 2}, x), scalar(values)))

	c := must(NewCondition("let low = 0 in low < x and v > e and x < sqrt(4)", diag.Pos{}))(t)
	if !slices.Equal(c.Names(), []string{"x", "v", "e"}) || c.Lacks(o.Type) != nil || !slices.Equal(c.Lacks(o.Type.Range.Range), []string{"x"}) {
		t.Errorf("it names %v, and lacks %v", c.Names(), c.Lacks(o.Type))
	}
	tests, _, err := c.On(o)
	if err != nil || len(tests) != 2 || !tests[0].OnDomains || tests[1].OnDomains || !slices.Equal(tests[0].Axes, []*data.Axis{x}) || samples > 0 {
		t.Fatalf("got %+v, %v, after reading %d samples", tests, err, samples)
	}
	for i, want := range [][]float64{{0, 1, 0}, {0, 0, 1, 1, 1, 1}} {
		if got := must(tests[i].Load())(t).Floats(); !slices.Equal(got, want) {
			t.Errorf("test %d gives %v, want %v", i, got, want)
		}
	}
}

func TestEachBranchOfATupleHasItsOwnStates(t *testing.T) {
	root := &data.Node{Elems: []*data.Node{series([]int8{1, 2}, 10, 20), series([]int8{2, 3, 4}, 1, 2, 3)}}
	l := library(t, "REAL x, u, v\nDATA a ((x -> u), (x -> v)) FROM 'a'\nDATA f = 2 * v", root)
	o := must(l.Object("a"))(t)
	tests, _, err := must(NewCondition("x > 1", diag.Pos{}))(t).On(o)
	if err != nil || len(tests) != 2 || tests[1].Axes[0] != root.Elems[1].Axes[0] {
		t.Errorf("got %+v, %v, want a test for each branch", tests, err)
	}
	joined := must(l.Join(o, "f"))(t)
	if got := joined.Type.String(); got != "((x -> u), (x -> (v, f)))" {
		t.Errorf("the joined type is %s", got)
	}
	wantValues(t, "joined", joined, 10, 20, 1, 2, 3, 2, 4, 6)
}
