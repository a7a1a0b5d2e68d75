package bind

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/source"
)

// mostRecast bounds the cells of a table that is made from another.
const mostRecast = 1 << 25

// yearName also fits the spellings of R, the FAO and the World Bank's DataBank.
var yearName = regexp.MustCompile(`^(?:[XYF]|YR)?(1[5-9]\d\d|2[01]\d\d)(?: \[YR\d{4}\])?$`)

// ByYear gives a table that has a column for each year as one with a row for each of those cells, in the
// columns year and value. It is nil for any other table.
func ByYear(wide *source.Table) *source.Table {
	if wide == nil || !slices.ContainsFunc(wide.Columns, func(c *source.Column) bool { return yearName.MatchString(c.Name) }) {
		return nil
	}
	var kept, measured []*source.Column
	var years []float64
	for _, c := range wide.Columns {
		match := yearName.FindStringSubmatch(c.Name)
		switch {
		case !slices.ContainsFunc(c.Values.Floats(), func(x float64) bool { return !math.IsNaN(x) }) && !c.Unsure:
		case match == nil && c.Name != "year" && c.Name != "value":
			kept = append(kept, c)
		case match == nil || c.Labels != nil || c.Unsure || c.Calendar != "" || measured != nil && c.Unit != measured[0].Unit:
			return nil
		default:
			year, _ := strconv.ParseFloat(match[1], 64)
			measured = append(measured, c)
			years = append(years, year)
		}
	}
	n := len(years)
	if n < 3 || len(slices.Compact(slices.Sorted(slices.Values(years)))) < n || wide.Rows*n*(len(kept)+2) > mostRecast {
		return nil
	}
	long := &source.Table{Rows: wide.Rows * n, Place: func(row int) string { return wide.Place(row / n) }}
	rows := make([]int, long.Rows)
	values := make([]float64, long.Rows)
	for i, c := range measured {
		for row, x := range c.Values.Floats() {
			rows[row*n+i] = row
			values[row*n+i] = x
		}
	}
	for _, c := range kept {
		long.Columns = append(long.Columns, rowsOf(c, rows))
	}
	year := numberColumn(data.Quantity{Name: "year"}, slices.Repeat(years, wide.Rows))
	year.Whole = true
	long.Columns = append(long.Columns, year, numberColumn(data.Quantity{Name: "value", Unit: measured[0].Unit}, values))
	return long
}

func numberColumn(q data.Quantity, values []float64) *source.Column {
	return &source.Column{Quantity: q, Values: data.NewColumn(values), Text: func() (data.Column, []string) {
		codes, labels := spellOut(q, values)
		return data.NewColumn(codes), labels
	}}
}

// rowsOf copies some rows of a column.
func rowsOf(c *source.Column, rows []int) *source.Column {
	taken := *c
	taken.Values = c.Values.Take(0, rows)
	if c.Text != nil {
		taken.Text = func() (data.Column, []string) {
			codes, labels := c.Text()
			return codes.Take(0, rows), labels
		}
	}
	return &taken
}
