package transforms

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/reduce"
)

// stateSets has the states of one domain in each of its arrays.
type stateSets struct {
	outer   []*data.Axis    // the dense axes around it along which its states vary
	values  []float64       // the arrays end to end
	ends    []int           // array k has the values from ends[k] up to ends[k+1]
	order   []int           // the values' indices, ascending within each array and MISSING last; nil if they are in order
	bounds  [][2]float64    // of the cells, if there is one array and the file states them
	implied reduce.CellRule // for the cells that it does not state

	strict     bool // no array has a state twice
	descending bool // there is one array, which descends and has no MISSING state
}

func (c *slot) loadStates() (*stateSets, error) {
	axis := c.ownAxis()
	s := &stateSets{outer: slices.DeleteFunc(slices.Clone(c.axes), func(a *data.Axis) bool { return a == axis }), ends: axis.Offsets}
	all := fullIndex(append(slices.Clone(s.outer), axis))
	n := countSamples(all.dims)
	if n > mostPlaces {
		return nil, diag.Errorf(diag.Pos{}, "%s has %.3g states, and the limit for one domain is %d", c.name, n, mostPlaces).
			Fix("if that is its true length, store it as several dimensions or files")
	}
	err := budget.Check(diag.Pos{}, 8*n, "listing the states of "+c.name, "store it as several dimensions or files")
	if err != nil {
		return nil, err
	}
	s.values, err = all.floats(c.series)
	if err != nil {
		return nil, err
	}
	if axis.Parent == nil {
		for k := range size(fullIndex(s.outer).shape()) + 1 {
			s.ends = append(s.ends, k*axis.Len)
		}
	}
	if len(s.ends) == 2 && len(c.Bounds) == len(s.values) && c.convert == nil {
		s.bounds = c.Bounds
	}
	s.implied = reduce.RuleOfCells(c.Quantity)
	s.sort()
	return s, nil
}

func (s *stateSets) sort() {
	s.strict = true
	for k := range len(s.ends) - 1 {
		low, high := s.ends[k], s.ends[k+1]
		if monotonic(s.values[low:high], 1) {
			continue
		}
		if s.order == nil {
			s.order = sequence(len(s.values))
		}
		order := s.order[low:high]
		slices.SortStableFunc(order, func(i, j int) int { return missingLast(s.values[i], s.values[j]) })
		for i := 1; i < len(order); i++ {
			s.strict = s.strict && s.values[order[i]] != s.values[order[i-1]]
		}
	}
	s.descending = len(s.ends) == 2 && s.order != nil && monotonic(s.values, -1)
}

// missingLast orders numbers, and NaN after them.
func missingLast(a, b float64) int { return cmp.Compare(-b, -a) }

// monotonic reports whether values strictly ascend (sign 1) or descend (-1), with none MISSING.
func monotonic(values []float64, sign float64) bool {
	for i, v := range values {
		if math.IsNaN(v) || i > 0 && sign*v <= sign*values[i-1] {
			return false
		}
	}
	return true
}

func sequence(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// stateSet is the states of one array, in ascending order.
type stateSet struct {
	*stateSets
	first int
	n     int // of states that are not MISSING
}

func (s *stateSets) array(k int) stateSet {
	set := stateSet{s, s.ends[k], s.ends[k+1] - s.ends[k]}
	for set.n > 0 && math.IsNaN(set.state(set.n-1)) {
		set.n--
	}
	return set
}

// index gives the place among all the values of the array's ith state.
func (s stateSet) index(i int) int {
	if s.order == nil {
		return s.first + i
	}
	return s.order[s.first+i]
}

func (s stateSet) state(i int) float64 { return s.values[s.index(i)] }

// cell gives the stretch that the ith state stands for, as the file states it if it does.
func (s stateSet) cell(i int) reduce.Interval {
	if s.bounds != nil {
		if stated, ok := reduce.StatedCell(s.bounds[s.index(i)], s.state(i)); ok {
			return stated
		}
	}
	return s.implied(s.state, i, s.n)
}

// sampling is a way to find the samples for a display state.
type sampling uint8

const (
	exactly sampling = iota
	nearest
	linearly
)

// find gives the state i that shows at d or, between two, its neighbour's share.
func (s stateSet) find(d float64, how sampling) (i, neighbour int, share float64, found bool) {
	above := sort.Search(s.n, func(i int) bool { return s.state(i) >= d })
	if above < s.n && s.state(above) == d {
		return above, above, 0, true
	}
	if s.n == 0 || how == exactly {
		return 0, 0, 0, false
	}
	near, far := max(above-1, 0), min(above, s.n-1)
	if s.state(far)-d < d-s.state(near) {
		near, far = far, near
	}
	const float32Slack = 1e-7 // a state stored in single precision still matches its decimal spelling
	slack := float32Slack * math.Abs(d)
	if how == linearly && near != far {
		return near, far, (d - s.state(near)) / (s.state(far) - s.state(near)), true
	}
	for _, i := range [2]int{near, far} {
		if cell := s.cell(i); cell.Low-slack <= d && d <= cell.High+slack {
			return i, i, 0, true
		}
	}
	return 0, 0, 0, false
}
