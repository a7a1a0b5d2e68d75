package viewer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// control is a widget, and what setting it does.
type control struct {
	Widget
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
func (s *session) widget(view int, role, key, kind, group, label string) Widget {
	w := Widget{ID: role + ":" + key, Kind: kind, Group: group, Label: label}
	if view > 0 {
		w.ID += fmt.Sprintf("@%d", view+1)
	}
	if len(s.state.Views) > 1 {
		w.Label += fmt.Sprintf(" (view %d)", view+1)
	}
	return w
}

func selectorName(s *transforms.Selector) string {
	if len(s.Names) == 0 {
		return s.Atom.String()
	}
	return strings.Join(s.Names, ", ")
}

func selectorID(s *transforms.Selector) string { return "select:" + selectorName(s) }

// axesOf gives the axes of a selector's widget, at its first state. Points that fill no grid make a menu.
func axesOf(s *transforms.Selector) []Axis {
	name := selectorName(s)
	product := 1
	var axes []Axis
	for i, states := range s.States {
		if s.Scattered {
			states = slices.Compact(slices.Sorted(slices.Values(states)))
		}
		axes = append(axes, Axis{Label: remap{name: name, part: i + 1}.label(), Count: len(states)})
		product = product * len(states)
	}
	listed := s.Labels != nil && s.Atom != mapping.T || product != s.Len()
	menu := slices.Contains(s.Settings.As, mapping.Menu) || listed && !slices.Contains(s.Settings.As, mapping.Slider)
	if len(axes) > 1 && !listed && !menu {
		return axes
	}
	one := Axis{Label: name, Count: s.Len()}
	for i := 0; menu && i < one.Count; i++ {
		one.Options = append(one.Options, s.Text(i))
	}
	return []Axis{one}
}

// SelectorWidget describes a selector at its first state, for a front that runs without a viewer.
func SelectorWidget(s *transforms.Selector) Widget { return selectorWidget(s, axesOf(s), 0) }

// SelectorText is what a selector's widget reads in some state.
func SelectorText(s *transforms.Selector, state int) string {
	if unit := units.Pretty(s.Unit); unit != "" && s.Calendar == "" {
		return s.Text(state) + " " + unit
	}
	return s.Text(state)
}

func selectorWidget(s *transforms.Selector, axes []Axis, state int) Widget {
	w := Widget{ID: selectorID(s), Group: GroupSelectors, Label: selectorName(s), Text: SelectorText(s, state), Axes: slices.Clone(axes)}
	if s.Atom == mapping.T {
		w.Group = GroupTime
	}
	for i, axis := range w.Axes {
		w.Axes[i].Index, state = state%axis.Count, state/axis.Count
	}
	w.Kind = []string{Slider, Pad, Sliders}[len(w.Axes)-1]
	if w.Axes[0].Options != nil {
		w.Kind = Menu
	}
	return w
}

func (s *session) selectorControl(k int, selector *transforms.Selector) control {
	w := selectorWidget(selector, s.plan.axes[k], s.state.Selection[k])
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
	w := s.widget(view, "show", object, Checkbox, GroupObjects, object)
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
