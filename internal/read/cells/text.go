package cells

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/source"
)

// Labels numbers the different texts of some rows, in the order in which they first appear. Empty text is
// MISSING, and letters whose accents are stored apart are the same as those that have them built in.
func Labels(rows int, at func(row int) string) (codes data.Column, labels []string) {
	codeOf := map[string]int32{"": -1}
	labels = []string{}
	all := make([]int32, rows)
	last := ""
	code := int32(-1)
	for row := range all {
		if s := at(row); s != last {
			var seen bool
			code, seen = codeOf[s]
			if !seen {
				label := norm.NFC.String(s)
				code, seen = codeOf[label]
				if !seen {
					code = int32(len(labels))
					labels = append(labels, label)
					codeOf[label] = code
				}
				if label != s {
					codeOf[s] = code
				}
			}
			last = s
		}
		all[row] = code
	}
	if !slices.Contains(all, -1) {
		return data.NewColumn(all), labels
	}
	gapped := make([]float64, rows)
	for row, code := range all {
		gapped[row] = float64(code)
		if code < 0 {
			gapped[row] = math.NaN()
		}
	}
	return data.NewColumn(gapped), labels
}

// text spells a column of numbers or dates.
func (r *reader) text() (data.Column, []string) {
	if r.Literal {
		return r.labels(func(s string) bool { return slices.Contains(r.options.Missing, s) })
	}
	return r.labels(r.absent)
}

func (r *reader) labels(absent func(string) bool) (data.Column, []string) {
	return Labels(r.Rows, func(row int) string {
		if s := r.At(row); !absent(s) {
			return s
		}
		return ""
	})
}

// textColumn takes fewer spellings as MISSING than numbers do: None is an answer, and among codes NA is Namibia.
func (r *reader) textColumn() *source.Column {
	codes := r.holdsCodes()
	c := &source.Column{Quantity: data.Quantity{Name: r.Name}}
	c.Values, c.Labels = r.labels(func(s string) bool {
		switch s {
		case "NA":
			return !r.Literal && !codes || slices.Contains(r.options.Missing, s)
		case "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", `\N`:
			return !r.Literal || slices.Contains(r.options.Missing, s)
		}
		return slices.Contains(r.options.Missing, s)
	})
	if !r.Literal && slices.Contains(c.Labels, "NA") {
		r.note(`NA is kept as a code like the others; WITH (missing = "NA") makes it MISSING`)
	}
	r.noteLookalikes(c.Labels)
	return c
}

// holdsCodes reports whether the column looks like pairs of capitals, as countries and continents have.
func (r *reader) holdsCodes() (codes bool) {
	for row := range min(r.Rows, 100*sampleRows) {
		s := r.At(row)
		if len(s) > 2 || s != strings.ToUpper(s) {
			return false
		}
		codes = codes || len(s) == 2 && s != "NA" && !isDigit(s[0])
	}
	return codes
}

// noteLookalikes points out two of a few categories that are probably one, typed in two ways.
func (r *reader) noteLookalikes(labels []string) {
	const categories, shortest = 50, 3
	if len(labels) > categories {
		return
	}
	seen := map[string]string{}
	for _, label := range labels {
		key := strings.TrimRight(strings.ToLower(norm.NFKC.String(label)), ".")
		if other, ok := seen[key]; ok && len(key) >= shortest {
			r.note("%q and %q are spelt differently, so they are separate categories", other, label)
			return
		}
		seen[key] = label
	}
}

// kind is what a single cell looks like.
type kind int8

const (
	blank kind = iota + 1
	value
	word
)

func kindOf(s string) kind {
	switch {
	case IsAbsent(s):
		return blank
	case !strings.ContainsFunc(s, unicode.IsDigit):
		if _, infinite := plainNumber(s, '.'); !infinite && !strings.HasSuffix(s, "∞") {
			return word
		}
		return value
	}
	for _, mark := range []byte(".,") {
		_, _, dressed := dressedNumber(s, mark)
		if _, printed := programNumber(s, mark); dressed || printed {
			return value
		}
	}
	if _, ok := elapsed(s); ok || IsDate(s) {
		return value
	}
	return word
}

// IsDate reports whether a cell is a date, with the day or the month first.
func IsDate(s string) bool {
	_, ok := calendar.ParseSpelt(s, "dmy")
	if !ok {
		_, ok = calendar.ParseSpelt(s, "mdy")
	}
	return ok
}

// IsValue reports whether a cell is a number or a date, in any notation.
func IsValue(s string) bool { return kindOf(s) == value }
