// Package budget says how much memory the process may take, and shares it out.
//
// The budget is the Go runtime's memory limit, so the collector keeps to it too, and a program that
// uses the library sets it as it would for any other purpose. Caches and passes shrink to fit it. What
// must be held whole is checked before it is read.
package budget

import (
	"math"
	"runtime/debug"

	"github.com/avid/avid/internal/base/diag"
)

const (
	// Least is the smallest budget that any work fits.
	Least Bytes = 64 * MB
	// Ample is the budget from which no output depends on it. With less, large solids are drawn from fewer samples.
	Ample Bytes = GB
	// program is what the runtime does not count: the resident pages of the executable.
	program Bytes = 32 * MB
)

// Set makes total the budget of the whole process.
func Set(total Bytes) { debug.SetMemoryLimit(int64(total - program)) }

// Total is the budget of the whole process.
func Total() Bytes { return min(room(), math.MaxInt64-program) + program }

// room is the part of the budget that the work can use.
func room() Bytes { return Bytes(debug.SetMemoryLimit(-1)) }

// Cap gives the lesser of most and the room divided by some number: by 4 for a cache of bytes that may
// take a quarter, or by 100 for things that take 100 bytes each.
func Cap(most, divisor int) int { return int(max(min(int64(most), int64(room())/int64(divisor)), 1)) }

// AtOnce tells how many items, from 1 to most, may be under way together if each takes so many bytes.
func AtOnce(most int, each float64) int {
	return int(max(min(float64(most), float64(room())/2/max(each, 1)), 1))
}

// Check refuses to hold so many bytes if they would leave no room to work in. What names them, and the
// remedy is an alternative to more memory.
func Check(pos diag.Pos, bytes float64, what, remedy string) error {
	const slack = 1.25 // for the caches and the garbage
	bytes *= slack
	if bytes <= float64(room()) {
		return nil
	}
	need := Bytes(min(bytes, math.MaxInt64/2)) + program
	return diag.Errorf(pos, "%s needs at least %v of memory, and the budget is %v", what, need.roundedUp(), Total()).
		Fix("%s; or give it more, with --memory", remedy)
}
