package npy

import (
	"encoding/binary"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"gopkg.in/yaml.v3"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

const (
	signature = "\x93NUMPY"
	// mostHeaderBytes has room for thousands of fields.
	mostHeaderBytes = 256 << 10
)

// header describes an array.
type header struct {
	path    string
	offset  int64 // of the elements
	shape   []int // a scalar has the shape [1]
	fortran bool
	fields  []field // one, without a name, unless the elements are records
	size    int     // of an element
}

// field is an element's type, or a part of a record.
type field struct {
	name         string
	offset, size int
	class        byte         // NumPy's letter: b, i, u, f, c, M, m, S, U or V
	sample       block.Sample // of numbers, and of each part of a complex one
	tick         string       // the unit of dates and durations
}

var (
	token    = regexp.MustCompile(`u?'(?:[^'\\]|\\.)*'|u?"(?:[^"\\]|\\.)*"|\d+L|[()]`)
	typeCode = regexp.MustCompile(`^([<>|=]?)([A-Za-z])(\d{0,9})(?:\[(\w+)\])?$`)
)

// readHeader reads the start of an .npy file.
func readHeader(path string, r io.Reader) (*header, error) {
	start := make([]byte, 12)
	if _, err := io.ReadFull(r, start[:10]); err != nil || string(start[:6]) != signature {
		return nil, source.Damaged(path, "it does not start with a whole .npy header")
	}
	h := &header{path: path, offset: 10}
	if version := start[6]; version > 3 {
		return nil, source.Unsupported(path, "version %d of .npy", version)
	} else if version > 1 {
		n, _ := io.ReadFull(r, start[10:]) // if that fails, so does the next read
		h.offset += int64(n)
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > mostHeaderBytes {
		return nil, source.Damaged(path, "its header claims %d bytes, and the limit is %d", length, mostHeaderBytes)
	}
	text := make([]byte, length)
	if _, err := io.ReadFull(r, text); err != nil {
		return nil, source.Damaged(path, "its header is cut short")
	}
	h.offset += int64(length)
	if !utf8.Valid(text) {
		text, _ = charmap.ISO8859_1.NewDecoder().Bytes(text) // every byte is a letter
	}
	return h, h.parse(string(text))
}

// parse reads a Python literal, which is YAML once its tuples are lists.
func (h *header) parse(literal string) error {
	literal = token.ReplaceAllStringFunc(literal, func(t string) string {
		switch t {
		case "(":
			return "["
		case ")":
			return "]"
		}
		return strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(t, "u"), "L"), `\'`, "''")
	})
	var parsed struct {
		Descr   yaml.Node
		Fortran bool `yaml:"fortran_order"`
		Shape   []int
	}
	if err := yaml.Unmarshal([]byte(literal), &parsed); err != nil || parsed.Shape == nil || len(parsed.Shape) >= lattice.MostAxes {
		return source.Damaged(h.path, "its header does not give a type and a shape")
	}
	h.shape = parsed.Shape
	h.fortran = parsed.Fortran
	if len(h.shape) == 0 {
		h.shape = []int{1}
	}
	if err := h.addFields("", &parsed.Descr); err != nil {
		return err
	}
	if _, ok := chunk.Bytes(h.size, h.shape); !ok || h.size == 0 {
		return source.Damaged(h.path, "an array of %v elements of %d bytes is impossible", h.shape, h.size)
	}
	return nil
}

// mostFields bounds the columns that records make.
const mostFields = 10_000

// addFields appends a type, or the members of a record. Nested names are joined by "/", and short arrays numbered.
func (h *header) addFields(name string, descr *yaml.Node) error {
	if len(h.fields) >= mostFields {
		return source.Unsupported(h.path, "records of over %d fields", mostFields)
	}
	if descr.Kind != yaml.SequenceNode || len(descr.Content) == 0 {
		return h.addField(name, descr.Value)
	}
	for _, member := range descr.Content {
		var shape []int
		if len(member.Content) < 2 || len(member.Content) > 2 && member.Content[2].Decode(&shape) != nil {
			return source.Damaged(h.path, "a field of its records lacks a name, a type or a shape")
		}
		own := member.Content[0]
		if len(own.Content) == 2 { // a title and a name
			own = own.Content[1]
		}
		repeats, _ := chunk.Bytes(1, shape)
		for i := range max(repeats, 1) {
			full := strings.TrimPrefix(name+"/"+own.Value, "/")
			if shape != nil {
				full += "_" + strconv.Itoa(i)
			}
			if err := h.addFields(full, member.Content[1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (h *header) addField(name, code string) error {
	m := typeCode.FindStringSubmatch(code)
	if m == nil {
		return source.Damaged(h.path, "no type is named %.40q", code)
	}
	f := field{name: name, offset: h.size, class: m[2][0], tick: m[4]}
	f.size, _ = strconv.Atoi(m[3]) // 0 if absent
	family := map[byte]string{'b': "uint", 'u': "uint", 'i': "int", 'M': "int", 'm': "int", 'f': "float", 'c': "float"}[f.class]
	width := 8 * f.size
	switch f.class {
	case 'O':
		return source.Unsupported(h.path, "pickled Python objects").Fix("save an array of numbers; pickles are programs, and avid runs none")
	case 'U':
		f.size *= 4
	case 'c':
		width /= 2
	}
	f.sample = block.Sample{Kind: block.KindNamed(family + strconv.Itoa(width)), BigEndian: m[1] == ">"}
	if f.sample.Kind == 0 && !slices.Contains([]byte("SUV"), f.class) || f.size == 0 {
		return source.Unsupported(h.path, "the NumPy type %q", code)
	}
	h.fields = append(h.fields, f)
	h.size += f.size
	return nil
}

// count gives the number of elements.
func (h *header) count() int {
	n, _ := chunk.Bytes(1, h.shape) // checked by parse
	return n
}

func (h *header) end() int64 { return h.offset + int64(h.count()*h.size) }

// numeric reports whether the elements are single numbers or dates.
func (h *header) numeric() bool { return h.fields[0].name == "" && h.fields[0].sample.Kind != 0 }
