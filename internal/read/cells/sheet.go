package cells

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
)

// A table may have mostSparse times as many cells as its file fills in, or sparseAllowance if that is more.
const (
	mostSparse      = 64
	sparseAllowance = 1 << 22
)

// TooSparse reports whether a table would take memory out of all proportion to the cells that its file has.
func TooSparse(rows, columns, filled int) bool {
	return float64(rows)*float64(columns) > float64(max(sparseAllowance, mostSparse*filled))
}

// Sheet is the rows of a file that are not blank: the table, and whatever lies above and below it.
type Sheet struct {
	Path   string
	Rows   int
	Fields func(row int) int
	At     func(row, column int) string // as Cells.At; empty past the row's fields
	Pos    func(row, column int) diag.Pos
	Line   func(row int) int // counted from 1, blank ones too
	Typed  func(row, column int) bool
	// Delimited is set for text, where a row with too many or too few fields has its values out of place.
	Delimited bool
	// RowNames allows a header that leaves out the first column, as R writes it.
	RowNames   bool
	Semicolons bool // as in Cells
	// Comment, if set, tells the comments that are among the rows since they may name the columns.
	Comment func(row int) bool
	// Gapped is set for columns between blanks. It tells whether a row that lacks fields has room for them within it.
	Gapped func(row int) bool
}

// Table finds the header and the rows, and reads the columns.
func (s Sheet) Table(options source.Options) (*source.File, error) {
	if s.Rows == 0 {
		return nil, diag.Errorf(diag.Pos{File: s.Path}, "the file holds no table").Fix("copy or write the file again")
	}
	head, err := s.findHead(options.Header)
	if err != nil {
		return nil, err
	}
	t := layout{Sheet: s, head: head, notes: head.notes}
	t.nameColumns()
	if err := t.findRows(); err != nil {
		return nil, err
	}
	columns, notes := Read(t.columns(), options)
	table := &source.Table{Rows: len(t.rows), Columns: columns, Place: func(row int) string { return t.place(int(t.rows[row])) }}
	file := &source.File{Path: s.Path, Table: table, Notes: append(t.notes, notes...)}
	// A preamble may give the rows another order, or mark some values as missing.
	if head.names < 0 && (head.body == 0 || s.commented(head.body-1)) && isMatrix(table) {
		file.Matrix = Matrix(s.Path, sideBySide(columns), len(columns), table.Rows, options)
	}
	return file, nil
}

// commented reports whether a row is a comment, or starts as one does.
func (s Sheet) commented(row int) bool {
	return s.Comment != nil && s.Comment(row) || strings.HasPrefix(s.At(row, 0), "#")
}

func (s Sheet) place(row int) string {
	if s.Delimited {
		return fmt.Sprint("line ", s.Line(row))
	}
	return fmt.Sprint("row ", s.Line(row))
}

// width counts a row's fields up to the last that is not empty.
func (s Sheet) width(row int) int {
	n := s.Fields(row)
	for n > 0 && s.At(row, n-1) == "" {
		n--
	}
	return n
}

// layout is where a table lies in its sheet.
type layout struct {
	Sheet
	head  head
	names []string // empty for a column that has none
	rows  []int32
	notes []string
}

func (t *layout) note(format string, args ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, args...))
}

func (t *layout) nameColumns() {
	if t.head.names < 0 {
		t.names = make([]string, t.Fields(min(t.head.body, t.Rows-1)))
		return
	}
	for c := range t.Fields(t.head.names) {
		name := t.At(t.head.names, c)
		if c == 0 {
			name = cmp.Or(strings.TrimPrefix(name, "#"), name)
		}
		t.names = append(t.names, norm.NFC.String(strings.Join(strings.Fields(name), " ")))
	}
	if t.RowNames && t.head.body < t.Rows && t.width(t.head.body) == len(t.names)+1 && t.Fields(t.Rows-1) == len(t.names)+1 {
		t.names = slices.Insert(t.names, 0, "")
		t.note("the header has one name too few, so the first column is taken to name the rows")
	}
}

// findRows lists the rows that hold data: not comments, repeats of the header, totals or footnotes.
func (t *layout) findRows() error {
	end := t.end()
	filled := 0
	var short, marked []int
	first := ""
	if t.head.names >= 0 {
		first = t.At(t.head.names, 0)
	}
	t.rows = make([]int32, 0, max(0, end-t.head.body))
	named := len(t.names)
	for named > 0 && t.head.names >= 0 && t.names[named-1] == "" {
		named--
	}
	for row := t.head.body; row < end; row++ {
		lead := t.At(row, 0)
		if t.isComment(row, lead) || lead == first && t.repeatsHeader(row) {
			continue
		}
		if t.Delimited && strings.HasPrefix(lead, "#") && !IsAbsent(lead) {
			marked = append(marked, row)
		}
		n := t.Fields(row)
		if n > len(t.names) && t.width(row) > len(t.names) {
			if t.Delimited {
				return diag.Errorf(t.Pos(row, len(t.names)), "this row has %d fields, and the table has %d columns", t.width(row), len(t.names)).
					Fix("put quotes around a field that holds the delimiter; WITH (delimiter = …) and WITH (header = …) correct a wrong guess")
			}
			t.names = append(t.names, make([]string, t.width(row)-len(t.names))...)
		} else if n < named && t.Delimited {
			if t.Gapped != nil && t.Gapped(row) {
				return diag.Errorf(t.Pos(row, 0), "this row has %d of the %d fields, and a blank where the others may belong", n, named).
					Fix("write NA in each gap, or save the table with commas or tabs")
			}
			short = append(short, row)
		}
		t.rows = append(t.rows, int32(row))
		filled += n
	}
	switch {
	case len(t.rows) == 0:
		return diag.Errorf(t.Pos(max(0, t.head.names), 0), "the table has a header and no rows").Fix("if this line is data, write WITH (header = false)")
	case TooSparse(len(t.rows), len(t.names), filled):
		return diag.Errorf(diag.Pos{File: t.Path}, "the table has %d columns, but nearly all its rows are far shorter", len(t.names)).
			Fix("if the wrong line was taken for the header, name the right one with WITH (header = …)")
	case len(short) == len(t.rows) && t.Gapped != nil:
		t.note("the header has %d words, and no row has more than %d fields; if a name has a blank in it, those after it are on the wrong columns, so put it in quotes",
			named, t.Fields(slices.MaxFunc(short, func(a, b int) int { return t.Fields(a) - t.Fields(b) })))
	case len(short) > 0:
		t.note("%s has only %d of the %d fields, so its last columns are MISSING (rows like that: %d)", t.place(short[0]), t.Fields(short[0]), named, len(short))
	}
	if len(marked) > 0 && 2*len(marked) < len(t.rows) {
		t.note("%s starts with #, and is read as data; a blank after the # makes it a comment", t.place(marked[0]))
	}
	return nil
}

func (t *layout) isComment(row int, lead string) bool {
	return t.Delimited && (t.Comment(row) || strings.HasPrefix(lead, "#") && len(t.names) > 1 && t.Fields(row) == 1)
}

// repeatsHeader finds the seams of files that were joined end to end.
func (t *layout) repeatsHeader(row int) bool {
	if t.head.names < 0 || len(t.head.numeric) == 0 {
		return false
	}
	for c := range t.names {
		if t.At(row, c) != t.At(t.head.names, c) {
			return false
		}
	}
	return true
}

// end gives the row after the last of the data.
func (t *layout) end() int {
	end := t.Rows
	var left []int
	for ; end > t.head.body+1 && t.isTrailer(end-1); end-- {
		if lead := t.At(end-1, 0); lead != "```" && !t.isComment(end-1, lead) {
			left = append(left, end-1)
		}
	}
	const mostTold = 3
	if len(left) > mostTold {
		t.note("left out all from %s on, which is not rows of data", t.place(end))
		return end
	}
	for _, row := range left {
		t.note("left out %s, %q, which is not a row of data", t.place(row), strings.TrimSpace(t.At(row, 0)+" "+t.At(row, 1)))
	}
	return end
}

var rowCount = regexp.MustCompile(`^\(\d+ rows?\)$`) // as psql ends a table

// isTrailer reports whether a row at the end is a total, a footnote, or what a program printed after its table.
func (t *layout) isTrailer(row int) bool {
	lead := t.At(row, 0)
	numbered := slices.Contains(t.head.numeric, 0)
	switch {
	case lead == "```" || t.isTotal(row) || rowCount.MatchString(lead):
		return true
	case len(t.names) < 2 || kindOf(lead) != word:
		return false
	case t.width(row) > 1:
		return t.Gapped != nil && numbered && (t.Fields(row) != len(t.names) || kindOf(t.At(row, 1)) == word && slices.Contains(t.head.numeric, 1))
	}
	return t.Delimited && t.Fields(row) == 1 || numbered || t.Line(row) > t.Line(row-1)+1
}

// isTotal reports whether a row's one word says that it adds up the others, and no other row has that word.
func (t *layout) isTotal(row int) bool {
	label := -1
	for c := range t.Fields(row) {
		if kindOf(t.At(row, c)) == word {
			if label >= 0 {
				return false
			}
			label = c
		}
	}
	if label < 0 || len(t.head.numeric) == 0 {
		return false
	}
	text := t.At(row, label)
	switch strings.ToLower(strings.TrimSuffix(text, ":")) {
	case "total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "итого", "合計", "合计":
	default:
		return false
	}
	for other := t.head.body; other < row; other++ {
		if t.At(other, label) == text {
			return false
		}
	}
	return true
}

// columns gives every column that has a name or a value, each under a name of its own.
func (t *layout) columns() (columns []Cells) {
	taken := map[string]int{}
	for c, name := range t.names {
		cells := Cells{
			Rows: len(t.rows), Semicolons: t.Semicolons,
			At:  func(row int) string { return t.At(int(t.rows[row]), c) },
			Pos: func(row int) diag.Pos { return t.Pos(int(t.rows[row]), c) },
		}
		if t.Typed != nil {
			cells.Typed = func(row int) bool { return t.Typed(int(t.rows[row]), c) }
		}
		if name == "" {
			if !slices.ContainsFunc(t.rows, func(row int32) bool { return t.At(int(row), c) != "" }) {
				continue
			}
			name = fmt.Sprint("column", c+1)
		}
		for cells.Name = name; taken[cells.Name] > 0; cells.Name = fmt.Sprint(name, "_", taken[name]) {
			taken[name]++
		}
		taken[cells.Name]++
		if cells.Name != name && taken[name] == 2 {
			t.note("two columns are named %q, so the second is called %q", name, cells.Name)
		}
		if t.head.units >= 0 {
			cells.Unit = unbracket(t.At(t.head.units, c))
		}
		columns = append(columns, cells)
	}
	return columns
}
