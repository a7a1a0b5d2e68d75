package gif

import (
	"bytes"
	"compress/lzw"
	"errors"
	"image"
	"image/color"
	"math/rand/v2"
	"testing"

	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene/scenetest"
)

func standardLZW(t testing.TB, indices []uint8) []byte {
	var out bytes.Buffer
	w := lzw.NewWriter(&out, lzw.LSB, 8)
	_, err := w.Write(indices)
	err = errors.Join(err, w.Close())
	if err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestCompressorMatchesTheStandardOne(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	c := new(compressor)
	compare := func(indices []uint8) {
		if !bytes.Equal(c.compress(indices), standardLZW(t, indices)) {
			t.Fatalf("%d indices that begin %v compress differently", len(indices), indices[:min(len(indices), 20)])
		}
	}
	for range 300 {
		colours, longest, length := 1+r.IntN(1<<r.IntN(9)), 1<<r.IntN(9), 1+r.IntN(1<<r.IntN(19))
		var indices []uint8
		for len(indices) < length {
			indices = append(indices, bytes.Repeat([]byte{byte(r.IntN(colours))}, 1+r.IntN(longest))...)
		}
		compare(indices)
	}
	noise := make([]uint8, 4100)
	for i := range noise {
		noise[i] = uint8(r.Uint32())
	}
	for n := 3800; n < len(noise); n++ { // ends just as the dictionary fills
		compare(noise[:n])
	}
	compare(make([]uint8, 8<<20))
}

func TestIndexIsOfTheNearestColour(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	census := Census{}
	for range 2000 {
		census[r.Uint32N(1<<24)] = 1
	}
	p := census.Palette()
	for i := range 5000 {
		colour := r.Uint32N(1<<24) * uint32(min(i, 1))
		got := unpack(colour).distance(p.colors[p.index(colour)])
		for _, other := range p.colors {
			if unpack(colour).distance(other) < got {
				t.Fatalf("%v is nearer to %06x than its entry is", other, colour)
			}
		}
	}
}

func TestFewColoursStayExact(t *testing.T) {
	frame := image.NewRGBA(image.Rect(0, 0, 200, 1))
	for x := range 200 {
		frame.SetRGBA(x, 0, color.RGBA{uint8(x), 7, 9, 255})
	}
	census := Census{}
	census.Count(frame)
	census.Expect([]color.NRGBA{{1, 200, 3, 255}})
	p := census.Palette()
	for colour := range census {
		if got := p.colors[p.index(colour)]; got != unpack(colour) {
			t.Errorf("%v became %v", unpack(colour), got)
		}
	}
	if len(census) != 201 {
		t.Errorf("%d colours were counted", len(census))
	}
}

func BenchmarkCompress(b *testing.B) {
	for name, cells := range map[string]int{"coarse": 49, "medium": 180, "smooth": 620} {
		frame, err := raster.Draw(b.Context(), scenetest.Map(cells, cells*3/4, 0), 1)
		if err != nil {
			b.Fatal(err)
		}
		census, indices, c := Census{}, make([]uint8, len(frame.Pix)/4), new(compressor)
		census.Count(frame)
		census.Palette().indexAll(indices, frame, frame.Rect)
		b.Run(name+"/avid", func(b *testing.B) {
			for b.Loop() {
				c.compress(indices)
			}
		})
		b.Run(name+"/standard", func(b *testing.B) {
			for b.Loop() {
				standardLZW(b, indices)
			}
		})
	}
}
