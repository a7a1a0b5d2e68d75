package viewer

import (
	"cmp"
	"context"
	"image"
	"image/draw"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
)

const (
	// brisk is the longest that a fine picture may take, if no coarse one is to come before it.
	brisk = 25 * time.Millisecond
	// sluggish is how long the pixels of a coarse picture may take, before it is given fewer.
	sluggish = 45 * time.Millisecond
	// patience is how long the first picture of a state may take before it is given up for a newer state,
	// and before the viewer says that it is busy.
	patience = 250 * time.Millisecond
)

// painter knows what was last drawn, and what drawing costs.
type painter struct {
	plan   *plan
	state  display.State // last drawn, or found not to be drawable
	coarse bool

	cause  string                   // the kind of change that was last made
	halved bool                     // coarse pictures have half as many pixels each way
	held   bool                     // more of it is likely to come
	costs  map[string]time.Duration // of the last fine picture after each kind of change
	// patience doubles with each picture that is given up, so that a stream of events cannot starve them all.
	patience    time.Duration
	endPrefetch context.CancelFunc
}

// shown is a good picture, and what it was drawn from. It holds its plan's edition.
type shown struct {
	plan     *plan
	state    display.State
	picture  *display.Picture
	image    *image.RGBA
	scale    float64       // of the image
	rastered time.Duration // how long that took

	probe *display.Probe
	lit   *image.RGBA // the image with the probe's highlight
}

func (s *session) outdated() bool {
	return s.plan != nil && (s.plan != s.painter.plan || !reflect.DeepEqual(s.state, s.painter.state))
}

// hurried reports whether a fine picture of the state would come too late.
func (s *session) hurried() bool {
	cost, known := s.painter.costs[s.painter.cause]
	if !known {
		cost = s.painter.costs[""] // that of the first picture
	}
	if s.player.playing && !s.painter.held {
		return cost > max(brisk, s.player.period())
	}
	return cost > brisk
}

// draw draws the state and publishes it, unless a newer one makes that pointless.
func (s *session) draw(ctx context.Context, coarse bool) {
	p := &s.painter
	refining := !s.outdated()
	if s.plan != p.plan || s.time() >= 0 && !reflect.DeepEqual(s.state, s.stepped(p.state, 1)) {
		p.endPrefetch()
	}
	work, finish := s.interruptible(ctx, refining)
	start := time.Now()
	next, err := s.plan.paint(work, p.drawn(s.state, coarse))
	cost := time.Since(start)
	interrupted := work.Err() != nil
	finish()
	if !coarse && (!interrupted || cost > p.costs[p.cause]) {
		p.costs[p.cause] = cost
	}
	if err != nil && interrupted {
		if !refining {
			p.patience *= 2
		}
		return
	}
	if err == nil {
		s.legends, err = next.picture.Legends(ctx)
		next.state = s.state
		p.halved = p.halved || coarse && next.rastered > sluggish
		s.show(next)
	}
	p.plan = s.plan
	p.state = s.state
	p.coarse = coarse && err == nil
	p.patience = patience
	s.undrawn = err
	s.report(ctx)
	if err == nil && (!coarse || s.player.playing) {
		s.prefetch(ctx, coarse)
	}
}

// interruptible gives the context of one picture. An event ends a refinement at once, and any other
// picture once the painter's patience is over.
func (s *session) interruptible(ctx context.Context, refining bool) (work context.Context, finish func()) {
	work, cancel := context.WithCancel(ctx)
	deadline := time.Now()
	if !refining {
		deadline = deadline.Add(s.painter.patience)
	}
	var giveUp *time.Timer
	s.onInterrupt(sync.OnceFunc(func() { giveUp = time.AfterFunc(time.Until(deadline), cancel) }))
	var finished atomic.Bool // a read that has been cancelled may yet take long to end
	busy := time.AfterFunc(patience, func() { s.publish(func(u *Update) { u.Busy = u.Busy || !finished.Load() }) })
	return work, func() {
		finished.Store(true)
		s.onInterrupt(nil)
		busy.Stop()
		cancel()
		if giveUp != nil {
			giveUp.Stop()
		}
	}
}

// drawn gives the state that is drawn for one that is asked for.
func (p *painter) drawn(state display.State, coarse bool) display.State {
	state.Coarse = coarse
	if coarse {
		state.Scale = min(state.Scale, 1)
	}
	if coarse && p.halved {
		state.Scale /= 2
	}
	return state
}

func (p *plan) paint(ctx context.Context, state display.State) (*shown, error) {
	picture, err := p.Draw(ctx, state)
	if err != nil {
		return nil, err
	}
	next := &shown{plan: p, picture: picture, scale: state.Scale}
	start := time.Now()
	next.image, err = raster.Draw(ctx, sealed.Open(picture), next.scale)
	next.lit = next.image
	next.rastered = time.Since(start)
	return next, err
}

func (s *session) show(next *shown) {
	if next != nil {
		next.plan.edition.hold()
	}
	s.mu.Lock()
	last := s.shown
	s.shown = next
	s.mu.Unlock()
	if last != nil {
		last.plan.edition.release()
	}
}

// prefetch takes through the graph what is likely to be asked for next: the next frame of T and, if
// this state is slow to draw, the sketches that a drag would need.
func (s *session) prefetch(ctx context.Context, coarse bool) {
	p := &s.painter
	var likely []display.State
	if s.time() >= 0 && (!p.held || p.cause == string(Set)+s.timeID()) {
		likely = append(likely, p.drawn(s.stepped(s.state, 1), coarse))
	}
	if !s.player.playing && p.costs[p.cause] > brisk {
		likely = append(likely, p.drawn(s.state, true))
	}
	p.endPrefetch()
	ctx, p.endPrefetch = context.WithCancel(ctx)
	plan := s.plan
	plan.edition.hold()
	s.background.Go(func() {
		defer plan.edition.release()
		for _, state := range likely {
			_, _ = plan.Draw(ctx, state) // any mistake will show when the state does
		}
	})
}

// report publishes all but a new picture, if any of it has changed.
func (s *session) report(ctx context.Context) {
	u := Update{Answered: s.answered}
	if s.plan != nil {
		u.Derivation = s.plan.derivation
		u.Solid = s.plan.Solid()
		u.Player = s.describePlayer()
		for _, c := range s.controls() {
			u.Widgets = append(u.Widgets, c.Widget)
		}
	}
	if last := s.shown; last != nil {
		u.Hover = s.hover(ctx)
		u.Image = last.lit
		u.Title = sealed.Open(last.picture).Title
		u.Coarse = s.painter.coarse
		u.Width = last.state.Width
		u.Height = last.state.Height
		u.Scale = last.state.Scale
		u.Notes = slices.Concat(last.plan.edition.Notes(), last.picture.Notes, s.source.watch.notes())
	}
	if err := cmp.Or(s.unopened, s.unplanned, s.undrawn, s.refused); err != nil {
		u.Mistake = err.Error()
	}
	s.mu.Lock()
	old := s.update
	s.mu.Unlock()
	u.Serial, u.Picture = old.Serial, old.Picture
	if u.Image != old.Image || !reflect.DeepEqual(&u, old) {
		s.publish(func(next *Update) { u.Serial, *next = next.Serial, u })
	}
}

// hover reads what is under the pointer, and highlights it.
func (s *session) hover(ctx context.Context) *Hover {
	last := s.shown
	at := s.pointer.at
	var probe *display.Probe
	if s.pointer.inside && s.pointer.press == nil {
		probe, _ = last.picture.Probe(ctx, at[0], at[1]) // what cannot be read has no readings
	}
	if probe == nil {
		last.probe = nil
		last.lit = last.image
		return nil
	}
	if last.probe == nil || !reflect.DeepEqual(sealed.Open(probe), sealed.Open(last.probe)) {
		last.lit = last.highlighted(ctx, sealed.Open(probe))
	}
	last.probe = probe
	return &Hover{X: at[0], Y: at[1], Lines: probe.Readings}
}

func (last *shown) highlighted(ctx context.Context, marks []scene.Item) *image.RGBA {
	over, err := raster.Draw(ctx, &scene.Scene{Width: last.state.Width, Height: last.state.Height, Items: marks}, last.scale)
	if err != nil || marks == nil {
		return last.image
	}
	lit := *last.image
	lit.Pix = slices.Clone(lit.Pix)
	draw.Draw(&lit, lit.Rect, over, image.Point{}, draw.Over)
	return &lit
}

func (s *session) resize(e Event) error {
	e.Scale = min(max(cmp.Or(e.Scale, 1), 0.1), 16)
	if e.Width < 1 || e.Height < 1 {
		return nil // as of a window that is minimised
	}
	if _, err := raster.Size(&scene.Scene{Width: e.Width, Height: e.Height}, e.Scale); err != nil {
		return err
	}
	s.resized = &e
	s.pointer.press = nil
	s.painter.halved = false
	s.fit()
	return nil
}

// fit gives the state the size that the front last asked for.
func (s *session) fit() {
	if e := s.resized; e != nil {
		s.state.Width = e.Width
		s.state.Height = e.Height
		s.state.Scale = e.Scale
	}
}
