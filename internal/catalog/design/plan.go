package design

import (
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// plan is one rule's proposal for one relation, as it is built.
type plan struct {
	*relation
	user *mapping.Mapping
	rule string
	base *plan // that it is drawn over, if it is an overlay

	score  float64 // effectiveness out of 100, less cost
	ground string  // what the axes stand for; only plans with one ground can be overlaid
	covers bool    // it hides what lies beneath
	yields bool    // another file's field would make a better ground for it

	placed   []*item
	targets  []mapping.Atom // of the placed items
	overlaid []*item        // domains left unmapped, since their states are drawn apart
	settings []setting
	choices  []mapping.Choice
	opening  map[*data.Axis]int // the indices in the file at which the widgets start, once that is settled
	reasons  []string
	flaw     string       // why it is not expressive
	finish   func() error // the work that only a plan that is used deserves
}

// setting is one that a plan asks for. Its owner is a display atom, an application atom, or "" for the figure.
type setting struct {
	owner, key string
	value      any // comparable, and printed as YAML
}

// String spells it as --set takes it.
func (s setting) String() string {
	if s.owner == "" {
		return fmt.Sprintf("%s=%v", s.key, s.value)
	}
	return fmt.Sprintf("%s.%s=%v", s.owner, s.key, s.value)
}

func (p *plan) because(format string, args ...any) {
	p.reasons = append(p.reasons, fmt.Sprintf(format, args...))
}

// isDropped reports whether the user has unmapped the atom.
func (p *plan) isDropped(it *item) bool {
	whole, _ := p.user.Entry(it.Name, 0)
	part, _ := p.user.Entry(it.Name, it.part)
	return whole.None || part.None
}

// isPinned reports whether the user chooses a state of the atom, so that it must be on T or a selector.
func (p *plan) isPinned(it *item) bool {
	return p.inWorld(it) || slices.ContainsFunc(p.user.At, func(c mapping.Choice) bool { return c.Name == it.spelling() })
}

func (p *plan) isFree(it *item) bool { return !p.isDropped(it) && !p.isPinned(it) }

// open lists the dimensions that could still go to an axis.
func (p *plan) open() []*item {
	return where(p.dimensions(), func(d *item) bool { return p.isFree(d) && d.len() > 1 && !p.isSettled(d) })
}

func (p *plan) isSettled(d *item) bool {
	return slices.ContainsFunc(p.placed, func(it *item) bool { return it.Name == d.Name && (it.part == d.part || it.part == 0) }) ||
		slices.ContainsFunc(p.overlaid, d.is)
}

// target gives where this plan, or one beneath it, maps an item.
func (p *plan) target(it *item) (mapping.Atom, bool) {
	for q := p; q != nil; q = q.base {
		if i := slices.IndexFunc(q.placed, it.is); i >= 0 {
			return q.targets[i], true
		}
	}
	return mapping.Atom{}, false
}

func (p *plan) put(it *item, to mapping.Atom) {
	if earlier, ok := p.target(it); ok && earlier != to {
		p.flaw = fmt.Sprintf("%s is on %s already", it.spelling(), earlier)
	}
	p.placed = append(p.placed, it)
	p.targets = append(p.targets, to)
}

// next puts an item on the first selector or range that is free, unless it has one.
func (p *plan) next(it *item, kind mapping.Kind) mapping.Atom {
	to, ok := p.target(it)
	if !ok || to.Kind != kind {
		to = mapping.Atom{Kind: kind, N: 1}
		for q := p; q != nil; q = q.base {
			for _, taken := range q.targets {
				if taken.Kind == kind {
					to.N = max(to.N, taken.N+1)
				}
			}
		}
	}
	p.put(it, to)
	return to
}

// show puts one value, or the components of a vector, on a range of their own.
func (p *plan) show(values ...*item) mapping.Atom {
	to := p.next(values[0], mapping.Range).Whole()
	if len(values) > 1 {
		p.targets[len(p.targets)-1].Part = 1
		for c, v := range values[1:] {
			p.put(v, mapping.Atom{Kind: mapping.Range, N: to.N, Part: c + 2})
		}
	}
	return to
}

// set gives a display atom a setting, in place of any that it has under that key.
func (p *plan) set(atom mapping.Atom, key string, value any) {
	p.settings = slices.DeleteFunc(p.settings, func(s setting) bool { return s.owner == atom.String() && s.key == key })
	p.settings = append(p.settings, setting{atom.String(), key, value})
}

// setEntry gives an application atom a setting.
func (p *plan) setEntry(it *item, key string, value any) {
	p.settings = append(p.settings, setting{flagName(it.Name, 0), key, value})
}

// choose offers an item's states one at a time: time as an animation, and all else by a selector.
func (p *plan) choose(it *item) {
	taken := false
	for i, to := range p.targets {
		taken = taken || to == mapping.T && !p.placed[i].is(it)
	}
	comparing := p.user.Task == mapping.Compare && p.isFree(it) && it.len() > 1 && it.len() <= mostPanels && it.isDomain() &&
		p.base == nil && !p.hasWorlds() && !slices.ContainsFunc(p.settings, func(s setting) bool { return s.value == mapping.Panels })
	earlier, _ := p.target(it)
	switch {
	case comparing:
		p.set(p.next(it, mapping.Selector), "as", mapping.Panels)
		p.because("the states of %s stand side by side, to be compared", it.spelling())
	case it.isTime() && !taken && !p.inWorld(it) && earlier.Kind != mapping.Selector:
		p.put(it, mapping.T)
		p.because("%s is time, so it animates", it.spelling())
	default:
		p.because("%s has no axis left, so the selector %s chooses its state", it.spelling(), p.next(it, mapping.Selector))
	}
}

// mostPanels is how many can stand side by side and still be read.
const mostPanels = 12

// chooseRest gives a widget to every dimension that is not yet accounted for, and to what the user pins.
func (p *plan) chooseRest() {
	for _, d := range p.dimensions() {
		if !p.isSettled(d) && !p.isDropped(d) && (d.Class != typelang.List || d.len() > 1 && p.rows() == nil) {
			p.choose(d)
		}
	}
	for _, v := range p.values {
		if p.isPinned(v) && !slices.ContainsFunc(p.placed, v.is) {
			p.choose(v)
		}
	}
}

// check finds the flaw of a plan that shows nothing, or in which values would silently be combined.
func (p *plan) check() {
	var shown []*item
	places := where(p.placed, func(it *item) bool { to, _ := p.target(it); return !it.isDomain() && to.Kind == mapping.Space })
	for i, it := range p.placed {
		if !it.isDomain() && p.targets[i].Kind >= mapping.Space {
			shown = append(shown, it)
		}
	}
	if shown == nil && p.rule != "mesh" && !slices.ContainsFunc(p.values, func(v *item) bool { return v.Class == typelang.Two }) {
		p.flaw = "it shows no value"
	}
	if p.focus != nil && !slices.ContainsFunc(p.focus, func(v *item) bool { return slices.Contains(p.placed, v) }) {
		p.flaw = "it leaves out " + diag.List(names(p.focus))
	}
	for _, d := range p.dimensions() {
		_, mapped := p.target(d)
		apart := slices.ContainsFunc(places, func(v *item) bool { return v.variesAlong(d) })
		apart = apart || p.rule == "nested" && d == p.rows() // a leaf has one row, or says how it combines them
		apart = apart || p.rule == "mesh" && d.isMesh()
		if !mapped && !apart && !p.isDropped(d) && d.len() > 1 && !slices.ContainsFunc(p.placed, func(it *item) bool { return it.Name == d.Name && it.part == 0 }) {
			p.flaw = "it would average over " + d.spelling()
		}
	}
}

// stack lists the plans from the lowest to this one.
func (p *plan) stack() []*plan {
	if p == nil {
		return nil
	}
	return append(p.base.stack(), p)
}

// entries gives the mapping of the whole stack, with a grid's domain in one piece where it can be.
func (p *plan) entries() (entries []mapping.Entry) {
	for _, q := range p.stack() {
		for i, it := range q.placed {
			e := mapping.Entry{Name: it.Name, Part: it.part, To: q.targets[i]}
			if whole, ok := q.wholeTarget(it); ok {
				e.Part = 0
				e.To = whole
			}
			if !slices.ContainsFunc(entries, func(old mapping.Entry) bool { return old.Name == e.Name && old.Part == e.Part }) {
				entries = append(entries, e)
			}
		}
	}
	return entries
}

func (p *plan) wholeTarget(it *item) (whole mapping.Atom, ok bool) {
	whole.Kind = mapping.Space
	for c := range it.Class.Components() {
		if to, _ := p.target(&item{Atom: it.Atom, part: c + 1}); to != mapping.Axis(c) {
			return whole, false
		}
		whole.N |= 1 << c
	}
	return whole, true
}
