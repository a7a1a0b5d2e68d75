package cells

import (
	"fmt"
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
		} else if v.isData(h.names) {
			h.notes = append(h.notes, s.place(h.names)+" has numbers, but is taken for the header; WITH (header = false) makes it data")
		} else if h.names > 0 && !strings.HasPrefix(s.At(h.names-1, 0), "#") {
			h.notes = append(h.notes, fmt.Sprintf("the header is %s, and what lies above it is left out; WITH (header = …) names another", s.place(h.names)))
		}
	}
	if h.names >= 0 && h.body+1 < len(v.kinds) && v.isUnits(h.body) {
		h.units, h.body = h.body, h.body+1
		h.notes = append(h.notes, s.place(h.units)+" gives the columns' units")
	}
	return h, nil
}

func (v survey) guessHead() (names, body int) {
	names = -1
	for row := range v.kinds {
		switch counts := (names < 0 || !v.wide(names) || v.gapAbove(row)) && v.countsUp(row); {
		case counts && v.wide(row):
			return row, row + 1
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
	lead := v.At(best, 0)
	switch {
	case len(v.numeric) == 0:
		return !v.wide(best) && v.filled(row) > v.filled(best)
	case !v.wide(best), strings.HasPrefix(lead, "#") && v.Fields(best) != v.Fields(len(v.kinds)-1):
		return v.filled(row) >= v.filled(best) || v.wide(row)
	case !v.isWords(row) || v.filled(row) < v.filled(best):
		return false
	case strings.HasSuffix(lead, ":") || strings.HasPrefix(v.At(row, 0), "#") && !v.isUnits(row):
		return true
	case row == best+1 && v.isUnits(row):
		return false
	}
	return v.filled(row) > v.filled(best) || v.gapAbove(row) || strings.HasPrefix(lead, "#") ||
		v.count(row, v.numeric, word) > 1 && !v.repeats(row)
}

// repeats reports whether a row has one word in all the columns of values, as names would not.
func (v survey) repeats(row int) bool {
	return !slices.ContainsFunc(v.numeric, func(c int) bool { return v.At(row, c) != v.At(row, v.numeric[0]) })
}

// isUnits reports whether a row has units where the table has values: most are in brackets, or are known.
func (v survey) isUnits(row int) bool {
	known := 0
	for _, c := range v.numeric {
		if s := v.At(row, c); kindOf(s) == word && (units.Known(s) || unbracket(s) != s || strings.ContainsAny(s, "°%/")) {
			known++
		}
	}
	return v.isWords(row) && 2*known > v.count(row, v.numeric, word)
}

func unbracket(s string) string {
	if len(s) >= 2 && slices.Contains([]string{"[]", "()"}, s[:1]+s[len(s)-1:]) {
		s = s[1 : len(s)-1]
	}
	if isAbsent(s) {
		return ""
	}
	return s
}
