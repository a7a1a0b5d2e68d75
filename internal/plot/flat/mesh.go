package flat

import (
	"image/color"
	"math"

	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
)

// lattice holds the positions of a curvilinear grid in the picture. On a side that wraps, a position
// stands for all those that are whole turns from it.
type lattice struct {
	width, height int
	points        [][2]float64
	periods       [2]float64
}

func (l *lattice) at(i, j int) [2]float64 {
	if i < 0 || j < 0 || i >= l.width || j >= l.height {
		return [2]float64{math.NaN(), math.NaN()}
	}
	return l.points[j*l.width+i]
}

// near gives the copy of p that is nearest to another position.
func (l *lattice) near(p, other [2]float64) [2]float64 {
	for side, period := range l.periods {
		if d := other[side] - p[side]; period > 0 && math.Abs(d) > period/2 {
			p[side] += period * math.Round(d/period)
		}
	}
	return p
}

// grown adds a sample at both ends of one index axis, and fills in each missing one that two neighbours
// on that axis point to.
func (l *lattice) grown(di, dj int) *lattice {
	g := &lattice{width: l.width + 2*di, height: l.height + 2*dj, periods: l.periods}
	g.points = make([][2]float64, 0, g.width*g.height)
	for j := -dj; j < l.height+dj; j++ {
		for i := -di; i < l.width+di; i++ {
			p := l.at(i, j)
			for way := -1; way <= 1 && math.IsNaN(p[0]); way += 2 {
				next := l.at(i+way*di, j+way*dj)
				beyond := l.near(l.at(i+2*way*di, j+2*way*dj), next)
				p = [2]float64{2*next[0] - beyond[0], 2*next[1] - beyond[1]}
			}
			g.points = append(g.points, p)
		}
	}
	return g
}

// corners gives the corners of the cells around the samples: the middle of each four neighbours.
func (l *lattice) corners() *lattice {
	g := l.grown(1, 0).grown(0, 1)
	c := &lattice{width: l.width + 1, height: l.height + 1, periods: l.periods}
	c.points = make([][2]float64, 0, c.width*c.height)
	for j := range c.height {
		for i := range c.width {
			first := g.at(i, j)
			sum := first
			for _, p := range [3][2]float64{g.at(i+1, j), g.at(i, j+1), g.at(i+1, j+1)} {
				p = l.near(p, first)
				sum = [2]float64{sum[0] + p[0], sum[1] + p[1]}
			}
			c.points = append(c.points, [2]float64{sum[0] / 4, sum[1] / 4})
		}
	}
	return c
}

// mesh draws a flat cell around each sample of a curvilinear grid, or its grid lines if it has no values.
// A cell at the seam of a map keeps its shape, and shows on both sides.
func (s *canvas) mesh(f *Figure, by *encode.Channel) error {
	points := s.project(f.Layer, 0)
	if by == nil && !s.translucent(f) {
		return s.wires(f)
	}
	colors, err := s.PaintBy(f.Layer, by)
	if err != nil {
		return err
	}
	centres := &lattice{width: f.Shape[1], height: f.Shape[0], periods: [2]float64{s.rulers[0].period(), s.rulers[1].period()}}
	centres.points = make([][2]float64, len(points))
	for i, pt := range points {
		centres.points[i] = [2]float64{float64(pt.X), float64(pt.Y)}
	}
	corners := centres.corners()
	drawn := &scene.Triangles{
		Points: make([]scene.Point, 0, 4*len(points)), Colors: make([]color.NRGBA, 0, 4*len(points)), Corners: make([]uint32, 0, 6*len(points)),
	}
	quad := make([]scene.Point, 4)
	for k, centre := range centres.points {
		i := k % centres.width
		j := k / centres.width
		whole := colors[k].A > 0 && placed(points[k])
		for n, step := range [4][2]int{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
			p := centres.near(corners.at(i+step[0], j+step[1]), centre)
			quad[n] = typeset.At(p[0], p[1])
			whole = whole && placed(quad[n])
		}
		if whole {
			s.anything = true
			s.copies(quad, func(quad []scene.Point) { addQuad(drawn, quad, colors[k], colors[k]) })
		}
	}
	s.areas = append(s.areas, drawn)
	s.ground.coverMesh(drawn)
	return nil
}

// addQuad adds four corners in order: two of one colour, then two of another.
func addQuad(t *scene.Triangles, quad []scene.Point, a, b color.NRGBA) {
	n := uint32(len(t.Points))
	t.Points = append(t.Points, quad...)
	t.Colors = append(t.Colors, a, a, b, b)
	t.Corners = append(t.Corners, n, n+1, n+2, n, n+2, n+3)
}

func (s *canvas) translucent(f *Figure) bool {
	for _, v := range f.Values {
		if c := s.Channel(v.Atom); c != nil && c.Translucent() {
			return true
		}
	}
	return false
}

func (s *canvas) wires(f *Figure) error {
	for _, joined := range [][]bool{{false, true}, {true, false}} {
		l := *f.Layer
		l.Joined = joined
		d, err := s.dress(&Figure{Layer: &l, form: encode.Mesh})
		if err != nil {
			return err
		}
		s.curves(d)
	}
	return nil
}
