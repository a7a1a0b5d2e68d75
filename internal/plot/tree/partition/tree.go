// Package partition lays trees out as nested boxes, treemaps and sunbursts.
//
// A tree is flat arrays, level after level. A layout is a few rules that give a node's attributes from
// those of its children or of its parent, and one that draws a node. The traversals that evaluate the
// rules, and the counting and allocation behind the drawing, are shared.
package partition

import (
	"cmp"
	"context"
	"slices"

	"github.com/avid/avid/internal/stream"
)

// Root is the node that holds all the others.
const Root = 0

// Tree is every leaf that some frames have. All leaves are equally deep. Nodes are numbered level by
// level, so the children of a node are consecutive, and so are its descendants on any one level.
// It is not changed once built.
type Tree struct {
	levels  []int     // level k has the nodes from levels[k] up to levels[k+1]
	first   []int32   // the children of n are those from first[n] up to first[n+1]
	edges   []edge    // that lead to each node
	typical []float64 // a node's share of the whole, summed over the frames
	peak    []float64 // a leaf's greatest size in any frame; the sum of those, for a branch
	nodes   map[edge]int32
}

// edge leads from a node to the child that has some state.
type edge struct{ parent, state int32 }

// Len counts the nodes.
func (t *Tree) Len() int { return len(t.edges) }

// Depth is the level of the leaves. That of the root is 0.
func (t *Tree) Depth() int { return len(t.levels) - 2 }

// Leaves counts the leaves, which are the last nodes.
func (t *Tree) Leaves() int { return t.Len() - t.levels[t.Depth()] }

// IsLeaf reports whether a node is on the last level.
func (t *Tree) IsLeaf(n int) bool { return n >= t.levels[t.Depth()] }

// Level counts a node's ancestors.
func (t *Tree) Level(n int) int {
	level := 0
	for n >= t.levels[level+1] {
		level++
	}
	return level
}

// Parent gives the node that holds n. The root is its own.
func (t *Tree) Parent(n int) int { return int(t.edges[n].parent) }

// State tells a node from its siblings.
func (t *Tree) State(n int) int { return int(t.edges[n].state) }

// Children gives the nodes that n holds: those from first up to end.
func (t *Tree) Children(n int) (first, end int) { return int(t.first[n]), int(t.first[n+1]) }

// Child finds the child of n that has some state.
func (t *Tree) Child(n, state int) (child int, ok bool) {
	found, ok := t.nodes[edge{int32(n), int32(state)}]
	return int(found), ok
}

// Find gives the node of one of a frame's leaves, whose states are as for a Census.
func (t *Tree) Find(states [][]int, leaf int) (node int, ok bool) {
	for _, level := range states {
		node, ok = t.Child(node, level[leaf])
		if !ok {
			break
		}
	}
	return node, ok
}

// Holds reports whether the tree has a node for each of a frame's leaves that has a size.
func (t *Tree) Holds(states [][]int, sizes []float64) bool {
	for leaf, size := range sizes {
		if _, ok := t.Find(states, leaf); size > 0 && !ok {
			return false
		}
	}
	return true
}

// Ancestry lists the nodes on the way from the root to n, without the root.
func (t *Tree) Ancestry(n int) (nodes []int) {
	for ; n != Root; n = t.Parent(n) {
		nodes = append(nodes, n)
	}
	slices.Reverse(nodes)
	return nodes
}

// Up evaluates a rule at each branch, after it has been at the branch's children.
func (t *Tree) Up(ctx context.Context, top int, rule func(n int)) error {
	for level := t.Depth() - 1; level >= t.Level(top); level-- {
		if err := t.across(ctx, top, level, rule); err != nil {
			return err
		}
	}
	return nil
}

// Down evaluates a rule at each branch, after it has been at the branch's parent.
func (t *Tree) Down(ctx context.Context, top int, rule func(n int)) error {
	for level := t.Level(top); level < t.Depth(); level++ {
		if err := t.across(ctx, top, level, rule); err != nil {
			return err
		}
	}
	return nil
}

// grain is about how many nodes are worth handing to a thread.
const grain = 4096

// across evaluates a rule, in parallel, at the nodes of one level under top. So a rule may set the
// attributes of its node and of that node's children, and no others.
func (t *Tree) across(ctx context.Context, top, level int, rule func(n int)) error {
	first, end := t.span(top, level)
	children := int(t.first[end] - t.first[first])
	return stream.For(ctx, end-first, grain*(end-first)/max(children, 1), func(lo, hi int) error {
		for n := first + lo; n < first+hi; n++ {
			rule(n)
		}
		return nil
	})
}

// span gives the nodes of one level that are under top, or top itself.
func (t *Tree) span(top, level int) (first, end int) {
	first, end = top, top+1
	for range level - t.Level(top) {
		first, end = int(t.first[first]), int(t.first[end])
	}
	return first, end
}

// Census gathers the leaves of many frames, so that one tree serves them all and their cells hold still.
type Census struct {
	depth   int
	entries []entry
	known   map[edge]int32
}

type entry struct {
	edge
	typical, peak float64
}

// NewCensus begins one of leaves that are so many levels deep, at least one.
func NewCensus(depth int) *Census {
	return &Census{depth: depth, entries: make([]entry, 1), known: map[edge]int32{}}
}

// Add takes in one frame. States has each leaf's state on each level, outermost first. Sizes are finite
// and not negative, and a leaf without any is left out.
func (c *Census) Add(states [][]int, sizes []float64) {
	total := 0.0
	for _, size := range sizes {
		total += size
	}
	for leaf, size := range sizes {
		if size == 0 {
			continue
		}
		at := int32(Root)
		for _, level := range states {
			at = c.child(edge{at, int32(level[leaf])})
			c.entries[at].typical += size / total
		}
		if rise := size - c.entries[at].peak; rise > 0 {
			c.entries[at].peak = size
			for at = c.entries[at].parent; at != Root; at = c.entries[at].parent {
				c.entries[at].peak += rise
			}
		}
	}
}

func (c *Census) child(e edge) int32 {
	at, ok := c.known[e]
	if !ok {
		at = int32(len(c.entries))
		c.known[e] = at
		c.entries = append(c.entries, entry{edge: e})
	}
	return at
}

// Order is a way to sort siblings. Those that tie go by their states.
type Order uint8

// The orders. A Treemap needs ByShare.
const (
	ByShare Order = iota // the typically largest first
	ByPeak               // by the sum of their leaves' greatest sizes, largest first
	ByState
)

// Tree arranges what has been gathered. Order gives that of each level, counted from 0 under the root.
func (c *Census) Tree(order func(level int) Order) *Tree {
	children := make([][]int32, len(c.entries))
	for i, e := range c.entries[1:] {
		children[e.parent] = append(children[e.parent], int32(i+1))
	}
	t := &Tree{levels: []int{0}, edges: make([]edge, 1), nodes: make(map[edge]int32, len(c.entries))}
	queue := []int32{Root} // the entry of each node
	for level := range c.depth + 1 {
		first, end := t.levels[level], len(queue)
		for n := first; n < end; n++ {
			own := children[queue[n]]
			if len(own) > 1 {
				c.sort(own, order(level))
			}
			t.first = append(t.first, int32(len(queue)))
			for _, i := range own {
				e := edge{int32(n), c.entries[i].state}
				t.nodes[e] = int32(len(queue))
				t.edges = append(t.edges, e)
				queue = append(queue, i)
			}
		}
		t.levels = append(t.levels, end)
	}
	t.first = append(t.first, int32(len(queue)))
	for _, i := range queue {
		t.typical, t.peak = append(t.typical, c.entries[i].typical), append(t.peak, c.entries[i].peak)
	}
	return t
}

func (c *Census) sort(siblings []int32, order Order) {
	slices.SortFunc(siblings, func(i, j int32) int {
		a, b := &c.entries[i], &c.entries[j]
		by := [...]int{ByShare: cmp.Compare(b.typical, a.typical), ByPeak: cmp.Compare(b.peak, a.peak), ByState: 0}
		return cmp.Or(by[order], cmp.Compare(a.state, b.state))
	})
}
