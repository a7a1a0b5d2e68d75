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
		case t == joined || t.selected || x.dimOf(t.axis) != d:
		case t.strict:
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
		if v.slot != nil && !v.slot.site.array && v.slot.isCategory() && v.rule.name != mapping.Count {
			all = append(all, v.series)
		}
	}
	return all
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
