package layout

import (
	"math"

	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// Heading is what stands above a view.
type Heading struct {
	Title, Subtitle string
	Minor           bool // it heads one of several views
}

const (
	mostLines  = 2
	headingGap = 7
)

func (h Heading) titleFont() scene.Font {
	if h.Minor {
		return scene.Font{Size: typeset.Caption.Size, Bold: true}
	}
	return typeset.Title
}

func (h Heading) lines(width float64) (title, subtitle int) {
	return len(typeset.Wrap(h.Title, h.titleFont(), width, mostLines)), len(typeset.Wrap(h.Subtitle, typeset.Caption, width, mostLines))
}

// Height is the room that the heading takes in some width.
func (h Heading) Height(width float64) float64 {
	title, subtitle := h.lines(width)
	if title+subtitle == 0 {
		return 0
	}
	return math.Ceil(float64(title)*(font.LineHeight(h.titleFont())+2) + float64(subtitle)*font.LineHeight(typeset.Caption) + headingGap - 3)
}

// draw sets the heading in as many lines as the one that was laid out, flush with the plots if it fits there.
func (h Heading) draw(laid Heading, theme palette.Theme, bounds, block scene.Rect, top float64) (all []scene.Item) {
	width, _ := size(bounds)
	titleLines, subtitleLines := laid.lines(width)
	titles := typeset.Wrap(h.Title, h.titleFont(), width, titleLines)
	widest := typeset.Widest(titles, h.titleFont())
	for _, subtitle := range []string{laid.Subtitle, h.Subtitle} { // it holds still, unless that would cut a longer one short
		widest = max(widest, typeset.Widest(typeset.Wrap(subtitle, typeset.Caption, width, subtitleLines), typeset.Caption))
	}
	left := max(bounds.Left, min(block.Left, bounds.Right-widest))
	for _, line := range titles {
		all = append(all, &scene.Text{Text: line, Font: h.titleFont(), Color: theme.Ink, At: typeset.At(left, top)})
		top += font.LineHeight(h.titleFont()) + 2
	}
	if subtitleLines == 0 {
		return all
	}
	for _, line := range typeset.Wrap(h.Subtitle, typeset.Caption, bounds.Right-left+1, subtitleLines) {
		all = append(all, &scene.Text{Text: line, Font: typeset.Caption, Color: theme.Muted, At: typeset.At(left, top)})
		top += font.LineHeight(typeset.Caption)
	}
	return all
}

func centre(lines []scene.Item, over scene.Rect) {
	for _, item := range lines {
		if t, ok := item.(*scene.Text); ok {
			t.At.X = float32(over.Left+over.Right) / 2
			t.AlignX = 0.5
		}
	}
}

// Banner sets a heading at the top of a rectangle, over several views.
func Banner(h Heading, theme palette.Theme, bounds scene.Rect) []scene.Item {
	lines := h.draw(h, theme, bounds, bounds, bounds.Top)
	centre(lines, bounds)
	return lines
}

// PanelHeading names the state that a panel shows: in full if that fits, and otherwise briefly.
func (l *Layout) PanelHeading(panel int, full, brief string) scene.Item {
	area := l.Areas[panel]
	f := typeset.Tick
	width, _ := size(area)
	if font.Width(full, f) > width*0.9 {
		full = brief
	}
	return &scene.Text{
		Text: typeset.Shorten(full, f, width+panelGap-4), Font: f, Color: l.Encoding.Theme.Ink,
		At: typeset.At((area.Left+area.Right)/2, area.Top-6), AlignX: 0.5, AlignY: 1,
	}
}
