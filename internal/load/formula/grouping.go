package formula

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
)

// table is a number for each state of some axes, of which it may vary along only a few.
type table[T any] struct {
	values  []T
	strides []int // 0 where it repeats
}

// stridesAlong gives the strides along some axes of samples that are stored over a part of them.
func stridesAlong(own, axes []*data.Axis) []int {
	strides := make([]int, len(axes))
	step := 1
	for _, axis := range slices.Backward(own) {
		strides[slices.Index(axes, axis)] = step
		step *= axis.Len
	}
	return strides
}

func loadTable(field data.Field, axes []*data.Axis) (table[float64], error) {
	own := union(axes, field)
	column, err := data.Load(repeated(field, own), shapeOf(own))
	return table[float64]{column.Floats(), stridesAlong(own, axes)}, err
}

// offset finds a sample.
func (t table[T]) offset(index []int) (at int) {
	for axis, i := range index {
		at += i * t.strides[axis]
	}
	return at
}

// grouping tells the group of each sample. It is -1 where a key is MISSING or a test fails.
type grouping struct {
	table[int32]
	shape   []int                // 1 along the axes that it repeats on
	numbers []map[subgroup]int32 // for each key, the groups that it and those before it make
	count   int
	deepest int // the most entries that one group has
}

type subgroup struct {
	within int32
	key    float64
}

func newGrouping(keys, tests []data.Field, axes []*data.Axis, pos diag.Pos) (*grouping, error) {
	own := union(axes, slices.Concat(keys, tests)...)
	shape := shapeOf(own)
	const bytesEach = 4 + 8 + 8
	if err := budget.Check(pos, bytesEach*countOf(shape), "the keys of this reduction", "group by something that varies with fewer domains"); err != nil {
		return nil, err
	}
	g := &grouping{table: table[int32]{make([]int32, sizeOf(shape)), stridesAlong(own, axes)}, count: 1}
	for _, axis := range axes {
		g.shape = append(g.shape, 1)
		if slices.Contains(own, axis) {
			g.shape[len(g.shape)-1] = axis.Len
		}
	}
	for i, field := range slices.Concat(keys, tests) {
		column, err := data.Load(repeated(field, own), shape)
		switch {
		case err != nil:
			return nil, err
		case i < len(keys):
			g.numbers = append(g.numbers, map[subgroup]int32{})
			g.divide(g.values, i, column.Floats(), true)
			g.count = len(g.numbers[i])
		default:
			g.keep(column.Floats())
		}
	}
	entries := make([]int, g.count+1)
	for _, group := range g.values {
		entries[group+1]++
	}
	entries[0] = 0
	g.deepest = slices.Max(entries)
	return g, nil
}

// divide turns groups into those that one more key makes. It numbers new ones only if it may.
func (g *grouping) divide(groups []int32, level int, keys []float64, mayAdd bool) {
	numbers := g.numbers[level]
	last, number := subgroup{key: missing}, int32(-1)
	for i, within := range groups {
		if this := (subgroup{within, keys[i]}); this != last {
			known := false
			last = this
			number, known = numbers[this]
			switch {
			case known:
			case mayAdd && within >= 0 && !math.IsNaN(this.key):
				number = int32(len(numbers))
				numbers[this] = number
			default:
				number = -1
			}
		}
		groups[i] = number
	}
}

func (g *grouping) keep(passes []float64) {
	for i, test := range passes {
		if test == 0 || math.IsNaN(test) {
			g.values[i] = -1
		}
	}
}

// run is a stretch of an axis.
type run struct{ start, count int }

// runs gives the stretches of each axis in which some groups have members, and nil for an axis that the
// grouping repeats along. slots is not negative for those groups. It reports false if they have none.
func (g *grouping) runs(slots []int32) ([][]run, bool) {
	needed := make([][]bool, len(g.shape))
	for axis, n := range g.shape {
		if g.strides[axis] != 0 {
			needed[axis] = make([]bool, n)
		}
	}
	found := false
	for at, group := range g.values {
		if group < 0 || slots[group] < 0 {
			continue
		}
		found = true
		for axis, stride := range g.strides {
			if stride != 0 {
				needed[axis][at/stride%g.shape[axis]] = true
			}
		}
	}
	runs := make([][]run, len(needed))
	for axis, marks := range needed {
		for i, marked := range marks {
			switch {
			case !marked:
			case i > 0 && marks[i-1]:
				runs[axis][len(runs[axis])-1].count++
			default:
				runs[axis] = append(runs[axis], run{i, 1})
			}
		}
	}
	return runs, found
}
