package worlds

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/transforms"
)

// Target is what a pointer is over.
type Target struct {
	World  *World
	Handle Handle // of the world, or NoHandle
	// Selection has the states of the place pointed at: those of the world, or on a face of one that
	// holds others, those that a copy would have there.
	Selection transforms.Selection
	// Vacant tells that it is such a face, so that a click puts a copy there.
	Vacant bool
}

// At tells what is at a position of the picture. Inner worlds hide outer ones. It gives nil for the background.
func (l *Layout) At(at [2]float64) *Target {
	if !holds(l.Main, at) {
		return nil
	}
	worlds := l.nearestFirst(l.inner)
	slices.SortStableFunc(worlds, func(a, b *World) int { return cmp.Compare(b.depth, a.depth) })
	for _, w := range append(worlds, l.root) {
		t := &Target{World: w, Handle: l.handleAt(w, at), Selection: w.Selection}
		if t.Handle != NoHandle {
			return t
		}
		if !l.covers(w, at) {
			continue
		}
		if w.Leaf < 0 {
			if place, ok := l.onFace(w, at); ok {
				t.Selection = l.arranged.levels[w.depth].choose(w.Selection, l.shapes[w.depth].statesAt(place))
				t.Vacant = true
			}
		}
		if w == l.root && !t.Vacant {
			return nil
		}
		return t
	}
	return nil
}

// Selectors lists those of the view whose states the worlds around a target set, outermost first.
func (l *Layout) Selectors(t *Target) (selectors []int) {
	depth := t.World.depth
	if t.Vacant {
		depth++
	}
	for _, level := range l.arranged.levels[:depth] {
		for _, a := range level.axes {
			selectors = append(selectors, a.index)
		}
	}
	return slices.Compact(selectors)
}

func holds(r scene.Rect, at [2]float64) bool {
	return at[0] >= r.Left && at[0] <= r.Right && at[1] >= r.Top && at[1] <= r.Bottom
}

// covers reports whether a world's card, or any face of its box, is at a position.
func (l *Layout) covers(w *World, at [2]float64) bool {
	if !holds(l.bounds(w), at) {
		return false
	}
	for face := range 6 {
		if _, hit := l.pierce(w, face/2, face%2, at); hit {
			return true
		}
	}
	return w.Card != scene.Rect{}
}

// onFace finds the place that a position stands for: on the floor or the wall that inner worlds stand on
// or, with three axes, on any face at the back.
func (l *Layout) onFace(w *World, at [2]float64) (geom.Vec, bool) {
	switch s := l.shapes[w.depth]; {
	case s.flat():
		return l.pierce(w, 1, 0, at)
	case len(s.along) < 3:
		return l.pierce(w, 2, 0, at)
	}
	behind := l.cage(w.depth, w.Model).Behind(l.Camera)
	for face := range 6 {
		if place, hit := l.pierce(w, face/2, face%2, at); hit && behind[face/2][face%2] {
			return place, true
		}
	}
	return geom.Vec{}, false
}

// pierce finds the point of the low or high face across an axis that appears at a position, if any does.
func (l *Layout) pierce(w *World, axis, side int, at [2]float64) (place geom.Vec, hit bool) {
	place = geom.Vec{0.5, 0.5, 0.5}
	place[axis] = float64(side)
	place = l.slide(w, place, []int{(axis + 1) % 3, (axis + 2) % 3}, at)
	found := l.project(w, place)
	return place, min(place[0], place[1], place[2]) >= 0 && max(place[0], place[1], place[2]) <= 1 && math.Hypot(found[0]-at[0], found[1]-at[1]) < 0.5
}

// slide moves a point of a world along one or two edges until it appears as near to a position as it can.
// The steps are those of Gauss and Newton, damped so that an edge seen end-on is left alone.
func (l *Layout) slide(w *World, place geom.Vec, edges []int, to [2]float64) geom.Vec {
	const steps, nudge, damping = 8, 1e-4, 4
	dot := func(a, b [2]float64) float64 { return a[0]*b[0] + a[1]*b[1] }
	for range steps {
		here := l.project(w, place)
		var rates [2][2]float64 // of the position, along each edge
		for i, edge := range edges {
			moved := place
			moved[edge] += nudge
			there := l.project(w, moved)
			rates[i] = [2]float64{(there[0] - here[0]) / nudge, (there[1] - here[1]) / nudge}
		}
		miss := [2]float64{to[0] - here[0], to[1] - here[1]}
		a, b, c := dot(rates[0], rates[0])+damping, dot(rates[0], rates[1]), dot(rates[1], rates[1])+damping
		p, q := dot(rates[0], miss), dot(rates[1], miss)
		step := [2]float64{(c*p - b*q) / (a*c - b*b), (a*q - b*p) / (a*c - b*b)}
		if math.IsNaN(step[0] + step[1]) {
			break // the point has passed the eye
		}
		for i, edge := range edges {
			place[edge] = min(max(place[edge]+step[i], -0.5), 1.5)
		}
	}
	return place
}

// statesAt undoes placeOf, for each of a level's axes.
func (s *shape) statesAt(place geom.Vec) []int {
	states := make([]int, len(s.along))
	for i, edge := range s.along {
		states[i] = s.rulers[edge].stateAt(place[edge])
	}
	return states
}

// Highlight marks a target, when it is drawn over the picture: an inner world gets its handles, and a
// vacant place its guides.
func (l *Layout) Highlight(t *Target) []scene.Item {
	lines := &scene.Path{Stroke: guideColor, Width: 1.2, Starts: []int{0}}
	add := func(w *World, path ...geom.Vec) {
		for _, p := range path {
			at := l.project(w, p)
			lines.Points = append(lines.Points, typeset.At(at[0], at[1]))
		}
		lines.Starts = append(lines.Starts, len(lines.Points))
	}
	w := t.World
	if t.Vacant {
		lines.Dash = []float64{4, 3}
		for _, path := range l.guidePaths(w, l.shapes[w.depth].placeOf(t.Selection)) {
			add(w, path...)
		}
	} else if w.Card == (scene.Rect{}) {
		add(w, l.shapes[w.depth].rim()...)
	} else {
		lines.Points = typeset.Corners(w.Card)
		lines.Starts = nil
		lines.Closed = true
	}
	return []scene.Item{&scene.Group{Clip: l.Main, Items: append([]scene.Item{lines}, l.drawHandles(w, t.Handle)...)}}
}

// rim goes round the floor of a world, or the back of a flat one, and ends where it began.
func (s *shape) rim() []geom.Vec {
	if s.flat() {
		return []geom.Vec{{0, 0, 0}, {1, 0, 0}, {1, 0, 1}, {0, 0, 1}, {0, 0, 0}}
	}
	return []geom.Vec{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 0}}
}
