package desk

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
)

const (
	optionHeight = 26
	mostOptions  = 10  // in view at once
	longestQuery = 200 // bytes
)

// popup is a field to type in, with the options that match under it.
type popup struct {
	prompt string

	options   []string
	current   int // the option in force, or -1
	colormaps bool
	choose    func(option int)

	// enter takes the text if there are no options, and reports whether that made sense.
	enter   func(text string) bool
	refused bool

	anchor  scene.Rect
	query   string
	matches []int
	cursor  int // among the matches
}

// opener gives a function that opens a copy of p beside a rectangle.
func (p popup) opener(d *Desk) func(anchor scene.Rect) {
	return func(anchor scene.Rect) {
		opened := p
		opened.anchor, d.popup = anchor, &opened
		d.search("")
		opened.cursor = max(p.current, 0)
		d.scrolled["menu"] = float64(opened.cursor-mostOptions/2) * optionHeight
	}
}

// target gives that of a closed menu.
func (p popup) target(d *Desk, id string, r scene.Rect) target {
	return target{Rect: r, id: id, click: func() { p.opener(d)(r) }, nudge: func(steps int) {
		if i := p.current - steps; i >= 0 && i < len(p.options) {
			p.choose(i)
		}
	}}
}

// search keeps the options that hold the query in any letter case: equals first, then those that begin with it.
func (d *Desk) search(query string) {
	if len(query) > longestQuery {
		return
	}
	var ranks [3][]int
	wanted := strings.ToLower(query)
	for i, option := range d.popup.options {
		option = strings.ToLower(option)
		switch {
		case option == wanted || wanted == "":
			ranks[0] = append(ranks[0], i)
		case strings.HasPrefix(option, wanted):
			ranks[1] = append(ranks[1], i)
		case strings.Contains(option, wanted):
			ranks[2] = append(ranks[2], i)
		}
	}
	p := d.popup
	p.query = query
	p.matches = slices.Concat(ranks[:]...)
	p.cursor = 0
	p.refused = false
	d.scrolled["menu"] = 0
}

func (d *Desk) popupKey(k Key) {
	switch p := d.popup; {
	case k == Escape || k == Tab:
		d.popup = nil
	case k == Backspace:
		_, size := utf8.DecodeLastRuneInString(p.query)
		d.search(p.query[:len(p.query)-size])
	case k == Enter && p.enter != nil:
		p.refused = !p.enter(strings.TrimSpace(p.query))
		if !p.refused {
			d.popup = nil
		}
	case k == Enter && p.cursor < len(p.matches):
		d.pick(p, p.matches[p.cursor])
	case k == Up || k == Down:
		p.cursor = max(0, min(p.cursor+int(arrows[k].y), len(p.matches)-1))
		top := float64(p.cursor) * optionHeight
		d.scrolled["menu"] = max(top-(mostOptions-1)*optionHeight, min(d.scrolled["menu"], top))
	}
}

func (d *Desk) pick(p *popup, option int) {
	d.popup = nil
	p.choose(option)
}

// backdrop makes a click anywhere else close something, and keeps all input from what lies beneath.
func (s *screen) backdrop(whole scene.Rect, dismiss func()) {
	s.add(target{Rect: whole, click: dismiss, wheel: func(float64) {}})
}

// menu draws the open popup under its anchor or, if there is no room, as low as it fits.
func (s *screen) menu(whole scene.Rect, p *popup) {
	const wide, pad = 248, 6
	s.backdrop(whole, func() { s.popup = nil })
	tall := func(options int) float64 {
		if p.enter != nil {
			return rowHeight + 2*pad
		}
		return rowHeight + 3*pad + float64(max(1, min(options, mostOptions)))*optionHeight
	}
	top := min(p.anchor.Bottom+4, whole.Bottom-pad-tall(len(p.options)))
	r := rect(max(pad, p.anchor.Right-wide), top, wide, tall(len(p.matches)))
	s.card(r, s.line)
	s.add(target{Rect: r})
	r = inset(r, pad, pad)
	s.entry(cutTop(&r, rowHeight), p)
	cutTop(&r, pad)
	if p.enter != nil {
		return
	}
	if len(p.matches) == 0 {
		s.text(inset(r, 8, 0), "Nothing matches", plain, s.muted, left)
	}
	s.scrolling("menu", r, func(top float64) float64 {
		first := max(0, int((r.Top-top)/optionHeight))
		for i := first; i < min(first+mostOptions+1, len(p.matches)); i++ {
			s.menuRow(rect(r.Left, top+float64(i)*optionHeight, width(r), optionHeight), p, i)
		}
		return top + float64(len(p.matches))*optionHeight
	})
}

func (s *screen) menuRow(row scene.Rect, p *popup, i int) {
	option := p.matches[i]
	ink := s.ink
	if i == p.cursor {
		s.box(row, 4, palette.Mix(s.panel, s.accent, 0.12))
	}
	s.add(target{Rect: row, hover: func() { p.cursor = i }, click: func() { s.pick(p, option) }})
	if tick := cutLeft(&row, 24); option == p.current {
		ink = s.accent
		s.stroke(around(middle(tick), -4, 0, -1, 3, 4, -3), ink)
	}
	cutRight(&row, 14)
	s.option(row, p.options[option], p.colormaps, ink)
}

// entry draws the end of what has been typed, or else the prompt.
func (s *screen) entry(r scene.Rect, p *popup) {
	edge := s.accent
	if p.refused {
		edge = s.alarm
	}
	s.framed(r, s.field, edge)
	r = inset(r, 8, 0)
	shown := []rune(p.query)
	for font.Width(string(shown), plain) > width(r) {
		shown = shown[1:]
	}
	if p.query == "" {
		s.text(inset(r, 3, 0), p.prompt, small, s.muted, left)
	}
	s.box(rect(r.Left+s.text(r, string(shown), plain, s.ink, left), r.Top+6, 1, height(r)-12), 0, s.ink)
}
