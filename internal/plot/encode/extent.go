package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/transforms"
)

// ExtentOf sums up the finite ones among some values. Of very many, it takes the percentiles from a sample.
func ExtentOf(values []float64) transforms.Extent {
	const sampled = 4096
	var x transforms.Extent
	var sample []float64
	every := 1
	for _, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			continue
		}
		if x.Count == 0 {
			x.Min, x.Max = v, v
		}
		x.Min, x.Max = min(x.Min, v), max(x.Max, v)
		if v > 0 && (x.MinPositive == 0 || v < x.MinPositive) {
			x.MinPositive = v
		}
		if x.Count&(every-1) == 0 {
			sample = append(sample, v)
			if len(sample) == sampled {
				for i := range sampled / 2 {
					sample[i] = sample[2*i]
				}
				sample = sample[:sampled/2]
				every = 2 * every
			}
		}
		x.Count++
	}
	if x.Count > 0 {
		slices.Sort(sample)
		x.Low, x.High, x.CellMin, x.CellMax = sample[len(sample)/50], sample[len(sample)-1-len(sample)/50], x.Min, x.Max
	}
	return x
}

// Union gives an extent that holds two others.
func Union(a, b transforms.Extent) transforms.Extent {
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
	edges := Edges(states, nil)
	first, _ := slices.BinarySearch(states, x.Min)
	last, _ := slices.BinarySearch(states, x.Max)
	x.CellMin, x.CellMax = min(x.CellMin, edges[first]), max(x.CellMax, edges[min(last+1, len(states))])
	return x
}
