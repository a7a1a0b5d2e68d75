package viewer

import (
	"context"
	"slices"
	"strings"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/web"
	"github.com/avid/avid/mapping"
)

// asMapped is the choice of colour map that leaves it to the mapping.
const asMapped = "default"

// colourControls are those of one range atom: its style, its level, its range and its colour map.
func (s *session) colourControls(l display.Legend) []control {
	controls := s.styleControls(l)
	if l.Levels != nil {
		controls = append(controls, s.levelControl(l))
	}
	if l.Range != nil {
		controls = append(controls, s.rangeControl(l))
	}
	if l.Colored {
		controls = append(controls, s.colormapControl(l))
	}
	return controls
}

// levelControl holds the middle level, so that the others have room to follow it either way.
func (s *session) levelControl(l display.Legend) control {
	w := s.widget(l.View, "level", l.Atom.String(), web.Level, web.GroupColour, l.Name+" level")
	held := l.Levels[(len(l.Levels)-1)/2]
	w.Min = min(l.Extent[0], held)
	w.Max = max(l.Extent[1], held)
	w.Values = []float64{held}
	w.Text = l.Text(held)
	w.Log = l.Scale == mapping.Log && w.Min > 0
	return control{w, func(_ context.Context, e Event) error {
		var levels []float64
		if len(e.Values) > 0 {
			levels = l.Shifted(held, e.Values[0])
		}
		s.adjust(l, func(a *display.Adjustment) { a.Levels = levels })
		return nil
	}}
}

func (s *session) rangeControl(l display.Legend) control {
	w := s.widget(l.View, "range", l.Atom.String(), web.Range, web.GroupColour, l.Name+" range")
	w.Min = min(l.Extent[0], l.Range[0])
	w.Max = max(l.Extent[1], l.Range[1])
	w.Values = l.Range
	w.Text = l.Text(l.Range[0]) + " to " + l.Text(l.Range[1])
	w.Log = l.Scale == mapping.Log && w.Min > 0
	return control{w, func(_ context.Context, e Event) error {
		var span []float64
		if len(e.Values) > 0 {
			span = e.Values
			if len(span) != 2 || span[0] >= span[1] {
				return diag.Errorf(diag.Pos{}, "the range of %s needs a low end and a higher one", l.Name)
			}
			if l.Scale == mapping.Log && span[0] <= 0 {
				return diag.Errorf(diag.Pos{}, "the range of %s must be above zero, on a log scale", l.Name)
			}
		}
		s.adjust(l, func(a *display.Adjustment) { a.Range = span })
		return nil
	}}
}

func (s *session) colormapControl(l display.Legend) control {
	w := s.widget(l.View, "colormap", l.Atom.String(), web.Choice, web.GroupColour, l.Name+" colours")
	w.Text = asMapped
	w.Options = append([]string{asMapped}, palette.Names()...)
	if chosen := s.state.Views[l.View].Adjust[l.Atom].Colormap; chosen != nil {
		w.Text = strings.Join(chosen, ", ")
		if !slices.Contains(w.Options, w.Text) {
			w.Options = append(w.Options, w.Text)
		}
	}
	return control{w, func(_ context.Context, e Event) error {
		var colormap []string
		if e.Text != asMapped && e.Text != "" {
			colormap = []string{e.Text}
			if _, err := palette.Parse(colormap, diag.Pos{}); err != nil {
				return err
			}
		}
		s.adjust(l, func(a *display.Adjustment) { a.Colormap = colormap })
		return nil
	}}
}

func (s *session) adjust(l display.Legend, change func(*display.Adjustment)) {
	s.state = s.state.Clone()
	s.state.Views[l.View].Change(l.Atom, change)
}
