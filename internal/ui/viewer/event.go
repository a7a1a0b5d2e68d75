package viewer

import (
	"math"
	"slices"
)

// Kind says what an event is.
type Kind string

// The kinds of event, with the fields that they use.
const (
	Set Kind = "set" // Widget and, as its kind needs, Index, Values, Text or On

	Play   Kind = "play"
	Pause  Kind = "pause"
	Toggle Kind = "toggle" // plays or pauses
	Step   Kind = "step"   // Delta states of T; it wraps, and pauses
	Speed  Kind = "speed"  // Values[0] frames a second

	Down  Kind = "down" // X, Y; On makes a drag pan where it would orbit
	Move  Kind = "move" // X, Y: a drag between Down and Up, and else a hover
	Up    Kind = "up"   // X, Y: a click, if the pointer has not moved since Down
	Leave Kind = "leave"
	Wheel Kind = "wheel" // X, Y, and Delta notches inwards

	// These are for keys, and act on the view that was last pointed at.
	Orbit Kind = "orbit" // X, Y in degrees
	Pan   Kind = "pan"   // X, Y in points
	Zoom  Kind = "zoom"  // Delta notches inwards

	Reset  Kind = "reset"  // cameras and zooms; with On, also colours, levels, visibility and remappings
	Resize Kind = "resize" // Width, Height in points, and Scale pixels to each
)

// Event is something that the user did. Positions are in points from the picture's top left corner.
type Event struct {
	Kind   Kind      `json:"kind"`
	Widget string    `json:"widget,omitempty"`
	Index  []int     `json:"index,omitempty"`
	Values []float64 `json:"values,omitempty"`
	Text   string    `json:"text,omitempty"`
	On     bool      `json:"on,omitempty"`
	X      float64   `json:"x,omitempty"`
	Y      float64   `json:"y,omitempty"`
	Delta  float64   `json:"delta,omitempty"`
	Width  int       `json:"width,omitempty"`
	Height int       `json:"height,omitempty"`
	Scale  float64   `json:"scale,omitempty"`
	Moving bool      `json:"moving,omitempty"` // a slider is still held, so more is likely to follow
	Number int       `json:"number,omitempty"` // of the front's choosing, and rising; see Update.Answered
}

// sound reports whether the event's numbers are finite, and its positions and steps of a likely size.
func (e Event) sound() bool {
	const far = 1e6
	return max(math.Abs(e.X), math.Abs(e.Y), math.Abs(e.Delta), math.Abs(e.Scale)) < far &&
		!slices.ContainsFunc(e.Values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// mostWaiting bounds the events that wait for a slow picture. Any more are dropped.
const mostWaiting = 4096

// enqueue adds an event to those that wait, and merges it with the last where that changes no outcome.
func enqueue(queue []Event, e Event) []Event {
	if n := len(queue); n > 0 && queue[n-1].Kind == e.Kind {
		switch last := &queue[n-1]; {
		case e.Kind == Move, e.Kind == Resize, e.Kind == Set && e.Widget == last.Widget:
			*last = e
			return queue
		case e.Kind == Step, e.Kind == Zoom, e.Kind == Wheel && e.X == last.X && e.Y == last.Y:
			last.Delta += e.Delta
			return queue
		}
	}
	if len(queue) < mostWaiting {
		queue = append(queue, e)
	}
	return queue
}
