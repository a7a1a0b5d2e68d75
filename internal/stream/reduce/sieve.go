package reduce

import "math"

// digitBits of a value's key are settled in each pass.
const digitBits = 16

// sieve finds one percentile of more values than can be held. Values are taken as 64-bit keys that sort
// as they do. Each pass counts the next digit of the keys that begin like the wanted one, until those are
// few enough to hold, or are all equal. That takes five passes at most, and mostly two or three.
type sieve struct {
	fraction float64
	room     int

	prefix  uint64 // the digits so far
	unknown int    // bits
	rank    int    // of the wanted value, among those with the prefix
	share   float64
	matches int // values that have the prefix

	counts []int     // by the next digit; nil in the last pass
	held   []float64 // in the last pass, those with the prefix, unless they are all equal
	above  float64   // in the last pass, the least value beyond those
}

func newSieve(fraction float64, room int) *sieve {
	return &sieve{fraction: fraction, room: room, unknown: 64, counts: make([]int, 1<<digitBits), above: math.Inf(1)}
}

func keyOf(v float64) uint64 {
	bits := math.Float64bits(v)
	if bits>>63 == 1 {
		return ^bits
	}
	return bits | 1<<63
}

func valueOf(key uint64) float64 {
	if key>>63 == 0 {
		return math.Float64frombits(^key)
	}
	return math.Float64frombits(key &^ (1 << 63))
}

func (s *sieve) add(v float64) {
	key := keyOf(v)
	switch prefix := key >> s.unknown; {
	case prefix > s.prefix && s.counts == nil:
		s.above = min(s.above, v)
	case prefix != s.prefix:
	case s.counts != nil:
		s.counts[uint16(key>>(s.unknown-digitBits))]++
	case s.unknown > 0:
		s.held = append(s.held, v)
	}
}

func (s *sieve) endPass() (result float64, done bool) {
	if s.counts == nil {
		return s.result(), true
	}
	if s.unknown == 64 {
		n := 0
		for _, count := range s.counts {
			n += count
		}
		if n == 0 {
			return math.NaN(), true
		}
		s.rank, s.share = locate(s.fraction, n)
	}
	digit := 0
	for ; s.rank >= s.counts[digit]; digit++ {
		s.rank -= s.counts[digit]
	}
	s.prefix = s.prefix<<digitBits | uint64(digit)
	s.unknown -= digitBits
	s.matches = s.counts[digit]
	clear(s.counts)
	switch {
	case s.unknown == 0:
		s.counts = nil
	case s.matches <= s.room:
		s.counts = nil
		s.held = make([]float64, 0, s.matches)
	}
	return 0, false
}

func (s *sieve) result() float64 {
	low := valueOf(s.prefix)
	high := low
	if s.unknown > 0 {
		low, high = neighbours(s.held, s.rank)
	}
	if s.rank == s.matches-1 {
		high = s.above
	}
	return between(low, high, s.share)
}
