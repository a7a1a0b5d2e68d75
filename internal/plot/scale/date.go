package scale

import (
	"fmt"
	"math"

	"github.com/avid/avid/internal/base/calendar"
)

// Lengths in seconds. Those of a month and a year are rough, and serve only to choose a step.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	month  = 30.4 * day
	year   = 365 * day
)

// farthest is the distance from 1970 beyond which a value is labelled as the plain number that it is.
const farthest = 1e8 * year

var dateSteps = []float64{
	1, 2, 5, 10, 15, 30, minute, 2 * minute, 5 * minute, 10 * minute, 15 * minute, 30 * minute,
	hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day, 14 * day,
	month, 2 * month, 3 * month, 6 * month, year,
}

func (s *Scale) dateTicks(count float64) Ticks {
	if s.Min < -farthest || s.Max > farthest {
		return s.linearTicks(count)
	}
	rough := (s.Max - s.Min) / count
	length := nearest(dateSteps, func(length float64) float64 { return length / rough })
	var ticks []Tick
	switch {
	case rough < 0.7:
		ticks = s.clockTicks(roundStep(max(rough, 1e-6)))
	case length < day:
		ticks = s.clockTicks(step{length, 0})
	case length < month:
		ticks = s.dayTicks(int(length / day))
	case length < year:
		ticks = s.monthTicks(int(math.Round(length / month)))
	default:
		ticks = s.yearTicks(roundStep(max(rough/year, 1)))
	}
	for i := len(ticks) - 1; i > 0; i-- {
		if ticks[i].Context == ticks[i-1].Context {
			ticks[i].Context = ""
		}
	}
	return Ticks{Major: ticks}
}

func (s *Scale) clockTicks(p step) []Tick {
	var ticks []Tick
	for _, v := range p.multiples(s.Min, s.Max) {
		d := calendar.ToDate(s.Calendar, v)
		label := fmt.Sprintf("%02d:%02d", d.Hour, d.Minute)
		switch {
		case p.exponent < 0:
			label += fmt.Sprintf(":%0*.*f", 3-p.exponent, -p.exponent, d.Second)
		case p.times(1) < minute:
			label += fmt.Sprintf(":%02.0f", d.Second)
		}
		ticks = append(ticks, Tick{v, label, fmt.Sprintf("%d %s %d", d.Day, calendar.MonthName(d.Month), d.Year)})
	}
	return ticks
}

// dayTicks counts from the first of each month, and leaves out a tick that would crowd the next first.
func (s *Scale) dayTicks(every int) []Tick {
	var ticks []Tick
	for _, v := range (step{day, 0}).multiples(s.Min, s.Max) {
		d := calendar.ToDate(s.Calendar, v)
		if (d.Day-1)%every == 0 && calendar.ToDate(s.Calendar, v+float64(every-1)*day).Month == d.Month {
			ticks = append(ticks, Tick{v, fmt.Sprintf("%d %s", d.Day, calendar.MonthName(d.Month)), fmt.Sprint(d.Year)})
		}
	}
	return ticks
}

func (s *Scale) monthTicks(every int) []Tick {
	var ticks []Tick
	for y := calendar.ToDate(s.Calendar, s.Min).Year; y <= calendar.ToDate(s.Calendar, s.Max).Year; y++ {
		for m := 1; m <= 12; m += every {
			if v, ok := s.firstOf(y, m); ok {
				ticks = append(ticks, Tick{v, calendar.MonthName(m), fmt.Sprint(y)})
			}
		}
	}
	return ticks
}

func (s *Scale) yearTicks(p step) []Tick {
	var ticks []Tick
	for _, y := range p.multiples(float64(calendar.ToDate(s.Calendar, s.Min).Year), float64(calendar.ToDate(s.Calendar, s.Max).Year)) {
		if v, ok := s.firstOf(int(y), 1); ok {
			ticks = append(ticks, Tick{Value: v, Label: fixed(y, 0)})
		}
	}
	return ticks
}

// firstOf gives the start of a month, and whether that is on the scale. Some calendars have no year 0.
func (s *Scale) firstOf(y, m int) (float64, bool) {
	v := calendar.ToSeconds(s.Calendar, calendar.Date{Year: y, Month: m, Day: 1})
	return v, v >= s.Min && v <= s.Max && calendar.ToDate(s.Calendar, v).Year == y
}
