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
	left.Narrowed = true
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
	var domains []*typelang.Atom
	inner := o.Type
	for ; inner.IsArray(); inner = inner.Range {
		domains = append(domains, inner.Atom)
	}
	scalars := AtomsOf(inner)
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
