package solid

import (
	"math"
	"sort"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/streamline"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// streamlines draws evenly spaced lines that follow a channel's vectors, with cones that tell which way.
// On a 2-D grid they follow the part of the flow that is along its two axes.
func (b *builder) streamlines(l *transforms.Layer, c *encode.Channel) error {
	along := encode.Runners(l)
	m := encode.MeshOf(l)
	switch {
	case m != nil && m.Dimension() < 3 && m.LevelAxis() < 0:
		b.note(l, "streamlines on a mesh need solid cells, or polygons in a plane across an axis, so %s is drawn as arrows", c.Name())
		return b.arrows(l, c)
	case m == nil && (len(l.Shape) == 1 || len(l.Shape) == 2 && (along == nil || l.Placement != nil)):
		b.note(l, "streamlines on a surface need a rectilinear grid, so %s is drawn as arrows", c.Name())
		return b.arrows(l, c)
	}
	parts, err := b.flow(l, c)
	if err != nil {
		return err
	}
	speeds, err := encode.Scalars(l, c)
	if err != nil {
		return err
	}
	g := glyphs{sides: b.sides}
	space := b.flowSpace(l, streamline.Vectors{Components: parts, Speeds: speeds})
	found, err := b.linesIn(&space, l, c)
	if err != nil {
		return err
	}
	lines := &scene.Lines{Width: 1.3}
	cone := 0.026
	if space.Max[2] > 0 {
		lines.Width = 2.2
		lines.Lit = true
		cone = 0.036
	}
	every := 40 // points, which are a fifth of the spacing apart
	if c.Settings.Seeds != "" {
		every = 300
	}
	if space.narrowed {
		lines.Width = 1.6
		cone = 0.018
		every = 120
	}
	for _, line := range found {
		first := len(lines.Points)
		path := make([][3]float32, len(line.Points))
		for i, p := range line.Points {
			colour := b.ink(l)
			if c.Has(mapping.Color) {
				colour = c.Color(line.Speeds[i])
			}
			path[i] = space.place(p)
			lines.Colors = append(lines.Colors, palette.Fade(colour, c.Alpha(line.Speeds[i])))
		}
		appendPath(lines, path)
		for i := min(len(path)/2, every/2); i > 0 && i < len(path)-1; i += every {
			at := g.widen(path[i])
			half := g.widen(path[i+1]).Sub(g.widen(path[i-1])).Unit().Times(cone / 2)
			if inside(path[i]) && half.Finite() {
				g.cone(at.Sub(half), at.Add(half), lines.Colors[first+i])
			}
		}
	}
	b.add(l, lines)
	b.place(l, scene.Object{Solid: &g.Mesh, Model: geom.Identity(), Lift: 3})
	return nil
}

// flowSpace is a layer's vectors in a space of the box's true proportions.
type flowSpace struct {
	streamline.Options
	field    streamline.Field
	axes     []int                     // of the box, that its own are
	place    func(geom.Vec) [3]float32 // in the unit cube
	narrowed bool                      // to a small part of the box
}

// linesIn gives the lines through a channel's seeds, or else evenly spaced ones where the flow is.
func (b *builder) linesIn(s *flowSpace, l *transforms.Layer, c *encode.Channel) ([]streamline.Line, error) {
	if c.Settings.Seeds != "" {
		return b.seededLines(s, l, c)
	}
	if len(s.axes) == 3 {
		field, options, floor := streamline.Focus(s.field, s.Options, encode.Samples(l))
		if floor > 0 {
			b.note(l, "%s is noise where it is slower than %.2g, so the streamlines keep to the rest; %s.seeds starts them anywhere", c.Name(), floor, c.Atom)
		}
		s.narrowed = options.Spacing < s.Spacing
		s.field, s.Options = field, options
	}
	return streamline.Place(b.ctx, s.field, s.Options)
}

func (b *builder) seededLines(s *flowSpace, l *transforms.Layer, c *encode.Channel) ([]streamline.Line, error) {
	var seeds []geom.Vec
	for _, from := range c.Seeds(b.seeded) {
		for p := range b.placed(from, 0) {
			var seed geom.Vec
			for i, axis := range s.axes {
				seed[i] = float64(p[axis]) * b.sides[axis]
			}
			seeds = append(seeds, seed)
		}
	}
	lines, remark, err := streamline.Trace(b.ctx, s.field, s.Options, seeds)
	if remark != "" {
		b.note(l, "%s", remark)
	}
	return lines, err
}

// meshFlow is flowSpace for solids, or for polygons in a plane across an axis.
func (b *builder) meshFlow(l *transforms.Layer, v streamline.Vectors, s flowSpace) flowSpace {
	m := encode.MeshOf(l)
	placed := b.nodePlaces(l, m)
	placed.OnCells = m.OnCells
	if m.Dimension() < 3 {
		level := m.LevelAxis()
		x, y := (level+1)%3, (level+2)%3
		origin := b.locate(l, m.At(0))
		placed.Positions = [3][]float64{placed.Positions[x], placed.Positions[y]}
		v.Components = [3][]float64{v.Components[x], v.Components[y]}
		s = b.flatFlow(x, y)
		s.place = func(p geom.Vec) [3]float32 {
			at := origin
			at[x], at[y] = p[0]/b.sides[x], p[1]/b.sides[y]
			return at.Narrow()
		}
	}
	s.field = streamline.Unstructured(placed, 0, v)
	return s
}

func (b *builder) flatFlow(x, y int) flowSpace {
	return flowSpace{Options: streamline.Options{Max: geom.Vec{b.sides[x], b.sides[y]}, Spacing: 1.0 / 28}, axes: []int{x, y}}
}

func (b *builder) flowSpace(l *transforms.Layer, v streamline.Vectors) flowSpace {
	g := glyphs{sides: b.sides}
	s := flowSpace{axes: []int{0, 1, 2}, place: g.narrow}
	s.Options = streamline.Options{Max: b.sides, Spacing: math.Cbrt(b.sides[0]*b.sides[1]*b.sides[2]) / 6.5}
	if encode.MeshOf(l) != nil {
		return b.meshFlow(l, v, s)
	}
	along := encode.Runners(l)
	var axes [3][]float64
	if len(l.Shape) == 2 {
		x, y := along[1], along[0]
		axes[0], axes[1] = b.widened(l, x), b.widened(l, y)
		v.Components = [3][]float64{v.Components[x.Axis], v.Components[y.Axis]}
		d := b.drape(l)
		s = b.flatFlow(x.Axis, y.Axis)
		s.field = streamline.Rectilinear(axes, [3]int{1, l.Shape[1]}, v)
		s.place = func(p geom.Vec) [3]float32 { return d.at(indexOf(axes[0], p[0]), indexOf(axes[1], p[1])) }
		return s
	}
	if along == nil || l.Placement != nil {
		for _, p := range b.positions(l, 0) {
			for axis, at := range g.widen(p) {
				axes[axis] = append(axes[axis], at)
			}
		}
		s.field = streamline.Curvilinear([3]int{l.Shape[2], l.Shape[1], l.Shape[0]}, axes, v)
		return s
	}
	var strides [3]int
	for i, r := range along {
		axes[r.Axis] = b.widened(l, r)
		strides[r.Axis] = [3]int{l.Shape[1] * l.Shape[2], l.Shape[2], 1}[i]
	}
	s.field = streamline.Rectilinear(axes, strides, v)
	return s
}

// widened returns the places of a runner's states in the box at its true proportions.
func (b *builder) widened(l *transforms.Layer, r encode.Runner) []float64 {
	places := b.places(l, r)
	for i := range places {
		places[i] *= b.sides[r.Axis]
	}
	return places
}

// indexOf returns the fractional index of a coordinate among places that ascend or descend.
func indexOf(places []float64, at float64) float64 {
	ascending := places[1] > places[0]
	i := sort.Search(len(places)-2, func(i int) bool { return places[i+1] > at == ascending })
	return float64(i) + (at-places[i])/(places[i+1]-places[i])
}
