// Package scale spaces values along an axis or a colour map, picks round ticks and levels, and writes
// their labels. Nothing in it depends on the machine's time zone or locale.
package scale

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
)

// Kind says how values are spaced and labelled.
type Kind uint8

// The kinds of scale.
const (
	Linear Kind = iota
	Log
	Symlog // logarithmic in both directions, and linear near zero
	Category
	Date
)

// Scale spaces the values from Min to Max, which is greater.
type Scale struct {
	Kind     Kind
	Min, Max float64

	Threshold float64 // of Symlog: the magnitude below which it is nearly linear
	Calendar  string  // of Date
	// Labels names the categories, which stand at 0, 1, … after the change of scale. Min and Max are
	// such places. Codes, if set, has the ascending value of each; otherwise its value is its place.
	Labels []string
	Codes  []float64

	Role  data.Role // longitudes and latitudes are labelled by the compass
	Whole bool      // ticks keep to integers
	// Centres, if they differ, are those of the outermost of a few wide cells. Ticks keep between them, since
	// the outer halves may reach values that cannot exist, such as the month −2.
	Centres [2]float64
}

// Categories returns the scale that gives each label an equal share.
func Categories(labels []string, codes []float64) Scale {
	return Scale{Kind: Category, Min: -0.5, Max: float64(max(len(labels), 1)) - 0.5, Labels: labels, Codes: codes}
}

// Forward makes the change of scale, after which values are evenly spaced. It is increasing, and NaN
// for a value that has no place.
func (s *Scale) Forward(v float64) float64 {
	switch s.Kind {
	case Log:
		if v <= 0 {
			return math.NaN()
		}
		return math.Log10(v)
	case Symlog:
		return math.Asinh(2 * v / s.Threshold)
	case Category:
		if s.Codes == nil {
			return v
		}
		if i, ok := slices.BinarySearch(s.Codes, v); ok {
			return float64(i)
		}
		return math.NaN()
	}
	return v
}

// Backward undoes Forward.
func (s *Scale) Backward(u float64) float64 {
	switch {
	case s.Kind == Log:
		return math.Pow(10, u)
	case s.Kind == Symlog:
		return math.Sinh(u) * s.Threshold / 2
	case s.Kind == Category && len(s.Codes) > 0 && !math.IsNaN(u):
		return s.Codes[int(min(max(math.Round(u), 0), float64(len(s.Codes)-1)))]
	}
	return u
}

// Even reports whether Forward changes nothing, so that loops may skip it.
func (s *Scale) Even() bool { return s.Kind != Log && s.Kind != Symlog && s.Codes == nil }

// Ends gives Min and Max after the change of scale.
func (s *Scale) Ends() (low, high float64) {
	if s.Kind == Category {
		return s.Min, s.Max
	}
	return s.Forward(s.Min), s.Forward(s.Max)
}

// Fraction places a value: 0 at Min and 1 at Max.
func (s *Scale) Fraction(v float64) float64 {
	low, high := s.Ends()
	return (s.Forward(v)/2 - low/2) / (high/2 - low/2) // halved, since the span itself may overflow
}

// Value undoes Fraction.
func (s *Scale) Value(fraction float64) float64 {
	low, high := s.Ends()
	return s.Backward(low*(1-fraction) + high*fraction)
}

// Spanning returns the scale from low to high. Where they are equal, or too close for ticks to tell
// apart, it opens a range around them. Limits that the scale has no place for give way to some that it has.
func (s Scale) Spanning(low, high float64) Scale {
	low, high = finite(low), finite(high)
	if s.Kind == Log && high <= 0 {
		low, high = 1, 10
	} else if s.Kind == Log && low <= 0 {
		low = max(high/1000, math.SmallestNonzeroFloat64)
	}
	s.Min, s.Max = low, high
	least := 1e-300
	if s.Kind == Date {
		least = 1e-5
	}
	if high-low > max(1e-13*math.Abs(low), least) {
		return s
	}
	half := math.Abs(low) / 10
	switch {
	case s.Kind == Log:
		s.Min, s.Max = max(low/10, math.SmallestNonzeroFloat64), min(low*10, math.MaxFloat64)
		return s
	case s.Kind == Date:
		half = max(day, half*1e-6)
	case half < 1e-290 || s.Whole && half < 1e9 || s.Role == data.Longitude || s.Role == data.Latitude:
		half = 1
	}
	s.Min, s.Max = max(low-half, -math.MaxFloat64), min(low+half, math.MaxFloat64)
	return s
}

func finite(v float64) float64 {
	if math.IsNaN(v) {
		return 0
	}
	return min(max(v, -math.MaxFloat64), math.MaxFloat64)
}

// Format writes one value on its own, as for a label or a readout.
func (s *Scale) Format(v float64) string {
	switch {
	case math.IsNaN(v):
		return "missing"
	case s.Kind == Date:
		return calendar.Format(s.Calendar, v)
	case s.Kind == Category:
		if i := math.Round(s.Forward(v)); i >= 0 && i < float64(len(s.Labels)) {
			return s.Labels[int(i)]
		}
	case s.compass():
		return s.bearing(v, Number)
	}
	return Number(v)
}
