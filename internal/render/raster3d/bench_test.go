package raster3d

import (
	"compress/gzip"
	"image"
	"image/color"
	"io"
	"os"
	"slices"
	"testing"

	"github.com/avid/avid/internal/base/geom"
	"github.com/avid/avid/internal/dev/testfiles"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/isosurface"
)

var engineSize = [3]int{256, 256, 128}

func engineSamples(b *testing.B) []uint8 {
	file, err := os.Open(testfiles.Path(b, "volumes/engine.raw.gz"))
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	r, err := gzip.NewReader(file)
	if err != nil {
		b.Fatal(err)
	}
	samples, err := io.ReadAll(r)
	if err != nil {
		b.Fatal(err)
	}
	return samples
}

// orbit times the drawing of a solid of the engine's size, from a new angle each time.
func orbit(b *testing.B, name string, s scene.Solid) {
	img := image.NewRGBA(image.Rect(0, 0, 800, 600))
	w := &scene.World{
		Rect:    scene.Rect{Right: 800, Bottom: 600},
		Camera:  scene.Camera{Target: geom.Vec{128, 128, 64}, Elevation: 25, Distance: 1000, Centre: scene.Point{X: 400, Y: 300}, Scale: 2},
		Objects: []scene.Object{{Solid: s, Model: geom.Identity()}},
	}
	for quality, label := range []string{"smooth", "plain", "coarse"} {
		b.Run(name+"/"+label, func(b *testing.B) {
			for w.Quality = scene.Quality(quality); b.Loop(); w.Camera.Azimuth += 37 {
				if err := Draw(b.Context(), img, w, 1); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkSurface(b *testing.B) {
	options := isosurface.Options{Levels: []float64{20}, Method: isosurface.Classic, Normals: true}
	found, err := isosurface.Extract(b.Context(), isosurface.Grid{Size: engineSize}, isosurface.Slice(engineSamples(b)), options)
	if err != nil {
		b.Fatal(err)
	}
	m := &scene.Mesh{Corners: found[0].Triangles, Colors: []color.NRGBA{red}}
	for i := 0; i < len(found[0].Positions); i += 3 {
		m.Points, m.Normals = append(m.Points, [3]float32(found[0].Positions[i:])), append(m.Normals, [3]float32(found[0].Normals[i:]))
	}
	orbit(b, "opaque", m)
	m.Colors[0].A = 80
	orbit(b, "translucent", m)
}

func BenchmarkVolume(b *testing.B) {
	v := &scene.Volume{Samples: engineSamples(b), Ramp: new([256]color.NRGBA), High: 255, Thickness: 0.02}
	at := make([]float32, slices.Max(engineSize[:]))
	for i := range at {
		at[i], v.Ramp[i] = float32(i), color.NRGBA{uint8(i), 100, 100, uint8(max(i-20, 0) / 3)}
	}
	for axis, n := range engineSize {
		v.Axes[axis] = at[:n]
	}
	var err error
	v.Peaks, err = Peaks(b.Context(), v)
	if err != nil {
		b.Fatal(err)
	}
	orbit(b, "blended", v)
	v.Maximum = true
	orbit(b, "maximum", v)
}
