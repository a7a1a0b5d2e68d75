package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/transforms"
)

// Form is the figure that a layer's places and joins make.
type Form uint8

// The forms, in the order in which they are stacked: those that cover the most come first.
const (
	Block    Form = iota // a grid that fills part of a box
	Planes               // a few parallel grids in a box
	Cells                // a flat rectilinear grid, or a strip of one
	Elements             // the cells of an unstructured mesh
	Mesh                 // a curvilinear grid, or a surface
	Bars                 // one value for each category or bin
	Shapes               // scanned polygons, and the bands that joined segments sweep
	Lines                // curves and outlines
	Segments             // scanned, and not joined
	Marks
)

// mostPlanes is the number of unjoined planes past which they are a Block.
const mostPlanes = 12

func (f Form) String() string {
	return [...]string{"a block of cells", "a stack of planes", "cells", "the cells of a mesh", "a surface", "bars", "filled shapes", "lines", "segments", "marks"}[f]
}

// Field reports whether the form covers an area, or fills a space, with a grid.
func (f Form) Field() bool { return f <= Mesh }

// FormOf gives the form to draw a layer in. Samples that could be marks, or else bars or cells, follow their
// series, so that it keeps one form in all its frames.
func (e *Encoding) FormOf(l *transforms.Layer) Form {
	form := e.classify(l)
	if i := e.SeriesOf(l); form == Cells && i >= 0 && e.Series[i].irregular && e.Series[i].scattered {
		return e.Series[i].Form
	}
	if form != Bars && form != Marks || l.Crowded || e.Solid() || e.BarSide(l) < 0 {
		return form
	}
	if i := e.SeriesOf(l); i >= 0 && e.Series[i].Samples > 0 && (e.Series[i].Form == Bars || e.Series[i].Form == Marks) {
		return e.Series[i].Form
	}
	return form
}

// classify reads a form from the geometry of one layer, on a page or in a box.
func (ds Dimensions) classify(l *transforms.Layer) Form {
	if ds.joinsCells(l) {
		return Elements
	}
	if ds.Solid() {
		l = placesOf(l)
	}
	axes, joins := len(l.Shape), Joins(l)
	switch vertices := Vertices(l); {
	case vertices > 2 || vertices == 2 && joins > 0:
		return Shapes
	case vertices == 2:
		return Segments
	case l.Crowded || ds.Plane() == [2]int{-1, -1}:
		return Marks
	case axes == 3 && ds.Solid() && joins == 2 && l.Shape[slices.Index(l.Joined, false)] <= mostPlanes:
		return Planes
	case axes == 3 && ds.Solid():
		return Block
	case ds.tiles(l):
		return Cells
	case !ds.Solid() && (ds.Places(l)[0] == nil || ds.Places(l)[1] == nil):
		return Marks
	case joins == 2 && axes == 2 && slices.Min(l.Shape) > 1:
		return Mesh
	case joins > 0:
		return Lines
	case ds.stands(l) && !ds.Boxed(l):
		return Bars
	}
	return Marks
}

// scatters reports whether a layer is marks or lines that spread both ways, and so more than one row of a grid.
func (ds Dimensions) scatters(l *transforms.Layer, form Form) bool {
	spreads := func(columns []data.Column) bool { span := spanOf(columns); return span[0] < span[1] }
	return (form == Marks || form == Lines) && !l.Crowded && !ds.Solid() && spreads(ds.Places(l)[0]) && spreads(ds.Places(l)[1])
}

// placesOf gives a layer without its values, and without index axes of length 1.
func placesOf(l *transforms.Layer) *transforms.Layer {
	bare := *l
	bare.Values = nil
	squeezed, _ := Squeezed(&bare) // only values can fail to load
	return squeezed
}

// tiles reports whether a layer is a flat rectilinear grid.
func (ds Dimensions) tiles(l *transforms.Layer) bool {
	if ds.Solid() {
		return len(l.Shape) == 2 && FlatAxis(l) >= 0 && Runners(l) != nil
	}
	_, ok := ds.GridAxes(l)
	return ok
}

// stands reports whether each of a layer's separate samples has a category or a bin to itself.
func (ds Dimensions) stands(l *transforms.Layer) bool {
	if ds.Solid() {
		return len(l.Shape) == 2 && l.Placement == nil && Runners(l) != nil
	}
	side := ds.BarSide(l)
	return side >= 0 && ds.alone(l, side)
}

// GridAxes tells which index axis of a rectilinear grid runs across the page and which up it, or -1
// for the side that a strip lacks.
func (ds Dimensions) GridAxes(l *transforms.Layer) (axes [2]int, ok bool) {
	places := ds.Places(l)
	if len(l.Shape) == 1 && (places[0] == nil) != (places[1] == nil) {
		side := len(places[1])
		if side > 1 || len(places[side]) != 1 || len(l.Runs) > 2 || len(l.Values) == 0 {
			return axes, false
		}
		axes[1-side] = -1
		return axes, (Joined(l, 0) || ds.inBins(l, side)) && monotonic(places[side][0].Floats())
	}
	if len(l.Shape) != 2 || len(places[0]) != 1 || len(places[1]) != 1 {
		return axes, false
	}
	fixed := func(side, axis int) bool { return l.Shape[axis] == 1 || !places[side][0].Varies(axis) }
	for across := 1; across >= 0; across-- {
		up := 1 - across
		axes = [2]int{across, up}
		if fixed(0, up) && fixed(1, across) && ds.orderly(l, 0, across) && ds.orderly(l, 1, up) {
			return axes, true
		}
	}
	return axes, false
}

// orderly reports whether an index axis lays cells out along one side of the page.
func (ds Dimensions) orderly(l *transforms.Layer, side, axis int) bool {
	// Curves of one sample each have the strides of a grid too.
	if d := ds.Along(side); d.Measured && !ds.inBins(l, side) && !Joined(l, axis) {
		return false
	}
	return monotonic(Line(ds.Places(l)[side][0], axis))
}

func monotonic(values []float64) bool {
	for i, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) || i > 0 && (v == values[i-1] || v > values[i-1] != (values[1] > values[0])) {
			return false
		}
	}
	return len(values) > 0
}

// BarSide tells along which side of the page separate samples can stand as bars, or -1 if they cannot:
// they need categories or bins there, and a measure on the other side.
func (ds Dimensions) BarSide(l *transforms.Layer) int {
	for side, columns := range ds.Places(l) {
		measure := ds.Along(1 - side)
		if len(columns) == 1 && ds.inBins(l, side) && ds.Places(l)[1-side] != nil && measure.Measured && !discrete(measure) && measure.Calendar == "" {
			return side
		}
	}
	return -1
}

// inBins reports whether a layer's places on one side are categories or bins.
func (ds Dimensions) inBins(l *transforms.Layer, side int) bool {
	return discrete(ds.Along(side)) || l.Edges[ds.Plane()[side]] != nil
}

// Boxed reports whether a layer is part of a box plot: separate values at categories or bins, with several spreads.
func (ds Dimensions) Boxed(l *transforms.Layer) bool {
	return l.Spreads > 1 && Joins(l) == 0 && !ds.Solid() && ds.BarSide(l) >= 0
}

// alone reports whether no two samples share both their place on one side and their category.
func (ds Dimensions) alone(l *transforms.Layer, side int) bool {
	places := ds.Places(l)
	at, lengths := places[side][0].Floats(), places[1-side][0].Floats()
	var kinds []float64
	if i := slices.IndexFunc(l.Values, func(v transforms.Value) bool { d := ds.Of(v.Atom); return d != nil && categorical(d) }); i >= 0 {
		column, err := l.Load(l.Values[i])
		if err != nil {
			return false // drawing reports it
		}
		kinds = column.Floats()
	}
	seen := map[[2]float64]bool{}
	for i, v := range at {
		key := [2]float64{v}
		if kinds != nil {
			key[1] = kinds[i]
		}
		if math.IsNaN(lengths[i]) {
			continue
		}
		if seen[key] {
			return false
		}
		seen[key] = true
	}
	return true
}
