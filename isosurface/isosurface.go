// Package isosurface extracts the surfaces on which a sampled volume equals given levels.
//
// A [Grid] says where the samples lie, and [Samples] where they come from: a slice, or a stream of
// planes. [Extract] returns whole meshes. [Pieces] yields them a layer at a time, in memory that
// follows the size of a plane. Results are the same for any number of threads.
//
// A sample is inside if it is greater than the level. There is one vertex on each edge that joins an
// inside sample to an outside one, and [MC33] adds a few inside cells. Where a sample equals the level,
// coincident vertices and triangles of no area stay, so that the mesh is an oriented manifold, closed
// except at the grid's boundary and at holes. A cell with a NaN corner is a hole: it has no triangles.
// Triangles are wound anticlockwise as seen from the lower values, in mirrored grids too.
package isosurface

//go:generate go run -C ../internal/dev/avogen ./isosurface -pkg isosurface -out ../../../isosurface/kernels_amd64.s -stubs ../../../isosurface/kernels_amd64.go

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// Method is a way to settle ambiguous cells.
type Method int

const (
	// MC33 gives each cell the topology of its trilinear interpolant, tunnels included.
	MC33 Method = iota
	// Classic is marching cubes that separates the inside corners of an ambiguous face.
	Classic
)

// Options say which surfaces to extract, and what their vertices carry.
type Options struct {
	Levels  []float64 // all are extracted in one pass over the samples
	Method  Method
	Normals bool    // from the gradient of the samples, in the space of the positions
	Values  Samples // if not nil, a second field on the same grid, to interpolate at the vertices
}

// Mesh is the surface at one level.
type Mesh struct {
	Level     float64
	Positions []float32 // x, y and z of each vertex
	Normals   []float32 // likewise, if asked for: of length one, towards lower values
	Values    []float32 // one for each vertex, if asked for
	Triangles []uint32  // three vertices each
}

// Piece is the part of a surface between two neighbouring planes. It is a mesh in its own right, whose
// triangles index its own vertices.
type Piece struct {
	Mesh
	Surface int // the index of its level in Options.Levels
	// Shared counts the vertices at its start that repeat those at the end of the surface's previous
	// piece. Welding the pieces there gives exactly the mesh that Extract returns.
	Shared int
}

var errTooLarge = errors.New("isosurface: the surface has more than 2³² vertices; extract it in pieces")

// Extract returns a mesh for each level. It stops early if ctx ends.
func Extract(ctx context.Context, grid Grid, samples Samples, options Options) ([]Mesh, error) {
	s, err := newSweep(grid, samples, options)
	if err != nil {
		return nil, err
	}
	defer s.release()
	meshes := make([]Mesh, len(options.Levels))
	for i, level := range options.Levels {
		meshes[i].Level = level
	}
	if field, values, ok := s.resident(); ok {
		err = s.whole(ctx, field, values, meshes)
	} else {
		err = s.stream(ctx, func(p Piece) error { return meshes[p.Surface].weld(p) })
	}
	if err != nil {
		return nil, err
	}
	return meshes, nil
}

// Pieces yields the surfaces layer by layer as the samples are read, and level by level within a layer.
// Layers that a surface does not touch are left out. A piece's buffers must not be changed, and are
// overwritten after the step; copy what you need to keep. An error ends the sequence, as does the end of ctx.
func Pieces(ctx context.Context, grid Grid, samples Samples, options Options) iter.Seq2[Piece, error] {
	return PiecesBetween(ctx, grid, samples, options, 0, max(grid.Size[2]-1, 0))
}

// PiecesBetween yields those of the [Pieces] that lie between the planes first and last, so that several
// machines can share a volume. It reads those planes, and one more on either side. The pieces are exactly
// those of the whole, so the first of a surface may share vertices with one from before the plane first.
func PiecesBetween(ctx context.Context, grid Grid, samples Samples, options Options, first, last int) iter.Seq2[Piece, error] {
	return func(yield func(Piece, error) bool) {
		s, err := newSweep(grid, samples, options)
		if err == nil {
			defer s.release()
			if first < 0 || first > last || last > max(grid.Size[2]-1, 0) {
				err = fmt.Errorf("isosurface: a grid of %d planes has none from %d to %d", grid.Size[2], first, last)
			}
		}
		if err == nil {
			s.narrow(first, last)
			err = s.stream(ctx, func(p Piece) error { return proceed(yield(p, nil)) })
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(Piece{}, err)
		}
	}
}

// errStopped unwinds a sweep whose consumer has left its loop.
var errStopped = errors.New("stopped")

func proceed(more bool) error {
	if !more {
		return errStopped
	}
	return nil
}

func (o Options) check() error {
	if o.Method != MC33 && o.Method != Classic {
		return fmt.Errorf("isosurface: there is no method %d; use MC33 or Classic", o.Method)
	}
	if len(o.Levels) == 0 {
		return errors.New("isosurface: no level is given; set Options.Levels")
	}
	if i := slices.IndexFunc(o.Levels, func(level float64) bool { return !finite(level) }); i >= 0 {
		return fmt.Errorf("isosurface: the level %v is not a finite number", o.Levels[i])
	}
	return nil
}

// weld appends the next piece of the surface.
func (m *Mesh) weld(p Piece) error {
	base := len(m.Positions)/3 - p.Shared
	if uint64(base+len(p.Positions)/3) > math.MaxUint32 {
		return errTooLarge
	}
	own := p.vertices(p.Shared, len(p.Positions)/3)
	m.Positions = append(m.Positions, own.Positions...)
	m.Normals = append(m.Normals, own.Normals...)
	m.Values = append(m.Values, own.Values...)
	m.Triangles = slices.Grow(m.Triangles, len(p.Triangles))
	for _, vertex := range p.Triangles {
		m.Triangles = append(m.Triangles, vertex+uint32(base))
	}
	return nil
}

// vertices views a range of the vertices, without triangles.
func (m *Mesh) vertices(lo, hi int) Mesh {
	view := Mesh{Level: m.Level, Positions: m.Positions[3*lo : 3*hi : 3*hi]}
	if len(m.Normals) > 0 {
		view.Normals = m.Normals[3*lo : 3*hi : 3*hi]
	}
	if len(m.Values) > 0 {
		view.Values = m.Values[lo:hi:hi]
	}
	return view
}
