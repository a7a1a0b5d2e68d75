package viewer

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// plan is the display of an edition under one mapping. It does not change, and viewers may share it.
type plan struct {
	*display.Display
	edition    *edition
	mapping    *mapping.Mapping // with all that was inferred spelt out
	atoms      [][]*typelang.Atom
	entries    []*mapping.Mapping // each view's whole mapping
	derivation string
	selectors  []web.Widget // at their first states
}

// remap sends an atom, or a component such as position.z, to another display atom in one view.
type remap struct {
	view int
	name string
	part int
	to   mapping.Atom
}

// planned gives the plan of the edition's own mapping, with some atoms remapped.
func (e *edition) planned(ctx context.Context, remaps []remap) (*plan, error) {
	plain, err := e.plain.Output(func() (*plan, error) { return e.newPlan(ctx, e.Mapping, nil) })
	if err != nil || remaps == nil {
		return plain, err
	}
	m := plain.mapping.Clone()
	for _, r := range remaps {
		r.apply(m, plain)
	}
	p, err := e.newPlan(ctx, m, plain)
	if len(e.Mapping.Show) < len(m.Show) && (err != nil || slices.ContainsFunc(remaps, p.misses)) {
		m.Show = e.Mapping.Show // the design's choice of objects leaves out what the user now asks for
		return e.newPlan(ctx, m, plain)
	}
	return p, err
}

// misses reports whether a remap sends an atom to a range or an axis that does not show it.
func (p *plan) misses(r remap) bool {
	return r.to.Kind >= mapping.Space && r.view < len(p.entries) && !slices.ContainsFunc(p.Views()[r.view].Dimensions, func(d *transforms.Dimension) bool {
		return slices.ContainsFunc(d.Names, func(name string) bool { return name == r.name || strings.HasPrefix(name, r.name+".") })
	})
}

// newPlan lists first the atoms that the plain plan maps, or without one its own, so that no edit reorders them.
func (e *edition) newPlan(ctx context.Context, m *mapping.Mapping, plain *plan) (*plan, error) {
	d, err := e.Display(ctx, m)
	if err != nil {
		return nil, err
	}
	d.SetBudget(cmp.Or(e.Budget, int64(budget.Cap(DefaultBudget, 3))))
	p := &plan{Display: d, edition: e, mapping: m.Clone()}
	for _, s := range d.Selectors() {
		p.selectors = append(p.selectors, offer(s).Widget())
	}
	for view := range d.Views() {
		resolved := d.Mapping(view)
		atoms, err := e.Atoms(resolved)
		if err != nil {
			return nil, err
		}
		for _, entry := range resolved.Entries {
			if _, derived := entry.Source(); derived { // count, or a part of a date
				atoms = append(slices.Clip(atoms), &typelang.Atom{Name: entry.Name})
			}
		}
		p.entries = append(p.entries, resolved)
		p.atoms = append(p.atoms, mappedFirst(atoms, cmp.Or(plain, p).entries[view]))
		switch {
		case len(m.Views) == 0:
			p.mapping = resolved.Clone()
		case !m.Mapped() && !m.Views[view].Mapping.Mapped():
			p.mapping.Views[view].Mapping.Merge(&mapping.Mapping{Show: resolved.Show, Entries: resolved.Entries, Display: resolved.Display})
		}
	}
	p.derivation, err = e.Explain(m)
	return p, err
}

func mappedFirst(atoms []*typelang.Atom, m *mapping.Mapping) []*typelang.Atom {
	var mapped, others []*typelang.Atom
	for _, atom := range atoms {
		if slices.ContainsFunc(m.Entries, func(e mapping.Entry) bool { return e.Name == atom.Name && !e.None }) {
			mapped = append(mapped, atom)
		} else {
			others = append(others, atom)
		}
	}
	return append(mapped, others...)
}

// apply changes the mapping of a plan. A state that was chosen for the atom goes, unless it is still selected.
func (r remap) apply(m *mapping.Mapping, p *plan) {
	if r.view >= len(p.entries) {
		return
	}
	given := p.edition.Mapping
	if len(m.Views) > 0 {
		m, given = m.Views[r.view].Mapping, given.Views[r.view].Mapping
	}
	old, _ := p.entries[r.view].Entry(r.name, r.part)
	if old.To != r.to {
		for _, atom := range []mapping.Atom{old.To.Whole(), r.to.Whole()} { // what a design set there suited other atoms
			delete(m.Display, atom)
			if given != nil && given.Display[atom] != nil {
				m.Merge(&mapping.Mapping{Display: map[mapping.Atom]*mapping.Settings{atom: given.Display[atom]}})
			}
		}
	}
	selected := r.to.Kind == mapping.Selector || r.to.Kind == mapping.Time
	m.At = slices.DeleteFunc(m.At, func(c mapping.Choice) bool { return c.Name == r.label() && !selected || c.Name == old.To.String() })
	m.Merge(&mapping.Mapping{Entries: []mapping.Entry{{Name: r.name, Part: r.part, To: r.to, None: r.to == mapping.Atom{}}}})
	if m.Worlds == nil {
		m.Worlds = p.entries[r.view].Clone().Worlds
	}
	// A world keeps the atom's selector as its axis, for another atom to take.
	for _, w := range m.Worlds {
		if i := slices.IndexFunc(w.Axes, func(n mapping.Name) bool { return n.Text == r.label() }); i >= 0 {
			w.Axes[i].Text = old.To.String()
		}
	}
}

func (r remap) sameAtom(other remap) bool {
	return other.view == r.view && other.name == r.name && other.part == r.part
}

func (r remap) label() string { return r.name + [...]string{"", ".x", ".y", ".z"}[r.part] }

// reopen takes up the source's newest edition.
func (s *session) reopen(ctx context.Context) {
	next, err := s.source.latest()
	s.unopened = err
	if next == nil || next == s.edition && s.unplanned == nil {
		next.release()
		return
	}
	if s.edition != nil && !bytes.Equal(next.Mapping.YAML(), s.edition.Mapping.YAML()) {
		s.remaps = nil // the file has the last word
	}
	s.edition.release()
	s.edition = next
	s.replan(ctx)
	if s.unplanned != nil && s.remaps != nil {
		s.remaps = nil
		s.replan(ctx)
	}
}

// replan makes the display again, and keeps what it can of the state. If it fails, the last one stays.
func (s *session) replan(ctx context.Context) {
	next, err := s.edition.planned(ctx, s.remaps)
	s.source.watch.add(slices.Concat(s.edition.Files(), blamed(err))...)
	s.unplanned = err
	if err != nil {
		return
	}
	if s.plan == nil {
		s.state = next.Start()
	} else {
		s.state = next.Carry(s.plan.Display, s.state)
		s.painter.cause = "plan"
	}
	if held := s.pointer.press; held != nil {
		held.state = next.Carry(s.plan.Display, held.state)
	}
	if s.plan != nil && !slices.EqualFunc(s.plan.Views(), next.Views(), sameAtoms) {
		s.legends = nil
		s.painter.halved = false
	}
	s.adopt(next)
	s.fit()
	s.player.usual, s.player.playing = next.mapping.Picture.FPS, s.player.playing && s.time() >= 0
}

func sameAtoms(a, b *transforms.View) bool {
	return slices.EqualFunc(a.Dimensions, b.Dimensions, func(a, b *transforms.Dimension) bool {
		return a.Atom == b.Atom && slices.Equal(a.Names, b.Names)
	})
}

func (s *session) adopt(next *plan) {
	if next != nil {
		next.edition.hold()
	}
	if s.plan != nil {
		s.plan.edition.release()
	}
	s.plan = next
}
