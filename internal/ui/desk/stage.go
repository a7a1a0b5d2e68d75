package desk

// The picture, and the text that lies over it or under it.

import (
	"image"
	"image/color"
	"math"
	"strings"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/internal/ui/viewer"
)

func cornerOf(p *image.RGBA) color.NRGBA { return color.NRGBA(p.RGBAAt(p.Rect.Min.X, p.Rect.Min.Y)) }

func (s *screen) stage(r scene.Rect) {
	s.add(target{Rect: r, id: pictureID})
	u := s.update
	if u.Image != nil {
		s.picture(r, u.Image)
	} else if u.Mistake == "" {
		s.text(r, "Drawing…", plain, s.muted, centre)
	}
	if u.Hover != nil && s.onStage && s.held == nil {
		s.hover(r, u.Hover)
	}
	if u.Mistake != "" {
		s.mistake(inset(r, margin, margin), u.Mistake)
	}
	if s.message.text != "" {
		s.toast(inset(r, margin, margin))
	}
}

// picture draws the viewer's image, pixel for pixel if that is fine. It is opaque, so it needs no conversion.
func (s *screen) picture(stage scene.Rect, p *image.RGBA) {
	r := rect(math.Round(stage.Left*s.scale)/s.scale, math.Round(stage.Top*s.scale)/s.scale, float64(s.update.Width), float64(s.update.Height))
	if own := rect(r.Left, r.Top, float64(p.Rect.Dx())/s.scale, float64(p.Rect.Dy())/s.scale); math.Abs(own.Right-r.Right) < 1 {
		r = own
	}
	s.items = append(s.items, &scene.Group{Clip: stage, Items: []scene.Item{&scene.Picture{Rect: r, Image: (*image.NRGBA)(p)}}})
}

// hover lists the values beside the pointer, on whichever side has room.
func (s *screen) hover(stage scene.Rect, h *viewer.Hover) {
	const pad, away, widest = 9, 16, 190
	lines := h.Lines[:min(len(h.Lines), int(height(stage)/lineHeight)-1)]
	if len(lines) == 0 {
		return
	}
	var names, values float64
	for _, l := range lines {
		names, values = max(names, font.Width(l.Name, small)), max(values, font.Width(l.Text, strong))
	}
	names, values = math.Ceil(min(names, widest))+10, math.Ceil(min(values, widest))
	wide, tall := names+values+2*pad, float64(len(lines))*lineHeight+12
	beside := func(at, size, low, high float64) float64 {
		if at+away+size > high {
			return math.Round(max(low, at-away-size))
		}
		return math.Round(at + away)
	}
	r := rect(beside(stage.Left+h.X, wide, stage.Left, stage.Right), beside(stage.Top+h.Y, tall, stage.Top, stage.Bottom), wide, tall)
	s.card(r, s.line)
	r = inset(r, pad, 6)
	for _, l := range lines {
		row := cutTop(&r, lineHeight)
		s.text(cutLeft(&row, names), l.Name, small, s.muted, left)
		s.text(row, l.Text, strong, s.ink, left)
	}
}

// line is a row of a mistake, and the stretch of it that is underlined, in points.
type line struct {
	text             string
	indent, from, to float64
}

// mistakeLines wraps a mistake. A row of carets would not line up in this typeface, so it becomes an underline.
func mistakeLines(text string, room float64) (lines []line) {
	rows := strings.Split(strings.TrimSpace(text), "\n")
	for i := 0; i < len(rows); i++ {
		l := line{text: strings.TrimLeft(rows[i], " ")}
		lead := len(rows[i]) - len(l.text)
		l.indent = float64(min(lead, 4)) * 4
		if i+1 == len(rows) || strings.Trim(rows[i+1], " ^~") != "" || !strings.Contains(rows[i+1], "^") {
			for _, l.text = range typeset.Wrap(l.text, plain, room-l.indent, 6) {
				lines = append(lines, l)
			}
			continue
		}
		i++
		upTo := func(column int) float64 {
			characters := []rune(l.text)
			return min(room-l.indent, font.Width(string(characters[:max(0, min(column-lead, len(characters)))]), plain))
		}
		l.from, l.to = upTo(strings.Index(rows[i], "^")), upTo(len(rows[i]))
		lines = append(lines, l)
	}
	return lines
}

func (s *screen) mistake(room scene.Rect, text string) {
	const pad = 12
	lines := mistakeLines(text, width(room)-2*pad)
	r := cutTop(&room, min(float64(len(lines))*lineHeight+2*pad, math.Round(height(room)*0.6)))
	s.card(r, s.alarm)
	s.scrolling("mistake", inset(r, 1, pad), func(top float64) float64 {
		rest := rect(r.Left+pad, top, width(r)-2*pad, 0)
		for _, l := range lines {
			row := cutTop(&rest, lineHeight)
			ink := s.alarm
			cutLeft(&row, l.indent)
			if l.indent > 0 {
				ink = s.ink
			}
			s.text(row, l.text, plain, ink, left)
			if l.to > l.from {
				s.box(rect(row.Left+l.from, row.Bottom-2, l.to-l.from, 2), 1, s.alarm)
			}
		}
		return rest.Top
	})
}

// toast shows the last message until the next key or click.
func (s *screen) toast(room scene.Rect) {
	fill := s.ink
	if s.message.failed {
		fill = s.alarm
	}
	lines := typeset.Wrap(oneLine(s.message.text), plain, width(room)-28, 4)
	r := cutBottom(&room, float64(len(lines))*lineHeight+14)
	r = inset(r, max(0, math.Floor((width(r)-typeset.Widest(lines, plain))/2-14)), 0)
	s.box(r, radius, fill)
	r = inset(r, 0, 7)
	for _, text := range lines {
		s.text(cutTop(&r, lineHeight), text, plain, s.panel, centre)
	}
}

// derivation shows what `avid explain` prints, whose columns are made with spaces.
func (s *screen) derivation(r scene.Rect) {
	s.box(cutTop(&r, 1), 0, s.line)
	s.box(r, 0, s.field)
	s.scrolling("derivation", r, func(top float64) float64 {
		rest := rect(r.Left+margin, top+10, width(r)-2*margin, 0)
		for text := range strings.Lines(s.update.Derivation) {
			if !strings.HasPrefix(text, " ") {
				s.text(cutTop(&rest, lineHeight), strings.TrimSpace(text), strong, s.ink, left)
				continue
			}
			const labelWidth = 120
			label, value := columnsOf(text)
			f := plain
			ink := s.ink
			if label == "" {
				f = small
				ink = s.muted
			}
			s.text(rect(rest.Left, rest.Top, labelWidth, lineHeight), label, plain, s.accent, left)
			for _, wrapped := range typeset.Wrap(value, f, width(rest)-labelWidth, 8) {
				row := cutTop(&rest, lineHeight)
				cutLeft(&row, labelWidth)
				s.text(row, wrapped, f, ink, left)
			}
		}
		return rest.Top + 10
	})
}

// columnsOf parts an indented line of a derivation.
func columnsOf(line string) (label, value string) {
	const indent, valueColumn = 2, 19
	if len(line) <= valueColumn || line[valueColumn-1] != ' ' {
		label, value, _ = strings.Cut(line[min(indent, len(line)):], " ")
	} else {
		label, value = line[:valueColumn], line[valueColumn:]
	}
	return strings.TrimSpace(label), strings.TrimSpace(value)
}

var keyList = [][2]string{
	{"Space", "Play or pause"},
	{"←  →", "Step back or forward"},
	{"[  ]", "Play slower or faster"},
	{"Drag, W A S D", "Turn a 3-D view, or pan a flat one"},
	{"The same with Shift", "Pan a 3-D view"},
	{"Wheel, +  −", "Zoom"},
	{"R, Shift+R", "Reset the view, or everything"},
	{"E", "Explain: show or hide the derivation"},
	{"P, Y", "Save the picture, or the state as YAML"},
	{"Tab, Shift+Tab", "Go to the next or the previous control"},
	{"↑  ↓, Enter", "Move that control, or press it"},
	{"?", "Show or hide these keys"},
	{"Q", "Close the window"},
}

func (s *screen) keys(whole scene.Rect) {
	const wide, pad, pitch = 460, 22, 24
	s.box(whole, 0, palette.Fade(dark.panel, 0.35))
	s.backdrop(whole, func() { s.help = false })
	tall := float64(len(keyList))*pitch + 2*pad + 30
	r := rect(math.Round(middle(whole).x-wide/2), math.Round(middle(whole).y-tall/2), wide, tall)
	s.card(r, s.line)
	r = inset(r, pad, pad)
	s.text(cutTop(&r, 20), "Keys", scene.Font{Size: 15, Bold: true}, s.ink, left)
	cutTop(&r, 10)
	for _, key := range keyList {
		row := cutTop(&r, pitch)
		s.text(cutLeft(&row, 170), key[0], strong, s.ink, left)
		s.text(row, key[1], plain, s.muted, left)
	}
}
