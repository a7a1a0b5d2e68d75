package display

import (
	"context"
	"fmt"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// tessellation is the inside of a flat panel.
type tessellation struct {
	figures []*flat.Figure
	data    scene.Item
	shown   bool // some sample did
}

// drawFlat draws a panel of one or two axes.
func (st *stage) drawFlat(ctx context.Context, panel int) ([]scene.Item, error) {
	p := st.plot(panel)
	axes := st.layout.Axes
	inside, err := dataflow.Node[tessellation]{
		Kind: tessellateNode, Site: site{view: st.view, panel: panel, coarse: st.coarse},
		Inputs: [...]any{st.frames[panel], fmt.Sprintf("%q", st.state.Hidden), st.encoding, p.Area, p.Detail, p.Coarse},
		Fire:   func(tessellation) (tessellation, error) { return st.tessellate(ctx, panel) },
		Bytes:  func(t tessellation) int64 { return dataflow.Bytes(t.data) + tracedBytes(t.figures...) },
	}.Output(ctx, st.view.graph)
	if err != nil {
		return nil, err
	}
	st.drawn[panel].figures = inside.figures
	if st.worlds != nil { // they label it
		return append(flat.NewAxes(st.encoding, p.Area.Right-p.Area.Left, p.Area.Bottom-p.Area.Top).Behind(p), inside.data), nil
	}
	items := slices.Concat(axes.Behind(p), []scene.Item{inside.data}, axes.Around(p, st.layout.Labelled(panel)))
	if !inside.shown && len(st.state.Hidden) == 0 {
		items = append(items, p.Remark("no data"))
	}
	return items, nil
}

func (st *stage) tessellate(ctx context.Context, panel int) (t tessellation, err error) {
	p := st.plot(panel)
	for _, l := range without(st.frames[panel], st.state.Hidden).Layers {
		figure, err := st.figure(ctx, panel, l)
		if err != nil {
			return t, err
		}
		t.figures = append(t.figures, figure)
	}
	p.Keep = func(l *transforms.Layer, paint func() (*scene.Cells, error)) (*scene.Cells, error) {
		at := st.siteOf(panel, l)
		at.coarse = st.coarse
		return dataflow.Node[*scene.Cells]{
			Kind: paintNode, Site: at, Inputs: [...]any{l, st.style(l), st.levels(l, mapping.Bands), p.Area, p.Detail, p.Coarse},
			Fire:  func(*scene.Cells) (*scene.Cells, error) { return paint() },
			Bytes: func(c *scene.Cells) int64 { return dataflow.Bytes(c) },
		}.Output(ctx, st.view.graph)
	}
	t.figures = flat.Stack(t.figures)
	t.data, t.shown, err = p.Draw(ctx, t.figures)
	return t, err
}

// figure extracts a layer or, for a coarse picture, a sketch of it.
func (st *stage) figure(ctx context.Context, panel int, whole *transforms.Layer) (_ *flat.Figure, err error) {
	l := whole
	at := st.siteOf(panel, whole)
	graph := st.view.graph
	if st.coarse {
		l, err = dataflow.Node[*transforms.Layer]{
			Kind: sketchNode, Site: at, Inputs: [...]any{whole, st.window()},
			Fire: func(*transforms.Layer) (*transforms.Layer, error) { return flat.Sketch(whole, st.encoding) },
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
				Kind: indexNode, Site: at, Inputs: [...]any{l, atom},
				Fire:  func(*contour.Field) (*contour.Field, error) { return build() },
				Bytes: func(*contour.Field) int64 { return layerBytes(l) },
			}.Output(ctx, graph)
		}
	}
	return dataflow.Node[*flat.Figure]{
		Kind: extractNode, Site: at, Inputs: [...]any{l, st.levels(l, mapping.Contour, mapping.Bands)},
		Fire: func(*flat.Figure) (*flat.Figure, error) {
			return flat.ExtractLayer(ctx, l, st.encoding, flat.ForPicture, index)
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
