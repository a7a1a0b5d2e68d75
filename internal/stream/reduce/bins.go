package reduce

import (
	"math"

	"github.com/avid/avid/data"
)

// Nothing is the empty interval, to which With adds the first number.
var Nothing = Interval{math.Inf(1), math.Inf(-1)}

// EvenBins is N bins in a row. A value v is in bin number floor(v·PerUnit + Shift), and the row begins with number First.
type EvenBins struct {
	PerUnit, Shift, First float64
	N                     int
}

// Bin sets the place of each value in a row of bins, which is negative if it has none. It gives the span of
// the numbers of all the bins that finite values are in, whether in the row or not.
func Bin[T data.Number](places []int32, values []T, b EvenBins) Interval {
	met, done := vectorBin(values, places, b)
	if met.Low < 0 || met.High >= float64(b.N) { // the kernel does not tell these from the rest
		met = Nothing
		done = 0
	}
	for i := done; i < len(values); i++ {
		k := math.Floor(float64(float64(values[i])*b.PerUnit)+b.Shift) - b.First
		places[i] = -1
		if k >= 0 && k < float64(b.N) {
			places[i] = int32(k)
		}
		if !met.Holds(k) && math.Abs(k) <= math.MaxFloat64 {
			met = met.With(k)
		}
	}
	return Interval{met.Low + b.First, met.High + b.First}
}
