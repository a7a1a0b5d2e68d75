package codec

// This file decodes deflate (RFC 1951) from one buffer into another. A streaming decoder must keep a
// window and be ready to stop at any byte. With the whole chunk at hand, this one takes input 64 bits at a
// time and copies matches within the output, a word at a time. Inflating is most of the cost of reading
// NetCDF-4; BenchmarkZlib has the ratio to the library's decoder, which the tests hold it equal to.

import (
	"encoding/binary"
	"errors"
	"sync"
)

var errCode = errors.New("its deflate data is corrupt")

type inflater struct {
	src, dst            []byte
	in, out             int    // in may pass the end of src, where there are zeros
	pending             uint64 // the next bits
	count               uint   // how many of them in has passed
	literals, distances huffman
}

var inflaters = sync.Pool{New: func() any { return new(inflater) }}

// inflate decodes the stream that src starts with, and gives what follows it too.
func inflate(src []byte, most int) (dst, rest []byte, err error) {
	z := inflaters.Get().(*inflater)
	z.src, z.dst = src, Buffer(min(most, deflateRatio*len(src)))
	z.in = 0
	z.out = 0
	z.pending = 0
	z.count = 0
	for last := false; !last && err == nil; {
		last = z.take(1) == 1
		err = z.block()
		if z.in-int(z.count/8) > len(src) {
			err = errShort
		}
	}
	if err == nil {
		dst, rest = z.dst[:z.out], src[z.in-int(z.count/8):]
	}
	z.src, z.dst = nil, nil
	inflaters.Put(z)
	return dst, rest, err
}

// refill leaves at least 56 bits pending.
func (z *inflater) refill() {
	for ; z.count < 56; z.count, z.in = z.count+8, z.in+1 {
		if z.in < len(z.src) {
			z.pending |= uint64(z.src[z.in]) << z.count
		}
	}
}

func (z *inflater) take(n uint) int {
	z.refill()
	x := z.pending & (1<<n - 1)
	z.pending = z.pending >> n
	z.count -= n
	return int(x)
}

// symbol decodes one symbol, and gives its entry and its value with any extra bits.
func (z *inflater) symbol(h *huffman) (entry uint32, value int) {
	z.refill()
	entry = h.table[z.pending&tableMask]
	if entry == 0 {
		entry = h.search(z.pending)
	}
	z.take(uint(entry & 63))
	return entry, int(entry>>16) + z.take(uint(entry>>8&15))
}

func (z *inflater) block() error {
	var lengths [len(literalEntries) + len(distanceEntries)]uint8
	literals, distances := len(literalEntries), len(distanceEntries)
	switch z.take(2) {
	case 0:
		return z.storedBlock()
	case 1:
		at := 0
		for _, run := range [][2]int{{144, 8}, {256, 9}, {280, 7}, {288, 8}, {320, 5}} {
			for ; at < run[0]; at++ {
				lengths[at] = uint8(run[1])
			}
		}
	case 2:
		literals, distances = 257+z.take(5), 1+z.take(5)
		if literals > 286 || distances > 30 || !z.readLengths(lengths[:literals+distances]) {
			return errCode
		}
	default:
		return errCode
	}
	if !z.literals.build(lengths[:literals], literalEntries[:]) || !z.distances.build(lengths[literals:][:distances], distanceEntries[:]) {
		return errCode
	}
	return z.codedBlock()
}

func (z *inflater) storedBlock() error {
	z.in = z.in - int(z.count/8) + 4
	z.pending = 0
	z.count = 0
	if z.in > len(z.src) {
		return errShort
	}
	header := binary.LittleEndian.Uint32(z.src[z.in-4:])
	switch n := int(header & 0xffff); {
	case uint16(header) != ^uint16(header>>16):
		return errCode
	case n > len(z.src)-z.in:
		return errShort
	case n > len(z.dst)-z.out:
		return errLong
	default:
		z.in, z.out = z.in+n, z.out+copy(z.dst[z.out:], z.src[z.in:][:n])
		return nil
	}
}

// readLengths reads the lengths of a block's codes, which have a code of their own.
func (z *inflater) readLengths(lengths []uint8) bool {
	order := [...]uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	var own [len(order)]uint8
	for _, symbol := range order[:4+z.take(4)] {
		own[symbol] = uint8(z.take(3))
	}
	if !z.literals.build(own[:], literalEntries[:]) {
		return false
	}
	for at := 0; at < len(lengths); {
		entry, symbol := z.symbol(&z.literals)
		length := uint8(0)
		run := 1
		switch {
		case entry == 0 || symbol == 16 && at == 0:
			return false
		case symbol == 16:
			length = lengths[at-1]
			run = 3 + z.take(2)
		case symbol == 17:
			run = 3 + z.take(3)
		case symbol == 18:
			run = 11 + z.take(7)
		default:
			length = uint8(symbol)
		}
		if at+run > len(lengths) {
			return false
		}
		for end := at + run; at < end; at++ {
			lengths[at] = length
		}
	}
	return true
}

// codedBlock leaves what it can to the fast loop, and decodes each symbol that stops it in the plain way.
func (z *inflater) codedBlock() error {
	for z.in <= len(z.src)+8 {
		z.decodeFast()
		entry, value := z.symbol(&z.literals)
		switch {
		case entry&endFlag != 0:
			return nil
		case entry&literalFlag != 0 && z.out < len(z.dst):
			z.dst[z.out] = byte(value)
			z.out++
		case entry&(literalFlag|matchFlag) == 0:
			return errCode
		case entry&literalFlag != 0 || value > len(z.dst)-z.out:
			return errLong
		default:
			entry, distance := z.symbol(&z.distances)
			if entry&matchFlag == 0 || distance > z.out {
				return errCode
			}
			z.out = repeat(z.dst, z.out, distance, value)
		}
	}
	return errShort
}

// decodeFast decodes up to the first symbol that is a long code, an end or a fault, or that is near the end
// of either buffer. It calls nothing, so that its state stays in registers.
func (z *inflater) decodeFast() {
	const room = 258 + 8 // the longest match, and what copying by words may write beyond it
	le := binary.LittleEndian
	src := z.src
	dst := z.dst
	in := z.in
	out := z.out
	pending := z.pending
	count := z.count
	for in+8 <= len(src) && out+room <= len(dst) {
		pending |= le.Uint64(src[in:in+8:in+8]) << (count & 63)
		in += int(63-count) >> 3
		count = count | 56

		entry := z.literals.table[pending&tableMask]
		if entry&literalFlag != 0 {
			five := (*[5]byte)(dst[out : out+5 : out+5]) // as many as 56 bits are sure to hold
			for i := 0; i < len(five) && entry&literalFlag != 0; i++ {
				five[i] = byte(entry >> 16)
				out++
				pending = pending >> (entry & 63)
				count -= uint(entry & 63)
				entry = z.literals.table[pending&tableMask]
			}
			continue
		}
		after := pending >> (entry & 63)
		extra := entry >> 8 & 15
		length := int(entry>>16) + int(after&(1<<extra-1))
		used := entry&63 + extra
		after >>= extra
		far := z.distances.table[after&tableMask]
		after = after >> (far & 63)
		extra = far >> 8 & 15
		distance := int(far>>16) + int(after&(1<<extra-1))
		if entry&far&matchFlag == 0 || distance > out {
			break
		}
		pending = after >> extra
		count = count - uint(used+far&63+extra)

		end := out + length
		if distance >= 8 {
			for ; out < end; out += 8 {
				le.PutUint64(dst[out:out+8:out+8], le.Uint64(dst[out-distance:out-distance+8:out-distance+8]))
			}
		} else { // a short period is repeated to fill a word, which is then stored in steps that keep its phase
			word := le.Uint64(dst[out-distance:]) & (1<<(8*distance&63) - 1) * periods[distance&7].spread
			for step := periods[distance&7].step; out < end; out += step {
				le.PutUint64(dst[out:out+8:out+8], word)
			}
		}
		out = end
	}
	z.in = in
	z.out = out
	z.pending = pending
	z.count = count
}

// periods has, for each distance below 8, the factor that repeats so many bytes through a word, and the
// largest multiple of it that a word covers.
var periods = func() (periods [8]struct {
	spread uint64
	step   int
}) {
	for distance := 1; distance < 8; distance++ {
		for at := 0; at < 8; at += distance {
			periods[distance].spread |= 1 << (8 * at)
		}
		periods[distance].step = 8 / distance * distance
	}
	return periods
}()
