package transforms

import (
	"github.com/avid/avid/data"
	"github.com/avid/avid/mapping"
)

// Frame is what the display shows at one state of T and of each selector.
type Frame struct {
	Layers []*Layer // in the order of the objects; none if all is MISSING here

	view      *View
	selection Selection
	parts     []*part
}

// Layer is a set of samples of one object, with their places, values and joins.
//
// With one index axis it is a list: of separate marks or shapes or, if Runs is set, of paths. With two
// or three it is a grid. A sample shows if its coordinates are all present and so is one of its values,
// or the layer has no values. A sample that does not show breaks the joins through it.
type Layer struct {
	Object string
	Series string // the atom that tells it from the object's other layers, if there are any
	Shape  []int  // the length of each index axis, slowest first

	// Joined tells, for each index axis, whether neighbours are connected. The axis of a grid is not
	// joined if its states are categories or bins.
	Joined []bool
	// Runs cuts a joined list into paths: path i has the samples from Runs[i] up to Runs[i+1].
	Runs []int
	// Groups, if set, is equal for the paths of one array, such as the rings of one polygon.
	Groups []int

	// Space has the coordinates on X, Y and Z, each of the layer's Shape. An axis has no column if the
	// object lacks it, one for points, and one for each vertex of a scanned shape, which is the convex
	// closure of its vertices. Where a grid's column varies along one index axis alone, it ascends or
	// descends strictly. Categories are indices into their Dimension's Labels.
	Space [3][]data.Column
	// Placement, on an oblique grid of three dimensions, turns Space into true positions.
	Placement *data.Affine

	// Edges has, for an axis along which the samples were pooled in bins, the ascending edges of those.
	Edges [3][]float64
	// A coordinate with so many Spreads gives a layer of intervals for each, numbered from 1 by Spread. The
	// last comes first, and after them all comes the layer of the values, whose Spread is 0.
	Spread, Spreads int

	Values []Value // in the order of their atoms

	// Crowded marks are too many to tell apart, and are not yet composited: draw what Bin makes of them.
	Crowded bool

	meshed
	strands []*strand
	pooled  bool // no two of its samples have one place
}

// Value is what the samples of a layer give to one range atom, or to one of its components.
type Value struct {
	Atom   mapping.Atom // such as R1, R2.x, or TWO, which is 1 or MISSING unless its rule counts
	Source data.Source  // of the layer's Shape; a grid of three dimensions is read only on demand
}

// Load reads all the samples of one of the layer's values.
func (l *Layer) Load(v Value) (data.Column, error) { return data.Load(v.Source, l.Shape) }

// Dimension describes a display atom in use: PX, PY, PZ, an Ri or TWO.
type Dimension struct {
	Atom  mapping.Atom
	Names []string // of the application atoms that it shows; "position.x" for a component
	// Quantity is that of the first of them, but Labels has all the categories, in their order.
	data.Quantity
	Components int  // 1, or 2 or 3 for a vector
	Whole      bool // its atoms are integers
	// Measured tells that it shows the values of scalars, not only the states of domains.
	Measured bool
	States   []float64  // ascending; nil if it is continuous
	Limits   [2]float64 // as given; NaN at an end that is not
	Settings mapping.Settings
}
