package streamline

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/stream"
)

// Curvilinear interpolates linearly on a grid that gives the position of every sample. Size is the
// length of each index axis, fastest first. If size[2] is less than 2, the grid is plane, points[2] is
// ignored, and the flow is the same at every z. Cells with a position that is not finite are missing,
// as are those that reach across a seam, such as where longitudes wrap.
func Curvilinear(size [3]int, points [3][]float64, v Vectors) Field {
	m := &mesh{points: points, corners: 8, strides: [3]int{1, size[0], size[0] * size[1]}}
	if size[2] < 2 {
		m.corners = 4
		m.points[2] = nil
		size[2] = 2
	}
	m.findCells(size)
	m.fillBuckets()
	return func(p geom.Vec) (geom.Vec, float64, bool) {
		if m.corners == 4 {
			p[2] = 0
		}
		if !m.contains(p) {
			return geom.Vec{}, 0, false
		}
		bucket := m.number(m.locate(p))
		for _, c := range m.members[m.starts[bucket]:m.starts[bucket+1]] {
			if c := &m.cells[c]; c.contains(p) {
				if t, ok := m.invert(c.base, p); ok {
					return v.blend(c.base, m.corners, m.strides, t)
				}
			}
		}
		return geom.Vec{}, 0, false
	}
}

// mesh finds the cell of a curvilinear grid that holds a point.
type mesh struct {
	buckets
	points  [3][]float64
	strides [3]int
	corners int
	cells   []cell
	members []int32 // the cells that meet each bucket
	starts  []int   // of each bucket in members
}

type cell struct {
	box
	base int // its first sample
}

func (m *mesh) findCells(size [3]int) {
	for k := range size[2] - 1 {
		for j := range size[1] - 1 {
			for i := range size[0] - 1 {
				m.addCell(i + j*m.strides[1] + k*m.strides[2])
			}
		}
	}
	// On a grid that is not tiny, only a seam makes a cell half as wide as the whole.
	if half := (m.max[0] - m.min[0]) / 2; min(size[0], size[1]) > 16 {
		m.cells = slices.DeleteFunc(m.cells, func(c cell) bool { return c.max[0]-c.min[0] > half })
	}
}

func (m *mesh) addCell(base int) {
	first := gather(&m.points, base)
	c := cell{box{first, first}, base}
	for corner := 1; corner < m.corners; corner++ {
		c.box = c.with(gather(&m.points, base+cornerOf(corner, m.strides)))
	}
	if !c.max.Sub(c.min).Finite() {
		return
	}
	if len(m.cells) == 0 {
		m.box = c.box
	}
	m.box = m.with(c.min).with(c.max)
	m.cells = append(m.cells, c)
}

// fillBuckets starts with about a bucket for every few cells, and takes fewer while long or tangled
// cells would make the lists too large.
func (m *mesh) fillBuckets() {
	dimensions := 2 + m.corners/8
	for n := int(math.Pow(float64(len(m.cells)), 1/float64(dimensions)))/2 + 1; ; n = (n + 1) / 2 {
		m.counts = [3]int{1, 1, 1}
		for k := range dimensions {
			if m.max[k] > m.min[k] {
				m.counts[k] = n
			}
		}
		if m.count(16 * len(m.cells)) {
			break
		}
	}
	m.members = make([]int32, stream.PrefixSum(m.starts))
	next := slices.Clone(m.starts)
	for k, c := range m.cells {
		for bucket := range m.meeting(c.box) {
			m.members[next[bucket]] = int32(k)
			next[bucket]++
		}
	}
}

// count sets starts to the number of cells in each bucket, unless they add up to more than the limit.
func (m *mesh) count(limit int) bool {
	m.starts = make([]int, m.len()+1)
	for _, c := range m.cells {
		for bucket := range m.meeting(c.box) {
			m.starts[bucket]++
			limit--
			if limit < 0 {
				return false
			}
		}
	}
	return true
}

// invert finds, by Newton's method, the fractions of a cell at which p lies.
func (m *mesh) invert(base int, p geom.Vec) (t geom.Vec, inside bool) {
	const tolerance = 1e-7
	t = geom.Vec{0.5, 0.5, float64(m.corners/8) / 2}
	for range 12 {
		miss, d := m.slopes(base, p, t)
		across := d[1].Cross(d[2])
		step := geom.Vec{miss.Dot(across), miss.Dot(d[2].Cross(d[0])), miss.Dot(d[0].Cross(d[1]))}.Times(1 / d[0].Dot(across))
		t = t.Sub(step)
		if step.Len() < tolerance {
			return t, min(t[0], t[1], t[2]) > -tolerance && max(t[0], t[1], t[2]) < 1+tolerance
		}
	}
	return t, false
}

// slopes returns how far from p the fractions t of a cell lie, and how that changes with each of them.
func (m *mesh) slopes(base int, p, t geom.Vec) (miss geom.Vec, d [3]geom.Vec) {
	for corner := range m.corners {
		at, w := gather(&m.points, base+cornerOf(corner, m.strides)).Sub(p), weights(corner, t)
		miss = miss.AddTimes(at, w[0]*w[1]*w[2])
		for k := range d {
			d[k] = d[k].AddTimes(at, float64(corner>>k&1*2-1)*w[(k+1)%3]*w[(k+2)%3])
		}
	}
	if m.corners == 4 {
		d[2] = geom.Vec{0, 0, 1}
	}
	return miss, d
}
