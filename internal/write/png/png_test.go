package png

import (
	"bytes"
	"hash/adler32"
	"image"
	stdpng "image/png"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/avid/avid/internal/dev/golden"
	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene/scenetest"
)

func encode(t testing.TB, img *image.RGBA) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(t.Context(), &file, img, 1); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// patchwork has pixels that repeat their left neighbour, their upper one, or neither.
func patchwork(r *rand.Rand, size image.Point, alpha bool) *image.RGBA {
	img := image.NewRGBA(image.Rectangle{Max: size})
	for y := range size.Y {
		row, kind := pixel.Row(img, y), r.IntN(4)
		for x := range row {
			switch {
			case y > 0 && (kind == 0 || kind == 1 && r.IntN(9) > 0):
				row[x] = pixel.Row(img, y-1)[x]
			case x > 0 && kind == 2 && r.IntN(9) > 0:
				row[x] = row[x-1]
			case alpha:
				row[x] = pixel.Scale(r.Uint32()|0xff<<24, r.Uint32N(256))
			default:
				row[x] = r.Uint32() | 0xff<<24
			}
		}
	}
	return img
}

func TestRoundTrip(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, size := range []image.Point{{1, 1}, {1, 40}, {40, 1}, {7, 9}, {701, 333}} {
		for tolerance, alpha := range []bool{false, true} {
			img := patchwork(r, size.Add(image.Pt(3, 3)), alpha)
			img = img.SubImage(image.Rectangle{Max: size}.Add(image.Pt(2, 1))).(*image.RGBA)
			back, err := stdpng.Decode(bytes.NewReader(encode(t, img)))
			if err != nil {
				t.Fatalf("%v, alpha %v: %v", size, alpha, err)
			}
			if strays, _ := golden.Difference(img, back, tolerance); strays > 0 {
				t.Errorf("%v, alpha %v: %d pixels differ", size, alpha, strays)
			}
		}
	}
}

func TestSameBytesOnAnyThreads(t *testing.T) {
	img := patchwork(rand.New(rand.NewPCG(3, 4)), image.Pt(700, 500), false)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := encode(t, img)
	runtime.GOMAXPROCS(5)
	if !bytes.Equal(encode(t, img), want) {
		t.Error("the files differ")
	}
}

func TestChecksumIsAdler32(t *testing.T) {
	content := bytes.Repeat([]byte{255}, 200_000)
	copy(content[77:], "some other bytes\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00")
	for _, cut := range []int{0, 1, 83, 131_073} {
		if got, want := checksumOf(content[:cut]).join(checksumOf(content[cut:])).value(), adler32.Checksum(content); got != want {
			t.Errorf("cut at %d: got %08x, want %08x", cut, got, want)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for name, cells := range map[string]int{"coarse": 49, "smooth": 620} {
		img, err := raster.Draw(b.Context(), scenetest.Map(cells, cells*3/4, 0), 1)
		if err != nil {
			b.Fatal(err)
		}
		for writer, write := range map[string]func(io.Writer) error{
			"avid":     func(w io.Writer) error { return Write(b.Context(), w, img, 1) },
			"standard": func(w io.Writer) error { return stdpng.Encode(w, img) },
		} {
			b.Run(name+"/"+writer, func(b *testing.B) {
				var file bytes.Buffer
				for b.Loop() {
					file.Reset()
					if err := write(&file); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(file.Len()), "file-bytes")
			})
		}
	}
}
