package html

import (
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/transforms"
)

// selector is a widget, and what it reads in each state.
type selector struct {
	Widget viewer.Widget `json:"widget"`
	Texts  []string      `json:"texts"`
}

func selectorsOf(all []*transforms.Selector) []selector {
	described := make([]selector, len(all))
	for k, s := range all {
		described[k].Widget = viewer.SelectorWidget(s)
		for i := range s.Len() {
			described[k].Texts = append(described[k].Texts, viewer.SelectorText(s, i))
		}
	}
	return described
}
