package cells

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
)

const secondsPerDay = 86400

// AddMoments gives a table that spreads its dates over several columns one more, which has them whole. It
// is called date, or datetime if it has the time of day.
func AddMoments(t *source.Table) {
	name := "date"
	var moments []float64
	if i := slices.IndexFunc(t.Columns, func(c *source.Column) bool { return c.Calendar != "" }); i < 0 {
		moments = daysOf(t)
		if moments == nil {
			addStamps(t)
		}
	} else if clockColumn(t) != nil || named(t, hourNames...) != nil {
		name = ""
		moments = t.Columns[i].Values.AppendFloats(nil)
	}
	if moments == nil || slices.ContainsFunc(moments, func(x float64) bool { return math.Abs(math.Mod(x, secondsPerDay)) > 0 }) {
		return
	}
	if clock := clockOf(t); clock != nil {
		name = "datetime"
		for row := range moments {
			moments[row] += clock[row]
		}
	}
	if name != "" {
		addDates(t, name, moments, "")
	}
}

// addStamps adds the dates of a column that is named for a count since 1970, and has one of 2001 to 2039.
func addStamps(t *source.Table) {
	const earliest, latest = 1e9, 2.2e9
	for _, c := range t.Columns {
		if c.Labels != nil || c.Identifier || t.Rows == 0 || !columns.HasWord(c.Name, "timestamp", "unix", "unixtime", "posix", "epoch", "ts") {
			continue
		}
		for i, ticks := range []float64{1, 1e3, 1e6, 1e9} {
			if slices.ContainsFunc(c.Values.Floats(), func(x float64) bool { return x < earliest*ticks || x > latest*ticks }) || math.IsNaN(c.Values.At(0)) {
				continue
			}
			moments := c.Values.AppendFloats(nil)
			for row := range moments {
				moments[row] /= ticks
			}
			addDates(t, "datetime", moments, fmt.Sprintf("it takes %q for %sseconds since 1970, in UTC", c.Name, []string{"", "milli", "micro", "nano"}[i]))
			return
		}
	}
}

func addDates(t *source.Table, name string, moments []float64, caveat string) {
	if named(t, name) != nil {
		return
	}
	spell := func(row int) string {
		if math.IsNaN(moments[row]) {
			return ""
		}
		return calendar.Format(calendar.Gregorian, moments[row])
	}
	t.Columns = append(t.Columns, &source.Column{
		Quantity: data.Quantity{Name: name, Calendar: calendar.Gregorian}, Values: data.NewColumn(moments), Caveat: caveat,
		Text: func() (data.Column, []string) { return Labels(t.Rows, spell) },
	})
}

var (
	clockNames = []string{"time", "zeit", "uhrzeit", "heure", "hora"}
	hourNames  = []string{"hour", "hr", "hh"}
)

func named(t *source.Table, names ...string) *source.Column {
	for _, c := range t.Columns {
		if slices.Contains(names, strings.ToLower(c.Name)) {
			return c
		}
	}
	return nil
}

// afterHour finds the part of hh mm ss that lies so many columns after the hour. An earlier MM is the month.
func afterHour(t *source.Table, part int) *source.Column {
	i := slices.Index(t.Columns, named(t, "hh"))
	if i < 0 || i+part >= len(t.Columns) || !strings.EqualFold(t.Columns[i+part].Name, []string{"hh", "mm", "ss"}[part]) {
		return nil
	}
	return t.Columns[i+part]
}

// clockColumn finds the times of day: by their name, or by their place just after the dates.
func clockColumn(t *source.Table) *source.Column {
	for i, c := range t.Columns[min(1, len(t.Columns)):] {
		if c.Clock && t.Columns[i].Calendar != "" {
			return c
		}
	}
	return named(t, clockNames...)
}

// counts gives a column's values if they are whole numbers from low to high, and else nil.
func counts(c *source.Column, low, high float64) []float64 {
	if c == nil || !c.Whole || c.Labels != nil || slices.ContainsFunc(c.Values.Floats(), func(x float64) bool { return x < low || x > high }) {
		return nil
	}
	return c.Values.Floats()
}

// meanings gives the numbers that a column's labels stand for, or nil if any stands for none.
func meanings(c *source.Column, meaning func(string) (float64, bool)) []float64 {
	if c == nil || len(c.Labels) == 0 {
		return nil
	}
	numbers := make([]float64, len(c.Labels))
	for i, label := range c.Labels {
		var ok bool
		numbers[i], ok = meaning(label)
		if !ok {
			return nil
		}
	}
	values := c.Values.AppendFloats(nil)
	for row, code := range values {
		if !math.IsNaN(code) {
			values[row] = numbers[int(code)]
		}
	}
	return values
}

// daysOf reads columns of years, months and perhaps days. It gives nil unless every row's is a date.
func daysOf(t *source.Table) []float64 {
	month, day := named(t, "month", "mon", "mo"), named(t, "day", "dy", "dd")
	if day != nil && month == nil {
		month = named(t, "mm") // which on its own may be millimetres
	}
	years, months, days := counts(named(t, "year", "yr", "yyyy", "yy"), 1000, 9999), counts(month, 1, 12), counts(day, 1, 31)
	if months == nil {
		months = meanings(month, func(s string) (float64, bool) { return float64(calendar.MonthNamed(s)), calendar.MonthNamed(s) > 0 })
	}
	if years == nil || months == nil || day != nil && days == nil || day == nil && clockOf(t) != nil {
		return nil
	}
	moments := make([]float64, t.Rows)
	for row := range moments {
		own := 1.0
		if days != nil {
			own = days[row]
		}
		moments[row] = math.NaN()
		if math.IsNaN(years[row] + months[row] + own) {
			continue
		}
		d := calendar.Date{Year: int(years[row]), Month: int(months[row]), Day: int(own)}
		if !calendar.Exists(calendar.Gregorian, d) {
			return nil
		}
		moments[row] = calendar.ToSeconds(calendar.Gregorian, d)
	}
	return moments
}

// clockOf gives each row's seconds since midnight, from a column of times or from those of hours, minutes
// and seconds. It is nil if the table has neither.
func clockOf(t *source.Table) (seconds []float64) {
	if c := clockColumn(t); c != nil && c.Unit == "s" {
		if values := c.Values.Floats(); !slices.ContainsFunc(values, func(x float64) bool { return x < 0 || x > secondsPerDay }) {
			return values
		}
	}
	for i, names := range [][]string{hourNames, {"minute"}, {"second"}} {
		part := counts(cmp.Or(named(t, names...), afterHour(t, i)), 0, []float64{24, 59, 60}[i])
		if part == nil {
			break
		} else if seconds == nil {
			seconds = make([]float64, t.Rows)
		}
		for row, n := range part {
			seconds[row] += float64(n * []float64{3600, 60, 1}[i])
		}
	}
	return seconds
}
