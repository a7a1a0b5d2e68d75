package html

import (
	"slices"

	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// selector is a widget, and what it reads in each state.
type selector struct {
	Widget web.Widget `json:"widget"`
	Texts  []string   `json:"texts"`
}

func selectorsOf(all []*transforms.Selector) []selector {
	described := make([]selector, len(all))
	for k, s := range all {
		offered := web.Selector{
			Atom: s.Atom.String(), Names: s.Names, States: s.States, Scattered: s.Scattered, Count: s.Len(), Text: s.Text,
			Labelled: s.Labels != nil, Unit: s.Unit, Calendar: s.Calendar,
			Menu: slices.Contains(s.Settings.As, mapping.Menu), Slider: slices.Contains(s.Settings.As, mapping.Slider),
		}
		described[k].Widget = offered.Widget()
		for i := range s.Len() {
			described[k].Texts = append(described[k].Texts, offered.Reads(i))
		}
	}
	return described
}
