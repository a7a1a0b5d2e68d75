package tiff

import (
	"slices"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/raster"
	"github.com/avid/avid/internal/read/source"
)

// otherColours names the photometric interpretations whose samples are given as they are stored.
var otherColours = map[int]string{
	whiteIsZero: "with zero for white", 5: "as inks such as CMYK", 8: "in CIE L*a*b*", 9: "in ICC L*a*b*", 10: "in ITU L*a*b*",
	32803: "as a camera's mosaic of colours", 32844: "as logarithms of luminance", 32845: "in LogLuv",
}

// interpret says what a pixel's samples mean. For a map of classes, it gives their palette.
func interpret(file *source.File, d directory, p *page, description *raster.Description, layout *lattice.Layout, value *source.Var) (classColours [][3]uint8) {
	channels := &layout.Axes[raster.BandAxis]
	*channels = lattice.Channels(p.samples, "band")
	extras := d.numbers(tagExtraSamples)
	alpha := p.samples > 1 && len(extras) > 0 && extras[len(extras)-1] != 0
	stated := (p.colours == rgb || p.colours == yCbCr) && (p.samples == 3 || p.samples == 4)
	if alpha {
		value.Source = description.HideClear(file, value.Source)
		channels.AlphaHides = true
	}
	stored := value.Source
	description.Interpret(file, value, stated)

	named := slices.ContainsFunc(description.Bands, func(b raster.Band) bool { return b.Name != "" })
	switch {
	case stated:
		channels.Caption = lattice.Colour
	case p.colours == blackIsZero && p.sample.Kind == block.Uint8 && p.planes == 1 && p.samples == 3 && !named && !description.Scaled():
		channels.Caption = lattice.Colour
	case alpha && p.samples == 2:
		channels.Caption = lattice.GreyAlpha
	case p.colours == palette && p.samples == 1 && description.Scaled(): // a measurement, under a ramp of colours
	case p.colours == palette && p.samples == 1 && !layout.Picture:
		value.Flags = true
		return paletteOf(d, p)
	case p.colours == palette && p.samples == 1:
		if colours := paletteOf(d, p); colours != nil {
			*channels = lattice.Channels(3, lattice.Colour)
			*value = source.Var{Source: block.Painted(stored, 0, colours), Whole: true}
		}
	case otherColours[p.colours] != "":
		file.Notes = append(file.Notes, "the values are as stored, "+otherColours[p.colours])
	}
	return nil
}
