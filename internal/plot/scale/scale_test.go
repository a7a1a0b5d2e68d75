package scale

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
)

func written(ticks Ticks) string {
	var labels []string
	for _, t := range ticks.Major {
		labels = append(labels, t.Text())
	}
	return strings.TrimSpace(strings.Join(labels, "|") + " " + ticks.Note)
}

func dates(t *testing.T, cal, from, to string) Scale {
	t.Helper()
	low, ok := calendar.Parse(cal, from)
	high, ok2 := calendar.Parse(cal, to)
	if !ok || !ok2 {
		t.Fatalf("cannot read %s or %s", from, to)
	}
	return Scale{Kind: Date, Calendar: cal, Min: low, Max: high}
}

func TestTicks(t *testing.T) {
	// Labels must not follow the machine's zone.
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	time.Local = time.FixedZone("far east", 13*3600)

	for want, s := range map[string]Scale{
		"−0.2|0.0|0.2|0.4|0.6":                           {Min: -0.25, Max: 0.7},
		"0|1|2":                                          {Min: 0, Max: 2, Whole: true},
		"0|1|2|3|4 ×10⁹":                                 {Min: 0, Max: 4.2e9},
		"1|2|3|4|5 ×10⁻⁷":                                {Min: 1e-7, Max: 5e-7},
		"0|1|2|3|4 +1000000000":                          {Min: 1e9, Max: 1e9 + 4},
		"4512000|4514000|4516000|4518000":                {Min: 4511000, Max: 4519000},
		"0°|90°E|180°|90°W|0°":                           {Min: 0, Max: 360, Role: data.Longitude},
		"60°S|30°S|0°|30°N|60°N":                         {Min: -70, Max: 70, Role: data.Latitude},
		"0.1|1|10|100|1000":                              {Kind: Log, Min: 0.1, Max: 2000},
		"10⁰|10³|10⁶|10⁹|10¹²":                           {Kind: Log, Min: 1, Max: 1e12},
		"−10|−1|0|1|10":                                  {Kind: Symlog, Min: -20, Max: 20, Threshold: 1},
		"3|7|40":                                         Categories([]string{"3", "7", "40"}, []float64{3, 7, 40}),
		"1900|1950|2000|2050":                            dates(t, "360_day", "1860", "2099"),
		"Jan 2001|Jul|Jan 2002|Jul":                      dates(t, "noleap", "2001", "2002-12"),
		"28 Feb 2001|29 Feb|30 Feb|1 Mar":                dates(t, "360_day", "2001-02-28", "2001-03-01T12:00"),
		"3 Oct 1582|4 Oct|15 Oct|16 Oct":                 dates(t, "standard", "1582-10-03", "1582-10-16T12:00"),
		"18:00 31 Dec 1999|00:00 1 Jan 2000|06:00|12:00": dates(t, "standard", "1999-12-31T15:00", "2000-01-01T14:00"),
	} {
		if got := written(s.Ticks(4)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFittedTicksNeverCollide(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	size := func(t Tick) float64 { return 7*float64(utf8.RuneCountInString(t.Label)) + 6 }
	for range 3000 {
		low := random.NormFloat64() * math.Pow10(random.IntN(40)-20)
		span := random.Float64() * math.Pow10(random.IntN(40)-20)
		s := Scale{Kind: []Kind{Linear, Log, Symlog, Date}[random.IntN(4)], Calendar: "standard", Threshold: Threshold(math.Abs(low) + span)}
		if s.Kind == Log {
			low = math.Abs(low)
		}
		s = s.Spanning(low, low+span)
		length := 40 + 900*random.Float64()
		ticks := s.Fit(length, 70, size).Major
		if len(ticks) == 0 && s.Kind != Date {
			t.Fatalf("%+v has no ticks", s)
		}
		for i, tick := range ticks {
			at := s.Fraction(tick.Value)
			if !(at > -0.01 && at < 1.01) {
				t.Fatalf("%+v: tick %v is off the scale", s, tick)
			}
			if i > 0 && (at-s.Fraction(ticks[i-1].Value))*length < (size(tick)+size(ticks[i-1]))/2-1e-6 {
				t.Fatalf("%+v in %g: %v touches %v", s, length, tick, ticks[i-1])
			}
		}
	}
}

func TestWidestRange(t *testing.T) {
	s := Scale{}.Spanning(-math.MaxFloat64, math.MaxFloat64)
	if got := written(s.Ticks(4)); got != "−1|0|1 ×10³⁰⁸" || s.Fraction(0) != 0.5 {
		t.Errorf("got %s, with zero at %g", got, s.Fraction(0))
	}
}

func TestLimitsWithoutAPlace(t *testing.T) {
	for _, limits := range [][2]float64{{-2, 10}, {0, 0}, {math.NaN(), math.Inf(1)}, {5e-324, 5e-324}} {
		s := Scale{Kind: Log}.Spanning(limits[0], limits[1])
		if ticks := s.Ticks(5); !(s.Min > 0 && s.Min < s.Max) || len(ticks.Major) > 20 {
			t.Errorf("%v gives %g to %g, with %d ticks", limits, s.Min, s.Max, len(ticks.Major))
		}
	}
}

func TestValueUndoesFraction(t *testing.T) {
	for _, s := range []Scale{{Min: -3, Max: 90}, {Kind: Log, Min: 0.1, Max: 90}, {Kind: Symlog, Min: -50, Max: 90, Threshold: 1}} {
		if got := s.Value(s.Fraction(7)); math.Abs(got-7) > 1e-12 {
			t.Errorf("%+v: 7 came back as %g", s, got)
		}
	}
}

func TestLevels(t *testing.T) {
	s := Scale{Min: 0, Max: 0.73}
	if got, want := s.Levels(8), []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for count := 1; count < 40; count++ {
		if got := s.Exactly(count); len(got) != count || !slices.IsSorted(got) || got[0] <= s.Min || got[count-1] >= s.Max {
			t.Errorf("%d levels: got %v", count, got)
		}
	}
}

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{
		0: "0", -1.5: "−1.5", 287.1549: "287.2", 123456.7: "123457", 0.00012: "0.00012", 2.5e-7: "2.5×10⁻⁷", -1e9: "−10⁹", 1.1e9: "1.1×10⁹",
	} {
		if got := Number(v); got != want {
			t.Errorf("%g: got %s, want %s", v, got, want)
		}
	}
	if got := Distinct([]float64{1000.001, 1000.002}); got[0] != "1000.001" || got[1] != "1000.002" {
		t.Errorf("got %v", got)
	}
}

func TestShortAxisHasTwoTicks(t *testing.T) {
	s := Scale{Min: -46, Max: 46}
	if ticks := s.Fit(120, 60, func(Tick) float64 { return 20 }).Major; len(ticks) < 2 {
		t.Errorf("the ticks are %v", ticks)
	}
}
