// Package worlds lays selectors out in space, as n-Vision's worlds within worlds (Beshers and Feiner).
//
// A world binds up to three selectors to its axes, and holds copies of the next world or, innermost, of
// the display. The place of a copy's origin sets the states of those selectors. New ties a mapping's
// worlds to a view, Selections tells which frames they show, and Lay places them before a camera.
package worlds

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostDisplays bounds the innermost worlds, each of which costs a frame.
const mostDisplays = 1000

// follows stands for the state of a copy that goes wherever the selection does.
const follows = -1

// Arrangement is the worlds of one view. It is not changed once made.
type Arrangement struct {
	view   *transforms.View
	worlds []mapping.World
	levels []*level // outermost first
}

// level is all the worlds at one depth. They are alike, but for the states that outer worlds give them.
type level struct {
	axes    []*axis
	copies  []inner
	gridded bool // some axis has a grid
}

// inner is a copy within a world.
type inner struct {
	at          []int // for each axis, the index of a state, or follows
	scale, turn float64
}

// New binds worlds to the selectors of a view. Without any worlds it returns nil.
func New(view *transforms.View, worlds []mapping.World) (*Arrangement, error) {
	if len(worlds) == 0 {
		return nil, nil
	}
	r := &Arrangement{view: view, worlds: worlds}
	displays := 1
	for _, w := range worlds {
		l := &level{}
		r.levels = append(r.levels, l)
		if err := r.bind(l, w.Axes); err != nil {
			return nil, err
		}
		if err := l.divide(w); err != nil {
			return nil, err
		}
		displays *= cmp.Or(len(w.Copies), l.places())
		if displays > mostDisplays {
			return nil, diag.Errorf(w.Axes[0].Pos, "the worlds would hold %d copies, and a picture holds at most %d", displays, mostDisplays).
				Fix("use a coarser grid or fewer copies; those of nested worlds multiply")
		}
		if err := l.populate(w.Copies, len(view.Selectors)); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// bind gives a level an axis for each component of each selector.
func (r *Arrangement) bind(l *level, names []mapping.Name) error {
	if len(names) == 0 {
		return diag.Errorf(diag.Pos{}, "a world needs one to three axes")
	}
	for _, name := range r.spelledOut(names) {
		i, err := r.selectorNamed(name)
		if err != nil {
			return err
		}
		s := r.view.Selectors[i]
		for part := range s.States {
			l.axes = append(l.axes, newAxis(s, i, part))
		}
		if len(l.axes) > 3 {
			return diag.Errorf(name.Pos, "with %s this world would have %d axes, and it can have three", name.Text, len(l.axes)).
				Fix("give it a world of its own, as in worlds: [[%s], [%s]]", names[0].Text, name.Text)
		}
	}
	return nil
}

// spelledOut replaces the name of a vector whose components are on selectors of their own by theirs.
func (r *Arrangement) spelledOut(names []mapping.Name) (all []mapping.Name) {
	for _, name := range names {
		var found []mapping.Name
		for _, text := range []string{name.Text, name.Text + ".x", name.Text + ".y", name.Text + ".z"} {
			if r.selecting(text) >= 0 {
				found = append(found, mapping.Name{Text: text, Pos: name.Pos})
			}
		}
		if found == nil || found[0] == name {
			found = []mapping.Name{name}
		}
		all = append(all, found...)
	}
	return all
}

// selecting gives the selector of an application atom, or -1.
func (r *Arrangement) selecting(name string) int {
	return slices.IndexFunc(r.view.Selectors, func(s *transforms.Selector) bool { return slices.Contains(s.Names, name) })
}

// selectorNamed finds a selector that is still free, by an application atom or else by its display atom.
func (r *Arrangement) selectorNamed(name mapping.Name) (int, error) {
	selectors := r.view.Selectors
	i := r.selecting(name.Text)
	if atom, ok := mapping.ParseAtom(name.Text); i < 0 && ok {
		i = slices.IndexFunc(selectors, func(s *transforms.Selector) bool { return s.Atom == atom })
	}
	switch {
	case i < 0:
		var known []string
		for _, s := range selectors {
			known = append(known, s.Names...)
		}
		e := diag.Errorf(name.Pos, "%s is not on a selector of what is shown, so it cannot be an axis of a world", name.Text)
		if known == nil {
			return 0, e.Fix("map it to one, as in --map %s=S1", name.Text)
		}
		return 0, e.Fix("map it to one, or choose from %s", diag.List(known))
	case slices.ContainsFunc(r.axes(), func(a *axis) bool { return a.index == i }):
		return 0, diag.Errorf(name.Pos, "%s is an axis of a world already", name.Text).Fix("name each selector once")
	}
	return i, nil
}

func (r *Arrangement) axes() (all []*axis) {
	for _, l := range r.levels {
		all = append(all, l.axes...)
	}
	return all
}

func (l *level) names() string {
	names := make([]string, len(l.axes))
	for i, a := range l.axes {
		names[i] = a.name
	}
	return strings.Join(names, ", ")
}

// divide lays the world's grid on its axes.
func (l *level) divide(w mapping.World) error {
	if len(w.Grid) > 1 && len(w.Grid) != len(l.axes) {
		return diag.Errorf(w.Axes[0].Pos, "grid lists %d numbers, but the world's axes are [%s]", len(w.Grid), l.names()).
			Fix("give one number for each axis, or a single one for all")
	}
	for i, a := range l.axes {
		if len(w.Grid) > 0 && w.Grid[i%len(w.Grid)] > 1 {
			a.divide(w.Grid[i%len(w.Grid)])
			l.gridded = true
		}
	}
	return nil
}

// places counts those of the grid.
func (l *level) places() int {
	n := 1
	for _, a := range l.axes {
		n *= max(len(a.grid), 1)
	}
	return n
}

// populate sets the copies that were given, or else one at each place of the grid.
func (l *level) populate(given []mapping.Copy, selectors int) error {
	for _, c := range given {
		at, err := l.find(c)
		if err != nil {
			return err
		}
		l.copies = append(l.copies, inner{at: at, scale: cmp.Or(c.Scale, 1), turn: c.Turn})
	}
	if len(given) > 0 {
		return nil
	}
	for place := range l.places() {
		at := slices.Repeat([]int{follows}, len(l.axes))
		for i, a := range l.axes {
			if a.grid != nil {
				at[i], place = a.grid[place%len(a.grid)], place/len(a.grid)
			}
		}
		l.copies = append(l.copies, inner{at: at, scale: 1})
	}
	if slices.ContainsFunc(l.axes, func(a *axis) bool { return a.selector.Scattered }) {
		l.dropRepeats(selectors)
	}
	return nil
}

// dropRepeats keeps one of the copies that have gone to the same scattered point.
func (l *level) dropRepeats(selectors int) {
	var seen []transforms.Selection
	l.copies = slices.DeleteFunc(l.copies, func(c inner) bool {
		selection := l.choose(make(transforms.Selection, selectors), c.at)
		repeated := slices.ContainsFunc(seen, func(other transforms.Selection) bool { return slices.Equal(other, selection) })
		seen = append(seen, selection)
		return repeated
	})
}

func (l *level) find(c mapping.Copy) ([]int, error) {
	if len(c.At) > len(l.axes) {
		return nil, diag.Errorf(c.Pos, "at lists %d states, but the world's axes are [%s]", len(c.At), l.names()).Fix("give one state for each axis")
	}
	at := slices.Repeat([]int{follows}, len(l.axes))
	for i, v := range c.At {
		var err error
		if v != (mapping.Value{}) {
			at[i], err = l.axes[i].find(v)
		}
		if e, ok := errors.AsType[*diag.Error](err); ok {
			e.Pos = c.Pos
		}
		if err != nil {
			return nil, err
		}
	}
	return at, nil
}

// Fixes reports whether the worlds set the state of one of the view's selectors in every copy, so that
// choosing one would change nothing. A nil Arrangement fixes none.
func (r *Arrangement) Fixes(selector int) (fixed bool) {
	if r == nil {
		return false
	}
	for _, l := range r.levels {
		for i, a := range l.axes {
			if a.index != selector {
				continue
			}
			fixed = true
			if slices.ContainsFunc(l.copies, func(c inner) bool { return c.at[i] == follows }) {
				return false
			}
		}
	}
	return fixed
}

// Deep reports whether some world has three axes, so that even flat displays stand in three dimensions.
func (r *Arrangement) Deep() bool {
	return r != nil && slices.ContainsFunc(r.levels, func(l *level) bool { return len(l.axes) == 3 })
}

// Selections lists the selection of each innermost world, in the order of a Layout's Leaves.
func (r *Arrangement) Selections(selected transforms.Selection) []transforms.Selection {
	all := []transforms.Selection{selected}
	for _, l := range r.levels {
		var within []transforms.Selection
		for _, outer := range all {
			for _, c := range l.copies {
				within = append(within, l.choose(outer, c.at))
			}
		}
		all = within
	}
	return all
}

// choose returns a selection with the states of a place.
func (l *level) choose(outer transforms.Selection, at []int) transforms.Selection {
	selection := slices.Clone(outer)
	for i, first := range l.axes {
		if first.part > 0 {
			continue
		}
		parts := l.axes[i:][:len(first.selector.States)]
		states := make([]int, len(parts))
		for k, a := range parts {
			states[k] = at[i+k]
			if states[k] == follows {
				states[k] = a.stateIn(outer)
			}
		}
		selection[first.index] = join(parts, states)
	}
	return selection
}
