// Package nifti reads NIfTI-1 and NIfTI-2, single or as a pair of .hdr and .img, and Analyze 7.5.
package nifti

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
)

// Format reads NIfTI.
var Format = source.Format{Name: "nifti", Extensions: []string{".nii"}, Match: match, Open: open}

// element is a datatype: a kind of sample, and how many make a voxel.
type element struct {
	kind     block.Kind
	channels int
}

var elements = map[int]element{
	2: {block.Uint8, 1}, 4: {block.Int16, 1}, 8: {block.Int32, 1}, 16: {block.Float32, 1}, 64: {block.Float64, 1},
	256: {block.Int8, 1}, 512: {block.Uint16, 1}, 768: {block.Uint32, 1}, 1024: {block.Int64, 1}, 1280: {block.Uint64, 1},
	32: {block.Float32, 2}, 1792: {block.Float64, 2}, 128: {block.Uint8, 3}, 2304: {block.Uint8, 4},
}

var unreadable = map[int]string{1: "voxels of one bit", 1536: "128-bit floats", 2048: "256-bit complex numbers"}

func match(path string, head []byte) bool {
	if h := parse(head); h != nil && h.signature != "" {
		return true
	}
	if size, _ := sizeOf(head); size != 0 && partner(path, ".hdr", ".img") != "" {
		return true
	}
	return headerOf(path) != ""
}

// partner gives the name of the other file of a pair, or "" if path lacks the extension from.
func partner(path, from, to string) string {
	path = compressed.Bare(path)
	if stem, ok := strings.CutSuffix(path, strings.ToUpper(from)); ok {
		return stem + strings.ToUpper(to)
	}
	if stem, ok := strings.CutSuffix(path, from); ok {
		return stem + to
	}
	return ""
}

// headerOf finds the header beside an .img file, or gives "". Other formats use the same extensions.
func headerOf(path string) string {
	name := partner(path, ".img", ".hdr")
	if name == "" {
		return ""
	}
	name, _ = block.Find(name)
	content, err := block.OpenDecompressed(name)
	if err != nil {
		return ""
	}
	head, err := content.Head(4)
	if size, _ := sizeOf(head); errors.Join(err, content.Close()) != nil || size == 0 {
		return ""
	}
	return name
}

func open(path string, options source.Options) (*source.File, error) {
	name := headerOf(path)
	if name == "" {
		return block.Reader(read).Open(path, options)
	}
	file, err := block.Reader(read).Open(name, options)
	if err == nil {
		file.Others = append(file.Others, name)
	}
	return file, err
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	head, err := content.Head(size2)
	if err != nil {
		return nil, err
	}
	h := parse(head)
	if h == nil {
		return nil, source.Damaged(content.Path, "it does not start with a whole NIfTI header")
	}
	lengths, voxel, err := h.check(content.Path)
	if err != nil {
		return nil, err
	}
	file := &source.File{Path: content.Path}
	layout := h.layout(lengths)
	switch voxel.channels {
	case 2:
		layout.Axes = slices.Insert(layout.Axes, 0, lattice.Channels(2, lattice.Complex))
	case 3, 4:
		layout.Axes = slices.Insert(layout.Axes, 0, lattice.Channels(voxel.channels, lattice.Colour))
		h.slope, h.intercept = 1, 0
	}
	stored, err := h.samples(file, content, block.Sample{Kind: voxel.kind, BigEndian: h.bigEndian}, layout.Shape())
	if err != nil {
		return nil, err
	}
	value := source.Var{Source: block.Unpack(stored, h.slope, h.intercept), Whole: voxel.kind.Whole() && block.IsWhole(h.slope, h.intercept)}
	value.Flags = value.Whole && (h.intent == labelIntent || h.intent == neuroNamesIntent)
	value.Caption = statistics[h.intent]
	if _, err := os.Stat(partner(file.Path, ".hdr", ".mat")); err == nil && h.signature == "" {
		file.Note("its positions are from its header, and not from the .mat file beside it")
	}
	if err := layout.Fill(file, options, value); err != nil {
		return nil, payload.Abandon(file, err)
	}
	return file, nil
}

func (h *header) check(path string) (lengths []int, voxel element, err error) {
	voxel, known := elements[h.datatype]
	switch {
	case h.dim[0] < 1 || h.dim[0] > 7:
		return nil, voxel, source.Damaged(path, "it claims %v dimensions, and NIfTI has 1 to 7", h.dim[0])
	case firstCIFTI <= h.intent && h.intent <= lastCIFTI:
		return nil, voxel, source.Unsupported(path, "CIFTI").Fix("take its volume out with wb_command -cifti-separate")
	case unreadable[h.datatype] != "":
		return nil, voxel, source.Unsupported(path, "%s", unreadable[h.datatype])
	case !known:
		return nil, voxel, source.Damaged(path, "no datatype has the code %d", h.datatype)
	case !(0 <= h.offset && h.offset <= payload.Largest):
		return nil, voxel, source.Damaged(path, "its samples cannot start at byte %v", h.offset)
	}
	for _, n := range h.dim[1:][:int(h.dim[0])] {
		if n < 1 || n > payload.Largest {
			return nil, voxel, source.Damaged(path, "a dimension cannot be %v long", n)
		}
		lengths = append(lengths, int(n))
	}
	return lengths, voxel, nil
}

func (h *header) samples(file *source.File, content *block.Content, sample block.Sample, shape []int) (data.Source, error) {
	image := partner(file.Path, ".hdr", ".img")
	switch {
	case h.attached():
		const extensionFlags = 4
		samples := block.Block{Content: content, Offset: int64(max(int(h.offset), h.size+extensionFlags)), Sample: sample, Shape: shape}
		return samples, samples.Check()
	case image == "":
		return nil, source.Damaged(file.Path, "it is not marked as holding its own samples, and its name does not end in .hdr")
	}
	return payload.Storage{Sample: sample, Skip: int64(h.offset)}.Detached(file, []string{filepath.Base(image)}, shape)
}
