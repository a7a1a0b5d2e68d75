// Package timing tells how the time of some work was shared among its stages.
//
// Stages nest and overlap. Each moment is divided equally among those that are running and have none
// running inside them, so the times add up to that of the whole.
package timing

import (
	"context"
	"sync"
	"time"
)

// Stage is a kind of work.
type Stage int

// The stages, in the order of the flow.
const (
	Parse    Stage = iota // types and mappings
	Open                  // headers and tables, and the design of a mapping
	Plan                  // the derivation, and the states of selectors
	Ranges                // the survey for scales and levels
	Read                  // a frame's samples, resampled and composited
	Geometry              // contours, surfaces and layout, with the reading of volumes
	Raster
	Write // with the encoding
	stages
)

func (s Stage) String() string {
	return [stages]string{"parse", "open", "plan", "ranges", "read", "geometry", "raster", "write"}[s]
}

// Clock adds up the time of each stage. The zero Clock is ready.
type Clock struct {
	mu      sync.Mutex
	last    time.Time
	running [stages]int
	spent   [stages]time.Duration
}

// span is one run of a stage. Its fields are under the clock's lock.
type span struct {
	clock *Clock
	stage Stage
	open  bool
	inner int // spans that are open inside it
}

type key struct{}

// Attach gives a context whose stages the clock times.
func (c *Clock) Attach(ctx context.Context) context.Context {
	return context.WithValue(ctx, key{}, &span{clock: c})
}

// Spent gives the time of each stage that has ended, by its number.
func (c *Clock) Spent() [stages]time.Duration {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.spent
}

// Begin starts a stage, inside that of ctx. Without a clock it does nothing.
func Begin(ctx context.Context, stage Stage) (_ context.Context, end func()) {
	outer, timed := ctx.Value(key{}).(*span)
	if !timed {
		return ctx, func() {}
	}
	s := &span{clock: outer.clock, stage: stage}
	s.turn(true, outer)
	return context.WithValue(ctx, key{}, s), func() { s.turn(false, outer) }
}

func (s *span) turn(on bool, outer *span) {
	c := s.clock
	c.mu.Lock()
	defer c.mu.Unlock()
	c.catchUp()
	c.count(-1, s, outer)
	s.open = on
	if on {
		outer.inner++
	} else {
		outer.inner--
	}
	c.count(+1, s, outer)
}

func (c *Clock) count(change int, spans ...*span) {
	for _, s := range spans {
		if s.open && s.inner == 0 {
			c.running[s.stage] += change
		}
	}
}

// catchUp shares out the time since the last change.
func (c *Clock) catchUp() {
	now := time.Now()
	all := 0
	for _, n := range c.running {
		all += n
	}
	for stage, n := range c.running {
		if n > 0 {
			c.spent[stage] += now.Sub(c.last) / time.Duration(all) * time.Duration(n)
		}
	}
	c.last = now
}
