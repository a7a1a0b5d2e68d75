package bind

import (
	"fmt"
	"math"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

func TestFlagsReadAsMeaningsOrNumbers(t *testing.T) {
	for _, c := range []struct {
		class typelang.Class
		rows  int
		want  string
	}{
		{typelang.String, 1, "[sea land 7] [1 0 NaN 2]"},
		{typelang.String, mostSurveyed, "[sea land unlisted] [1 0 NaN 2]"},
		{typelang.Integer, 1, "[] [10 20 NaN 7]"},
	} {
		dims := []*source.Dim{{Name: "y", Len: c.rows}, {Name: "x", Len: 4}}
		v := &source.Var{Dims: dims, Whole: true, Meanings: []source.Meaning{{Value: 20, Text: "sea"}, {Value: 10, Text: "land"}}}
		v.Name, v.Source = "cover", data.NewColumn([]float64{10, 20, math.NaN(), 7}).Arrange([]int{-1, 0}, []int{c.rows, 4})
		over := func(name string, of *typelang.Type) *typelang.Type {
			return &typelang.Type{Atom: &typelang.Atom{Name: name, Class: typelang.Integer}, Range: of}
		}
		d := &typelang.Data{Type: over("y", over("x", &typelang.Type{Atom: &typelang.Atom{Name: "cover", Class: c.class}}))}
		o, err := Object(d, nil, &source.File{Grid: &source.Grid{Dims: dims, Vars: []*source.Var{v}}})
		if err != nil {
			t.Fatal(err)
		}
		f := o.Root.Range.Range.Fields[0]
		row, err := f.Source.Read([]int{0, 0}, []int{1, 4})
		if got := fmt.Sprint(f.Labels, row.Floats()); err != nil || got != c.want {
			t.Errorf("got %s and %v, want %s", got, err, c.want)
		}
	}
}
