package bind

import (
	"math"
	"strings"
)

// keys numbers the different states in a column, or in the columns of a state's components.
type keys struct {
	ids   []int32 // -1 where a component is MISSING
	count int
}

func keysOf(columns []column) keys {
	components := make([][]float64, len(columns))
	for c, col := range columns {
		components[c] = col.values.Floats()
	}
	k := keys{ids: make([]int32, len(components[0]))}
	switch {
	case len(columns) == 1 && columns[0].Labels != nil:
		k.count = len(columns[0].Labels)
		for i, code := range components[0] {
			k.ids[i] = -1
			if !math.IsNaN(code) {
				k.ids[i] = int32(code)
			}
		}
	case len(columns) == 1 && ascends(components[0]):
		k.count = len(k.ids)
		for i := range k.ids {
			k.ids[i] = int32(i)
		}
	default:
		k.lookUp(components)
	}
	return k
}

func (k *keys) lookUp(components [][]float64) {
	known := map[[3]uint64]int32{}
rows:
	for i := range k.ids {
		var state [3]uint64
		for c, values := range components {
			if math.IsNaN(values[i]) {
				k.ids[i] = -1
				continue rows
			}
			state[c] = math.Float64bits(values[i] + 0) // adding zero makes -0 the same state as 0
		}
		id, seen := known[state]
		if !seen {
			id = int32(len(known))
			known[state] = id
		}
		k.ids[i] = id
	}
	k.count = len(known)
}

func ascends(values []float64) bool {
	last := math.Inf(-1)
	for _, x := range values {
		if !(x > last) {
			return false
		}
		last = x
	}
	return true
}

// repeat finds two elements of one array that have the same key.
func (k keys) repeat(offsets []int) (first, second int, found bool) {
	after := make([]int, k.count) // one more than the element that last had each key
	for i, start := range offsets[:len(offsets)-1] {
		for e := start; e < offsets[i+1]; e++ {
			if after[k.ids[e]] > start {
				return after[k.ids[e]] - 1, e, true
			}
			after[k.ids[e]] = e + 1
		}
	}
	return 0, 0, false
}

// spellState writes the value at one index of an atom's columns.
func spellState(columns []column, i int) string {
	parts := make([]string, len(columns))
	for c, col := range columns {
		parts[c] = spell(col.Quantity, col.values.At(i))
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return "[" + strings.Join(parts, ", ") + "]"
}
