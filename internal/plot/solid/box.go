package solid

import (
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/font"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
)

// Lengths in points.
const (
	tickLength   = 5
	tickGap      = 3
	captionGap   = 10
	tickSpacing  = 60
	longestTick  = 110
	shortestAxis = 24 // an axis seen more nearly end-on has no labels
)

var farCorner = geom.Vec{1, 1, 1}

// box is the frame of the three axes. In the world, its centre is the origin.
type box struct {
	axes  [3]*encode.Axis
	theme palette.Theme
	sides geom.Vec
	small bool // its labels are set in smaller type

	// Of a Cage:
	placed  *geom.Matrix
	tickers [3]Ticker
}

// model maps the unit cube to the world.
func (b *box) model() geom.Matrix {
	if b.placed != nil {
		return *b.placed
	}
	return geom.Stretch(b.sides, b.sides.Times(-0.5))
}

// fonts gives those of the ticks and of the captions.
func (b *box) fonts() (tick, caption scene.Font) {
	if b.small {
		return typeset.Label, typeset.Tick
	}
	return typeset.Tick, typeset.Caption
}

// boxView is the box as one camera sees it.
type boxView struct {
	*box
	lens    *scene.Lens
	toWorld geom.Matrix
	corners [8]spot    // numbered as by geom.Corner
	back    [3][2]bool // for each axis, whether its low and its high face are seen from inside
}

func (b *box) seenBy(c scene.Camera) *boxView {
	v := &boxView{box: b, lens: scene.NewLens(c), toWorld: b.model()}
	for i := range v.corners {
		v.corners[i] = v.project(geom.Corner(geom.Vec{}, farCorner, i))
	}
	for axis := range 3 {
		for side := range 2 {
			var inward geom.Vec
			inward[axis] = float64(1 - 2*side)
			// The nudge settles faces that are seen exactly edge-on: the low one counts as behind.
			inward[(axis+1)%3], inward[(axis+2)%3] = 1e-9*inward[axis], 2e-9*inward[axis]
			v.back[axis][side] = v.lens.Faces(v.toWorld.Apply(farCorner.Times(float64(side))), v.toWorld.Turn(inward))
		}
	}
	return v
}

func (v *boxView) project(p geom.Vec) spot {
	x, y, _ := v.lens.Project(v.toWorld.Apply(p))
	return spot{x, y}
}

// ruler is the edge of the box that carries an axis's ticks.
type ruler struct {
	drawn bool
	from  geom.Vec  // its low end
	ticks []float64 // as fractions of its length
	marks []scene.Point
}

// edge picks the edge for an axis's labels: one on the box's outline, at the bottom or the left.
// It returns its low corner and the direction in the picture that leads away from the box.
func (v *boxView) edge(axis int) (corner int, out spot, ok bool) {
	j, k := (axis+1)%3, (axis+2)%3
	best := math.Inf(-1)
	centre := v.project(farCorner.Times(0.5))
	shortest := float64(shortestAxis)
	if v.placed == nil { // in a small panel, every axis is short
		shortest = min(shortest, v.corners[7].plus(v.corners[0], -1).length()/12)
	}
	for n := range 4 {
		from := (n&1)<<j | (n>>1)<<k
		along := v.corners[from|1<<axis].plus(v.corners[from], -1)
		if v.back[j][n&1] == v.back[k][n>>1] || along.length() < shortest {
			continue
		}
		away := along.unit().across()
		if away.dot(v.corners[from].plus(centre, -1)) < 0 {
			away = spot{}.plus(away, -1)
		}
		score := away.y - 0.02*away.x
		if axis == 2 {
			score = -away.x
		}
		if score > best {
			corner = from
			out = away
			ok = true
			best = score
		}
	}
	return corner, out, ok
}

// annotate lays out the ticks, their labels and the captions, so that no two texts touch.
func (v *boxView) annotate() (labels []label, rulers [3]ruler) {
	var captions []label
	var outs []spot
	for _, axis := range [...]int{2, 0, 1} {
		corner, out, ok := v.edge(axis)
		if !ok || v.axes[axis] == nil {
			continue
		}
		var caption label
		rulers[axis], labels, caption = v.rule(axis, corner, out, labels)
		if caption.text.Text != "" {
			captions = append(captions, caption)
			outs = append(outs, out)
		}
	}
	for i, caption := range captions {
		for caption.touches(labels) {
			caption.centre = caption.centre.plus(outs[i], 3)
		}
		labels = append(labels, caption)
	}
	return labels, rulers
}

// rule ticks one edge. It adds the labels that touch no earlier one, and proposes a place for the caption.
func (v *boxView) rule(axis, corner int, out spot, labels []label) (ruler, []label, label) {
	r := ruler{drawn: true, from: geom.Corner(geom.Vec{}, farCorner, corner)}
	start, span := v.corners[corner], v.corners[corner|1<<axis].plus(v.corners[corner], -1)
	along := span.unit()
	a := v.axes[axis]
	tickFont, captionFont := v.fonts()
	fit := v.tickers[axis]
	if fit == nil {
		fit = a.Scale.Fit
	}
	spacing := tickSpacing * (0.7 + 0.3*math.Abs(along.x)) // labels are wider than they are high
	if v.small {
		spacing /= 1.6
	}
	// In perspective, ticks are closer at the far end than on average.
	middle := r.from
	middle[axis] = 0.5
	half := v.project(middle).plus(start, -1).length() / span.length()
	closest := max(min(half, 1-half)/max(half, 1-half), 0.3)
	ticks := fit(span.length(), spacing, func(t scale.Tick) float64 {
		// Level labels on a slanting edge are clear once they are apart either sideways or in height.
		return min((font.Width(tickText(t), tickFont)+4)/math.Abs(along.x), 1.45*tickFont.Size/math.Abs(along.y)) / closest
	})
	depth := 0.0
	for _, t := range ticks.Major {
		at := r.from
		at[axis] = a.Fraction(t.Value)
		foot := v.project(at)
		r.ticks, r.marks = append(r.ticks, at[axis]), append(r.marks, foot.point(), foot.plus(out, tickLength).point())

		l := newLabel(tickText(t), scene.Text{Font: tickFont, Color: v.theme.Muted}, spot{1, 0})
		// The label hangs from its tick by the side or the corner that is nearest the box.
		l.centre = foot.plus(out, tickLength+tickGap)
		l.centre.x += max(-1, min(2.5*out.x, 1)) * l.width / 2
		l.centre = l.centre.plus(out, max(0, tickLength+tickGap+l.reach(out)-l.centre.plus(foot, -1).dot(out)))
		if !l.touches(labels) {
			labels = append(labels, l)
			depth = max(depth, l.centre.plus(foot, -1).dot(out)+l.reach(out))
		}
	}
	// Captions read from left to right, or upwards when they are nearly upright.
	if upright := math.Abs(along.x) < 0.2; upright && along.y > 0 || !upright && along.x < 0 {
		along = spot{}.plus(along, -1)
	}
	name := typeset.Shorten(a.Caption, captionFont, max(1.1*span.length(), 200))
	caption := newLabel(strings.TrimSpace(name+" "+ticks.Note), scene.Text{Font: captionFont, Color: v.theme.Ink}, along)
	caption.centre = start.plus(span, 0.5).plus(out, depth+captionGap+caption.height/2)
	return r, labels, caption
}

func tickText(t scale.Tick) string { return typeset.Shorten(t.Text(), typeset.Tick, longestTick) }

// backdrop draws the faces behind the data with their grid lines, and the rulers.
func (v *boxView) backdrop(rulers [3]ruler) []scene.Item {
	var panes []scene.Item
	grid, outline, edges := segments(v.theme.Grid), segments(palette.Mix(v.theme.Grid, v.theme.Muted, 0.2)), segments(v.theme.Muted)
	for axis := range 3 {
		for side := range 2 {
			if !v.back[axis][side] {
				continue
			}
			first, j, k := side<<axis, (axis+1)%3, (axis+2)%3
			pane := &scene.Path{Fill: palette.Mix(v.theme.Wall, v.theme.Grid, [...]float64{0.16, 0, 0.3}[axis])}
			for _, corner := range [...]int{first, first | 1<<j, first | 1<<j | 1<<k, first | 1<<k} {
				pane.Points = append(pane.Points, v.corners[corner].point())
			}
			panes = append(panes, pane)
			for i, p := range pane.Points {
				addSegment(outline, p, pane.Points[(i+1)%4])
			}
			for _, pair := range [...][2]int{{j, k}, {k, j}} {
				for _, tick := range rulers[pair[0]].ticks {
					var from geom.Vec
					from[axis], from[pair[0]] = float64(side), tick
					v.addAlong(grid, from, pair[1])
				}
			}
		}
	}
	for axis, r := range rulers {
		if r.drawn {
			v.addAlong(edges, r.from, axis)
		}
		for mark := range slices.Chunk(r.marks, 2) {
			addSegment(edges, mark[0], mark[1])
		}
	}
	grid.Stroke = palette.Mix(grid.Stroke, v.theme.Muted, 0.06)
	return append(panes, grid, outline, edges)
}

func segments(stroke color.NRGBA) *scene.Path {
	return &scene.Path{Stroke: stroke, Width: 1, Starts: []int{0}}
}

func addSegment(p *scene.Path, from, to scene.Point) {
	p.Points = append(p.Points, from, to)
	p.Starts = append(p.Starts, len(p.Points))
}

// addAlong adds the segment that crosses the box along an axis, from a point of its low face.
func (v *boxView) addAlong(p *scene.Path, from geom.Vec, axis int) {
	to := from
	to[axis] = 1
	addSegment(p, v.project(from).point(), v.project(to).point())
}
