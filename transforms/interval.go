package transforms

// interval is the numbers from low to high, with both.
type interval struct{ low, high float64 }

func (v interval) width() float64 { return v.high - v.low }

func (v interval) holds(x float64) bool { return v.low <= x && x <= v.high }

// with gives the least interval that holds x too.
func (v interval) with(x float64) interval { return interval{min(v.low, x), max(v.high, x)} }

// cellOf gives the cell of the ith of n ascending states: halfway to its neighbours, and as far again at
// the ends. That of a state on its own has no width.
func cellOf(state func(int) float64, i, n int) interval {
	v := state(i)
	cell := interval{(state(max(i-1, 0)) + v) / 2, (state(min(i+1, n-1)) + v) / 2}
	if i == 0 {
		cell.low = v - (cell.high - v)
	}
	if i == n-1 {
		cell.high = v + (v - cell.low)
	}
	return cell
}
