package flat

import (
	"context"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/plot/streamline"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// closestArrows is the least distance between arrows, in points.
const closestArrows = 17

// LongestReach is the most that Reach gives for a channel, in a plot of any size.
func LongestReach(c *encode.Channel) float64 {
	if c.Parts.Sparse() {
		return 48
	}
	return 28
}

// Reach is the length, in points, of the arrow for a channel's Reference.
func (p *Plot) Reach(c *encode.Channel) float64 {
	reach := LongestReach(c)
	for _, part := range c.Parts {
		pitch := math.Sqrt(p.rulers[0].length() * p.rulers[1].length() / float64(max(part.Samples, 1)))
		if part.Pitch[0]*part.Pitch[1] > 0 && p.rulers[0].even && p.rulers[1].even && (!p.Projected() || p.Map.OnPage(p.OwnPlane())) {
			pitch = math.Inf(1)
			for side, r := range p.rulers {
				step := part.Pitch[side] * math.Abs(r.gain)
				pitch = min(pitch, step*float64(stride(step, closestArrows)))
			}
		}
		reach = min(reach, 1.25*max(pitch, closestArrows))
	}
	return reach
}

// uncrowd drops all but one of the samples in each square of the plot, if arrows on all would be a thicket.
func (s *canvas) uncrowd(points []scene.Point, shows func(i int) bool) []int {
	var all []int
	for i, pt := range points {
		if s.inside(pt, closestArrows) && shows(i) {
			all = append(all, i)
		}
	}
	const side = closestArrows + 1
	if float64(len(all)) < 0.5*s.rulers[0].length()*s.rulers[1].length()/(side*side) {
		return all
	}
	type square struct{ x, y float64 }
	best := map[square]int{}
	offCentre := func(i int) (square, float64) {
		x, y := float64(points[i].X)/side, float64(points[i].Y)/side
		return square{math.Round(x), math.Round(y)}, math.Hypot(x-math.Round(x), y-math.Round(y))
	}
	for _, i := range all {
		key, off := offCentre(i)
		if other, ok := best[key]; ok {
			if _, otherOff := offCentre(other); otherOff <= off {
				continue
			}
		}
		best[key] = i
	}
	return slices.DeleteFunc(all, func(i int) bool { key, _ := offCentre(i); return best[key] != i })
}

// flow gives the components of a channel across the page and up it, and its lengths.
func (p *Plot) flow(f *Figure, c *encode.Channel) (parts [2][]float64, lengths []float64, err error) {
	all, err := encode.Vectors(f.Layer, c)
	if err != nil {
		return parts, nil, err
	}
	parts = [2][]float64{all[0], all[1]}
	if plane := p.Plane(); plane[0] >= 0 && plane[1] >= 0 {
		heading := p.Heading(c)
		parts = [2][]float64{all[heading[plane[0]]], all[heading[plane[1]]]}
	}
	lengths = make([]float64, len(parts[0]))
	for i := range lengths {
		lengths[i] = math.Sqrt(parts[0][i]*parts[0][i] + parts[1][i]*parts[1][i])
	}
	return p.turn(f, c, parts), lengths, nil
}

// stretchOf gives what to multiply components by to get a direction in the picture. Arrows follow
// reversed axes. Between axes of like quantities they also follow the plot's stretch, so that they are
// tangent to the paths of what moves with them.
func (p *Plot) stretchOf() (by [2]float64) {
	by = [2]float64{1, -1}
	x, y := p.rulers[0].axis, p.rulers[1].axis
	alike := x != nil && y != nil && x.Scale.Kind == scale.Linear && y.Scale.Kind == scale.Linear && (x.Unit == y.Unit || encode.SameUnit(x, y))
	for side, r := range p.rulers {
		switch {
		case alike:
			by[side] = r.gain / math.Abs(p.rulers[0].gain)
		case r.axis != nil && r.axis.Reversed:
			by[side] = -by[side]
		}
	}
	return by
}

// Arrow gives the outline of an arrow from one point along (dx, dy).
func Arrow(x, y, dx, dy float64) []scene.Point {
	length := math.Hypot(dx, dy)
	shrink := min(1, 0.35+length/18)
	head, barb, shaft := min(5.5*shrink, length), 2.5*shrink, 0.6*shrink
	at := func(along, across float64) scene.Point {
		return typeset.At(x+(dx*along-dy*across)/length, y+(dy*along+dx*across)/length)
	}
	neck := length - 0.8*head
	return []scene.Point{
		at(0, shaft), at(neck, shaft), at(length-head, barb), at(length, 0), at(length-head, -barb), at(neck, -shaft), at(0, -shaft),
	}
}

// arrows draws the vectors of a figure: centred on the samples of a grid, and starting at any others.
func (s *canvas) arrows(d *dressed) error {
	for _, c := range s.All(d.Layer, mapping.Vector) {
		parts, lengths, err := s.flow(d.Figure, c)
		if err != nil {
			return err
		}
		s.wrapPoints(d.points)
		shows := func(i int) bool { return !math.IsNaN(lengths[i]) && !math.IsInf(lengths[i], 0) }
		var samples []int
		if d.form != encode.Cells {
			samples = s.uncrowd(d.points, shows)
		}
		for i := 0; d.form == encode.Cells && i < len(lengths); i++ {
			if s.inside(d.points[i], closestArrows) && shows(i) {
				samples = append(samples, i)
			}
		}
		s.quiver(d, c, samples, parts, lengths)
	}
	return nil
}

func (s *canvas) quiver(d *dressed, c *encode.Channel, samples []int, parts [2][]float64, lengths []float64) {
	by := s.stretchOf()
	perUnit := s.Reach(c) / c.Reference
	ink := s.FlowColor(c)
	painted := c.Has(mapping.Color) || !d.plain && d.form == encode.Marks
	calm := &scene.Marks{Radii: []float32{0.9}}
	cased := &scene.Path{Stroke: s.casing(), Width: 1.3, Closed: true}
	grounded := s.ground != nil && !painted && ink == s.Ink()
	var drawn []scene.Item
	for _, i := range samples {
		dx, dy, length := parts[0][i]*by[0], parts[1][i]*by[1], min(lengths[i]*perUnit, 1e4)
		if grounded {
			ink = s.ground.ink(d.points[i])
		}
		if length < 1.5 {
			calm.Centres = append(calm.Centres, d.points[i])
			calm.Colors = append(calm.Colors, ink)
			continue
		}
		norm := length / math.Hypot(dx, dy)
		x, y, dx, dy := float64(d.points[i].X), float64(d.points[i].Y), dx*norm, dy*norm
		if d.form.Field() {
			x, y = x-dx/2, y-dy/2
		}
		arrow := &scene.Path{Points: Arrow(x, y, dx, dy), Fill: palette.Fade(ink, c.Alpha(lengths[i])), Closed: true}
		if c.Has(mapping.Color) {
			arrow.Fill = palette.Fade(c.Color(lengths[i]), c.Alpha(lengths[i]))
		} else if painted {
			arrow.Fill = d.colors[i]
		}
		drawn = append(drawn, arrow)
		if s.Backed && !grounded {
			extend(cased, arrow.Points...)
		}
	}
	s.lines = slices.Concat(s.lines, items([]*scene.Path{cased}), drawn)
	if len(calm.Centres) > 0 {
		s.lines = append(s.lines, calm)
	}
}

// streamlines draws evenly spaced lines along the flow on a grid or a mesh, with an arrowhead here and there.
func (s *canvas) streamlines(ctx context.Context, f *Figure) error {
	for _, c := range s.All(f.Layer, mapping.Streamline) {
		if f.form != encode.Elements && !f.gridded() {
			break
		}
		field, err := s.flowField(f, c)
		if err != nil {
			return err
		}
		spacing := min(max(min(s.rulers[0].length(), s.rulers[1].length())/22, 11), 22)
		if s.Coarse {
			spacing *= 2
		}
		lines, err := s.linesOf(ctx, c, field, streamline.Options{
			Min: geom.Vec{s.Area.Left, s.Area.Top}, Max: geom.Vec{s.Area.Right, s.Area.Bottom}, Spacing: spacing,
		})
		if err != nil {
			return err
		}
		s.drawStreamlines(c, lines)
	}
	return nil
}

// flowField interpolates a grid's vectors in the picture.
func (s *canvas) flowField(f *Figure, c *encode.Channel) (streamline.Field, error) {
	if s.Projected() {
		return s.projectedFlow(f, c)
	}
	f, err := f.closed(s.Encoding)
	if err != nil {
		return nil, err
	}
	parts, lengths, err := s.flow(f, c)
	if err != nil {
		return nil, err
	}
	s.anything = s.anything || !math.IsNaN(encode.Span(lengths)[0])
	vectors := streamline.Vectors{Speeds: lengths}
	if f.form == encode.Elements {
		vectors.Components = [3][]float64{parts[0], parts[1]}
		return s.meshFlow(f, vectors), nil
	}
	places := f.centres
	if f.form == encode.Mesh {
		places = f.positions(s.Encoding)
		if side := longitudeSide(s.Encoding); side >= 0 {
			unwrapGrid(places[side], f.Shape[1])
		}
	}
	var at [3][]float64
	for side, by := range s.stretchOf() {
		for _, v := range parts[side] {
			vectors.Components[side] = append(vectors.Components[side], v*by)
		}
		for _, v := range places[side] {
			at[side] = append(at[side], s.rulers[side].at(v))
		}
	}
	var field streamline.Field
	if f.form == encode.Mesh {
		field = streamline.Curvilinear([3]int{f.Shape[1], f.Shape[0], 1}, at, vectors)
	} else {
		field = streamline.Rectilinear(at, [3]int{1, f.Shape[1]}, vectors)
	}
	side := s.wrapSide()
	span := encode.Span(at[side])
	shifts := s.rulers[side].turns(span[0], span[1])
	return func(p geom.Vec) (v geom.Vec, speed float64, ok bool) {
		for _, shift := range shifts {
			q := p
			q[side] -= shift
			v, speed, ok = field(q)
			if ok {
				break
			}
		}
		return v, speed, ok
	}, nil
}

func (s *canvas) drawStreamlines(c *encode.Channel, lines []streamline.Line) {
	const headsApart, shortest = 160, 25 // points
	ink := s.FlowColor(c)
	graded := c.Has(mapping.Color) || c.Translucent()
	grounded := s.ground != nil && !graded && ink == s.Ink()
	colorAt := func(pt scene.Point, speed float64) color.NRGBA {
		switch {
		case grounded:
			return s.ground.ink(pt)
		case c.Has(mapping.Color):
			return palette.Fade(c.Color(speed), c.Alpha(speed))
		}
		return palette.Fade(ink, c.Alpha(speed))
	}
	path := &scene.Path{Stroke: ink, Width: 0.9}
	var heads pens
	for _, line := range lines {
		points := make([]scene.Point, len(line.Points))
		for i, p := range line.Points {
			points[i] = typeset.At(p[0], p[1])
			if graded {
				path.Colors = append(path.Colors, colorAt(points[i], line.Speeds[i]))
				path.Width = 1.3
			}
		}
		extend(path, points...)
		t := newPolyline(points)
		count := math.Ceil(t.length() / headsApart)
		for i := 0.5; i < count && t.length() > shortest; i++ {
			tail, next := t.at(t.length()*i/count - 3)
			tip, _ := t.at(t.length()*i/count + 4)
			dx, dy := (tip.X-tail.X)*0.4, (tip.Y-tail.Y)*0.4
			extend(heads.of(look{fill: colorAt(tail, line.Speeds[next])}), tip, scene.Point{X: tail.X - dy, Y: tail.Y + dx}, scene.Point{X: tail.X + dy, Y: tail.Y - dx})
		}
	}
	if grounded {
		s.lines = slices.Concat(s.lines, inked(path, s.ground.ink), items(heads.paths))
	} else {
		s.stroke(append([]*scene.Path{path}, heads.paths...)...)
	}
}
