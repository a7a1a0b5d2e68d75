package html

import (
	"context"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/display"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// mostSamples of one layer answer to the pointer, which is about one for each pixel. Of more, every nth is kept.
const mostSamples = 500_000

// panel has the samples under one set of axes.
type panel struct {
	Rect   [4]float64 `json:"rect"`
	World  int        `json:"world"` // its index, or −1 in a plane
	Layers []name     `json:"layers"`
}

// layer is a table of samples.
type layer struct {
	Name  string `json:"name"`
	Shape []int  `json:"shape"`
	// Places has a column for each vertex, along each side of the panel: in points or, in a world, as
	// fractions of its box. A side that the layer lacks has none.
	Places      [][]column `json:"places"`
	Coordinates []reading  `json:"coordinates"`
	Values      []reading  `json:"values"`
}

// reading is one line of what the pointer shows. Several columns are the vertices of a shape.
type reading struct {
	Name    string   `json:"name"`
	Unit    string   `json:"unit"`
	Columns []column `json:"columns"`
}

// column holds a number for each sample, but only once along the axes that it repeats on.
type column struct {
	Strides []int  `json:"strides"`
	Bits    *words `json:"bits"`            // of float32; or of float64, low half first, if the lag is 2
	Texts   name   `json:"texts,omitempty"` // a list that the numbers index
}

func (p *parcel) panels(ctx context.Context, d *display.Display, s display.State, worlds []*scene.World) ([]panel, error) {
	panels, err := d.Panels(ctx, s)
	if err != nil {
		return nil, err
	}
	described := []panel{}
	for _, at := range panels {
		r := at.Area
		view := d.Views()[at.View]
		one := panel{Rect: [4]float64{float64(r.Min.X), float64(r.Min.Y), float64(r.Max.X), float64(r.Max.Y)}, World: -1, Layers: []name{}}
		sides := planeSides(at)
		if at.Axes == [2]mapping.Atom{} {
			one.World = slices.IndexFunc(worlds, func(w *scene.World) bool { return image.Pt(int(w.Rect.Left), int(w.Rect.Top)) == r.Min })
			if one.World < 0 {
				continue
			}
			sides = boxSides(worlds[one.World].Box)
		}
		frame, err := view.Frame(ctx, at.Selection)
		if err != nil {
			return nil, err
		}
		for _, l := range frame.Layers {
			// The picture shows what was made of these, or nothing; not the samples themselves.
			if l.Crowded || len(l.Shape) > 2 || slices.Contains(l.Shape, 0) || slices.Contains(s.Views[at.View].Hidden, l.Object) {
				continue
			}
			table, err := p.layer(view, l, sides, sealed.Open(at).PicturePlaces(l))
			if err != nil {
				return nil, err
			}
			one.Layers = append(one.Layers, p.json(table))
		}
		described = append(described, one)
	}
	return described, nil
}

// side is a direction of a panel: the axis that runs along it, or −1, and where it puts a value.
type side struct {
	axis  int
	place func(float64) float64
}

func planeSides(p display.Panel) []side {
	sides := []side{
		{-1, func(v float64) float64 { x, _ := p.ToPicture([2]float64{v, v}); return x }},
		{-1, func(v float64) float64 { _, y := p.ToPicture([2]float64{v, v}); return y }},
	}
	for i, atom := range p.Axes {
		if atom != (mapping.Atom{}) {
			sides[i].axis = atom.Axes()[0]
		}
	}
	return sides
}

func boxSides(b *scene.Box) (sides []side) {
	for i, a := range b.Axes {
		sides = append(sides, side{i, func(v float64) float64 { return fraction(a.Values, v) }})
	}
	return sides
}

// fraction tells how far along some values, which ascend or descend, v lies. It carries on past their ends.
func fraction(values []float64, v float64) float64 {
	last := len(values) - 1
	sign := math.Copysign(1, values[last]-values[0])
	i, _ := slices.BinarySearchFunc(values, v, func(a, b float64) int { return int(math.Copysign(1, sign*(a-b))) })
	i = min(max(i, 1), last)
	return (float64(i-1) + (v-values[i-1])/(values[i]-values[i-1])) / float64(last)
}

// layer lists the samples. On a projected map, where a place depends on both coordinates, onMap has them.
func (p *parcel) layer(view *transforms.View, l *transforms.Layer, sides []side, onMap [2][]data.Column) (layer, error) {
	kept := thinning(l.Shape)
	table := layer{Name: strings.TrimSpace(l.Object + " " + l.Series), Places: make([][]column, len(sides)), Coordinates: []reading{}, Values: []reading{}}
	for _, indices := range kept {
		table.Shape = append(table.Shape, len(indices))
	}
	for i, s := range sides {
		table.Places[i] = []column{}
		if s.axis < 0 || l.Space[s.axis] == nil {
			continue
		}
		d := view.Dimension(mapping.Axis(s.axis))
		r := newReading(d, d.Atom, l)
		placed := l.Space[s.axis]
		if onMap[0] != nil {
			placed = onMap[i]
			s.place = func(v float64) float64 { return math.Round(8*v) / 8 } // which packs well
			r.Unit = units.Pretty(l.Quantity(s.axis).Unit)
		}
		for _, c := range placed {
			values, strides := compact(c, kept)
			places := make([]float32, len(values))
			for k, v := range values {
				places[k] = float32(s.place(v))
			}
			table.Places[i] = append(table.Places[i], column{Strides: strides, Bits: pack(p, bits(places), 1)})
		}
		for _, c := range l.Space[s.axis] {
			values, strides := compact(c, kept)
			r.Columns = append(r.Columns, p.column(values, strides, d.Quantity))
		}
		table.Coordinates = append(table.Coordinates, r)
	}
	for _, v := range l.Values {
		c, err := l.Load(v)
		if err != nil {
			return table, err
		}
		d := view.Dimension(v.Atom.Whole())
		r := newReading(d, v.Atom, l)
		values, strides := compact(c, kept)
		r.Columns = []column{p.column(values, strides, d.Quantity)}
		table.Values = append(table.Values, r)
	}
	return table, nil
}

// newReading names what a layer has on a dimension. TWO, which only tells that a sample is there, has no name.
func newReading(d *transforms.Dimension, atom mapping.Atom, l *transforms.Layer) reading {
	r := reading{Name: strings.Join(d.Names, ", "), Unit: units.Pretty(d.Unit)}
	switch {
	case d.Settings.Composite == mapping.Count:
		r.Name, r.Unit = "count", ""
	case slices.Contains(d.Names, l.Series):
		r.Name = l.Series
	case atom.Part > 0 && len(d.Names) == d.Components:
		r.Name = d.Names[atom.Part-1]
	case atom.Part > 0:
		r.Name += "." + "xyz"[atom.Part-1:atom.Part]
	}
	return r
}

// thinning lists the indices to keep along each axis.
func thinning(shape []int) [][]int {
	count := func(step int) int {
		n := 1
		for _, length := range shape {
			n *= (length + step - 1) / step
		}
		return n
	}
	step := 1
	for count(step) > mostSamples {
		step++
	}
	kept := make([][]int, len(shape))
	for axis, length := range shape {
		for i := 0; i < length; i += step {
			kept[axis] = append(kept[axis], i)
		}
	}
	return kept
}

// compact gives the kept samples of a column without its repetitions, and the strides that find them.
func compact(c data.Column, kept [][]int) (values []float64, strides []int) {
	strides = make([]int, len(kept))
	start, count := make([]int, len(kept)), slices.Clone(c.Shape())
	for axis := range kept {
		if !c.Varies(axis) {
			count[axis] = 1
		}
	}
	c = c.Slice(start, count)
	stride := 1
	for axis, indices := range slices.Backward(kept) {
		if count[axis] == 1 {
			continue
		}
		if len(indices) < count[axis] {
			c = c.Take(axis, indices)
		}
		strides[axis], stride = stride, stride*len(indices)
	}
	return c.Floats(), strides
}

// column stores numbers as float32, unless that would spoil a whole number or lose one's magnitude.
func (p *parcel) column(values []float64, strides []int, q data.Quantity) column {
	c := column{Strides: strides}
	switch {
	case q.Labels != nil:
		c.Texts = p.json(q.Labels)
	case q.Calendar != "":
		var dates []string
		values, dates = spellDates(values, q.Calendar)
		c.Texts = p.json(dates)
	}
	needsMore := func(v float64) bool {
		short := float64(float32(v))
		return short != v && (v == math.Trunc(v) || math.Abs(short-v) > 1e-6*math.Abs(v))
	}
	lag := 1
	if slices.ContainsFunc(values, needsMore) {
		lag = 2
	}
	raw := make([]uint32, 0, lag*len(values))
	for _, v := range values {
		if wide := math.Float64bits(v); lag == 2 {
			raw = append(raw, uint32(wide), uint32(wide>>32))
		} else {
			raw = append(raw, math.Float32bits(float32(v)))
		}
	}
	c.Bits = pack(p, raw, lag)
	return c
}

// spellDates turns dates into indices of texts, since the page knows no calendar.
func spellDates(dates []float64, kind string) (indices []float64, texts []string) {
	known := map[float64]float64{}
	indices = slices.Clone(dates)
	texts = []string{}
	for i, date := range dates {
		if math.IsNaN(date) {
			continue
		}
		if _, ok := known[date]; !ok {
			known[date] = float64(len(texts))
			texts = append(texts, strings.Replace(calendar.Format(kind, date), "T", " ", 1))
		}
		indices[i] = known[date]
	}
	return indices, texts
}
