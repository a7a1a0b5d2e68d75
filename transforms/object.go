package transforms

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/mapping"
)

// object is a transformed object, ready to give its part of any frame.
type object struct {
	*plan
	view    *View
	bundles [][]*piece // the pieces, grouped by geometry
	rows    sync.Map   // a *rowIndex for each scalar *slot on a selector

	// An object without T or Si is the same in every frame.
	fixedStrands once[[]*strand]
	fixedPart    once[*part]
	// A frame that is much smaller than what it pools is kept, or its survey and its picture would each pool it.
	pooledSamples once[float64]
	keptStrands   memo.Cache[string, []*strand]
	keptParts     memo.Cache[string, *part]
}

// part is what one object gives to a frame.
type part struct {
	*object
	strands []*strand
	layers  []*Layer
}

// once keeps the first result that is not an error, so that cancelled work can be tried again.
type once[T any] struct {
	mu    sync.Mutex
	done  bool
	value T
}

func (o *once[T]) get(compute func() (T, error)) (T, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	var err error
	if !o.done {
		o.value, err = compute()
		o.done = err == nil
	}
	return o.value, err
}

func newObject(v *View, p *plan) *object {
	o := &object{plan: p, view: v}
	for _, next := range p.root.pieces {
		i := slices.IndexFunc(o.bundles, func(bundle []*piece) bool { return bundle[0].equal(&next.geometry) })
		if i < 0 {
			i = len(o.bundles)
			o.bundles = append(o.bundles, nil)
		}
		o.bundles[i] = append(o.bundles[i], next)
	}
	return o
}

// selectors gives the places, among the view's, of the selectors that the object has.
func (o *object) selectors() []int {
	var places []int
	for i, s := range o.view.Selectors {
		if o.root.has(s.Atom) {
			places = append(places, i)
		}
	}
	return places
}

// shows reports whether the object has an axis or a range.
func (o *object) shows(a mapping.Atom) bool {
	return o.root.has(a) || slices.ContainsFunc(o.root.ranges, func(q mapping.Atom) bool { return q.Whole() == a })
}

// axes lists the axes of space that the object has.
func (o *object) axes() []int { return mapping.Atom{Kind: mapping.Space, N: o.root.space()}.Axes() }

// strands runs the pieces on the data at the selected states.
func (o *object) strands(ctx context.Context, selection Selection) ([]*strand, error) {
	compute := func() ([]*strand, error) {
		built, err := o.connectedStrands(ctx, selection)
		if err != nil {
			return nil, err
		}
		var strands []*strand
		for _, s := range built {
			own, err := o.finishStrand(ctx, s)
			if err != nil {
				return nil, err
			}
			strands = append(strands, own...)
		}
		return strands, ctx.Err()
	}
	if o.selectors() == nil {
		return o.fixedStrands.get(compute)
	}
	if !o.isWorthKeeping() {
		return compute()
	}
	return o.keptStrands.Get(o.keyOf(selection), budget.Cap(mostKept, 16), func() ([]*strand, int, error) {
		strands, err := compute()
		bytes := 0
		for _, s := range strands {
			bytes += s.bytes()
		}
		return strands, bytes, err
	})
}

// finishStrand combines a strand's coordinates and scans its shapes. It gives the results that have samples.
func (o *object) finishStrand(ctx context.Context, s *strand) ([]*strand, error) {
	const mostStored, mostFromFormula = 1e13, 1e11 // which would take days to visit
	if n := countSamples(s.index.dims); n > mostStored || n > mostFromFormula && o.isComputed() {
		return nil, o.tooMany(s, n)
	}
	strands, err := o.combine(ctx, s)
	for i := 0; i < len(strands) && err == nil; i++ {
		if !strands[i].isEmpty() {
			strands[i], err = strands[i].scanStates(ctx)
		}
	}
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(strands, (*strand).isEmpty), nil
}

// holdPlaces refuses a strand whose places would not fit in memory.
func (o *object) holdPlaces(s *strand) error {
	var listed []series // the coordinates that each sample has for itself
	for _, c := range s.coordinates() {
		if c.track == nil && !c.combines() && c.slot.site.placement == nil {
			listed = append(listed, c.series)
		}
	}
	n := countSamples(s.index.dimsOf(listed...))
	if n > mostPlaces {
		return o.tooMany(s, n)
	}
	return hold(n, 8*len(listed))
}

func (o *object) tooMany(s *strand, n float64) error {
	widest := slices.MaxFunc(s.tracks, func(a, b *track) int {
		return cmp.Compare(s.index.dimOf(a.axis).n, s.index.dimOf(b.axis).n)
	})
	return diag.Errorf(diag.Pos{}, "one frame of %s has %.3g samples, too many to show", o.object.Name, n).
		Fix("map more of its domains to selectors, as in --map %s=S%d", widest.slot.name, o.last+1)
}

func (o *object) isComputed() bool {
	return slices.ContainsFunc(o.sites, func(s *site) bool { return isComputed(s.slots[0].series) })
}

// buildStrands gives the strands that have any samples.
func (o *object) buildStrands(selection Selection) ([]*strand, error) {
	var strands []*strand
	for _, bundle := range o.bundles {
		s, err := o.buildStrand(bundle, selection)
		if err != nil {
			return nil, err
		}
		if !s.isEmpty() {
			strands = append(strands, s)
		}
	}
	return strands, nil
}

func everyAtom(mapping.Atom) bool { return true }

// part makes the object's layers, with the values of at least the wanted ranges.
func (o *object) part(ctx context.Context, selection Selection, wanted func(mapping.Atom) bool) (*part, error) {
	compute := func() (*part, error) {
		strands, err := o.strands(ctx, selection)
		if err != nil {
			return nil, err
		}
		p := &part{object: o}
		for _, s := range strands {
			s, err = o.embedded(ctx, s)
			if err != nil {
				return nil, err
			}
			p.strands = append(p.strands, s)
		}
		p.layers, err = p.lay(ctx, wanted)
		return p, err
	}
	if o.selectors() == nil {
		wanted = everyAtom
		return o.fixedPart.get(compute)
	}
	if !o.isWorthKeeping() {
		return compute()
	}
	wanted = everyAtom
	return o.keptParts.Get(o.keyOf(selection), budget.Cap(mostKept, 4), func() (*part, int, error) {
		p, err := compute()
		if err != nil {
			return nil, 0, err
		}
		bytes := 0
		for _, l := range p.layers {
			bytes += 8 * size(l.Shape) * len(l.Values)
			for _, c := range slices.Concat(l.Space[:]...) {
				bytes += 8 * compact(c).Len()
			}
		}
		return p, bytes, nil
	})
}

// embedded puts a strand at the minimal state of each axis that it lacks.
func (o *object) embedded(ctx context.Context, s *strand) (*strand, error) {
	placed := *s
	for _, axis := range o.axes() {
		if s.space[axis] != nil {
			continue
		}
		g := o.view.gauges[mapping.Axis(axis)]
		lowest := g.Limits[0]
		switch {
		case len(g.States) > 0:
			lowest = g.States[0]
		case math.IsNaN(lowest):
			extents, err := o.view.Extents(ctx, g.Atom)
			if err != nil {
				return nil, err
			}
			lowest = extents[g.Atom].lowest(g.Settings.Scale)
		case g.Limits[1] < lowest:
			lowest = g.Limits[1]
		}
		placed.space[axis] = []coordinate{{series: constant(lowest)}}
	}
	return &placed, nil
}
