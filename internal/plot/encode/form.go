package encode

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Form is the figure that a layer's places and joins make.
type Form uint8

// The forms, in the order in which they are stacked: those that cover the most come first.
const (
	Cells    Form = iota // a rectilinear grid, or a strip of one
	Mesh                 // a curvilinear grid
	Bars                 // one value for each category or bin
	Shapes               // scanned polygons, and the bands that joined segments sweep
	Lines                // curves and outlines
	Segments             // scanned, and not joined
	Marks
)

// Field reports whether the form covers an area with a grid.
func (f Form) Field() bool { return f == Cells || f == Mesh }

// Dimensions are those of a view.
type Dimensions []*transforms.Dimension

// Of returns the dimension of an atom, or nil.
func (ds Dimensions) Of(atom mapping.Atom) *transforms.Dimension {
	for _, d := range ds {
		if d.Atom == atom.Whole() {
			return d
		}
	}
	return nil
}

// Solid reports whether all three axes are in use.
func (ds Dimensions) Solid() bool {
	return ds.Of(mapping.PX) != nil && ds.Of(mapping.PY) != nil && ds.Of(mapping.PZ) != nil
}

// Plane tells which axis runs across the page and which up it: 0 for X to 2 for Z, or -1 for none.
func (ds Dimensions) Plane() [2]int {
	x, y, z := ds.Of(mapping.PX) != nil, ds.Of(mapping.PY) != nil, ds.Of(mapping.PZ) != nil
	plane := [2]int{-1, -1}
	switch {
	case x:
		plane[0] = 0
	case y && z:
		return [2]int{1, 2}
	}
	switch {
	case y:
		plane[1] = 1
	case z:
		plane[1] = 2
	}
	return plane
}

// Along returns the dimension across the page (side 0) or up it (side 1), or nil.
func (ds Dimensions) Along(side int) *transforms.Dimension {
	if axis := ds.Plane()[side]; axis >= 0 {
		return ds.Of(mapping.Axis(axis))
	}
	return nil
}

// Places gives a layer's columns across the page and up it.
func (ds Dimensions) Places(l *transforms.Layer) (places [2][]data.Column) {
	for side, axis := range ds.Plane() {
		if axis >= 0 {
			places[side] = l.Space[axis]
		}
	}
	return places
}

func categorical(d *transforms.Dimension) bool {
	return d.Labels != nil || d.Settings.Scale == mapping.Category
}

func discrete(d *transforms.Dimension) bool { return d != nil && (categorical(d) || d.States != nil) }

// FormOf reads a layer's form from its geometry.
func (ds Dimensions) FormOf(l *transforms.Layer) Form {
	vertices := max(len(l.Space[0]), len(l.Space[1]), len(l.Space[2]))
	joins := 0
	for _, joined := range l.Joined {
		if joined {
			joins++
		}
	}
	switch {
	case vertices > 2 || vertices == 2 && joins > 0:
		return Shapes
	case vertices == 2:
		return Segments
	case l.Crowded || vertices == 0:
		return Marks
	case ds.Solid():
		return []Form{Marks, Lines, Mesh}[min(joins, 2)]
	}
	places := ds.Places(l)
	if _, ok := ds.GridAxes(l); ok {
		return Cells
	}
	switch {
	case places[0] == nil || places[1] == nil:
		return Marks
	case joins == 2 && len(l.Shape) == 2 && min(l.Shape[0], l.Shape[1]) > 1:
		return Mesh
	case joins > 0:
		return Lines
	case ds.BarSide(l) >= 0:
		return Bars
	}
	return Marks
}

// GridAxes tells which index axis of a rectilinear grid runs across the page and which up it, or -1
// for the side that a strip lacks.
func (ds Dimensions) GridAxes(l *transforms.Layer) (axes [2]int, ok bool) {
	places := ds.Places(l)
	if len(l.Shape) == 1 && (places[0] == nil) != (places[1] == nil) {
		side := len(places[1])
		if side > 1 || len(places[side]) != 1 || len(l.Runs) > 2 || !valued(l) {
			return axes, false
		}
		axes[1-side] = -1
		return axes, (joinedAlong(l, 0) || discrete(ds.Along(side))) && monotonic(places[side][0].Floats())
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
	if d := ds.Along(side); d.Measured && !discrete(d) && !joinedAlong(l, axis) {
		return false
	}
	return monotonic(Line(ds.Places(l)[side][0], axis))
}

// Line gives the samples of a column along one index axis, at the start of the others.
func Line(c data.Column, axis int) []float64 {
	return c.Arrange([]int{axis}, c.Shape()[axis:axis+1]).Floats()
}

func joinedAlong(l *transforms.Layer, axis int) bool { return axis < len(l.Joined) && l.Joined[axis] }

func valued(l *transforms.Layer) bool { return len(l.Values) > 0 }

func monotonic(values []float64) bool {
	for i, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) || i > 0 && (v == values[i-1] || v > values[i-1] != (values[1] > values[0])) {
			return false
		}
	}
	return len(values) > 0
}

// BarSide tells along which side of the page separate samples stand as bars, or -1 if they do not: they
// need categories or bins there, a measure on the other side, and a place of their own each.
func (ds Dimensions) BarSide(l *transforms.Layer) int {
	for side := range 2 {
		along, measure := ds.Along(side), ds.Along(1-side)
		if discrete(along) && measure != nil && measure.Measured && !discrete(measure) && measure.Calendar == "" && ds.alone(l, side) {
			return side
		}
	}
	return -1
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

// Path is a run of joined samples: Count of them, Stride apart from First on.
type Path struct{ First, Stride, Count, Group int }

// Paths lists a layer's paths. A grid has them along its last joined axis. Paths that are parts of one
// outline follow one another, and have one Group.
func Paths(l *transforms.Layer) []Path {
	var paths []Path
	for i := 0; i+1 < len(l.Runs); i++ {
		p := Path{First: l.Runs[i], Stride: 1, Count: l.Runs[i+1] - l.Runs[i], Group: i}
		if l.Groups != nil {
			p.Group = l.Groups[i]
		}
		paths = append(paths, p)
	}
	axis, stride := len(l.Shape)-1, 1
	for ; axis >= 0 && !joinedAlong(l, axis); axis-- {
		stride *= l.Shape[axis]
	}
	if l.Runs != nil || axis < 0 {
		return paths
	}
	for block := 0; block < Samples(l); block += stride * l.Shape[axis] {
		for i := range stride {
			paths = append(paths, Path{First: block + i, Stride: stride, Count: l.Shape[axis], Group: len(paths)})
		}
	}
	return paths
}
