// Package cellstest writes tables out for the tests of their readers.
package cellstest

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/read/source"
)

// Show writes a table as `name[unit]: 1 2; other: "text" _`. Identifiers are text, and a column that is
// unsure gives its error. It fails the test if a column is not as long as the table.
func Show(t testing.TB, table *source.Table) string {
	t.Helper()
	var columns []string
	for _, c := range table.Columns {
		values := c.Values
		labels := c.Labels
		text := c.Name
		if c.Identifier {
			values, labels = c.Text()
		}
		if values.Len() != table.Rows {
			t.Fatalf("column %q has %d of %d rows", c.Name, values.Len(), table.Rows)
		}
		if c.Unit != "" {
			text += "[" + c.Unit + "]"
		}
		if c.Unsure {
			text += fmt.Sprintf(" (%v)", c.NotNumber)
		}
		words := []string{text + ":"}
		for _, x := range values.Floats() {
			switch {
			case math.IsNaN(x):
				words = append(words, "_")
			case labels != nil:
				words = append(words, fmt.Sprintf("%q", labels[int(x)]))
			case c.Calendar != "":
				words = append(words, calendar.Format(c.Calendar, x))
			default:
				words = append(words, fmt.Sprint(x))
			}
		}
		columns = append(columns, strings.Join(words, " "))
	}
	return strings.Join(columns, "; ")
}

// Expect compares a reader's outcome with want. That is the table as Show writes it or, after a "!",
// parts between "…" of the error, or else of the table and its notes.
func Expect(t *testing.T, what string, file *source.File, err error, want string) {
	t.Helper()
	parts, partly := strings.CutPrefix(want, "!")
	got := fmt.Sprint(err)
	if err == nil {
		got = Show(t, file.Table)
		if partly {
			got += "\n" + strings.Join(file.Notes, "\n")
		}
	}
	matches := got == want || partly
	for part := range strings.SplitSeq(parts, "…") {
		matches = matches && strings.Contains(got, part)
	}
	if !matches {
		t.Errorf("%q:\n got %s\nwant %s", what, got, want)
	}
}
