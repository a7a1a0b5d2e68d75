package scale

import (
	"math"
	"slices"
)

// Tick is a labelled value.
type Tick struct {
	Value float64
	Label string
	// Context has the larger units of a date, on the first tick and wherever they change.
	Context string
}

// Text gives the label and its context on one line.
func (t Tick) Text() string {
	if t.Context == "" {
		return t.Label
	}
	return t.Label + " " + t.Context
}

// Ticks are the marks along a scale, in ascending order.
type Ticks struct {
	Major []Tick
	Minor []float64
	Note  string // what the labels leave out, such as "×10⁶"; it belongs beside the caption
}

// Fit picks round ticks for an axis of some length, about spacing apart, whose labels do not touch.
// Size gives the room that a label takes along the axis. Every category gets a tick if there is room.
func (s *Scale) Fit(length, spacing float64, size func(Tick) float64) Ticks {
	count := min(max(length/spacing, 2.5), 50)
	if s.Kind == Category {
		count = min(s.Max-s.Min, max(length, 1))
	}
	for ; count > 1; count /= 1.2 {
		if ticks := s.Ticks(count); s.apart(ticks.Major, length, size) && len(ticks.Major) > 0 {
			return s.atLeastTwo(ticks, count, length, size)
		}
	}
	ticks := s.Ticks(min(2.5, s.most()))
	ticks.Major = ticks.Major[:min(1, len(ticks.Major))]
	return ticks
}

// atLeastTwo replaces a lone tick, which tells nothing of the scale, with closer ones if those have room.
func (s *Scale) atLeastTwo(ticks Ticks, count, length float64, size func(Tick) float64) Ticks {
	for more := count; len(ticks.Major) < 2 && more < 2.5*count && s.Kind != Category; more *= 1.2 {
		if closer := s.Ticks(more); len(closer.Major) >= 2 && s.apart(closer.Major, length, size) {
			return closer
		}
	}
	return ticks
}

// most is the greatest number of steps that can be of use.
func (s *Scale) most() float64 {
	if s.Kind == Category {
		return s.Max - s.Min
	}
	return math.Inf(1)
}

func (s *Scale) apart(ticks []Tick, length float64, size func(Tick) float64) bool {
	end := math.Inf(-1)
	for _, t := range ticks {
		at, half := s.Fraction(t.Value)*length, size(t)/2
		if at-half < end {
			return false
		}
		end = at + half
	}
	return true
}

// Ticks cuts the scale into about count round steps.
func (s *Scale) Ticks(count float64) Ticks {
	switch s.Kind {
	case Log:
		return s.logTicks(count)
	case Symlog:
		return s.symlogTicks(count)
	case Category:
		return s.categoryTicks(count)
	case Date:
		return s.dateTicks(count)
	}
	return s.linearTicks(count)
}

// step is digit × 10^exponent. Keeping the two apart makes its multiples the floats nearest to their decimals.
type step struct {
	digit    float64
	exponent int
}

func (p step) times(n float64) float64 {
	if p.exponent < 0 {
		return n * p.digit / math.Pow10(-p.exponent)
	}
	return n * p.digit * math.Pow10(p.exponent)
}

// roundStep gives the step of 1, 2 or 5 times a power of ten whose ratio to rough is nearest to one.
func roundStep(rough float64) step {
	exponent := magnitude(rough)
	switch lead := rough / math.Pow10(exponent); {
	case lead < math.Sqrt(2):
		return step{1, exponent}
	case lead < math.Sqrt(10):
		return step{2, exponent}
	case lead < math.Sqrt(50):
		return step{5, exponent}
	}
	return step{1, exponent + 1}
}

// multiples lists the multiples of a step from low to high.
func (p step) multiples(low, high float64) []float64 {
	const slack, most = 1e-9, 10_000
	first, last := math.Ceil(low/p.times(1)-slack), math.Floor(high/p.times(1)+slack)
	var values []float64
	for i := 0.0; i <= min(last-first, most); i++ {
		values = append(values, p.times(first+i)+0) // adding zero turns −0 into 0
	}
	return slices.Compact(values)
}

func (s *Scale) linearStep(count float64) step {
	rough := max(s.Max/count-s.Min/count, 1e-305)
	if s.compass() && rough > 12 && rough < 250 {
		return step{nearest([]float64{10, 15, 30, 60, 90, 180}, func(d float64) float64 { return d / rough }), 0}
	}
	if s.Whole && s.Max-s.Min >= 1 {
		rough = max(rough, 1)
	}
	return roundStep(min(rough, 1e308))
}

// nearest picks the choice whose ratio is nearest to one.
func nearest[T any](choices []T, ratio func(T) float64) T {
	best := choices[0]
	for _, c := range choices {
		if math.Abs(math.Log(ratio(c))) < math.Abs(math.Log(ratio(best))) {
			best = c
		}
	}
	return best
}

func (s *Scale) linearTicks(count float64) Ticks {
	p := s.linearStep(count)
	values := p.multiples(s.Min, s.Max)
	var ticks Ticks
	if low, high := s.Centres[0], s.Centres[1]; low < high {
		slack := p.times(1) / 1e6
		values = slices.DeleteFunc(values, func(v float64) bool { return v < low-slack || v > high+slack })
		if twoCells := s.Max-s.Min > 1.9*(high-low); twoCells || len(values) < 2 {
			labels := Distinct(s.Centres[:])
			return Ticks{Major: []Tick{{Value: low, Label: labels[0]}, {Value: high, Label: labels[1]}}}
		}
	}
	if len(values) == 0 {
		return ticks
	}
	if s.compass() {
		number := func(v float64) string { return fixed(v, max(0, -p.exponent)) }
		for _, v := range values {
			ticks.Major = append(ticks.Major, Tick{Value: v, Label: s.bearing(v, number)})
		}
		return ticks
	}
	offset, exponent := shared(values, p)
	for _, v := range values {
		ticks.Major = append(ticks.Major, Tick{Value: v, Label: fixed((v-offset)/math.Pow10(exponent), max(0, exponent-p.exponent))})
	}
	if exponent != 0 {
		ticks.Note = "×" + power(exponent)
	}
	if offset != 0 {
		sign := map[bool]string{true: "+", false: "−"}[offset > 0]
		if ticks.Note != "" {
			sign = " " + sign + " "
		}
		ticks.Note += sign + Digits(math.Abs(offset), 15)
	}
	return ticks
}

// shared gives the offset and the power of ten to take out of labels that would otherwise be long.
func shared(values []float64, p step) (offset float64, exponent int) {
	const longest = 7 // digits
	first, last := values[0], values[len(values)-1]
	largest := max(math.Abs(first), math.Abs(last), p.times(1))
	if magnitude(largest)-p.exponent >= longest {
		offset, largest = first, max(last-first, p.times(1))
	}
	// A power of ten is of no help to labels such as 4512000 and 4514000.
	if m := magnitude(largest); m < -3 || m >= longest || m >= 6 && m-p.exponent < 3 {
		exponent = m
	}
	return offset, exponent
}

func (s *Scale) categoryTicks(count float64) Ticks {
	var ticks Ticks
	every := max(1, int(math.Ceil((s.Max-s.Min)/count-1e-9)))
	for i := int(max(0, math.Ceil(s.Min))); i < len(s.Labels) && float64(i) <= s.Max; i += every {
		ticks.Major = append(ticks.Major, Tick{Value: s.Backward(float64(i)), Label: s.Labels[i]})
	}
	return ticks
}

// Levels picks about count round values strictly between Min and Max, to draw contours at.
func (s *Scale) Levels(count int) []float64 {
	if s.Kind == Category {
		return nil
	}
	var best []float64
	for _, steps := range []float64{1, 1.4, 0.7, 2, 3} {
		var levels []float64
		for _, t := range s.Ticks(steps * float64(count+1)).Major {
			if t.Value > s.Min && t.Value < s.Max {
				levels = append(levels, t.Value)
			}
		}
		if miss := func(l []float64) int { return max(len(l)-count, count-len(l)) }; best == nil || levels != nil && miss(levels) < miss(best) {
			best = levels
		}
	}
	return best
}

// Exactly picks count values strictly between Min and Max: round ones if there are just so many, and
// otherwise evenly spaced ones, rounded a little.
func (s *Scale) Exactly(count int) []float64 {
	if levels := s.Levels(count); len(levels) == count {
		return levels
	}
	levels := make([]float64, count)
	steps := float64(count + 1)
	for i := range levels {
		v := s.Value(float64(i+1) / steps)
		gap := min(v-s.Value(float64(i)/steps), s.Value(float64(i+2)/steps)-v)
		if gap > 1e-300 {
			grain := step{1, magnitude(gap / 4)}
			v = grain.times(math.Round(v / grain.times(1)))
		}
		levels[i] = v
	}
	return slices.Compact(levels)
}
