package display

import (
	"context"
	"iter"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/plot/legend"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/transforms"
)

// stage is one view on its way into one picture. It is encoded when it is made, then laid out, then drawn.
type stage struct {
	display   *Display
	index     int // of the view
	view      *view
	host      *stage // of an inset
	state     ViewState
	selection transforms.Selection
	through   [3]*float64 // the places of its slices
	style     encode.Style
	scale     float64
	coarse    bool

	panels     panels
	selections []transforms.Selection // one for each panel
	columns    int
	encoding   *encode.Encoding
	heading    layout.Heading
	layout     *layout.Layout
}

// panels is one kind of plot, once for each of a stage's selections. It keeps what it has read and drawn.
type panels interface {
	// encode reads the frames, and gives the stage its encoding.
	encode(ctx context.Context) error
	// prepare takes the steps that depend on the layout, such as binning.
	prepare(ctx context.Context) error
	// draw fills the areas of the stage's layout.
	draw(ctx context.Context) (drawing, error)
	// probe traces a position in what was drawn back to the data. It gives nil where there is nothing.
	probe(ctx context.Context, area int, at [2]float64) (*Probe, error)
	// gesture changes a copy of the stage's state. Nothing need have been drawn.
	gesture(ctx context.Context, area int, s *State, g Gesture) error
}

// drawing is what panels add to a picture.
type drawing struct {
	items   []scene.Item
	regions []iter.Seq[scene.Region]
	notes   []string
	keys    legend.Frame
}

// kindOf chooses how a view's frames are drawn, and newPanels acts on that.
func kindOf(v *view) layout.Kind {
	switch dimensions := encode.Dimensions(v.Dimensions); {
	case v.tree != nil:
		return layout.Tree
	case dimensions.Solid():
		return layout.Solid
	case dimensions.Plane() == [2]int{-1, -1}:
		return layout.Numbers
	}
	return layout.Flat
}

func newPanels(st *stage) panels {
	var held contents
	switch frames := (layered{stage: st}); st.view.kind {
	case layout.Tree:
		return &treePanels{stage: st}
	case layout.Solid:
		held = &solidPanels{layered: frames}
	case layout.Numbers:
		held = &numberPanels{layered: frames}
	default:
		held = &flatPanels{layered: frames}
	}
	if st.view.worlds != nil {
		return &worldPanels{stage: st, held: held}
	}
	return held
}

// newStage reads and encodes a view that has some room, as a share of a picture of the usual size.
func (d *Display) newStage(ctx context.Context, s State, index int, room float64) (*stage, error) {
	v := d.views[index]
	st := &stage{display: d, index: index, view: v, state: s.Views[index], selection: d.selectionOf(v, s), scale: s.Scale, coarse: s.Coarse}
	st.style = encode.Style{Theme: s.theme(), Captions: v.Captions, Room: room}
	st.through = d.through(v, s)
	st.selections, st.columns = v.panels(st.selection)
	st.panels = newPanels(st)
	return st, st.panels.encode(ctx)
}

// request asks for the view's layout. It is headed as the view's first frame is, so that it holds still.
func (st *stage) request(bounds scene.Rect) layout.Request {
	r := layout.Request{Kind: st.view.outerKind(), Encoding: st.encoding, Bounds: bounds, Heading: st.heading, Columns: st.columns}
	if st.heading.Subtitle != "" {
		r.Heading.Subtitle = st.view.subtitle(st.view.Start)
	}
	if slices.ContainsFunc(st.view.Selectors, inPanels) {
		r.Panels = len(st.selections)
	}
	return r
}

func (st *stage) plot(area scene.Rect) *flat.Plot {
	p := flat.NewPlot(st.encoding, area)
	p.Detail = min(max(st.scale, 1), 8)
	p.Coarse = st.coarse
	return p
}

// draw gives the view's panels, with its headings and legend.
func (st *stage) draw(ctx context.Context) (drawing, error) {
	if err := st.panels.prepare(ctx); err != nil {
		return drawing{}, err
	}
	d, err := st.panels.draw(ctx)
	if err != nil {
		return d, err
	}
	d.items = slices.Concat(st.insetFrame(), d.items, st.locator(), st.layout.Surround(st.encoding, st.heading, d.keys))
	d.notes = slices.Concat(d.notes, st.encoding.Notes)
	return d, nil
}

// eachPanel gives the results of some work on all the panels at once.
func eachPanel[T any](ctx context.Context, st *stage, work func(panel int) (T, error)) ([]T, error) {
	results := make([]T, len(st.selections))
	err := stream.For(ctx, len(results), 1, func(i, _ int) (err error) {
		results[i], err = work(i)
		return err
	})
	return results, err
}

// drawEach draws each panel in its area, under its heading.
func (st *stage) drawEach(ctx context.Context, draw func(panel int, area scene.Rect) ([]scene.Item, error)) ([]scene.Item, error) {
	drawn, err := eachPanel(ctx, st, func(i int) ([]scene.Item, error) {
		items, err := draw(i, st.layout.Areas[i])
		if st.layout.Panels > 0 {
			full, brief := st.view.panelHeading(st.selections[i])
			items = append(slices.Clip(items), st.layout.PanelHeading(i, full, brief))
		}
		return items, err
	})
	return slices.Concat(drawn...), err
}
