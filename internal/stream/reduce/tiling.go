package reduce

// Cells as they are drawn: within their stated bounds, and clear of the outages in a record.

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
)

// CellRule gives the cell of the ith of n ascending states.
type CellRule func(state func(int) float64, i, n int) Interval

// RuleOfCells gives CellOf or, for time, the rule that also leaves outages empty.
func RuleOfCells(q data.Quantity) CellRule {
	if IsTime(q) {
		return cellInTime
	}
	return CellOf
}

// IsTime reports whether a quantity is dates or durations.
func IsTime(q data.Quantity) bool {
	_, _, duration := units.Convert(q.Unit, "s")
	return duration || q.Calendar != ""
}

func cellInTime(state func(int) float64, i, n int) Interval {
	cell := CellOf(state, i, n)
	if n < 2 {
		return cell
	}
	if usual, ok := outage(state, max(i-1, 0), n); ok {
		cell.Low = state(i) - usual/2
	}
	if usual, ok := outage(state, min(i, n-2), n); ok {
		cell.High = state(i) + usual/2
	}
	return cell
}

// outage reports whether samples are absent between state i and the next, and gives the usual step there, which is
// the median of the nearest seven. One sample may be missed from regular steps; from others, a great many must be.
func outage(state func(int) float64, i, n int) (usual float64, found bool) {
	const reach, regular, longer, farLonger = 3, 0.15, 1.75, 20
	var room [2*reach + 1]float64
	steps := room[:0]
	for k := max(i-reach, 0); k <= min(i+reach, n-2); k++ {
		steps = append(steps, state(k+1)-state(k))
	}
	own := state(i+1) - state(i)
	if len(steps) < 3 || own <= longer*slices.Min(steps) {
		return 0, false
	}
	slices.Sort(steps)
	usual = steps[(len(steps)-1)/2]
	alike := 0
	for _, step := range steps {
		if math.Abs(step-usual) <= regular*usual {
			alike++
		}
	}
	return usual, usual > 0 && (own > farLonger*usual || own > longer*usual && 2*alike > len(steps))
}

// Tiling gives the cells of n ascending states as they are drawn: those that are stated, or else by RuleOfCells.
func Tiling(q data.Quantity, state func(int) float64, n int) func(i int) Interval {
	if stated := statedTiles(q.Bounds, state, n); stated != nil {
		return func(i int) Interval { return stated[i] }
	}
	implied := RuleOfCells(q)
	return func(i int) Interval { return implied(state, i, n) }
}

// Breaks reports whether an outage after state i is too long for a line or a contour to cross. A weekend is not, and
// nor is a step of a record that thins out. The states are times, in any order.
func Breaks(state func(int) float64, i, n int) bool {
	const longer = 8
	if i < 1 || i+2 >= n {
		return false
	}
	before, own, after := state(i)-state(i-1), state(i+1)-state(i), state(i+2)-state(i+1)
	if !(own/before > longer && own/after > longer) {
		return false
	}
	_, found := outage(func(k int) float64 { return math.Copysign(1, own) * state(k) }, i, n)
	return found
}

// statedTiles gives the cells of n ascending states from bounds in any order. It gives nil unless each has
// its own and none overlap, as those of running means do.
func statedTiles(bounds [][2]float64, state func(int) float64, n int) []Interval {
	const slack = 0.05 // of a cell: bounds may be rounded, or end on a month's last day
	if len(bounds) != n || n < 2 {
		return nil
	}
	bounds = slices.Clone(bounds)
	slices.SortFunc(bounds, func(a, b [2]float64) int { return cmp.Compare(a[0]+a[1], b[0]+b[1]) })
	cells := make([]Interval, n)
	for i, ends := range bounds {
		cell, ok := StatedCell(ends, state(i))
		if i > 0 && math.Abs(cell.Low-cells[i-1].High) < slack*min(cell.Width(), cells[i-1].Width()) {
			cells[i-1].High = cell.Low
		}
		if !ok || i > 0 && cell.Low < cells[i-1].High {
			return nil
		}
		cells[i] = cell
	}
	return cells
}
