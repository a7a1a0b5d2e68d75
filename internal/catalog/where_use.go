package catalog

import (
	"cmp"
	"slices"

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
