// Package html writes a display as one HTML file that needs no server and no network.
//
// The file holds a frame for every combination of the selectors' states. A frame is a short description
// that names blobs: pieces of its SVG picture, its geometry, and its samples for the pointer. A blob is
// named by its content, so whatever frames have in common is stored once.
package html

import (
	"context"
	"io"
	"slices"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// What one file may hold.
const (
	MostBytes  = 100_000_000
	MostFrames = 20_000
)

// Options say how to write.
type Options struct {
	// AtOnce, unless zero, is the most frames that may be under way together.
	AtOnce   int
	Rate     float64 // frames a second, or zero for the default
	Progress func(done, total int)

	mostBytes int
}

// contents is the part of the file that is read first.
type contents struct {
	Width     int        `json:"width"`
	Height    int        `json:"height"`
	Rate      float64    `json:"rate"`
	Selectors []selector `json:"selectors"`
	Start     []int      `json:"start"`
	Frames    []name     `json:"frames"` // the last selector runs fastest
	Notes     []string   `json:"notes"`
	Title     string     `json:"title"`
	Theme     theme      `json:"theme"`
}

// file is one in the making.
type file struct {
	Options
	display *display.Display
	count   int // of frames
	store   store
}

// Write writes every frame of a display, or refuses if they are too many or too large.
func Write(ctx context.Context, w io.Writer, d *display.Display, options Options) error {
	f := &file{Options: options, display: d}
	if f.mostBytes == 0 {
		f.mostBytes = MostBytes
	}
	count := 1.0
	for _, s := range stepped(d) {
		count *= float64(s.Len())
	}
	if count > MostFrames {
		return f.refusal(count/MostFrames, "the page would hold %.0f frames, and one file holds at most %d", count, MostFrames)
	}
	f.count = int(count)
	if err := f.foresee(ctx); err != nil {
		return err
	}
	return f.write(ctx, w)
}

func (f *file) write(ctx context.Context, w io.Writer) error {
	start := f.display.Start()
	drawn, err := f.display.Draw(ctx, start)
	if err != nil {
		return err
	}
	first := sealed.Open(drawn)
	c := contents{
		Width: start.Width, Height: start.Height, Rate: f.Rate, Title: first.Title, Theme: themeOf(first),
		Start: append([]int{}, start.Selection[:len(stepped(f.display))]...), Selectors: selectorsOf(stepped(f.display)),
	}
	page := web.Standalone()
	if err := page.Begin(w, c.Title, c.Theme.Name); err != nil {
		return err
	}
	thinned := false
	produce := func(i int) (*parcel, error) { return f.frame(ctx, i, &f.store) }
	err = stream.Ordered(ctx, f.count, f.AtOnce, produce, func(i int, p *parcel) error {
		c.Frames = append(c.Frames, p.root)
		thinned = thinned || p.thinned
		if err := f.store.write(w, p); err != nil {
			return err
		}
		if f.store.size > f.mostBytes {
			return f.tooLarge(float64(f.store.size) / float64(i+1) * float64(f.count))
		}
		if f.Progress != nil {
			f.Progress(i+1, f.count)
		}
		return nil
	})
	if err != nil {
		return err
	}
	c.Notes = f.display.Notes()
	if len(c.Start) < len(start.Selection) {
		c.Notes = append(c.Notes, "the slices stand still in this file; avid serve has sliders for them")
	}
	if thinned {
		c.Notes = append(c.Notes, "this file holds the volume on a coarser grid than the data's")
	}
	return page.End(w, c)
}

// stepped lists the selectors whose states are frames. The places of slices, which come last, would make too many.
func stepped(d *display.Display) []*transforms.Selector {
	return slices.DeleteFunc(d.Selectors(), func(s *transforms.Selector) bool { return s.Atom.Kind == mapping.Space })
}

// state gives that of frame i.
func (f *file) state(i int) display.State {
	s := f.display.Start()
	for k, selector := range slices.Backward(stepped(f.display)) {
		s.Selection[k], i = i%selector.Len(), i/selector.Len()
	}
	return s
}

// foresee judges the size of a long file from a few frames, so that a hopeless one fails at once.
func (f *file) foresee(ctx context.Context) error {
	const trials, doubt = 5, 1.5
	if f.count < 10*trials {
		return nil
	}
	var trial store
	added := 0 // by the frames that follow a neighbour
	for k := range trials {
		before := 0
		for step := range 2 {
			p, err := f.frame(ctx, (f.count-2)*k/(trials-1)+step, &trial)
			if err != nil {
				return err
			}
			before = trial.size
			if err := trial.write(io.Discard, p); err != nil {
				return err
			}
		}
		added += trial.size - before
	}
	if size := float64(added) / trials * float64(f.count); size > doubt*float64(f.mostBytes) {
		return f.tooLarge(size)
	}
	return nil
}
