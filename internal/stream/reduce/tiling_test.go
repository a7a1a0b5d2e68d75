package reduce

import (
	"fmt"
	"testing"

	"github.com/avid/avid/data"
)

func TestOutagesHaveNoCell(t *testing.T) {
	for want, times := range map[string][]float64{
		"[2 2 2 2 2 2]":         {0, 2, 4, 100, 102, 104},
		"[2 2 2 2 2]":           {0, 2, 4, 8, 10},
		"[2 2 2 2 2 2 2]":       {0, 2, 4, 50, 100, 102, 104},
		"[2 2 2 2 3 4 4 4 4]":   {0, 2, 4, 6, 8, 12, 16, 20, 24},
		"[1 2 2.5 4.5 5.5 4 4]": {0, 1, 4, 6, 13, 17, 21},
	} {
		if got := fmt.Sprint(Weights(data.Quantity{Calendar: "standard"}, times)); got != want {
			t.Errorf("%v: got the widths %s, want %s", times, got, want)
		}
	}
}

func TestStatedTiles(t *testing.T) {
	ends := func(i int) float64 { return []float64{31, 59}[i] }
	for want, bounds := range map[string][][2]float64{
		"[{0 31} {31 59}]":  {{59, 31}, {31, 0}},
		"[{0 32} {32 59}]":  {{0, 31}, {32, 59}},
		"[{30 31} {58 59}]": {{30, 31}, {58, 59}},
		"[]":                {{0, 31}, {0, 59}},
	} {
		if got := fmt.Sprint(statedTiles(bounds, ends, 2)); got != want {
			t.Errorf("%v: got %s, want %s", bounds, got, want)
		}
	}
}

func TestOnlyLongOutagesBreakALine(t *testing.T) {
	for want, records := range map[int][][]float64{
		0: {{1, 2, 3, 6, 7, 8}, {0, 1, 2, 3, 4, 24, 48}, {1, 10, 100, 1e3, 1e4, 1e5}, {1, 2, 3, 90}, {1, 2, 50, 3, 4}},
		1: {{1, 2, 3, 20, 21, 22}, {22, 21, 20, 3, 2, 1}},
	} {
		for _, times := range records {
			got := 0
			for i := range times {
				if Breaks(func(k int) float64 { return times[k] }, i, len(times)) {
					got++
				}
			}
			if got != want {
				t.Errorf("%v has %d breaks, want %d", times, got, want)
			}
		}
	}
}
