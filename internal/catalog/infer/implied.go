package infer

// Which variable gives a dimension its states, where the file has a choice of them.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// implied gives the variable that stands for a dimension's states, or nil.
func implied(d *source.Dim) *source.Var {
	if v := d.Implied; v != nil && v.Err == nil && len(v.Dims) == 1 {
		return v
	}
	return nil
}

// isNamesake reports whether a dimension's name promises the states that are implied for it, as Time and latitude do.
func isNamesake(d *source.Dim) bool {
	v := implied(d)
	if v != nil && d.Coord != nil {
		return !units.Known(d.Coord.Unit) || d.Coord.Unit == "" || d.Coord.Unit == "1" // a forecast's step stays in hours
	}
	return v != nil && (v.Calendar != "" || columns.NamesTime(d.Name) || columns.HasWord(d.Name, "lon", "lat", "longitude", "latitude"))
}

// chooseStates settles each dimension's domain. A coordinate that the mapping selects by takes the
// dimension's place, and so does an implied one, unless the mapping speaks of the dimension itself.
func (g *grid) chooseStates(m *mapping.Mapping) {
	g.standIns = map[*typelang.Atom]*typelang.Atom{}
	for _, d := range g.Source.Grid.Dims {
		own := g.domains[d]
		if isNamesake(d) {
			g.inFile[own] = d.Implied.Name
			if speaksInOwnNumbers(m, own, d) {
				g.inFile[own] = d.Name
			}
		}
		if own == nil || d.Owner != nil || slices.Contains(g.space, d) || mentions(m, own) {
			continue
		}
		for _, v := range g.variables {
			if !v.Auxiliary || v.Err != nil || len(v.Dims) != 1 || v.Dims[0] != d {
				continue
			}
			standsFor := v.Var == implied(d) && (!isNamesake(d) || mentions(m, v.atom))
			if isPinned(m, v.atom) && (standsFor || isDistinct(v.Var)) || standsFor && g.standIns[own] == nil {
				g.standIns[own] = v.atom
			}
		}
	}
}

// isDistinct reports whether a list has no value twice, as a domain's states must not.
func isDistinct(v *source.Var) bool {
	values, err := data.Load(v.Source, []int{v.Dims[0].Len})
	return err == nil && len(slices.Compact(slices.Sorted(slices.Values(values.Floats())))) == values.Len()
}

func isPinned(m *mapping.Mapping, a *typelang.Atom) bool {
	return slices.ContainsFunc(m.At, func(c mapping.Choice) bool { return c.Name == a.Name })
}

func mentions(m *mapping.Mapping, a *typelang.Atom) bool {
	_, entered := m.Entry(a.Name, 0)
	return entered || isPinned(m, a)
}

// speaksInOwnNumbers reports whether a mapping chooses one of the numbers that a dimension of times has by itself.
func speaksInOwnNumbers(m *mapping.Mapping, a *typelang.Atom, d *source.Dim) bool {
	if d.Implied.Role != data.Plain {
		return false
	}
	to := target(m, a)
	if to.Kind == mapping.Space && strings.HasPrefix(d.Implied.Name, d.Name+"_value") {
		return true // its coordinates repeat, so only the count gives each step a place
	}
	var texts []string
	for _, c := range m.At {
		if c.Name == a.Name || to.Kind != mapping.Unmapped && c.Name == to.String() {
			texts = append(texts, c.State)
		}
	}
	for _, end := range m.Settings(to).Limits {
		texts = append(texts, end.Text)
	}
	return slices.ContainsFunc(texts, func(text string) bool {
		n, err := strconv.ParseFloat(text, 64)
		isYear := len(text) == 4 && d.Implied.Calendar != "" && n > float64(d.Len)
		return err == nil && !isYear
	})
}

// withStandIns gives an object's domains as they are chosen, and its scalars without those that became domains.
func (g *grid) withStandIns(domains, scalars []*typelang.Atom) ([]*typelang.Atom, []*typelang.Atom) {
	chosen := slices.Clone(domains)
	for i, own := range domains {
		if standIn := g.standIns[own]; standIn != nil && standIn != scalars[0] {
			chosen[i] = standIn
		}
	}
	return chosen, slices.DeleteFunc(scalars, func(a *typelang.Atom) bool { return slices.Contains(chosen, a) })
}
