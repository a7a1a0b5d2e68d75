package read

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/jpeg"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/avid/avid/internal/read/source"
)

// tiffPage is one strip of 3 by 2 pixels. Its tags are pairs of a number and a value.
type tiffPage struct {
	pixels []byte
	tags   [][2]int
}

func tiffOf(order binary.AppendByteOrder, pages ...tiffPage) []byte {
	b := []byte("II*\x00")
	if order == binary.BigEndian {
		b = []byte("MM\x00*")
	}
	for _, p := range pages {
		b = append(order.AppendUint32(b, uint32(len(b)+4+len(p.pixels))), p.pixels...)
		tags := append([][2]int{{256, 3}, {257, 2}, {273, len(b) - len(p.pixels)}, {279, len(p.pixels)}}, p.tags...)
		b = order.AppendUint16(b, uint16(len(tags)))
		for _, tag := range tags {
			b = order.AppendUint32(order.AppendUint16(order.AppendUint16(b, uint16(tag[0])), 3), 1)
			b = append(order.AppendUint16(b, uint16(tag[1])), 0, 0)
		}
	}
	return append(b, 0, 0, 0, 0)
}

func openBytes(t *testing.T, content []byte) *source.File {
	path := filepath.Join(t.TempDir(), "picture")
	must(t, os.WriteFile(path, content, 0o600))
	return opened(t, path, source.Options{})
}

func TestPicturesAreTurnedUpright(t *testing.T) {
	stored := &image.Gray{Pix: []byte{10, 50, 90, 130, 170, 210}, Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	var asJPEG, asPNG bytes.Buffer
	must(t, jpeg.Encode(&asJPEG, stored, &jpeg.Options{Quality: 100}))
	must(t, png.Encode(&asPNG, stored))
	for orientation, want := range []string{
		"[2 3] 012345", "[2 3] 012345", "[2 3] 210543", "[2 3] 543210", "[2 3] 345012",
		"[3 2] 031425", "[3 2] 304152", "[3 2] 524130", "[3 2] 251403", "[2 3] 012345",
	} {
		for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
			exif := tiffOf(order, tiffPage{stored.Pix, [][2]int{{258, 8}, {274, orientation}}})
			chunk := append([]byte("eXIf"), exif...)
			chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk))
			for format, content := range map[string][]byte{
				"tiff": exif,
				"jpeg": slices.Concat([]byte{0xff, 0xd8, 0xff, 0xfe, 0, 2, 0xff, 0xe1, 0, byte(8 + len(exif))}, []byte("Exif\x00\x00"), exif, asJPEG.Bytes()[2:]),
				"png":  slices.Concat(asPNG.Bytes()[:33], []byte{0, 0, 0, byte(len(exif))}, chunk, asPNG.Bytes()[33:]),
			} {
				v := openBytes(t, content).Grid.Vars[0]
				whole := load(t, v)
				got := fmt.Sprint(whole.Shape(), " ")
				for _, grey := range whole.Floats() {
					got += fmt.Sprint(int(grey) / 40)
				}
				if got != want {
					t.Errorf("%s in orientation %d: got %s, want %s", format, orientation, got, want)
				}
				compareBoxes(t, v, whole)
			}
		}
	}
}

func TestTIFFMasks(t *testing.T) {
	picture := tiffPage{[]byte{1, 2, 3, 4, 5, 6}, [][2]int{{258, 8}}}
	mirrored := tiffPage{picture.pixels, [][2]int{{258, 8}, {274, 2}}}
	mask := tiffPage{[]byte{0b011 << 5, 0b110 << 5}, [][2]int{{254, 4}, {262, 4}}}
	faxed := tiffPage{mask.pixels, [][2]int{{254, 4}, {259, 4}}}
	for want, pages := range map[string][]tiffPage{
		"[NaN 2 3 4 5 NaN], 0 notes":         {picture, mask},
		"[3 2 NaN NaN 5 4], 0 notes":         {mirrored, mask},
		"[1 2 3 4 5 6], 1 notes":             {picture, faxed},
		"[1 2 3 4 5 6 1 2 3 4 5 6], 1 notes": {picture, mask, picture, mask},
	} {
		file := openBytes(t, tiffOf(binary.LittleEndian, pages...))
		whole := load(t, file.Grid.Vars[0])
		if got := fmt.Sprintf("%v, %d notes", whole.Floats(), len(file.Notes)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		compareBoxes(t, file.Grid.Vars[0], whole)
	}
}
