//go:build !purego

package reduce

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/simd"
)

// These take the whole blocks at the start of some floats, and return how many samples they did.

// blocksOf gives the first sample, by the pointer of its type, and the number of blocks that a kernel may take.
func blocksOf[T data.Number](values []T) (narrow *float32, wide *float64, blocks int) {
	if simd.Use == simd.None || len(values) < lanes {
		return nil, nil, 0
	}
	narrow, _ = any(&values[0]).(*float32)
	wide, _ = any(&values[0]).(*float64)
	if narrow == nil && wide == nil {
		return nil, nil, 0
	}
	return narrow, wide, len(values) / lanes
}

func vectorFold[T data.Number](values []T, sums *[lanes]float64) (present, done int) {
	var counts [4]int64
	narrow, wide, blocks := blocksOf(values)
	if narrow != nil {
		fold32(narrow, blocks, sums, &counts)
	} else if wide != nil {
		fold64(wide, blocks, sums, &counts)
	}
	return int(counts[0] + counts[1] + counts[2] + counts[3]), blocks * lanes
}

func vectorZip[T data.Number](values []T, totals []float64, weight float64) (gaps bool, done int) {
	narrow, wide, blocks := blocksOf(values)
	if narrow != nil {
		gaps = zip32(narrow, blocks, &totals[:len(values)][0], weight) != 0
	} else if wide != nil {
		gaps = zip64(wide, blocks, &totals[:len(values)][0], weight) != 0
	}
	return gaps, blocks * lanes
}

func vectorMark[T data.Number](values []T, weights []float64, weight float64) (done int) {
	narrow, wide, blocks := blocksOf(values)
	if narrow != nil {
		mark32(narrow, blocks, &weights[:len(values)][0], weight)
	} else if wide != nil {
		mark64(wide, blocks, &weights[:len(values)][0], weight)
	}
	return blocks * lanes
}

func vectorBin[T data.Number](values []T, places []int32, b EvenBins) (met Interval, done int) {
	up := math.Inf(1)
	ends := [2][4]float64{{up, up, up, up}, {-up, -up, -up, -up}}
	narrow, wide, blocks := blocksOf(values)
	if narrow != nil {
		bin32(narrow, blocks, &places[:len(values)][0], b.PerUnit, b.Shift, b.First, &ends)
	} else if wide != nil {
		bin64(wide, blocks, &places[:len(values)][0], b.PerUnit, b.Shift, b.First, &ends)
	}
	return Interval{slices.Min(ends[0][:]), slices.Max(ends[1][:])}, blocks * lanes
}
