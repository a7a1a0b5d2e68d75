package contour

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/internal/stream"
)

// Holes find their polygons without geometry, so ties, slivers and warped grids cannot mislead them.
//
// Picture a scan line just above each row of samples, followed from left to right. A ring has its
// band on its left, so the scan enters the band where a ring crosses downward, and leaves it where one
// crosses upward. A ring is a hole if the first crossing of all its own leaves the band. The crossing
// before that one then entered the same polygon, through its outer ring or through an earlier hole.

// crossing orders the places where rings cross the scan lines. It is a site on the row, and a low bit
// that is set for leaving: where both levels cut one edge, the band lies between them.
type crossing uint64

func (c crossing) leaves() bool { return c&1 != 0 }

// crosses reports where the segment from a to b crosses a scan line, if it does.
func crosses(a, b site) (crossing, bool) {
	height := func(s site) int { _, dj := s.direction(); return 2*s.row() + dj }
	switch from, to := height(a), height(b); {
	case from < to && from%2 == 0:
		return crossing(a)<<1 | 1, true
	case to < from && to%2 == 0:
		return crossing(b) << 1, true
	}
	return 0, false
}

type hole struct {
	ring   int
	first  crossing
	before crossing // the last one that enters the band before first
	beside int      // the ring of that crossing
}

// findHoles returns the holes in the order of the scan.
func findHoles(rings [][]vertex) (holes []hole) {
	for r, ring := range rings {
		first := crossing(math.MaxUint64 - 1) // a sliver that meets no scan line is an outer ring
		for k := range len(ring) - 1 {
			if c, ok := crosses(ring[k].site, ring[k+1].site); ok {
				first = min(first, c)
			}
		}
		if first.leaves() {
			holes = append(holes, hole{ring: r, first: first})
		}
	}
	slices.SortFunc(holes, func(a, b hole) int { return cmp.Compare(a.first, b.first) })
	return holes
}

// findNeighbours offers each entering crossing to the next hole of the scan, which keeps the last.
func findNeighbours(rings [][]vertex, holes []hole) {
	firsts := make([]crossing, len(holes))
	for h := range holes {
		firsts[h] = holes[h].first
	}
	for r, ring := range rings {
		for k := range len(ring) - 1 {
			c, ok := crosses(ring[k].site, ring[k+1].site)
			if !ok || c.leaves() {
				continue
			}
			if h, _ := slices.BinarySearch(firsts, c); h < len(holes) && c >= holes[h].before {
				holes[h].before, holes[h].beside = c, r
			}
		}
	}
}

// nest orders the rings so that each outer one is followed by its holes, and returns where in that
// order each polygon starts, and then the number of rings.
func nest(rings [][]vertex) (order, polygons []int) {
	holes := findHoles(rings)
	if len(holes) > 0 {
		findNeighbours(rings, holes)
	}
	outer, at := make([]int, len(rings)), make([]int, len(rings))
	for r := range outer {
		outer[r] = r
	}
	for _, h := range holes {
		outer[h.ring] = outer[h.beside]
	}
	for _, r := range outer {
		at[r]++
	}
	stream.PrefixSum(at)
	order = make([]int, len(rings))
	for r := range rings {
		if outer[r] == r {
			order[at[r]] = r
			polygons = append(polygons, at[r])
		}
	}
	for _, h := range holes {
		at[outer[h.ring]]++
		order[at[outer[h.ring]]] = h.ring
	}
	return order, append(polygons, len(rings))
}
