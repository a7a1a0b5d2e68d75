package viewer

import (
	"image"

	"github.com/avid/avid/display"
)

// Update is all that a front shows. Nothing in it changes once it is published.
type Update struct {
	Serial int `json:"serial"`
	// Answered is the greatest Number of the events that it takes in. A front that has sent a greater one
	// knows that a widget's value here is out of date.
	Answered int `json:"answered"`

	// Image is nil until there is a good picture. It is to be stretched to Width by Height points, since a
	// coarse one may have fewer pixels than Scale asks for. The mark under the pointer is highlighted in it.
	Image   *image.RGBA `json:"-"`
	Picture int         `json:"picture"` // changes whenever Image does
	Width   int         `json:"width"`
	Height  int         `json:"height"`
	Scale   float64     `json:"scale"`
	Coarse  bool        `json:"coarse"` // a finer picture will follow at rest
	Busy    bool        `json:"busy"`   // a slow picture is being drawn
	Solid   bool        `json:"solid"`  // some view has three dimensions

	Title      string   `json:"title"`
	Widgets    []Widget `json:"widgets"`
	Player     *Player  `json:"player"` // nil without T
	Hover      *Hover   `json:"hover"`  // nil unless the pointer is over something
	Derivation string   `json:"derivation"`
	Notes      []string `json:"notes"`
	Mistake    string   `json:"mistake"` // to be shown over the last good picture
}

// Player is the state of the animation.
type Player struct {
	Widget  string  `json:"widget"` // the ID of T's widget, which scrubs
	Playing bool    `json:"playing"`
	Speed   float64 `json:"speed"` // frames a second
}

// Hover has the atoms' values under the pointer.
type Hover struct {
	X     float64   `json:"x"`
	Y     float64   `json:"y"`
	Lines []Reading `json:"lines"`
}

// Reading is one atom's value.
type Reading = display.Reading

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
