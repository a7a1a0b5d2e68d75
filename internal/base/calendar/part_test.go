package calendar

import (
	"math"
	"slices"
	"testing"
	"time"
)

func TestPartsAgreeWithTheStandardLibrary(t *testing.T) {
	for at := time.Date(1899, 12, 1, 0, 30, 0, 0, time.UTC); at.Year() < 2030; at = at.Add(1013 * time.Hour) {
		want := map[Part]int{
			Year: at.Year(), Month: int(at.Month()), Day: at.Day(), DayOfYear: at.YearDay(), Hour: at.Hour(),
			Weekday: (int(at.Weekday())+6)%7 + 1,
		}
		for part, n := range want {
			if got := part.Of(Standard, float64(at.Unix())); got != float64(n) {
				t.Fatalf("the %s of %s is %v, want %d", part, at, got, n)
			}
		}
	}
}

func TestPartsInOtherCalendars(t *testing.T) {
	for _, c := range []struct {
		calendar, date, part string
		want                 float64
	}{
		{Day360, "2001-02-30", "dayofyear", 60},
		{NoLeap, "2000-03-01", "dayofyear", 60},
		{AllLeap, "2001-03-01", "dayofyear", 61},
		{Julian, "1582-10-04", "weekday", 4},
		{Standard, "1582-10-15", "weekday", 5},
		{Day360, "2001-12-30", "season", 0},
		{Day360, "2001-03-01", "season", 1},
		{NoLeap, "2001-11-30", "season", 3},
	} {
		part, _ := PartNamed(c.part)
		seconds, _ := Parse(c.calendar, c.date)
		if got := part.Of(c.calendar, seconds); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if !math.IsNaN(Month.Of(Gregorian, math.NaN())) {
		t.Error("a MISSING date has a month")
	}
}

func TestMiddles(t *testing.T) {
	got := Middles([]float64{10, 20}, [][2]float64{{0, 10}, {math.NaN(), 20}})
	if !slices.Equal(got, []float64{5, 20}) {
		t.Errorf("got %v", got)
	}
}

func TestPeriod(t *testing.T) {
	for text, want := range map[string][2]string{
		"2001":                   {"2001-01-01", "2002-01-01"},
		"-0044":                  {"-0044-01-01", "-0043-01-01"},
		"2001-12":                {"2001-12-01", "2002-01-01"},
		"2001-02-30":             {"2001-02-30", "2001-03-01"},
		"2001-02-03 04":          {"2001-02-03T04:00:00", "2001-02-03T05:00:00"},
		"2001-02-03T04:05+01:00": {"2001-02-03T03:05:00", "2001-02-03T03:06:00"},
		"2001-02-03T04:05 UTC":   {"2001-02-03T04:05:00", "2001-02-03T04:06:00"},
		"2001-02-03T04:05:06":    {"2001-02-03T04:05:06", "2001-02-03T04:05:06"},
	} {
		start, end, ok := Period(Day360, text)
		if got := [2]string{Format(Day360, start), Format(Day360, end)}; !ok || got != want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}
