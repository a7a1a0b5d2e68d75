package viewer

import (
	"image"

	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/web"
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

	Title      string       `json:"title"`
	Widgets    []web.Widget `json:"widgets"`
	Player     *Player      `json:"player"` // nil without T
	Hover      *Hover       `json:"hover"`  // nil unless the pointer is over something
	Derivation string       `json:"derivation"`
	Notes      []string     `json:"notes"`
	Mistake    string       `json:"mistake"` // to be shown over the last good picture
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
