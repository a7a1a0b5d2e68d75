package flat

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/isosurface/contour"
)

// curved is a curvilinear field, row after row.
type curved struct {
	width  int
	points [2][]float64
	values []float64
}

// cell has the samples at a cell's corners: two of one row, then two of the next.
type cell [4]int

func (m curved) height() int { return len(m.values) / m.width }

func (m curved) grid() contour.Grid {
	return contour.Grid{Size: [2]int{m.width, m.height()}, Point: func(i, j int) [2]float64 {
		return [2]float64{m.points[0][j*m.width+i], m.points[1][j*m.width+i]}
	}}
}

// unrolled returns a field with the same cells, none of which straddles a jump in the longitudes on one
// side. The cells that no one sheet can hold follow in further rows, each on its own: those along the cut
// from a pole, and those that close a grid round the globe.
func (m curved) unrolled(side int) curved {
	u := curved{m.width, [2][]float64{slices.Clone(m.points[0]), slices.Clone(m.points[1])}, slices.Clone(m.values)}
	lon := u.points[side]
	w := m.width
	unwrapGrid(lon, w)
	var loose []cell
	for k := range len(lon) - w {
		c := cell{k, k + 1, k + w, k + w + 1}
		if k%w < w-1 && slices.ContainsFunc(c[:], func(i int) bool { return math.IsNaN(lon[i]) }) {
			loose = append(loose, c)
		}
	}
	loose = append(loose, m.closers(side)...)
	for k := range lon { // where halo columns repeat the first ones, two layers of a band would cancel out
		if math.Abs(lon[k]-lon[k-k%w]) > geo.Turn+0.001 {
			u.values[k] = math.NaN()
		}
	}
	loose = slices.DeleteFunc(loose, func(c cell) bool { return !m.liesFlat(c, side) })
	for row := range slices.Chunk(loose, (w+1)/3) {
		u.appendCells(m, row, side)
	}
	return u
}

// unwrapGrid adds whole turns to longitudes so that neighbours are near each other. Around a pole that
// cannot be done, and the samples along one cut become MISSING.
func unwrapGrid(lon []float64, width int) {
	rowStart := math.NaN()
	for row := range slices.Chunk(lon, width) {
		last := rowStart
		first := true
		for i, v := range row {
			if math.IsNaN(v) {
				continue
			}
			if !math.IsNaN(last) {
				row[i] = geo.Near(v, last)
			}
			last = row[i]
			if first {
				rowStart = last
				first = false
			}
		}
	}
	for i := len(lon) - 1; i >= width; i-- {
		if math.Abs(lon[i]-lon[i-width]) > 180 {
			lon[i] = math.NaN()
		}
	}
}

// closers lists the cells from the last column to the first, and from the last row to the first, where
// one more step would lead there.
func (m curved) closers(side int) (cells []cell) {
	w, h := m.width, m.height()
	step := func(from, to int) (east, north float64) {
		return geo.East(m.points[side][from], m.points[side][to]), m.points[1-side][to] - m.points[1-side][from]
	}
	leads := func(last, stride, first int) bool {
		x, y := step(last-stride, last)
		gapX, gapY := step(last, first)
		return math.Hypot(gapX-x, gapY-y) < 0.75*math.Hypot(x, y)
	}
	for k := 0; k+w < w*h; k += w {
		if c := (cell{k + w - 1, k, k + 2*w - 1, k + w}); leads(c[0], 1, c[1]) && leads(c[2], 1, c[3]) {
			cells = append(cells, c)
		}
	}
	for i := range w - 1 {
		if c := (cell{(h-1)*w + i, (h-1)*w + i + 1, i, i + 1}); leads(c[0], w, c[2]) && leads(c[1], w, c[3]) {
			cells = append(cells, c)
		}
	}
	return cells
}

// liesFlat reports whether a cell has a place on the map: its corners have longitudes, and it holds no pole.
func (m curved) liesFlat(c cell, side int) bool {
	lon := m.longitudes(c, side)
	return math.Abs(lon[3]-lon[2]) < 180
}

// longitudes gives those of a cell's corners, each near to a neighbour's.
func (m curved) longitudes(c cell, side int) (lon [4]float64) {
	lon[0] = m.points[side][c[0]]
	for corner, neighbour := range [4]int{0, 0, 0, 1} {
		lon[corner] = geo.Near(m.points[side][c[corner]], lon[neighbour])
	}
	return lon
}

// appendCells adds a blank row, and two that hold some cells of another field with gaps between them.
func (m *curved) appendCells(from curved, cells []cell, side int) {
	first := len(m.values) + m.width
	blank := slices.Repeat([]float64{math.NaN()}, 3*m.width)
	m.points[0], m.points[1], m.values = append(m.points[0], blank...), append(m.points[1], blank...), append(m.values, blank...)
	for i, c := range cells {
		for corner, lon := range from.longitudes(c, side) {
			k := first + corner/2*m.width + 3*i + corner%2
			m.points[side][k], m.points[1-side][k], m.values[k] = lon, from.points[1-side][c[corner]], from.values[c[corner]]
		}
	}
}
