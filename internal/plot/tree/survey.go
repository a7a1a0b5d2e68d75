package tree

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

const (
	// A survey reads about mostSurveyed leaves, in no more than mostFrames frames.
	mostSurveyed = 1 << 24
	mostFrames   = 2000
	// mostTrees are kept for the states of the selectors that are not laid out.
	mostTrees = 32
)

// survey is what holds for all frames.
type survey struct {
	ways    [][]mapping.As // of each range
	frames  int            // the most that are worth reading
	tree    *partition.Tree
	extents transforms.Extents
	notes   []string
}

// surveyed reads all frames, or a sample of them, the first time that it is called.
func (h *Hierarchy) surveyed(ctx context.Context) (*survey, error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.whole != nil {
		return h.whole, nil
	}
	origin := make(transforms.Selection, len(h.view.Selectors)) // not Start, or choosing a state could change the ways
	first, err := h.read(ctx, origin, nil)
	if err != nil {
		return nil, err
	}
	s := &survey{ways: h.chooseWays(first), frames: min(max(mostSurveyed/max(first.len(), 1), 3), mostFrames), extents: transforms.Extents{}}
	selections, sampled := h.selections(origin, s.frames, func(*transforms.Selector) bool { return true })
	shown := first.objects
	left := omissions{}
	s.tree, err = h.grow(ctx, s, selections, func(l *leaves) {
		for i, d := range h.ranges {
			s.extents[d.Atom] = encode.Union(s.extents[d.Atom], transforms.ExtentOf(l.values[i]))
		}
		left.add(l, s.ways)
		if !slices.Equal(shown, l.objects) {
			shown = slices.Compact(slices.Sorted(slices.Values(slices.Concat(shown, l.objects))))
		}
	})
	if err != nil {
		return nil, err
	}
	for atom, x := range s.extents {
		x.Sampled = sampled
		s.extents[atom] = x
	}
	s.notes = h.explain(left, s.ways)
	if absent := slices.DeleteFunc(slices.Clone(h.view.Objects), func(o string) bool { return slices.Contains(shown, o) }); len(absent) > 0 {
		s.notes = append(s.notes, fmt.Sprintf("the layout leaves out %s: only objects with all of its selectors have leaves", diag.List(absent)))
	}
	h.whole = s
	return s, nil
}

// selections lists the frames that differ from one only in some of the selectors that are not laid out.
// Of too many, it gives a fixed sample that begins with the first and the last.
func (h *Hierarchy) selections(from transforms.Selection, most int, varies func(*transforms.Selector) bool) (all []transforms.Selection, sampled bool) {
	var free []int
	count := 1.0
	for i, s := range h.view.Selectors {
		if !h.Has(s) && varies(s) {
			free = append(free, i)
			count = count * float64(s.Len())
		}
	}
	sampled = count > float64(most)
	random := rand.New(rand.NewPCG(1, 2))
	for frame := range int(min(count, float64(most))) {
		selection := slices.Clone(from)
		rest := frame
		for _, i := range free {
			switch states := h.view.Selectors[i].Len(); {
			case !sampled:
				selection[i], rest = rest%states, rest/states
			case frame < 2:
				selection[i] = frame * (states - 1)
			default:
				selection[i] = random.IntN(states)
			}
		}
		all = append(all, selection)
	}
	return all, sampled
}

// grow makes the tree of some frames, and shows each of them to visit.
func (h *Hierarchy) grow(ctx context.Context, s *survey, selections []transforms.Selection, visit func(*leaves)) (*partition.Tree, error) {
	census := partition.NewCensus(len(h.Levels))
	read := func(i int) (*leaves, error) { return h.read(ctx, selections[i], nil) }
	err := stream.Ordered(ctx, len(selections), 0, read, func(_ int, l *leaves) error {
		census.Add(l.states, l.sizes(wayIndex(s.ways, mapping.Size)))
		visit(l)
		return nil
	})
	return census.Tree(h.order), err
}

// order keeps numbers and dates in their own, except in a treemap, whose rows need the largest first.
func (h *Hierarchy) order(level int) partition.Order {
	switch {
	case h.As == mapping.Treemap:
		return partition.ByShare
	case h.Selector(level).Labels == nil:
		return partition.ByState
	case h.As == mapping.Box:
		return partition.ByPeak
	}
	return partition.ByShare
}

// treeFor gives the tree of a frame. That of all frames serves, unless another selector picks a small
// part of its leaves, as a menu of continents does of countries: then the tree is that of T alone.
func (h *Hierarchy) treeFor(ctx context.Context, s *survey, selection transforms.Selection, frame *leaves) (*partition.Tree, error) {
	overTime, _ := h.selections(selection, s.frames, func(s *transforms.Selector) bool { return s.Atom == mapping.T })
	tree := s.tree
	if slices.ContainsFunc(h.view.Selectors, func(s *transforms.Selector) bool { return !h.Has(s) && s.Atom != mapping.T }) {
		h.mu.Lock()
		defer h.mu.Unlock()
		key := dataflow.ListOf(overTime[0]...)
		tree = h.trees[key]
		if tree == nil {
			var err error
			tree, err = h.grow(ctx, s, overTime, func(*leaves) {})
			if err != nil {
				return nil, err
			}
			if 4*tree.Leaves() >= 3*s.tree.Leaves() {
				tree = s.tree
			}
			if h.trees == nil || len(h.trees) == mostTrees {
				h.trees = map[dataflow.List[int]]*partition.Tree{}
			}
			h.trees[key] = tree
		}
	}
	if tree.Holds(frame.states, frame.sizes(wayIndex(s.ways, mapping.Size))) {
		return tree, nil
	}
	return h.grow(ctx, s, []transforms.Selection{selection}, func(*leaves) {}) // the sample missed some of this frame
}

// fault is a kind of value that a leaf cannot show.
type fault int

const (
	missingSize fault = iota
	zeroSize
	negativeSize
	missingColor
	faults
)

// omissions count each fault over all frames, and keep the path of its first leaf.
type omissions [faults]struct {
	count   int
	example []int
}

func (o *omissions) add(l *leaves, ways [][]mapping.As) {
	size, color := wayIndex(ways, mapping.Size), wayIndex(ways, mapping.Color)
	for leaf, area := range l.sizes(size) {
		kind := missingSize
		switch {
		case area > 0 && color >= 0 && math.IsNaN(l.values[color][leaf]):
			kind = missingColor
		case area > 0 || size < 0:
			continue
		case l.values[size][leaf] == 0:
			kind = zeroSize
		case l.values[size][leaf] < 0:
			kind = negativeSize
		}
		o[kind].count++
		if o[kind].count == 1 {
			o[kind].example = l.path(leaf)
		}
	}
}

func (h *Hierarchy) explain(o omissions, ways [][]mapping.As) (notes []string) {
	for kind, found := range o {
		if found.count == 0 {
			continue
		}
		way := mapping.Size
		outcome := "such a leaf has no area, and is left out"
		if fault(kind) == missingColor {
			way = mapping.Color
			outcome = "such a leaf is grey"
		}
		where := h.spell(found.example)
		if found.count > 1 {
			where += fmt.Sprintf(" and %d more, over all frames", found.count-1)
		}
		value := [faults]string{"MISSING", "zero", "negative", "MISSING"}[kind]
		notes = append(notes, fmt.Sprintf("%s is %s at %s; %s", diag.List(h.ranges[wayIndex(ways, way)].Names), value, where, outcome))
	}
	return notes
}
