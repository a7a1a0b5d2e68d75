package calendar

import (
	"math"
	"testing"
	"time"
)

var all = []string{Gregorian, Standard, Julian, NoLeap, AllLeap, Day360}

// next is the plain twin of the day arithmetic: it turns the page of a calendar.
func next(cal string, d Date) Date {
	if cal == Standard && d == (Date{Year: 1582, Month: 10, Day: 4}) {
		return Date{Year: 1582, Month: 10, Day: 15}
	}
	julian := cal == Julian || cal == Standard && d.Year < 1582
	leap := cal == AllLeap || cal != NoLeap && d.Year%4 == 0 && (julian || d.Year%100 != 0 || d.Year%400 == 0)
	length := []int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[d.Month-1]
	if cal == Day360 {
		length = 30
	} else if leap && d.Month == 2 {
		length++
	}
	d.Day++
	if d.Day > length {
		d.Day, d.Month, d.Year = 1, d.Month%12+1, d.Year+d.Month/12
	}
	return d
}

func TestEveryDay(t *testing.T) {
	for _, cal := range all {
		if got := ToSeconds(cal, Date{Year: 1970, Month: 1, Day: 1}); got != 0 {
			t.Errorf("%s: the epoch is at %v", cal, got)
		}
		d := Date{Year: -405, Month: 1, Day: 1}
		for at := ToSeconds(cal, d); d.Year < 2105; at += secondsPerDay {
			after := next(cal, d)
			if ToDate(cal, at) != d || ToSeconds(cal, d) != at || after.Day == 1 && DaysInMonth(cal, d.Year, d.Month) != d.Day {
				t.Fatalf("%s: %v at %v, but got %v and %v", cal, d, at, ToDate(cal, at), ToSeconds(cal, d))
			}
			d = after
		}
	}
}

func TestGregorianMatchesTime(t *testing.T) {
	for at := int64(-4e12); at < 4e12; at += 987654321 {
		u := time.Unix(at, 0).UTC()
		want := Date{u.Year(), int(u.Month()), u.Day(), u.Hour(), u.Minute(), float64(u.Second())}
		if got := ToDate(Gregorian, float64(at)); got != want {
			t.Fatalf("%d: got %v, want %v", at, got, want)
		}
	}
}

func TestParseAndFormat(t *testing.T) {
	for _, c := range []struct{ cal, text, want string }{
		{Gregorian, "2001", "2001-01-01"},
		{Gregorian, "2001-03", "2001-03-01"},
		{Gregorian, "2001-03-04 05:06", "2001-03-04T05:06:00"},
		{Gregorian, "2001-03-04T05:06:10.25Z", "2001-03-04T05:06:10.25"},
		{Gregorian, "2001-03-04T00:30:00+01:00", "2001-03-03T23:30:00"},
		{Gregorian, "2001-03-04T24:00", "2001-03-05"},
		{Gregorian, "1969-12-31T23:59:59.9999999", "1970-01-01"},
		{Julian, "-0044-03-15", "-0044-03-15"},
		{"365_days", "12345-06-07", "+12345-06-07"},
		{Day360, "2000-02-30", "2000-02-30"},
		{Standard, "1500-02-29", "1500-02-29"},
		{Gregorian, "1500-02-29", ""},
		{Standard, "1582-10-10", ""},
		{NoLeap, "2000-02-29", ""},
		{Gregorian, "2000-00-01", ""},
		{Gregorian, "2000-01-01T24:01", ""},
		{Gregorian, "2000-01-01x", ""},
		{Gregorian, "850", ""},
		{Gregorian, "20010304", ""},
		{Gregorian, "", ""},
	} {
		got := ""
		if at, ok := Parse(c.cal, c.text); ok {
			got = Format(c.cal, at)
		}
		if got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.cal, c.text, got, c.want)
		}
	}
}

func TestConvertKeepsTheName(t *testing.T) {
	for text, want := range map[string]string{"2001-07-16T12:00:00": "2001-07-16T12:00:00", "2001-02-30": "2001-02-28"} {
		at, _ := Parse(Day360, text)
		if got := Format(Standard, Convert(Day360, Standard, at)); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	if got := Convert(Day360, Standard, math.NaN()); !math.IsNaN(got) {
		t.Errorf("MISSING became %v", got)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("2001-03-04T05:06:07.5-03:30")
	f.Fuzz(func(t *testing.T, text string) {
		for _, cal := range all {
			if at, ok := Parse(cal, text); ok && math.Abs(at) < 1e15 {
				if again, ok := Parse(cal, Format(cal, at)); !ok || math.Abs(again-at) > 2e-6+math.Abs(at)*1e-15 {
					t.Errorf("%s %q: %v came back as %v", cal, text, at, again)
				}
			}
		}
	})
}
