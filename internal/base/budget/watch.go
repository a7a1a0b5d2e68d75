package budget

import (
	"context"
	"errors"
	"runtime/metrics"
	"time"

	"github.com/avid/avid/internal/base/diag"
)

var errExceeded = errors.New("over the budget")

// Enforce does some work, and ends its context if what it holds outgrows the budget. That catches what
// cannot be known beforehand, such as the length of contours, sooner than the system would kill the process.
func Enforce(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	go watch(ctx, cancel)
	err := work(ctx)
	if err == nil || !errors.Is(context.Cause(ctx), errExceeded) {
		return err
	}
	return diag.Errorf(diag.Pos{}, "the work has outgrown the memory budget of %v", Total()).
		Fix("show less at once: fewer levels, fewer states (--set PX.states=1000) or fewer --threads; or give it more, with --memory")
}

func watch(ctx context.Context, cancel context.CancelCauseFunc) {
	const collections = 3 // pools keep what they are given through two
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/cycles/total:gc-cycles"}}
	var seen, over uint64 // the last collection, and how many in a row have been seen to leave too much
	for over < collections {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		metrics.Read(samples)
		switch live, cycle := Bytes(samples[0].Value.Uint64()), samples[1].Value.Uint64(); {
		case live <= Total(): // not the room, as what is made during a collection counts as live
			over = 0
		case cycle != seen:
			seen, over = cycle, over+1
		}
	}
	cancel(errExceeded)
}
