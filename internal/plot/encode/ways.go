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
	flat := !ds.Solid() && ds.Plane() != [2]int{-1, -1}
	for _, c := range channels {
		switch {
		case len(c.As) > 0:
			if flat {
				notes = append(notes, c.fallBack(ds)...)
			}
		case c.Components > 1:
			c.As = []mapping.As{mapping.Vector}
		default:
			as := mapping.Color
			if flat {
				as = c.freeWay(channels)
			}
			c.As = []mapping.As{as}
			if as != mapping.Color {
				notes = append(notes, fmt.Sprintf("colour is taken, so %s is drawn with as: %s; set %s.as to choose", c.Name(), as, c.Atom))
			}
		}
	}
	return channels, notes
}

// freeWay picks colour for a scalar, unless one colour would then hide another.
func (c *Channel) freeWay(channels []*Channel) mapping.As {
	taken := func(ways ...mapping.As) bool {
		return slices.ContainsFunc(channels, func(other *Channel) bool {
			return slices.ContainsFunc(ways, other.Has) && c.Parts.any(func(p Part) bool {
				return slices.Contains(p.Atoms, other.Atom) || other.Parts.any(p.coincides)
			})
		})
	}
	if !taken(mapping.Color, mapping.Bands, mapping.RGB) {
		return mapping.Color
	}
	ways := []mapping.As{mapping.Size, mapping.Opacity}
	switch {
	case categorical(c.Dimension):
		ways = nil
	case c.Parts.any(func(p Part) bool { return p.Form.Field() && p.Pitch[0]*p.Pitch[1] != 0 || p.Form == Mesh }):
		return mapping.Contour
	}
	for _, as := range ways {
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

// fallBack swaps the ways that the channel's samples cannot be drawn in, on a page, for ones that they can.
func (c *Channel) fallBack(ds Dimensions) (notes []string) {
	gridded := len(c.Parts) == 0 || ds.Along(0) != nil && ds.Along(1) != nil &&
		c.Parts.any(func(p Part) bool { return (p.Form.Field() || p.Crowded) && p.roomy() })
	for i, as := range c.As {
		var need string
		switch {
		case as == mapping.Slices:
			c.As[i] = mapping.Color
			need = "three axes"
		case as == mapping.Contour && (!gridded || categorical(c.Dimension)):
			c.As[i] = mapping.Color
			need = "numbers on a grid of at least 2 by 2"
		case as == mapping.Bands && categorical(c.Dimension):
			c.As[i] = mapping.Color
			need = "numbers"
		case as == mapping.Streamline && !gridded:
			c.As[i] = mapping.Vector
			need = "a grid of at least 2 by 2"
		default:
			continue
		}
		notes = append(notes, fmt.Sprintf("as: %s needs %s, so %s is drawn with as: %s", as, need, c.Name(), c.As[i]))
	}
	return notes
}

// roomy reports whether a grid has more than one sample each way.
func (p Part) roomy() bool {
	return p.Form != Cells || p.Spans[0][1] > p.Spans[0][0] && p.Spans[1][1] > p.Spans[1][0]
}

// check rejects the ways that the channel has too few components for.
func (c *Channel) check() error {
	for _, as := range c.As {
		need := map[mapping.As]int{mapping.Vector: 2, mapping.Streamline: 2, mapping.RGB: 3}[as]
		if c.Components < need && need > 1 {
			return diag.Errorf(c.Settings.Pos["as"], "as: %s needs %d components, but %s has %d", as, need, c.Atom, max(c.Components, 1)).
				Fix("map a REAL%dD atom to %s, or map scalars to its components, as in %s.x", need, c.Atom, c.Atom)
		}
	}
	return nil
}
