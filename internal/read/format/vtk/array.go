package vtk

import (
	"errors"
	"io"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
)

// mostArrays bounds the arrays on points, and on cells.
const mostArrays = 4096

var kinds = map[string]block.Kind{
	"char": block.Int8, "signed_char": block.Int8, "unsigned_char": block.Uint8, "bit": block.Uint8,
	"short": block.Int16, "unsigned_short": block.Uint16, "int": block.Int32, "unsigned_int": block.Uint32, "vtkidtype": block.Int32,
	"vtktypeint8": block.Int8, "vtktypeuint8": block.Uint8, "vtktypeint16": block.Int16, "vtktypeuint16": block.Uint16,
	"vtktypeint32": block.Int32, "vtktypeuint32": block.Uint32,
	"long": block.Int64, "unsigned_long": block.Uint64, "vtktypeint64": block.Int64, "vtktypeuint64": block.Uint64,
	"float": block.Float32, "double": block.Float64,
}

// components gives the width of the attributes whose line is just a name and a type.
var components = map[string]int{"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1, "PEDIGREE_IDS": 1, "EDGE_FLAGS": 1}

type array struct {
	name, caption string
	components    int
	tuples        int
	whole         bool
	auxiliary     bool
	shaped        func(shape []int) data.Source // nil for text
}

// number reads one of a line's words as a count.
func (p *parser) number(words []string, i int) (int, error) {
	if i < len(words) {
		if n, err := strconv.Atoi(words[i]); err == nil && n >= 0 && n <= payload.Largest {
			return n, nil
		}
	}
	return 0, p.Damaged("the line that ends %.40q is cut short, or lacks a count", strings.Join(words, " "))
}

func (p *parser) attribute(keyword string, words []string) (err error) {
	if p.into == nil || len(words) < 2 {
		return p.Damaged("%.40q is cut short, or is not a keyword that can stand there", keyword)
	}
	width := components[keyword]
	tuples := p.into.count
	kind := words[1]
	caption := lattice.Component
	switch keyword {
	case "SCALARS":
		width, err = p.number(append(words, "1"), 2)
		if err == nil {
			p.skipTableName()
		}
		if strings.EqualFold(kind, "unsigned_char") && (width == 3 || width == 4) {
			caption = lattice.Colour
		}
	case "TEXTURE_COORDINATES":
		width, err = p.number(words, 1)
		kind = words[len(words)-1]
	case "COLOR_SCALARS":
		width, err = p.number(words, 1)
		kind, caption = "colour", lattice.Colour
		if width == 2 {
			caption = lattice.GreyAlpha
		}
	case "LOOKUP_TABLE":
		tuples, err = p.number(words, 1)
		if err == nil {
			_, err = p.array("", "colour", tuples, 4)
			p.found.Note("the colours of its lookup table %.40q are not used", words[0])
		}
		return err
	}
	if err != nil {
		return err
	}
	if width == 0 {
		return p.Damaged("%.40q is not a keyword, or has no components", keyword)
	}
	a, err := p.array(words[0], kind, tuples, width)
	if err != nil {
		return err
	}
	a.caption = caption
	a.auxiliary = slices.Contains([]string{"NORMALS", "TEXTURE_COORDINATES", "GLOBAL_IDS", "PEDIGREE_IDS", "EDGE_FLAGS"}, keyword)
	return p.keep(a, tuples)
}

// skipTableName passes the line that names the scalars' lookup table, which some writers leave out.
func (p *parser) skipTableName() {
	start := p.Offset
	if words, err := p.words(); err != nil || !strings.EqualFold(words[0], "LOOKUP_TABLE") {
		p.MoveTo(start)
	}
}

func (p *parser) skipMetadata() error {
	for {
		if line, err := p.Line(); errors.Is(err, io.EOF) || err == nil && strings.TrimSpace(line) == "" {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (p *parser) keep(a array, tuples int) error {
	switch {
	case p.into == nil && statesTime(a.name) && a.shaped != nil && tuples*a.components == 1:
		time, err := a.load()
		if err != nil {
			return err
		}
		p.moment.Time, p.moment.Timed = time.At(0), true
	case p.into == nil: // it describes the dataset as a whole
	case len(p.into.arrays)+len(p.found.Notes) >= mostArrays:
		return source.Unsupported(p.Content.Path, "over %d arrays", mostArrays)
	case a.shaped == nil || tuples != p.into.count || a.components == 0:
		p.found.Note("the array %q is left out: it does not have a number for each point or cell", a.name)
	default:
		p.into.arrays = append(p.into.arrays, a)
	}
	return nil
}

func (p *parser) field(words []string) error {
	left, err := p.number(words, 1)
	for err == nil && left > 0 {
		words, err = p.words()
		switch {
		case err != nil:
		case words[0] == "METADATA":
			err = p.skipMetadata()
		case words[0] == "NULL_ARRAY":
			left--
		default:
			left--
			err = p.fieldArray(words)
		}
	}
	return err
}

func (p *parser) fieldArray(words []string) error {
	width, err := p.number(words, 1)
	if err != nil {
		return err
	}
	tuples, err := p.number(words, 2)
	if err != nil {
		return err
	}
	a, err := p.array(words[0], words[len(words)-1], tuples, width)
	if err != nil {
		return err
	}
	return p.keep(a, tuples)
}

func (p *parser) axis(words []string) ([]float64, error) {
	a, err := p.counted(words, 1)
	if err != nil {
		return nil, err
	}
	values, err := a.load()
	return values.Floats(), err
}

// counted passes a part of the geometry, whose line has a count and a type.
func (p *parser) counted(words []string, width int) (array, error) {
	n, err := p.number(words, 0)
	if err != nil {
		return array{}, err
	}
	return p.numbers(words[len(words)-1], n, width)
}

func (p *parser) numbers(typeName string, tuples, width int) (array, error) {
	a, err := p.array("", typeName, tuples, width)
	if err == nil && a.shaped == nil {
		return a, p.Damaged("its geometry is text")
	}
	return a, err
}

func (a array) load() (data.Column, error) {
	shape := []int{a.tuples * a.components}
	if shape[0] == 0 {
		return data.NewColumn([]float64{}), nil
	}
	return data.Load(a.shaped(shape), shape)
}

// array passes the values that come next.
func (p *parser) array(name, typeName string, tuples, width int) (array, error) {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	typeName = strings.ToLower(typeName)
	a := array{name: name, caption: lattice.Component, components: width, tuples: tuples}
	kind := kinds[typeName]
	count, ok := block.Sample{Kind: block.Uint8}.Bytes(tuples, width)
	var values data.Column
	var err error
	switch {
	case !ok:
		return a, p.Damaged("an array of %d by %d is impossible", tuples, width)
	case typeName == "string" || typeName == "utf8_string":
		return a, p.skipStrings(count)
	case typeName == "colour" && !p.binary:
		values, err = p.fractions(int(count))
	case typeName == "colour":
		return p.stepOver(a, block.Uint8, count)
	case typeName == "bit" && p.binary:
		values, err = p.bits(count)
	case kind == 0:
		return a, p.Damaged("no type of number is named %.40q", typeName)
	case p.binary:
		return p.stepOver(a, kind, count)
	default:
		values, err = p.Numbers(kind, []int{int(count)})
	}
	a.whole = kind.Whole()
	a.shaped = func(shape []int) data.Source { return values.Reshape(shape...) }
	return a, err
}

func (p *parser) stepOver(a array, kind block.Kind, count int64) (array, error) {
	stored := block.Block{Content: p.Content, Offset: p.Offset, Sample: block.Sample{Kind: kind, BigEndian: true}, Shape: []int{int(count)}}
	if err := stored.Check(); err != nil {
		return a, err
	}
	p.MoveTo(p.Offset + count*int64(kind.Size()))
	a.whole = kind.Whole()
	a.shaped = func(shape []int) data.Source {
		stored.Shape = shape
		return stored
	}
	return a, nil
}

// fractions reads colours written from 0 to 1 as the bytes that a binary file would hold.
func (p *parser) fractions(count int) (data.Column, error) {
	written, err := p.Numbers(block.Float32, []int{count})
	if err != nil {
		return written, err
	}
	levels := make([]uint8, count)
	for i, x := range written.Native().([]float32) {
		levels[i] = uint8(min(max(255*float64(x)+0.5, 0), 255))
	}
	return data.NewColumn(levels), nil
}

func (p *parser) bits(count int64) (data.Column, error) {
	packed, err := p.Content.Bytes(p.Offset, (count+7)/8)
	if err != nil {
		return data.Column{}, err
	}
	p.MoveTo(p.Offset + int64(len(packed)))
	bits := make([]uint8, count)
	for i := range bits {
		bits[i] = packed[i/8] >> (7 - i%8) & 1
	}
	return data.NewColumn(bits), nil
}

// skipStrings passes text: a line each or, in a binary file, bytes after a length whose top two bits say how wide it is.
func (p *parser) skipStrings(count int64) error {
	for range count {
		if !p.binary {
			if _, err := p.Line(); err != nil {
				return err
			}
			continue
		}
		prefix, err := p.Content.Bytes(p.Offset, 1)
		if err == nil {
			prefix, err = p.Content.Bytes(p.Offset, 8>>(prefix[0]>>6))
		}
		if err != nil {
			return err
		}
		length := int64(prefix[0] & 0x3f)
		for _, b := range prefix[1:] {
			length = length<<8 | int64(b)
		}
		p.MoveTo(p.Offset + int64(len(prefix)) + length)
	}
	return nil
}
