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
	if s.Bits < 1 || len(src) < 4 {
		return nil, errRice
	}
	size, width := int(binary.LittleEndian.Uint32(src)), 1<<bits.Len(uint(s.Bits-1)/8)
	if size > most {
		return nil, errLong
	}
	var dst []byte
	err := s.Lines(src[4:], (size+width-1)/width, func(line []uint64) {
		for _, x := range line {
			if s.BigEndian {
				x = bits.ReverseBytes64(x) >> (64 - 8*width)
			}
			dst = binary.LittleEndian.AppendUint64(dst, x)[:len(dst)+width]
		}
	})
	if err != nil {
		return nil, err
	}
	return Unshuffle(planes)(dst[:size], most)
}

// Lines visits the n samples of a bare stream, as GRIB holds one. Each line is overwritten by the next.
func (s Szip) Lines(src []byte, n int, visit func(line []uint64)) error {
	if s.Bits < 1 || s.Bits > 32 || s.Block < 2 || s.Block > 64 || s.Block%2 != 0 || s.Line < 1 || s.Line > 1<<18 {
		return errRice
	}
	input := &Bits{Src: src}
	var line []uint64
	for ; n > 0; n -= s.Line {
		wanted := min(s.Line, n)
		for line = line[:0]; len(line) < wanted && !input.Short(); {
			line = s.appendBlock(line, input)
		}
		if input.Short() {
			return errShort
		}
		if s.Predicted {
			s.predict(line)
		}
		visit(line[:wanted])
	}
	return nil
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

// mostPeeked is how many bits peek is sure to give.
const mostPeeked = 57

// peek gives the next bits, at the top of a word.
func (b *Bits) peek() uint64 {
	if b.at/8+8 <= len(b.Src) {
		return binary.BigEndian.Uint64(b.Src[b.at>>3:]) << (b.at & 7)
	}
	var last [8]byte
	copy(last[:], b.Src[min(b.at/8, len(b.Src)):])
	return binary.BigEndian.Uint64(last[:]) << (b.at & 7)
}

// Take reads a number of up to 64 bits.
func (b *Bits) Take(width int) uint64 {
	if width > mostPeeked {
		return b.Take(32)<<(width-32) | b.Take(width-32)
	}
	x := b.peek() >> (64 - width)
	b.at += width
	return x
}

// Fill reads as many numbers of one width as dst has room for.
func (b *Bits) Fill(dst []float64, width int) {
	quick := 0 // of the numbers, those that one load of a word gives
	if width > 0 && width <= mostPeeked {
		quick = min(max((8*(len(b.Src)-8)-b.at)/width, 0), len(dst))
	}
	at := b.at
	for i := range dst[:quick] {
		dst[i] = float64(int64(binary.BigEndian.Uint64(b.Src[at>>3:]) << (at & 7) >> ((64 - width) & 63)))
		at += width
	}
	b.at = at
	for i := quick; i < len(dst); i++ {
		dst[i] = float64(b.Take(width))
	}
}

// zeros counts zeros up to a one.
func (b *Bits) zeros() (n uint64) {
	for !b.Short() {
		run := min(bits.LeadingZeros64(b.peek()), mostPeeked)
		b.at += run
		n += uint64(run)
		if run < mostPeeked {
			b.at++
			break
		}
	}
	return n
}
