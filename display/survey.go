package display

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// survey finds the extents of some atoms: over all frames or, where the range is per frame, over those shown.
func (v *view) survey(ctx context.Context, atoms []mapping.Atom, shown []*transforms.Frame) (transforms.Extents, error) {
	var overall, perFrame []mapping.Atom
	for _, a := range atoms {
		if v.Dimension(a).Settings.RangeMode == mapping.PerFrame {
			perFrame = append(perFrame, a)
		} else {
			overall = append(overall, a)
		}
	}
	extents, err := v.Extents(ctx, overall...)
	if err != nil || perFrame == nil {
		return extents, err
	}
	for _, frame := range shown {
		own, err := frame.Extents(ctx, perFrame...)
		if err != nil {
			return nil, err
		}
		unite(extents, own)
	}
	return extents, nil
}

// legendExtents gives the extents of all the range atoms: those that the mapping has surveyed anyway
// over all frames, and the rest over the first.
func (v *view) legendExtents(ctx context.Context, cast encode.Cast) (transforms.Extents, error) {
	return v.spread.Output(func() (transforms.Extents, error) {
		first, err := v.frame(ctx, v.Start)
		if err != nil {
			return nil, err
		}
		extents, err := v.survey(ctx, encode.Needs(v.Dimensions, cast), []*transforms.Frame{first})
		var rest []mapping.Atom
		for _, d := range v.Dimensions {
			if _, known := extents[d.Atom]; !known && d.Atom.Kind == mapping.Range {
				rest = append(rest, d.Atom)
			}
		}
		if err != nil || rest == nil {
			return extents, err
		}
		own, err := first.Extents(ctx, rest...)
		maps.Copy(extents, own)
		return extents, err
	})
}

func unite(all, more transforms.Extents) {
	for atom, x := range more {
		all[atom] = encode.Union(all[atom], x)
	}
}

// binning is a way to turn a frame's crowded marks into grids.
type binning struct {
	bins [3]transforms.Bins
	bin  func(context.Context, *transforms.Frame, [3]transforms.Bins) (*transforms.Frame, error)
}

func (b binning) key() (key [3][3]float64) {
	for i, bins := range b.bins {
		key[i] = [3]float64{float64(bins.N), bins.Min, bins.Max}
	}
	return key
}

// densities keeps the extents of binned values over all frames, for the last bins that were asked about.
type densities struct {
	mu      sync.Mutex
	bins    [3][3]float64
	extents transforms.Extents
}

// surveyBinned adds the extents of the channels whose values depend on the bins, such as counts. They
// come from the binned frames that are shown if there are no others, and else from a spread of all the frames.
func (v *view) surveyBinned(ctx context.Context, e *encode.Encoding, b binning, shown []*transforms.Frame, extents transforms.Extents) error {
	const mostFrames = 32
	var overall []*encode.Channel
	for _, c := range e.Channels {
		switch {
		case !c.Binned() || !c.Floats():
		case c.Settings.RangeMode != mapping.PerFrame && slices.ContainsFunc(v.Selectors, func(s *transforms.Selector) bool { return !inPanels(s) }):
			overall = append(overall, c)
		default:
			for _, frame := range shown {
				if err := addExtents(extents, frame, c); err != nil {
					return err
				}
			}
		}
	}
	if overall == nil {
		return nil
	}
	key := b.key()
	v.dense.mu.Lock()
	defer v.dense.mu.Unlock()
	if v.dense.extents == nil || v.dense.bins != key {
		found := transforms.Extents{}
		for _, selection := range v.samples(mostFrames) {
			frame, err := v.frame(ctx, selection)
			if err == nil {
				frame, err = b.bin(ctx, frame, b.bins)
			}
			if err == nil {
				err = addExtents(found, frame, overall...)
			}
			if err != nil {
				return err
			}
		}
		v.dense.bins = key
		v.dense.extents = found
	}
	maps.Copy(extents, v.dense.extents)
	return nil
}

func addExtents(extents transforms.Extents, frame *transforms.Frame, channels ...*encode.Channel) error {
	for _, c := range channels {
		for _, l := range frame.Layers {
			if encode.Components(l, c) == nil {
				continue
			}
			values, err := encode.Scalars(l, c)
			if err != nil {
				return err
			}
			extents[c.Atom] = encode.Union(extents[c.Atom], transforms.ExtentOf(values))
		}
	}
	return nil
}

// spans gives the least and greatest values of the colours that were not surveyed, for the ends of
// their bars. A volume is not read for that, and may hold anything.
func spans(e *encode.Encoding, frames []*transforms.Frame) (map[mapping.Atom][2]float64, error) {
	found := map[mapping.Atom][2]float64{}
	for _, c := range e.Channels {
		if c.Surveyed || c.Labels != nil || !c.Has(mapping.Color) && !c.Has(mapping.Bands) && !c.Has(mapping.Opacity) {
			continue
		}
		ends := []float64{math.NaN()}
		for _, frame := range frames {
			for _, l := range frame.Layers {
				if encode.Components(l, c) == nil || len(l.Shape) > 2 || l.Crowded {
					continue
				}
				span, err := encode.SpanOf(l, c)
				if err != nil {
					return nil, err
				}
				ends = append(ends, span[:]...)
			}
		}
		found[c.Atom] = encode.Span(ends)
	}
	return found, nil
}
