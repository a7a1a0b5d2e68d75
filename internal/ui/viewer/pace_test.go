package viewer

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/avid/avid/data"
	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/catalog"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// These tests run on a made-up clock, on which only reading takes any time.

// slowFilm is data whose frames each take a while to read, and a viewer of it at rest.
type slowFilm struct {
	data.Source
	*Viewer

	updates []*Update // since the last call of seen

	mu    sync.Mutex
	delay time.Duration
	reads []int // the frames
}

func (f *slowFilm) Read(start, count []int) (data.Column, error) {
	f.mu.Lock()
	f.reads = append(f.reads, start[0])
	delay := f.delay
	f.mu.Unlock()
	time.Sleep(delay)
	return f.Source.Read(start, count)
}

func openSlowFilm(t *testing.T, delay time.Duration) *slowFilm {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	path, m := filepath.Join(t.TempDir(), "film.avid"), &mapping.Mapping{}
	check(os.WriteFile(path, []byte("REAL t, x, v\nSTATES t = 0 .. 99 COUNT 100\nSTATES x = [0, 1]\nDATA film (t -> (x -> v)) = t + x"), 0o600))
	check(m.Map("t=T,x=PX,v=R1"))
	check(m.Set("R1.range=[0,100]"))
	check(m.Set("size=240x160"))
	c, err := catalog.Open(path)
	check(err)
	resolved, err := c.Resolve(m)
	check(err)
	field := &resolved.Objects[0].Root.Range.Range.Fields[0]
	f := &slowFilm{Source: field.Source}
	field.Source = f
	source, err := NewSource(func() (*Subject, error) {
		return &Subject{
			Mapping: m, Close: c.Close, Files: func() []string { return nil }, Notes: func() []string { return nil },
			Atoms:   func(*mapping.Mapping) ([]*typelang.Atom, error) { return nil, nil },
			Explain: func(*mapping.Mapping) (string, error) { return "", nil },
			Display: func(ctx context.Context, m *mapping.Mapping) (*display.Display, error) {
				return display.New(ctx, m, func(m *mapping.Mapping) (*transforms.View, error) {
					return transforms.NewView(ctx, resolved.Objects, m)
				})
			},
		}, nil
	})
	check(err)
	t.Cleanup(source.Close)
	f.Viewer = New(source)
	go f.watch()
	f.seen()
	f.mu.Lock()
	defer f.mu.Unlock()
	f.delay = delay
	return f
}

func (f *slowFilm) watch() {
	for u, err := f.Next(context.Background(), 0); err == nil; u, err = f.Next(context.Background(), u.Serial) {
		f.updates = append(f.updates, u)
	}
}

// seen waits for all work to end, and gives what has been read and published since it was last called.
func (f *slowFilm) seen() (reads []int, updates []*Update) {
	time.Sleep(time.Hour)
	synctest.Wait()
	reads, updates, f.reads, f.updates = f.reads, f.updates, nil, nil
	return reads, updates
}

func (f *slowFilm) scrub(frame int, held bool) {
	f.Send(Event{Kind: Set, Widget: "select:t", Index: []int{frame}, Moving: held})
	synctest.Wait()
}

func frameOf(u *Update) int { return u.Widgets[0].Axes[0].Index }

func TestTheNextFrameIsReadAhead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := openSlowFilm(t, time.Second)
		for frame := 1; frame < 4; frame++ {
			f.Send(Event{Kind: Step, Delta: 1})
			synctest.Wait() // no time passes
			shown := frameOf(f.updates[0])
			if reads, _ := f.seen(); shown != frame || !slices.Equal(reads, []int{frame + 1}) {
				t.Errorf("a step to %d shows %d at once, and reads %v", frame, shown, reads)
			}
		}
	})
}

func TestAStalePictureIsGivenUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := openSlowFilm(t, 4*patience)
		for _, frame := range []int{10, 20, 30} {
			f.scrub(frame, false)
		}
		reads, updates := f.seen()
		if !slices.Equal(reads, []int{10, 30, 31}) || frameOf(updates[len(updates)-1]) != 30 ||
			slices.ContainsFunc(updates, func(u *Update) bool { return frameOf(u) == 10 }) {
			t.Errorf("the frames %v were read, or a stale one was shown", reads)
		}
		if !updates[0].Busy || updates[len(updates)-1].Busy {
			t.Error("the viewer does not say when it is busy")
		}
	})
}

func TestASlowDragIsCoarseUntilItRests(t *testing.T) {
	for delay, wantCoarse := range map[time.Duration]bool{brisk / 2: false, 2 * brisk: true} {
		synctest.Test(t, func(t *testing.T) {
			f := openSlowFilm(t, delay)
			f.scrub(10, true) // which tells what a fine picture costs
			f.seen()
			for frame := 20; frame < 60; frame += 10 {
				f.scrub(frame, true)
				time.Sleep(delay + heldRest/2)
				if u, _ := f.Next(t.Context(), 0); frameOf(u) != frame || u.Coarse != wantCoarse {
					t.Errorf("at %v a frame, a drag to %d shows %d, coarse %v", delay, frame, frameOf(u), u.Coarse)
				}
			}
			if _, updates := f.seen(); frameOf(updates[len(updates)-1]) != 50 || updates[len(updates)-1].Coarse {
				t.Errorf("at %v a frame, the last picture is not the fine one", delay)
			}
		})
	}
}
