package transforms

import (
	"cmp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/request"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/mapping"
)

// What the plan of a view makes of the user's requests.

// account lets package display hear what a view consumes and decides.
type account = sealed.Box[accountant]

type accountant struct{ view *View }

// Consume marks the requests that decide the numbers of a frame, and refuses those that cannot.
func (a accountant) Consume(l request.Ledger) {
	v := a.view
	for _, owner := range l.Owners(request.Map) {
		v.consumeEntry(l, owner)
	}
	for _, owner := range l.Owners(request.Display) {
		atom, _ := mapping.ParseAtom(owner.Name)
		switch i := v.selector(atom); {
		case i >= 0:
			s := v.Selectors[i]
			l.Take(owner)
			l.Require(s.Settings.RangeMode == "", owner, "a selector's range is two limits", "range")
			s.gauges[0].consume(l)
		case v.gauges[atom] != nil:
			v.consumeRules(l, v.gauges[atom])
			v.gauges[atom].consume(l)
		case atom == mapping.TWO:
			l.Refuse(owner, "every sample has a value on a range, and TWO stands for those that have none")
		default:
			l.Refuse(owner, "nothing that shows is on "+owner.Name)
		}
	}
}

// Irregular reports whether an object's domains on the axes have other states from one array to the next, so that
// its samples may fill a grid in only some frames.
func (a accountant) Irregular(name string) bool {
	ragged := func(axis *data.Axis) bool { return axis.Offsets != nil }
	i := slices.Index(a.view.Objects, name)
	return i >= 0 && slices.ContainsFunc(a.view.objects[i].sites, func(s *site) bool {
		return s.array && slices.ContainsFunc(s.slots, func(c *slot) bool {
			return c.gauge != nil && c.gauge.Atom.Kind == mapping.Space && c.gauge.States == nil && slices.ContainsFunc(c.axes, ragged)
		})
	})
}

// consumeEntry judges the keys of an atom of the data, or of one of its components.
func (v *View) consumeEntry(l request.Ledger, owner request.Owner) {
	var found, shown, measured, joinable, combined, weighed, lost, binned, spreads, follows bool
	for _, o := range v.objects {
		for _, s := range o.sites {
			for _, c := range s.slots {
				isItsBins := c.grouped != nil && c.datePart == 0 && c.grouped.site.atom.Name == owner.Name
				if c.name != owner.Name && s.atom.Name != owner.Name && !isItsBins {
					continue
				}
				found = true
				shown = shown || c.gauge != nil
				measured = measured || c.gauge != nil && !c.gauge.categorical
				joinable = joinable || o.movesAlong(c)
				follows = follows || c.followsDomain()
				combined = combined || c.combines() && (c.entry.Composite == mapping.Count || o.mayPool(c, true))
				weighed = weighed || c.combines() && weighs(c.entry.Composite, c.entry.Weight) && o.mayPool(c, false)
				binned = binned || c.gauge != nil && c.pools
				spreads = spreads || c.combines() && o.mayPool(c, true)
				lost = lost || c.gauge == nil && !s.array && isDomain(c.to)
			}
		}
	}
	name := owner.Name
	if l.Value(owner, "to") == "none" {
		l.Take(owner, "to")
	} else if lost {
		l.Refuse(owner, "the rest of its tuple has places of its own, so "+name+" is not drawn; declare it as an object of its own", "to")
	} else if found {
		l.Require(shown, owner, "no value that varies with "+name+" is mapped", "to")
	}
	if !found && l.Value(owner, "to") == "none" {
		l.Take(owner)
		return
	}
	l.Require(found, owner, "no object that shows has "+name)
	if !shown {
		l.Refuse(owner, name+" is not shown", "as", "scale", "label", "reverse", "levels", "colormap", "legend", "opacity", "states", "resample")
	}
	l.Require(measured, owner, name+" is not shown as numbers", "unit")
	l.Require(!follows, owner, name+" is joined along its domain already; join: false on that leaves separate marks", "join")
	l.Require(joinable, owner, "only a domain along which places vary, or a value on an axis, can be joined", "join")
	l.Require(combined, owner, name+" has one value at each place, so there is nothing to combine", "composite")
	l.Require(spreads, owner, name+" has one value at each place, so it has no spread", "spread")
	l.Require(binned, owner, name+" is not shown", "every")
	l.Require(weighed || l.Value(owner, "weight") == string(mapping.Unweighted), owner, unweighed, "weight")
}

const unweighed = "weights are for a mean or a sum over an unmapped domain that has cells"

// followsDomain reports whether a slot is a value on a curve whose domain is on an axis, and so decides the joins.
func (c *slot) followsDomain() bool {
	if c.site.array || c.site.outer == nil || c.gauge == nil || c.pools || c.gauge.States != nil || c.grouped != nil {
		return false
	}
	return !slices.ContainsFunc(c.site.outer.slots, func(d *slot) bool {
		return d.gauge == nil || d.gauge.Atom.Kind != mapping.Space || d.isCategory() || d.ownAxis() == nil || d.pools || d.entry.Join != nil && !*d.entry.Join
	})
}

// movesAlong reports whether a slot orders samples that have different places.
func (o *object) movesAlong(c *slot) bool {
	if !c.site.array {
		return c.gauge != nil && c.gauge.Atom.Kind == mapping.Space && c.site.outer != nil
	}
	return (c.gauge == nil || !isDomain(c.gauge.Atom) || c.gauge.Atom.Kind == mapping.Space) &&
		slices.ContainsFunc(o.root.pieces, func(p *piece) bool {
			return slices.ContainsFunc(slices.Concat(p.space[:]...), func(place *slot) bool { return slices.Contains(place.site.scope(), c.site) })
		})
}

// mayPool reports whether several of a slot's values can end at one place: over a domain that is not
// shown, or whose states are gathered into others. Lists count only if asked to, as they have no cells.
func (o *object) mayPool(c *slot, lists bool) bool {
	return slices.ContainsFunc(c.site.scope(), func(array *site) bool {
		return (lists || !array.isList()) && slices.ContainsFunc(array.slots, func(d *slot) bool {
			return d.gauge == nil || !isDomain(d.gauge.Atom) || d.gauge.snap != nil || d.ownAxis() == nil
		})
	})
}

// consumeRules judges the settings that say how the values of an axis, a range or TWO come together.
func (v *View) consumeRules(l request.Ledger, g *gauge) {
	owner := request.Atom(g.Atom)
	rule := g.Settings.Composite
	var pooled, weighed, repeated bool
	for _, o := range v.objects {
		own := 0 // of its slots on the atom
		for _, s := range o.sites {
			for _, c := range s.slots {
				if c.gauge != g || s.array && !isRange(g.Atom) {
					continue
				}
				own++
				pooled = pooled || o.mayPool(c, true)
				weighed = weighed || o.mayPool(c, false)
			}
		}
		repeated = repeated || own > g.Components
	}
	switch g.Atom.Kind {
	case mapping.Space:
		l.Require(repeated, owner, "no object has several values on "+owner.Name, "scan")
		l.Refuse(owner, "a program's own rule combines the values of a range, not those of an axis", "Combine")
	case mapping.Range:
		l.Require(pooled || repeated || rule == mapping.Count, owner, diag.List(g.Names)+" has one value at each place, so there is nothing to combine", "composite")
		l.Require(g.Settings.Weight != mapping.ByCell || weighed && !g.categorical && weighs(cmp.Or(rule, mapping.Mean), mapping.ByCell), owner, unweighed, "weight")
		l.Take(owner, "Combine")
	default:
		l.Require(rule == mapping.Count || rule == mapping.Sum, owner, "TWO only says where samples are, unless its rule is count or sum", "composite")
		l.Take(owner, "Combine")
	}
}

// consume judges the settings that make a gauge's states.
func (g *gauge) consume(l request.Ledger) {
	owner := request.Atom(g.Atom)
	names := diag.List(g.Names)
	l.Require(!g.categorical || g.Settings.StateCount == 0, owner, "the states of "+names+" are categories, which can be listed but not counted out", "states")
	l.Require(g.Settings.StateCount == 0 || g.States != nil, owner, "the span of "+names+" is not known beforehand; give "+owner.Name+".range too", "states")
	blends := slices.ContainsFunc(g.slots, func(c *slot) bool { return c.ownAxis() != nil }) && !g.categorical
	l.Require(blends, owner, "only the numeric domain of a grid is resampled", "resample")
	l.Require(g.snap != nil || g.Atom.Kind != mapping.Space && len(g.slots) > 1, owner, "there are no other states to resample "+names+" to; give "+owner.Name+".states", "resample")
	if g.Settings.StateCount > 0 || g.Settings.Scale == mapping.Category {
		l.Take(owner, "scale")
	}
	if slices.ContainsFunc(g.slots, func(c *slot) bool { return c.bins != nil && c.entry.Every == "" && c.datePart == 0 }) {
		l.Take(owner, "scale", "range") // they chose its round bins
	}
	if g.snap != nil {
		l.Take(owner, "range")
	}
}
