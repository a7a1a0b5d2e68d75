package solid

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/isosurface"
)

// weld builds one surface from its pieces. Once it has been coarsened, it keeps only the first vertex in
// each cell of a grid over the unit cube, so any surface fits in bounded memory and in one pass. Unlike
// a surface of fewer samples, it keeps thin walls, and its vertices stay on the level.
type weld struct {
	scene.Mesh
	crossed bool     // a piece has had a triangle
	last    []uint32 // where the vertices of the previous piece went
	cells   geom.Vec
	inCell  map[uint64]uint32 // nil until it is coarsened
}

func (w *weld) size() int { return max(len(w.Corners)/3, len(w.Points)) }

// add takes the next piece. Paint gives the colours of its Values.
func (w *weld) add(piece isosurface.Piece, paint func(value float32) color.NRGBA) {
	if added := len(piece.Positions)/3 - piece.Shared; w.inCell == nil {
		w.Points, w.Normals, w.Corners = roomFor(w.Points, added), roomFor(w.Normals, added), roomFor(w.Corners, len(piece.Triangles))
	}
	w.crossed, w.last = w.crossed || len(piece.Triangles) > 0, slices.Delete(w.last, 0, len(w.last)-piece.Shared)
	for i := piece.Shared; 3*i < len(piece.Positions); i++ {
		vertex, isNew := w.place([3]float32(piece.Positions[3*i:]), [3]float32(piece.Normals[3*i:]))
		w.last = append(w.last, vertex)
		if isNew && len(piece.Values) > 0 {
			w.Colors = append(w.Colors, paint(piece.Values[i]))
		}
	}
	w.connect(piece.Triangles, w.last)
}

// place gives the vertex that stands for a point.
func (w *weld) place(point, normal [3]float32) (vertex uint32, isNew bool) {
	vertex = uint32(len(w.Points))
	if w.inCell != nil {
		const bits, margin = 21, 1 << 20 // a surface may reach out of the cube
		var cell uint64
		for axis, x := range point {
			cell = cell<<bits | uint64(min(max(math.Floor(float64(x)*w.cells[axis])+margin, 0), 1<<bits-1))
		}
		if first, taken := w.inCell[cell]; taken {
			return first, false
		}
		w.inCell[cell] = vertex
	}
	w.Points, w.Normals = append(w.Points, point), append(w.Normals, normal)
	return vertex, true
}

// connect adds the triangles that have not collapsed.
func (w *weld) connect(corners, vertices []uint32) {
	for t := 0; t < len(corners); t += 3 {
		if a, b, c := vertices[corners[t]], vertices[corners[t+1]], vertices[corners[t+2]]; a != b && b != c && c != a {
			w.Corners = append(w.Corners, a, b, c)
		}
	}
}

// coarsen moves the surface onto a grid with so many cells along each axis. It works in place, since
// nothing moves to a later position.
func (w *weld) coarsen(cells geom.Vec) {
	fine := w.Mesh
	moved := make([]uint32, len(w.Points))
	w.Points = fine.Points[:0]
	w.Normals = fine.Normals[:0]
	w.Colors = fine.Colors[:0]
	w.Corners = fine.Corners[:0]
	w.cells = cells
	w.inCell = map[uint64]uint32{}
	for i, point := range fine.Points {
		var isNew bool
		moved[i], isNew = w.place(point, fine.Normals[i])
		if isNew && fine.Colors != nil {
			w.Colors = append(w.Colors, fine.Colors[i])
		}
	}
	w.connect(fine.Corners, moved)
	for i, vertex := range w.last {
		w.last[i] = moved[vertex]
	}
	w.dropRepeats()
}

// dropRepeats leaves one of the triangles that have come to have the same corners, as many do in noise.
func (w *weld) dropRepeats() {
	if w.inCell == nil {
		return
	}
	triangles := make([][3]uint32, 0, len(w.Corners)/3)
	for t := range slices.Chunk(w.Corners, 3) {
		first := slices.Index(t, slices.Min(t))
		triangles = append(triangles, [3]uint32{t[first], t[(first+1)%3], t[(first+2)%3]})
	}
	slices.SortFunc(triangles, func(a, b [3]uint32) int {
		if a[0] != b[0] {
			return cmp.Compare(a[0], b[0])
		}
		return slices.Compare(a[1:], b[1:])
	})
	w.Corners = w.Corners[:0]
	for _, t := range slices.Compact(triangles) {
		w.Corners = append(w.Corners, t[:]...)
	}
}

// roomFor doubles a buffer that cannot take n more. Append's smaller steps would copy a large mesh five times over.
func roomFor[T any](buffer []T, n int) []T {
	if len(buffer)+n > cap(buffer) {
		return slices.Grow(buffer, max(n, len(buffer)))
	}
	return buffer
}
