package desk

import (
	"slices"
	"unicode"

	"github.com/avid/avid/internal/ui/viewer"
)

// Key is a key that types no character.
type Key int

// The keys.
const (
	Left Key = iota + 1
	Right
	Up
	Down
	Tab
	Enter
	Escape
	Backspace
)

const pictureID = "picture"

func anything(*target) bool { return true }

// point sends the viewer an event at the pointer's place in the picture.
func (d *Desk) point(e viewer.Event) {
	stage, _ := d.Where(pictureID)
	e.X, e.Y = d.pointer.x-stage.Left, d.pointer.y-stage.Top
	d.onStage = true
	d.viewer.Send(e)
}

func (t *target) isPicture() bool { return t != nil && t.id == pictureID }

// Move puts the pointer at a place.
func (d *Desk) Move(x, y float64) {
	s := d.laidOut()
	before := d.pointer
	d.pointer = point{x, y}
	over := s.at(d.pointer, anything)
	switch {
	case d.held.isPicture(), d.held == nil && over.isPicture():
		d.point(viewer.Event{Kind: viewer.Move})
	case d.held != nil && d.held.drag != nil:
		d.held.drag(d.pointer)
		d.screen = nil
	case d.onStage:
		d.onStage = false
		d.viewer.Send(viewer.Event{Kind: viewer.Leave})
	}
	if d.held == nil && over != s.at(before, anything) {
		d.screen = nil
		if over != nil && over.hover != nil {
			over.hover()
		}
	}
}

// Leave takes the pointer out of the window, unless it is dragging.
func (d *Desk) Leave() {
	if d.held == nil {
		d.Move(nowhere.x, nowhere.y)
	}
}

// Press puts a button down. With pan, a drag moves a 3-D view instead of turning it.
func (d *Desk) Press(pan bool) {
	if d.held != nil {
		return
	}
	d.held = d.laidOut().at(d.pointer, anything)
	switch t := d.held; {
	case t.isPicture():
		d.point(viewer.Event{Kind: viewer.Down, On: pan})
	case t != nil && t.drag != nil:
		if t.press != nil {
			t.press(d.pointer)
		}
		t.drag(d.pointer)
	}
	d.focus = ""
	d.message = message{}
	d.screen = nil
}

// Release lets the button go.
func (d *Desk) Release() {
	t := d.held
	d.held = nil
	switch {
	case t == nil:
	case t.isPicture():
		d.point(viewer.Event{Kind: viewer.Up})
	case t.drag != nil:
		t.drag(d.pointer)
	case t.click != nil && d.pointer.in(t.Rect):
		t.click()
	}
	d.screen = nil
}

// Wheel turns the wheel, away from the user if notches is positive.
func (d *Desk) Wheel(notches float64) {
	switch t := d.laidOut().at(d.pointer, func(t *target) bool { return t.wheel != nil || t.isPicture() }); {
	case t.isPicture():
		d.point(viewer.Event{Kind: viewer.Wheel, Delta: notches})
	case t != nil:
		t.wheel(notches)
		d.screen = nil
	}
}

// Type takes a character.
func (d *Desk) Type(r rune) {
	d.message = message{}
	d.screen = nil
	if d.popup != nil {
		d.search(d.popup.query + string(r))
		return
	}
	d.help = r == '?' && !d.help
	if direction, ok := directions[unicode.ToLower(r)]; ok {
		d.turn(direction, unicode.IsUpper(r))
	}
	switch r {
	case ' ':
		d.send(viewer.Toggle)()
	case '+', '=':
		d.viewer.Send(viewer.Event{Kind: viewer.Zoom, Delta: 1})
	case '-':
		d.viewer.Send(viewer.Event{Kind: viewer.Zoom, Delta: -1})
	case '[':
		d.changeSpeed(-1)
	case ']':
		d.changeSpeed(1)
	case 'r', 'R':
		d.viewer.Send(viewer.Event{Kind: viewer.Reset, On: r == 'R'})
	case 'e':
		d.derived = !d.derived
	case 'p':
		d.save("png")
	case 'y':
		d.save("yaml")
	case 'q':
		d.closing = true
	}
}

// Key takes a key.
func (d *Desk) Key(k Key, shift bool) {
	s := d.laidOut()
	focused := s.named(d.focus)
	d.message = message{}
	d.screen = nil
	switch arrow := arrows[k]; {
	case d.popup != nil:
		d.popupKey(k)
	case k == Escape:
		d.help = false
		d.focus = ""
	case k == Tab:
		d.moveFocus(s, shift)
	case k == Enter && focused != nil && focused.click != nil:
		focused.click()
	case arrow == point{}:
	case arrow.x != 0:
		d.viewer.Send(viewer.Event{Kind: viewer.Step, Delta: arrow.x})
	case focused != nil && focused.nudge != nil:
		focused.nudge(int(-arrow.y))
	}
}

var (
	arrows     = map[Key]point{Left: {-1, 0}, Right: {1, 0}, Up: {0, -1}, Down: {0, 1}}
	directions = map[rune]point{'a': {-1, 0}, 'd': {1, 0}, 'w': {0, -1}, 's': {0, 1}}
)

// turn does what a short drag in a direction would.
func (d *Desk) turn(direction point, pan bool) {
	const degrees, points = 10, 40
	if d.update.Solid && !pan {
		d.viewer.Send(viewer.Event{Kind: viewer.Orbit, X: direction.x * degrees, Y: direction.y * degrees})
	} else {
		d.viewer.Send(viewer.Event{Kind: viewer.Pan, X: direction.x * points, Y: direction.y * points})
	}
}

// moveFocus goes to the next control, and scrolls it into view.
func (d *Desk) moveFocus(s *screen, backwards bool) {
	controls := slices.DeleteFunc(slices.Clone(s.targets), func(t *target) bool { return t.id == "" || t.isPicture() })
	if backwards {
		slices.Reverse(controls)
	}
	t := controls[(slices.Index(controls, s.named(d.focus))+1)%len(controls)]
	d.focus = t.id
	if t.area != "" {
		d.scrolled[t.area] += min(0, t.Top-t.clip.Top-2*rowHeight) + max(0, t.Bottom-t.clip.Bottom+margin)
	}
}
