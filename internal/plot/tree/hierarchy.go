// Package tree shows a view whose selectors are laid out as boxes, a treemap or a sunburst. It
// decides which selectors nest and what each range does, and hands the leaves to package partition.
package tree

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/avid/avid/internal/base/dataflow"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/tree/partition"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

var layouts = map[mapping.As]partition.Layout{mapping.Box: partition.Boxes, mapping.Treemap: partition.Treemap, mapping.Sunburst: partition.Sunburst}

// Hierarchy is the selectors of a view that are laid out. It is safe for concurrent use.
type Hierarchy struct {
	As     mapping.As
	Levels []int // the places of those selectors among the view's, outermost first

	view   *transforms.View
	ranges encode.Dimensions // those that have channels
	// name spells a state of a selector.
	name func(s *transforms.Selector, state int) string

	mu    sync.Mutex
	whole *survey
	trees map[dataflow.List[int]]*partition.Tree // by the states of the other selectors
}

// New finds the hierarchy of a view, or gives nil if it has none.
func New(v *transforms.View, m *mapping.Mapping, name func(s *transforms.Selector, state int) string) (*Hierarchy, error) {
	h := &Hierarchy{view: v, name: name}
	for i, s := range v.Selectors {
		switch as := m.Layout(s.Atom); {
		case as == "" || s.Pinned:
		case h.Levels != nil && as != h.As:
			first := h.Selector(0).Atom
			return nil, diag.Errorf(s.Settings.Pos["as"], "%s is laid out as %s and %s as %s, but one view has one layout", first, h.As, s.Atom, as).
				Fix("give the layout to %s alone; the selectors after it follow", first)
		default:
			h.As = as
			h.Levels = append(h.Levels, i)
		}
	}
	if h.Levels == nil {
		return nil, nil
	}
	return h, h.findRanges()
}

// Selector gives that of a level, counted from 0.
func (h *Hierarchy) Selector(level int) *transforms.Selector {
	return h.view.Selectors[h.Levels[level]]
}

// Has reports whether a selector is laid out. A nil Hierarchy has none.
func (h *Hierarchy) Has(s *transforms.Selector) bool {
	return h != nil && slices.ContainsFunc(h.Levels, func(i int) bool { return h.view.Selectors[i] == s })
}

var leafWays = []mapping.As{mapping.Size, mapping.Color, mapping.Opacity, mapping.Label}

func (h *Hierarchy) findRanges() error {
	first := h.Selector(0)
	var sized *transforms.Dimension
	for _, d := range h.view.Dimensions {
		if d.Atom.Kind == mapping.Space {
			return diag.Errorf(first.Settings.Pos["as"], "as: %s leaves no room for axes, but %s is on %s", h.As, diag.List(d.Names), d.Atom).
				Fix("map it to a range, a selector or T; or use %s.as=panels", first.Atom)
		}
		pos := d.Settings.Pos["as"]
		for _, as := range d.Settings.As {
			switch {
			case !slices.Contains(leafWays, as):
				return diag.Errorf(pos, "%s cannot be drawn with as: %s in a %s layout", d.Atom, as, h.As).Fix("choose from size, color, opacity and label")
			case as != mapping.Size:
			case !isAmount(d):
				return diag.Errorf(pos, "%s is not an amount, so it cannot size a %s layout", diag.List(d.Names), h.As).Fix("use color or label")
			case sized != nil && sized != d:
				return diag.Errorf(pos, "%s and %s both have as: size, but a leaf has one area", sized.Atom, d.Atom).Fix("use color or label for one of them")
			default:
				sized = d
			}
		}
		if encode.Drawn(d) {
			h.ranges = append(h.ranges, d)
		}
	}
	return nil
}

func isAmount(d *transforms.Dimension) bool {
	return d.Labels == nil && d.Calendar == "" && d.Settings.Scale != mapping.Category
}

// chooseWays gives each range its ways. Of those that the user left open, the first that could be an
// area is the size, the next is the colour, and the rest are written in the labels.
func (h *Hierarchy) chooseWays(first *leaves) (ways [][]mapping.As) {
	for _, d := range h.ranges {
		ways = append(ways, d.Settings.As)
	}
	for i, d := range h.ranges {
		switch {
		case len(ways[i]) > 0:
		case wayIndex(ways, mapping.Size) < 0 && isAmount(d) && d.Settings.Colormap == nil && !slices.ContainsFunc(first.values[i], func(v float64) bool { return v < 0 }):
			ways[i] = []mapping.As{mapping.Size}
		case wayIndex(ways, mapping.Color) < 0:
			ways[i] = []mapping.As{mapping.Color}
		default:
			ways[i] = []mapping.As{mapping.Label}
		}
	}
	return ways
}

// wayIndex gives the place of the first range that is drawn in some way, or -1.
func wayIndex(ways [][]mapping.As, as mapping.As) int {
	return slices.IndexFunc(ways, func(own []mapping.As) bool { return slices.Contains(own, as) })
}

// Start gives the path to the branch that the mapping zooms in on, by choosing its states.
func (h *Hierarchy) Start(choices []mapping.Choice) (path []int, notes []string) {
	for level, i := range h.Levels {
		s := h.view.Selectors[i]
		switch {
		case !slices.ContainsFunc(choices, func(c mapping.Choice) bool { return chooses(c, s) }):
		case level == len(path) && level < len(h.Levels)-1:
			path = append(path, h.view.Start[i])
		default:
			notes = append(notes, fmt.Sprintf("%s is laid out, so all its states show; set %s.as=menu to choose one", diag.List(s.Names), s.Atom))
		}
	}
	return path, notes
}

// Chooses reports whether a choice is of a selector that is laid out.
func (h *Hierarchy) Chooses(c mapping.Choice) bool {
	return slices.ContainsFunc(h.view.Selectors, func(s *transforms.Selector) bool { return h.Has(s) && chooses(c, s) })
}

func chooses(c mapping.Choice, s *transforms.Selector) bool {
	return slices.Contains(s.Names, c.Name) || c.Name == s.Atom.String()
}

const pathSeparator = " › "

// spell writes a path of states.
func (h *Hierarchy) spell(path []int) string {
	names := make([]string, len(path))
	for level, state := range path {
		names[level] = h.name(h.Selector(level), state)
	}
	return strings.Join(names, pathSeparator)
}
