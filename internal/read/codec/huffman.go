package codec

import "math/bits"

const (
	longestCode = 15
	// tableBits is the longest code that one look-up decodes. Longer ones are rare by their nature.
	tableBits = 11
	tableMask = 1<<tableBits - 1
)

// A symbol's entry has its code's length in bits 0 to 5, the number of extra bits that follow in 8 to 11,
// a flag, and its value from bit 16. An entry of 0 is no symbol.
const (
	literalFlag = 1 << 12
	matchFlag   = 1 << 13 // a length or a distance
	endFlag     = 1 << 14
)

// huffman is a canonical prefix code.
type huffman struct {
	table  [1 << tableBits]uint32 // by the next bits of input
	counts [longestCode + 1]int   // of the codes of each length
	sorted [288]uint32            // entries, in the order of their codes
}

// literalEntries and distanceEntries give each symbol's meaning.
var literalEntries, distanceEntries = func() (literals [288]uint32, distances [32]uint32) {
	for i := range uint32(256) {
		literals[i] = i<<16 | literalFlag
	}
	ranges := func(entries []uint32, value uint32, alike int) {
		for i := range entries {
			extra := uint32(max(i/alike-1, 0))
			entries[i] = value<<16 | matchFlag | extra<<8
			value += 1 << extra
		}
	}
	ranges(literals[257:285], 3, 4)
	ranges(distances[:30], 1, 2)
	literals[256], literals[285] = endFlag, 258<<16|matchFlag
	return literals, distances
}()

// build makes the code in which symbols have given lengths, and reports whether there is one.
func (h *huffman) build(lengths []uint8, entries []uint32) bool {
	h.counts = [longestCode + 1]int{}
	for _, n := range lengths {
		h.counts[n]++
	}
	var next [longestCode + 2]int
	unused := 1
	for n := 1; n <= longestCode; n++ {
		unused, next[n+1] = 2*unused-h.counts[n], next[n]+h.counts[n]
		if unused < 0 {
			return false
		}
	}
	for symbol, n := range lengths {
		if n != 0 {
			h.sorted[next[n]] = entries[symbol] | uint32(n)
			next[n]++
		}
	}
	// Input comes lowest bit first, so the table for n bits is that for n-1 twice, plus the codes of length n.
	h.table[0] = 0
	code := 0
	sorted := h.sorted[:]
	for n := 1; n <= tableBits; n++ {
		copy(h.table[1<<(n-1):1<<n], h.table[:])
		for _, entry := range sorted[:h.counts[n]] {
			h.table[bits.Reverse16(uint16(code))>>(16-n)] = entry
			code++
		}
		code = 2 * code
		sorted = sorted[h.counts[n]:]
	}
	used := next[longestCode]
	return unused == 0 || used == 0 || used == 1 && h.counts[1] == 1
}

// search decodes a code of any length, a bit at a time.
func (h *huffman) search(input uint64) uint32 {
	rank, shorter := 0, 0 // among the codes of this length, and how many came before
	for _, count := range h.counts[1:] {
		rank = 2*rank + int(input&1)
		input = input >> 1
		if rank < count {
			return h.sorted[shorter+rank]
		}
		rank, shorter = rank-count, shorter+count
	}
	return 0
}
