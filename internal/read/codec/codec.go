// Package codec decodes whole chunks in memory: the compressions, shuffles and checksums that HDF5, Zarr
// and Parquet share. Its errors say what is wrong and leave it to the caller to say where. One that wraps
// errors.ErrUnsupported means that the data is valid.
package codec

import (
	"bytes"
	"compress/bzip2"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/bits"
	"sync"
	"unsafe"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

//go:generate go run -C ../../dev/avogen ./codec -pkg codec -out ../../read/codec/kernels_amd64.s -stubs ../../read/codec/kernels_amd64.go

// Codec undoes one stage of encoding. It gives either the start of src, which it may have changed, or a
// new Buffer. It fails rather than give more than most bytes.
type Codec func(src []byte, most int) ([]byte, error)

// The most that each method can shrink anything. They keep a false size from causing a large allocation.
const (
	deflateRatio = 1032
	lzRatio      = 256
	zstdRatio    = 1 << 15
)

var (
	errShort    = errors.New("it is cut short")
	errLong     = errors.New("it decodes to more bytes than it should")
	errChecksum = errors.New("its checksum is wrong")
)

// Decode applies codecs in order, for a result of at most size bytes. It takes over src, and the caller
// may Release the result.
func Decode(src []byte, size int, codecs ...Codec) ([]byte, error) {
	most := size + size/64 + 1024 // a stage on the way may have headers and checksums, or fail to compress
	for _, codec := range codecs {
		dst, err := codec(src, most)
		if err != nil {
			return nil, err
		}
		if unsafe.SliceData(dst) != unsafe.SliceData(src) {
			Release(src)
		}
		src = dst
	}
	if len(src) > size {
		return nil, errLong
	}
	return src, nil
}

// DecodeExactly is Decode for a result of known size.
func DecodeExactly(src []byte, size int, codecs ...Codec) ([]byte, error) {
	dst, err := Decode(src, size, codecs...)
	if err == nil && len(dst) != size {
		return nil, fmt.Errorf("it holds %d bytes in place of %d", len(dst), size)
	}
	return dst, err
}

// buffers are sorted by the number of bits in their capacity.
var buffers [bits.UintSize + 1]sync.Pool

// Buffer gives n bytes of any content. Reusing them keeps a long pass from growing the heap.
func Buffer(n int) []byte {
	roomy := n + n/32 + 64
	if b, ok := buffers[bits.Len(uint(roomy))].Get().(*[]byte); ok && cap(*b) >= n {
		return (*b)[:n]
	}
	return make([]byte, n, roomy)
}

// Release gives up a buffer that nothing refers to any more.
func Release(b []byte) {
	if cap(b) > 0 {
		buffers[bits.Len(uint(cap(b)))].Put(&b)
	}
}

// Zlib decodes a zlib stream.
func Zlib(src []byte, most int) ([]byte, error) {
	const deflate, dictionary = 8, 0x20
	if len(src) < 2 || src[0]&0x8f != deflate || src[1]&dictionary != 0 || binary.BigEndian.Uint16(src)%31 != 0 {
		return nil, errors.New("it does not start as zlib data does")
	}
	dst, rest, err := inflate(src[2:], most)
	switch {
	case err != nil:
		return nil, err
	case len(rest) < 4:
		return nil, errShort
	case binary.BigEndian.Uint32(rest) != adler32(dst):
		return nil, errChecksum
	}
	return dst, nil
}

// Gzip decodes a gzip stream.
func Gzip(src []byte, most int) ([]byte, error) {
	input := bytes.NewReader(src)
	r, err := gzip.NewReader(input) // reads the header and no more
	if err != nil {
		return nil, err
	}
	dst, rest, err := inflate(src[len(src)-input.Len():], most)
	switch {
	case err != nil:
		return nil, err
	case len(rest) < 8:
		return nil, errShort
	case len(rest) > 8: // more members follow
		return drain(r, most)
	case binary.LittleEndian.Uint32(rest) != crc32.ChecksumIEEE(dst):
		return nil, errChecksum
	}
	return dst, nil
}

// Bzip2 decodes a bzip2 stream.
func Bzip2(src []byte, most int) ([]byte, error) {
	return drain(bzip2.NewReader(bytes.NewReader(src)), most)
}

// Brotli decodes a Brotli stream.
func Brotli(src []byte, most int) ([]byte, error) {
	return drain(brotli.NewReader(bytes.NewReader(src)), most)
}

func drain(r io.Reader, most int) ([]byte, error) {
	dst, err := io.ReadAll(io.LimitReader(r, int64(most)+1))
	if len(dst) > most {
		return nil, errLong
	}
	return dst, err
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
})

// Zstd decodes Zstandard frames.
func Zstd(src []byte, most int) ([]byte, error) {
	decoder, err := zstdDecoder()
	if err != nil {
		return nil, err
	}
	most = min(most, zstdRatio*len(src))
	dst, err := decoder.DecodeAll(src, Buffer(most)[:0])
	if len(dst) > most {
		return nil, errLong
	}
	return dst, err
}

// SizedLZ4 decodes an LZ4 block that follows its decoded size, as numcodecs writes it.
func SizedLZ4(src []byte, most int) ([]byte, error) {
	if len(src) < 4 {
		return nil, errShort
	}
	return LZ4(src[4:], min(most, int(binary.LittleEndian.Uint32(src))))
}

// LZ4 decodes a bare LZ4 block.
func LZ4(src []byte, most int) ([]byte, error) {
	dst := Buffer(min(most, lzRatio*len(src)))
	n, err := lz4.UncompressBlock(src, dst)
	return dst[:n], err
}
