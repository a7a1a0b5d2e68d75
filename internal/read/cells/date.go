package cells

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
)

// FromSerial turns a spreadsheet's count of days from 1900 into seconds from 1970, to the millisecond.
func FromSerial(days float64) float64 {
	const day, epoch, leapDay = 86400, 25569, 60
	if days < leapDay { // spreadsheets count a 29 February 1900
		days++
	}
	return math.Round((days-epoch)*day*1000) / 1000
}

// compactDate reads a date that is one run of digits, from 202401 to 20240131235959.
func compactDate(s string) (float64, bool) {
	const fewest, most = len("yyyymm"), len("yyyymmddhhmmss")
	if n := len(s); n < fewest || n > most || n%2 != 0 || countDigits(s) != n || s < "15" || s >= "22" {
		return 0, false
	}
	s += "01000000"[len(s)-fewest:]
	return calendar.Parse(calendar.Gregorian, s[:4]+"-"+s[4:6]+"-"+s[6:8]+"T"+s[8:10]+":"+s[10:12]+":"+s[12:])
}

func (r *reader) compactDates() reading {
	digits := len(r.At(r.first()))
	return r.each(func(_ int, s string, _ *traits) (float64, bool) {
		seconds, ok := compactDate(s)
		return seconds, ok && len(s) == digits
	})
}

// looksCompact reports whether a column starts with a date such as 20240131, and is named as such dates are.
// Six digits may be a time of day, and ten the seconds since 1970.
func (r *reader) looksCompact() bool {
	if r.options.Dates != "" && r.options.Dates != "ymd" || r.first() < 0 {
		return false
	}
	first := r.At(r.first())
	if _, ok := compactDate(first); !ok {
		return false
	}
	switch name := strings.ToLower(r.Name); {
	case strings.HasPrefix(name, "yyyymm"):
		return true
	case len(first) == len("yyyymm"):
		return columns.HasWord(r.Name, "month", "yearmonth", "ym") || columns.HasWord(r.Name, "date", "datum") && r.options.Dates == "ymd"
	case len(first) == len("yyyymmddhh") && first < "19":
		return columns.HasWord(r.Name, "date", "datum")
	}
	return columns.HasWord(r.Name, "date", "datum", "ymd", "day", "time", "datetime", "timestamp")
}

// mayBeCompact has a caveat for a column of numbers that are all dates, but whose name does not say so.
func (r *reader) mayBeCompact() string {
	const fewestRows = 3
	if r.options.Dates != "" || r.Rows < fewestRows {
		return ""
	}
	first := r.At(max(0, r.first()))
	if _, ok := compactDate(first); !ok {
		return ""
	}
	if len(first) != len("yyyymmdd") && !columns.HasWord(r.Name, "date", "datum") || !r.compactDates().ok() {
		return ""
	}
	return fmt.Sprintf(`it is read as numbers; if %s is a date, write WITH (dates = "ymd")`, first)
}

// countsTime reports whether a name is one for a count of ticks, such as the nanoseconds since 1970.
func countsTime(name string) bool {
	return columns.NamesTime(name) || columns.HasWord(name, "time", "timestamp", "stamp", "ts", "ns", "nanos", "nanoseconds", "ticks", "epoch")
}

var duration = regexp.MustCompile(`^(?:(\d+) days?,? )?(\d+)(:\d\d:\d\d(?:\.\d+)?)$`)

// elapsed reads a time of day, or a length of time such as 100:00:00 or "2 days 06:00:00", as seconds.
func elapsed(s string) (float64, bool) {
	if !strings.Contains(s, ":") {
		return 0, false
	}
	if seconds, ok := calendar.ParseClock(s); ok {
		return seconds, true
	}
	m := duration.FindStringSubmatch(s)
	if m == nil {
		return 0, false
	}
	days, _ := plainNumber(m[1], '.') // 0 if there are none
	hours, _ := plainNumber(m[2], '.')
	rest, ok := calendar.ParseClock("0" + m[3])
	return float64(3600*(24*days+hours)) + rest, ok
}

func (r *reader) clockColumn(clocks reading) *source.Column {
	c := &source.Column{Quantity: data.Quantity{Name: r.Name, Unit: "s"}, Values: data.NewColumn(clocks.values), Text: r.text, Clock: true}
	if first := r.first(); strings.Count(r.At(first), ":") == 1 {
		c.Caveat = fmt.Sprintf("%q is read as hours and minutes, which are %v s", r.At(first), clocks.values[first])
	}
	for row := 1; row < r.Rows; row++ {
		if before := clocks.values[row-1]; before <= secondsPerDay && before-clocks.values[row] > 0.9*secondsPerDay {
			c.Caveat = fmt.Sprintf("it passes midnight at %s, and starts again from 0 s; a column of dates before it gives the table a datetime", r.Pos(row))
			break
		}
	}
	return c
}

// looksSerial reports whether a column is named as dates are, and has the day numbers of 1927 to 2119.
func (r *reader) looksSerial(values []float64) bool {
	name := strings.ToLower(r.Name)
	named := strings.Contains(name, "date") || strings.Contains(name, "datum") || r.options.Dates == "serial" && (strings.Contains(name, "time") || name == "day")
	return named && r.first() >= 0 && !slices.ContainsFunc(values, func(x float64) bool { return x < 1e4 || x > 8e4 })
}
