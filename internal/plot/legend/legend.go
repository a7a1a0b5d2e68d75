// Package legend draws the keys to an encoding: colour bars, and lists of categories, levels, sizes,
// arrows and overlaid series.
package legend

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// Frame has what a legend takes from the frame beside it. None of it changes the legend's size, so
// the zero Frame serves for measuring.
type Frame struct {
	// Spans has the least and greatest values of channels that were not surveyed.
	Spans map[mapping.Atom][2]float64
	// Reach gives the length of the arrow for a channel's Reference. If it is nil, the key has no scale.
	Reach func(*encode.Channel) float64
}

// Legend is the keys to one encoding.
type Legend struct {
	bars  []bar
	lists []list
	host  *encode.Encoding
}

// Gaps, in points.
const (
	blockGap    = 16
	shortestBar = 120
)

// New picks the keys that an encoding needs, beyond those of its host. That is nil except for an inset.
func New(e, host *encode.Encoding, f Frame) *Legend {
	l := &Legend{host: host}
	if e.Tabular() {
		return l
	}
	for _, c := range e.Channels {
		if c.HasLegend() {
			l.addChannel(e, c, f)
		}
	}
	l.addSeries(e)
	l.lists = slices.DeleteFunc(l.lists, func(l list) bool { return len(l.entries) == 0 })
	return l
}

// hosted gives the host's channel for the same atom, or nil.
func (l *Legend) hosted(c *encode.Channel) *encode.Channel {
	if l.host == nil {
		return nil
	}
	return l.host.Channel(c.Atom)
}

func (l *Legend) addBar(e *encode.Encoding, c *encode.Channel, f Frame) {
	b := newBar(e, c, f)
	if other := l.hosted(c); other != nil && other.Caption == c.Caption && len(e.Channels) == 1 {
		b.name = ""
	}
	l.bars = append(l.bars, b)
}

func (l *Legend) addChannel(e *encode.Encoding, c *encode.Channel, f Frame) {
	const mostLevels = 12
	shaded := c.Keyed(encode.Shades) || c.Keyed(encode.Fades) && !c.Keyed(encode.Levels)
	if c.Like(l.hosted(c)) {
		if c.Has(mapping.Vector) && !e.Solid() { // the length of arrows follows the plot's size
			l.lists = append(l.lists, flow(e, c, f))
		}
		return
	}
	switch {
	case c.Scale.Kind == scale.Category && (shaded || c.Keyed(encode.Sizes)):
		l.lists = append(l.lists, categories(e, c))
		return
	case e.Shells(c) && c.Settings.ByOrder:
		l.bars = append(l.bars, orderBar(e, c))
	case shaded:
		l.addBar(e, c, f)
	case c.Keyed(encode.Levels) && (c.Inked || c.Pen.A > 0 || c.Floats() || len(c.Levels) == 0) && !e.Solid():
		l.lists = append(l.lists, interval(e, c))
	case c.Keyed(encode.Levels) && len(c.Levels) <= mostLevels:
		l.lists = append(l.lists, levels(e, c))
	case c.Keyed(encode.Levels):
		l.addBar(e, c, f)
	case len(c.As) == 1 && c.Keyed(encode.Name) && c.Scale.Kind != scale.Category:
		l.lists = append(l.lists, list{theme: e.Theme, entries: []entry{{text: "labels: " + c.Caption}}})
	}
	if c.Keyed(encode.Sizes) && e.Tree == "" { // a layout has its own key to sizes
		l.lists = append(l.lists, sizes(e, c))
	}
	if c.Has(mapping.Vector) && !e.Solid() || !c.Has(mapping.Vector) && c.Keyed(encode.Arrow) && !shaded { // a world has its own key to arrows
		l.lists = append(l.lists, flow(e, c, f))
	}
}

// Empty reports whether there is nothing to explain.
func (l *Legend) Empty() bool { return len(l.bars)+len(l.lists) == 0 }

// Beside sets the keys in columns to the right of a plot, whose top right corner is at (x, y). Bars are as
// high as the plot, and lists may run on to tallest. It gives the width and height that they take.
func (l *Legend) Beside(x, y, height, tallest, widest float64) (all []scene.Item, w, h float64) {
	height = min(max(height, shortestBar), tallest)
	listed := 0.0
	for _, list := range l.lists {
		_, _, h := list.column(0, 0, math.Inf(1), widest)
		listed += h + blockGap
	}
	bars := float64(len(l.bars))
	stacked := listed+bars*(1.3*shortestBar+blockGap) <= height
	left, top := x, y
	for _, b := range l.bars {
		length := height
		if stacked {
			length = (height - listed - (bars-1)*blockGap) / bars
		}
		items, width := b.upright(left, top, length)
		all = append(all, items...)
		w = max(w, left+width-x)
		h = max(h, top+length-y)
		if stacked {
			top += length + blockGap
		} else {
			left += width + blockGap
		}
	}
	for i, list := range l.lists {
		_, _, need := list.column(0, 0, math.Inf(1), widest)
		if i > 0 && top+min(need, tallest/3) > y+tallest {
			left, top = x+w+blockGap, y
		}
		items, width, height := list.column(left, top, y+tallest-top, max(widest-(left-x), 90))
		all = append(all, items...)
		w = max(w, left+width-x)
		h = max(h, top+height-y)
		top += height + blockGap
	}
	return all, w, h
}

// Below sets the keys in rows, centred on x and from y down. It gives the height that they take, and
// whether they all had room.
func (l *Legend) Below(x, y, width float64) (all []scene.Item, h float64, whole bool) {
	const longestBar = 460
	for _, b := range l.bars {
		length := min(width-30, longestBar)
		items, height := b.level(x-length/2, y+h, length, width)
		all = append(all, items...)
		h = h + height + blockGap*0.75
	}
	items, height, whole := rows(l.lists, x, y+h, width)
	if items == nil {
		return all, max(0, h-blockGap*0.75), whole
	}
	return append(all, items...), h + height, whole
}
