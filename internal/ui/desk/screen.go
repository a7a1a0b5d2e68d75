package desk

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// theme has the colours of the page's style sheet.
type theme struct{ panel, field, line, ink, muted, accent, alarm color.NRGBA }

func rgb(v uint32) color.NRGBA { return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 0xff} }

var (
	light = theme{rgb(0xffffff), rgb(0xf5f6f8), rgb(0xd9dce2), rgb(0x1a1d21), rgb(0x59606a), rgb(0x0069a5), rgb(0xb3261e)}
	dark  = theme{rgb(0x1c1f24), rgb(0x262a31), rgb(0x363b44), rgb(0xeceef1), rgb(0xa3aab5), rgb(0x56b4e9), rgb(0xffb4ab)}

	plain   = scene.Font{Size: 13}
	strong  = scene.Font{Size: 13, Bold: true}
	small   = scene.Font{Size: 12}
	heading = scene.Font{Size: 10.5, Bold: true}
)

// Lengths that all controls share.
const (
	margin     = 16
	rowHeight  = 28
	lineHeight = 18
	radius     = 6
)

// screen is one layout of the desk.
type screen struct {
	*Desk
	theme
	items   []scene.Item
	targets []*target // later ones cover earlier ones
	clip    scene.Rect
	area    string // the scrolling area that is being filled
	drawn   bool
}

// target is a rectangle that takes input. Any of its functions may be nil.
type target struct {
	scene.Rect
	id   string
	clip scene.Rect
	area string

	hover func()                // the pointer has come over it
	click func()                // a press and a release, or Enter
	press func(at point)        // before the first drag
	drag  func(at point)        // at the press, and at each move until the release
	nudge func(steps int)       // the up and down keys
	wheel func(notches float64) // upwards
}

func (s *screen) add(t target) {
	t.clip = s.clip
	t.area = s.area
	s.targets = append(s.targets, &t)
	if t.id != "" && t.id == s.focus {
		s.outline(typeset.Inflate(t.Rect, 2), radius+1, s.accent, 2)
	}
}

// at gives the topmost target under a point that passes a test.
func (s *screen) at(p point, test func(*target) bool) *target {
	for _, t := range slices.Backward(s.targets) {
		if p.in(t.Rect) && p.in(t.clip) && test(t) {
			return t
		}
	}
	return nil
}

func (s *screen) named(id string) *target {
	if i := slices.IndexFunc(s.targets, func(t *target) bool { return t.id == id }); i >= 0 && id != "" {
		return s.targets[i]
	}
	return nil
}

// lit reports whether a control is held, or could be pressed where the pointer is.
func (s *screen) lit(id string, r scene.Rect) bool {
	if s.held != nil {
		return s.held.id == id
	}
	return s.popup == nil && !s.help && s.pointer.in(r) && s.pointer.in(s.clip)
}

// scrolling fills a rectangle with content that may be taller. content is given its top, and gives its bottom.
func (s *screen) scrolling(name string, r scene.Rect, content func(top float64) float64) {
	const notch = 3 * lineHeight
	s.add(target{Rect: r, wheel: func(notches float64) { s.scrolled[name] -= math.Round(notches * notch) }})
	items := s.items
	targets := len(s.targets)
	clip := s.clip
	var tall float64
	for range 2 { // how far it can scroll is known only once it is laid out
		s.items = nil
		s.targets = s.targets[:targets]
		s.clip = r
		s.area = name
		offset := s.scrolled[name]
		tall = content(r.Top-offset) - (r.Top - offset)
		s.scrolled[name] = max(0, min(offset, tall-height(r)))
		if s.scrolled[name] == offset {
			break
		}
	}
	s.items = append(items, &scene.Group{Clip: r, Items: s.items})
	s.clip = clip
	s.area = ""
	if tall > height(r) {
		s.scrollBar(name, r, tall)
	}
}

func (s *screen) scrollBar(name string, r scene.Rect, tall float64) {
	lane := scene.Rect{Left: r.Right - 10, Top: r.Top + 3, Right: r.Right, Bottom: r.Bottom - 3}
	length, most := max(24, height(lane)*height(r)/tall), tall-height(r)
	travel := height(lane) - length
	s.box(rect(lane.Left+3, lane.Top+travel*s.scrolled[name]/most, 4, length), 2, palette.Fade(s.muted, 0.45))
	s.add(target{Rect: lane, drag: func(at point) { s.scrolled[name] = math.Round((at.y - lane.Top - length/2) / travel * most) }})
}

func (s *screen) shows(r scene.Rect) bool { return r.Bottom >= s.clip.Top && r.Top <= s.clip.Bottom }

// rounded gives the outline of a rectangle with round corners.
func rounded(r scene.Rect, radius float64) (points []scene.Point) {
	const steps = 5
	radius = max(0, min(radius, width(r)/2, height(r)/2))
	centres := typeset.Corners(typeset.Inflate(r, -radius))
	for corner, c := range centres {
		for i := range steps + 1 {
			sin, cos := math.Sincos((float64(corner+2) + float64(i)/steps) * math.Pi / 2)
			points = append(points, typeset.At(float64(c.X)+radius*cos, float64(c.Y)+radius*sin))
		}
	}
	return points
}

func (s *screen) box(r scene.Rect, radius float64, fill color.NRGBA) {
	if radius == 0 {
		s.items = append(s.items, &scene.Cells{X: []float64{r.Left, r.Right}, Y: []float64{r.Top, r.Bottom}, Colors: []color.NRGBA{fill}})
	} else if s.shows(r) {
		s.items = append(s.items, &scene.Path{Points: rounded(r, radius), Fill: fill})
	}
}

func (s *screen) outline(r scene.Rect, radius float64, stroke color.NRGBA, thickness float64) {
	if s.shows(r) {
		s.items = append(s.items, &scene.Path{Points: rounded(typeset.Inflate(r, -thickness/2), radius), Closed: true, Stroke: stroke, Width: thickness})
	}
}

// framed draws a box with a thin edge.
func (s *screen) framed(r scene.Rect, fill, edge color.NRGBA) {
	s.box(r, radius, edge)
	s.box(typeset.Inflate(r, -1), radius-1, fill)
}

// card draws a box that floats over the rest.
func (s *screen) card(r scene.Rect, edge color.NRGBA) {
	for _, spread := range []float64{5, 2.5, 1} {
		shadow := typeset.Inflate(r, spread)
		shadow.Top, shadow.Bottom = shadow.Top+2, shadow.Bottom+2
		s.box(shadow, radius+spread, color.NRGBA{A: 10})
	}
	s.framed(r, s.panel, edge)
}

// around gives the points whose offsets from a centre are listed, x before y.
func around(centre point, offsets ...float64) (points []scene.Point) {
	for xy := range slices.Chunk(offsets, 2) {
		points = append(points, typeset.At(centre.x+xy[0], centre.y+xy[1]))
	}
	return points
}

func (s *screen) stroke(points []scene.Point, c color.NRGBA) {
	s.items = append(s.items, &scene.Path{Points: points, Stroke: c, Width: 1.7})
}

// Where text lies in its rectangle.
const (
	left, centre, right = 0, 0.5, 1
)

// text draws one line, shortened to fit, and gives its width.
func (s *screen) text(r scene.Rect, text string, f scene.Font, c color.NRGBA, align float64) float64 {
	if !s.shows(r) || text == "" || width(r) < f.Size/2 {
		return 0
	}
	text = oneLine(text)
	if font.Width(text, f) > width(r) {
		text = typeset.Shorten(text, f, width(r))
	}
	baseline := math.Round((middle(r).y+font.CapHeight(f)/2)*s.scale) / s.scale
	s.items = append(s.items, &scene.Text{Text: text, Font: f, Color: c, At: typeset.At(r.Left+align*width(r), baseline), AlignX: align, AlignY: 1})
	return font.Width(text, f)
}

func oneLine(text string) string { return strings.ReplaceAll(diag.Printable(text), "\n", " ") }
