// Package data holds data objects: lazy columns of native samples, arranged as their type says.
//
// An object has no value for each sample. Each array of its type adds index axes, and each scalar is a
// Field over some of the axes around it. A MISSING tuple is one whose scalars are all MISSING; a MISSING
// array is that too, or else is empty.
package data

import (
	"github.com/avid/avid/internal/base/sealed"
	"github.com/avid/avid/typelang"
)

// Object is a named value of a type.
type Object struct {
	Name string
	Type *typelang.Type
	Root *Node
	// Caption, unless empty, is what a legend calls the object.
	Caption string
}

// Node is the data of one node of the type, for all the states of the arrays around it at once.
type Node struct {
	// Fields has one entry for each component of a scalar, or of an array's domain, whose states it holds.
	// A domain's states differ within each array, and need not be in order. TWO is 1 or MISSING.
	Fields []Field

	// Axes are those that an array adds: one or, for a grid over REAL2D or REAL3D, one a component.
	Axes []*Axis
	// Placement turns the states of an oblique grid, which run along its axes, into true positions.
	Placement *Affine
	Range     *Node

	Elems []*Node // of a tuple
}

// Affine maps a position p to M[i][0]·p[0] + M[i][1]·p[1] + M[i][2]·p[2] + M[i][3].
type Affine [3][4]float64

// Apply maps one position.
func (m *Affine) Apply(p [3]float64) (q [3]float64) {
	for i, row := range m {
		q[i] = row[0]*p[0] + row[1]*p[1] + row[2]*p[2] + row[3]
	}
	return q
}

// Axis is an index. Fields share an axis by pointing to the same one.
//
// A dense axis is the same under all the axes around it. A ragged axis lays the arrays of all its
// Parent's indices end to end, so a field over it does not list the parent among its axes. The parent is
// the innermost axis around it, and every axis further out is an ancestor of the parent.
type Axis struct {
	Len     int
	Parent  *Axis
	Offsets []int // of a ragged axis: Parent's index i owns Offsets[i] up to Offsets[i+1]

	meshed //nolint:unused // package meshaxis reaches it through its promoted methods
}

// meshed holds the cells that connect the samples along an axis, if a file gives any.
type meshed = sealed.Box[any] //nolint:unused // see Axis

// Source gives samples on demand. It is safe for concurrent use.
type Source interface {
	// Read returns the box that begins at start and is count long on each axis. The box is not empty.
	// Read neither keeps nor changes its arguments, and the result stays valid.
	Read(start, count []int) (Column, error)
}

// Field is one number for each combination of its axes. It is the same along every other axis.
type Field struct {
	Axes   []*Axis // in the order of storage, slowest first
	Source Source
	Quantity
}

// Quantity says what a field's numbers mean.
type Quantity struct {
	Name    string // in the file
	Caption string // a long name, if the file has one
	Method  string // how a formula reduced them, for a subtitle: "mean of tos over time"
	Unit    string
	// Difference marks temperatures that are differences, so that a change of unit only scales them.
	Difference bool
	// Calendar is set for dates, which count seconds from 1970-01-01 UTC in that CF calendar.
	Calendar string
	// Labels is set for text, whose numbers are indices into it. Its entries differ.
	Labels []string
	// Ordered tells that the order of Labels was declared. Otherwise it is that of first appearance.
	Ordered bool
	Role    Role
	// Projection is a PROJ string, or a code such as EPSG:32633. On an Easting or a Northing it says where
	// they lie on the earth. On a Longitude or a Latitude it is that of their grid, and their map's default.
	Projection string
	// Bounds, if the file states them, has the two ends of each cell of a field over one axis.
	Bounds [][2]float64
}

// Role marks the quantities that are drawn or weighted in their own way.
type Role uint8

// The roles.
const (
	Plain     Role = iota
	Longitude      // degrees east
	Latitude       // degrees north
	Downward       // grows down the page: a picture's row, a depth, a pressure level
	Direction      // degrees round the compass, so that 359 lies beside 0
	Easting        // x on the plane of a Projection
	Northing       // y on the plane of a Projection
	AlongGrid      // a vector's component along an axis of its grid, and not to the east or north
)

// Shape gives the length of each axis.
func (f Field) Shape() []int {
	shape := make([]int, len(f.Axes))
	for i, a := range f.Axes {
		shape[i] = a.Len
	}
	return shape
}

// Load reads the whole field.
func (f Field) Load() (Column, error) { return Load(f.Source, f.Shape()) }

// Load reads the whole of a source that has the given shape.
func Load(s Source, shape []int) (Column, error) {
	if size(shape) == 0 {
		return NewColumn([]float64{}, shape...), nil
	}
	return s.Read(make([]int, len(shape)), shape)
}

// Computed is a Source whose samples come from a formula. It may have far more of them than could ever
// be visited, so a survey of all frames samples it.
type Computed interface {
	Source
	Computed()
}

// Steps is a Source over one axis that counts from Start by Step, and stores nothing.
type Steps struct{ Start, Step float64 }

// Read computes a stretch of the sequence.
func (s Steps) Read(start, count []int) (Column, error) {
	values := make([]float64, count[0])
	for i := range values {
		values[i] = s.Start + float64(float64(start[0]+i)*s.Step) // the conversion forbids a fused multiply-add
	}
	return NewColumn(values), nil
}
