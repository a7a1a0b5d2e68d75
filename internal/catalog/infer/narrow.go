package infer

import (
	"slices"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

// What `where` needs of inferred types: tables with fewer rows, and objects with the variables that it names.

// Narrower gives the rows of a table that are to be kept, or nil for all. It is given an object with those of
// the table's columns that were asked for, and the file that the kept rows will have.
type Narrower func(whole Object, narrowed *File) (*source.Table, error)

// Narrowed gives the set with only some rows of its tables, so that types and designs suit what is left.
func (s *Set) Narrowed(columns []string, narrow Narrower) (*Set, error) {
	narrowed := *s
	narrowed.Files = nil
	for _, f := range s.Files {
		own := *f
		var err error
		own.shape, err = narrowShape(f.shape, columns, narrow)
		if err != nil {
			return nil, err
		}
		narrowed.Files = append(narrowed.Files, &own)
	}
	return &narrowed, nil
}

func narrowShape(s shape, columns []string, narrow Narrower) (shape, error) {
	switch s := s.(type) {
	case *table:
		return s.narrowed(columns, narrow)
	case *recast:
		plain, err := narrowShape(s.plain, columns, narrow)
		if err != nil {
			return nil, err
		}
		rows, err := s.rows.narrowed(columns, narrow)
		return &recast{plain: plain, rows: rows, own: s.own}, err
	}
	return s, nil
}

func (t *table) narrowed(columns []string, narrow Narrower) (*table, error) {
	if t.atoms == nil {
		return t, nil
	}
	named := slices.DeleteFunc(slices.Clone(t.atoms), func(a *typelang.Atom) bool { return !slices.Contains(columns, a.Name) })
	if len(named) == 0 {
		named = t.atoms[:1]
	}
	left := *t
	left.File = new(*t.File)
	rows, err := narrow(t.object(tableName, []*typelang.Atom{t.row}, named), left.File)
	if rows == nil {
		return t, err
	}
	left.shape = &left
	left.Whole = t.File
	left.Source = new(*t.Source)
	left.Source.Table = rows
	left.Source.Tree = nil
	left.columns = map[*typelang.Atom]*source.Column{}
	for a, c := range t.columns {
		left.columns[a] = rows.Columns[slices.Index(t.Source.Table.Columns, c)]
	}
	return &left, nil
}

// With gives a grid's object with those of some variables that have a value for each of its samples.
func (o Object) With(names []string) Object {
	g, ok := o.File.shape.(*grid)
	if !ok {
		return o
	}
	domains := o.Domains()
	scalars := AtomsOf(o.Type)[len(domains):]
	own := len(scalars)
	for _, v := range g.variables {
		if slices.Contains(names, v.atom.Name) && !slices.Contains(scalars, v.atom) && (&variable{domains: domains}).covers(v) {
			scalars = append(scalars, v.atom)
		}
	}
	if len(scalars) > own {
		o.Data = new(*o.Data)
		o.Type = nest(domains, scalars)
		o.Renames = nil
		o.rename()
	}
	return o
}

// Domains lists those of a grid's or a table's object, outermost first.
func (o Object) Domains() (domains []*typelang.Atom) {
	for t := o.Type; t.IsArray(); t = t.Range {
		domains = append(domains, t.Atom)
	}
	return domains
}

// Columns gives the places in its table of those of some atoms of an object that are columns.
func (o Object) Columns(atoms []*typelang.Atom) (places []int) {
	for _, a := range atoms {
		var name any = a.Name
		if i := slices.IndexFunc(o.Renames, func(s typelang.Setting) bool { return s.Name == a.Name }); i >= 0 {
			name = o.Renames[i].Value
		}
		if i := slices.IndexFunc(o.File.Source.Table.Columns, func(c *source.Column) bool { return c.Name == name }); i >= 0 && a.Class != typelang.List {
			places = append(places, i)
		}
	}
	return places
}

// OverWhole gives a narrowed table's object over all the rows, with more columns as its outer domains and as values.
func (o Object) OverWhole(outer, values []string) Object {
	own := AtomsOf(o.Type)
	domains := o.Domains()
	scalars := slices.Clone(own[len(domains):])
	var keys []*typelang.Atom
	for _, a := range o.File.shape.(*table).atoms {
		switch {
		case slices.Contains(own, a):
		case slices.Contains(outer, a.Name):
			keys = append(keys, a)
		case slices.Contains(values, a.Name):
			scalars = append(scalars, a)
		}
	}
	o.File = o.File.Whole
	o.Data = new(*o.Data)
	o.Type = nest(slices.Concat(keys, domains), scalars)
	o.Renames = slices.DeleteFunc(slices.Clone(o.Renames), func(s typelang.Setting) bool { return o.File.set.atoms[s.Name] != nil })
	o.rename()
	return o
}
