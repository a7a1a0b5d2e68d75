package display

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/plot/legend"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/plot/tree"
	"github.com/avid/avid/internal/plot/worlds"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// stage is one view on its way into one picture. It is encoded, laid out and drawn, and these
// steps fill in the fields under their names.
type stage struct {
	display   *Display
	index     int // of the view
	view      *view
	state     ViewState
	selection transforms.Selection
	room      float64 // as a share of a picture of the usual size
	scale     float64
	coarse    bool

	// encode
	nest     *worlds.Nest // nil without worlds
	panels   []transforms.Selection
	columns  int
	frames   []*transforms.Frame // one for each panel
	nested   []*tree.Frame       // likewise, if selectors are laid out
	cast     encode.Cast
	extents  transforms.Extents
	encoding *encode.Encoding

	// lay out
	heading layout.Heading
	layout  *layout.Layout
	host    *stage // of an inset

	// draw
	worlds *worlds.Layout // nil without worlds
	drawn  []drawing      // one for each panel
}

// drawing is what a panel was drawn from, so that a pointer can be traced back to the data.
type drawing struct {
	figures  []*flat.Figure
	geometry *solid.Geometry
	items    []scene.Item // of the geometry
	nested   *tree.Plot
}

// encode reads the frames, and decides on their scales and colours.
func (st *stage) encode(ctx context.Context) (err error) {
	v := st.view
	st.panels, st.columns = v.panels(st.selection)
	if err := st.unfold(); err != nil {
		return err
	}
	st.frames = make([]*transforms.Frame, len(st.panels))
	if v.nesting != nil {
		return st.encodeNested(ctx)
	}
	err = st.eachPanel(ctx, func(i int) (err error) {
		st.frames[i], err = v.frameOf(ctx, i, st.panels[i])
		return err
	})
	if err != nil {
		return err
	}
	st.cast, err = v.typicalCast(ctx)
	if err != nil {
		return err
	}
	needs := encode.Needs(v.adjusted(st.state.Adjust), st.cast)
	frames := ""
	if slices.ContainsFunc(needs, func(a mapping.Atom) bool { return v.Dimension(a).Settings.RangeMode == mapping.PerFrame }) {
		frames = fmt.Sprint(st.panels)
	}
	return st.encodeBy(ctx, site{view: v}, [...]any{v.View, fmt.Sprint(needs), frames}, func() (transforms.Extents, error) {
		return v.survey(ctx, needs, st.frames)
	})
}

func (st *stage) eachPanel(ctx context.Context, work func(i int) error) error {
	return stream.For(ctx, len(st.panels), 1, func(i, _ int) error { return work(i) })
}

// request asks for the view's layout. It is headed as the view's first frame is, so that it holds still.
func (st *stage) request(bounds scene.Rect) layout.Request {
	r := layout.Request{Encoding: st.encoding, Bounds: bounds, Heading: st.heading, Columns: st.columns, Nested: st.nest != nil}
	if st.heading.Subtitle != "" {
		r.Heading.Subtitle = st.view.subtitle(st.view.Start)
	}
	if slices.ContainsFunc(st.view.Selectors, inPanels) {
		r.Panels = len(st.panels)
	}
	return r
}

func (v *view) ownTitle() string {
	if v.own.Mapping == nil {
		return ""
	}
	return v.own.Mapping.Title
}

func (st *stage) area(panel int) scene.Rect {
	if st.worlds != nil {
		return st.worlds.Leaves[panel].Card
	}
	return st.layout.Areas[panel]
}

func (st *stage) plot(panel int) *flat.Plot {
	p := flat.NewPlot(st.encoding, st.area(panel))
	p.Detail = min(max(st.scale, 1), 8)
	p.Coarse = st.coarse
	return p
}

// draw gives the items of the view, and what the user should know about them.
func (st *stage) draw(ctx context.Context) (items []scene.Item, notes []string, err error) {
	if err := st.bin(ctx); err != nil {
		return nil, nil, err
	}
	st.drawn = make([]drawing, len(st.panels))
	if st.nest != nil {
		return st.drawWorlds(ctx)
	}
	drawn := make([][]scene.Item, len(st.panels))
	remarks := make([][]string, len(st.panels))
	err = st.eachPanel(ctx, func(i int) (err error) {
		drawn[i], remarks[i], err = st.drawPanel(ctx, i)
		if st.layout.Panels > 0 {
			full, brief := st.view.panelHeading(st.panels[i])
			drawn[i] = append(drawn[i], st.layout.PanelHeading(i, full, brief))
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	keys := legend.Frame{Reach: st.plot(0).Reach}
	keys.Spans, err = spans(st.encoding, st.frames)
	if err != nil {
		return nil, nil, err
	}
	drawn = append(drawn, st.layout.Surround(st.encoding, st.heading, keys))
	return slices.Concat(drawn...), slices.Concat(append(remarks, st.encoding.Notes)...), nil
}

// bin turns crowded marks into grids, now that the size of a pixel is known, and encodes their values.
func (st *stage) bin(ctx context.Context) error {
	e := st.encoding
	if e.Plane() == [2]int{-1, -1} {
		return nil
	}
	b := binning{bins: st.plot(0).Bins(), bin: flat.Bin}
	if e.Solid() {
		b.bins = solidBins(e)
	}
	counted := slices.ContainsFunc(e.Channels, (*encode.Channel).Binned)
	err := st.eachPanel(ctx, func(i int) (err error) {
		if frame := st.frames[i]; (counted || !e.Solid()) && slices.ContainsFunc(frame.Layers, func(l *transforms.Layer) bool { return l.Crowded }) {
			st.frames[i], err = dataflow.Node[*transforms.Frame]{
				Kind: binNode, Site: site{view: st.view, panel: i}, Inputs: [...]any{frame, b.key()}, Bytes: frameBytes,
				Fire: func(*transforms.Frame) (*transforms.Frame, error) { return b.bin(ctx, frame, b.bins) },
			}.Output(ctx, st.view.graph)
		}
		return err
	})
	if err != nil || !counted {
		return err
	}
	return st.encodeBy(ctx, site{view: st.view, binned: true}, [...]any{e, fmt.Sprint(st.panels), b.key()}, func() (transforms.Extents, error) {
		extents := maps.Clone(st.extents)
		return extents, st.view.surveyBinned(ctx, e, b, st.frames, extents)
	})
}

func (st *stage) drawPanel(ctx context.Context, panel int) (items []scene.Item, notes []string, err error) {
	switch {
	case st.nested != nil:
		items, err = st.drawNested(ctx, panel)
	case st.encoding.Solid():
		return st.drawSolid(ctx, panel)
	case st.layout.Axes == nil:
		items, err = flat.Numbers(without(st.frames[panel], st.state.Hidden), st.encoding, st.layout.Areas[panel])
	default:
		items, err = st.drawFlat(ctx, panel)
	}
	return items, nil, err
}
