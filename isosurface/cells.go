package isosurface

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/isosurface/internal/cellindex"
)

// Cells is an unstructured mesh of solids. A cell of 4 corners is a tetrahedron, of 5 a pyramid, of 6 a wedge
// and of 8 a hexahedron. Corners come in VTK's order, or in its mirror image.
type Cells struct {
	Positions []float64 // x, y and z of each node
	Corners   []int32   // the nodes of one cell after another
	Starts    []int32   // cell i has the Corners from Starts[i] up to Starts[i+1]; nil if all are tetrahedra
}

// CellField is a sample at each node of some cells. It is safe for concurrent use.
//
// Its surfaces keep the package's rules for what is inside, for NaN and for winding. On an ambiguous face the
// inside corners are separated, so a surface is closed wherever cells share whole faces, whatever their shapes.
type CellField struct {
	field cellindex.Field
}

// NewCellField checks the cells, and copies them and the samples.
func NewCellField[T Number](ctx context.Context, samples []T, cells Cells) (*CellField, error) {
	solids := [...]topology.Shape{4: topology.Tetrahedron, 5: topology.Pyramid, 6: topology.Wedge, 8: topology.Hexahedron}
	field, err := cellindex.New(ctx, samples, cells.Positions, 3, cells.Corners, cells.Starts, func(corners int) (topology.Shape, bool) {
		if corners >= len(solids) {
			return 0, false
		}
		return solids[corners], solids[corners] != 0
	})
	if err != nil {
		return nil, fmt.Errorf("isosurface: %w", err)
	}
	return &CellField{field}, nil
}

// Indexed returns the field with a span-space index, so that a level visits only the blocks of cells that it cuts.
func (f *CellField) Indexed(ctx context.Context) (*CellField, error) {
	field, err := f.field.Indexed(ctx)
	return &CellField{field}, err
}

// Extract returns a mesh for each level, with one vertex on each edge that it crosses.
func (f *CellField) Extract(ctx context.Context, levels ...float64) ([]Mesh, error) {
	if slices.ContainsFunc(levels, math.IsNaN) {
		return nil, errors.New("isosurface: a level is NaN")
	}
	meshes := make([]Mesh, len(levels))
	for i, level := range levels {
		cut, err := f.field.Cut(ctx, level)
		if err != nil {
			return nil, err
		}
		meshes[i] = Mesh{Level: level, Positions: make([]float32, 3*cut.Nodes)}
		err = stream.For(ctx, 2, 1, func(job, _ int) error {
			if job == 0 {
				meshes[i].Triangles = fans(cut.Cells)
				return nil
			}
			for axis, along := range f.field.Positions {
				for node, share := range cut.Share {
					meshes[i].Positions[3*node+axis] = float32(topology.Blend(along[cut.From[node]], along[cut.To[node]], share))
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return meshes, nil
}

// Surface returns the faces that belong to one cell alone, wound anticlockwise from outside, with the samples as its Values.
func (f *CellField) Surface(ctx context.Context) (Mesh, error) {
	faces, err := f.field.Surface(ctx)
	if err != nil {
		return Mesh{}, err
	}
	m := Mesh{Level: math.NaN(), Triangles: fans(faces.Cells)}
	numbers := make([]uint32, faces.Nodes) // from 1
	for i, node := range m.Triangles {
		if numbers[node] == 0 {
			p := f.field.At(int32(node)).Narrow()
			m.Positions = append(m.Positions, p[:]...)
			m.Values = append(m.Values, float32(f.field.Values[node]))
			numbers[node] = uint32(len(m.Values))
		}
		m.Triangles[i] = numbers[node] - 1
	}
	return m, nil
}

func fans(polygons *topology.Cells) []uint32 {
	triangles := make([]uint32, 0, 3*(len(polygons.Corners)-2*polygons.Len()))
	for cell := range polygons.Len() {
		corners := polygons.Of(cell)
		for i := 2; i < len(corners); i++ {
			triangles = append(triangles, uint32(corners[0]), uint32(corners[i-1]), uint32(corners[i]))
		}
	}
	return triangles
}
