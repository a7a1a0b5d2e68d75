package flat

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/mapping"
)

// In points: how near the pointer must come to a mark or a line, and the least size of a highlight.
const (
	pickReach  = 8
	ringRadius = 6
)

// hit is a sample that the pointer is on, or is some distance from.
type hit struct {
	offset   int
	distance float64
	outline  scene.Path
}

// Pick finds the nearest mark, line or shape at a position, and then the cells of the grids under it,
// topmost first. The items highlight the first of them.
func (p *Plot) Pick(figures []*Figure, position [2]float64) (samples []encode.Sample, items []scene.Item, err error) {
	type found struct {
		hit
		sample encode.Sample
		field  bool
	}
	var all []found
	for _, f := range slices.Backward(figures) {
		h, err := p.pick(f, typeset.At(position[0], position[1]))
		if err != nil {
			return nil, nil, err
		}
		if h == nil {
			continue
		}
		s, err := f.sampleAt(h.offset)
		if err != nil {
			return nil, nil, err
		}
		if s.Shows() {
			if f.form.Field() {
				h.distance = math.Inf(1)
			}
			all = append(all, found{*h, s, f.form.Field()})
		}
	}
	// An outline that only sets the scene must not come between the pointer and the field.
	if slices.ContainsFunc(all, func(f found) bool { return f.field }) {
		all = slices.DeleteFunc(all, func(f found) bool { i := p.SeriesOf(f.sample.Layer); return i >= 0 && p.Series[i].Backdrop })
	}
	slices.SortStableFunc(all, func(a, b found) int { return cmp.Compare(a.distance, b.distance) })
	for i, f := range all {
		if i == 0 {
			items = []scene.Item{&scene.Group{Clip: typeset.Inflate(p.Area, 2), Items: typeset.Highlight(f.outline)}}
		}
		if i == 0 || f.field {
			samples = append(samples, f.sample)
		}
	}
	return samples, items, nil
}

func (p *Plot) pick(f *Figure, at scene.Point) (*hit, error) {
	switch {
	case f.facets != nil:
		return p.pickElement(f, at)
	case f.table != nil:
		return p.pickTable(f, at)
	case f.form == encode.Cells:
		return p.pickCell(f, at), nil
	}
	points := p.project(f.Layer, 0)
	if f.form == encode.Mesh {
		p.wrapPoints(points)
		return pickMesh(points, f.Shape[1], at), nil
	}
	present, err := encode.Present(f.Layer)
	if err != nil {
		return nil, err
	}
	for i := range present {
		if !present[i] {
			points[i] = nowhere
		}
	}
	switch f.form {
	case encode.Bars:
		return p.pickBar(f, points, at), nil
	case encode.Shapes, encode.Segments:
		return p.pickShape(f, points, at), nil
	case encode.Lines:
		return p.pickLine(f, points, at), nil
	}
	return p.pickMark(f, points, at)
}

func (p *Plot) pickCell(f *Figure, at scene.Point) *hit {
	var index [2]int
	var ends [2][2]float64
	for side := range 2 {
		r := p.runAlong(f, side, false)
		where := float64(*coordinate(&at, side))
		k := 0
		for k < r.len() && (r.edges[k]-where)*(r.edges[k+1]-where) > 0 {
			k++
		}
		if k == r.len() || r.cells[k] < 0 {
			return nil
		}
		index[side] = r.cells[k]
		ends[side] = [2]float64(r.edges[k:])
	}
	return &hit{offset: index[1]*f.Shape[1] + index[0], outline: outlineOf(ends)}
}

// outlineOf gives that of a rectangle from its ends on each side, widened until it can be seen into.
func outlineOf(ends [2][2]float64) scene.Path {
	for side, e := range ends {
		middle, half := (e[0]+e[1])/2, max(math.Abs(e[1]-e[0])/2, ringRadius-1)
		ends[side] = [2]float64{middle - half, middle + half}
	}
	x, y := ends[0], ends[1]
	return scene.Path{Closed: true, Points: []scene.Point{typeset.At(x[0], y[0]), typeset.At(x[1], y[0]), typeset.At(x[1], y[1]), typeset.At(x[0], y[1])}}
}

// nearest finds the point that has the least measure, or gives -1 if none has a place.
func nearest(points []scene.Point, measure func(i int) float64) (best int, least float64) {
	best = -1
	least = math.Inf(1)
	for i, pt := range points {
		if placed(pt) {
			if d := measure(i); d <= least {
				best = i
				least = d
			}
		}
	}
	return best, least
}

func ringAt(points []scene.Point, i int, distance, radius float64) *hit {
	if i < 0 || distance > pickReach {
		return nil
	}
	return &hit{i, distance, typeset.Ring(points[i], radius)}
}

// pickMesh takes the nearest sample, if the pointer is no farther from it than its neighbours are.
func pickMesh(points []scene.Point, width int, at scene.Point) *hit {
	i, d := nearest(points, func(i int) float64 { return distance(points[i], at) })
	if i < 0 {
		return nil
	}
	var spacing [2]float64
	for k, stride := range [2]int{1, width} {
		spacing[k] = math.Inf(1)
		for _, j := range [2]int{i - stride, i + stride} {
			if j >= 0 && j < len(points) && placed(points[j]) {
				spacing[k] = min(spacing[k], distance(points[i], points[j]))
			}
		}
	}
	return ringAt(points, i, max(d-0.75*max(spacing[0], spacing[1]), 0), ringRadius)
}

func (p *Plot) pickMark(f *Figure, points []scene.Point, at scene.Point) (*hit, error) {
	p.wrapPoints(points)
	radius := func(int) float64 { return ringRadius - 3 }
	if c := p.Find(f.Layer, mapping.Size); c != nil {
		values, err := encode.Scalars(f.Layer, c)
		if err != nil {
			return nil, err
		}
		radius = func(i int) float64 { return cmp.Or(max(c.Radius(values[i]), 0), 1) }
	}
	// Within several marks, that whose centre is nearest for its size wins, so that small ones can be reached.
	i, d := nearest(points, func(i int) float64 {
		d, r := distance(points[i], at), radius(i)
		if d < r {
			return d / r
		}
		return 1 + d - r
	})
	if i < 0 {
		return nil, nil
	}
	return ringAt(points, i, d, radius(i)+3), nil
}

func (p *Plot) pickBar(f *Figure, points []scene.Point, at scene.Point) *hit {
	side := p.BarSide(f.Layer)
	i, d := nearest(points, func(i int) float64 { return math.Abs(float64(*coordinate(&points[i], side) - *coordinate(&at, side))) })
	if i < 0 {
		return nil
	}
	return &hit{i, d + pickReach, typeset.Ring(points[i], ringRadius)} // it yields to any mark in reach
}

// pickLine takes the nearer end of the nearest segment or, inside a closed path, that path.
func (p *Plot) pickLine(f *Figure, points []scene.Point, at scene.Point) *hit {
	p.wrapPoints(points)
	best := -1
	least := math.Inf(1)
	var around *hit
	var line []scene.Point
	for _, path := range encode.Paths(f.Layer) {
		line = line[:0]
		for k := range path.Count {
			i := path.First + k*path.Stride
			line = append(line, points[i])
			from := line[max(k-1, 0)]
			if d := toSegment(at, from, points[i]); d <= least {
				best = i
				least = d
				if distance(from, at) < distance(points[i], at) {
					best = i - path.Stride
				}
			}
		}
		if len(line) > 3 && line[0] == line[len(line)-1] && len(f.Values) > 0 && encloses(line, at) {
			around = &hit{path.First, pickReach, scene.Path{Points: slices.Clone(line)}}
		}
	}
	return cmp.Or(around, ringAt(points, best, least, ringRadius))
}

// pickShape takes a scanned segment or polygon or, of a band, the cross-section that is nearest.
func (p *Plot) pickShape(f *Figure, first []scene.Point, at scene.Point) *hit {
	vertices := [][]scene.Point{first}
	for v := 1; v < encode.Vertices(f.Layer); v++ {
		vertices = append(vertices, p.project(f.Layer, v))
	}
	var shape []scene.Point
	measure := func(i int) float64 {
		shape = shape[:0]
		least := math.Inf(1)
		for v, points := range vertices {
			shape = append(shape, points[i])
			least = min(least, toSegment(at, points[i], vertices[(v+1)%len(vertices)][i]))
		}
		if encloses(shape, at) {
			return 0
		}
		return least
	}
	i, d := nearest(first, measure)
	if i < 0 || d > pickReach {
		return nil
	}
	return &hit{i, measure(i), scene.Path{Points: shape, Closed: true}}
}

// toSegment is the distance of a point from a segment. It is NaN unless the segment's end has a place.
func toSegment(pt, start, end scene.Point) float64 {
	dx, dy := end.X-start.X, end.Y-start.Y
	t := ((pt.X-start.X)*dx + (pt.Y-start.Y)*dy) / (dx*dx + dy*dy)
	if !(t < 1) {
		return distance(pt, end)
	}
	t = max(t, 0)
	return distance(pt, scene.Point{X: start.X + t*dx, Y: start.Y + t*dy})
}

// encloses applies the even-odd rule.
func encloses(polygon []scene.Point, pt scene.Point) (inside bool) {
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		if a.Y > pt.Y != (b.Y > pt.Y) && pt.X < a.X+(pt.Y-a.Y)*(b.X-a.X)/(b.Y-a.Y) {
			inside = !inside
		}
	}
	return inside
}
