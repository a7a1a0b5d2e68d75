package raster3d

import (
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
)

// sampled fills the cube from −1 to 1 with n samples a side, at the places that warp gives.
func sampled(n int, warp func(float64) float64, value func(p geom.Vec) float64) *scene.Volume {
	at := make([]float32, n)
	for i := range at {
		at[i] = float32(warp(2*float64(i)/float64(n-1) - 1))
	}
	samples := make([]float32, n*n*n)
	for i := range samples {
		samples[i] = float32(value(geom.Wide([3]float32{at[i%n], at[i/n%n], at[i/n/n]})))
	}
	v := &scene.Volume{Samples: samples, Axes: [3][]float32{at, at, at}, Ramp: new([256]color.NRGBA), High: 1, Thickness: 0.05}
	for i := 128; i < 256; i++ {
		v.Ramp[i] = color.NRGBA{uint8(i), 60, uint8(255 - i), uint8(i - 100)}
	}
	return v
}

func even(x float64) float64 { return x }

// blob is a ball off the centre, in clear surroundings.
func blob(t *testing.T, uneven bool) *scene.Volume {
	warp := even
	if uneven {
		warp = func(x float64) float64 { return x + 0.3*(x*x-1) }
	}
	v := sampled(41, warp, func(p geom.Vec) float64 { return 1 - p.Sub(geom.Vec{0.3, 0.1, 0}).Len() })
	var err error
	v.Peaks, err = Peaks(t.Context(), v)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func tilted(solids ...scene.Solid) *scene.World {
	w := testWorld(solids...)
	w.Camera.Azimuth, w.Camera.Elevation, w.Camera.Orthographic = 130, 20, false
	return w
}

func TestSkippingChangesNothing(t *testing.T) {
	for i := range 4 {
		v := blob(t, i&1 == 1)
		v.Maximum = i&2 == 2
		if !slices.Contains(v.Peaks, -1) {
			t.Fatal("no block is clear")
		}
		fast := drawn(t, tilted(v))
		v.Peaks = nil
		if n := differing(fast, drawn(t, tilted(v)), 0); n > 0 || differing(fast, drawn(t, tilted()), 50) < 500 {
			t.Errorf("case %d: %d pixels differ, or the ball does not show", i, n)
		}
	}
}

func TestUnevenGridsKeepShapes(t *testing.T) {
	if n := differing(drawn(t, tilted(blob(t, false))), drawn(t, tilted(blob(t, true))), 24); n > 20 {
		t.Errorf("%d pixels differ", n)
	}
}

func TestFogAbsorbsByDepth(t *testing.T) {
	v := sampled(3, even, func(geom.Vec) float64 { return 1 })
	v.Ramp[255], v.Thickness = color.NRGBA{0, 0, 0, 128}, 1/math.Sqrt(12) // each unit of depth halves the light
	for name, c := range map[string]struct {
		world *scene.World
		want  color.RGBA
	}{
		"alone":        {testWorld(v), color.RGBA{63, 63, 63, 255}},
		"twice":        {testWorld(v, v), color.RGBA{16, 16, 16, 255}},
		"wall inside":  {testWorld(v, square(0, red)), color.RGBA{127, 0, 0, 255}},
		"wall outside": {testWorld(v, square(1.5, red)), color.RGBA(red)},
		"veil inside":  {testWorld(square(0, color.NRGBA{255, 0, 0, 128}), v), color.RGBA{95, 31, 31, 255}},
	} {
		if got := drawn(t, c.world).RGBAAt(80, 50); distance(got, c.want) > 2 {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNaNIsClear(t *testing.T) {
	v := sampled(9, even, func(p geom.Vec) float64 { return 1 + math.Sqrt(p[0]) })
	for _, v.Maximum = range []bool{false, true} {
		img := drawn(t, testWorld(v))
		if left, right := img.RGBAAt(72, 50), img.RGBAAt(78, 50); left.G != 255 || right.G > 160 {
			t.Errorf("maximum %v: the missing half is %v, and the other %v", v.Maximum, left, right)
		}
	}
}

func TestPickInVolume(t *testing.T) {
	v := blob(t, false)
	v.Maximum = true
	hit, err := Pick(t.Context(), testWorld(v), 87, 46)
	if want := (geom.Vec{0.3, 0.1, 0}); err != nil || hit == nil || hit.At.Sub(want).Len() > 0.03 {
		t.Errorf("got %+v, %v; want %v", hit, err, want)
	}
}
