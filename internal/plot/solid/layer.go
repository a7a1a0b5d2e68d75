package solid

import (
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostSheets is the number of separate planes up to which a grid is drawn as a stack of them.
const mostSheets = 12

// layer draws a layer as its index axes, joins and channels say.
func (b *builder) layer(l *transforms.Layer) error {
	if err := b.ctx.Err(); err != nil || encode.Samples(l) == 0 {
		return err
	}
	if l.Crowded {
		return b.crowd(l)
	}
	l, err := squeezed(l)
	switch {
	case err != nil:
		return err
	case vertices(l) > 1:
		return b.shapes(l)
	case len(l.Shape) == 1:
		return b.list(l)
	case len(l.Shape) == 2:
		return b.sheet(l)
	}
	return b.block(l)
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

func joins(l *transforms.Layer) (n int) {
	for axis := range l.Shape {
		if joined(l, axis) {
			n++
		}
	}
	return n
}

// list draws a layer with one index axis.
func (b *builder) list(l *transforms.Layer) error {
	if b.exact {
		return nil
	}
	directed := b.enc.Find(l, mapping.Vector, mapping.Streamline)
	if directed != nil {
		if err := b.arrows(l, directed); err != nil || joins(l) == 0 {
			return err
		}
	}
	if joins(l) == 0 {
		return b.marks(l)
	}
	if err := b.paths(l, 0); err != nil {
		return err
	}
	return b.annotations(l)
}

// sheet draws a grid with two index axes.
func (b *builder) sheet(l *transforms.Layer) error {
	flat := flatAxis(l) >= 0
	fill := b.filling(l)
	// Lines, arrows and marks on a plane need nothing under them.
	bare := flat && fill == nil && b.enc.Find(l, mapping.Contour, mapping.Vector, mapping.Streamline, mapping.Size, mapping.Label) != nil
	var err error
	switch along := runners(l); {
	case bare:
	case flat && along != nil:
		err = b.plane(l, fill)
	case joins(l) == 2:
		before := len(b.Objects)
		err = b.surface(l, 0, fill)
		if err == nil && len(b.Objects) == before {
			return b.marks(l) // no three neighbours show
		}
	case joins(l) == 1:
		err = b.paths(l, slices.Index(l.Joined, true))
	case along != nil && l.Placement == nil:
		err = b.bars(l, along)
	default:
		return b.marks(l)
	}
	if err != nil || b.exact {
		return err
	}
	for _, c := range b.enc.All(l, mapping.Contour) {
		if err := b.contours(l, c, fill != nil || !flat); err != nil {
			return err
		}
	}
	return b.overlays(l)
}

// overlays draws the arrows, streamlines, sized marks and labels of a grid.
func (b *builder) overlays(l *transforms.Layer) error {
	for _, c := range b.enc.All(l, mapping.Streamline) {
		if err := b.streamlines(l, c); err != nil {
			return err
		}
	}
	for _, c := range b.enc.All(l, mapping.Vector) {
		if err := b.arrows(l, c); err != nil {
			return err
		}
	}
	if b.enc.Find(l, mapping.Size, mapping.Label) == nil {
		return nil
	}
	few, err := b.subset(l, thinned(l.Shape, longestSide(l.Shape, 8000)))
	if err != nil {
		return err
	}
	if encode.Samples(few) < encode.Samples(l) {
		b.note(l, "only %d of its %d samples have marks", encode.Samples(few), encode.Samples(l))
	}
	return b.annotations(few)
}

// block draws a grid with three index axes.
func (b *builder) block(l *transforms.Layer) error {
	if joins(l) == 2 {
		if apart := slices.Index(l.Joined, false); l.Shape[apart] <= mostSheets {
			return b.stack(l, apart)
		}
	}
	contoured := b.enc.All(l, mapping.Contour)
	for _, c := range contoured {
		if err := b.isosurfaces(l, c); err != nil {
			return err
		}
	}
	if err := b.interior(l, contoured != nil); err != nil || b.exact {
		return err
	}
	if b.enc.Find(l, mapping.Vector, mapping.Streamline, mapping.Size, mapping.Label) == nil {
		return nil
	}
	l = b.cropped(l, true)
	if l == nil {
		return nil
	}
	held, err := b.resident(l)
	if err != nil {
		return err
	}
	return b.overlays(held)
}

// interior draws the colours of a 3-D grid: on slices, as a volume, or as voxels.
func (b *builder) interior(l *transforms.Layer, contoured bool) error {
	if c := b.enc.Find(l, mapping.Slices); c != nil {
		return b.slices(l, c)
	}
	fill, fade := b.filling(l), b.enc.Find(l, mapping.Opacity)
	switch {
	case contoured && (fill == nil || !fill.Has(mapping.Contour)):
		return nil // any other channel colours the isosurfaces
	case fill == nil && fade == nil && b.enc.Find(l, mapping.Vector, mapping.Streamline, mapping.Size, mapping.Label) != nil:
		return nil
	case b.enc.Find(l, mapping.Size) != nil:
		return nil // the marks carry the colours
	case b.rectilinear(l) == nil && joins(l) < 3:
		return b.marks(l)
	case b.rectilinear(l) == nil:
		b.note(l, "its grid is curved, so it is drawn on slices; as: contour gives isosurfaces")
		return b.slices(l, fill)
	}
	c := fill
	if c == nil {
		c = fade
	}
	if c == nil || joins(l) < 3 || c.Has(mapping.RGB) || c.Scale.Kind == scale.Category || fade != nil && fade != c {
		return b.voxels(l, fill)
	}
	const corners = 8
	if b.exact || c.Surveyed && c.Extent.Count < corners { // too few values to fill a cell
		return b.marks(l)
	}
	return b.volume(l, c)
}

// stack draws each plane across one index axis as a layer of its own.
func (b *builder) stack(l *transforms.Layer, axis int) error {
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
