package gif

import (
	"bytes"
	"cmp"
	"image"
	"slices"
	"sync/atomic"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/stream"
)

const (
	paletteSize = 255
	memoBits    = 17
	rgbMask     = 1<<24 - 1
)

// rgb has channels from 0 to 255.
type rgb [3]int32

func unpack(p uint32) rgb { return rgb{int32(p & 255), int32(p >> 8 & 255), int32(p >> 16 & 255)} }

// importance weights the squared error in each channel, roughly as the eye does.
var importance = rgb{3, 4, 2}

func (c rgb) distance(o rgb) int32 {
	r, g, b := c[0]-o[0], c[1]-o[1], c[2]-o[2]
	return importance[0]*r*r + importance[1]*g*g + importance[2]*b*b
}

// ladder is a set of colours in order of green, which lets a search stop early.
type ladder []rgb

func newLadder(colors []rgb) ladder {
	slices.SortFunc(colors, func(a, b rgb) int { return cmp.Or(cmp.Compare(a[1], b[1]), slices.Compare(a[:], b[:])) })
	return slices.Compact(colors)
}

func (l ladder) nearest(c rgb) (best int) {
	start, _ := slices.BinarySearchFunc(l, c[1], func(o rgb, green int32) int { return int(o[1] - green) })
	least := int32(1 << 30)
	for _, way := range [2]struct{ from, step int }{{start, 1}, {start - 1, -1}} {
		for i := way.from; 0 <= i && i < len(l); i += way.step {
			if green := l[i][1] - c[1]; importance[1]*green*green >= least {
				break
			}
			if d := c.distance(l[i]); d < least {
				best = i
				least = d
			}
		}
	}
	return best
}

// Palette gives each colour the nearest of its own. It is safe for concurrent use.
type Palette struct {
	colors ladder
	memo   [1 << memoBits]atomic.Uint32 // hashed by colour: that colour, with its index in the top byte
}

func newPalette(colors ladder) *Palette {
	p := &Palette{colors: colors}
	p.search(0) // an empty slot reads as black, so black's own must not be empty
	return p
}

func (p *Palette) slot(colour uint32) *atomic.Uint32 {
	return &p.memo[colour*0x9e3779b1>>(32-memoBits)]
}

func (p *Palette) index(colour uint32) uint8 {
	colour &= rgbMask
	if known := p.slot(colour).Load(); known&rgbMask == colour {
		return uint8(known >> 24)
	}
	return p.search(colour)
}

func (p *Palette) search(colour uint32) uint8 {
	i := p.colors.nearest(unpack(colour))
	p.slot(colour).Store(colour | uint32(i)<<24)
	return uint8(i)
}

// indexAll gives the indices of a rectangle's pixels, row by row.
func (p *Palette) indexAll(indices []uint8, frame *image.RGBA, r image.Rectangle) {
	var above []uint32
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := pixel.Row(frame, y)[r.Min.X:r.Max.X]
		start := (y - r.Min.Y) * r.Dx()
		out := indices[start:][:len(row)]
		if bytes.Equal(stream.Bytes(row), stream.Bytes(above)) {
			copy(out, indices[start-len(row):])
			continue
		}
		last := row[0]
		index := p.index(row[0])
		for x, colour := range row {
			if colour != last {
				last = colour
				index = p.index(colour)
			}
			out[x] = index
		}
		above = row
	}
}

// indexChanges is indexAll, except that pixels equal to the previous frame's are transparent.
func (p *Palette) indexChanges(indices []uint8, frame, previous *image.RGBA, r image.Rectangle) {
	for y := r.Min.Y; y < r.Max.Y; y++ {
		row := pixel.Row(frame, y)[r.Min.X:r.Max.X]
		before := pixel.Row(previous, y)[r.Min.X:][:len(row)]
		out := indices[(y-r.Min.Y)*len(row):][:len(row)]
		for x, colour := range row {
			out[x] = unchanged
			if colour != before[x] {
				out[x] = p.index(colour)
			}
		}
	}
}
