package geom

import (
	"fmt"
	"slices"
	"testing"
)

func TestCells(t *testing.T) {
	even, flat := []float64{-0.5, 0.5, 1.5, 2.5}, []float64{-1, 1}
	for name, c := range map[string]struct {
		grid   Grid
		points []Vec
		want   string
	}{
		"a point":                  {Grid{even, even, flat}, []Vec{{1, 2}, {1, 2}}, "[[1 2 0]]"},
		"an interval":              {Grid{even, flat, flat}, []Vec{{2}, {1}}, "[[1 0 0] [2 0 0]]"},
		"corners are not entered":  {Grid{even, even, flat}, []Vec{{0, 0}, {2, 2}}, "[[0 0 0] [1 1 0] [2 2 0]]"},
		"a knight's move":          {Grid{even, even, flat}, []Vec{{0, 0}, {2, 1}}, "[[0 0 0] [1 0 0] [1 1 0] [2 1 0]]"},
		"a triangle":               {Grid{even, even, flat}, []Vec{{0, 0}, {2, 0}, {0, 2}}, "[[0 0 0] [1 0 0] [2 0 0] [0 1 0] [1 1 0] [0 2 0]]"},
		"uneven cells":             {Grid{{0, 1, 10}, {0, 9, 10}, flat}, []Vec{{0.5, 0.5}, {9.5, 9.5}}, "[[0 0 0] [1 0 0] [1 1 0]]"},
		"a diagonal of the volume": {Grid{even, even, even}, []Vec{{0, 2, 0}, {2, 0, 2}}, "[[0 2 0] [1 1 1] [2 0 2]]"},
	} {
		if got := fmt.Sprint(slices.Collect(c.grid.Cells(c.points))); got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}
