package calendar

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// Periods cuts time into a row of like periods, such as months or decades, and numbers them.
type Periods struct {
	n    int
	unit periodUnit
}

// periodUnit is a number of seconds or of months. Period 0 starts an origin after 1970-01-01, or after the year 0.
type periodUnit struct {
	name           string
	length, origin float64
	inMonths       bool
}

var periodUnits = []periodUnit{
	{"second", 1, 0, false},
	{"minute", 60, 0, false},
	{"hour", 3600, 0, false},
	{"day", secondsPerDay, 0, false},
	{"week", 7 * secondsPerDay, -3 * secondsPerDay, false}, // from Monday
	{"month", 1, 0, true},
	{"season", 3, -1, true}, // from December
	{"year", 12, 0, true},
}

// PeriodsPattern matches what ParsePeriods reads.
const PeriodsPattern = `^([1-9][0-9]* ?)?(second|minute|hour|day|week|month|season|year)s?$`

// ParsePeriods reads a unit or a multiple of one, such as "month" or "10 years".
func ParsePeriods(text string) (Periods, bool) {
	name := strings.TrimLeft(text, "0123456789")
	n := 1
	if digits := text[:len(text)-len(name)]; digits != "" {
		n, _ = strconv.Atoi(digits)
	}
	name = strings.TrimSuffix(strings.ToLower(strings.TrimSpace(name)), "s")
	i := slices.IndexFunc(periodUnits, func(u periodUnit) bool { return u.name == name })
	if i < 0 || n < 1 || n > math.MaxInt32 {
		return Periods{}, false
	}
	return Periods{n, periodUnits[i]}, true
}

func (p Periods) String() string {
	if p.n == 1 {
		return p.unit.name
	}
	return strconv.Itoa(p.n) + " " + p.unit.name + "s"
}

// Index numbers the period that holds an instant. It is NaN for what is not a finite number.
func (p Periods) Index(cal string, seconds float64) float64 {
	if math.IsNaN(seconds) || math.IsInf(seconds, 0) {
		return math.NaN()
	}
	at := seconds + 5e-7 // ToDate rounds to microseconds too
	if p.unit.inMonths {
		d := ToDate(cal, seconds)
		at = float64(d.Year*12 + d.Month - 1)
	}
	return math.Floor((at - p.origin(cal)) / (p.unit.length * float64(p.n)))
}

// Start gives the first instant of a period.
func (p Periods) Start(cal string, index float64) float64 {
	at := p.origin(cal) + float64(index*p.unit.length*float64(p.n))
	if !p.unit.inMonths || math.IsNaN(at) {
		return at
	}
	year, month := floorDiv(int64(at), 12)
	return ToSeconds(cal, Date{Year: int(year), Month: int(month) + 1, Day: 1})
}

func (p Periods) origin(cal string) float64 {
	if p.unit.name == "week" && cal == Julian {
		return p.unit.origin - julianLag*secondsPerDay
	}
	return p.unit.origin
}
