package classify

// word classifies from 1 to 64 samples.
func (l Level[T]) word(samples []T) (inside uint64, missing bool) {
	if l.all {
		return Tail(len(samples)), false
	}
	limit := l.limit
	i := 0
	for ; i+8 <= len(samples); i += 8 {
		s := (*[8]T)(samples[i:])
		inside |= (bit(s[0] > limit) | bit(s[1] > limit)<<1 | bit(s[2] > limit)<<2 | bit(s[3] > limit)<<3 |
			bit(s[4] > limit)<<4 | bit(s[5] > limit)<<5 | bit(s[6] > limit)<<6 | bit(s[7] > limit)<<7) << (i & 63)
	}
	for ; i < len(samples); i++ {
		inside |= bit(samples[i] > limit) << (i & 63)
	}
	if IsFloat[T]() {
		for _, s := range samples {
			if s != s {
				return inside, true
			}
		}
	}
	return inside, false
}

func missingWord[T Number](samples []T) (missing uint64) {
	for i, s := range samples {
		missing |= bit(s != s) << (i & 63)
	}
	return missing
}

// bit compiles to a flag move, not a branch.
func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

func widen[T Number](low, high, rows []T) {
	high = high[:len(low)]
	for ; len(rows) > 0; rows = rows[len(low):] {
		for i, v := range rows[:len(low)] {
			if v == v {
				low[i], high[i] = min(low[i], v), max(high[i], v)
			}
		}
	}
}
