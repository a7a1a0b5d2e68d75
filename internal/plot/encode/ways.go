package encode

import (
	"slices"

	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Way is all that is known of one value of `as`, apart from how flat and solid draw it.
type Way struct {
	As  mapping.As
	Key Key // that explains it in the legend

	traits     trait
	reads      string // the settings that it has a use for, of those that some ways have none for
	components int    // that it needs at least
	needs      need
	fallback   mapping.As          // for samples that do not meet its needs
	extent     func(*Channel) bool // whether it takes a scale from the data; nil for always
	// A viewer offers it alone on some occasions, and over colours on some of those.
	menu, overColor occasion
}

// ways is the one table of them, in the order of a menu.
var ways = []Way{
	{
		As: mapping.Vector, Key: Arrow, traits: directed | overlays | glyph, components: 2, reads: "range",
		menu: flows, overColor: flows,
	},
	{
		As: mapping.Streamline, Key: Arrow, traits: directed | overlays, components: 2, reads: "seeds",
		needs: aGrid, fallback: mapping.Vector, extent: ifNamed,
		menu: flows, overColor: flows,
	},
	{
		As: mapping.Color, Key: Shades, traits: paints, reads: "colormap range scale",
		menu: flows | flatGrids | solidGrids | numberedMarks | namedMarks,
	},
	{
		As: mapping.Contour, Key: Levels, traits: levelled | overlays, reads: "colormap range scale levels method",
		needs: numbersOnAGrid, fallback: mapping.Color, extent: unlessLevelsGiven,
		menu: flatGrids | solidGrids, overColor: flatGrids | solidGrids,
	},
	{
		As: mapping.Bands, Key: Shades, traits: paints | levelled, reads: "colormap range scale levels method",
		needs: numbers, fallback: mapping.Color, extent: unlessLevelsGiven,
		menu: flatGrids,
	},
	{
		As: mapping.Slices, Key: Shades, reads: "colormap range scale planes",
		needs: aBlock, fallback: mapping.Color,
		menu: solidGrids,
	},
	{
		As: mapping.Edges, Key: Shades, traits: overlays, reads: "colormap range scale",
		needs: aMesh, fallback: mapping.Color,
		menu: meshes, overColor: meshes,
	},
	{
		As: mapping.Size, Key: Sizes, traits: modifies | overlays | glyph, reads: "range scale",
		needs: fewSamples, fallback: mapping.Color,
		menu: numberedMarks, overColor: numberedMarks,
	},
	{
		As: mapping.Opacity, Key: Fades, traits: modifies, reads: "range scale",
		menu: numberedMarks,
	},
	{
		As: mapping.Label, Key: Name, traits: modifies | overlays | glyph, extent: ifNamed,
		needs: fewSamples, fallback: mapping.Color,
		menu: numberedMarks | namedMarks, overColor: namedMarks,
	},
	{As: mapping.RGB, traits: paints, components: 3, reads: "range"},
}

// WayOf finds a way in the table.
func WayOf(as mapping.As) Way {
	return ways[slices.IndexFunc(ways, func(w Way) bool { return w.As == as })]
}

// Key is a kind of entry in a legend.
type Key uint8

// The keys. The zero Key is none.
const (
	Shades Key = iota + 1 // a colour bar, or a list of categories
	Fades                 // a bar of opacities
	Levels
	Sizes
	Arrow
	Name // the caption alone
)

// Keyed reports whether any of the channel's ways has some key.
func (c *Channel) Keyed(key Key) bool {
	return slices.ContainsFunc(c.As, func(as mapping.As) bool { return WayOf(as).Key == key })
}

type trait uint8

const (
	paints trait = 1 << iota
	levelled
	directed
	overlays
	modifies
	glyph
)

// The ways that have each trait. Code asks for these, so that a new way needs no new test there.
var (
	Paints   = having(paints)   // they give each sample its colour
	Levelled = having(levelled) // they cut the values at levels
	Directed = having(directed) // they show a direction, and carry their channel's colour
	Overlays = having(overlays) // they need no cells under them
	Modifies = having(modifies) // they leave a series its own colour
	Glyphs   = having(glyph)    // they reach beyond their samples
)

func having(t trait) (found []mapping.As) {
	for _, w := range ways {
		if w.traits&t != 0 {
			found = append(found, w.As)
		}
	}
	return found
}

// occasion is a kind of channel that has a menu of its own.
type occasion uint8

const (
	flows occasion = 1 << iota // vectors on a grid
	flatGrids
	solidGrids
	numberedMarks
	namedMarks
	meshes // it comes with another
)

// need is what a way asks of a channel's samples.
type need struct {
	text    string
	numbers bool
	apart   bool // they are not binned into the points of a page
	mesh    bool
	axes    int // of a grid, each with several samples
}

var (
	numbers        = need{text: "numbers", numbers: true}
	aGrid          = need{text: "a grid of at least 2 by 2", axes: 2}
	numbersOnAGrid = need{text: "numbers on a grid of at least 2 by 2", numbers: true, axes: 2}
	fewSamples     = need{text: "marks that can be told apart", apart: true}
	aMesh          = need{text: "the cells of a mesh", mesh: true}
	aBlock         = need{text: "a grid that fills three axes", axes: 3}
)

// suits reports whether a channel meets the way's needs. One whose samples have not been seen may.
func (w Way) suits(c *Channel, ds Dimensions) bool {
	room := len(slices.DeleteFunc(slices.Clone(ds), func(d *transforms.Dimension) bool { return d.Atom.Kind != mapping.Space }))
	if w.needs.numbers && categorical(c.Dimension) || room < w.needs.axes {
		return false
	}
	if w.needs.mesh {
		return len(c.Parts) == 0 || c.Parts.any(Part.isMesh)
	}
	if w.needs.apart {
		return ds.Solid() || len(c.Parts) == 0 || c.Parts.any(func(p Part) bool { return !p.Crowded })
	}
	return w.needs.axes == 0 || len(c.Parts) == 0 || c.Parts.any(func(p Part) bool {
		switch {
		case p.Crowded: // they are binned
			return true
		case p.Form == Planes:
			return w.needs.axes == 2
		case p.Form == Bars || p.Form == Lines: // in a box, ways are draped over the grid of their samples
			return ds.Solid() && p.Axes >= w.needs.axes
		}
		return p.Form.Field() && p.Axes >= w.needs.axes
	})
}

func unlessLevelsGiven(c *Channel) bool { return c.Settings.Levels == nil }

func ifNamed(c *Channel) bool { return categorical(c.Dimension) }
