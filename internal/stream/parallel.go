package stream

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers is the width of parallel work.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls body in parallel on the chunks [0, grain), [grain, 2·grain), … of [0, n). It stops early
// if ctx ends or a chunk fails, and then returns the error of the first chunk that failed.
func For(ctx context.Context, n, grain int, body func(lo, hi int) error) error {
	return ForWorker(ctx, n, grain, Workers(), func(_, lo, hi int) error { return body(lo, hi) })
}

// ForWith is For with scratch space, made once for each worker that gets a chunk.
func ForWith[S any](ctx context.Context, n, grain int, scratch func() S, body func(s S, lo, hi int) error) error {
	workers := Workers()
	spaces := make([]S, workers)
	made := make([]bool, workers)
	return ForWorker(ctx, n, grain, workers, func(w, lo, hi int) error {
		if !made[w] {
			spaces[w] = scratch()
			made[w] = true
		}
		return body(spaces[w], lo, hi)
	})
}

// ForWorker is For on at most the given number of workers, and tells body which of them it runs on.
// It suits scratch space that outlives one loop.
func ForWorker(ctx context.Context, n, grain, workers int, body func(worker, lo, hi int) error) error {
	grain = max(grain, 1)
	chunks := (n + grain - 1) / grain
	var (
		next    atomic.Int64
		failure firstError
		team    crew
	)
	work := func(worker int) {
		for !failure.set.Load() && !team.panicked() {
			chunk := int(next.Add(1)) - 1
			if chunk >= chunks {
				return
			}
			err := ctx.Err()
			if err == nil {
				err = body(worker, chunk*grain, min(n, (chunk+1)*grain))
			}
			if err != nil {
				failure.record(chunk, err)
			}
		}
	}
	workers = min(workers, chunks)
	if workers <= 1 {
		work(0)
		return failure.err
	}
	// The caller only waits. If it worked too, the goroutine started last would sit in the caller's
	// run queue, which an idle thread is slow to rob.
	for worker := range workers {
		team.start(func() { work(worker) }, nil)
	}
	team.wait()
	return failure.err
}

// firstError keeps the error of the lowest chunk. Chunks start in order, so that is the one that a
// serial loop would have met.
type firstError struct {
	set   atomic.Bool
	mu    sync.Mutex
	chunk int
	err   error
}

func (f *firstError) record(chunk int, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.err == nil || chunk < f.chunk {
		f.chunk = chunk
		f.err = err
	}
	f.set.Store(true)
}
