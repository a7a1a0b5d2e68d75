package flat

import (
	"math"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// Lengths around a plot, in points.
const (
	tickLength   = 4
	labelGap     = tickLength + 4
	captionGap   = 9
	longestLabel = 150
	slant        = 45 // degrees, of labels too long to stand level
)

// Margins is the room that tick labels take on each side of a plot.
type Margins struct{ Left, Top, Right, Bottom float64 }

// Axes are the ticks and labels for a plot of one size.
type Axes struct {
	Margins Margins

	e       *encode.Encoding
	ticks   [2]scale.Ticks
	slanted bool
}

// Fit gives the largest plot, within a width and height, that has the shape the axes call for.
func Fit(e *encode.Encoding, width, height float64) (w, h float64) {
	const stripDepth = 64
	x, y := e.Side(0), e.Side(1)
	strips := float64(max(len(e.Series), 1)) * stripDepth
	switch {
	case y == nil:
		height = min(height, strips)
	case x == nil:
		width = min(width, strips)
	case e.Projected():
		ratio := e.Map.Window.Size(1) / e.Map.Window.Size(0)
		width, height = min(width, height/ratio), min(height, width*ratio)
	default:
		if ratio, kept := e.Aspect(); kept {
			width, height = min(width, height/ratio), min(height, width*ratio)
		} else {
			height = min(height, 1.25*width)
		}
	}
	return max(math.Floor(width), 1), max(math.Floor(height), 1)
}

// NewAxes picks the ticks for a plot of some size.
func NewAxes(e *encode.Encoding, width, height float64) *Axes {
	a := &Axes{e: e}
	if mapped(e) {
		a.fitMap(width, height)
		return a
	}
	a.fitAcross(width, height)
	a.fitUp(width, height)
	for side := range 2 {
		if axis := e.Side(side); axis != nil && axis.Settings.RangeMode == mapping.PerFrame && axis.Scale.Kind != scale.Category {
			a.holdStill(side, axis)
		}
	}
	return a
}

// holdStill leaves room for whatever labels the frames may have, so that the plot does not move.
func (a *Axes) holdStill(side int, axis *encode.Axis) {
	m := &a.Margins
	date := axis.Scale.Kind == scale.Date
	switch {
	case side == 0 && date:
		m.Right, m.Bottom = 36, labelGap+font.CapHeight(typeset.Tick)+font.LineHeight(typeset.Tick)
	case side == 0:
		m.Right = 28
	case date:
		m.Left = labelGap + 104
	default:
		m.Left = labelGap + 56
	}
}

// scaleOf gives the scale along a side. That of a strip's missing axis names the series, if there are several.
func (a *Axes) scaleOf(side int) *scale.Scale {
	if axis := a.e.Side(side); axis != nil {
		return &axis.Scale
	}
	var names []string
	for i, s := range a.e.Series {
		names = append(names, s.Label)
		if side == 1 {
			names[i] = a.e.Series[len(a.e.Series)-1-i].Label
		}
	}
	if len(names) < 2 {
		names = nil
	}
	s := scale.Categories(names, nil)
	return &s
}

func (a *Axes) fraction(side int, v float64) float64 {
	if axis := a.e.Side(side); axis != nil {
		return axis.Fraction(v)
	}
	return a.scaleOf(side).Fraction(v)
}

func labelWidth(t scale.Tick) float64 {
	return min(max(font.Width(t.Label, typeset.Tick), font.Width(t.Context, typeset.Tick)), longestLabel)
}

func (a *Axes) fitAcross(width, height float64) {
	s := a.scaleOf(0)
	line := font.LineHeight(typeset.Tick)
	ticks := s.Fit(width, min(max(width/7, 55), 95), func(t scale.Tick) float64 { return labelWidth(t) + 10 })
	if s.Kind == scale.Category && float64(len(ticks.Major)) < min(s.Max-s.Min, float64(len(s.Labels))) {
		slanted := s.Fit(width, 0, func(scale.Tick) float64 { return 1.25 * line })
		a.slanted = 2*len(slanted.Major) >= 3*len(ticks.Major)
		if a.slanted {
			ticks = slanted
		}
	}
	m := &a.Margins
	for i, t := range ticks.Major {
		at, depth, half := a.fraction(0, t.Value)*width, font.CapHeight(typeset.Tick), labelWidth(t)/2
		switch {
		case a.slanted:
			ticks.Major[i].Label = typeset.Shorten(t.Label, typeset.Tick, min(longestLabel, max(height/2.5, 50)))
			reach := labelWidth(ticks.Major[i]) * math.Sqrt2 / 2
			m.Left, m.Bottom = max(m.Left, reach-at), max(m.Bottom, labelGap+depth+reach)
			continue
		case t.Context != "":
			depth += line
		}
		ticks.Major[i].Label = typeset.Shorten(t.Label, typeset.Tick, longestLabel)
		m.Left, m.Right, m.Bottom = max(m.Left, half-at), max(m.Right, at+half-width), max(m.Bottom, labelGap+depth)
	}
	a.ticks[0] = ticks
}

func (a *Axes) fitUp(width, height float64) {
	ticks := a.scaleOf(1).Fit(height, min(max(height/6.5, 40), 75), func(scale.Tick) float64 { return font.LineHeight(typeset.Tick) - 1 })
	for i, t := range ticks.Major {
		ticks.Major[i] = scale.Tick{Value: t.Value, Label: typeset.Shorten(t.Text(), typeset.Tick, min(longestLabel, max(width/2.5, 80)))}
		a.Margins.Left = max(a.Margins.Left, labelGap+labelWidth(ticks.Major[i]))
	}
	a.Margins.Top = font.CapHeight(typeset.Tick) / 2
	a.ticks[1] = ticks
}

// Behind gives the grid lines, for plots that no field covers.
func (a *Axes) Behind(p *Plot) []scene.Item {
	grid := &scene.Path{Stroke: p.Theme.Grid, Width: 1, Crisp: true}
	for _, s := range p.Series {
		if s.Form.Field() {
			return nil
		}
	}
	for side, ticks := range a.ticks {
		other := &p.rulers[1-side]
		if axis := p.Side(side); axis == nil || axis.Scale.Kind == scale.Category || a.barsAlong(side) {
			continue
		}
		for _, t := range ticks.Major {
			at := p.rulers[side].at(t.Value)
			extend(grid, point(side, at, other.start), point(side, at, other.end))
		}
	}
	return items([]*scene.Path{grid})
}

func (a *Axes) barsAlong(side int) bool {
	for _, s := range a.e.Series {
		if (s.Form == encode.Bars || s.Boxed) && s.BarSide == side {
			return true
		}
	}
	return false
}

// point makes a point from its coordinates along one side and along the other.
func point(side int, along, across float64) scene.Point {
	if side == 1 {
		along, across = across, along
	}
	return typeset.At(along, across)
}

// Around gives the plot's outline and ticks, and the labels of those sides that are to have them.
func (a *Axes) Around(p *Plot, labelled [2]bool) []scene.Item {
	if mapped(a.e) {
		return p.aroundMap(labelled)
	}
	r := p.Area
	lines := &scene.Path{Stroke: p.Theme.Muted, Width: 1, Crisp: true}
	// The outline lies just outside, so that it hides no data.
	outline := box(0, r.Left-0.5, r.Right+0.5, r.Top-0.5, r.Bottom+0.5)
	extend(lines, append(outline, outline[0])...)
	all := []scene.Item{lines}
	for side, ticks := range a.ticks {
		from, edge, outward := r.Left, r.Bottom+0.5, 1.0
		length := r.Right - r.Left
		if side == 1 {
			from, length, edge, outward = r.Bottom, r.Top-r.Bottom, r.Left-0.5, -1
		}
		mark := func(v, size float64) float64 {
			at := from + (length+math.Copysign(1, length))*a.fraction(side, v) - math.Copysign(0.5, length)
			extend(lines, point(side, at, edge), point(side, at, edge+outward*size))
			return at
		}
		for _, v := range ticks.Minor {
			mark(v, tickLength/2)
		}
		for _, t := range ticks.Major {
			if at := mark(t.Value, tickLength); labelled[side] {
				all = append(all, a.tickLabel(side, t, point(side, at, edge+outward*(labelGap-0.5)))...)
			}
		}
	}
	return all
}

func (a *Axes) tickLabel(side int, t scale.Tick, at scene.Point) []scene.Item {
	label := &scene.Text{Text: t.Label, Font: typeset.Tick, Color: a.e.Theme.Muted, At: at, AlignX: 0.5}
	switch {
	case side == 1:
		label.AlignX, label.AlignY = 1, 0.5
	case a.slanted:
		label.AlignX, label.AlignY, label.Angle = 1, 0.5, slant
	case t.Context != "":
		context := *label
		context.Text = t.Context
		context.At.Y = at.Y + float32(font.LineHeight(typeset.Tick))
		return []scene.Item{label, &context}
	}
	return []scene.Item{label}
}

func (a *Axes) caption(side int) string {
	axis := a.e.Side(side)
	switch note := a.ticks[side].Note; {
	case axis == nil || mapped(a.e) && axis.Settings.Label == nil:
		return ""
	case note != "":
		return axis.Caption + "  " + note
	}
	return axis.Caption
}

// CaptionRoom is the room that the captions take, beyond the margins, on the left and below.
func (a *Axes) CaptionRoom() (left, bottom float64) {
	depth := captionGap + font.CapHeight(typeset.Caption) + font.Descent(typeset.Caption)
	if a.caption(1) != "" {
		left = depth
	}
	if a.caption(0) != "" {
		bottom = depth
	}
	return left, bottom
}

// Captions gives the captions of a block of plots, outside its margins. They may be as long as the page allows.
func (a *Axes) Captions(block, page scene.Rect, m Margins) []scene.Item {
	x, y := (block.Left+block.Right)/2, (block.Top+block.Bottom)/2
	texts := [2]*scene.Text{
		{At: typeset.At(x, block.Bottom+m.Bottom+captionGap+1)},
		{At: typeset.At(block.Left-m.Left-captionGap-2, y), Angle: 90, AlignY: 1},
	}
	room := [2]float64{2 * min(x-page.Left, page.Right-x), 2 * min(y-page.Top, page.Bottom-y)}
	var all []scene.Item
	for side, t := range texts {
		t.Text = typeset.ShortenCaption(a.caption(side), typeset.Caption, room[side])
		t.Font = typeset.Caption
		t.Color = a.e.Theme.Ink
		t.AlignX = 0.5
		if t.Text != "" {
			all = append(all, t)
		}
	}
	return all
}
