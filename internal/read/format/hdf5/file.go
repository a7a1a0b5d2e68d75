// Package hdf5 reads the datasets and attributes of HDF5 files, as version 3 of The HDF Group's file
// format specification lays them out.
//
// Opening a file reads its groups and object headers. Chunk indexes are searched only as chunks are
// wanted. Every size is checked against the file before it is allocated, and all that opening reads is
// charged to an allowance in proportion to the file's size, which ends any cycle.
package hdf5

import (
	"math"
	"sync/atomic"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/source"
)

const (
	signature = "\x89HDF\r\n\x1a\n"
	// undefined is the address of nothing, and the limit of an unlimited dimension.
	undefined = math.MaxUint64
	// mostStructureBytes bounds one piece of metadata, and mostAllowance all that opening reads.
	mostStructureBytes = 256 << 20
	mostAllowance      = 1 << 30
	// mostCachedBytes bounds the index nodes and heaps that are kept.
	mostCachedBytes = 8 << 20
)

// File is an open HDF5 file.
type File struct {
	Attributes []Attribute // of the root group
	Datasets   []*Dataset  // group by group, in order of creation if the file records it, else of name
	External   []string    // the names of links to other files, which are not followed

	content                  *block.Content
	base, size               int64 // addresses count from base, and stay below size
	offsetBytes, lengthBytes int
	sharedHeaps              map[int]uint64 // where messages of each type are shared
	allowance                atomic.Int64
	textBytes                atomic.Int64 // of the strings read from datasets so far
	unchecked                bool         // checksums are ignored, so that fuzzing gets past them

	cached memo.Cache[cacheKey, any]
}

// Find gives the offset of the superblock, which a user block of 512 bytes, or 1024, or 2048… may precede.
func Find(content *block.Content) (offset int64, found bool) {
	for head := make([]byte, len(signature)); content.Fill(head, offset) == nil; offset = max(512, 2*offset) {
		if string(head) == signature {
			return offset, true
		}
	}
	return 0, false
}

// Open reads a file's structure. The content must stay open while datasets are read.
func Open(content *block.Content) (*File, error) {
	f := &File{content: content}
	return f, f.open()
}

func (f *File) open() error {
	base, found := Find(f.content)
	if !found {
		return f.damaged("it has no HDF5 signature")
	}
	size, err := f.content.Size(0)
	if err != nil {
		return err
	}
	f.base = base
	f.size = size - base
	f.allowance.Store(min(mostAllowance, 4<<20+16*size))
	root, err := f.superblock()
	if err != nil {
		return err
	}
	return f.walk(root)
}

// superblock checks that the file is whole, and gives the address of its root group.
func (f *File) superblock() (root uint64, err error) {
	c := f.peek("superblock", 0, 128)
	c.skip(len(signature))
	version := c.version(0, 3)
	if version < 2 {
		c.skip(4)
	}
	f.offsetBytes, f.lengthBytes = c.int(1), c.int(1)
	for _, n := range []int{f.offsetBytes, f.lengthBytes} {
		if n != 2 && n != 4 && n != 8 {
			c.fail("has numbers of %d bytes", n)
			return 0, c.err
		}
	}
	c.skip([]int{9, 13, 1, 1}[version])
	base, extension, end, driver := c.address(), c.address(), c.address(), uint64(undefined)
	if version < 2 {
		extension, driver = undefined, c.address()
		c.length() // the root's name
	}
	root = c.address()
	if version >= 2 {
		c.checksum()
	}
	switch {
	case c.err != nil:
		return 0, c.err
	case driver != undefined:
		return 0, f.unsupported("an HDF5 file that is split into several").Fix("join them with h5repart")
	}
	if err := f.content.Need(f.base + int64(min(end-base, 1<<62))); err != nil || extension == undefined {
		return root, err
	}
	return root, f.readSharedTable(extension)
}

// spend charges for work while the file opens.
func (f *File) spend(bytes int) error {
	if f.allowance.Add(-int64(bytes)-64) < 0 {
		return f.damaged("its structures refer to each other without end")
	}
	return nil
}

type cacheKey struct {
	what    string
	address uint64
	size    int
}

// remember gives what load gave before, if that is still kept. load also tells the size of its result.
func remember[T any](f *File, key cacheKey, load func() (T, int, error)) (T, error) {
	kept, err := f.cached.Get(key, mostCachedBytes, func() (any, int, error) { return load() })
	value, _ := kept.(T)
	return value, err
}

func (f *File) damaged(format string, args ...any) error {
	return source.Damaged(f.content.Path, format, args...)
}

func (f *File) unsupported(format string, args ...any) *diag.Error {
	return source.Unsupported(f.content.Path, format, args...)
}
