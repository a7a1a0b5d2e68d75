package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/transforms"
)

// Union gives an extent that holds two others.
func Union(a, b transforms.Extent) transforms.Extent {
	a.Infinite = [2]int{a.Infinite[0] + b.Infinite[0], a.Infinite[1] + b.Infinite[1]}
	b.Infinite = a.Infinite
	if a.Count == 0 {
		return b
	}
	if b.Count == 0 {
		return a
	}
	if a.MinPositive == 0 || b.MinPositive > 0 && b.MinPositive < a.MinPositive {
		a.MinPositive = b.MinPositive
	}
	a.Count += b.Count
	a.Sampled = a.Sampled || b.Sampled
	a.Min, a.Low, a.CellMin = min(a.Min, b.Min), min(a.Low, b.Low), min(a.CellMin, b.CellMin)
	a.Max, a.High, a.CellMax = max(a.Max, b.Max), max(a.High, b.High), max(a.CellMax, b.CellMax)
	return a
}

// inCellsOf widens an extent's cells to those of the states that its ends lie at.
func inCellsOf(states []float64, x transforms.Extent) transforms.Extent {
	edges := reduce.Edges(states)
	first, _ := slices.BinarySearch(states, x.Min)
	last, _ := slices.BinarySearch(states, x.Max)
	x.CellMin, x.CellMax = min(x.CellMin, edges[first]), max(x.CellMax, edges[min(last+1, len(states))])
	return x
}

// Span gives the least and greatest of the finite values, or NaN without any.
func Span(values []float64) [2]float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if v < low && v >= -math.MaxFloat64 {
			low = v
		}
		if v > high && v <= math.MaxFloat64 {
			high = v
		}
	}
	if low > high {
		return [2]float64{math.NaN(), math.NaN()}
	}
	return [2]float64{low, high}
}

func union(a, b [2]float64) [2]float64 { return Span([]float64{a[0], a[1], b[0], b[1]}) }
