package viewer

import (
	"context"
	"slices"
	"strings"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
)

// restyle changes one setting of a range atom in one view. Unlike an adjustment, it needs a new plan.
type restyle struct {
	view int
	atom mapping.Atom
	role string // "as" or "scale"
	text string // as its widget spells it
}

const plus = " + "

func (r restyle) apply(m *mapping.Mapping) {
	if len(m.Views) > 0 {
		if r.view >= len(m.Views) {
			return
		}
		m = m.Views[r.view].Mapping
	}
	settings := &mapping.Settings{}
	if r.role == "scale" {
		settings.Scale = mapping.Scale(r.text)
	} else {
		for way := range strings.SplitSeq(r.text, plus) {
			settings.As = append(settings.As, mapping.As(way))
		}
	}
	m.Merge(&mapping.Mapping{Display: map[mapping.Atom]*mapping.Settings{r.atom: settings}})
}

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
	if ways != nil {
		controls = append(controls, s.styleControl(restyle{l.View, l.Atom, "as", spell(l.As)}, l.Name+" as", ways))
	}
	if l.Scale != "" {
		scales := []string{string(mapping.LinearScale), string(mapping.Symlog)}
		if l.Extent[1] > 0 {
			scales = slices.Insert(scales, 1, string(mapping.Log))
		}
		controls = append(controls, s.styleControl(restyle{l.View, l.Atom, "scale", string(l.Scale)}, l.Name+" scale", scales))
	}
	return controls
}

func (s *session) styleControl(r restyle, label string, options []string) control {
	w := s.widget(r.view, r.role, r.atom.String(), web.Choice, web.GroupColour, label)
	same := func(other restyle) bool { return other.view == r.view && other.atom == r.atom && other.role == r.role }
	if i := slices.IndexFunc(s.restyles, same); i >= 0 { // the legend lags behind one that could not be drawn
		r = s.restyles[i]
	}
	w.Text = r.text
	w.Options = options
	if !slices.Contains(options, r.text) {
		w.Options = append(options, r.text)
	}
	return control{w, func(ctx context.Context, e Event) error {
		r.text = e.Text
		if e.Text != w.Text && slices.Contains(w.Options, e.Text) {
			s.restyles = append(slices.DeleteFunc(s.restyles, same), r)
			s.replan(ctx)
		}
		return nil
	}}
}

func (s *session) themeControl() control {
	w := web.Widget{ID: "theme", Kind: web.Choice, Group: web.GroupColour, Label: "theme", Text: "light", Options: []string{"light", "dark"}}
	if s.plan.mapping.Picture.Dark {
		w.Text = "dark"
	}
	return control{w, func(ctx context.Context, e Event) error {
		if e.Text != w.Text && slices.Contains(w.Options, e.Text) {
			s.otherTheme = (e.Text == "dark") != s.edition.Mapping.Picture.Dark
			s.replan(ctx)
		}
		return nil
	}}
}
