package flat

// The outline of a map and the labels of its graticule, which take the place of its axes.

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// mapped reports whether a plot has a map's outline in place of axes. Without a graticule, data in its own
// projection keeps the ticks of its own x and y.
func mapped(e *encode.Encoding) bool {
	return e.Map != nil && (e.Map.Graticule || e.Projected() && (e.Along(0).Role != data.Easting || e.Map.Page.String() != e.Along(0).Projection))
}

// fitMap makes room for the labels.
func (a *Axes) fitMap(width, height float64) {
	m := &a.Margins
	*m = Margins{1, 1, 1, 1}
	for _, l := range NewPlot(a.e, scene.Rect{Right: width, Bottom: height}).graticuleLabels() {
		b := typeset.Bounds(l.Text)
		*m = Margins{max(m.Left, -b.Left), max(m.Top, -b.Top), max(m.Right, b.Right-width), max(m.Bottom, b.Bottom-height)}
	}
}

func (p *Plot) aroundMap(labelled [2]bool) []scene.Item {
	outline := &scene.Path{Stroke: palette.Mix(p.Theme.Muted, p.Theme.Ink, 0.4), Width: 1, Closed: true}
	outline.Points = typeset.Corners(p.Area)
	if p.Projected() {
		outline.Points = nil
		for _, v := range p.Map.Outline(p.grain()) {
			outline.Points = append(outline.Points, p.picturePoint(v))
		}
	}
	if !slices.ContainsFunc(outline.Points, func(pt scene.Point) bool { return p.inside(pt, -0.1) }) {
		outline.Points = typeset.Corners(typeset.Inflate(p.Area, 0.5))
		outline.Crisp = true
	}
	all := items([]*scene.Path{outline})
	for _, l := range p.graticuleLabels() {
		if labelled[l.side] {
			all = append(all, l.Text)
		}
	}
	return all
}

// ruleLabel names a meridian or a parallel. Its side is that of the axis whose labels it stands for.
type ruleLabel struct {
	*scene.Text
	side int
	rule atlas.Rule
}

// graticuleLabels sets parallels on the left and meridians below. Round a pole, meridians go all round and
// parallels on the map. Where they crowd, only every second or third has one.
func (p *Plot) graticuleLabels() (labels []ruleLabel) {
	if !p.Map.Graticule {
		return nil
	}
	rules := p.rules()
	room := typeset.NewRoom(typeset.Inflate(p.Area, 200))
	for _, kind := range [2]int{1, 0} {
		var found []ruleLabel
		for _, rule := range rules {
			if rule.Side == kind {
				found = append(found, p.endLabels(rule)...)
			}
		}
		if kind == 1 && len(found) < 2 && min(p.rulers[0].length(), p.rulers[1].length()) > roomyMap {
			found = p.ringLabels(rules)
		}
		for _, l := range uncrowded(found) {
			if room.ClaimRect(typeset.Inflate(typeset.Bounds(l.Text), 1)) {
				labels = append(labels, l)
			}
		}
	}
	return labels
}

// roomyMap is the least side, in points, of a round map that has labels all round it.
const roomyMap = 230

// uncrowded keeps the labels of every nth rule, for the least n that keeps most of them apart.
func uncrowded(labels []ruleLabel) []ruleLabel {
	step := math.Inf(1)
	for i := 1; i < len(labels); i++ {
		if d := labels[i].rule.Degrees - labels[i-1].rule.Degrees; d > 0 {
			step = min(step, d)
		}
	}
	for _, n := range []float64{1, 2, 3, 4, 6, 10} {
		kept := slices.DeleteFunc(slices.Clone(labels), func(l ruleLabel) bool { return math.Mod(math.Round(l.rule.Degrees/step), n) != 0 })
		clashes := 0
		for i := 1; i < len(kept); i++ {
			if typeset.Overlap(typeset.Inflate(typeset.Bounds(kept[i-1].Text), 3), typeset.Bounds(kept[i].Text)) {
				clashes++
			}
		}
		if 4*clashes < len(kept) {
			return kept
		}
	}
	return labels
}

func (p *Plot) ruleText(rule atlas.Rule) *scene.Text {
	s := scale.Scale{Role: [2]data.Role{data.Longitude, data.Latitude}[rule.Side]}
	return &scene.Text{Text: s.Format(rule.Degrees), Font: typeset.Tick, Color: p.Theme.Muted, AlignX: 0.5, AlignY: 0.5}
}

// endLabels names a rule where it leaves the map.
func (p *Plot) endLabels(rule atlas.Rule) (labels []ruleLabel) {
	const gap = 5
	side := (rule.Side + p.eastSide()) % 2
	for _, v := range [2]geo.Vertex{rule.Path[0], rule.Path[len(rule.Path)-1]} {
		end := p.picturePoint(v)
		dx, dy, curved := p.outward(v, end)
		switch {
		case dx == 0 && dy == 0:
			continue
		case rule.Side == 0 && curved && p.polar():
			if min(p.rulers[0].length(), p.rulers[1].length()) < roomyMap {
				continue
			}
		case rule.Side == 0 && curved && p.Map.Page.Disc(): // they crowd at the horizon
			continue
		case side == 0 && dy < 0.5 || side == 1 && dx > -0.2:
			continue
		}
		if !curved { // also at a corner
			dx, dy = -float64(side), float64(1-side)
		}
		text := p.ruleText(rule)
		text.At = typeset.At(float64(end.X)+gap*dx, float64(end.Y)+gap*dy)
		text.AlignX, text.AlignY = min(max(0.5-1.2*dx, 0), 1), min(max(0.5-0.7*dy, 0), 1)
		labels = append(labels, ruleLabel{text, side, rule})
	}
	return labels
}

// polar reports whether the map is a disc about a pole.
func (p *Plot) polar() bool {
	_, lat := p.Map.Page.Middle()
	return p.Map.Page.Disc() && math.Abs(lat) > 80
}

// outward gives the way out of the map at a point on its edge, and whether that edge is the earth's and not the
// window's. It is zero inside the map, and at a pole in which all meridians meet.
func (p *Plot) outward(v geo.Vertex, at scene.Point) (dx, dy float64, curved bool) {
	const probes, reach = 32, 2.5 // points
	x, y := float64(at.X), float64(at.Y)
	if lon, lat := p.Map.Page.Inverse(v.X, v.Y*(1-1e-12)); math.Abs(lat) > 89.9 || math.IsNaN(lon) && !p.Map.Page.Disc() {
		pole := math.Copysign(90, cmp.Or(max(lat, -90), v.Y))
		west, _ := p.Map.Page.Forward(p.Map.Centre[0]-90, pole)
		east, _ := p.Map.Page.Forward(p.Map.Centre[0]+90, pole)
		if math.Abs(east-west) < p.Map.Page.PerDegree() {
			return 0, 0, false
		}
	}
	for k := range probes {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.5) / probes)
		probe := [2]float64{x + reach*cos, y + reach*sin}
		out := !p.Area.Contains(typeset.At(probe[0], probe[1]))
		if p.Projected() {
			page := p.onPage(probe)
			lon, _ := p.Map.Page.Shown(page[0], page[1])
			curved = curved || math.IsNaN(lon)
			out = out || math.IsNaN(lon)
		}
		if out {
			dx, dy = dx+cos, dy+sin
		}
	}
	length := math.Hypot(dx, dy)
	if length < 1 {
		return 0, 0, false
	}
	return dx / length, dy / length, curved
}

// ringLabels names the parallels round a pole, on the way from it to the lower right.
func (p *Plot) ringLabels(rules []atlas.Rule) (labels []ruleLabel) {
	pole := 90.0
	if _, lat := p.Map.Page.Middle(); lat < 0 {
		pole = -90
	}
	x, y := p.Map.Position(geo.LonLat, 0, pole)
	lon, _ := p.Map.Page.Inverse(x+p.Map.Page.PerDegree(), y-p.Map.Page.PerDegree())
	for _, rule := range rules {
		x, y := p.Map.Position(geo.LonLat, lon, rule.Degrees)
		text := p.ruleText(rule)
		text.At = p.picturePoint(geo.Vertex{X: x, Y: y})
		text.Font = typeset.Label
		text.Color, text.Halo = p.Ink(), p.casing()
		if dx, dy, _ := p.outward(geo.Vertex{X: x, Y: y}, text.At); rule.Side == 1 && p.inside(text.At, -12) && dx == 0 && dy == 0 {
			labels = append(labels, ruleLabel{text, 1, rule})
		}
	}
	return labels
}
