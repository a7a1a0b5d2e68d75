package atlas

import (
	"math"
	"slices"

	"github.com/avid/avid/internal/base/geo"
)

// Rule is a part of a meridian (Side 0) or of a parallel (1) that lies in the window.
type Rule struct {
	Side    int
	Degrees float64
	Path    []geo.Vertex
}

// Rules gives the graticule for a plot of some size. Those of each side come in order.
func (m *Map) Rules(width, height float64) (rules []Rule) {
	const most = 400
	cutter := m.Cutter(geo.LonLat, m.Grain(width, height))
	steps := m.steps(width, height)
	for side, step := range steps {
		step *= math.Ceil(m.Places.Size(side) / step / most)
		across := m.Places[1-side]
		if side == 0 && m.Page.Disc() && m.Places.Size(0) >= geo.Turn { // they would make a blot at the pole
			last := 90 - min(steps[1], 10)
			across = [2]float64{max(across[0], -last), min(across[1], last)}
		}
		for k := math.Ceil(m.Places[side][0]/step - 1e-9); k*step <= m.Places[side][1]+1e-9; k++ {
			degrees := math.Round(k*step*1e8) / 1e8
			for _, line := range m.lines(side, degrees, across) {
				cutter.Line(line, func(path []geo.Vertex) {
					for _, part := range m.Clip(path) {
						rules = append(rules, Rule{side, degrees, part})
					}
				})
			}
		}
	}
	return rules
}

// lines gives a meridian or a parallel as places: twice if it is the seam, and not at all if it is the map's rim.
func (m *Map) lines(side int, degrees float64, across [2]float64) (lines [][]float64) {
	const hair = 1e-6
	copies := []float64{degrees}
	lon, lat := m.Page.Middle()
	switch {
	case side == 0 && degrees > m.Places[0][0]+geo.Turn-hair:
		return nil
	case side == 0 && math.Abs(m.Page.Across(degrees, lat)) > geo.Turn/2-hair:
		copies = []float64{degrees - hair, degrees + hair}
	case side == 1 && math.Abs(degrees) == 90 && m.Projected:
		return nil
	case side == 1 && m.Projected && m.Page.Shows(lon, degrees-0.01) != m.Page.Shows(lon, degrees+0.01) && (!m.Page.Disc() || math.Abs(lat) > 90-hair):
		return nil
	}
	for _, own := range copies {
		var line []float64
		for i := range 5 {
			var at [2]float64
			at[side] = own
			at[1-side] = across[0] + (across[1]-across[0])*float64(i)/4
			line = append(line, at[:]...)
		}
		lines = append(lines, line)
	}
	return lines
}

func (m *Map) steps(width, height float64) (steps [2]float64) {
	if m.step > 0 {
		return [2]float64{m.step, m.step}
	}
	counts := [2]float64{min(max(width/55, 4), 8), min(max(height/50, 4), 6)}
	if m.Page.Disc() && m.Places.Size(0) >= geo.Turn {
		counts[0] *= 1.6
	}
	for side := range steps {
		rough := m.Places.Size(side) / counts[side]
		choices := []float64{10, 15, 20, 30, 60, 90}
		if decade := math.Pow(10, math.Floor(math.Log10(rough))); rough < 10 {
			choices = []float64{decade, 2 * decade, 5 * decade, 10 * decade}
		}
		steps[side] = slices.MinFunc(choices, func(a, b float64) int {
			return int(math.Copysign(1, math.Abs(math.Log(a/rough))-math.Abs(math.Log(b/rough))))
		})
	}
	return steps
}

// depth is how far a vertex is inside one of the window's four edges.
func (m *Map) depth(v geo.Vertex, edge int) float64 {
	slack := 1e-7 * m.Window.Size(edge/2)
	at := [2]float64{v.X, v.Y}[edge/2]
	if edge%2 == 0 {
		return at - m.Window[edge/2][0] + slack
	}
	return m.Window[edge/2][1] - at + slack
}

// inside gives the parts of a path that are inside one of the window's edges.
func (m *Map) inside(path []geo.Vertex, edge int) (parts [][]geo.Vertex) {
	var part []geo.Vertex
	for i, b := range path {
		a := path[max(i-1, 0)]
		from, to := m.depth(a, edge), m.depth(b, edge)
		if (from < 0) != (to < 0) {
			t := from / (from - to)
			part = append(part, geo.Vertex{X: a.X + t*(b.X-a.X), Y: a.Y + t*(b.Y-a.Y)})
		}
		if to >= 0 {
			part = append(part, b)
		}
		if len(part) > 1 && (to < 0 || i == len(path)-1) {
			parts = append(parts, part)
			part = nil
		}
	}
	return parts
}

// Clip gives the parts of a path that are in the window.
func (m *Map) Clip(path []geo.Vertex) [][]geo.Vertex {
	parts := [][]geo.Vertex{path}
	for edge := range 4 {
		var kept [][]geo.Vertex
		for _, part := range parts {
			kept = append(kept, m.inside(part, edge)...)
		}
		parts = kept
	}
	return parts
}

// Outline is the edge of what the window shows of the map, or nil.
func (m *Map) Outline(grain float64) []geo.Vertex {
	ring := m.Cutter(geo.LonLat, grain).Outline()
	for edge := range 4 {
		ring = slices.Concat(m.inside(ring, edge)...)
		if len(ring) == 0 {
			return nil
		}
		ring = append(ring, ring[0])
	}
	return ring
}
