package transforms

// Pooling that comes before a strand is laid out: of the coordinates that have a rule of their own, and of
// the samples that share a bin.

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

func (c coordinate) combines() bool { return c.slot != nil && c.slot.combines() }

func (s *strand) combines() bool { return slices.ContainsFunc(s.coordinates(), coordinate.combines) }

// vertexAtom stands for a coordinate while it is pooled like a value: under its own rule, which is
// number 0, or under one for its spread.
func vertexAtom(axis, vertex, rule int) mapping.Atom {
	return mapping.Atom{Kind: mapping.Space, N: 1 << axis, Part: rule*mostPieces + vertex}
}

// meeting is the groups in which a strand's samples meet, and what their values come to.
type meeting struct {
	*strand // with one sample for each group, and no coordinates or values yet
	dims    []*dim
	results map[mapping.Atom]data.Column
	keys    map[*slot]coordinate
}

// combine gives a strand with its samples pooled, after those of its spreads, the widest first. Samples
// meet if they agree in every key. A strand that needs no pooling yet is given back.
func (o *object) combine(ctx context.Context, s *strand) ([]*strand, error) {
	pooled, err := s.withCoordinateValues()
	if err != nil {
		return nil, err
	}
	keys := s.keys()
	var m *meeting
	hasValues := slices.ContainsFunc(s.values, func(v value) bool { return v.rule.name != either })
	if s.wantsLattice(keys) && (s.combines() || hasValues && len(o.bundles) == 1) {
		m, err = pooled.meetOnLattice(ctx, keys)
	}
	if m == nil && err == nil {
		err = o.holdPlaces(s)
		if err != nil || !s.combines() {
			return []*strand{s}, err
		}
		m, err = pooled.meetInGroups(ctx, keys)
	}
	if err != nil {
		return nil, err
	}
	m.takeValues(s)
	m.takeCoordinates(s)
	return append(m.spreadStrands(), m.strand), nil
}

// keys lists the coordinates that are not combined. Where some are, samples must agree in every mapped
// domain and every category too.
func (s *strand) keys() []key {
	var keys []key
	add := func(k key) {
		if !slices.ContainsFunc(keys, func(other key) bool { return other.slot == k.slot }) {
			keys = append(keys, k)
		}
	}
	for _, c := range s.coordinates() {
		if !c.combines() {
			add(key(c))
		}
	}
	if !s.combines() {
		return keys
	}
	for _, t := range s.tracks {
		if t.isMapped() {
			add(key{t.states, t.slot, t})
		}
	}
	for _, v := range s.values {
		if v.isCategory() {
			add(key{series: v.series, slot: v.slot})
		}
	}
	return keys
}

func (t *track) isMapped() bool { return t.slot.gauge != nil && !t.selected }

// withCoordinateValues adds the coordinates to combine as values. The other values count only where those
// do, and there is no need to pool those that are keys, or MEMBER throughout.
func (s *strand) withCoordinateValues() (*strand, error) {
	if !s.combines() {
		return s, nil
	}
	with := *s
	with.values = slices.DeleteFunc(slices.Clone(s.values), s.needsNoPooling)
	others := len(with.values)
	for axis, vertices := range s.space {
		for i, c := range vertices {
			if !c.combines() {
				continue
			}
			for k := range others {
				with.values[k] = with.values[k].needing([]series{c.series})
			}
			for k, name := range rulesOf(c.slot.entry) {
				v, err := s.valueOf(c, name)
				if err != nil {
					return nil, err
				}
				v.atom = vertexAtom(axis, i, k)
				with.values = append(with.values, v)
			}
		}
	}
	return &with, nil
}

// needsNoPooling reports whether a value is the same for all the samples that meet.
func (s *strand) needsNoPooling(v value) bool {
	if v.slot == nil {
		return v.rule.name == either
	}
	isKey := slices.ContainsFunc(s.keys(), func(k key) bool { return k.slot == v.slot })
	return isKey && len(s.valuesOf(v.atom)) == 1 && (v.rule.name == mapping.Mean || v.rule.ignoresRepeats())
}

func (s *strand) valueOf(c coordinate, name mapping.Rule) (v value, err error) {
	v = value{series: c.series, rule: ruleFor(name, c.slot), slot: c.slot, needs: s.needs}
	if c.slot.counted != nil {
		v = v.needing(c.slot.counted.series())
	}
	scope := c.slot.site.scope()
	if !v.rule.ignoresRepeats() && slices.ContainsFunc(s.tracks, func(t *track) bool { return !slices.Contains(scope, t.slot.site) }) {
		v.origin = c.slot.site
		v.identity = axesOfSites(scope)
	}
	v.factors, err = c.slot.site.factors(name, c.slot.entry.Weight)
	return v, err
}

// meetInGroups pools the samples along the dims that no key varies on or, where keys share dims, by
// listing the samples' keys.
func (s *strand) meetInGroups(ctx context.Context, keys []key) (*meeting, error) {
	var all []series
	var dims []*dim
	isGrid := true
	for _, k := range keys {
		all = append(all, k.series)
		isGrid = isGrid && k.slot.site.array && k.slot.grouped == nil
	}
	for _, t := range s.tracks {
		if d := s.index.dimOf(t.axis); t.isMapped() {
			isGrid = isGrid && !d.mixed && !slices.Contains(dims, d)
			dims = append(dims, d)
		}
	}
	dims = s.inStorageOrder(dims)
	isGrid = isGrid && !slices.ContainsFunc(s.index.dimsOf(all...), func(d *dim) bool { return !slices.Contains(dims, d) })
	from := s.onItself(dims)
	x := s.index.over(dims)
	if !isGrid {
		flat, d := s.index.flatten(s.index.dimsOf(all...))
		columns, err := flat.over([]*dim{d}).loadAll(all)
		if err != nil {
			return nil, err
		}
		g := group(columns, d.n, math.MaxInt)
		from = s.withIndex(flat).onTable([]*dim{d}, g.groups)
		x, _ = flat.over([]*dim{d}).pick(d, g.firsts)
	}
	results, err := pool(ctx, []placing{from}, size(x.shape()), atomsOf(s))
	if err != nil {
		return nil, err
	}
	m := newMeeting(x)
	for a, numbers := range results {
		m.results[a] = data.NewColumn(numbers)
	}
	kept := m.keepTracks(s.tracks, !isGrid)
	for _, k := range keys {
		m.keys[k.slot] = coordinate{k.series, k.slot, kept[k.track]}
	}
	return m, nil
}

func newMeeting(x *index) *meeting {
	return &meeting{&strand{index: x, combined: true}, x.dims, map[mapping.Atom]data.Column{}, map[*slot]coordinate{}}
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

// attach brings a number for each group into reach.
func (m *meeting) attach(numbers data.Column) (s series) {
	m.index, s = m.index.attach(numbers, m.dims...)
	return s
}

func (m *meeting) takeValues(from *strand) {
	for _, a := range atomsOf(from) {
		first := from.valuesOf(a)[0]
		v := value{series: membership, atom: a, rule: first.rule.again(), slot: first.slot}
		if result, pooled := m.results[a]; pooled {
			v.series = m.attach(result)
		} else if first.slot != nil {
			v.series = m.keys[first.slot].series
		}
		m.values = append(m.values, v)
	}
}

func (m *meeting) takeCoordinates(from *strand) {
	for axis, vertices := range from.space {
		for i, c := range vertices {
			if c.combines() {
				c = m.coordinate(c.slot, m.results[vertexAtom(axis, i, 0)].Floats())
			} else {
				c = m.keys[c.slot]
			}
			m.space[axis] = append(m.space[axis], c)
		}
	}
}

// coordinate places the groups by what a slot's values came to. A group without samples has a count of 0.
func (m *meeting) coordinate(c *slot, numbers []float64) coordinate {
	s := m.attach(data.NewColumn(numbers))
	if c.isCount && c.gauge.Settings.Scale != mapping.Log {
		s = s.then(func(n float64) float64 {
			if math.IsNaN(n) {
				return 0
			}
			return n
		})
	}
	if c.gauge.snap != nil {
		s = s.then(c.gauge.snap)
	}
	return coordinate{series: s, slot: c}
}
