package solid

import (
	"image/color"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// A mesh is drawn by deriving layers of polygons from it, and skinning those: its outside, its slices and its isosurfaces.

// elements draws the cells of a mesh.
func (b *builder) elements(l *transforms.Layer) error {
	l, err := b.enc.Whole(l)
	if err != nil {
		return err
	}
	m := encode.MeshOf(l)
	b.surfaced = b.surfaced || m.Dimension() > 1
	if m.Dimension() < 3 {
		return b.sheet(l, b.filling(l))
	}
	if c := b.enc.Find(l, mapping.Slices); c != nil {
		if err := b.sections(l, c); err != nil || b.enc.Find(l, mapping.Contour) == nil {
			return err
		}
		return b.shells(l)
	}
	fill := b.filling(l)
	if b.enc.Find(l, mapping.Contour) != nil && (fill == nil || !fill.Has(mapping.Contour)) {
		return b.shells(l)
	}
	outside, err := m.Surface(b.ctx)
	if err != nil {
		return err
	}
	l, err = b.enc.Follow(l, outside)
	if err != nil {
		return err
	}
	return b.sheet(l, fill)
}

// sheet draws a layer of polygons, with its edges and its contour lines.
func (b *builder) sheet(l *transforms.Layer, fill *encode.Channel) error {
	veiled := fill == nil && b.enc.Find(l, encode.Overlays...) != nil
	if wires := b.enc.Find(l, mapping.Edges); fill != nil || wires == nil || b.exact {
		colors, err := b.enc.PaintBy(l, fill)
		if err != nil {
			return err
		}
		if veiled && b.enc.Find(l, mapping.Contour) == nil { // it is only the setting of the arrows or marks
			for i, c := range colors {
				colors[i] = palette.Fade(palette.Mix(c, b.enc.Theme.Muted, 0.9), 0.1)
			}
		}
		if err := b.skin(l, colors, fill, false); err != nil {
			return err
		}
	}
	if b.exact {
		return nil
	}
	for _, c := range b.enc.All(l, mapping.Contour) {
		if err := b.isolines(l, c, fill != nil); err != nil {
			return err
		}
	}
	return b.edges(l, fill)
}

// shells draws the isosurfaces of a mesh's channels.
func (b *builder) shells(l *transforms.Layer) error {
	b.remark = "no isosurface"
	for _, c := range b.enc.All(l, mapping.Contour) {
		values, err := encode.NodeScalars(l, c)
		if err != nil {
			return err
		}
		set := &levelSet{channel: c, second: secondChannel(b.enc, l)}
		for i, level := range c.Levels {
			d, err := encode.MeshOf(l).Cut(b.ctx, values, level)
			if err != nil {
				return err
			}
			if d.Len() == 0 {
				b.note(l, "%s does not cross the level %s", c.Name(), c.Text(level))
			}
			shell, err := b.enc.Follow(l, d)
			if err != nil {
				return err
			}
			if c.Settings.ByOrder {
				b.ordered(shell, d, encode.MeshOf(l).Len(), set, i)
			} else if err := b.isosurface(shell, set, i, true); err != nil {
				return err
			}
		}
		if err := b.caps(l, set); err != nil {
			return err
		}
	}
	return nil
}

// ordered draws an isosurface in the colours of its cells' places among so many.
func (b *builder) ordered(l *transforms.Layer, d *topology.Derived, cells int, set *levelSet, level int) {
	m := *encode.MeshOf(l)
	m.OnCells = true
	colors := make([]color.NRGBA, d.Len())
	for i, cell := range d.Owners {
		colors[i] = palette.Fade(set.color(float32(cell)/float32(cells)), set.opacity(level))
	}
	b.add(l, b.polygons(l, &m, colors, true).Mesh)
}

func (b *builder) isosurface(l *transforms.Layer, set *levelSet, level int, smooth bool) error {
	colors := slices.Repeat([]color.NRGBA{set.channel.LevelColor(level)}, encode.Samples(l))
	if set.second != nil {
		var err error
		colors, err = b.enc.PaintBy(l, set.second)
		if err != nil {
			return err
		}
	}
	for i, c := range colors {
		colors[i] = palette.Fade(c, set.opacity(level))
	}
	if set.second == nil && encode.MeshOf(l).OnCells { // so that cells of one colour share their vertices
		m := *encode.MeshOf(l)
		m.OnCells = false
		b.add(l, b.polygons(l, &m, slices.Repeat(colors[:min(len(colors), 1)], m.Nodes), smooth).Mesh)
	} else if err := b.skin(l, colors, nil, smooth); err != nil {
		return err
	}
	if b.exact {
		return nil
	}
	return b.edges(l, set.channel)
}

// isolines draws a channel's contours on polygons. Over colours, they are dark.
func (b *builder) isolines(l *transforms.Layer, c *encode.Channel, filled bool) error {
	m := encode.MeshOf(l)
	values, err := encode.NodeScalars(l, c)
	for i := 0; i < len(c.Levels) && err == nil; i++ {
		var d *topology.Derived
		d, err = m.Cut(b.ctx, values, c.Levels[i])
		if err != nil {
			break
		}
		lines := &scene.Lines{Width: 1.4, Colors: []color.NRGBA{c.LevelColor(i)}}
		if filled {
			lines.Width = 0.9
			lines.Colors[0] = palette.Light.Ink
		}
		b.segments(l, m.Follow(d), lines)
	}
	return err
}

// edges draws the sides of a layer's polygons if a channel asks for them, and its segments in any case.
func (b *builder) edges(l *transforms.Layer, fill *encode.Channel) error {
	m := encode.MeshOf(l)
	d := m.Only(func(cell int) bool { return m.Shapes[cell] == topology.Segment })
	width, by := 2.0, fill
	wires := b.enc.Find(l, mapping.Edges)
	if wires != nil && fill != nil {
		b.segments(l, m.Follow(m.Edges(false)), &scene.Lines{Width: encode.EdgeWidth(m), Colors: []color.NRGBA{palette.Fade(palette.Light.Ink, 0.75)}})
	} else if wires != nil {
		d, width, by = m.Edges(false), 1.4*encode.EdgeWidth(m), wires
	}
	if d.Len() == 0 {
		return nil
	}
	drawn, err := b.enc.Follow(l, d)
	if err != nil {
		return err
	}
	colors, err := b.enc.PaintBy(drawn, by)
	if err == nil {
		b.segments(l, encode.MeshOf(drawn), &scene.Lines{Width: width, Colors: colors})
	}
	return err
}

// segments adds those of a mesh. The lines come with one colour, or one for each of the mesh's samples.
func (b *builder) segments(l *transforms.Layer, m *topology.Mesh, lines *scene.Lines) {
	colors := lines.Colors
	if len(colors) > 1 {
		lines.Colors = nil
	}
	for cell, shape := range m.Shapes {
		for _, node := range m.Of(cell) {
			if shape != topology.Segment {
				break
			}
			lines.Ends = append(lines.Ends, uint32(len(lines.Points)))
			lines.Points = append(lines.Points, b.locate(l, m.At(node)).Narrow())
			if len(colors) > 1 {
				lines.Colors = append(lines.Colors, colors[m.Sample(cell, node)])
			}
		}
	}
	b.add(l, lines)
}

// nodePlaces gives where each node that some polygon uses is drawn.
func (b *builder) nodePlaces(l *transforms.Layer, m *topology.Mesh) *topology.Mesh {
	placed := &topology.Mesh{Cells: m.Cells}
	for axis := range placed.Positions {
		placed.Positions[axis] = make([]float64, m.Nodes)
	}
	known := make([]bool, m.Nodes)
	sides := b.sides
	if b.exact {
		sides = geom.Vec{1, 1, 1}
	}
	for _, node := range m.Corners {
		if !known[node] {
			known[node] = true
			for axis, at := range b.locate(l, m.At(node)) {
				placed.Positions[axis][node] = at * sides[axis]
			}
		}
	}
	return placed
}
