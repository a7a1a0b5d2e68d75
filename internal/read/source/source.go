// Package source is the contract between the readers, one package a format, and the code that binds
// what they read to types.
package source

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/stream/meshaxis"
)

// File is an open data file. One of Grid, Table and Tree is set, but a Tree that is a list of flat
// records, or has one for its features' properties, gives them as a Table too.
type File struct {
	Path   string
	Format string
	Grid   *Grid
	Table  *Table
	Tree   Tree
	Matrix *Grid             // the numbers of a Table or a Tree again, if they are an image
	Notes  []string          // what the user should know of how it was read
	Late   []func() []string // more notes, which depend on what has been read so far
	Others []string          // other paths that it reads, such as a detached header's samples
	Close  func() error      // nil if nothing stays open

	Patient Patient // of its positions, if they are a patient's
}

// Patient is a convention for positions in a body: the initials of the sides that x, y and z grow towards.
type Patient string

// The conventions of DICOM and of NIfTI.
const (
	LPS Patient = "LPS" // left, posterior, superior
	RAS Patient = "RAS" // right, anterior, superior
)

// Note adds a note, unless the file has it already.
func (f *File) Note(text string) {
	if !slices.Contains(f.Notes, text) {
		f.Notes = append(f.Notes, text)
	}
}

// LateNotes gives the late notes as they now stand.
func (f *File) LateNotes() (notes []string) {
	for _, late := range f.Late {
		notes = append(notes, late()...)
	}
	return notes
}

// Grid is a set of variables over shared dimensions.
type Grid struct {
	Title string
	Dims  []*Dim
	Vars  []*Var

	// Space is set by a format without names, which binds by position. It lists the spatial dimensions,
	// x first; they are called x, y and z, a series is t, and the variable is value. Colour or vector
	// components lie along a dimension called channel.
	Space []*Dim
	// Placement is set if the grid is oblique. It maps the coordinates of Space to true positions.
	Placement *data.Affine
	// Solid is set for a single slice that has a place in space. It is the same samples over three dimensions.
	Solid *Grid
	// Cells holds the variables that lie between the points of Space, where Vars has those on the points.
	Cells *Grid
	// Position is set by a format of meshes. It has the places of the nodes or, in Cells, of the cells' centres.
	Position *Var
	// MeshID, where a file has one, names the mesh that it holds or that its values lie on.
	MeshID string
	// MeshFile is the path of another file that has lent it a mesh.
	MeshFile string
}

// PositionName is what a mesh's places are called.
const PositionName = "position"

// Dim is a dimension.
type Dim struct {
	Name  string // group/name inside a group
	Len   int
	Coord *Var // its states, also listed in Vars if the file names it; nil means 0, 1, …
	// Implied is another list that gives its states, where Coord is nil, only counts or spells them:
	// WRF's dates, or a latitude that is named unlike its dimension. Inferred types read it.
	Implied *Var
	// Phony tells that the file has no name for it, so that a domain may take it by position.
	Phony bool
	// Former is what it is called if the file's conventions are set aside. Under that name, its states only count.
	Former string

	// Owner is set on the sample dimension of a ragged layout: index i of Owner has the samples from
	// Offsets[i] up to Offsets[i+1].
	Owner   *Dim
	Offsets []int
	// Mesh is set if it runs over the nodes or the cells of a mesh. MeshStep, if they may change, is its Step.
	Mesh     *meshaxis.Mesh
	MeshStep *Dim
}

// Var is a variable, ready to use: unpacked, with NaN for MISSING, and dates and text as data.Quantity has them.
type Var struct {
	data.Quantity        // Name is group/name inside a group
	Dims          []*Dim // slowest first
	Source        data.Source
	Alias         string    // another name that finds it
	Whole         bool      // every value is an integer
	Bytes         bool      // it is stored as numbers from 0 to 255, as colours are
	Flags         bool      // the numbers are only names
	Meanings      []Meaning // of flags, where the file gives them
	Standard      string    // the CF standard name
	Coordinates   []*Var    // auxiliary coordinates
	Auxiliary     bool      // it describes other variables: a coordinate, bounds, a count, a grid mapping
	Axis          Axis      // along which a coordinate measures, or 0
	Caveats       []string  // notes for those who use the variable
	Err           error     // why it cannot be read; the file's other variables still can
}

// Axis is the direction in space or time that a file gives a coordinate.
type Axis uint8

// The axes.
const (
	X Axis = iota + 1
	Y
	Z
	T
)

// Meaning is what one value of a flag stands for.
type Meaning struct {
	Value float64
	Text  string
}

// Table is a list of rows, held by column.
type Table struct {
	Rows    int
	Columns []*Column
	// Place names a row in a message, as "line 12" or "record 3".
	Place func(row int) string
}

var numbered = regexp.MustCompile(`^(?:column([1-9]\d*)|#?(?:\d+:)?(.+))$`)

// Formerly finds the column that a name stands for if comments are set aside: column2 is the second, and #t or
// 1:t is t as its header spells it. It gives -1 if there is none.
func (t *Table) Formerly(name string) int {
	parts := numbered.FindStringSubmatch(name)
	if parts == nil || parts[2] == name {
		return -1
	}
	if n, err := strconv.Atoi(parts[1]); err == nil && n <= len(t.Columns) {
		return n - 1
	}
	return slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Name == parts[2] })
}

// Column is one column of a table.
type Column struct {
	data.Quantity             // Labels is set for text, and Calendar for dates
	Values        data.Column // over the rows, NaN for MISSING
	Whole         bool        // every value is an integer
	// Text gives a column of numbers or dates as text, spelt as in the file, for a STRING atom.
	Text func() (codes data.Column, labels []string)
	// NotNumber, on a column of text, names the first cell that is neither a number nor a date, and the remedy.
	NotNumber error
	// Unsure marks text that was surely meant as numbers or dates: it has a stray cell or two, or can be
	// read in two ways. Declared REAL, it fails with NotNumber, which is better than drawing it as categories.
	Unsure bool
	// Caveat is a note for those who use the column.
	Caveat string
	// Identifier marks numbers that are names: they have leading zeros, or more digits than a float64 holds.
	Identifier bool
	// Clock marks seconds that were written as times of day.
	Clock bool
}

// Tree is nested data, which takes its shape from the type that reads it.
// It is a *json.Document or a *geojson.Collection.
type Tree any

// Options is what WITH says. A zero field was not given.
type Options struct {
	Format          string
	Shape           []int // x first
	Spacing, Origin []float64
	Sample          string // such as uint8 or float32
	Endian          string // little or big
	Offset          int64
	Missing         []string // more spellings or values that mean MISSING

	Encoding  string // of text, such as windows-1252
	Delimiter string
	Decimal   string // "." or ","
	Dates     string // dmy, mdy, ymd, or serial for a spreadsheet's day numbers
	Header    int    // the line of the column names, from 1; -1 for none
	Sheet     string
	Mesh      string // the path of the file that has the mesh of this one's values
	Layer     string // of TopoJSON, or of an archive of shapefiles

	// Patient is not from WITH. It is the convention of the scans that are open already.
	Patient Patient
}

// Format is one reader.
type Format struct {
	Name       string   // as WITH (format = …) spells it
	Extensions []string // with the dot; they decide only where content does not
	// Match recognises the format by content. head is the file's first 1024 bytes, or those of its
	// content if it is compressed, and nil for a folder. A format with no signature has no Match.
	Match func(path string, head []byte) bool
	Open  func(path string, options Options) (*File, error)
}

// Damaged reports a file that breaks its format's rules. The text says where and how.
func Damaged(path, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Pos{File: path}, "damaged file: %s", fmt.Sprintf(format, args...)).
		Fix("copy or write the file again")
}

// Unsupported reports a valid file that uses a feature which we cannot read. The text names the feature.
func Unsupported(path, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Pos{File: path}, "valid, but avid cannot read %s yet", fmt.Sprintf(format, args...))
}
