package subset_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/typelang"
)

// sample is one state of each domain, and the values there, by atom.
type sample map[string]float64

// synthetic is a random object of up to three domains, and the same samples as plain rows.
type synthetic struct {
	*data.Object
	domains []string
	rows    []sample
}

// newSynthetic puts v and u innermost. u varies along the outermost axis alone.
func newSynthetic(random *rand.Rand) synthetic {
	s := synthetic{Object: &data.Object{Name: "o", Type: &typelang.Type{}, Root: &data.Node{}}}
	field := func(axes []*data.Axis, value func() float64) data.Field {
		f := data.Field{Axes: axes}
		n := 1
		for _, a := range axes {
			n *= a.Len
		}
		values := make([]float64, n)
		for i := range values {
			values[i] = value()
		}
		f.Source = lazy{data.NewColumn(values).Reshape(f.Shape()...), new(atomic.Int64)}
		return f
	}
	noise := func() float64 { return []float64{0, 1, 2, 3, 4, 5, math.NaN()}[random.IntN(7)] }
	t, n := s.Type, s.Root
	var axes []*data.Axis
	for _, name := range []string{"a", "b", "c"}[:1+random.IntN(3)] {
		axis := &data.Axis{Len: 1 + random.IntN(7)}
		states := data.Field{Axes: []*data.Axis{axis}, Source: data.Steps{Step: 1}}
		if len(axes) == 1 && random.IntN(2) == 0 {
			*axis = data.Axis{Parent: axes[0], Offsets: []int{0}}
			var counted []float64
			for range axes[0].Len {
				for i := range random.IntN(6) {
					counted = append(counted, float64(i))
				}
				axis.Offsets = append(axis.Offsets, len(counted))
			}
			axis.Len = len(counted)
			states.Source = data.NewColumn(counted)
			axes = nil
		}
		axes = append(axes, axis)
		s.domains = append(s.domains, name)
		*t = typelang.Type{Atom: &typelang.Atom{Name: name}, Range: &typelang.Type{}}
		*n = data.Node{Axes: []*data.Axis{axis}, Fields: []data.Field{states}, Range: &data.Node{}}
		t, n = t.Range, n.Range
	}
	random.Shuffle(len(axes), func(i, j int) { axes[i], axes[j] = axes[j], axes[i] })
	t.Elems = []*typelang.Type{{Atom: &typelang.Atom{Name: "v"}}, {Atom: &typelang.Atom{Name: "u"}}}
	n.Elems = []*data.Node{{Fields: []data.Field{field(axes, noise)}}, {Fields: []data.Field{field(s.Root.Axes, noise)}}}
	s.rows = rowsOf(s.Object)
	return s
}

// lazy hides that a source is in memory, and counts the samples that are read.
type lazy struct {
	data.Source
	samples *atomic.Int64
}

func (l lazy) Read(start, count []int) (data.Column, error) {
	column, err := l.Source.Read(start, count)
	l.samples.Add(int64(column.Len()))
	return column, err
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// rowsOf lists the samples of nested arrays around a tuple.
func rowsOf(o *data.Object) (rows []sample) {
	index := map[*data.Axis]int{}
	row := sample{}
	read := func(t *typelang.Type, n *data.Node) {
		f := n.Fields[0]
		var at []int
		for _, a := range f.Axes {
			at = append(at, index[a])
		}
		row[t.Atom.Name] = must(f.Load()).At(at...)
		if one := must(f.Source.Read(at, slices.Repeat([]int{1}, len(at)))).Floats()[0]; fmt.Sprint(one) != fmt.Sprint(row[t.Atom.Name]) {
			panic("a sample on its own differs from the same in the whole")
		}
	}
	var walk func(t *typelang.Type, n *data.Node)
	walk = func(t *typelang.Type, n *data.Node) {
		if t.IsTuple() {
			for i, e := range t.Elems {
				read(e, n.Elems[i])
			}
			rows = append(rows, maps.Clone(row))
			return
		}
		axis := n.Axes[0]
		from, to := 0, axis.Len
		if axis.Parent != nil {
			from, to = axis.Offsets[index[axis.Parent]], axis.Offsets[index[axis.Parent]+1]
		}
		for index[axis] = from; index[axis] < to; index[axis]++ {
			read(t, n)
			walk(t.Range, n.Range)
		}
	}
	walk(o.Type, o.Root)
	return rows
}

// randomCondition gives a formula and its literal twin. A part that is MISSING fails, so no `or` has values in it.
func randomCondition(random *rand.Rand, domains []string) (string, func(sample) bool) {
	x, y := domains[random.IntN(len(domains))], domains[random.IntN(len(domains))]
	k := float64(random.IntN(4))
	switch random.IntN(8) {
	case 0:
		return fmt.Sprint(x, " >= ", k), func(s sample) bool { return s[x] >= k }
	case 1:
		return fmt.Sprint(x, " != ", k), func(s sample) bool { return s[x] != k }
	case 2:
		return fmt.Sprintf("(%s < 2 or %s > %v)", x, y, k+1), func(s sample) bool { return s[x] < 2 || s[y] > k+1 }
	case 3:
		return fmt.Sprint("v > ", k), func(s sample) bool { return s["v"] > k }
	case 4:
		return fmt.Sprint("u <= ", k+1), func(s sample) bool { return s["u"] <= k+1 }
	case 5:
		return "u + v > " + x, func(s sample) bool { return s["u"]+s["v"] > s[x] }
	}
	first, p := randomCondition(random, domains)
	second, q := randomCondition(random, domains)
	return first + " and " + second, func(s sample) bool { return p(s) && q(s) }
}

type adjoining bool

func (a adjoining) Adjoins(string, int) bool       { return bool(a) }
func (adjoining) PlaceOf(string, int) subset.Place { return subset.Elsewhere }
func (adjoining) Spans(string) bool                { return true }
func (adjoining) Places(string) bool               { return false }

func where(o *data.Object, condition string, use subset.Use) (*subset.Subset, error) {
	tests, _, err := must(formula.NewCondition(condition, diag.Pos{})).On(o)
	if err != nil {
		return nil, err
	}
	return subset.Of(o, tests, use)
}

func TestSubsetsAgreeWithALiteralFilter(t *testing.T) {
	valueless := func(s sample) bool { return math.IsNaN(s["v"]) && math.IsNaN(s["u"]) }
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := newSynthetic(random)
		condition, passes := randomCondition(random, s.domains)
		want := slices.DeleteFunc(s.rows, func(row sample) bool { return !passes(row) })
		var got []sample
		left, err := where(s.Object, condition, adjoining(seed%2 == 0))
		if err == nil {
			got = rowsOf(left.Object)
		} else if !errors.Is(err, subset.ErrEmpty) || len(want) > 0 {
			t.Fatalf("seed %d, %s where %s: %v", seed, s.Type, condition, err)
		}
		got, want = slices.DeleteFunc(got, valueless), slices.DeleteFunc(want, valueless)
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d, %s where %s:\n got %v\nwant %v", seed, s.Type, condition, got, want)
		}
	}
}

// grid is (x -> (y -> (v))) with v = x, whose reads are counted.
func grid(x data.Quantity, states []float64) (*data.Object, *atomic.Int64) {
	const rowLength = 5000
	xs, ys := &data.Axis{Len: len(states)}, &data.Axis{Len: rowLength}
	values := lazy{data.NewColumn(states).Arrange([]int{0, -1}, []int{xs.Len, ys.Len}), new(atomic.Int64)}
	atom := func(name string) *typelang.Atom { return &typelang.Atom{Name: name} }
	return &data.Object{
		Name: "o",
		Type: &typelang.Type{Atom: atom("x"), Range: &typelang.Type{Atom: atom("y"), Range: &typelang.Type{Atom: atom("v")}}},
		Root: &data.Node{
			Axes: []*data.Axis{xs}, Fields: []data.Field{{Axes: []*data.Axis{xs}, Source: data.NewColumn(states), Quantity: x}},
			Range: &data.Node{
				Axes: []*data.Axis{ys}, Fields: []data.Field{{Axes: []*data.Axis{ys}, Source: data.Steps{Step: 1}}},
				Range: &data.Node{Fields: []data.Field{{Axes: []*data.Axis{xs, ys}, Source: values}}},
			},
		},
	}, values.samples
}

func TestGapsStayGapsAndAreNotRead(t *testing.T) {
	east := data.Quantity{Role: data.Longitude}
	for _, c := range []struct {
		data.Quantity
		states          []float64
		condition, want string
		rowsRead        int64
	}{
		{data.Quantity{}, []float64{0, 1, 2, 3, 4, 5, 6}, "2 <= x < 4", "[2 3] [2 3]", 2},
		{data.Quantity{}, []float64{0, 1, 2, 3, 4, 5, 6}, "x < 2 or x > 5", "[0 1 2 5 6] [0 1 NaN NaN 6]", 3},
		{data.Quantity{}, []float64{0, 1, 2, 3, 4, 5, 6}, "x == 0 or x == 3 or x == 6", "[0 3 6] [0 3 6]", 3},
		{east, []float64{0, 60, 120, 180, 240, 300}, "-70 <= x <= 70", "[-60 0 60] [300 0 60]", 3},
		{east, []float64{0, 60, 120, 180, 240, 300, 360}, "-70 <= x <= 70", "[-60 0 60] [300 0 60]", 3},
		{east, []float64{-180, -120, -60, 0, 60, 120}, "110 <= x <= 250", "[120 180 240] [120 -180 -120]", 3},
	} {
		o, read := grid(c.Quantity, c.states)
		left := must(where(o, c.condition, adjoining(true))).Root
		values := must(left.Range.Range.Fields[0].Load())
		first := values.Slice([]int{0, 0}, []int{values.Shape()[0], 1})
		if got := fmt.Sprint(must(left.Fields[0].Load()).Floats(), first.Floats()); got != c.want || read.Load() != c.rowsRead*5000 {
			t.Errorf("%s gives %s from %d samples, not %s from %d rows", c.condition, got, read.Load(), c.want, c.rowsRead)
		}
	}
}
