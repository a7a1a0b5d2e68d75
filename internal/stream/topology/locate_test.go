package topology

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/avid/avid/internal/base/geom"
)

func located(l *Locator, p geom.Vec) (back geom.Vec, found bool) {
	weights := l.Find(nil, p)
	for _, w := range weights {
		back = back.AddTimes(l.mesh.At(w.Sample), w.Share)
	}
	return back, len(weights) > 0
}

func oneCell(shape Shape, points ...geom.Vec) *Mesh {
	m := &Mesh{Cells: &Cells{Nodes: len(points)}}
	for i, p := range points {
		m.Corners = append(m.Corners, int32(i))
		for axis, v := range p {
			m.Positions[axis] = append(m.Positions[axis], v)
		}
	}
	m.end(shape)
	return m
}

func TestLocatorGivesPositionsBack(t *testing.T) {
	box := &Mesh{Cells: Grid([]int{7, 7, 7})}
	for i := range box.Nodes {
		for axis, k := range [3]int{i % 7, i / 7 % 7, i / 49} {
			box.Positions[axis] = append(box.Positions[axis], float64(k*k)/36)
		}
	}
	d, err := box.Clip(t.Context(), box.Positions[0], 0.3)
	if err != nil {
		t.Fatal(err)
	}
	o, x, y, z, xy := geom.Vec{}, geom.Vec{1}, geom.Vec{0, 1}, geom.Vec{0, 0, 1}, geom.Vec{1, 1}
	for name, c := range map[string]struct {
		mesh  *Mesh
		holds func(p geom.Vec) bool
	}{
		"hexahedra":   {box, func(geom.Vec) bool { return true }},
		"polyhedra":   {box.Follow(d), func(p geom.Vec) bool { return p[0] > 0.3 }},
		"tetrahedron": {oneCell(Tetrahedron, o, x, y, z), func(p geom.Vec) bool { return p[0]+p[1]+p[2] < 1 }},
		"wedge":       {oneCell(Wedge, o, y, x, z, y.Add(z), x.Add(z)), func(p geom.Vec) bool { return p[0]+p[1] < 1 }},
		"pyramid":     {oneCell(Pyramid, o, x, xy, y, z), func(p geom.Vec) bool { return max(p[0], p[1])+p[2] < 1 }},
		"triangle":    {oneCell(Polygon, o, x, y), func(p geom.Vec) bool { return p[0]+p[1] < 1 }},
		"trapezium":   {oneCell(Polygon, o, x, geom.Vec{0.5, 1}, y), func(p geom.Vec) bool { return p[0]+p[1]/2 < 1 }},
		"notched":     {oneCell(Polygon, o, x, xy, xy.Times(0.5), y), func(p geom.Vec) bool { return p[1] < max(p[0], 1-p[0]) }},
	} {
		l := NewLocator(c.mesh, 0)
		random := rand.New(rand.NewPCG(1, 2))
		for range 500 {
			p := geom.Vec{random.Float64(), random.Float64(), random.Float64() * float64(c.mesh.Dimension()-2)}
			if back, found := located(l, p); found != c.holds(p) || found && back.Sub(p).Len() > 1e-9 {
				t.Fatalf("%s: %v is found (%t) at %v", name, p, found, back)
			}
		}
		if _, found := located(l, geom.Vec{0.4, 0.1, -0.01}); found {
			t.Errorf("%s: a point below it is found", name)
		}
	}
}

func TestLocatorWrapsLongitudes(t *testing.T) {
	l := NewLocator(oneCell(Polygon, geom.Vec{350, 0}, geom.Vec{10, 0}, geom.Vec{10, 10}, geom.Vec{350, 10}), 360)
	if back, _ := located(l, geom.Vec{5, 5}); math.Abs(back[0]-(0.25*350+0.75*10)) > 1e-9 {
		t.Errorf("the blend across the seam is %v", back)
	}
	if _, found := located(l, geom.Vec{180, 5}); found {
		t.Error("a cell across the seam reaches round the globe")
	}
}
