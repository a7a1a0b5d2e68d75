package display

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// measured is something that has extents: all the frames of a view or a tree, or one of them.
type measured interface {
	Extents(context.Context, ...mapping.Atom) (transforms.Extents, error)
}

// surveyOf is survey as a node.
func surveyOf[F measured](ctx context.Context, v *view, atoms []mapping.Atom, all measured, shown []F) dataflow.Node[*transforms.Extents] {
	in := inputs{from: all, atoms: dataflow.ListOf(atoms...)}
	if slices.ContainsFunc(atoms, v.perFrame) {
		for _, frame := range shown {
			in.frames = in.frames.With(frame)
		}
	}
	return dataflow.Node[*transforms.Extents]{
		Kind: surveyNode, Site: site{view: v}, Inputs: in,
		Fire: func(*transforms.Extents) (*transforms.Extents, error) {
			found, err := survey(ctx, v, atoms, all, shown...)
			return &found, err
		},
	}
}

func (v *view) perFrame(a mapping.Atom) bool {
	return v.Dimension(a).Settings.RangeMode == mapping.PerFrame || v.spares(v.Dimension(a))
}

// survey finds the extents of some atoms: over all frames or, where the range is per frame, over those shown.
func survey[F measured](ctx context.Context, v *view, atoms []mapping.Atom, all measured, shown ...F) (transforms.Extents, error) {
	var overall, perFrame []mapping.Atom
	for _, a := range atoms {
		if d := v.Dimension(a); v.spares(d) {
			v.spare(d)
		}
		if v.perFrame(a) {
			perFrame = append(perFrame, a)
		} else {
			overall = append(overall, a)
		}
	}
	extents, err := all.Extents(ctx, overall...)
	if err != nil || perFrame == nil {
		return extents, err
	}
	for _, frame := range shown {
		own, err := frame.Extents(ctx, perFrame...)
		if err != nil {
			return nil, err
		}
		for atom, x := range own {
			extents[atom] = encode.Union(extents[atom], x)
		}
	}
	return extents, nil
}

// legendExtents gives the extents of all the range atoms: those that the mapping has surveyed anyway
// over all frames, and the rest over the first.
func (v *view) legendExtents(ctx context.Context) (transforms.Extents, error) {
	return v.spread.Output(func() (transforms.Extents, error) {
		first, err := v.frame(ctx, v.Start)
		if err != nil {
			return nil, err
		}
		cast, err := v.typicalCast(ctx)
		if err != nil {
			return nil, err
		}
		extents, err := survey(ctx, v, encode.Needs(v.Dimensions, cast), v.View, first)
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

// binnedSurvey adds the extents of the channels whose values depend on the bins, such as counts. They
// come from the binned frames that are shown if there are no others, and else from a spread of all the frames.
func (p *layered) binnedSurvey(ctx context.Context, bin step) dataflow.Node[*transforms.Extents] {
	v := p.view
	others := slices.ContainsFunc(v.Selectors, func(s *transforms.Selector) bool { return !inPanels(s) })
	fire := func(*transforms.Extents) (*transforms.Extents, error) {
		extents := maps.Clone(p.extents)
		var own, overall []*encode.Channel
		for _, c := range p.encoding.Channels {
			switch {
			case !c.Binned() || !c.Floats():
			case others && !v.perFrame(c.Atom):
				overall = append(overall, c)
			default:
				own = append(own, c)
			}
		}
		for _, frame := range p.frames {
			if err := addExtents(extents, frame, own...); err != nil {
				return nil, err
			}
		}
		if overall == nil {
			return &extents, nil
		}
		found, err := v.densities(ctx, bin, overall)
		maps.Copy(extents, found)
		return &extents, err
	}
	in := bin.inputs
	in.encoding = p.encoding
	for _, frame := range p.frames {
		in.frames = in.frames.With(frame)
	}
	return dataflow.Node[*transforms.Extents]{Kind: surveyNode, Site: site{view: v, binned: true}, Inputs: in, Fire: fire}
}

func (v *view) densities(ctx context.Context, bin step, channels []*encode.Channel) (transforms.Extents, error) {
	const mostFrames = 32
	in := bin.inputs
	in.from = v.View
	for _, c := range channels {
		in.atoms = in.atoms.With(c.Atom)
	}
	fire := func(transforms.Extents) (transforms.Extents, error) {
		found := transforms.Extents{}
		for _, selection := range v.samples(mostFrames) {
			frame, err := v.frame(ctx, selection)
			if err == nil {
				frame, err = bin.apply(frame)
			}
			if err == nil {
				err = addExtents(found, frame, channels...)
			}
			if err != nil {
				return nil, err
			}
		}
		return found, nil
	}
	return dataflow.Node[transforms.Extents]{Kind: densityNode, Site: site{view: v}, Inputs: in, Fire: fire}.Output(ctx, v.graph)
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
