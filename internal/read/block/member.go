package block

// The large members of zip archives, which are read in parts.

import (
	"archive/zip"
	"encoding/binary"
	"io"

	"github.com/avid/avid/internal/base/compressed"
)

// Inflate gives what the stored bytes of a deflated member hold. They are framed as gzip, which has the same
// checksum, so that it is checked or reported like any other.
func (c *Content) Inflate(member *zip.FileHeader) *Content {
	f := framed{head: []byte{0x1f, 0x8b, 8, 9: 0}, body: c.stored}
	f.tail = binary.LittleEndian.AppendUint32(f.tail, member.CRC32)
	f.tail = binary.LittleEndian.AppendUint32(f.tail, uint32(member.UncompressedSize64))
	size := int64(len(f.head)+len(f.tail)) + c.StoredSize()
	whole := &Content{Path: c.Path, stored: io.NewSectionReader(f, 0, size), shared: c.shared}
	return whole.Decompress(compressed.Gzip)
}

// framed is some stored bytes between a head and a tail.
type framed struct {
	head, tail []byte
	body       *io.SectionReader
}

func (f framed) ReadAt(p []byte, offset int64) (n int, err error) {
	n = copy(p, f.head[min(offset, int64(len(f.head))):])
	offset += int64(n - len(f.head))
	if n < len(p) && offset < f.body.Size() {
		want := int(min(int64(len(p)-n), f.body.Size()-offset))
		got, err := f.body.ReadAt(p[n:n+want], offset)
		if got < want {
			return n + got, err
		}
		n += got
		offset += int64(got)
	}
	if n < len(p) {
		n += copy(p[n:], f.tail[min(offset-f.body.Size(), int64(len(f.tail))):])
	}
	if n < len(p) {
		return n, io.EOF
	}
	return n, nil
}
