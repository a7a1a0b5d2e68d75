package bind

import (
	"slices"

	"github.com/avid/avid/internal/read/cells"
	"github.com/avid/avid/internal/read/format/json"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/typelang"
)

const (
	naturalDepth = 8   // a hierarchy may go on, and a type cannot
	mostFields   = 256 // of one record
	manyKeys     = 12  // so many members of one kind are states, not fields
)

// treeProposer finds the type of nested JSON, from all the values that stand at one place in it.
type treeProposer struct {
	*proposer
	doc *json.Document
}

// kind gives the kind that values share, with String for any scalar, or Null if they have none.
func (p treeProposer) kind(nodes []json.Node) json.Kind {
	shared := json.Null
	for _, n := range nodes {
		if kind := p.doc.Kind(n); kind != json.Null {
			kind = max(kind, json.String)
			if shared != json.Null && kind != shared {
				return json.Null
			}
			shared = kind
		}
	}
	return shared
}

// propose gives the type of the values that the file holds under key, or nil if no one type reads them all.
func (p treeProposer) propose(nodes []json.Node, key string, depth int) *typelang.Type {
	switch kind := p.kind(nodes); {
	case kind == json.String:
		return &typelang.Type{Atom: p.atom(key, true, p.class(nodes))}
	case kind == json.Null || depth > naturalDepth:
		return nil
	case kind == json.List:
		return p.array(nodes, key, depth)
	}
	if keys, values := p.members(nodes); p.areStates(nodes, keys, values) {
		return p.named(key, p.domain(keys), p.propose(values, key, depth+1), depth)
	}
	if elems := p.fields(nodes, "", "", depth); elems != nil {
		return &typelang.Type{Elems: elems}
	}
	return nil
}

func (p treeProposer) column(nodes []json.Node) *source.Column {
	columns, _ := p.doc.Columns(json.Series{Nodes: nodes})
	return columns[0]
}

func (p treeProposer) class(nodes []json.Node) typelang.Class {
	if c := p.column(nodes); c.Labels == nil {
		return ClassOf(c)
	}
	return typelang.String
}

func (p treeProposer) members(objects []json.Node) (keys, values []json.Node) {
	for _, n := range objects {
		for key, value := range p.doc.Members(n) {
			keys, values = append(keys, key), append(values, value)
		}
	}
	return keys, values
}

// areStates reports whether objects' keys are an array's states: all numbers or dates, many with values
// alike, or those of a document that holds only numbers.
func (p treeProposer) areStates(objects, keys, values []json.Node) bool {
	if len(keys) == 0 || p.kind(values) == json.Null {
		return false
	}
	if !slices.ContainsFunc(keys, func(key json.Node) bool { return !cells.IsValue(p.doc.Text(key)) }) {
		return true
	}
	if objects[0] == json.Root && len(keys) > 1 && !slices.ContainsFunc(values, func(v json.Node) bool { return p.doc.Kind(v) != json.Number && p.doc.Kind(v) != json.Null }) {
		return true
	}
	return len(objects) == 1 && len(keys) >= manyKeys && (p.kind(values) != json.String || p.column(values).Labels == nil)
}

// fields gives an element for each member of some records but the one named skip. Inner records are flattened.
func (p treeProposer) fields(records []json.Node, prefix, skip string, depth int) (elems []*typelang.Type) {
	var names []string
	held := map[string][]json.Node{}
	keys, values := p.members(records)
	for i, key := range keys {
		name := p.doc.Text(key)
		if held[name] == nil && name != skip && len(names) < mostFields {
			names = append(names, name)
		}
		held[name] = append(held[name], values[i])
	}
	for _, name := range names {
		nodes := held[name]
		if keys, values := p.members(nodes); p.kind(nodes) == json.Object && !p.areStates(nodes, keys, values) {
			elems = append(elems, p.fields(nodes, prefix+name+"/", "", depth+1)...)
		} else if t := p.propose(nodes, prefix+name, depth+1); t != nil {
			elems = append(elems, t)
		}
	}
	return elems
}

// domain gives an atom for some states. Arrays over states of one kind share it, and so share an axis.
func (p treeProposer) domain(states []json.Node) *typelang.Atom {
	c := p.column(states)
	name := "key"
	class := p.class(states)
	switch years := c.Values.Floats(); {
	case c.Calendar != "":
		name = "time"
	case class == typelang.Integer && slices.Min(years) >= 1500 && slices.Max(years) <= 2200:
		name = "year"
	}
	return &typelang.Atom{Name: name, Class: class}
}

// named makes an array that can be found under key. The domain is declared, or else shared with an
// earlier array that is not within this one.
func (p treeProposer) named(key string, domain *typelang.Atom, of *typelang.Type, depth int) *typelang.Type {
	if of == nil {
		return nil
	}
	t := &typelang.Type{Atom: p.shared[*domain], Range: of}
	if t.Atom == nil || anyNode(of, func(inner *typelang.Type) bool { return inner.Atom == t.Atom }) {
		t.Atom = p.atom(domain.Name, false, domain.Class)
		p.shared[*domain] = t.Atom
	}
	if depth > 0 && !anyNode(of, func(inner *typelang.Type) bool { return inner.Name != "" }) && heart(of).IsTuple() {
		t.Name = p.name(key, true)
		p.Types = append(p.Types, t)
	}
	return t
}

// heart gives what an array's arrays hold, stopping at a LIST.
func heart(t *typelang.Type) *typelang.Type {
	for t.IsArray() && t.Atom.Class != typelang.List {
		t = t.Range
	}
	return t
}

func (p treeProposer) array(lists []json.Node, key string, depth int) *typelang.Type {
	var items []json.Node
	offsets := []int{0}
	for _, n := range lists {
		items = slices.AppendSeq(items, p.doc.Items(n))
		offsets = append(offsets, len(items))
	}
	if states, values := p.pairs(items, offsets); states != nil {
		return p.named(key, p.domain(states), p.propose(values, key, depth+1), depth)
	}
	if name := p.nameKey(items); depth == 0 && name != "" {
		domain := p.atom(name, true, typelang.String)
		if elems := p.fields(items, "", name, depth); elems != nil {
			return &typelang.Type{Atom: domain, Range: &typelang.Type{Elems: elems}}
		}
		return nil
	}
	of := p.positions(items, key)
	if of == nil {
		of = p.propose(items, key, depth+1)
	}
	switch {
	case of == nil:
		return nil
	case heart(of).IsTuple() || heart(of).Atom.Class != typelang.Real && heart(of).Atom.Class != typelang.Integer:
		if of.IsScalar() || depth == 0 {
			return p.list("item", of)
		}
		return &typelang.Type{Atom: p.atom(key, true, typelang.List), Range: of}
	}
	levels := 0
	for inner := of; inner.IsArray(); inner = inner.Range {
		levels++
	}
	return p.named(key, &typelang.Atom{Name: []string{"x", "y", "z"}[min(levels, 2)], Class: typelang.Integer}, of, depth)
}

// pairs splits lists of [state, value], which are known by states that ascend or are text, and differ.
func (p treeProposer) pairs(items []json.Node, offsets []int) (states, values []json.Node) {
	for _, item := range items {
		if p.doc.Kind(item) != json.List || p.doc.Len(item) != 2 {
			return nil, nil
		}
		states, values = append(states, p.doc.Item(item, 0)), append(values, p.doc.Item(item, 1))
	}
	if p.kind(states) != json.String {
		return nil, nil
	}
	c := p.column(states)
	k := keysOf([]column{{c.Quantity, c.Values}})
	if slices.Contains(k.ids, -1) {
		return nil, nil
	}
	_, _, unfit := k.repeat(offsets)
	for i, end := range offsets[1:] {
		unfit = unfit || c.Labels == nil && !ascends(c.Values.Floats()[offsets[i]:end])
	}
	if unfit {
		return nil, nil
	}
	return states, values
}

// positions gives a REAL2D or REAL3D for items that are all two, or all three, numbers.
func (p treeProposer) positions(items []json.Node, key string) *typelang.Type {
	if len(items) <= 3 { // as likely a small matrix
		return nil
	}
	n := p.doc.Len(items[0])
	for _, item := range items {
		if p.doc.Kind(item) != json.List || p.doc.Len(item) != n || n < 2 || n > 3 {
			return nil
		}
		for component := range p.doc.Items(item) {
			if p.doc.Kind(component) != json.Number {
				return nil
			}
		}
	}
	return &typelang.Type{Atom: p.atom(key, true, []typelang.Class{typelang.Real2D, typelang.Real3D}[n-2])}
}

// nameKey finds the first key that gives every record a text of its own.
func (p treeProposer) nameKey(records []json.Node) string {
	if len(records) < 2 {
		return ""
	}
	for key := range p.doc.Members(records[0]) {
		names := make([]json.Node, len(records))
		for i, record := range records {
			names[i] = p.doc.Member(record, p.doc.Text(key))
		}
		if p.kind(names) == json.String && len(p.column(names).Labels) == len(records) {
			return p.doc.Text(key)
		}
	}
	return ""
}
