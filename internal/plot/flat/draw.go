package flat

import (
	"cmp"
	"context"
	"image/color"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// canvas collects the items of one plot in tiers, so that no area hides a line, nor any line a mark.
type canvas struct {
	*Plot
	areas, lines, marks, texts []scene.Item

	ground   *ground // nil unless something may need an ink that shows on a field
	room     *typeset.Room
	labels   []label // placed last, when all that they must avoid is known
	anything bool    // some sample has a place and a value
}

// Draw gives the items inside the plot's area, and reports whether any sample showed.
func (p *Plot) Draw(ctx context.Context, figures []*Figure) (item scene.Item, shown bool, err error) {
	s := &canvas{Plot: p, room: typeset.NewRoom(p.Area)}
	if p.Backed && p.hasInk() {
		s.ground = newGround(p.Area, p.Theme.Background)
	}
	each := func(step func(context.Context, *Figure) error) error {
		for _, f := range figures {
			if err := cmp.Or(ctx.Err(), step(ctx, f)); err != nil {
				return err
			}
		}
		return nil
	}
	if err := cmp.Or(each(s.fillUnderLand), s.basemap(), each(s.fillOverLand), each(s.figure)); err != nil {
		return nil, false, err
	}
	s.placeLabels()
	return &scene.Group{Clip: p.Area, Items: slices.Concat(s.areas, s.lines, s.marks, s.texts)}, s.anything, nil
}

// hasInk reports whether any lines or arrows may have no colour of their own.
func (p *Plot) hasInk() bool {
	return slices.ContainsFunc(p.Channels, func(c *encode.Channel) bool { return c.Directed() || c.Inked && c.Has(mapping.Contour) })
}

func (s *canvas) figure(ctx context.Context, f *Figure) error {
	if f.form.Field() {
		return s.field(ctx, f)
	}
	d, err := s.dress(f)
	if err != nil {
		return err
	}
	switch {
	case f.form == encode.Bars:
		s.bars(d)
	case f.form == encode.Shapes || f.form == encode.Segments:
		s.shapes(d)
	case f.form == encode.Lines && !f.onlyMarks:
		s.curves(d)
	}
	if f.onlyLines {
		return nil
	}
	if f.form == encode.Marks && s.Boxed(f.Layer) {
		s.middles(d)
	} else if f.form == encode.Marks && s.Find(f.Layer, mapping.Vector) == nil || d.radii != nil && f.form != encode.Segments && f.Spread == 0 {
		s.dots(d)
	}
	if f.Spread > 0 {
		return nil
	}
	if err := s.arrows(d); err != nil {
		return err
	}
	return s.label(d)
}

// overGrid has the drawers of the ways that lie over the area of a grid, the lowest first.
var overGrid = []struct {
	ways []mapping.As
	draw func(*canvas, context.Context, *Figure) error
}{
	{[]mapping.As{mapping.Contour}, (*canvas).allContours},
	{[]mapping.As{mapping.Streamline}, (*canvas).streamlines},
	{[]mapping.As{mapping.Vector}, (*canvas).gridArrows},
	{[]mapping.As{mapping.Size, mapping.Label}, (*canvas).gridMarks},
}

func (s *canvas) field(ctx context.Context, f *Figure) error {
	if f.facets != nil {
		if err := s.meshLines(f); err != nil {
			return err
		}
	}
	for _, drawer := range overGrid {
		if s.Find(f.Layer, drawer.ways...) == nil {
			continue
		}
		if err := drawer.draw(s, ctx, f); err != nil {
			return err
		}
	}
	return nil
}

func (s *canvas) allContours(_ context.Context, f *Figure) error {
	for _, t := range f.Traces {
		if err := s.contours(f, t); err != nil {
			return err
		}
	}
	return nil
}

func (s *canvas) gridArrows(_ context.Context, f *Figure) error {
	thinned, err := s.thin(f, arrowGaps)
	if err != nil {
		return err
	}
	d, err := s.dress(thinned)
	if err != nil {
		return err
	}
	return s.arrows(d)
}

// gridMarks draws the sized marks and the labels of as many samples as there is room for.
func (s *canvas) gridMarks(_ context.Context, f *Figure) (err error) {
	switch {
	case s.series(f).Crowded:
		return nil
	case slices.Contains(f.Joined, false): // each bin or category keeps its mark
	case s.Find(f.Layer, mapping.Size) != nil:
		f, err = s.thin(f, arrowGaps)
	default:
		f, err = s.thinLabels(f, s.Find(f.Layer, mapping.Label))
	}
	if err != nil {
		return err
	}
	d, err := s.dress(f)
	if err != nil {
		return err
	}
	if d.radii != nil {
		s.dots(d)
	}
	return s.label(d)
}

// dressed is a figure with the position and look of each sample.
type dressed struct {
	*Figure
	points []scene.Point // NaN for X where the sample does not show; for a shape, its centre
	colors []color.NRGBA
	radii  []float32 // nil unless a channel gives sizes
	times  []float64 // of the samples of lines and bands along time
	plain  bool      // the colour is that of the series
}

func (s *canvas) dress(f *Figure) (*dressed, error) {
	if f.plane != nil {
		f = s.moved(f)
	}
	d := &dressed{Figure: f, points: s.project(f.Layer, 0), plain: s.Find(f.Layer, encode.Paints...) == nil}
	if f.form == encode.Lines || f.form == encode.Shapes {
		d.times = s.Times(f.Layer)
	}
	present, err := encode.Present(f.Layer)
	if err != nil {
		return nil, err
	}
	d.colors, err = s.Paint(f.Layer)
	if err != nil {
		return nil, err
	}
	for i := range d.points {
		switch {
		case present != nil && !present[i]:
			d.points[i] = nowhere
		case d.colors[i] == color.NRGBA{}: // it has some other value
			d.colors[i] = unknown
		}
		s.anything = s.anything || placed(d.points[i])
	}
	if c := s.Find(f.Layer, mapping.Size); c != nil {
		values, err := encode.Scalars(f.Layer, c)
		if err != nil {
			return nil, err
		}
		d.radii = make([]float32, len(values))
		for i, v := range values {
			d.radii[i] = float32(c.Radius(v))
			if !(d.radii[i] > 0) {
				d.radii[i] = 1
			}
		}
	}
	return d, nil
}

// unknown is the colour of a sample that shows, but lacks the value that would colour it.
var unknown = color.NRGBA{0xa8, 0xac, 0xb2, 0xc0}

// series gives what is known of a figure from a typical frame.
func (s *canvas) series(f *Figure) encode.Series {
	if i := s.SeriesOf(f.Layer); i >= 0 {
		return s.Series[i]
	}
	return encode.Series{Part: encode.Part{Samples: encode.Samples(f.Layer)}}
}

// casing is the colour of the border that keeps lines, arrows and marks apart from what is under them.
func (p *Plot) casing() color.NRGBA {
	if p.Backed {
		return palette.Fade(palette.Light.Background, 0.6)
	}
	return palette.Fade(p.Theme.Background, 0.8)
}

// stroke adds lines, with a casing if they lie over a field.
func (s *canvas) stroke(paths ...*scene.Path) {
	for _, path := range paths {
		if s.Backed && len(path.Points) > 0 {
			s.lines = append(s.lines, &scene.Path{
				Points: path.Points, Starts: path.Starts, Closed: path.Closed, Stroke: s.casing(), Width: path.Width + 1.3,
			})
		}
	}
	for _, path := range paths {
		if len(path.Points) > 0 {
			s.lines = append(s.lines, path)
		}
	}
}

// extend adds a polyline to a path.
func extend(path *scene.Path, points ...scene.Point) {
	if path.Starts == nil {
		path.Starts = []int{0}
	}
	path.Points = append(path.Points, points...)
	path.Starts = append(path.Starts, len(path.Points))
}

// pens keeps one path for each look, in the order of their first use.
type pens struct {
	paths  []*scene.Path
	byLook map[look]*scene.Path
}

type look struct {
	fill, stroke color.NRGBA
	width        float64
}

func (p *pens) of(l look) *scene.Path {
	path := p.byLook[l]
	if path == nil {
		if p.byLook == nil {
			p.byLook = map[look]*scene.Path{}
		}
		path = &scene.Path{Fill: l.fill, Stroke: l.stroke, Width: l.width, Closed: l.fill.A > 0}
		p.byLook[l] = path
		p.paths = append(p.paths, path)
	}
	return path
}

func items(paths []*scene.Path) []scene.Item {
	all := make([]scene.Item, 0, len(paths))
	for _, p := range paths {
		if len(p.Points) > 0 {
			all = append(all, p)
		}
	}
	return all
}
