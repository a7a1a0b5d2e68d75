package infer

import (
	"cmp"
	"path"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/load/bind"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// tableName is that of a table's object, unless it has one for each of several series.
const tableName = "table"

// IsTableName reports whether an object's name says only that it is a table.
func IsTableName(name string) bool { return path.Base(name) == tableName }

// mostSeparators bounds the search for a column that tells curves apart.
const mostSeparators = 8

// table declares rows. Which columns are domains depends on the mapping and on the values.
type table struct {
	*File
	row     *typelang.Atom
	atoms   []*typelang.Atom
	columns map[*typelang.Atom]*source.Column
	tracks  []*typelang.Atom // tell one track from another
}

func newTable(f *File, rowName string) *table {
	t := &table{File: f, columns: map[*typelang.Atom]*source.Column{}}
	f.reserve(tableName)
	for _, c := range f.Source.Table.Columns {
		q := c.Quantity
		q.Name = f.spelling(c)
		a := f.set.atoms[q.Name]
		if a == nil || f.shape == nil || f.inFile[a] != q.Name || a.Class != bind.ClassOf(c) { // else the file's first shape has declared it
			a = f.atom(q, bind.ClassOf(c), columnTrait(c))
		}
		t.atoms = append(t.atoms, a)
		t.columns[a] = c
	}
	t.row = f.unnamed(rowName, typelang.List)
	if by, ok := t.findTracks(); ok {
		t.tracks = by
		f.Traits[t.row.Name] = Track
	}
	return t
}

func columnTrait(c *source.Column) Trait {
	if c.Whole && c.Calendar == "" && columns.NamesCode(c.Name) {
		return Nominal
	}
	return 0
}

func (t *table) sketch(*mapping.Mapping) []Object {
	if t.atoms == nil {
		return nil
	}
	return []Object{t.object(tableName, []*typelang.Atom{t.row}, t.atoms)}
}

func (t *table) object(name string, domains, scalars []*typelang.Atom) Object {
	o := t.declare(name, nest(domains, scalars), tableName)
	for _, a := range slices.Concat(domains, scalars) {
		o.Aliases = append(o.Aliases, a.Name)
	}
	return o
}

func (t *table) follow(m *mapping.Mapping) (objects []Object) {
	mapped := slices.DeleteFunc(slices.Clone(t.atoms), func(a *typelang.Atom) bool { return !isUsed(m, a) })
	if len(mapped) == 0 {
		return t.sketch(m)
	}
	domains := t.alongSlope(m, mapped, t.domains(m, mapped))
	domains, naming := t.nameCurves(m, domains)
	series := split(m, slices.DeleteFunc(mapped, func(a *typelang.Atom) bool { return slices.Contains(domains, a) }))
	for _, scalars := range series {
		name := tableName
		if len(series) > 1 {
			name = t.columns[scalars[0]].Name
		}
		o := t.object(name, domains, scalars)
		o.Renames = append(o.Renames, naming...)
		objects = append(objects, o)
	}
	return objects
}

// nameCurves keeps curves with several categories in one frame, where one category is enough to tell them
// apart. Its column is read twice: as the unmapped domain curve, and as a value like the others.
func (t *table) nameCurves(m *mapping.Mapping, domains []*typelang.Atom) ([]*typelang.Atom, []typelang.Setting) {
	onRange := func(a *typelang.Atom) bool { return target(m, a).Kind == mapping.Range }
	categories := slices.DeleteFunc(slices.Clone(domains), func(a *typelang.Atom) bool { return !onRange(a) })
	if len(categories) < 2 || slices.Contains(domains, t.row) {
		return domains, nil
	}
	all := columns.Whole(t.Source.Table.Rows)
	curves := all.By(t.values(categories...)...).Count
	i := slices.IndexFunc(categories, func(a *typelang.Atom) bool { return all.By(t.values(a)...).Count == curves })
	if i < 0 {
		return domains, nil
	}
	curve := &typelang.Atom{Name: t.free("curve", func(name string) bool { return t.set.atoms[name] == nil }), Class: typelang.String}
	domains[slices.Index(domains, categories[i])] = curve
	return slices.DeleteFunc(domains, onRange), []typelang.Setting{{Name: curve.Name, Value: t.columns[categories[i]].Name}}
}

func (t *table) values(atoms ...*typelang.Atom) (columns [][]float64) {
	for _, a := range atoms {
		columns = append(columns, t.columns[a].Values.Floats())
	}
	return columns
}

func (t *table) isCategory(m *mapping.Mapping, a *typelang.Atom) bool {
	return a.Class == typelang.String || t.Traits[a.Name]&Nominal != 0 || m.Settings(target(m, a)).Scale == mapping.Category
}

// roles sorts the mapped columns by what they do in the display.
type roles struct {
	selectors, axes, categories, combined, pooled []*typelang.Atom
	measures                                      int // on ranges
}

func (t *table) roles(m *mapping.Mapping, mapped []*typelang.Atom) (r roles) {
	for _, a := range mapped {
		to := target(m, a)
		shared := slices.ContainsFunc(mapped, func(b *typelang.Atom) bool { return b != a && target(m, b) == to })
		switch {
		case t.isPooled(m, mapped, a):
			r.pooled = append(r.pooled, a)
		case isCombined(m, a):
			r.combined = append(r.combined, a)
		case shared:
			r.measures++
		case to.Kind == mapping.Space:
			r.axes = append(r.axes, a)
		case to.Kind != mapping.Range:
			r.selectors = append(r.selectors, a)
		case t.isCategory(m, a):
			r.categories = append(r.categories, a)
		default:
			r.measures++
		}
	}
	slices.SortStableFunc(r.axes, func(a, b *typelang.Atom) int { return target(m, a).Compare(target(m, b)) })
	return r
}

// domains chooses the columns to group the rows by, outermost first. They end with the list of rows
// unless no group has two, and leave at least one mapped column as a value.
func (t *table) domains(m *mapping.Mapping, mapped []*typelang.Atom) []*typelang.Atom {
	r := t.roles(m, mapped)
	switch rows, _ := m.Entry(t.row.Name, 0); {
	case len(r.selectors) == len(mapped) || target(m, t.row).Kind != mapping.Unmapped:
		return []*typelang.Atom{t.row}
	case r.pooled != nil:
		return t.pooledDomains(m, r)
	case r.combined != nil:
		return slices.Concat(r.selectors, r.categories, r.axes, []*typelang.Atom{t.row})
	case rows.Join != nil && *rows.Join && len(r.axes) > 1:
		by := slices.DeleteFunc(slices.Clone(t.tracks), func(a *typelang.Atom) bool { return slices.Contains(r.selectors, a) || slices.Contains(r.axes, a) })
		return slices.Concat(r.selectors, by, []*typelang.Atom{t.row})
	}
	frames := columns.Whole(t.Source.Table.Rows).By(t.values(r.selectors...)...)
	valued := len(r.axes) > 2 || r.measures+len(r.categories) > 0
	if len(r.axes) == 3 && r.measures > 0 && t.fills(frames.By(t.values(r.axes[2])...), r.axes[0], r.axes[1]) {
		return slices.Concat(r.selectors, []*typelang.Atom{r.axes[2], r.axes[1], r.axes[0]})
	}
	if len(r.axes) >= 2 && valued && t.fills(frames, r.axes[0], r.axes[1]) {
		return slices.Concat(r.selectors, []*typelang.Atom{r.axes[1], r.axes[0]})
	}
	// A curve needs a measure on another axis, and places on a map are no curve.
	onMap := t.onMap(r.axes...)
	for _, along := range r.axes {
		if !onMap && t.measuredAcross(m, mapped, along) && !t.isCategory(m, along) {
			if curves, ok := t.curves(m, frames, r.categories, along); ok {
				return slices.Concat(r.selectors, curves, []*typelang.Atom{along})
			}
		}
	}
	return append(r.selectors, t.row)
}

func (t *table) onMap(axes ...*typelang.Atom) bool {
	has := func(role data.Role) bool {
		return slices.ContainsFunc(axes, func(a *typelang.Atom) bool { return t.columns[a].Role == role })
	}
	return has(data.Longitude) && has(data.Latitude)
}

// fills reports whether each group's rows are a grid. That of a map may lack its land or its sea; elsewhere,
// many gaps mean that the columns are measures that happen to have few values.
func (t *table) fills(groups columns.Groups, x, y *typelang.Atom) bool {
	fill := 0.9
	if t.onMap(x, y) || x.Class == typelang.String && y.Class == typelang.String {
		fill = 0.25
	}
	return groups.Lattice(t.columns[x].Values.Floats(), t.columns[y].Values.Floats(), fill)
}

func (t *table) measuredAcross(m *mapping.Mapping, mapped []*typelang.Atom, along *typelang.Atom) bool {
	return slices.ContainsFunc(mapped, func(a *typelang.Atom) bool {
		return a != along && target(m, a).Kind == mapping.Space && !t.isCategory(m, a)
	})
}

// curves finds the columns that divide each frame's rows into curves along a column: none, the
// categories that are shown, or one that is not.
func (t *table) curves(m *mapping.Mapping, frames columns.Groups, categories []*typelang.Atom, along *typelang.Atom) ([]*typelang.Atom, bool) {
	e, _ := m.Entry(along.Name, 0)
	c := t.columns[along]
	states := c.Values.Floats()
	times := c.Calendar != "" || columns.NamesTime(c.Name) || e.Join != nil && *e.Join
	hidden := slices.DeleteFunc(slices.Clone(t.atoms), func(a *typelang.Atom) bool {
		return target(m, a).Kind != mapping.Unmapped || !t.isCategory(m, a)
	})
	slices.SortStableFunc(hidden, func(a, b *typelang.Atom) int { return cmp.Compare(len(t.columns[a].Labels), len(t.columns[b].Labels)) })
	tries := [][]*typelang.Atom{nil, categories}
	for _, a := range hidden[:min(len(hidden), mostSeparators)] {
		tries = append(tries, []*typelang.Atom{a}, append(slices.Clone(categories), a))
	}
	for i, by := range tries {
		if i%2 == 1 && categories == nil {
			continue
		}
		// Rows that lack a value would be lost, and short runs are in order by chance.
		g := frames.By(t.values(by...)...)
		if g.Rows == frames.Rows && (by == nil || times || g.Rows >= 3*g.Count) && g.Series(states, times) {
			return by, true
		}
	}
	return nil, false
}
