package avid

import (
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// viewable lets the command reach a figure's subject.
type viewable = sealed.Box[func() *viewer.Subject]

// subject offers the figure, under its mapping as it is now, to a window or a page.
// Closing the subject closes the figure.
func (f *Figure) subject() *viewer.Subject {
	return &viewer.Subject{
		Mapping: f.Mapping.Clone(),
		Display: f.display,
		Atoms: func(m *mapping.Mapping) ([]*typelang.Atom, error) {
			resolved, err := f.catalog.Resolve(m)
			if err != nil {
				return nil, err
			}
			return resolved.Atoms, nil
		},
		Explain: func(m *mapping.Mapping) (string, error) {
			e, err := f.explain(m)
			if err != nil {
				return "", err
			}
			return e.String(), nil
		},
		Files: f.inputs,
		Notes: f.Notes,
		Close: f.Close,
	}
}
