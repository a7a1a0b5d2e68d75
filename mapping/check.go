package mapping

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// Check reports every way in which m and its views do not fit the atoms, or break a rule of their own.
// It also changes m: an entry written as a.x becomes one for the atom "a.x", if there is such an atom.
func (m *Mapping) Check(atoms []*typelang.Atom) error {
	c := checker{atoms: map[string]*typelang.Atom{}, derived: map[string]bool{}}
	for _, atom := range atoms {
		if !atom.Intrinsic && c.atoms[atom.Name] == nil {
			c.atoms[atom.Name] = atom
			c.names = append(c.names, atom.Name)
		}
	}
	c.resolve(m)
	c.picture(m)
	if len(m.Views) == 0 {
		c.whole(m)
	}
	for _, v := range m.Views {
		if c.report.Full() {
			break
		}
		insetKeys.validate(&c.report, &v, nil)
		if v.Mapping != nil {
			c.resolve(v.Mapping)
		}
		merged := m.Clone()
		merged.Merge(v.Mapping)
		c.whole(merged)
	}
	return c.report.Err()
}

type checker struct {
	atoms   map[string]*typelang.Atom
	derived map[string]bool // those of the atoms that were not declared
	names   []string
	report  diag.Report
}

// resolve settles the names of entries, and reports those that name nothing.
func (c *checker) resolve(m *Mapping) {
	for i := range m.Entries {
		e := &m.Entries[i]
		if e.unsettled && (c.atoms[e.spelling()] != nil || c.atoms[e.Name] == nil) {
			e.Name = e.spelling()
			e.Part = 0
		}
		e.unsettled = false
		e.derived = c.derive(e.Name)
		switch atom := c.atoms[e.Name]; {
		case atom == nil:
			c.undeclared(e.Pos, e.Name)
		case e.Part > 0 && (atom.Class.Components() == 1 || e.Part > atom.Class.Components()):
			c.report.Add(diag.Errorf(e.Pos, "%s is %s, so it has no component %s", typelang.Quote(e.Name), atom.Class, e.spelling()).
				Fix("a REAL2D has x and y, and a REAL3D has x, y and z"))
		}
	}
	m.settle()
	m.rangesAsConditions()
	for _, choice := range m.At {
		_, isDisplay := ParseAtom(choice.Name)
		if !isDisplay && !c.derive(choice.Name) && c.atoms[choice.Name] == nil && c.atoms[parseEntryName(choice.Name).Name] == nil {
			c.undeclared(choice.Pos, choice.Name)
		}
	}
}

func (c *checker) undeclared(pos diag.Pos, name string) {
	if c.report.Full() {
		return
	}
	e := diag.Errorf(pos, "no atom named %q", name).Suggest(name, c.names)
	if dot := strings.LastIndex(name, "."); dot > 0 && c.atoms[name[:dot]] != nil && c.atoms[name[:dot]].Class == typelang.Real {
		e = e.Fix("the parts of a date are %s", diag.List(calendar.PartNames()))
	}
	if _, isDisplay := ParseAtom(name); isDisplay {
		e = e.Fix("the data's atom comes first, and the display atom second; the data has %s", diag.List(c.names))
	}
	c.report.Add(e)
}

func (c *checker) picture(m *Mapping) {
	pictureKeys.validate(&c.report, m, m.given)
	p := m.Picture
	if scale := cmp.Or(p.Scale, 1); float64(p.Width)*float64(p.Height)*scale*scale > maxPixels {
		c.report.Add(diag.Errorf(m.given["size"], "%dx%d at scale %v is more than %d million pixels, which is the limit", p.Width, p.Height, scale, maxPixels/1_000_000).
			Fix("use a smaller size or scale, or write SVG"))
	}
}

// whole checks a mapping that no view adds to.
func (c *checker) whole(m *Mapping) {
	cameraKeys.validate(&c.report, &m.Camera, m.eye)
	c.worlds(m)
	first := map[Atom]Entry{} // mapped to each selector and range
	for _, e := range m.Entries {
		if c.atoms[e.Name] == nil {
			continue
		}
		entryKeys.validate(&c.report, &e, e.given)
		c.dimension(e, first)
		c.idleSettings(e, m.Mapped())
		c.pooling(e, m.Mapped())
	}
	for _, atom := range slices.SortedFunc(maps.Keys(m.Display), Atom.Compare) {
		if s := m.Display[atom]; s != nil {
			c.settings(atom, s)
		}
	}
	c.grid(m)
}

func (c *checker) components(e Entry) int {
	if e.Part > 0 {
		return 1
	}
	return c.atoms[e.Name].Class.Components()
}

var dimensionWords = []string{1: "one dimension", 2: "two dimensions", 3: "three dimensions"}

func (c *checker) dimension(e Entry, first map[Atom]Entry) {
	has := c.components(e)
	name := e.spelling()
	switch {
	case e.To.Kind == Unmapped:
	case e.To.Part > 0 && c.atoms[e.Name].Class == typelang.String:
		c.report.Add(diag.Errorf(e.Pos, "%s is STRING, so it cannot be mapped to the component %s", name, e.To).Fix("map it to a range atom of its own"))
	case e.To.Kind == Space || e.To.Kind == Time || e.To.Part > 0:
		if needs := max(1, len(e.To.Axes())); has != needs {
			choices := []string{1: "PX, PY, PZ, T", 2: "PXY, PXZ, PYZ", 3: "P3"}[has] + ", a selector or a range"
			if has > 1 {
				choices += ", or map components such as " + name + ".x singly"
			}
			c.report.Add(diag.Errorf(e.Pos, "%s has %s, but %s has %s", name, dimensionWords[has], e.To, dimensionWords[needs]).
				Fix("map it to %s", choices))
			return
		}
	}
	if e.To.Kind != Selector && e.To.Kind != Range {
		return
	}
	if other, shared := first[e.To.Whole()]; !shared {
		first[e.To.Whole()] = e
	} else if !c.canShare(e, other) {
		c.report.Add(diag.Errorf(e.Pos, "%s cannot share %s with %s, since their dimensions differ", name, e.To.Whole(), other.spelling()).
			Fix("map it to %s", Atom{Kind: e.To.Kind, N: e.To.N + 1}))
	}
}

func (c *checker) canShare(a, b Entry) bool {
	if a.To.Part > b.To.Part {
		a, b = b, a
	}
	switch {
	case a.To.Part > 0:
		return true
	case b.To.Part > 0:
		return c.components(a) >= max(2, b.To.Part)
	}
	return c.components(a) == c.components(b)
}

// idleSettings reports those of an entry that would do nothing. Until some atom is mapped, inference may yet give them a use.
func (c *checker) idleSettings(e Entry, final bool) {
	if !final || e.None {
		return
	}
	name := e.spelling()
	if e.waiting != nil {
		for _, key := range slices.Sorted(maps.Keys(e.waiting.Pos)) {
			c.report.Add(diag.Errorf(e.waiting.Pos[key], "%s is not mapped, so %s has no display atom to apply to", name, key).
				Fix("map it, or give the setting to a display atom"))
		}
	}
	if e.Composite != "" && e.To.Kind != Space {
		c.report.Add(diag.Errorf(cmp.Or(e.given["composite"], e.Pos), "composite applies to values on an axis or a range, but %s is mapped to %s", name, e.To).
			Fix("give it to the value that is to be combined; that is done over every unmapped domain"))
	}
}

var kindWords = map[Kind]string{Selector: "selectors", Time: "T", Space: "axes", Range: "range atoms", Member: "TWO"}

func (c *checker) settings(atom Atom, s *Settings) {
	settingKeys.validate(&c.report, s, s.Pos)
	for _, k := range settingKeys {
		if _, given := s.Pos[k.name]; k.as != "" || slices.Contains(k.on, atom.Kind) || !given && k.write(s) == nil {
			continue
		}
		var kinds []string
		for _, kind := range k.on {
			kinds = append(kinds, kindWords[kind])
		}
		c.report.Add(diag.Errorf(s.Pos[k.name], "%s is a setting of %s, not of %s", k.name, diag.List(kinds), atom).
			Fix("%s takes %s", atom, strings.Join(settingsOf(atom.Kind), ", ")))
	}
	if ways := map[Kind][]As{Selector: selectorAs, Range: rangeAs}[atom.Kind]; ways != nil {
		for i, as := range s.As {
			if !slices.Contains(ways, as) || i > 0 && atom.Kind == Selector {
				c.report.Add(diag.Errorf(s.Pos["as"], "%s cannot be shown as %s", atom, diag.List(texts(s.As))).Fix("choose from %s", diag.List(texts(ways))))
			}
		}
	}
	if s.Scale == Log && slices.ContainsFunc(s.Limits, func(v Value) bool { return v.IsNumber && v.Number <= 0 }) {
		c.report.Add(diag.Errorf(s.Pos["range"], "the range of %s must be positive, since its scale is log", atom).Fix("raise the low end, or use scale: symlog"))
	}
}

func (c *checker) grid(m *Mapping) {
	states := 1.0
	for axis := range 3 {
		s := m.Settings(Axis(axis))
		states *= float64(max(1, s.StateCount, len(s.States)))
		if states > maxGrid {
			c.report.Add(diag.Errorf(s.Pos["states"], "the axes have more than %d million states together, which is the limit", maxGrid/1_000_000).
				Fix("ask for fewer states"))
			return
		}
	}
}
