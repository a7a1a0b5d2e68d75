package transforms

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// View is some objects under one mapping, in one frame of reference. It is safe for concurrent use,
// and its fields must not be changed.
type View struct {
	Objects    []string          // those that show
	Captions   map[string]string // of those that have one
	Selectors  []*Selector       // the Si in order, then T
	Dimensions []*Dimension      // the axes, ranges and TWO that are in use, in that order
	Reductions []Reduction
	Methods    []string  // the Method of each quantity shown that has one
	Start      Selection // as the mapping chooses
	Notes      []string  // what the user should know

	account
	objects        []*object
	gauges         map[mapping.Atom]*gauge
	places, values survey
	sliders        []*slider
}

// NewView plans the display of objects. It reads the states of what is mapped to T and to selectors,
// and little else. The mapping must have passed its Check against the objects' atoms.
func NewView(ctx context.Context, objects []*data.Object, m *mapping.Mapping) (*View, error) {
	ctx, end := timing.Begin(ctx, timing.Plan)
	defer end()
	v := &View{Captions: map[string]string{}, gauges: map[mapping.Atom]*gauge{}}
	v.account = sealed.Seal(accountant{v})
	m, pins := pinned(objects, m)
	var null []*plan
	for _, p := range newPlans(objects, m) {
		if err := p.prepare(); err != nil {
			return nil, err
		}
		switch {
		case p.root.vanishes():
			null = append(null, p)
			continue
		case p.object.Root == nil:
			return nil, diag.Errorf(diag.Pos{}, "%s is a type with no data", p.object.Name).
				Fix(`add a statement such as DATA mine %s FROM "file"`, typelang.Quote(p.object.Name))
		}
		v.Notes = append(v.Notes, p.notes...)
		if err := p.derive(); err != nil {
			return nil, err
		}
		v.Objects = append(v.Objects, p.object.Name)
		v.objects = append(v.objects, newObject(v, p))
		if p.object.Caption != "" {
			v.Captions[p.object.Name] = p.object.Caption
		}
	}
	if v.objects == nil || null != nil && len(m.Show) > 0 {
		return nil, nothingToShow(null)
	}
	if err := v.gather(m); err != nil {
		return nil, err
	}
	if err := v.settle(ctx); err != nil {
		return nil, err
	}
	for _, o := range v.objects {
		v.addReductions(o.plan)
		v.addMethods(o.plan)
	}
	choices, err := v.settleSliders(ctx, m.At)
	if err != nil {
		return nil, err
	}
	return v, v.choose(choices, pins)
}

func nothingToShow(null []*plan) error {
	if null == nil {
		return diag.Errorf(diag.Pos{}, "there is no data to show").Fix("name a data file, or add a DATA statement to the .avid file")
	}
	var objects, scalars []string
	for _, p := range null {
		objects = append(objects, p.object.Name)
		for _, s := range p.sites {
			if !s.array && !slices.Contains(scalars, s.atom.Name) {
				scalars = append(scalars, s.atom.Name)
			}
		}
	}
	which := scalars[0]
	if len(scalars) > 1 {
		which = "at least one of " + diag.List(scalars)
	}
	return diag.Errorf(diag.Pos{}, "nothing is left to show of %s, because no value is mapped", diag.List(objects)).
		Fix("map %s, as in --map %s=R1", which, scalars[0])
}

// gather hands each shown slot to the gauge or selector of its display atom.
func (v *View) gather(m *mapping.Mapping) error {
	gaugeOf := func(a mapping.Atom) *gauge {
		if v.gauges[a] == nil {
			v.gauges[a] = &gauge{Dimension: Dimension{Atom: a, Components: 1, Settings: m.Settings(a)}}
			v.Dimensions = append(v.Dimensions, &v.gauges[a].Dimension)
		}
		return v.gauges[a]
	}
	for _, o := range v.objects {
		for _, p := range o.root.pieces {
			for _, c := range slices.Concat(p.space[:]...) {
				gaugeOf(c.to).add(c, c.name)
			}
			g := gaugeOf(p.atom.Whole())
			g.Components = max(g.Components, p.atom.Part)
			if p.atom.Part == 1 {
				g.Components = max(g.Components, 2)
			}
			if c := p.value; c != nil && c.whole {
				g.add(c, c.site.atom.Name)
			} else if c != nil {
				g.add(c, c.name)
			}
			for _, choice := range p.choices {
				if v.selector(choice.selector) < 0 {
					v.Selectors = append(v.Selectors, &Selector{Atom: choice.selector})
				}
				if err := v.Selectors[v.selector(choice.selector)].add(choice.use, m); err != nil {
					return err
				}
			}
		}
	}
	slices.SortFunc(v.Dimensions, func(a, b *Dimension) int { return a.Atom.Compare(b.Atom) })
	slices.SortFunc(v.Selectors, func(a, b *Selector) int { return a.Atom.Compare(b.Atom) })
	return v.checkVectors()
}

// checkVectors refuses a range that has both whole numbers and components.
func (v *View) checkVectors() error {
	for _, d := range v.Dimensions {
		slots := v.gauges[d.Atom].slots
		if i := slices.IndexFunc(slots, func(c *slot) bool { return c.to.Part == 0 }); i >= 0 && d.Components > 1 {
			return diag.Errorf(slots[i].entry.Pos, "%s is one number, but %s also has vectors", slots[i].name, d.Atom).
				Fix("map it to a range of its own, or to a component such as %s.x", d.Atom)
		}
	}
	return nil
}

func (v *View) settle(ctx context.Context) error {
	var errs []error
	for _, d := range v.Dimensions {
		g := v.gauges[d.Atom]
		errs = append(errs, g.settle(ctx))
		v.Notes = append(v.Notes, g.notes...)
	}
	for _, s := range v.Selectors {
		errs = append(errs, s.settle(ctx))
		v.Notes = append(v.Notes, s.gauges[0].notes...)
	}
	v.Notes = slices.Compact(v.Notes)
	return cmp.Or(ctx.Err(), errors.Join(errs...))
}

// selector gives the place of T or an Si among the selectors, or -1.
func (v *View) selector(a mapping.Atom) int {
	return slices.IndexFunc(v.Selectors, func(s *Selector) bool { return s.Atom == a })
}

// Dimension describes an axis, a range or TWO. It is nil if the view does not use the atom.
func (v *View) Dimension(a mapping.Atom) *Dimension {
	if g := v.gauges[a.Whole()]; g != nil {
		return &g.Dimension
	}
	return nil
}

// choose sets Start. A name is an application atom if it can be, else a display atom.
func (v *View) choose(choices []mapping.Choice, pins []mapping.Atom) error {
	v.Start = make(Selection, len(v.Selectors))
	var known []string
	for i, s := range v.Selectors {
		if s.gauges[0].cuts && s.Atom != mapping.T { // a cut at the edge shows little
			v.Start[i] = s.Len() / 2
		}
		known = append(append(known, s.Names...), s.Atom.String())
	}
	var errs []error
	var chosen []int
	for _, choice := range choices {
		i := slices.IndexFunc(v.Selectors, func(s *Selector) bool { return slices.Contains(s.Names, choice.Name) })
		if a, ok := mapping.ParseAtom(choice.Name); i < 0 && ok {
			i = v.selector(a)
		}
		if i < 0 {
			e := diag.Errorf(choice.Pos, "%s is not on T or a selector, so it has no state to choose", choice.Name)
			if near := diag.Nearest(choice.Name, known); near != "" {
				errs = append(errs, e.Fix("the closest name is %q", near))
			} else {
				errs = append(errs, e.Fix("map it to one first, as in --map %s=S%d", choice.Name, v.objects[0].last+1))
			}
			continue
		}
		s := v.Selectors[i]
		state, err := v.find(s, choice)
		if slices.Contains(pins, s.Atom) {
			s.pin(state)
			state = 0
		}
		v.Start[i] = state
		chosen = append(chosen, i)
		errs = append(errs, err)
	}
	for _, i := range chosen {
		errs = append(errs, v.follow(i, chosen))
	}
	return errors.Join(errs...)
}

// find gives the state that a choice stands for, with a note if that is far from it.
func (v *View) find(s *Selector, choice mapping.Choice) (int, error) {
	state, far, err := s.find(choice.State)
	if e, ok := errors.AsType[*diag.Error](err); ok {
		e.Pos = choice.Pos
	}
	if far {
		v.Notes = append(v.Notes, s.farNote(choice, state))
	}
	return state, err
}

func (v *View) check(selection Selection) error {
	if len(selection) != len(v.Selectors) {
		return fmt.Errorf("transforms: a selection of %d states for %d selectors", len(selection), len(v.Selectors))
	}
	for i, s := range v.Selectors {
		if selection[i] < 0 || selection[i] >= s.Len() {
			return fmt.Errorf("transforms: %s has no state %d", s.Atom, selection[i])
		}
	}
	return nil
}

// Frame gives what shows at the selected states. It reads their slab alone.
func (v *View) Frame(ctx context.Context, selection Selection) (*Frame, error) {
	return v.FrameAfter(ctx, nil, selection)
}

// FrameAfter is Frame, but takes over the layers of an earlier frame, which may be nil, for each object
// whose own selectors have not moved since.
func (v *View) FrameAfter(ctx context.Context, last *Frame, selection Selection) (_ *Frame, err error) {
	ctx, end := timing.Begin(ctx, timing.Read)
	defer end()
	if err := v.check(selection); err != nil {
		return nil, err
	}
	f := &Frame{view: v, selection: slices.Clone(selection)}
	for i, o := range v.objects {
		var part *part
		moved := func(k int) bool { return last.selection[k] != selection[k] }
		if last != nil && last.view == v && !slices.ContainsFunc(o.selectors(), moved) {
			part = last.parts[i]
		} else {
			part, err = o.part(ctx, selection, everyAtom)
			if err != nil {
				return nil, err
			}
		}
		f.parts = append(f.parts, part)
		f.Layers = append(f.Layers, part.layers...)
	}
	return f, nil
}
