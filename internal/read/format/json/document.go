package json

import (
	stdjson "encoding/json"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/source"
)

// Document is parsed JSON: its text, and for each value its kind and place. It is safe for concurrent use.
type Document struct {
	path      string
	bytes     []byte
	text      string // the same memory as bytes
	nodes     []node // in the order of the text; an object's keys and values take turns
	options   source.Options
	stretches []stretch // if it is several files
}

// Node is one value of a document.
type Node int32

// Root is the whole document. Absent, whose kind is Null, stands for a value that is not there.
const (
	Absent Node = 0
	Root   Node = 1
)

// Kind is one of JSON's kinds of value.
type Kind uint8

// The kinds.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Object
)

func (k Kind) String() string {
	return [...]string{"null", "true or false", "a number", "text", "a list", "an object"}[k]
}

type node struct {
	start   uint32
	size    uint32 // the bytes of a scalar, or the items or members of a container
	next    Node   // the node after all that this one holds
	kind    Kind
	escaped bool
}

// Kind gives a value's kind.
func (d *Document) Kind(n Node) Kind { return d.nodes[n].kind }

// Len counts the items of a list or the members of an object.
func (d *Document) Len(n Node) int {
	if d.Kind(n) < List {
		return 0
	}
	return int(d.nodes[n].size)
}

// Items yields the items of a list, and nothing for any other value.
func (d *Document) Items(n Node) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if d.Kind(n) != List {
			return
		}
		for item := n + 1; item < d.nodes[n].next && yield(item); {
			item = d.nodes[item].next
		}
	}
}

// Item gives one item of a list, or Absent. It takes time in proportion to i.
func (d *Document) Item(n Node, i int) Node {
	for item := range d.Items(n) {
		i--
		if i < 0 {
			return item
		}
	}
	return Absent
}

// Members yields the keys and values of an object, and nothing for any other value.
func (d *Document) Members(n Node) iter.Seq2[Node, Node] {
	return func(yield func(key, value Node) bool) {
		if d.Kind(n) != Object {
			return
		}
		for key := n + 1; key < d.nodes[n].next && yield(key, key+1); {
			key = d.nodes[key+1].next
		}
	}
}

// Member gives an object's value for a key, or Absent. A name such as a/b may reach into an inner object.
func (d *Document) Member(n Node, name string) Node {
	for key, value := range d.Members(n) {
		if d.Text(key) == name {
			return value
		}
	}
	for key, value := range d.Members(n) {
		if rest, ok := strings.CutPrefix(name, d.Text(key)); ok && strings.HasPrefix(rest, "/") {
			return d.Member(value, rest[1:])
		}
	}
	return Absent
}

// Text gives a string's content, or the spelling of a number or a boolean. For anything else it is empty.
func (d *Document) Text(n Node) string {
	v := d.nodes[n]
	switch {
	case v.kind == Null || v.kind >= List:
		return ""
	case v.kind != String:
		return d.text[v.start:][:v.size]
	case !v.escaped:
		return d.text[v.start+1:][:v.size-2]
	}
	var s string
	_ = stdjson.Unmarshal(d.bytes[v.start:][:v.size], &s) // the parser has checked it
	return s
}

// Pos gives a value's place in the file.
func (d *Document) Pos(n Node) diag.Pos {
	width := 1
	if d.Kind(n) < List {
		width = int(d.nodes[n].size)
	}
	at := int(d.nodes[n].start)
	for _, s := range d.stretches {
		if at < s.end {
			return textfile.Pos(s.path, d.bytes[s.start:s.end], at-s.start, width)
		}
	}
	return textfile.Pos(d.path, d.bytes, at, width)
}

// Path spells the way to a value, such as $.stations[3].name.
func (d *Document) Path(n Node) string {
	path := "$"
	for at := Root; at < n; {
		var step string
		at, step = d.towards(at, n)
		path += step
	}
	return path
}

// towards finds the item or member of a container that holds n.
func (d *Document) towards(container, n Node) (inner Node, step string) {
	i := 0
	for item := range d.Items(container) {
		if n < d.nodes[item].next {
			return item, fmt.Sprintf("[%d]", i)
		}
		i++
	}
	for key, value := range d.Members(container) {
		if name := d.Text(key); n >= d.nodes[value].next {
			continue
		} else if name == "" || strings.ContainsAny(name, ` .[]"`) {
			return value, "[" + strconv.Quote(name) + "]"
		}
		return value, "." + d.Text(key)
	}
	return n, ""
}

// Errorf describes a mistake at a value.
func (d *Document) Errorf(n Node, format string, args ...any) *diag.Error {
	return diag.Errorf(d.Pos(n), "at %s, %s", d.Path(n), fmt.Sprintf(format, args...))
}
