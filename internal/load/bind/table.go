package bind

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// tableBinder reads rows. Each instance of a type's node is a group of them, which each domain divides.
type tableBinder struct {
	*binder
	table *source.Table
	// For GeoJSON, given has the columns of the type's atoms, and divider finds the elements of a LIST.
	given   map[string][]*source.Column
	divider func(t *typelang.Type, g groups) (inner groups, offsets []int, err error)
}

func (b tableBinder) part(t *typelang.Type, g groups) (*part, error) {
	switch {
	case t.IsArray():
		return b.array(t, g)
	case t.IsScalar():
		return b.scalar(t.Atom, g)
	}
	tuple := &part{}
	for _, e := range t.Elems {
		elem, err := b.part(e, g)
		if err != nil {
			return nil, err
		}
		tuple.elems = append(tuple.elems, elem)
	}
	return tuple, nil
}

func (b tableBinder) array(t *typelang.Type, g groups) (p *part, err error) {
	a := t.Atom
	p = &part{atom: a, offsets: g.bounds()}
	inner := g.singly()
	switch {
	case a.Class == typelang.List && b.divider != nil:
		inner, p.offsets, err = b.divider(t, g)
	case a.Class == typelang.List:
	case b.find(a) == nil && b.states[a.Name] != nil && !b.renamed(a):
		err = b.countOff(p, func(int) string { return b.file.Path + ", counting rows," })
	default:
		inner, err = b.group(t, g, p)
	}
	if err != nil {
		return nil, err
	}
	p.rng, err = b.part(t.Range, inner)
	return p, err
}

// group divides each group by the values of t's domain, which become p's states.
func (b tableBinder) group(t *typelang.Type, g groups, p *part) (groups, error) {
	a := t.Atom
	columns, err := b.columns(a)
	if err != nil {
		return g, err
	}
	rowKeys := keysOf(columns)
	inner, offsets, keyless := g.divide(rowKeys)
	if len(keyless) > 0 {
		b.note("left out %s with no %s; the first is %s", count(len(keyless), "row"), a.Name, b.table.Place(keyless[0]))
	}
	firsts := make([]int, inner.len())
	divides := anyNode(t.Range, (*typelang.Type).IsArray)
	p.offsets = offsets
	p.keys = keys{make([]int32, len(firsts)), rowKeys.count}
	for i := range firsts {
		rows := inner.rows[inner.offsets[i]:inner.offsets[i+1]]
		if len(rows) > 1 && !divides {
			return g, b.errorf(a, "in %s, %s and %s both have %s = %s", b.file.Path, b.table.Place(rows[0]), b.table.Place(rows[1]), a.Name, spellState(columns, rows[0])).
				Fix("a domain has each state once; add a domain that tells these rows apart, or a LIST, as in (%s -> (row -> …))", a.Name)
		}
		firsts[i] = rows[0]
		p.keys.ids[i] = rowKeys.ids[rows[0]]
	}
	for _, c := range columns {
		p.columns = append(p.columns, c.pick(firsts))
	}
	return inner, nil
}

// scalar gives each group's value. Where a group has several rows, those that have one must agree.
func (b tableBinder) scalar(a *typelang.Atom, g groups) (*part, error) {
	if a.Class == typelang.Two && b.find(a) == nil && !b.renamed(a) {
		return &part{columns: []column{{values: data.Constant(1, g.len())}}}, nil
	}
	columns, err := b.columns(a)
	if err != nil {
		return nil, err
	}
	p := &part{}
	for _, c := range columns {
		picks := g.rows
		if g.offsets != nil {
			picks, err = b.agreed(a, c, g)
			if err != nil {
				return nil, err
			}
		}
		p.columns = append(p.columns, c.pick(picks))
	}
	return p, nil
}

// agreed finds a row in each group that has the group's value, or -1.
func (b tableBinder) agreed(a *typelang.Atom, c column, g groups) ([]int, error) {
	values := c.values.Floats()
	picks := slices.Repeat([]int{-1}, g.len())
	for i := range picks {
		for at := g.offsets[i]; at < g.offsets[i+1]; at++ {
			switch row, first := g.row(at), picks[i]; {
			case math.IsNaN(values[row]):
			case first < 0:
				picks[i] = row
			case values[row] != values[first]:
				return nil, b.errorf(a, "the type allows one %s for %s and %s of %s, but they have %s and %s", a.Name,
					b.table.Place(first), b.table.Place(row), b.file.Path, spell(c.Quantity, values[first]), spell(c.Quantity, values[row])).
					Fix("move %s inside a domain that tells these rows apart, or a LIST, as in (row -> %s)", a.Name, a.Name)
			}
		}
	}
	return picks, nil
}

// holds reports whether the table has a column for every atom of t that needs one.
func (b tableBinder) holds(t *typelang.Type) bool {
	return !anyNode(t, func(t *typelang.Type) bool {
		if t.Atom != nil && t.Atom.Class == typelang.List {
			return b.renamed(t.Atom) || t.IsScalar() || anyNode(t.Range, (*typelang.Type).IsArray)
		}
		return t.Atom != nil && b.find(t.Atom) == nil
	})
}

// find gives an atom's columns, or nil if any is lacking. The components of p may be p.x, p_x or p/x, and so on.
func (b tableBinder) find(a *typelang.Atom) []*source.Column {
	if b.given != nil {
		return b.given[a.Name]
	}
	names := b.namesOf(a.Name)
	n := a.Class.Components()
	if len(names) == n {
		return b.named(names)
	}
	for _, joint := range []string{".", "_", "/"} {
		stem := names[0] + joint
		if found := b.named([]string{stem + "x", stem + "y", stem + "z"}[:n]); found != nil {
			return found
		}
	}
	return nil
}

func (b tableBinder) named(names []string) (found []*source.Column) {
	for _, name := range names {
		i, ok := b.placesByName()[name]
		if !ok {
			i = b.alike(name)
		}
		if i < 0 {
			i = b.table.Formerly(name)
		}
		if i < 0 {
			return nil
		}
		found = append(found, b.table.Columns[i])
	}
	return found
}

// placesByName keeps a table of many thousands of columns from costing their square.
func (b tableBinder) placesByName() map[string]int {
	if b.places == nil {
		b.places = map[*source.Table]map[string]int{}
	}
	if b.places[b.table] == nil {
		places := map[string]int{}
		for i, c := range slices.Backward(b.table.Columns) {
			places[c.Name] = i
		}
		b.places[b.table] = places
	}
	return b.places[b.table]
}

// alike finds the one column whose name differs from name only in case, spaces, hyphens or underscores,
// or gives -1. A single letter must match exactly, since t and T are seldom one quantity.
func (b tableBinder) alike(name string) int {
	bare := strings.NewReplacer(" ", "", "_", "", "-", "", "#", "")
	matches := func(c *source.Column) bool { return strings.EqualFold(bare.Replace(c.Name), bare.Replace(name)) }
	i := slices.IndexFunc(b.table.Columns, matches)
	if i < 0 || utf8.RuneCountInString(name) == 1 || slices.ContainsFunc(b.table.Columns[i+1:], matches) {
		return -1
	}
	return i
}

// columns reads an atom's components over all the rows.
func (b tableBinder) columns(a *typelang.Atom) ([]column, error) {
	found := b.find(a)
	if found == nil {
		return nil, b.noColumn(a)
	}
	columns := make([]column, len(found))
	for i, c := range found {
		if c.Caveat != "" && b.given == nil { // GeoJSON's inferred type has every property, used or not
			b.note("column %q: %s", c.Name, c.Caveat)
		}
		var err error
		columns[i], err = b.column(a, c, b.table.Place)
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}

func (b tableBinder) noColumn(a *typelang.Atom) error {
	var known []string
	for _, c := range b.table.Columns {
		known = append(known, c.Name)
	}
	names := b.namesOf(a.Name)
	n := a.Class.Components()
	if len(names) < n {
		return b.errorf(a, "%s needs %d columns of %s", a.Name, n, b.file.Path).
			Fix("name them after the path, as in (%s); the columns are %s", renameExample(a.Name, n), diag.List(known))
	}
	absent := slices.IndexFunc(names, func(name string) bool { return b.named([]string{name}) == nil })
	return b.unknown(a, names[absent], b.file.Path, "column", known)
}
