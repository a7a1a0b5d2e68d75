package tiff

import (
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// paletteOf gives a page's colours, or nil if its indices are themselves the measurement: under a
// ramp of greys, or under ImageJ's lookup table.
func paletteOf(d directory, p *page) [][3]uint8 {
	table := d.numbers(tagColourMap)
	n := len(table) / 3
	if n == 0 || p.bits > 16 || p.format != unsignedFormat || strings.HasPrefix(d.text(tagDescription), "ImageJ=") {
		return nil
	}
	red, green, blue := table[:n], table[n:2*n], table[2*n:3*n]
	used := n // a short palette is padded with black
	for used > 1 && red[used-1] == 0 {
		used--
	}
	if slices.Equal(red, green) && slices.Equal(red, blue) && slices.IsSorted(red[:used]) {
		return nil
	}
	shift := 8
	if slices.Max(table) < 256 { // some writers store bytes
		shift = 0
	}
	colours := make([][3]uint8, 1<<p.bits)
	for i := range min(n, len(colours)) {
		colours[i] = [3]uint8{uint8(int(red[i]) >> shift), uint8(int(green[i]) >> shift), uint8(int(blue[i]) >> shift)}
	}
	return colours
}

// offerColours adds a map of classes again, in the colours of its palette.
func offerColours(file *source.File, palette [][3]uint8) {
	classes := file.Grid.Vars[0]
	colours := &source.Var{
		Quantity:  data.Quantity{Name: "colour"},
		Dims:      append(slices.Clone(classes.Dims), lattice.SharedChannels(file.Grid, 3, lattice.Colour)),
		Whole:     true,
		Auxiliary: true,
		Source: block.Recoded[float32]{Stored: oneChannel{classes.Source}, In: 1, Out: 3, Pixel: func(in []float64, out []float32) {
			for i := range out {
				out[i] = float32(math.NaN())
				if 0 <= in[0] && in[0] < float64(len(palette)) {
					out[i] = float32(palette[int(in[0])][i])
				}
			}
		}},
	}
	file.Grid.Vars = append(file.Grid.Vars, colours)
	file.Notes = append(file.Notes, "its palette gives each class a colour, which --show colour draws")
}

// oneChannel gives a source a last axis of length 1.
type oneChannel struct{ data.Source }

func (c oneChannel) Read(start, count []int) (data.Column, error) {
	box, err := c.Source.Read(start[:len(start)-1], count[:len(count)-1])
	if err != nil {
		return box, err
	}
	return box.Reshape(count...), nil
}
