package parquet

// Integers that are packed into as few bits as they need.

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// packed gives number i of those that lie in b, width bits each, lowest bit first.
func packed(b []byte, width, i int) uint64 {
	b = b[i*width/8:]
	shift := i * width % 8
	if len(b) < 9 {
		var padded [9]byte
		copy(padded[:], b)
		b = padded[:]
	}
	return (little.Uint64(b)>>shift | uint64(b[8])<<(64-shift)) & (1<<width - 1)
}

// runs decodes n numbers from runs that are each one number repeated, or groups of eight packed.
func runs(b []byte, width, n int) ([]uint32, error) {
	if width > 32 {
		return nil, fmt.Errorf("a page has indexes of %d bits", width)
	}
	numbers := make([]uint32, n)
	for rest := numbers; len(rest) > 0 && width > 0; {
		header, size := binary.Uvarint(b)
		if size <= 0 {
			return nil, errShort
		}
		count := int(min(header>>1, uint64(len(rest))))
		repeated := header&1 == 0
		bytes := (width + 7) / 8
		if !repeated {
			count = min(8*count, len(rest))
			bytes = (count*width + 7) / 8
		}
		b = b[size:]
		if bytes > len(b) {
			return nil, errShort
		}
		for i := range count {
			if repeated && i > 0 {
				rest[i] = rest[0]
			} else {
				rest[i] = uint32(packed(b, width, i))
			}
		}
		b = b[bytes:]
		rest = rest[count:]
	}
	return numbers, nil
}

// deltas decodes n numbers from the first and their differences, and gives what follows them. A block
// has its least difference, a width for each of its parts, and then the parts' excesses, packed.
func deltas(b []byte, n int) (numbers []int64, rest []byte, err error) {
	next := func() uint64 {
		x, size := binary.Uvarint(b)
		b = b[max(size, 0):]
		if size <= 0 {
			err = errShort
		}
		return x
	}
	signed := func() int64 {
		x := next()
		return int64(x>>1) ^ -int64(x&1)
	}
	const mostInBlock = 1 << 20
	inBlock := next()
	parts := next()
	total := next()
	last := signed()
	if err != nil || total != uint64(n) || parts == 0 || parts > inBlock || inBlock > mostInBlock || inBlock%(8*parts) != 0 {
		return nil, nil, errors.New("a page's differences have a corrupt header")
	}
	inPart := int(inBlock / parts)
	for numbers = append(numbers, last); len(numbers) < n; {
		least := signed()
		if err != nil || int(parts) > len(b) {
			return nil, nil, errShort
		}
		widths := b[:parts]
		for b = b[parts:]; len(widths) > 0 && len(numbers) < n; widths = widths[1:] {
			width, count := int(widths[0]), min(inPart, n-len(numbers))
			if width > 64 || count*width > 8*len(b) {
				return nil, nil, errShort
			}
			for i := range count {
				last += least + int64(packed(b, width, i))
				numbers = append(numbers, last)
			}
			b = b[min(len(b), inPart*width/8):] // some writers leave out the last part's padding
		}
	}
	return numbers, b, nil
}
