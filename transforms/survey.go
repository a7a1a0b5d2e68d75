package transforms

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/mapping"
)

const (
	// mostSurveyed frames of one object are visited for an extent; of more, a sample is.
	mostSurveyed = 50_000
	// mostComputed samples of a formula are evaluated for an extent.
	mostComputed = 1 << 24
)

// survey keeps the extents found so far. Places and values have one each, because where embed puts a
// value depends on the extent of an axis.
type survey struct {
	mu    sync.Mutex
	known Extents
}

// summaries are those of the atoms that a survey is after.
type summaries map[mapping.Atom]*summary

// Extents gives the extents of axes and ranges over all frames. That may read all the data, so ask only
// for what is needed, and in one call. The results are kept.
func (v *View) Extents(ctx context.Context, atoms ...mapping.Atom) (Extents, error) {
	ctx, end := timing.Begin(ctx, timing.Ranges)
	defer end()
	found := Extents{}
	for _, onAxes := range []bool{true, false} {
		s := &v.values
		if onAxes {
			s = &v.places
		}
		own := slices.DeleteFunc(slices.Clone(atoms), func(a mapping.Atom) bool { return (a.Kind == mapping.Space) != onAxes })
		if len(own) > 0 {
			if err := s.find(ctx, v, own, found); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

// Surveyed gives the extents that the view has found so far.
func (v *View) Surveyed() Extents {
	all := Extents{}
	for _, s := range []*survey{&v.places, &v.values} {
		s.mu.Lock()
		maps.Copy(all, s.known)
		s.mu.Unlock()
	}
	return all
}

// Assume spares the view the survey of some extents, which a view of the same data and mapping has found,
// perhaps in another process.
func (v *View) Assume(extents Extents) {
	for _, s := range []*survey{&v.places, &v.values} {
		s.mu.Lock()
		s.known = maps.Clone(extents) // each is asked only about its own kind of atom
		s.mu.Unlock()
	}
}

func (s *survey) find(ctx context.Context, v *View, atoms []mapping.Atom, found Extents) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	sums := summaries{}
	for _, a := range atoms {
		if _, known := s.known[a]; !known {
			sums[a] = &summary{}
		}
	}
	for _, o := range v.objects {
		if err := o.survey(ctx, sums.of(o)); err != nil {
			return err
		}
	}
	if s.known == nil {
		s.known = Extents{}
	}
	for _, a := range atoms {
		if sums[a] != nil {
			s.known[a] = sums[a].extent()
		}
		found[a] = s.known[a]
	}
	return nil
}

// Extents gives the extents of axes and ranges in this frame alone.
func (f *Frame) Extents(ctx context.Context, atoms ...mapping.Atom) (Extents, error) {
	ctx, end := timing.Begin(ctx, timing.Ranges)
	defer end()
	sums := summaries{}
	for _, a := range atoms {
		sums[a] = &summary{}
	}
	for _, p := range f.parts {
		if err := sums.addPart(ctx, p); err != nil {
			return nil, err
		}
	}
	found := Extents{}
	for a, sum := range sums {
		found[a] = sum.extent()
	}
	return found, nil
}

// of gives the summaries that an object adds to.
func (sums summaries) of(o *object) summaries {
	own := summaries{}
	for a, sum := range sums {
		if o.shows(a) {
			own[a] = sum
		}
	}
	return own
}

// survey adds all the object's frames: in one pass over the data where they show it as it is stored,
// and else one by one.
func (o *object) survey(ctx context.Context, sums summaries) error {
	trimmed := slices.ContainsFunc(o.selectors(), func(k int) bool {
		return slices.ContainsFunc(o.view.Selectors[k].gauges, func(g *gauge) bool { return g.trimmed })
	})
	onAxes := false
	for a := range sums {
		onAxes = a.Kind == mapping.Space // a survey is of axes or of ranges, never both
		w, err := o.view.window(ctx, a)
		if err != nil {
			return err
		}
		trimmed = trimmed || w != window{}
	}
	trimmed = trimmed || slices.ContainsFunc(axesOfSites(o.sites), isClipped)
	if len(sums) > 0 && o.selectors() != nil && !trimmed {
		if err := o.surveyStored(ctx, sums); err != nil {
			return err
		}
	}
	if len(sums) == 0 {
		return nil
	}
	samples, err := o.samplesInFrame()
	if err != nil {
		return err
	}
	n, selection := o.framesToSurvey(sums, samples)
	produce := func(i int) (*part, error) {
		if onAxes {
			strands, err := o.strands(ctx, selection(i))
			return &part{object: o, strands: strands}, err
		}
		return o.part(ctx, selection(i), func(a mapping.Atom) bool { return sums[a] != nil })
	}
	return stream.Ordered(ctx, n, budget.AtOnce(2*stream.Workers(), 16*samples*float64(len(sums))), produce, func(_ int, p *part) error { return sums.addPart(ctx, p) })
}

// surveyStored finishes the summaries that one pass with every selector open can, and removes them.
func (o *object) surveyStored(ctx context.Context, sums summaries) error {
	if slices.ContainsFunc(o.sites, func(s *site) bool {
		return slices.ContainsFunc(s.slots, func(c *slot) bool { return c.combines() || c.isCount })
	}) {
		return nil
	}
	strands, err := o.buildStrands(slices.Repeat(Selection{open}, len(o.view.Selectors)))
	if err != nil {
		return err
	}
	for a, sum := range sums {
		var err error
		switch {
		case a.Kind == mapping.Space && !slices.ContainsFunc(strands, func(s *strand) bool { return s.isCostly(seriesOf(s.space[a.Axes()[0]])) }):
			err = sum.addPlaces(ctx, a, strands)
		case a.Kind != mapping.Space:
			s, values := storedValues(strands, a)
			if values == nil {
				continue
			}
			err = sum.addValues(ctx, s, values)
		default:
			continue
		}
		if err != nil {
			return err
		}
		delete(sums, a)
	}
	return nil
}

// isCostly reports whether the series come from a formula with too many samples to evaluate.
func (s *strand) isCostly(all []series) bool {
	return slices.ContainsFunc(all, isComputed) && countSamples(s.index.dimsOf(all...)) > mostComputed
}

func isComputed(s series) bool {
	_, ok := s.source.(data.Computed)
	return ok
}

// countSamples is the size of some dims, which may be beyond an int.
func countSamples(dims []*dim) float64 {
	n := 1.0
	for _, d := range dims {
		n *= float64(d.n)
	}
	return n
}

// storedValues gives the value, or the components, of a range that no frame composites.
func storedValues(strands []*strand, a mapping.Atom) (owner *strand, values []value) {
	for _, s := range strands {
		for _, v := range s.values {
			if v.atom.Whole() != a {
				continue
			}
			alone, ok := v.alone()
			repeated := slices.ContainsFunc(values, func(other value) bool { return other.atom == v.atom })
			if !ok || repeated || owner != nil && owner != s || s.isCostly(v.reads()) || !s.keepsApart(v.rule) {
				return nil, nil
			}
			owner = s
			values = append(values, alone)
		}
	}
	return owner, values
}

// keepsApart reports whether, with the selectors open, each sample has a place and a frame of its own.
// Where samples on a continuous axis happen to coincide, their mean is within their extent.
func (s *strand) keepsApart(r rule) bool {
	var continuous []series
	for _, c := range s.coordinates() {
		if c.track == nil && c.slot.gauge.States == nil && !c.slot.pools {
			continuous = append(continuous, c.series)
		}
	}
	if len(continuous) > 0 && (r.name == mapping.Sum || r.name == mapping.Count || r.turn != 0) {
		return false
	}
	return !slices.ContainsFunc(s.tracks, func(t *track) bool {
		d := s.index.dimOf(t.axis)
		placed := t.strict && t.slot.gauge != nil && isDomain(t.slot.gauge.Atom)
		return d.n > 1 && !placed && !s.index.reaches(d, series{axes: axesOf(continuous)})
	})
}

// framesToSurvey gives the selections of all the object's frames, or of a fixed sample of them.
func (o *object) framesToSurvey(sums summaries, samples float64) (int, func(int) Selection) {
	selectors := o.selectors()
	frames := 1.0
	most := float64(mostSurveyed)
	for _, k := range selectors {
		frames *= float64(o.view.Selectors[k].Len())
	}
	if frames > 1 && o.isComputed() {
		const fewest, mostOfFormula = 8, 2000
		most = min(max(mostComputed/samples, fewest), mostOfFormula)
	}
	sampled := frames > most
	corners := 0 // of the space of selections, where a function that only rises or falls has its extremes
	if n := math.Pow(2, float64(len(selectors))); n <= most/2 {
		corners = int(n)
	}
	for _, sum := range sums {
		sum.Sampled = sum.Sampled || sampled
	}
	return int(min(frames, most)), func(i int) Selection {
		selection := make(Selection, len(o.view.Selectors))
		random := rand.New(rand.NewPCG(1, uint64(i)))
		rest := i
		for bit, k := range slices.Backward(selectors) {
			n := o.view.Selectors[k].Len()
			switch {
			case !sampled:
				selection[k], rest = rest%n, rest/n
			case i < 3: // the first, middle and last states
				selection[k] = (n - 1) * i / 2
			case i < 3+corners:
				selection[k] = (n - 1) * ((i - 3) >> bit & 1)
			default:
				selection[k] = random.IntN(n)
			}
		}
		return selection
	}
}

// samplesInFrame counts those that the object's first frame draws on, and one more.
func (o *object) samplesInFrame() (float64, error) {
	strands, err := o.buildStrands(make(Selection, len(o.view.Selectors)))
	samples := 1.0
	for _, s := range strands {
		samples += countSamples(s.index.dims)
	}
	return samples, err
}
