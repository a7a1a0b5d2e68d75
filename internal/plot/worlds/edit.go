package worlds

import (
	"math"
	"slices"

	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// How far a gesture goes.
const (
	degreesPerPoint = 0.75
	degreesPerClick = 15
	pointsToDouble  = 100
	growthPerClick  = 1.25
	leastScale      = 0.1
	mostScale       = 10
)

// Edit is what a gesture makes of the worlds. A change to a copy in a middle world is made in all of
// them, so that they stay comparable.
type Edit struct {
	Worlds    []mapping.World
	Selection transforms.Selection // it changes when a copy that follows it is moved
}

// Drag gives the result of dragging from one position to another, or nil if that began outside the inner
// worlds. A world moves over the floor or the wall that it is on or, if lifted, along a third axis.
// Selectable tells which of the view's selectors the user can set.
func (l *Layout) Drag(from, to [2]float64, lifted bool, selectable func(selector int) bool) *Edit {
	t := l.At(from)
	if t == nil || t.World == l.root {
		return nil
	}
	w := t.World
	dx := to[0] - from[0]
	dy := to[1] - from[1]
	copies := slices.Clone(l.arranged.levels[w.outer.depth].copies)
	selection := l.selected
	switch c := &copies[w.copy]; t.Handle {
	case Turn:
		c.turnBy(dx * degreesPerPoint)
	case Resize:
		c.scaleBy(math.Exp2((dx - dy) / pointsToDouble))
	default:
		c.at, selection = l.move(w, dx, dy, lifted, selectable)
	}
	return &Edit{l.arranged.with(w.outer.depth, copies), selection}
}

// move gives the place of a copy that is moved by some points. Along an axis on which it alone follows
// the selection, it takes the selection with it.
func (l *Layout) move(w *World, dx, dy float64, lifted bool, selectable func(int) bool) (at []int, selection transforms.Selection) {
	level := l.arranged.levels[w.outer.depth]
	s := l.shapes[w.outer.depth]
	edges := s.along[:min(len(s.along), 2)]
	if lifted && len(s.along) == 3 {
		edges = s.along[2:]
	}
	from := l.project(w.outer, w.place)
	states := s.statesAt(l.slide(w.outer, w.place, edges, [2]float64{from[0] + dx, from[1] + dy}))
	at, led := slices.Clone(level.copies[w.copy].at), slices.Repeat([]int{follows}, len(states))
	for i, a := range level.axes {
		switch {
		case states[i] == a.stateIn(w.Selection):
		case level.leads(w.copy, i) && selectable(a.index):
			led[i] = states[i]
		case !level.leads(w.copy, i):
			at[i] = states[i]
		}
	}
	return at, level.choose(l.selected, led)
}

// leads reports whether a copy is the only one that follows the selection along an axis.
func (l *level) leads(which, axis int) bool {
	for i, c := range l.copies {
		if (c.at[axis] == follows) != (i == which) {
			return false
		}
	}
	return true
}

// canSpare reports whether a copy may go. The last may not, nor the last that a selector's widget moves.
func (l *level) canSpare(which int) bool {
	for axis := range l.axes {
		if l.leads(which, axis) {
			return false
		}
	}
	return len(l.copies) > 1
}

// Click gives the result of a click on a handle or a vacant place, or nil for one anywhere else.
func (l *Layout) Click(at [2]float64) *Edit {
	t := l.At(at)
	if t == nil || t.Handle == NoHandle && !t.Vacant {
		return nil
	}
	w := t.World
	if t.Vacant {
		level := l.arranged.levels[w.depth]
		spawned := inner{at: level.statesIn(t.Selection), scale: 1}
		return &Edit{l.arranged.with(w.depth, append(slices.Clone(level.copies), spawned)), l.selected}
	}
	level := l.arranged.levels[w.outer.depth]
	copies := slices.Clone(level.copies)
	switch t.Handle {
	case Duplicate:
		twin := copies[w.copy]
		twin.at = level.statesIn(w.Selection)
		twin.at[0] = level.axes[0].beside(twin.at[0])
		copies = append(copies, twin)
	case Turn:
		copies[w.copy].turnBy(degreesPerClick)
	case Resize:
		copies[w.copy].scaleBy(growthPerClick)
	case Remove:
		copies = slices.Delete(copies, w.copy, w.copy+1)
	}
	return &Edit{l.arranged.with(w.outer.depth, copies), l.selected}
}

func (l *level) statesIn(selection transforms.Selection) []int {
	states := make([]int, len(l.axes))
	for i, a := range l.axes {
		states[i] = a.stateIn(selection)
	}
	return states
}

// beside gives a state half a copy's width from another, towards the middle.
func (a *axis) beside(state int) int {
	place := a.place(state)
	return a.nearest(place + math.Copysign(0.5/max(a.room()-1, 1), 0.5-place))
}

// Turns and scales are rounded, to read well in a saved mapping.
func (c *inner) turnBy(degrees float64) { c.turn = math.Round(math.Remainder(c.turn+degrees, 360)) }

func (c *inner) scaleBy(factor float64) {
	c.scale = math.Round(100*min(max(c.scale*factor, leastScale), mostScale)) / 100
}

// with gives the worlds with other copies at one depth.
func (r *Arrangement) with(depth int, copies []inner) []mapping.World {
	level := r.levels[depth]
	if slices.EqualFunc(copies, level.copies, func(a, b inner) bool { return slices.Equal(a.at, b.at) && a.scale == b.scale && a.turn == b.turn }) {
		return r.worlds
	}
	worlds := slices.Clone(r.worlds)
	worlds[depth].Copies = make([]mapping.Copy, len(copies))
	for i, c := range copies {
		written := &worlds[depth].Copies[i]
		written.Turn = c.turn
		if c.scale != 1 {
			written.Scale = c.scale
		}
		for k, state := range c.at {
			if state == follows {
				continue
			}
			if written.At == nil {
				written.At = make([]mapping.Value, len(c.at))
			}
			written.At[k] = level.axes[k].value(state)
		}
	}
	return worlds
}
