package worlds

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/solid"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/transforms"
)

// thin is the depth of a flat world, which keeps its model invertible.
const thin = 1e-4

// Setting is what a layout takes from the picture.
type Setting struct {
	Encoding *encode.Encoding
	// Solid is a typical geometry of a display in three dimensions. It is nil for a flat display, which
	// is drawn on a card that faces the eye.
	Solid *solid.Geometry
	View  solid.View
	Area  scene.Rect
}

// Layout is the worlds of an Arrangement, placed before a camera.
type Layout struct {
	Setting
	Camera scene.Camera
	Main   scene.Rect // what the keys leave of the area
	Leaves []*World   // the innermost worlds

	arranged *Arrangement
	selected transforms.Selection
	shapes   []shape // for each depth, the display's last
	root     *World
	inner    []*World // all but the root, each before those within it
	lens     *scene.Lens
	keys     []key
}

// World is one world in a picture.
type World struct {
	Selection transforms.Selection
	Model     geom.Matrix // from its unit cube to the scene's world
	Card      scene.Rect  // where a flat display is drawn
	Leaf      int         // its index among the Leaves, or -1

	outer       *World
	depth, copy int      // the latter is its index in the outer world
	place       geom.Vec // of its origin, in the outer world's unit cube
}

// shape is the form of all the worlds at one depth. The display's longest side is the unit of length.
type shape struct {
	sides  geom.Vec
	origin geom.Vec // in the unit cube
	rulers [3]*ruler
	along  []int    // for each of the level's axes, the edge that it runs along
	rest   geom.Vec // where inner worlds stand on the edges without a ruler
}

func (s *shape) flat() bool { return s.sides[1] <= thin }

// Lay places the worlds, at the states that are selected.
func (r *Arrangement) Lay(selected transforms.Selection, s Setting) *Layout {
	l := &Layout{Setting: s, arranged: r, selected: selected, shapes: make([]shape, len(r.levels)+1)}
	l.shapes[len(r.levels)] = l.displayShape()
	for depth, level := range slices.Backward(r.levels) {
		l.shapes[depth] = l.around(level, l.shapes[depth+1])
	}
	l.root = &World{Selection: selected, Leaf: -1, Model: centred(l.shapes[0].sides)}
	unit := l.root.Model[0][0] / l.shapes[0].sides[0]
	l.fill(l.root, unit, 0)
	l.aim()
	l.lens = scene.NewLens(l.Camera)
	if l.flat() {
		for _, w := range l.Leaves {
			w.Card = l.card(w)
		}
	}
	return l
}

// centred is the model of a box around the origin, whose longest side is 1.
func centred(sides geom.Vec) geom.Matrix {
	sides = sides.Times(1 / max(sides[0], sides[1], sides[2]))
	return geom.Stretch(sides, sides.Times(-0.5))
}

func (l *Layout) flat() bool { return l.Solid == nil }

// FaceOn reports whether nothing has any depth, so that the camera does not turn.
func (l *Layout) FaceOn() bool { return l.flat() && !l.arranged.Deep() }

// displayShape stands a solid on its origin, and centres a card on it.
func (l *Layout) displayShape() shape {
	if !l.flat() {
		return shape{sides: l.Solid.Sides(), origin: geom.Vec{0.5, 0.5, 0}}
	}
	w, h := 400.0, 300.0
	if l.Encoding.Plane() != [2]int{-1, -1} {
		w, h = flat.Fit(l.Encoding, w, h)
	}
	return shape{sides: geom.Vec{w / max(w, h), thin, h / max(w, h)}, origin: geom.Vec{0.5, 0.5, 0.5}}
}

// around gives the shape of a world that holds another. With fewer than three axes it is a floor for
// solids to stand on, or a wall for flat ones to hang on.
func (l *Layout) around(level *level, within shape) shape {
	s := shape{along: []int{0, 1, 2}[:len(level.axes)], origin: geom.Vec{0.5, 0.5, 0}}
	wall := within.flat() && len(level.axes) < 3
	if wall {
		s.along = []int{0, 2}[:len(level.axes)]
		s.origin[2] = 0.5
	}
	pitch, margin := spacing(within.sides, level, wall)
	for edge := range s.sides {
		s.sides[edge] = within.sides[edge] + 2*margin[edge]
		s.rest[edge] = (margin[edge] + within.origin[edge]*within.sides[edge]) / s.sides[edge]
	}
	for i, edge := range s.along {
		a := level.axes[i]
		before := s.rest[edge] * s.sides[edge]
		travel := (a.room() - 1) * pitch[edge]
		s.sides[edge] += travel
		r := &ruler{axis: a, first: before / s.sides[edge], last: (before + travel) / s.sides[edge]}
		if edge == 2 && a.selector.Role == data.Downward {
			r.first, r.last = r.last, r.first
		}
		s.rulers[edge] = r
	}
	return s
}

// spacing gives the step from one inner world to the next, and the margin around them all. The more of
// them stand behind one another, the more air they need.
func spacing(sides geom.Vec, level *level, wall bool) (pitch, margin geom.Vec) {
	across := max(sides[0], sides[1])
	air := 0.1 * max(sides[0], sides[2])
	swing := 0.0
	if sides[1] <= thin {
		swing = 0.4 * across // a card reaches out of its plane to face the eye
	}
	switch {
	case wall && !level.gridded:
		return sides, geom.Vec{3 * air, 0, 2.5 * air} // for the labels of a copy in the corner
	case wall:
		return sides.Add(geom.Vec{air, 0, air}), geom.Vec{air, 0, air}
	case !level.gridded && len(level.axes) == 3:
		return geom.Vec{across, across, 0.8 * max(across, sides[2])}, geom.Vec{0, swing, 0}
	case len(level.axes) == 3:
		return geom.Vec{2.3 * across, 1.9 * across, sides[2] + 1.3*across}, geom.Vec{air, air + swing, 0}
	}
	return sides.Add(geom.Vec{0.35 * across, 0.45 * across, 0}), geom.Vec{air, air, 0}
}

// fill places the copies within a world, and those within them. Unit is the length in the scene of one
// of the world's own, and turn its angle.
func (l *Layout) fill(outer *World, unit, turn float64) {
	if outer.depth == len(l.arranged.levels) {
		outer.Leaf, l.Leaves = len(l.Leaves), append(l.Leaves, outer)
		return
	}
	level := l.arranged.levels[outer.depth]
	own := l.shapes[outer.depth+1]
	for i, c := range level.copies {
		w := &World{Selection: level.choose(outer.Selection, c.at), Leaf: -1, outer: outer, depth: outer.depth + 1, copy: i}
		w.place = l.shapes[outer.depth].placeOf(w.Selection)
		sides := own.sides.Times(unit * c.scale)
		angle := turn
		if !own.flat() {
			angle += c.turn
		}
		sin, cos := math.Sincos(angle * math.Pi / 180)
		at := outer.Model.Apply(w.place)
		pose := geom.Matrix{{cos, -sin, 0, at[0]}, {sin, cos, 0, at[1]}, {0, 0, 1, at[2]}}
		w.Model = pose.After(geom.Stretch(sides, geom.Vec{})).After(geom.Stretch(geom.Vec{1, 1, 1}, own.origin.Times(-1)))
		l.inner = append(l.inner, w)
		l.fill(w, unit*c.scale, angle)
	}
}

// placeOf gives the point of the unit cube that stands for a selection.
func (s *shape) placeOf(selection transforms.Selection) geom.Vec {
	place := s.rest
	for _, edge := range s.along {
		r := s.rulers[edge]
		place[edge] = r.fraction(r.stateIn(selection))
	}
	return place
}

// Angles gives the azimuth and elevation in force, before any turn of the turntable. The defaults let
// the copies of a grid show between one another.
func (l *Layout) Angles() (azimuth, elevation float64) {
	switch top := l.arranged.levels[0]; {
	case l.FaceOn():
		return 0, 0
	case len(top.axes) == 3 && top.gridded && !l.flat():
		azimuth, elevation = 24, 13
	case len(top.axes) == 3:
		azimuth, elevation = 32, 26
	case l.flat():
		azimuth, elevation = 20, 20
	default:
		azimuth, elevation = 20, 36
	}
	return *cmp.Or(l.View.Camera.Azimuth, &azimuth), *cmp.Or(l.View.Camera.Elevation, &elevation)
}

// cage describes a world of some depth, wherever its model puts it.
func (l *Layout) cage(depth int, model geom.Matrix) *solid.Cage {
	c := &solid.Cage{Theme: l.Encoding.Theme, Model: model, Small: depth > 0}
	if depth == len(l.arranged.levels) {
		c.Axes = l.Encoding.Axes
		return c
	}
	for edge, r := range l.shapes[depth].rulers {
		if r != nil {
			c.Axes[edge] = r.drawn()
			c.Tickers[edge] = r.ticks
		}
	}
	return c
}

// card gives the rectangle of a flat display, which keeps its shape from every side.
func (l *Layout) card(w *World) scene.Rect {
	origin := w.Model.Apply(l.shapes[w.depth].origin)
	x, y, nearness := l.lens.Project(origin)
	size := l.Camera.Scale
	if !l.Camera.Orthographic {
		size += nearness / l.Camera.Distance
	}
	width, height := max(math.Round(size*w.Model.Column(0).Len()), 1), max(math.Round(size*w.Model.Column(2).Len()), 1)
	left, top := math.Round(x-width/2), math.Round(y-height/2)
	return scene.Rect{Left: left, Top: top, Right: left + width, Bottom: top + height}
}

// project tells where a point of a world's unit cube appears.
func (l *Layout) project(w *World, p geom.Vec) [2]float64 {
	x, y, _ := l.lens.Project(w.Model.Apply(p))
	return [2]float64{x, y}
}

// nearestFirst sorts worlds by their distance from the eye. Of those level with one another, the later
// is nearer.
func (l *Layout) nearestFirst(worlds []*World) []*World {
	nearness := func(w *World) float64 {
		_, _, n := l.lens.Project(w.Model.Apply(geom.Vec{0.5, 0.5, 0.5}))
		return math.Round(n)
	}
	sorted := slices.Clone(worlds)
	slices.Reverse(sorted)
	slices.SortStableFunc(sorted, func(a, b *World) int { return cmp.Compare(nearness(b), nearness(a)) })
	return sorted
}

// bounds gives the rectangle around a world.
func (l *Layout) bounds(w *World) scene.Rect {
	if w.Card != (scene.Rect{}) {
		return w.Card
	}
	r := scene.Rect{Left: math.Inf(1), Top: math.Inf(1), Right: math.Inf(-1), Bottom: math.Inf(-1)}
	for corner := range 8 {
		p := l.project(w, geom.Corner(geom.Vec{}, geom.Vec{1, 1, 1}, corner))
		r = scene.Rect{Left: min(r.Left, p[0]), Top: min(r.Top, p[1]), Right: max(r.Right, p[0]), Bottom: max(r.Bottom, p[1])}
	}
	return r
}
