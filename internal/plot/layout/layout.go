// Package layout lays one view out in a rectangle: its headings, its panels with their axes, and its legend.
//
// A layout depends on the encoding and on the number of lines in the headings, never on a frame's samples.
package layout

import (
	"math"
	"strings"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/flat"
	"github.com/avid/avid/internal/plot/legend"
	"github.com/avid/avid/internal/plot/tree"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// Gaps, in points.
const (
	legendGap       = 16
	panelGap        = 12
	letterKeyHeight = 22
	panelHead       = 20 // the room for a panel's own heading
)

// Kind is what a layout has to know of its plots.
type Kind uint8

// The kinds of plot.
const (
	Flat    Kind = iota // one or two axes, which lie around it
	Numbers             // values written out
	Solid               // a box, with its axes inside the area
	Tree                // selectors laid out, over a line of text
	Worlds              // like Solid, and always one
)

// Request says what a layout must hold.
type Request struct {
	Kind     Kind
	Encoding *encode.Encoding
	Host     *encode.Encoding // of the view under an inset, whose keys are not repeated
	Bounds   scene.Rect
	Heading  Heading
	Panels   int  // zero for one plot, without a heading of its own
	Columns  int  // of panels; zero for whatever makes them largest
	Bare     bool // without captions
	NoLegend bool

	headRoom float64 // the least to leave for the heading, so that neighbours line up
}

// Layout is where everything goes.
type Layout struct {
	Request
	Areas []scene.Rect // of the plots, row by row
	Axes  *flat.Axes   // nil unless there are one or two
	Used  scene.Rect   // around everything

	block   scene.Rect // around the plots
	margins flat.Margins
	below   bool // the legend is below the plots, not beside them
	head    float64
	columns int
}

// Lay finds the layout that gives the plots the most room.
func Lay(r Request) *Layout {
	keys := new(legend.Legend)
	if !r.NoLegend {
		keys = legend.New(r.Encoding, r.Host, legend.Frame{})
	}
	var best *Layout
	for _, columns := range r.columnChoices() {
		for _, below := range []bool{false, true} {
			if below && keys.Empty() {
				continue
			}
			l := &Layout{Request: r, below: below, columns: columns}
			if l.fit(keys) && (best == nil || l.merit() > best.merit()) {
				best = l
			}
		}
	}
	return best
}

// ownAxes reports whether a plot holds its axes and their labels within its area.
func (r Request) ownAxes() bool { return r.Kind == Solid || r.Kind == Worlds }

// Lettered reports whether the axes of each box are called x, y and z, and have their captions once, under all the panels.
func (r Request) Lettered() bool { return r.Kind == Solid && r.Panels >= 4 }

// columnChoices lists the numbers of columns that leave the last row as full as can be.
func (r Request) columnChoices() []int {
	if r.Columns > 0 || r.Panels <= 1 {
		return []int{max(r.Columns, 1)}
	}
	var choices []int
	for columns := 1; columns <= r.Panels; columns++ {
		if rows := (r.Panels + columns - 1) / columns; (r.Panels+rows-1)/rows == columns {
			choices = append(choices, columns)
		}
	}
	return choices
}

// merit is the area of a plot, counting only as much of it as has a pleasing shape.
func (l *Layout) merit() float64 {
	w, h := size(l.Areas[0])
	if l.Panels > 1 && (l.Axes == nil || l.Encoding.Side(0) != nil && l.Encoding.Side(1) != nil) {
		w, h = min(w, 2.2*h), min(h, w)
	}
	if l.ownAxes() {
		w, h = min(w, 1.15*h), min(h, w)
	}
	switch {
	case l.Encoding.Side(1) == nil && l.Kind != Tree && l.below:
		return 2 * w * h
	case l.below:
		return w * h / 1.08 // readers look for it at the side first
	}
	return w * h
}

func size(r scene.Rect) (w, h float64) { return r.Right - r.Left, r.Bottom - r.Top }

// fit sizes the plots and centres everything, and reports whether the legend had room. Ticks depend on
// the size of a plot, and that on the room for their labels, so it goes round until the room suffices.
func (l *Layout) fit(keys *legend.Legend) bool {
	e := l.Encoding
	width, height := size(l.Bounds)
	l.head = max(l.Heading.Height(width), l.headRoom)
	var around, need flat.Margins // all that lies outside the plots
	var w, h, keysHeight float64
	for round := range 5 {
		around = widen(around, need)
		w, h = l.plotSize(width-around.Left-around.Right, height-l.head-around.Top-around.Bottom)
		need = flat.Margins{}
		switch {
		case l.Kind == Flat:
			w, h = flat.Fit(e, w, h)
			l.Axes = flat.NewAxes(e, w, h)
			l.margins = widen(l.margins, l.Axes.Margins)
			need = l.margins
			if left, bottom := l.Axes.CaptionRoom(); !l.Bare {
				need.Left, need.Bottom = need.Left+left, need.Bottom+bottom
			}
		case l.Lettered():
			need.Bottom = letterKeyHeight
		case e.Tree == mapping.Sunburst:
			h = min(h, w+tree.FootHeight)
			w = min(w, h)
		case l.Kind == Numbers:
			h = min(h, flat.NumbersHeight(e))
		}
		blockWidth, blockHeight := l.blockSize(w, h)
		switch {
		case keys.Empty():
		case l.below:
			_, tall, whole := keys.Below(0, 0, l.keysWidth(blockWidth))
			if !whole {
				return false
			}
			need.Bottom += legendGap + tall
		default:
			var wide float64
			_, wide, keysHeight = l.beside(keys, 0, 0, blockHeight)
			need.Right = max(need.Right, l.keysGap()+wide)
		}
		if round > 0 && widen(around, need) == around {
			break
		}
	}
	l.place(w, h, around, keysHeight)
	return true
}

// keysGap lies between the plots and a legend beside them. A round map has labels on that side too.
func (l *Layout) keysGap() float64 {
	if l.Encoding.Projected() {
		return max(legendGap, l.margins.Right+legendGap/2)
	}
	return legendGap
}

func (l *Layout) keysWidth(blockWidth float64) float64 {
	width, _ := size(l.Bounds)
	return max(blockWidth, min(width-60, 300), 60)
}

// beside sets the keys from the top right corner of plots of some height, and gives the width and height that they take.
func (l *Layout) beside(keys *legend.Legend, x, y, height float64) (all []scene.Item, w, h float64) {
	drop := 0.0
	if l.Kind == Solid && l.rows() == 1 { // a box does not reach the corners of its area
		drop = math.Round(min(0.17*height, max(0, height-240)/2))
	}
	width, room := size(l.Bounds)
	all, w, h = keys.Beside(x, y+drop, height-2*drop, max(room-l.head-l.margins.Top-l.panelHead()-drop, 40), 0.34*width)
	return all, w, drop + h
}

func widen(a, b flat.Margins) flat.Margins {
	up := func(p, q float64) float64 { return max(p, math.Ceil(q)) }
	return flat.Margins{Left: up(a.Left, b.Left), Top: up(a.Top, b.Top), Right: up(a.Right, b.Right), Bottom: up(a.Bottom, b.Bottom)}
}

func (l *Layout) rows() int { return (max(l.Panels, 1) + l.columns - 1) / l.columns }

func (l *Layout) panelHead() float64 {
	if l.Panels == 0 {
		return 0
	}
	return panelHead
}

// gaps gives the room between panels. Tick labels that overhang must not meet those of the next.
func (l *Layout) gaps() (across, down float64) {
	return max(panelGap, min(2*l.margins.Right+6, 46)), panelHead + 6
}

func (l *Layout) plotSize(width, height float64) (w, h float64) {
	across, down := l.gaps()
	columns, rows := float64(l.columns), float64(l.rows())
	return max(1, math.Floor((width-(columns-1)*across)/columns)), max(1, math.Floor((height-l.panelHead()-(rows-1)*down)/rows))
}

func (l *Layout) blockSize(w, h float64) (width, height float64) {
	across, down := l.gaps()
	return float64(l.columns)*(w+across) - across, float64(l.rows())*(h+down) - down
}

func (l *Layout) place(w, h float64, around flat.Margins, keysHeight float64) {
	width, height := size(l.Bounds)
	blockWidth, blockHeight := l.blockSize(w, h)
	above := l.head + around.Top + l.panelHead()
	usedWidth, usedHeight := around.Left+blockWidth+around.Right, above+max(blockHeight+around.Bottom, keysHeight)
	left, top := math.Round(l.Bounds.Left+max(0, width-usedWidth)/2), math.Round(l.Bounds.Top+max(0, height-usedHeight)/2)
	l.Used = scene.Rect{Left: left, Top: top, Right: left + usedWidth, Bottom: top + usedHeight}
	left, top = left+around.Left, top+above
	l.block = scene.Rect{Left: left, Top: top, Right: left + blockWidth, Bottom: top + blockHeight}
	across, down := l.gaps()
	for i := range max(l.Panels, 1) {
		x, y := left+float64(i%l.columns)*(w+across), top+float64(i/l.columns)*(h+down)
		l.Areas = append(l.Areas, scene.Rect{Left: x, Top: y, Right: x + w, Bottom: y + h})
	}
}

// Block is the rectangle around all the plots.
func (l *Layout) Block() scene.Rect { return l.block }

// Labelled tells whether a panel has tick labels below it and to its left: the outer ones do.
func (l *Layout) Labelled(panel int) [2]bool {
	return [2]bool{panel+l.columns >= len(l.Areas), panel%l.columns == 0}
}

// Surround draws the headings, captions and legend. The encoding may have other limits than the one that
// was laid out, for those channels that float.
func (l *Layout) Surround(e *encode.Encoding, heading Heading, f legend.Frame) []scene.Item {
	all := heading.draw(l.Heading, e.Theme, l.Bounds, l.block, l.Used.Top+l.head-l.Heading.Height(l.Bounds.Right-l.Bounds.Left))
	if l.Kind == Numbers {
		centre(all, l.block)
	}
	var captions float64
	if l.Axes != nil && !l.Bare {
		all = append(all, l.Axes.Captions(l.block, l.Bounds, l.margins)...)
		_, captions = l.Axes.CaptionRoom()
	}
	if l.Lettered() {
		all = append(all, l.letterKey(e))
		captions = letterKeyHeight
	}
	if l.NoLegend {
		return all
	}
	var keys []scene.Item
	if width, height := size(l.block); l.below {
		keys, _, _ = legend.New(e, l.Host, f).Below(l.block.Left+width/2, l.block.Bottom+l.margins.Bottom+captions+legendGap, l.keysWidth(width))
	} else {
		if l.Kind == Tree {
			height -= tree.FootHeight
		}
		keys, _, _ = l.beside(legend.New(e, l.Host, f), l.block.Right+l.keysGap(), l.block.Top, height)
	}
	return append(all, keys...)
}

func (l *Layout) letterKey(e *encode.Encoding) scene.Item {
	width, _ := size(l.block)
	var parts []string
	for i, axis := range e.Axes {
		parts = append(parts, "xyz"[i:i+1]+": "+typeset.ShortenCaption(axis.Caption, typeset.Caption, width/3-30))
	}
	return &scene.Text{
		Text: strings.Join(parts, " · "), Font: typeset.Caption, Color: e.Theme.Ink,
		At: typeset.At(l.block.Left+width/2, l.block.Bottom+letterKeyHeight-4), AlignX: 0.5, AlignY: 1,
	}
}
