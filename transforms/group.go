package transforms

import (
	"math"
	"slices"
)

// grouping numbers the different rows of a table, in the order of their first appearance.
type grouping struct {
	groups []int32 // of each row; -1 if it has a MISSING key
	firsts []int   // the first row of each group
}

// group compares n rows by their keys. It gives up, and returns nil, on finding more than limit groups.
func group(keys [][]float64, n, limit int) *grouping {
	g := &grouping{}
	table := slices.Repeat([]int32{-1}, 64) // open addressing, at most half full
	same := func(i, j int) bool {
		return !slices.ContainsFunc(keys, func(key []float64) bool { return key[i] != key[j] })
	}
	find := func(row int) *int32 {
		var hash uint64
		for _, key := range keys {
			hash = (hash ^ math.Float64bits(key[row]+0)) * 0x9e3779b97f4a7c15 // adding 0 makes -0 equal to 0
			hash ^= hash >> 32
		}
		for hash = hash * 0x9e3779b97f4a7c15 >> 32; ; hash++ {
			if entry := &table[hash&uint64(len(table)-1)]; *entry < 0 || same(g.firsts[*entry], row) {
				return entry
			}
		}
	}
	for row := range n {
		switch {
		case row > 0 && same(row-1, row):
			g.groups = append(g.groups, g.groups[row-1])
			continue
		case !same(row, row):
			g.groups = append(g.groups, -1)
			continue
		}
		entry := find(row)
		if *entry < 0 {
			if len(g.firsts) == limit {
				return nil
			}
			*entry = int32(len(g.firsts))
			g.firsts = append(g.firsts, row)
		}
		g.groups = append(g.groups, *entry)
		if 2*len(g.firsts) > len(table) {
			table = slices.Repeat([]int32{-1}, 4*len(table))
			for i, first := range g.firsts {
				*find(first) = int32(i)
			}
		}
	}
	return g
}

// gathered lists the rows group by group, keeping their order. Group i has those from ends[i] up to ends[i+1].
func (g *grouping) gathered() (rows, ends []int) {
	ends = make([]int, len(g.firsts)+1)
	for _, i := range g.groups {
		if i >= 0 {
			ends[i+1]++
		}
	}
	for i := range g.firsts {
		ends[i+1] += ends[i]
	}
	rows = make([]int, ends[len(g.firsts)])
	next := slices.Clone(ends)
	for row, i := range g.groups {
		if i >= 0 {
			rows[next[i]] = row
			next[i]++
		}
	}
	return rows, ends
}

// loadAll loads series over an index.
func (x *index) loadAll(all []series) ([][]float64, error) {
	columns := make([][]float64, len(all))
	for i, s := range all {
		var err error
		columns[i], err = x.floats(s)
		if err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// groupStrands groups the samples of strands by keys, which each strand has in the same number. It
// gives each strand's placing among the groups, and each key's value in each group. Past limit groups,
// it gives nothing.
func groupStrands(strands []*strand, keysOf func(*strand) []series, limit int) ([]placing, [][]float64, int, error) {
	var keys [][]float64
	dims := make([][]*dim, len(strands))
	ends := []int{0}
	for i, s := range strands {
		dims[i] = s.inStorageOrder(s.index.dimsOf(keysOf(s)...))
		own, err := s.index.over(dims[i]).loadAll(keysOf(s))
		if err != nil {
			return nil, nil, 0, err
		}
		for k := range keys {
			own[k] = append(slices.Clip(keys[k]), own[k]...)
		}
		keys = own
		ends = append(ends, ends[i]+size(shapeOf(dims[i])))
	}
	g := group(keys, ends[len(strands)], limit)
	if g == nil {
		return nil, nil, 0, nil
	}
	placings := make([]placing, len(strands))
	for i, s := range strands {
		placings[i] = s.onTable(dims[i], g.groups[ends[i]:ends[i+1]])
	}
	for k := range keys {
		keys[k] = take(keys[k], g.firsts)
	}
	return placings, keys, len(g.firsts), nil
}
