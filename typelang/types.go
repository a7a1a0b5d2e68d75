// Package typelang holds atoms and types, and parses, checks and prints the .avid language.
package typelang

import "github.com/avid/avid/internal/base/diag"

// Pos is a stretch of one line of input: its File, Line and Col, counted from 1, its Width, and the line's Text.
type Pos = diag.Pos

// Class is the kind of value that an atom takes.
type Class uint8

// The classes. Two belongs to the intrinsic atom TWO alone.
const (
	Real Class = iota
	Real2D
	Real3D
	Integer
	List
	String
	Two
)

// Components is how many numbers make one value of the class.
func (c Class) Components() int {
	switch c {
	case Real2D:
		return 2
	case Real3D:
		return 3
	}
	return 1
}

// Atom is a basic dimension or quantity. Atoms of one name are one atom, whichever file declared them.
type Atom struct {
	Name      string
	Class     Class
	Unit      string
	Intrinsic bool // a display atom written in a type, which stands for itself
	Pos       Pos
}

// Type is a scalar (Atom alone), an array (Atom is its domain, and Range is set) or a tuple (Elems alone).
// References to named types are expanded and shared, so a Type is never changed once built.
type Type struct {
	Atom  *Atom
	Range *Type
	Elems []*Type
	Name  string // of the TYPE statement that this is the whole of, if any
}

// IsScalar reports whether t is a single atom.
func (t *Type) IsScalar() bool { return t.Atom != nil && t.Range == nil }

// IsArray reports whether t is (Atom -> Range).
func (t *Type) IsArray() bool { return t.Range != nil }

// IsTuple reports whether t is a list of elements.
func (t *Type) IsTuple() bool { return t.Atom == nil }

// File is the checked content of one or more .avid files, in the order of declaration.
type File struct {
	Atoms  []*Atom
	Types  []*Type // each has a Name
	States []*States
	Data   []*Data
}

// States gives an atom its state set where the data does not.
type States struct {
	Atom    *Atom
	Numbers [][]float64 // for each component of the atom, its states
	Labels  []string    // instead of Numbers, for a STRING atom
	// Calendar is set if the states are dates, which count seconds from 1970-01-01 UTC in that CF calendar.
	Calendar string
	Pos      Pos
}

// Data declares an object, which is read from Path or computed by Formula.
type Data struct {
	Name    string
	Type    *Type  // nil for a formula whose type is to be inferred
	Path    string // as written: relative to Dir, and perhaps a glob
	Dir     string // the folder of the .avid file
	Renames []Setting
	With    []Setting
	Formula string // the text after "=", line breaks and comments included
	Pos     Pos    // of the name
	FromPos Pos    // of the path, or of the formula's first character
}

// Setting is one name = value. The value is a float64, a string, a bool, or a []any of them.
type Setting struct {
	Name  string
	Value any
	Pos   Pos
}
