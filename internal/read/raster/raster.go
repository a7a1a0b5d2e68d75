// Package raster is what the formats of geographic images share: where their pixels lie, what their bands'
// numbers stand for, and the files beside them that say so.
package raster

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
)

// Description is what is known of an image besides its pixels.
type Description struct {
	Place  *Place // nil if it has none
	System System
	Bands  []Band
	Kind   block.Kind // of the stored samples, or one that is wider
}

// Place is the position of the first pixel's centre, and the moves to the next column and the next row.
type Place struct{ Origin, Across, Down [3]float64 }

// FromCorner gives the place whose Origin was given as the outer corner of the first pixel.
func (p Place) FromCorner() *Place {
	for world := range p.Origin {
		p.Origin[world] += (p.Across[world] + p.Down[world]) / 2
	}
	return &p
}

// System is a coordinate system. Its zero value is none.
type System struct {
	Projection *geo.Projection
	Unknown    error  // why one that is stated has no Projection
	Unit       string // of its coordinates, if the file names one
}

// Stated reports whether a file names the system, known to us or not.
func (s System) Stated() bool { return s.Projection != nil || s.Unknown != nil }

// Length gives the unit of projected coordinates, or "" if it has no name.
func (s System) Length() string {
	if s.Unit != "" || s.Projection == nil || s.Projection.Angular() {
		return s.Unit
	}
	for _, term := range strings.Fields(s.Projection.String()) {
		if name, ok := strings.CutPrefix(term, "+units="); ok {
			return strings.Replace(name, "us-", "US survey ", 1)
		}
		if metres, ok := strings.CutPrefix(term, "+to_meter="); ok {
			return map[string]string{"1": "m", "1000": "km", "0.3048": "ft", "0.304800": "US survey ft"}[metres[:min(len(metres), 8)]]
		}
	}
	return "m"
}

// NoteUnknown names a system that is stated, and not known.
func (s System) NoteUnknown(file *source.File) {
	if s.Unknown != nil {
		file.Note(fmt.Sprintf("%v, so it is shown on its own axes", s.Unknown))
	}
}

// Band says what the numbers of one band stand for.
type Band struct {
	Name, Unit    string
	Scale, Offset float64   // a Scale of 0 means 1
	NoData        []float64 // as stored
	Classes       []source.Meaning
}

func (b Band) scale() float64 { return cmp.Or(b.Scale, 1) }

// Scaled reports whether any band's values differ from those stored.
func (d *Description) Scaled() bool {
	return slices.ContainsFunc(d.Bands, func(b Band) bool { return b.scale() != 1 || b.Offset != 0 })
}

// The axes of a layout, fastest first. Any others follow them.
const BandAxis, ColumnAxis, RowAxis = 0, 1, 2

// Locate puts a layout's columns and rows at their place. Without one, it is a picture.
func (d *Description) Locate(file *source.File, layout *lattice.Layout) {
	layout.Picture = d.Place == nil
	if layout.Picture {
		return
	}
	x := &layout.Axes[ColumnAxis]
	y := &layout.Axes[RowAxis]
	x.Direction, y.Direction = d.Place.Across, d.Place.Down
	x.Unit, y.Unit = d.System.Length(), d.System.Length()
	layout.Origin = d.Place.Origin
	layout.Projection = d.System.Projection
	d.System.NoteUnknown(file)
}

// Interpret gives a variable, whose last axis is the bands, the values and the words that they stand for.
// Bands that are the parts of a colour are MISSING only together, since a colour may well have a zero in it.
func (d *Description) Interpret(file *source.File, value *source.Var, colour bool) {
	first := d.Bands[0]
	alike := !slices.ContainsFunc(d.Bands, func(b Band) bool {
		return b.scale() != first.scale() || b.Offset != first.Offset || !slices.Equal(b.NoData, first.NoData)
	})
	switch {
	case colour && first.NoData != nil:
		value.Source = hide(value.Source, d.Kind, len(d.Bands), len(d.Bands), func(pixel []float64) bool {
			return d.Bands[0].lacks(pixel[0]) && d.Bands[1].lacks(pixel[1]) && d.Bands[2].lacks(pixel[2])
		})
		if d.Scaled() {
			value.Source = d.bandByBand(value.Source, false)
		}
	case alike:
		value.Source = block.Unpack(value.Source, first.scale(), first.Offset, first.NoData...)
	default:
		value.Source = d.bandByBand(value.Source, true)
	}
	for _, b := range d.Bands {
		value.Whole = value.Whole && block.IsWhole(b.scale(), b.Offset)
	}
	d.name(file, value)
}

// lacks reports whether a stored sample stands for no data. That is written in decimal, and may mean the nearest float32.
func (b Band) lacks(stored float64) bool {
	return slices.ContainsFunc(b.NoData, func(x float64) bool { return x == stored || float64(float32(x)) == stored })
}

func (d *Description) bandByBand(stored data.Source, mask bool) data.Source {
	return block.Recoded[float64]{Stored: stored, In: len(d.Bands), Out: len(d.Bands), Pixel: func(in, out []float64) {
		for i, b := range d.Bands {
			out[i] = float64(in[i]*b.scale()) + b.Offset // the conversion forbids a fused multiply-add
			if mask && b.lacks(in[i]) {
				out[i] = math.NaN()
			}
		}
	}}
}

// name gives a variable its bands' unit and name if they agree, and otherwise lists them in a note.
func (d *Description) name(file *source.File, value *source.Var) {
	first := d.Bands[0]
	if !slices.ContainsFunc(d.Bands, func(b Band) bool { return b.Unit != first.Unit }) {
		value.Unit = cmp.Or(first.Unit, value.Unit)
	}
	if len(d.Bands) == 1 {
		value.Caption = first.Name
		if first.Classes != nil && !d.Scaled() {
			value.Flags = true
			value.Meanings = first.Classes
		}
		return
	}
	var names []string
	for i, b := range d.Bands {
		if b.Unit != "" && value.Unit == "" {
			b.Name = strings.TrimSpace(b.Name + " in " + b.Unit)
		}
		if b.Name != "" {
			names = append(names, fmt.Sprintf("%d is %s", i, b.Name))
		}
	}
	if names != nil {
		file.Notes = append(file.Notes, "of its channels, "+diag.List(names))
	}
}

// hide makes the first n samples MISSING in each pixel that is hidden.
func hide(stored data.Source, kind block.Kind, samples, n int, hidden func(pixel []float64) bool) data.Source {
	if kind.Size() <= 2 {
		return hideAs[float32](stored, samples, n, hidden)
	}
	return hideAs[float64](stored, samples, n, hidden)
}

func hideAs[F float32 | float64](stored data.Source, samples, n int, hidden func(pixel []float64) bool) data.Source {
	return block.Recoded[F]{Stored: stored, In: samples, Out: samples, Pixel: func(in []float64, out []F) {
		for i, x := range in {
			out[i] = F(x)
		}
		if hidden(in) {
			for i := range n {
				out[i] = F(math.NaN())
			}
		}
	}}
}

// HideClear makes the other bands of a pixel MISSING where its last, the alpha, is zero. The file gets a note once
// two pixels that show have been read with different alphas.
func (d *Description) HideClear(file *source.File, stored data.Source) data.Source {
	var first atomic.Uint64 // the bits of an alpha
	var partial atomic.Bool
	file.Late = append(file.Late, func() []string {
		if !partial.Load() {
			return nil
		}
		return []string{"some pixels are partly clear, and are drawn as if they were opaque"}
	})
	last := len(d.Bands) - 1
	return hide(stored, d.Kind, len(d.Bands), last, func(pixel []float64) bool {
		alpha := math.Float64bits(pixel[last])
		if alpha != 0 && alpha != first.Load() && !partial.Load() {
			first.CompareAndSwap(0, alpha)
			if alpha != first.Load() {
				partial.Store(true)
			}
		}
		return pixel[last] == 0
	})
}

// Stretch gives a picture's rows the height, in columns, that its pixels to a unit of length across and down call for.
func Stretch(layout *lattice.Layout, across, down float64) {
	const rounding, most = 0.005, 1000
	if ratio := across / down; math.Abs(ratio-1) > rounding && 1.0/most < ratio && ratio < most {
		layout.Axes[RowAxis].Direction = [3]float64{1: ratio}
	}
}
