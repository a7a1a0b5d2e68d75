package transforms

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// open stands in a Selection for all the states of a selector at once.
const open = -1

// strandBuilder makes a strand.
type strandBuilder struct {
	*strand
	object    *object
	pieces    []*piece
	chosen    map[*slot]float64 // the selected state of each slot on a selector that is not open
	resampled map[*slot]series  // the display states that stand for a domain's own
}

// buildStrand runs pieces of one geometry on the data. It reads states and the scalars on selectors, and no values.
func (o *object) buildStrand(pieces []*piece, selection Selection) (*strand, error) {
	s := &strandBuilder{
		strand: &strand{index: fullIndex(nil), free: map[mapping.Atom][]series{}},
		object: o, pieces: pieces, chosen: map[*slot]float64{}, resampled: map[*slot]series{},
	}
	g := &pieces[0].geometry
	for _, choice := range g.choices {
		if i := o.view.selector(choice.selector); selection[i] != open {
			for k, state := range o.view.Selectors[i].State(selection[i]) {
				s.chosen[choice.use.slots[k]] = state
			}
		}
	}
	for _, array := range g.arrays {
		if err := s.enter(array); err != nil || s.isEmpty() {
			return s.strand, err
		}
	}
	for axis, vertices := range g.space {
		for _, c := range vertices {
			s.space[axis] = append(s.space[axis], coordinate{s.seriesOf(c), c, s.trackOf(c)})
		}
	}
	if err := s.join(); err != nil {
		return nil, err
	}
	for _, choice := range g.choices {
		if err := s.choose(choice); err != nil || s.isEmpty() {
			return s.strand, err
		}
	}
	return s.strand, s.addValues()
}

func (s *strandBuilder) seriesOf(c *slot) series {
	if states, ok := s.resampled[c]; ok {
		return states
	}
	return c.series
}

func (s *strandBuilder) trackOf(c *slot) *track {
	if i := slices.IndexFunc(s.tracks, func(t *track) bool { return t.slot == c }); i >= 0 && (c.ownAxis() != nil || c.grouped != nil) {
		return s.tracks[i]
	}
	return nil
}

// enter extends the index by an array, the last component outermost.
func (s *strandBuilder) enter(array *site) error {
	if c := array.slots[0]; c.grouped != nil && c.grouped.ownAxis() != nil { // groups run along the axis of what they group
		_, selected := s.chosen[c]
		s.tracks = append(s.tracks, &track{slot: c, axis: c.grouped.ownAxis(), states: c.series, selected: selected})
	}
	for i, axis := range slices.Backward(array.axes) {
		c := array.slots[i]
		t := &track{slot: c, axis: axis, states: counting(axis)}
		_, t.selected = s.chosen[c]
		s.tracks = append(s.tracks, t)
		if c.ownAxis() == nil {
			s.index = s.index.extend(axis)
		} else if err := s.follow(t); err != nil {
			return err
		}
	}
	return nil
}

// follow extends the index by a domain that has an axis of its own: at the selected state, at its
// display atom's states, or else at its own, in order.
func (s *strandBuilder) follow(t *track) error {
	c := t.slot
	t.states = c.series
	t.strict = true
	var states []float64
	if t.selected {
		states = []float64{s.chosen[c]}
	} else if c.gauge != nil && c.gauge.snap != nil {
		states = c.gauge.States
	}
	if states == nil && c.site.isList() && c.gauge == nil {
		s.index = s.index.extend(t.axis)
		return nil
	}
	sets, err := c.states()
	switch {
	case err != nil:
		return err
	case states != nil:
		s.index, t.states = s.index.resample(t.axis, sets, states, c.gauge.sampling(c))
		s.resampled[c] = t.states
	case len(sets.outer) > 0: // sorting each row would tear up a curvilinear grid
		s.index = s.index.extend(t.axis)
		t.strict = false
	case sets.descending && (c.to.Kind == mapping.Space || !s.isOrdered()): // a file is best read forwards
		s.index = s.index.extend(t.axis)
	case c.gauge == nil && slices.ContainsFunc(sets.values, math.IsNaN): // an unmapped state hides nothing
		s.index = s.index.extend(t.axis)
		t.strict = false
	default:
		s.index = s.index.ascend(t.axis, sets)
		t.strict = sets.strict
	}
	return nil
}

// isOrdered reports whether the order of the samples matters: to a rule, or to what is drawn over what.
func (s *strandBuilder) isOrdered() bool {
	return slices.ContainsFunc(s.pieces, func(p *piece) bool { return s.object.rule(p).isOrdered() }) ||
		slices.ContainsFunc(slices.Concat(s.pieces[0].space[:]...), func(c *slot) bool {
			return !c.site.array && (!c.combines() && !c.pools || rule{name: c.entry.Composite}.isOrdered())
		})
}

// join decides along which tracks neighbours are connected.
func (s *strandBuilder) join() (err error) {
	var around []*site // the arrays along which the place varies
	domainOnAxis := false
	for _, c := range s.coordinates() {
		around = append(around, c.slot.site.scope()...)
		domainOnAxis = domainOnAxis || c.slot.site.array
	}
	var innermost *site
	for _, t := range s.tracks {
		if !t.selected && slices.Contains(around, t.slot.site) {
			innermost = t.slot.site
		}
	}
	for _, t := range s.tracks {
		c := t.slot
		array := t.slot.site
		hasNeighbours := len(array.axes) == len(array.slots) && !c.isCategory()
		switch {
		case t.selected:
		case c.entry.Join != nil:
			t.joined = *c.entry.Join
		case c.grouped != nil:
			t.joined, err = s.joinsGroups(c)
			if err != nil {
				return err
			}
		case domainOnAxis:
			t.joined = hasNeighbours && c.gauge != nil && c.gauge.Atom.Kind == mapping.Space
		default:
			t.joined = hasNeighbours && array == innermost && array.atom.Class <= typelang.Real3D && !s.hasShapes()
		}
	}
	s.joinByScalar(innermost)
	return nil
}

// joinsGroups reports whether the groups of a domain are connected: if each comes to one value on a curve.
func (s *strandBuilder) joinsGroups(c *slot) (bool, error) {
	switch {
	case c.to.Kind != mapping.Space || c.isCategory():
		return false, nil
	case s.combines() || s.isPlacedByDomains():
		return true, nil
	}
	return c.isOnceACycle()
}

// joinByScalar connects the items of a list in the order of a scalar on an axis, if the mapping asks to.
func (s *strandBuilder) joinByScalar(list *site) {
	if list == nil || slices.ContainsFunc(s.tracks, func(t *track) bool { return t.joined }) {
		return
	}
	for _, c := range s.coordinates() {
		if join := c.slot.entry.Join; c.isMeasured() && join != nil && *join {
			t := s.tracks[slices.IndexFunc(s.tracks, func(t *track) bool { return t.slot.site == list })]
			t.states = c.series
			t.joined = true
			t.unsorted = true
			return
		}
	}
}

// choose keeps the samples whose scalars have the selected state. Domains have been resampled to it.
func (s *strandBuilder) choose(choice choice) error {
	for _, c := range choice.use.slots {
		state, selected := s.chosen[c]
		if !selected {
			s.free[choice.selector] = append(s.free[choice.selector], s.seriesOf(c))
		}
		switch dims := s.index.dimsOf(c.series); {
		case c.ownAxis() != nil:
		case !selected:
			s.needs = append(s.needs, []series{c.series})
		case c.gauge.cuts && c.isCut():
			s.cuts = append(s.cuts, cut{series: c.series, slot: c, state: state})
		case len(dims) == 1 && (!s.isJoined(dims[0]) || s.picksGroup(c)):
			rows, err := s.object.rowsAt(s.index, dims[0], c, state)
			if err != nil {
				return err
			}
			s.index, _ = s.index.pick(dims[0], rows)
			if s.isEmpty() {
				return nil
			}
		default: // the other samples stay, as MISSING, to break the joins
			s.needs = append(s.needs, []series{c.then(func(v float64) float64 {
				if v != state {
					return math.NaN()
				}
				return v
			})})
		}
	}
	return nil
}

// picksGroup reports whether a slot selects a group of a domain whose own neighbours are not connected.
func (s *strandBuilder) picksGroup(c *slot) bool {
	return c.grouped != nil && !slices.ContainsFunc(s.tracks, func(t *track) bool { return t.slot == c.grouped && t.joined })
}

func (s *strand) isJoined(d *dim) bool {
	return slices.ContainsFunc(s.tracks, func(t *track) bool { return t.joined && s.index.dimOf(t.axis) == d })
}

// rowsAt lists the rows of a dim at which a scalar has a state. For a whole column it keeps a table of
// them, so that a frame costs only its own rows.
func (o *object) rowsAt(x *index, d *dim, c *slot, state float64) ([]int, error) {
	tabulate := func() (map[float64][]int, error) {
		values, err := x.over([]*dim{d}).floats(c.series)
		table := map[float64][]int{}
		for row, v := range values {
			if !math.IsNaN(v) {
				table[v] = append(table[v], row)
			}
		}
		return table, err
	}
	kept := new(once[map[float64][]int])
	if l := x.lookups[c.axes[0]]; len(c.axes) == 1 && l.at == nil {
		shared, _ := o.rows.LoadOrStore(c, kept)
		kept = shared.(*once[map[float64][]int])
	}
	table, err := kept.get(tabulate)
	return table[state], err
}

func (s *strandBuilder) addValues() error {
	masks := s.needs
	for _, c := range s.pieces[0].needs {
		if !slices.ContainsFunc(s.pieces, func(p *piece) bool { return !p.hasNeed(c) }) {
			s.needs = append(slices.Clip(s.needs), s.condition(c))
		}
	}
	for _, p := range s.pieces {
		v := value{series: membership, atom: p.atom, rule: s.object.rule(p), slot: p.value, needs: slices.Clip(masks)}
		if p.value != nil {
			v.series = s.seriesOf(p.value)
		}
		if p.value != nil && p.value.counted != nil {
			v = v.needing(p.value.counted.series())
		}
		for _, c := range p.needs {
			v.needs = append(v.needs, s.condition(c))
		}
		if !v.rule.ignoresRepeats() {
			v.origin, v.identity = s.identify(p)
		}
		var err error
		v.factors, err = p.origin.factors(v.rule.name, s.object.view.gauges[p.atom.Whole()].Settings.Weight)
		if err != nil {
			return err
		}
		s.values = append(s.values, v)
	}
	return nil
}

func (p *piece) hasNeed(c condition) bool {
	return slices.ContainsFunc(p.needs, func(own condition) bool { return slices.Equal(own, c) })
}

func (s *strandBuilder) condition(c condition) []series {
	var all []series
	for _, slot := range c {
		all = append(all, s.seriesOf(slot))
	}
	return all
}

// identify gives a piece's origin and the axes that tell its values apart, if the object can bring one
// of them to a place twice: by other pieces, or by arrays that the origin is not inside.
func (s *strandBuilder) identify(p *piece) (*site, []*data.Axis) {
	scope := p.origin.scope()
	repeated := len(p.arrays) > len(scope) || slices.ContainsFunc(s.object.root.pieces, func(q *piece) bool {
		return q != p && q.origin == p.origin && q.atom == p.atom && q.value == p.value
	})
	if !repeated {
		return nil, nil
	}
	return p.origin, axesOfSites(scope)
}

func axesOfSites(arrays []*site) []*data.Axis {
	var axes []*data.Axis
	for _, array := range arrays {
		axes = append(axes, array.axes...)
	}
	return axes
}
