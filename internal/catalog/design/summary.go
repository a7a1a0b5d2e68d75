package design

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
)

// The bounds on what a design reads of one value.
const (
	mostPlanes  = 24      // along the slowest axis
	mostRead    = 1 << 22 // samples at once
	mostKept    = 1 << 18 // samples of a volume
	mostSummary = 1 << 12 // samples of a column
)

// summary is what a sample of a value's numbers says of them all.
type summary struct {
	sorted   []float64 // finite
	distinct int
	present  float64 // the fraction that is not MISSING
}

func summarise(values []float64) *summary {
	s := &summary{sorted: slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })}
	slices.Sort(s.sorted)
	s.distinct = len(slices.Compact(slices.Clone(s.sorted)))
	s.present = float64(len(s.sorted)) / float64(max(len(values), 1))
	return s
}

func (s *summary) quantile(q float64) float64 {
	if len(s.sorted) == 0 {
		return math.NaN()
	}
	return s.sorted[int(q*float64(len(s.sorted)-1))]
}

// skewed reports whether a few large values would press all the others into a corner of a linear scale.
func (s *summary) skewed() bool {
	low, middle, high := s.quantile(0), s.quantile(0.5), s.quantile(1)
	return s.distinct > 20 && high-low > 20*(middle-low)
}

// dominated reports whether more than nine in ten of the values are equal.
func (s *summary) dominated() bool {
	middle := s.quantile(0.5)
	from, _ := slices.BinarySearch(s.sorted, middle)
	to, _ := slices.BinarySearch(s.sorted, math.Nextafter(middle, math.Inf(1)))
	return 10*(to-from) > 9*len(s.sorted)
}

// logarithmic reports whether a log scale suits the values.
func (s *summary) logarithmic() bool {
	return s.skewed() && s.quantile(0) > 0 && s.quantile(1) > 100*s.quantile(0)
}

// column gives all the numbers of a value that runs along one axis, or nil. A failure to read is left
// for drawing to report.
func (it *item) column() []float64 {
	if it.numbers == nil {
		it.numbers = columnOf(it.fields[0])
	}
	return it.numbers
}

func columnOf(f data.Field) []float64 {
	if len(f.Axes) != 1 || f.Axes[0].Len > 4*mostRead {
		return nil
	}
	values, err := f.Load()
	if err != nil {
		return nil
	}
	return values.Floats()
}

// stats summarises a value that runs along one axis. It is nil for a grid, which would cost too much.
func (it *item) stats() *summary {
	if it.summary == nil {
		if values := it.column(); values != nil {
			// The extremes count, since one zero rules out a log scale.
			it.summary = summarise(thin(values, mostSummary))
			for _, v := range values {
				if s := it.summary.sorted; len(s) > 0 && !math.IsInf(v, 0) && !math.IsNaN(v) {
					s[0], s[len(s)-1] = min(s[0], v), max(s[len(s)-1], v)
				}
			}
		}
	}
	return it.summary
}

// kinds counts a category's values.
func (it *item) kinds() int {
	if it.isDomain() && !it.isRagged() {
		return it.len()
	}
	if s := it.stats(); s != nil && it.fields[0].Labels == nil {
		return s.distinct
	}
	return len(it.fields[0].Labels)
}

// thin picks about so many of the values. The golden ratio spaces them, so that no period of the data,
// such as a row's length, can bias the choice.
func thin(values []float64, most int) []float64 {
	if len(values) <= most {
		return values
	}
	picked := make([]float64, most)
	for i := range picked {
		_, fraction := math.Modf(float64(float64(i) * math.Phi))
		picked[i] = values[int(fraction*float64(len(values)))]
	}
	return picked
}

// survey samples a field along some axes, at the given index of each other, or else at its first.
func survey(f data.Field, along []*data.Axis, at map[*data.Axis]int) (*summary, error) {
	start, count := make([]int, len(f.Axes)), slices.Repeat([]int{1}, len(f.Axes))
	slowest, room := slices.IndexFunc(f.Axes, func(a *data.Axis) bool { return slices.Contains(along, a) }), mostRead
	if slowest < 0 || slices.Contains(f.Shape(), 0) {
		return summarise(nil), nil
	}
	for i, a := range f.Axes {
		start[i] = at[a]
	}
	for i := len(f.Axes) - 1; i > slowest; i-- {
		if a := f.Axes[i]; slices.Contains(along, a) {
			count[i] = min(a.Len, room)
			start[i], room = (a.Len-count[i])/2, room/count[i]
		}
	}
	var values []float64
	n := f.Axes[slowest].Len
	planes := min(n, mostPlanes)
	for p := range planes {
		start[slowest] = (2*p + 1) * n / (2 * planes)
		plane, err := f.Source.Read(start, count)
		if err != nil {
			return nil, err
		}
		values = append(values, thin(plane.Floats(), mostKept/planes)...)
	}
	return summarise(values), nil
}

// threshold finds the level that parts the values into the two most distinct classes (Otsu's method, 1979).
// A few outliers are held to the range of the rest, or they would be a class of their own.
func (s *summary) threshold() (level float64, ok bool) {
	if s.distinct < 2 {
		return 0, false
	}
	low, high := s.quantile(0.001), s.quantile(0.999)
	if low == high {
		low, high = s.quantile(0), s.quantile(1)
	}
	fraction := func(v float64) float64 { return (min(max(v, low), high)/2 - low/2) / (high/2 - low/2) }
	var total, below, best float64
	for _, v := range s.sorted {
		total += fraction(v)
	}
	n := float64(len(s.sorted))
	cut := 0
	for i, v := range s.sorted[:len(s.sorted)-1] {
		below += fraction(v)
		if v == s.sorted[i+1] {
			continue
		}
		k := float64(i + 1)
		gap := (total-below)/(n-k) - below/k
		if spread := k * (n - k) * gap * gap; spread >= best {
			best = spread
			cut = i
		}
	}
	return rounded(s.sorted[cut]/2+s.sorted[cut+1]/2, high/20-low/20), true
}

// signed reports whether the values lie about zero, on both sides alike, as those of a wave do.
func (s *summary) signed() bool {
	low, high := -s.quantile(0.001), s.quantile(0.999)
	return min(low, high) > 0.5*max(low, high) && math.Abs(s.quantile(0.5)) < 0.05*high
}

// convert changes the values' unit, if it can be changed.
func (s *summary) convert(from, to string) {
	if scale, offset, ok := units.Convert(from, to); ok {
		for i, v := range s.sorted {
			s.sorted[i] = v*scale + offset
		}
	}
}

// magnitudes summarises the values without their signs.
func (s *summary) magnitudes() *summary {
	values := slices.Clone(s.sorted)
	for i, v := range values {
		values[i] = math.Abs(v)
	}
	return summarise(values)
}

// rounded gives the multiple of the largest power of ten within the grain that is nearest to v.
func rounded(v, grain float64) float64 {
	exponent := math.Floor(math.Log10(grain))
	switch {
	case math.Abs(exponent) > 22:
		return v
	case exponent < 0:
		scale := math.Pow10(int(-exponent))
		return math.Round(v*scale) / scale
	}
	unit := math.Pow10(int(exponent))
	return math.Round(v/unit) * unit
}

// correlation gives Pearson's coefficient of two columns, each on the scale that suits it.
func correlation(a, b *item) float64 {
	x, y := thin(a.column(), mostSummary), thin(b.column(), mostSummary)
	if len(x) != len(y) || len(x) == 0 {
		return 0
	}
	logX, logY := a.stats().logarithmic(), b.stats().logarithmic()
	var n, sx, sy, sxx, syy, sxy float64
	for i, u := range x {
		v := y[i]
		if logX {
			u = math.Log(u)
		}
		if logY {
			v = math.Log(v)
		}
		if !math.IsNaN(u + v) {
			n, sx, sy, sxx, syy, sxy = n+1, sx+u, sy+v, sxx+u*u, syy+v*v, sxy+u*v
		}
	}
	return (n*sxy - sx*sy) / math.Sqrt((n*sxx-sx*sx)*(n*syy-sy*sy))
}
