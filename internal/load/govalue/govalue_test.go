package govalue

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/avid/avid/data"
	"github.com/avid/avid/typelang"
)

// spell writes out the instance of a node at some indices, by the rules of package data alone. It leaves out
// the elements that are MISSING throughout, so padding does not show.
func spell(t *typelang.Type, n *data.Node, at map[*data.Axis]int) string {
	if t.IsScalar() {
		return spellFields(n.Fields, at)
	}
	var items []string
	for i, e := range t.Elems {
		items = append(items, spell(e, n.Elems[i], at))
	}
	if t.IsTuple() {
		return "(" + strings.Join(items, " ") + ")"
	}
	var walk func(axes []*data.Axis)
	walk = func(axes []*data.Axis) {
		if len(axes) == 0 {
			if value := spell(t.Range, n.Range, at); strings.Trim(value, "_()[] ") != "" {
				items = append(items, spellFields(n.Fields, at)+":"+value)
			}
			return
		}
		a := axes[len(axes)-1]
		from, to := 0, a.Len
		if a.Parent != nil {
			from, to = a.Offsets[at[a.Parent]], a.Offsets[at[a.Parent]+1]
		}
		for at[a] = from; at[a] < to; at[a]++ {
			walk(axes[:len(axes)-1])
		}
	}
	walk(n.Axes)
	return "[" + strings.Join(items, " ") + "]"
}

func spellFields(fields []data.Field, at map[*data.Axis]int) string {
	var parts []string
	for _, f := range fields {
		var index []int
		for _, a := range f.Axes {
			index = append(index, at[a])
		}
		column, _ := f.Load()
		switch v := column.At(index...); {
		case math.IsNaN(v):
			return "_"
		case f.Labels != nil:
			parts = append(parts, f.Labels[int(v)])
		default:
			parts = append(parts, fmt.Sprint(v))
		}
	}
	return strings.Join(parts, ",")
}

func text(o *data.Object) string { return spell(o.Type, o.Root, map[*data.Axis]int{}) }

func put(t testing.TB, s *Shelf, name string, value any, options string) {
	t.Helper()
	if err := s.Put(name, value, options); err != nil {
		t.Fatal(err)
	}
}

func object(t testing.TB, value any, options string) *data.Object {
	t.Helper()
	var s Shelf
	put(t, &s, "v", value, options)
	return s.Objects().Shown[0]
}

type (
	label uint8
	base  struct{ Mass float32 }
	body  struct {
		base
		Name   string `avid:"name"`
		At     struct{ X, Y, Z float64 }
		Span   struct{ Low, High int }
		Skip   func() `avid:"-"`
		hidden int
	}
	tree struct{ Children []*tree }
	nest []nest
)

func TestTypesAndValues(t *testing.T) {
	grey := image.NewGray(image.Rect(0, 0, 3, 2))
	copy(grey.Pix, []uint8{1, 2, 3, 4, 5, 6})
	colours := image.NewNRGBA(image.Rect(0, 0, 3, 1))
	colours.Set(0, 0, color.NRGBA{10, 20, 30, 255})
	colours.Set(2, 0, color.NRGBA{200, 100, 0, 128})
	day := time.Date(1970, 1, 1, 1, 1, 0, 0, time.FixedZone("", 3600))
	for _, c := range []struct {
		value                  any
		options, want, content string
	}{
		{2.5, "", "v", "2.5"},
		{[]label{7, 8}, "", "(index -> v)", "[0:7 1:8]"},
		{[]float64{1, math.NaN(), 3}, "h,over=t", "(t -> h)", "[0:1 2:3]"},
		{[]*int{nil, new(4)}, "", "(index -> v)", "[1:4]"},
		{[][]int{{1, 2}, {3, 4}}, "", "(row -> (column -> v))", "[0:[0:1 1:2] 1:[0:3 1:4]]"},
		{[][]int{{1}, nil, {3, 4}}, "", "(row -> (column -> v))", "[0:[0:1] 2:[0:3 1:4]]"},
		{[][]int{{1, 2}, nil, {3, 4}}, "", "(row -> (column -> v))", "[0:[0:1 1:2] 2:[0:3 1:4]]"},
		{[][]int{{1, 2, 3}, {4, 5, 6}}, "over=p", "(p -> v)", "[0,0:1 1,0:2 2,0:3 0,1:4 1,1:5 2,1:6]"},
		{[][][]int8{{{1, 2}}, {{3, 4}}}, "over=p", "(p -> v)", "[0,0,0:1 1,0,0:2 0,0,1:3 1,0,1:4]"},
		{[][][]int8{{{1, 2}}, {{3}, {4}}}, "over=t p", "(t -> (p -> v))", "[0:[0,0:1 1,0:2] 1:[0,0:3 0,1:4]]"},
		{[][]struct{ L []int }{{{[]int{1}}, {[]int{2, 3}}}}, "over=p", "(p -> ((index -> L)))", "[0,0:([0:1]) 1,0:([0:2 1:3])]"},
		{[][]int(nil), "over=p", "(p -> v)", "[]"},
		{[2]float64{1, 2}, "", "v", "1,2"},
		{[2]float64{1, 2}, "over=i", "(i -> v)", "[0:1 1:2]"},
		{[]image.Point{{1, 2}, {3, 4}}, "", "(index -> v)", "[0:1,2 1:3,4]"},
		{[][2]image.Point{{{1, 2}, {3, 4}}}, "p", "(index -> (p, p))", "[0:(1,2 3,4)]"},
		{image.Rect(1, 2, 3, 4), "", "(Min, Max)", "(1,2 3,4)"},
		{[]complex64{1 + 2i}, "", "(index -> v)", "[0:1,2]"},
		{map[string]bool{"b": true, "a": false}, "", "(key -> v)", "[a:false b:true]"},
		{map[image.Point]struct{}{{2, 1}: {}, {1, 5}: {}}, "", "(key -> TWO)", "[1,5:1 2,1:1]"},
		{[]bool{true, false, true}, "TWO", "(index -> TWO)", "[0:1 2:1]"},
		{map[float64]map[int]int{math.NaN(): {1: 1}, 2: {1: 5}, -1: {3: 6}}, "", "(key -> (key2 -> v))", "[-1:[3:6] 2:[1:5]]"},
		{map[time.Time]time.Duration{day: time.Minute, {}: 1}, "", "(key -> v)", "[60:60]"},
		{[]*body{nil, {base: base{2}, Name: "io", hidden: 1}}, "", "(index -> (Mass, name, At, (`Span/Low`, `Span/High`)))", "[1:(2 io 0,0,0 (0 0))]"},
		{grey.SubImage(image.Rect(1, 1, 3, 2)), "", "(position -> v)", "[1,1:5 2,1:6]"},
		{[]image.Image{nil, colours}, "over=t p", "(t -> (p -> v))", "[1:[0,0:10,20,30 2,0:200,100,0]]"},
		{(*image.Gray16)(nil), "", "(position -> v)", "[]"},
	} {
		if o := object(t, c.value, c.options); o.Type.String() != c.want || text(o) != c.content {
			t.Errorf("%T %q gives %s = %s, want %s = %s", c.value, c.options, o.Type, text(o), c.want, c.content)
		}
	}
}

func TestGridIsADenseNativeCopy(t *testing.T) {
	rows := [][]label{{1, 2, 3}, {4, 5, 6}}
	o := object(t, rows, "b,unit=K,over=p[m]")
	rows[0][0] = 9
	f := o.Root.Range.Fields[0]
	column, _ := f.Load()
	if got := fmt.Sprintf("%T %v %v %s %s %s", column.Native(), column.Native(), f.Shape(), f.Unit, o.Type.Atom.Class, o.Type.Atom.Unit); got != "[]uint8 [1 2 3 4 5 6] [2 3] K REAL2D m" {
		t.Error(got)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		value         any
		options, want string
	}{
		{nil, "", "needs a name and a type"},
		{tree{}, "", "v.Children[]: govalue.tree contains itself"},
		{nest{}, "", "contains itself"},
		{struct{ C chan int }{}, "", "v.C: values of type chan int cannot be shown"},
		{[]any{1}, "", "cannot be shown"},
		{struct{ a int }{}, "", "no exported field"},
		{map[base]int{}, "", "keys of type"},
		{map[int64]int{1 << 60: 1, 1<<60 + 1: 2}, "", "two keys are the same state"},
		{[][]int{{1}, {1, 2}}, "over=p", "both 1 and 2"},
		{[]int{}, "over=a b", `over names "b"`},
		{1, "a,units=K", `"units=K" is not an option`},
		{[]int{}, "over=t[s", "units in brackets"},
		{image.Black, "", "more than"},
		{[]image.Point{}, "p,over=p", `"p" is REAL2D here, but LIST in v`},
	} {
		if err := new(Shelf).Put("v", c.value, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%T %q gives %v, want %q", c.value, c.options, err, c.want)
		}
	}
}

func TestRecording(t *testing.T) {
	var s Shelf
	put(t, &s, "still", []int{1}, "")
	put(t, &s, "word", "a", "")
	s.Record()
	put(t, &s, "word", "b", "")
	put(t, &s, "late", 5, "")
	s.Record()
	early := s.Objects()
	s.Record()
	put(t, &s, "word", "c", "")
	all := s.Objects()
	got := []string{text(early.Shown[1]), text(all.Shown[0]), text(all.Shown[1]), text(all.Shown[2]), text(all.Latest[1])}
	if want := "[0:a 1:b] | [0:1] | [0:a 1:b 2:b] | [1:5 2:5] | c"; strings.Join(got, " | ") != want || !all.Stepped {
		t.Errorf("got %q, want %s", got, want)
	}
	if err := s.Put("word", 3, ""); err == nil {
		t.Error("a recorded value changed its type")
	}
}

// Whichever levels come out dense, each step must read as its value does alone.
func TestStepsMatchTheirValues(t *testing.T) {
	type record struct {
		Grid  [][]int16 `avid:",over=p"`
		Lists map[string][]*int
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var s Shelf
		var want []string
		for step := range 1 + random.IntN(3) {
			r, width := record{Lists: map[string][]*int{}}, 1+random.IntN(2)
			for range 1 + random.IntN(2) {
				r.Grid = append(r.Grid, []int16{int16(random.IntN(99)), int16(step)}[:width])
			}
			for range random.IntN(3) {
				r.Lists[fmt.Sprint("k", random.IntN(2))] = []*int{new(random.IntN(99)), nil, new(step)}[:random.IntN(4)]
			}
			put(t, &s, "v", r, "")
			s.Record()
			want = append(want, fmt.Sprint(step, ":", text(object(t, r, ""))))
			if got := text(s.Objects().Shown[0]); got != fmt.Sprint(want) {
				t.Fatalf("got  %s\nwant %s", got, want)
			}
		}
	}
}

func FuzzTag(f *testing.F) {
	f.Add("brightness,unit=K,over=time[m s-1] location")
	f.Fuzz(func(t *testing.T, options string) {
		var s Shelf
		if s.Put("v", [][][]int{{{7}}}, options) == nil && !strings.Contains(text(s.Objects().Shown[0]), ":7") {
			t.Error("the value is lost")
		}
	})
}

func BenchmarkGrid(b *testing.B) {
	const side = 1024
	rows := make([][]float32, side)
	for i := range rows {
		rows[i] = make([]float32, side)
	}
	b.Run("Put", func(b *testing.B) {
		var s Shelf
		for b.Loop() {
			put(b, &s, "v", rows, "over=p")
		}
	})
	b.Run("copy", func(b *testing.B) {
		for b.Loop() {
			flat := make([]float32, 0, side*side)
			for _, row := range rows {
				flat = append(flat, row...)
			}
			data.NewColumn(flat)
		}
	})
}
