package transforms

import (
	"slices"

	"github.com/avid/avid/mapping"
)

// piece is a view of one value of a transformed object. For each combination of the states of its
// arrays, it puts the value at one place. The object is all its pieces, composited where they meet.
type piece struct {
	geometry
	needs []condition

	atom  mapping.Atom // the range, or its component, that it gives a value to
	value *slot        // nil for MEMBER
	// origin is where the value arose. It counts once at a place for each state of the arrays around
	// its origin, however many of the piece's samples bring it there.
	origin  *site
	painted bool // embed put it wherever other pieces are
}

// geometry is where the samples of a piece lie.
type geometry struct {
	arrays []*site // each after those around it
	// space has, for each axis, one coordinate or the vertices of a shape. An axis that the object has
	// and the piece lacks is at its minimal state.
	space   [3][]*slot
	choices []choice
}

// choice keeps a piece to where a scalar or a domain has the selected state.
type choice struct {
	selector mapping.Atom
	use      *use
}

// condition holds where at least one of its slots is not MISSING.
type condition []*slot

func (c condition) series() []series {
	var all []series
	for _, slot := range c {
		all = append(all, slot.series)
	}
	return all
}

func (g *geometry) equal(h *geometry) bool {
	return slices.Equal(g.arrays, h.arrays) && slices.Equal(g.choices, h.choices) &&
		slices.EqualFunc(g.space[:], h.space[:], slices.Equal)
}

// locate makes a scalar or a domain the piece's place on a display domain. Pieces share their slices,
// so none is appended to in place.
func (g *geometry) locate(on mapping.Atom, u *use) {
	if on.Kind != mapping.Space {
		g.choices = append(slices.Clip(g.choices), choice{on, u})
		return
	}
	for _, c := range u.slots {
		axis := c.to.Axes()[0]
		g.space[axis] = append(slices.Clip(g.space[axis]), c)
	}
}

// enclose makes the piece range over the states of an array around it.
func (g *geometry) enclose(array *site) {
	if array.array && !slices.Contains(g.arrays, array) {
		g.arrays = append([]*site{array}, g.arrays...)
	}
}

func (p *piece) need(c condition) { p.needs = append(slices.Clip(p.needs), c) }

func member(origin *site) *piece { return &piece{atom: mapping.TWO, origin: origin} }

// footprints gives pieces without values that lie wherever the given ones have a value. Painted pieces
// lie within the others, so they add nothing.
func footprints(pieces []*piece) []*piece {
	var prints []*piece
	var values []condition // of each print; nil where it is always MEMBER
	for _, p := range pieces {
		if p.painted {
			continue
		}
		i := slices.IndexFunc(prints, func(f *piece) bool {
			return f.equal(&p.geometry) && slices.EqualFunc(f.needs, p.needs, slices.Equal)
		})
		switch {
		case i < 0 && p.value == nil:
			prints = append(prints, &piece{geometry: p.geometry, needs: p.needs})
			values = append(values, nil)
		case i < 0:
			prints = append(prints, &piece{geometry: p.geometry, needs: p.needs})
			values = append(values, condition{p.value})
		case p.value == nil:
			values[i] = nil
		case values[i] != nil:
			values[i] = append(values[i], p.value)
		}
	}
	for i, c := range values {
		if c != nil {
			prints[i].need(c)
		}
	}
	return prints
}

// paint puts the value of a piece that has no place in space all over a footprint.
func (p *piece) paint(footprint *piece) *piece {
	painted := *p
	painted.arrays = slices.Concat(footprint.arrays, p.arrays)
	painted.space = footprint.space
	painted.choices = slices.Concat(footprint.choices, p.choices)
	painted.needs = slices.Concat(footprint.needs, p.needs)
	painted.painted = true
	return &painted
}
