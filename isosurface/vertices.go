package isosurface

import (
	"unsafe"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/isosurface/internal/cube"
)

// filler computes the vertices of one level.
type filler struct {
	*sweep
	slopes        *[batchSize]geom.Vec
	field, values slab
	level         float64
}

// vertices writes those of a layer.
func (f *filler) vertices(out *Mesh, l *layer) {
	n := f.edgeVertices(out, l.vertex, l.edges(2))
	for _, cell := range l.specials {
		if cell.tiling != nil && len(cell.tiling.Inner) > 0 {
			n = f.innerVertices(out, n, f.index(cell.at, l.k-1), cell.tiling)
		}
	}
	n = f.edgeVertices(out, n, l.edges(0))
	f.edgeVertices(out, n, l.edges(1))
}

// edgeVertices writes a vertex for each edge, from vertex n on, and returns the number of the next.
func (f *filler) edgeVertices(out *Mesh, n int, e edges) int {
	if len(e.spots) == 0 {
		return n
	}
	switch positions := out.Positions[3*n:]; {
	case f.geometry.Point != nil:
		f.placeCurved(positions, e)
	case f.geometry.Transform != nil:
		f.placeTransformed(positions, e)
	default:
		f.place(positions, e)
	}
	if f.options.Normals {
		f.normals(out.Normals[3*n:], e)
	}
	if f.values != nil {
		f.values.interpolate(out.Values[n:], e)
	}
	return n + len(e.spots)
}

// place writes positions in a grid that has axes and no transform. Each axis has a loop of its own, as
// this is the common case.
func (f *filler) place(dst []float32, e edges) {
	xs := f.geometry.Axes[0]
	ys := f.geometry.Axes[1]
	zs := f.geometry.Axes[2][e.k:]
	shift := f.shift & 31
	points := unsafe.Slice((*[3]float32)(dst), len(dst)/3)[:len(e.spots)]
	fractions := e.fractions[:len(e.spots)]
	low := spot(1)<<shift - 1
	z := float32(zs[0])
	switch e.axis {
	case 0:
		for n, at := range e.spots {
			p := &points[n]
			p[0], p[1], p[2] = float32(along(xs, at&low, fractions[n])), float32(ys[at>>shift]), z
		}
	case 1:
		for n, at := range e.spots {
			p := &points[n]
			p[0], p[1], p[2] = float32(xs[at&low]), float32(along(ys, at>>shift, fractions[n])), z
		}
	default:
		for n, at := range e.spots {
			p := &points[n]
			p[0], p[1], p[2] = float32(xs[at&low]), float32(ys[at>>shift]), float32(along(zs, 0, fractions[n]))
		}
	}
}

// along is the coordinate some way from index i of an axis to the next.
func along(axis []float64, i uint32, fraction float32) float64 {
	to, from := axis[int(i)+1], axis[i]
	return from + float64(fraction)*(to-from)
}

func (f *filler) placeTransformed(dst []float32, e edges) {
	g := &f.geometry
	shift := f.shift & 31
	for n, at := range e.spots {
		i := at & (1<<shift - 1)
		j := at >> shift
		t := e.fractions[n]
		u, v, w := g.Axes[0][i], g.Axes[1][j], g.Axes[2][e.k]
		switch e.axis {
		case 0:
			u = along(g.Axes[0], i, t)
		case 1:
			v = along(g.Axes[1], j, t)
		default:
			w = along(g.Axes[2][e.k:], 0, t)
		}
		x, y, z := transform(g.Transform, u, v, w)
		p := (*[3]float32)(dst[3*n:])
		p[0], p[1], p[2] = float32(x), float32(y), float32(z)
	}
}

func (f *filler) placeCurved(dst []float32, e edges) {
	for n, t := range e.fractions {
		from, to := f.endsOf(e, n)
		p := f.geometry.position(from)
		store(dst[3*n:], p.AddTimes(f.geometry.position(to).Sub(p), float64(t)))
	}
}

// endsOf gives the samples at the ends of the nth edge.
func (f *filler) endsOf(e edges, n int) (from, to [3]int) {
	from = f.index(e.spots[n], e.k)
	to = from
	to[e.axis]++
	return from, to
}

// innerVertices writes those that a tiling puts inside a cell, from vertex n on, and returns the number
// of the next.
func (f *filler) innerVertices(out *Mesh, n int, cell [3]int, tiling *cube.Tiling) int {
	var samples [8]float64
	f.field.corners(&samples, cell, 0)
	for _, weights := range tiling.Inner {
		at := f.meanOfCuts(&samples, &weights)
		var position, gradient geom.Vec
		var value float64
		for corner := range samples {
			weight := cube.Weight(corner, at)
			index := [3]int{cell[0] + corner&1, cell[1] + corner>>1&1, cell[2] + corner>>2}
			position = position.AddTimes(f.geometry.position(index), weight)
			if f.options.Normals {
				gradient = gradient.AddTimes(f.gradient(index), weight)
			}
			if f.values != nil {
				value += weight * f.values.sample(index)
			}
		}
		store(out.Positions[3*n:], position)
		if f.options.Normals {
			store(out.Normals[3*n:], downhill(gradient, geom.Vec{}))
		}
		if f.values != nil {
			out.Values[n] = float32(value)
		}
		n++
	}
	return n
}

// meanOfCuts is a weighted mean of the places where a cell's edges are cut, within the unit cube.
func (f *filler) meanOfCuts(samples *[8]float64, weights *[cube.Edges]uint8) (sum geom.Vec) {
	var total float64
	for edge, weight := range weights {
		if weight == 0 {
			continue
		}
		from, to := cube.Ends(edge)
		p := geom.Vec{float64(from & 1), float64(from >> 1 & 1), float64(from >> 2)}
		p[edge/4] = fraction(samples[from], samples[to], f.level)
		sum = sum.AddTimes(p, float64(weight))
		total += float64(weight)
	}
	return sum.Times(1 / total)
}
