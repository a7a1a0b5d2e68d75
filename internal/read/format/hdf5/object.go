package hdf5

// The types of header message that matter to a reader.
const (
	dataspaceMessage     = 0x01
	linkInfoMessage      = 0x02
	datatypeMessage      = 0x03
	oldFillMessage       = 0x04
	fillMessage          = 0x05
	linkMessage          = 0x06
	externalMessage      = 0x07
	layoutMessage        = 0x08
	filtersMessage       = 0x0b
	attributeMessage     = 0x0c
	sharedTableMessage   = 0x0f
	continuationMessage  = 0x10
	symbolTableMessage   = 0x11
	attributeInfoMessage = 0x15
)

// sharedFlag marks a message that only says where the real one is.
const sharedFlag = 1 << 1

type message struct {
	kind, flags int
	body        cursor
}

// object is the messages of a group, a dataset or a committed type.
type object []message

// find gives the first message of a type.
func (o object) find(kind int) (cursor, bool) {
	for _, m := range o {
		if m.kind == kind {
			return m.resolved(), true
		}
	}
	return cursor{}, false
}

func (m message) resolved() cursor {
	if m.flags&sharedFlag != 0 {
		return follow(m.body, m.kind)
	}
	return m.body
}

// headerFormat is how an object header frames its messages.
type headerFormat struct {
	old                   bool
	kindBytes, extraBytes int
}

// object reads an object header and its continuations.
func (f *File) object(address uint64) (object, error) {
	first, format := f.firstBlock(address)
	var o object
	seen := map[uint64]bool{}
	for blocks := []cursor{first}; len(blocks) > 0; blocks = blocks[1:] {
		c := blocks[0]
		for c.err == nil && c.left() >= format.kindBytes+3+format.extraBytes {
			kind, size, flags := c.int(format.kindBytes), c.int(2), c.int(1)
			c.skip(format.extraBytes)
			body := c.part(size)
			c.adopt(f.spend(0))
			if kind != continuationMessage {
				o = append(o, message{kind, flags, body})
				continue
			}
			at := body.address()
			length := body.length()
			c.adopt(body.err)
			if seen[at] {
				c.fail("continues in a circle")
			}
			next := f.charged("object header", at, length)
			if !format.old {
				next.expect("OCHK")
				next.finalChecksum()
			}
			seen[at] = true
			blocks = append(blocks, next)
		}
		if c.err != nil {
			return nil, c.err
		}
	}
	return o, nil
}

// firstBlock reads the start of an object header, and gives a cursor on its messages.
func (f *File) firstBlock(address uint64) (cursor, headerFormat) {
	c := f.peek("object header", address, 40)
	if c.err != nil || len(c.b) == 0 || c.b[0] != 'O' {
		if c.int(1) != 1 {
			c.fail("is not one")
		}
		c.skip(7)
		if size := c.int(4); c.err == nil {
			c = f.charged(c.what, address, 16+size)
			c.skip(16)
		}
		return c, headerFormat{old: true, kindBytes: 2, extraBytes: 3}
	}
	c.expect("OHDR")
	c.version(2, 2)
	flags := c.int(1)
	c.skipIf(flags&0x20, 16) // times
	c.skipIf(flags&0x10, 4)  // when attributes turn dense
	size := c.int(1 << (flags & 3))
	if prefix := c.at; c.err == nil {
		c = f.charged(c.what, address, prefix+size+4)
		c.skip(prefix)
		c.finalChecksum()
	}
	return c, headerFormat{kindBytes: 1, extraBytes: flags & 4 / 2} // the order of creation
}

// follow finds the message that a shared one stands for: in another object, or in the file's heap of them.
func follow(c cursor, kind int) cursor {
	version, place := c.version(1, 3), c.int(1)
	if version == 3 && place == 1 {
		return c.f.sharedMessage(c.part(8), kind)
	}
	if version == 1 {
		c.skip(6 + c.f.lengthBytes)
	}
	if address := c.address(); c.err == nil {
		other, err := c.f.object(address)
		c.adopt(err)
		for _, m := range other {
			if m.kind == kind && m.flags&sharedFlag == 0 {
				return m.body
			}
		}
	}
	c.fail("shares a message that is not there")
	return c
}

func (f *File) sharedMessage(id cursor, kind int) cursor {
	address, ok := f.sharedHeaps[kind]
	if !ok {
		id.fail("shares a message that is not there")
		return id
	}
	heap, err := f.fractalHeap(address)
	id.adopt(err)
	if id.err != nil {
		return id
	}
	return heap.object(id)
}

// readSharedTable finds the heaps of shared messages, if the superblock's extension lists any.
func (f *File) readSharedTable(extension uint64) error {
	o, err := f.object(extension)
	c, ok := o.find(sharedTableMessage)
	if !ok {
		return err
	}
	c.version(0, 0)
	address := c.address()
	n := c.int(1)
	if c.err != nil {
		return c.err
	}
	c = f.node("table of shared messages", "SMTB", address, 8+n*(14+2*f.offsetBytes), true)
	f.sharedHeaps = map[int]uint64{}
	for range n {
		c.skip(2)
		kinds := c.int(2)
		c.skip(10 + f.offsetBytes)
		heap := c.address()
		for kind := range 16 {
			if kinds>>kind&1 != 0 {
				f.sharedHeaps[kind] = heap
			}
		}
	}
	return c.err
}
