package transforms

// Which frames are worth keeping, and what they cost.

import (
	"fmt"
	"slices"
)

// mostKept bounds the bytes of an object's frames that are kept.
const mostKept = 512 << 20

// isWorthKeeping reports whether the object's frames pool many samples over unmapped domains.
func (o *object) isWorthKeeping() bool {
	pools := func(p *piece) bool {
		coordinates := slices.Concat(p.space[:]...)
		isApart := slices.ContainsFunc(coordinates, func(c *slot) bool { return c.ownAxis() == nil && !c.pools })
		return slices.ContainsFunc(coordinates, (*slot).combines) || p.value != nil && !isApart && len(p.origin.unmapped()) > 0
	}
	if !slices.ContainsFunc(o.root.pieces, pools) {
		return false
	}
	samples, err := o.pooledSamples.get(o.samplesInFrame)
	return err == nil && samples > fileBlock/4
}

func (o *object) keyOf(selection Selection) string { return fmt.Sprint(take(selection, o.selectors())) }

// bytes is about the memory that a strand holds: its results if it is combined, and else its lookups.
func (s *strand) bytes() int {
	n := 0
	if s.combined {
		n = size(s.index.shape()) * (len(s.values) + len(s.coordinates()))
	}
	for _, l := range s.index.lookups {
		n += len(l.at)
	}
	return 8*n + 1024
}
