package hdf5

import (
	"cmp"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/chunk"
)

// Attribute is a named list of values. One of another type than these has only its name.
type Attribute struct {
	Name    string
	Texts   []string
	Numbers []float64
	Kind    block.Kind // of the numbers
	// References has, for each element, the addresses of the objects that it lists.
	References [][]uint64
}

// attributes lists an object's attributes, however they are stored.
func (f *File) attributes(o object) (attributes []Attribute, err error) {
	add := func(c cursor) error {
		attributes = append(attributes, readAttribute(&c))
		return c.err
	}
	for _, m := range o {
		switch m.kind {
		case attributeMessage:
			err = add(m.resolved())
		case attributeInfoMessage:
			err = f.dense(m.body, 2, func(heap *fractalHeap, record cursor) error {
				id := record.part(8)
				if record.int(1)&sharedFlag != 0 {
					return add(f.sharedMessage(id, attributeMessage))
				}
				return add(heap.object(id))
			})
		}
		if err != nil {
			return nil, err
		}
	}
	return attributes, nil
}

func readAttribute(c *cursor) (a Attribute) {
	version, flags := c.version(1, 3), c.int(1)
	nameBytes, typeBytes, spaceBytes, align := c.int(2), c.int(2), c.int(2), 1
	switch version {
	case 1:
		flags, align = 0, 8
	case 3:
		c.skip(1) // the character set
	}
	name := c.part(roundUp(nameBytes, align))
	typePart := message{datatypeMessage, flags & 1 * sharedFlag, c.part(roundUp(typeBytes, align))}.resolved()
	spacePart := message{dataspaceMessage, flags >> 1 & 1 * sharedFlag, c.part(roundUp(spaceBytes, align))}.resolved()
	a.Name = name.text(1)
	t := readType(&typePart, 0)
	s := readSpace(&spacePart)
	size, ok := chunk.Bytes(t.Size, s.shape)
	c.adopt(cmp.Or(name.err, typePart.err, spacePart.err))
	if !ok {
		c.fail("has an attribute of impossible size")
	}
	if c.err == nil && !s.null {
		values := c.part(size)
		a.readValues(&values, t)
		c.adopt(values.err)
	}
	return a
}

func (a *Attribute) readValues(c *cursor, t *Type) {
	switch f := c.f; {
	case t.Class == Number:
		a.Numbers = t.Sample.Floats(t.widened(c.bytes(c.left())))
		a.Kind = t.Sample.Kind
	case t.Class == FixedText || t.Class == Text:
		a.Texts = t.texts(c, f.spend)
	case t.Class == sequence && t.base.Class == reference:
		for c.err == nil && c.left() > 0 {
			list := cursor{f: f, b: f.variable(c, f.offsetBytes)}
			c.adopt(f.spend(list.left()))
			var addresses []uint64
			for list.left() > 0 {
				addresses = append(addresses, list.address())
			}
			a.References = append(a.References, addresses)
		}
	}
}

// texts reads strings to the cursor's end, and charges for each.
func (t *Type) texts(c *cursor, spend func(bytes int) error) (texts []string) {
	for c.err == nil && c.left() > 0 {
		var stored []byte
		if t.Class == Text {
			stored = c.f.variable(c, 1)
		} else {
			stored = c.bytes(t.Size)
		}
		c.adopt(spend(len(stored)))
		texts = append(texts, string(stored))
	}
	return texts
}
