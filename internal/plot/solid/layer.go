package solid

import (
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// layer draws a layer's form, and then the ways that lie over it.
func (b *builder) layer(l *transforms.Layer) error {
	if err := b.ctx.Err(); err != nil || encode.Samples(l) == 0 {
		return err
	}
	if l.Crowded {
		return b.crowd(l)
	}
	l, err := encode.Squeezed(l)
	if err != nil {
		return err
	}
	b.marked = false
	switch form := b.enc.FormOf(l); form {
	case encode.Shapes, encode.Segments:
		err = b.shapes(l)
	case encode.Planes:
		return b.stack(l)
	case encode.Block:
		err = b.interior(l)
	case encode.Cells, encode.Mesh:
		err = b.area(l, form)
	case encode.Elements:
		err = b.elements(l)
	case encode.Bars:
		err = b.bars(l)
	case encode.Lines:
		err = b.paths(l)
	case encode.Marks:
		if b.enc.Find(l, encode.Directed...) == nil {
			err = b.marks(l)
		}
	}
	if err != nil || b.exact {
		return err
	}
	return b.overlays(l)
}

// filling returns the channel that colours a layer's cells, or nil.
func (b *builder) filling(l *transforms.Layer) *encode.Channel {
	for _, c := range b.enc.All(l, mapping.Color, mapping.Bands, mapping.RGB, mapping.Slices) {
		if c.Fills() || c.Has(mapping.Slices) {
			return c
		}
	}
	return nil
}

// area draws the cells or the surface of a 2-D grid.
func (b *builder) area(l *transforms.Layer, form encode.Form) error {
	fill := b.filling(l)
	switch {
	case encode.FlatAxis(l) >= 0 && fill == nil && b.enc.Find(l, encode.Overlays...) != nil:
		return nil
	case form == encode.Cells:
		return b.plane(l, fill)
	}
	before := len(b.Objects)
	if err := b.surface(l, 0, fill); err != nil || len(b.Objects) > before {
		return err
	}
	return b.marks(l) // no three neighbours show
}

// drawers has those of the ways that lie over a form. Each is called for every channel that has its way.
var drawers = []struct {
	as   mapping.As
	draw func(*builder, *transforms.Layer, *encode.Channel) error
}{
	{mapping.Streamline, (*builder).streamlines},
	{mapping.Vector, (*builder).arrows},
}

// overlays draws a layer's contours, streamlines, arrows, sized marks and labels.
func (b *builder) overlays(l *transforms.Layer) (err error) {
	for _, c := range b.enc.All(l, mapping.Contour) { // isosurfaces stream from the whole grid
		if err := b.contours(l, c); err != nil {
			return err
		}
	}
	if len(l.Shape) == 3 && b.enc.Find(l, slices.Concat(encode.Directed, encode.Glyphs)...) != nil {
		l = b.cropped(l, true)
		if l == nil {
			return nil
		}
		l, err = b.resident(l)
		if err != nil {
			return err
		}
	}
	for _, drawer := range drawers {
		for _, c := range b.enc.All(l, drawer.as) {
			if err := drawer.draw(b, l, c); err != nil {
				return err
			}
		}
	}
	return b.annotations(l)
}

// interior draws the colours of a 3-D grid: on slices, as a volume, or as voxels.
func (b *builder) interior(l *transforms.Layer) error {
	if c := b.enc.Find(l, mapping.Slices); c != nil {
		return b.slices(l, c)
	}
	fill, fade := b.filling(l), b.enc.Find(l, mapping.Opacity)
	switch {
	case b.enc.Find(l, mapping.Contour) != nil && (fill == nil || !fill.Has(mapping.Contour)):
		return nil // any other channel colours the isosurfaces
	case fill == nil && fade == nil && b.enc.Find(l, encode.Overlays...) != nil:
		return nil
	case b.enc.Find(l, mapping.Size) != nil:
		return nil // the marks carry the colours
	case b.rectilinear(l) == nil && encode.Joins(l) < 3:
		return b.marks(l)
	case b.rectilinear(l) == nil:
		b.note(l, "its grid is curved, so it is drawn on slices; as: contour gives isosurfaces")
		return b.slices(l, fill)
	}
	c := fill
	if c == nil {
		c = fade
	}
	if c == nil || encode.Joins(l) < 3 || c.Has(mapping.RGB) || c.Scale.Kind == scale.Category || fade != nil && fade != c {
		return b.voxels(l, fill)
	}
	const corners = 8
	if b.exact || c.Surveyed && c.Extent.Count < corners { // too few values to fill a cell
		return b.marks(l)
	}
	return b.volume(l, c)
}

// stack draws each plane across the unjoined index axis as a layer of its own.
func (b *builder) stack(l *transforms.Layer) error {
	axis := slices.Index(l.Joined, false)
	picks := thinned(l.Shape, slices.Max(l.Shape))
	for i := range l.Shape[axis] {
		picks[axis] = []int{i}
		plane, err := b.subset(l, picks)
		if err != nil {
			return err
		}
		if err := b.layer(plane); err != nil {
			return err
		}
	}
	return nil
}
