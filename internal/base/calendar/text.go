package calendar

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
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
			if s.acceptOne("T ") {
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

// ParseClock reads a time of the 12- or 24-hour clock, with or without a zone, as seconds since midnight.
func ParseClock(text string) (float64, bool) {
	s := scanner{rest: text}
	var d Date
	s.clock(&d)
	s.accept(" ")
	if afternoon := s.accept("PM"); afternoon || s.accept("AM") {
		s.failed = s.failed || d.Hour > 12
		d.Hour %= 12
		if afternoon {
			d.Hour += 12
		}
	}
	d.Minute -= s.zone()
	return float64(3600*d.Hour+60*d.Minute) + d.Second, !s.failed && s.rest == "" && strings.Contains(text, ":")
}

// ParseOrigin reads the date after "since" in a CF unit, as loosely as files write it: 1-1-1 0:0:0,
// 19990102, 15-jan-1901 06:00 -6. Its minutes may lie outside the hour, by the zone.
func ParseOrigin(cal, text string) (Date, bool) {
	s := scanner{rest: text, loose: true}
	d := s.looseDay()
	if d.Year < 0 && (cal == Standard || cal == Julian) {
		d.Year++ // CF gives these two calendars no year 0
	}
	s.failed = s.failed || s.atDigit() // digits that run on from a date are not a zone
	if s.acceptOne("T_ ,") {
		s.rest = strings.TrimSpace(s.rest)
		if s.atDigit() {
			s.clock(&d)
		}
	}
	d.Minute -= s.zone()
	return d, !s.failed && s.rest == "" && Exists(cal, d)
}

// Exists reports whether a calendar has the day of a date.
func Exists(cal string, d Date) bool {
	cal, _ = Canonical(cal)
	return dateOfDay(cal, dayOfDate(cal, d.Year, d.Month, d.Day)) == Date{Year: d.Year, Month: d.Month, Day: d.Day}
}

// scanner reads the fields of a date from the front of a text, in either case.
type scanner struct {
	rest   string
	loose  bool // fields may lack their leading zeros, and the colons between them
	failed bool
}

func (s *scanner) accept(prefix string) bool {
	n := len(prefix)
	if len(s.rest) < n || s.rest[:n] != prefix && !strings.EqualFold(s.rest[:n], prefix) {
		return false
	}
	s.rest = s.rest[n:]
	return true
}

// acceptOne consumes any one of some characters.
func (s *scanner) acceptOne(characters string) bool {
	for i := range len(characters) {
		if s.accept(characters[i : i+1]) {
			return true
		}
	}
	return false
}

func (s *scanner) atDigit() bool { return s.rest != "" && s.rest[0]-'0' <= 9 }

// digits consumes up to most digits.
func (s *scanner) digits(most int) (text string) {
	n := leadingDigits(s.rest[:min(most, len(s.rest))])
	text, s.rest = s.rest[:n], s.rest[n:]
	return text
}

func leadingDigits(text string) (n int) {
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return n
}

func (s *scanner) number(fewestDigits, mostDigits, largest int) (n int) {
	text := s.digits(mostDigits)
	for _, c := range []byte(text) {
		n = n*10 + int(c-'0')
	}
	s.failed = s.failed || text == "" || len(text) < fewestDigits && !s.loose || n > largest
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

var namedMonth = regexp.MustCompile(`^(\d\d?)[- ](\pL+)[- ](\d{4})`)

func (s *scanner) looseDay() (d Date) {
	if m := namedMonth.FindStringSubmatch(s.rest); m != nil && MonthNamed(m[2]) > 0 {
		s.rest = fmt.Sprintf("%s-%d-%s%s", m[3], MonthNamed(m[2]), m[1], s.rest[len(m[0]):])
	}
	if leadingDigits(s.rest) == len("19990102") {
		s.rest = s.rest[:4] + "-" + s.rest[4:6] + "-" + s.rest[6:]
	}
	sign := s.sign()
	d.Year = cmp.Or(sign, 1) * s.number(1, 7, math.MaxInt32)
	if s.acceptOne("-/.") {
		d.Month = s.number(1, 2, 12)
		if s.acceptOne("-/.") {
			s.accept(" ")
			d.Day = s.number(1, 2, 31)
		}
	}
	return Date{Year: d.Year, Month: max(d.Month, 1), Day: max(d.Day, 1)} // some models count from 0000-00-00
}

// sign gives 1, -1, or 0 where there is none.
func (s *scanner) sign() int {
	switch {
	case s.accept("+"):
		return 1
	case s.accept("-"):
		return -1
	}
	return 0
}

func (s *scanner) clock(d *Date) {
	goesOn := func() bool { return s.accept(":") || s.loose && s.atDigit() }
	d.Hour = s.number(1, 2, 24)
	if goesOn() {
		d.Minute = s.number(2, 2, 59)
		if goesOn() {
			from := s.rest
			d.Second = float64(s.number(2, 2, 60))
			if s.acceptOne(".,") {
				s.failed = s.digits(len(s.rest)) == "" && !s.loose || s.failed
				seconds := strings.Replace(from[:len(from)-len(s.rest)], ",", ".", 1)
				d.Second, _ = strconv.ParseFloat(seconds, 64) // only digits and a point
			}
		}
	}
	s.failed = s.failed || d.Hour == 24 && (d.Minute != 0 || d.Second != 0) && !s.loose
}

// zone reads the minutes by which the clock is ahead of UTC.
func (s *scanner) zone() int {
	s.universal()
	sign := s.sign()
	if sign == 0 && (!s.loose || !s.atDigit()) {
		return 0
	}
	minutes := 60 * s.number(2, 2-leadingDigits(s.rest)%2, 23) // -600 is six hours
	if s.accept(":") || s.atDigit() {
		minutes += s.number(2, 2, 59)
	}
	s.universal()
	return cmp.Or(sign, 1) * minutes
}

// universal passes over a name of universal time, and the spaces around it.
func (s *scanner) universal() {
	s.rest = strings.TrimSpace(s.rest)
	_ = s.accept("Z") || s.accept("UTC") || s.accept("UT") || s.accept("GMT")
	s.rest = strings.TrimSpace(s.rest)
}
