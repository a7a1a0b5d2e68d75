package raster

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/scene"
	st "github.com/avid/avid/internal/scene/scenetest"
)

func draw(t testing.TB, s *scene.Scene, scale float64) *image.RGBA {
	t.Helper()
	img, err := Draw(t.Context(), s, scale)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func TestSampler(t *testing.T) {
	golden.Check(t, "sampler", draw(t, st.Sampler(), 1))
	golden.Check(t, "sampler-dense", draw(t, st.Sampler(), 2))
}

func scatter(n int, r *rand.Rand) []scene.Point {
	points := make([]scene.Point, n)
	for i := range points {
		points[i] = scene.Point{X: 800 * r.Float32(), Y: 600 * r.Float32()}
	}
	return points
}

func TestSameForAnyThreadCountAndWhenRedrawn(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	s := st.Map(900, 700, 0)
	s.Items = append(s.Items, st.Sampler().Items...)
	s.Items = append(s.Items, &scene.Path{Points: scatter(200, r), Stroke: st.Red, Width: 1.3},
		&scene.Marks{Centres: scatter(9000, r), Radii: []float32{2.5}, Colors: []color.NRGBA{{0, 0, 255, 90}}, Outline: st.White})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want, spare := draw(t, s, 1), draw(t, st.Map(3, 3, 1), 1)
	runtime.GOMAXPROCS(7)
	got, err := Redraw(t.Context(), spare, s, 1)
	if err != nil || got != spare || !bytes.Equal(got.Pix, want.Pix) {
		t.Errorf("error %v; reused %v; or the pixels differ", err, got == spare)
	}
}

func TestSizeLimits(t *testing.T) {
	for _, scale := range []float64{0, -1, 1e-9, 20, 1e300, math.NaN()} {
		if _, err := Draw(t.Context(), st.On(800, 600), scale); err == nil {
			t.Errorf("scale %v was accepted", scale)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Draw(ctx, st.Sampler(), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Whatever its coordinates, an item stays in its clip and leaves nothing behind for the next picture.
func TestWildCoordinates(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	wild := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 3e38, -3e38, 1e12, -1e9, 1e-30, 0, 8, 40}
	number := func() float64 {
		if r.IntN(3) == 0 {
			return wild[r.IntN(len(wild))]
		}
		return r.Float64()*68 - 10
	}
	probe := st.On(48, 48, append(st.Bands(24, 24, 30, 3, 9, st.Ramp), &scene.Path{Points: st.Ring(24, 24, 25, 9), Stroke: st.Red, Width: 1})...)
	clean := draw(t, probe, 1)
	colors := []color.NRGBA{st.Red, st.Blue, st.Black, {1, 2, 3, 4}}
	for round := range 3000 {
		points := st.Points(number(), number(), number(), number(), number(), number(), number(), number())
		img := draw(t, st.On(48, 48, &scene.Group{Clip: scene.Rect{Left: 8, Top: 8, Right: 40, Bottom: 40}, Items: []scene.Item{
			&scene.Path{Points: points, Fill: st.Red}, &scene.Path{Points: points[1:], Fill: st.Blue, Crisp: true},
			&scene.Path{Points: points, Closed: true, Stroke: st.Red, Width: number(), Crisp: round%2 == 0},
			&scene.Path{Points: points, Colors: colors, Width: 1, Dash: []float64{number(), number()}},
			&scene.Marks{Shape: scene.Shape(round % 4), Centres: points, Radii: []float32{float32(number())}, Colors: colors, Outline: st.Black},
			&scene.Triangles{Points: points, Corners: []uint32{0, 1, 2, 1, 2, 3}, Colors: colors},
			&scene.Cells{X: []float64{number(), number(), number()}, Y: []float64{number(), number(), number()}, Colors: colors},
			&scene.Text{Text: "x", Font: scene.Font{Size: number()}, Color: st.Black, At: points[0], Angle: number(), AlignX: number()},
		}}), 1)
		for y := range 48 {
			for x := range 48 {
				if c := img.RGBAAt(x, y); c.A != 255 || !image.Pt(x, y).In(image.Rect(8, 8, 40, 40)) && c != color.RGBA(st.White) {
					t.Fatalf("round %d: %v at %d, %d, from %v", round, c, x, y, points)
				}
			}
		}
		if !bytes.Equal(draw(t, probe, 1).Pix, clean.Pix) {
			t.Fatalf("round %d: %v spoilt the next picture", round, points)
		}
	}
}

func BenchmarkDraw(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	contours := &scene.Path{Stroke: st.Black, Width: 1, Closed: true}
	for i := range 100 {
		contours.Starts = append(contours.Starts, len(contours.Points))
		contours.Points = append(contours.Points, st.Ring(400, 300, 3*float64(i), 3000)...)
	}
	series := scatter(1_000_000, r)
	for i := range series {
		series[i].X = float32(i) * 800 / 1e6
	}
	for _, c := range []struct {
		name  string
		scene *scene.Scene
	}{
		{"map", st.Map(49, 37, 0)},
		{"cells=4M", st.Map(2400, 1700, 0)},
		{"segments=300k", st.On(800, 600, contours)},
		{"series=1M", st.On(800, 600, &scene.Path{Points: series, Stroke: st.Blue, Width: 1.5})},
		{"bands=12", st.On(800, 600, st.Bands(400, 300, 400, 12, 4000, st.Ramp)...)},
		{"marks=100k", st.On(800, 600, &scene.Marks{Centres: scatter(100_000, r), Radii: []float32{2.5}, Colors: []color.NRGBA{st.Blue}})},
		{"triangles=180k", st.On(800, 600, st.Fan(0, 0, 700, 300, st.Ramp))},
	} {
		b.Run(c.name, func(b *testing.B) {
			img := draw(b, c.scene, 1)
			for b.Loop() {
				if _, err := Redraw(b.Context(), img, c.scene, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
