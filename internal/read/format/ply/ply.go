// Package ply reads the polygon files of Stanford, as text or in either byte order. Every property of the vertices
// and the faces that is a number becomes an array.
package ply

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// mostProperties bounds those of an element, and the elements.
const mostProperties = 4096

// Format reads PLY.
var Format = source.Format{
	Name:       "ply",
	Extensions: []string{".ply"},
	Match: func(_ string, head []byte) bool {
		return len(head) > 3 && string(head[:3]) == "ply" && head[3] <= ' ' && bytes.Contains(head, []byte("format "))
	},
	Open: unstructured.Reader(Read).Open,
}

var kinds = map[string]block.Kind{
	"char": block.Int8, "uchar": block.Uint8, "short": block.Int16, "ushort": block.Uint16,
	"int": block.Int32, "uint": block.Uint32, "float": block.Float32, "double": block.Float64,
}

type property struct {
	name   string
	kind   block.Kind
	length block.Kind // of a list, or 0
	values []float64
	lists  *unstructured.Listed // if it lists vertices
}

type element struct {
	name       string
	count      int
	properties []*property
}

type parser struct {
	*payload.Scanner
	binary    *bufio.Reader // nil for text
	bigEndian bool
	elements  []*element
}

// Read describes a file.
func Read(content *block.Content) (*unstructured.Description, error) {
	p := &parser{Scanner: payload.NewScanner(content)}
	if err := p.header(); err != nil {
		return nil, err
	}
	for _, e := range p.elements {
		if err := p.read(e); err != nil {
			return nil, err
		}
	}
	return p.describe()
}

func (p *parser) header() error {
	format := ""
	for {
		line, err := p.Line()
		if errors.Is(err, io.EOF) {
			return p.Damaged("it is cut short in its header")
		} else if err != nil {
			return err
		}
		switch words := strings.Fields(line); {
		case len(words) == 0:
		case words[0] == "format" && len(words) > 1:
			format = words[1]
		case words[0] == "element" && len(words) == 3 && len(p.elements) < mostProperties:
			count, err := strconv.Atoi(words[2])
			if err != nil || count < 0 || count > unstructured.Most {
				return p.Damaged("%.40q is not a count", words[2])
			}
			p.elements = append(p.elements, &element{name: words[1], count: count})
		case words[0] == "element" || words[0] == "property":
			if !p.addProperty(words) {
				return p.Damaged("the line %.60q is not as PLY has it", line)
			}
		case words[0] == "end_header":
			return p.begin(format)
		}
	}
}

func kindNamed(name string) block.Kind {
	if kind := block.KindNamed(name); kind != 0 && kind != block.Float16 {
		return kind
	}
	return kinds[name]
}

func (p *parser) addProperty(words []string) bool {
	n := len(words)
	if words[0] != "property" || p.elements == nil || n != 3 && (n != 5 || kindNamed(words[2]) == 0) {
		return false
	}
	e := p.elements[len(p.elements)-1]
	added := &property{name: words[n-1], kind: kindNamed(words[n-2])}
	if n == 5 {
		added.length = kindNamed(words[2])
		if added.name == "vertex_indices" || added.name == "vertex_index" {
			added.lists = &unstructured.Listed{}
		}
	}
	e.properties = append(e.properties, added)
	return added.kind != 0 && len(e.properties) <= mostProperties
}

// begin checks the counts against the file, and turns to its body.
func (p *parser) begin(format string) error {
	switch format {
	case "ascii":
	case "binary_little_endian", "binary_big_endian":
		p.binary = bufio.NewReaderSize(p.Content.Reader(p.Offset), 64<<10)
		p.bigEndian = format == "binary_big_endian"
	default:
		return p.Damaged("it has the unknown format %.40q", format)
	}
	numbers := 0.0
	for _, e := range p.elements {
		numbers += float64(e.count) * float64(len(e.properties))
	}
	if rest := p.Content.StoredSize() - p.Offset; numbers > float64(rest) {
		return source.Damaged(p.Content.Path, "it is cut short: %d bytes cannot hold %.0f numbers", rest, numbers)
	}
	return unstructured.Afford(p.Content.Path, 16*numbers)
}

func (p *parser) read(e *element) error {
	if e.properties == nil {
		return nil
	}
	for _, property := range e.properties {
		if property.length == 0 {
			property.values = make([]float64, e.count)
		}
	}
	var list []int32
	for i := range e.count {
		for _, property := range e.properties {
			var err error
			if property.length == 0 {
				property.values[i], err = p.number(property.kind)
			} else {
				list, err = p.list(property, list[:0])
			}
			if errors.Is(err, io.EOF) {
				return source.Damaged(p.Content.Path, "it is cut short in %s %d of %d", e.name, i, e.count)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *parser) list(property *property, list []int32) ([]int32, error) {
	n, err := p.number(property.length)
	if err == nil && unstructured.Index(n) < 0 {
		return nil, p.Damaged("a list has the length %v", n)
	}
	for err == nil && float64(len(list)) < n {
		var node float64
		node, err = p.number(property.kind)
		list = append(list, unstructured.Index(node))
	}
	if property.lists != nil {
		property.lists.Add(unstructured.Polygon, list...)
	}
	return list, err
}

func (p *parser) number(kind block.Kind) (float64, error) {
	if p.binary == nil {
		return p.written(kind)
	}
	stored, err := p.binary.Peek(kind.Size())
	if err != nil {
		return 0, err
	}
	bits := block.Sample{Kind: kind, BigEndian: p.bigEndian}.Bits(stored)
	_, err = p.binary.Discard(len(stored))
	p.Offset += int64(len(stored))
	switch spare := 64 - 8*len(stored); {
	case kind == block.Float32:
		return float64(math.Float32frombits(uint32(bits))), err
	case kind == block.Float64:
		return math.Float64frombits(bits), err
	case kind.Signed():
		return float64(int64(bits<<spare) >> spare), err
	}
	return float64(bits), err
}

func (p *parser) written(kind block.Kind) (float64, error) {
	word, err := p.Word()
	if err != nil {
		return 0, err
	}
	x, err := strconv.ParseFloat(string(word), 64)
	if err != nil && bytes.EqualFold(word, []byte("-nan")) { // as C prints some
		return math.NaN(), nil
	}
	if err != nil || kind.Whole() && !block.IsWhole(x) {
		return 0, p.Damaged("%.40q is not a number of type %s", word, kind)
	}
	return x, nil
}

// element gives the first of a name. It is empty if there is none.
func (p *parser) element(name string) *element {
	if i := slices.IndexFunc(p.elements, func(e *element) bool { return e.name == name }); i >= 0 {
		return p.elements[i]
	}
	return &element{}
}
