package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// flatPanels have one or two axes.
type flatPanels struct {
	layered
	drawn []tessellation
}

// tessellation is the inside of a flat panel.
type tessellation struct {
	plot    *flat.Plot
	figures []*flat.Figure
	data    scene.Item
	shown   bool // some sample did
}

func (p *flatPanels) prepare(ctx context.Context) error {
	p.drawn = make([]tessellation, len(p.frames))
	return p.bin(ctx, p.plot(p.layout.Areas[0]).Bins())
}

func (p *flatPanels) draw(ctx context.Context) (drawing, error) {
	return p.drawAll(ctx, func(panel int, area scene.Rect) ([]scene.Item, error) {
		t, err := p.inside(ctx, panel, area)
		if err != nil {
			return nil, err
		}
		axes := p.layout.Axes
		items := slices.Concat(axes.Behind(t.plot), []scene.Item{t.data}, axes.Around(t.plot, p.layout.Labelled(panel)))
		if !t.shown && len(p.state.Hidden) == 0 {
			items = append(items, t.plot.Remark("no data"))
		}
		return items, nil
	})
}

// drawIn leaves the labels to the worlds.
func (p *flatPanels) drawIn(ctx context.Context, l *worlds.Layout) (drawing, error) {
	return p.drawCards(ctx, l, func(panel int, area scene.Rect) ([]scene.Item, error) {
		t, err := p.inside(ctx, panel, area)
		if err != nil {
			return nil, err
		}
		return append(flat.NewAxes(p.encoding, area.Right-area.Left, area.Bottom-area.Top).Behind(t.plot), t.data), nil
	})
}

func (p *flatPanels) inside(ctx context.Context, panel int, area scene.Rect) (tessellation, error) {
	plot := p.plot(area)
	t, err := dataflow.Node[tessellation]{
		Kind: tessellateNode, Site: site{view: p.view, panel: panel, coarse: p.coarse},
		Inputs: inputs{from: p.frames[panel], hidden: dataflow.ListOf(p.state.Hidden...), encoding: p.encoding, area: area, detail: plot.Detail, coarse: p.coarse},
		Fire:   func(tessellation) (tessellation, error) { return p.tessellate(ctx, panel, *plot) },
		Bytes:  func(t tessellation) int64 { return dataflow.Bytes(t.data) + tracedBytes(t.figures...) },
	}.Output(ctx, p.view.graph)
	t.plot = plot
	p.drawn[panel] = t
	return t, err
}

func (p *flatPanels) tessellate(ctx context.Context, panel int, plot flat.Plot) (t tessellation, err error) {
	for _, l := range without(p.frames[panel], p.state.Hidden).Layers {
		figure, err := p.figure(ctx, panel, l)
		if err != nil {
			return t, err
		}
		t.figures = append(t.figures, figure)
	}
	plot.Keep = func(l *transforms.Layer, paint func() (*scene.Cells, error)) (*scene.Cells, error) {
		at := p.siteOf(panel, l)
		at.coarse = p.coarse
		in := p.styled(l, mapping.Bands)
		in.area = plot.Area
		in.detail = plot.Detail
		in.coarse = plot.Coarse
		return dataflow.Node[*scene.Cells]{
			Kind: paintNode, Site: at, Inputs: in,
			Fire:  func(*scene.Cells) (*scene.Cells, error) { return paint() },
			Bytes: func(c *scene.Cells) int64 { return dataflow.Bytes(c) },
		}.Output(ctx, p.view.graph)
	}
	plot.Memo = p.memo(ctx, panel)
	plot.Frame = p.frames[panel]
	plot.Note = p.display.note
	t.figures, err = plot.Project(ctx, flat.Stack(t.figures))
	if err != nil {
		return t, err
	}
	t.data, t.shown, err = plot.Draw(ctx, t.figures)
	return t, err
}

// figure extracts a layer or, for a coarse picture, a sketch of it.
func (p *flatPanels) figure(ctx context.Context, panel int, whole *transforms.Layer) (_ *flat.Figure, err error) {
	l := whole
	at := p.siteOf(panel, whole)
	graph := p.view.graph
	if p.coarse {
		l, err = dataflow.Node[*transforms.Layer]{
			Kind: sketchNode, Site: at, Inputs: inputs{from: whole, window: p.window()},
			Fire: func(*transforms.Layer) (*transforms.Layer, error) { return flat.Sketch(whole, p.encoding) },
		}.Output(ctx, graph)
		if err != nil {
			return nil, err
		}
	}
	at.coarse = l != whole
	var index flat.Indexer
	if graph.Budget() > 0 {
		index = func(atom mapping.Atom, build func() (*contour.Field, error)) (*contour.Field, error) {
			at := at
			at.atom = atom
			return dataflow.Node[*contour.Field]{
				Kind: indexNode, Site: at, Inputs: inputs{from: l, atoms: dataflow.ListOf(atom)},
				Fire:  func(*contour.Field) (*contour.Field, error) { return build() },
				Bytes: func(*contour.Field) int64 { return layerBytes(l) },
			}.Output(ctx, graph)
		}
	}
	return dataflow.Node[*flat.Figure]{
		Kind: extractNode, Site: at, Inputs: p.traced(l, mapping.Contour, mapping.Bands),
		Fire: func(*flat.Figure) (*flat.Figure, error) {
			return flat.ExtractLayer(ctx, l, p.encoding, flat.ForPicture, index)
		},
		Bytes: func(f *flat.Figure) int64 { return tracedBytes(f) },
	}.Output(ctx, graph)
}

func tracedBytes(figures ...*flat.Figure) (n int64) {
	for _, f := range figures {
		if f != nil {
			n += dataflow.Bytes(f.Traces)
		}
	}
	return n
}
