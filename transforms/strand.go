package transforms

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/mapping"
)

// strand is the pieces of one geometry, run on the data of one frame: an index of samples, with their
// coordinates and values as series that are not yet read. A strand is not changed once made.
type strand struct {
	index  *index
	space  [3][]coordinate
	values []value
	needs  [][]series // what every value needs, and so every sample that shows
	tracks []*track   // outermost first
	// free has the states of each selector, by its atom, that was left open instead of selected.
	free    map[mapping.Atom][]series
	scanned bool     // its samples are the member states of shapes
	cuts    []cut    // not yet made
	cells   *joining // nil unless a mesh joins its samples

	combined        bool         // its samples are groups of the data's, each with keys of its own
	edges           [3][]float64 // as in its Layer
	spread, spreads int          // likewise
}

// coordinate is a place on an axis. It has no slot if it is the minimal state that embed gives.
type coordinate struct {
	series
	slot  *slot
	track *track // set if it is the states of a domain that runs along an axis of its own
}

// isMeasured reports whether the coordinate is a scalar's value.
func (c coordinate) isMeasured() bool { return c.slot != nil && !c.slot.site.array }

// track is one index axis of an array.
type track struct {
	slot     *slot // the component of the domain that runs along it
	axis     *data.Axis
	states   series // the domain's, or else positions
	selected bool
	strict   bool // its states ascend or descend strictly in each array
	joined   bool
	unsorted bool // its rows are in no order, and each category among their values makes its own path
}

// value is what a piece gives to a range.
type value struct {
	series
	atom    mapping.Atom
	rule    rule
	slot    *slot      // nil for MEMBER
	needs   [][]series // of each list, one must be present
	factors []series   // their product is its weight or, for a slope, its position
	// origin and identity are set if several samples may bring one value to one place: identity then
	// tells the values of that origin apart.
	origin   *site
	identity []*data.Axis
}

func (s *strand) isEmpty() bool { return slices.Contains(s.index.shape(), 0) }

func (s *strand) withIndex(x *index) *strand {
	changed := *s
	changed.index = x
	return &changed
}

func (s *strand) coordinates() []coordinate { return slices.Concat(s.space[:]...) }

func seriesOf(coordinates []coordinate) []series {
	var all []series
	for _, c := range coordinates {
		all = append(all, c.series)
	}
	return all
}

func (s *strand) hasShapes() bool {
	return slices.ContainsFunc(s.space[:], func(vertices []coordinate) bool { return len(vertices) > 1 })
}

// placeDims lists the dims along which the place varies, in the order of storage. A domain on an axis
// keeps its dim even if it has one state.
func (s *strand) placeDims() []*dim {
	places := seriesOf(s.coordinates())
	dims := s.index.dimsOf(places...)
	for _, t := range s.tracks {
		d := s.index.dimOf(t.axis)
		onAxis := slices.ContainsFunc(s.coordinates(), func(c coordinate) bool { return c.track == t })
		if (onAxis || t.joined && s.index.reaches(d, series{axes: axesOf(places)})) && !slices.Contains(dims, d) {
			dims = append(dims, d)
		}
	}
	return s.inStorageOrder(dims)
}

func axesOf(all []series) []*data.Axis {
	var axes []*data.Axis
	for _, s := range all {
		axes = append(axes, s.axes...)
	}
	return axes
}

// inStorageOrder orders dims as the strand's widest series is stored, so that reading it copies nothing.
func (s *strand) inStorageOrder(dims []*dim) []*dim {
	var widest series
	for _, v := range s.values {
		if len(v.axes) > len(widest.axes) {
			widest = v.series
		}
	}
	for _, c := range s.coordinates() {
		if len(c.axes) > len(widest.axes) {
			widest = c.series
		}
	}
	rank := func(d *dim) int {
		return slices.IndexFunc(widest.axes, func(a *data.Axis) bool { return s.index.dimOf(a) == d })
	}
	return slices.SortedStableFunc(slices.Values(dims), func(a, b *dim) int { return cmp.Compare(rank(a), rank(b)) })
}

// reads lists the series that make up the value.
func (v value) reads() []series {
	return slices.Concat([]series{v.series}, slices.Concat(v.needs...), v.factors)
}

func (v value) needing(needs ...[]series) value {
	v.needs = slices.Concat(v.needs, needs)
	return v
}

// isPlainMember reports whether the value is MEMBER at every sample.
func (v value) isPlainMember() bool {
	return v.slot == nil && v.atom == mapping.TWO && len(v.needs) == 0 && v.rule.name == either && len(v.axes) == 0
}

// read gives the value over a box, MISSING where a need is not met.
func (v value) read(x *index, b box) (data.Column, error) {
	c, err := x.read(v.series, b)
	if err != nil || len(v.needs) == 0 {
		return c, err
	}
	values := c.AppendFloats(loan.Take[float64](x.memory, c.Len())[:0])
	met := make([]bool, len(values))
	for _, need := range v.needs {
		clear(met)
		for _, s := range need {
			c, err = x.read(s, b)
			if err != nil {
				return c, err
			}
			for i, present := range c.Floats() {
				met[i] = met[i] || !math.IsNaN(present)
			}
		}
		for i, ok := range met {
			if !ok {
				values[i] = math.NaN()
			}
		}
	}
	return data.NewColumn(values, b.count...), nil
}

// stored is a Source of a value that shows as it is, with nothing to composite.
type stored struct {
	index *index
	value value
}

func (s stored) With(l *loan.Loan) data.Source {
	s.value.source = loan.Offer(s.value.source, l)
	return s
}

func (s stored) Read(start, count []int) (data.Column, error) {
	return s.value.read(s.index, box{start, count})
}
