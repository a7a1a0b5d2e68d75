package govalue

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// array is a map, a slice, a grid of slices or an image.
type array struct {
	domain   *typelang.Atom
	rank     int     // how many indices an element has
	keys     *column // of a map: one for each element
	downward bool    // the second index counts a picture's rows
	elements part
	path     string // for messages

	boxes  []box // of each instance
	shared *box  // set by plan, if the instances can lie on the same axes
}

// box is the indices of an array's elements, fastest first. Beyond its rank, it is one long.
type box struct{ origin, size [3]int }

func line(n int) box { return box{size: [3]int{n, 1, 1}} }

func (b box) len() int { return b.size[0] * b.size[1] * b.size[2] }

// index gives the indices of the ith element.
func (b box) index(i int) (at [3]int) {
	for axis, n := range b.size {
		at[axis], i = b.origin[axis]+i%n, i/n
	}
	return at
}

func (a *array) dataType() *typelang.Type {
	return &typelang.Type{Atom: a.domain, Range: a.elements.dataType()}
}

func (a *array) skip() { a.boxes = append(a.boxes, line(0)) }

func (a *array) extend(other part) {
	more := other.(*array)
	a.boxes = append(a.boxes, more.boxes...)
	a.elements.extend(more.elements)
	if a.keys != nil {
		a.keys.extend(more.keys)
	}
}

func (a *array) add(v reflect.Value) error {
	if a.keys != nil {
		return a.addMap(v)
	}
	b := line(0)
	for axis, first := a.rank-1, v; axis >= 0; axis-- {
		b.size[axis] = first.Len()
		if first.Len() == 0 {
			break
		}
		first = first.Index(0)
	}
	a.boxes = append(a.boxes, b)
	if s, ok := a.elements.(*scalar); ok && a.rank > 1 {
		s.values.reserve(b.len())
	}
	return a.addRows(v, b.size[:a.rank])
}

// addRows copies nested slices, which must have the given lengths, innermost first.
func (a *array) addRows(v reflect.Value, lengths []int) error {
	inner := lengths[:len(lengths)-1]
	n := lengths[len(lengths)-1]
	if v.Len() != n {
		return diag.Errorf(diag.Pos{File: a.path}, "a grid over %s needs slices of one length, but has both %d and %d", a.domain.Name, n, v.Len()).
			Fix("for ragged data, give each level a name of its own, as in over=row column")
	}
	if s, ok := a.elements.(*scalar); ok && s.values.convert == nil && len(inner) == 0 && n > 0 {
		s.values.copyFrom(v.Index(0).Addr().UnsafePointer(), n)
		return nil
	}
	var err error
	for i := 0; i < n && err == nil; i++ {
		if len(inner) > 0 {
			err = a.addRows(v.Index(i), inner)
		} else {
			err = a.elements.add(v.Index(i))
		}
	}
	return err
}

// addMap copies a map's entries in the order of their keys. Those with a MISSING key have no place.
func (a *array) addMap(v reflect.Value) error {
	keys := reflect.MakeSlice(reflect.SliceOf(v.Type().Key()), v.Len(), v.Len())
	values := reflect.MakeSlice(reflect.SliceOf(v.Type().Elem()), v.Len(), v.Len())
	unsorted := newColumn(v.Type().Key(), tag{})
	for i, entry := 0, v.MapRange(); entry.Next(); i++ {
		keys.Index(i).SetIterKey(entry)
		values.Index(i).SetIterValue(entry)
		unsorted.add(keys.Index(i))
	}
	order, distinct := unsorted.sorted()
	if !distinct {
		return diag.Errorf(diag.Pos{File: a.path}, "two keys are the same state of %s", a.domain.Name).
			Fix("states are float64, so keep whole numbers below 2^53, and times in one zone and a microsecond apart")
	}
	a.boxes = append(a.boxes, line(len(order)))
	for _, i := range order {
		a.keys.add(keys.Index(i))
		if err := a.elements.add(values.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

// sorted lists in ascending order the values that are not MISSING, and reports whether they all differ.
func (c *column) sorted() (order []int, distinct bool) {
	numbers := c.samples.view().Floats()
	width := c.width()
	value := func(i int) []float64 { return numbers[i*width:][:width] }
	compare := func(i, j int) int {
		if labels := c.quantity.Labels; labels != nil {
			return cmp.Compare(labels[int(numbers[i])], labels[int(numbers[j])])
		}
		return slices.Compare(value(i), value(j))
	}
	order = slices.DeleteFunc(count(c.count), func(i int) bool { return slices.ContainsFunc(value(i), math.IsNaN) })
	slices.SortFunc(order, compare)
	for i := 1; i < len(order); i++ {
		if compare(order[i-1], order[i]) == 0 {
			return nil, false
		}
	}
	return order, true
}
