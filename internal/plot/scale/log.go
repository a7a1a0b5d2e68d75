package scale

import (
	"math"
	"slices"
)

func (s *Scale) logTicks(count float64) Ticks {
	decades := math.Log10(s.Max) - math.Log10(s.Min)
	if decades < 1 {
		return s.linearTicks(count)
	}
	all := []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}
	digits := all[:1]
	every := max(1, int(math.Round(decades/count)))
	switch perDecade := count / decades; {
	case perDecade >= 2.5:
		digits = []float64{1, 2, 5}
	case perDecade >= 1.8 || decades < 2:
		digits = []float64{1, 3}
	}
	ticks := Ticks{Major: powerTicks(logValues(s.Min, s.Max, digits, every))}
	switch {
	case every == 1 && decades <= 8:
		ticks.Minor = logValues(s.Min, s.Max, all, 1)
	case every <= 5:
		ticks.Minor = logValues(s.Min, s.Max, all[:1], 1)
	}
	return ticks
}

// logValues lists the digits times every so many powers of ten, from low to high.
func logValues(low, high float64, digits []float64, every int) []float64 {
	var values []float64
	for exponent := magnitude(low); exponent <= magnitude(high); exponent++ {
		for _, d := range digits {
			if v := (step{d, exponent}).times(1); exponent%every == 0 && v >= low*(1-1e-12) && v/(1+1e-12) <= high {
				values = append(values, v)
			}
		}
	}
	return values
}

// powerTicks labels values plainly if all are short, and otherwise as powers of ten.
func powerTicks(values []float64) []Tick {
	plain := !slices.ContainsFunc(values, func(v float64) bool { return v != 0 && (math.Abs(v) < 1e-3 || math.Abs(v) >= 1e6) })
	ticks := make([]Tick, len(values))
	for i, v := range values {
		ticks[i] = Tick{Value: v, Label: Number(v)}
		if !plain && v != 0 {
			exponent := magnitude(math.Abs(v))
			switch lead := Digits(v/math.Pow10(exponent), 1); lead {
			case "1":
				ticks[i].Label = power(exponent)
			case "−1":
				ticks[i].Label = "−" + power(exponent)
			default:
				ticks[i].Label = lead + "×" + power(exponent)
			}
		}
	}
	return ticks
}

func (s *Scale) symlogTicks(count float64) Ticks {
	low, high := s.Ends()
	decades := (high - low) / math.Ln10
	if decades < 2 {
		return s.linearTicks(count)
	}
	every := max(1, int(math.Round(decades/count)))
	least := s.Threshold * math.Pow10(every-1) // so that no tick crowds zero
	var values []float64
	if s.Min < 0 {
		for _, v := range slices.Backward(logValues(max(least, -s.Max), -s.Min, []float64{1}, every)) {
			values = append(values, -v)
		}
	}
	if s.Min <= 0 && s.Max >= 0 {
		values = append(values, 0)
	}
	if s.Max > 0 {
		values = append(values, logValues(max(least, s.Min), s.Max, []float64{1}, every)...)
	}
	return Ticks{Major: powerTicks(values)}
}

// Threshold picks the linear part of a symmetric log scale, for values up to some magnitude: it ends at
// 1 where that leaves from two to six powers of ten beyond it.
func Threshold(largest float64) float64 {
	if !(largest > 1e-290) {
		return 1
	}
	m := magnitude(largest)
	return math.Pow10(min(max(0, m-6), m-2))
}
