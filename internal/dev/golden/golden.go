// Package golden compares pictures in tests with ones that were looked at and kept.
// The test flag -update rewrites the kept ones.
package golden

import (
	"bytes"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the golden pictures")

// Processors round differently, which shifts a colour slightly, or an edge by a pixel here and there.
const (
	shadeTolerance = 8    // levels of 255 by which a pixel may be off and still match
	strayTolerance = 2e-4 // the share of pixels that need not match
)

// Check fails the test unless got matches testdata/NAME.png. On failure it leaves NAME.actual.png and
// NAME.diff.png beside that file.
func Check(t testing.TB, name string, got image.Image) {
	t.Helper()
	stem := filepath.Join("testdata", name)
	if *update {
		save(t, stem+".png", got)
		return
	}
	want, err := load(stem + ".png")
	if err != nil {
		t.Errorf("%v; run the test with -update, and look at the picture", err)
	} else if size := got.Bounds().Size(); size != want.Bounds().Size() {
		t.Errorf("the picture is %v, but %s.png is %v", size, stem, want.Bounds().Size())
	} else if strays, marked := Difference(got, want, shadeTolerance); float64(strays) > strayTolerance*float64(size.X*size.Y) {
		t.Errorf("%d pixels differ from %s.png; see %[2]s.actual.png and %[2]s.diff.png", strays, stem)
		save(t, stem+".diff.png", marked)
	} else {
		return
	}
	save(t, stem+".actual.png", got)
}

// Difference counts the pixels in which two pictures of one size are more than tolerance levels apart
// in some channel, and marks them in red on a pale copy of the first.
func Difference(a, b image.Image, tolerance int) (strays int, marked *image.RGBA) {
	marked, other := toRGBA(a), toRGBA(b)
	for i := 0; i < len(marked.Pix); i += 4 {
		p := marked.Pix[i : i+4]
		q := other.Pix[i : i+4]
		apart := 0
		for c := range p {
			apart = max(apart, int(max(p[c], q[c])-min(p[c], q[c])))
		}
		mark := color.RGBA{192 + p[1]/4, 192 + p[1]/4, 192 + p[1]/4, 255}
		if apart > tolerance {
			strays++
			mark = color.RGBA{255, 0, 0, 255}
		}
		p[0], p[1], p[2], p[3] = mark.R, mark.G, mark.B, mark.A
	}
	return strays, marked
}

func toRGBA(img image.Image) *image.RGBA {
	out := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
	draw.Draw(out, out.Rect, img, img.Bounds().Min, draw.Src)
	return out
}

func load(path string) (image.Image, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return png.Decode(bytes.NewReader(content))
}

func save(t testing.TB, path string, img image.Image) {
	t.Helper()
	var content bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&content, img); err != nil {
		t.Fatal(err)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, content.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
}
