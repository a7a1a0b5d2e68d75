package flat

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// label is a text that waits for a place.
type label struct {
	text   string
	at     scene.Point
	clear  float64     // the radius of the mark that it stands beside; zero to centre it
	under  color.NRGBA // the colour that it lies on, if known
	weight float64     // heavier labels get their places first
	atop   bool        // it must stand above or below, as on an upright bar
}

// mostLabels bounds the work on one figure. A page holds far fewer.
const mostLabels = 5000

// label queues the texts of a figure: one for each sample, or for each outline whose samples agree.
func (s *canvas) label(d *dressed) error {
	channels := s.All(d.Layer, mapping.Label)
	if channels == nil {
		return nil
	}
	values := make([][]float64, len(channels))
	for k, c := range channels {
		var err error
		values[k], err = encode.Scalars(d.Layer, c)
		if err != nil {
			return err
		}
	}
	text := func(i int) (text string) {
		for k, c := range channels {
			if v := values[k][i]; !math.IsNaN(v) {
				if text != "" {
					text += ", "
				}
				text += c.Text(v)
			}
		}
		return typeset.Shorten(text, typeset.Label, 200)
	}
	s.wrapPoints(d.points)
	if d.form == encode.Lines && s.labelOutlines(d, values[0], text) {
		return nil
	}
	var shown []int
	for i, pt := range d.points {
		if s.inside(pt, 0) {
			shown = append(shown, i)
		}
	}
	if d.radii != nil {
		slices.SortStableFunc(shown, func(a, b int) int { return cmp.Compare(d.radii[b], d.radii[a]) })
		shown = shown[:min(len(shown), mostLabels)]
	}
	for k := 0; k < len(shown); k += len(shown)/mostLabels + 1 {
		s.labels = append(s.labels, s.labelOf(d, shown[k], text(shown[k])))
	}
	return nil
}

func (s *canvas) labelOf(d *dressed, i int, text string) label {
	l := label{text: text, at: d.points[i]}
	switch {
	case d.radii != nil && d.form != encode.Segments:
		l.clear, l.weight = float64(d.radii[i]), float64(d.radii[i])
	case d.form == encode.Marks:
		l.clear = float64(s.dotRadius(d.Figure))
	case d.form == encode.Lines:
		l.clear = 2
	case d.form == encode.Bars:
		l.clear = 1
		l.atop = s.BarSide(d.Layer) == 0
	case !d.plain && d.form != encode.Segments:
		l.under = d.colors[i]
	}
	return l
}

// labelOutlines gives each group of paths one label, in the middle of its largest ring or at the end of
// its last line. It reports false, and does nothing, if the value changes along any path.
func (s *canvas) labelOutlines(d *dressed, values []float64, text func(int) string) bool {
	for _, path := range encode.Paths(d.Layer) {
		for k := range path.Count {
			if v, first := values[path.First+k*path.Stride], values[path.First]; v != first && !math.IsNaN(v+first) {
				return false
			}
		}
	}
	d.groups(func(group []stretch) {
		last := group[len(group)-1]
		l := label{text: text(last.first), at: last.points[len(last.points)-1], clear: 2}
		for _, t := range group {
			if centre, area := centroid(t.points); t.closed() && area > l.weight {
				l.at = centre
				l.clear = 0
				l.weight = area
			}
		}
		if d.polygon(group) && palette.Lightness(last.colors[0]) < 0.4 {
			l.under = last.colors[0]
		}
		s.labels = append(s.labels, l)
	})
	return true
}

func centroid(ring []scene.Point) (centre scene.Point, area float64) {
	var x, y float64
	for i, b := range ring[1:] {
		a := ring[i]
		cross := float64(a.X)*float64(b.Y) - float64(b.X)*float64(a.Y)
		x, y, area = x+float64(a.X+b.X)*cross, y+float64(a.Y+b.Y)*cross, area+cross
	}
	return typeset.At(x/(3*area), y/(3*area)), math.Abs(area / 2)
}

// beside lists the directions in which a label may stand from its mark, best first.
var beside = [][2]float64{{1, 0}, {-1, 0}, {0, -1}, {0, 1}, {0.7, -0.7}, {0.7, 0.7}, {-0.7, -0.7}, {-0.7, 0.7}}

// placeLabels sets each label that finds room. Labels keep off one another, and off the marks if those are few.
func (s *canvas) placeLabels() {
	const fewMarks = 300
	slices.SortStableFunc(s.labels, func(a, b label) int { return cmp.Compare(b.weight, a.weight) })
	for _, l := range s.labels {
		if x, y := float64(l.at.X), float64(l.at.Y); len(s.labels) <= fewMarks && l.clear > 2 {
			s.room.Block(typeset.Inflate(scene.Rect{Left: x, Top: y, Right: x, Bottom: y}, min(l.clear, 6)*0.8))
		}
	}
	for _, l := range s.labels {
		if l.text != "" {
			s.placeLabel(l)
		}
	}
}

func (s *canvas) placeLabel(l label) {
	t := &scene.Text{Text: l.text, Font: typeset.Label, Color: s.Ink(), Halo: s.casing(), At: l.at, AlignX: 0.5, AlignY: 0.5}
	if l.under.A == 0xff {
		t.Color, t.Halo = palette.Contrast(l.under), l.under // it may reach beyond what it lies on
	}
	ways := beside
	switch {
	case l.clear == 0:
		ways = [][2]float64{{}}
	case l.atop:
		ways = beside[2:4]
	}
	for _, way := range ways {
		gap := l.clear + 3
		t.At = typeset.At(float64(l.at.X)+way[0]*gap, float64(l.at.Y)+way[1]*gap)
		t.AlignX, t.AlignY = 0.5-math.Round(way[0])/2, 0.5-math.Round(way[1])/2
		if s.room.ClaimRect(typeset.Inflate(typeset.Bounds(t), 1)) {
			s.texts = append(s.texts, t)
			return
		}
	}
}
