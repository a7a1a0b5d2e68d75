package raster

import (
	"image"
	"image/color"
	"slices"
	"unsafe"

	"github.com/avid/avid/internal/render/pixel"
	"github.com/avid/avid/internal/scene"
)

func (c canvas) cells(g *scene.Cells) error { return c.grid(g.X, g.Y, g.Colors, len(g.X)-1) }

func (c canvas) picture(p *scene.Picture) error {
	edges := func(from, to float64, n int) []float64 {
		all := make([]float64, n+1)
		for i := range all {
			all[i] = from + (to-from)*float64(i)/float64(n)
		}
		return all
	}
	img := p.Image
	colors := unsafe.Slice((*color.NRGBA)(unsafe.Pointer(unsafe.SliceData(img.Pix))), len(img.Pix)/4)
	return c.grid(edges(p.Rect.Left, p.Rect.Right, img.Rect.Dx()), edges(p.Rect.Top, p.Rect.Bottom, img.Rect.Dy()), colors, img.Stride/4)
}

// grid draws cells whose rows begin stride apart in colors.
func (c canvas) grid(xs, ys []float64, colors []color.NRGBA, stride int) error {
	columns := newSampling(xs, c.scale, c.clip.Min.X, c.clip.Max.X)
	rows := newSampling(ys, c.scale, c.clip.Min.Y, c.clip.Max.Y)
	area := image.Rect(columns.first, rows.first, columns.first+len(columns.pixels), rows.first+len(rows.pixels))
	if area.Empty() {
		return nil
	}
	return c.inBands(area.Min.Y, area.Max.Y, max(len(colors), area.Dx()*area.Dy()/4), func(top, bottom int) {
		line := make([]uint32, area.Dx())
		opaque := false
		var previous []tap
		for y := top; y < bottom; y++ {
			if taps := rows.pixels[y-rows.first]; y == top || !slices.Equal(taps, previous) {
				opaque = sampleLine(line, columns.pixels, taps, colors, stride)
				previous = taps
			}
			row := pixel.Row(c.dst, y)[area.Min.X:area.Max.X]
			if opaque {
				copy(row, line)
				continue
			}
			for x, p := range line {
				row[x] = pixel.Over(p, row[x])
			}
		}
	})
}

// sampleLine gives the colours of one row of pixels, and tells whether all are opaque.
func sampleLine(line []uint32, columns [][]tap, rows []tap, colors []color.NRGBA, stride int) bool {
	all := ^uint32(0)
	for x, taps := range columns {
		if len(taps) == 1 && len(rows) == 1 {
			line[x] = pixel.From(colors[int(rows[0].cell)*stride+int(taps[0].cell)])
		} else {
			line[x] = meanColor(taps, rows, colors, stride)
		}
		all &= line[x]
	}
	return pixel.Opaque(all)
}

func meanColor(columns, rows []tap, colors []color.NRGBA, stride int) uint32 {
	var r, g, b, a float32
	for _, row := range rows {
		cells := colors[int(row.cell)*stride:]
		for _, column := range columns {
			c := cells[column.cell]
			w := row.weight * column.weight * byteValue[c.A]
			r, g, b, a = r+w*byteValue[c.R], g+w*byteValue[c.G], b+w*byteValue[c.B], a+w
		}
	}
	alpha := min(uint32(a+0.5), 255)
	channel := func(sum float32) uint32 { return min(uint32(sum*(1.0/255)+0.5), alpha) }
	return channel(r) | channel(g)<<8 | channel(b)<<16 | alpha<<24
}

// byteValue is quicker than a conversion.
var byteValue = func() (values [256]float32) {
	for i := range values {
		values[i] = float32(i)
	}
	return values
}()

// tap is a cell's part in a pixel, along one axis.
type tap struct {
	cell   int32
	weight float32
}

// sampling tells, along one axis, which cells each pixel shows. Among cells of a pixel or more, that is
// the one under its centre, which keeps edges sharp and colours exact. Smaller ones count by area.
type sampling struct {
	first  int
	pixels [][]tap
}

func newSampling(edges []float64, scale float64, lo, hi int) sampling {
	n := len(edges) - 1
	if n < 1 {
		return sampling{}
	}
	// Cells are walked in ascending order, so the picture does not depend on how they are stored.
	edge := func(i int) float64 { return edges[i] * scale }
	cell := func(i int) int32 { return int32(i) }
	if edges[0] > edges[n] {
		edge = func(i int) float64 { return edges[n-i] * scale }
		cell = func(i int) int32 { return int32(n - 1 - i) }
	}
	first, end := nearest(edge(0)), nearest(edge(n))
	if first == end { // thinner than a pixel, but still to be seen
		first = nearest(edge(0) - 0.5)
		end = first + 1
	}
	s := sampling{first: max(first, lo)}
	s.pixels = make([][]tap, max(min(end, hi)-s.first, 0))
	taps := make([]tap, 0, 2*len(s.pixels))
	i := 0
	for k := range s.pixels {
		left := float64(s.first + k)
		start := len(taps)
		for i < n-1 && edge(i+1) <= left {
			i++
		}
		centre := i
		total := 0.0
		small := false
		for j := i; j < n && edge(j) < left+1; j++ {
			if overlap := min(edge(j+1), left+1) - max(edge(j), left); overlap > 1e-9 {
				taps = append(taps, tap{cell(j), float32(overlap)})
				total += overlap
				small = small || edge(j+1)-edge(j) < 0.999
			}
			if edge(j) < left+0.5 {
				centre = j
			}
		}
		if !small {
			taps = append(taps[:start], tap{cell(centre), 1})
			total = 1
		}
		s.pixels[k] = taps[start:]
		for j := range s.pixels[k] {
			s.pixels[k][j].weight /= float32(total)
		}
	}
	return s
}
