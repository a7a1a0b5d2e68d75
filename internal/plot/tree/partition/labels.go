package partition

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// Sizes of type, in points. Labels have few, so that they do not swell and shrink from frame to frame.
const (
	largest  = 15
	usual    = 12
	smallest = 8.5

	leading   = 1.15
	leastRoom = smallest * leading
)

var (
	typeSizes = []float64{largest, usual, 10, smallest}
	headFont  = scene.Font{Size: usual, Bold: true}
)

// labels collects those of a figure.
type labels struct {
	*Frame
	items []scene.Item
	tabs  map[int]scene.Rect // of the branches that have one
}

// block is a name on some lines, with details in smaller type under it.
type block struct {
	name, details []string
	size, width   float64
	whole         bool // nothing was cut from the name
}

func (b block) detailSize() float64 { return max(0.82*b.size, smallest) }

func (b block) height() float64 {
	return leading * (float64(len(b.name))*b.size + float64(len(b.details))*b.detailSize())
}

// beats reports whether a block says more than another, or says the name in larger type.
func (b block) beats(other block) bool {
	if b.whole != other.whole {
		return b.whole
	}
	return cmp.Or(cmp.Compare(b.size, other.size), cmp.Compare(len(b.details), len(other.details))) > 0
}

// fit sets a name in the largest type that has room for it, or in the next if more details fit then.
// A name that is too long is cut short, or left out if too little of it would remain.
func fit(words []string, w, h, most float64) (b block) {
	const fewestLetters = 4
	for _, size := range typeSizes {
		if size > most {
			continue
		}
		next := set(words, size, w, h)
		if b.whole {
			if size > smallest && len(next.details) > len(b.details) {
				return next
			}
			return b
		}
		b = next
	}
	if !b.whole && (b.name == nil || slices.Contains(b.name, "") || utf8.RuneCountInString(strings.Join(b.name, "")) <= fewestLetters) {
		return block{}
	}
	return b
}

// set wraps a name in one size of type, and adds the details that there is room for.
func set(words []string, size, w, h float64) block {
	const mostLines = 3
	lines := min(int(h/(leading*size)), mostLines)
	f := scene.Font{Size: size}
	if lines < 1 {
		return block{}
	}
	b := block{name: typeset.Wrap(words[0], f, w, lines), size: size}
	b.width = typeset.Widest(b.name, f)
	b.whole = !slices.ContainsFunc(b.name, func(line string) bool { return line == "" || strings.HasSuffix(line, "…") })
	for _, detail := range words[1:] {
		width := font.Width(detail, scene.Font{Size: b.detailSize()})
		if !b.whole || width > w || b.height()+leading*b.detailSize() > h {
			break
		}
		b.details = append(b.details, detail)
		b.width = max(b.width, width)
	}
	return b
}

// ink is the colour that reads best on a node. On middle tones, small type reads better in white.
func (l *labels) ink(n int) color.NRGBA {
	c := palette.Mix(l.Theme.Background, l.Colors[n], float64(l.Colors[n].A)/255)
	return palette.Contrast(palette.Mix(c, color.NRGBA{}, 0.1))
}

// put centres a block on a place, turned anticlockwise by some degrees.
func (l *labels) put(b block, x, y, angle float64, ink color.NRGBA) {
	sin, cos := math.Sincos(angle * math.Pi / 180)
	down := -b.height() / 2
	for i, line := range slices.Concat(b.name, b.details) {
		f := scene.Font{Size: b.size}
		if i >= len(b.name) {
			f.Size = b.detailSize()
		}
		middle := down + leading*f.Size/2
		l.items = append(l.items, &scene.Text{Text: line, Font: f, Color: ink, At: typeset.At(x+middle*sin, y+middle*cos), AlignX: 0.5, AlignY: 0.5, Angle: angle})
		down += leading * f.Size
	}
}

// within labels a leaf in the middle of a rectangle: level if it can be, and otherwise upright.
func (l *labels) within(n int, r scene.Rect) {
	if w, h := size(r); min(w, h) < leastRoom+1 {
		return
	}
	r = l.belowTabs(n, r)
	w, h := size(r)
	most := max(math.Sqrt(max(w*h, 0))/5.5, 10) // a short name does not make a small cell loud
	words := l.Words(n)
	angle := 0.0
	b := fit(words, w-4, h-1, most)
	if !b.whole && h > w {
		if upright := fit(words, h-4, w-1, most); upright.whole || b.name == nil {
			b = upright
			angle = 90
		}
	}
	l.put(b, (r.Left+r.Right)/2, (r.Top+r.Bottom)/2, angle, l.ink(n))
}

// belowTabs lowers the top of a node's rectangle past the tabs of its ancestors.
func (l *labels) belowTabs(n int, r scene.Rect) scene.Rect {
	for _, above := range l.Ancestry(n) {
		if tab, ok := l.tabs[above]; ok && !empty(intersect(tab, r)) {
			r.Top = tab.Bottom
		}
	}
	return r
}

// tab names a branch over the corner of its largest leaf, unless that would hide much of the branch.
func (l *labels) tab(n int, r scene.Rect) {
	const height, pad = 17, 5
	if w, h := size(r); w < 30 || h < 2*height || l.echoesChild(n) {
		return
	}
	r = l.belowTabs(n, r)
	w, h := size(r)
	width := min(math.Ceil(font.Width(l.Words(n)[0], headFont))+2*pad, w)
	if h < 2*height || 4*width*height > w*h {
		return
	}
	if l.tabs == nil {
		l.tabs = map[int]scene.Rect{}
	}
	l.tabs[n] = scene.Rect{Left: r.Left, Top: r.Top, Right: r.Left + width, Bottom: r.Top + height}
	fill, ink := l.Theme.Background, l.Theme.Ink
	if l.Parent(n) == l.Top && l.Depth()-l.Level(n) > 1 { // to tell it from the tabs of the branches in it
		fill, ink = ink, fill
	}
	l.items = append(l.items, &scene.Path{Points: corners(l.tabs[n]), Closed: true, Crisp: true, Fill: palette.Fade(fill, 0.88)})
	l.heading(n, r.Left+pad, r.Top+height/2, width-pad-1, ink)
}

// echoesChild reports whether a branch has one child, of its own name, which will be labelled instead.
func (l *labels) echoesChild(n int) bool {
	first, end := l.Children(n)
	return end-first == 1 && l.Words(first)[0] == l.Words(n)[0]
}

func (l *labels) heading(n int, x, y, width float64, ink color.NRGBA) {
	name := l.Words(n)[0]
	f := headFont
	if font.Width(name, f) > width {
		f.Size = 10
	}
	l.items = append(l.items, &scene.Text{Text: typeset.Shorten(name, f, width), Font: f, Color: ink, At: typeset.At(x, y), AlignY: 0.5})
}
