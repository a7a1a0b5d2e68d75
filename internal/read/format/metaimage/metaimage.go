// Package metaimage reads ITK's MetaImage files, .mha and .mhd, as the MetaIO documentation has them.
package metaimage

import (
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
)

// mostFields leaves room for the DICOM tags that converters copy in.
const mostFields = 100_000

var signature = regexp.MustCompile(`(?m)\A(?:\s*\w+[ \t]*=.*\n)*?\s*(?:ObjectType|NDims)[ \t]*=`)

// Format reads MetaImage.
var Format = source.Format{
	Name:       "metaimage",
	Extensions: []string{".mha", ".mhd"},
	Match:      func(_ string, head []byte) bool { return signature.Match(head) },
	Open:       block.Reader(read).Open,
}

var kinds = map[string]block.Kind{
	"CHAR": block.Int8, "UCHAR": block.Uint8, "SHORT": block.Int16, "USHORT": block.Uint16,
	"INT": block.Int32, "UINT": block.Uint32, "LONG": block.Int32, "ULONG": block.Uint32,
	"LONG_LONG": block.Int64, "ULONG_LONG": block.Uint64, "FLOAT": block.Float32, "DOUBLE": block.Float64,
}

type header struct{ payload.Fields }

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
	if object := h.Text["ObjectType"]; object != "" && !strings.EqualFold(object, "Image") {
		return nil, source.Unsupported(h.Path, "a MetaIO object of the type %.40q", object)
	}
	h.Need("NDims", "DimSize", "ElementType", "ElementDataFile")
	storage := h.storage()
	layout := h.layout(storage.Sample.Kind)
	slope := append(h.Floats(1, "ElementToIntensityFunctionSlope"), 1)[0]
	offset := append(h.Floats(1, "ElementToIntensityFunctionOffset"), 0)[0]
	if h.Err != nil {
		return nil, h.Err
	}
	file := &source.File{Path: content.Path}
	if letters := strings.Trim(h.Text["AnatomicalOrientation"], "?"); len(letters) == 3 && letters != "RAI" && cmp.Or(h.Text["TransformMatrix"], h.Text["Rotation"], h.Text["Orientation"]) == "" {
		file.Note("it has no TransformMatrix, so its axes are as stored, and not turned to its AnatomicalOrientation " + letters)
	}
	samples, err := h.samples(file, scanner, storage, layout.Shape())
	if err != nil {
		return nil, err
	}
	value := source.Var{Source: block.Unpack(samples, slope, offset), Whole: storage.Sample.Whole() && block.IsWhole(slope, offset)}
	if err := layout.Fill(file, options, value); err != nil {
		return nil, payload.Abandon(file, err)
	}
	return file, nil
}

// readHeader reads up to ElementDataFile, which comes last.
func readHeader(s *payload.Scanner) (*header, error) {
	h := &header{payload.Fields{Path: s.Content.Path, Text: map[string]string{}}}
	for len(h.Text) < mostFields {
		line, err := s.Line()
		if errors.Is(err, io.EOF) {
			return h, nil
		} else if err != nil {
			return nil, err
		}
		name, value, _ := strings.Cut(line, "=")
		name = strings.TrimSpace(name)
		h.Text[name] = strings.TrimSpace(value)
		if name == "ElementDataFile" {
			return h, nil
		}
	}
	return nil, s.Damaged("its header has over %d fields", mostFields)
}

// is reports whether a field is there and starts with one of some letters, which is how MetaIO reads truth.
func (h *header) is(name, letters string) bool {
	return h.Text[name] != "" && strings.Contains(letters, h.Text[name][:1])
}

func (h *header) storage() payload.Storage {
	const yes, no = "Tt1", "Ff0"
	name := h.Text["ElementType"]
	s := payload.Storage{
		Sample: block.Sample{
			Kind:      kinds[strings.TrimSuffix(strings.TrimPrefix(name, "MET_"), "_ARRAY")],
			BigEndian: h.is("BinaryDataByteOrderMSB", yes) || h.is("ElementByteOrderMSB", yes),
		},
		Decimal: h.is("BinaryData", no),
		Skip:    int64(h.Int("HeaderSize", -1, payload.Largest)),
	}
	if s.Sample.Kind == 0 {
		h.Fail("no type of sample is named %.40q", name)
	}
	if h.is("CompressedData", yes) {
		s.Compression = compressed.Zlib
		s.Lead = max(s.Skip, 0)
		s.Skip = 0
	}
	return s
}

func (h *header) layout(kind block.Kind) lattice.Layout {
	rank := h.Int("NDims", 1, 10)
	layout := lattice.Plain(h.Ints(rank, "DimSize", 1, payload.Largest)...)
	steps, origin := h.Floats(rank, "ElementSpacing", "ElementSize"), h.Floats(rank, "Offset", "Position", "Origin")
	matrix := h.Floats(rank*rank, "TransformMatrix", "Rotation", "Orientation") // a row for each axis
	copy(layout.Origin[:], origin)
	layout.Patient = source.LPS // as in all of ITK
	for i := range layout.Axes {
		a := &layout.Axes[i]
		a.Step = 1
		if steps != nil {
			a.Step = cmp.Or(steps[i], 1)
		}
		if a.Use != lattice.Spatial {
			if origin != nil {
				a.Start = origin[i]
			}
			continue
		}
		a.Direction[i] = a.Step
		if matrix != nil {
			for world, share := range matrix[i*rank:][:min(rank, 3)] {
				a.Direction[world] = share * a.Step
			}
		}
		a.Unit = strings.Trim(h.Text["DistanceUnits"], "?")
	}
	if n := h.Int("ElementNumberOfChannels", 1, payload.Largest); n > 1 {
		caption := lattice.Component
		if kind == block.Uint8 && (n == 3 || n == 4) {
			caption = lattice.Colour
		}
		layout.Axes = slices.Insert(layout.Axes, 0, lattice.Channels(n, caption))
	}
	return layout
}

func (h *header) samples(file *source.File, s *payload.Scanner, storage payload.Storage, shape []int) (data.Source, error) {
	where := h.Text["ElementDataFile"]
	if strings.EqualFold(where, "LOCAL") {
		if err := s.Content.Need(s.Offset + int64(h.Int("CompressedDataSize", 0, payload.Largest))); err != nil {
			return nil, err
		}
		start := s.Offset
		if storage.Skip > 0 || storage.Lead > 0 { // HeaderSize counts from the start of the file
			start = 0
		}
		return storage.Source(s.Content.Section(start, -1), shape)
	}
	names, err := payload.Names(h.Path, where)
	if strings.Fields(where)[0] == "LIST" {
		names, err = s.Rest()
	}
	if err != nil {
		return nil, err
	}
	return storage.Detached(file, names, shape)
}
