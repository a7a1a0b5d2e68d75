package html

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/transforms"
)

func (f *file) tooLarge(size float64) error {
	const margin = 1.25 // the size is a guess, and frames that lie further apart share less
	frames := "its one frame"
	if f.count > 1 {
		frames = fmt.Sprintf("its %d frames", f.count)
	}
	most := float64(f.mostBytes)
	return f.refusal(margin*size/most, "the page would take about %.0f MB for %s, and one file holds at most %g MB", math.Ceil(size/1e6), frames, most/1e6)
}

// refusal adds to a cause how many states each selector has, and how to divide the frames by some excess.
func (f *file) refusal(excess float64, format string, args ...any) error {
	e := diag.Errorf(diag.Pos{}, format, args...)
	selectors := stepped(f.display)
	var counts []string
	for _, s := range selectors {
		counts = append(counts, fmt.Sprintf("%d of %s", s.Len(), diag.List(s.Names)))
	}
	if counts != nil {
		e.Cause += " (" + strings.Join(counts, " × ") + ")"
	}
	if flags := cuts(selectors, excess); flags != "" {
		return e.Fix("keep fewer states with %s (a count or a list), or explore them all with avid serve", flags)
	}
	return e.Fix("show less with --show or a smaller --size, or explore it with avid serve")
}

// cuts gives the flags that shorten the longest selectors until the excess has gone, or none if it cannot.
func cuts(selectors []*transforms.Selector, excess float64) string {
	const fewest = 2
	var flags []string
	slices.SortStableFunc(selectors, func(a, b *transforms.Selector) int { return cmp.Compare(b.Len(), a.Len()) })
	for _, s := range selectors {
		if excess <= 1 || s.Len() <= fewest {
			break
		}
		if s.Substituted {
			flags = append(flags, fmt.Sprintf("--map %s=%s", s.Names[0], s.Atom))
		}
		kept := max(int(float64(s.Len())/excess), fewest)
		flags = append(flags, fmt.Sprintf("--set %s.states=%d", s.Atom, kept))
		excess /= float64(s.Len()) / float64(kept)
	}
	if excess > 1 {
		return ""
	}
	return strings.Join(flags, " ")
}
