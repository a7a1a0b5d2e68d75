package catalog

import (
	"cmp"
	"slices"

	"github.com/avid/avid/internal/load/subset"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// use tells a subset what a mapping, which may be nil, does with an object's atoms.
type use struct {
	*mapping.Mapping
	atoms []*typelang.Atom
}

func (u use) entry(name string, part int) mapping.Entry {
	e, _ := u.Entry(name, 0)
	if own, ok := u.Entry(name, part); ok && (own.None || own.To.Kind != mapping.Unmapped) {
		return own
	}
	return e
}

// Adjoins holds along an axis or a join, and where cells are weighed by their widths.
func (u use) Adjoins(domain string, part int) bool {
	switch e := u.entry(domain, part); {
	case e.Join != nil:
		return *e.Join
	case e.To.Kind == mapping.Unmapped:
		return u.some(func(e mapping.Entry) bool { return cmp.Or(e.Weight, u.Settings(e.To).Weight) == mapping.ByCell })
	default:
		return e.To.Kind == mapping.Space && u.Settings(e.To).Scale != mapping.Category
	}
}

// Places holds for the coordinates of joined samples that have a value to be MISSING in their stead.
func (u use) Places(scalar string) bool {
	return (u.entry(scalar, 0).To.Kind == mapping.Space || u.entry(scalar, 1).To.Kind == mapping.Space) &&
		u.some(func(e mapping.Entry) bool { return e.Join != nil && *e.Join }) &&
		u.some(func(e mapping.Entry) bool { return e.To.Kind == mapping.Range })
}

func (u use) some(test func(mapping.Entry) bool) bool {
	return slices.ContainsFunc(u.atoms, func(a *typelang.Atom) bool { return test(u.entry(a.Name, 0)) })
}

// PlaceOf takes a domain to be in a volume if it is on an axis, joined, and with its own states.
func (u use) PlaceOf(domain string, part int) subset.Place {
	if u.Mapping == nil {
		return subset.Elsewhere
	}
	e := u.entry(domain, part)
	switch e.To.Kind {
	case mapping.Selector, mapping.Time:
		return subset.Selected
	case mapping.Unmapped:
		if slices.ContainsFunc(u.At, func(c mapping.Choice) bool { return c.Name == domain }) {
			return subset.Selected
		}
		return subset.Elsewhere
	}
	resampled := func(axis int) bool {
		s := u.Settings(mapping.Axis(axis))
		return s.States != nil || s.StateCount > 0 || s.Scale == mapping.Category
	}
	text := slices.ContainsFunc(u.atoms, func(a *typelang.Atom) bool { return a.Name == domain && a.Class == typelang.String })
	if e.To.Kind != mapping.Space || text || e.Every != "" || !u.Adjoins(domain, part) {
		return subset.Elsewhere
	}
	if slices.ContainsFunc([]int{0, 1, 2}, resampled) || !u.some(u.isSurface) {
		return subset.InVolume
	}
	return subset.InSurfaces
}

// isSurface reports whether an atom is drawn on isosurfaces or slices, and not as a volume besides.
func (u use) isSurface(e mapping.Entry) bool {
	as := u.Settings(e.To.Whole()).As
	return e.To.Kind == mapping.Range && (slices.Contains(as, mapping.Slices) || slices.Equal(as, []mapping.As{mapping.Contour}))
}

// Spans holds if two components of a position are on axes, or are cut.
func (u use) Spans(domain string) bool {
	return slices.ContainsFunc(u.atoms, func(a *typelang.Atom) bool {
		shown := 0
		for part := range a.Class.Components() {
			if to := u.entry(a.Name, part+1).To; to.Kind == mapping.Space || a.Name == domain && to.Kind != mapping.Unmapped && to.Kind != mapping.Range {
				shown++
			}
		}
		return shown > 1
	})
}
