package xlsx

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/cells"
)

// The size of Excel's grid.
const (
	mostColumns = 1 << 14
	mostRows    = 1 << 20
)

// worksheet is the rows of a tab that are not blank, as text.
type worksheet struct {
	book         *workbook
	name         string
	rows         []row
	left         int // the first column that has anything
	held, filled int // cells in all the rows, and those that the file gives a value
}

type row struct {
	number int // from 1
	texts  []string
	typed  []bool // the cells that are stored as numbers
}

// cell is one as the file has it.
type cell struct {
	row, column int // from 1, and from 0
	kind, style string
	value       richText
}

func (b *workbook) load(t tab) (*worksheet, error) {
	s := &worksheet{book: b, name: t.name, left: mostColumns}
	var c cell
	return s, b.walk(t.part, func(e element) error {
		c.value.take(e)
		switch {
		case e.opens("row"):
			c.row, c.column = c.row+1, -1
			if number := e.attribute("r"); number != "" {
				c.row, _ = strconv.Atoi(number)
			}
		case e.opens("c"):
			c = cell{row: c.row, column: c.column + 1, kind: e.attribute("t"), style: e.attribute("s")}
			if name := e.attribute("r"); name != "" {
				c.column, _ = place(name)
			}
		case e.closes("c"):
			return s.add(c)
		case e.opens("mergeCell"):
			return s.fillMerged(e.attribute("ref"))
		}
		return nil
	})
}

func (s *worksheet) add(c cell) error {
	text, typed, err := s.interpret(c)
	if text == "" || err != nil {
		return err
	}
	last := 0
	if len(s.rows) > 0 {
		last = s.rows[len(s.rows)-1].number
	}
	if c.row < max(last, 1) || c.row > mostRows || c.column < 0 || c.column >= mostColumns {
		return fmt.Errorf("a cell after row %d is out of place", last)
	}
	if c.row > last {
		s.rows = append(s.rows, row{number: c.row})
	}
	s.filled, s.left = s.filled+1, min(s.left, c.column)
	return s.put(&s.rows[len(s.rows)-1], c.column, text, typed)
}

func (s *worksheet) put(r *row, column int, text string, typed bool) error {
	more := max(0, column+1-len(r.texts))
	s.held += more
	if cells.TooSparse(s.held, 1, s.filled) {
		return diag.Errorf(diag.Pos{File: s.book.path}, "the cells of the sheet %q lie too far apart to be a table", s.name).Fix("clear those outside the table")
	}
	r.texts = append(r.texts, make([]string, more)...)
	r.typed = append(r.typed, make([]bool, more)...)
	r.texts[column] = text
	r.typed[column] = typed
	return s.book.spend(1 + uint64(len(text)))
}

// interpret gives a cell's text. It spells dates and booleans, which are stored as numbers.
func (s *worksheet) interpret(c cell) (text string, typed bool, err error) {
	text = c.value.String()
	switch {
	case text == "":
	case c.kind == "s":
		i, err := strconv.Atoi(text)
		if err != nil || i < 0 || i >= len(s.book.shared) {
			return "", false, errors.New("a cell refers to a text that the workbook does not have")
		}
		return s.book.shared[i], false, nil
	case c.kind == "b" || cmp.Or(c.kind, "n") == "n":
		x, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
			break
		}
		if c.kind == "b" {
			return strconv.FormatBool(x != 0), false, nil
		}
		return s.spell(text, x, s.book.formatOf(c.style)), true, nil
	}
	return text, false, nil
}

func (s *worksheet) spell(text string, x float64, format numberFormat) string {
	const lastDay, days1904 = 2958465, 1462 // 9999-12-31, and the gap between the two epochs
	switch {
	case format.digits > len(text) && x == math.Trunc(x) && x >= 0:
		return strings.Repeat("0", format.digits-len(text)) + text
	case format.clock && (!format.date || x < 1):
		return strconv.FormatFloat(math.Round(x*86400e3)/1e3, 'f', -1, 64) + " s"
	case !format.date || x < 0 || x > lastDay:
		return text
	case s.book.from1904:
		x += days1904
	}
	return calendar.Format(calendar.Gregorian, cells.FromSerial(x))
}

// fillMerged repeats a cell that is merged down a column, as a group's name often is.
func (s *worksheet) fillMerged(span string) error {
	from, to, _ := strings.Cut(span, ":")
	column, top := place(from)
	right, bottom := place(to)
	first, found := slices.BinarySearchFunc(s.rows, top, func(r row, number int) int { return cmp.Compare(r.number, number) })
	if !found || column != right || column < 0 || column >= len(s.rows[first].texts) {
		return nil
	}
	for i := first + 1; i < len(s.rows) && s.rows[i].number <= bottom; i++ {
		if err := s.put(&s.rows[i], column, s.rows[first].texts[column], s.rows[first].typed[column]); err != nil {
			return err
		}
	}
	return nil
}

// place reads a name such as B7: the column from 0, and the row from 1. Less means that it is no name.
func place(name string) (column, row int) {
	name = strings.ToUpper(strings.ReplaceAll(name, "$", ""))
	for ; name != "" && name[0] >= 'A' && name[0] <= 'Z' && column <= mostColumns; name = name[1:] {
		column = 26*column + int(name[0]-'A') + 1
	}
	row, _ = strconv.Atoi(name)
	return column - 1, row
}

// letters names a column, counted from 0.
func letters(column int) string {
	if column < 0 {
		return ""
	}
	return letters(column/26-1) + string(rune('A'+column%26))
}

func (s *worksheet) cells() cells.Sheet {
	has := func(row, column int) bool { return s.left+column < len(s.rows[row].texts) }
	return cells.Sheet{
		Path: s.book.path, Rows: len(s.rows),
		Fields: func(row int) int { return len(s.rows[row].texts) - s.left },
		Line:   func(row int) int { return s.rows[row].number },
		Typed:  func(row, column int) bool { return has(row, column) && s.rows[row].typed[s.left+column] },
		At: func(row, column int) string {
			if !has(row, column) {
				return ""
			}
			return s.rows[row].texts[s.left+column]
		},
		Pos: func(row, column int) diag.Pos {
			return diag.Pos{File: fmt.Sprintf("%s, %s!%s%d", s.book.path, s.name, letters(s.left+column), s.rows[row].number)}
		},
	}
}
