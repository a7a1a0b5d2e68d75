package display

import (
	"cmp"
	"context"
	"image"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/plot/layout"
	"github.com/avid/avid/internal/plot/scale"
	"github.com/avid/avid/internal/render/raster"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
)

// Picture is a state as it was drawn. It tells a viewer what is in it.
type Picture struct {
	Notes []string // what the user should know of this picture

	content
	scale  float64
	stages []*stage
}

type content = sealed.Box[*scene.Scene]

// Image paints the picture, at the Scale of its state.
func (p *Picture) Image(ctx context.Context) (*image.RGBA, error) {
	return raster.Draw(ctx, sealed.Open(p), p.scale)
}

// Legend tells how a picture shows a range atom, and so which Adjustment would change it.
type Legend struct {
	View    int
	Atom    mapping.Atom
	Name    string
	Extent  [2]float64 // of the data
	Range   []float64  // nil for categories, and for contours alone whose levels are given
	Levels  []float64  // nil without contours or bands
	Colored bool

	As    []mapping.As   // how it is drawn
	Ways  [][]mapping.As // how it might well be, if there is a choice
	Scale mapping.Scale  // empty unless it may be linear or logarithmic

	scale scale.Scale
}

// Legends lists those of each view. Where the mapping spares the data a survey, the first call reads one frame.
func (p *Picture) Legends(ctx context.Context) ([]Legend, error) {
	var legends []Legend
	for _, st := range p.stages {
		for _, c := range st.encoding.Channels {
			if st.view.kind == layout.Numbers || c.Has(mapping.RGB) ||
				st.view.kind == layout.Tree && !c.Has(mapping.Color) && !c.Has(mapping.Opacity) { // no range changes an area
				continue
			}
			l := Legend{View: st.index, Atom: c.Atom, Name: c.Name(), As: c.As, Ways: st.encoding.Menu(c), scale: c.Scale}
			l.Colored = c.Keyed(encode.Shades) || c.Keyed(encode.Levels)
			if c.Scale.Kind != scale.Category {
				var err error
				l.Extent, err = st.extentOf(ctx, c)
				if err != nil {
					return nil, err
				}
				if c.Scale.Kind != scale.Date && !c.Directed() && c.Settings.StateCount == 0 { // or the scale would place the states
					l.Scale = cmp.Or(scaleNames[c.Scale.Kind], mapping.LinearScale)
				}
				if len(c.Levels) > 0 {
					l.Levels = c.Levels
				}
				if given := st.view.Dimension(c.Atom).Settings.Levels != nil; !given || len(c.As) > 1 || !c.Has(mapping.Contour) {
					l.Range = []float64{c.Scale.Min, c.Scale.Max}
				}
			}
			legends = append(legends, l)
		}
	}
	return legends, nil
}

var scaleNames = map[scale.Kind]mapping.Scale{scale.Log: mapping.Log, scale.Symlog: mapping.Symlog}

// extentOf gives the least and greatest values of a channel, which no adjustment changes.
func (st *stage) extentOf(ctx context.Context, c *encode.Channel) ([2]float64, error) {
	v := st.view
	x := c.Extent
	if !c.Binned() && v.kind != layout.Tree {
		extents, err := v.legendExtents(ctx)
		if err != nil {
			return [2]float64{}, err
		}
		x = extents[c.Atom]
	}
	if c.Scale.Kind == scale.Log {
		x.Min = x.MinPositive
	}
	if x.Count == 0 || !(x.Min < x.Max) || math.IsInf(x.Max-x.Min, 0) {
		return [2]float64{c.Scale.Min, c.Scale.Max}, nil
	}
	return [2]float64{x.Min, x.Max}, nil
}

// Text spells a value of the atom briefly, without its unit.
func (l Legend) Text(value float64) string {
	if l.scale.Kind == scale.Date {
		return l.scale.Format(value)
	}
	return scale.Number(value)
}

// Shifted gives the levels, all moved along the scale so that one of them goes from one value to another.
func (l Legend) Shifted(from, to float64) []float64 {
	by := l.scale.Forward(to) - l.scale.Forward(from)
	levels := []float64{to}
	for _, level := range l.Levels {
		if moved := l.scale.Backward(l.scale.Forward(level) + by); level != from && !math.IsNaN(moved) && !math.IsInf(moved, 0) {
			levels = append(levels, moved)
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}
