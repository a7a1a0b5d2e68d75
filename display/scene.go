package display

import (
	"context"
	"image/color"
	"slices"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
)

// pageMargin is left free around a picture, in points.
const pageMargin = 14

// Draw lays out the picture of a state, for a program that also has to know what lies where. The first
// call surveys the ranges that the mapping leaves open, which may read all the data.
func (d *Display) Draw(ctx context.Context, s State) (*Picture, error) {
	ctx, end := timing.Begin(ctx, timing.Geometry)
	defer end()
	banner, stages, err := d.stage(ctx, s)
	if err != nil {
		return nil, err
	}
	picture := &scene.Scene{Width: s.Width, Height: s.Height, Background: s.theme().Background, Title: d.describe(stages[0]), Items: banner}
	p := &Picture{content: sealed.Seal(picture), scale: s.Scale, Notes: slices.Clone(d.planned), stages: stages}
	for _, st := range stages {
		drawn, err := st.draw(ctx)
		if err != nil {
			return nil, err
		}
		picture.Items = slices.Concat(picture.Items, drawn.items, d.cursors(st, s))
		picture.Regions = append(picture.Regions, drawn.regions...)
		p.Notes = appendNew(p.Notes, drawn.notes...)
		d.note(drawn.notes...)
	}
	unheard, err := d.unheard(ctx, stages)
	if err != nil {
		return nil, err
	}
	p.Notes = appendNew(p.Notes, unheard...)
	d.note(unheard...)
	if slices.ContainsFunc(picture.Items, illegible) {
		const note = "some characters show as boxes, since the built-in typeface has only Latin, Greek and Cyrillic; an .svg leaves them to the viewer's fonts"
		p.Notes = append(p.Notes, note)
		d.note(note)
	}
	return p, nil
}

func illegible(item scene.Item) bool {
	switch item := item.(type) {
	case *scene.Text:
		return !font.Covers(item.Text, item.Font)
	case *scene.Group:
		return slices.ContainsFunc(item.Items, illegible)
	}
	return false
}

// stage reads, encodes and lays out each view. It also gives the heading that several views share.
func (d *Display) stage(ctx context.Context, s State) (banner []scene.Item, stages []*stage, err error) {
	if err := d.check(s); err != nil {
		return nil, nil, err
	}
	beside := 0
	for i := range d.views {
		if !d.isInset(i) {
			beside++
		}
	}
	var tiled []*stage
	room := float64(s.Width) * float64(s.Height) / (defaultWidth * defaultHeight) / float64(beside)
	for i := range d.views {
		st, err := d.newStage(ctx, s, i, room)
		if err != nil {
			return nil, nil, err
		}
		stages = append(stages, st)
		if d.isInset(i) {
			st.host = tiled[len(tiled)-1]
		} else {
			tiled = append(tiled, st)
		}
	}
	margin := min(pageMargin, float64(min(s.Width, s.Height))/20)
	banner = d.tile(tiled, scene.Rect{Left: margin, Top: margin, Right: float64(s.Width) - margin, Bottom: float64(s.Height) - margin})
	for _, st := range stages {
		if st.host != nil {
			st.layInset()
		}
	}
	return banner, stages, nil
}

func (d *Display) isInset(view int) bool { return view > 0 && d.views[view].own.Inset != nil }

// tile lays views out side by side, and gives the heading above them if they are several.
func (d *Display) tile(stages []*stage, bounds scene.Rect) []scene.Item {
	const bannerGap = 6
	if st := stages[0]; len(stages) == 1 {
		st.heading = layout.Heading{Title: st.view.mapping.Title, Subtitle: st.view.subtitle(st.selection)}
		st.layout = layout.Lay(st.request(bounds))
		return nil
	}
	banner := layout.Heading{Title: d.mapping.Title}
	rest := bounds
	if banner.Title != "" {
		rest.Top += banner.Height(bounds.Right-bounds.Left) + bannerGap
	}
	requests := make([]layout.Request, len(stages))
	for i, tile := range layout.Tiles(rest, len(stages)) {
		st := stages[i]
		st.heading = layout.Heading{Title: st.view.ownTitle(), Subtitle: st.view.subtitle(st.selection), Minor: true}
		requests[i] = st.request(tile)
	}
	layouts, top := layout.LayAll(requests)
	for i, st := range stages {
		st.layout = layouts[i]
	}
	bounds.Top += top - rest.Top
	return layout.Banner(banner, stages[0].style.Theme, bounds)
}

// describe says what a picture shows, for those who cannot see it.
func (d *Display) describe(first *stage) string {
	if d.mapping.Title != "" {
		return d.mapping.Title
	}
	return first.encoding.Describe()
}

// cursors marks the selected states on the axes of a view that shows them all, such as the time of one
// view on the time series of another.
func (d *Display) cursors(st *stage, s State) (items []scene.Item) {
	for k, selector := range d.selectors {
		for side := range 2 {
			if st.layout.Axes == nil || !showsStates(st.encoding.Side(side), selector) {
				continue
			}
			for _, area := range st.layout.Areas {
				items = append(items, st.plot(area).Cursor(side, selector.State(s.Selection[k])[0]))
			}
		}
	}
	return items
}

// Colors lists those that stand for data in any frame, for formats that must settle on one palette.
func (d *Display) Colors(ctx context.Context, s State) ([]color.NRGBA, error) {
	ctx, end := timing.Begin(ctx, timing.Geometry)
	defer end()
	_, stages, err := d.stage(ctx, s)
	var colors []color.NRGBA
	for _, st := range stages {
		colors = append(colors, st.encoding.Palette()...)
	}
	return colors, err
}
