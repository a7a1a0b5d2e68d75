package streamline

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/avid/avid/internal/base/geom"
)

func flow(f func(x, y, z float64) geom.Vec) Field {
	return func(p geom.Vec) (geom.Vec, float64, bool) {
		v := f(p[0], p[1], p[2])
		return v, v.Len(), true
	}
}

var (
	square = Options{Min: geom.Vec{-10, -10}, Max: geom.Vec{10, 10}, Spacing: 1}
	vortex = flow(func(x, y, _ float64) geom.Vec { return geom.Vec{-y, x} })
	eddies = flow(func(x, y, _ float64) geom.Vec { return geom.Vec{math.Sin(y/2) + x/20, math.Cos(x / 3)} })
)

func place(t testing.TB, field Field, opts Options) []Line {
	t.Helper()
	lines, err := Place(t.Context(), field, opts)
	if err != nil || len(lines) == 0 {
		t.Fatalf("%d lines, %v", len(lines), err)
	}
	return lines
}

func TestUniformFlow(t *testing.T) {
	opts := Options{Min: geom.Vec{0, -5.5}, Max: geom.Vec{9, 5.5}, Spacing: 1}
	for _, size := range []float64{1e-200, 3, 1e200} {
		lines := place(t, func(geom.Vec) (geom.Vec, float64, bool) { return geom.Vec{-size, 0, size}, 7, true }, opts)
		if len(lines) != 11 {
			t.Errorf("%d lines, want 11", len(lines))
		}
		for _, line := range lines {
			first, last := line.Points[0], line.Points[len(line.Points)-1]
			if first[0] < 8.98 || last[0] > 0.02 || last[1] != math.Round(first[1]) || line.Speeds[0] != 7 || line.Closed {
				t.Errorf("a line runs from %v to %v", first, last)
			}
		}
	}
}

func TestOrbitsClose(t *testing.T) {
	for _, line := range place(t, vortex, square) {
		radius := line.Points[0].Len()
		if line.Closed != (radius < 10) || line.Closed && line.Points[0] != line.Points[len(line.Points)-1] {
			t.Errorf("at radius %g, Closed is %v", radius, line.Closed)
		}
		for k, p := range line.Points {
			if math.Abs(p.Len()-radius) > 1e-3 || line.Speeds[k] != p.Len() {
				t.Fatalf("a circle of radius %g passes %v at speed %g", radius, p, line.Speeds[k])
			}
		}
	}
}

// distance is from p to the nearest point of any line but the one skipped.
func distance(lines []Line, skip int, p geom.Vec) float64 {
	least := math.Inf(1)
	for k, line := range lines {
		for _, q := range line.Points {
			if d := q.Sub(p); k != skip && d.Dot(d) < least {
				least = d.Dot(d)
			}
		}
	}
	return math.Sqrt(least)
}

func TestLinesAreEvenlySpaced(t *testing.T) {
	for name, c := range map[string]struct {
		field Field
		opts  Options
	}{
		"eddies": {eddies, square},
		"sink":   {flow(func(x, y, _ float64) geom.Vec { return geom.Vec{-x - 2*y, 2*x - y} }), square},
		"saddle": {flow(func(x, y, _ float64) geom.Vec { return geom.Vec{x, -y} }), square},
		"cycle":  {flow(func(x, y, _ float64) geom.Vec { s := 1 - math.Hypot(x, y)/5; return geom.Vec{s*x - y, x + s*y} }), square},
		"helix":  {flow(func(x, y, _ float64) geom.Vec { return geom.Vec{-y, x, 2} }), Options{Min: geom.Vec{-3, -3, -3}, Max: geom.Vec{3, 3, 3}, Spacing: 1}},
		"walled": {func(p geom.Vec) (geom.Vec, float64, bool) { return geom.Vec{0, 1}, 1, math.Abs(p[0]) > 2 }, square},
	} {
		lines := place(t, c.field, c.opts)
		if !reflect.DeepEqual(lines, place(t, c.field, c.opts)) {
			t.Errorf("%s: two runs differ", name)
		}
		for k, line := range lines {
			for n, p := range line.Points[1:] {
				v, _, ok := c.field(p)
				if d := distance(lines, k, p); !ok || d < nearest || p.Sub(line.Points[n]).Dot(v) <= 0 {
					t.Fatalf("%s: %v is missing, against the flow, or too near (%g) another line", name, p, d)
				}
			}
		}
		r := rand.New(rand.NewPCG(1, 1))
		for range 300 {
			var p geom.Vec
			for k := range p {
				p[k] = 0.9 * c.opts.Max[k] * (2*r.Float64() - 1)
			}
			if _, _, ok := c.field(p); ok && distance(lines, -1, p) > 1.3 {
				t.Fatalf("%s: no line comes near %v", name, p)
			}
		}
	}
}

func TestHopelessInput(t *testing.T) {
	if lines, err := Place(t.Context(), flow(func(_, _, _ float64) geom.Vec { return geom.Vec{} }), square); lines != nil || err != nil {
		t.Errorf("still air gave %d lines, %v", len(lines), err)
	}
	for _, opts := range []Options{{Max: geom.Vec{1, 1}}, {Max: geom.Vec{-1, 1}, Spacing: 1}, {Max: geom.Vec{1, 1}, Spacing: 1e-9}, {Max: geom.Vec{math.NaN(), 1}, Spacing: 1}} {
		if _, err := Place(t.Context(), vortex, opts); err == nil {
			t.Errorf("%v was accepted", opts)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Place(ctx, vortex, square); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPlace(b *testing.B) {
	for b.Loop() {
		place(b, eddies, Options{Min: geom.Vec{-25, -20}, Max: geom.Vec{25, 20}, Spacing: 1})
	}
}
