package cells

// Columns that may not be what they seem: numbers with words among them, and numbers that stand for none.

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
)

// census counts the rows of a column of text by what their labels look like.
type census struct {
	values, strays int
	distinct       int      // of the values
	fraction       bool     // some value is not a whole number
	markers        []string // the words that seem to stand for no value
	marked         int      // rows that have one
}

// mostMarkers is how many words one column may have for its gaps, besides limits such as <0.5.
const mostMarkers = 4

// censusOf gives up on a column that has many different words, and counts nothing in it.
func censusOf(c *source.Column) (n census) {
	const mostWords = 200
	rows := make([]int, len(c.Labels))
	for _, code := range c.Values.Floats() {
		if !math.IsNaN(code) {
			rows[int(code)]++
		}
	}
	words, plain := 0, 0
	for i, label := range c.Labels {
		switch kindOf(label) {
		case value:
			n.values += rows[i]
			n.distinct++
			n.fraction = n.fraction || strings.ContainsAny(label, ".,")
		case word:
			n.strays += rows[i]
			words++
			if words > mostWords+n.distinct {
				return census{}
			}
			repeated := rows[i] > 1 && plain < mostMarkers && !strings.ContainsFunc(label, unicode.IsDigit)
			if repeated {
				plain++
			}
			if repeated || strings.Contains("<>", label[:1]) && IsValue(strings.TrimLeft(label, "<>= ")) {
				n.markers = append(n.markers, label)
				n.marked += rows[i]
			}
		}
	}
	return n
}

// mixed settles a column that is not all numbers or dates, of which row has the first cell that does not fit.
// Measurements with a few words for their gaps are numbers; with a slip, they are unsure; else it is text.
func (r *reader) mixed(c *source.Column, row int) *source.Column {
	const share, manyValues = 50, 30 // of the rows, one in share may be a slip
	n := censusOf(c)
	undetected := slices.ContainsFunc(n.markers, func(s string) bool { return slices.Contains([]string{"ND", "N.D.", "BDL", "MM"}, strings.ToUpper(s)) })
	if measured := n.distinct > 1 && (n.fraction || undetected) || n.distinct > manyValues; measured && n.strays > 0 && n.marked == n.strays {
		if numbers := r.without(n.markers); numbers != nil {
			numbers.Caveat = fmt.Sprintf("%d of its %d rows have %s in place of a number, and are MISSING", n.marked, r.Rows, someOf(n.markers))
			return numbers
		}
	}
	s, fault := r.At(row), "is not a number or a date"
	if IsValue(s) {
		fault = "is not written as the rest of the column is"
	}
	e := diag.Errorf(r.Pos(row), "%q in column %q %s", s, r.Name, fault).
		Fix("correct it, or write WITH (missing = %q) if it means that there is no value, or read the column as a STRING", s)
	c.NotNumber = e
	c.Unsure = n.strays <= 1+r.Rows/share && n.values >= 2*max(n.strays, 1)
	if c.Unsure {
		r.note("it is read as text, because of %q at %s", s, e.Pos)
	} else if n.values > 0 && (n.values >= n.strays || n.distinct > 4*len(n.markers) && n.marked == n.strays) {
		c.Caveat = fmt.Sprintf("much of it is numbers or dates, but it is read as text, because of %q at %s; WITH (missing = …) lists the words that mean no value", s, e.Pos)
	}
	return c
}

// without reads the column as numbers with some more words for MISSING, or gives nil.
func (r *reader) without(words []string) *source.Column {
	other := *r
	other.options.Missing = slices.Concat(r.options.Missing, words)
	numbers, doubt := other.bestNumbers()
	if !numbers.ok() || doubt != nil {
		return nil
	}
	return r.numberColumn(numbers) // whose text keeps the words
}

func someOf(words []string) string {
	var quoted []string
	for _, word := range words[:min(len(words), mostMarkers)] {
		quoted = append(quoted, fmt.Sprintf("%q", word))
	}
	if len(words) > mostMarkers {
		quoted = append(quoted, "the like")
	}
	return strings.Join(quoted, " or ")
}

// Caveat points out what is odd among a column's numbers: a fill value far from all the others, or infinities.
func Caveat(values []float64) string {
	// The least and the greatest, and those next to them.
	low, nextLow, high, nextHigh := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	infinite := 0
	for _, x := range values {
		if math.IsInf(x, 0) {
			infinite++
			continue
		}
		if x < low {
			low, nextLow = x, low
		} else if x > low && x < nextLow {
			nextLow = x
		}
		if x > high {
			high, nextHigh = x, high
		} else if x < high && x > nextHigh {
			nextHigh = x
		}
	}
	const fill = "%v is read as a number; if it means that there is no value, write WITH (missing = %[1]v)"
	switch {
	case low < 0 && isFill(low) && nextLow > low/2:
		return fmt.Sprintf(fill, low)
	case high > 0 && isFill(high) && (nextHigh < high/2 || high > 9000 && high-nextHigh > 4*(nextHigh-low) && nextHigh > low):
		return fmt.Sprintf(fill, high)
	case infinite > 0:
		return fmt.Sprintf("%d of its %d rows are infinite, and no scale has a place for those", infinite, len(values))
	}
	return ""
}

// isFill knows what archives and instruments write for a gap: runs of nines, the ends of integer types, and huge numbers.
func isFill(x float64) bool {
	size := math.Abs(x)
	digits := strings.Replace(fmt.Sprint(float32(size)), ".", "", 1)
	nines := strings.Trim(digits, "9") == "" && (size >= 99 || x == -9.99) || slices.Contains([]float64{999999, 9999999, 99999999}, size)
	round := size >= 1e20 && (len(digits) <= len("99e+37") || size >= 9e36 && size < 3.5e38) || size >= 1e308
	return nines || round || slices.Contains([]float64{-999.25, -6999, -7999, -8888, -32768, -32767, 32767, 65535, -2147483648, -2147483647, 2147483647}, x)
}
