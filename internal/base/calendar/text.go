package calendar

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Format writes an instant in ISO 8601, as 2001-01-16T12:00:00, or the date alone at midnight.
// It gives "" for what is not a finite number.
func Format(cal string, seconds float64) string {
	if math.IsNaN(seconds) || math.IsInf(seconds, 0) {
		return ""
	}
	d := ToDate(cal, seconds)
	sign := ""
	if d.Year < 0 {
		d.Year = -d.Year
		sign = "-"
	} else if d.Year > 9999 {
		sign = "+"
	}
	date := fmt.Sprintf("%s%04d-%02d-%02d", sign, d.Year, d.Month, d.Day)
	if d.Hour == 0 && d.Minute == 0 && d.Second == 0 {
		return date
	}
	clock := fmt.Sprintf("%02d:%02d:%09.6f", d.Hour, d.Minute, d.Second)
	return date + "T" + strings.TrimSuffix(strings.TrimRight(clock, "0"), ".")
}

// Parse reads an ISO 8601 date, cut off after any field: 2001, 2001-03, 2001-03-04T05:06:07.8+01:00.
// A space may stand for the T. A date that the calendar lacks is refused. Parse does not allocate.
func Parse(cal, text string) (float64, bool) {
	s := scanner{rest: strings.TrimSpace(text)}
	d := Date{Year: s.year(), Month: 1, Day: 1}
	zone := 0
	if s.accept("-") {
		d.Month = s.number(1, 2, 12)
		if s.accept("-") {
			d.Day = s.number(1, 2, 31)
			if s.accept("T") || s.accept("t") || s.accept(" ") {
				s.clock(&d)
				zone = s.zone()
			}
		}
	}
	if s.failed || s.rest != "" || !Exists(cal, d) {
		return 0, false
	}
	d.Minute -= zone
	return ToSeconds(cal, d), true
}

// Exists reports whether a calendar has the day of a date.
func Exists(cal string, d Date) bool {
	cal, _ = Canonical(cal)
	return dateOfDay(cal, dayOfDate(cal, d.Year, d.Month, d.Day)) == Date{Year: d.Year, Month: d.Month, Day: d.Day}
}

type scanner struct {
	rest   string
	failed bool
}

func (s *scanner) accept(prefix string) (ok bool) {
	s.rest, ok = strings.CutPrefix(s.rest, prefix)
	return ok
}

// digits consumes up to most digits.
func (s *scanner) digits(most int) (text string) {
	n := 0
	for n < min(most, len(s.rest)) && s.rest[n]-'0' <= 9 {
		n++
	}
	text, s.rest = s.rest[:n], s.rest[n:]
	return text
}

func (s *scanner) number(fewestDigits, mostDigits, largest int) (n int) {
	text := s.digits(mostDigits)
	for _, c := range []byte(text) {
		n = n*10 + int(c-'0')
	}
	s.failed = s.failed || len(text) < fewestDigits || n > largest
	return n
}

// year reads four digits, or more where a sign or a month shows that they are not a plain number.
func (s *scanner) year() int {
	switch {
	case s.accept("-"):
		return -s.number(4, 9, math.MaxInt32)
	case s.accept("+") || strings.Contains(s.rest, "-"):
		return s.number(4, 9, math.MaxInt32)
	}
	return s.number(4, 4, 9999)
}

func (s *scanner) clock(d *Date) {
	d.Hour = s.number(1, 2, 24)
	if s.accept(":") {
		d.Minute = s.number(2, 2, 59)
		if s.accept(":") {
			from := s.rest
			d.Second = float64(s.number(2, 2, 60))
			if s.accept(".") {
				s.failed = s.digits(len(s.rest)) == "" || s.failed
				d.Second, _ = strconv.ParseFloat(from[:len(from)-len(s.rest)], 64) // only digits and a point
			}
		}
	}
	s.failed = s.failed || d.Hour == 24 && (d.Minute != 0 || d.Second != 0)
}

// zone reads the minutes by which the clock is ahead of UTC.
func (s *scanner) zone() int {
	s.accept(" ")
	_ = s.accept("Z") || s.accept("z") || s.accept("UTC") || s.accept("GMT")
	sign := 1
	if s.accept("-") {
		sign = -1
	} else if !s.accept("+") {
		return 0
	}
	minutes := 60 * s.number(2, 2, 23)
	if s.accept(":") || s.rest != "" {
		minutes += s.number(2, 2, 59)
	}
	return sign * minutes
}
