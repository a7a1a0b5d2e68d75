package hdf5

import (
	"cmp"
	"slices"
)

// fractalHeap holds the links, attributes or shared messages that do not fit in object headers. Its space
// is a table of blocks whose size doubles from row to row; a large block is such a table in its turn.
type fractalHeap struct {
	f                        *File
	idBytes                  int
	offsetBytes, lengthBytes int // in an ID
	checksummed              bool
	width, rows              int
	firstSize, mostDirect    int
	root, hugeTree           uint64
}

func (f *File) fractalHeap(address uint64) (*fractalHeap, error) {
	c := f.peek("fractal heap", address, 160)
	c.expect("FRHP")
	c.version(0, 0)
	h := &fractalHeap{f: f, idBytes: c.int(2)}
	if filterBytes := c.int(2); filterBytes != 0 {
		return nil, f.unsupported("a group whose list of names is compressed")
	}
	h.checksummed = c.int(1)&2 != 0
	mostManaged := c.int(4)
	c.skip(f.lengthBytes)
	h.hugeTree = c.address()
	c.skip(9*f.lengthBytes + f.offsetBytes) // statistics and free space
	h.width, h.firstSize, h.mostDirect = c.int(2), c.length(), c.length()
	h.offsetBytes = ceilDiv(c.int(2), 8)
	c.skip(2)
	h.root = c.address()
	h.rows = c.int(2)
	c.checksum()
	if !powerOfTwo(h.width) || !powerOfTwo(h.firstSize) || h.mostDirect < h.firstSize || h.offsetBytes > 8 ||
		log2(h.width)+log2(h.firstSize)+h.rows > 60 {
		c.fail("has impossible sizes")
	}
	h.lengthBytes = min(ceilDiv(log2(h.mostDirect), 8), bytesFor(mostManaged))
	return h, c.err
}

// object gives what an ID refers to.
func (h *fractalHeap) object(id cursor) cursor {
	const managed, huge, tiny = 0, 1, 2
	switch first := id.int(1); first >> 4 {
	case managed:
		if offset, length := id.int(h.offsetBytes), id.int(h.lengthBytes); id.err == nil {
			c := h.seek(h.root, h.rows, h.firstSize, offset)
			c.adopt(h.f.spend(min(length, c.left())))
			return c.part(length)
		}
	case huge:
		return h.hugeObject(id)
	case tiny:
		return id.part(first&15 + 1)
	}
	id.fail("has an unknown kind of heap ID")
	return id
}

// seek gives a cursor at an offset within a block: a table of rows or, if there are none, size plain bytes.
func (h *fractalHeap) seek(address uint64, rows, size, offset int) cursor {
	prefix := 1 + h.f.offsetBytes + h.offsetBytes
	if rows == 0 {
		c := h.directBlock(address, size, 4+prefix)
		c.skip(offset)
		return c
	}
	c := h.f.node("heap block", "FHIB", address, 8+prefix+rows*h.width*h.f.offsetBytes, true)
	row := log2(offset/(h.width*h.firstSize)) + 1
	size = h.firstSize << max(row-1, 0)
	if row > 0 {
		offset -= h.width * size
	}
	c.skip(prefix + (row*h.width+offset/size)*h.f.offsetBytes)
	child := c.address()
	childRows := 0
	if size > h.mostDirect {
		childRows = row - log2(h.width)
		if childRows < 1 {
			c.fail("has impossible sizes")
		}
	}
	if c.err != nil {
		return c
	}
	return h.seek(child, childRows, size, offset%size) // it has fewer rows, since row < rows
}

func (h *fractalHeap) directBlock(address uint64, size, prefix int) cursor {
	c, _ := remember(h.f, cacheKey{"heap data", address, size}, func() (cursor, int, error) {
		c := h.f.charged("heap block", address, size)
		head := c
		head.expect("FHDB")
		head.skip(prefix - head.at)
		if sum := head.uint(4); h.checksummed && head.err == nil {
			blanked := slices.Clone(c.b)
			clear(blanked[prefix:][:4])
			head.verify(blanked, sum)
		}
		c.adopt(head.err)
		return c, size, c.err
	})
	return c
}

// hugeObject finds an object that lies outside the blocks. A long ID has its place, and a short one a key.
func (h *fractalHeap) hugeObject(id cursor) cursor {
	f := h.f
	place := id
	if h.idBytes-1 < f.offsetBytes+f.lengthBytes {
		key := id.uint(min(h.idBytes-1, 8))
		tree, err := f.tree(h.hugeTree)
		id.adopt(err)
		if id.err != nil {
			return id
		}
		var found bool
		place, found, err = tree.find(func(record cursor) int {
			record.skip(f.offsetBytes + f.lengthBytes)
			return cmp.Compare(key, record.uint(f.lengthBytes))
		})
		id.adopt(err)
		if !found {
			id.fail("refers to a heap object that is not there")
			return id
		}
	}
	c := f.charged("heap object", place.address(), place.length())
	c.adopt(place.err)
	return c
}

// variable gives the bytes of a string or sequence of variable length, which lie in the global heap.
func (f *File) variable(c *cursor, elementBytes int) []byte {
	count := c.int(4)
	address := c.address()
	index := c.int(4)
	if c.err != nil || count == 0 || address == 0 || address == undefined {
		return nil
	}
	objects, err := remember(f, cacheKey{what: "global heap", address: address}, func() (map[int][]byte, int, error) {
		return f.collection(address)
	})
	c.adopt(err)
	stored := objects[index]
	if len(stored) < count*elementBytes {
		c.fail("refers to a heap object that is not there")
		return nil
	}
	return stored[:count*elementBytes]
}

// collection reads one block of the global heap.
func (f *File) collection(address uint64) (objects map[int][]byte, size int, err error) {
	const prefix = 16 // of the block, and of each object
	c := f.read("global heap", address, prefix)
	c.expect("GCOL")
	c.skip(4)
	size = c.length()
	if c.err == nil {
		c = f.read(c.what, address, size)
		c.skip(prefix)
	}
	objects = map[int][]byte{}
	for c.err == nil && c.left() >= prefix {
		head := c.part(prefix)
		index := head.int(2)
		if index == 0 { // the free space
			break
		}
		head.skip(6)
		length := head.length()
		c.adopt(head.err)
		objects[index] = c.bytes(length)
		c.skip(min(roundUp(length, 8)-length, c.left()))
	}
	return objects, size, c.err
}
