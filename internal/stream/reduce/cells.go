package reduce

// The cells that samples stand for, and the weights that follow from them.

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/geo"
)

// Interval is the numbers from Low to High, with both.
type Interval struct{ Low, High float64 }

// Width is negative if the interval is empty.
func (v Interval) Width() float64 { return v.High - v.Low }

// Holds reports whether x is in the interval.
func (v Interval) Holds(x float64) bool { return v.Low <= x && x <= v.High }

// With gives the least interval that holds x too.
func (v Interval) With(x float64) Interval { return Interval{min(v.Low, x), max(v.High, x)} }

// CellOf gives the cell of the ith of n ascending states: halfway to its neighbours, and as far again at
// the ends. That of a state on its own has no width.
func CellOf(state func(int) float64, i, n int) Interval {
	v := state(i)
	cell := Interval{state(max(i-1, 0))/2 + v/2, state(min(i+1, n-1))/2 + v/2}
	if i == 0 {
		cell.Low = v - (cell.High - v)
	}
	if i == n-1 {
		cell.High = v + (v - cell.Low)
	}
	return cell
}

// Edges gives those of the cells that CellOf puts around some ordered states. A lone one is a unit wide.
func Edges(states []float64) []float64 {
	if len(states) == 1 {
		return []float64{states[0] - 0.5, states[0] + 0.5}
	}
	edges := make([]float64, len(states)+1)
	for i := range states {
		cell := CellOf(func(i int) float64 { return states[i] }, i, len(states))
		edges[i] = cell.Low
		edges[i+1] = cell.High
	}
	return edges
}

// StatedCell gives the cell between a file's bounds, unless they are of no use for the state.
func StatedCell(bounds [2]float64, state float64) (Interval, bool) {
	cell := Interval{min(bounds[0], bounds[1]), max(bounds[0], bounds[1])}
	return cell, cell.Holds(state) && cell.Width() > 0
}

// Weights gives the weight of each state of one array, in any order: the width of its cell, and for a
// latitude the cosine too. A state on its own has width 1, and a MISSING one has none.
func Weights(q data.Quantity, states []float64) []float64 {
	var order []int
	for i, v := range states {
		if !math.IsNaN(v) {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(states[i], states[j]) })
	implied := RuleOfCells(q)
	sorted := make([]float64, len(order))
	cells := make([]Interval, len(order))
	for k, i := range order {
		sorted[k] = states[i]
		cells[k] = implied(func(k int) float64 { return states[order[k]] }, k, len(order))
	}
	if len(order) == 1 {
		cells[0] = Interval{0, 1}
	}
	if q.Role == data.Longitude {
		rejoin(cells, sorted)
	}
	for k := 0; k < len(order) && len(q.Bounds) == len(states); k++ {
		if cell, ok := StatedCell(q.Bounds[order[k]], sorted[k]); ok {
			cells[k] = cell
		}
	}
	if q.Role == data.Longitude {
		oneTurn(cells)
	}
	weights := make([]float64, len(states))
	for k, i := range order {
		weights[i] = cells[k].Width() * Narrowing(q.Role, states[i])
	}
	return weights
}

// Narrowing is the factor by which meridians converge at a latitude. It is 1 for any other role.
func Narrowing(role data.Role, degrees float64) float64 {
	if role != data.Latitude {
		return 1
	}
	return max(0, math.Cos(degrees*math.Pi/180))
}

// Areas gives the weight of each cell of a curvilinear grid, whose two coordinates are each stored row by
// row. It takes the differences between neighbours, and for longitudes the short way round.
func Areas(roles [2]data.Role, coordinates [2][]float64, rows, columns int) []float64 {
	slope := func(k, i, j, di, dj int) float64 {
		i0, j0 := max(i-di, 0), max(j-dj, 0)
		i1, j1 := min(i+di, rows-1), min(j+dj, columns-1)
		if math.IsNaN(coordinates[k][i0*columns+j0]) { // ocean grids have no positions on land
			i0, j0 = i, j
		}
		if math.IsNaN(coordinates[k][i1*columns+j1]) {
			i1, j1 = i, j
		}
		rise := coordinates[k][i1*columns+j1] - coordinates[k][i0*columns+j0]
		if roles[k] == data.Longitude {
			rise = geo.East(0, rise)
		}
		return rise / float64(max(1, i1-i0+j1-j0))
	}
	areas := make([]float64, 0, rows*columns)
	for i := range rows {
		for j := range columns {
			area := math.Abs(float64(slope(0, i, j, 1, 0)*slope(1, i, j, 0, 1)) - float64(slope(0, i, j, 0, 1)*slope(1, i, j, 1, 0)))
			for k, role := range roles {
				area *= Narrowing(role, coordinates[k][i*columns+j])
			}
			if east := slices.Index(roles[:], data.Longitude); east >= 0 && isHalo(coordinates[east][i*columns:][:columns], coordinates[1-east][i*columns:], j) {
				area = 0
			}
			areas = append(areas, area)
		}
	}
	return areas
}

// SlopeUnit gives the step along a domain that a slope is per: for dates, the seconds in their calendar's
// mean year, and else 1. The positions for a slope are the states divided by it.
func SlopeUnit(q data.Quantity) float64 {
	if q.Calendar == "" {
		return 1
	}
	const from, cycle = 2000, 400 // years after which every calendar repeats
	start := func(year int) float64 {
		return calendar.ToSeconds(q.Calendar, calendar.Date{Year: year, Month: 1, Day: 1})
	}
	return (start(from+cycle) - start(from)) / cycle
}
