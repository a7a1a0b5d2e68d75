package desk

// The header and the player.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/ui/viewer"
	"github.com/avid/avid/internal/web"
)

func (s *screen) header(r scene.Rect) {
	s.box(cutBottom(&r, 1), 0, s.line)
	cutBottom(&r, -1)
	r = inset(r, margin, (height(r)-rowHeight)/2)
	s.text(cutLeft(&r, 46), "avid", scene.Font{Size: 17, Bold: true}, s.accent, left)
	s.box(inset(cutLeft(&r, 1), 0, 4), 0, s.line)
	cutLeft(&r, 11)

	actions := cutRight(&r, 438)
	button := func(id, label string, on bool, click func()) {
		s.button(id, cutLeft(&actions, buttonWidth(label)), label, on, click)
		cutLeft(&actions, 6)
	}
	s.button("keys", cutRight(&actions, rowHeight), "?", s.help, func() { s.help = true })
	button("reset", "Reset view", false, s.send(viewer.Reset))
	button("derivation", "Derivation", s.derived, func() { s.derived = !s.derived })
	s.text(inset(cutLeft(&actions, 50), 6, 0), "Save", plain, s.muted, right)
	for _, format := range []string{"png", "svg", "yaml"} {
		button("save "+format, strings.ToUpper(format), false, func() { s.save(format) })
	}
	cutRight(&r, 12)
	if s.update.Busy {
		s.text(cutRight(&r, 70), "Drawing…", plain, s.muted, right)
	}
	s.text(r, s.update.Title, plain, s.ink, left)
}

// speeds are the frames a second on offer.
var speeds = []float64{0.5, 1, 2, 4, 6, 10, 15, 24, 30, 60}

func speedText(speed float64) string { return fmt.Sprintf("%.3g fps", speed) }

func (d *Desk) setSpeed(i int) {
	d.viewer.Send(viewer.Event{Kind: viewer.Speed, Values: []float64{speeds[max(0, min(i, len(speeds)-1))]}})
}

// changeSpeed goes to the next faster speed if direction is positive, and else to the next slower.
func (d *Desk) changeSpeed(direction int) {
	if p := d.update.Player; p != nil {
		i, exact := slices.BinarySearch(speeds, p.Speed)
		if exact || direction < 0 {
			i += direction
		}
		d.setSpeed(i)
	}
}

func (s *screen) player(r scene.Rect, p *viewer.Player) {
	s.box(rect(r.Left, r.Top, width(r), 1), 0, s.line)
	r = inset(r, margin, (height(r)-rowHeight)/2)
	s.stepButton("back", cutLeft(&r, rowHeight), -1)
	s.playButton(inset(cutLeft(&r, 44), 4, 0), p.Playing)
	s.stepButton("forward", cutLeft(&r, rowHeight), 1)
	speed := cutRight(&r, 78)

	for _, w := range s.widgets(func(w web.Widget) bool { return w.ID == p.Widget && len(w.Axes) > 0 }) {
		// Its width must not follow the text, or the slider would shift under the pointer.
		readout := inset(cutRight(&r, min(190, width(r)*0.45)), 12, 0)
		s.stepper(w.ID, inset(rect(r.Left+10, r.Top, width(r)-10, height(r)), 0, 3), w, 0)
		place := fmt.Sprintf("%d / %d", w.Axes[0].Index+1, w.Axes[0].Count)
		lines := inset(readout, 0, -2)
		s.text(cutTop(&lines, 17), w.Text, strong, s.ink, left)
		s.text(cutRight(&lines, font.Width(place, small)+4), place, small, s.muted, right)
		s.text(lines, w.Label, small, s.muted, left)
		s.add(target{Rect: readout, id: w.ID + "/value", click: func() { s.typedState(w).opener(s.Desk)(readout) }})
	}
	list := popup{prompt: "Search", current: slices.Index(speeds, p.Speed), choose: s.setSpeed}
	for _, v := range speeds {
		list.options = append(list.options, speedText(v))
	}
	t := list.target(s.Desk, "speed", speed)
	t.nudge = s.changeSpeed
	s.dropdown(t, speedText(p.Speed))
}

func (s *screen) stepButton(id string, r scene.Rect, direction float64) {
	s.button(id, r, "", false, func() { s.viewer.Send(viewer.Event{Kind: viewer.Step, Delta: direction}) })
	s.stroke(around(middle(r), -2*direction, -4.5, 2.5*direction, 0, -2*direction, 4.5), s.ink)
}

func (s *screen) playButton(r scene.Rect, playing bool) {
	s.box(r, radius, s.accent)
	if at := middle(r); playing {
		s.box(rect(at.x-5, at.y-6, 4, 12), 1, s.panel)
		s.box(rect(at.x+1, at.y-6, 4, 12), 1, s.panel)
	} else {
		s.items = append(s.items, &scene.Path{Points: around(at, -4, -6.5, 6.5, 0, -4, 6.5), Fill: s.panel})
	}
	s.add(target{Rect: r, id: "play", click: s.send(viewer.Toggle)})
}
