package transforms

// Pooling on a lattice. Where each of the keys that tell samples apart has a row of states, a sample's
// place follows from its keys by arithmetic. So any number of samples pool in one pass, with no list of them.

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

// key is one of the things in which samples must agree to be pooled.
type key struct {
	series
	slot  *slot
	track *track // if it is a domain that runs along an axis of its own
}

// side is the side of a lattice along which one key's states lie.
type side struct {
	key
	n      int
	states []float64 // nil while they are those of a window of bins
	first  float64   // the number of its first bin, if it has bins

	// A key that varies along one dim, or none, has the index of each row's state. Any other is streamed.
	streamed bool
	along    *dim
	rows     []int32 // nil if row i has state i

	mu   sync.Mutex
	seen reduce.Interval // of the bins that a streamed key has met
}

// isDiscrete reports whether the key's states are few, or evenly spaced.
func (k key) isDiscrete() bool {
	return k.track != nil || k.slot.bins != nil || k.slot.gauge.States != nil
}

// wantsLattice reports whether samples with these keys are to be pooled on a lattice. Those with nothing
// derived about them are left to be grouped, unless they are the many values of a grid that are counted.
func (s *strand) wantsLattice(keys []key) bool {
	if s.hasShapes() || slices.ContainsFunc(keys, func(k key) bool { return k.slot == nil || !k.isDiscrete() }) {
		return false
	}
	counts := s.combines() || slices.ContainsFunc(s.values, func(v value) bool { return v.rule.name == mapping.Count })
	return slices.ContainsFunc(keys, func(k key) bool { return k.slot.pools || counts && len(s.index.dimsOf(k.series)) > 1 })
}

// meetOnLattice pools the strand's values. It gives nil if the lattice would be too large or too empty.
func (s *strand) meetOnLattice(ctx context.Context, keys []key) (*meeting, error) {
	sides := make([]*side, len(keys))
	for i, k := range keys {
		var err error
		sides[i], err = s.sideOf(ctx, k, keys)
		if sides[i] == nil {
			return nil, err
		}
	}
	stored := s.inStorageOrder(s.index.dims)
	rank := func(r *side) int {
		if r.streamed {
			return math.MinInt
		}
		return slices.Index(stored, r.along)
	}
	slices.SortStableFunc(sides, func(a, b *side) int { return cmp.Compare(rank(a), rank(b)) })
	for {
		cells := 1.0
		for _, r := range sides {
			cells *= float64(r.n)
		}
		const small = 1 << 18
		if cells > mostPlaces || cells > small && cells > sparsest*countSamples(s.index.dims) {
			return nil, nil
		}
		if slices.ContainsFunc(sides, func(r *side) bool { return r.n == 0 && !r.streamed }) { // a key is MISSING throughout
			return s.meetingOf(sides, nil), nil
		}
		results, err := pool(ctx, []placing{s.onSides(sides)}, int(cells), atomsOf(s))
		if err != nil {
			return nil, err
		}
		// The windows came from a glance at the data. If some samples fell outside, they are pooled again.
		if !slices.ContainsFunc(sides, (*side).overflowed) {
			return s.meetingOf(sides, results), nil
		}
		for _, r := range sides {
			if r.streamed && r.states == nil && !r.setWindow(r.seen) {
				return nil, nil
			}
		}
	}
}

// sideOf finds a key's states. It gives nil for one that does not suit a lattice.
func (s *strand) sideOf(ctx context.Context, k key, all []key) (*side, error) {
	r := &side{key: k, states: k.slot.gauge.States, seen: reduce.Nothing}
	dims := s.index.dimsOf(k.series)
	isOwn := k.track != nil && k.slot.grouped == nil
	r.streamed = len(dims) > 1 || !isOwn && countSamples(dims) > fileBlock
	if r.streamed {
		return r.stream(ctx)
	}
	values, err := s.index.over(dims).floats(k.series)
	if err != nil {
		return nil, err
	}
	if len(dims) == 1 {
		r.along = dims[0]
	}
	shared := slices.ContainsFunc(all, func(other key) bool { return other.slot != k.slot && s.index.reaches(r.along, other.series) })
	switch {
	case isOwn && k.track.strict && r.along != nil && !r.along.mixed && !shared:
		r.states = values
		r.n = len(values)
		return r, nil
	case isOwn && k.track.joined && r.along != nil && s.combines(): // each curve has states of its own
		return nil, nil
	case k.slot.bins != nil:
		for _, v := range values {
			if k := k.slot.bins.index(v); isFinite(k) {
				r.seen = r.seen.With(k)
			}
		}
		if !r.setWindow(r.seen) {
			return nil, nil
		}
		r.listBins()
	case r.states == nil || k.slot.gauge.categorical || r.along == nil:
		r.states = slices.Compact(slices.Sorted(slices.Values(slices.DeleteFunc(slices.Clone(values), math.IsNaN))))
	}
	r.n = len(r.states)
	r.rows = make([]int32, len(values))
	r.findStates(r.rows, values)
	return r, nil
}

// stream prepares a key whose states are found sample by sample.
func (r *side) stream(ctx context.Context) (*side, error) {
	b := r.slot.bins
	if b == nil {
		r.n = len(r.states)
		if r.states == nil {
			return nil, nil
		}
		return r, nil
	}
	e, err := r.slot.glance(ctx, b.raw)
	if err != nil {
		return nil, err
	}
	window := reduce.Interval{Low: b.index(e.lowest(r.slot.gauge.Settings.Scale)), High: b.index(e.Max)}
	if margin := window.Width() + 8; e.Sampled {
		window = reduce.Interval{Low: window.Low - margin, High: window.High + margin}
	}
	if !r.setWindow(window) {
		return nil, nil
	}
	return r, nil
}

// setWindow takes some bins as the side's, unless they are too many.
func (r *side) setWindow(bins reduce.Interval) bool {
	r.states = nil
	r.first = 0
	r.n = 0
	if !(bins.Width() >= 0) {
		return true
	}
	r.first = bins.Low
	r.n = int(min(bins.Width(), mostCells)) + 1
	return r.n <= mostCells
}

func (r *side) overflowed() bool {
	return r.streamed && r.states == nil && (r.seen.Low < r.first || r.seen.High >= r.first+float64(r.n))
}

// listBins gives the side the states of its window.
func (r *side) listBins() {
	r.states = make([]float64, r.n)
	for i := range r.states {
		r.states[i] = r.slot.bins.state(r.first + float64(i))
	}
}

// findStates sets the index of each value among the side's states, or -1.
func (r *side) findStates(indices []int32, values []float64) {
	for i, v := range values {
		at, found := slices.BinarySearch(r.states, v)
		if !found {
			at = -1
		}
		indices[i] = int32(at)
	}
}

// find reads a streamed key over a box, and gives the index of each sample's state, or a negative one.
func (r *side) find(x *index, b box) ([]int32, error) {
	indices := loan.Take[int32](x.memory, size(b.count))
	if r.states != nil {
		c, err := x.read(r.series, b)
		if err == nil {
			r.findStates(indices, c.Floats())
		}
		return indices, err
	}
	bins := r.slot.bins
	numbers := bins.raw
	window := reduce.EvenBins{PerUnit: bins.perUnit, Shift: bins.shift, First: r.first, N: r.n}
	if bins.perUnit == 0 {
		numbers = numbers.then(bins.index)
		window.PerUnit = 1
	}
	c, err := x.read(numbers, b)
	if err != nil {
		return nil, err
	}
	var met reduce.Interval
	switch values := c.Native().(type) {
	case []float32:
		met = reduce.Bin(indices, values, window)
	case []uint8:
		met = reduce.Bin(indices, values, window)
	case []int16:
		met = reduce.Bin(indices, values, window)
	default:
		met = reduce.Bin(indices, c.Floats(), window)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if met.Width() >= 0 {
		r.seen = r.seen.With(met.Low).With(met.High)
	}
	return indices, nil
}

// nest takes places one side further: each becomes n, among which the indices choose.
func nest(places []int32, n int, indices []int32) []int32 {
	if places == nil {
		return indices
	}
	for i, index := range indices {
		places[i] = (places[i]*int32(n) + index) | (places[i]|index)>>31 // -1 if either is negative
	}
	return places
}

// onSides places samples in the cells of a lattice, last side fastest. Streamed sides come first.
func (s *strand) onSides(sides []*side) placing {
	along := map[*dim]offsets{}
	var streamed []*side
	stride := 1
	for _, r := range slices.Backward(sides) {
		switch {
		case r.streamed:
			streamed = slices.Insert(streamed, 0, r)
			continue
		case r.along == nil: // it has one state
		case r.rows == nil:
			along[r.along] = offsets{stride: stride}
		default:
			along[r.along] = offsets{table: addRows(along[r.along].table, r.rows, stride)}
		}
		stride *= r.n
	}
	p := s.onOffsets(along)
	if streamed == nil {
		return p
	}
	p.places = func(x *index, b box) (places, error) {
		var each []int32
		for _, r := range streamed {
			indices, err := r.find(x, b)
			if err != nil {
				return places{}, err
			}
			each = nest(each, r.n, indices)
		}
		if len(along) > 0 {
			each = nest(each, stride, sumOffsets(along, x.dims, b))
		}
		return places{each: each}, nil
	}
	return p
}

// addRows adds a side's share to the offsets along a dim, which are nil at first.
func addRows(table, rows []int32, stride int) []int32 {
	if table == nil {
		table = make([]int32, len(rows))
	}
	for i, row := range rows {
		table[i] = (table[i] + row*int32(stride)) | (table[i]|row)>>31
	}
	return table
}

// meetingOf makes a grid of a lattice, without the bins at its ends that no sample came to.
func (s *strand) meetingOf(sides []*side, results map[mapping.Atom][]float64) *meeting {
	var shape []int
	var kept box
	var axes []*data.Axis
	for _, r := range sides {
		shape = append(shape, r.n)
		start := 0
		if r.streamed && r.states == nil {
			start = int(min(max(r.seen.Low-r.first, 0), mostCells))
			r.setWindow(r.seen)
			r.listBins()
		}
		kept.start = append(kept.start, start)
		kept.count = append(kept.count, r.n)
		axes = append(axes, &data.Axis{Len: r.n})
	}
	m := newMeeting(fullIndex(axes))
	for _, a := range atomsOf(s) {
		m.results[a] = data.NewColumn([]float64{})
		if size(kept.count) > 0 {
			m.results[a] = data.NewColumn(results[a], shape...).Slice(kept.start, kept.count)
		}
	}
	for i, r := range sides {
		states := series{axes: axes[i : i+1], source: data.NewColumn(r.states), discrete: true}
		t := &track{slot: r.slot, axis: axes[i], states: states, strict: true, joined: s.joinsSide(r)}
		m.tracks = append(m.tracks, t)
		m.keys[r.slot] = coordinate{states, r.slot, t}
		if b := r.slot.bins; b != nil && r.slot.to.Kind == mapping.Space {
			m.edges[r.slot.to.Axes()[0]] = b.edges(r.first, r.first+float64(r.n-1))
		}
	}
	return m
}

// joinsSide reports whether neighbours along a side are connected. Bins are, but for the bars of a histogram.
func (s *strand) joinsSide(r *side) bool {
	coordinates := s.coordinates()
	isHistogram := len(coordinates) == 2 && slices.ContainsFunc(coordinates, func(c coordinate) bool { return c.slot.isCount })
	switch c := r.slot; {
	case c.to.Kind != mapping.Space:
		return false
	case c.entry.Join != nil:
		return *c.entry.Join
	case r.track != nil && c.grouped == nil:
		return r.track.joined
	case isHistogram || c.isCategory():
		return false
	default:
		return c.bins != nil || c.grouped != nil
	}
}
