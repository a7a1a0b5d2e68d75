package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/avid/avid"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/ui/viewer"
)

func init() {
	register("viewer/step", stepsOfTime)
	register("viewer/level", newLevels)
	register("viewer/turn", turnsOfEngine)
	register("viewer/endurance", manyEvents)
}

// The longest that a first frame and a refined one may come after an event, in seconds.
const (
	firstDeadline   = 0.033
	refinedDeadline = 0.200
)

// view opens a file with some settings at 800×600, and uses a viewer of it once that has settled.
func (b *bench) view(path string, settings []string, use func(*viewer.Viewer) error) error {
	source, err := viewer.NewSource(func() (*viewer.Subject, error) {
		f, err := avid.Open(path)
		if err != nil {
			return nil, err
		}
		for _, setting := range settings {
			err = errors.Join(err, f.Mapping.Set(setting))
		}
		return sealed.Open(f)(), err
	})
	if err != nil {
		return err
	}
	defer source.Close()
	v := viewer.New(source)
	if _, err := b.settled(v); err != nil {
		return err
	}
	return use(v)
}

func (b *bench) settled(v *viewer.Viewer) (*viewer.Update, error) {
	u, err := v.Settled(b.ctx)
	if err == nil && u.Mistake != "" {
		err = errors.New(u.Mistake)
	}
	return u, err
}

// latencies sends events, each to a viewer at rest, and prints the time within which nine in ten were shown.
func (b *bench) latencies(work string, v *viewer.Viewer, event func(i int) viewer.Event) error {
	var first, refined []float64
	for i := range 10 * max(b.rounds, 1) {
		before, err := b.settled(v)
		if err != nil {
			return err
		}
		start := time.Now()
		v.Send(event(i))
		for u, shown := before, false; !shown || u.Coarse; {
			u, err = v.Next(b.ctx, u.Serial)
			if err != nil || u.Mistake != "" {
				return errors.Join(err, errors.New("an event showed no frame"))
			}
			if !shown && u.Picture != before.Picture {
				first = append(first, time.Since(start).Seconds())
				shown = true
			}
		}
		refined = append(refined, time.Since(start).Seconds())
	}
	most := func(times []float64) float64 { return slices.Sorted(slices.Values(times))[len(times)*9/10-1] }
	fmt.Print(row{work: work + ": first frame, 90th percentile", peer: "deadline", target: 1, ours: most(first), theirs: firstDeadline})
	fmt.Print(row{work: work + ": refined, 90th percentile", peer: "deadline", target: 1, ours: most(refined), theirs: refinedDeadline})
	return nil
}

func (b *bench) viewAir(use func(*viewer.Viewer) error) error {
	path, err := b.data("netcdf/A1B_north_america.nc")
	if err != nil {
		return err
	}
	return b.view(path, nil, use)
}

func stepsOfTime(b *bench) error {
	return b.viewAir(func(v *viewer.Viewer) error {
		return b.latencies("A step of T", v, func(int) viewer.Event { return viewer.Event{Kind: viewer.Step, Delta: 1} })
	})
}

func newLevels(b *bench) error {
	samples, err := b.land()
	if err != nil {
		return err
	}
	const declaration = "REAL2D position\nREAL height\n" +
		`DATA land (position -> height) FROM "land.raw" WITH (shape = [%d, %[1]d], sample = "uint16")`
	if err := b.write("land.avid", fmt.Appendf(nil, declaration, landSide)); err != nil {
		return err
	}
	low, high := float64(slices.Min(samples)), float64(slices.Max(samples))
	for _, ways := range []string{"contour", "[color, contour]"} {
		settings := []string{"position.to=PXY", "height.to=R1", "R1.as=" + ways, fmt.Sprint("R1.level=", (low+high)/2)}
		err = errors.Join(err, b.view(filepath.Join(b.scratch, "land.avid"), settings, func(v *viewer.Viewer) error {
			return b.latencies("A new level on 4096², as "+ways, v, func(i int) viewer.Event {
				level := low + (high-low)*(float64(i)+0.5)/float64(10*max(b.rounds, 1)+1)
				return viewer.Event{Kind: viewer.Set, Widget: "level:R1", Values: []float64{level}}
			})
		}))
	}
	return err
}

func turnsOfEngine(b *bench) error {
	path, err := b.data("volumes/engine.nhdr")
	if err != nil {
		return err
	}
	return b.view(path, []string{"position.to=P3", "value.to=R1", "R1.as=contour", "R1.level=80"}, func(v *viewer.Viewer) error {
		return b.latencies("A turn of engine's isosurface", v, func(int) viewer.Event { return viewer.Event{Kind: viewer.Orbit, X: 11} })
	})
}

// manyEvents compares the heap after 10,000 events with that after 2,000, by when the cache is full.
func manyEvents(b *bench) error {
	return b.viewAir(func(v *viewer.Viewer) error {
		var heap []float64
		var goroutines []int
		for i := 1; i <= 10_000; i++ {
			x, y := float64(100+i*37%500), float64(100+i*53%400)
			v.Send([]viewer.Event{
				{Kind: viewer.Step, Delta: 1}, {Kind: viewer.Wheel, X: x, Y: y, Delta: 1}, {Kind: viewer.Move, X: x, Y: y},
				{Kind: viewer.Set, Widget: "range:R1", Values: []float64{250, 290 + float64(i)/1000}}, {Kind: viewer.Reset},
			}[i%5])
			if i%3 == 0 || i%2000 == 0 {
				if _, err := b.settled(v); err != nil {
					return err
				}
			}
			if i == 2000 || i == 10_000 {
				time.Sleep(100 * time.Millisecond) // for the prefetch
				runtime.GC()
				var stats runtime.MemStats
				runtime.ReadMemStats(&stats)
				heap = append(heap, float64(stats.HeapAlloc))
				goroutines = append(goroutines, runtime.NumGoroutine())
			}
		}
		fmt.Print(row{
			work: fmt.Sprintf("Live heap after 10,000 events (%d goroutines)", goroutines[1]), ours: heap[1], memory: true,
			peer: fmt.Sprintf("after 2,000 (%d goroutines)", goroutines[0]), theirs: heap[0], target: 0.9,
		})
		return nil
	})
}
