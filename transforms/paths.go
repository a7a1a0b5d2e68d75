package transforms

import (
	"math"
	"slices"

	"github.com/avid/avid/mapping"
)

// paths lists the samples so that neighbours along a joined track follow one another. Samples are on
// one path if they agree in the states of every other domain.
func (s *strand) paths(joined *track) (*draft, error) {
	last := s.index.dimOf(joined.axis)
	dims := slices.DeleteFunc(s.placeDims(), func(d *dim) bool { return d == last })
	const pointBytes = 40 // its coordinates, and their copies on the way to a picture
	if err := hold(countSamples(append(dims, last)), pointBytes); err != nil {
		return nil, err
	}
	x, d := s.index.flatten(append(dims, last))
	keys, err := x.over([]*dim{d}).loadAll(s.pathKeys(x, d, joined))
	if err != nil {
		return nil, err
	}
	runs := []int{0, d.n}
	var groups []int
	if len(keys) > 0 || joined.unsorted {
		paths := group(keys, d.n, math.MaxInt)
		var rows []int
		rows, runs = paths.gathered()
		if joined.unsorted {
			states, err := x.over([]*dim{d}).floats(joined.states)
			if err != nil {
				return nil, err
			}
			for i := range paths.firsts {
				slices.SortStableFunc(rows[runs[i]:runs[i+1]], func(a, b int) int { return missingLast(states[a], states[b]) })
			}
		}
		if len(rows) != d.n || !slices.IsSorted(rows) {
			x, d = x.pick(d, rows)
		}
		groups = arraysOf(keys, paths.firsts)
		if outer := s.tracks[0]; groups == nil && outer != joined && !outer.selected && x.dimOf(outer.axis).n == 1 {
			groups = make([]int, len(paths.firsts)) // a lone array, such as a file's one polygon, gives no key
		}
	}
	list, err := s.withIndex(x).grid([]*dim{d})
	if err == nil {
		list.Runs, list.Groups = runs, groups
	}
	return list, err
}

// pathKeys gives what tells the paths along a flattened dim apart, outermost first.
func (s *strand) pathKeys(x *index, d *dim, joined *track) []series {
	var keys []series
	for _, t := range s.tracks {
		switch {
		case t == joined || t.selected || x.dimOf(t.axis) != d || t.slot.grouped == joined.slot:
		case t.slot == joined.slot.grouped:
			keys = append(keys, joined.slot.cycles())
		case t.strict || t.slot.grouped != nil:
			keys = append(keys, t.states)
		default:
			keys = append(keys, counting(t.axis))
		}
	}
	if joined.unsorted {
		keys = append(keys, s.categories()...)
	}
	return keys
}

// categories lists the scalars that give names to a range.
func (s *strand) categories() []series {
	var all []series
	for _, v := range s.values {
		if v.isCategory() {
			all = append(all, v.series)
		}
	}
	return all
}

// isCategory reports whether the value is a scalar that names a group of samples: a category, a bin or a part of a date.
func (v value) isCategory() bool {
	return v.slot != nil && !v.slot.site.array && (v.slot.isCategory() || v.slot.pools) && v.rule.name != mapping.Count
}

// arraysOf numbers the paths, which begin at the given rows, by all their keys but the innermost.
func arraysOf(keys [][]float64, firsts []int) []int {
	if len(keys) < 2 {
		return nil
	}
	var outer [][]float64
	for _, key := range keys[:len(keys)-1] {
		outer = append(outer, take(key, firsts))
	}
	var arrays []int
	for _, i := range group(outer, len(firsts), math.MaxInt).groups {
		arrays = append(arrays, int(i))
	}
	return arrays
}
