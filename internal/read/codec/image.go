package codec

// The codecs that TIFF and DICOM share.

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/jpeg"
)

// Image is the size of an image.
type Image struct{ Width, Height, Channels int }

// Samples counts those of all its pixels.
func (m Image) Samples() int { return m.Width * m.Height * m.Channels }

// PackBits decodes the runs of TIFF and of DICOM's RLE, up to most bytes.
func PackBits(src []byte, most int) ([]byte, error) {
	dst := Buffer(most)
	n := 0
	for len(src) > 1 && n < most {
		switch run := int(int8(src[0])); {
		case run >= 0:
			literal := src[1:min(len(src), run+2)]
			n += copy(dst[n:], literal)
			src = src[1+len(literal):]
		case run == -128:
			src = src[1:]
		default:
			for end := min(most, n+1-run); n < end; n++ {
				dst[n] = src[1]
			}
			src = src[2:]
		}
	}
	return dst[:n], nil
}

// JPEG decodes a baseline or progressive image of one or three channels, to at most the given rows.
// It turns the channels from YCbCr into RGB only if it is told to, since few streams say which they hold.
func JPEG(src []byte, size Image, toRGB bool) ([]byte, error) {
	const blockRows = 16
	stated, err := jpeg.DecodeConfig(bytes.NewReader(src))
	if err == nil && (stated.Width != size.Width || stated.Height > size.Height+blockRows) {
		return nil, fmt.Errorf("its JPEG has %d by %d pixels", stated.Width, stated.Height)
	}
	var picture image.Image
	if err == nil {
		picture, err = jpeg.Decode(bytes.NewReader(src))
	}
	if _, ok := errors.AsType[jpeg.UnsupportedError](err); ok {
		return nil, fmt.Errorf("%w: %w", err, errors.ErrUnsupported)
	} else if err != nil {
		return nil, err
	}
	dst := Buffer(size.Samples())[:0]
	for y := range min(stated.Height, size.Height) {
		for x := range size.Width {
			pixel := jpegPixel(picture, x, y, toRGB)
			dst = append(dst, pixel[:size.Channels]...)
		}
	}
	return dst, nil
}

func jpegPixel(picture image.Image, x, y int, toRGB bool) [3]byte {
	switch m := picture.(type) {
	case *image.Gray:
		return [3]byte{m.GrayAt(x, y).Y}
	case *image.YCbCr:
		c := m.YCbCrAt(x, y)
		if toRGB {
			c.Y, c.Cb, c.Cr = color.YCbCrToRGB(c.Y, c.Cb, c.Cr)
		}
		return [3]byte{c.Y, c.Cb, c.Cr}
	}
	r, g, b, _ := picture.At(x, y).RGBA()
	return [3]byte{byte(r >> 8), byte(g >> 8), byte(b >> 8)}
}

// DeclaresYCbCr reports whether a JPEG stream has a header of JFIF or of Adobe that says so.
func DeclaresYCbCr(src []byte) bool {
	for {
		marker, segment, rest, err := nextSegment(src)
		switch {
		case err != nil || marker == markerScan:
			return false
		case marker == markerJFIF && bytes.HasPrefix(segment, []byte("JFIF")), marker == markerAdobe && len(segment) > 11 && segment[11] == 1:
			return true
		}
		src = rest
	}
}
