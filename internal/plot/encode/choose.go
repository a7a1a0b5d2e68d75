package encode

import (
	"fmt"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Drawn reports whether a dimension needs a channel. TWO says only where things are, unless it counts them.
func Drawn(d *transforms.Dimension) bool {
	s := d.Settings
	return d.Atom.Kind == mapping.Range ||
		d.Atom.Kind == mapping.Member && (s.Composite == mapping.Count || s.Composite == mapping.Sum || s.Combine != nil)
}

// channels decides how each range atom is drawn, and leaves its scale and colours unset.
func (ds Dimensions) channels(cast Cast) (channels []*Channel, notes []string) {
	for _, d := range ds {
		if Drawn(d) {
			c := &Channel{Dimension: d, As: slices.Clone(d.Settings.As), Caption: Caption(d)}
			for _, p := range cast {
				if slices.Contains(p.Atoms, d.Atom) {
					c.Parts = append(c.Parts, p)
				}
			}
			channels = append(channels, c)
		}
	}
	placed := ds.Plane() != [2]int{-1, -1}
	for _, c := range channels {
		switch {
		case len(c.As) > 0:
			if placed {
				notes = append(notes, c.fallBack(ds)...)
			}
		case c.Components > 1:
			c.As = []mapping.As{mapping.Vector}
		default:
			as := mapping.Color
			if placed && !ds.Solid() {
				as = c.freeWay(channels)
			}
			c.As = []mapping.As{as}
			if as != mapping.Color {
				notes = append(notes, c.taken(mapping.Color))
			}
		}
	}
	for i := 0; placed && i < len(channels); i++ {
		notes = append(notes, channels[i].giveWay(channels)...)
	}
	return channels, notes
}

// giveWay gives up the ways in which other channels draw all the same samples. A sample has one colour and one size.
func (c *Channel) giveWay(channels []*Channel) (notes []string) {
	rival := func(as mapping.As, other *Channel, p Part) bool {
		earlier := other.Atom.Compare(c.Atom) < 0
		switch {
		case other == c || !slices.Contains(p.Atoms, other.Atom):
			return false
		case as == mapping.Size || as == mapping.Slices:
			return earlier && other.Has(as)
		case !slices.Contains(Paints, as) || !c.Fills():
			return false
		case p.Form == Block && other.Has(mapping.Contour): // c colours its isosurfaces
			return false
		}
		return earlier && other.Fills() || other.Has(mapping.Slices) || !p.Form.Field() && other.Directed() && other.Has(mapping.Color)
	}
	hidden := func(as mapping.As) bool {
		return len(c.Parts) > 0 && !c.Parts.any(func(p Part) bool {
			return !slices.ContainsFunc(channels, func(other *Channel) bool { return rival(as, other, p) })
		})
	}
	first := slices.IndexFunc(c.As, hidden)
	if first < 0 {
		return nil
	}
	lost := c.As[first]
	c.As = slices.DeleteFunc(slices.Clone(c.As), hidden)
	if len(c.As) == 0 {
		c.As = []mapping.As{c.freeWay(channels)}
	}
	return []string{c.taken(lost)}
}

// taken tells that the channel is not drawn in some way, because another is.
func (c *Channel) taken(as mapping.As) string {
	what := "colour"
	if as == mapping.Size {
		what = "size"
	}
	return fmt.Sprintf("%s is taken, so %s is drawn with as: %s; set %s.as to choose", what, c.Name(), spellWays(c.As, "and"), c.Atom)
}

// freeWay picks colour for a scalar, unless one colour would then hide another.
func (c *Channel) freeWay(channels []*Channel) mapping.As {
	taken := func(ways ...mapping.As) bool {
		return slices.ContainsFunc(channels, func(other *Channel) bool {
			return other.Has(ways...) && c.Parts.any(func(p Part) bool {
				return slices.Contains(p.Atoms, other.Atom) || other.Parts.any(p.coincides)
			})
		})
	}
	if !taken(Paints...) && !taken(mapping.Slices) {
		return mapping.Color
	}
	free := []mapping.As{mapping.Size, mapping.Opacity}
	switch {
	case c.Components > 1:
		return mapping.Vector
	case categorical(c.Dimension):
		free = nil
	case c.Parts.any(func(p Part) bool { return p.Form.Field() && p.Axes > 1 || p.Crowded }):
		return mapping.Contour
	}
	for _, as := range free {
		if !taken(as) {
			return as
		}
	}
	return mapping.Label
}

// coincides reports whether two grids cover much the same area, so that one would hide the other.
func (p Part) coincides(q Part) bool {
	along := func(side int) bool {
		a, b := p.Cells[side], q.Cells[side]
		return p.global(side) && q.global(side) || min(a[1], b[1])-max(a[0], b[0]) >= 0.8*max(a[1]-a[0], b[1]-b[0])
	}
	return p.Form == Cells && q.Form == Cells && along(0) && along(1)
}

// fallBack swaps the ways that the channel's samples cannot be drawn in for ones that they can.
func (c *Channel) fallBack(ds Dimensions) (notes []string) {
	asked := c.As
	c.As = nil
	for _, as := range asked {
		if w := WayOf(as); !w.suits(c, ds) {
			notes = append(notes, fmt.Sprintf("as: %s needs %s, so %s is drawn with as: %s", as, w.needs.text, c.Name(), w.fallback))
			as = w.fallback
		}
		if !c.Has(as) {
			c.As = append(c.As, as)
		}
	}
	return notes
}

// check rejects the ways that the channel has too few components for.
func (c *Channel) check() error {
	for _, as := range c.Settings.As {
		if need := WayOf(as).components; max(c.Components, 1) < need {
			return diag.Errorf(c.Settings.Pos["as"], "as: %s needs %d components, but %s has %d", as, need, c.Atom, max(c.Components, 1)).
				Fix("map a REAL%dD atom to %s, or map scalars to its components, as in %s.x", need, c.Atom, c.Atom)
		}
	}
	return nil
}

// Menu lists the ways, and pairs of ways, that a viewer offers for a channel. It is nil if there is no choice.
func (e *Encoding) Menu(c *Channel) (menu [][]mapping.As) {
	grid := c.Parts.any(func(p Part) bool { return p.Form.Field() || p.Crowded })
	marks := c.Parts.any(func(p Part) bool { return p.Form == Marks })
	var here occasion
	switch {
	case e.Tree != "" || c.Atom.Kind != mapping.Range || c.Components > 1 && !grid:
	case c.Components > 1:
		here = flows
	case categorical(c.Dimension) && marks && !grid:
		here = namedMarks
	case categorical(c.Dimension):
	case grid && e.Solid():
		here = solidGrids
	case grid && e.Side(0) != nil && e.Side(1) != nil:
		here = flatGrids
	case marks:
		here = numberedMarks
	}
	if here != 0 && c.Parts.any(Part.isMesh) {
		here |= meshes
	}
	offered := slices.DeleteFunc(slices.Clone(ways), func(w Way) bool { return w.menu&here == 0 || !w.suits(c, e.Dimensions) })
	var pairs [][]mapping.As
	for _, w := range offered {
		menu = append(menu, []mapping.As{w.As})
		for _, under := range offered {
			if w.overColor&here != 0 && under.traits&paints != 0 {
				pairs = append(pairs, []mapping.As{under.As, w.As})
			}
		}
	}
	return append(menu, pairs...)
}
