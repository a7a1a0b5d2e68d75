package calendar

import (
	"math"
	"slices"
	"strings"
)

// Part is a component of a date.
type Part uint8

// The parts.
const (
	Year      Part = iota + 1
	Month          // 1 to 12
	Day            // of the month
	DayOfYear      // from 1
	Hour           // 0 to 23
	Weekday        // 1 is Monday
	Season         // an index into its Labels
)

var (
	partNames = []string{"year", "month", "day", "dayofyear", "hour", "weekday", "season"}
	seasons   = []string{"DJF", "MAM", "JJA", "SON"}
)

// PartNames lists the parts as users spell them.
func PartNames() []string { return slices.Clone(partNames) }

// PartNamed finds a part by its name.
func PartNamed(name string) (Part, bool) {
	p := Part(slices.Index(partNames, name) + 1)
	return p, p != 0
}

func (p Part) String() string { return partNames[p-1] }

// Labels names the values of a part that is text, in their order. It is nil for a number.
func (p Part) Labels() []string {
	if p == Season {
		return slices.Clone(seasons)
	}
	return nil
}

// Of gives the part of an instant, or NaN for what is not a finite number.
func (p Part) Of(cal string, seconds float64) float64 {
	if math.IsNaN(seconds) || math.IsInf(seconds, 0) {
		return math.NaN()
	}
	cal, _ = Canonical(cal)
	d := ToDate(cal, seconds)
	switch p {
	case Year:
		return float64(d.Year)
	case Month:
		return float64(d.Month)
	case Day:
		return float64(d.Day)
	case Hour:
		return float64(d.Hour)
	case Season:
		return float64(d.Month % 12 / 3)
	}
	day := dayOfDate(cal, d.Year, d.Month, d.Day)
	if p == DayOfYear {
		return float64(day - dayOfDate(cal, d.Year, 1, 1) + 1)
	}
	if cal == Julian {
		day += julianLag
	}
	const epochAfterMonday = 3
	_, afterMonday := floorDiv(day+epochAfterMonday, 7)
	return float64(afterMonday + 1)
}

// Middles gives the instants that decide which period each state belongs to: the middle of its cell if it
// has bounds, and else the state itself. Without bounds, the result is states.
func Middles(states []float64, bounds [][2]float64) []float64 {
	if len(bounds) != len(states) {
		return states
	}
	middles := slices.Clone(states)
	for i, ends := range bounds {
		if middle := (ends[0] + ends[1]) / 2; !math.IsNaN(middle) {
			middles[i] = middle
		}
	}
	return middles
}

// Period reads a date as Parse does, as the whole of its last field: 2001-06 runs from 1 June up to 1 July.
// A date with seconds is an instant, and its end is its start.
func Period(cal, text string) (start, end float64, ok bool) {
	start, ok = Parse(cal, text)
	if !ok {
		return 0, 0, false
	}
	day, clock, hasClock := strings.Cut(strings.NewReplacer("T", " ", "t", " ").Replace(strings.TrimSpace(text)), " ")
	if hasClock {
		if zone := strings.IndexAny(clock, "+-"); zone >= 0 {
			clock = clock[:zone]
		}
		lengths := [...]float64{3600, 60, 0}
		return start, start + lengths[strings.Count(clock, ":")], true
	}
	next := ToDate(cal, start)
	switch strings.Count(day[1:], "-") { // past the year's sign
	case 0:
		next.Year++
	case 1:
		next.Month++
	default:
		return start, start + secondsPerDay, true
	}
	return start, ToSeconds(cal, next), true
}
