package main

import (
	"fmt"
	"math/rand/v2"
	"runtime"

	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/internal/plot/tree/treetest"
	"github.com/avid/avid/internal/scene"
)

func init() { register("layouts/treemap", treemapFrames) }

// treemapFrames sums, lays out and tessellates one frame after another. It has no peer but the clock.
func treemapFrames(b *bench) error {
	const leaves, count = 100_000, 10
	series := treetest.New(rand.New(rand.NewPCG(1, 2)), leaves, []int{20, 50}, count, 0)
	frames := make([]*partition.Frame, count)
	for i := range frames {
		var err error
		frames[i], err = series.Frame(b.ctx, i)
		if err != nil {
			return err
		}
	}
	draw := timed(func() error {
		for _, f := range frames {
			if err := f.Sum(b.ctx, f.Sizes); err != nil {
				return err
			}
			figure, err := partition.Treemap(b.ctx, f, scene.Rect{Right: 1920, Bottom: 1080})
			if err == nil {
				_, err = figure.Mesh(b.ctx)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	costs, err := b.measure(draw, allocations(draw))
	if err == nil {
		work := fmt.Sprintf("Lay out and tessellate a treemap of 100,000 leaves, in %.0f allocations", costs[1]/count)
		fmt.Print(row{work: work, peer: "30 frames a second", target: 1, ours: costs[0] / count, theirs: 1.0 / 30})
	}
	return err
}

// allocations counts those that a side in this process makes.
func allocations(run side) side {
	return func() (float64, error) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := run()
		runtime.ReadMemStats(&after)
		return float64(after.Mallocs - before.Mallocs), err
	}
}
