package display

import (
	"errors"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
)

// showSeeds adds the objects that are seeds to those that a mapping shows. One that it left out is hidden.
func showSeeds(m *mapping.Mapping) {
	for _, e := range m.Entries {
		s := m.Settings(e.To.Whole())
		seeds := mapping.Name{Text: s.Seeds, Pos: s.Pos["seeds"]}
		named := func(n mapping.Name) bool { return n.Text == seeds.Text }
		if seeds.Text == "" || m.Show == nil || slices.ContainsFunc(m.Show, named) {
			continue
		}
		m.Show = append(m.Show, seeds)
		m.Hide = append(slices.DeleteFunc(m.Hide, named), seeds)
	}
}

func (v *view) checkSeeds() error {
	var mistakes []error
	for _, d := range v.Dimensions {
		name := d.Settings.Seeds
		if name == "" || slices.Contains(v.Objects, name) {
			continue
		}
		e := diag.Errorf(d.Settings.Pos["seeds"], "no object with positions on the axes is named %q", name)
		if diag.Nearest(name, v.Objects) != "" {
			e = e.Suggest(name, v.Objects)
		} else {
			e = e.Fix("declare a list of positions or give a table of them, and map those to the axes; the objects here are %s", diag.List(v.Objects))
		}
		mistakes = append(mistakes, e)
	}
	return errors.Join(mistakes...)
}
