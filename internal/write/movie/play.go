package movie

import (
	"context"
	"image"

	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/stream"
)

// slot is the memory of one frame under way.
type slot struct {
	image   *image.RGBA
	drawn   chan struct{} // tells the next frame, which is encoded against this one
	encoded []byte
}

// play draws, encodes and writes the frames from lo up to hi.
func (f *film) play(ctx context.Context, e encoder) error {
	ahead := f.ahead()
	// A frame is needed until the next has been written, hence the extra slot.
	slots := make([]slot, ahead+1)
	for i := range slots {
		slots[i].drawn = make(chan struct{}, 1)
	}
	// After a failure or a panic, a frame may never be drawn, and the next must not wait for it.
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	step := func(work func() error) (err error) {
		ok := false
		defer func() {
			if !ok {
				stop(err)
			}
		}()
		err = work()
		ok = err == nil
		return err
	}

	if before := &slots[ahead]; f.lo > 0 { // the first frame is encoded against one that another part writes
		var err error
		before.image, err = f.draw(ctx, nil, f.lo-1)
		if err != nil {
			return err
		}
		before.drawn <- struct{}{}
	}

	err := stream.Ordered(ctx, f.hi-f.lo, ahead, func(i int) (*slot, error) {
		this, before := &slots[i%len(slots)], &slots[(i+ahead)%len(slots)]
		return this, step(func() error { return f.encode(ctx, e, f.lo+i, this, before) })
	}, func(i int, s *slot) error {
		return step(func() error {
			_, err := e.Write(s.encoded)
			if err == nil && f.Progress != nil {
				f.Progress(i+1, f.hi-f.lo)
			}
			return err
		})
	})
	if err != nil {
		return context.Cause(ctx)
	}
	if f.hi < f.frames {
		return nil
	}
	return e.Close()
}

func (f *film) encode(ctx context.Context, e encoder, i int, this, before *slot) (err error) {
	this.image, err = f.draw(ctx, this.image, i)
	if err != nil {
		return err
	}
	this.drawn <- struct{}{}
	var previous *image.RGBA
	if i > 0 {
		select {
		case <-before.drawn:
			previous = before.image
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	ctx, end := timing.Begin(ctx, timing.Write)
	defer end()
	this.encoded, err = e.Encode(ctx, this.encoded[:0], i, this.image, previous)
	return err
}
