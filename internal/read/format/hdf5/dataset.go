package hdf5

import (
	"cmp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
	"github.com/avid/avid/internal/read/codec"
)

// mostTextBytes bounds the strings of one file.
const mostTextBytes = 256 << 20

// Dataset is an array of elements. One with a null dataspace has the shape [0].
type Dataset struct {
	Name       string // group/name inside a group
	Address    uint64 // what references to it hold
	Shape      []int  // slowest first
	Type       *Type
	Attributes []Attribute
	Fill       []byte // the element that stands where none was written, if the file sets one
	Err        error  // why its elements cannot be read, although the file is valid

	f       *File
	most    []uint64
	layout  layout
	filters []codec.Codec // that undo them, in the order in which they were applied
}

func (f *File) dataset(name string, address uint64, o object) (*Dataset, error) {
	typePart, hasType := o.find(datatypeMessage)
	spacePart, hasSpace := o.find(dataspaceMessage)
	if !hasType || !hasSpace {
		return nil, f.damaged("the dataset %q lacks a type or a shape", name)
	}
	s := readSpace(&spacePart)
	if s.null {
		s.shape = []int{0}
		s.most = []uint64{0}
	}
	d := &Dataset{Name: name, Address: address, Shape: s.shape, Type: readType(&typePart, 0), f: f, most: s.most}
	if err := cmp.Or(typePart.err, spacePart.err); err != nil {
		return nil, err
	}
	var err error
	d.Attributes, err = f.attributes(o)
	return d, cmp.Or(err, d.readFill(o), d.readLayout(o), d.readFilters(o))
}

// Unlimited reports whether a dataset may grow without limit along an axis.
func (d *Dataset) Unlimited(axis int) bool { return d.most[axis] == undefined && d.layout.chunk != nil }

func (d *Dataset) readFill(o object) error {
	c, defined := o.find(fillMessage)
	if !defined {
		c, defined = o.find(oldFillMessage)
	} else if c.version(1, 3) == 3 {
		defined = c.int(1)&0x20 != 0
	} else {
		c.skip(2)
		defined = c.int(1) != 0
	}
	if defined && c.int(4) == d.Type.Size {
		d.Fill = c.bytes(d.Type.Size)
	}
	return c.err
}

// Field is a part of each element that is not a record, or else the whole of it.
type Field struct {
	Member  // Name is the dataset's, followed by /member for each level
	dataset *Dataset
}

// Fields lists the parts of a dataset that can be read by themselves.
func (d *Dataset) Fields() []Field { return d.fields(Member{Name: d.Name, Type: d.Type}) }

func (d *Dataset) fields(m Member) (fields []Field) {
	if m.Type.Class != Compound {
		return []Field{{m, d}}
	}
	for _, inner := range m.Type.Members {
		fields = append(fields, d.fields(Member{m.Name + "/" + inner.Name, m.Offset + inner.Offset, inner.Type})...)
	}
	return fields
}

// Samples gives a field of numbers, or of single characters as uint8. Each Read gives memory of its own.
// The shape may exceed the dataset's along unlimited axes, where the fill value then stands.
func (f Field) Samples(shape []int) (data.Source, error) {
	d := f.dataset
	sample := f.Type.Sample
	if f.Type.Class == FixedText && f.Type.Size == 1 {
		sample.Kind = block.Uint8
	} else if f.Type.Class != Number {
		return nil, d.f.unsupported("the %s of %q", f.Type.Name, f.Name)
	}
	plain := f.Type.Size == d.Type.Size && !f.Type.narrow()
	if plain && d.Err == nil && d.layout.contiguous != nil {
		return block.Block{Content: d.layout.contiguous, Offset: d.layout.offset, Sample: sample, Shape: shape}, nil
	}
	array, err := d.array(shape)
	if err != nil {
		return nil, err
	}
	if plain {
		return array.Samples(sample), nil
	}
	return picked{f, array, sample}, nil
}

// Strings reads the whole of a field of text, with any padding. The shape is as for Samples.
func (f Field) Strings(shape []int) ([]string, error) {
	d := f.dataset
	spend := func(bytes int) error {
		if bytes > mostTextBytes || d.f.textBytes.Add(int64(bytes)) > mostTextBytes {
			return d.f.unsupported("as much text as %q holds", f.Name)
		}
		return nil
	}
	array, err := d.array(shape)
	if err != nil {
		return nil, err
	}
	size, _ := chunk.Bytes(d.Type.Size, shape) // the array has checked it
	if err := spend(size); err != nil {
		return nil, err
	}
	elements, err := array.Elements(make([]int, len(shape)), shape)
	c := cursor{f: d.f, what: "dataset", where: d.Address, b: f.pick(elements), err: err}
	texts := f.Type.texts(&c, spend)
	return texts, c.err
}

// pick packs a field's bytes at the start of the elements that hold them.
func (f Field) pick(elements []byte) []byte {
	size, stride := f.Type.Size, f.dataset.Type.Size
	n := len(elements) / stride
	for i := 0; i < n && size != stride; i++ {
		copy(elements[i*size:][:size], elements[i*stride+f.Offset:])
	}
	return elements[:n*size]
}

// picked is a source of numbers that fill only a part of each element.
type picked struct {
	field  Field
	array  *chunk.Array
	sample block.Sample
}

func (p picked) Read(start, count []int) (data.Column, error) {
	elements, err := p.array.Elements(start, count)
	if err != nil {
		return data.Column{}, err
	}
	return p.sample.Column(count, func(dst []byte) error {
		copy(dst, p.field.Type.widened(p.field.pick(elements)))
		return nil
	})
}

func (t *Type) narrow() bool { return t.Class == Number && t.precision < 8*t.Size }

// widened gives integers that use all their bits, in place of those that use some.
func (t *Type) widened(stored []byte) []byte {
	if !t.narrow() {
		return stored
	}
	stored = slices.Clone(stored)
	for element := range slices.Chunk(stored, t.Size) {
		x := t.Sample.Bits(element) << (64 - t.shift - t.precision)
		if t.Sample.Signed() {
			x = uint64(int64(x) >> (64 - t.precision))
		} else {
			x >>= 64 - t.precision
		}
		t.Sample.PutBits(element, x)
	}
	return stored
}
