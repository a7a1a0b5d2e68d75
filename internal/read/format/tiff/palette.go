package tiff

import (
	"slices"
	"strings"

	"github.com/avid/avid/data"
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

// painted turns the last axis of a source from one index into red, green and blue.
type painted struct {
	indices data.Source
	colours [][3]uint8
}

func (p painted) Read(start, count []int) (data.Column, error) {
	last := len(count) - 1
	indices, err := p.indices.Read(append(start[:last:last], 0), append(count[:last:last], 1))
	if err != nil {
		return indices, err
	}
	levels := make([]uint8, 0, indices.Len()*count[last])
	for _, i := range indices.Floats() {
		levels = append(levels, p.colours[int(i)%len(p.colours)][start[last]:][:count[last]]...)
	}
	return data.NewColumn(levels, count...), nil
}
