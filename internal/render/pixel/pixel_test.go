package pixel

import (
	"image"
	"image/color"
	"math"
	"testing"
)

func TestScaleRoundsEachChannel(t *testing.T) {
	for v := range uint32(256) {
		for share := range uint32(256) {
			channels := [4]uint32{v, 255 - v, v / 3, 255}
			var p, want uint32
			for i, c := range channels {
				p |= c << (8 * i)
				want |= uint32(math.Round(float64(c*share)/255)) << (8 * i)
			}
			if got := Scale(p, share); got != want {
				t.Fatalf("Scale(%08x, %d) = %08x, want %08x", p, share, got, want)
			}
			if got := Mix(p, p, share); got != p {
				t.Fatalf("Mix of %08x with itself at %d is %08x", p, share, got)
			}
		}
	}
}

func TestPaintingARowChangesTheImage(t *testing.T) {
	img := image.NewRGBA(image.Rect(0, 0, 50, 3))
	row := Row(img.SubImage(image.Rect(2, 1, 49, 3)).(*image.RGBA), 2)
	Paint(row, From(color.NRGBA{200, 0, 10, 255}))
	Paint(row[1:], From(color.NRGBA{0, 100, 10, 51}))
	for x, want := range map[int]color.RGBA{1: {}, 2: {200, 0, 10, 255}, 48: {160, 20, 10, 255}, 49: {}} {
		if got := img.RGBAAt(x, 2); got != want {
			t.Errorf("pixel %d is %v, want %v", x, got, want)
		}
	}
}
