package transforms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// mostExplained bounds the text of one derivation, in which every step prints the whole type.
const mostExplained = 16 << 20

// Derivation tells how one object's type becomes a display type.
type Derivation struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Mapped  string `json:"mapped"` // the type with display atoms in place of the mapped ones
	Steps   []Step `json:"steps"`
	Display string `json:"display"` // "NULL" if nothing is left to show
	Meaning string `json:"meaning"` // of the display type, in plain words
	// Selected has T or the selector for each atom, or component, that a frame has at one state.
	Selected map[string]mapping.Atom `json:"-"`
}

// Step is one application of a basic transform.
type Step struct {
	Transform string `json:"transform"` // its name in the paper
	Result    string `json:"result"`    // the whole type after it
	Meaning   string `json:"meaning"`   // in plain words
}

// Derive gives the steps that a View of the objects takes. It reads no samples, and an object needs no Root.
// The mapping must have passed its Check against the objects' atoms.
func Derive(objects []*data.Object, m *mapping.Mapping) ([]Derivation, error) {
	m, _ = pinned(objects, m)
	var derivations []Derivation
	for _, p := range newPlans(objects, m) {
		d := Derivation{Name: p.object.Name, Type: p.object.Type.String(), Mapped: p.root.String(), Steps: []Step{}}
		written := 0
		p.observe = func(transform string, meaning func() string) {
			if written <= mostExplained {
				d.Steps = append(d.Steps, Step{transform, p.root.String(), meaning()})
				written += len(d.Steps[len(d.Steps)-1].Result)
			}
		}
		if err := cmp.Or(p.prepare(), p.derive()); err != nil {
			return nil, err
		}
		if written > mostExplained {
			return nil, diag.Errorf(diag.Pos{}, "the derivation of %s is over %d MB long", d.Name, mostExplained>>20).
				Fix("explain a part of its type")
		}
		d.Display, d.Meaning = p.root.String(), p.outcome()
		d.Selected = map[string]mapping.Atom{}
		for _, piece := range p.root.pieces {
			for _, choice := range piece.choices {
				for _, c := range choice.use.slots {
					d.Selected[c.name] = choice.selector
				}
			}
		}
		derivations = append(derivations, d)
	}
	return derivations, nil
}

// Shows reports whether anything is left of a type under a mapping, that is, whether it maps any scalar.
func Shows(t *typelang.Type, m *mapping.Mapping) bool {
	p := newPlans([]*data.Object{{Type: t}}, m)[0]
	return p.prepare() != nil || !p.root.vanishes()
}

// positioned says what the locators of a tuple did to its other elements.
func positioned(locators []*use, elems []*term) string {
	var placing, idle []*use
	for _, u := range locators {
		if slices.ContainsFunc(elems, func(e *term) bool { return slices.Contains(e.domains, domainOf(u)) }) {
			placing = append(placing, u)
		} else {
			idle = append(idle, u)
		}
	}
	var parts []string
	if placing != nil {
		parts = append(parts, "the rest of the tuple is placed by its "+names(placing))
	}
	if idle != nil {
		parts = append(parts, "the rest has places of its own, so its "+names(idle)+" is not drawn")
	}
	return strings.Join(parts, "; ")
}

// Decisions tells what is resampled, binned and joined of each object, as its name, a topic and a sentence.
// It also counts the samples that the first frame draws on, and reads no value.
func (a accountant) Decisions(tell func(object, topic, text string)) (samples float64, err error) {
	for _, o := range a.view.objects {
		for _, s := range o.sites {
			for _, c := range s.slots {
				if topic, text := c.gathering(); text != "" {
					tell(o.object.Name, topic, text)
				}
			}
		}
		strands, err := o.buildStrands(a.view.Start)
		if err != nil {
			return 0, err
		}
		for _, s := range strands {
			samples += countSamples(s.index.dims)
			if o.axes() != nil {
				tell(o.object.Name, "joins", s.joining())
			}
		}
	}
	return samples, nil
}

// gathering says how a slot comes to the states that the mapping gives its display atom, if it gives any.
func (c *slot) gathering() (topic, text string) {
	g := c.gauge
	if c.bins != nil && c.bins.words != "" {
		return "binning", "samples are pooled " + c.bins.words + ", by " + c.name
	}
	if g == nil || g.snap == nil || c.combines() {
		return "", ""
	}
	states := fmt.Sprintf("the %d states of %s", len(g.States), g.Atom)
	switch {
	case c.ownAxis() == nil:
		return "binning", c.name + " goes to the nearest of " + states
	case g.sampling(c) == linearly:
		return "resampling", c.name + " is interpolated linearly to " + states
	}
	return "resampling", "each of " + states + " takes the nearest sample along " + c.name
}

func (s *strand) joining() string {
	if s.cells != nil || s.connectedAxes() != nil {
		return "cells join the samples, if the axes have room for them; a selected coordinate cuts them"
	}
	var along []string
	for _, t := range s.joinedTracks() {
		name := t.slot.name
		if t.unsorted && t.slot.site.isList() {
			name += ", in the order of a value on an axis"
		}
		along = append(along, name)
	}
	if along == nil {
		return "no samples are joined"
	}
	return "neighbours are joined along " + diag.List(along)
}
