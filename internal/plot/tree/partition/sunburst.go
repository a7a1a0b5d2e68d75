package partition

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/internal/scene"
)

// sunburst gives each level a ring, and divides each node's angle among its children.
type sunburst struct {
	*Frame
	x, y   float64
	angles [][2]float64 // from and to, clockwise from the top
	radii  []float64    // level k lies between radii[k] and radii[k+1]
}

// Sunburst is the Layout whose top is a disc, with a ring around it for each level.
func Sunburst(ctx context.Context, f *Frame, area scene.Rect) (*Figure, error) {
	const hub, rim = 0.9, 1.9 // as wide as so many rings; the leaves' names are many, and run outwards
	s := &sunburst{f, (area.Left + area.Right) / 2, (area.Top + area.Bottom) / 2, make([][2]float64, f.Len()), make([]float64, f.Depth()+2)}
	w, h := size(area)
	top := f.Level(f.Top)
	radius := min(w, h) / 2
	for level := top; level < f.Depth(); level++ {
		s.radii[level+1] = radius * (hub + float64(level-top)) / (hub + float64(f.Depth()-top-1) + rim)
	}
	s.radii[f.Depth()+1] = radius
	s.angles[f.Top] = [2]float64{0, 2 * math.Pi}
	return &Figure{f, s}, f.Down(ctx, f.Top, s.divide)
}

func (s *sunburst) divide(n int) {
	from, to := s.angles[n][0], s.angles[n][1]
	at, before := from, 0.0
	for child, end := s.Children(n); child < end; child++ {
		before += s.Sizes[child]
		next := from + (to-from)*share(before, s.Sizes[n])
		s.angles[child] = [2]float64{at, next}
		at = next
	}
}

func (s *sunburst) cell(n int) sector {
	level := s.Level(n)
	return sector{x: s.x, y: s.y, from: s.angles[n][0], to: s.angles[n][1], inner: s.radii[level], outer: s.radii[level+1]}
}

// face leaves gaps around a cell. They fade out beside slivers, which they would swallow.
func (s *sunburst) face(n int) sector {
	c := s.cell(n)
	if angle := c.to - c.from; angle < 2*math.Pi {
		c.trim = min(max(angle*c.inner-1, 0)/6, 0.5)
	}
	c.inner += min(1.5, (c.outer-c.inner)/8)
	return c
}

func (s *sunburst) draw(p pen, n int) pen {
	if n == s.Top {
		return p
	}
	return p.sector(s.face(n), s.Colors[n])
}

// label writes level, along the radius or along the ring: the first of them that reads best.
func (s *sunburst) label(l *labels, n int) {
	c := s.cell(n)
	if n == s.Top {
		l.put(fit(s.Words(n), 1.7*c.outer, c.outer, largest), s.x, s.y, 0, s.Theme.Ink)
		return
	}
	angle, middle, depth := (c.from+c.to)/2, (c.inner+c.outer)/2, c.outer-c.inner-8
	arc := min(c.to-c.from, 1) * (c.inner + depth/4)
	if arc < leastRoom {
		return
	}
	x, y := c.at(angle, middle)
	words := s.Words(n)
	degrees := angle * 180 / math.Pi
	best := fit(words, depth, arc, usual)
	turn := 90 - math.Mod(degrees, 180)
	if level := fit(words, depth, min(arc, depth), usual); !best.beats(level) && c.holds(level, x, y, 0) {
		best = level
		turn = 0
	}
	along := 90 - math.Mod(degrees+90, 180)
	for _, lines := range []float64{1, 2} {
		if b := fit(words, 1.4*arc, min(lines*leading*usual, depth), usual); b.beats(best) && c.holds(b, x, y, along) {
			best = b
			turn = along
		}
	}
	l.put(best, x, y, turn, l.ink(n))
}

// holds reports whether a block lies inside the sector, when centred on a place and turned by some degrees.
func (s sector) holds(b block, x, y, angle float64) bool {
	sin, cos := math.Sincos(angle * math.Pi / 180)
	w, h := b.width/2+2, b.height()/2+1
	return !slices.ContainsFunc([][2]float64{{-w, -h}, {0, -h}, {w, -h}, {w, 0}, {w, h}, {0, h}, {-w, h}, {-w, 0}}, func(d [2]float64) bool {
		return !s.contains(x+d[0]*cos+d[1]*sin, y-d[0]*sin+d[1]*cos)
	})
}

func (s *sunburst) contains(n int, x, y float64) bool { return s.cell(n).contains(x, y) }

func (s *sunburst) outline(n int) []scene.Point {
	c := s.cell(n)
	steps := max(c.steps(), 1)
	points := make([]scene.Point, 2*(steps+1))
	for i := range steps + 1 {
		points[len(points)-1-i], points[i] = c.rung(float64(i) / float64(steps))
	}
	if n == s.Top {
		return points[:steps]
	}
	return points
}
