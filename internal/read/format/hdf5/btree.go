package hdf5

import "sort"

// anyLevel stands for the level of a root, which only the root itself tells.
const anyLevel = -1

// oldNode is a node of a version 1 B-tree: keys, each followed by the address of a child.
type oldNode struct {
	entries                cursor
	level, count, keyBytes int
}

// oldNode reads a node. Each must be one level below its parent, so a descent always ends.
func (f *File) oldNode(address uint64, level, keyBytes int) (oldNode, error) {
	prefix := 8 + 2*f.offsetBytes
	c := f.node("B-tree node", "TREE", address, prefix, false)
	c.skip(1)
	n := oldNode{level: c.int(1), count: c.int(2), keyBytes: keyBytes}
	if level != anyLevel && n.level != level {
		c.fail("is at the wrong level")
	}
	if c.err != nil {
		return n, c.err
	}
	n.entries = f.node(c.what, "", address+uint64(prefix), n.count*(keyBytes+f.offsetBytes), false)
	return n, n.entries.err
}

func (n oldNode) entry(i int) (key cursor, child uint64) {
	c := n.entries
	c.skip(i * (n.keyBytes + c.f.offsetBytes))
	key = c.part(n.keyBytes)
	return key, c.address()
}

// eachOldLeaf visits the symbol nodes below a node of a group's B-tree.
func (f *File) eachOldLeaf(address uint64, level int, visit func(address uint64) error) error {
	n, err := f.oldNode(address, level, f.lengthBytes)
	if err == nil {
		err = f.spend(len(n.entries.b))
	}
	for i := 0; i < n.count && err == nil; i++ {
		if _, child := n.entry(i); n.level == 0 {
			err = visit(child)
		} else {
			err = f.eachOldLeaf(child, n.level-1, visit)
		}
	}
	return err
}

// tree is a version 2 B-tree, whose inner nodes hold records too.
type tree struct {
	f           *File
	root        branch
	recordBytes int
	countBytes  int   // of the number of records in a child
	totalBytes  []int // by the child's depth, of the number in and below it
}

// branch leads to a node.
type branch struct {
	address      uint64
	count, depth int
}

func (f *File) tree(address uint64) (*tree, error) {
	const overhead, mostDepth = 10, 32 // a node's signature, version, type and checksum
	c := f.node("B-tree", "BTHD", address, 22+f.offsetBytes+f.lengthBytes, true)
	c.version(0, 0)
	c.skip(1)
	nodeBytes := c.int(4)
	t := &tree{f: f, recordBytes: c.int(2), totalBytes: []int{0}}
	t.root.depth = c.int(2)
	c.skip(2)
	t.root.address = c.address()
	t.root.count = c.int(2)
	if t.recordBytes == 0 || nodeBytes < overhead+t.recordBytes || t.root.depth > mostDepth {
		c.fail("has impossible sizes")
		return nil, c.err
	}
	total := (nodeBytes - overhead) / t.recordBytes
	t.countBytes = bytesFor(total)
	for depth := range t.root.depth {
		pointer := t.pointerBytes(depth)
		most := (nodeBytes - overhead - pointer) / (t.recordBytes + pointer)
		total = (most+1)*total + most
		t.totalBytes = append(t.totalBytes, bytesFor(total))
	}
	return t, c.err
}

func (t *tree) pointerBytes(childDepth int) int {
	return t.f.offsetBytes + t.countBytes + t.totalBytes[childDepth]
}

func (t *tree) node(b branch) cursor {
	signature := "BTLF"
	size := 10 + b.count*t.recordBytes
	if b.depth > 0 {
		signature = "BTIN"
		size += (b.count + 1) * t.pointerBytes(b.depth-1)
	}
	c := t.f.node("B-tree node", signature, b.address, size, true)
	c.skip(2)
	return c
}

func (t *tree) record(node cursor, i int) cursor {
	node.skip(i * t.recordBytes)
	return node.part(t.recordBytes)
}

func (t *tree) child(node cursor, b branch, i int) branch {
	node.skip(b.count*t.recordBytes + i*t.pointerBytes(b.depth-1))
	return branch{address: node.address(), count: node.int(t.countBytes), depth: b.depth - 1}
}

// each visits every record below a branch.
func (t *tree) each(b branch, visit func(record cursor) error) error {
	if b.address == undefined {
		return t.f.spend(0)
	}
	node := t.node(b)
	node.adopt(t.f.spend(len(node.b)))
	for i := 0; i <= b.count && node.err == nil; i++ {
		if b.depth > 0 {
			node.adopt(t.each(t.child(node, b, i), visit))
		}
		if i < b.count && node.err == nil {
			node.adopt(visit(t.record(node, i)))
		}
	}
	return node.err
}

// find looks for a record. compare tells how the wanted one lies to another.
func (t *tree) find(compare func(record cursor) int) (record cursor, found bool, err error) {
	for b := t.root; b.address != undefined; {
		node := t.node(b)
		if node.err != nil {
			return record, false, node.err
		}
		i, found := sort.Find(b.count, func(i int) int { return compare(t.record(node, i)) })
		if found {
			return t.record(node, i), true, nil
		}
		if b.depth == 0 {
			break
		}
		b = t.child(node, b, i)
	}
	return record, false, nil
}
