package svg

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
)

const (
	seamWidth  = 0.6  // of the line that hides a viewer's hairline between shapes that abut
	detail     = 4    // lines are exact up to this magnification
	longestRun = 5000 // points in one element of a line; XML parsers limit an attribute's size
	sharp      = ` shape-rendering="crispEdges"`
)

// outline is the data of a path element.
type outline struct {
	strings.Builder
	points int
}

func (o *outline) add(points []scene.Point, closed bool) {
	if len(points) == 0 {
		return
	}
	for i, p := range points {
		o.WriteByte("M "[min(i, 1)])
		o.WriteString(number(float64(p.X)) + "," + number(float64(p.Y)))
	}
	if closed || len(points) == 1 { // closing a lone point makes a dot
		o.WriteByte('Z')
	}
	o.points += len(points)
}

// addRing adds what matters of a polygon, leaving out any corners that are not finite.
func (o *outline) addRing(points []scene.Point, near scene.Rect) {
	ring := slices.DeleteFunc(slices.Clone(points), notFinite)
	if len(ring) > 0 && slices.ContainsFunc(ring, func(p scene.Point) bool { return !near.Contains(p) }) {
		ring = raster.Confine(append(ring, ring[0]), near)
	}
	o.add(ring, true)
}

func notFinite(p scene.Point) bool { return !p.Finite() }

// element writes an outline, unless it is empty, and empties it.
func (d *document) element(o *outline, attributes string) {
	if o.points > 0 {
		d.printf(`<path d="%s"%s/>`+"\n", o.String(), attributes)
	}
	*o = outline{}
}

// tile gives the attributes of a shape that abuts others.
func tile(c color.NRGBA) string {
	if c.A < 255 { // a line would show where it overlapped
		return paint("fill", c) + sharp
	}
	return paint("fill", c) + stroke(c, seamWidth)
}

func (d *document) path(p *scene.Path, view scene.Rect, tiled bool) {
	if p.Fill.A > 0 {
		var o outline
		for start, end := range p.Polylines() {
			o.addRing(p.Points[start:end], grow(view, 2))
		}
		switch {
		case upright(p):
			d.element(&o, paint("fill", p.Fill)+sharp)
		case tiled:
			d.element(&o, tile(p.Fill))
		default:
			d.element(&o, paint("fill", p.Fill))
		}
	}
	if !p.Stroked() {
		return
	}
	width := min(p.Width, float64(d.scene.Width+d.scene.Height))
	near := grow(view, width+2)
	style := ` fill="none"` + dashes(p)
	if len(p.Colors) > 0 {
		d.printf(`<g%s stroke-width="%s">`+"\n", style, number(width))
		d.coloredLines(p, near)
		d.printf("</g>\n")
		return
	}
	if upright(p) {
		width = max(width, 1)
		style = style + sharp + ` stroke-linecap="square" stroke-linejoin="miter"`
	}
	d.lines(p, near, style+stroke(p.Stroke, width))
}

// upright tells whether a path is crisp, and has no slanting line that snapping would make jagged.
func upright(p *scene.Path) bool {
	if !p.Crisp {
		return false
	}
	for start, end := range p.Polylines() {
		last := p.Points[start]
		if p.Closed || p.Fill.A > 0 {
			last = p.Points[end-1]
		}
		for _, next := range p.Points[start:end] {
			if next.X != last.X && next.Y != last.Y {
				return false
			}
			last = next
		}
	}
	return true
}

func dashes(p *scene.Path) string {
	var lengths []string
	for _, length := range p.Dashes() {
		lengths = append(lengths, number(length))
	}
	if lengths == nil {
		return ""
	}
	return fmt.Sprintf(` stroke-dasharray="%s"`, strings.Join(lengths, " "))
}

// polyline gives the indices of the points along a polyline, with the first repeated if it is closed.
func polyline(p *scene.Path, start, end int) (indices []int) {
	if len(p.Colors) > 0 || len(p.Dash) > 0 {
		for i := start; i < end; i++ {
			indices = append(indices, i)
		}
	} else {
		for i := range scene.Silhouette(p.Points[start:end], detail) {
			indices = append(indices, start+i)
		}
	}
	if p.Closed {
		indices = append(indices, start)
	}
	return indices
}

func (d *document) lines(p *scene.Path, near scene.Rect, attributes string) {
	var o outline
	var run []scene.Point
	finish := func(alone bool) {
		if len(run) > 1 || alone {
			run = raster.Confine(run, near)
			o.add(run, len(run) > 2 && run[0] == run[len(run)-1])
		}
		run = run[:0]
		if o.points >= longestRun {
			d.element(&o, attributes)
		}
	}
	for start, end := range p.Polylines() {
		for _, i := range polyline(p, start, end) {
			point := p.Points[i]
			if !point.Finite() {
				finish(false)
				continue
			}
			run = append(run, point)
			if len(run) == longestRun {
				finish(false)
				run = append(run, point)
			}
		}
		finish(end-start == 1)
	}
	d.element(&o, attributes)
}

// coloredLines cuts lines into short pieces of one colour, since SVG has no gradient along a path.
func (d *document) coloredLines(p *scene.Path, near scene.Rect) {
	const pieceLength = 4
	var (
		run         []scene.Point
		colour      color.NRGBA
		begun, gone float64 // distances along the polyline: to the start of the run, and in all
	)
	finish := func() {
		var o outline
		o.add(run, false)
		attributes := paint("stroke", colour)
		if len(p.Dash) > 0 {
			attributes += fmt.Sprintf(` stroke-dashoffset="%s"`, number(begun))
		}
		d.element(&o, attributes)
		run = run[:0]
	}
	for start, end := range p.Polylines() {
		gone = 0
		indices := polyline(p, start, end)
		for k, j := range indices[1:] {
			i := indices[k]
			a, b := p.Points[i], p.Points[j]
			if !a.Finite() || !b.Finite() {
				continue
			}
			seen := raster.Confine([]scene.Point{a, b}, near)
			if len(seen) < 2 {
				continue
			}
			length := distance(seen[0], seen[1])
			pieces := math.Ceil(length / pieceLength)
			for n := range int(pieces) {
				from, to := between(seen[0], seen[1], float64(n)/pieces), between(seen[0], seen[1], float64(n+1)/pieces)
				c := blend(p.Colors[i], p.Colors[j], distance(a, between(from, to, 0.5))/distance(a, b))
				if len(run) == 0 || c != colour || from != run[len(run)-1] || len(run) == longestRun {
					finish()
					run = append(run, from)
					colour = c
					begun = gone
				}
				run = append(run, to)
				gone += length / pieces
			}
		}
	}
	finish()
}

func distance(a, b scene.Point) float64 {
	return math.Hypot(float64(b.X)-float64(a.X), float64(b.Y)-float64(a.Y))
}

func between(a, b scene.Point, t float64) scene.Point {
	return scene.Point{X: a.X*float32(1-t) + b.X*float32(t), Y: a.Y*float32(1-t) + b.Y*float32(t)}
}

func blend(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(u, v uint8) uint8 { return uint8(float64(u) + min(t, 1)*(float64(v)-float64(u)) + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), mix(a.A, b.A)}
}
