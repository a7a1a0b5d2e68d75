package vtk

// How the arrays of XML files are stored. A binary array is a header of sizes and then its bytes, either of which
// may be in base64. If it is compressed, that is in blocks, so any run of it can be read alone, and on any core.

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/ulikunitz/xz/lzma"
	"golang.org/x/sys/cpu"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/codec"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
	"github.com/avid/avid/internal/stream"
)

// batchBytes is about how much of an array one worker decodes at a time.
const batchBytes = 256 << 10

type compressor struct {
	decode codec.Codec
	ratio  int64 // the most that it shrinks anything
}

var compressors = map[string]compressor{
	"":                      {nil, 1},
	"vtkZLibDataCompressor": {codec.Zlib, 1032},
	"vtkLZ4DataCompressor":  {codec.LZ4, 256},
	"vtkLZMADataCompressor": {unxz, 8000},
}

// unxz decodes an xz stream of one block. The library's reader would make a dictionary of megabytes for each.
func unxz(src []byte, most int) ([]byte, error) {
	const header, footer, withCRC32 = 12, 12, 1
	if len(src) < header+footer+8 || !bytes.HasPrefix(src, []byte("\xfd7zXZ\x00")) {
		return nil, errors.New("it does not start as xz data does")
	}
	from := header + 4*(int64(src[header])+1)
	index := int64(len(src)) - footer - 4*(int64(binary.LittleEndian.Uint32(src[len(src)-8:]))+1)
	if index < from+4 {
		return nil, errors.New("it is cut short")
	}
	r, err := lzma.Reader2Config{DictCap: max(most, lzma.MinDictCap)}.NewReader2(bytes.NewReader(src[from:index]))
	if err != nil {
		return nil, err
	}
	dst := codec.Buffer(most)
	if _, err := io.ReadFull(r, dst); err != nil {
		return nil, err
	}
	if src[7] == withCRC32 && binary.LittleEndian.Uint32(src[index-4:]) != crc32.ChecksumIEEE(dst) {
		return nil, errors.New("its checksum is wrong")
	}
	return dst, nil
}

// encoding is what the arrays of a file have in common.
type encoding struct {
	path  string
	sizes block.Sample // of the numbers in an array's header
	compressor
}

// stored is an array in a file. The file is opened for each read, as a series may have thousands.
type stored struct {
	*encoding
	name     string
	kind     block.Kind
	format   string // ascii, base64 or raw
	from, to int64  // to is -1 for appended data
}

// opened is an array whose header has been read.
type opened struct {
	stored
	text    *block.Content
	length  int64   // of its samples, in bytes
	skip    int64   // the decoded bytes before them
	block   int64   // the length of each block but the last, if it is compressed
	offsets []int64 // of the blocks
}

func (s stored) damaged(format string, args ...any) error {
	return source.Damaged(s.path, "the array %.60q "+format, append([]any{s.name}, args...)...)
}

func (s stored) with(use func(*opened) error) error {
	content, err := block.OpenDecompressed(s.path)
	if err != nil {
		return err
	}
	flat, err := content.Flat()
	if err == nil {
		o := &opened{stored: s, text: flat.Section(s.from, s.to-s.from)}
		err = o.readHeader()
		if err == nil {
			err = use(o)
		}
	}
	return errors.Join(err, content.Close())
}

func (o *opened) readHeader() error {
	if o.format == "ascii" || o.text.StoredSize() == 0 && o.to >= 0 {
		return nil
	}
	if err := o.unwrap(); err != nil {
		return err
	}
	numbers := int64(1)
	first, err := o.sizesAt(0, 1)
	if err != nil {
		return err
	}
	o.length = first[0]
	if o.decode != nil {
		numbers = 3 + first[0]
		if err := o.readBlocks(first[0]); err != nil {
			return err
		}
	}
	o.skip = numbers * int64(o.sizes.Size())
	if end := (o.skip + 2) / 3 * 4; o.format == "base64" {
		last, err := o.text.Bytes(end-1, 1)
		if err != nil {
			return err
		}
		if last[0] == '=' { // the header was encoded by itself
			o.text = o.text.Section(end, -1)
			o.skip = 0
		}
	}
	held := o.length
	if o.decode != nil {
		held = o.offsets[len(o.offsets)-1]
	}
	if held > o.text.StoredSize() || o.length > held*o.ratio {
		return o.damaged("is cut short: it calls for %d bytes", o.length)
	}
	return nil
}

// unwrap takes the line breaks out of base64 that has them.
func (o *opened) unwrap() error {
	head, err := o.text.Head(1024)
	if err != nil || o.to < 0 || !bytes.ContainsAny(head, " \t\r\n") {
		return err
	}
	text, err := o.text.Bytes(0, o.text.StoredSize())
	o.text = block.FromBytes(o.path, bytes.Join(bytes.Fields(text), nil))
	return err
}

func (o *opened) readBlocks(n int64) error {
	o.length = 0
	o.block = 1
	o.offsets = []int64{0}
	if n == 0 {
		return nil
	}
	sizes, err := o.sizesAt(1, 2+n)
	if err != nil {
		return err
	}
	o.block = sizes[0]
	last := cmp.Or(sizes[1], o.block)
	if o.block == 0 && n == 1 { // how some write an empty array
		o.block = 1
		return nil
	}
	if o.block == 0 || last > o.block || float64(n)*float64(o.block) > 1<<50 {
		return o.damaged("has blocks of an impossible size")
	}
	o.length = (n-1)*o.block + last
	for i, size := range sizes[2:] {
		o.offsets = append(o.offsets, min(o.offsets[i]+size, 1<<50))
	}
	return nil
}

// sizesAt reads some numbers of the header.
func (o *opened) sizesAt(first, n int64) ([]int64, error) {
	const largest = 1 << 50
	width := int64(o.sizes.Size())
	if (first+n)*width > o.text.StoredSize() {
		return nil, o.damaged("is cut short in its header")
	}
	stored := make([]byte, n*width)
	if err := o.fillStored(stored, first*width); err != nil {
		return nil, err
	}
	sizes := make([]int64, n)
	for i := range sizes {
		sizes[i] = int64(min(o.sizes.Bits(stored[int64(i)*width:]), largest))
	}
	return sizes, nil
}

// fillStored reads bytes that may yet be compressed.
func (o *opened) fillStored(dst []byte, offset int64) error {
	if o.format == "raw" {
		return o.text.Fill(dst, offset)
	}
	lead := int(offset % 3)
	text := codec.Buffer((lead + len(dst) + 2) / 3 * 4)
	defer codec.Release(text)
	if err := o.text.Fill(text, offset/3*4); err != nil {
		return err
	}
	plain := codec.Buffer(len(text) / 4 * 3)
	defer codec.Release(plain)
	n, err := base64.StdEncoding.Decode(plain, text)
	if err != nil || n < lead+len(dst) {
		return o.damaged("is cut short, or is not in base64")
	}
	copy(dst, plain[lead:])
	return nil
}

// fill reads a run of the samples' bytes.
func (o *opened) fill(dst []byte, offset int64) error {
	if o.decode == nil {
		return o.fillStored(dst, o.skip+offset)
	}
	first, end := offset/o.block, (offset+int64(len(dst))+o.block-1)/o.block
	packed := codec.Buffer(int(o.offsets[end] - o.offsets[first]))
	defer codec.Release(packed)
	if err := o.fillStored(packed, o.skip+o.offsets[first]); err != nil {
		return err
	}
	for b := first; b < end; b++ {
		size := int(min(o.block, o.length-b*o.block))
		plain, err := o.decode(packed[o.offsets[b]-o.offsets[first]:o.offsets[b+1]-o.offsets[first]], size)
		if err == nil && len(plain) != size {
			err = errors.New("it is cut short")
		}
		if err != nil {
			return o.damaged("cannot be decompressed: in its block %d, %v", b, err)
		}
		dst = dst[copy(dst, plain[max(offset-b*o.block, 0):]):]
		codec.Release(plain)
	}
	return nil
}

// batches visits the parts of a run of bytes in parallel. They start where blocks and samples do.
func (o *opened) batches(from, to int64, visit func(from, to int64) error) error {
	unit := max(o.block, 1)
	if unit%8 != 0 {
		unit *= 8
	}
	size := max(batchBytes/unit, 1) * unit
	first := from / size
	return stream.For(context.Background(), int((to+size-1)/size-first), 1, func(lo, hi int) error {
		for batch := first + int64(lo); batch < first+int64(hi); batch++ {
			if lo, hi := max(batch*size, from), min((batch+1)*size, to); lo < hi {
				if err := visit(lo, hi); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (o *opened) count() (int, error) {
	if o.format != "ascii" {
		return int(o.length) / o.kind.Size(), nil
	}
	text, err := o.text.Bytes(0, o.text.StoredSize())
	n := 0
	for range bytes.FieldsSeq(text) {
		n++
	}
	return n, err
}

// run reads some samples of an array that must have so many in all.
func (s stored) run(from, n, total int) (values data.Column, err error) {
	err = s.with(func(o *opened) error {
		count, err := o.count()
		if err != nil {
			return err
		}
		if count < total {
			return s.damaged("has %d numbers in place of %d", count, total)
		}
		values, err = o.samples(from, n)
		return err
	})
	return values, err
}

func (o *opened) samples(from, n int) (data.Column, error) {
	if n == 0 {
		return data.NewColumn([]float64{}), nil
	}
	if o.format == "ascii" {
		values, err := payload.NewScanner(o.text).Numbers(o.kind, []int{from + n})
		if err != nil {
			return values, err
		}
		return values.Slice([]int{from}, []int{n}), nil
	}
	width := int64(o.kind.Size())
	if err := unstructured.Afford(o.path, float64(int64(n)*width)); err != nil {
		return data.Column{}, err
	}
	start := int64(from) * width
	return block.Sample{Kind: o.kind, BigEndian: o.sizes.BigEndian}.Column([]int{n}, func(dst []byte) error {
		return o.batches(start, start+int64(len(dst)), func(from, to int64) error { return o.fill(dst[from-start:to-start], from) })
	})
}

// indices reads the whole of an array of offsets or of nodes, after some zeros. Those of 64 bits, which VTK
// writes by default, are narrowed as they are decoded.
func (s stored) indices(zeros int) (indices []int32, err error) {
	err = s.with(func(o *opened) error {
		n, err := o.count()
		if err != nil {
			return err
		}
		if n > unstructured.Most {
			return source.Unsupported(s.path, "a mesh of over %d corners", unstructured.Most)
		}
		if s.format == "ascii" || s.kind != block.Int64 || s.sizes.BigEndian || cpu.IsBigEndian {
			values, err := o.samples(0, n)
			if err == nil {
				indices = append(make([]int32, zeros), unstructured.Indices(values)...)
			}
			return err
		}
		if err := unstructured.Afford(s.path, 4*float64(n)); err != nil {
			return err
		}
		indices = stream.Allocate[int32](zeros + n)
		return o.batches(0, 8*int64(n), func(from, to int64) error {
			wide := wideBuffers.Get().(*[]int64)
			defer wideBuffers.Put(wide)
			*wide = slices.Grow((*wide)[:0], int(to-from)/8)[:(to-from)/8]
			err := o.fill(stream.Bytes(*wide), from)
			narrow(indices[zeros:][from/8:to/8], *wide)
			return err
		})
	})
	return indices, err
}

var wideBuffers = sync.Pool{New: func() any { return new([]int64) }}

func narrow(dst []int32, wide []int64) {
	for i, x := range wide[:len(dst)] {
		dst[i] = int32(x)
		if int64(int32(x)) != x {
			dst[i] = math.MaxInt32
		}
	}
}
