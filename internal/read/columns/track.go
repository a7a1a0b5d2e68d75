package columns

import "math"

// Track reports whether each group's rows are the places of something that moves, and gives the mean step.
// Time must run one way, and steps must be short beside the distance from the group's centre. For places
// in no order they are 1.4 times as long.
func (g Groups) Track(time, x, y []float64) (step float64, ok bool) {
	type path struct {
		last    int
		n, x, y float64
	}
	paths := make([]path, g.Count)
	placed := func(row int) bool { return g.of[row] >= 0 && !math.IsNaN(time[row]+x[row]+y[row]) }
	var steps, moves, rises, falls int
	var length, spread float64
	for row, group := range g.of {
		if !placed(row) {
			continue
		}
		p := &paths[group]
		if p.n > 0 {
			d := math.Hypot(x[row]-x[p.last], y[row]-y[p.last])
			steps++
			length += d
			if d > 0 {
				moves++
			}
			if time[row] > time[p.last] {
				rises++
			} else if time[row] < time[p.last] {
				falls++
			}
		}
		*p = path{row, p.n + 1, p.x + x[row], p.y + y[row]}
	}
	for row, group := range g.of {
		if placed(row) {
			p := paths[group]
			spread += math.Hypot(x[row]-p.x/p.n, y[row]-p.y/p.n)
		}
	}
	ordered := min(rises, falls) == 0 && 10*(rises+falls) >= 9*steps
	return length / float64(max(steps, 1)), ordered && steps >= 8*g.Count && 2*moves > steps && length < 0.4*spread
}
