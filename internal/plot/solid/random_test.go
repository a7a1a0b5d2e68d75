package solid

import (
	"image"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/render/raster3d"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// noise gives values around the cube, some of them MISSING or infinite.
func noise(rng *rand.Rand) func(geom.Vec) float64 {
	return func(geom.Vec) float64 {
		if odd := rng.IntN(40); odd < 3 {
			return [...]float64{math.NaN(), math.Inf(1), 1e300}[odd]
		}
		return 2.6*rng.Float64() - 1.3
	}
}

func randomLayer(rng *rand.Rand) *transforms.Layer {
	l := &transforms.Layer{}
	for range 1 + rng.IntN(3) {
		l.Shape, l.Joined = append(l.Shape, 1+rng.IntN(5)), append(l.Joined, rng.IntN(4) > 0)
	}
	regular, corners := true, 1+rng.IntN(4)*rng.IntN(2)*rng.IntN(2)
	for index, axis := range rng.Perm(3) {
		switch {
		case index < len(l.Shape) && rng.IntN(8) > 0:
			runAlong(l, index, axis, slices.Clone([]float64{-1.2, -0.5, 0, 0.3, 0.9}[rng.IntN(6-l.Shape[index]):][:l.Shape[index]]))
			continue
		case index < len(l.Shape) || rng.IntN(2) == 0:
			for range corners {
				l.Space[axis] = append(l.Space[axis], computed(l, noise(rng)))
			}
		case rng.IntN(2) == 0:
			l.Space[axis] = []data.Column{data.Constant(0.2, l.Shape...)}
		}
		regular = false
	}
	if regular && rng.IntN(3) == 0 {
		oblique(l)
	}
	for range rng.IntN(3) {
		valued(l, slices.Repeat([]func(geom.Vec) float64{noise(rng)}, [...]int{1, 1, 2, 3}[rng.IntN(4)])...)
	}
	return l
}

func randomStage(rng *rand.Rand) *stage {
	s := newStage(randomLayer(rng))
	ways := []mapping.As{mapping.Color, mapping.Opacity, mapping.Size, mapping.Label, mapping.Contour, mapping.Bands, mapping.Slices, mapping.Vector, mapping.Streamline, mapping.RGB}
	for _, d := range s.dims[3:] {
		for range rng.IntN(3) {
			d.Settings.As = append(d.Settings.As, ways[rng.IntN([...]int{1: 7, 2: 9, 3: 10}[d.Components])])
		}
		d.Limits, d.Settings.Maximum = [2]float64{0.1, 1.5}, rng.IntN(4) == 0
		d.Settings.Scale = [...]mapping.Scale{"", "", mapping.Log}[rng.IntN(3)]
	}
	switch d := s.dims[rng.IntN(3)]; rng.IntN(4) {
	case 0:
		d.Limits = [2]float64{0.4, -0.1}
	case 1:
		d.Limits, d.Settings.Scale = [2]float64{0.1, 1}, mapping.Log
	}
	return s
}

func TestEveryLayerDrawsWithinItsBox(t *testing.T) {
	img, drawn := image.NewRGBA(image.Rect(0, 0, 24, 24)), 0
	for seed := range uint64(1500) {
		s := randomStage(rand.New(rand.NewPCG(seed, 0)))
		l := s.frame.Layers[0]
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					t.Fatalf("seed %d, shape %v, joined %v: %v\n%s", seed, l.Shape, l.Joined, cause, debug.Stack())
				}
			}()
			e := s.encoding(t)
			g := must(Extract(t.Context(), &s.frame, e, nil))
			camera := scene.Camera{Target: farCorner.Times(0.5), Azimuth: 30, Elevation: 20, Distance: 5, Scale: 12, Centre: scene.Point{X: 12, Y: 12}}
			must(0, raster3d.Draw(t.Context(), img, &scene.World{Rect: scene.Rect{Right: 24, Bottom: 24}, Camera: camera, Objects: g.Objects}, 1))
			drawn += min(len(g.Objects), 1)
			if !slices.ContainsFunc(e.Channels, (*encode.Channel).Directed) && slices.ContainsFunc(g.Objects, strays) {
				panic("something is outside the box")
			}
			if _, err := NewTriangles(t.Context(), &s.frame, e); err != nil && err.Error() != NoTriangles().Error() {
				panic(err)
			}
		}()
	}
	if drawn < 700 {
		t.Errorf("only %d layers showed anything", drawn)
	}
}

func strays(o scene.Object) bool {
	var points [][3]float32
	var used []uint32
	switch s := o.Solid.(type) {
	case *scene.Mesh:
		points, used = s.Points, s.Corners
	case *scene.Lines:
		points, used = s.Points, s.Ends
	}
	return slices.ContainsFunc(used, func(i uint32) bool { return !inside(points[i]) })
}
