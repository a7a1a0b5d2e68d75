package legend

import (
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// Lengths of a list, in points.
const (
	rowHeight   = 18
	glyphGap    = 6
	longestText = 170
)

// list is a key that pairs glyphs with texts, under a caption.
type list struct {
	theme   palette.Theme
	caption string
	entries []entry
	rising  bool    // in a column, its first entry is the lowest
	omitted int     // entries beyond those that any page could hold
	reserve float64 // if set, the width of its texts, whatever they are in this frame
}

type entry struct {
	text          string
	glyph         func(x, y float64) []scene.Item // centred there; nil for none
	width, height float64                         // of the glyph
}

func (e entry) tall() float64 { return max(rowHeight, e.height+4) }

func (l list) textWidth(text string) float64 {
	if l.reserve > 0 {
		return l.reserve
	}
	return font.Width(text, typeset.Tick)
}

// put draws an entry from x on, centred on y, with its glyph in a cell of some width. It gives the width that it takes.
func (l list) put(e entry, x, y, cell, room float64) (all []scene.Item, width float64) {
	if e.glyph != nil {
		all = e.glyph(x+cell/2, y)
	}
	if cell > 0 {
		cell += glyphGap
	}
	text := typeset.ShortenCaption(e.text, typeset.Tick, room-cell)
	return append(all, &scene.Text{Text: text, Font: typeset.Tick, Color: l.theme.Ink, At: typeset.At(x+cell, y), AlignY: 0.5}), cell + l.textWidth(text)
}

// column draws the list from (x, y) down, in as many columns as it needs and there is room for. The last
// entry counts those that are left out.
func (l list) column(x, y, tallest, widest float64) (all []scene.Item, w, h float64) {
	if l.rising {
		l.entries = slices.Clone(l.entries)
		slices.Reverse(l.entries)
	}
	top := y
	for _, line := range typeset.Wrap(l.caption, typeset.Caption, min(widest, 150), 3) {
		all = append(all, &scene.Text{Text: line, Font: typeset.Caption, Color: l.theme.Ink, At: typeset.At(x, top+1)})
		w, top = max(w, font.Width(line, typeset.Caption)), top+font.LineHeight(typeset.Caption)+1
	}
	cell, text := 0.0, 0.0
	for _, e := range l.entries {
		cell, text = max(cell, e.width), max(text, min(l.textWidth(e.text), longestText))
	}
	pitch := min(cell+glyphGap+text, widest) + 12
	left, at := x, top
	for i, e := range l.entries {
		if at+e.tall() > y+tallest && at > top {
			left, at = left+pitch, top
		}
		left := left
		rest := len(l.entries) - i + l.omitted
		last := i == len(l.entries)-1 || at+e.tall()+l.entries[i+1].tall() > y+tallest && left+2*pitch-12 > x+widest
		if last && rest > 1 {
			e = entry{text: fmt.Sprintf("%d more", rest)}
		}
		items, width := l.put(e, left, at+e.tall()/2, cell, max(pitch-11, 80))
		all = append(all, items...)
		at += e.tall()
		w, h = max(w, left+width-x), max(h, at-y)
		if last {
			break
		}
	}
	return all, w, max(h, top-y)
}

// piece is an entry, or with no glyph a caption, in a row.
type piece struct {
	list
	entry
	span, before float64
}

// rows flows lists into lines centred on x, from y down. It gives their height, and whether all had room.
func rows(lists []list, x, y, width float64) (all []scene.Item, h float64, whole bool) {
	const mostLines = 5
	var lines [][]piece
	used := math.Inf(1)
	whole = true
	for _, l := range lists {
		pieces, total := l.pieces(width)
		for i, p := range pieces {
			// A list starts a line of its own unless all of it fits on this one.
			if need := p.before + p.span; used+need > width || i == 0 && used+total > width {
				lines = append(lines, nil)
				used = 0
				p.before = 0
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], p)
			used = used + p.before + p.span
		}
		whole = whole && l.omitted == 0
	}
	for _, line := range lines {
		total, tall := 0.0, 0.0
		for _, p := range line {
			total, tall = total+p.before+p.span, max(tall, p.tall())
		}
		at := x - total/2
		for _, p := range line {
			items, _ := p.put(p.entry, at+p.before, y+h+tall/2, p.width, width)
			all = append(all, items...)
			at = at + p.before + p.span
		}
		h += tall
	}
	return all, h, whole && len(lines) <= mostLines+len(lists)-1
}

func (l list) pieces(room float64) (pieces []piece, total float64) {
	if l.caption != "" {
		caption := l
		caption.reserve = 0
		pieces = append(pieces, piece{list: caption, entry: entry{text: l.caption + ":"}})
	}
	for _, e := range l.entries {
		pieces = append(pieces, piece{list: l, entry: e})
	}
	for i := range pieces {
		p := &pieces[i]
		p.before, p.span = 13, p.textWidth(p.text)
		if i == 0 {
			p.before = 26
		}
		if p.width > 0 {
			p.span += p.width + glyphGap
		}
		p.span = min(p.span, room)
		total += p.before + p.span
	}
	return pieces, total
}
