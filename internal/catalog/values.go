package catalog

// A program's own Go values.

import (
	"cmp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/design"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/load/govalue"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// takeValues offers the values as they are at this moment.
func (c *Catalog) takeValues() (govalue.Objects, error) {
	values := c.Values.Objects()
	c.add(values.Shown)
	for _, o := range values.Latest {
		for _, a := range infer.AtomsOf(o.Type) {
			if values.Stepped && a.Name == govalue.Step {
				return values, diag.Errorf(diag.Pos{File: o.Name}, "the atom %q counts the recorded steps", a.Name).Fix("give this value's atom another name")
			}
			i := slices.IndexFunc(c.declared.Atoms, func(d *typelang.Atom) bool { return d.Name == a.Name && !govalue.Agree(d.Class, a.Class) })
			if i >= 0 {
				d := c.declared.Atoms[i]
				return values, diag.Errorf(d.Pos, "the atom %q is %s here, but %s in the program's value %s", a.Name, d.Class, a.Class, o.Name).
					Fix("give one of them another name")
			}
		}
	}
	return values, nil
}

// designForValues designs for the latest values, so that recording them only adds a player to the picture.
func (c *Catalog) designForValues(values govalue.Objects, m *mapping.Mapping) (*design.Design, error) {
	c.add(values.Latest)
	var d *design.Design
	err := c.turnTo(m)
	if err == nil {
		d, err = c.design(m)
	}
	c.add(values.Shown)
	return d, cmp.Or(err, c.turnTo(m))
}

// animate puts recorded steps on T, unless the mapping has a word on them.
func animate(m *mapping.Mapping) {
	if e, _ := m.Entry(govalue.Step, 0); e.To.Kind == mapping.Unmapped && !e.None {
		m.Merge(&mapping.Mapping{Entries: []mapping.Entry{{Name: govalue.Step, To: mapping.T}}})
	}
}

// ownSubject describes an object that is declared or given.
func ownSubject(o *data.Object) *design.Subject {
	s := &design.Subject{Object: o, Traits: map[string]infer.Trait{}}
	for _, name := range govalue.Colours(o) {
		s.Traits[name] = infer.Colour
	}
	return s
}
