package transforms

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// mostPlaces bounds the places at which values are composited, each of which takes 16 bytes a range.
const mostPlaces = 1 << 28

// placing says at which of a number of places each sample of a strand ends.
type placing struct {
	*strand
	// places gives them for a box of an index over all the strand's dims, always in one order; -1 is nowhere.
	places func(x *index, b box) ([]int32, error)
	// own is set if the places are just the samples of these dims.
	own []*dim
}

// onItself places samples at their own indices along some dims.
func (s *strand) onItself(dims []*dim) placing {
	type numbered struct {
		box
		places []int32
	}
	var latest atomic.Pointer[numbered] // the blocks of a series often have the same places, one after another
	places := func(x *index, b box) ([]int32, error) {
		b.start = slices.Clone(b.start)
		for i, d := range x.dims {
			if !slices.Contains(dims, d) {
				b.start[i] = 0
			}
		}
		known := latest.Load()
		if known == nil || !slices.Equal(known.start, b.start) || !slices.Equal(known.count, b.count) {
			known = &numbered{b, ordinals[int32](x.dims, dims, b)}
			latest.Store(known)
		}
		return known.places, nil
	}
	return placing{s, places, append([]*dim{}, dims...)}
}

// onTable places samples by a table over some dims.
func (s *strand) onTable(dims []*dim, table []int32) placing {
	return placing{strand: s, places: func(x *index, b box) ([]int32, error) {
		return take(table, ordinals[int32](x.dims, dims, b)), nil
	}}
}

// atomsOf lists the ranges and components that the strands give values to, in order.
func atomsOf(strands ...*strand) []mapping.Atom {
	var atoms []mapping.Atom
	for _, s := range strands {
		for _, v := range s.values {
			atoms = append(atoms, v.atom)
		}
	}
	slices.SortFunc(atoms, mapping.Atom.Compare)
	return slices.Compact(atoms)
}

func (s *strand) valuesOf(a mapping.Atom) []value {
	return slices.DeleteFunc(slices.Clone(s.values), func(v value) bool { return v.atom != a })
}

// pooling composites values in one streaming pass. It is composite_set, composite_scalar,
// composite_tuple, composite and union at once, so that each rule applies once to all that ends at a place.
type pooling struct {
	tallies map[mapping.Atom]*tally
	seen    map[arrival]struct{}
	scratch []float64
}

// arrival is one value of an origin at one place.
type arrival struct {
	origin   *site
	tally    *tally
	place    int32
	identity int
	value    float64 // resampling may make several values of one
}

// block is some samples of a strand, read and placed.
type block struct {
	places  []int32
	samples []samples // for each value
}

type samples struct {
	values     data.Column
	weights    []float64
	identities []int
}

// pool gives, for each of the atoms, its composite at each of n places.
func pool(ctx context.Context, placings []placing, n int, atoms []mapping.Atom) (map[mapping.Atom][]float64, error) {
	if n > mostPlaces {
		return nil, diag.Errorf(diag.Pos{}, "the frame has %d places at which to combine values, and the most is %d", n, mostPlaces).
			Fix("resample an axis, as in --set PX.states=500, or map a domain to a selector")
	}
	if err := hold(float64(n), 16*len(atoms)); err != nil {
		return nil, err
	}
	p := pooling{tallies: map[mapping.Atom]*tally{}, seen: map[arrival]struct{}{}}
	for _, placing := range placings {
		var values []value
		for _, a := range atoms {
			own := placing.valuesOf(a)
			values = append(values, own...)
			if len(own) > 0 && p.tallies[a] == nil {
				p.tallies[a] = newTally(own[0].rule, n)
			}
		}
		if err := p.addStrand(ctx, placing, values); err != nil {
			return nil, err
		}
	}
	results := map[mapping.Atom][]float64{}
	for a, t := range p.tallies {
		results[a] = t.finish()
	}
	return results, nil
}

// addStrand adds some values of a strand; those of one atom are together.
func (p *pooling) addStrand(ctx context.Context, from placing, values []value) error {
	if len(values) == 0 {
		return nil
	}
	x := from.index
	inMemory := from.own != nil || allInMemory(seriesOf(from.coordinates()))
	if !slices.ContainsFunc(values, func(v value) bool { return v.rule.isOrdered() }) {
		x = x.over(from.inStorageOrder(x.dims))
	}
	for _, v := range values {
		inMemory = inMemory && allInMemory(v.reads())
	}
	read := func(b box) (read block, err error) {
		read.places, err = from.places(x, b)
		if err != nil {
			return read, err
		}
		read.samples = make([]samples, len(values))
		for i, v := range values {
			read.samples[i], err = v.readSamples(x, b)
			if err != nil {
				return read, err
			}
		}
		return read, nil
	}
	return sweep(ctx, x.shape(), inMemory, read, func(b block) error {
		for first, end := 0, 1; first < len(values); first, end = end, end+1 {
			for end < len(values) && values[end].atom == values[first].atom && values[first].rule.isOrdered() {
				end++
			}
			p.add(b.places, values[first:end], b.samples[first:end])
		}
		return nil
	})
}

func (v value) readSamples(x *index, b box) (s samples, err error) {
	s.values, err = v.read(x, b)
	if err != nil {
		return s, err
	}
	s.values = s.values.Reshape(s.values.Len()) // here, where it runs in parallel
	for _, weight := range v.weights {
		c, err := x.read(weight, b)
		if err != nil {
			return s, err
		}
		if s.weights == nil {
			s.weights = c.AppendFloats(nil)
			continue
		}
		for i, w := range c.Floats() {
			s.weights[i] *= w
		}
	}
	if v.origin != nil {
		s.identities = make([]int, size(b.count))
	}
	for _, a := range v.identity {
		c, err := x.read(counting(a), b)
		if err != nil {
			return s, err
		}
		for i, position := range c.Floats() {
			s.identities[i] = s.identities[i]*a.Len + int(position)
		}
	}
	return s, nil
}

// add takes the samples of one value or, where order matters, of all an atom's, sample by sample.
func (p *pooling) add(places []int32, values []value, read []samples) {
	t := p.tallies[values[0].atom]
	n := len(places)
	if len(values) == 1 && values[0].origin == nil {
		t.add(places, read[0].values, read[0].weights)
		return
	}
	p.scratch = p.scratch[:0]
	for k, v := range values {
		p.scratch = read[k].values.AppendFloats(p.scratch)
		numbers := p.scratch[k*n:]
		for i, identity := range read[k].identities {
			if math.IsNaN(numbers[i]) {
				continue
			}
			a := arrival{v.origin, t, places[i], identity, numbers[i]}
			if _, again := p.seen[a]; again {
				numbers[i] = math.NaN()
			}
			p.seen[a] = struct{}{}
		}
	}
	if len(values) == 1 {
		t.add(places, data.NewColumn(p.scratch), read[0].weights)
		return
	}
	update := t.updater()
	for i, at := range places {
		for k := range values {
			if v := p.scratch[k*n+i]; at >= 0 && !math.IsNaN(v) {
				update(at, v, 1)
			}
		}
	}
}
