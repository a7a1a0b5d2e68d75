package raster3d

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/scene"
)

const testWidth, testHeight = 150, 100

var (
	red  = color.NRGBA{255, 0, 0, 255}
	blue = color.NRGBA{0, 0, 255, 255}
)

// testWorld looks down on the XY plane, in which a unit is 40 pixels.
func testWorld(solids ...scene.Solid) *scene.World {
	w := &scene.World{
		Rect:   scene.Rect{Right: testWidth, Bottom: testHeight},
		Camera: scene.Camera{Elevation: 90, Orthographic: true, Distance: 6, Centre: scene.Point{X: 75, Y: 50}, Scale: 40},
	}
	for _, s := range solids {
		w.Objects = append(w.Objects, scene.Object{Solid: s, Model: geom.Identity()})
	}
	return w
}

func drawn(t testing.TB, w *scene.World) *image.RGBA {
	t.Helper()
	img := image.NewRGBA(image.Rect(0, 0, testWidth, testHeight))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	if err := Draw(t.Context(), img, w, 1); err != nil {
		t.Fatal(err)
	}
	return img
}

// square covers −1 to 1 on X and Y.
func square(z float32, c color.NRGBA) *scene.Mesh {
	return &scene.Mesh{
		Points:  [][3]float32{{-1, -1, z}, {1, -1, z}, {1, 1, z}, {-1, 1, z}},
		Corners: []uint32{0, 1, 2, 0, 2, 3}, Colors: []color.NRGBA{c}, Unlit: true,
	}
}

func distance(a, b color.RGBA) int {
	gap := func(a, b uint8) int { return int(max(a, b) - min(a, b)) }
	return max(gap(a.R, b.R), gap(a.G, b.G), gap(a.B, b.B), gap(a.A, b.A))
}

func differing(a, b *image.RGBA, tolerance int) (n int) {
	for y := range testHeight {
		for x := range testWidth {
			if distance(a.RGBAAt(x, y), b.RGBAAt(x, y)) > tolerance {
				n++
			}
		}
	}
	return n
}

// soup is a heap of crossing triangles, some translucent, some partly outside the picture.
func soup(rng *rand.Rand, n int) *scene.Mesh {
	m := &scene.Mesh{Unlit: true}
	for i := range 3 * n {
		m.Points = append(m.Points, [3]float32{4*rng.Float32() - 2, 4*rng.Float32() - 2, 2*rng.Float32() - 1})
		m.Corners = append(m.Corners, uint32(i))
		m.Colors = append(m.Colors, color.NRGBA{uint8(rng.IntN(256)), uint8(rng.IntN(256)), uint8(rng.IntN(256)), [...]uint8{255, 90, 160}[i/3%3]})
	}
	return m
}

// traced is the plain twin of Draw for an unlit mesh: it meets every sample's ray with every triangle.
func traced(m *scene.Mesh, camera scene.Camera, p *pattern) *image.RGBA {
	img, lens, samples := image.NewRGBA(image.Rect(0, 0, testWidth, testHeight)), scene.NewLens(camera), int32(1)<<p.bits
	for y := range testHeight {
		for x := range testWidth {
			var sum paint
			for s := range samples {
				sum = sum.add(trace(m, lens, float64(x)+float64(p.offset(s))/unit, float64(y)+float64(p.y(s))/unit))
			}
			blend(img.Pix[img.PixOffset(x, y):], sum.times(1/float32(samples)))
		}
	}
	return img
}

func trace(m *scene.Mesh, lens *scene.Lens, x, y float64) paint {
	from := lens.Unproject(x, y, 0)
	along := lens.Unproject(x, y, 1).Sub(from)
	var hits []step
	for c := range slices.Chunk(m.Corners, 3) {
		a := geom.Wide(m.Points[c[0]])
		ab, ac := geom.Wide(m.Points[c[1]]).Sub(a), geom.Wide(m.Points[c[2]]).Sub(a)
		normal := ab.Cross(ac)
		t := a.Sub(from).Dot(normal) / along.Dot(normal)
		at := from.Add(along.Times(t)).Sub(a)
		u, v := float32(at.Cross(ac).Dot(normal)/normal.Dot(normal)), float32(ab.Cross(at).Dot(normal)/normal.Dot(normal))
		if u >= 0 && v >= 0 && u+v <= 1 {
			colour := paintOf(m.Colors[c[0]]).times(1 - u - v).add(paintOf(m.Colors[c[1]]).times(u)).add(paintOf(m.Colors[c[2]]).times(v))
			hits = append(hits, step{float32(t), colour})
		}
	}
	slices.SortFunc(hits, func(a, b step) int { return cmp.Compare(a.nearness, b.nearness) })
	sum := paint{1, 1, 1, 1}
	for _, h := range hits {
		sum = h.paint.over(sum)
	}
	return sum
}

func TestDrawMatchesRayTracing(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for i := range 4 {
		m := soup(rng, 12)
		w, p := testWorld(m), &rooks
		w.Camera.Azimuth, w.Camera.Elevation, w.Camera.Orthographic = 360*rng.Float64(), 180*rng.Float64()-90, i%2 == 0
		if i >= 2 {
			w.Quality, p = scene.Plain, &centred
		}
		// A sample within 1/256 of a pixel of an edge may fall on either side.
		if n := differing(drawn(t, w), traced(m, w.Camera, p), 6); n > 60 {
			t.Errorf("case %d: %d pixels differ", i, n)
		}
	}
}

func TestSameBytesOnAnyThreads(t *testing.T) {
	w := testWorld(soup(rand.New(rand.NewPCG(3, 4)), 40), blob(t, false))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := drawn(t, w)
	runtime.GOMAXPROCS(5)
	if !bytes.Equal(drawn(t, w).Pix, want.Pix) {
		t.Error("five threads drew another picture than one")
	}
}

func TestSharedEdgesAreCoveredOnce(t *testing.T) {
	// The diagonal runs through the centres of pixels.
	w := testWorld(square(0, color.NRGBA{0, 0, 0, 128}))
	for _, w.Quality = range []scene.Quality{scene.Smooth, scene.Plain, scene.Coarse} {
		img := drawn(t, w)
		for y := 12; y < 88; y++ {
			for x := 38; x < 112; x++ {
				if got := img.RGBAAt(x, y).R; got != 127 {
					t.Fatalf("quality %d: pixel %d, %d is %d", w.Quality, x, y, got)
				}
			}
		}
	}
}

func TestDepthOrder(t *testing.T) {
	line := func(z float32) *scene.Lines {
		return &scene.Lines{Points: [][3]float32{{-9e3, 0, z}, {9e3, 0, z}}, Ends: []uint32{0, 1}, Colors: []color.NRGBA{red}, Width: 4}
	}
	nan := float32(math.NaN())
	lifted := testWorld(square(0, red), square(0, blue))
	lifted.Objects[0].Lift = 0.1
	for name, c := range map[string]struct {
		world *scene.World
		want  color.NRGBA
	}{
		"nearer":      {testWorld(square(1, red), square(0, blue)), red},
		"later":       {testWorld(square(0, red), square(0, blue)), blue},
		"lifted":      {lifted, red},
		"line on top": {testWorld(line(0), square(0, blue)), red},
		"line below":  {testWorld(square(0, blue), line(-0.5)), blue},
		"not finite":  {testWorld(square(0, blue), square(nan, red), line(nan)), blue},
	} {
		if got := drawn(t, c.world).RGBAAt(80, 50); got != color.RGBA(c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestBallCoversItsArea(t *testing.T) {
	w := testWorld(&scene.Balls{Centres: [][3]float32{{-0.3, -0.3, 0}}, Radii: []float32{9}, Colors: []color.NRGBA{red}})
	img := image.NewRGBA(image.Rect(0, 0, 2*testWidth, 2*testHeight))
	if err := Draw(t.Context(), img, w, 2); err != nil {
		t.Fatal(err)
	}
	area := 0.0
	for pixel := range slices.Chunk(img.Pix, 4) {
		area += float64(pixel[3]) / 255
	}
	if want := math.Pi * 18 * 18; math.Abs(area-want) > 3 {
		t.Errorf("area %.1f, want %.1f", area, want)
	}
}

func TestTextureHasFlatCells(t *testing.T) {
	m := square(0, red)
	m.Colors, m.Texture, m.Texels = nil, image.NewNRGBA(image.Rect(0, 0, 2, 2)), [][2]float32{{0, 0}, {2, 0}, {2, 2}, {0, 2}}
	m.Texture.SetNRGBA(0, 0, red)
	m.Texture.SetNRGBA(1, 0, blue)
	img := drawn(t, testWorld(m))
	for at, want := range map[image.Point]color.NRGBA{{74, 50}: red, {75, 50}: blue, {74, 49}: {255, 255, 255, 255}} {
		if got := img.RGBAAt(at.X, at.Y); got != color.RGBA(want) {
			t.Errorf("%v: got %v, want %v", at, got, want)
		}
	}
}

func TestBothSidesAreLitAlike(t *testing.T) {
	front, back := square(0, red), square(0, red)
	front.Unlit, back.Unlit = false, false
	slices.Reverse(back.Corners)
	if n := differing(drawn(t, testWorld(front)), drawn(t, testWorld(back)), 0); n > 0 {
		t.Errorf("%d pixels differ", n)
	}
}

func TestCameraIsRightHanded(t *testing.T) {
	lens := scene.NewLens(scene.Camera{Distance: 10, Scale: 1})
	x, _, _ := lens.Project(geom.Vec{1, 0, 0})
	_, _, nearness := lens.Project(geom.Vec{0, 1, 0})
	_, y, _ := lens.Project(geom.Vec{0, 0, 1})
	if x != 1 || y != -1 || nearness >= 0 {
		t.Errorf("X is at x = %g, Z at y = %g, and Y has nearness %g", x, y, nearness)
	}
}

func TestPick(t *testing.T) {
	w := testWorld(square(0, red), square(0.25, color.NRGBA{0, 0, 255, 100}))
	w.Camera.Azimuth, w.Camera.Elevation, w.Camera.Orthographic = 25, 50, false
	w.Objects[1].Model, w.Objects[1].Lift = geom.Stretch(geom.Vec{0.5, 0.5, 2}, geom.Vec{}), 3
	want := geom.Vec{-0.6, 0.4, 0.25}
	x, y, _ := scene.NewLens(w.Camera).Project(w.Objects[1].Model.Apply(want))
	hit, err := Pick(t.Context(), w, x, y)
	if err != nil || hit == nil || hit.Object != 1 || hit.Primitive != 1 || hit.At.Sub(want).Len() > 1e-3 {
		t.Errorf("got %+v, %v; want triangle 1 of object 1 at %v", hit, err, want)
	}
	if hit, _ := Pick(t.Context(), w, 1, 1); hit != nil {
		t.Errorf("got %+v in an empty corner", hit)
	}
}

func TestDrawStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Draw(ctx, image.NewRGBA(image.Rect(0, 0, 9, 9)), testWorld(square(0, red)), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestHiddenTrianglesAreSkippedSafely(t *testing.T) {
	// Enough small triangles for tiles to survey their horizons several times.
	m := soup(rand.New(rand.NewPCG(5, 6)), 30_000)
	for i := range m.Points {
		first := i / 3 * 3
		m.Colors[i].A = 255
		if i > first {
			m.Points[i] = geom.Wide(m.Points[first]).Lerp(geom.Wide(m.Points[i]), 0.06).Narrow()
		}
	}
	for _, quality := range []scene.Quality{scene.Smooth, scene.Plain} {
		w, p := tilted(m), new(pass)
		w.Quality = quality
		if err := p.prepare(t.Context(), w, image.Rect(0, 0, testWidth, testHeight), 1); err != nil {
			t.Fatal(err)
		}
		fast := new(tile)
		fast.cover(p, 1)
		if !slices.ContainsFunc(fast.queue.ranks[opaqueRanks/2], func(j job) bool { return fast.horizon.hides(j.footprint) }) {
			t.Fatal("nothing is hidden")
		}
		all := *fast
		for i := range p.parts[0].count {
			all.coverPrimitive(&p.parts[0], i, false)
		}
		if all.opaque != fast.opaque {
			t.Errorf("quality %d: a triangle that shows was skipped", quality)
		}
	}
}

func TestTheNearestVeilsAreKeptInOrder(t *testing.T) {
	tile := &tile{veils: make([]veil, 1)}
	for _, i := range rand.New(rand.NewPCG(7, 8)).Perm(3 * maxVeils) {
		tile.addVeil(0, fragmentOf(float32(i-100), 1))
	}
	veils := tile.stack(0)[1:]
	if len(veils) != maxVeils || !slices.IsSorted(veils) || veils[0].nearness() != 2*maxVeils-100 {
		t.Errorf("kept %d veils, from nearness %g", len(veils), veils[0].nearness())
	}
}
