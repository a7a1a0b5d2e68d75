// Package treetest makes synthetic trees for tests and benchmarks.
package treetest

import (
	"context"
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"

	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/internal/scene/palette"
)

// Series is the leaves of some frames. Their sizes are log-normal, and drift from frame to frame.
type Series struct {
	Tree   *partition.Tree
	States [][]int     // for each level
	Sizes  [][]float64 // for each frame
}

// New scatters leaves among branches, whose levels have so many states each. A share of the sizes is zero.
func New(random *rand.Rand, leaves int, branches []int, frames int, zeros float64) Series {
	s := Series{States: make([][]int, len(branches)+1), Sizes: make([][]float64, frames)}
	for leaf := range leaves {
		for level, states := range branches {
			s.States[level] = append(s.States[level], random.IntN(states))
		}
		s.States[len(branches)] = append(s.States[len(branches)], leaf)
		size := math.Exp(random.NormFloat64())
		for frame := range frames {
			size *= math.Exp(0.1 * random.NormFloat64())
			s.Sizes[frame] = append(s.Sizes[frame], size)
			if random.Float64() < zeros {
				s.Sizes[frame][leaf] = 0
			}
		}
	}
	census := partition.NewCensus(len(s.States))
	for _, sizes := range s.Sizes {
		census.Add(s.States, sizes)
	}
	s.Tree = census.Tree(func(int) partition.Order { return partition.ByShare })
	return s
}

// Frame gives one frame. Each node has a colour of its own, from which Node tells it.
func (s Series) Frame(ctx context.Context, frame int) (*partition.Frame, error) {
	f := &partition.Frame{Tree: s.Tree, Sizes: make([]float64, s.Tree.Len()), Theme: palette.Light}
	f.Words = func(n int) []string { return []string{fmt.Sprint("node ", n), fmt.Sprintf("%.2f", f.Sizes[n])} }
	for n := range f.Len() {
		f.Colors = append(f.Colors, color.NRGBA{uint8(n >> 16), uint8(n >> 8), uint8(n), 255})
	}
	for leaf, size := range s.Sizes[frame] {
		if n, ok := f.Find(s.States, leaf); ok {
			f.Sizes[n] = size
		}
	}
	return f, f.Sum(ctx, f.Sizes)
}

// Node gives the node that has a colour.
func Node(c color.NRGBA) int { return int(c.R)<<16 | int(c.G)<<8 | int(c.B) }
