package json

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/source"
)

// Series is scalars of a document that make one column.
type Series struct {
	Name  string
	Nodes []Node
}

// Columns gives each series its kind: numbers, dates or text.
func (d *Document) Columns(series ...Series) (columns []*source.Column, notes []string) {
	all := make([]cells.Cells, len(series))
	for i, s := range series {
		all[i] = cells.Cells{
			Name: s.Name, Rows: len(s.Nodes), Literal: true,
			At:    func(row int) string { return strings.TrimSpace(d.Text(s.Nodes[row])) },
			Pos:   func(row int) diag.Pos { return d.Pos(s.Nodes[row]) },
			Typed: func(row int) bool { return d.Kind(s.Nodes[row]) == Number },
		}
	}
	return cells.Read(all, d.options)
}

// table reads the document as rows, if it is flat records, lists of one length or a data frame, alone or inside wrappers.
func (d *Document) table() (*source.Table, []string) {
	for n := Root; n != Absent; n = d.Wrapped(n) {
		series, places := d.parallelLists(n)
		if series == nil {
			series, places = d.dataFrame(n)
		}
		if series == nil && d.Kind(n) == List {
			places = slices.Collect(d.Items(n))
			var flat bool
			series, flat = d.Flatten(places)
			if !flat {
				break
			}
		}
		if len(series) > 0 {
			table := &source.Table{Rows: len(places), Place: func(row int) string { return d.Path(places[row]) }}
			var notes []string
			table.Columns, notes = d.Columns(series...)
			return table, notes
		}
	}
	return nil, nil
}

// Wrapped gives the one member of an object that holds a list, however deep. It is Absent unless there
// is exactly one. The other members are taken to describe it.
func (d *Document) Wrapped(n Node) Node {
	found := Absent
	for _, value := range d.Members(n) {
		holdsData := false
		for inner := value; inner < d.nodes[value].next && !holdsData; inner++ {
			holdsData = d.Kind(inner) == List && d.Len(inner) > 0
		}
		if holdsData && found != Absent {
			return Absent
		} else if holdsData {
			found = value
		}
	}
	return found
}

// parallelLists reads an object whose lists, two or more, hold scalars and are equally long.
func (d *Document) parallelLists(n Node) (series []Series, places []Node) {
	for key, value := range d.Members(n) {
		if d.Kind(value) != List {
			continue
		}
		if int(d.nodes[value].next-value) != d.Len(value)+1 || series != nil && d.Len(value) != len(places) {
			return nil, nil
		}
		places = slices.Collect(d.Items(value))
		if slices.ContainsFunc(places, func(item Node) bool { return d.Kind(item) >= List }) {
			return nil, nil
		}
		series = append(series, Series{d.Text(key), places})
	}
	if len(series) < 2 || len(places) == 0 {
		return nil, nil
	}
	return series, series[0].Nodes
}

// Flatten gives a series for each key that holds scalars in some records; that of an inner object is
// named outer/inner. It reports whether that is all there is: objects or nulls, with no lists in them.
func (d *Document) Flatten(records []Node) (series []Series, flat bool) {
	f := flattener{Document: d, rows: len(records), index: map[string]int{}, flat: true}
	for row, record := range records {
		if kind := d.Kind(record); kind != Object && kind != Null {
			return nil, false
		}
		f.next = 0
		if !f.add(row, record, "") {
			return nil, false
		}
	}
	return f.series, f.flat
}

type flattener struct {
	*Document
	rows   int
	series []Series
	index  map[string]int
	next   int // the series that the next key most likely belongs to
	flat   bool
}

// add reports false if the records have so few keys in common that they are no table.
func (f *flattener) add(row int, record Node, prefix string) bool {
	for key, value := range f.Members(record) {
		name := prefix + f.Text(key)
		switch f.Kind(value) {
		case List:
			f.flat = false
		case Object:
			if !f.add(row, value, name+"/") {
				return false
			}
		default:
			if !f.find(name) {
				return false
			}
			f.series[f.next].Nodes[row] = value
			f.next++
		}
	}
	return true
}

func (f *flattener) find(name string) bool {
	if f.next < len(f.series) && f.series[f.next].Name == name {
		return true
	}
	var known bool
	f.next, known = f.index[name]
	if known {
		return true
	}
	if cells.TooSparse(f.rows, len(f.series)+1, len(f.nodes)) {
		return false
	}
	f.next, f.index[name] = len(f.series), len(f.series)
	f.series = append(f.series, Series{name, make([]Node, f.rows)})
	return true
}
