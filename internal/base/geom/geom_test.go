package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestInverseUndoes(t *testing.T) {
	m := Matrix{{0, 2, 1, 5}, {-1, 0, 3, 6}, {4, 1, 0, 7}}
	p, round := Vec{1, -2, 3}, m.Inverse().After(m)
	if got := m.Apply(p); got != (Vec{4, 14, 9}) {
		t.Errorf("Apply gave %v", got)
	}
	if got := round.Apply(p); got.Sub(p).Len() > 1e-12 {
		t.Errorf("there and back gave %v", got)
	}
}

func TestClip(t *testing.T) {
	if a, b := Clip(Vec{-1, 0.5, 0.5}, Vec{4, 0, 0}, Vec{}, Vec{1, 1, 1}, 0, 1); a != 0.25 || b != 0.5 {
		t.Errorf("a line through the box kept %g to %g", a, b)
	}
	if a, b := Clip(Vec{-1, 2, 0.5}, Vec{4, 0, 0}, Vec{}, Vec{1, 1, 1}, 0, 1); a <= b {
		t.Errorf("a line past the box kept %g to %g", a, b)
	}
}

func measure(points []Vec, corners []int) (area, volume float64) {
	for f := range slices.Chunk(corners, 3) {
		a, b, c := points[f[0]], points[f[1]], points[f[2]]
		area += b.Sub(a).Cross(c.Sub(a)).Len() / 2
		volume += a.Dot(b.Cross(c)) / 6
	}
	return area, volume
}

func TestHullOfLattices(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for dimensions := range 4 {
		for range 50 {
			// A shuffled lattice is full of points that repeat, or lie on edges and faces.
			var points []Vec
			for _, i := range rng.Perm(27) {
				p := Vec{float64(i % 3), float64(i / 3 % 3), float64(i / 9)}
				clear(p[dimensions:])
				points = append(points, p)
			}
			hull := Hull(points)
			if dimensions < 2 {
				if len(hull) != dimensions+1 || points[hull[0]].Sub(points[hull[dimensions]]).Len() != 2*float64(dimensions) {
					t.Fatalf("%d dimensions: %v of %v", dimensions, hull, points)
				}
				continue
			}
			area, volume := measure(points, hull)
			if want := [...][2]float64{2: {4, 0}, 3: {24, 8}}[dimensions]; math.Abs(area-want[0])+math.Abs(volume-want[1]) > 1e-9 {
				t.Fatalf("%d dimensions: area %g and volume %g, want %v", dimensions, area, volume, want)
			}
		}
	}
}
