package solid

import (
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/transforms"
)

const (
	mostVoxels = 1 << 22
	// Up to so many cells along each axis, voxels stand apart, so that the inner ones show.
	mostSpacedVoxels = 16
	voxelShare       = 0.72 // of its cell's width, for one that stands apart
	barShare         = 0.7
)

// voxels draws a box for each sample of a rectilinear 3-D grid. Fill may be nil.
func (b *builder) voxels(l *transforms.Layer, fill *encode.Channel) error {
	l = b.cropped(l, false)
	if l == nil {
		return nil
	}
	l, err := b.lighter(l, mostVoxels)
	if err != nil {
		return err
	}
	if len(encode.Runners(l)) < 3 {
		return b.layer(l)
	}
	colors, err := b.enc.PaintBy(l, fill)
	if err != nil {
		return err
	}
	spaced := !b.exact && fill != nil && slices.Max(l.Shape) <= mostSpacedVoxels
	b.boxes(l, spaced, func(i int) color.NRGBA { return colors[i] })
	return nil
}

// boxes draws the cell of each sample of a 3-D grid that has a colour.
func (b *builder) boxes(l *transforms.Layer, spaced bool, colorOf func(sample int) color.NRGBA) {
	along := encode.Runners(l)
	var edges [3][]float64 // fastest axis first
	for i, r := range along {
		edges[2-i] = reduce.Edges(b.places(l, r))
	}
	m := &scene.Mesh{}
	model := b.gridModel(l, along)
	strides := [3]int{1, l.Shape[2], l.Shape[2] * l.Shape[1]}
	for i := range encode.Samples(l) {
		c := colorOf(i)
		if c.A == 0 {
			continue
		}
		var low, high geom.Vec
		var hidden [3][2]bool
		for axis, stride := range strides {
			at := i / stride % l.Shape[2-axis]
			low[axis], high[axis] = edges[axis][at], edges[axis][at+1]
			// Of two that touch, the more opaque one draws the face, and between solid ones there is none.
			hidden[axis][0] = !spaced && at > 0 && colorOf(i-stride).A >= c.A
			hidden[axis][1] = !spaced && at+1 < l.Shape[2-axis] && colorOf(i+stride).A >= c.A
		}
		if spaced {
			low, high = low.Lerp(high, (1-voxelShare)/2), high.Lerp(low, (1-voxelShare)/2)
		}
		b.cuboid(m, &model, low, high, hidden, c)
	}
	b.add(l, m)
}

// cuboid adds the faces of a box that are not hidden, wound anticlockwise as seen from outside.
func (b *builder) cuboid(m *scene.Mesh, model *geom.Matrix, low, high geom.Vec, hidden [3][2]bool, c color.NRGBA) {
	size := high.Sub(low)
	mirrored := size[0]*size[1]*size[2]*model.Det() < 0
	for axis := range 3 {
		for side := range 2 {
			if hidden[axis][side] {
				continue
			}
			first := uint32(len(m.Points))
			j := 1 << ((axis + 1) % 3)
			k := 1 << ((axis + 2) % 3)
			if mirrored == (side == 1) {
				j, k = k, j
			}
			for _, corner := range [...]int{0, j, j | k, k} {
				p := model.Apply(geom.Corner(low, high, corner|side<<axis))
				if !b.exact { // a box that the frame cuts stays closed
					p = geom.Vec{min(max(p[0], 0), 1), min(max(p[1], 0), 1), min(max(p[2], 0), 1)}
				}
				m.Points = append(m.Points, p.Narrow())
				m.Colors = append(m.Colors, c)
			}
			m.Corners = append(m.Corners, first, first+1, first+2, first, first+2, first+3)
		}
	}
}

// bars draws a column for each sample of a grid of categories or bins, from zero to its value.
func (b *builder) bars(l *transforms.Layer) error {
	along := encode.Runners(l)
	colors, err := b.enc.Paint(l)
	if err != nil {
		return err
	}
	up := heightAxis(l)
	base := b.embedded(up)
	if s := &b.enc.Axes[up].Scale; s.Kind == scale.Linear && s.Min < 0 && s.Max > 0 {
		base = b.fraction(up, 0)
	}
	rows, columns := reduce.Edges(b.places(l, along[0])), reduce.Edges(b.places(l, along[1]))
	m := &scene.Mesh{}
	model := geom.Identity()
	for i, p := range b.positions(l, 0) {
		top := p
		top[up] = 0
		if colors[i].A == 0 || !finite(p) || !b.exact && !inside(top) {
			continue
		}
		low, high := geom.Wide(p), geom.Wide(p)
		low[up] = base
		for k, cell := range [2][]float64{rows[i/l.Shape[1]:], columns[i%l.Shape[1]:]} {
			half := math.Abs(cell[1]-cell[0]) * barShare / 2
			if math.IsNaN(half) { // its neighbour has no place on a log scale
				half = 0.02
			}
			low[along[k].Axis] -= half
			high[along[k].Axis] += half
		}
		b.cuboid(m, &model, low, high, [3][2]bool{}, colors[i])
	}
	b.add(l, m)
	return nil
}
