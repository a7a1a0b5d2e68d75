package gif

import (
	"image"
	"image/color"
	"maps"
	"slices"

	"github.com/avid/avid/internal/render/pixel"
)

// Census weighs the colours of some frames, to choose a palette for them all.
type Census map[uint32]float64

// Count adds the pixels of a frame. Those in flat areas weigh more, since an error shows there as
// banding, and hardly at all along an edge.
func (c Census) Count(frame *image.RGBA) {
	const flatWeight = 8
	for y := range frame.Rect.Dy() {
		for row := pixel.Row(frame, y); len(row) > 0; {
			run := 1
			for run < len(row) && row[run] == row[0] {
				run++
			}
			c[row[0]&rgbMask] += float64(1 + flatWeight*(run-1))
			row = row[run:]
		}
	}
}

// Expect adds colours that other frames may have. Together they weigh a share of what has been counted.
func (c Census) Expect(colors []color.NRGBA) {
	const share = 0.1
	total := 0.0
	for _, weight := range c {
		total += weight
	}
	for _, colour := range colors {
		colour.A = 255
		c[pixel.From(colour)&rgbMask] += max(share*total/float64(len(colors)), 1)
	}
}

// Palette chooses colours of least squared error: it splits the worst cluster until there are enough,
// then refines them by k-means. Entries that are left over go to a coarse cube, for colours never seen.
func (c Census) Palette() *Palette {
	shades := make([]shade, 0, len(c))
	for _, colour := range slices.Sorted(maps.Keys(c)) {
		shades = append(shades, shade{unpack(colour), c[colour]})
	}
	colors := divide(shades)
	for range 3 {
		clusters := make([]cluster, len(colors))
		for _, s := range shades {
			clusters[colors.nearest(s.colour)].add(s)
		}
		colors = centres(clusters)
	}
	side := int32(6)
	for int(side*side*side) > paletteSize-len(colors) {
		side--
	}
	for i := int32(0); side > 1 && i < side*side*side; i++ {
		colors = append(colors, rgb{i % side * 255 / (side - 1), i / side % side * 255 / (side - 1), i / side / side * 255 / (side - 1)})
	}
	return newPalette(newLadder(colors))
}

type shade struct {
	colour rgb
	weight float64
}

// cluster sums up the shades that share an entry of the palette.
type cluster struct {
	weight        float64
	sums, squares [3]float64
	heaviest      shade
}

func (c *cluster) add(s shade) {
	c.weight += s.weight
	for axis, v := range s.colour {
		c.sums[axis] += s.weight * float64(v)
		c.squares[axis] += s.weight * float64(v*v)
	}
	if s.weight > c.heaviest.weight {
		c.heaviest = s
	}
}

// centre is the mean, unless one shade outweighs the rest: a background or a category stays exact.
func (c *cluster) centre() (mean rgb) {
	if 2*c.heaviest.weight > c.weight {
		return c.heaviest.colour
	}
	for axis, sum := range c.sums {
		mean[axis] = int32(sum/c.weight + 0.5)
	}
	return mean
}

func centres(clusters []cluster) ladder {
	var colors []rgb
	for _, c := range clusters {
		if c.weight > 0 {
			colors = append(colors, c.centre())
		}
	}
	return newLadder(colors)
}

// box is a cluster that can be split.
type box struct {
	cluster
	shades []shade
	axis   int     // along which the shades spread most
	spread float64 // their squared error along it
}

func newBox(shades []shade) box {
	b := box{shades: shades}
	for _, s := range shades {
		b.add(s)
	}
	for axis, sum := range b.sums {
		if spread := float64(importance[axis]) * (b.squares[axis] - sum*sum/b.weight); len(shades) > 1 && spread > b.spread {
			b.axis = axis
			b.spread = spread
		}
	}
	return b
}

// split parts the shades at their mean.
func (b box) split() (low, high box) {
	mean := b.sums[b.axis] / b.weight
	n := 0
	for i, s := range b.shades {
		if float64(s.colour[b.axis]) < mean {
			b.shades[i], b.shades[n] = b.shades[n], s
			n++
		}
	}
	n = min(max(n, 1), len(b.shades)-1) // in case the mean has rounded to an end
	return newBox(b.shades[:n]), newBox(b.shades[n:])
}

func divide(shades []shade) ladder {
	boxes := []box{newBox(shades)}
	for len(boxes) < paletteSize {
		worst := 0
		for i := range boxes {
			if boxes[i].spread > boxes[worst].spread {
				worst = i
			}
		}
		if boxes[worst].spread == 0 {
			break
		}
		low, high := boxes[worst].split()
		boxes = append(boxes, high)
		boxes[worst] = low
	}
	clusters := make([]cluster, len(boxes))
	for i, b := range boxes {
		clusters[i] = b.cluster
	}
	return centres(clusters)
}
