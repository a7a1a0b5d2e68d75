package transforms

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

func (c coordinate) combines() bool { return c.slot != nil && c.slot.combines() }

// vertexAtom stands for a coordinate while it is pooled like a value.
func vertexAtom(axis, vertex int) mapping.Atom {
	return mapping.Atom{Kind: mapping.Space, N: 1 << axis, Part: vertex}
}

// combine composites the coordinates that have a rule of their own, over the unmapped domains. Samples
// meet if they agree in every mapped domain, every other coordinate and every category.
func (s *strand) combine(ctx context.Context) (*strand, error) {
	if !slices.ContainsFunc(s.coordinates(), coordinate.combines) {
		return s, nil
	}
	pooled, err := s.withCoordinateValues()
	if err != nil {
		return nil, err
	}
	from, x, err := pooled.meetings()
	if err != nil {
		return nil, err
	}
	results, err := pool(ctx, []placing{from}, size(x.shape()), atomsOf(pooled))
	if err != nil {
		return nil, err
	}
	met := &strand{index: x}
	result := func(a mapping.Atom) (s series) {
		met.index, s = met.index.attach(data.NewColumn(results[a]), x.dims...)
		return s
	}
	kept := met.keepTracks(s.tracks, from.own == nil)
	for axis, vertices := range s.space {
		for i, c := range vertices {
			c.track = kept[c.track]
			if c.combines() {
				c.series = result(vertexAtom(axis, i))
				if c.slot.gauge.snap != nil {
					c.series = c.then(c.slot.gauge.snap)
				}
			}
			met.space[axis] = append(met.space[axis], c)
		}
	}
	for _, a := range atomsOf(s) {
		first := s.valuesOf(a)[0]
		v := value{series: membership, atom: a, rule: first.rule.again(), slot: first.slot}
		if first.slot != nil || first.rule.name != either {
			v.series = result(a)
		}
		met.values = append(met.values, v)
	}
	return met, nil
}

// withCoordinateValues adds the coordinates to combine as values. The other values count only where those do.
func (s *strand) withCoordinateValues() (*strand, error) {
	with := *s
	with.values = slices.Clone(s.values)
	for axis, vertices := range s.space {
		for i, c := range vertices {
			if !c.combines() {
				continue
			}
			for k := range s.values {
				with.values[k] = with.values[k].needing([]series{c.series})
			}
			v := value{series: c.series, atom: vertexAtom(axis, i), rule: ruleFor(c.slot.entry.Composite, c.slot), slot: c.slot, needs: s.needs}
			scope := c.slot.site.scope()
			if !v.rule.ignoresRepeats() && slices.ContainsFunc(s.tracks, func(t *track) bool { return !slices.Contains(scope, t.slot.site) }) {
				v.origin = c.slot.site
				v.identity = axesOfSites(scope)
			}
			var err error
			v.factors, err = c.slot.site.factors(v.rule.name, c.slot.entry.Weight)
			if err != nil {
				return nil, err
			}
			with.values = append(with.values, v)
		}
	}
	return &with, nil
}

func (t *track) isMapped() bool { return t.slot.gauge != nil && !t.selected }

// meetings gives the placing of the samples that meet, and an index with one of them for each meeting.
func (s *strand) meetings() (placing, *index, error) {
	keys := s.categories()
	isGrid := len(keys) == 0
	for _, c := range s.coordinates() {
		if !c.combines() {
			keys = append(keys, c.series)
			isGrid = isGrid && !c.isMeasured()
		}
	}
	var dims []*dim
	for _, t := range s.tracks {
		if d := s.index.dimOf(t.axis); t.isMapped() {
			keys = append(keys, t.states)
			isGrid = isGrid && !d.mixed && !slices.Contains(dims, d)
			dims = append(dims, d)
		}
	}
	if isGrid && !slices.ContainsFunc(s.index.dimsOf(keys...), func(d *dim) bool { return !slices.Contains(dims, d) }) {
		dims = s.inStorageOrder(dims)
		return s.onItself(dims), s.index.over(dims), nil
	}
	x, d := s.index.flatten(s.index.dimsOf(keys...))
	columns, err := x.over([]*dim{d}).loadAll(keys)
	if err != nil {
		return placing{}, nil, err
	}
	g := group(columns, d.n, math.MaxInt)
	firsts, _ := x.over([]*dim{d}).pick(d, g.firsts)
	return s.withIndex(x).onTable([]*dim{d}, g.groups), firsts, nil
}

// keepTracks keeps copies of the tracks that outlast combining, and gives them by their originals.
func (s *strand) keepTracks(tracks []*track, shuffled bool) map[*track]*track {
	kept := map[*track]*track{}
	for _, t := range tracks {
		if t.isMapped() || t.unsorted {
			own := *t
			own.unsorted = shuffled
			kept[t] = &own
			s.tracks = append(s.tracks, &own)
		}
	}
	return kept
}
