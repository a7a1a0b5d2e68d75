// Package nrrd reads NRRD files, attached or detached, as Teem's "Definition of NRRD File Format" has them.
package nrrd

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
)

const (
	signature = "NRRD00"
	// mostFields is far above the number that the format defines.
	mostFields = 1000
)

// Format reads NRRD.
var Format = source.Format{
	Name:       "nrrd",
	Extensions: []string{".nrrd", ".nhdr"},
	Match:      func(_ string, head []byte) bool { return bytes.HasPrefix(head, []byte(signature)) },
	Open:       block.Reader(read).Open,
}

// spellings lists the names of each type other than the kind's own, which may also end in _t.
var spellings = map[block.Kind][]string{
	block.Int8:    {"signed char", "char"},
	block.Uint8:   {"uchar", "unsigned char"},
	block.Int16:   {"short", "short int", "signed short", "signed short int"},
	block.Uint16:  {"ushort", "unsigned short", "unsigned short int"},
	block.Int32:   {"int", "signed int"},
	block.Uint32:  {"uint", "unsigned int"},
	block.Int64:   {"longlong", "long long", "long long int", "signed long long", "signed long long int"},
	block.Uint64:  {"ulonglong", "unsigned long long", "unsigned long long int"},
	block.Float32: {"float"},
	block.Float64: {"double"},
}

// header holds the fields by their names without spaces, since the format allows both spellings.
type header struct {
	payload.Fields
	files []string // nil if the samples are attached
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	content, err := content.Flat()
	if err != nil {
		return nil, err
	}
	scanner := payload.NewScanner(content)
	h, err := readHeader(scanner)
	if err != nil {
		return nil, err
	}
	h.Need("type", "dimension", "sizes", "encoding")
	layout := h.layout()
	storage := h.storage()
	file := &source.File{Path: content.Path, Notes: h.notes(layout)}
	if h.Err != nil {
		return nil, h.Err
	}
	var samples data.Source
	if h.files == nil {
		samples, err = storage.Source(content.Section(scanner.Offset, -1), layout.Shape())
	} else {
		samples, err = storage.Detached(file, h.files, layout.Shape())
	}
	if err != nil {
		return nil, err
	}
	value := source.Var{Source: samples, Whole: storage.Sample.Whole()}
	value.Unit = strings.Trim(h.Text["sampleunits"], `"`)
	if err := layout.Fill(file, options, value); err != nil {
		return nil, payload.Abandon(file, err)
	}
	file.Grid.Title = h.Text["content"]
	return file, nil
}

func readHeader(s *payload.Scanner) (*header, error) {
	h := &header{Fields: payload.Fields{Path: s.Content.Path, Text: map[string]string{}}}
	if line, err := s.Line(); err != nil || !strings.HasPrefix(line, signature) {
		return nil, source.Damaged(h.Path, "it does not start with %s, as NRRD does", signature)
	}
	for len(h.Text) < mostFields {
		line, err := s.Line()
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		name, value, found := strings.Cut(line, ":")
		switch {
		case strings.TrimSpace(line) == "":
			return h, nil
		case line[0] == '#' || strings.HasPrefix(value, "="): // a comment, or a key and its value
			continue
		case !found:
			return nil, s.Damaged("the line %.40q of its header is cut short, or is not a field", line)
		}
		name, value = strings.ToLower(strings.ReplaceAll(name, " ", "")), strings.TrimSpace(value)
		h.Text[name] = value
		if name != "datafile" {
			continue
		}
		if value == "LIST" || strings.HasPrefix(value, "LIST ") {
			h.files, err = s.Rest()
			if err == nil && h.files == nil {
				err = s.Damaged("its list of files is empty")
			}
			return h, err
		}
		h.files, err = payload.Names(h.Path, value)
		if err != nil {
			return nil, err
		}
	}
	return nil, s.Damaged("its header has over %d fields", mostFields)
}

func (h *header) lower(name string) string { return strings.ToLower(h.Text[name]) }

func (h *header) storage() payload.Storage {
	s := payload.Storage{
		Sample: block.Sample{Kind: h.kind(), BigEndian: h.lower("endian") == "big"},
		Lines:  h.Int("lineskip", 0, payload.Largest),
		Skip:   int64(h.Int("byteskip", -1, payload.Largest)),
	}
	switch encoding := h.lower("encoding"); encoding {
	case "raw":
	case "txt", "text", "ascii":
		s.Decimal = true
	case "hex":
		s.Hex = true
	case "gz", "gzip":
		s.Compression = compressed.Gzip
	case "bz2", "bzip2":
		s.Compression = compressed.Bzip2
	case "zrl", "zstd":
		h.refuse("the NRRD encoding " + encoding)
	default:
		h.Fail("no encoding is named %.40q", encoding)
	}
	if endian := h.lower("endian"); s.Sample.Size() > 1 && !s.Decimal && endian != "little" && endian != "big" {
		h.Fail(`its header needs the line "endian: little" or "endian: big"`)
	}
	return s
}

func (h *header) kind() block.Kind {
	name := strings.Join(strings.Fields(h.lower("type")), " ")
	for kind, names := range spellings {
		if slices.Contains(names, name) || strings.TrimSuffix(name, "_t") == kind.String() {
			return kind
		}
	}
	if name == "block" {
		h.refuse("opaque blocks")
	}
	h.Fail("no type of sample is named %.40q", name)
	return 0
}

func (h *header) refuse(feature string) {
	if h.Err == nil {
		h.Err = source.Unsupported(h.Path, "%s", feature)
	}
}

func (h *header) layout() lattice.Layout {
	rank := h.Int("dimension", 1, lattice.MostAxes)
	layout := lattice.Plain(h.Ints(rank, "sizes", 1, payload.Largest)...)
	if h.Err == nil {
		h.place(&layout, h.kind())
	}
	return layout
}
