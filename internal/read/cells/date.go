package cells

import (
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/columns"
)

// FromSerial turns a spreadsheet's count of days from 1900 into seconds from 1970, to the millisecond.
func FromSerial(days float64) float64 {
	const day, epoch, leapDay = 86400, 25569, 60
	if days < leapDay { // spreadsheets count a 29 February 1900
		days++
	}
	return math.Round((days-epoch)*day*1000) / 1000
}

// looksCompact reports whether a column is named as dates are, and starts with one such as 20240131.
func (r *reader) looksCompact() bool {
	if r.options.Dates != "" || r.Rows == 0 || !columns.HasWord(r.Name, "date", "datum", "yyyymmdd") {
		return false
	}
	first := r.At(max(0, r.first()))
	return len(first) == 8 && countDigits(first) == 8 && first >= "1500" && first < "2200"
}

// looksSerial reports whether a column is named as dates are, and has the day numbers of 1927 to 2119.
func (r *reader) looksSerial(values []float64) bool {
	name := strings.ToLower(r.Name)
	named := strings.Contains(name, "date") || strings.Contains(name, "datum") || r.options.Dates == "serial" && (strings.Contains(name, "time") || name == "day")
	return named && r.first() >= 0 && !slices.ContainsFunc(values, func(x float64) bool { return x < 1e4 || x > 8e4 })
}
