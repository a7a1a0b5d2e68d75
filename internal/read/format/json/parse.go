package json

import (
	stdjson "encoding/json"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/textfile"
	"github.com/avid/avid/internal/read/source"
)

// maxDepth bounds the nesting of lists and objects, and with it the recursion of all that walks them.
const maxDepth = 200

// Parse reads decoded text, which must not change afterwards. Several values, one after another as in
// JSON Lines, make a list; with lines set, so does one, unless it is a list of records already.
// Comments, a comma before a closing bracket, and the NaN and Infinity that Python writes are accepted,
// since each has only one meaning.
func Parse(path string, decoded []byte, lines bool, options source.Options) (*Document, error) {
	if uint64(len(decoded)) >= math.MaxInt32 {
		return nil, source.Unsupported(path, "JSON of 2 GB or more").Fix("split the file, or save it as Parquet")
	}
	d := &Document{path: path, bytes: decoded, text: unsafe.String(unsafe.SliceData(decoded), len(decoded)), options: options}
	d.nodes = make([]node, 2, 4+strings.Count(d.text, ",")+strings.Count(d.text, ":")+strings.Count(d.text, "[")+strings.Count(d.text, "{"))
	p := parser{Document: d}
	values := uint32(0)
	for ; p.peek() != 0 || values == 0; values++ {
		if err := p.value(0); err != nil {
			return nil, err
		}
	}
	if values > 1 || lines && d.Kind(d.Item(Root+1, 0)) != Object {
		d.nodes[Root] = node{start: d.nodes[Root+1].start, size: values, next: Node(len(d.nodes)), kind: List}
		return d, nil
	}
	d.nodes = d.nodes[1:] // the one value becomes the root
	for i := range d.nodes {
		d.nodes[i].next--
	}
	return d, nil
}

type parser struct {
	*Document
	at int
}

// peek passes space, comments and the fences of Markdown, and gives the next byte, or 0 at the end.
func (p *parser) peek() byte {
	for p.at < len(p.text) {
		switch c := p.text[p.at]; {
		case c <= ' ':
			p.at++
		case c != '/' && c != '`':
			return c
		case strings.HasPrefix(p.text[p.at:], "//"), strings.HasPrefix(p.text[p.at:], "```"):
			_, rest, _ := strings.Cut(p.text[p.at:], "\n")
			p.at = len(p.text) - len(rest)
		case strings.HasPrefix(p.text[p.at:], "/*"):
			_, rest, closed := strings.Cut(p.text[p.at+2:], "*/")
			if !closed {
				return c
			}
			p.at = len(p.text) - len(rest)
		default:
			return c
		}
	}
	return 0
}

func (p *parser) errorf(at, width int, format string, args ...any) *diag.Error {
	return diag.Errorf(textfile.Pos(p.path, p.bytes, at, width), format, args...)
}

func (p *parser) expected(what string) error {
	if p.peek() == 0 {
		return p.errorf(len(strings.TrimRight(p.text, " \t\n")), 1, "the JSON ends where it needs %s", what).
			Fix("the file may be cut short; copy or write it again")
	}
	r, size := utf8.DecodeRuneInString(p.text[p.at:])
	e := p.errorf(p.at, size, "found %q where JSON needs %s", r, what)
	if strings.ContainsRune("'“”‘’", r) {
		return e.Fix(`put text in straight double quotes, "like this"`)
	}
	return e
}

func (p *parser) add(kind Kind, size int, escaped bool) {
	p.nodes = append(p.nodes, node{uint32(p.at), uint32(size), Node(len(p.nodes) + 1), kind, escaped})
	p.at += size
}

func (p *parser) value(depth int) error {
	switch c := p.peek(); c {
	case '"':
		return p.quoted()
	case '[':
		return p.container(List, ']', depth)
	case '{':
		return p.container(Object, '}', depth)
	}
	rest := p.text[p.at:]
	n := 0
	for n < len(rest) && (rest[n]-'0' <= 9 || rest[n]|0x20-'a' < 26 || rest[n] == '.' || rest[n] == '-' || rest[n] == '+') {
		n++
	}
	switch word := rest[:n]; {
	case isNumber(word), word == "Infinity", word == "-Infinity":
		p.add(Number, n, false)
	case word == "null", word == "NaN":
		p.add(Null, n, false)
	case word == "true", word == "false":
		p.add(Bool, n, false)
	case n > 0:
		return p.errorf(p.at, n, "%.40s is not a JSON value", word).Fix("put text in double quotes, and write null for a missing value")
	default:
		return p.expected("a value")
	}
	return nil
}

func isNumber(s string) bool {
	digits := func() bool {
		n := 0
		for n < len(s) && s[n]-'0' <= 9 {
			n++
		}
		s = s[n:]
		return n > 0
	}
	skip := func(a, b byte) bool {
		found := s != "" && (s[0] == a || s[0] == b)
		if found {
			s = s[1:]
		}
		return found
	}
	skip('-', '-')
	if !digits() || skip('.', '.') && !digits() {
		return false
	}
	if skip('e', 'E') {
		skip('+', '-')
		return digits() && s == ""
	}
	return s == ""
}

func (p *parser) quoted() error {
	escaped := false
	for end := p.at + 1; end < len(p.text) && p.text[end] != '\n'; end++ {
		switch p.text[end] {
		case '\\':
			escaped = true
			end++
		case '"':
			if escaped && !stdjson.Valid(p.bytes[p.at:end+1]) {
				return p.errorf(p.at, end+1-p.at, "this text has an escape that JSON does not know").Fix(`write a backslash as \\, and a tab as \t`)
			}
			p.add(String, end+1-p.at, escaped)
			return nil
		}
	}
	return p.errorf(p.at, 1, "this quote is not closed on its line").Fix(`close it, or write a line break as \n; the file may be cut short`)
}

func (p *parser) container(kind Kind, closer byte, depth int) error {
	if depth == maxDepth {
		return p.errorf(p.at, 1, "lists and objects nest more than %d deep", maxDepth)
	}
	self := len(p.nodes)
	size := uint32(0)
	p.add(kind, 1, false)
	for ; p.peek() != closer; size++ {
		if kind == Object {
			if err := p.key(); err != nil {
				return err
			}
		}
		if err := p.value(depth + 1); err != nil {
			return err
		}
		if c := p.peek(); c == ',' {
			p.at++
		} else if c != closer {
			return p.expected("a comma or " + string(closer))
		}
	}
	p.at++
	p.nodes[self].size, p.nodes[self].next = size, Node(len(p.nodes))
	if kind == Object {
		return p.checkKeys(Node(self))
	}
	return nil
}

func (p *parser) key() error {
	if p.peek() != '"' {
		return p.expected("a key in double quotes")
	}
	if err := p.quoted(); err != nil {
		return err
	}
	if p.peek() != ':' {
		return p.expected("a colon")
	}
	p.at++
	return nil
}

// checkKeys refuses a repeated key, since one of its values would be lost.
func (p *parser) checkKeys(object Node) error {
	var (
		space [16]string
		few   = space[:0]
		many  map[string]bool
	)
	if p.Len(object) > len(space) {
		many = make(map[string]bool, p.Len(object))
	}
	for key := range p.Members(object) {
		name := p.Text(key)
		if many[name] || slices.Contains(few, name) {
			return diag.Errorf(p.Pos(key), "the key %q appears twice in one object", name).Fix("remove or rename one of them")
		}
		if many != nil {
			many[name] = true
		} else {
			few = append(few, name)
		}
	}
	return nil
}
