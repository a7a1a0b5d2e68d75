package transforms

import (
	"context"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream"
)

const (
	// memoryBlock samples of a few columns fit the processor's cache.
	memoryBlock = 1 << 15
	// fileBlock samples are enough for a reader to decode several chunks at once.
	fileBlock = 1 << 20
)

// box is a part of an index or a source.
type box struct{ start, count []int }

func whole(shape []int) box { return box{make([]int, len(shape)), shape} }

func size(shape []int) int {
	n := 1
	for _, length := range shape {
		n *= length
	}
	return n
}

// blocks cuts a shape into n boxes of at most limit samples, which follow one another in row-major order.
func blocks(shape []int, limit int) (n int, block func(i int) box) {
	if size(shape) == 0 {
		return 0, nil
	}
	edge, steps := make([]int, len(shape)), make([]int, len(shape))
	for i, length := range slices.Backward(shape) {
		edge[i] = max(1, min(length, limit))
		steps[i] = (length + edge[i] - 1) / edge[i]
		limit /= length
	}
	return size(steps), func(i int) box {
		b := box{make([]int, len(shape)), make([]int, len(shape))}
		for k := range slices.Backward(shape) {
			b.start[k] = i % steps[k] * edge[k]
			b.count[k] = min(edge[k], shape[k]-b.start[k])
			i /= steps[k]
		}
		return b
	}
}

// sweep reads a shape block by block, and consumes the blocks in order. Files are read from start to
// end by one goroutine, which suits a compressed stream; samples in memory are prepared by all.
func sweep[T any](ctx context.Context, shape []int, inMemory bool, read func(box) (T, error), consume func(T) error) error {
	limit := fileBlock
	run := stream.Ahead[T]
	ahead := 2
	if inMemory {
		limit = memoryBlock
		run = stream.Ordered[T]
		ahead = 4 * stream.Workers()
	}
	n, block := blocks(shape, limit)
	if n == 1 {
		item, err := read(block(0))
		if err != nil {
			return err
		}
		return consume(item)
	}
	return run(ctx, n, ahead, func(i int) (T, error) { return read(block(i)) }, func(_ int, item T) error { return consume(item) })
}

func isInMemory(source data.Source) bool {
	switch s := source.(type) {
	case data.Column, data.Steps:
		return true
	case stored:
		return allInMemory(s.value.reads())
	}
	return false
}

func allInMemory(all []series) bool {
	return !slices.ContainsFunc(all, func(s series) bool { return !isInMemory(s.source) })
}

// compact views a column without its repetitions.
func compact(c data.Column) data.Column {
	count := slices.Clone(c.Shape())
	for axis := range count {
		if !c.Varies(axis) {
			count[axis] = min(count[axis], 1)
		}
	}
	return c.Slice(make([]int, len(count)), count)
}

// broadcast repeats a column along its axes of length 1, to fill a shape.
func broadcast(c data.Column, shape []int) data.Column {
	from := make([]int, len(shape))
	for axis, n := range shape {
		from[axis] = axis
		if c.Shape()[axis] != n {
			from[axis] = -1
		}
	}
	return c.Arrange(from, shape)
}

// along gives a column of the shape that has the values along one axis.
func along(values []float64, axis int, shape []int) data.Column {
	from := slices.Repeat([]int{-1}, len(shape))
	from[axis] = 0
	return data.NewColumn(values).Arrange(from, shape)
}
