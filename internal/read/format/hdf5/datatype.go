package hdf5

import (
	"fmt"

	"github.com/avid/avid/internal/read/block"
)

// Class is what an element is to a reader.
type Class uint8

// The classes.
const (
	Other     Class = iota // Type.Name says what
	Number                 // an integer, an IEEE float, a bit field or an enumeration
	FixedText              // a string of Size bytes
	Text                   // a string of any length
	Compound               // a record of Members
	reference              // to an object
	sequence               // any number of base
)

// mostTypeNesting bounds the depth of types within types.
const mostTypeNesting = 16

// Type is the type of an element.
type Type struct {
	Class      Class
	Name       string // in the plural, for messages
	Size       int    // bytes
	Sample     block.Sample
	Enumerated bool
	Members    []Member

	base             *Type
	shift, precision int // the bits that an integer uses
}

// Member is a field of a compound type.
type Member struct {
	Name   string
	Offset int
	Type   *Type
}

// floatLayout is where a float keeps its parts.
type floatLayout struct{ size, precision, exponentAt, exponentBits, mantissaAt, mantissaBits, bias int }

var (
	integerKinds = map[int][2]block.Kind{
		1: {block.Uint8, block.Int8}, 2: {block.Uint16, block.Int16}, 4: {block.Uint32, block.Int32}, 8: {block.Uint64, block.Int64},
	}
	floatKinds = map[floatLayout]block.Kind{
		{2, 16, 10, 5, 0, 10, 15}: block.Float16, {4, 32, 23, 8, 0, 23, 127}: block.Float32, {8, 64, 52, 11, 0, 52, 1023}: block.Float64,
	}
)

func readType(c *cursor, depth int) *Type {
	const integer, float, time, text, bitField, opaque, compound, pointer, enumeration, variable, array, complexNumber = 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
	first, flags := c.int(1), c.int(3)
	class := first & 15
	version := first >> 4
	t := &Type{Size: c.int(4)}
	if t.Size == 0 || version == 0 || depth > mostTypeNesting {
		c.fail("has an impossible type")
	}
	if c.err != nil {
		return t
	}
	switch class {
	case integer, bitField:
		t.readInteger(c, flags)
	case float:
		t.readFloat(c, flags)
	case time:
		t.Name = "values of the HDF5 time type"
		c.skip(2)
	case text:
		t.Class = FixedText
		t.Name = "strings"
	case opaque:
		t.Name = "opaque values"
		c.skip(flags & 0xff)
	case compound:
		t.Class = Compound
		t.Name = "records"
		for n := flags & 0xffff; n > 0 && c.err == nil; n-- {
			t.readMember(c, version, depth)
		}
	case pointer:
		t.Name = "references"
		if flags&15 == 0 && t.Size == c.f.offsetBytes {
			t.Class = reference
		}
	case enumeration:
		t.readEnumeration(c, flags&0xffff, version, depth)
	case variable:
		t.Class = sequence
		t.Name = "sequences of variable length"
		t.base = readType(c, depth+1)
		if flags&15 == 1 {
			t.Class = Text
			t.Name = "strings"
		}
		if t.Size != 8+c.f.offsetBytes {
			c.fail("has an impossible type")
		}
	case array:
		t.Name = "elements that are arrays"
		if rank := c.int(1); version < 3 {
			c.skip(3 + 8*rank)
		} else {
			c.skip(4 * rank)
		}
		readType(c, depth+1)
	case complexNumber:
		part := readType(c, depth+1)
		t.Class = Compound
		t.Name = "complex numbers"
		t.addMember(c, Member{"r", 0, part})
		t.addMember(c, Member{"i", part.Size, part})
	default:
		c.fail("has a type of class %d", class)
	}
	return t
}

func (t *Type) readInteger(c *cursor, flags int) {
	t.shift, t.precision, t.Name = c.int(2), c.int(2), fmt.Sprintf("integers of %d bytes", t.Size)
	if t.precision == 0 || t.shift+t.precision > 8*t.Size {
		c.fail("has an impossible type")
	}
	if kinds, ok := integerKinds[t.Size]; ok {
		t.Class = Number
		t.Sample = block.Sample{Kind: kinds[flags>>3&1], BigEndian: flags&1 != 0}
	}
}

func (t *Type) readFloat(c *cursor, flags int) {
	const vaxOrder = 1 << 6
	c.skip(2)
	layout := floatLayout{t.Size, c.int(2), c.int(1), c.int(1), c.int(1), c.int(1), c.int(4)}
	t.precision = 8 * t.Size
	t.Name = fmt.Sprintf("floats of %d bits with %d in the mantissa", layout.precision, layout.mantissaBits)
	if kind, ok := floatKinds[layout]; ok && flags&vaxOrder == 0 {
		t.Class = Number
		t.Sample = block.Sample{Kind: kind, BigEndian: flags&1 != 0}
	}
}

func (t *Type) readEnumeration(c *cursor, count, version, depth int) {
	base := readType(c, depth+1)
	if base.Size != t.Size {
		c.fail("has an impossible type")
	}
	*t = *base
	t.Enumerated = true
	for range count {
		c.text(nameAlignment(version))
	}
	c.skip(count * t.Size)
}

func (t *Type) readMember(c *cursor, version, depth int) {
	m := Member{Name: c.text(nameAlignment(version))}
	rank := 0
	if version >= 3 {
		m.Offset = c.int(bytesFor(t.Size))
	} else {
		m.Offset = c.int(4)
		if version == 1 {
			rank = c.int(1)
			c.skip(27)
		}
	}
	m.Type = readType(c, depth+1)
	if rank > 0 {
		m.Type = &Type{Name: "elements that are arrays", Size: m.Type.Size}
	}
	t.addMember(c, m)
}

func (t *Type) addMember(c *cursor, m Member) {
	if m.Offset+m.Type.Size > t.Size {
		c.fail("has a member outside its record")
	}
	t.Members = append(t.Members, m)
}

func nameAlignment(version int) int {
	if version < 3 {
		return 8
	}
	return 1
}

// mostRank is the format's own limit.
const mostRank = 32

// space is the shape of a dataset or an attribute.
type space struct {
	shape []int
	most  []uint64 // what each length may grow to
	null  bool     // it has no elements, not even one
}

func readSpace(c *cursor) (s space) {
	version, rank, flags := c.version(1, 2), c.int(1), c.int(1)
	s.null = c.int(1) == 2 && version == 2
	if version == 1 {
		c.skip(4)
	}
	if rank > mostRank {
		c.fail("has %d dimensions", rank)
		return s
	}
	for range rank {
		length := c.length()
		s.shape = append(s.shape, length)
		s.most = append(s.most, uint64(length))
	}
	for axis := 0; axis < rank && flags&1 != 0; axis++ {
		s.most[axis] = c.optional(c.f.lengthBytes)
		if s.most[axis] < uint64(s.shape[axis]) {
			c.fail("is longer than its own limit")
		}
	}
	return s
}
