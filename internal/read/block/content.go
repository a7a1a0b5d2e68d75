package block

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
)

// Content is a run of bytes: a file, a part of one, or what either decompresses to.
// It is safe for concurrent use. Its errors name the file.
type Content struct {
	Path   string
	stored *io.SectionReader
	stream *inflater // set if stored is compressed
	shared *shared
}

// shared is what every Content made from one file has in common.
type shared struct {
	file    io.Closer // nil for bytes in memory
	mu      sync.Mutex
	streams []*inflater
}

// Open opens a file as it is stored.
func Open(path string) (*Content, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, CannotRead(path, err)
	}
	if !info.Mode().IsRegular() { // opening a pipe could wait for ever
		return nil, diag.Errorf(diag.Pos{File: path}, "this is not an ordinary file").Fix("name a file on disk")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, CannotRead(path, err)
	}
	return &Content{Path: path, stored: io.NewSectionReader(file, 0, info.Size()), shared: &shared{file: file}}, nil
}

// OpenDecompressed opens a file or, if it is compressed, what it holds.
func OpenDecompressed(path string) (*Content, error) {
	c, err := Open(path)
	if err != nil {
		return nil, err
	}
	return c.Decompress(c.Compression()), nil
}

// FromBytes wraps bytes that came from the file at path.
func FromBytes(path string, b []byte) *Content {
	return &Content{Path: path, stored: io.NewSectionReader(bytes.NewReader(b), 0, int64(len(b))), shared: &shared{}}
}

// CannotRead words an error from the operating system.
func CannotRead(path string, err error) *diag.Error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return diag.Errorf(diag.Pos{File: path}, "cannot read the file: %v", err)
}

// Close closes the file beneath.
func (c *Content) Close() error {
	if c.shared.file == nil {
		return nil
	}
	return c.shared.file.Close()
}

// StoredSize gives the bytes that the content takes in its file.
func (c *Content) StoredSize() int64 { return c.stored.Size() }

// Compression gives the method that the content's first bytes show, or "".
func (c *Content) Compression() compressed.Method {
	head, _ := c.Head(compressed.HeadBytes) // the next read meets the same fault
	return compressed.Recognise(head)
}

// Section gives a part of the stored bytes. A negative or excessive length means all the rest.
func (c *Content) Section(offset, length int64) *Content {
	offset = min(max(offset, 0), c.StoredSize())
	if rest := c.StoredSize() - offset; length < 0 || length > rest {
		length = rest
	}
	return &Content{Path: c.Path, stored: io.NewSectionReader(c.stored, offset, length), shared: c.shared}
}

// Decompress gives what the stored bytes decompress to. With no method, that is themselves.
func (c *Content) Decompress(method compressed.Method) *Content {
	if method == "" {
		return c
	}
	stream := &inflater{method: method, stored: c.stored}
	c.shared.mu.Lock()
	defer c.shared.mu.Unlock()
	c.shared.streams = append(c.shared.streams, stream)
	return &Content{Path: c.Path, stored: c.stored, shared: c.shared, stream: stream}
}

// Notes tells if any samples so far have come from a large stream that was not read as far as its checksum.
func (c *Content) Notes() []string {
	c.shared.mu.Lock()
	streams := slices.Clone(c.shared.streams)
	c.shared.mu.Unlock()
	if !slices.ContainsFunc(streams, (*inflater).unchecked) {
		return nil
	}
	return []string{"only a part of its compressed samples was read, so their checksum was not checked"}
}

// ReadAt implements io.ReaderAt.
func (c *Content) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 {
		return 0, io.EOF
	}
	if c.stream != nil {
		n, err := c.stream.readAt(p, offset)
		return n, c.describe(err)
	}
	n, err := c.stored.ReadAt(p, offset)
	return n, c.describe(err)
}

func (c *Content) describe(err error) error {
	_, system := errors.AsType[*fs.PathError](err)
	_, worded := errors.AsType[*diag.Error](err)
	switch {
	case err == nil || errors.Is(err, io.EOF) || worded:
		return err
	case system || c.stream == nil:
		return CannotRead(c.Path, err)
	case errors.Is(err, io.ErrUnexpectedEOF):
		return source.Damaged(c.Path, "its %s data is cut short", c.stream.method)
	}
	return source.Damaged(c.Path, "its %s data is corrupt (%v)", c.stream.method, err)
}

// Fill reads exactly len(p) bytes.
func (c *Content) Fill(p []byte, offset int64) error {
	n, err := c.ReadAt(p, offset)
	if !errors.Is(err, io.EOF) {
		return err
	}
	if n < len(p) {
		return source.Damaged(c.Path, "it is cut short: %d bytes at byte %d lie past its end", len(p)-n, offset+int64(n))
	}
	return nil
}

// Head reads the first n bytes, or all if there are fewer.
func (c *Content) Head(n int) ([]byte, error) {
	if c.stream == nil {
		n = int(min(int64(n), c.StoredSize()))
	}
	head := make([]byte, n)
	n, err := c.ReadAt(head, 0)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head[:n], err
}

// Reader reads on from an offset.
func (c *Content) Reader(offset int64) io.Reader { return io.NewSectionReader(c, offset, 1<<62) }

// Size counts the bytes. Compressed content is read through for that, unless it bears out the expected size.
func (c *Content) Size(expected int64) (int64, error) {
	if c.stream == nil {
		return c.StoredSize(), nil
	}
	size, err := c.stream.size(expected)
	return size, c.describe(err)
}

// Need checks that there are at least as many bytes as the file's header calls for.
func (c *Content) Need(bytes int64) error {
	size, err := c.Size(bytes)
	if err == nil && size < bytes {
		return source.Damaged(c.Path, "it is cut short: the header calls for %d bytes, and there are %d", bytes, size)
	}
	return err
}
