package viewer

import (
	"context"
	"reflect"
	"sync"
	"time"

	"github.com/avid/avid/display"
)

// The waits before a coarse picture is refined, after the last event and while a control is still held.
const (
	rest     = 10 * time.Millisecond
	heldRest = 70 * time.Millisecond
)

// session is the state of a viewer that only its goroutine touches.
type session struct {
	*Viewer

	edition  *edition // the newest; plan may be of an earlier one
	remaps   []remap  // the user's changes to its mapping
	plan     *plan    // the last that could be made
	state    display.State
	resized  *Event
	answered int
	legends  []display.Legend // of the last picture

	// The mistakes in the files, in making a plan of them, in drawing that, and in the last event.
	unopened, unplanned, undrawn, refused error

	pointer pointer
	player  player
	painter painter

	background sync.WaitGroup
}

func newSession(v *Viewer) *session {
	return &session{Viewer: v, painter: painter{costs: map[string]time.Duration{}, patience: patience, endPrefetch: func() {}}}
}

func (s *session) run(ctx context.Context) {
	defer s.end()
	for ctx.Err() == nil {
		s.absorb(ctx)
		if s.outdated() {
			s.draw(ctx, s.hurried())
		} else {
			s.report(ctx)
		}
		for s.sleep(ctx) {
			s.draw(ctx, false)
		}
	}
}

func (s *session) end() {
	s.background.Wait()
	s.show(nil)
	s.adopt(nil)
	s.edition.release()
}

// absorb applies all that has happened since the last picture.
func (s *session) absorb(ctx context.Context) {
	events, stale := s.take()
	if stale {
		s.reopen(ctx)
	}
	for _, e := range events {
		before := s.state
		s.answered = max(s.answered, e.Number)
		if err := s.apply(ctx, e); err != nil || e.Kind != Move && e.Kind != Leave {
			s.refused = err
		}
		if !reflect.DeepEqual(before, s.state) {
			s.painter.cause = string(e.Kind) + e.Widget
			s.painter.held = e.Moving || s.pointer.press != nil
		}
	}
	if s.player.due() {
		s.step(1)
		s.painter.cause = string(Step)
		s.painter.held = false
	}
}

// sleep waits for an event or the next frame of T, and reports whether it is time to refine instead.
func (s *session) sleep(ctx context.Context) (refine bool) {
	var tick, rested <-chan time.Time
	switch {
	case s.outdated(): // its drawing was interrupted
		return false
	case s.player.playing:
		tick = time.After(time.Until(s.player.next))
		s.settle()
	case !s.painter.coarse:
		s.settle()
	case s.painter.held:
		rested = time.After(heldRest)
	default:
		rested = time.After(rest)
	}
	select {
	case <-rested:
		return true
	case <-tick:
	case <-s.wake:
	case <-ctx.Done():
	}
	return false
}

// apply changes the state as an event asks. States are values: it never changes one in place.
func (s *session) apply(ctx context.Context, e Event) error {
	if e.Kind == Resize {
		return s.resize(e)
	}
	if s.plan == nil {
		return nil
	}
	switch e.Kind {
	case Set:
		for _, c := range s.controls() {
			if c.ID == e.Widget {
				return c.set(ctx, e)
			}
		}
	case Play, Pause, Toggle, Step, Speed:
		s.play(e)
	case Down, Move, Up, Leave, Wheel:
		return s.point(ctx, e)
	case Orbit, Pan, Zoom:
		return s.nudge(ctx, e)
	case Reset:
		s.reset(ctx, e.On)
	}
	return nil
}

func (s *session) reset(ctx context.Context, all bool) {
	s.pointer.press = nil
	if !all {
		s.state = s.plan.Reset(s.state)
		return
	}
	if s.remaps != nil {
		s.remaps = nil
		s.replan(ctx)
	}
	start := s.plan.Start()
	s.state.Views = start.Views
	s.state.Dark = start.Dark
}
