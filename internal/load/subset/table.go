package subset

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/formula"
	"github.com/avid/avid/internal/read/source"
)

// Rows is some rows of a table.
type Rows struct {
	Whole *source.Table
	Kept  []int // ascending
}

// RowsOf gives the rows of a table that pass some tests over them, or ErrEmpty.
func RowsOf(t *source.Table, tests []formula.Test) (*Rows, error) {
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
	return &Rows{t, rows}, nil
}

// Table gives the rows as a table of their own.
func (r *Rows) Table() *source.Table { return takeRows(r.Whole, r.Kept) }

func takeRows(t *source.Table, rows []int) *source.Table {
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
	return &left
}

// Series is the runs of neighbours in a whole table. Its columns are given by their places.
type Series struct {
	By    []int // tell one run from another
	Along int   // orders each run; -1 for the order of the rows
}

// blankRow stands in a gap. It has the keys of a row that is kept, but for one state.
type blankRow struct {
	like   int
	column int // of that state, or -1
	state  float64
}

// WithGaps gives the rows as a table, with blank ones wherever some of a series were left out, so that nothing is
// joined across. A blank is MISSING in all but the key columns. It gives nil if there is no gap.
func (r *Rows) WithGaps(keys []int, series []Series) *source.Table {
	var blanks []blankRow
	for _, s := range series {
		blanks = append(blanks, r.blanksOf(s)...)
	}
	if blanks == nil {
		return nil
	}
	slices.SortStableFunc(blanks, func(a, b blankRow) int { return a.like - b.like })
	var rows []int
	blankAt := map[int]blankRow{}
	for _, row := range r.Kept {
		rows = append(rows, row)
		for ; len(blanks) > 0 && blanks[0].like == row; blanks = blanks[1:] {
			blankAt[len(rows)] = blanks[0]
			rows = append(rows, row)
		}
	}
	t := takeRows(r.Whole, rows)
	for i, c := range t.Columns {
		values := c.Values.AppendFloats(nil)
		for row, blank := range blankAt {
			if blank.column == i {
				values[row] = blank.state
			} else if !slices.Contains(keys, i) {
				values[row] = math.NaN()
			}
		}
		c.Values = data.NewColumn(values)
	}
	return t
}

// blanksOf gives one for each side of each gap. As along an axis, states of which no two were neighbours have none.
func (r *Rows) blanksOf(s Series) (blanks []blankRow) {
	kept := make([]bool, r.Whole.Rows)
	for _, row := range r.Kept {
		kept[row] = true
	}
	neighbours := false
	r.eachRun(s, func(rows []int, state func(row int) float64) {
		last := -1        // a row of the latest state that is kept
		var gap []float64 // the states since then
		for len(rows) > 0 {
			n := 1
			for n < len(rows) && state(rows[n]) == state(rows[0]) {
				n++
			}
			if i := slices.IndexFunc(rows[:n], func(row int) bool { return kept[row] }); i >= 0 {
				neighbours = neighbours || last >= 0 && gap == nil
				for k, edge := range gap {
					if last >= 0 && (k == 0 || k == len(gap)-1) {
						blanks = append(blanks, blankRow{last, s.Along, edge})
					}
				}
				last = rows[i]
				gap = nil
			} else {
				gap = append(gap, state(rows[0]))
			}
			rows = rows[n:]
		}
	})
	if !neighbours {
		return nil
	}
	return blanks
}

// eachRun visits the rows of each run, in order. Those that lack a key are in none.
func (r *Rows) eachRun(s Series, visit func(rows []int, state func(row int) float64)) {
	state := func(row int) float64 { return float64(row) }
	if s.Along >= 0 {
		states := r.Whole.Columns[s.Along].Values.Floats()
		state = func(row int) float64 { return states[row] }
	}
	var keys [][]float64
	for _, column := range s.By {
		keys = append(keys, r.Whole.Columns[column].Values.Floats())
	}
	compareKeys := func(a, b int) int {
		for _, key := range keys {
			if order := cmp.Compare(key[a], key[b]); order != 0 {
				return order
			}
		}
		return 0
	}
	rows := slices.DeleteFunc(sequence(0, r.Whole.Rows), func(row int) bool {
		return math.IsNaN(state(row)) || slices.ContainsFunc(keys, func(key []float64) bool { return math.IsNaN(key[row]) })
	})
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(compareKeys(a, b), cmp.Compare(state(a), state(b))) })
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && compareKeys(rows[0], rows[n]) == 0 {
			n++
		}
		visit(rows[:n], state)
		rows = rows[n:]
	}
}
