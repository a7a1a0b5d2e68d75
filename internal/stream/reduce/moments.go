package reduce

import "math"

// picks gives the least, the greatest, the first or the last value.
type picks struct {
	rule   Rule
	picked []float64
}

func (p *picks) add(places []int32, values, _ []float64) {
	picked := p.picked
	switch p.rule {
	case Min:
		for i, at := range places {
			if !(picked[at] <= values[i]) {
				picked[at] = values[i]
			}
		}
	case Max:
		for i, at := range places {
			if !(picked[at] >= values[i]) {
				picked[at] = values[i]
			}
		}
	default:
		for i, at := range places {
			if p.rule == Last || math.IsNaN(picked[at]) {
				picked[at] = values[i]
			}
		}
	}
}

func (p *picks) results() []float64 { return p.picked }

// moments sums the distances of some numbers from the first of them, and the squares of those. Measured
// from zero, the squares of pressures or dates would lose their differences to rounding.
type moments struct{ n, origin, sum, squares float64 }

// add takes a number, and gives its distance.
func (m *moments) add(v float64) float64 {
	if m.n == 0 {
		m.origin = v
	}
	d := v - m.origin
	m.n++
	m.sum += d
	m.squares += float64(d * d)
	return d
}

// variation is the sum of the squared distances from the mean.
func (m *moments) variation() float64 { return max(0, m.squares-m.sum*m.sum/m.n) }

// deviations gives standard deviations, or standard errors.
type deviations struct {
	rule Rule
	at   []moments
}

func (d *deviations) add(places []int32, values, _ []float64) {
	for i, at := range places {
		d.at[at].add(values[i])
	}
}

func (d *deviations) results() []float64 {
	results := missing(len(d.at))
	for at, m := range d.at {
		if m.n < 2 {
			continue
		}
		variance := m.variation() / (m.n - 1)
		if d.rule == Sem {
			variance /= m.n
		}
		results[at] = math.Sqrt(variance)
	}
	return results
}

// slopes fits a line at each place. Values too are measured from the first of them.
type slopes []struct {
	positions             moments
	origin, sum, products float64
}

func (s slopes) add(places []int32, values, positions []float64) {
	for i, at := range places {
		fit := &s[at]
		if fit.positions.n == 0 {
			fit.origin = values[i]
		}
		rise := values[i] - fit.origin
		run := fit.positions.add(positions[i])
		fit.sum += rise
		fit.products += float64(rise * run)
	}
}

func (s slopes) results() []float64 {
	results := missing(len(s))
	for at, fit := range s {
		if x := fit.positions; x.variation() > 0 {
			results[at] = (fit.products - x.sum*fit.sum/x.n) / x.variation()
		}
	}
	return results
}

// directions gives the mean of compass directions.
type directions struct {
	turn float64
	at   []struct{ east, north, weight float64 }
}

func newDirections(turn float64, places int) *directions {
	return &directions{turn, make([]struct{ east, north, weight float64 }, places)}
}

func (d *directions) add(places []int32, values, weights []float64) {
	for i, at := range places {
		east, north := math.Sincos(values[i] * (2 * math.Pi / d.turn))
		sum := &d.at[at]
		sum.east += float64(east * weights[i])
		sum.north += float64(north * weights[i])
		sum.weight += weights[i]
	}
}

func (d *directions) results() []float64 {
	// Twelve digits hide the rounding of the sines, so that the mean of 350° and 10° is 0°, not just under 360°.
	const digits = 1e12
	results := missing(len(d.at))
	for at, sum := range d.at {
		if math.Hypot(sum.east, sum.north) > sum.weight/digits {
			angle := math.Atan2(sum.east, sum.north) / (2 * math.Pi) * d.turn
			results[at] = math.Round(angle*digits) / digits
			if results[at] < 0 {
				results[at] += d.turn
			}
			results[at] = math.Abs(results[at]) // not -0
		}
	}
	return results
}
