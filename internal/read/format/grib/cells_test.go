package grib

import (
	"math"
	"testing"
)

func TestCellsOfAReducedGridMeet(t *testing.T) {
	m := cellsOf([]row{{0, 90, 4}, {0, 45, 8}, {0, 30, 12}, {0, 72, 5}}, []float64{67.5, 22.5, -22.5, -67.5})
	if err := m.Check(); err != nil || m.Len() != 29 {
		t.Fatalf("%d cells, %v", m.Len(), err)
	}
	for _, node := range m.Edges(true).Corners {
		if at := m.At(node); math.Abs(at[1]) != 90 {
			t.Fatalf("the mesh is open at %v", at)
		}
	}
	var got [][2]float64
	for _, node := range m.Of(1) {
		got = append(got, [2]float64{m.At(node)[0], m.At(node)[1]})
	}
	want := [][2]float64{{135, 90}, {45, 90}, {45, 45}, {67.5, 45}, {112.5, 45}, {135, 45}}
	if len(got) != len(want) || [6][2]float64(got) != [6][2]float64(want) {
		t.Errorf("the second cell is %v, want %v", got, want)
	}
}
