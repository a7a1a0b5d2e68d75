package topology

import "github.com/avid/avid/internal/base/geo"

// Middles gives the first two coordinates of the middle of each cell. Longitudes and latitudes are averaged through
// the earth, where there is no seam and no pole, and each middle is on the same turn as its cell's first node.
func (m *Mesh) Middles(geographic bool) [2][]float64 {
	if !geographic {
		return [2][]float64{m.ToCells(m.Positions[0]), m.ToCells(m.Positions[1])}
	}
	xs, ys, zs := make([]float64, m.Nodes), make([]float64, m.Nodes), make([]float64, m.Nodes)
	for node := range m.Nodes {
		xs[node], ys[node], zs[node] = geo.Direction(m.Positions[0][node], m.Positions[1][node])
	}
	lons, lats, heights := m.ToCells(xs), m.ToCells(ys), m.ToCells(zs)
	for cell := range lons {
		lons[cell], lats[cell] = geo.Toward(lons[cell], lats[cell], heights[cell])
		lons[cell] = geo.Near(lons[cell], m.Positions[0][m.Of(cell)[0]])
	}
	return [2][]float64{lons, lats}
}
