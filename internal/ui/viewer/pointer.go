package viewer

import (
	"context"
	"image"
	"math"
	"slices"

	"github.com/avid/avid/display"
)

// slop is how many points the pointer may move in a click.
const slop = 3

type pointer struct {
	at     [2]float64
	inside bool
	press  *press // nil unless a button is down
}

// press is the start of a drag or a click. A drag is always applied whole to the state at its start,
// so that what was grabbed stays under the pointer.
type press struct {
	at    [2]float64
	state display.State
	pan   bool
	moved bool
}

func (s *session) point(ctx context.Context, e Event) error {
	p := &s.pointer
	at := [2]float64{e.X, e.Y}
	p.inside = e.Kind != Leave
	if !p.inside {
		return nil
	}
	p.at = at
	from := p.press
	switch {
	case e.Kind == Down:
		p.press = &press{at: at, state: s.state, pan: e.On}
	case e.Kind == Wheel && from == nil:
		return s.gesture(ctx, s.state, display.Gesture{Kind: display.Wheel, From: at, At: at, Notches: e.Delta})
	case from != nil:
		if e.Kind == Up {
			p.press = nil
		}
		from.moved = from.moved || math.Hypot(at[0]-from.at[0], at[1]-from.at[1]) > slop
		if from.moved {
			return s.gesture(ctx, from.state, display.Gesture{Kind: display.Drag, From: from.at, At: at, Shift: from.pan})
		}
		if e.Kind == Up {
			return s.gesture(ctx, s.state, display.Gesture{Kind: display.Click, From: at, At: at, Shift: from.pan})
		}
	}
	return nil
}

func (s *session) gesture(ctx context.Context, from display.State, g display.Gesture) error {
	if s.player.playing { // T goes on during a drag
		from.Selection = s.state.Selection
	}
	next, err := s.plan.Apply(ctx, from, g)
	if err == nil {
		s.state = next
	}
	return err
}

// nudge does for a key what a gesture would in the middle of the panel that was last pointed at.
func (s *session) nudge(ctx context.Context, e Event) error {
	panels, err := s.plan.Panels(ctx, s.state)
	if err != nil || len(panels) == 0 {
		return err
	}
	area := panels[0].Area
	for _, p := range slices.Backward(panels) {
		if image.Pt(int(s.pointer.at[0]), int(s.pointer.at[1])).In(p.Area) {
			area = p.Area
			break
		}
	}
	middle := [2]float64{float64(area.Min.X+area.Max.X) / 2, float64(area.Min.Y+area.Max.Y) / 2}
	g := display.Gesture{Kind: display.Drag, From: middle, At: [2]float64{middle[0] + e.X, middle[1] + e.Y}, Shift: e.Kind == Pan, Camera: true}
	switch e.Kind {
	case Orbit:
		g.At = [2]float64{middle[0] + e.X/display.DegreesPerPoint, middle[1] + e.Y/display.DegreesPerPoint}
	case Zoom:
		g.Kind = display.Wheel
		g.At = middle
		g.Notches = e.Delta
	}
	return s.gesture(ctx, s.state, g)
}
