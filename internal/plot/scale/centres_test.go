package scale

import (
	"strings"
	"testing"
)

func TestTicksKeepBetweenTheCentresOfWideCells(t *testing.T) {
	for want, s := range map[string]Scale{
		"1 7":        {Min: -2, Max: 10, Centres: [2]float64{1, 7}},
		"0 10 20 30": {Min: -5, Max: 40, Centres: [2]float64{0, 30}},
	} {
		var labels []string
		for _, tick := range s.Ticks(5).Major {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
