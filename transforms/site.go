package transforms

import (
	"cmp"
	"slices"
	"sync"

	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// site is one occurrence of an atom in a type whose references are expanded: a scalar, or an array's domain.
type site struct {
	atom    *typelang.Atom
	array   bool
	derived bool    // a rewrite added it
	outer   *site   // the nearest array around it
	inner   []*site // of an array, those that it is the nearest around
	slots   []*slot

	weights func() ([]series, error) // cellWeights, found once

	arrayData // for an array, once it is bound to data
}

// slot is one component of a site.
type slot struct {
	site   *site
	part   int
	name   string       // such as "time" or "position.z"
	to     mapping.Atom // one axis, a selector, or a range or one of its components
	whole  bool         // it goes there as a part of its atom, not by an entry of its own
	entry  mapping.Entry
	chosen float64 // the number that `at` gives it, or NaN

	slotOrigin
	slotData // once it is bound to data
}

// use is those components of a site that go to one display atom. Most sites have one.
type use struct {
	name  string
	to    mapping.Atom
	slots []*slot
}

func (u *use) site() *site { return u.slots[0].site }

func (u *use) String() string {
	if u.to.Kind == mapping.Unmapped {
		return u.name
	}
	return u.to.String()
}

// scope lists the arrays over whose states the site varies, outermost first.
func (s *site) scope() []*site {
	var arrays []*site
	for a := s; a != nil; a = a.outer {
		if a.array {
			arrays = append(arrays, a)
		}
	}
	slices.Reverse(arrays)
	return arrays
}

// siblings lists the slots of the scalars that have the same arrays around them as the site.
func (s *site) siblings() []*slot {
	if s.outer == nil {
		return slices.Clone(s.slots)
	}
	var slots []*slot
	for _, other := range s.outer.inner {
		if !other.array {
			slots = append(slots, other.slots...)
		}
	}
	return slots
}

func newSite(atom *typelang.Atom, array bool, outer *site, m *mapping.Mapping) *site {
	s := &site{atom: atom, array: array, outer: outer}
	s.weights = sync.OnceValues(s.cellWeights)
	n := atom.Class.Components()
	whole, _ := m.Entry(atom.Name, 0)
	if atom.Intrinsic {
		whole.To, _ = mapping.ParseAtom(atom.Name)
	}
	for part := range n {
		c := &slot{site: s, part: part, name: atom.Name, to: whole.To, whole: true, entry: whole}
		if n > 1 {
			c.name += "." + "xyz"[part:part+1]
			c.to = component(whole.To, part)
			if own, ok := m.Entry(atom.Name, part+1); ok {
				c.entry = own
				if own.None || own.To.Kind != mapping.Unmapped {
					c.to = own.To
					c.whole = false
				}
			}
		}
		if c.entry.Spread != nil {
			c.entry.Composite = cmp.Or(c.entry.Composite, centreOf(c.entry.Spread[0]))
		}
		c.chosen = chosenNumber(m, c)
		s.slots = append(s.slots, c)
	}
	return s
}

// component gives the display atom for one component of a REAL2D or REAL3D atom that goes to whole.
func component(whole mapping.Atom, part int) mapping.Atom {
	switch whole.Kind {
	case mapping.Space:
		return mapping.Axis(whole.Axes()[part])
	case mapping.Range:
		whole.Part = part + 1
	}
	return whole
}

// uses groups the site's components. Those on different axes are one position, however they got there.
func (s *site) uses() []*use {
	var uses []*use
	for _, c := range s.slots {
		i := slices.IndexFunc(uses, func(u *use) bool { return u.takes(c) })
		if i < 0 {
			uses = append(uses, &use{name: c.name, to: c.to, slots: []*slot{c}})
			continue
		}
		u := uses[i]
		u.slots = append(u.slots, c)
		u.to = mapping.Atom{Kind: u.to.Kind, N: u.to.N | c.to.N}
		u.name += "xyz"[c.part : c.part+1]
	}
	if len(uses) == 1 && !s.derived {
		uses[0].name = typelang.Quote(s.atom.Name)
	}
	return uses
}

func (u *use) takes(c *slot) bool {
	switch {
	case u.to.Kind != c.to.Kind:
		return false
	case c.to.Kind == mapping.Space:
		return u.to.N&c.to.N == 0
	}
	return c.to.Kind == mapping.Unmapped || c.whole && u.slots[0].whole
}

// plainName is the name as the user gives it in a flag, with no backquotes.
func (u *use) plainName() string {
	if len(u.slots) == len(u.site().slots) {
		return u.site().atom.Name
	}
	return u.name
}
