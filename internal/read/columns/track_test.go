package columns

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestTrack(t *testing.T) {
	const rows = 200
	random := rand.New(rand.NewPCG(1, 2))
	column := func(value func(row float64) float64) (values []float64) {
		for row := range rows {
			values = append(values, value(float64(row)))
		}
		return values
	}
	time, noise := column(func(i float64) float64 { return i }), func(float64) float64 { return random.Float64() }
	turn := column(func(i float64) float64 { return math.Mod(i, 2) })
	apart := column(func(i float64) float64 { return 1000 * math.Mod(i, 2) })
	for _, c := range []struct {
		name       string
		groups     Groups
		time, x, y []float64
		want       bool
	}{
		{"a journey", Whole(rows), time, time, column(noise), true},
		{"a journey out of order", Whole(rows), column(noise), time, column(noise), false},
		{"a line at one time", Whole(rows), make([]float64, rows), time, time, false},
		{"events", Whole(rows), time, column(noise), column(noise), false},
		{"two things by turns", Whole(rows), time, time, apart, false},
		{"the two told apart", Whole(rows).By(turn), time, time, apart, true},
		{"two stations", Whole(rows).By(turn), time, apart, apart, false},
		{"events in two regions", Whole(rows).By(turn), time, column(noise), apart, false},
	} {
		if _, got := c.groups.Track(c.time, c.x, c.y); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
