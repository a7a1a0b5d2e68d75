package transforms

// What a frame's layers and strands add to the summaries.

import (
	"cmp"
	"context"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/mapping"
)

func (sums summaries) addPart(ctx context.Context, p *part) error {
	for a, sum := range sums {
		if a.Kind == mapping.Space {
			if err := sum.addPlaces(ctx, a, p.strands); err != nil {
				return err
			}
			continue
		}
		w, err := p.view.window(ctx, a)
		if err != nil {
			return err
		}
		for _, l := range p.layers {
			var sources []data.Source
			for _, v := range l.Values {
				if v.Atom.Whole() == a {
					sources = append(sources, w.over(l, v.Source))
				}
			}
			if sources == nil {
				continue
			}
			if err := sum.addSources(ctx, l.Shape, sources...); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *summary) addValues(ctx context.Context, from *strand, values []value) error {
	var reads []series
	for _, v := range values {
		reads = append(reads, v.reads()...)
	}
	x := from.index.over(from.inStorageOrder(from.index.dimsOf(reads...)))
	var sources []data.Source
	for _, v := range values {
		sources = append(sources, stored{x, v})
	}
	return s.addSources(ctx, x.shape(), sources...)
}

// addPlaces adds the strands' coordinates on an axis, but not the minimal state that embed gives.
func (s *summary) addPlaces(ctx context.Context, axis mapping.Atom, strands []*strand) error {
	for _, from := range strands {
		for _, c := range from.space[axis.Axes()[0]] {
			if c.slot == nil {
				continue
			}
			x := from.index.over(from.inStorageOrder(from.index.dimsOf(c.series)))
			if c.slot.site.placement != nil && !from.scanned { // an oblique grid's extremes are at its corners
				for _, d := range x.dims {
					x, _ = x.pick(d, []int{0, d.n - 1})
				}
			}
			if err := s.addSeries(ctx, x, c.series); err != nil {
				return err
			}
			if err := cmp.Or(s.addCells(from, c), s.addNodes(from, c.slot)); err != nil {
				return err
			}
		}
	}
	return nil
}

// addCells adds the outer edges of the cells along a coordinate, if it has cells.
func (s *summary) addCells(from *strand, c coordinate) error {
	if g := c.slot.gauge; len(g.States) > 0 {
		if s.cells == nil {
			s.addEdges(g.edges()...)
		}
		return nil
	}
	if b := c.slot.bins; b != nil && s.Count > 0 {
		s.addEdges(b.edge(b.index(s.Min)), b.edge(b.index(s.Max)+1))
	}
	if !from.isPlacedByDomains() || c.slot.ownAxis() == nil {
		return nil
	}
	sets, err := c.slot.states()
	if err != nil || len(sets.ends) != 2 {
		return err
	}
	set := sets.array(0)
	if set.n > 0 {
		cell := reduce.Tiling(c.slot.gauge.Quantity, set.state, set.n)
		s.addEdges(cell(0).Low, cell(set.n-1).High)
	}
	return nil
}

func (s *summary) addEdges(edges ...float64) {
	for _, edge := range edges {
		switch {
		case !isFinite(edge):
		case s.cells == nil:
			s.cells = &reduce.Interval{Low: edge, High: edge}
		default:
			*s.cells = s.cells.With(edge)
		}
	}
}
