package solid

import (
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/transforms"
)

// caps closes a mesh's isosurfaces where a condition has cut them open.
func (b *builder) caps(l *transforms.Layer, set *levelSet) error {
	m := encode.MeshOf(l)
	if m.Cuts == nil {
		return nil
	}
	outside, err := m.Surface(b.ctx)
	if err != nil {
		return err
	}
	values, err := encode.NodeScalars(l, set.channel)
	if err != nil {
		return err
	}
	lids := outside.Only(func(face int) bool { return m.IsCut(outside.Of(face)) })
	walls := outside.Only(func(face int) bool { return !m.IsCut(outside.Of(face)) })
	for i, face := range lids.Owners {
		lids.Owners[i] = outside.Owners[face]
	}
	l, err = b.enc.Follow(l, lids)
	if err != nil {
		return err
	}
	levels := set.channel.Levels
	for i, level := range levels {
		sign := enclosedSide(values, walls.Corners, level)
		// A cap is where this is positive. In a picture it leaves room for that of the next surface within.
		depth := make([]float64, len(values))
		for node, v := range values {
			depth[node] = sign * (v - level)
		}
		d, err := lids.Clip(b.ctx, depth, 0)
		if err != nil {
			return err
		}
		lid, err := b.enc.Follow(l, d)
		if inner := i + int(sign); err == nil && !b.exact && inner >= 0 && inner < len(levels) {
			depth = d.AtNodes(depth)
			for node := range depth {
				depth[node] = sign*(levels[inner]-level) - depth[node]
			}
			d, err = d.Clip(b.ctx, depth, 0)
			if err == nil {
				lid, err = b.enc.Follow(lid, d)
			}
		}
		if err != nil {
			return err
		}
		for face := 0; sign < 0 && face < d.Len(); face++ { // as the isosurface does, it faces the lower values
			slices.Reverse(d.Of(face))
		}
		if d.Len() == 0 {
			continue
		}
		if err := b.isosurface(lid, set, i, false); err != nil {
			return err
		}
	}
	return nil
}

// enclosedSide is 1 if an isosurface encloses the higher values, or -1 if those are what lies on most of the mesh's walls.
func enclosedSide(values []float64, walls []int32, level float64) float64 {
	above := 0
	for _, node := range walls {
		if values[node] > level {
			above++
		}
	}
	if 2*above > len(walls) {
		return -1
	}
	return 1
}
