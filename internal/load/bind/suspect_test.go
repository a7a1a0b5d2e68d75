package bind

import (
	"math"
	"slices"
	"testing"
)

func TestUndeclaredFills(t *testing.T) {
	single := func(x float32) float64 { return float64(x) }
	for _, c := range []struct{ values, want []float64 }{
		{[]float64{270, 300, single(-1e30), single(-1e30)}, []float64{single(-1e30)}},
		{[]float64{1e20, -9999, 1, 2, math.Inf(1), math.NaN()}, []float64{1e20, -9999}},
		{[]float64{0x1.ep122}, []float64{0x1.ep122}},
		{[]float64{-5000, -999, 0}, nil},
		{[]float64{1e30, 1.23456e30, 3.14159e29}, nil},
		{[]float64{1e10, 2e10, 3e10}, nil},
		{[]float64{0, 1e12, 2e12}, nil},
		{[]float64{999, 999}, nil},
	} {
		if got, _ := undeclaredFills(c.values); !slices.Equal(got, c.want) {
			t.Errorf("%v: got %v", c.values, got)
		}
	}
}
