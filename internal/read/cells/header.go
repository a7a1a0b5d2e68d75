package cells

import (
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
)

// head says which rows come before a table's data.
type head struct {
	names, units int   // rows, or -1
	body         int   // the first row of data
	numeric      []int // the columns that hold numbers or dates
	notes        []string
}

// survey is the look of the first rows of a sheet.
type survey struct {
	Sheet
	kinds         [][]kind
	used, numeric []int // columns, judged by the later half of those rows
}

func (s Sheet) survey() survey {
	const mostRows = 5 * sampleRows // a preamble may be half as long
	v := survey{Sheet: s}
	for row := range min(s.Rows, mostRows) {
		if row == sampleRows && s.Fields(0) == s.Fields(row) && s.Fields(row/2) == s.Fields(row) {
			break
		}
		kinds := make([]kind, s.Fields(row))
		for c := range kinds {
			kinds[c] = kindOf(s.At(row, c))
		}
		v.kinds = append(v.kinds, kinds)
	}
	var values, words []int
	for _, kinds := range v.kinds[len(v.kinds)/2:] {
		for c, k := range kinds {
			if c == len(values) {
				values, words = append(values, 0), append(words, 0)
			}
			switch k {
			case value:
				values[c]++
			case word:
				words[c]++
			}
		}
	}
	for c := range values {
		if values[c]+words[c] > 0 {
			v.used = append(v.used, c)
		}
		if values[c] > 0 && values[c] >= words[c] {
			v.numeric = append(v.numeric, c)
		}
	}
	return v
}

// count counts the cells of one kind that a row has in some columns, which ascend.
func (v survey) count(row int, columns []int, k kind) (n int) {
	for _, c := range columns {
		if c >= len(v.kinds[row]) {
			break
		}
		if v.kinds[row][c] == k {
			n++
		}
	}
	return n
}

// filled counts the columns in use that a row has something in. The first, an index, often has no name.
func (v survey) filled(row int) (n int) {
	for _, c := range v.used {
		if c >= len(v.kinds[row]) {
			break
		}
		if v.At(row, c) != "" || c == 0 && v.At(row, 1) != "" {
			n++
		}
	}
	return n
}

func (v survey) wide(row int) bool { return 2*v.filled(row) > len(v.used) }

// isData reports whether a row has values, and only values, where the table does.
func (v survey) isData(row int) bool {
	return v.wide(row) && v.count(row, v.numeric, value) > 0 && v.count(row, v.numeric, word) == 0
}

// isWords reports whether a row has no values where the table does.
func (v survey) isWords(row int) bool {
	return v.count(row, v.numeric, value) == 0 && v.count(row, v.numeric, word) > 0
}

// countsUp reports whether a row names columns by years, or by the numbers from 0, and those below do not.
func (v survey) countsUp(row int) bool {
	counts := func(row int) bool {
		var numbers []float64
		for c := range v.width(row) {
			s := v.At(row, c)
			if x, ok := plainNumber(s, '.'); ok && countDigits(s) == len(s) && (numbers == nil || x > numbers[len(numbers)-1]) {
				numbers = append(numbers, x)
			} else if numbers != nil {
				return false
			}
		}
		n := len(numbers)
		return n > 0 && (numbers[0] >= 1500 && numbers[n-1] <= 2200 || n > 1 && numbers[0] == 0 && numbers[n-1] == float64(n-1) && v.At(row, 0) == "")
	}
	if row+1 >= len(v.kinds) || !counts(row) {
		return false
	}
	for later := row + 1; later < len(v.kinds); later++ {
		if counts(later) && (later == row+1 || len(v.numeric) == 1) {
			return false
		}
	}
	return true
}

// findHead finds the header: on the line that WITH gives, or else the fullest row above the data.
func (s Sheet) findHead(line int) (head, error) {
	v := s.survey()
	h := head{names: -1, units: -1, numeric: v.numeric}
	switch {
	case line < 0:
		return h, nil
	case line > 0:
		h.names = sort.Search(s.Rows, func(row int) bool { return s.Line(row) >= line })
		if h.names == s.Rows || s.Line(h.names) != line {
			return h, diag.Errorf(diag.Pos{File: s.Path, Line: line}, "WITH says that the header is here, but there is nothing on this line").
				Fix("count lines from 1, blank ones too")
		}
		h.body = h.names + 1
	default:
		h.names, h.body = v.guessHead()
		if h.names < 0 {
			h.notes = append(h.notes, fmt.Sprintf("%s looks like data, so the columns are called column1, column2 and so on; WITH (header = %d) makes it the header", s.place(h.body), s.Line(h.body)))
		} else if v.isData(h.names) && !s.commented(h.names) {
			h.notes = append(h.notes, s.place(h.names)+" has numbers, but is taken for the header; WITH (header = false) makes it data")
		} else if h.names > 0 && !s.commented(h.names-1) && !v.isLogger() {
			h.notes = append(h.notes, fmt.Sprintf("the header is %s, and what lies above it is left out; WITH (header = …) names another", s.place(h.names)))
		}
	}
	if h.names >= 0 {
		v.findUnits(&h)
	}
	return h, nil
}

// findUnits passes over the rows between the names and the data: units, and whatever follows those.
func (v survey) findUnits(h *head) {
	more := func() bool { return h.body+1 < len(v.kinds) }
	if more() && (v.isFormats(h.body) || v.isDashes(h.body)) {
		h.body++
	}
	if !more() || !v.isUnits(h.body) && !v.isLogger() {
		return
	}
	h.units = h.body
	h.body++
	if v.Line(h.units) != v.Line(h.names) && !v.isLogger() {
		h.notes = append(h.notes, v.place(h.units)+" gives the columns' units")
	}
	for ; more() && h.body <= h.units+mostBelowUnits && (v.isWords(h.body) || v.isLogger() && h.body == h.units+1); h.body++ {
		if !v.isLogger() {
			h.notes = append(h.notes, v.place(h.body)+" has no values, and is left out as a part of the header")
		}
	}
}

// mostBelowUnits is how many more rows a header may have after its units.
const mostBelowUnits = 2

// isLogger knows a Campbell logger's file. Its rows are the station, the names, the units and the statistics.
func (v survey) isLogger() bool { return len(v.kinds) > 4 && v.At(0, 0) == "TOA5" }

var columnFormat = regexp.MustCompile(`^(?:\d*[sdn]|(?:float|u?int)\d*|double|string|<(?:dbl|int|chr|fct|date)>)$`)

// isFormats knows a row of types, such as float, or 5s and 14n in the RDB tables of the USGS.
func (v survey) isFormats(row int) bool {
	return !slices.ContainsFunc(v.used, func(c int) bool { return !columnFormat.MatchString(v.At(row, c)) }) && len(v.At(row, 0)) > 1
}

// isDashes knows a row of units that says that no column has one.
func (v survey) isDashes(row int) bool {
	return len(v.used) > 1 && !slices.ContainsFunc(v.used, func(c int) bool { return v.At(row, c) != "-" })
}

func (v survey) guessHead() (names, body int) {
	if v.isLogger() {
		return 1, 2
	}
	names = -1
	for row := range v.kinds {
		switch counts := (names < 0 || !v.wide(names) || v.gapAbove(row)) && v.countsUp(row); {
		case counts && v.wide(row):
			return row, row + 1
		case v.Comment != nil && v.Comment(row) && !v.isUnits(row):
			names = row
		case v.isData(row) && (row+1 == len(v.kinds) || !v.heads(row+1)):
			if names < 0 || !v.wide(names) {
				return -1, row
			}
			return names, names + 1
		case names < 0, v.replaces(row, names):
			names = row
		}
	}
	return names, names + 1
}

// heads reports whether a row is more likely a header than data with a stray word.
func (v survey) heads(row int) bool {
	return v.isWords(row) && v.wide(row) && (v.gapAbove(row) || v.filled(row) > v.filled(row-1) && len(v.numeric) > 1)
}

func (v survey) gapAbove(row int) bool { return row > 0 && v.Line(row) > v.Line(row-1)+1 }

// replaces reports whether a row is a likelier header than the best one above it.
func (v survey) replaces(row, best int) bool {
	switch {
	case v.isFormats(row):
		return false
	case len(v.numeric) == 0:
		return !v.wide(best) && v.filled(row) > v.filled(best)
	case !v.wide(best), v.commented(best) && v.Fields(best) != v.Fields(len(v.kinds)-1):
		return v.filled(row) >= v.filled(best) || v.wide(row)
	case !v.isWords(row) || v.filled(row) < v.filled(best):
		return false
	case strings.HasSuffix(v.At(best, 0), ":") || v.commented(row) && !v.isUnits(row):
		return true
	case (v.isUnits(best+1) || v.isFormats(best+1)) && (row == best+1 || row <= best+1+mostBelowUnits && !v.gapAbove(row)):
		return false
	}
	return v.filled(row) > v.filled(best) || v.gapAbove(row) || v.commented(best) ||
		v.count(row, v.numeric, word) > 1 && !v.repeats(row)
}

// repeats reports whether a row has one word in all the columns of values, as names would not.
func (v survey) repeats(row int) bool {
	return !slices.ContainsFunc(v.numeric, func(c int) bool { return v.At(row, c) != v.At(row, v.numeric[0]) })
}

// isUnits reports whether a row has units where the table has values.
func (v survey) isUnits(row int) bool {
	var texts []string
	for _, c := range v.numeric {
		texts = append(texts, v.At(row, c))
	}
	return AreUnits(texts)
}

// AreUnits reports whether some cells hold no values, and most of their words are in brackets or are known units.
func AreUnits(texts []string) bool {
	known, words := 0, 0
	for _, s := range texts {
		switch kindOf(s) {
		case value:
			return false
		case word:
			words++
			if units.Known(s) || unbracket(s) != s || strings.ContainsAny(s, "°%/") || slices.Contains([]string{"mo", "dy", "mn"}, s) {
				known++
			}
		}
	}
	return 2*known > words
}

func unbracket(s string) string {
	if len(s) >= 2 && slices.Contains([]string{"[]", "()"}, s[:1]+s[len(s)-1:]) {
		s = s[1 : len(s)-1]
	}
	if IsAbsent(s) {
		return ""
	}
	return s
}
