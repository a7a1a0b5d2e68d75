package dataflow

import "math"

// List is a slice as a comparable value, for the inputs of a node. Lists of equal items are equal.
type List[T comparable] struct{ last any }

type link[T comparable] struct {
	item   T
	before List[T]
}

// ListOf lists some items.
func ListOf[T comparable](items ...T) (l List[T]) {
	for _, item := range items {
		l = l.With(item)
	}
	return l
}

// With gives the list with one more item.
func (l List[T]) With(item T) List[T] { return List[T]{link[T]{item, l}} }

// Floats is a list of numbers in which NaN equals itself.
type Floats = List[uint64]

// FloatsOf lists some numbers.
func FloatsOf(numbers ...float64) (l Floats) {
	for _, v := range numbers {
		l = l.With(math.Float64bits(v))
	}
	return l
}
