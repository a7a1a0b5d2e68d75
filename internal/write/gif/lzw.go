package gif

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/avid/avid/internal/stream"
)

const (
	clearCode, endCode = 256, 257
	codeLimit          = 1 << 12
	slotBits           = 15
)

// compressor is GIF's LZW, with the same output as compress/lzw. It is faster on charts because it
// takes a run of one colour in a step, where following the dictionary takes a step for each pixel.
//
// Every phrase is a shorter phrase, its stem, followed by a run. The dictionary is keyed by stem and
// colour, and gives the longest such run so far; the shorter ones are all phrases too, linked from it.
type compressor struct {
	slots   [1 << slotBits]uint16 // hashed by key: the first phrase of a family, or zero
	phrases [codeLimit]phrase
	packed  []byte
}

// phrase is an entry of the dictionary. A family has one stem and colour, with runs of 1, 2, 3, …
type phrase struct {
	key     uint32 // stem and colour; this and the next two are kept in a family's first phrase
	longest uint16 // the code of the family's last phrase
	run     uint16 // the length of that one's run
	shorter uint16 // the phrase before this one in its family
	longer  uint16 // the one after
}

// append compresses indices, of which there is at least one, into GIF's blocks.
func (c *compressor) append(buffer []byte, indices []uint8) []byte {
	const indexBits, blockSize = 8, 255
	buffer = append(buffer, indexBits)
	for block := range slices.Chunk(c.compress(indices), blockSize) {
		buffer = append(append(buffer, byte(len(block))), block...)
	}
	return append(buffer, 0)
}

func (c *compressor) compress(indices []uint8) []byte {
	c.packed = stream.Resize(c.packed, 2*len(indices)+16)
	out := packer{bytes: c.packed}
	out.put(clearCode, endCode)
	last := c.reset()
	for at := 0; at < len(indices); {
		var code uint16
		code, at = c.match(indices, at, last+1)
		out.put(code, last)
		last++
		if last == codeLimit-1 {
			out.put(clearCode, last)
			last = c.reset()
		}
	}
	out.put(endCode, last)
	return out.bytes[:(out.bits+7)/8]
}

// reset empties the dictionary, and gives its last code. Each colour alone starts a family with no stem.
func (c *compressor) reset() uint16 {
	clear(c.slots[:])
	for colour := range uint16(clearCode) {
		c.phrases[colour] = phrase{longest: colour, run: 1}
	}
	return endCode
}

// match finds the longest phrase that starts at a pixel, and where it ends. It enters that phrase with
// the following pixel under the code fresh.
func (c *compressor) match(indices []uint8, at int, fresh uint16) (code uint16, end int) {
	first := uint16(indices[at])
	for {
		family := &c.phrases[first%codeLimit]
		known := int(family.run)
		run := runLength(indices[at:], known+1)
		if run > known {
			code = family.longest
			c.phrases[code%codeLimit].longer, c.phrases[fresh%codeLimit].shorter = fresh, code
			family.longest, family.run = fresh, family.run+1
			return code, at + known
		}
		code = c.member(first, run)
		at += run
		if at == len(indices) {
			return code, at
		}
		key := uint32(code)<<8 | uint32(indices[at])
		slot := key * 0x9e3779b1 >> (32 - slotBits)
		for first = c.slots[slot]; first != 0 && c.phrases[first%codeLimit].key != key; first = c.slots[slot] {
			slot = (slot + 1) % (1 << slotBits)
		}
		if first == 0 {
			c.slots[slot] = fresh
			c.phrases[fresh%codeLimit] = phrase{key: key, longest: fresh, run: 1}
			return code, at
		}
	}
}

// member gives the phrase of a family that has a given run, walking from the nearer end.
func (c *compressor) member(first uint16, run int) uint16 {
	family := &c.phrases[first%codeLimit]
	code := family.longest
	back := int(family.run) - run
	if back < run {
		for range back {
			code = c.phrases[code%codeLimit].shorter
		}
		return code
	}
	for range run - 1 {
		first = c.phrases[first%codeLimit].longer
	}
	return first
}

// runLength counts the leading indices that equal the first. It may stop once it has counted enough.
func runLength(indices []uint8, enough int) int {
	n := 0
	same := uint64(indices[0]) * 0x0101010101010101
	for ; n < enough && n+8 <= len(indices); n += 8 {
		if other := binary.LittleEndian.Uint64(indices[n:]) ^ same; other != 0 {
			return n + bits.TrailingZeros64(other)/8
		}
	}
	for n < enough && n < len(indices) && indices[n] == indices[0] {
		n++
	}
	return n
}

// packer writes codes from the low bit up, into bytes that have eight to spare.
type packer struct {
	bytes   []byte
	bits    uint
	pending uint64 // the bits of the last, partial byte
}

// put writes a code in as many bits as the last code of the dictionary needs.
func (p *packer) put(code, last uint16) {
	used, width := p.bits%8, uint(bits.Len16(last))
	p.pending |= uint64(code) << used
	binary.LittleEndian.PutUint64(p.bytes[p.bits/8:], p.pending)
	p.pending >>= (used + width) &^ 7
	p.bits += width
}
