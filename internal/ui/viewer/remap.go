package viewer

import (
	"context"
	"slices"

	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

// atomControls remap an atom, and each of its components if it has several.
func (s *session) atomControls(view int, atom *typelang.Atom) []control {
	n := atom.Class.Components()
	controls := []control{s.remapControl(remap{view: view, name: atom.Name}, n)}
	for part := 1; n > 1 && part <= n; part++ {
		controls = append(controls, s.remapControl(remap{view: view, name: atom.Name, part: part}, 1))
	}
	return controls
}

func (s *session) remapControl(r remap, components int) control {
	w := s.widget(r.view, "map", r.label(), web.Choice, web.GroupMapping, r.label())
	entries := s.plan.entries[r.view]
	entry, _ := entries.Entry(r.name, r.part)
	if whole, _ := entries.Entry(r.name, 0); r.part > 0 && r.part <= len(whole.To.Axes()) && entry.To == (mapping.Atom{}) {
		entry.To = mapping.Axis(whole.To.Axes()[r.part-1])
	}
	if i := slices.IndexFunc(s.remaps, r.sameAtom); i >= 0 && s.unplanned != nil {
		entry.To = s.remaps[i].to
	}
	w.Text = entry.To.String()
	w.Options = targets(entries, components)
	if !slices.Contains(w.Options, w.Text) {
		w.Options = append(w.Options, w.Text)
	}
	return control{w, func(ctx context.Context, e Event) error {
		var known bool
		r.to, known = mapping.ParseAtom(e.Text)
		if e.Text == w.Text || !known && e.Text != "none" {
			return nil
		}
		if r.part > 0 {
			s.split(r)
		}
		s.move(ctx, r)
		return nil
	}}
}

// move remaps an atom. It joins those on its new display atom, or takes their place if they cannot share it.
func (s *session) move(ctx context.Context, r remap) {
	joining := append(slices.DeleteFunc(s.remaps, r.sameAtom), r)
	replacing := slices.Clone(joining)
	before := s.plan.Views()[r.view].Dimension(r.to)
	for _, e := range s.plan.entries[r.view].Entries {
		if left := (remap{view: r.view, name: e.Name, part: e.Part}); !e.None && e.Name != r.name && e.To.Whole() == r.to {
			replacing = append(slices.DeleteFunc(replacing, left.sameAtom), left)
		}
	}
	try := func(remaps []remap) bool {
		s.remaps = remaps
		s.replan(ctx)
		return s.unplanned == nil
	}
	joined := try(joining) && shared(before, s.plan.Views()[r.view].Dimension(r.to))
	if !joined && !slices.Equal(replacing, joining) && !try(replacing) {
		try(joining)
	}
}

// shared reports whether a dimension has gained an atom, and lost neither another nor its unit.
func shared(before, after *transforms.Dimension) bool {
	return before == nil || after != nil && len(after.Names) > len(before.Names) && (after.Unit != "" || before.Unit == "")
}

// split maps the components of an atom singly, to where they are now, so that one of them can be moved.
func (s *session) split(r remap) {
	whole, _ := s.plan.entries[r.view].Entry(r.name, 0)
	if whole.To == (mapping.Atom{}) {
		return
	}
	s.remaps = slices.DeleteFunc(s.remaps, func(other remap) bool { return other.view == r.view && other.name == r.name })
	s.remaps = append(s.remaps, remap{view: r.view, name: r.name})
	for i, axis := range whole.To.Axes() {
		s.remaps = append(s.remaps, remap{view: r.view, name: r.name, part: i + 1, to: mapping.Axis(axis)})
	}
}

// targets lists the display atoms that an atom may go to: of the Si and Ri, those in use and one more.
func targets(m *mapping.Mapping, components int) []string {
	options := slices.Concat([]string{"none"}, [][]string{{"PX", "PY", "PZ", "T"}, {"PXY", "PXZ", "PYZ"}, {"P3"}}[components-1])
	for _, kind := range []mapping.Kind{mapping.Selector, mapping.Range} {
		used := []int{1}
		for _, e := range m.Entries {
			if e.To.Kind == kind {
				used = append(used, e.To.N, e.To.N+1)
			}
		}
		slices.Sort(used)
		for _, n := range slices.Compact(used) {
			options = append(options, mapping.Atom{Kind: kind, N: n}.String())
		}
	}
	return options
}
