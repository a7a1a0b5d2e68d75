package transforms

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/loan"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

// mostPlaces bounds the places at which values are composited, each of which takes 16 bytes a range.
const mostPlaces = 1 << 28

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

// pooling composites values as they stream by. It is composite_set, composite_scalar, composite_tuple,
// composite and union at once, so that each rule applies once to all that ends at a place.
type pooling struct {
	tallies map[mapping.Atom]*reduce.Tally
	seen    map[arrival]struct{}
	scratch []float64
}

// arrival is one value of an origin at one place.
type arrival struct {
	origin   *site
	tally    *reduce.Tally
	place    int32
	identity int
	value    float64 // resampling may make several values of one
}

// block is some samples of a strand, read and placed.
type block struct {
	places  places
	samples []samples // for each value; nil if no tally wants these places
}

type samples struct {
	values     data.Column
	factors    product
	identities []int
}

// pool gives, for each of the atoms, its composite at each of n places. That takes one pass over the
// samples, or several for a percentile of more than can be held.
func pool(ctx context.Context, placings []placing, n int, atoms []mapping.Atom) (map[mapping.Atom][]float64, error) {
	if n > mostPlaces {
		return nil, diag.Errorf(diag.Pos{}, "the frame has %d places at which to combine values, and the most is %d", n, mostPlaces).
			Fix("resample an axis, as in --set PX.states=500, or map a domain to a selector")
	}
	rules, specs := specsOf(placings, atoms)
	bytes := 0
	for _, spec := range specs {
		bytes += spec.Bytes()
	}
	if err := hold(float64(n), bytes); err != nil {
		return nil, err
	}
	p := pooling{tallies: map[mapping.Atom]*reduce.Tally{}}
	for a, spec := range specs {
		p.tallies[a] = reduce.New(spec, n)
	}
	results := map[mapping.Atom][]float64{}
	for len(p.tallies) > 0 {
		p.seen = map[arrival]struct{}{}
		for _, from := range placings {
			if err := p.addStrand(ctx, from, atoms); err != nil {
				return nil, err
			}
		}
		for a, t := range p.tallies {
			t.EndPass()
			if !t.Pending() {
				results[a] = rules[a].finish(t.Results())
				delete(p.tallies, a)
			}
		}
	}
	return results, nil
}

// specsOf describes the tally of each atom that has values.
func specsOf(placings []placing, atoms []mapping.Atom) (map[mapping.Atom]rule, map[mapping.Atom]reduce.Spec) {
	rules := map[mapping.Atom]rule{}
	specs := map[mapping.Atom]reduce.Spec{}
	holders := 0
	for _, a := range atoms {
		var values []value
		depth := 0
		bounded := true
		for _, from := range placings {
			own := from.valuesOf(a)
			values = append(values, own...)
			depth += len(own) * from.depth
			bounded = bounded && from.depth > 0
		}
		if len(values) == 0 {
			continue
		}
		rules[a] = values[0].rule
		spec := rules[a].spec()
		spec.Weighted = slices.ContainsFunc(values, func(v value) bool { return v.factors != nil })
		if bounded {
			spec.Depth = depth
		}
		if _, ranked := spec.Rule.Percentile(); ranked {
			holders++
		}
		specs[a] = spec
	}
	for a, spec := range specs {
		spec.Room = reduce.DefaultRoom() / max(holders, 1)
		specs[a] = spec
	}
	return rules, specs
}

// addStrand adds a strand's values to the tallies that are not finished.
func (p *pooling) addStrand(ctx context.Context, from placing, atoms []mapping.Atom) error {
	var values []value // those of one atom are together
	for _, a := range atoms {
		if p.tallies[a] != nil {
			values = append(values, from.valuesOf(a)...)
		}
	}
	if len(values) == 0 {
		return nil
	}
	x := from.index
	if !slices.ContainsFunc(values, func(v value) bool { return v.rule.isOrdered() }) {
		x = x.over(from.inStorageOrder(x.dims))
	}
	var reads []series
	if from.own == nil {
		reads = seriesOf(from.coordinates())
	}
	for _, v := range values {
		reads = append(reads, v.reads()...)
	}
	read := func(b box, memory *loan.Loan) (block, error) { return p.read(from, x.borrowing(memory), b, values) }
	return sweep(ctx, x.shape(), accessTo(reads...), read, func(b block) error {
		for first, end := 0, 1; first < len(b.samples); first, end = end, end+1 {
			for end < len(values) && values[end].atom == values[first].atom && values[first].rule.isOrdered() {
				end++
			}
			p.add(b.places, values[first:end], b.samples[first:end])
		}
		return nil
	})
}

func (p *pooling) read(from placing, x *index, b box, values []value) (read block, err error) {
	read.places, err = from.places(x, b)
	if err != nil {
		return read, err
	}
	first, last := read.places.span()
	if !slices.ContainsFunc(values, func(v value) bool { return p.tallies[v.atom].Wants(first, last) }) {
		return read, nil
	}
	read.samples = make([]samples, len(values))
	for i, v := range values {
		if k := slices.IndexFunc(values[:i], v.isReadAs); k >= 0 {
			read.samples[i].values = read.samples[k].values
		} else {
			read.samples[i].values, err = v.read(x, b)
		}
		if err == nil {
			err = read.samples[i].complete(v, x, b)
		}
		if err != nil {
			return read, err
		}
	}
	return read, nil
}

// isReadAs reports whether two values are the same numbers under different rules, as a mean and its spread are.
func (v value) isReadAs(other value) bool {
	return v.atom.Kind == mapping.Space && v.atom.Kind == other.atom.Kind && v.slot == other.slot
}

// ones has a block of them.
var ones = sync.OnceValue(func() data.Column { return data.NewColumn(slices.Repeat([]uint8{1}, fileBlock)) })

// complete prepares what comes with the values. It runs where they are read, in parallel.
func (s *samples) complete(v value, x *index, b box) (err error) {
	if n := s.values.Len(); n > 1 && compact(s.values).Len() == 1 && s.values.At() == 1 { // MEMBER, or a count's 1
		s.values = ones().Slice([]int{0}, []int{n})
	}
	s.values = s.values.Reshape(s.values.Len())
	s.factors, err = x.readProduct(v.factors, b)
	if err != nil {
		return err
	}
	if v.origin != nil {
		s.identities = make([]int, size(b.count))
	}
	for _, a := range v.identity {
		c, err := x.read(counting(a), b)
		if err != nil {
			return err
		}
		for i, position := range c.Floats() {
			s.identities[i] = s.identities[i]*a.Len + int(position)
		}
	}
	return nil
}

// add takes the samples of one value or, where order matters, of all an atom's, sample by sample.
func (p *pooling) add(at places, values []value, read []samples) {
	t := p.tallies[values[0].atom]
	if len(values) == 1 && values[0].origin == nil {
		at.add(t, read[0].values, read[0].factors)
		return
	}
	listed := at.listed()
	n := len(listed)
	p.scratch = p.scratch[:0]
	for k, v := range values {
		p.scratch = read[k].values.AppendFloats(p.scratch)
		numbers := p.scratch[k*n:]
		for i, identity := range read[k].identities {
			if math.IsNaN(numbers[i]) {
				continue
			}
			a := arrival{v.origin, t, listed[i], identity, numbers[i]}
			if _, again := p.seen[a]; again {
				numbers[i] = math.NaN()
			}
			p.seen[a] = struct{}{}
		}
	}
	if len(values) == 1 {
		at.add(t, data.NewColumn(p.scratch), read[0].factors)
		return
	}
	for i, place := range listed {
		for k := range values {
			reduce.Add(t, p.scratch[k*n+i:][:1], reduce.To{First: int(place)})
		}
	}
}
