package web

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/units"
)

// The kinds of widget, with what they show, which is also what a Set event gives them.
const (
	Slider   = "slider"  // one of Axes; Set takes Index, or a state as Text
	Pad      = "pad"     // likewise, with two
	Sliders  = "sliders" // likewise, with three
	Menu     = "menu"    // likewise, with one that has Options
	Level    = "level"   // Values[0], between Min and Max; any other levels move with it
	Range    = "range"   // Values, low and high; Min and Max are the data's; no Values restores the default
	Choice   = "choice"  // Text, one of Options
	Checkbox = "toggle"  // On
)

// The groups of widgets, in the order in which they are listed.
const (
	GroupSelectors = "selectors"
	GroupTime      = "time"
	GroupColour    = "colour"
	GroupObjects   = "objects"
	GroupMapping   = "mapping"
)

// Widget describes one control and its value.
type Widget struct {
	ID      string    `json:"id"`
	Kind    string    `json:"kind"`
	Group   string    `json:"group"`
	Label   string    `json:"label"`
	Text    string    `json:"text"` // its value, for reading
	Axes    []Axis    `json:"axes,omitempty"`
	Min     float64   `json:"min"`
	Max     float64   `json:"max"`
	Log     bool      `json:"log,omitempty"` // equal ratios are to lie equally far apart between Min and Max
	Values  []float64 `json:"values,omitempty"`
	Options []string  `json:"options,omitempty"`
	On      bool      `json:"on"`
}

// Axis is one component of a selector.
type Axis struct {
	Label   string   `json:"label"`
	Count   int      `json:"count"`
	Index   int      `json:"index"`
	Options []string `json:"options,omitempty"` // of a menu: the name of each state
}

// Selector is what a widget has to know of T or an Si.
type Selector struct {
	Atom      string
	Names     []string    // of the atoms that it selects
	States    [][]float64 // of each component
	Scattered bool        // the states are points, and not the product of the components'
	Labelled  bool        // they are text
	Menu      bool        // the mapping asks for one
	Slider    bool        // likewise
	Unit      string
	Calendar  string
	Count     int
	Text      func(state int) string
}

// Reads gives what the selector's widget reads in some state.
func (s Selector) Reads(state int) string {
	if unit := units.Pretty(s.Unit); unit != "" && s.Calendar == "" {
		return s.Text(state) + " " + unit
	}
	return s.Text(state)
}

// Widget describes the selector at its first state.
func (s Selector) Widget() Widget {
	name := strings.Join(s.Names, ", ")
	if name == "" {
		name = s.Atom
	}
	w := Widget{ID: "select:" + name, Group: GroupSelectors, Label: name, Text: s.Reads(0), Axes: s.axes(name)}
	if s.Atom == "T" {
		w.Group = GroupTime
	}
	w.Kind = []string{Slider, Pad, Sliders}[len(w.Axes)-1]
	if w.Axes[0].Options != nil {
		w.Kind = Menu
	}
	return w
}

// axes gives one for each component. Points that fill no grid make a menu.
func (s Selector) axes(name string) []Axis {
	product := 1
	var axes []Axis
	for i, states := range s.States {
		if s.Scattered {
			states = slices.Compact(slices.Sorted(slices.Values(states)))
		}
		axes = append(axes, Axis{Label: name + "." + "xyz"[i:i+1], Count: len(states)})
		product *= len(states)
	}
	listed := s.Labelled && s.Atom != "T" || product != s.Count
	menu := s.Menu || listed && !s.Slider
	if len(axes) > 1 && !listed && !menu {
		return axes
	}
	one := Axis{Label: name, Count: s.Count}
	for i := 0; menu && i < one.Count; i++ {
		one.Options = append(one.Options, s.Text(i))
	}
	return []Axis{one}
}
