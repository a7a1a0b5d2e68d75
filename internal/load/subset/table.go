package subset

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/read/source"
)

// Rows gives the rows of a table that pass some tests over them, or ErrEmpty.
func Rows(t *source.Table, tests []formula.Test) (*source.Table, error) {
	rows := sequence(0, t.Rows)
	for _, test := range tests {
		passes, err := evaluate(test.Field)
		if err != nil {
			return nil, err
		}
		rows = slices.DeleteFunc(rows, func(row int) bool { return passes[row%len(passes)] == 0 }) // a constant has one
	}
	if len(rows) == 0 {
		return nil, ErrEmpty
	}
	left := *t
	left.Rows = len(rows)
	left.Columns = nil
	if t.Place != nil {
		left.Place = func(row int) string { return t.Place(rows[row]) }
	}
	for _, whole := range t.Columns {
		c := *whole
		c.Values = whole.Values.Take(0, rows)
		if c.Labels != nil {
			c.Values, c.Labels = recoded(c.Values, c.Labels)
		}
		if c.Text != nil {
			c.Text = func() (data.Column, []string) {
				codes, labels := whole.Text()
				return recoded(codes.Take(0, rows), labels)
			}
		}
		left.Columns = append(left.Columns, &c)
	}
	return &left, nil
}
