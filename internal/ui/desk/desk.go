// Package desk is all that the window shows: a viewer's picture, with its controls around it. It turns
// input into the viewer's events, and the viewer's updates into an image. It needs no display and no cgo.
//
// Nothing is kept for a control but its value. Each change lays the whole desk out afresh, as the items of
// a scene and the targets that take input. Positions are in points from the top left corner.
package desk

import (
	"context"
	"image"
	"io"
	"math"
	"slices"

	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

// The sizes of the parts around the picture, and of the smallest desk that has room for them.
const (
	headerHeight = 46
	playerHeight = 48
	sideWidth    = 280

	LeastWidth, LeastHeight = 720, 460
)

// Viewer is what a desk needs of a *viewer.Viewer.
type Viewer interface {
	Send(viewer.Event)
	WritePNG(context.Context, io.Writer) error
	WriteSVG(context.Context, io.Writer) error
	YAML(context.Context) ([]byte, error)
}

// Desk is the content of one window. Its methods are for one goroutine.
type Desk struct {
	viewer Viewer
	saver  saver
	update viewer.Update

	width, height, scale float64
	asked                viewer.Event // the last size that the viewer was given

	pointer  point
	held     *target     // between a press and its release
	preview  *web.Widget // a value that is sent and not yet confirmed
	sent     int         // the number of the last change
	focus    string      // the target that the keyboard acts on
	onStage  bool        // the viewer knows where the pointer is
	popup    *popup
	help     bool
	derived  bool // the derivation is in view
	scrolled map[string]float64
	message  message
	closing  bool

	screen *screen // nil when out of date
	image  *image.RGBA
}

// New gives a desk that saves its files into a folder. It calls wake, from any goroutine, when it has
// something new to draw.
func New(v Viewer, folder string, wake func()) *Desk {
	return &Desk{viewer: v, saver: saver{folder: folder, wake: wake}, width: LeastWidth, height: LeastHeight, scale: 1,
		pointer: nowhere, scrolled: map[string]float64{}}
}

// Around gives the size of a desk that has room for a picture and a player.
func Around(width, height int) (int, int) {
	return max(width+sideWidth, LeastWidth), max(height+headerHeight+playerHeight, LeastHeight)
}

// Resize sets the size in pixels, and how many of them make a point.
func (d *Desk) Resize(width, height int, scale float64) {
	d.width, d.height, d.scale = math.Ceil(float64(width)/scale), math.Ceil(float64(height)/scale), scale
	d.popup = nil
	d.screen = nil
}

// Show takes the viewer's latest update.
func (d *Desk) Show(u viewer.Update) {
	d.update = u
	d.screen = nil
	if d.held == nil && u.Answered >= d.sent {
		d.preview = nil
	}
}

// Title is that of the window.
func (d *Desk) Title() string {
	if d.update.Title == "" {
		return "avid"
	}
	return oneLine(d.update.Title) + " - avid"
}

// Closing reports whether the user has asked to close the window.
func (d *Desk) Closing() bool { return d.closing }

// Close waits for the files that are being saved.
func (d *Desk) Close() { d.saver.work.Wait() }

// Draw gives the desk's image, which the next call overwrites, and reports whether it may have changed.
func (d *Desk) Draw(ctx context.Context) (picture *image.RGBA, changed bool, err error) {
	if m := d.saver.news.Swap(nil); m != nil {
		d.message = *m
		d.screen = nil
	}
	s := d.laidOut()
	if s.drawn {
		return d.image, false, nil
	}
	d.image, err = raster.Redraw(ctx, d.image, &scene.Scene{Width: int(d.width), Height: int(d.height), Background: s.panel, Items: s.items}, d.scale)
	s.drawn = err == nil
	return d.image, true, err
}

// Where gives the place of a control. That of a widget has its ID, and the picture's is "picture".
func (d *Desk) Where(id string) (scene.Rect, bool) {
	if t := d.laidOut().named(id); t != nil {
		return t.Rect, true
	}
	return scene.Rect{}, false
}

// laidOut gives the screen for the present state, and has the viewer draw at the size that is left for it.
func (d *Desk) laidOut() *screen {
	if d.screen != nil {
		return d.screen
	}
	s := &screen{Desk: d, theme: light, clip: scene.Rect{Right: d.width, Bottom: d.height}}
	if p := d.update.Image; p != nil && palette.Lightness(cornerOf(p)) < 0.5 {
		s.theme = dark
	}
	stage := s.lay()
	size := viewer.Event{Kind: viewer.Resize, Width: int(width(stage)), Height: int(height(stage)), Scale: d.scale}
	if size.Width != d.asked.Width || size.Height != d.asked.Height || size.Scale != d.asked.Scale {
		d.asked = size
		d.viewer.Send(size)
	}
	d.screen = s
	return s
}

// lay places every part, and gives the picture's rectangle.
func (s *screen) lay() scene.Rect {
	whole := scene.Rect{Right: max(s.width, LeastWidth), Bottom: max(s.height, LeastHeight)}
	rest := whole
	header, side := cutTop(&rest, headerHeight), cutRight(&rest, sideWidth)
	if s.derived {
		s.derivation(cutBottom(&rest, math.Round(height(rest)/3)))
	}
	if p := s.update.Player; p != nil {
		s.player(cutBottom(&rest, playerHeight), p)
	}
	s.stage(rest)
	s.side(side)
	s.header(header)
	switch {
	case s.help:
		s.keys(whole)
	case s.popup != nil:
		s.menu(whole, s.popup)
	}
	return rest
}

// widgets lists those of some groups, with the values that the user last gave them.
func (d *Desk) widgets(wanted func(web.Widget) bool) (list []web.Widget) {
	for _, w := range d.update.Widgets {
		if p := d.preview; p != nil && p.ID == w.ID && p.Kind == w.Kind && len(p.Axes) == len(w.Axes) {
			w.Axes = p.Axes
			w.Values = p.Values
			w.On = p.On
		}
		if wanted(w) {
			list = append(list, w)
		}
	}
	return list
}

// set gives a widget its Axes' indices, its Values or On, and shows them before the picture follows.
func (d *Desk) set(w web.Widget) {
	e := viewer.Event{Widget: w.ID, Values: w.Values, On: w.On, Moving: d.held != nil && d.held.drag != nil}
	for _, a := range w.Axes {
		e.Index = append(e.Index, a.Index)
	}
	d.preview = &w
	d.change(e)
}

// change sends an event that sets a widget, with a number by which to know its answer.
func (d *Desk) change(e viewer.Event) {
	d.sent++
	e.Kind = viewer.Set
	e.Number = d.sent
	d.viewer.Send(e)
}

// withIndex gives a widget with one of its axes at another state.
func withIndex(w web.Widget, axis, index int) web.Widget {
	w.Axes = slices.Clone(w.Axes)
	w.Axes[axis].Index = max(min(index, w.Axes[axis].Count-1), 0)
	return w
}

func (d *Desk) send(kind viewer.Kind) func() {
	return func() { d.viewer.Send(viewer.Event{Kind: kind}) }
}
