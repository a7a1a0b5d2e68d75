package codec

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/klauspost/compress/s2"
)

// The flags in a Blosc header. Its top three bits choose among bloscMethods.
const (
	bloscByteShuffle = 1 << 0
	bloscStored      = 1 << 1
	bloscBitShuffle  = 1 << 2
	bloscUnsplit     = 1 << 4
	bloscHeaderBytes = 16
)

var (
	bloscMethods = []Codec{bloscLZ, LZ4, Snappy, Zlib, Zstd}
	errMatch     = errors.New("it refers to data before its start")
)

// Blosc decodes a Blosc 1 chunk: blocks that are each shuffled, split by byte, and compressed.
func Blosc(src []byte, most int) ([]byte, error) {
	if len(src) < bloscHeaderBytes {
		return nil, errShort
	}
	word := func(at int) int { return int(binary.LittleEndian.Uint32(src[at:])) }
	version := src[0]
	flags := src[2]
	element := max(int(src[3]), 1)
	size := word(4)
	blockSize := word(8)
	switch {
	case word(12) > len(src) || size > zstdRatio*len(src):
		return nil, errShort
	case size > most:
		return nil, errLong
	case version > 2:
		return nil, fmt.Errorf("version %d of the Blosc format: %w", version, errors.ErrUnsupported)
	case flags&bloscStored != 0 || size == 0:
		return src[:copy(src, src[bloscHeaderBytes:min(len(src), bloscHeaderBytes+size)])], nil
	case int(flags>>5) >= len(bloscMethods):
		return nil, fmt.Errorf("method %d of Blosc: %w", flags>>5, errors.ErrUnsupported)
	case blockSize == 0 || bloscHeaderBytes+4*((size+blockSize-1)/blockSize) > len(src):
		return nil, errShort
	}
	dst, shuffled := Buffer(size), Buffer(min(size, blockSize))
	defer Release(shuffled)
	for i := 0; i*blockSize < size; i++ {
		block := dst[i*blockSize : min(size, (i+1)*blockSize)]
		parts := 1
		if flags&bloscUnsplit == 0 && element <= 16 && blockSize/element >= 128 && len(block) == blockSize {
			parts = element
		}
		stored := src[min(word(bloscHeaderBytes+4*i), len(src)):]
		if err := bloscBlock(shuffled[:len(block)], stored, parts, bloscMethods[flags>>5]); err != nil {
			return nil, err
		}
		switch joined := shuffled[:len(block)]; {
		case flags&bloscByteShuffle != 0:
			unshuffle(block, joined, element)
		case flags&bloscBitShuffle != 0:
			unshuffleBits(block, joined, element)
		default:
			copy(block, joined)
		}
	}
	return dst, nil
}

func bloscBlock(dst, src []byte, parts int, method Codec) error {
	each := len(dst) / parts
	if each*parts != len(dst) {
		return errShort
	}
	for ; len(dst) > 0; dst = dst[each:] {
		if len(src) < 4 || int(binary.LittleEndian.Uint32(src)) > len(src)-4 {
			return errShort
		}
		part := src[4:][:binary.LittleEndian.Uint32(src)]
		src = src[4+len(part):]
		if len(part) == each {
			copy(dst, part)
			continue
		}
		decoded, err := method(part, each)
		if err != nil {
			return err
		}
		if copy(dst, decoded) != each {
			return errShort
		}
		Release(decoded)
	}
	return nil
}

// Snappy decodes a Snappy block.
func Snappy(src []byte, most int) ([]byte, error) {
	size, err := s2.DecodedLen(src)
	if err != nil {
		return nil, err
	}
	if size > min(most, lzRatio*len(src)) {
		return nil, errLong
	}
	return s2.Decode(Buffer(size), src)
}

// LZF decodes the compression that h5py adds to HDF5.
func LZF(src []byte, most int) ([]byte, error) { return expandLZ(src, most, false) }

func bloscLZ(src []byte, most int) ([]byte, error) { return expandLZ(src, most, true) }

// expandLZ decodes LZF or, if extended, its descendant BloscLZ, which has longer and farther matches.
// A control byte below 32 counts literals. Another has a match's length and the top of its distance.
func expandLZ(src []byte, most int, extended bool) ([]byte, error) {
	dst := Buffer(min(most, lzRatio*len(src)))
	at := 0
	next := func() int { // zeros past the end, which the loop then notices
		at++
		if at > len(src) {
			return 0
		}
		return int(src[at-1])
	}
	n := 0
	for at < len(src) {
		control := next()
		if extended && at == 1 {
			control &= 31
		}
		if control < 32 {
			if at+control >= len(src) {
				return nil, errShort
			} else if n+control >= len(dst) {
				return nil, errLong
			}
			n, at = n+copy(dst[n:], src[at:at+control+1]), at+control+1
			continue
		}
		length := control>>5 + 2
		for more := length == 9; more; {
			extra := next()
			length += extra
			more = extended && extra == 255
		}
		distance := control&31<<8 + next() + 1
		if extended && distance == 1<<13 {
			distance += next()<<8 + next()
		}
		switch {
		case at > len(src):
			return nil, errShort
		case distance > n:
			return nil, errMatch
		case n+length > len(dst):
			return nil, errLong
		}
		n = repeat(dst, n, distance, length)
	}
	return dst[:n], nil
}

// repeat copies a match to dst[at:] from a distance back, which it may overlap, and returns its end.
func repeat(dst []byte, at, distance, length int) int {
	from, end := at-distance, at+length
	for at < end {
		at += copy(dst[at:end], dst[from:at])
	}
	return end
}
