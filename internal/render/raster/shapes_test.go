package raster

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fogleman/gg"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/scene"
	st "github.com/avid/avid/internal/scene/scenetest"
)

// plainly draws in black with gg, the plain twin of the kernels, on a white page 64 pixels square.
// It draws finer and averages, since gg's own curves are coarse at this size.
func plainly(paint func(dc *gg.Context)) image.Image {
	dc := gg.NewContext(64*fine, 64*fine)
	dc.Scale(fine, fine)
	dc.SetRGB(1, 1, 1)
	dc.Clear()
	dc.SetRGB(0, 0, 0)
	paint(dc)
	sums, drawn := make([]int, 64*64), dc.Image().(*image.RGBA)
	for i := range 64 * fine * 64 * fine {
		sums[i/(64*fine)/fine*64+i%(64*fine)/fine] += int(drawn.Pix[4*i])
	}
	mean := image.NewGray(image.Rect(0, 0, 64, 64))
	for i, sum := range sums {
		mean.Pix[i] = uint8(sum / (fine * fine))
	}
	return mean
}

const fine = 4

func trace(dc *gg.Context, points []scene.Point) {
	dc.NewSubPath()
	for _, p := range points {
		dc.LineTo(float64(p.X), float64(p.Y))
	}
}

// expectLike draws items on a page like plainly's, and compares every pixel.
func expectLike(t *testing.T, want image.Image, tolerance int, items ...scene.Item) {
	t.Helper()
	if strays, _ := golden.Difference(draw(t, st.On(64, 64, items...), 1), want, tolerance); strays > 0 {
		t.Fatalf("%d pixels differ for %+v", strays, items[0])
	}
}

func randomPoints(r *rand.Rand, n int, from, to float32) []scene.Point {
	points := make([]scene.Point, n)
	for i := range points {
		points[i] = scene.Point{X: from + (to-from)*r.Float32(), Y: from + (to-from)*r.Float32()}
	}
	return points
}

func TestFillMatchesGG(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		points := randomPoints(r, 11, 0, 90)
		dc := gg.NewContext(64, 64) // not finer: gg too folds the mean winding number where edges cross
		dc.SetRGB(1, 1, 1)
		dc.Clear()
		dc.SetRGB(0, 0, 0)
		trace(dc, points[:7])
		dc.ClosePath()
		trace(dc, points[7:])
		dc.ClosePath()
		dc.SetFillRuleEvenOdd()
		dc.Fill()
		expectLike(t, dc.Image(), 24, &scene.Path{Points: points, Starts: []int{0, 7, 11}, Fill: st.Black})
	}
}

func TestStrokeMatchesGG(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		points, width := randomPoints(r, 2, 6, 80), 1+9*r.Float64()
		expectLike(t, plainly(func(dc *gg.Context) {
			trace(dc, points)
			dc.SetLineWidth(width * fine)
			dc.Stroke()
		}), 32, &scene.Path{Points: points, Stroke: st.Black, Width: width})
	}
}

func TestMarksMatchGG(t *testing.T) {
	for shape := range scene.Diamond + 1 {
		for _, radius := range []float64{3, 7.5, 17} {
			expectLike(t, plainly(func(dc *gg.Context) {
				dc.Translate(30.25, 33.5)
				dc.Scale(radius, radius)
				trace(dc, shape.Corners())
				if shape == scene.Circle {
					dc.DrawRegularPolygon(60, 0, 0, 1, 0)
				}
				dc.Fill()
			}), 80, &scene.Marks{Shape: shape, Centres: st.Points(30.25, 33.5), Radii: []float32{float32(radius)}, Colors: []color.NRGBA{st.Black}})
		}
	}
}

// inked is the area in pixels that black items cover.
func inked(t *testing.T, items ...scene.Item) (area float64) {
	for pixel := range slices.Chunk(draw(t, st.On(64, 64, items...), 1).Pix, 4) {
		area += 1 - float64(pixel[0])/255
	}
	return area
}

func TestAreas(t *testing.T) {
	black := []color.NRGBA{st.Black, st.Black, st.Black}
	mark := func(shape scene.Shape, radius float32) scene.Item {
		return &scene.Marks{Shape: shape, Centres: st.Points(31.3, 30.6), Radii: []float32{radius}, Colors: black}
	}
	for name, c := range map[string]struct {
		item scene.Item
		want float64
	}{
		"circle":         {mark(scene.Circle, 10), 100 * math.Pi},
		"square":         {mark(scene.Square, 10), 100 * math.Pi},
		"triangle":       {mark(scene.Triangle, 10), 100 * math.Pi},
		"diamond":        {mark(scene.Diamond, 10), 100 * math.Pi},
		"mesh":           {&scene.Triangles{Points: st.Points(3, 3, 43, 3, 17, 53), Corners: []uint32{0, 1, 2}, Colors: black}, 1000},
		"distant mesh":   {&scene.Triangles{Points: st.Points(0, 0, 1e30, 1e30, 0, 1e30), Corners: []uint32{0, 1, 2}, Colors: black}, 2048},
		"distant fill":   {&scene.Path{Points: st.Points(0, 0, 1e30, 1e30, -1e30, 1e30), Fill: st.Black}, 2048},
		"distant line":   {&scene.Path{Points: st.Points(-1e30, 9, 1e30, 9), Stroke: st.Black, Width: 2}, 128},
		"hairline":       {&scene.Path{Points: st.Points(-9, 9.4, 99, 9.4), Stroke: st.Black, Width: 0.25}, 16},
		"dashes":         {&scene.Path{Points: st.Points(-1e6, 9, 13, 9, 99, 9), Stroke: st.Black, Width: 2, Dash: []float64{6, 2}}, 96},
		"broken line":    {&scene.Path{Points: st.Points(-9, 9, 99, 9, math.NaN(), 0, -9, 40, 99, 40), Stroke: st.Black, Width: 1}, 128},
		"sliver of cell": {&scene.Cells{X: []float64{9.1, 9.2}, Y: []float64{0, 20}, Colors: black}, 20},
	} {
		if got := inked(t, c.item); math.Abs(got/c.want-1) > 0.02 {
			t.Errorf("%s covers %.1f pixels, want %.1f", name, got, c.want)
		}
	}
}

func TestCrispLinesFillWholePixels(t *testing.T) {
	expectLike(t, plainly(func(dc *gg.Context) {
		dc.DrawRectangle(10, 5, 1, 36)
		dc.DrawRectangle(10, 40, 41, 1)
		dc.Fill()
	}), 0, &scene.Path{Points: st.Points(10.7, 5.2, 10.7, 40.4, 50, 40.4), Stroke: st.Black, Width: 0.8, Crisp: true})
}

func TestNoSeams(t *testing.T) {
	for _, alpha := range []uint8{255, 128} {
		ink := func(float64) color.NRGBA { return color.NRGBA{20, 40, 60, alpha} }
		even := draw(t, st.On(64, 64, &scene.Cells{X: []float64{0, 64}, Y: []float64{0, 64}, Colors: []color.NRGBA{ink(0)}}), 1)
		expectLike(t, even, 3, st.Bands(30, 30, 70, 25, 40, ink)...)
		expectLike(t, even, 0, st.Fan(-100, -100, 260, 9, ink))
		expectLike(t, even, 0, st.Fan(-100, -100, 260, 300, ink))
		expectLike(t, even, 0, &scene.Cells{X: st.Edges(-1, 65, 97), Y: st.Edges(65, -1, 13), Colors: slices.Repeat([]color.NRGBA{ink(0)}, 97*13)})
	}
}

func TestLaterShapesOfATilingCoverEarlierOnes(t *testing.T) {
	first, second := &scene.Path{Points: st.Ring(30, 30, 20, 40), Fill: st.Red}, &scene.Path{Points: st.Ring(31, 32, 29, 40), Fill: st.Blue}
	expectLike(t, draw(t, st.On(64, 64, second), 1), 1, first, second)
	expectLike(t, draw(t, st.On(64, 64, second, &scene.Group{}, first), 1), 2, second, first)
}

func TestSmallCellsShowTheirMean(t *testing.T) {
	stripes := slices.Repeat([]color.NRGBA{st.Black, {}, st.Black, st.White}, 64)
	grey := plainly(func(dc *gg.Context) { dc.SetRGB255(128, 128, 128); dc.Clear() })
	expectLike(t, grey, 1, &scene.Cells{X: st.Edges(0, 64, 256), Y: []float64{0, 64}, Colors: stripes})
}

func TestCellsInEitherOrderAndAsAPicture(t *testing.T) {
	for _, n := range []int{3, 40, 150} {
		frame := scene.Rect{Left: 2.5, Top: 60.5, Right: 61, Bottom: 3}
		cells := st.Field(frame, n, n, 0)
		want := draw(t, st.On(64, 64, cells), 1)
		img := image.NewNRGBA(image.Rect(0, 0, n+2, n))
		for i, c := range cells.Colors {
			img.SetNRGBA(1+i%n, i/n, c)
		}
		frame.Top, frame.Bottom = frame.Bottom, frame.Top
		expectLike(t, want, 0, &scene.Picture{Rect: frame, Image: img.SubImage(image.Rect(1, 0, n+1, n)).(*image.NRGBA)})
		slices.Reverse(cells.X)
		slices.Reverse(cells.Y)
		slices.Reverse(cells.Colors)
		expectLike(t, want, 0, cells)
	}
}

func TestThinningKeepsTheLookOfASeries(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	points := make([]scene.Point, 5000)
	for i := range points {
		points[i] = scene.Point{X: float32(i) * 64 / 5000, Y: 32 + 7*float32(r.NormFloat64())}
	}
	unthinned := &scene.Path{Points: points, Colors: slices.Repeat([]color.NRGBA{st.Black}, len(points)), Width: 1.5}
	expectLike(t, draw(t, st.On(64, 64, unthinned), 1), 64, &scene.Path{Points: points, Stroke: st.Black, Width: 1.5})
}

func TestConfiningChangesNothingInside(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 200 {
		ring := randomPoints(r, 6, -100, 160)
		ring = append(ring, ring[0])
		want := draw(t, st.On(64, 64, &scene.Path{Points: ring, Fill: st.Red, Stroke: st.Black, Width: 2}), 1)
		bounds := scene.Rect{Left: -3, Top: -3, Right: 67, Bottom: 67}
		ring = Confine(ring, bounds)
		if slices.ContainsFunc(ring, func(p scene.Point) bool { return !bounds.Contains(p) }) {
			t.Fatalf("%v strays outside", ring)
		}
		expectLike(t, want, 2, &scene.Path{Points: ring, Fill: st.Red, Stroke: st.Black, Width: 2})
	}
}

func TestTextAlignment(t *testing.T) {
	for _, c := range []struct {
		x, y, angle float64
		want        image.Rectangle // of an H, 20 to the em, anchored at 32, 32
	}{{0, 1, 0, image.Rect(34, 18, 45, 32)}, {1, 0, 0, image.Rect(19, 32, 30, 46)}, {0, 0.5, 90, image.Rect(25, 19, 39, 30)}} {
		img := draw(t, st.On(64, 64, &scene.Text{Text: "H", Font: scene.Font{Size: 20}, Color: st.Black, At: scene.Point{X: 32, Y: 32}, AlignX: c.x, AlignY: c.y, Angle: c.angle}), 1)
		var got image.Rectangle
		for i := range 64 * 64 {
			if img.Pix[4*i] < 115 {
				got = got.Union(image.Rect(i%64, i/64, i%64+1, i/64+1))
			}
		}
		if got != c.want {
			t.Errorf("%+v covers %v", c, got)
		}
	}
}

func TestWorldsAreClipped(t *testing.T) {
	world := &scene.World{
		Rect:    scene.Rect{Right: 64, Bottom: 64},
		Camera:  scene.Camera{Distance: 9, Centre: scene.Point{X: 32, Y: 32}, Scale: 9},
		Objects: []scene.Object{{Model: geom.Identity(), Solid: &scene.Balls{Centres: [][3]float32{{}}, Radii: []float32{20}, Colors: []color.NRGBA{st.Red}}}},
	}
	whole, blank := draw(t, st.On(64, 64, world), 1), draw(t, st.On(64, 64), 1)
	half := draw(t, st.On(64, 64, &scene.Group{Clip: scene.Rect{Top: 32, Right: 64, Bottom: 64}, Items: []scene.Item{world}}), 1)
	middle := whole.PixOffset(0, 32)
	if bytes.Equal(whole.Pix, blank.Pix) || !bytes.Equal(half.Pix, append(blank.Pix[:middle], whole.Pix[middle:]...)) {
		t.Error("the clipped picture is not the lower half of the ball")
	}
}
