package transforms

import (
	"slices"

	"github.com/avid/avid/data"
)

// extend brings all of an axis into reach, in the order of its storage.
func (x *index) extend(a *data.Axis) *index {
	if a.Parent == nil {
		return x.with(a, lookup{dim: &dim{n: a.Len}})
	}
	parent := x.lookups[a.Parent]
	var l listing
	for row := range parent.dim.n {
		k := parent.position(row)
		for at := a.Offsets[k]; at < a.Offsets[k+1]; at++ {
			l.owners = append(l.owners, row)
			if parent.at != nil {
				l.at = append(l.at, at)
			}
		}
	}
	x, _ = l.apply(x, parent.dim, a)
	return x
}

// listing is the samples that some arrays show, one array after another.
type listing struct {
	owners   []int // the row of the arrays' dim that each belongs to
	at, next []int // as in a lookup
	share    []float64
	states   []float64 // the display states that they stand for, if resampled
}

func (l *listing) add(owner, at int) {
	l.owners = append(l.owners, owner)
	l.at = append(l.at, at)
}

// apply puts the samples in place of the arrays, whose dim is nil if there is just one.
func (l *listing) apply(x *index, arrays *dim, a *data.Axis) (*index, *dim) {
	d := &dim{n: len(l.owners)}
	if arrays != nil {
		x, d = x.pick(arrays, l.owners)
		d.mixed = arrays.n != 1
	}
	return x.with(a, lookup{dim: d, at: l.at, next: l.next, share: l.share}), d
}

// eachArray visits the arrays of a domain that are in reach. It gives the dim along which they lie.
// The offset turns a state's index into its position on the axis.
func (x *index) eachArray(a *data.Axis, sets *stateSets, visit func(row int, set stateSet, offset int)) (*index, *dim) {
	if a.Parent != nil {
		parent := x.lookups[a.Parent]
		for row := range parent.dim.n {
			visit(row, sets.array(parent.position(row)), 0)
		}
		return x, parent.dim
	}
	var arrays *dim
	n := 1
	if dims := x.dimsOf(series{axes: sets.outer}); len(dims) > 0 {
		x, arrays = x.flatten(dims)
		n = arrays.n
	}
	for row := range n {
		k := 0
		for _, outer := range sets.outer {
			if l := x.lookups[outer]; l.dim == arrays {
				k = k*outer.Len + l.position(row)
			} else {
				k = k*outer.Len + l.position(0)
			}
		}
		visit(row, sets.array(k), -sets.ends[k])
	}
	return x, arrays
}

// resample brings a domain into reach at the given display states, leaving out those that an array
// has no sample for (paper 4.2). Selecting is resampling to one state.
func (x *index) resample(a *data.Axis, sets *stateSets, states []float64, how sampling) (*index, series) {
	var l listing
	x, arrays := x.eachArray(a, sets, func(row int, set stateSet, offset int) {
		for _, d := range states {
			i, neighbour, share, found := set.find(d, how)
			if !found {
				continue
			}
			l.add(row, set.index(i)+offset)
			l.states = append(l.states, d)
			if how == linearly {
				l.next = append(l.next, set.index(neighbour)+offset)
				l.share = append(l.share, share)
			}
		}
	})
	if !slices.ContainsFunc(l.share, func(share float64) bool { return share != 0 }) {
		l.next = nil
		l.share = nil
	}
	x, d := l.apply(x, arrays, a)
	return x.attach(data.NewColumn(l.states), d)
}

// ascend brings a domain into reach in the order of its states, leaving out those that are MISSING.
func (x *index) ascend(a *data.Axis, sets *stateSets) *index {
	if sets.order == nil {
		return x.extend(a)
	}
	var l listing
	x, arrays := x.eachArray(a, sets, func(row int, set stateSet, offset int) {
		for i := range set.n {
			l.add(row, set.index(i)+offset)
		}
	})
	x, _ = l.apply(x, arrays, a)
	return x
}
