package isosurface

import (
	"context"
	"math"

	"github.com/avid/avid/internal/stream"
)

// allocate gives each surveyed layer its place in a mesh, by a prefix sum, and makes the mesh that large.
// The vertices of the plane below them all come first; the previous slab left those at the mesh's end.
func (s *sweep) allocate(mesh *Mesh, surface *surface) error {
	kept := surface.top.vertices()
	vertices, corners := kept, 0
	for i := range surface.layers {
		l := &surface.layers[i]
		l.below = surface.top
		l.vertex = vertices
		l.corner = corners
		surface.top = l.top
		vertices += l.vertices()
		corners += l.corners
	}
	if uint64(vertices) > math.MaxUint32 {
		return errTooLarge
	}
	resize := func(list []float32, each int, wanted bool) []float32 {
		if !wanted {
			return nil
		}
		resized := refit(list, each*vertices)
		copy(resized, list[len(list)-each*kept:])
		return resized
	}
	*mesh = Mesh{
		Level:     surface.level,
		Positions: resize(mesh.Positions, 3, true),
		Normals:   resize(mesh.Normals, 3, s.options.Normals),
		Values:    resize(mesh.Values, 1, s.options.Values != nil),
		Triangles: refit(mesh.Triangles, corners),
	}
	return nil
}

// refit is stream.Resize, except that a first buffer may get huge pages.
func refit[T stream.Sample](buffer []T, n int) []T {
	if buffer == nil {
		return stream.Allocate[T](n)
	}
	return stream.Resize(buffer, n)
}

// fill writes the surveyed layers into the meshes. If local, each layer numbers its vertices from the
// first that it uses.
func (s *sweep) fill(ctx context.Context, field, values slab, meshes []Mesh, local bool) error {
	for i := range s.surfaces {
		if err := s.allocate(&meshes[i], &s.surfaces[i]); err != nil {
			return err
		}
	}
	layers := len(s.surfaces[0].layers)
	return stream.ForWorker(ctx, layers, s.grain(layers), len(s.workers), func(w, lo, hi int) error {
		for i, surface := range s.surfaces {
			f := filler{sweep: s, slopes: &s.workers[w].slopes, field: field, values: values, level: surface.level}
			for n := lo; n < hi; n++ {
				f.vertices(&meshes[i], &surface.layers[n])
				surface.layers[n].triangles(meshes[i].Triangles, local, s.geometry.mirrored)
			}
		}
		return nil
	})
}
