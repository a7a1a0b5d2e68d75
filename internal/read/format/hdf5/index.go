package hdf5

import (
	"cmp"
	"slices"
	"sort"
)

// oldTreeIndex searches a version 1 B-tree. A key has a chunk's size, its filter mask and its first element.
func (d *Dataset) oldTreeIndex(root uint64) index {
	return func(at []int) (storedChunk, error) {
		compare := func(key cursor) int {
			key.skip(8)
			return compareKey(key, at, d.layout.chunk)
		}
		for address, level := root, anyLevel; ; {
			n, err := d.f.oldNode(address, level, 16+8*len(at))
			if err != nil {
				return absent, err
			}
			after := sort.Search(n.count, func(i int) bool {
				key, _ := n.entry(i)
				return compare(key) < 0
			})
			if after == 0 {
				return absent, nil
			}
			key, child := n.entry(after - 1)
			if n.level == 0 {
				if compare(key) != 0 {
					return absent, nil
				}
				return storedChunk{child, key.int(4), key.int(4)}, nil
			}
			address = child
			level = n.level - 1
		}
	}
}

// compareKey tells how a chunk lies to a key, which counts in chunks or, given their shape, in elements.
func compareKey(key cursor, at, shape []int) int {
	for axis, i := range at {
		if shape != nil {
			i *= shape[axis]
		}
		if order := cmp.Compare(uint64(i), key.uint(8)); order != 0 {
			return order
		}
	}
	return 0
}

// treeIndex searches a version 2 B-tree. A record has an entry, and then the chunk's place in the grid.
func (d *Dataset) treeIndex(address uint64) index {
	return func(at []int) (storedChunk, error) {
		t, err := d.f.tree(address)
		if err != nil {
			return absent, err
		}
		entryBytes := t.recordBytes - 8*len(at)
		record, found, err := t.find(func(record cursor) int {
			record.skip(entryBytes)
			return compareKey(record, at, nil)
		})
		if !found {
			return absent, err
		}
		return d.entry(record, 0, entryBytes)
	}
}

// entry reads one of a list of entries: a chunk's address and, if there are filters, its size and mask.
func (d *Dataset) entry(c cursor, i, entryBytes int) (storedChunk, error) {
	c.skip(i * entryBytes)
	found := storedChunk{address: c.address(), size: d.chunkBytes()}
	if entryBytes != d.f.offsetBytes {
		found.size, found.skipped = c.int(entryBytes-d.f.offsetBytes-4), c.int(4)
	}
	return found, c.err
}

// position numbers a chunk within the largest grid that the dataset may grow to. An unlimited axis is slowest.
func (d *Dataset) position(at []int) (n int) {
	unlimited := slices.Index(d.most, undefined)
	if unlimited >= 0 {
		n = at[unlimited]
	}
	for axis, i := range at {
		if axis != unlimited {
			n = n*ceilDiv(int(d.most[axis]), d.layout.chunk[axis]) + i
		}
	}
	return n
}

// entryBlock is a run of entries in a fixed or an extensible array. A long one is cut into pages.
type entryBlock struct {
	signature               string
	address                 uint64
	prefix                  int // bytes before the entries, or before the checksum if there are pages
	count, entryBytes, page int
}

func (b entryBlock) pages() int {
	if b.count <= b.page {
		return 0
	}
	return ceilDiv(b.count, b.page)
}

func (d *Dataset) searchBlock(b entryBlock, i int) (storedChunk, error) {
	if b.address == undefined {
		return absent, nil
	}
	if b.pages() == 0 {
		c := d.f.node("chunk index", b.signature, b.address, b.prefix+b.count*b.entryBytes+4, true)
		c.skip(b.prefix - len(b.signature))
		return d.entry(c, i, b.entryBytes)
	}
	page := i / b.page
	address := b.address + uint64(b.prefix+4+page*(b.page*b.entryBytes+4))
	c := d.f.node("chunk index page", "", address, min(b.page, b.count-page*b.page)*b.entryBytes+4, true)
	return d.entry(c, i%b.page, b.entryBytes)
}

// bit reads one bit of the bitmap at a cursor, which tells whether a page was ever written.
func bit(c cursor, i int) (bool, error) {
	c.skip(i / 8)
	set := c.int(1)<<(i%8)&0x80 != 0
	return set, c.err
}

func (d *Dataset) searchFixedArray(address uint64, i int) (storedChunk, error) {
	f := d.f
	c := f.node("chunk index", "FAHD", address, 12+f.lengthBytes+f.offsetBytes, true)
	c.version(0, 1)
	c.skip(1)
	b := entryBlock{signature: "FADB", prefix: 6 + f.offsetBytes, entryBytes: c.int(1), page: 1 << min(c.int(1), 32)}
	b.count = c.length()
	b.address = c.address()
	if i < 0 || i >= b.count {
		c.fail("is too short for its dataset")
	}
	if c.err != nil {
		return absent, c.err
	}
	if b.pages() > 0 && b.address != undefined {
		b.prefix += ceilDiv(b.pages(), 8)
		c = f.node(c.what, b.signature, b.address, b.prefix+4, true)
		c.skip(2 + f.offsetBytes)
		if written, err := bit(c, i/b.page); !written {
			return absent, err
		}
	}
	return d.searchBlock(b, i)
}

// searchExtensibleArray finds an entry. The first few are in the index block. The rest are in tiers, each
// twice as large as the last, of data blocks. The index block lists the data blocks of the first tiers
// itself, and a secondary block for each of the others.
func (d *Dataset) searchExtensibleArray(address uint64, i int) (storedChunk, error) {
	f := d.f
	c := f.node("chunk index", "EAHD", address, 16+6*f.lengthBytes+f.offsetBytes, true)
	c.version(0, 1)
	c.skip(1)
	entryBytes, mostBits, inline, smallest, fewestPointers, pageBits := c.int(1), c.int(1), c.int(1), c.int(1), c.int(1), c.int(1)
	c.skip(6 * f.lengthBytes)
	address = c.address()
	if !powerOfTwo(smallest) || !powerOfTwo(fewestPointers) || i < 0 || i > 1<<48 {
		c.fail("has impossible sizes")
	}
	if c.err != nil || address == undefined {
		return absent, c.err
	}
	directTiers, directBlocks := 2*log2(fewestPointers), 2*(fewestPointers-1)
	pointers := directBlocks + 1 + mostBits - log2(smallest) - directTiers
	c = f.node(c.what, "EAIB", address, 10+inline*entryBytes+(1+pointers)*f.offsetBytes, true)
	c.skip(2 + f.offsetBytes)
	if i < inline {
		return d.entry(c, i, entryBytes)
	}
	c.skip(inline * entryBytes)

	tier := log2((i-inline)/smallest + 1)
	i -= inline + smallest*(1<<tier-1)
	b := entryBlock{signature: "EADB", prefix: 6 + f.offsetBytes + ceilDiv(mostBits, 8),
		count: smallest << ((tier + 1) / 2), entryBytes: entryBytes, page: 1 << min(pageBits, 32)}
	nth, i := i/b.count, i%b.count
	if tier < directTiers {
		for earlier := range tier {
			nth += 1 << (earlier / 2)
		}
	} else {
		c.skip((directBlocks + tier - directTiers) * f.offsetBytes)
		address = c.address()
		if c.err != nil || address == undefined {
			return absent, c.err
		}
		blocks := 1 << (tier / 2)
		bitmapBytes := blocks * ceilDiv(b.pages(), 8)
		c = f.node(c.what, "EASB", address, b.prefix+bitmapBytes+blocks*f.offsetBytes+4, true)
		c.skip(b.prefix - 4)
		if written, err := bit(c, nth*b.pages()+i/b.page); b.pages() > 0 && !written {
			return absent, err
		}
		c.skip(bitmapBytes)
	}
	c.skip(nth * f.offsetBytes)
	b.address = c.address()
	if c.err != nil {
		return absent, c.err
	}
	return d.searchBlock(b, i)
}
