package transforms

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

// fill gives the layer its values: views of the data where there is nothing to composite.
func (s *draft) fill(ctx context.Context, wanted func(mapping.Atom) bool) error {
	atoms := atomsOf(s.strands...)
	if s.isAllMember(atoms) {
		return nil
	}
	atoms = slices.DeleteFunc(atoms, func(a mapping.Atom) bool { return !wanted(a.Whole()) })
	sources := map[mapping.Atom]data.Source{}
	var composited []mapping.Atom
	for _, a := range atoms {
		if source, ok := s.asStored(a); ok {
			sources[a] = source
		} else {
			composited = append(composited, a)
		}
	}
	if !s.Crowded && len(s.Shape) < 3 {
		if err := holdSources(slices.Collect(maps.Values(sources)), s.Shape); err != nil {
			return err
		}
	}
	if s.Crowded { // Bin composites them itself, so these are seldom read
		ctx = context.WithoutCancel(ctx)
	}
	results := sync.OnceValues(func() (map[mapping.Atom][]float64, error) { return pool(ctx, s.placings, size(s.Shape), composited) })
	for _, a := range composited {
		sources[a] = deferred(func() (data.Column, error) {
			all, err := results()
			if err != nil {
				return data.Column{}, err
			}
			return data.NewColumn(all[a], s.Shape...), nil
		})
	}
	for _, a := range atoms {
		source := sources[a]
		if !s.Crowded && (len(s.Shape) < 3 || slices.Contains(composited, a)) {
			var err error
			source, err = data.Load(source, s.Shape)
			if err != nil {
				return err
			}
		}
		s.Values = append(s.Values, Value{a, source})
	}
	return nil
}

// isAllMember reports whether every place is MEMBER, and that is all.
func (s *draft) isAllMember(atoms []mapping.Atom) bool {
	return len(atoms) == 1 && !s.gapped && !slices.ContainsFunc(s.strands, func(own *strand) bool {
		return !slices.ContainsFunc(own.values, value.isPlainMember)
	})
}

// asStored gives a view of an atom's values, if just one comes to each place.
func (s *draft) asStored(a mapping.Atom) (data.Source, bool) {
	givers := slices.DeleteFunc(slices.Clone(s.placings), func(p placing) bool { return len(p.valuesOf(a)) == 0 })
	p := givers[0]
	values := p.valuesOf(a)
	if len(givers) > 1 || len(values) > 1 || p.own == nil || size(p.index.shape()) != size(s.Shape) {
		return nil, false
	}
	v, ok := values[0].alone()
	return stored{p.index.over(p.own), v}, ok
}

// alone gives the value that the rule makes of this one by itself, if that can be told without pooling.
func (v value) alone() (value, bool) {
	if v.rule.name == mapping.Count && v.slot != nil {
		v.series = v.then(func(number float64) float64 {
			if math.IsNaN(number) {
				return number
			}
			return 1
		})
	}
	return v, v.rule.combine == nil && !measuresChange(v.rule.name) && (v.rule.name != mapping.Sum || v.factors == nil)
}

// deferred is a Source whose samples are all made when it is first read.
type deferred func() (data.Column, error)

func (d deferred) Read(start, count []int) (data.Column, error) {
	c, err := d()
	if err != nil {
		return c, err
	}
	return c.Slice(start, count), nil
}
