package contour

import (
	"context"

	"github.com/avid/avid/internal/stream"
)

// byLevel sorts the fragments of all strips by level, and keeps their order within each.
func byLevel(strips []strip, levels int) [][]fragment {
	counts := make([]int, levels)
	for _, s := range strips {
		for k := range s {
			counts[s[k].level]++
		}
	}
	sorted := make([][]fragment, levels)
	for level, count := range counts {
		sorted[level] = make([]fragment, 0, count)
	}
	for _, s := range strips {
		for _, f := range s {
			sorted[f.level] = append(sorted[f.level], f)
		}
	}
	return sorted
}

// joints are the keys at which a fragment meets the one before it and the one after.
func (f *fragment) joints() (from, to site) {
	const upper = 1 << 63
	from, to = f.vertices[0].site, f.vertices[len(f.vertices)-1].site
	if f.backward {
		from, to = to, from
	}
	if f.fromUpper {
		from |= upper
	}
	if f.toUpper {
		to |= upper
	}
	return from, to
}

// link finds the fragment that follows each, or -1, and whether each follows some other. Lines keep
// the inside on their left, so at most one starts at any joint.
func link(fragments []fragment) (next []int, follows []bool) {
	open := 0
	for k := range fragments {
		if !fragments[k].closed {
			open++
		}
	}
	starts := make(map[site]int, open)
	for k := range fragments {
		if f := &fragments[k]; !f.closed {
			from, _ := f.joints()
			starts[from] = k
		}
	}
	next = make([]int, len(fragments))
	follows = make([]bool, len(fragments))
	for k := range fragments {
		n := k
		found := true
		if f := &fragments[k]; !f.closed {
			_, to := f.joints()
			n, found = starts[to]
		}
		next[k] = -1
		if found {
			next[k] = n
			follows[n] = true
		}
	}
	return next, follows
}

// chains is a list of paths, each made of fragments that share a vertex with their neighbours.
type chains struct {
	fragments []fragment
	order     []int // of the fragments, path after path
	starts    []int // of each path in order, and then its length
	closed    []bool
}

// join chains fragments into paths: the open ones first, and then the rings.
func join(fragments []fragment) chains {
	next, follows := link(fragments)
	c := chains{fragments: fragments, order: make([]int, 0, len(fragments)), starts: []int{0}}
	used := make([]bool, len(fragments))
	for _, closed := range [2]bool{false, true} {
		for head := range fragments {
			if used[head] || follows[head] != closed {
				continue
			}
			for k := head; k >= 0 && !used[k]; k = next[k] {
				used[k] = true
				c.order = append(c.order, k)
			}
			c.starts = append(c.starts, len(c.order))
			c.closed = append(c.closed, closed)
		}
	}
	return c
}

// path lists the fragments of path p.
func (c chains) path(p int) []int { return c.order[c.starts[p]:c.starts[p+1]] }

// place counts the points of each path, allocates them once, and fills them in.
func (c chains) place(grid *placement) Paths {
	paths := Paths{Starts: make([]int, len(c.starts))}
	for p := range paths.Len() {
		paths.Starts[p] = 1
		for _, k := range c.path(p) {
			paths.Starts[p] += len(c.fragments[k].vertices) - 1
		}
	}
	paths.XY = make([]float64, 2*stream.PrefixSum(paths.Starts))
	for p := range paths.Len() {
		xy := paths.Path(p)
		for _, k := range c.path(p) {
			vertices := c.fragments[k].vertices
			grid.locate(xy, vertices)
			xy = xy[2*len(vertices)-2:]
		}
		grid.finish(paths.Path(p))
	}
	return paths
}

// joinLines makes the lines of each level from the strips' fragments.
func joinLines(ctx context.Context, grid *placement, levels []float64, strips []strip) ([]Lines, error) {
	fragments := byLevel(strips, len(levels))
	lines := make([]Lines, len(levels))
	err := stream.For(ctx, len(levels), 1, func(k, _ int) error {
		c := join(fragments[k])
		lines[k] = Lines{Level: levels[k], Paths: c.place(grid), Closed: c.closed}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return lines, nil
}
