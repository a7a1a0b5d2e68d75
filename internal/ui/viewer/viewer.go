// Package viewer is the interactive display, without a front. A front, such as a window or a page,
// sends it events and shows its updates.
//
// One goroutine owns a viewer's state. It takes all the events that wait, draws once, coarsely if a fine
// picture would be slow, and refines at rest. With nothing to do, it sleeps.
package viewer

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// ErrClosed is the error of a viewer that has been closed.
var ErrClosed = errors.New("the viewer is closed")

// Viewer is the state of one window or tab. It is safe for concurrent use.
type Viewer struct {
	source *Source
	wake   chan struct{}
	stop   context.CancelFunc
	done   chan struct{}

	mu        sync.Mutex
	events    []Event
	stale     bool   // the source has changed
	pressed   bool   // so that a move is a drag
	interrupt func() // tells the picture in progress that it is out of date; nil if there is none
	update    *Update
	shown     *shown // what the update's picture was drawn from
	settled   bool
	news      chan struct{} // closed and replaced when any of the last three changes
}

// New starts a viewer, which draws its first picture at the size that the mapping gives.
func New(source *Source) *Viewer {
	ctx, stop := context.WithCancel(context.Background())
	v := &Viewer{
		source: source, wake: make(chan struct{}, 1), stop: stop, done: make(chan struct{}),
		stale: true, update: &Update{}, news: make(chan struct{}),
	}
	source.attach(v)
	go func() {
		defer close(v.done)
		newSession(v).run(ctx)
	}()
	return v
}

// Send takes an event, and never blocks. One that makes no sense is ignored.
func (v *Viewer) Send(e Event) {
	if !e.sound() {
		return
	}
	e.Index, e.Values = slices.Clone(e.Index), slices.Clone(e.Values)
	v.mu.Lock()
	defer v.mu.Unlock()
	v.events = enqueue(v.events, e)
	if e.Kind == Down || e.Kind == Up {
		v.pressed = e.Kind == Down
	}
	if harmless := e.Kind == Leave || e.Kind == Speed || e.Kind == Move && !v.pressed; !harmless && v.interrupt != nil {
		v.interrupt()
	}
	v.rouse()
}

func (v *Viewer) reload() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.stale = true
	v.rouse()
}

func (v *Viewer) rouse() {
	v.settled = false
	select {
	case v.wake <- struct{}{}:
	default:
	}
}

// take empties the queue.
func (v *Viewer) take() (events []Event, stale bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	events = v.events
	stale = v.stale
	v.events = nil
	v.stale = false
	return events, stale
}

func (v *Viewer) onInterrupt(interrupt func()) {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.interrupt = interrupt
}

// publish replaces the update by a changed copy.
func (v *Viewer) publish(change func(*Update)) {
	v.mu.Lock()
	defer v.mu.Unlock()
	next := *v.update
	change(&next)
	next.Serial++
	if next.Image != v.update.Image {
		next.Picture++
	}
	v.update = &next
	v.announce()
}

// settle says that all that was taken has been drawn finely.
func (v *Viewer) settle() {
	v.mu.Lock()
	defer v.mu.Unlock()
	v.settled = v.events == nil && !v.stale
	v.announce()
}

func (v *Viewer) announce() {
	close(v.news)
	v.news = make(chan struct{})
}

// Next waits for an update whose serial number is greater than after, and gives the latest.
func (v *Viewer) Next(ctx context.Context, after int) (*Update, error) {
	return v.await(ctx, func() bool { return v.update.Serial > after })
}

// Settled waits until all the events and changes so far have been drawn finely or, while T plays, drawn at all.
func (v *Viewer) Settled(ctx context.Context) (*Update, error) {
	return v.await(ctx, func() bool { return v.settled })
}

// await waits for a condition, which it tests under the lock.
func (v *Viewer) await(ctx context.Context, condition func() bool) (*Update, error) {
	for {
		select {
		case <-v.done:
			return nil, ErrClosed
		default:
		}
		v.mu.Lock()
		met := condition()
		update := v.update
		news := v.news
		v.mu.Unlock()
		if met {
			return update, nil
		}
		select {
		case <-news:
		case <-v.done:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// Close stops the viewer, and waits for its work to end.
func (v *Viewer) Close() {
	v.source.detach(v)
	v.stop()
	<-v.done
}
