package block

import (
	"context"
	"slices"
	"sort"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream"
)

// mostAtOnce bounds the parts that one read has in hand, each of which may be an open file.
const mostAtOnce = 8

// Parts reads a box of one of several arrays. It is called concurrently.
type Parts func(part int, start, count []int) (data.Column, error)

// Stack is a data.Source whose slowest axes count through arrays of one shape.
type Stack struct {
	Outer []int // the lengths of those axes
	Parts Parts
}

// Read reads the parts that a box touches, in parallel.
func (s Stack) Read(start, count []int) (data.Column, error) {
	rank := len(s.Outer)
	joined, err := concat(0, product(count[:rank]), func(n int) (data.Column, error) {
		part, stride := 0, 1
		for axis := rank - 1; axis >= 0; axis-- {
			part += (start[axis] + n%count[axis]) * stride
			n, stride = n/count[axis], stride*s.Outer[axis]
		}
		box, err := s.Parts(part, start[rank:], count[rank:])
		if err != nil {
			return box, err
		}
		return box.Reshape(box.Len()), nil
	})
	if err != nil {
		return joined, err
	}
	return joined.Reshape(count...), nil
}

// Chain is a data.Source of arrays laid end to end along one of their axes.
type Chain struct {
	Axis    int
	Offsets []int // part i has the indices from Offsets[i] up to Offsets[i+1], and at least one
	Parts   Parts
}

// Read reads the parts that a box touches, in parallel.
func (c Chain) Read(start, count []int) (data.Column, error) {
	low, high := start[c.Axis], start[c.Axis]+count[c.Axis]
	first := sort.SearchInts(c.Offsets, low+1) - 1
	return concat(c.Axis, sort.SearchInts(c.Offsets, high)-first, func(n int) (data.Column, error) {
		part := first + n
		start := slices.Clone(start)
		count := slices.Clone(count)
		from := max(low, c.Offsets[part])
		start[c.Axis], count[c.Axis] = from-c.Offsets[part], min(high, c.Offsets[part+1])-from
		return c.Parts(part, start, count)
	})
}

func concat(axis, n int, read func(i int) (data.Column, error)) (data.Column, error) {
	boxes := make([]data.Column, n)
	err := stream.ForWorker(context.Background(), n, 1, min(stream.Workers(), mostAtOnce), func(_, i, _ int) (err error) {
		boxes[i], err = read(i)
		return err
	})
	if err != nil {
		return data.Column{}, err
	}
	return data.Concat(axis, boxes...), nil
}

// Permuted is a data.Source whose axis i is axis From[i] of another. Axes that From leaves out stay at index 0.
type Permuted struct {
	Source data.Source
	Rank   int // of Source
	From   []int
}

// Read views the matching box of the source.
func (p Permuted) Read(start, count []int) (data.Column, error) {
	first, length := make([]int, p.Rank), slices.Repeat([]int{1}, p.Rank)
	for i, axis := range p.From {
		first[axis], length[axis] = start[i], count[i]
	}
	box, err := p.Source.Read(first, length)
	if err != nil {
		return box, err
	}
	return box.Arrange(p.From, count), nil
}
