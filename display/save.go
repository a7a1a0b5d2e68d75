package display

import (
	"maps"
	"reflect"
	"slices"
	"strconv"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Clone returns a copy that can be changed without changing s.
func (s State) Clone() State {
	s.Selection, s.Views = slices.Clone(s.Selection), slices.Clone(s.Views)
	for i := range s.Views {
		v := &s.Views[i]
		v.Hidden, v.Branch, v.Adjust = slices.Clone(v.Hidden), slices.Clone(v.Branch), maps.Clone(v.Adjust)
	}
	return s
}

// Change changes the adjustment of an atom, and drops one that is left empty.
func (v *ViewState) Change(atom mapping.Atom, change func(*Adjustment)) {
	a := v.Adjust[atom]
	change(&a)
	if reflect.ValueOf(a).IsZero() {
		delete(v.Adjust, atom)
		if len(v.Adjust) == 0 {
			v.Adjust = nil
		}
		return
	}
	if v.Adjust == nil {
		v.Adjust = map[mapping.Atom]Adjustment{}
	}
	v.Adjust[atom] = a
}

// Mapping gives the whole mapping of one view, with anything that was inferred.
func (d *Display) Mapping(view int) *mapping.Mapping { return d.views[view].mapping.Clone() }

// Record writes a state into the mapping that the display was made of, so that a new display starts in it.
func (d *Display) Record(s State, m *mapping.Mapping) {
	m.Picture.Width, m.Picture.Height = s.Width, s.Height
	m.Picture.Dark = s.Dark
	m.Picture.Scale = s.Scale
	if s.Scale == 1 {
		m.Picture.Scale = 0
	}
	for i, v := range d.views {
		own := m
		if len(m.Views) > 0 {
			own = m.Views[i].Mapping
		}
		v.record(s.Views[i], own)
	}
	for k, selector := range d.selectors {
		if s.Selection[k] != d.start[k] {
			d.recordChoice(k, mapping.Choice{Name: choiceName(selector), State: stateText(selector, s.Selection[k])}, m)
		}
	}
	m.Hide = slices.DeleteFunc(m.Hide, func(mapping.Name) bool { return len(m.Views) > 0 }) // each view has its own now
}

// recordChoice selects a state for all views, and tells those that know nothing of its atom to pass it over.
func (d *Display) recordChoice(k int, c mapping.Choice, m *mapping.Mapping) {
	m.At = slices.DeleteFunc(m.At, func(old mapping.Choice) bool { return old.Name == d.selectors[k].Atom.String() && len(d.views) == 1 })
	m.Merge(&mapping.Mapping{At: []mapping.Choice{c}})
	for i, v := range d.views {
		entry, _ := v.mapping.Entry(c.Name, 0)
		selects := slices.ContainsFunc(v.Selectors, func(s *transforms.Selector) bool { return slices.Contains(s.Names, c.Name) })
		if len(m.Views) > 0 && !selects && !hasSlices(v.mapping) && entry.To.Kind <= mapping.Time {
			m.Views[i].Mapping.Merge(&mapping.Mapping{Entries: []mapping.Entry{{Name: c.Name, None: true}}})
		}
	}
}

func choiceName(s *transforms.Selector) string {
	if len(s.Names) == 0 {
		return s.Atom.String()
	}
	return s.Names[0]
}

// stateText spells a state as a mapping does: by its value, unless only its index finds it again.
func stateText(s *transforms.Selector, i int) string {
	if found, err := s.Find(s.Text(i)); err == nil && found == i && s.Text(i) != "" {
		return s.Text(i)
	}
	return "@" + strconv.Itoa(i)
}

func (v *view) record(s ViewState, m *mapping.Mapping) {
	m.Camera = s.Camera
	m.Hide = nil
	v.recordBranch(s.Branch, m)
	m.Merge(&mapping.Mapping{Worlds: s.Worlds})
	for _, object := range s.Hidden {
		m.Hide = append(m.Hide, mapping.Name{Text: object})
	}
	// A zoom by hand holds the colours still, where one in a mapping would narrow them.
	zoomed := slices.ContainsFunc(v.Dimensions, func(d *transforms.Dimension) bool {
		return d.Atom.Kind == mapping.Space && s.Adjust[d.Atom].Range != nil
	}) &&
		!slices.ContainsFunc(v.Dimensions, func(d *transforms.Dimension) bool { return d.Atom.Kind == mapping.Space && d.Settings.Limits != nil })
	for i, d := range v.adjusted(s.Adjust) {
		a := s.Adjust[d.Atom]
		settings := &mapping.Settings{Levels: a.Levels, Colormap: a.Colormap, As: a.As, Scale: a.Scale}
		if zoomed && a.Range == nil && d.Atom.Kind == mapping.Range && d.Labels == nil && d.Settings.Limits == nil && d.Settings.RangeMode == "" {
			settings.RangeMode = mapping.All
		}
		if a.Range != nil {
			settings.Limits = values(d, d.Limits[:])
			if v.Dimensions[i].Settings.StateCount > 0 { // or they would be counted out across the new range
				settings.States = values(d, d.States)
			}
		}
		m.Merge(&mapping.Mapping{Display: map[mapping.Atom]*mapping.Settings{d.Atom: settings}})
	}
}

func values(d *transforms.Dimension, numbers []float64) (written []mapping.Value) {
	for _, v := range numbers {
		if d.Calendar != "" {
			written = append(written, mapping.Value{Text: calendar.Format(d.Calendar, v)})
		} else {
			written = append(written, mapping.Value{Text: strconv.FormatFloat(v, 'g', -1, 64), Number: v, IsNumber: true})
		}
	}
	return written
}

// Carry brings a state over from an earlier display, as after a reload. It keeps what the user changed,
// where that still means something and the mapping has not changed it too.
func (d *Display) Carry(old *Display, s State) State {
	next, was := d.Start(), old.Start()
	if next.Dark == was.Dark {
		next.Dark = s.Dark
	}
	for k, selector := range d.selectors {
		j := slices.IndexFunc(old.selectors, func(other *transforms.Selector) bool { return overlap(other.Names, selector.Names) })
		if j < 0 || !slices.Equal(d.choices(selector), old.choices(old.selectors[j])) {
			continue
		}
		if before := old.selectors[j]; selector.Atom == mapping.T && s.Selection[j] == before.Len()-1 && selector.Len() > before.Len() {
			next.Selection[k] = selector.Len() - 1 // whoever watches the newest step goes on doing so
		} else if i, err := selector.Find(before.Text(s.Selection[j])); err == nil && s.Selection[j] != was.Selection[j] {
			next.Selection[k] = i
		}
	}
	for i := range min(len(d.views), len(old.views)) {
		own := &next.Views[i]
		from := s.Views[i]
		if reflect.DeepEqual(own.Camera, was.Views[i].Camera) {
			own.Camera = from.Camera
		}
		if slices.Equal(own.Hidden, was.Views[i].Hidden) {
			own.Hidden = slices.DeleteFunc(slices.Clone(from.Hidden), func(name string) bool { return !slices.Contains(d.views[i].Objects, name) })
		}
		own.Branch = d.views[i].carriedBranch(old.views[i], from.Branch)
		own.Worlds = d.views[i].carriedWorlds(old.views[i], from.Worlds)
		for atom, a := range from.Adjust {
			own.Change(atom, func(kept *Adjustment) { *kept = a.carried(old.views[i].Dimension(atom), d.views[i].Dimension(atom)) })
		}
	}
	return next
}

// choices lists the states that the mapping chooses for a selector.
func (d *Display) choices(s *transforms.Selector) (states []string) {
	for _, c := range d.mapping.At {
		if slices.Contains(s.Names, c.Name) || c.Name == s.Atom.String() {
			states = append(states, c.State)
		}
	}
	return states
}

// carried gives what is left of an adjustment when one dimension gives way to another, which may be nil.
func (a Adjustment) carried(from, to *transforms.Dimension) Adjustment {
	if from == nil || to == nil || !linked(from, to) {
		return Adjustment{}
	}
	was, now := from.Settings, to.Settings
	if !slices.Equal(was.Limits, now.Limits) || was.RangeMode != now.RangeMode {
		a.Range = nil
	}
	if !slices.Equal(was.Levels, now.Levels) || was.LevelCount != now.LevelCount {
		a.Levels = nil
	}
	if !slices.Equal(was.Colormap, now.Colormap) {
		a.Colormap = nil
	}
	if !slices.Equal(was.As, now.As) {
		a.As = nil
	}
	return a
}
