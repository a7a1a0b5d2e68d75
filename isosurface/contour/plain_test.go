package contour_test

import (
	"math"
	"math/rand/v2"

	"github.com/avid/avid/isosurface/contour"
)

type point [2]float64

type segment [2]point

// plain is a field that is contoured slowly, one cell at a time.
type plain struct {
	width, height int
	samples       []float64
}

func (p plain) grid() contour.Grid { return contour.Grid{Size: [2]int{p.width, p.height}} }

// cells visits the corners of each valid cell, anticlockwise.
func (p plain) cells(visit func(at [4]point, v [4]float64)) {
	for j := range p.height - 1 {
		for i := range p.width - 1 {
			x, y, k := float64(i), float64(j), j*p.width+i
			v := [4]float64{p.samples[k], p.samples[k+1], p.samples[k+p.width+1], p.samples[k+p.width]}
			if !math.IsNaN(v[0] + v[1] + v[2] + v[3]) {
				visit([4]point{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}, v)
			}
		}
	}
}

// cellSegments returns the segments of one cell, with the inside on their left.
func cellSegments(at [4]point, v [4]float64, level float64, method contour.Method) (segments []segment) {
	inside := func(c int) bool { return v[c%4] > level }
	cut := func(edge int) point {
		a, b := edge%4, (edge+1)%4
		if edge%4 >= 2 {
			a, b = b, a
		}
		t := (level - v[a]) / (v[b] - v[a])
		return point{at[a][0] + t*(at[b][0]-at[a][0]), at[a][1] + t*(at[b][1]-at[a][1])}
	}
	saddle := (v[0]*v[2] - v[1]*v[3]) / (v[0] + v[2] - v[1] - v[3])
	turn := 3 // the search for the other end goes back around the inside corners
	if method == contour.Bilinear && saddle > level {
		turn = 1
	}
	for edge := range 4 {
		if inside(edge) && !inside(edge+1) {
			other := edge + turn
			for inside(other) || !inside(other+1) {
				other += turn
			}
			segments = append(segments, segment{cut(edge), cut(other)})
		}
	}
	return segments
}

func (p plain) segments(level float64, method contour.Method) map[segment]int {
	all := map[segment]int{}
	p.cells(func(at [4]point, v [4]float64) {
		for _, s := range cellSegments(at, v, level, method) {
			all[s]++
		}
	})
	return all
}

// areaAbove integrates x dy around the inside part of each cell.
func (p plain) areaAbove(level float64, method contour.Method) (area float64) {
	p.cells(func(at [4]point, v [4]float64) {
		for _, s := range cellSegments(at, v, level, method) {
			area += ((s[0][0]+s[1][0])/2 - at[0][0]) * (s[1][1] - s[0][1])
		}
		switch low, high := min(v[1], v[2]), max(v[1], v[2]); { // the right side, where x is 1
		case low > level:
			area++
		case high > level:
			area += (high - level) / (high - low)
		}
	})
	return area
}

// randomField has whole samples from 0 to 9, so that whole levels tie. Some span several tiles.
func randomField(r *rand.Rand, gaps bool) plain {
	sides := []int{1, 2, 3, 5, 9, 17, 30, 63, 64, 65, 66, 127, 128, 140}
	p := plain{width: sides[r.IntN(len(sides))], height: sides[r.IntN(len(sides))]}
	noise, missing := []float64{0, 1, 10}[r.IntN(3)], []float64{0, 0.01, 0.1}[r.IntN(3)]
	fx, fy := r.Float64()/3, r.Float64()/3
	for k := range p.width * p.height {
		v := 4.5 + 5*math.Sin(fx*float64(k%p.width))*math.Cos(fy*float64(k/p.width)) + noise*(r.Float64()-0.5)
		v = min(max(math.Round(v), 0), 9)
		if gaps && r.Float64() < missing {
			v = math.NaN()
		}
		p.samples = append(p.samples, v)
	}
	return p
}

func points(xy []float64) []point {
	list := make([]point, len(xy)/2)
	for k := range list {
		list[k] = point(xy[2*k:])
	}
	return list
}

func addSegments(all map[segment]int, paths contour.Paths) map[segment]int {
	for p := range paths.Len() {
		path := points(paths.Path(p))
		for k := range len(path) - 1 {
			all[segment(path[k:])]++
		}
	}
	return all
}

// area is positive for a ring that runs anticlockwise.
func area(xy []float64) (sum float64) {
	for k := 0; k+2 < len(xy); k += 2 {
		sum += (xy[k] + xy[k+2]) * (xy[k+3] - xy[k+1]) / 2
	}
	return sum
}

func encloses(xy []float64, p point) (inside bool) {
	for k := 0; k+2 < len(xy); k += 2 {
		a, b := point(xy[k:]), point(xy[k+2:])
		if (a[1] > p[1]) != (b[1] > p[1]) && p[0] < a[0]+(p[1]-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
			inside = !inside
		}
	}
	return inside
}
