package transforms

import (
	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// mostExplained bounds the text of one derivation, in which every step prints the whole type.
const mostExplained = 16 << 20

// Derivation tells how one object's type becomes a display type.
type Derivation struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Mapped  string `json:"mapped"` // the type with display atoms in place of the mapped ones
	Steps   []Step `json:"steps"`
	Display string `json:"display"` // "NULL" if nothing is left to show
	Meaning string `json:"meaning"` // of the display type, in plain words
	// Selected has T or the selector for each atom, or component, that a frame has at one state.
	Selected map[string]mapping.Atom `json:"-"`
}

// Step is one application of a basic transform.
type Step struct {
	Transform string `json:"transform"` // its name in the paper
	Result    string `json:"result"`    // the whole type after it
	Meaning   string `json:"meaning"`   // in plain words
}

// Derive gives the steps that a View of the objects takes. It reads no samples, and an object needs no Root.
// The mapping must have passed its Check against the objects' atoms.
func Derive(objects []*data.Object, m *mapping.Mapping) ([]Derivation, error) {
	var derivations []Derivation
	for _, p := range newPlans(objects, m) {
		if p.object.Root != nil {
			p.bind()
		}
		d := Derivation{Name: p.object.Name, Type: p.object.Type.String(), Mapped: p.root.String(), Steps: []Step{}}
		written := 0
		p.observe = func(transform string, meaning func() string) {
			if written <= mostExplained {
				d.Steps = append(d.Steps, Step{transform, p.root.String(), meaning()})
				written += len(d.Steps[len(d.Steps)-1].Result)
			}
		}
		if err := p.derive(); err != nil {
			return nil, err
		}
		if written > mostExplained {
			return nil, diag.Errorf(diag.Pos{}, "the derivation of %s is over %d MB long", d.Name, mostExplained>>20).
				Fix("explain a part of its type")
		}
		d.Display, d.Meaning = p.root.String(), p.outcome()
		d.Selected = map[string]mapping.Atom{}
		for _, piece := range p.root.pieces {
			for _, choice := range piece.choices {
				for _, c := range choice.use.slots {
					d.Selected[c.name] = choice.selector
				}
			}
		}
		derivations = append(derivations, d)
	}
	return derivations, nil
}

// Shows reports whether anything is left of a type under a mapping, that is, whether it maps any scalar.
func Shows(t *typelang.Type, m *mapping.Mapping) bool {
	return !newPlans([]*data.Object{{Type: t}}, m)[0].root.vanishes()
}
