package block

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/source"
)

// Reader makes a file out of content, which stays open for as long as the file does.
type Reader func(*Content, source.Options) (*source.File, error)

// Open is the Open of a source.Format. The file may be compressed.
func (read Reader) Open(path string, options source.Options) (*source.File, error) {
	content, err := OpenDecompressed(path)
	if err != nil {
		return nil, err
	}
	file, err := read(content, options)
	if err != nil {
		return nil, errors.Join(err, content.Close())
	}
	CloseWith(file, content)
	return file, nil
}

// CloseWith adds to what closing a file closes. If that has notes, they become the file's late ones.
func CloseWith(file *source.File, c io.Closer) {
	if noting, ok := c.(interface{ Notes() []string }); ok {
		file.Late = append(file.Late, noting.Notes)
	}
	earlier := file.Close
	file.Close = c.Close
	if earlier != nil {
		file.Close = func() error { return errors.Join(earlier(), c.Close()) }
	}
}

// Flat gives the same bytes as if they were stored plainly, for Section and StoredSize to work on.
// Compressed content is read through once for that.
func (c *Content) Flat() (*Content, error) {
	if c.stream == nil {
		return c, nil
	}
	size, err := c.Size(0)
	return &Content{Path: c.Path, stored: io.NewSectionReader(c, 0, size), shared: c.shared}, err
}

// Bytes reads a stretch whose length comes from the file, and so is checked first. The content must be flat.
func (c *Content) Bytes(offset, length int64) ([]byte, error) {
	if offset < 0 || length < 0 || length > c.StoredSize()-offset {
		return nil, source.Damaged(c.Path, "it is cut short: it has %d bytes, and refers to %d at byte %d", c.StoredSize(), length, offset)
	}
	b := make([]byte, length)
	return b, c.Fill(b, offset)
}

// Find gives the path of a file that may have been compressed since it was named, and whether it exists.
func Find(path string) (string, bool) {
	for _, extension := range append([]string{""}, compressed.Extensions...) {
		if _, err := os.Stat(path + extension); !errors.Is(err, fs.ErrNotExist) {
			return path + extension, true
		}
	}
	return path, false
}
