package contour

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/isosurface/internal/cellindex"
)

// Mesh is polygons that share their nodes. They may be wound either way.
type Mesh struct {
	XY      []float64 // x and y of each node
	Corners []int32   // the nodes of one polygon after another
	Starts  []int32   // polygon i has the Corners from Starts[i] up to Starts[i+1]; nil if all are triangles
}

// NewMeshField takes a sample at each node of a mesh, and copies both. Polygons are cut into triangles, on which
// the field is linear, so no Method is needed.
func NewMeshField[T Number](ctx context.Context, samples []T, mesh Mesh) (*Field, error) {
	f, err := cellindex.New(ctx, samples, mesh.XY, 2, mesh.Corners, mesh.Starts, func(corners int) (topology.Shape, bool) {
		return topology.Polygon, corners > 2
	})
	if err != nil {
		return nil, fmt.Errorf("contour: %w", err)
	}
	triangles := &topology.Cells{Nodes: f.Nodes}
	var corners []int32
	for cell := range f.Len() {
		corners = f.AppendTriangles(corners[:0], f.Of(cell))
		for triangle := range slices.Chunk(corners, 3) {
			triangles.Add(topology.Polygon, triangle...)
		}
	}
	f.Cells = triangles
	return &Field{mesh: &meshField{f}}, nil
}

type meshField struct{ cellindex.Field }

func (f *meshField) lines(ctx context.Context, levels []float64) ([]Lines, error) {
	all := make([]Lines, len(levels))
	return all, stream.For(ctx, len(levels), 1, func(k, _ int) error {
		all[k].Level = levels[k]
		if math.IsInf(levels[k], 0) {
			return nil
		}
		cut, err := f.Cut(ctx, levels[k])
		if err != nil {
			return err
		}
		paths := cut.Paths()
		all[k].Paths = placePaths(f.Follow(cut), paths)
		for _, path := range paths {
			all[k].Closed = append(all[k].Closed, path[0] == path[len(path)-1])
		}
		return nil
	})
}

func placePaths(m *topology.Mesh, paths [][]int32) Paths {
	placed := Paths{Starts: []int{0}}
	for _, path := range paths {
		for _, node := range path {
			placed.XY = append(placed.XY, m.Positions[0][node], m.Positions[1][node])
		}
		placed.Starts = append(placed.Starts, len(placed.XY)/2)
	}
	return placed
}

func (f *meshField) bands(ctx context.Context, levels []float64) ([]Band, error) {
	bands := make([]Band, len(levels)-1)
	return bands, stream.For(ctx, len(bands), 1, func(k, _ int) error {
		m, err := f.between(ctx, levels[k], levels[k+1])
		if err != nil {
			return err
		}
		rings, polygons := nestRings(m, m.Edges(true).Paths())
		bands[k] = Band{Lower: levels[k], Upper: levels[k+1], Paths: placePaths(m, rings), Polygons: polygons}
		return nil
	})
}

// between gives the parts of the triangles in which lower < value ≤ upper.
func (f *meshField) between(ctx context.Context, lower, upper float64) (*topology.Mesh, error) {
	near := f.Only(func(cell int) bool {
		t := f.Of(cell)
		a, b, c := f.Values[t[0]], f.Values[t[1]], f.Values[t[2]]
		return max(a, b, c) > lower && min(a, b, c) <= upper
	})
	above, err := near.Clip(ctx, f.Values, lower)
	if err != nil {
		return nil, err
	}
	opposite := slices.Clone(above.AtNodes(f.Values))
	for i, v := range opposite {
		opposite[i] = -v
	}
	below, err := above.Clip(ctx, opposite, math.Nextafter(-upper, math.Inf(-1)))
	if err != nil {
		return nil, err
	}
	return f.Follow(above).Follow(below), nil
}

// nestRings puts each outer ring before its holes. The rings of one polygon are those that its cells connect,
// and the largest is the outer one.
func nestRings(m *topology.Mesh, rings [][]int32) (ordered [][]int32, polygons []int) {
	leaders := make([]int32, m.Nodes)
	for node := range leaders {
		leaders[node] = int32(node)
	}
	leader := func(node int32) int32 {
		for leaders[node] != node {
			leaders[node] = leaders[leaders[node]]
			node = leaders[node]
		}
		return node
	}
	for cell := range m.Len() {
		for _, node := range m.Of(cell)[1:] {
			leaders[leader(node)] = leader(m.Of(cell)[0])
		}
	}
	type polygon struct {
		rings [][]int32
		area  float64
	}
	var found []*polygon
	byLeader := map[int32]*polygon{}
	for _, ring := range rings {
		area := m.Normal(ring)[2]
		p := byLeader[leader(ring[0])]
		if p == nil {
			p = &polygon{}
			byLeader[leader(ring[0])] = p
			found = append(found, p)
		}
		switch {
		case area < 0:
			p.rings = append(p.rings, ring)
		case p.area == 0 && area > 0:
			p.rings = slices.Insert(p.rings, 0, ring)
			p.area = area
		case area > p.area: // two outer rings touch at a node
			found = append(found, &polygon{[][]int32{p.rings[0]}, p.area})
			p.rings[0] = ring
			p.area = area
		case area > 0:
			found = append(found, &polygon{[][]int32{ring}, area})
		}
	}
	for _, p := range found {
		if p.area > 0 {
			polygons = append(polygons, len(ordered))
			ordered = append(ordered, p.rings...)
		}
	}
	return ordered, append(polygons, len(ordered))
}
