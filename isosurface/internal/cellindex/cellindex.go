// Package cellindex is a field on a program's own mesh, with or without a span-space index over its blocks of cells.
package cellindex

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/isosurface/internal/spanspace"
)

// Field has a value at each node of a mesh.
type Field struct {
	*topology.Mesh
	Values []float64
	index  *spanspace.Index // may be nil
}

// New copies samples, positions of some dimensions, and cells whose number of corners tells their shape.
// Without starts, each cell is a simplex.
func New[T stream.Sample](ctx context.Context, samples []T, positions []float64, dimensions int, corners, starts []int32, shapeOf func(corners int) (topology.Shape, bool)) (Field, error) {
	n := len(samples)
	if len(positions) != dimensions*n {
		return Field{}, fmt.Errorf("%d samples need %d coordinates, not %d", n, dimensions*n, len(positions))
	}
	m := &topology.Mesh{Cells: &topology.Cells{Nodes: n, Corners: slices.Clone(corners), Starts: slices.Clone(starts)}}
	if starts == nil && len(corners)%(dimensions+1) != 0 {
		return Field{}, fmt.Errorf("%d corners do not make cells of %d", len(corners), dimensions+1)
	}
	for start := 0; starts == nil && start <= len(corners); start += dimensions + 1 {
		m.Starts = append(m.Starts, int32(start))
	}
	for cell := range len(m.Starts) - 1 {
		size := int(m.Starts[cell+1] - m.Starts[cell])
		shape, known := shapeOf(max(size, 0))
		if !known {
			return Field{}, fmt.Errorf("cell %d has %d corners", cell, size)
		}
		m.Shapes = append(m.Shapes, shape)
	}
	if err := m.Check(); err != nil {
		return Field{}, err
	}
	f := Field{Mesh: m, Values: make([]float64, n)}
	for axis := range dimensions {
		m.Positions[axis] = make([]float64, n)
		for node := range n {
			m.Positions[axis][node] = positions[dimensions*node+axis]
		}
	}
	for node, v := range samples {
		f.Values[node] = float64(v)
		if !m.At(int32(node)).Finite() {
			f.Values[node] = math.NaN()
		}
	}
	return f, m.Orient(ctx)
}

// Indexed gives the field an index.
func (f Field) Indexed(ctx context.Context) (Field, error) {
	spans := make([]spanspace.Span, f.Blocks())
	err := stream.For(ctx, len(spans), 1<<10, func(lo, hi int) error {
		for block := lo; block < hi; block++ {
			span := spanspace.Span{Low: math.Inf(1), High: math.Inf(-1), Block: block}
			for _, node := range f.Corners[f.Starts[block*topology.BlockCells]:f.Starts[min((block+1)*topology.BlockCells, f.Len())]] {
				if v := f.Values[node]; !math.IsNaN(v) {
					span.Low, span.High = min(span.Low, v), max(span.High, v)
				}
			}
			spans[block] = span
		}
		return nil
	})
	f.index = spanspace.New(spans)
	return f, err
}

// Cut gives the cells on which the field equals a level.
func (f Field) Cut(ctx context.Context, level float64) (*topology.Derived, error) {
	if f.index == nil {
		return f.Cells.Cut(ctx, f.Values, level)
	}
	marked := make([]bool, f.Blocks()) // which costs less than sorting them
	for block := range f.index.Cut(level) {
		marked[block] = true
	}
	blocks := []int{}
	for block, cut := range marked {
		if cut {
			blocks = append(blocks, block)
		}
	}
	return f.CutBlocks(ctx, f.Values, level, blocks)
}
