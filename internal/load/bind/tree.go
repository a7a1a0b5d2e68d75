package bind

import (
	"fmt"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/typelang"
)

// treeBinder reads JSON. It takes all the instances of a type's node at once, so that they make one column.
type treeBinder struct {
	*binder
	doc      *json.Document
	wrappers map[json.Node]bool
}

func (b treeBinder) part(t *typelang.Type, nodes []json.Node) (*part, error) {
	if t.IsArray() {
		return b.array(t, nodes)
	}
	if t.IsScalar() {
		values, err := b.lookUp(t, nodes)
		if err != nil {
			return nil, err
		}
		columns, err := b.columns(t.Atom, values)
		return &part{columns: columns}, err
	}
	for _, n := range nodes {
		if !b.isTuple(t, n) {
			return nil, b.misfit(n, t, fmt.Sprintf("a list of %d, or an object", len(t.Elems)))
		}
	}
	tuple := &part{}
	for i, e := range t.Elems {
		values := make([]json.Node, len(nodes))
		for k, n := range nodes {
			values[k] = b.element(t, i, n)
		}
		elem, err := b.part(e, values)
		if err != nil {
			return nil, err
		}
		tuple.elems = append(tuple.elems, elem)
	}
	return tuple, nil
}

func (b treeBinder) isTuple(t *typelang.Type, n json.Node) bool {
	kind := b.doc.Kind(n)
	return kind == json.Null || kind == json.Object || kind == json.List && b.doc.Len(n) == len(t.Elems)
}

// element finds one element of a tuple. A scalar is left in its object, so that a key which no instance
// has can be told from one that some lack.
func (b treeBinder) element(t *typelang.Type, i int, n json.Node) json.Node {
	if b.doc.Kind(n) != json.Object {
		return b.doc.Item(n, i)
	}
	return b.within(t.Elems[i], n)
}

// within finds the member of a record that holds an array or a tuple. Failing that, it gives the record.
func (b treeBinder) within(t *typelang.Type, record json.Node) json.Node {
	if !t.IsScalar() {
		for _, key := range b.keysFor(t) {
			if value := b.doc.Member(record, key); value != json.Absent && (b.doc.Kind(value) >= json.List || b.doc.Kind(value) == json.Null) {
				return value
			}
		}
	}
	return record
}

// keysFor lists the keys that may hold a t: the name of the type, of a LIST domain, or of the atom at its heart.
func (b treeBinder) keysFor(t *typelang.Type) (keys []string) {
	for ; t != nil; t = t.Range {
		if t.Name != "" {
			keys = append(keys, b.namesOf(t.Name)[0])
		}
		if t.IsScalar() || t.IsArray() && t.Atom.Class == typelang.List {
			keys = append(keys, b.namesOf(t.Atom.Name)[0])
		}
	}
	return keys
}

// lookUp replaces each object among a scalar's instances by its member, unless that has several.
func (b treeBinder) lookUp(t *typelang.Type, nodes []json.Node) ([]json.Node, error) {
	a := t.Atom
	keys := b.keysFor(t)
	names := b.namesOf(a.Name)
	values := slices.Clone(nodes)
	record := json.Absent
	found := false
	for i, n := range nodes {
		if b.doc.Kind(n) != json.Object {
			found = found || b.doc.Kind(n) != json.Null
			continue
		}
		record = n
		if len(names) > 1 {
			found = found || !slices.ContainsFunc(names, func(name string) bool { return b.doc.Member(n, name) == json.Absent })
			continue
		}
		for _, key := range keys {
			values[i] = b.doc.Member(n, key)
			if values[i] != json.Absent {
				found = true
				break
			}
		}
	}
	if record != json.Absent && !found && b.doc.Len(record) > 0 {
		absent := slices.IndexFunc(names, func(name string) bool { return b.doc.Member(record, name) == json.Absent })
		return nil, b.noKey(a, names[absent], record)
	}
	return values, nil
}

func (b treeBinder) noKey(a *typelang.Atom, name string, record json.Node) *diag.Error {
	var known []string
	for key := range b.doc.Members(record) {
		known = append(known, b.doc.Text(key))
	}
	return b.unknown(a, name, fmt.Sprintf("the object at %s (%s)", b.doc.Path(record), b.doc.Pos(record)), "key", known)
}

// component finds one component of a position: in a list, or in an object under its rename or x, y or z.
func (b treeBinder) component(a *typelang.Atom, n json.Node, c int) json.Node {
	if b.doc.Kind(n) != json.Object {
		return b.doc.Item(n, c)
	}
	if names := b.namesOf(a.Name); len(names) > 1 {
		return b.doc.Member(n, names[c])
	}
	return b.doc.Member(n, "xyz"[c:c+1])
}

// isScalar reports whether a value has the shape of an atom.
func (b treeBinder) isScalar(a *typelang.Atom, n json.Node) bool {
	kind := b.doc.Kind(n)
	components := a.Class.Components()
	if components == 1 || kind == json.Null {
		return kind < json.List
	}
	if kind != json.Object && b.doc.Len(n) != components {
		return false
	}
	for c := range components {
		if value := b.component(a, n, c); b.doc.Kind(value) >= json.List || value == json.Absent && len(b.namesOf(a.Name)) == 1 {
			return false
		}
	}
	return true
}

// columns reads the values of an atom.
func (b treeBinder) columns(a *typelang.Atom, nodes []json.Node) ([]column, error) {
	series := make([]json.Series, a.Class.Components())
	for _, n := range nodes {
		if !b.isScalar(a, n) {
			return nil, b.misfit(n, &typelang.Type{Atom: a}, []string{"a single value", "[x, y]", "[x, y, z]"}[len(series)-1])
		}
	}
	names := b.namesOf(a.Name)
	for c := range series {
		series[c] = (json.Series{Name: names[c%len(names)], Nodes: nodes})
		if len(series) > 1 {
			series[c].Nodes = make([]json.Node, len(nodes))
			for i, n := range nodes {
				series[c].Nodes[i] = b.component(a, n, c)
			}
		}
	}
	read, notes := b.doc.Columns(series...)
	columns := make([]column, len(read))
	for c := range read {
		var err error
		columns[c], err = b.column(a, read[c], func(i int) string { return b.doc.Path(nodes[i]) })
		if err != nil {
			return nil, err
		}
	}
	for _, note := range notes {
		b.note("%s", note)
	}
	return columns, nil
}

// misfit reports a value that has another shape than its type needs.
func (b treeBinder) misfit(n json.Node, t *typelang.Type, needs string) *diag.Error {
	found := b.doc.Kind(n).String()
	if b.doc.Kind(n) == json.List {
		found = fmt.Sprintf("a list of %d", b.doc.Len(n))
	}
	e := b.doc.Errorf(n, "found %s, but %s needs %s", found, t, needs)
	if b.decl.Pos.Line > 0 {
		return e.Fix("change the data, or the type of %s at %s", b.decl.Name, b.decl.Pos)
	}
	return e
}
