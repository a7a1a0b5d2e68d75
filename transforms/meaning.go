package transforms

// What the steps mean, in plain words.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// outcome says what the display type shows.
func (p *plan) outcome() string {
	if p.root.isNull() {
		return "nothing shows, because no value is mapped"
	}
	var atoms []mapping.Atom
	shown := map[mapping.Atom][]string{}
	add := func(a mapping.Atom, name string) {
		if !slices.Contains(shown[a], name) {
			atoms = append(atoms, a)
			shown[a] = append(shown[a], name)
		}
	}
	for _, piece := range p.root.pieces {
		for _, choice := range piece.choices {
			add(choice.selector, choice.use.name)
		}
		for _, c := range slices.Concat(piece.space[:]...) {
			add(c.to, c.name)
		}
		if piece.value != nil {
			add(piece.atom, piece.value.name)
		}
	}
	slices.SortFunc(atoms, mapping.Atom.Compare)
	var parts []string
	for _, a := range slices.Compact(atoms) {
		format := map[mapping.Kind]string{mapping.Selector: "%s chosen by %s", mapping.Time: "%s animated by %s", mapping.Space: "%s along %s"}[a.Kind]
		if layout := p.mapping.Layout(a); layout != "" {
			format = "%s laid out by %s as " + string(layout)
		}
		parts = append(parts, fmt.Sprintf(cmp.Or(format, "%s as %s"), diag.List(shown[a]), a))
	}
	return "it shows " + strings.Join(parts, "; ")
}

// itsStates names the states of a domain, and counts them if there is data.
func itsStates(u *use) string {
	noun := "states"
	if u.site().isList() {
		noun = "items"
	}
	axes := u.site().axes
	if len(axes) == 0 {
		return "its " + noun
	}
	n := axes[0].Len
	if len(axes) == len(u.site().slots) {
		n = 1
		for _, c := range u.slots {
			n *= axes[c.part].Len
		}
	}
	if axes[0].Parent != nil {
		return fmt.Sprintf("its %s (%d in all)", noun, n)
	}
	return fmt.Sprintf("its %d %s", n, noun)
}

func (p *plan) overlaid(u *use, pieces []*piece) string {
	var measured *slot
	for _, piece := range pieces {
		for _, c := range slices.Concat(piece.space[:]...) {
			if c.combines() {
				return c.combining(u)
			}
			if !c.site.array && len(c.site.slots) == 1 && len(piece.space[c.to.Axes()[0]]) == 1 {
				measured = c
			}
		}
	}
	meaning := fmt.Sprintf("%s is unmapped, so %s are all drawn together", u.name, itsStates(u))
	if measured != nil && !u.site().isList() {
		meaning += fmt.Sprintf("; for their mean instead, set %s.composite=mean", measured.name)
	}
	return meaning
}

// combining says how a coordinate is combined over an unmapped domain.
func (c *slot) combining(u *use) string {
	if c.isCount {
		return fmt.Sprintf("%s is unmapped, so %s are counted", u.name, itsStates(u))
	}
	meaning := fmt.Sprintf("%s is unmapped, and %s has a composite rule, so %s are first %s", u.name, c.name, itsStates(u), ruleWords(c.entry.Composite))
	for _, spread := range c.entry.Spread {
		meaning += "; an interval spans " + spread.String()
	}
	return meaning
}

func (p *plan) combined(u *use, pieces []*piece) string {
	var atoms []mapping.Atom
	var ways, named []string
	for _, piece := range pieces {
		if a := piece.atom.Whole(); !slices.Contains(atoms, a) {
			way := ruleWords(p.ruleOf(piece))
			atoms = append(atoms, a)
			ways = append(ways, way)
			named = append(named, fmt.Sprintf("%s on %s", way, a))
		}
	}
	ways = slices.Compact(ways)
	if len(ways) > 1 {
		ways = named
	}
	meaning := fmt.Sprintf("%s is unmapped, so %s are %s", u.name, itsStates(u), diag.List(ways))
	if slices.ContainsFunc(slices.Concat(pieces[0].space[:]...), func(c *slot) bool { return !c.site.array && slices.Contains(c.site.scope(), u.site()) }) {
		meaning += " where they fall on one place"
	}
	return meaning
}

func (p *plan) gathered(shared []mapping.Atom, pieces []*piece) string {
	parts := []string{"the elements' values are shown together"}
	for _, piece := range pieces {
		if piece.atom != mapping.TWO && slices.Contains(shared, piece.atom.Whole()) {
			shared = slices.DeleteFunc(shared, func(a mapping.Atom) bool { return a == piece.atom.Whole() })
			parts = append(parts, fmt.Sprintf("those on %s are %s where they meet", piece.atom.Whole(), ruleWords(p.ruleOf(piece))))
		}
	}
	return strings.Join(parts, "; ")
}

func ruleWords(rule mapping.Rule) string {
	switch rule {
	case mapping.Mean:
		return "averaged"
	case mapping.Sum:
		return "summed"
	case mapping.Count:
		return "counted"
	case mapping.Min:
		return "reduced to their minimum"
	case mapping.Max:
		return "reduced to their maximum"
	case mapping.First, mapping.Last:
		return "reduced to the " + string(rule)
	case mapping.Median:
		return "reduced to their median"
	case mapping.Std:
		return "reduced to their standard deviation"
	case mapping.Sem:
		return "reduced to the standard error of their mean"
	case mapping.Slope:
		return "reduced to the slope of a line through them"
	case either:
		return "united"
	case "":
		return "combined by the program's rule"
	}
	return "reduced to their percentile " + string(rule[1:])
}

func scanned(vertices []*use) string {
	shape := "a convex polygon"
	switch axes := len(vertices[0].to.Axes()); {
	case axes == 1:
		return fmt.Sprintf("%s span an interval of %s; for separate series, set %[2]s.scan=false", names(vertices), vertices[0].to)
	case len(vertices) == 2:
		return names(vertices) + " are the ends of a segment"
	case axes == 3 && len(vertices) > 3:
		shape = "a convex polyhedron"
	}
	return fmt.Sprintf("%s are the corners of %s", names(vertices), shape)
}

// embedding is what one embed did to the elements that lacked domains.
type embedding struct{ repeated, lowest, painted []mapping.Atom }

func (e embedding) String() string {
	var parts []string
	add := func(atoms []mapping.Atom, format string) {
		var list []string
		for _, a := range atoms {
			if !slices.Contains(list, a.String()) {
				list = append(list, a.String())
			}
		}
		if list != nil {
			parts = append(parts, fmt.Sprintf(format, diag.List(list)))
		}
	}
	add(e.repeated, "what has no %s shows at every state")
	add(e.lowest, "what has no %s lies at the low end")
	add(e.painted, "what gives %s has no place, so it covers the other elements")
	return strings.Join(parts, "; ")
}

func names(uses []*use) string {
	var list []string
	for _, u := range uses {
		list = append(list, u.name)
	}
	return diag.List(list)
}
