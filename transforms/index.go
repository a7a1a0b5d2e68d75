package transforms

import (
	"maps"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
)

// index is a box of samples, and the way from each to the data's axes. Selecting, resampling, sorting
// and flattening make a new index and leave the data alone. An index is not changed once made.
type index struct {
	dims []*dim
	// lookups has an entry for each axis in reach. One whose dim is not among dims stays at its first row.
	lookups map[*data.Axis]lookup
	memory  *loan.Loan // for what is read through it, if that is soon done with
}

func (x *index) borrowing(l *loan.Loan) *index { return &index{x.dims, x.lookups, l} }

// dim is one edge of an index.
type dim struct {
	n     int
	mixed bool // it runs through several arrays, or several axes, end to end
}

// lookup leads from the rows of a dim to the positions on an axis.
type lookup struct {
	dim *dim
	at  []int // nil if row i is position i
	// next and share are set where a row lies between two positions.
	next  []int
	share []float64
}

func (l lookup) position(row int) int {
	if l.at == nil {
		return row
	}
	return l.at[row]
}

// through gives the lookup for a dim whose row i is the old dim's rows[i].
func (l lookup) through(d *dim, rows []int) lookup {
	if l.at == nil {
		return lookup{dim: d, at: rows}
	}
	return lookup{dim: d, at: take(l.at, rows), next: take(l.next, rows), share: take(l.share, rows)}
}

func take[T any, I int | int32](from []T, rows []I) []T {
	if from == nil {
		return nil
	}
	taken := make([]T, len(rows))
	for i, row := range rows {
		taken[i] = from[row]
	}
	return taken
}

// fullIndex ranges over all of each axis, whether ragged or not.
func fullIndex(axes []*data.Axis) *index {
	x := &index{lookups: map[*data.Axis]lookup{}}
	for _, a := range axes {
		d := &dim{n: a.Len}
		x.dims = append(x.dims, d)
		x.lookups[a] = lookup{dim: d}
	}
	return x
}

func (x *index) shape() []int { return shapeOf(x.dims) }

func shapeOf(dims []*dim) []int {
	shape := make([]int, len(dims))
	for i, d := range dims {
		shape[i] = d.n
	}
	return shape
}

func (x *index) dimOf(a *data.Axis) *dim { return x.lookups[a].dim }

// dimsOf lists, in the index's order, the dims along which any of the series varies.
func (x *index) dimsOf(all ...series) []*dim {
	return slices.DeleteFunc(slices.Clone(x.dims), func(d *dim) bool {
		return d.n == 1 || !slices.ContainsFunc(all, func(s series) bool { return x.reaches(d, s) })
	})
}

func (x *index) reaches(d *dim, s series) bool {
	return slices.ContainsFunc(s.axes, func(a *data.Axis) bool { return x.dimOf(a) == d })
}

// over gives the index of some of the dims, in a new order.
func (x *index) over(dims []*dim) *index { return &index{dims: dims, lookups: x.lookups} }

// with brings an axis into reach along one of the dims, or along a new one.
func (x *index) with(a *data.Axis, l lookup) *index {
	y := &index{dims: x.dims, lookups: maps.Clone(x.lookups)}
	if !slices.Contains(y.dims, l.dim) {
		y.dims = append(slices.Clip(y.dims), l.dim)
	}
	y.lookups[a] = l
	return y
}

// pick replaces a dim by some of its rows, in any order and number.
func (x *index) pick(old *dim, rows []int) (*index, *dim) {
	d := &dim{n: len(rows), mixed: old.mixed}
	y := &index{dims: slices.Clone(x.dims), lookups: maps.Clone(x.lookups)}
	y.dims[slices.Index(y.dims, old)] = d
	for a, l := range y.lookups {
		if l.dim == old {
			y.lookups[a] = l.through(d, rows)
		}
	}
	return y, d
}

// flatten replaces dims by one that runs through them all, the last fastest.
func (x *index) flatten(dims []*dim) (*index, *dim) {
	if len(dims) == 1 {
		return x, dims[0]
	}
	d := &dim{n: size(shapeOf(dims)), mixed: true}
	y := &index{lookups: maps.Clone(x.lookups)}
	for _, old := range x.dims {
		if !slices.Contains(dims, old) {
			y.dims = append(y.dims, old)
		} else if !slices.Contains(y.dims, d) {
			y.dims = append(y.dims, d)
		}
	}
	if len(dims) == 0 {
		y.dims = append(y.dims, d)
	}
	for _, old := range dims {
		rows := ordinals[int](dims, []*dim{old}, whole(shapeOf(dims)))
		for a, l := range x.lookups {
			if l.dim == old {
				y.lookups[a] = l.through(d, rows)
			}
		}
	}
	return y, d
}

// ordinals gives each sample in a box over dims its number among the samples of the dims in kept.
func ordinals[I int | int32](dims, kept []*dim, b box) []I {
	numbers := make([]I, 1, max(1, size(b.count)))
	if size(b.count) == 0 {
		return numbers[:0]
	}
	for i, d := range slices.Backward(dims) {
		stride := 0
		if k := slices.Index(kept, d); k >= 0 {
			stride = size(shapeOf(kept[k+1:]))
		}
		inner := len(numbers)
		numbers = numbers[:inner*b.count[i]]
		for row := b.count[i] - 1; row >= 0; row-- {
			offset := I((b.start[i] + row) * stride)
			part := numbers[row*inner:][:inner]
			for j, n := range numbers[:inner] {
				part[j] = n + offset
			}
		}
	}
	return numbers
}
