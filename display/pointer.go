package display

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// GestureKind says what the pointer did.
type GestureKind uint8

// The kinds of gesture.
const (
	Drag  GestureKind = iota // it orbits three dimensions, and pans two
	Wheel                    // it zooms about the pointer
	Click                    // on an axis that shows a selector's atom, it selects that state
)

// Gesture is an act of the pointer. Positions are in points.
type Gesture struct {
	Kind     GestureKind
	From, At [2]float64 // where it began, which tells its panel, and where it is now
	Notches  float64    // of the wheel, inwards
	Shift    bool       // a drag pans where it would orbit
	Camera   bool       // it is meant for the camera, and takes hold of nothing, as when it stands for a key
}

// Probe is what lies under a pointer.
type Probe struct {
	Readings []Reading

	highlight
}

// highlight marks what was probed, when drawn over the picture.
type highlight = sealed.Box[[]scene.Item]

// Reading is the value of one atom.
type Reading struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

// panelsAt gives the topmost panels at a position, or nil, and which of their areas it is in.
func panelsAt(stages []*stage, at [2]float64) (found panels, area int) {
	for _, st := range slices.Backward(stages) {
		for area, r := range st.layout.Areas {
			if at[0] >= r.Left && at[0] <= r.Right && at[1] >= r.Top && at[1] <= r.Bottom {
				return st.panels, area
			}
		}
	}
	return nil, 0
}

// Apply gives the state that a gesture leads to. Views that share atoms on their axes follow one another.
// Apply a drag whole, to the state in which it began.
func (d *Display) Apply(ctx context.Context, s State, g Gesture) (State, error) {
	_, stages, err := d.stage(ctx, s)
	if err != nil {
		return s, err
	}
	next := s.Clone()
	if found, area := panelsAt(stages, g.From); found != nil {
		err = found.gesture(ctx, area, &next, g)
	}
	return next, err
}

// Probe tells what is at a position, or gives nil.
func (p *Picture) Probe(ctx context.Context, x, y float64) (*Probe, error) {
	if found, area := panelsAt(p.stages, [2]float64{x, y}); found != nil {
		return found.probe(ctx, area, [2]float64{x, y})
	}
	return nil, nil
}

// Reset gives a state whose cameras, axes and branches are as the mapping has them.
func (d *Display) Reset(s State) State {
	s = s.Clone()
	for i, start := range d.Start().Views {
		v := &s.Views[i]
		v.Camera = start.Camera
		v.Turn = 0
		v.Branch = start.Branch
		for axis := range 3 {
			v.Change(mapping.Axis(axis), func(a *Adjustment) { a.Range = nil })
		}
	}
	return s
}
