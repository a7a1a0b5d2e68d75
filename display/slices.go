package display

import (
	"slices"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// The planes of `as: slices` are among a display's selectors, after all the others, though they change no frame.

// shareSliders adds the selectors of the views' slices. One that another view has for the same atom serves for both.
func (d *Display) shareSliders() {
	for _, v := range d.views {
		for _, s := range sealed.Open(v.View).Sliders() {
			if d.selectorOf(s.Selector) < 0 && !v.fixes(s.Selector) {
				d.selectors = append(d.selectors, s.Selector)
				d.start = append(d.start, s.Start)
			}
		}
	}
}

func (d *Display) selectorOf(s *transforms.Selector) int {
	return slices.IndexFunc(d.selectors, func(other *transforms.Selector) bool {
		return overlap(s.Names, other.Names) && len(other.States) == 1
	})
}

// through gives the places of a view's slices in some state.
func (d *Display) through(v *view, state State) (places [3]*float64) {
	for _, s := range sealed.Open(v.View).Sliders() {
		at, chosen := s.State(s.Start)[0], s.Chosen
		if k := d.selectorOf(s.Selector); k >= 0 && !v.fixes(s.Selector) {
			at = d.selectors[k].State(state.Selection[k])[0]
			chosen = chosen || state.Selection[k] != d.start[k] || d.selectors[k].Atom.Kind != mapping.Space
		}
		if chosen {
			places[s.Atom.Axes()[0]] = &at
		}
	}
	return places
}

func sliced(e *encode.Encoding, through [3]*float64) *encode.Encoding {
	moved := *e
	moved.Through = through
	return &moved
}

// hasSlices reports whether a mapping draws some range on slices, for which a choice may name an atom on an axis.
func hasSlices(m *mapping.Mapping) bool {
	return slices.ContainsFunc(m.Entries, func(e mapping.Entry) bool {
		return e.To.Kind == mapping.Range && slices.Contains(m.Settings(e.To.Whole()).As, mapping.Slices)
	})
}
