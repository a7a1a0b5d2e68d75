package hdf5

import (
	"fmt"
	"slices"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
)

// The classes of layout.
const (
	compactLayout = iota
	contiguousLayout
	chunkedLayout
	virtualLayout
)

// sliceBytes is about the size of the pieces in which contiguous records and strings are read.
const sliceBytes = 256 << 10

// layout is where a dataset's elements are. If it is all zero, none were ever written.
type layout struct {
	contiguous *block.Content // compact ones too
	offset     int64          // within contiguous
	chunk      []int
	locate     index
	plainEdges bool // chunks that overhang the dataset are not filtered
}

// index finds a chunk by its place in the grid of chunks.
type index func(at []int) (storedChunk, error)

type storedChunk struct {
	address uint64 // undefined if it was never written
	size    int
	skipped int // a bit for each filter that was not applied
}

var absent = storedChunk{address: undefined}

func (d *Dataset) readLayout(o object) error {
	c, _ := o.find(layoutMessage)
	version, rank := c.version(1, 5), 0
	if version < 3 {
		rank = c.int(1)
	}
	class := c.int(1)
	if version < 3 {
		c.skip(5)
	}
	size, ok := chunk.Bytes(d.Type.Size, d.Shape)
	switch _, external := o.find(externalMessage); {
	case !ok:
		c.fail("has an impossible shape")
	case external || class == virtualLayout:
		d.Err = d.f.unsupported("the samples of %q, which lie in other files or datasets,", d.Name).
			Fix("open those, or copy the samples in with h5repack -l CONTI")
	case class == compactLayout:
		c.skip(4*rank + []int{2, 4}[min(rank, 1)])
		d.layout.contiguous = block.FromBytes(d.f.content.Path, c.bytes(size))
	case class == contiguousLayout:
		if address := c.address(); d.f.holds(address, size) {
			d.layout.contiguous = d.f.content
			d.layout.offset = d.f.base + int64(address)
		} else if address != undefined {
			c.fail("has samples past the end of the file")
		}
	case class == chunkedLayout && version < 4:
		if version == 3 {
			rank = c.int(1)
		}
		address := c.address()
		d.readChunkShape(&c, rank, 4)
		d.setIndex(address, d.oldTreeIndex(address))
	case class == chunkedLayout:
		d.readNewChunking(&c)
	default:
		c.fail("has a layout of class %d", class)
	}
	return c.err
}

// readChunkShape reads a chunk's lengths, the last of which is the size of an element.
func (d *Dataset) readChunkShape(c *cursor, rank, each int) {
	d.layout.chunk = make([]int, len(d.Shape))
	for axis := range d.Shape {
		d.layout.chunk[axis] = c.int(each)
	}
	size, ok := chunk.Bytes(c.int(each), d.layout.chunk)
	if rank != len(d.Shape)+1 || !ok || size == 0 || size != d.chunkBytes() {
		c.fail("has chunks that do not suit its shape")
	}
}

func (d *Dataset) chunkBytes() int {
	size, _ := chunk.Bytes(d.Type.Size, d.layout.chunk)
	return size
}

func (d *Dataset) setIndex(address uint64, locate index) {
	if address != undefined {
		d.layout.locate = locate
	}
}

func (d *Dataset) readNewChunking(c *cursor) {
	const single, implicit, fixedArray, extensibleArray, tree = 1, 2, 3, 4, 5
	flags, rank, each := c.int(1), c.int(1), c.int(1)
	d.readChunkShape(c, rank, each)
	d.layout.plainEdges = flags&1 != 0
	kind := c.int(1)
	first := storedChunk{size: d.chunkBytes()}
	if kind == single && flags&2 != 0 {
		first.size, first.skipped = c.length(), c.int(4)
	}
	c.skip(map[int]int{fixedArray: 1, extensibleArray: 5, tree: 6}[kind]) // their headers repeat these settings
	first.address = c.address()
	switch kind {
	case single, implicit:
		d.setIndex(first.address, func(at []int) (storedChunk, error) {
			nth := first
			nth.address += uint64(d.position(at) * first.size)
			return nth, nil
		})
	case fixedArray:
		d.setIndex(first.address, func(at []int) (storedChunk, error) { return d.searchFixedArray(first.address, d.position(at)) })
	case extensibleArray:
		d.setIndex(first.address, func(at []int) (storedChunk, error) { return d.searchExtensibleArray(first.address, d.position(at)) })
	case tree:
		d.setIndex(first.address, d.treeIndex(first.address))
	default:
		c.fail("has a chunk index of type %d", kind)
	}
}

// array presents the elements as chunks, whatever their layout.
func (d *Dataset) array(shape []int) (*chunk.Array, error) {
	if d.Err != nil {
		return nil, d.Err
	}
	l := chunk.Layout{Path: d.f.content.Path, Shape: shape, Chunk: d.layout.chunk, Size: d.Type.Size, Fill: d.Fill, Load: d.loadChunk}
	if l.Chunk == nil {
		l.Chunk = sliceShape(shape, l.Size)
	}
	if d.layout.contiguous != nil {
		l.Load = func(at []int) ([]byte, error) { return d.loadSlice(l.Chunk, at) }
	}
	return chunk.New(l)
}

// sliceShape gives the shape of pieces that each lie together in a contiguous array.
func sliceShape(shape []int, size int) []int {
	piece := make([]int, len(shape))
	for axis, length := range slices.Backward(shape) {
		piece[axis] = max(1, min(length, sliceBytes/size))
		size = min(size*max(length, 1), 2*sliceBytes)
	}
	return piece
}

func (d *Dataset) loadSlice(piece, at []int) ([]byte, error) {
	offset, size := 0, d.Type.Size
	for axis, i := range at {
		offset, size = offset*d.Shape[axis]+i*piece[axis], size*piece[axis]
	}
	offset *= d.Type.Size
	total, _ := chunk.Bytes(d.Type.Size, d.Shape)
	stored := codec.Buffer(size)
	return stored, d.layout.contiguous.Fill(stored[:min(size, total-offset)], d.layout.offset+int64(offset))
}

func (d *Dataset) loadChunk(at []int) ([]byte, error) {
	if d.layout.locate == nil {
		return nil, nil
	}
	overhangs := false
	for axis, length := range d.layout.chunk {
		if at[axis]*length >= d.Shape[axis] {
			return nil, nil
		}
		overhangs = overhangs || (at[axis]+1)*length > d.Shape[axis]
	}
	found, err := d.layout.locate(at)
	if err != nil || found.address == undefined {
		return nil, err
	}
	place := func() string {
		return fmt.Sprintf("the chunk of %q at byte %d", d.Name, found.address+uint64(d.f.base))
	}
	if !d.f.holds(found.address, found.size) {
		return nil, d.f.damaged("%s lies past the end of the file", place())
	}
	stored := codec.Buffer(found.size)
	if err := d.f.content.Fill(stored, d.f.base+int64(found.address)); err != nil {
		return nil, err
	}
	if overhangs && d.layout.plainEdges {
		found.skipped = -1
	}
	decoded, err := codec.DecodeExactly(stored, d.chunkBytes(), d.codecs(found.skipped)...)
	if err != nil {
		return nil, chunk.Fault(d.f.content.Path, place(), err)
	}
	return decoded, nil
}
