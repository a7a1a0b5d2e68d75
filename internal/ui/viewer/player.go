package viewer

import (
	"cmp"
	"slices"
	"time"

	"github.com/avid/avid/display"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Speeds, in frames a second.
const (
	usualSpeed   = 10
	lowestSpeed  = 0.01
	highestSpeed = 240
)

// player steps T by the clock. It shows every frame, so it runs late rather than skip one.
type player struct {
	playing bool
	speed   float64 // as the user chose, or zero
	usual   float64 // as the mapping has it, or zero
	next    time.Time
}

func (p *player) rate() float64 { return cmp.Or(p.speed, p.usual, usualSpeed) }

func (p *player) period() time.Duration { return time.Duration(float64(time.Second) / p.rate()) }

// due reports whether it is time for the next frame and, if so, sets the time of the one after.
func (p *player) due() bool {
	now := time.Now()
	if !p.playing || now.Before(p.next) {
		return false
	}
	p.next = p.next.Add(p.period())
	if p.next.Before(now) {
		p.next = now
	}
	return true
}

func (s *session) play(e Event) {
	p := &s.player
	switch e.Kind {
	case Speed:
		if len(e.Values) == 1 && e.Values[0] > 0 {
			p.speed = min(max(e.Values[0], lowestSpeed), highestSpeed)
		}
	case Step:
		p.playing = false
		s.step(int(e.Delta))
	default:
		p.playing = s.time() >= 0 && (e.Kind == Play || e.Kind == Toggle && !p.playing)
	}
	p.next = time.Now().Add(p.period())
}

// time gives the place of T among the selectors, or -1.
func (s *session) time() int {
	return slices.IndexFunc(s.plan.Selectors(), func(t *transforms.Selector) bool { return t.Atom == mapping.T })
}

func (s *session) timeID() string { return s.plan.selectors[s.time()].ID }

func (s *session) step(by int) { s.state = s.stepped(s.state, by) }

// stepped moves T round by some states.
func (s *session) stepped(state display.State, by int) display.State {
	if k := s.time(); k >= 0 {
		n := s.plan.Selectors()[k].Len()
		state.Selection = slices.Clone(state.Selection)
		state.Selection[k] = ((state.Selection[k]+by)%n + n) % n
	}
	return state
}

func (s *session) describePlayer() *Player {
	if s.time() < 0 {
		return nil
	}
	return &Player{Widget: s.timeID(), Playing: s.player.playing, Speed: s.player.rate()}
}
