package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/legend"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/transforms"
)

// layered is what the panels whose frames have layers share: the flat, the solid and the numbers.
type layered struct {
	*stage
	frames  []*transforms.Frame // one for each panel
	cast    encode.Cast
	extents transforms.Extents
}

func (p *layered) encode(ctx context.Context) (err error) {
	v := p.view
	p.frames, err = eachPanel(ctx, p.stage, func(i int) (*transforms.Frame, error) { return v.frameOf(ctx, i, p.selections[i]) })
	if err != nil {
		return err
	}
	p.cast, err = v.typicalCast(ctx)
	if err != nil {
		return err
	}
	dimensions := v.adjusted(p.state.Adjust)
	node := surveyOf(ctx, v, encode.Needs(dimensions, p.cast), p.display.measure(p.index), p.frames)
	p.extents, err = p.encodeBy(ctx, node, dimensions, p.cast)
	return err
}

// A step turns each frame into another, between the layout and the drawing. Each kind of panel lists its
// own in its prepare, and that is the place for a new one.
type step struct {
	kind   string // of its nodes
	inputs inputs // all that it depends on, but the frame
	apply  func(*transforms.Frame) (*transforms.Frame, error)
}

func (p *layered) take(ctx context.Context, s step) (err error) {
	p.frames, err = eachPanel(ctx, p.stage, func(i int) (*transforms.Frame, error) {
		in := s.inputs
		in.from = p.frames[i]
		return dataflow.Node[*transforms.Frame]{
			Kind: s.kind, Site: site{view: p.view, panel: i}, Inputs: in, Bytes: frameBytes,
			Fire: func(*transforms.Frame) (*transforms.Frame, error) { return s.apply(p.frames[i]) },
		}.Output(ctx, p.view.graph)
	})
	return err
}

// counted reports whether the values of some channel depend on the bins.
func (p *layered) counted() bool {
	return slices.ContainsFunc(p.encoding.Channels, (*encode.Channel).Binned)
}

// bin turns crowded marks into grids, now that the size of a pixel is known, and encodes their values.
func (p *layered) bin(ctx context.Context, bins [3]transforms.Bins) error {
	s := step{kind: binNode, apply: func(f *transforms.Frame) (*transforms.Frame, error) { return flat.Bin(ctx, f, bins) }}
	for _, b := range bins {
		s.inputs.window = s.inputs.window.With(dataflow.FloatsOf(float64(b.N), b.Min, b.Max))
	}
	crowded := slices.ContainsFunc(p.frames, func(f *transforms.Frame) bool {
		return slices.ContainsFunc(f.Layers, func(l *transforms.Layer) bool { return l.Crowded })
	})
	if crowded {
		if err := p.take(ctx, s); err != nil {
			return err
		}
	}
	if !p.counted() {
		return nil
	}
	_, err := p.encodeBy(ctx, p.binnedSurvey(ctx, s), p.view.adjusted(p.state.Adjust), p.cast)
	return err
}

// keyed makes a drawing of some items, with what the legend has to know of the frames and of a panel's area.
func (p *layered) keyed(items []scene.Item, area scene.Rect) (drawing, error) {
	found, err := spans(p.encoding, p.frames)
	return drawing{items: items, keys: legend.Frame{Reach: p.plot(area).Reach, Spans: found}}, err
}

// drawAll is the draw of panels that have been prepared.
func (p *layered) drawAll(ctx context.Context, draw func(panel int, area scene.Rect) ([]scene.Item, error)) (drawing, error) {
	items, err := p.drawEach(ctx, draw)
	if err != nil {
		return drawing{}, err
	}
	return p.keyed(items, p.layout.Areas[0])
}

// drawCards is likewise their drawIn, if they are flat.
func (p *layered) drawCards(ctx context.Context, l *worlds.Layout, draw func(panel int, area scene.Rect) ([]scene.Item, error)) (drawing, error) {
	cards, err := eachPanel(ctx, p.stage, func(i int) ([]scene.Item, error) { return draw(i, l.Leaves[i].Card) })
	if err != nil {
		return drawing{}, err
	}
	return p.keyed(l.DrawCards(cards), l.Leaves[0].Card)
}

// typical is nil but for solids.
func (*layered) typical(context.Context) (*solid.Geometry, error) { return nil, nil }

// numberPanels write out values that have no axes. The pointer means nothing in them.
type numberPanels struct{ layered }

func (p *numberPanels) write(panel int, area scene.Rect) ([]scene.Item, error) {
	return flat.Numbers(without(p.frames[panel], p.state.Hidden), p.encoding, area)
}

func (p *numberPanels) draw(ctx context.Context) (drawing, error) { return p.drawAll(ctx, p.write) }

func (p *numberPanels) drawIn(ctx context.Context, l *worlds.Layout) (drawing, error) {
	return p.drawCards(ctx, l, p.write)
}

func (*numberPanels) prepare(context.Context) error { return nil }

func (*numberPanels) probe(context.Context, int, [2]float64) (*Probe, error) { return nil, nil }

func (*numberPanels) gesture(context.Context, int, *State, Gesture) error { return nil }
