package formula

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream"
)

// sampled reads a source at places that other fields give. Its axes are those of the places, and then those
// of the source that it passes on. A sample that has no share in a place plays no part, so MISSING spreads
// only to places strictly beside it.
type sampled struct {
	from   data.Source
	role   data.Role
	looks  []look
	lead   []*data.Axis // of the places
	passed []int
}

// newSampled looks into a field whose other axes are among those of some arrays.
func newSampled(values data.Field, looks []look, around []array) data.Field {
	s := &sampled{from: values.Source, role: values.Role, looks: looks}
	var places []data.Field
	for _, l := range looks {
		places = append(places, l.fields()...)
	}
	s.lead = union(axesOf(around), places...)
	axes := slices.Clone(s.lead)
	for i, axis := range values.Axes {
		if axis == nil {
			continue
		}
		if index := lift(indexField(axis), around); slices.Contains(s.lead, index.Axes[0]) {
			s.looks = append(s.looks, look{axis: i, at: index})
		} else {
			s.passed = append(s.passed, i)
			axes = append(axes, axis)
		}
	}
	return data.Field{Axes: axes, Source: s, Quantity: values.Quantity}
}

// stops finds each place of a box along one axis. Places that share a state share an entry.
func (s *sampled) stops(l look, places box) (stops []stop, entries []int32, err error) {
	own := union(s.lead, l.fields()...)
	var b box
	from := make([]int, len(s.lead))
	for i, axis := range s.lead {
		from[i] = slices.Index(own, axis)
		if from[i] >= 0 {
			b.start = append(b.start, places.start[i])
			b.count = append(b.count, places.count[i])
		}
	}
	within := data.Constant(0, b.count...)
	if l.within.Source != nil {
		within, err = repeated(l.within, own).Read(b.start, b.count)
	}
	switch {
	case err != nil:
	case l.mesh != nil:
		stops, err = l.mesh.stops(own, b, within.Floats())
	default:
		stops, err = l.stops(own, b, within.Floats())
	}
	if err != nil {
		return nil, nil, err
	}
	for i := range stops {
		entries = append(entries, int32(i))
	}
	return stops, data.NewColumn(entries, append([]int{}, b.count...)...).Arrange(from, places.count).Native().([]int32), nil
}

// stops finds the states in a box of some axes, each in its own array.
func (l look) stops(axes []*data.Axis, b box, arrays []float64) (stops []stop, err error) {
	column, err := repeated(l.at, axes).Read(b.start, b.count)
	if err != nil {
		return nil, err
	}
	for i, x := range column.Floats() {
		found := stop{low: -1}
		switch {
		case l.arrays == nil:
			found = stop{low: int32(x), high: int32(x)}
		case !math.IsNaN(arrays[i]):
			found = l.arrays[int(arrays[i])].find(x)
		}
		stops = append(stops, found)
	}
	return stops, nil
}

// probe is one read in progress.
type probe struct {
	*sampled
	stops   [][]stop // by look
	entries [][]int32
	passing box
	each    int // samples at one place
	values  []float64
}

// Read finds the places, and reads no more of the source than lies near them.
func (s *sampled) Read(start, count []int) (data.Column, error) {
	n := len(s.lead)
	p := &probe{sampled: s, passing: box{start[n:], count[n:]}, each: sizeOf(count[n:]), values: blank(sizeOf(count))}
	for _, l := range s.looks {
		stops, entries, err := s.stops(l, box{start[:n], count[:n]})
		if err != nil {
			return data.Column{}, err
		}
		p.stops = append(p.stops, stops)
		p.entries = append(p.entries, entries)
	}
	var places []int32
	for place := range int32(sizeOf(count[:n])) {
		if p.isInside(place) {
			places = append(places, place)
		}
	}
	return box{start, count}.column(p.values), p.fill(places)
}

func (p *probe) stop(look int, place int32) stop { return p.stops[look][p.entries[look][place]] }

func (p *probe) isInside(place int32) bool {
	for k := range p.looks {
		if p.stop(k, place).low < 0 {
			return false
		}
	}
	return true
}

// fill computes some places from the box round them, or half by half if most of that box is of no use.
func (p *probe) fill(places []int32) error {
	const small, waste = 1 << 20, 8
	if len(places) == 0 {
		return nil
	}
	rank := len(p.looks) + len(p.passed)
	b := box{make([]int, rank), make([]int, rank)}
	for k, axis := range p.passed {
		b.start[axis] = p.passing.start[k]
		b.count[axis] = p.passing.count[k]
	}
	split := -1 // the look along whose axis to halve, the slowest that will do
	var middle int32
	for k, l := range p.looks {
		first, last := int32(math.MaxInt32), int32(0) // of the low ends
		low, high := first, last
		for _, place := range places {
			s := p.stop(k, place)
			first, last = min(first, s.low), max(last, s.low)
			low, high = min(low, s.low, s.high), max(high, s.low, s.high)
		}
		b.start[l.axis] = int(low)
		b.count[l.axis] = int(high-low) + 1
		if first < last && l.mesh == nil && (split < 0 || l.axis < p.looks[split].axis) {
			split = k
			middle = first + (last-first)/2
		}
	}
	if size := countOf(b.count); split < 0 || size <= small || size <= waste*float64(len(places)*p.each) {
		return p.blend(places, b)
	}
	var before, after []int32
	for _, place := range places {
		if p.stop(split, place).low <= middle {
			before = append(before, place)
		} else {
			after = append(after, place)
		}
	}
	if err := p.fill(before); err != nil {
		return err
	}
	return p.fill(after)
}

// corner is one of the samples round a place, and its share in the value there.
type corner struct {
	offset int
	share  float64
}

// blend reads a box, and computes places within it.
func (p *probe) blend(places []int32, b box) error {
	column, err := p.from.Read(b.start, b.count)
	if err != nil {
		return err
	}
	var order, shape []int
	for _, l := range p.looks {
		order = append(order, l.axis)
	}
	order = append(order, p.passed...)
	for _, axis := range order {
		shape = append(shape, b.count[axis])
	}
	samples := column.Arrange(order, shape).Floats()
	strides := make([]int, len(p.looks))
	for k := range strides {
		strides[k] = sizeOf(shape[k+1:])
	}
	// A Source is read without a context.
	return stream.For(context.Background(), len(places), max(1, chunkWork/p.each), func(lo, hi int) error {
		var corners []corner
		for _, place := range places[lo:hi] {
			corners = p.corners(corners[:0], place, b, strides)
			p.mix(p.values[int(place)*p.each:][:p.each], samples, corners)
		}
		return nil
	})
}

func (p *probe) corners(corners []corner, place int32, b box, strides []int) []corner {
	corners = append(corners, corner{0, 1})
	for k, l := range p.looks {
		s := p.stop(k, place)
		if s.around != nil {
			corners = spreadOver(corners, *s.around, l.nearest, b.start[l.axis], strides[k])
			continue
		}
		if l.nearest {
			s.share = math.Round(s.share)
		}
		low, high := (int(s.low)-b.start[l.axis])*strides[k], (int(s.high)-b.start[l.axis])*strides[k]
		for i, c := range corners {
			switch s.share {
			case 0:
				corners[i].offset += low
			case 1:
				corners[i].offset += high
			default:
				corners[i] = corner{c.offset + low, c.share * (1 - s.share)}
				corners = append(corners, corner{c.offset + high, c.share * s.share})
			}
		}
	}
	return corners
}

// spreadOver gives each corner with each of the samples round a place in a mesh, or with the nearest.
func spreadOver(corners, around []corner, nearest bool, first, stride int) (all []corner) {
	if nearest {
		around = []corner{{slices.MaxFunc(around, func(a, b corner) int { return cmp.Compare(a.share, b.share) }).offset, 1}}
	}
	for _, c := range corners {
		for _, sample := range around {
			all = append(all, corner{c.offset + (sample.offset-first)*stride, c.share * sample.share})
		}
	}
	return all
}

// mix adds to the first corner the others' shares of their differences from it, so that a level field stays level.
func (p *probe) mix(values, samples []float64, corners []corner) {
	base := samples[corners[0].offset:][:len(values)]
	copy(values, base)
	round := goesRound(p.role)
	for _, c := range corners[1:] {
		for j, v := range samples[c.offset:][:len(values)] {
			step := v - base[j]
			if round {
				step = math.Remainder(step, 360)
			}
			values[j] += float64(step * c.share)
		}
	}
	for j := 0; j < len(values) && p.role == data.Direction && len(corners) > 1; j++ {
		values[j] = modulo(values[j], 360)
	}
}
