package transforms

import (
	"context"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/loan"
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

// access says how some sources are best read.
type access uint8

const (
	inOrder  access = iota // from start to end by one goroutine, which suits a compressed stream
	anyOrder               // from a file, by several
	inMemory
)

// accessTo gives the way that suits all the series.
func accessTo(all ...series) access {
	least := inMemory
	for _, s := range all {
		switch stored, isStored := s.source.(stored); {
		case isStored:
			least = min(least, accessTo(stored.value.reads()...))
		case isInMemory(s.source):
		case loan.InAnyOrder(s.source):
			least = min(least, anyOrder)
		default:
			least = inOrder
		}
	}
	return least
}

// sweep reads a shape block by block, and consumes the blocks in order. The memory that is lent for a block
// is used again once that is consumed.
func sweep[T any](ctx context.Context, shape []int, how access, read func(box, *loan.Loan) (T, error), consume func(T) error) error {
	const mostReaders, blockBytes = 8, 32 * fileBlock
	limit := fileBlock
	run := stream.Ordered[T]
	ahead := max(2, budget.AtOnce(min(stream.Workers(), mostReaders)+1, blockBytes))
	switch how {
	case inOrder:
		run = stream.Ahead[T]
		ahead = 2
	case inMemory:
		limit = memoryBlock
		ahead = 4 * stream.Workers()
	}
	n, block := blocks(shape, limit)
	if n == 1 {
		item, err := read(block(0), nil)
		if err != nil {
			return err
		}
		return consume(item)
	}
	loans := make([]*loan.Loan, ahead)
	for i := range loans {
		loans[i] = spareLoans.Get().(*loan.Loan)
		defer spareLoans.Put(loans[i])
	}
	produce := func(i int) (T, error) {
		loans[i%ahead].Renew()
		return read(block(i), loans[i%ahead])
	}
	return run(ctx, n, ahead, produce, func(_ int, item T) error { return consume(item) })
}

// spareLoans spares each of many frames the cost of fresh pages.
var spareLoans = sync.Pool{New: func() any { return new(loan.Loan) }}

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
