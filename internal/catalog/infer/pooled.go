package infer

// The columns of a table whose values the mapping pools, in bins, by the parts of dates, or at states.

import (
	"cmp"
	"slices"

	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// partTargets lists where the parts of a date go.
func partTargets(m *mapping.Mapping, a *typelang.Atom) (targets []mapping.Atom) {
	for _, e := range m.Entries {
		if source, _ := e.Source(); source == a.Name && e.To.Kind != mapping.Unmapped {
			targets = append(targets, e.To)
		}
	}
	return targets
}

// isUsed reports whether an atom is mapped, or a part of it is.
func isUsed(m *mapping.Mapping, a *typelang.Atom) bool {
	return target(m, a).Kind != mapping.Unmapped || partTargets(m, a) != nil
}

func counts(m *mapping.Mapping) bool {
	e, _ := m.Entry("count", 0)
	_, derived := e.Source()
	return derived && e.To.Kind != mapping.Unmapped
}

func isCombined(m *mapping.Mapping, a *typelang.Atom) bool {
	e, _ := m.Entry(a.Name, 0)
	return e.Composite != "" || e.Spread != nil
}

// isPooled reports whether many of a column's values are to share each state. It then stays a value of each
// row, since a domain would be resampled.
func (t *table) isPooled(m *mapping.Mapping, mapped []*typelang.Atom, a *typelang.Atom) bool {
	e, _ := m.Entry(a.Name, 0)
	switch {
	case e.Every != "" || e.To.Kind == mapping.Unmapped:
		return true
	case isCombined(m, a):
		return false
	case counts(m):
		return e.To.Kind >= mapping.Space
	case e.To.Kind != mapping.Space || t.isCategory(m, a):
		return false
	}
	s := m.Settings(e.To)
	states := max(s.StateCount, len(s.States))
	if states == 0 || s.Linear {
		return false
	}
	hasRule := func(b *typelang.Atom) bool { return isCombined(m, b) || m.Settings(target(m, b)).Composite != "" }
	return slices.ContainsFunc(mapped, hasRule) || m.Settings(mapping.TWO).Composite != "" ||
		states < columns.Whole(t.Source.Table.Rows).By(t.values(a)...).Count // more states than values only fill gaps
}

// pooledDomains is domains for a table that has pooled columns. The rows stay a list, unless they are a series
// in time that is drawn whole along a part of its dates.
func (t *table) pooledDomains(m *mapping.Mapping, r roles) []*typelang.Atom {
	if r.combined != nil {
		return slices.Concat(r.selectors, r.categories, r.axes, []*typelang.Atom{t.row})
	}
	onAxis := func(to mapping.Atom) bool { return to.Kind == mapping.Space }
	if date := r.pooled[0]; len(r.pooled) == 1 && len(r.axes) == 1 && !counts(m) && slices.ContainsFunc(partTargets(m, date), onAxis) {
		frames := columns.Whole(t.Source.Table.Rows).By(t.values(r.selectors...)...)
		if curves, ok := t.curves(m, frames, r.categories, date); ok && r.measures == 0 {
			return slices.Concat(r.selectors, curves, r.pooled)
		}
	}
	return append(r.selectors, t.row)
}

// alongSlope makes a domain of the column that a slope is to run along: the one number or date that is mapped to none.
func (t *table) alongSlope(m *mapping.Mapping, mapped, domains []*typelang.Atom) []*typelang.Atom {
	hasSlope := func(a *typelang.Atom) bool {
		e, _ := m.Entry(a.Name, 0)
		return cmp.Or(e.Composite, m.Settings(e.To).Composite) == mapping.Slope
	}
	along := slices.DeleteFunc(slices.Clone(t.atoms), func(a *typelang.Atom) bool {
		e, _ := m.Entry(a.Name, 0)
		return !e.None || a.Class == typelang.String || slices.Contains(domains, a)
	})
	if len(along) != 1 || !slices.ContainsFunc(mapped, hasSlope) {
		return domains
	}
	return append(slices.DeleteFunc(domains, func(a *typelang.Atom) bool { return a == t.row }), along[0], t.row)
}
