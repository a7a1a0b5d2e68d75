package bind

// groups is a table's rows, in groups laid end to end.
type groups struct {
	rows    []int // nil for all the table's rows, in order
	count   int   // of the rows
	offsets []int // group i is rows[offsets[i]:offsets[i+1]]; nil if each row is a group
}

func allRows(n int) groups { return groups{count: n, offsets: []int{0, n}} }

func (g groups) len() int {
	if g.offsets == nil {
		return g.count
	}
	return len(g.offsets) - 1
}

func (g groups) row(at int) int {
	if g.rows == nil {
		return at
	}
	return g.rows[at]
}

// bounds gives the offsets, even where each row is a group.
func (g groups) bounds() []int {
	if g.offsets != nil {
		return g.offsets
	}
	offsets := make([]int, g.count+1)
	for i := range offsets {
		offsets[i] = i
	}
	return offsets
}

// singly makes each row a group.
func (g groups) singly() groups { return groups{rows: g.rows, count: g.count} }

// divide splits each group by its rows' keys, in the order in which those first appear. Group i becomes
// the inner groups from offsets[i] up to offsets[i+1]. Rows that have no key are set aside.
func (g groups) divide(k keys) (inner groups, offsets, keyless []int) {
	bounds := g.bounds()
	after := make([]int, k.count) // one more than the inner group that last had each key
	member := make([]int32, g.count)
	offsets, inner.offsets = make([]int, len(bounds)), []int{0}
	for i := range g.len() {
		for at := bounds[i]; at < bounds[i+1]; at++ {
			key := k.ids[g.row(at)]
			if key < 0 {
				member[at] = -1
				keyless = append(keyless, g.row(at))
				continue
			}
			if after[key] <= offsets[i] {
				after[key] = len(inner.offsets)
				inner.offsets = append(inner.offsets, 0)
			}
			member[at] = int32(after[key] - 1)
			inner.offsets[after[key]]++
		}
		offsets[i+1] = inner.len()
	}
	next := make([]int, inner.len())
	for i := range next {
		next[i] = inner.offsets[i]
		inner.offsets[i+1] += inner.offsets[i]
	}
	inner.count = g.count - len(keyless)
	inner.rows = make([]int, inner.count)
	for at, m := range member {
		if m >= 0 {
			inner.rows[next[m]] = g.row(at)
			next[m]++
		}
	}
	return inner, offsets, keyless
}
