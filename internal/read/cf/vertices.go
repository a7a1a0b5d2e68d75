package cf

// Cells whose bounds list the places of their vertices (CF conventions, 7.1).

import (
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/stream/topology"
)

// verticesOf gives the bounds of a list, if they are the corners of polygons. Otherwise its Var is nil.
func (d *decoder) verticesOf(v variable) variable {
	named := d.referred(v.array, "bounds")
	if len(v.Dims) != 1 || len(named) != 1 || len(named[0].Dims) != 2 || named[0].Dims[0] != v.Dims[0] || named[0].Dims[1].Len < 3 {
		return variable{}
	}
	return named[0]
}

func (d *decoder) findBoundedCells() {
	bounded := slices.DeleteFunc(slices.Clone(d.vars), func(v variable) bool { return d.verticesOf(v).Var == nil })
	for _, v := range bounded {
		if v.Dims[0].Mesh != nil {
			continue
		}
		places := pairAmong(slices.DeleteFunc(slices.Clone(bounded), func(other variable) bool { return other.Dims[0] != v.Dims[0] }))
		if !places.found() {
			continue
		}
		corners := pair{d.verticesOf(places[0]), d.verticesOf(places[1])}
		if corners[0].Dims[1].Len != corners[1].Dims[1].Len {
			continue
		}
		for side := 0; side < 2 && places.geographic(); side++ {
			inDegrees(corners[side], side, radianUnit.MatchString(corners[side].Unit))
		}
		d.setMesh(places.dim(), d.merge(corners, places.geographic()), pair{}, places)
	}
}

// merge makes one node of the vertices that have one place, so that contours run on from cell to cell.
func (d *decoder) merge(vertices pair, geographic bool) readMesh {
	readX, readY := d.whole(vertices[0]), d.whole(vertices[1])
	width := vertices[0].Dims[1].Len
	return sync.OnceValues(func() (*topology.Mesh, error) {
		xs, err := readX()
		if err != nil {
			return nil, err
		}
		ys, err := readY()
		if err != nil {
			return nil, err
		}
		m := &topology.Mesh{Cells: new(topology.Cells)}
		add := func(x, y float64) int32 {
			m.Positions[0], m.Positions[1] = append(m.Positions[0], x), append(m.Positions[1], y)
			m.Nodes++
			return int32(m.Nodes - 1)
		}
		nodes := map[[2]float64]int32{}
		var corners []int32
		for first := 0; first < len(xs); first += width {
			corners = corners[:0]
			for i := first; i < first+width; i++ {
				if math.IsNaN(xs[i] + ys[i]) {
					continue
				}
				key := [2]float64{xs[i], ys[i]}
				if geographic { // to a tenth of a metre, on any turn
					key = [2]float64{geo.Wrap(math.Round(xs[i]*1e6)/1e6, 0), math.Round(ys[i] * 1e6)}
					key[0] = math.Round(key[0] * 1e6)
				}
				node, known := nodes[key]
				if !known {
					node = add(xs[i], ys[i])
					nodes[key] = node
				}
				corners = append(corners, node)
			}
			if len(corners) < 3 { // it has no place, but keeps its number
				corners = slices.Repeat([]int32{add(math.NaN(), math.NaN())}, 3)
			}
			m.Add(topology.Polygon, withoutRepeats(corners)...)
		}
		return m, nil
	})
}
