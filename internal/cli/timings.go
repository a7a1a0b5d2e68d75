package cli

import (
	"time"

	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/timing"
)

// reportTimings lists the stages that ran, then the whole time and the peak of memory.
func (t *terminal) reportTimings(clock *timing.Clock, total time.Duration) {
	const line = "%-8s %9.1f ms"
	for stage, spent := range clock.Spent() {
		if spent > 0 {
			t.say(line+" %4.0f%%", timing.Stage(stage), spent.Seconds()*1000, 100*spent.Seconds()/total.Seconds())
		}
	}
	t.say(line, "total", total.Seconds()*1000)
	if peak := budget.Peak(); peak > 0 {
		t.say("%-8s %9.1f MB", "memory", float64(peak)/float64(budget.MB))
	}
}
