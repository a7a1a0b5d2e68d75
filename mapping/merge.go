package mapping

import (
	"maps"
	"slices"
)

// Clone returns a copy that shares nothing with m. The copy of nil is empty.
func (m *Mapping) Clone() *Mapping {
	clone := &Mapping{}
	clone.Merge(m)
	return clone
}

// Merge lays other over m, key by key. What other gives wins, and the two share nothing afterwards.
// Data, Show, Worlds and Views are replaced as wholes. Mapping a whole atom unmaps its components in m.
func (m *Mapping) Merge(other *Mapping) {
	if other == nil || other == m {
		return
	}
	for _, keys := range []table[Mapping]{dataKeys, viewKeys, pictureKeys} {
		keys.merge(m, other, &m.given, other.given)
	}
	cameraKeys.merge(&m.Camera, &other.Camera, &m.eye, other.eye)
	m.settle()
	for _, e := range other.Entries {
		m.dropComponents(e)
	}
	for _, e := range other.Entries {
		m.add(e)
	}
	m.settle()
	for atom, s := range other.Display {
		m.own(atom).merge(s)
	}
	for _, d := range other.Definitions {
		m.define(d)
	}
	for _, choice := range other.At {
		m.choose(choice)
	}
	if len(other.Views) > 0 {
		m.Views = make([]View, len(other.Views))
		for i, v := range other.Views {
			m.Views[i] = View{Mapping: v.Mapping.Clone(), Inset: slices.Clone(v.Inset)}
		}
	}
}

func (m *Mapping) dropComponents(whole Entry) {
	if whole.Part != 0 || whole.To == (Atom{}) && !whole.None {
		return
	}
	// Beside a scalar, an unsettled a.x can only be an atom of its own.
	isVector := len(whole.To.Axes()) > 1
	m.Entries = slices.DeleteFunc(m.Entries, func(e Entry) bool {
		return e.Part > 0 && e.Name == whole.Name && (isVector || !e.unsettled)
	})
}

func (m *Mapping) add(e Entry) {
	i := slices.IndexFunc(m.Entries, e.names)
	if i < 0 {
		i = len(m.Entries)
		m.Entries = append(m.Entries, Entry{Name: e.Name, Part: e.Part, Pos: e.Pos, unsettled: e.unsettled})
	}
	into := &m.Entries[i]
	if !e.unsettled {
		into.Name = e.Name
		into.Part = e.Part
		into.unsettled = false
	}
	into.derived = into.derived || e.derived
	if e.To != (Atom{}) || e.None {
		into.Pos = e.Pos
	}
	into.given = maps.Clone(into.given) // entries are copied by value
	entryKeys.merge(into, &e, &into.given, e.given)
	if e.waiting != nil {
		waiting := &Settings{}
		waiting.merge(into.waiting)
		waiting.merge(e.waiting)
		into.waiting = waiting
	}
}

// settle passes on to each display atom the settings that were given to an atom mapped to it.
func (m *Mapping) settle() {
	for i := range m.Entries {
		e := &m.Entries[i]
		if e.waiting != nil && e.To.Kind != Unmapped {
			m.own(e.To.Whole()).merge(e.waiting)
			e.waiting = nil
		}
		if e.To.Kind == Range && (e.Composite != "" || e.Weight != "") {
			m.own(e.To.Whole()).merge(&Settings{Composite: e.Composite, Weight: e.Weight})
			e.Composite, e.Weight, e.given = "", "", maps.Clone(e.given)
			delete(e.given, "composite")
			delete(e.given, "weight")
		}
	}
}

func (m *Mapping) choose(c Choice) {
	m.At = append(slices.DeleteFunc(m.At, func(old Choice) bool { return old.Name == c.Name }), c)
}

// own returns the settings given to a display atom itself, to change them.
func (m *Mapping) own(a Atom) *Settings {
	if m.Display == nil {
		m.Display = map[Atom]*Settings{}
	}
	if m.Display[a] == nil {
		m.Display[a] = &Settings{}
	}
	return m.Display[a]
}

func (s *Settings) merge(other *Settings) {
	if other == nil {
		return
	}
	settingKeys.merge(s, other, &s.Pos, other.Pos)
	if other.Combine != nil {
		s.Combine = other.Combine
	}
}

// Settings returns a copy of the settings that apply to a display atom. Those of P3 and of a pair of axes
// reach their factors, and those of R2 reach R2.x. The narrower atom's own win.
func (m *Mapping) Settings(a Atom) Settings {
	var s Settings
	if m == nil {
		return s
	}
	for _, wider := range []Atom{P3, PYZ, PXZ, PXY} {
		if a.Kind == Space && a != wider && a.N&^wider.N == 0 {
			s.merge(m.Display[wider])
		}
	}
	if a.Part > 0 {
		s.merge(m.Display[a.Whole()])
	}
	s.merge(m.Display[a])
	return s
}

// Entry finds the entry of an atom (part 0), or of its component x, y or z (part 1, 2 or 3).
func (m *Mapping) Entry(name string, part int) (Entry, bool) {
	if m == nil {
		return Entry{}, false
	}
	i := slices.IndexFunc(m.Entries, Entry{Name: name, Part: part}.names)
	if i < 0 {
		return Entry{}, false
	}
	found := m.Entries[i]
	found.Name = name
	found.Part = part
	return found, true
}

// Mapped reports whether m itself, its views aside, maps some atom. If not, the mapping is to be inferred.
func (m *Mapping) Mapped() bool {
	return m != nil && slices.ContainsFunc(m.Entries, func(e Entry) bool { return e.To.Kind != Unmapped })
}
