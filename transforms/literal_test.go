package transforms_test

// The display algorithm done literally, on a tiny display whose every domain has the states 0, 1 and 2.
// It shares no code with the engine: each transform builds its whole result, place by place.

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/typelang"
)

const states = 3

// A value is nil (MISSING), a []float64 (scalar), a []any (tuple) or an []item (array).
type item struct {
	state []float64
	value any
}

// place gives a state to each dimension that an object has: PX, T, S1.0, and so on.
type place map[string]float64

func (p place) key() string { return fmt.Sprint(map[string]float64(p)) }

func (p place) with(q place) place {
	both := place{}
	maps.Copy(both, p)
	maps.Copy(both, q)
	return both
}

// cell has the numbers pooled at one place, for each range or component.
type cell struct {
	at   place
	pool map[string][]float64
}

var isMember = map[string][]float64{"TWO": {1}}

// composited pools the cells that have one place.
func composited(cells []cell) []cell {
	var out []cell
	seen := map[string]int{}
	for _, c := range cells {
		i, ok := seen[c.at.key()]
		if !ok {
			i, seen[c.at.key()], out = len(out), len(out), append(out, cell{c.at, map[string][]float64{}})
		}
		for q, numbers := range c.pool {
			out[i].pool[q] = append(out[i].pool[q], numbers...)
		}
	}
	return out
}

// shown is a transformed type, with the function that transforms its objects. It is nil for NULL.
type shown struct {
	dims   []string
	ranges []string
	cells  func(value any) []cell
}

func (s *shown) hasSpace() bool { return slices.ContainsFunc(s.dims, isAxis) }

func (s *shown) clashes(dims []string) bool {
	return slices.ContainsFunc(dims, func(d string) bool { return slices.Contains(s.dims, d) })
}

func isAxis(dim string) bool { return dim[0] == 'P' }

type literal struct {
	targets map[string]string // display atoms, by application atom
	last    int               // the highest selector's number
}

// dims names the dimensions or range components of a display atom for an atom of n components.
func dims(target string, n int) []string {
	var names []string
	for k := range n {
		switch {
		case target == "P3":
			names = append(names, "P"+"XYZ"[k:k+1])
		case isAxis(target):
			names = append(names, "P"+target[k+1:k+2])
		case target[0] == 'S':
			names = append(names, fmt.Sprintf("%s.%d", target, k))
		case n > 1:
			names = append(names, target+"."+"xyz"[k:k+1])
		default:
			names = append(names, target)
		}
	}
	return names
}

func located(dims []string, state []float64) place {
	at := place{}
	for k, d := range dims {
		at[d] = state[k]
	}
	return at
}

func valued(ranges []string, state []float64) map[string][]float64 {
	pool := map[string][]float64{}
	for k, q := range ranges {
		pool[q] = []float64{state[k]}
	}
	return pool
}

func (l *literal) dimsOf(a *typelang.Atom) []string {
	return dims(l.targets[a.Name], a.Class.Components())
}

func (l *literal) lives(t *typelang.Type) bool {
	switch {
	case t.IsScalar():
		return l.targets[t.Atom.Name] != ""
	case t.IsArray():
		return l.lives(t.Range)
	}
	return slices.ContainsFunc(t.Elems, l.lives)
}

func (l *literal) transform(t *typelang.Type) *shown {
	var s *shown
	switch {
	case !l.lives(t):
		return nil
	case t.IsArray():
		s = l.array(t.Atom, l.transform(t.Range), true)
	case t.IsTuple():
		s = l.tuple(t.Elems)
	case l.targets[t.Atom.Name][0] == 'R':
		own := l.dimsOf(t.Atom)
		s = &shown{ranges: own, cells: func(v any) []cell { return []cell{{place{}, valued(own, v.([]float64))}} }}
	default:
		own := l.dimsOf(t.Atom)
		s = &shown{own, []string{"TWO"}, func(v any) []cell { return []cell{{located(own, v.([]float64)), isMember}} }}
	}
	return &shown{s.dims, s.ranges, func(v any) []cell {
		if v == nil {
			return nil
		}
		return s.cells(v)
	}}
}

func (l *literal) array(domain *typelang.Atom, y *shown, resample bool) *shown {
	each := func(change func(state []float64, c cell) cell) func(any) []cell {
		return func(v any) (cells []cell) {
			for _, it := range v.([]item) {
				for _, c := range y.cells(it.value) {
					cells = append(cells, change(it.state, c))
				}
			}
			return composited(cells)
		}
	}
	target := l.targets[domain.Name]
	if target == "" {
		return &shown{y.dims, y.ranges, each(func(_ []float64, c cell) cell { return c })}
	}
	own := l.dimsOf(domain)
	if target[0] == 'R' && slices.Equal(y.ranges, []string{"TWO"}) {
		return &shown{y.dims, own, each(func(state []float64, c cell) cell { return cell{c.at, valued(own, state)} })}
	}
	if target[0] == 'R' || y.clashes(own) {
		l.last++
		own = dims(fmt.Sprint("S", l.last), len(own))
	}
	cells := each(func(state []float64, c cell) cell { return cell{c.at.with(located(own, state)), c.pool} })
	return &shown{slices.Concat(own, y.dims), y.ranges, func(v any) []cell {
		if resample && len(own) == 1 {
			return cells(resampled(v.([]item)))
		}
		return cells(v)
	}}
}

// resampled gives each display state the nearest item, the lower of two, if the state is within the array's cells.
func resampled(items []item) (out []item) {
	sorted := slices.SortedFunc(slices.Values(items), func(a, b item) int { return int(a.state[0] - b.state[0]) })
	n := len(sorted)
	if n == 0 {
		return nil
	}
	low := sorted[0].state[0] - (sorted[min(1, n-1)].state[0]-sorted[0].state[0])/2
	high := sorted[n-1].state[0] + (sorted[n-1].state[0]-sorted[max(0, n-2)].state[0])/2
	for d := 0.0; d < states; d++ {
		best := sorted[0]
		for _, it := range sorted {
			if math.Abs(it.state[0]-d) < math.Abs(best.state[0]-d) {
				best = it
			}
		}
		if low <= d && d <= high {
			out = append(out, item{[]float64{d}, best.value})
		}
	}
	return out
}

// picking transforms the elements at some places of a tuple as a tuple of their own.
func (l *literal) picking(elems []*typelang.Type, places []int) *shown {
	s := l.tuple(pick(elems, places))
	return &shown{s.dims, s.ranges, func(v any) []cell { return s.cells(pick(v.([]any), places)) }}
}

func pick[T any](all []T, places []int) (picked []T) {
	for _, i := range places {
		picked = append(picked, all[i])
	}
	return picked
}

func (l *literal) tuple(elems []*typelang.Type) *shown {
	var live, locators, corners, others []int
	scalars, shapes := 0, map[string]bool{}
	for i, e := range elems {
		if !l.lives(e) {
			continue
		}
		live = append(live, i)
		if e.IsScalar() {
			scalars++
		}
		if !e.IsScalar() || l.targets[e.Atom.Name][0] == 'R' {
			others = append(others, i)
		} else if locators = append(locators, i); isAxis(l.targets[e.Atom.Name]) {
			corners, shapes[l.targets[e.Atom.Name]] = append(corners, i), true
		}
	}
	switch {
	case len(live) < len(elems):
		return l.picking(elems, live)
	case len(elems) == 1:
		s := l.transform(elems[0])
		return &shown{s.dims, s.ranges, func(v any) []cell { return s.cells(v.([]any)[0]) }}
	case len(shapes) == 1 && len(corners) == len(elems):
		return scan(l.dimsOf(elems[0].Atom))
	case len(shapes) == 1 && len(corners) > 1 && scalars == len(elems):
		rest := slices.DeleteFunc(live, func(i int) bool { return slices.Contains(corners, i) })
		s := l.tuple(append([]*typelang.Type{{Elems: pick(elems, corners)}}, pick(elems, rest)...))
		return &shown{s.dims, s.ranges, func(v any) []cell {
			return s.cells(append([]any{pick(v.([]any), corners)}, pick(v.([]any), rest)...))
		}}
	case locators != nil && scalars == len(elems):
		return l.setTuple(elems, locators, others)
	}
	return l.general(elems, locators, others)
}

func (l *literal) setTuple(elems []*typelang.Type, locators, others []int) *shown {
	y := &shown{ranges: []string{"TWO"}, cells: func(any) []cell { return []cell{{place{}, isMember}} }}
	if others != nil {
		y = l.picking(elems, others)
	}
	rank := func(i int) int { return strings.IndexByte("STP", l.targets[elems[i].Atom.Name][0]) }
	slices.SortStableFunc(locators, func(i, j int) int { return rank(i) - rank(j) })
	for _, i := range slices.Backward(locators) {
		s := l.array(elems[i].Atom, y, false)
		y = &shown{s.dims, s.ranges, func(v any) []cell {
			if state, ok := v.([]any)[i].([]float64); ok {
				return s.cells([]item{{state, v}})
			}
			return nil
		}}
	}
	return y
}

func (l *literal) general(elems []*typelang.Type, locators, others []int) *shown {
	taken := &shown{}
	for _, i := range locators {
		if taken.clashes(l.dimsOf(elems[i].Atom)) {
			locators, others = nil, slices.Sorted(slices.Values(slices.Concat(locators, others)))
			break
		}
		taken.dims = append(taken.dims, l.dimsOf(elems[i].Atom)...)
	}
	var parts []*shown
	for _, i := range others {
		y := l.transform(elems[i])
		part := &shown{dims: y.dims, ranges: y.ranges}
		placing := slices.DeleteFunc(slices.Clone(locators), func(k int) bool { return y.clashes(l.dimsOf(elems[k].Atom)) })
		for _, k := range placing {
			part.dims = slices.Concat(part.dims, l.dimsOf(elems[k].Atom))
		}
		part.cells = func(v any) (cells []cell) {
			fields := v.([]any)
			if slices.ContainsFunc(locators, func(k int) bool { return fields[k] == nil }) {
				return nil
			}
			for _, c := range y.cells(fields[i]) {
				for _, k := range placing {
					c.at = c.at.with(located(l.dimsOf(elems[k].Atom), fields[k].([]float64)))
				}
				cells = append(cells, c)
			}
			return cells
		}
		parts = append(parts, part)
	}
	return embed(parts)
}

// embed is embed, distribute and composite.
func embed(parts []*shown) *shown {
	all := &shown{}
	for _, part := range parts {
		all.dims, all.ranges = slices.Concat(all.dims, part.dims), slices.Concat(all.ranges, part.ranges)
	}
	all.dims, all.ranges = slices.Compact(slices.Sorted(slices.Values(all.dims))), slices.Compact(slices.Sorted(slices.Values(all.ranges)))
	all.cells = func(v any) []cell {
		var placed, bare []cell
		for _, part := range parts {
			cells := part.cells(v)
			for _, d := range all.dims {
				if !slices.Contains(part.dims, d) && (!isAxis(d) || part.hasSpace()) {
					cells = extended(cells, d)
				}
			}
			if part.hasSpace() || !all.hasSpace() {
				placed = append(placed, cells...)
			} else {
				bare = append(bare, cells...)
			}
		}
		for _, spot := range composited(placed) {
			for _, c := range bare {
				if maps.Equal(spot.at.with(c.at), spot.at) {
					placed = append(placed, cell{spot.at, c.pool})
				}
			}
		}
		return composited(placed)
	}
	return all
}

// extended puts cells at every state of T or a selector, or at the lowest of an axis.
func extended(cells []cell, dim string) (out []cell) {
	for _, c := range cells {
		for state := 0.0; state < states && (state == 0 || !isAxis(dim)); state++ {
			out = append(out, cell{c.at.with(place{dim: state}), c.pool})
		}
	}
	return out
}

// scan finds the cells that a shape enters by visiting a fine lattice of mixtures of its vertices.
func scan(axes []string) *shown {
	const parts = 36
	return &shown{axes, []string{"TWO"}, func(v any) (cells []cell) {
		vertices := v.([]any)
		if slices.ContainsFunc(vertices, func(vertex any) bool { return vertex == nil }) {
			return nil
		}
		var entered [states][states][states]bool
		var mix func(i, left int, sum [3]int)
		mix = func(i, left int, sum [3]int) {
			if i == len(vertices) {
				if onEdge := slices.ContainsFunc(sum[:], func(x int) bool { return x%parts == parts/2 }); left == 0 && !onEdge {
					var state []float64
					for k := range sum {
						sum[k] = (sum[k] + parts/2) / parts
						state = append(state, float64(sum[k]))
					}
					if seen := &entered[sum[0]][sum[1]][sum[2]]; !*seen {
						*seen, cells = true, append(cells, cell{located(axes, state), isMember})
					}
				}
				return
			}
			for share := left; share >= 0 && (share == left || i < len(vertices)-1); share-- {
				next := sum
				for k, x := range vertices[i].([]float64) {
					next[k] += share * int(x)
				}
				mix(i+1, left-share, next)
			}
		}
		mix(0, parts, [3]int{})
		return cells
	}}
}

// grouped does the rewrites for the bins or the parts of an atom literally, on a type and on its values. The
// atom then stands for its groups, in which the states 0 and 1 are 1, and 2 is 2. What is grouped is unmapped.
type grouped struct {
	atom   *typelang.Atom
	isPart bool // a scalar's group is a further element, at the end of its tuple
}

func (g grouped) order(t *typelang.Type) (own []int) {
	var parts []int
	for i, e := range t.Elems {
		if g.isPart && e.IsScalar() && e.Atom == g.atom {
			parts = append(parts, i)
		} else {
			own = append(own, i)
		}
	}
	return append(own, parts...)
}

func (g grouped) typ(t *typelang.Type) *typelang.Type {
	switch {
	case t.IsTuple():
		tuple := &typelang.Type{}
		for _, i := range g.order(t) {
			tuple.Elems = append(tuple.Elems, g.typ(t.Elems[i]))
		}
		return tuple
	case t.IsScalar():
		return t
	case t.Atom == g.atom:
		return &typelang.Type{Atom: t.Atom, Range: &typelang.Type{Atom: &typelang.Atom{Name: "within"}, Range: g.typ(t.Range)}}
	}
	return &typelang.Type{Atom: t.Atom, Range: g.typ(t.Range)}
}

func (g grouped) value(t *typelang.Type, v any) any {
	switch {
	case v == nil || t.IsScalar() && t.Atom != g.atom:
		return v
	case t.IsScalar():
		return []float64{max(v.([]float64)[0], 1)}
	case t.IsTuple():
		var fields []any
		for _, i := range g.order(t) {
			fields = append(fields, g.value(t.Elems[i], v.([]any)[i]))
		}
		return fields
	}
	items := []item{}
	members := map[float64][]item{}
	for _, it := range v.([]item) {
		it.value = g.value(t.Range, it.value)
		items = append(items, it)
		members[max(it.state[0], 1)] = append(members[max(it.state[0], 1)], it)
	}
	if t.Atom == g.atom {
		items = items[:0]
		for _, group := range slices.Sorted(maps.Keys(members)) {
			items = append(items, item{[]float64{group}, members[group]})
		}
	}
	return items
}
