package server

import (
	"context"
	"image"
	"sync"
	"time"
)

const (
	// inFlight is how many updates may be on their way at once. With two, one is encoded while the other travels.
	inFlight = 2
	// tolerable is how long a picture may take to cross while more are coming.
	tolerable = 150 * time.Millisecond
	// fewestPixels is a picture too small to be worth reducing.
	fewestPixels = 200_000
)

// link paces the updates to one page, and learns how fast they travel.
type link struct {
	room chan struct{} // one entry for each update on its way

	mu       sync.Mutex
	flying   []flight
	landed   time.Time     // when the last arrived
	latency  time.Duration // the quickest round trip yet; zero before any
	perPixel float64       // seconds, beyond the latency
}

type flight struct {
	left   time.Time
	pixels int
}

func newLink() *link { return &link{room: make(chan struct{}, inFlight)} }

// wait reserves room for an update.
func (l *link) wait(ctx context.Context) error {
	select {
	case l.room <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (l *link) sent(now time.Time, pixels int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.flying = append(l.flying, flight{now, pixels})
}

// arrived frees the room of the oldest update on its way, if there is one.
func (l *link) arrived(now time.Time) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.flying) == 0 {
		return
	}
	f := l.flying[0]
	trip := now.Sub(f.left)
	// Time spent queued behind the update before is not this one's.
	if crossing := min(trip-l.latency, now.Sub(l.landed)); f.pixels > fewestPixels/4 {
		l.perPixel = (l.perPixel + max(crossing.Seconds(), 0)/float64(f.pixels)) / 2
	}
	if l.latency == 0 || trip < l.latency {
		l.latency = min(trip, tolerable) // or a slow first picture would pass for distance
	}
	l.flying = l.flying[1:]
	l.landed = now
	<-l.room
}

// tooSlowFor reports whether a picture had better be sent smaller at first.
func (l *link) tooSlowFor(pixels int) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return pixels > fewestPixels && l.perPixel*float64(pixels) > tolerable.Seconds()
}

// halve averages each square of four pixels.
func halve(picture *image.RGBA) *image.RGBA {
	half := image.NewRGBA(image.Rectangle{Max: picture.Rect.Size().Div(2)})
	for y := range half.Rect.Dy() {
		upper, lower := picture.Pix[2*y*picture.Stride:], picture.Pix[(2*y+1)*picture.Stride:]
		row := half.Pix[y*half.Stride:][:half.Stride]
		for i := range row {
			k := 2*i - i%4
			row[i] = uint8((int(upper[k]) + int(upper[k+4]) + int(lower[k]) + int(lower[k+4]) + 2) / 4)
		}
	}
	return half
}
