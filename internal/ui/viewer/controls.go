package viewer

import (
	"context"
	"fmt"
	"slices"

	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// control is a widget, and what setting it does.
type control struct {
	web.Widget
	set func(context.Context, Event) error
}

// controls lists the widgets of the state.
func (s *session) controls() (all []control) {
	for k, selector := range s.plan.Selectors() {
		all = append(all, s.selectorControl(k, selector))
	}
	for _, l := range s.legends {
		all = append(all, s.colourControls(l)...)
	}
	all = append(all, s.themeControl())
	for view, v := range s.plan.Views() {
		for _, object := range v.Objects {
			all = append(all, s.objectControl(view, object))
		}
	}
	for view, atoms := range s.plan.atoms {
		for _, atom := range atoms {
			all = append(all, s.atomControls(view, atom)...)
		}
	}
	return all
}

// widget begins the description of one that belongs to a view. Its ID is such as "level:R1", or in a
// later view "level:R1@2".
func (s *session) widget(view int, role, key, kind, group, label string) web.Widget {
	w := web.Widget{ID: role + ":" + key, Kind: kind, Group: group, Label: label}
	if view > 0 {
		w.ID += fmt.Sprintf("@%d", view+1)
	}
	if len(s.state.Views) > 1 {
		w.Label += fmt.Sprintf(" (view %d)", view+1)
	}
	return w
}

func offer(s *transforms.Selector) web.Selector {
	return web.Selector{
		Atom: s.Atom.String(), Names: s.Names, States: s.States, Scattered: s.Scattered, Count: s.Len(), Text: s.Text,
		Labelled: s.Labels != nil, Unit: s.Unit, Calendar: s.Calendar,
		Menu: slices.Contains(s.Settings.As, mapping.Menu), Slider: slices.Contains(s.Settings.As, mapping.Slider),
	}
}

func (s *session) selectorControl(k int, selector *transforms.Selector) control {
	state := s.state.Selection[k]
	w := s.plan.selectors[k]
	w.Text = offer(selector).Reads(state)
	w.Axes = slices.Clone(w.Axes)
	for i, axis := range w.Axes {
		w.Axes[i].Index = state % axis.Count
		state /= axis.Count
	}
	return control{w, func(_ context.Context, e Event) (err error) {
		chosen := 0
		switch {
		case len(e.Index) == len(w.Axes):
			for i, axis := range slices.Backward(w.Axes) {
				chosen = chosen*axis.Count + min(max(e.Index[i], 0), axis.Count-1)
			}
		case e.Text == "":
			return nil
		default:
			chosen, err = selector.Find(e.Text)
			if err != nil {
				return err
			}
		}
		s.state = s.state.Clone()
		s.state.Selection[k] = chosen
		s.player.playing = s.player.playing && k != s.time() // or T would run from under the hand
		return nil
	}}
}

func (s *session) objectControl(view int, object string) control {
	w := s.widget(view, "show", object, web.Checkbox, web.GroupObjects, object)
	w.On = !slices.Contains(s.state.Views[view].Hidden, object)
	return control{w, func(_ context.Context, e Event) error {
		if e.On != w.On {
			s.state = s.state.Clone()
			hidden := &s.state.Views[view].Hidden
			*hidden = slices.DeleteFunc(*hidden, func(name string) bool { return name == object })
			if !e.On {
				*hidden = append(*hidden, object)
			}
		}
		return nil
	}}
}
