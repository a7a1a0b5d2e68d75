package reduce

// Weights along longitudes, which come round again.

import (
	"math"

	"github.com/avid/avid/internal/base/geo"
)

// rejoin makes the cells of a region across the seam of its ascending longitudes as wide as they would be
// anywhere else.
func rejoin(cells []Interval, lons []float64) {
	order, run := geo.Rejoin(lons)
	for k, i := range order {
		cell, shift := CellOf(func(k int) float64 { return run[k] }, k, len(run)), lons[i]-run[k]
		cells[i] = Interval{cell.Low + shift, cell.High + shift}
	}
}

// oneTurn cuts off what ascending cells cover for a second time, such as a meridian that is stored at both ends.
func oneTurn(cells []Interval) {
	const rounding = 1e-3
	for i := len(cells) - 1; i > 0; i-- {
		end := cells[0].Low + geo.Turn
		if cells[i].High <= end+rounding*cells[i].Width() {
			return
		}
		cells[i].High = max(end, cells[i].Low)
	}
}

// isHalo reports whether a sample at the end of a curvilinear grid's row repeats one at its start.
func isHalo(lons, lats []float64, j int) bool {
	const widest = 3
	for first := 0; first < widest && j >= len(lons)-widest && j > first+widest; first++ {
		if math.Abs(geo.East(lons[first], lons[j])) < 1e-4 && math.Abs(lats[first]-lats[j]) < 1e-4 {
			return true
		}
	}
	return false
}
