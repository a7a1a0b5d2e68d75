package main

import (
	"fmt"
	"math"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface"
)

func init() { register("meshes/memory", meshesInMemory) }

// gyroidOnTetrahedra cuts each box of a grid of n³ nodes into five, mirrored from one box to the next.
func gyroidOnTetrahedra(n int32) (samples []float32, cells isosurface.Cells) {
	const turns = 4
	for i := range n * n * n {
		at := [3]int32{i % n, i / n % n, i / n / n}
		var sin, cos [3]float64
		for axis, k := range at {
			cells.Positions = append(cells.Positions, float64(k))
			sin[axis], cos[axis] = math.Sincos(float64(k) * turns * math.Pi / float64(n-1))
		}
		samples = append(samples, float32(sin[0]*cos[1]+sin[1]*cos[2]+sin[2]*cos[0]))
		if max(at[0], at[1], at[2]) == n-1 {
			continue
		}
		for _, corner := range [...]int32{0, 3, 5, 6, 1, 0, 3, 5, 2, 0, 3, 6, 4, 0, 5, 6, 7, 3, 5, 6} {
			corner ^= (at[0] + at[1] + at[2]) % 2
			cells.Corners = append(cells.Corners, i+corner&1+corner>>1&1*n+corner>>2*n*n)
		}
	}
	return samples, cells
}

func meshesInMemory(b *bench) error {
	const level = 0.1
	samples, cells := gyroidOnTetrahedra(100)
	for name, content := range map[string][]byte{"samples.raw": stream.Bytes(samples), "positions.raw": stream.Bytes(cells.Positions), "corners.raw": stream.Bytes(cells.Corners)} {
		if err := b.write(name, content); err != nil {
			return err
		}
	}
	plain, err := isosurface.NewCellField(b.ctx, samples, cells)
	if err != nil {
		return err
	}
	indexed, err := plain.Indexed(b.ctx)
	if err != nil {
		return err
	}
	meshes, err := plain.Extract(b.ctx, level)
	if err != nil {
		return err
	}
	triangles := len(meshes[0].Triangles) / 3
	extraction := func(f *isosurface.CellField) side {
		return timed(func() error {
			_, err := f.Extract(b.ctx, level)
			return err
		})
	}
	costs, err := b.measure(extraction(plain), extraction(indexed), b.peer("meshes.py", "contour", level, triangles))
	if err != nil {
		return err
	}
	const peer = "vtkContour3DLinearGrid"
	work := fmt.Sprintf("Isosurface of %d tetrahedra, %d triangles", len(cells.Corners)/4, triangles)
	fmt.Print(row{work: work, peer: peer, target: 2, ours: costs[0], theirs: costs[2]})
	fmt.Print(row{work: "A new level on the indexed mesh", peer: peer, target: 4, ours: costs[1], theirs: costs[2]})
	var outside isosurface.Mesh
	costs, err = b.measure(timed(func() (err error) {
		outside, err = plain.Surface(b.ctx)
		return err
	}), b.peer("meshes.py", "outside"))
	if err == nil {
		work = fmt.Sprintf("Outer surface, %d triangles", len(outside.Triangles)/3)
		fmt.Print(row{work: work, peer: "vtkGeometryFilter", target: 10, ours: costs[0], theirs: costs[1]})
	}
	return err
}
