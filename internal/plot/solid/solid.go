// Package solid draws frames that use all three axes.
//
// Extract turns a frame's layers into solids in the unit cube, whose coordinates are the fractions
// of the way along each drawn axis. Draw puts the cube in a labelled box before a camera, and
// rebuilds nothing. Triangles are the same surfaces in data coordinates.
package solid

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/transforms"
)

// Geometry is all of a frame's picture that does not depend on where the eye is.
type Geometry struct {
	Objects []scene.Object // their models lead to the unit cube
	Owners  []string       // the name of the data object behind each
	Notes   []string       // what was left out or made coarser

	Setting
	layers []*transforms.Layer // the one behind each object
	remark string              // why there may be nothing to see, though there is data
	tags   []tag
	keys   []key
}

// Setting is what the layers of a frame have to allow for in one another. It is comparable.
type Setting struct {
	sides   geom.Vec
	walls   [3][2]bool        // for each axis, whether data is embedded in its low and its high face
	paved   [3]bool           // for each axis, whether a plane across it is filled with colour
	stretch string            // a note, if axes of one unit are not to scale
	relief  bool              // some grid rises in Z
	floor   bool              // some layer lies in the plane of X and Y
	through [3]plane          // the slices that were chosen; the others are zero
	seeded  *transforms.Frame // nil unless some of its layers are seeds
}

// tag is a label at a place.
type tag struct {
	text   string
	at     geom.Vec
	radius float64 // of its mark, in points
}

// NewSetting looks over a frame, and reads no samples. Aspect has the relative lengths of the box's
// edges, or is nil for the default.
func NewSetting(f *transforms.Frame, e *encode.Encoding, aspect []float64) Setting {
	b := &builder{enc: e, Geometry: &Geometry{}}
	b.survey(f)
	b.through = chosenPlanes(e)
	if e.Seeded() {
		b.seeded = f
	}
	b.proportions(aspect)
	return b.Setting
}

// Extract builds the solids of the layer that has some rank in the frame. Index may be nil.
func (s Setting) Extract(ctx context.Context, l *transforms.Layer, rank int, e *encode.Encoding, index Indexer) (*Geometry, error) {
	b := &builder{ctx: ctx, enc: e, Geometry: &Geometry{Setting: s}, rank: rank, index: index}
	if err := b.layer(l); err != nil {
		return nil, err
	}
	b.layers = slices.Repeat([]*transforms.Layer{l}, len(b.Objects))
	return b.Geometry, nil
}

// Join gathers the geometries of some layers.
func (s Setting) Join(parts []*Geometry) *Geometry {
	g := &Geometry{Setting: s}
	if s.stretch != "" {
		g.Notes = []string{s.stretch}
	}
	for _, p := range parts {
		g.Objects = append(g.Objects, p.Objects...)
		g.Owners = append(g.Owners, p.Owners...)
		g.layers = append(g.layers, p.layers...)
		g.Notes = append(g.Notes, p.Notes...)
		g.tags = append(g.tags, p.tags...)
		g.remark = cmp.Or(g.remark, p.remark)
		for _, k := range p.keys {
			if !slices.Contains(g.keys, k) {
				g.keys = append(g.keys, k)
			}
		}
	}
	return g
}

// Extract builds the solids of a whole frame.
func Extract(ctx context.Context, f *transforms.Frame, e *encode.Encoding, aspect []float64) (_ *Geometry, err error) {
	s := NewSetting(f, e, aspect)
	parts := make([]*Geometry, len(f.Layers))
	for rank, l := range f.Layers {
		parts[rank], err = s.Extract(ctx, l, rank, e, nil)
		if err != nil {
			return nil, err
		}
	}
	return s.Join(parts), nil
}

// Draw shows a geometry in its box, with all the labels inside area.
func Draw(g *Geometry, e *encode.Encoding, v View, area scene.Rect) []scene.Item {
	b := &box{axes: e.Axes, theme: e.Theme, sides: g.sides}
	const keyHeight, roomy = 18, 250
	b.small = min(area.Right-area.Left, area.Bottom-area.Top) < roomy
	for i := 0; v.Lettered && i < len(b.axes); i++ {
		lettered := *b.axes[i]
		lettered.Caption, b.axes[i] = "xyz"[i:i+1], &lettered
	}
	area.Bottom -= keyHeight * float64(len(g.keys))
	world := &scene.World{Rect: area, Camera: b.frame(g, v, area), Quality: v.Quality, Objects: slices.Clone(g.Objects)}
	for i := range world.Objects {
		world.Objects[i].Model = b.model().After(world.Objects[i].Model)
	}
	view := b.seenBy(world.Camera)
	labels, rulers := view.annotate()
	labels = slices.DeleteFunc(labels, func(l label) bool { return !l.within(area) })
	items := []scene.Item{&scene.Group{Clip: area, Items: view.backdrop(rulers)}, world}
	for i, k := range g.keys {
		items = append(items, k.draw(spot{area.Left, area.Bottom + (float64(i)+0.5)*keyHeight}, world.Camera.Scale, area.Right-area.Left, e.Theme)...)
	}
	if len(g.Objects) == 0 && len(g.tags) == 0 {
		remark := newLabel(cmp.Or(g.remark, "no data"), scene.Text{Font: typeset.Caption, Color: e.Theme.Muted}, spot{1, 0})
		remark.centre = view.project(farCorner.Times(0.5))
		labels = append(labels, remark)
	}
	room := typeset.NewRoom(area)
	first := len(items)
	for _, l := range labels {
		text := l.item()
		room.Block(typeset.Bounds(text))
		items = append(items, text)
	}
	items = append(items, view.placeTags(g.tags, room)...)
	world.Box = b.describe(world.Camera, g.tags, slices.Concat(items[:1], items[first:]))
	return items
}

// placeTags sets each tag beside its mark, on the first side where there is room.
func (v *boxView) placeTags(tags []tag, room *typeset.Room) (items []scene.Item) {
	style := scene.Text{Font: typeset.Label, Color: v.theme.Ink, Halo: palette.Fade(v.theme.Background, 0.85)}
	for _, t := range tags {
		l := newLabel(typeset.Shorten(t.text, style.Font, 2*longestTick), style, spot{1, 0})
		for _, side := range [...]spot{{1, 0}, {0, -1}, {-1, 0}, {0, 1}} {
			l.centre = v.project(t.at).plus(side, t.radius+2+l.reach(side))
			if text := l.item(); room.Claim(text) {
				items = append(items, text)
				break
			}
		}
	}
	return items
}

// builder turns layers into solids.
type builder struct {
	*Geometry
	ctx      context.Context
	enc      *encode.Encoding
	exact    bool     // it keeps data coordinates and every sample, clips nothing, and builds only meshes
	origin   geom.Vec // that exact positions are counted from
	surfaced bool     // some layer is drawn as a surface, even if that has no triangle
	marked   bool     // the layer's marks and labels are drawn
	rank     int      // of the layer in its frame
	index    Indexer  // may be nil
}

// survey finds out what the layers of a frame have to allow for in one another.
func (b *builder) survey(f *transforms.Frame) {
	for _, l := range f.Layers {
		b.relief = b.relief || len(l.Shape) == 2 && encode.Runners(l) != nil && encode.FlatAxis(l) < 0 && heightAxis(l) == 2
		if flat := encode.FlatAxis(l); len(l.Shape) == 2 && flat >= 0 && b.filling(l) != nil {
			b.paved[flat] = true
		}
		for axis, columns := range l.Space {
			// A layer on one axis alone lies along an edge, which shows from anywhere.
			if columns == nil && l.Space[(axis+1)%3] != nil && l.Space[(axis+2)%3] != nil {
				b.walls[axis][min(max(int(b.embedded(axis)+0.5), 0), 1)] = true
			}
		}
	}
	b.floor = b.walls[2][0]
}

func (b *builder) note(l *transforms.Layer, format string, args ...any) {
	if note := l.Object + ": " + fmt.Sprintf(format, args...); !slices.Contains(b.Notes, note) {
		b.Notes = append(b.Notes, note)
	}
}

// add places a solid that is in the unit cube's coordinates. Where layers share a surface, later ones
// lie on top, and lines on top of them all.
func (b *builder) add(l *transforms.Layer, s scene.Solid) {
	o := scene.Object{Solid: s, Model: geom.Identity(), Lift: 0.1 * float64(min(b.rank, 10))}
	switch s := s.(type) {
	case *scene.Mesh:
		if !b.exact {
			clipMesh(s)
		}
		if len(s.Corners) == 0 {
			return
		}
	case *scene.Lines:
		clipLines(s)
		o.Lift += 2
		if len(s.Ends) == 0 {
			return
		}
		if flat := encode.FlatAxis(l); flat >= 0 && b.paved[flat] && len(l.Shape) == 1 && len(l.Values) > 0 {
			// A dark casing keeps a line in sight on cells of its own colour, as around a region.
			casing := *s
			casing.Width = s.Width + 1.8
			casing.Colors = []color.NRGBA{palette.Light.Ink}
			b.place(l, scene.Object{Solid: &casing, Model: o.Model, Lift: o.Lift})
			o.Lift += 2
		}
	case *scene.Balls:
		o.Lift += 4
		if len(s.Centres) == 0 {
			return
		}
	}
	b.place(l, o)
}

func (b *builder) place(l *transforms.Layer, o scene.Object) {
	b.Objects = append(b.Objects, o)
	b.Owners = append(b.Owners, l.Object)
}
