package desk

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

const (
	trackHeight = 22
	nudges      = 100 // presses of a key that cross a continuous slider
)

// side lists the widgets by group, and then the notes. The player has T's.
func (s *screen) side(r scene.Rect) {
	s.box(cutLeft(&r, 1), 0, s.line)
	s.scrolling("side", r, func(top float64) float64 {
		rest := inset(rect(r.Left, top, width(r), 0), margin, 0)
		group := ""
		for _, w := range s.widgets(func(w web.Widget) bool { return s.update.Player == nil || w.ID != s.update.Player.Widget }) {
			if w.Group != group {
				s.section(&rest, w.Group, group == "")
			}
			group = w.Group
			s.widget(&rest, w)
		}
		if len(s.update.Notes) > 0 {
			s.section(&rest, "notes", group == "")
		}
		for _, note := range s.update.Notes {
			for _, line := range typeset.Wrap(oneLine(note), small, width(rest), 12) {
				s.text(cutTop(&rest, 16), line, small, s.muted, left)
			}
			cutTop(&rest, 6)
		}
		return rest.Top + margin
	})
}

func (s *screen) section(rest *scene.Rect, name string, first bool) {
	cutTop(rest, 8)
	if !first {
		s.box(inset(cutTop(rest, 1), -margin, 0), 0, s.line)
		cutTop(rest, 6)
	}
	s.text(cutTop(rest, 26), strings.ToUpper(name), heading, s.muted, left)
}

// widget takes the room for one off the top of a column.
func (s *screen) widget(rest *scene.Rect, w web.Widget) {
	switch w.Kind {
	case web.Slider:
		s.caption(rest, w, s.typedState(w))
		s.stepper(w.ID, cutTop(rest, trackHeight), w, 0)
	case web.Sliders:
		s.caption(rest, w, s.typedState(w))
		for i := range w.Axes {
			row := cutTop(rest, trackHeight)
			s.text(cutLeft(&row, 14), "xyz"[i:i+1], small, s.muted, left)
			s.stepper(fmt.Sprint(w.ID, "/", i), row, w, i)
		}
	case web.Pad:
		s.caption(rest, w, s.typedState(w))
		s.pad(inset(cutTop(rest, 124), 0, 2), w)
	case web.Level:
		s.caption(rest, w, s.typedNumbers(w, "a number"))
		s.continuous(cutTop(rest, trackHeight), w)
	case web.Range:
		s.caption(rest, w, s.typedNumbers(w, "low and high, or nothing for automatic"))
		s.continuous(cutTop(rest, trackHeight), w)
	case web.Menu, web.Choice:
		s.choice(cutTop(rest, rowHeight), w)
	case web.Checkbox:
		s.checkbox(w.ID, cutTop(rest, 20), w.Label, w.On, func() {
			w.On = !w.On
			s.set(w)
		})
	}
	cutTop(rest, 5)
}

// caption draws a widget's label and its value, which can be clicked to type another.
func (s *screen) caption(rest *scene.Rect, w web.Widget, entry popup) {
	s.text(s.link(w.ID+"/value", cutTop(rest, 20), w.Text, entry.opener(s.Desk)), w.Label, plain, s.ink, left)
}

func (d *Desk) typedState(w web.Widget) popup {
	return popup{prompt: "a value, or @ and an index", enter: func(text string) bool {
		if text != "" {
			d.change(viewer.Event{Widget: w.ID, Text: text})
		}
		return true
	}}
}

func (d *Desk) typedNumbers(w web.Widget, prompt string) popup {
	return popup{prompt: prompt, enter: func(text string) bool {
		var values []float64
		for word := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
			v, err := strconv.ParseFloat(word, 64)
			if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
				return false
			}
			values = append(values, v)
		}
		fits := w.Kind == web.Level && len(values) == 1 || w.Kind == web.Range && (values == nil || len(values) == 2 && values[0] < values[1])
		if fits {
			d.change(viewer.Event{Widget: w.ID, Values: values})
		}
		return fits || values == nil && text == ""
	}}
}

func position(a web.Axis) float64 { return fraction(float64(a.Index), 0, float64(a.Count-1)) }

func stateAt(a web.Axis, f float64) int { return int(math.Round(f * float64(a.Count-1))) }

// stepper is a slider over the states of one of a widget's axes.
func (s *screen) stepper(id string, r scene.Rect, w web.Widget, axis int) {
	a := w.Axes[axis]
	s.track(id, r, 0, position(a), position(a))
	s.add(target{Rect: r, id: id,
		drag:  func(at point) { s.set(withIndex(w, axis, stateAt(a, along(r, at)))) },
		nudge: func(steps int) { s.set(withIndex(w, axis, a.Index+steps)) }})
}

// pad picks a state of two axes, the second upwards. Each is a stop of its own for the keyboard.
func (s *screen) pad(r scene.Rect, w web.Widget) {
	inner := inset(r, thumbRadius+3, thumbRadius+3)
	x := w.Axes[0]
	y := w.Axes[1]
	at := point{inner.Left + position(x)*width(inner), inner.Bottom - position(y)*height(inner)}
	s.framed(r, s.field, s.line)
	s.box(rect(math.Round(at.x-0.5), r.Top+1, 1, height(r)-2), 0, palette.Mix(s.field, s.accent, 0.35))
	s.box(rect(r.Left+1, math.Round(at.y-0.5), width(r)-2, 1), 0, palette.Mix(s.field, s.accent, 0.35))
	s.thumb(at, s.lit(w.ID, r))
	s.add(target{Rect: r, id: w.ID,
		drag: func(at point) {
			moved := withIndex(w, 0, stateAt(x, fraction(at.x, inner.Left, inner.Right)))
			s.set(withIndex(moved, 1, stateAt(y, fraction(at.y, inner.Bottom, inner.Top))))
		},
		nudge: func(steps int) { s.set(withIndex(w, 0, x.Index+steps)) }})
	s.add(target{Rect: rect(r.Left, r.Top, 0, height(r)), id: w.ID + "/1", nudge: func(steps int) { s.set(withIndex(w, 1, y.Index+steps)) }})
}

// continuous is a slider with a thumb for a level, or two for a range. Those keep a step apart.
func (s *screen) continuous(r scene.Rect, w web.Widget) {
	count := map[string]int{web.Level: 1, web.Range: 2}[w.Kind]
	if len(w.Values) < count {
		return
	}
	values := w.Values[:count]
	low, high := placeOf(w, values[0]), placeOf(w, values[count-1])
	s.track(w.ID, r, low*float64(count-1), high, []float64{low, high}[:count]...)
	put := func(thumb int, place float64) {
		const step = 1.0 / nudges
		switch {
		case count == 1:
		case thumb == 0:
			place = min(place, high-step)
		default:
			place = max(place, low+step)
		}
		moved := w
		v := valueAt(w, place)
		moved.Values = slices.Clone(values)
		moved.Values[thumb] = roundTo(v, valueAt(w, place+step)-v)
		s.set(moved)
	}
	nudge := func(thumb int, from float64) func(int) {
		return func(steps int) { put(thumb, fraction(from+float64(steps)/nudges, 0, 1)) }
	}
	grabbed := 0
	s.add(target{Rect: r, id: w.ID,
		press: func(at point) {
			if count == 2 && along(r, at) > (low+high)/2 {
				grabbed = 1
			}
		},
		drag:  func(at point) { put(grabbed, along(r, at)) },
		nudge: nudge(0, low)})
	if count == 2 {
		s.add(target{Rect: rect(r.Right, r.Top, 0, height(r)), id: w.ID + "/1", nudge: nudge(1, high)})
	}
}

// placeOf tells how far along a continuous slider a value lies, from 0 to 1.
func placeOf(w web.Widget, v float64) float64 {
	if w.Log {
		return fraction(math.Log(v), math.Log(w.Min), math.Log(w.Max))
	}
	return fraction(v, w.Min, w.Max)
}

// valueAt undoes placeOf.
func valueAt(w web.Widget, place float64) float64 {
	if w.Log {
		return w.Min * math.Pow(w.Max/w.Min, place)
	}
	return w.Min + place*(w.Max-w.Min)
}

// roundTo drops the digits of v that are well below a step.
func roundTo(v, step float64) float64 {
	digits := math.Floor(math.Log10(math.Abs(v))) - math.Floor(math.Log10(step/2))
	if !(digits >= 0 && digits < 17) {
		return v
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', int(digits), 64), 64)
	return rounded
}

func (d *Desk) isColormap(id string) bool {
	return slices.ContainsFunc(d.update.Widgets, func(w web.Widget) bool { return w.ID == id && w.Group == web.GroupColour })
}

// choice is a label and a menu: of a selector's states, of colour maps, or of display atoms.
func (s *screen) choice(row scene.Rect, w web.Widget) {
	list := popup{prompt: "Search", options: w.Options, current: slices.Index(w.Options, w.Text), colormaps: s.isColormap(w.ID)}
	list.choose = func(i int) {
		s.derived = s.derived || w.Group == web.GroupMapping
		s.change(viewer.Event{Widget: w.ID, Text: w.Options[i]})
	}
	if w.Kind == web.Menu {
		list.options = w.Axes[0].Options
		list.current = w.Axes[0].Index
		list.choose = func(i int) { s.set(withIndex(w, 0, i)) }
	}
	room := 152.0
	if w.Group == web.GroupMapping {
		room = 84
	}
	r := cutRight(&row, room)
	cutRight(&row, 6)
	s.text(row, w.Label, plain, s.ink, left)
	s.dropdown(list.target(s.Desk, w.ID, r), w.Text)
}
