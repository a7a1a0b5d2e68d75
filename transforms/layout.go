package transforms

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

// draft is a layer that has its places but no values yet, and knows which samples end at each.
type draft struct {
	*Layer
	placings []placing
	gapped   bool // no sample may end at some of its places
}

// lay turns the strands into layers.
func (p *part) lay(ctx context.Context, wanted func(mapping.Atom) bool) ([]*Layer, error) {
	drafts, err := p.drafts()
	if err != nil {
		return nil, err
	}
	return p.finish(ctx, drafts, wanted)
}

func (p *part) finish(ctx context.Context, drafts []*draft, wanted func(mapping.Atom) bool) ([]*Layer, error) {
	var layers []*Layer
	for _, s := range drafts {
		if size(s.Shape) == 0 {
			continue
		}
		s.Object = p.plan.object.Name
		for _, placing := range s.placings {
			s.strands = append(s.strands, placing.strand)
		}
		s.Edges = s.strands[0].edges
		s.Spread = s.strands[0].spread
		s.Spreads = s.strands[0].spreads
		if err := s.fill(ctx, wanted); err != nil {
			return nil, err
		}
		layers = append(layers, s.Layer)
	}
	return layers, nil
}

func (p *part) drafts() ([]*draft, error) {
	if p.poolsTogether() {
		s, err := p.pooledDraft(p.strands, math.MaxInt)
		return []*draft{s}, err
	}
	var drafts []*draft
	for _, s := range p.strands {
		own, err := p.draftsOf(s)
		if err != nil {
			return nil, err
		}
		earlier := drafts
		for _, next := range own {
			if i := slices.IndexFunc(earlier, next.coincides); i >= 0 {
				drafts[i].placings = append(drafts[i].placings, next.placings...)
			} else {
				next.Series = p.seriesName(s)
				drafts = append(drafts, next)
			}
		}
	}
	return drafts, nil
}

// isDiscrete reports whether each of the object's axes has states.
func (o *object) isDiscrete() bool {
	return !slices.ContainsFunc(o.axes(), func(axis int) bool { return o.view.gauges[mapping.Axis(axis)].States == nil })
}

// poolsTogether reports whether several strands fill the cells of one grid of states.
func (p *part) poolsTogether() bool {
	return len(p.strands) > 1 && !p.root.isSet() && p.isDiscrete() &&
		!slices.ContainsFunc(p.strands, func(s *strand) bool { return !s.isPlacedByDomains() && s.joinedTracks() != nil })
}

// seriesName names a measured coordinate that sets a strand apart from the object's others.
func (p *part) seriesName(s *strand) string {
	for _, c := range s.coordinates() {
		lacks := func(bundle []*piece) bool {
			return !slices.ContainsFunc(slices.Concat(bundle[0].space[:]...), func(other *slot) bool { return other.site.atom.Name == c.slot.site.atom.Name })
		}
		if c.isMeasured() && slices.ContainsFunc(p.bundles, lacks) {
			return c.slot.site.atom.Name
		}
	}
	return ""
}

// draftsOf arranges one strand as its joins say.
func (p *part) draftsOf(s *strand) ([]*draft, error) {
	var one *draft
	var err error
	switch joined := s.joinedTracks(); {
	case s.cells != nil:
		one, err = s.meshDraft()
	case s.isRectilinear():
		one, err = s.grid(s.placeDims())
		if err == nil {
			one.pooled = true
		}
	case s.isPlacedByDomains():
		one, err = p.pooledDraft([]*strand{s}, math.MaxInt)
		if err == nil && joined != nil && !slices.Contains(one.Joined, true) {
			one, err = s.paths(joined[len(joined)-1])
		}
	case joined == nil || p.countsPlaces(s):
		one, err = p.marks(s)
	case len(joined) > 1 && !slices.ContainsFunc(joined, func(t *track) bool { return s.index.dimOf(t.axis).mixed || t.unsorted }):
		return s.surfaces(joined[max(0, len(joined)-3):])
	default:
		one, err = s.paths(joined[len(joined)-1])
	}
	return []*draft{one}, err
}

// countsPlaces reports whether a strand shows how many of its samples fall in each bin, which no path can.
func (p *part) countsPlaces(s *strand) bool {
	return slices.ContainsFunc(s.values, func(v value) bool { return v.rule.name == mapping.Count && (v.slot == nil || p.isDiscrete()) })
}

// joinedTracks lists the joined tracks along which the place varies.
func (s *strand) joinedTracks() []*track {
	var joined []*track
	dims := s.placeDims()
	for _, t := range s.tracks {
		if t.joined && slices.Contains(dims, s.index.dimOf(t.axis)) {
			joined = append(joined, t)
		}
	}
	return joined
}

// isPlacedByDomains reports whether every coordinate is the states of a domain, or minimal.
func (s *strand) isPlacedByDomains() bool {
	return !slices.ContainsFunc(s.coordinates(), func(c coordinate) bool { return c.slot != nil && c.track == nil })
}

// isRectilinear reports whether each axis's domain has a dim to itself.
func (s *strand) isRectilinear() bool {
	var dims []*dim
	for _, c := range s.coordinates() {
		if c.slot == nil {
			continue
		}
		if c.track == nil || !c.track.strict || c.track.unsorted {
			return false
		}
		d := s.index.dimOf(c.track.axis)
		if d.mixed || slices.Contains(dims, d) {
			return false
		}
		dims = append(dims, d)
	}
	return true
}

// grid gives each sample of some dims a place of its own.
func (s *strand) grid(dims []*dim) (*draft, error) {
	if len(dims) == 0 {
		x, d := s.index.flatten(nil)
		s = s.withIndex(x)
		dims = []*dim{d}
	}
	l := &Layer{Shape: shapeOf(dims)}
	for _, d := range dims {
		l.Joined = append(l.Joined, s.isJoined(d))
	}
	if len(dims) == 1 && l.Joined[0] {
		l.Runs = []int{0, dims[0].n}
	}
	space := s.space
	if oblique := s.obliqueSite(); oblique != nil && len(dims) == 3 {
		l.Placement = oblique.placement
		for axis, straight := range oblique.straight {
			space[axis] = []coordinate{{series: straight}}
		}
	}
	for axis, vertices := range space {
		for _, c := range vertices {
			column, err := s.index.over(dims).load(c.series)
			if err != nil {
				return nil, err
			}
			l.Space[axis] = append(l.Space[axis], column)
		}
	}
	return &draft{Layer: l, placings: []placing{s.onItself(dims)}}, nil
}

// obliqueSite gives the oblique grid of three dimensions whose true positions are the strand's, if any.
func (s *strand) obliqueSite() *site {
	coordinates := s.coordinates()
	if len(coordinates) != 3 || coordinates[0].slot == nil || len(coordinates[0].slot.site.straight) != 3 ||
		slices.ContainsFunc(coordinates, func(c coordinate) bool {
			return c.convert != nil || c.slot == nil || c.slot.to != mapping.Axis(c.slot.part)
		}) {
		return nil
	}
	return coordinates[0].slot.site
}

// surfaces makes a grid along the joined tracks for each state of the other arrays that move it.
func (s *strand) surfaces(joined []*track) ([]*draft, error) {
	var inner, outer []*dim
	for _, d := range s.placeDims() {
		if slices.ContainsFunc(joined, func(t *track) bool { return s.index.dimOf(t.axis) == d }) {
			inner = append(inner, d)
		} else {
			outer = append(outer, d)
		}
	}
	x, copies := s.index.flatten(outer)
	drafts := make([]*draft, copies.n)
	for i := range drafts {
		one, _ := x.pick(copies, []int{i})
		var err error
		drafts[i], err = s.withIndex(one).grid(inner)
		if err != nil {
			return nil, err
		}
	}
	return drafts, nil
}

// coincides reports whether two drafts have the same places and joins.
func (s *draft) coincides(other *draft) bool {
	sameColumn := func(a, b data.Column) bool {
		a, b = compact(a), compact(b)
		return slices.Equal(a.Shape(), b.Shape()) &&
			slices.EqualFunc(a.Floats(), b.Floats(), func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) })
	}
	return slices.Equal(s.Shape, other.Shape) && slices.Equal(s.Joined, other.Joined) && slices.Equal(s.Runs, other.Runs) &&
		s.placings[0].spread == other.placings[0].spread && s.Placement == other.Placement && s.Crowded == other.Crowded && sameCells(s.Layer, other.Layer) &&
		slices.EqualFunc(s.Space[:], other.Space[:], func(a, b []data.Column) bool { return slices.EqualFunc(a, b, sameColumn) })
}
