// Package compressed knows the ways in which a whole file may be compressed.
package compressed

import (
	"bytes"
	"compress/bzip2"
	"io"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
	"github.com/ulikunitz/xz"
)

// Method is a kind of compressed stream.
type Method string

// The methods. Zlib and Deflate have no signature, and are met only inside other formats.
const (
	Gzip    Method = "gzip"
	Bzip2   Method = "bzip2"
	XZ      Method = "xz"
	Zlib    Method = "zlib"
	Deflate Method = "deflate"
)

// HeadBytes is how much of a file Recognise needs.
const HeadBytes = 10

// Extensions lists what compressing a file adds to its name.
var Extensions = []string{".gz", ".bz2", ".xz"}

// Recognise gives the method that a file's first bytes show, or "".
func Recognise(head []byte) Method {
	const bzip2Block, bzip2End = "1AY&SY", "\x17\x72\x45\x38\x50\x90"
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		return Gzip
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		return XZ
	case len(head) >= HeadBytes && string(head[:3]) == "BZh" && (string(head[4:10]) == bzip2Block || string(head[4:10]) == bzip2End):
		return Bzip2
	}
	return ""
}

// Bare gives the name that a file had before it was compressed.
func Bare(path string) string {
	for _, extension := range Extensions {
		if n := len(path) - len(extension); n >= 0 && strings.EqualFold(path[n:], extension) {
			return path[:n]
		}
	}
	return path
}

// Open gives what r decompresses to. A wrong checksum is an error in place of the end.
func (m Method) Open(r io.Reader) (io.Reader, error) {
	switch m {
	case Gzip:
		return gzip.NewReader(r)
	case Bzip2:
		return bzip2.NewReader(r), nil
	case XZ:
		return xz.NewReader(r)
	case Zlib:
		return zlib.NewReader(r)
	}
	return flate.NewReader(r), nil
}
