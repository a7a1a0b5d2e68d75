package encode

import (
	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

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

// IsCount reports whether a dimension shows the atom count, or only counts of values.
func IsCount(d *transforms.Dimension) bool { return d.Name == "count" && d.Caption == "count" }

func categorical(d *transforms.Dimension) bool {
	return d.Labels != nil || d.Settings.Scale == mapping.Category
}

func discrete(d *transforms.Dimension) bool { return d != nil && (categorical(d) || d.States != nil) }
