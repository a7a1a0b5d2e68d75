package data

import (
	"fmt"
	"slices"
)

// Number is a native sample type.
type Number interface {
	int8 | uint8 | int16 | uint16 | int32 | uint32 | int64 | uint64 | float32 | float64
}

// Column is a strided view of native samples, slowest axis first. NaN is MISSING, so a column with
// gaps has a floating-point type. Views share their samples, and nobody writes to them.
type Column struct {
	store   store
	offset  int
	shape   []int
	strides []int
}

// NewColumn views samples, last axis fastest, without copying. With no shape, the column has one axis.
func NewColumn[T Number](samples []T, shape ...int) Column {
	if shape == nil {
		shape = []int{len(samples)}
	}
	if size(shape) != len(samples) {
		panic(fmt.Sprintf("data: %d samples do not have the shape %v", len(samples), shape))
	}
	return Column{store: slice[T](samples), shape: slices.Clone(shape), strides: denseStrides(shape)}
}

// Constant is a column with the same value everywhere. With no shape, it is a single value.
func Constant(value float64, shape ...int) Column {
	return Column{store: slice[float64]{value}, shape: slices.Clone(shape), strides: make([]int, len(shape))}
}

// Shape gives the length of each axis. The caller must not change it.
func (c Column) Shape() []int { return c.shape }

// Len counts the samples.
func (c Column) Len() int {
	if c.store == nil {
		return 0
	}
	return size(c.shape)
}

// Varies reports whether the column has samples of its own along an axis, rather than repeating one.
func (c Column) Varies(axis int) bool { return c.strides[axis] != 0 }

// At returns one sample.
func (c Column) At(index ...int) float64 {
	at := c.offset
	for axis, i := range index {
		at += i * c.strides[axis]
	}
	return c.store.at(at)
}

// Read returns the view of a box, and makes a Column a Source. It never fails.
func (c Column) Read(start, count []int) (Column, error) { return c.Slice(start, count), nil }

// Slice views a box of the column.
func (c Column) Slice(start, count []int) Column {
	for axis, i := range start {
		c.offset += i * c.strides[axis]
	}
	c.shape = slices.Clone(count)
	return c
}

// Arrange views the column with other axes: the result's axis i is c's axis from[i] or, where that is
// negative, a repetition shape[i] long. Axes of c that from leaves out stay at their first index.
func (c Column) Arrange(from, shape []int) Column {
	strides := make([]int, len(from))
	for i, axis := range from {
		if axis >= 0 {
			strides[i] = c.strides[axis]
		}
	}
	c.shape, c.strides = slices.Clone(shape), strides
	return c
}

// Every views the first index of one axis, and every step-th after it.
func (c Column) Every(axis, step int) Column {
	c.shape, c.strides = slices.Clone(c.shape), slices.Clone(c.strides)
	c.shape[axis], c.strides[axis] = (c.shape[axis]+step-1)/step, c.strides[axis]*step
	return c
}

// Reverse views the column with one axis running the other way.
func (c Column) Reverse(axis int) Column {
	c.offset += max(0, c.shape[axis]-1) * c.strides[axis]
	c.strides = slices.Clone(c.strides)
	c.strides[axis] = -c.strides[axis]
	return c
}

// Reshape gives the same samples, last axis fastest, another shape. It copies them if they are scattered.
func (c Column) Reshape(shape ...int) Column {
	if size(shape) != c.Len() {
		panic(fmt.Sprintf("data: cannot reshape %v to %v", c.shape, shape))
	}
	return Column{store: c.packed(), shape: slices.Clone(shape), strides: denseStrides(shape)}
}

// Native returns the samples as a slice of their own type, such as []uint8, last axis fastest.
// It copies them only if they are scattered.
func (c Column) Native() any { return c.packed().native() }

// Floats returns the samples, last axis fastest. It copies them unless they are float64 in that order.
func (c Column) Floats() []float64 {
	if own, ok := c.store.(slice[float64]); ok && c.dense() {
		return own[c.offset : c.offset+c.Len() : c.offset+c.Len()]
	}
	return c.AppendFloats(nil)
}

// AppendFloats appends the samples to dst, last axis fastest.
func (c Column) AppendFloats(dst []float64) []float64 {
	at := len(dst)
	dst = slices.Grow(dst, c.Len())[:at+c.Len()]
	c.rows(func(offset, stride, n int) {
		c.store.floats(dst[at:at+n], offset, stride)
		at += n
	})
	return dst
}

// Take copies the given indices of one axis, in their order.
func (c Column) Take(axis int, indices []int) Column {
	shape := slices.Clone(c.shape)
	shape[axis] = len(indices)
	return Column{store: c.store.take(c, axis, indices), shape: shape, strides: denseStrides(shape)}
}

// Concat joins columns along an axis. Unless all have one sample type, the result is float64.
func Concat(axis int, parts ...Column) Column {
	if len(parts) == 1 {
		return parts[0]
	}
	shape := slices.Clone(parts[0].shape)
	shape[axis] = 0
	for _, p := range parts {
		shape[axis] += p.shape[axis]
	}
	joined, ok := parts[0].store.concat(parts, size(shape[:axis]))
	if !ok {
		wide := make([]Column, len(parts))
		for i, p := range parts {
			wide[i] = NewColumn(p.Floats(), p.shape...)
		}
		return Concat(axis, wide...)
	}
	return Column{store: joined, shape: shape, strides: denseStrides(shape)}
}

func (c Column) packed() store {
	if c.store == nil {
		return slice[float64](nil)
	}
	return c.store.pack(c)
}

func (c Column) dense() bool {
	step := 1
	for axis, n := range slices.Backward(c.shape) {
		if n != 1 && c.strides[axis] != step {
			return false
		}
		step *= n
	}
	return step > 0
}

// rows visits the samples in order, as the longest evenly strided runs that there are.
func (c Column) rows(visit func(offset, stride, n int)) {
	if c.Len() == 0 {
		return
	}
	outer, stride, n := len(c.shape), 1, 1
	for ; outer > 0; outer-- {
		length, step := c.shape[outer-1], c.strides[outer-1]
		if n == 1 {
			stride = step
		} else if length != 1 && step != stride*n {
			break
		}
		n *= length
	}
	index := make([]int, outer)
	offset := c.offset
	for {
		visit(offset, stride, n)
		axis := outer - 1
		for ; axis >= 0 && index[axis] == c.shape[axis]-1; axis-- {
			offset -= index[axis] * c.strides[axis]
			index[axis] = 0
		}
		if axis < 0 {
			return
		}
		index[axis]++
		offset += c.strides[axis]
	}
}

func size(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}

func denseStrides(shape []int) []int {
	strides := make([]int, len(shape))
	step := 1
	for axis, n := range slices.Backward(shape) {
		strides[axis] = step
		step *= max(n, 1)
	}
	return strides
}
