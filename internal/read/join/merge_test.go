package join

import (
	"strings"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

func TestFilesOfOtherVariablesAreMerged(t *testing.T) {
	open := func(path string) (*source.File, error) {
		x, steps := &source.Dim{Name: "x", Len: 2}, data.Steps{Step: 1}
		if path == "staggered" {
			steps.Start = 0.5
		}
		x.Coord = &source.Var{Quantity: data.Quantity{Name: "x"}, Dims: []*source.Dim{x}, Source: steps, Auxiliary: true}
		v := &source.Var{Quantity: data.Quantity{Name: path}, Dims: []*source.Dim{x}, Source: data.Constant(1, 2)}
		return &source.File{Path: path, Grid: &source.Grid{Dims: []*source.Dim{x}, Vars: []*source.Var{x.Coord, v}}}, nil
	}
	f, err := Files("*", []string{"u", "v"}, open)
	if err != nil || len(f.Grid.Dims) != 1 || len(f.Grid.Vars) != 3 || variable(f.Grid, "v").Dims[0] != f.Grid.Dims[0] {
		t.Fatalf("got %+v, %v", f, err)
	}
	if _, err := Files("*", []string{"u", "staggered"}, open); err == nil || !strings.Contains(err.Error(), "dimension x differs") {
		t.Errorf("got %v, want the dimension that differs", err)
	}
}
