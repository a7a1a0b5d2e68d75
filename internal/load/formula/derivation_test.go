package formula

import (
	"math"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/typelang"
)

// metered counts the samples that are read from it, on any goroutine.
type metered struct {
	data.Source
	samples, largest atomic.Int64
}

func (m *metered) Read(start, count []int) (data.Column, error) {
	m.samples.Add(int64(sizeOf(count)))
	m.largest.Store(max(m.largest.Load(), int64(sizeOf(count))))
	return m.Source.Read(start, count)
}

const (
	seaSource = "REAL time, y, x, tos\nDATA sea (time -> (y -> (x -> tos))) FROM 'sea'\n"
	seaMap    = 64 * 80
)

// sea has some years of months, in which each sample is its month's number plus its place in the map.
func sea(years int) (*data.Node, *metered) {
	time, y, x := &data.Axis{Len: 12 * years}, &data.Axis{Len: 64}, &data.Axis{Len: 80}
	var months []float64
	var values []float32
	for month := range time.Len {
		months = append(months, calendar.ToSeconds(calendar.NoLeap, calendar.Date{Year: 2001, Month: month + 1, Day: 16}))
		for i := range seaMap {
			values = append(values, float32(month+i))
		}
	}
	states, tos := over(months, time), over(values, time, y, x)
	states.Calendar = calendar.NoLeap
	meter := &metered{Source: tos.Source}
	tos.Source = meter
	return arrayOf(states, arrayOf(indexField(y), arrayOf(indexField(x), scalar(tos)))), meter
}

func TestOneJulyReadsOnlyTheJulysAndOnlyOnce(t *testing.T) {
	root, meter := sea(3)
	l := library(t, seaSource+"DATA usual = mean(tos over time by time.month)\nDATA f = tos - usual\nDATA g = tos / usual", root)
	frame := func(name string, month, row, rows int) []float64 {
		return must(scalars(must(l.Object(name))(t).Root)[0].Source.Read([]int{month, row, 0}, []int{1, rows, 80}))(t).Floats()
	}
	for _, c := range []struct {
		name             string
		month, row, rows int
		maps             float64
	}{
		{"f", 30, 0, 32, 3.5}, // a strip computes the whole map
		{"f", 30, 32, 32, 0.5},
		{"f", 6, 0, 64, 1},
		{"g", 18, 0, 64, 1},
		{"f", 7, 0, 64, 4},
	} {
		meter.samples.Store(0)
		got := frame(c.name, c.month, c.row, c.rows)
		if maps := float64(meter.samples.Load()) / seaMap; maps != c.maps || c.name == "f" && got[9] != float64(c.month/12*12-12) {
			t.Errorf("%+v: got %v after reading %v maps", c, got[9], maps)
		}
	}
}

func TestWhereOnDomainsNarrowsWhatIsRead(t *testing.T) {
	root, meter := sea(3)
	f := computed(t, seaSource+`DATA f = max(tos over time, y, x where time == "2002" and y < 16)`, root)
	wantValues(t, "the maximum", f, 23+16*80-1)
	if got := meter.samples.Load(); got != 12*16*80 {
		t.Errorf("read %d samples", got)
	}
}

func TestFramesAtOnceShareOnePass(t *testing.T) {
	root, meter := sea(2)
	f := scalars(computed(t, seaSource+"DATA f = time.year - mean(tos over time) + mean(mean(tos over y, x) over time window 3)", root).Root)[0]
	var frames sync.WaitGroup
	for month := range 24 {
		frames.Go(func() {
			if _, err := f.Source.Read([]int{month, 0, 0}, []int{1, 64, 80}); err != nil {
				t.Error(err)
			}
		})
	}
	frames.Wait()
	if got := meter.samples.Load(); got != 2*24*seaMap {
		t.Errorf("read %v maps, want each once for each of two reductions", float64(got)/seaMap)
	}
}

func TestPercentilesAreExactInBlocks(t *testing.T) {
	const source = "REAL t, x\nSTATES t = 0 .. 1000 COUNT 1001\nSTATES x = 1 .. 3000 COUNT 3000\nDATA f = count(x over x where p97.5((t * 5 % 1001) * x over t) == 975 * x)"
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	budget.Set(64 << 20)
	wantValues(t, "three million values", computed(t, source), 3000)
}

func TestAClimateHasItsOwnYears(t *testing.T) {
	stamp := func(n *data.Node, cal string) *data.Node {
		return with(n, data.Quantity{Calendar: cal}, data.Quantity{})
	}
	recent := stamp(series(dates(calendar.Standard, "2020-01-15", "2020-02-15", "2020-03-15"), 100, 200, 300), calendar.Standard)
	climate := stamp(series(dates(calendar.Day360, "1981-01-16", "1981-02-30", "1982-01-16"), 10, 20, 30), calendar.Day360)
	wantValues(t, "anomalies", computed(t, twoSeries+"DATA f = a - mean(b over x by x.month)", recent, climate), 80, 180, missing)
	wantValues(t, "per year", computed(t, twoSeries+"DATA f = slope(b over x where x.month == 1)", recent, climate), 20)
}

func TestTablesAreGroupedByLabels(t *testing.T) {
	row := &data.Axis{Len: 6}
	kinds := over([]float64{0, 1, 0, 1, 0, missing}, row)
	kinds.Labels = []string{"p", "q"}
	table := arrayOf(indexField(row), &data.Node{Elems: []*data.Node{scalar(kinds), scalar(over([]int8{1, 10, 3, 30, 8, 99}, row))}})
	for formula, want := range map[string][]float64{
		"mean(v over row by kind)":                      {4, 20, 4, 20, 4, missing},
		"sum(v over row by kind window 2)":              {missing, missing, 4, 40, 11, missing},
		`count(1 over row where kind == "q")`:           {2},
		`first(kind over row where v > 5) == "q"`:       {1},
		"v - v(row = row - 1)":                          {missing, 9, -7, 27, -22, 91},
		"let mean(a) = 7 in mean(v) + mean(v over row)": {7 + 151.0/6},
		"slope(3 * v over v by kind)":                   {3, 3, 3, 3, 3, missing},
		"sum(v over v window 2)":                        {missing, 18, 4, 40, 11, 129},
		"derivative(2 * v, v)":                          {2, 2, 2, 2, 2, 2},
	} {
		wantValues(t, formula, computed(t, "LIST row\nSTRING kind\nREAL v\nDATA a (row -> (kind, v)) FROM 'a'\nDATA f = "+formula, table), want...)
	}
}

func TestAColumnWithRepeatsIsNoDomain(t *testing.T) {
	row := &data.Axis{Len: 3}
	table := arrayOf(indexField(row), &data.Node{Elems: []*data.Node{scalar(over([]int8{1, 2, 1}, row)), scalar(over([]int8{1, 2, 3}, row))}})
	_, err := library(t, "LIST row\nREAL year, v\nDATA a (row -> (year, v)) FROM 'a'\nDATA f = mean(v over year)", table).Object("f")
	wantError(t, err, "several rows have the same year", "over row by year")
}

func TestOwnNamesWinOverNewWords(t *testing.T) {
	const source = "REAL over, by, v, window, weighted\nSTATES over = [1, 2]\nSTATES by = [1, 3]\n" +
		"DATA sum (over -> v) = 10 * over\nDATA gradient (over -> (by -> window)) = over + by\nDATA f = "
	wantValues(t, "objects", computed(t, source+"sum(1.5) + gradient(2, 2)"), 19)
	wantValues(t, "atoms", computed(t, source+"sum(window over over, by by by where over > 1)"), 3, 5)
}

func TestLongitudesWrap(t *testing.T) {
	east := func(states []float64, values ...int16) *data.Node {
		return with(series(states, values...), data.Quantity{Role: data.Longitude}, data.Quantity{})
	}
	asked := east([]float64{-45, 0, 5, 135, 720}, 0, 0, 0, 0, 0)
	wantValues(t, "the globe", computed(t, twoSeries+"DATA f = a + b(x)", asked, east([]float64{0, 90, 180, 270}, 0, 90, 180, 270)), 135, 0, 5, 135, 0)
	wantValues(t, "a region across the seam", computed(t, twoSeries+"DATA f = a + b(x)", asked, east([]float64{350, 10}, 0, 20)), missing, 10, 15, missing, 10)

	l := library(t, twoSeries+"DATA f = a + b", asked, east([]float64{0, 135, 315}, 1, 2, 3))
	wantValues(t, "matched", must(l.Object("f"))(t), 3, 1, missing, 2, 1)
	if notes := l.Notes(); len(notes) != 1 || !strings.Contains(notes[0], "b has only 4 of the 5 states of x") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestCallsConvertTheirArguments(t *testing.T) {
	pascals := with(series([]int32{85000, 60000}, 0, 0), data.Quantity{Unit: "Pa"}, data.Quantity{})
	levels := with(series([]int16{850, 700, 500}, 1, 2, 4), data.Quantity{Unit: "hPa"}, data.Quantity{})
	wantValues(t, "pressures", computed(t, twoSeries+"DATA f = a + b(x)", pascals, levels), 1, 3)

	months := with(series(dates(calendar.Day360, "2001-01-16", "2001-02-16"), 0, 30), data.Quantity{Calendar: calendar.Day360}, data.Quantity{})
	wantValues(t, "dates", computed(t, twoSeries+`DATA f = [a("2001-02"), a(x = "2001-01-30")]`, months), 30, 14)

	wind := with(series([]int8{0, 2}, 350, 30), data.Quantity{}, data.Quantity{Role: data.Direction})
	wantValues(t, "directions", computed(t, twoSeries+"DATA f = [a(1), mean(a over x)]", wind), 10, 10)
}

func TestObliqueGridsAreCalledAndDifferentiatedInTrueCoordinates(t *testing.T) {
	y, x := &data.Axis{Len: 3}, &data.Axis{Len: 2}
	placement := &data.Affine{{2, -1, 0, 100}, {1, 3, 0, 50}}
	var values []float64
	for i := range 6 {
		p := placement.Apply([3]float64{float64(i % 2), float64(i / 2)})
		values = append(values, 3*p[0]-2*p[1])
	}
	a := &data.Node{Axes: []*data.Axis{y, x}, Fields: []data.Field{indexField(x), indexField(y)}, Placement: placement, Range: scalar(over(values, y, x))}
	const source = "REAL2D p\nREAL v\nDATA a (p -> v) FROM 'a'\nDATA f = "
	wantValues(t, "called", computed(t, source+"[a([100.5, 52]), a([0, 0])]", a), 3*100.5-2*52, missing)
	wantValues(t, "gradient", computed(t, source+"mean(gradient(a, p) over p)", a), 3, -2)
}

func TestComponentsOfAGrid(t *testing.T) {
	const source = "REAL2D p\nREAL v\nSTATES p = [[0, 1, 2], [0, 10, 20]]\nDATA a (p -> v) = p.x + p.y\nDATA f = "
	wantValues(t, "projected", computed(t, source+"max(a over p.y)"), 20, 21, 22)
	wantValues(t, "cut", computed(t, source+"a(p.x = 0.5)"), 0.5, 10.5, 20.5)
	wantValues(t, "filtered", computed(t, source+"median(a over p window 3)"), missing, missing, missing, missing, 11, missing, missing, missing, missing)
}

func TestCurvilinearCellsAreWeighedByTheFilesCoordinates(t *testing.T) {
	y, x := &data.Axis{Len: 2}, &data.Axis{Len: 2}
	grid := func(role data.Role, values ...float64) *data.Node {
		field := over(values, y, x)
		field.Role = role
		return arrayOf(indexField(y), arrayOf(indexField(x), scalar(field)))
	}
	f := computed(t, "INTEGER y, x\nREAL v, lon, lat\nDATA a (y -> (x -> v)) FROM 'a'\nDATA b (y -> (x -> lon)) FROM 'a'\nDATA c (y -> (x -> lat)) FROM 'a'\n"+
		"DATA f = mean(a over y, x weighted)", grid(data.Plain, 0, 0, 3, 3), grid(data.Longitude, 350, 10, 350, 10), grid(data.Latitude, 0, 0, 60, 60))
	wantValues(t, "the northern row counts half", f, 1)
}

func FuzzDerivation(f *testing.F) {
	f.Add("a - mean(a over t by t.month where t < '2001-03' weighted)")
	f.Add("p97.5(r over j window 2) + slope(r over j) + count(r over k, j by j)")
	f.Add("a(t = '2001-02', p = [0.5, k]) * gradient(a, p).x + derivative(r, j) + r(j = 1)")
	f.Add("first(s over k) == 'q' and -20 < max(a over p.x) <= 10")
	const source = "REAL t, k, j, v, w [K]\nREAL2D p\nSTRING s\nSTATES t = ['2001-01-05', '2001-02-05']\nSTATES p = [0, 1, 3]\n" +
		"DATA r (k -> (j -> v)) FROM 'r'\nDATA labels (k -> s) FROM 's'\nDATA a (t -> (p -> w)) = p.x * p.y + t.month\nDATA f = "
	k := &data.Axis{Len: 3}
	j := &data.Axis{Len: 4, Parent: k, Offsets: []int{0, 3, 3, 4}}
	kinds := over([]float64{0, missing, 1}, k)
	kinds.Labels = []string{"p", "q"}
	roots := []*data.Node{
		arrayOf(indexField(k), arrayOf(over([]int8{0, 2, 1, 1}, j), scalar(over([]float64{1, missing, 3, 4}, j)))),
		arrayOf(indexField(k), scalar(kinds)),
	}
	f.Fuzz(func(t *testing.T, formula string) {
		file, err := typelang.Parse("f.avid", []byte(source+formula))
		if err != nil || len(file.Data) != 4 || len(file.States) != 2 {
			return
		}
		stored := storedObjects(file, roots)
		l, err := New(file, func(d *typelang.Data) (*data.Object, error) { return stored[d.Name], nil })
		if err != nil {
			return
		}
		l.Tell("f")
		o, err := l.Object("f")
		if err != nil {
			return
		}
		Describe(o, nil)
		for _, field := range scalars(o.Root) {
			if values := must(field.Load())(t).Floats(); slices.ContainsFunc(values, func(v float64) bool { return math.IsInf(v, 0) }) {
				t.Fatalf("%s gives %v", formula, values)
			}
		}
	})
}
