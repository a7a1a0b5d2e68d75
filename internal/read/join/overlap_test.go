package join

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// run is a file of v over time.
type run struct {
	times, values []float64
	implied       bool // the times are an auxiliary coordinate
	meanings      []source.Meaning
}

func joinRuns(runs map[string]run) (*source.Var, error) {
	f, err := Files("*", slices.Sorted(maps.Keys(runs)), func(path string) (*source.File, error) {
		r := runs[path]
		dims := []*source.Dim{{Name: "time", Len: len(r.times)}}
		times := &source.Var{Quantity: data.Quantity{Name: "time", Calendar: "standard"}, Dims: dims, Source: data.NewColumn(r.times), Auxiliary: true}
		if r.implied {
			times.Name = "XTIME"
			dims[0].Implied = times
		} else {
			dims[0].Coord = times
		}
		v := &source.Var{Quantity: data.Quantity{Name: "v"}, Dims: dims, Source: data.NewColumn(r.values), Meanings: r.meanings}
		return &source.File{Path: path, Grid: &source.Grid{Dims: dims, Vars: []*source.Var{times, v}}}, nil
	})
	if err != nil {
		return nil, err
	}
	return variable(f.Grid, "v"), nil
}

func TestSharedStepsAreTakenOnce(t *testing.T) {
	for _, c := range []struct {
		times, values []float64
		implied       bool
		want          string
	}{
		{[]float64{2, 3}, []float64{12, 13}, false, "[10 11 12 13]"},
		{[]float64{1, 2}, []float64{11, 12}, false, "[10 11 12]"},
		{[]float64{2, 3}, []float64{99, 13}, false, "overlaps"},
		{[]float64{2, 3}, []float64{12, 13}, true, "[10 11 12 13]"},
		{[]float64{2, 3}, []float64{99, 13}, true, "[99 13 10 11 12]"},
	} {
		v, err := joinRuns(map[string]run{
			"a": {times: c.times, values: c.values, implied: c.implied},
			"b": {times: []float64{0, 1, 2}, values: []float64{10, 11, 12}, implied: c.implied},
		})
		got := fmt.Sprint(err)
		if err == nil {
			all, _ := data.Load(v.Source, []int{v.Dims[0].Len})
			got = fmt.Sprint(all.Floats())
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("%v: got %s", c, got)
		}
	}
}

func TestFlagsKeepTheirMeanings(t *testing.T) {
	flags := func(first, second string) []source.Meaning {
		return []source.Meaning{{Text: first}, {Value: 1, Text: second}}
	}
	v, err := joinRuns(map[string]run{
		"a": {times: []float64{0, 1}, values: []float64{0, 1}, meanings: flags("sea", "land")},
		"b": {times: []float64{2, 3}, values: []float64{0, 1}, meanings: flags("land", "ice")},
	})
	if err != nil {
		t.Fatal(err)
	}
	all, _ := data.Load(v.Source, []int{4})
	if got := fmt.Sprint(all.Floats(), v.Meanings); got != "[0 1 1 2] [{0 sea} {1 land} {2 ice}]" {
		t.Error(got)
	}
}
