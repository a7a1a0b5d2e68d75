package display

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// The size of a picture, unless the mapping gives one.
const (
	defaultWidth  = 800
	defaultHeight = 600
)

// State is all that can change about a picture without a new mapping. Begin with Start or Step.
// A display neither keeps nor changes the states that it is given.
type State struct {
	Selection     transforms.Selection // for the display's Selectors
	Width, Height int                  // in points
	Scale         float64              // the pixels to a point that the scene is meant for
	Coarse        bool                 // draw quickly rather than well, as during a drag
	Dark          bool                 // the theme
	Views         []ViewState          // one for each view
}

func (s State) theme() palette.Theme {
	if s.Dark {
		return palette.Dark
	}
	return palette.Light
}

// ViewState is the part of a State that each view has to itself.
type ViewState struct {
	Camera mapping.Camera
	Turn   float64  // the fraction of a turn that the turntable has made
	Hidden []string // objects
	Branch []int    // of a tree: the states, outermost first, of the branch that fills it
	// Worlds overrides the mapping's, to move, add or remove copies. It must keep their axes.
	Worlds []mapping.World
	// Adjust overrides settings of PX, PY, PZ and the Ri.
	Adjust map[mapping.Atom]Adjustment
}

// Adjustment overrides the settings of a display atom. What is nil or empty stays as the mapping has it.
type Adjustment struct {
	Range    []float64 // low and high; on an axis, a zoom
	Levels   []float64
	Colormap []string
	As       []mapping.As  // of a range
	Scale    mapping.Scale // of a range: linear, log or symlog
}

// Selectors lists T and the selectors that a State chooses among. Views share those that select the same
// atom. Left out are those that are pinned, drawn as panels or laid out, and those that a view fixes with its own at.
// Last come the places of slices, each with its axis as its Atom.
func (d *Display) Selectors() []*transforms.Selector { return slices.Clone(d.selectors) }

// Start is the state that the mapping chooses.
func (d *Display) Start() State {
	p := d.mapping.Picture
	s := State{
		Selection: slices.Clone(d.start), Dark: p.Dark,
		Width: cmp.Or(p.Width, defaultWidth), Height: cmp.Or(p.Height, defaultHeight), Scale: cmp.Or(p.Scale, 1),
	}
	for _, v := range d.views {
		own := ViewState{Camera: v.mapping.Camera, Branch: slices.Clone(v.branch)}
		for _, name := range v.mapping.Hide {
			own.Hidden = append(own.Hidden, name.Text)
		}
		s.Views = append(s.Views, own)
	}
	return s
}

// Frames counts the frames of the animation: the states of T or, without several, the steps of a turntable.
func (d *Display) Frames() int {
	n := 1
	for _, s := range d.selectors {
		if s.Atom == mapping.T {
			n = max(n, s.Len())
		}
	}
	if n > 1 {
		return n
	}
	for _, v := range d.views {
		n = max(n, v.turntable())
	}
	return n
}

// Step is the state of the animation's frame i.
func (d *Display) Step(i int) State {
	s := d.Start()
	for k, selector := range d.selectors {
		if selector.Atom == mapping.T {
			s.Selection[k] = min(max(i, 0), selector.Len()-1)
		}
	}
	for k, v := range d.views {
		if steps := v.turntable(); steps > 0 {
			s.Views[k].Turn = float64(i%steps) / float64(steps)
		}
	}
	return s
}

func (d *Display) check(s State) error {
	if len(s.Selection) != len(d.selectors) || len(s.Views) != len(d.views) {
		return fmt.Errorf("display: the state has %d selections and %d views, but the display has %d and %d",
			len(s.Selection), len(s.Views), len(d.selectors), len(d.views))
	}
	if s.Width < 1 || s.Height < 1 {
		return fmt.Errorf("display: a picture cannot be %d by %d", s.Width, s.Height)
	}
	for i, selector := range d.selectors {
		if s.Selection[i] < 0 || s.Selection[i] >= selector.Len() {
			return fmt.Errorf("display: %s has no state %d", selector.Atom, s.Selection[i])
		}
	}
	for _, v := range s.Views {
		for atom, a := range v.Adjust {
			if a.Range != nil && (len(a.Range) != 2 || !(a.Range[0] < a.Range[1]) || math.IsInf(a.Range[1]-a.Range[0], 0)) {
				return fmt.Errorf("display: the range of %s is %v, not a low and a high", atom, a.Range)
			}
			if (a.As != nil || a.Scale != "") && atom.Kind != mapping.Range || a.Scale == mapping.Category {
				return fmt.Errorf("display: that way or scale of %s needs a new mapping", atom)
			}
			if slices.ContainsFunc(a.Levels, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
				return fmt.Errorf("display: the levels of %s are not all finite", atom)
			}
		}
	}
	return nil
}

// share finds the display's selectors, and ties those of each view to them.
func (d *Display) share() {
	for _, v := range d.views {
		for i, s := range v.Selectors {
			k := slices.IndexFunc(d.selectors, func(other *transforms.Selector) bool { return overlap(s.Names, other.Names) })
			switch {
			case s.Pinned || inPanels(s) || v.fixes(s) || v.worlds.Fixes(i) || v.tree.Has(s):
				k = -1
			case k < 0:
				k = len(d.selectors)
				d.selectors = append(d.selectors, s)
				d.start = append(d.start, v.Start[i])
			case s.Atom == mapping.T && d.selectors[k].Atom != mapping.T:
				d.selectors[k] = s
				d.start[k] = v.Start[i]
			}
			v.shared = append(v.shared, k)
		}
	}
}

func overlap(a, b []string) bool {
	return slices.ContainsFunc(a, func(name string) bool { return slices.Contains(b, name) })
}

// selectionOf gives a view's own selection in some state: for each shared selector, its nearest state.
func (d *Display) selectionOf(v *view, s State) transforms.Selection {
	selection := slices.Clone(v.Start)
	for i, k := range v.shared {
		if k < 0 {
			continue
		}
		own, shared := v.Selectors[i], d.selectors[k]
		if slices.EqualFunc(own.States, shared.States, slices.Equal) && slices.Equal(own.Labels, shared.Labels) || own == shared {
			selection[i] = s.Selection[k]
		} else if nearest, err := own.Find(shared.Text(s.Selection[k])); err == nil { // a label that it lacks changes nothing
			selection[i] = nearest
		}
	}
	return selection
}
