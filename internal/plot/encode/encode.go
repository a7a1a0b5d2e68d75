// Package encode decides what each dimension of a view means to the eye: the scale of each axis, and
// the colour, size, opacity or levels that stand for each range atom. It draws nothing.
package encode

import (
	"cmp"
	"errors"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Encoding turns the numbers of frames into places and looks. It is not changed once built.
type Encoding struct {
	Dimensions
	Style
	Axes     [3]*Axis // nil where unused
	Channels []*Channel
	Series   []Series
	Map      *atlas.Map // nil unless the axes lie on the earth
	// Backed tells that a coloured field lies under whatever else is drawn.
	Backed bool
	Notes  []string // for the user, about what was assumed or could be set better

	// Through has the place of the slice across each axis, unless that is left to be the middle.
	Through [3]*float64

	unprojected [3]*Axis // the data's own, where Axes are those of a map's page
}

// Style is what an encoding takes from the picture rather than from the data.
type Style struct {
	Theme palette.Theme
	// Room is the area that each frame has, as a share of a picture of the usual size. Zero means 1.
	Room float64
	// Tree is the layout of a view whose selectors are laid out as a tree, and else empty.
	Tree mapping.As
	// Captions has what a legend calls some objects, in place of their names.
	Captions map[string]string
	Look     atlas.Look // of a projected map
}

// Series is one of the overlaid things that a legend may have to tell apart.
type Series struct {
	Part
	Label string
	Color color.NRGBA
	Shape scene.Shape // of its marks
	// Backdrop lines, such as coasts, set the scene for the other series.
	Backdrop bool
	Plain    bool // no channel colours it, or draws it in a way that has a legend of its own
}

// New encodes the dimensions of a view. Extents has those of the atoms that Needs names; any that it
// lacks gets an arbitrary range.
func New(ds Dimensions, cast Cast, extents transforms.Extents, style Style) (*Encoding, error) {
	e := &Encoding{Dimensions: ds, Style: style}
	e.Channels, e.Notes = ds.channels(cast)
	e.Backed = !ds.Solid() && slices.ContainsFunc(e.Channels, (*Channel).covers)
	var mistakes []error
	for _, c := range e.Channels {
		mistakes = append(mistakes, e.finishChannel(c, extents))
	}
	for i := range e.Axes {
		if d := ds.Of(mapping.Axis(i)); d != nil {
			var err error
			e.Axes[i], err = e.newAxis(d, cast, extents)
			mistakes = append(mistakes, err)
		}
	}
	if err := errors.Join(mistakes...); err != nil {
		return nil, err
	}
	e.addSeries(cast)
	if err := e.addMap(cast, extents); err != nil {
		return nil, err
	}
	if ratio, kept := e.Aspect(); !e.Solid() && !e.Projected() && ratio > 0 && !kept && OneVector(e.Side(0), e.Side(1)) {
		e.notef("the axes are not to scale, since the plot would be %s times as long as it is broad", scale.Digits(max(ratio, 1/ratio), 2))
	}
	if i := slices.IndexFunc(cast, func(p Part) bool { return p.spansOutage }); i >= 0 {
		e.notef("%s has an outage in time, and in three dimensions it is drawn across that", cast[i].Object)
	}
	if len(e.Channels) == 0 && cast.any(func(p Part) bool { return p.Crowded }) {
		e.notef("the marks are too many to tell apart; --set TWO.composite=count shows their density")
	}
	return e, nil
}

// Needs lists the atoms whose extents New has to know.
func Needs(ds Dimensions, cast Cast) []mapping.Atom {
	var atoms []mapping.Atom
	for _, d := range ds {
		if d.Atom.Kind == mapping.Space && d.Labels == nil && d.States == nil && !bounded(d) {
			atoms = append(atoms, d.Atom)
		}
	}
	channels, _ := ds.channels(cast)
	for _, c := range channels {
		if c.needsExtent() && !c.Binned() && ds.Plane() != [2]int{-1, -1} {
			atoms = append(atoms, c.Atom)
		}
	}
	return atoms
}

// LevelNeeds lists the atoms whose extents New has to know to get their Levels right.
func LevelNeeds(ds Dimensions, cast Cast) []mapping.Atom {
	var atoms []mapping.Atom
	channels, _ := ds.channels(cast)
	for _, c := range channels {
		if c.Has(Levelled...) && c.Settings.Levels == nil && c.needsExtent() {
			atoms = append(atoms, c.Atom)
		}
	}
	return atoms
}

func bounded(d *transforms.Dimension) bool {
	return !math.IsNaN(d.Limits[0]) && !math.IsNaN(d.Limits[1])
}

// Tabular reports whether values are only written out, having neither axes nor a layout to stand in.
func (e *Encoding) Tabular() bool { return e.Plane() == [2]int{-1, -1} && e.Tree == "" }

// Describe says in a line what is shown against what.
func (e *Encoding) Describe() string {
	var values, places []string
	for _, c := range e.Channels {
		values = append(values, c.Caption)
	}
	for _, a := range slices.Backward(e.Axes[:]) {
		if a != nil {
			places = append(places, a.Caption)
		}
	}
	if values == nil && len(places) > 1 {
		values, places = places[:1], places[1:]
	}
	slices.Reverse(places)
	if values == nil || places == nil {
		return diag.List(append(values, places...))
	}
	return diag.List(values) + " by " + diag.List(places)
}

// Channel returns the channel of a range atom or of one of its components, or nil.
func (e *Encoding) Channel(atom mapping.Atom) *Channel {
	for _, c := range e.Channels {
		if c.Atom == atom.Whole() {
			return c
		}
	}
	return nil
}

// All lists the channels of a layer that are drawn in any of the given ways.
func (e *Encoding) All(l *transforms.Layer, ways ...mapping.As) []*Channel {
	var found []*Channel
	for _, v := range l.Values {
		if c := e.Channel(v.Atom); c != nil && c.Has(ways...) && !slices.Contains(found, c) {
			found = append(found, c)
		}
	}
	return found
}

// Find returns the first of All, or nil.
func (e *Encoding) Find(l *transforms.Layer, ways ...mapping.As) *Channel {
	if found := e.All(l, ways...); found != nil {
		return found[0]
	}
	return nil
}

// SeriesOf gives the index in Series of a layer, or else that of another layer of its object, or -1.
func (e *Encoding) SeriesOf(l *transforms.Layer) int {
	if i := slices.IndexFunc(e.Series, func(s Series) bool { return s.of(l) }); i >= 0 {
		return i
	}
	return slices.IndexFunc(e.Series, func(s Series) bool { return s.Object == l.Object })
}

// SeriesColor is the colour of a layer that no channel colours.
func (e *Encoding) SeriesColor(l *transforms.Layer) color.NRGBA {
	if i := e.SeriesOf(l); i >= 0 {
		return e.Series[i].Color
	}
	return e.Theme.Muted
}

// addSeries gives each part its own colour. Outlines take the ink where they set the scene for something else.
func (e *Encoding) addSeries(cast Cast) {
	next := 0
	marked := 0
	inked := false
	if e.Backed {
		next = 3 // a warm colour, which the default maps lack
	}
	for _, c := range e.Channels {
		if c.Has(mapping.Color) && c.Scale.Kind == scale.Category {
			next = max(next, min(len(c.Scale.Labels), 11))
		}
	}
	for _, p := range cast {
		if p.IsSpread || slices.ContainsFunc(e.Series, func(s Series) bool { return s.Object == p.Object && s.Series == p.Series }) {
			continue
		}
		s := Series{Part: p, Label: cast.label(p, cmp.Or(e.Captions[p.Object], p.Object)), Color: e.Ink(), Plain: e.plain(p)}
		outline := p.Form == Lines && len(cast) > 1 && !inked && (e.Backed || e.OnEarth() || e.overGlobe() && p.Worldwide()) &&
			!cast.any(func(q Part) bool { return q.Form == Lines && e.plain(q) && q.Paths > p.Paths })
		switch {
		case s.Plain && e.Solid() && p.Form.Field() && len(e.Channels) > 0:
			s.Color = color.NRGBA{0xa8, 0xaf, 0xb8, 0xff} // a hue would read as one of the channels' colours
		case s.Plain && outline:
			inked, s.Backdrop = true, true
			if !e.Backed {
				s.Color = e.Theme.Muted
			}
		case s.Plain || e.Solid() && len(cast) == 1:
			s.Color = e.Theme.Category(next)
			next++
		}
		if p.Form == Marks && s.Plain {
			s.Shape = []scene.Shape{scene.Circle, scene.Square, scene.Triangle, scene.Diamond}[marked%4]
			marked++
		}
		e.Series = append(e.Series, s)
	}
}

// Ink is the colour of lines and arrows that carry no colour of their own. Over a field it is dark in either theme.
func (e *Encoding) Ink() color.NRGBA {
	if e.Backed {
		return palette.Light.Ink
	}
	return e.Theme.Ink
}

// FlowColor is the colour of a channel's arrows or streamlines, where nothing else colours them.
// The first to be drawn take the ink.
func (e *Encoding) FlowColor(c *Channel) color.NRGBA {
	earlier := 0
	for _, other := range e.Channels[:slices.Index(e.Channels, c)] {
		if other.Directed() {
			earlier++
		}
	}
	if earlier == 0 {
		return e.Ink()
	}
	return e.Theme.Category(earlier + 2)
}

// RibbonAlpha is the opacity of bands and polygons that have the colour of their series.
const RibbonAlpha = 0.28

func (e *Encoding) plain(p Part) bool {
	return !slices.ContainsFunc(p.Atoms, func(atom mapping.Atom) bool {
		c := e.Channel(atom)
		return c != nil && slices.ContainsFunc(c.As, func(as mapping.As) bool { return !slices.Contains(Modifies, as) })
	})
}

func (c Cast) label(p Part, object string) string {
	if p.Series == "" {
		return object
	}
	if c.any(func(q Part) bool { return q.Series == p.Series && q.Object != p.Object }) {
		return object + ": " + p.Series
	}
	return p.Series
}

// name says what a dimension shows, as briefly as the user wrote it.
func name(d *transforms.Dimension) string {
	return cmp.Or(strings.Join(d.Names, ", "), d.Name, d.Atom.String())
}

// Caption names a dimension, with its unit.
func Caption(d *transforms.Dimension) string {
	const mostNames = 4
	var first string
	if len(d.Names) > 0 {
		first = d.Names[0]
	}
	text := cmp.Or(d.Caption, first, d.Name)
	compass := d.Role == data.Longitude || d.Role == data.Latitude
	switch {
	case d.Settings.Label != nil:
		return *d.Settings.Label
	case d.Atom.Kind == mapping.Member || slices.Equal(d.Names, []string{"count"}) && IsCount(d):
		return "count"
	case d.Settings.Composite == mapping.Count:
		return "count of " + name(d)
	case compass && d.Caption == "":
		return map[data.Role]string{data.Longitude: "longitude", data.Latitude: "latitude"}[d.Role]
	case compass:
		return text
	case len(d.Names) > mostNames:
		text = diag.List(d.Names)
	case len(d.Names) > 1 && (d.Measured || d.Atom.Kind == mapping.Range):
		text = name(d)
	}
	if unit := units.Pretty(d.Unit); unit != "" && d.Calendar == "" && !strings.Contains(text, "("+unit+")") {
		text += " (" + unit + ")"
	}
	return text
}
