package viewer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
)

const plus = " + "

func spell(ways []mapping.As) string {
	var names []string
	for _, way := range ways {
		names = append(names, string(way))
	}
	return strings.Join(names, plus)
}

// styleControls choose how a range atom is drawn, and on what scale, where there is a choice.
func (s *session) styleControls(l display.Legend) (controls []control) {
	var ways []string
	for _, way := range l.Ways {
		ways = append(ways, spell(way))
	}
	adjusted := s.state.Views[l.View].Adjust[l.Atom] // the legend lags behind one that could not be drawn
	if ways != nil {
		controls = append(controls, s.styleControl(l, "as", cmp.Or(spell(adjusted.As), spell(l.As)), ways, func(a *display.Adjustment, text string) {
			a.As = nil
			for way := range strings.SplitSeq(text, plus) {
				a.As = append(a.As, mapping.As(way))
			}
		}))
	}
	if l.Scale != "" {
		scales := []string{string(mapping.LinearScale), string(mapping.Symlog)}
		if l.Extent[1] > 0 {
			scales = slices.Insert(scales, 1, string(mapping.Log))
		}
		controls = append(controls, s.styleControl(l, "scale", string(cmp.Or(adjusted.Scale, l.Scale)), scales, rescale))
	}
	return controls
}

// rescale keeps the user's range and levels, unless a log scale cannot reach them.
func rescale(a *display.Adjustment, text string) {
	a.Scale = mapping.Scale(text)
	for _, numbers := range []*[]float64{&a.Range, &a.Levels} {
		if a.Scale == mapping.Log && len(*numbers) > 0 && slices.Min(*numbers) <= 0 {
			*numbers = nil
		}
	}
}

func (s *session) styleControl(l display.Legend, role, text string, options []string, set func(*display.Adjustment, string)) control {
	w := s.widget(l.View, role, l.Atom.String(), web.Choice, web.GroupColour, l.Name+" "+role)
	w.Text = text
	w.Options = options
	if !slices.Contains(options, text) {
		w.Options = append(options, text)
	}
	return control{w, func(_ context.Context, e Event) error {
		if e.Text != w.Text && slices.Contains(w.Options, e.Text) {
			s.adjust(l, func(a *display.Adjustment) { set(a, e.Text) })
		}
		return nil
	}}
}

func (s *session) themeControl() control {
	w := web.Widget{ID: "theme", Kind: web.Choice, Group: web.GroupColour, Label: "theme", Text: "light", Options: []string{"light", "dark"}}
	if s.state.Dark {
		w.Text = "dark"
	}
	return control{w, func(_ context.Context, e Event) error {
		if slices.Contains(w.Options, e.Text) {
			s.state.Dark = e.Text == "dark"
		}
		return nil
	}}
}
