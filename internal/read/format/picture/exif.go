package picture

import (
	"bytes"
	"encoding/binary"
	"slices"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
)

// mostExif is all that a JPEG segment can hold. The orientation comes early in a longer block.
const mostExif = 1 << 16

// facts is what a file says before its pixels. The decoder reports a file that is cut short.
type facts struct {
	exif    []byte
	density [2]float64 // the pixels to some length, across and down
	notes   []string
}

func jpegFacts(content *block.Content) (f facts) {
	const padding, application0, application1, startOfScan = 0xff, 0xe0, 0xe1, 0xda
	for at := int64(2); ; {
		head, err := content.Bytes(at, 4)
		if err != nil || head[0] != 0xff || head[1] == startOfScan {
			return f
		}
		if head[1] == padding {
			at++
			continue
		}
		length := int64(binary.BigEndian.Uint16(head[2:]))
		if head[1] == application0 || head[1] == application1 {
			segment, _ := content.Bytes(at+4, length-2)
			if exif, ok := bytes.CutPrefix(segment, []byte("Exif\x00\x00")); ok && f.exif == nil {
				f.exif = exif
			}
			if jfif, ok := bytes.CutPrefix(segment, []byte("JFIF\x00")); ok && len(jfif) >= 7 {
				f.density = [2]float64{float64(binary.BigEndian.Uint16(jfif[3:])), float64(binary.BigEndian.Uint16(jfif[5:]))}
			}
		}
		at += 2 + length
	}
}

// unusedChunks tells of the chunks that bear on values or places, and are not applied.
var unusedChunks = map[string]string{
	"pCAL": "the values are as stored, without the calibration in its pCAL chunk",
	"sCAL": "positions are in pixels, without the scale in its sCAL chunk",
	"acTL": "it is an animation, and only its first picture is read",
}

func pngFacts(content *block.Content) (f facts) {
	for at := int64(8); ; {
		head, err := content.Bytes(at, 8)
		if err != nil || string(head[4:]) == "IDAT" {
			return f
		}
		length := int64(binary.BigEndian.Uint32(head))
		switch name := string(head[4:]); name {
		case "eXIf":
			f.exif, _ = content.Bytes(at+8, min(length, mostExif))
		case "pHYs":
			if b, err := content.Bytes(at+8, 8); err == nil {
				f.density = [2]float64{float64(binary.BigEndian.Uint32(b)), float64(binary.BigEndian.Uint32(b[4:]))}
			}
		default:
			if note := unusedChunks[name]; note != "" && !slices.Contains(f.notes, note) {
				f.notes = append(f.notes, note)
			}
		}
		at += 12 + length
	}
}

// orientationIn reads an Exif block, which is laid out as a TIFF file. One that is damaged says nothing.
func orientationIn(exif []byte) lattice.Orientation {
	const tag, entryBytes = 274, 12
	if len(exif) < 8 {
		return 1
	}
	var order binary.ByteOrder = binary.LittleEndian
	if exif[0] == 'M' {
		order = binary.BigEndian
	}
	at := int64(order.Uint32(exif[4:]))
	if at+2 > int64(len(exif)) {
		return 1
	}
	for n, entries := order.Uint16(exif[at:]), exif[at+2:]; n > 0 && len(entries) >= entryBytes; n, entries = n-1, entries[entryBytes:] {
		if order.Uint16(entries) == tag {
			return lattice.Orientation(order.Uint16(entries[8:]))
		}
	}
	return 1
}
