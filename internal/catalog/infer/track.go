package infer

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// mostTracked is how many of a table's first rows are looked at for tracks.
const mostTracked = 1 << 15

// findTracks gives the columns that tell apart things that move, if the rows follow such things through
// time. One thing needs none. Names that are used again, as those of storms are, need the year too.
func (t *table) findTracks() (by []*typelang.Atom, ok bool) {
	role := func(r data.Role) *typelang.Atom { return t.first(func(c *source.Column) bool { return c.Role == r }) }
	named := func(name string) *typelang.Atom {
		return t.first(func(c *source.Column) bool { return c.Labels == nil && strings.EqualFold(c.Name, name) })
	}
	x, y := cmp.Or(role(data.Longitude), named("x")), cmp.Or(role(data.Latitude), named("y"))
	time := cmp.Or(named("datetime"), t.first(func(c *source.Column) bool { return c.Calendar != "" }),
		t.first(func(c *source.Column) bool { return c.Labels == nil && columns.NamesTime(c.Name) }))
	if x == nil || y == nil || time == nil {
		return nil, false
	}
	rows := min(t.Source.Table.Rows, mostTracked)
	tries := [][]*typelang.Atom{nil}
	for _, a := range t.atoms {
		if (a.Class == typelang.String || t.Traits[a.Name]&Nominal != 0) && len(tries) <= 2*mostSeparators {
			tries = append(tries, []*typelang.Atom{a})
			if named("year") != nil && named("year") != time {
				tries = append(tries, []*typelang.Atom{a, named("year")})
			}
		}
	}
	shortest := math.Inf(1)
	course := t.values(time, x, y)
	for _, try := range tries {
		keys := t.values(try...)
		if slices.ContainsFunc(keys, func(values []float64) bool { return slices.ContainsFunc(values, math.IsNaN) }) {
			continue // such rows would be lost
		}
		// Any cut shortens the steps a little. One that parts different things takes out leaps.
		if step, moving := columns.Whole(rows).By(keys...).Track(course[0], course[1], course[2]); moving && step < 0.9*shortest {
			by = try
			ok = true
			shortest = step
		}
	}
	return by, ok
}

// first finds a column's atom, or gives nil.
func (t *table) first(test func(*source.Column) bool) *typelang.Atom {
	if i := slices.IndexFunc(t.Source.Table.Columns, test); i >= 0 {
		return t.atoms[i]
	}
	return nil
}
