// Package calendar converts between dates and numbers in the calendars of the CF conventions.
//
// An instant is a count of seconds from 1970-01-01 in its own calendar, with no leap seconds. Years are
// numbered as in ISO 8601, so the year before 1 is 0. A calendar is named by any of its CF spellings, and
// a name that Canonical does not know stands for Gregorian.
package calendar

import (
	"math"
	"strings"
)

// The calendars, by their canonical names.
const (
	Gregorian = "proleptic_gregorian"
	Standard  = "standard" // Julian up to 1582-10-04, which 1582-10-15 follows
	Julian    = "julian"
	NoLeap    = "noleap"
	AllLeap   = "all_leap"
	Day360    = "360_day"
)

const (
	secondsPerDay = 86400
	// farthest bounds an instant, at some 30 thousand million years, so that whole seconds fit an int64.
	farthest = 1e18
)

// Date is an instant by name. Month and Day count from 1.
type Date struct {
	Year, Month, Day, Hour, Minute int
	Second                         float64
}

// Canonical gives the canonical name of a calendar as a file spells it, or false if there is none.
func Canonical(name string) (string, bool) {
	switch strings.ToLower(strings.TrimSpace(name)) {
	case Gregorian, "iso8601", "tai":
		return Gregorian, true
	case Standard, "gregorian", "mixed", "utc":
		return Standard, true
	case Julian:
		return Julian, true
	case NoLeap, "no_leap", "365_day", "365_days", "365":
		return NoLeap, true
	case AllLeap, "allleap", "366_day", "366_days", "366":
		return AllLeap, true
	case Day360, "360_days", "360", "uniform30day":
		return Day360, true
	}
	return Gregorian, false
}

// ToDate names an instant, to the nearest microsecond. NaN gives the zero Date.
func ToDate(cal string, seconds float64) Date {
	if math.IsNaN(seconds) {
		return Date{}
	}
	seconds = min(max(seconds, -farthest), farthest)
	whole := math.Floor(seconds)
	micro := math.Round((seconds - whole) * 1e6)
	if micro == 1e6 {
		whole, micro = whole+1, 0
	}
	days, rest := floorDiv(int64(whole), secondsPerDay)
	cal, _ = Canonical(cal)
	d := dateOfDay(cal, days)
	d.Hour = int(rest / 3600)
	d.Minute = int(rest / 60 % 60)
	d.Second = (float64(rest%60*1e6) + micro) / 1e6
	return d
}

// ToSeconds numbers a date. Fields beyond their range carry over: month 13 is January of the next year.
func ToSeconds(cal string, d Date) float64 {
	cal, _ = Canonical(cal)
	return float64(dayOfDate(cal, d.Year, d.Month, d.Day))*secondsPerDay + float64(d.Hour*3600+d.Minute*60) + d.Second
}

// DaysInMonth gives the number of a month's last day. So it is 31 for the short October of 1582 too.
func DaysInMonth(cal string, year, month int) int {
	cal, _ = Canonical(cal)
	return dateOfDay(cal, dayOfDate(cal, year, month+1, 1)-1).Day
}

// Convert gives the instant that has the same name in another calendar. A day that its month lacks
// there, such as 30 February, becomes the month's last.
func Convert(from, to string, seconds float64) float64 {
	from, _ = Canonical(from)
	to, _ = Canonical(to)
	if from == to || math.IsNaN(seconds) || math.IsInf(seconds, 0) {
		return seconds
	}
	d := ToDate(from, seconds)
	d.Day = min(d.Day, DaysInMonth(to, d.Year, d.Month))
	return ToSeconds(to, d)
}
