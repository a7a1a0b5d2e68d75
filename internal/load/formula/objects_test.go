package formula

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/avid/avid/data"
)

func over[T data.Number](samples []T, axes ...*data.Axis) data.Field {
	f := data.Field{Axes: axes}
	f.Source = data.NewColumn(samples, f.Shape()...)
	return f
}

func scalar(f data.Field) *data.Node { return &data.Node{Fields: []data.Field{f}} }

func arrayOf(states data.Field, values *data.Node) *data.Node {
	return &data.Node{Axes: states.Axes[len(states.Axes)-1:], Fields: []data.Field{states}, Range: values}
}

func series[T data.Number](states []T, values ...int16) *data.Node {
	axis := &data.Axis{Len: len(states)}
	return arrayOf(over(states, axis), scalar(over(values, axis)))
}

const twoSeries = "REAL x, v\nDATA a (x -> v) FROM 'a'\nDATA b (x -> v) FROM 'b'\n"

func TestObjectsAreMatchedByState(t *testing.T) {
	a, b := series([]float64{0.1, 0.2, 0.3}, 10, 20, 30), series([]float32{0.4, 0.3, 0.2}, 4, 3, 2)
	wantValues(t, "descending, shifted, float32", computed(t, twoSeries+"DATA f (x -> v) = a - b", a, b), missing, 18, 27)
	wantValues(t, "the first gives the states", computed(t, twoSeries+"DATA g (x -> v) = -b\nDATA f (x -> v) = g + a", a, b), missing, 27, 18)
	wantValues(t, "STATES win", computed(t, twoSeries+"STATES x = [0.3, 0.25]\nDATA f (x -> v) = a", a, b), 30, missing)

	c, d := series([]int8{0, 1}, 1, 2), series([]int8{0, 1}, 30, 40)
	c.Fields[0].Labels, d.Fields[0].Labels = []string{"p", "q"}, []string{"q", "r"}
	wantValues(t, "labels", computed(t, "STRING x\n"+strings.Replace(twoSeries, "x, ", "", 1)+"DATA f (x -> v) = a + b", c, d), missing, 32)

	file := declarations(t, twoSeries+"DATA g (x -> v) = b\nDATA f (x -> v) = a - g")
	if _, err := Objects(file, storedObjects(file, []*data.Node{a, series([]int8{7}, 1)})); err == nil || !strings.Contains(err.Error(), "no state in common") {
		t.Errorf("got %v for disjoint states", err)
	}
	if got := must(New(file, nil))(t).Uses("f"); !slices.Equal(got, []string{"a", "g", "b"}) {
		t.Errorf("f uses %v", got)
	}
}

// counting notes the samples that are read.
type counting struct {
	data.Source
	samples *int
}

func (c counting) Read(start, count []int) (data.Column, error) {
	column, err := c.Source.Read(start, count)
	*c.samples += column.Len()
	return column, err
}

func TestReadsOnlyWhatHasChanged(t *testing.T) {
	y, x, samples := &data.Axis{Len: 2}, &data.Axis{Len: 3}, 0
	values := over([]uint8{1, 2, 3, 4, 5, 6}, y, x)
	values.Source = counting{values.Source, &samples}
	f := computed(t, "REAL t, y, x, v\nSTATES t = [10, 20]\nDATA a (y -> (x -> v)) FROM 'a'\nDATA f (t -> (x -> (y -> v))) = a^2 + t",
		arrayOf(over([]int8{0, 1}, y), arrayOf(over([]int8{0, 1, 2}, x), scalar(values))))
	for frame, want := range [][]float64{{14, 35, 19, 46}, {24, 45, 29, 56}} {
		got := must(scalars(f.Root)[0].Source.Read([]int{frame, 1, 0}, []int{1, 2, 2}))(t).Floats()
		if !slices.Equal(got, want) || samples != 4 {
			t.Errorf("frame %d: got %v after reading %d samples, want %v after 4", frame, got, samples, want)
		}
	}
}

func TestRaggedObjects(t *testing.T) {
	k := &data.Axis{Len: 2}
	j := &data.Axis{Len: 3, Parent: k, Offsets: []int{0, 1, 3}}
	i := &data.Axis{Len: 4, Parent: j, Offsets: []int{0, 2, 2, 4}}
	a := arrayOf(over([]int16{1000, 2000}, k), arrayOf(over([]int16{100, 200, 300}, j), arrayOf(over([]int8{10, 20, 10, 30}, i), scalar(over([]int8{1, 2, 3, 4}, i)))))
	const source = "REAL k, j, i, v\nDATA a (k -> (j -> (i -> v))) FROM 'a'\n"
	wantValues(t, "ragged", computed(t, source+"DATA f (k -> (j -> (i -> v))) = k + j + i + a", a), 1111, 1122, 2313, 2334)
	file := declarations(t, source+"DATA f (i -> (k -> (j -> v))) = a")
	if _, err := Objects(file, storedObjects(file, []*data.Node{a})); err == nil || !strings.Contains(err.Error(), "must nest it as its source does") {
		t.Errorf("got %v for another nesting", err)
	}
}

func TestObliqueGridsGiveTruePositions(t *testing.T) {
	y, x := &data.Axis{Len: 2}, &data.Axis{Len: 2}
	a := &data.Node{
		Axes: []*data.Axis{y, x}, Fields: []data.Field{over([]int8{0, 1}, x), over([]int8{0, 1}, y)},
		Placement: &data.Affine{{1, 10, 0, 100}, {0, 1}}, Range: scalar(over([]int8{1, 1, 1, 2}, y, x)),
	}
	wantValues(t, "oblique", computed(t, "REAL2D p\nREAL v\nDATA a (p -> v) FROM 'a'\nDATA f (p -> v) = a * p.x", a), 100, 101, 110, 222)
}

func TestConcurrentFrames(t *testing.T) {
	f := scalars(computed(t, "REAL t, x, v\nSTATES t = 0 .. 7 COUNT 8\nSTATES x = [1, 2]\nDATA f (t -> (x -> v)) = t^2 - x^2").Root)[0]
	var frames sync.WaitGroup
	for frame := range 8 {
		frames.Go(func() {
			square := float64(frame * frame)
			for range 100 {
				if got, err := f.Source.Read([]int{frame, 0}, []int{1, 2}); err != nil || !slices.Equal(got.Floats(), []float64{square - 1, square - 4}) {
					t.Errorf("frame %d: got %v, %v", frame, got.Floats(), err)
				}
			}
		})
	}
	frames.Wait()
}
