package picture

import (
	"encoding/binary"
	"image"
	"image/color"
	"image/draw"
	"math"

	"github.com/avid/avid/data"
)

// samples gives a decoded picture as rows of pixels of one, three or four channels.
func samples(picture image.Image) data.Column {
	width, height := picture.Bounds().Dx(), picture.Bounds().Dy()
	switch p := picture.(type) {
	case *image.Gray: // JPEG pads its rows
		return data.NewColumn(p.Pix[:height*p.Stride], height, p.Stride, 1).Slice([]int{0, 0, 0}, []int{height, width, 1})
	case *image.Gray16:
		return data.NewColumn(words(p.Pix), height, width, 1)
	case *image.NRGBA:
		return fewestChannels(p.Pix, width, height)
	case *image.RGBA: // opaque, so not premultiplied
		return fewestChannels(p.Pix, width, height)
	case *image.NRGBA64:
		return fewestChannels(words(p.Pix), width, height)
	case *image.RGBA64:
		return fewestChannels(words(p.Pix), width, height)
	case *image.Paletted:
		return fewestChannels(lookUp(p), width, height)
	}
	rgba := image.NewRGBA(picture.Bounds())
	draw.Draw(rgba, rgba.Rect, picture, rgba.Rect.Min, draw.Src)
	return fewestChannels(rgba.Pix, width, height)
}

func words(bigEndian []byte) []uint16 {
	values := make([]uint16, len(bigEndian)/2)
	for i := range values {
		values[i] = binary.BigEndian.Uint16(bigEndian[2*i:])
	}
	return values
}

func lookUp(p *image.Paletted) []uint8 {
	var palette [256]color.NRGBA
	for i, c := range p.Palette {
		palette[i] = color.NRGBAModel.Convert(c).(color.NRGBA)
	}
	rgba := make([]uint8, 0, 4*len(p.Pix))
	for _, i := range p.Pix {
		rgba = append(rgba, palette[i].R, palette[i].G, palette[i].B, palette[i].A)
	}
	return rgba
}

// fewestChannels leaves out an alpha that is opaque throughout, and two of three colours that are
// equal throughout. Grey that is either opaque or clear stays grey, and is MISSING where it is clear.
func fewestChannels[T uint8 | uint16](rgba []T, width, height int) data.Column {
	grey, opaque, masked := true, true, true
	for p := rgba; len(p) >= 4 && (grey || opaque); p = p[4:] {
		grey = grey && p[0] == p[1] && p[1] == p[2]
		opaque = opaque && p[3] == ^T(0)
		masked = masked && (p[3] == ^T(0) || p[3] == 0)
	}
	all := data.NewColumn(rgba, height, width, 4)
	switch {
	case grey && opaque:
		return all.Slice([]int{0, 0, 0}, []int{height, width, 1}).Reshape(height, width, 1)
	case opaque:
		return all.Slice([]int{0, 0, 0}, []int{height, width, 3})
	case !grey || !masked:
		return all
	}
	values := make([]float32, width*height)
	for i := range values {
		values[i] = float32(rgba[4*i])
		if rgba[4*i+3] == 0 {
			values[i] = float32(math.NaN())
		}
	}
	return data.NewColumn(values, height, width, 1)
}
