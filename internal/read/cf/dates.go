package cf

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
)

const day = 86400

var (
	stepSeconds = map[string]float64{
		"attosecond": 1e-18, "femtosecond": 1e-15, "picosecond": 1e-12, "nanosecond": 1e-9, "nanosec": 1e-9, "ns": 1e-9,
		"microsecond": 1e-6, "microsec": 1e-6, "usec": 1e-6, "us": 1e-6,
		"millisecond": 1e-3, "millisec": 1e-3, "msec": 1e-3, "ms": 1e-3,
		"second": 1, "sec": 1, "s": 1, "minute": 60, "min": 60, "hour": 3600, "hr": 3600, "h": 3600,
		"day": day, "d": day, "week": 7 * day, "common_year": 365 * day, "julian_year": 365.25 * day,
	}
	stepMonths = map[string]float64{"month": 1, "mon": 1, "calendar_month": 1, "year": 12, "yr": 12, "calendar_year": 12}

	relativeUnit = regexp.MustCompile(`^(.+?)\s+(?:since|after|from|ref)\s+(.+)$`)
)

// readDates turns a variable whose unit is one of time into seconds from 1970 in its calendar.
func (d *decoder) readDates(v variable) {
	name := v.array.Attributes.firstText("calendar", "calendar_type")
	cal, known := calendar.Canonical(cmp.Or(name, calendar.Standard))
	toSeconds, err := dateRule(cal, v.Unit)
	switch {
	case toSeconds == nil && err == nil:
		return
	case v.array.Attributes.Has("month_lengths"):
		err = errors.New("it has a calendar of its own")
	case !known:
		err = fmt.Errorf("its calendar is %q", name)
	}
	if err != nil {
		d.note("%s stays a number of %s, because %v", v.Name, v.Unit, err)
		return
	}
	v.Source = dates{v.Source, toSeconds}
	v.Calendar = cal
	v.Unit = ""
	v.Whole = false
}

// dateRule gives the function from numbers in a unit to seconds. For a unit that is not meant as one of
// dates, it gives neither a function nor an error.
func dateRule(cal, unit string) (func(float64) float64, error) {
	unit = strings.ToLower(unit)
	switch unit { // as CDO writes an absolute time axis
	case "day as %y%m%d.%f":
		return func(x float64) float64 {
			n := int(x)
			midnight := calendar.ToSeconds(cal, calendar.Date{Year: n / 10000, Month: max(n/100%100, 1), Day: max(n%100, 1)})
			return midnight + math.Round((x-float64(n))*day)
		}, nil
	case "month as %y%m.%f":
		return func(x float64) float64 {
			year := math.Floor(x / 100)
			return addMonths(cal, calendar.Date{Year: int(year), Month: 1, Day: 1}, x-100*year-1)
		}, nil
	case "year as %y.%f":
		unit = "years since 0000-01-01"
	}
	parts := relativeUnit.FindStringSubmatch(unit)
	if parts == nil {
		return nil, nil
	}
	singular := strings.TrimSuffix(parts[1], "s")
	seconds, months := cmp.Or(stepSeconds[parts[1]], stepSeconds[singular]), stepMonths[singular]
	origin, ok := calendar.ParseOrigin(cal, parts[2])
	switch {
	case seconds == 0 && months == 0 && !ok:
		return nil, nil
	case seconds == 0 && months == 0:
		return nil, fmt.Errorf("%q is not a known length of time", parts[1])
	case !ok:
		return nil, fmt.Errorf("%q is not a date in the %s calendar", parts[2], cal)
	case months != 0:
		return func(x float64) float64 { return addMonths(cal, origin, x*months) }, nil
	}
	start := calendar.ToSeconds(cal, origin)
	return func(x float64) float64 { return start + snap(float64(x*seconds)) }, nil
}

// snap undoes the rounding of a fraction such as 1/24 day, which would otherwise show as 00:59:59.99999.
func snap(seconds float64) float64 {
	if whole := math.Round(seconds); math.Abs(seconds-whole) <= math.Abs(seconds)*0x1p-51 {
		return whole
	}
	return seconds
}

// addMonths counts in months of the calendar, as the writers of such files mean, and not in twelfths of a
// mean year. A fraction is one of the month in which it falls.
func addMonths(cal string, origin calendar.Date, months float64) float64 {
	after := func(n int) float64 {
		date := origin
		date.Month += n
		date.Day = min(date.Day, calendar.DaysInMonth(cal, date.Year, date.Month))
		return calendar.ToSeconds(cal, date)
	}
	whole := math.Floor(months)
	if math.Abs(whole) > 1e11 {
		return math.NaN()
	}
	from := after(int(whole))
	return from + math.Round((months-whole)*(after(int(whole)+1)-from))
}

// dates is a source of seconds from 1970.
type dates struct {
	numbers   data.Source
	toSeconds func(float64) float64
}

func (t dates) Read(start, count []int) (data.Column, error) {
	numbers, err := t.numbers.Read(start, count)
	if err != nil {
		return numbers, err
	}
	values := numbers.AppendFloats(nil)
	for i, x := range values {
		values[i] = math.NaN()
		if math.Abs(x) < 0x1p63 { // -2⁶³ is how NumPy spells "not a time"
			values[i] = t.toSeconds(x)
		}
	}
	return data.NewColumn(values, count...), nil
}
