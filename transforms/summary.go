package transforms

import (
	"context"
	"math"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

// sampleSize values are kept for the percentiles, which are exact up to that many.
const sampleSize = 1 << 15

// Extent sums up the values that a dimension takes. For a vector, they are its lengths.
type Extent struct {
	Count       int     // of values that are finite; the rest is zero without any
	Min, Max    float64 // of the values themselves, not of the cells around them
	MinPositive float64 // zero if none is positive
	Low, High   float64 // the 2nd and 98th percentiles, from a sample if there are many values
	// CellMin and CellMax, on an axis, widen Min and Max by the outer half cells of the grids along it.
	CellMin, CellMax float64
	Infinite         [2]int // counts the values that are −∞ and +∞
	Sampled          bool   // only some of the frames were visited
}

// Extents has the extent of each Dimension, by its atom.
type Extents map[mapping.Atom]Extent

// ExtentOf sums up the finite ones among some values.
func ExtentOf(values []float64) Extent {
	var s summary
	addSamples(&s, values)
	return s.extent()
}

// lowest gives the least value that a scale can show.
func (e Extent) lowest(scale mapping.Scale) float64 {
	if scale == mapping.Log && e.MinPositive > 0 {
		return e.MinPositive
	}
	return e.Min
}

// summary builds an Extent from values that come a block at a time.
type summary struct {
	Extent
	cells *reduce.Interval // the outer edges of grids; nil without any

	sample   []float64
	halvings int    // the sample has about one value in 2^halvings
	skip     int    // values to pass over before the next is taken
	random   uint64 // jitters the steps, which would otherwise fall in step with a grid's rows
}

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func (s *summary) add(c data.Column) {
	switch samples := c.Native().(type) {
	case []float64:
		addSamples(s, samples)
	case []float32:
		addSamples(s, samples)
	case []uint8:
		addBytes(s, samples)
	case []int16:
		addSamples(s, samples)
	case []uint16:
		addSamples(s, samples)
	default:
		addSamples(s, c.Floats())
	}
}

func addSamples[T data.Number](s *summary, samples []T) {
	widen(s, samples)
	draw(s, samples)
}

// addBytes is addSamples for the largest volumes. Marking the values that occur costs less than comparing them.
func addBytes(s *summary, samples []uint8) {
	var occurs [256]bool
	for _, v := range samples {
		occurs[v] = true
	}
	values := make([]uint8, 0, len(occurs))
	for v, found := range occurs {
		if found {
			values = append(values, uint8(v))
		}
	}
	widen(s, values)
	s.Count += len(samples) - len(values)
	draw(s, samples)
}

// widen counts samples, and takes in their extremes.
func widen[T data.Number](s *summary, samples []T) {
	low := s.Min
	high := s.Max
	positive := s.MinPositive
	count := len(samples)
	if s.Count == 0 {
		low, high = math.Inf(1), math.Inf(-1)
	}
	if positive == 0 {
		positive = math.Inf(1)
	}
	for _, sample := range samples {
		v := float64(sample)
		if v >= low && v <= high && (math.Abs(v) >= positive || v == 0) { // it changes nothing; tested so that its sign costs no branch
			continue
		}
		if !isFinite(v) {
			count--
			s.countInfinite(v)
			continue
		}
		if v < low {
			low = v
		}
		if v > high {
			high = v
		}
		if v < positive && v > 0 {
			positive = v
		}
	}
	s.Count += count
	if count > 0 {
		s.Min, s.Max = low, high
	}
	if isFinite(positive) {
		s.MinPositive = positive
	}
}

func (e *Extent) countInfinite(v float64) {
	switch {
	case v < 0:
		e.Infinite[0]++
	case v > 0:
		e.Infinite[1]++
	}
}

// draw keeps some samples for the percentiles.
func draw[T data.Number](s *summary, samples []T) {
	i := s.skip
	for ; i < len(samples); i += s.step() {
		if v := float64(samples[i]); isFinite(v) {
			s.keep(v)
		}
	}
	s.skip = i - len(samples)
}

func (s *summary) step() int {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return 1 + int(s.random>>33)%(2<<s.halvings-1)
}

func (s *summary) keep(v float64) {
	if len(s.sample) == sampleSize {
		for i := range sampleSize / 2 {
			s.sample[i] = s.sample[2*i+s.step()%2]
		}
		s.sample = s.sample[:sampleSize/2]
		s.halvings++
	}
	s.sample = append(s.sample, v)
}

// addSources adds the samples of one source, or the lengths of the vectors whose components several give.
func (s *summary) addSources(ctx context.Context, shape []int, sources ...data.Source) error {
	read := func(b box, memory *loan.Loan) (data.Column, error) {
		var lengths []float64
		for _, source := range sources {
			c, err := loan.Offer(source, memory).Read(b.start, b.count)
			if err != nil || len(sources) == 1 {
				return c, err
			}
			if lengths == nil {
				lengths = make([]float64, c.Len())
			}
			for i, v := range c.Floats() {
				lengths[i] += float64(v * v)
			}
		}
		for i, square := range lengths {
			lengths[i] = math.Sqrt(square)
		}
		return data.NewColumn(lengths), nil
	}
	how := inMemory
	for _, source := range sources {
		how = min(how, accessTo(series{source: source}))
	}
	return sweep(ctx, shape, how, read, func(c data.Column) error {
		s.add(c)
		return nil
	})
}

func (s *summary) addSeries(ctx context.Context, x *index, of series) error {
	return s.addSources(ctx, x.shape(), stored{x, value{series: of}})
}

func (s *summary) extent() Extent {
	e := s.Extent
	if e.Count == 0 {
		return e
	}
	e.Low, e.High = e.Min, e.Max
	if len(s.sample) > 0 {
		e.Low = reduce.Of(reduce.Spec{Rule: "p2"}, s.sample, nil)
		e.High = reduce.Of(reduce.Spec{Rule: "p98"}, s.sample, nil)
	}
	e.CellMin, e.CellMax = e.Min, e.Max
	if s.cells != nil {
		e.CellMin, e.CellMax = min(e.Min, s.cells.Low), max(e.Max, s.cells.High)
	}
	return e
}
