// Package cells turns a table's text into columns of numbers, dates and labels, and finds the table within
// a sheet as people lay it out. Every reader of tables shares it.
//
// A column is read in one notation throughout. Where two would fit and give different values, it stays
// text, with an error that names the option which settles it.
package cells

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream"
)

const (
	rowsAtOnce = 1 << 15 // a worker's share of a column
	sampleRows = 200     // are enough to tell how a file is written
)

// Cells is one column as a file spells it. Its functions are called concurrently.
type Cells struct {
	Name, Unit string
	Rows       int
	At         func(row int) string // without quotes or surrounding space; empty for MISSING
	Pos        func(row int) diag.Pos
	// Typed, if set, tells the cells that the file itself marks as numbers. They have a decimal point.
	Typed func(row int) bool
	// Literal keeps text such as NA as a label, in a format that has a null of its own.
	Literal bool
	// Semicolons tells that they part the fields, as in countries that have a decimal comma.
	Semicolons bool
}

// Read gives each column its kind. The notes say what was assumed.
func Read(table []Cells, options source.Options) (read []*source.Column, notes []string) {
	mark := decimalMark(table, options)
	readers := make([]reader, len(table))
	read = make([]*source.Column, len(table))
	_ = stream.For(context.Background(), len(table), 1, func(i, _ int) error { // nothing here fails
		readers[i] = reader{Cells: table[i], options: options, mark: mark}
		read[i] = readers[i].column()
		return nil
	})
	for _, r := range readers {
		notes = append(notes, r.notes...)
	}
	return read, notes
}

// reader reads one column.
type reader struct {
	Cells
	options source.Options
	mark    byte // the file's decimal mark, or 0 if that is not known
	notes   []string
}

// reading is a column in one notation.
type reading struct {
	values []float64
	failed int // the first row that does not fit, or -1
	unit   string
	traits
}

// traits tell whether any cell of a column is of some sort.
type traits struct{ fraction, identifier, dressed bool }

func (r reading) ok() bool { return r.failed < 0 }

// differs gives the first row that two readings disagree on, or -1.
func (r reading) differs(other reading) int {
	for row, x := range r.values {
		if x != other.values[row] && !math.IsNaN(x) {
			return row
		}
	}
	return -1
}

func (r *reader) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf("column %q: ", r.Name)+fmt.Sprintf(format, args...))
}

func (r *reader) column() *source.Column {
	if r.options.Dates == "ymd" {
		if dates := r.dates("ymd"); dates.ok() && r.first() >= 0 {
			return r.dateColumn(dates)
		}
	}
	if r.looksCompact() {
		if dates := r.compactDates(); dates.ok() {
			return r.dateColumn(dates)
		}
	}
	numbers, doubt := r.bestNumbers()
	if numbers.ok() && doubt == nil {
		if r.looksSerial(numbers.values) && r.options.Dates == "serial" {
			for row, days := range numbers.values {
				numbers.values[row] = FromSerial(days)
			}
			return r.dateColumn(numbers)
		} else if r.looksSerial(numbers.values) && r.options.Dates == "" {
			r.note(`it is read as numbers; if they are a spreadsheet's days since 1900, write WITH (dates = "serial")`)
		}
		return r.numberColumn(numbers)
	}
	var dates reading
	if doubt == nil {
		dates, doubt = r.bestDates()
		if dates.ok() && doubt == nil {
			return r.dateColumn(dates)
		}
	}
	if clocks := r.each(func(_ int, s string, _ *traits) (float64, bool) { return elapsed(s) }); doubt == nil && clocks.ok() {
		return r.clockColumn(clocks)
	}
	c := r.textColumn()
	if doubt == nil {
		return r.mixed(c, max(numbers.failed, dates.failed))
	}
	c.NotNumber = doubt
	c.Unsure = true
	return c
}

// first finds the first row that has a value, or gives -1.
func (r *reader) first() int {
	for row := range r.Rows {
		if !r.absent(r.At(row)) {
			return row
		}
	}
	return -1
}

func (r *reader) absent(s string) bool { return IsAbsent(s) || slices.Contains(r.options.Missing, s) }

type misfit int

func (misfit) Error() string { return "a cell does not fit" }

// each reads the rows in parallel. It tries the first value alone, so that text costs no allocation.
func (r *reader) each(parse func(row int, s string, t *traits) (float64, bool)) reading {
	if first := r.first(); first >= 0 {
		if _, ok := parse(first, r.At(first), &traits{}); !ok {
			return reading{failed: first}
		}
	}
	all := reading{values: make([]float64, r.Rows), failed: -1}
	found := make([]traits, r.Rows/rowsAtOnce+1)
	err := stream.For(context.Background(), r.Rows, rowsAtOnce, func(lo, hi int) error {
		var t traits
		for row := lo; row < hi; row++ {
			s := r.At(row)
			x, ok := parse(row, s, &t)
			if !ok || r.options.Missing != nil && slices.Contains(r.options.Missing, s) {
				if !r.absent(s) {
					return misfit(row)
				}
				x = math.NaN()
			}
			all.values[row] = x
		}
		found[lo/rowsAtOnce] = t
		return nil
	})
	if row, ok := errors.AsType[misfit](err); ok {
		return reading{failed: int(row)}
	}
	for _, t := range found {
		all.traits = traits{all.fraction || t.fraction, all.identifier || t.identifier, all.dressed || t.dressed}
	}
	return all
}

func (r *reader) numberColumn(n reading) *source.Column {
	MarkMissing(n.values, r.options)
	c := &source.Column{Values: data.NewColumn(n.values), Whole: !n.fraction, Identifier: n.identifier && !n.fraction, Text: r.text}
	c.Name, c.Unit = r.Name, r.Unit
	if n.unit != "" {
		c.Unit = n.unit
	}
	c.Role = RoleOf(c.Name, c.Values)
	c.Caveat = cmp.Or(Caveat(n.values), r.mayBeCompact())
	if c.Identifier && math.Abs(n.values[max(0, r.first())]) >= 1<<53 {
		c.Identifier = !countsTime(c.Name)
		c.Caveat = r.tooLong(c)
	}
	return c
}

// tooLong tells what became of numbers with more digits than a float64 holds, if that may surprise.
func (r *reader) tooLong(c *source.Column) string {
	if c.Identifier && !columns.NamesCode(c.Name) {
		return "it has more digits than a number holds, so it is read as labels unless it is declared REAL"
	}
	values := c.Values.Floats()
	for row := 1; row < r.Rows && !c.Identifier; row++ {
		if values[row] == values[row-1] && r.At(row) != r.At(row-1) {
			return fmt.Sprintf("it has more digits than a number holds, so %s and %s are read as the same", r.At(row-1), r.At(row))
		}
	}
	return ""
}

func (r *reader) dateColumn(d reading) *source.Column {
	if first := r.first(); r.options.Dates == "" && calendar.HasShortYear(r.At(first)) {
		r.note("%q was read as %s; years of two digits run from %d, and WITH (dates = …) sets the order", r.At(first), calendar.Format(calendar.Gregorian, d.values[first]), calendar.FirstShortYear)
	}
	return &source.Column{Quantity: data.Quantity{Name: r.Name, Calendar: calendar.Gregorian}, Values: data.NewColumn(d.values), Text: r.text}
}

// MarkMissing turns the numbers that WITH calls missing into NaN.
func MarkMissing(values []float64, options source.Options) {
	for _, s := range options.Missing {
		missing, ok := plainNumber(s, '.')
		for row, x := range values {
			if ok && x == missing {
				values[row] = math.NaN()
			}
		}
	}
}
