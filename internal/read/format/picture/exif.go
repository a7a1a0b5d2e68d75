package picture

import (
	"bytes"
	"encoding/binary"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
)

// mostExif is all that a JPEG segment can hold. The orientation comes early in a longer block.
const mostExif = 1 << 16

// jpegExif finds the Exif block among the segments before the pixels, or gives nil.
func jpegExif(content *block.Content) []byte {
	const padding, application1, startOfScan = 0xff, 0xe1, 0xda
	for at := int64(2); ; {
		head, err := content.Bytes(at, 4)
		if err != nil || head[0] != 0xff || head[1] == startOfScan {
			return nil
		}
		if head[1] == padding {
			at++
			continue
		}
		length := int64(binary.BigEndian.Uint16(head[2:]))
		if head[1] == application1 && length > 2 {
			segment, _ := content.Bytes(at+4, length-2) // the decoder reports a file that is cut short
			if exif, ok := bytes.CutPrefix(segment, []byte("Exif\x00\x00")); ok {
				return exif
			}
		}
		at += 2 + length
	}
}

// pngExif finds the Exif block among the chunks before the pixels, or gives nil.
func pngExif(content *block.Content) []byte {
	for at := int64(8); ; {
		head, err := content.Bytes(at, 8)
		if err != nil || string(head[4:]) == "IDAT" {
			return nil
		}
		length := int64(binary.BigEndian.Uint32(head))
		if string(head[4:]) == "eXIf" {
			exif, _ := content.Bytes(at+8, min(length, mostExif)) // the decoder reports a file that is cut short
			return exif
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
