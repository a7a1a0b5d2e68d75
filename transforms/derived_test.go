package transforms_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/property"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

func TestDerivedAtoms(t *testing.T) {
	const (
		days  = `[["2001-01-30", 1], ["2001-01-31", 3], ["2001-03-01", 5], ["2001-12-01", 7], ["2002-01-01", 11]]`
		birds = `[["a", 0.3], ["a", 0.39], ["b", 0.3], ["b", 0.5], ["b", null]]`
		runs  = `[[1, 10], [2, 20], [6, 60]]`
	)
	for name, c := range map[string]struct{ yaml, typ, json, want string }{
		"months":                           {`map: {t.month: PX, v: R1}`, "(t -> v)", days, "1,5 3,5 12,7"},
		"seasons":                          {`map: {t.season: PX, v: {to: PY, composite: sum}}`, "(l -> (t, v))", days, "DJF,22 MAM,5"},
		"two parts":                        {`map: {t.month: PX, t.year: R1, v: {to: PY, composite: max}}`, "(t -> v)", days, "1,3,2001 3,5,2001 12,7,2001 1,11,2002"},
		"a part beside its date":           {`{map: {t: PX, t.year: S1, v: PY}, at: {t.year: 2002}}`, "(t -> v)", days, "2002-01-01,11"},
		"every season":                     {`map: {t: {to: PX, every: season}, v: R1}`, "(t -> v)", days, "2000-12-01,2 2001-03-01,5 2001-12-01,9"},
		"every on T":                       {`map: {t: {to: T, every: year}, v: R1}`, "(t -> v)", days, "4"},
		"a slope is per year":              {`map: {v: {to: R1, composite: slope}}`, "(t -> v)", `[["2000-01-01", 0], ["2400-01-01", 800]]`, "2"},
		"a bin begins at its decimal edge": {`map: {v: {to: PX, every: 0.1}, count: PY}`, "(l -> (name, v))", birds, "0.35,3 0.45,0 0.55,1"},
		"equal bars stay apart":            {`map: {v: {to: PX, every: 0.2}, count: PY, name: R1}`, "(l -> (name, v))", `[["a", 0.3], ["b", 0.3]]`, "0.3,1,a 0.3,1,b"},
		"categories are counted":           {`map: {name: PX, count: PY}`, "(l -> (name, v))", birds, "a,2 b,3"},
		"present samples are counted":      {`map: {x: PX, count: R1}`, "(y -> (x -> v))", "[[1, null, null], [1, 1, null]]", "0,2 1,1"},
		"a curve of counts reaches zero":   {`map: {x: PX, count: PY}`, "(y -> (x -> v))", "[[1, null, null], [1, 1, null]]", "0,2 1,1 2,0"},
		"whole numbers have a bin each":    {`map: {i: PX, count: PY}`, "(l -> i)", "[3, 1, 3]", "1,1 2,0 3,2"},
		"an outlier leaves the lattice":    {`map: {v: {to: PX, every: 1}, count: PY}`, "(l -> v)", "[0.1, 0.2, 1e12]", "0.5,2 1000000000000.5,1"},
		"a spread implies the mean":        {`map: {x: PX, v: {to: PY, spread: std}}`, "(l -> (x -> v))", "[[1], [3], [5]]", "0,1 0,5 0,3"},
		"a box":                            {`map: {x: PX, v: {to: PY, spread: [[p25, p75], [min, max]]}}`, "(l -> (x -> v))", runs, "0,1 0,6 0,1.5 0,4 0,2 1,10 1,60 1,15 1,40 1,20"},
		"states pool for a lone composite": {`{map: {x: PX, v: R1}, display: {PX: {states: 2}, R1: {composite: sum}}}`, "(x -> v)", "[1, 2, 4, 8]", "0,3 3,12"},
		"states resample beside another domain": {`{map: {x: PX, v: R1}, display: {PX: {states: 2}, R1: {composite: sum}}}`,
			"(l -> (x -> v))", "[[1, 2, 4, 8], [1, 2, 4, 8]]", "0,2 3,16 note:x.every"},
		"finer states still fill": {`{map: {x: PX, v: R1}, display: {PX: {states: 4}, R1: {composite: max}}}`, "(x -> v)", "[[0, 1], [3, 2]]", "0,1 1,1 2,2 3,2"},
	} {
		t.Run(name, func(t *testing.T) {
			view := viewOf(t, c.yaml, c.typ, c.json)
			want, note, _ := strings.Cut(c.want, " note:")
			got := rowsOf(t, view, view.Start)[1:]
			if !slices.Equal(rounded(got), rounded(strings.Fields(want))) {
				t.Errorf("got %v, want %s", got, want)
			}
			if notes := strings.Join(view.Notes, "\n"); (note == "") != (notes == "") || !strings.Contains(notes, note) {
				t.Errorf("the notes are %q", notes)
			}
		})
	}
}

func TestMistakesInDeriving(t *testing.T) {
	for yaml, want := range map[string]string{
		`map: {x.month: PX, v: R1}`:                     "x does not hold dates",
		`map: {t.mnth: PX, v: R1}`:                      "the parts of a date are year, month",
		`map: {x: {to: PX, every: month}, v: R1}`:       "x holds numbers, not dates",
		`map: {t: {to: PX, every: 7}, v: R1}`:           "such as 7 days",
		`map: {t: {every: month}, v: R1}`:               "t is not mapped",
		`map: {v: {to: R1, spread: std}}`:               "spread applies to a value on an axis",
		`map: {v: PX, count: T}`:                        "cannot choose the frame",
		`map: {v: {to: R1, composite: slope}}`:          "and it has t and x",
		`map: {v: PX, count: {to: R1, composite: max}}`: "cannot show their max",
	} {
		r, err := resolve(t, yaml, "(t -> (x -> v))", `[["2001-01-01", [1, 2]], ["2001-01-02", [1, 2]]]`)
		if err == nil {
			_, err = transforms.NewView(t.Context(), r.Objects, r.Mapping)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", yaml, err, want)
		}
	}
}

func TestABoundedDateBelongsWhereItsMiddleIs(t *testing.T) {
	const day = 86400
	for _, entry := range []string{"t.month: PX", "t: {to: PX, every: month}"} {
		r, err := resolve(t, "map: {v: R1, "+entry+"}", "(t -> v)", fmt.Sprintf("[[%d, 1], [%d, 2]]", 30*day, 60*day))
		must(t, err)
		r.Objects[0].Root.Fields[0].Quantity = data.Quantity{Calendar: "360_day", Bounds: [][2]float64{{0, 30 * day}, {30 * day, 60 * day}}}
		view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
		must(t, err)
		if got := strings.Join(rowsOf(t, view, view.Start)[1:], " "); got != "1,1 2,2" && got != "1970-01-01,1 1970-02-01,2" {
			t.Errorf("%s gives %s", entry, got)
		}
	}
}

// slabs is a Source that is not in memory, of planes that are all 0 but for one.
type slabs struct{ odd int }

func (s slabs) Read(start, count []int) (data.Column, error) {
	values := make([]uint8, count[0]*count[1])
	for i := 0; i < len(values) && start[0] == s.odd; i++ {
		values[i] = 200
	}
	return data.NewColumn(values, count...), nil
}

func TestAHistogramKeepsWhatItsGlanceMissed(t *testing.T) {
	const planes, width = 18, 1 << 20
	r, err := resolve(t, "map: {v: {to: PX, every: 1}, count: PY}", "(y -> (x -> v))", "[[0]]")
	must(t, err)
	y, x := []*data.Axis{{Len: planes}}, []*data.Axis{{Len: width}}
	r.Objects[0].Root = &data.Node{Axes: y, Fields: []data.Field{{Axes: y, Source: data.Steps{Step: 1}}}, Range: &data.Node{
		Axes: x, Fields: []data.Field{{Axes: x, Source: data.Steps{Step: 1}}},
		Range: &data.Node{Fields: []data.Field{{Axes: slices.Concat(y, x), Source: slabs{odd: 1}}}},
	}}
	view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
	must(t, err)
	rows := rowsOf(t, view, view.Start)[1:]
	if len(rows) != 201 || rows[0] != fmt.Sprint("0.5,", (planes-1)*width) || rows[200] != fmt.Sprint("200.5,", width) {
		t.Errorf("%d bins, from %s to %s", len(rows), rows[0], rows[len(rows)-1])
	}
}

// samplesOf lists a value of nested arrays around a tuple of scalars, as the number of each atom in each sample.
func samplesOf(t *typelang.Type, v any, outer map[string]float64) (samples []map[string]float64) {
	own := place{}.with(outer)
	switch {
	case v == nil:
	case t.IsTuple():
		for i, e := range t.Elems {
			own[e.Atom.Name] = math.NaN()
			if numbers, ok := v.([]any)[i].([]float64); ok {
				own[e.Atom.Name] = numbers[0]
			}
		}
		samples = append(samples, own)
	default:
		for _, it := range v.([]item) {
			own[t.Atom.Name] = it.state[0]
			samples = append(samples, samplesOf(t.Range, it.value, own)...)
		}
	}
	return samples
}

// On continuous axes, counts, composites and spreads in bins are those of a table of all the samples.
func TestPoolingEqualsGroupingTheSamples(t *testing.T) {
	property.Check(t, 600, func(t *rapid.T) {
		g := &generator{intN: seeded(rapid.Uint64().Draw(t, "seed")), lengths: map[*typelang.Type]int{}}
		g.dense = g.intN(2) == 0
		g.dates = g.intN(2) == 0
		atoms := slices.Clone(randomAtoms[:5]) // a, b and c make the groups, and d is the value
		for i := range 3 {
			j := g.intN(i + 1)
			atoms[i], atoms[j] = atoms[j], atoms[i]
		}
		domains := g.intN(4)
		typ := &typelang.Type{}
		for _, a := range atoms[domains:] {
			typ.Elems = append(typ.Elems, &typelang.Type{Atom: a})
		}
		for _, a := range slices.Insert(slices.Clone(atoms[:domains]), g.intN(domains+1), randomAtoms[9]) {
			typ = &typelang.Type{Atom: a, Range: typ}
		}
		value := g.value(typ)
		object := &data.Object{Name: "o", Type: typ, Root: g.node(typ, []any{value}, nil)}

		bin := func(state float64) float64 { return 2*math.Floor(state/2) + 1 }
		entry := "a: {to: PX, every: 2}"
		first := bin
		if g.dates {
			entry = "a.hour: PX"
			first = func(state float64) float64 { return max(state, 1) }
		}
		keysOf := func(s map[string]float64) string { return fmt.Sprint(first(s["a"])) }
		to := []string{"PY", "R1"}[g.intN(2)]
		if g.intN(2) == 0 {
			entry += ", b: {to: PY, every: 2}"
			to = []string{"PZ", "R1"}[g.intN(2)]
			keysOf = func(s map[string]float64) string { return fmt.Sprint(first(s["a"]), ",", bin(s["b"])) }
		}
		rule := []mapping.Rule{"", mapping.Mean, mapping.Sum, mapping.Median, mapping.Max}[g.intN(5)]
		spread := rule != "" && to != "R1" && g.intN(2) == 0
		switch {
		case rule == "":
			entry += ", count: " + to
		case spread:
			entry += fmt.Sprintf(", d: {to: %s, composite: %s, spread: [min, p10]}", to, rule)
		default:
			entry += fmt.Sprintf(", d: {to: %s, composite: %s}", to, rule)
		}
		t.Logf("%s under %s, dense %v\n%v", typ, entry, g.dense, value)
		m, err := mapping.Parse("m", []byte("map: {"+entry+"}"))
		must(t, err)
		must(t, m.Check(randomAtoms))
		view, err := transforms.NewView(t.Context(), []*data.Object{object}, m)
		must(t, err)

		groups := map[string][]float64{}
		for _, s := range samplesOf(typ, value, nil) {
			isSample := !math.IsNaN(s["d"])
			if rule == "" { // the scalars that show make a sample, or else any of them
				isSample = slices.ContainsFunc(atoms[domains:], func(a *typelang.Atom) bool { return !math.IsNaN(s[a.Name]) })
			}
			if keys := keysOf(s); isSample && !strings.Contains(keys, "NaN") {
				groups[keys] = append(groups[keys], s["d"])
			}
		}
		var want []string
		for keys, numbers := range groups {
			rules := []mapping.Rule{cmp.Or(rule, mapping.Count)}
			if spread {
				rules = append(rules, mapping.Min, "p10")
			}
			for _, r := range rules {
				want = append(want, fmt.Sprint(keys, ",", applyRule(r, numbers)))
			}
		}
		got := slices.DeleteFunc(rowsOf(t, view, view.Start)[1:], func(row string) bool { return rule == "" && strings.HasSuffix(row, ",0") })
		if !slices.Equal(rounded(got), rounded(want)) {
			t.Fatalf("got %v, want %v", rounded(got), rounded(want))
		}
		frame, err := view.Frame(t.Context(), view.Start)
		must(t, err)
		for _, l := range frame.Layers {
			checkLayer(t, l)
		}
	})
}

func TestTheMeanOfDirectionsIsCircular(t *testing.T) {
	r, err := resolve(t, "map: {x: PX, v: R1}", "(t -> (x -> v))", "[[340, 80], [10, 100]]")
	must(t, err)
	r.Objects[0].Root.Range.Range.Fields[0].Role = data.Direction
	view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
	must(t, err)
	if got := rounded(rowsOf(t, view, view.Start)[1:]); !slices.Equal(got, []string{"0,355", "1,90"}) || !view.Reductions[0].Circular {
		t.Errorf("the means are %v, by %+v", got, view.Reductions)
	}
}

func TestCellWeightsFollowTheCoordinatesBesideTheValues(t *testing.T) {
	const sheared = "[[[10, 0, 3], [11, 0, 3]], [[12, 60, 0], [13, 60, 0]]]"
	r, err := resolve(t, "{map: {v: R1}, display: {R1: {weight: cell}}}", "(i -> (year -> (x, y, v)))", sheared)
	must(t, err)
	for k, role := range []data.Role{data.Longitude, data.Latitude} {
		r.Objects[0].Root.Range.Range.Elems[k].Fields[0].Role = role
	}
	view, err := transforms.NewView(t.Context(), r.Objects, r.Mapping)
	must(t, err)
	if got := rounded(rowsOf(t, view, view.Start)[1:]); !slices.Equal(got, []string{"2"}) {
		t.Errorf("the mean is %v, want 2", got)
	}
}

// Rows long enough for the kernels take another way to their tallies than short ones do.
func TestLongRowsAreWeighedLikeShortOnes(t *testing.T) {
	for _, n := range []int{3, 40} {
		var rows []string
		var total, weight float64
		for y, height := range []float64{1, 1.5, 2} {
			var cells []string
			for x := range n {
				width := float64(min(max(2*x, 1), 2*n-3)) // of the cell around x²
				cells = append(cells, fmt.Sprintf("[%d, %d]", x*x, x+7*y))
				total += float64(x+7*y) * width * height
				weight += width * height
			}
			rows = append(rows, fmt.Sprintf("[%d, [%s]]", y*(y+1)/2, strings.Join(cells, ",")))
		}
		view := viewOf(t, "{map: {v: R1}, display: {R1: {weight: cell}}}", "(y -> (x -> v))", "["+strings.Join(rows, ",")+"]")
		if got, want := rounded(rowsOf(t, view, view.Start)[1:]), rounded([]string{fmt.Sprint(total / weight)}); !slices.Equal(got, want) {
			t.Errorf("in rows of %d the mean is %v, want %v", n, got, want)
		}
	}
}

func TestTheValuesOfAGridAreCounted(t *testing.T) {
	view := viewOf(t, "{map: {v: PX}, display: {PX: {states: [0, 9]}, TWO: {composite: count}}}", "(p -> v)", "[[1, 2, 1], [8, 0, 9]]")
	frame, err := view.Frame(t.Context(), view.Start)
	must(t, err)
	counts, err := frame.Layers[0].Load(frame.Layers[0].Values[0])
	must(t, err)
	if got := counts.Floats(); !slices.Equal(got, []float64{4, 2}) {
		t.Errorf("the counts are %v", got)
	}
}
