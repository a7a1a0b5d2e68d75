package calendar

import "testing"

func TestPeriodsStart(t *testing.T) {
	for _, c := range [][4]string{
		{Gregorian, "month", "2001-02-28T23:59", "2001-02-01"},
		{Gregorian, "season", "2001-02-28", "2000-12-01"},
		{Gregorian, "3 months", "2001-06-30", "2001-04-01"},
		{Gregorian, "10 years", "1969-06-30", "1960-01-01"},
		{Gregorian, "week", "1969-12-28", "1969-12-22"},
		{Gregorian, "6hours", "1950-01-01T17:00", "1950-01-01T12:00"},
		{Julian, "week", "1582-10-04", "1582-10-01"},
		{Day360, "month", "2001-02-30", "2001-02-01"},
		{NoLeap, "year", "0001-12-31", "0001-01-01"},
	} {
		p, _ := ParsePeriods(c[1])
		at, _ := Parse(c[0], c[2])
		want, _ := Parse(c[0], c[3])
		if got := p.Start(c[0], p.Index(c[0], at)); got != want {
			t.Errorf("%v starts at %s", c, Format(c[0], got))
		}
	}
	for _, text := range []string{"", "0 days", "fortnight", "1.5 days", "-1 day", "10"} {
		if _, ok := ParsePeriods(text); ok {
			t.Errorf("%q is read", text)
		}
	}
}
