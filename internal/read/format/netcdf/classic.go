package netcdf

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/cf"
	"github.com/avid/avid/internal/read/source"
)

// The tags of the header's lists.
const (
	dimensionTag = 10
	variableTag  = 11
	attributeTag = 12
)

const (
	charType = 2
	// mostHeaderBytes and mostDims bound what a header may claim.
	mostHeaderBytes = 64 << 20
	mostDims        = 32
)

var classicKinds = [...]block.Kind{
	1: block.Int8, charType: block.Uint8, 3: block.Int16, 4: block.Int32, 5: block.Float32, 6: block.Float64,
	7: block.Uint8, 8: block.Uint16, 9: block.Uint32, 10: block.Int64, 11: block.Uint64,
}

// header reads a classic file's header. After a fault, its methods give zeros.
type header struct {
	content                 *block.Content
	input                   *bufio.Reader
	at, size                int64
	countBytes, offsetBytes int
	err                     error

	dataset *cf.Dataset
	records *source.Dim // the unlimited dimension
	blocks  []*block.Block
}

func readClassic(content *block.Content, version byte) (*cf.Dataset, error) {
	size, err := content.Size(0)
	if err != nil {
		return nil, err
	}
	h := &header{content: content, input: bufio.NewReader(content.Reader(4)), at: 4, size: size,
		countBytes: 4, offsetBytes: 4, dataset: &cf.Dataset{Path: content.Path}}
	if version >= 2 {
		h.offsetBytes = 8
	}
	if version == 5 {
		h.countBytes = 8
	}
	records := h.number(h.countBytes)
	h.list(dimensionTag, h.dimension)
	h.dataset.Attributes = h.attributes()
	h.list(variableTag, h.variable)
	if h.err != nil {
		return nil, h.err
	}
	return h.dataset, h.place(records)
}

func (h *header) fail(format string, args ...any) {
	if h.err == nil {
		h.err = source.Damaged(h.content.Path, format+", at byte %d of its header", append(args, h.at)...)
	}
}

// bytes reads a run of items, and the padding to a multiple of four bytes.
func (h *header) bytes(count, each int) []byte {
	padded := (int64(min(count, math.MaxInt32))*int64(each) + 3) &^ 3
	if padded > h.size-h.at {
		h.fail("it is cut short")
	} else if h.err == nil && h.at+padded > mostHeaderBytes {
		h.err = source.Unsupported(h.content.Path, "a NetCDF header of over %d MB", mostHeaderBytes>>20)
	}
	if h.err != nil {
		return nil
	}
	b := make([]byte, padded)
	_, h.err = io.ReadFull(h.input, b)
	h.at += padded
	return b[:count*each]
}

func (h *header) number(size int) uint64 {
	switch b := h.bytes(1, size); len(b) {
	case 4:
		return uint64(binary.BigEndian.Uint32(b))
	case 8:
		return binary.BigEndian.Uint64(b)
	}
	return 0
}

func (h *header) count() int {
	n := h.number(h.countBytes)
	if n > 1<<60 {
		h.fail("a count of %d is impossible", n)
		return 0
	}
	return int(n)
}

func (h *header) name() string {
	name := string(h.bytes(h.count(), 1))
	if name == "" {
		h.fail("a name is empty")
	}
	return name
}

func (h *header) list(tag uint64, item func()) {
	found := h.number(4)
	n := h.count()
	if found != tag && (found != 0 || n != 0) {
		h.fail("a list has the tag %d in place of %d", found, tag)
	}
	for ; n > 0 && h.err == nil; n-- {
		item()
	}
}

func (h *header) sample() (sample block.Sample, chars bool) {
	code := h.number(4)
	if code == 0 || code >= uint64(len(classicKinds)) {
		h.fail("no type has the number %d", code)
		code = charType
	}
	return block.Sample{Kind: classicKinds[code], BigEndian: true}, code == charType
}

func (h *header) dimension() {
	dim := &source.Dim{Name: h.name(), Len: h.count()}
	if dim.Len == 0 {
		if h.records != nil {
			h.fail("%q is a second unlimited dimension", dim.Name)
		}
		h.records = dim
	}
	h.dataset.Dims = append(h.dataset.Dims, dim)
}

func (h *header) attributes() cf.Attributes {
	attributes := cf.Attributes{}
	h.list(attributeTag, func() {
		name := h.name()
		sample, chars := h.sample()
		if stored := h.bytes(h.count(), sample.Size()); chars {
			attributes[name] = cf.Attribute{Texts: []string{string(stored)}}
		} else {
			attributes[name] = cf.Attribute{Numbers: sample.Floats(stored), Kind: sample.Kind}
		}
	})
	return attributes
}

func (h *header) variable() {
	a := &cf.Array{Name: h.name(), Prefilled: true}
	rank := h.count()
	if rank > mostDims {
		h.fail("%q has %d dimensions", a.Name, rank)
	}
	for axis := 0; axis < rank && h.err == nil; axis++ {
		if id := h.count(); id >= len(h.dataset.Dims) || axis > 0 && h.dataset.Dims[id] == h.records {
			h.fail("%q cannot have dimension number %d", a.Name, id)
		} else {
			a.Dims = append(a.Dims, h.dataset.Dims[id])
		}
	}
	a.Attributes = h.attributes()
	b := &block.Block{Content: h.content}
	b.Sample, a.Chars = h.sample()
	h.number(h.countBytes) // its size, which overflows in large files, and follows from the shape
	b.Offset = int64(h.number(h.offsetBytes))
	a.Kind = b.Sample.Kind
	a.Stored = b
	h.dataset.Arrays = append(h.dataset.Arrays, a)
	h.blocks = append(h.blocks, b)
}

// place lays out the records, and checks that the file holds every variable.
func (h *header) place(records uint64) error {
	var interleaved []*block.Block
	var stride, last int64
	for i, a := range h.dataset.Arrays {
		if len(a.Dims) > 0 && a.Dims[0] == h.records {
			size, ok := h.blocks[i].Sample.Bytes(cf.Shape(a.Dims[1:])...)
			stride, last = stride+(size+3)&^3, size
			if !ok || stride > 1<<60 {
				return source.Damaged(h.content.Path, "the size of %q is impossible", a.Name)
			}
			interleaved = append(interleaved, h.blocks[i])
		}
	}
	if len(interleaved) == 1 {
		stride = last // a lone variable's records are not padded
	}
	for _, b := range interleaved {
		b.Stride = stride
	}
	if streaming := records == math.MaxUint64>>(64-8*h.countBytes); streaming {
		records = 0
		if stride > 0 { // the writer did not come back to count them
			records = uint64(max(h.size-interleaved[0].Offset, 0) / stride)
		}
	}
	if h.records != nil {
		h.records.Len = int(min(records, 1<<60))
	}
	for i, b := range h.blocks {
		b.Shape = cf.Shape(h.dataset.Arrays[i].Dims)
		if b.Stride != 0 && records == 0 {
			continue
		}
		if b.Offset < h.at {
			return source.Damaged(h.content.Path, "the samples of %q lie inside the header", h.dataset.Arrays[i].Name)
		}
		if err := b.Check(); err != nil {
			return err
		}
	}
	return nil
}
