package grib

// The cells of a reduced grid. Each reaches half way to its neighbours, and has a corner wherever a cell of the
// next row has one, so that contours run on from row to row.

import (
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// mostCells of a reduced grid are made. More are smaller than pixels, and are binned as points.
const mostCells = 2 << 20

// reducedMesh gives nil for a grid whose cells are too many, or have no sensible shape.
func (g *geometry) reducedMesh(places []*source.Var) *meshaxis.Mesh {
	rows := g.reducedRows()
	if len(rows) < 2 || g.points() > mostCells || slices.ContainsFunc(rows, func(r row) bool { return r.n > 0 && !(r.step > 1e-4 && r.step <= 90) }) {
		return nil
	}
	latitudes := g.latitudes()
	build := sync.OnceValue(func() *topology.Mesh {
		column, _ := data.Load(latitudes, []int{len(rows)}) // they are computed, and cannot fail
		return cellsOf(rows, column.Floats())
	})
	return &meshaxis.Mesh{
		Coordinates: []data.Quantity{places[0].Quantity, places[1].Quantity},
		Read:        func(int) (*topology.Mesh, error) { return build(), nil },
	}
}

func cellsOf(rows []row, latitudes []float64) *topology.Mesh {
	m := &topology.Mesh{Cells: new(topology.Cells), OnCells: true}
	west := 0.0
	if slices.ContainsFunc(rows, func(r row) bool { return r.n > 0 && r.start < 0 }) {
		west = -180
	}
	side := func(r row, i int) float64 { // the western one of a cell, rounded so that rows agree
		micro := math.Round((r.start + (float64(i)-0.5)*r.step - west) * 1e6)
		return west + (micro-geo.Turn*1e6*math.Floor(micro/(geo.Turn*1e6)))/1e6
	}
	starts := []int{0} // of the nodes along each parallel between rows
	for j := range len(rows) + 1 {
		var lons []float64
		for _, r := range rows[max(j-1, 0):min(j+1, len(rows))] {
			for i := 0; r.n > 0 && i <= r.n; i++ {
				lons = append(lons, side(r, i))
			}
		}
		slices.Sort(lons)
		lons = slices.Compact(lons)
		m.Positions[0] = append(m.Positions[0], lons...)
		m.Positions[1] = append(m.Positions[1], slices.Repeat([]float64{parallel(latitudes, j)}, len(lons))...)
		m.Nodes += len(lons)
		starts = append(starts, m.Nodes)
	}
	var corners []int32
	for j, r := range rows {
		for i := range r.n {
			corners = corners[:0]
			for _, k := range [2]int{j, j + 1} {
				slices.Reverse(corners)
				lons := m.Positions[0][starts[k]:starts[k+1]]
				from, _ := slices.BinarySearch(lons, side(r, i))
				to, _ := slices.BinarySearch(lons, side(r, i+1))
				for step := range (to-from+len(lons))%len(lons) + 1 {
					corners = append(corners, int32(starts[k]+(from+step)%len(lons)))
				}
			}
			m.Add(topology.Polygon, corners...)
		}
	}
	return m
}

// parallel gives the latitude between row j and the one before. A row that nearly reaches a pole does so.
func parallel(latitudes []float64, j int) float64 {
	outer, inner := latitudes[0], latitudes[1]
	switch n := len(latitudes); {
	case j == n:
		outer, inner = latitudes[n-1], latitudes[n-2]
	case j > 0:
		return (latitudes[j-1] + latitudes[j]) / 2
	}
	if next := 2*outer - inner; math.Abs(next) >= 90 {
		return math.Copysign(90, next)
	}
	return outer + (outer-inner)/2
}
