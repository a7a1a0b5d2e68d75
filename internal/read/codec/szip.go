package codec

import (
	"encoding/binary"
	"errors"
	"math/bits"
)

// Szip is the settings of HDF5's szip filter, which is the adaptive Rice coding of CCSDS 121.0-B.
type Szip struct {
	Bits        int  // in a sample
	Block, Line int  // samples in a block, and in a line of blocks; a line is padded to whole blocks
	Predicted   bool // a line has its first sample, and then each one's difference from the last
	BigEndian   bool
}

var errRice = errors.New("its szip data is corrupt")

// Decode is a Codec.
func (s Szip) Decode(src []byte, most int) ([]byte, error) {
	planes := 1
	if s.Bits == 32 || s.Bits == 64 { // these are shuffled, and coded as bytes
		planes, s.Bits = s.Bits/8, 8
	}
	if s.Bits < 1 || s.Bits > 32 || s.Block < 2 || s.Block > 64 || s.Block%2 != 0 || s.Line < 1 || s.Line > 1<<16 || len(src) < 4 {
		return nil, errRice
	}
	size, width := int(binary.LittleEndian.Uint32(src)), 1<<bits.Len(uint(s.Bits-1)/8)
	if size > most {
		return nil, errLong
	}
	input := &Bits{Src: src[4:]}
	var dst []byte
	var line []uint64
	for len(dst) < size {
		wanted := min(s.Line, (size-len(dst)+width-1)/width)
		for line = line[:0]; len(line) < wanted && !input.Short(); {
			line = s.appendBlock(line, input)
		}
		if input.Short() {
			return nil, errShort
		}
		if s.Predicted {
			s.predict(line)
		}
		for _, x := range line[:wanted] {
			if s.BigEndian {
				x = bits.ReverseBytes64(x) >> (64 - 8*width)
			}
			dst = binary.LittleEndian.AppendUint64(dst, x)[:len(dst)+width]
		}
	}
	return Unshuffle(planes)(dst[:size], most)
}

// appendBlock decodes the next block of a line, or a run of blocks that are all zeros.
func (s Szip) appendBlock(line []uint64, input *Bits) []uint64 {
	optionBits := max(3, bits.Len(uint(s.Bits-1)))
	option := input.Take(optionBits)
	end := len(line) + s.Block
	paired := option == 0 && input.Take(1) == 1
	if s.Predicted && len(line) == 0 {
		line = append(line, input.Take(s.Bits))
	}
	switch {
	case paired: // two small numbers, counted along the diagonals of their table
		for len(line) < end {
			second, sum := input.zeros(), uint64(0)
			for ; second > sum; sum++ {
				second -= sum + 1
			}
			if len(line)%2 == 0 {
				line = append(line, sum-second)
			}
			line = append(line, second)
		}
	case option == 0:
		const segment, restOfSegment = 64, 4 // in blocks; the count that stands for all up to a segment's end
		done, run := end/s.Block-1, int(input.zeros())
		if run == restOfSegment {
			run = segment - done%segment
		} else if run < restOfSegment {
			run++
		}
		end = min(end+(run-1)*s.Block, s.Line+s.Block)
		line = append(line, make([]uint64, end-len(line))...)
	case option == 1<<optionBits-1: // not coded
		for len(line) < end {
			line = append(line, input.Take(s.Bits))
		}
	default: // every sample's high bits in unary, and then their low bits
		first, low := len(line), int(option-1)
		for len(line) < end {
			line = append(line, input.zeros()<<low)
		}
		for i := first; i < end; i++ {
			line[i] |= input.Take(low)
		}
	}
	return line
}

// predict turns differences into samples. Signs alternate for as far as both stay within the samples' range.
func (s Szip) predict(line []uint64) {
	largest := uint64(1)<<s.Bits - 1
	for i := 1; i < len(line); i++ {
		last, d := line[i-1], line[i]
		switch room := min(last, largest-last); {
		case d <= 2*room && d%2 == 0:
			line[i] = last + d/2
		case d <= 2*room:
			line[i] = last - (d+1)/2
		case room != last:
			line[i] = largest - d
		}
	}
}

// Bits reads numbers of any width, most significant bit first. Past the end it reads zeros.
type Bits struct {
	Src []byte
	at  int
}

// Short reports whether more has been read than there is.
func (b *Bits) Short() bool { return b.at > 8*len(b.Src) }

// Take reads a number of up to 64 bits.
func (b *Bits) Take(width int) (x uint64) {
	for end := b.at + width; b.at < end; {
		n := min(8-b.at%8, end-b.at)
		x <<= n
		if b.at/8 < len(b.Src) {
			x |= uint64(b.Src[b.at/8] << (b.at % 8) >> (8 - n))
		}
		b.at += n
	}
	return x
}

// zeros counts zeros up to a one.
func (b *Bits) zeros() (n uint64) {
	for b.Take(1) == 0 && !b.Short() {
		n++
	}
	return n
}
