package hdf5

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// mostNesting bounds the depth of groups.
const mostNesting = 64

// The kinds of link. Any other leads out of the file.
const (
	hardLink = 0
	softLink = 1
)

type link struct {
	name    string
	kind    int
	order   uint64
	address uint64 // of a hard link
	target  string // of a soft one
}

// walker lists the datasets. A group that has several names is entered under the first alone.
type walker struct {
	*File
	seen map[uint64]*Dataset // nil for other objects
	soft []link              // with full names and targets
}

func (f *File) walk(root uint64) error {
	w := &walker{File: f, seen: map[uint64]*Dataset{root: nil}}
	o, err := f.object(root)
	if err != nil {
		return err
	}
	f.Attributes, err = f.attributes(o)
	if err != nil {
		return err
	}
	if err := w.group("", o, 0); err != nil {
		return err
	}
	named := map[string]*Dataset{}
	for _, d := range f.Datasets {
		named["/"+d.Name] = d
	}
	for _, l := range w.soft {
		w.alias(l.name, named[l.target])
	}
	return nil
}

// group lists a group's own datasets, and then those of the groups in it.
func (w *walker) group(name string, o object, depth int) error {
	if depth > mostNesting {
		return w.unsupported("groups nested more than %d deep", mostNesting)
	}
	links, err := w.links(o)
	if err != nil {
		return err
	}
	var names []string
	var groups []object
	for _, l := range links {
		l.name = strings.TrimPrefix(name+"/"+l.name, "/")
		child, err := w.visit(name, l)
		if err != nil {
			return err
		}
		if child != nil {
			names = append(names, l.name)
			groups = append(groups, child)
		}
	}
	for i, child := range groups {
		if err := w.group(names[i], child, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// visit follows a link, and gives what it finds if that is new and may be a group.
func (w *walker) visit(group string, l link) (object, error) {
	if err := w.spend(len(l.name)); err != nil {
		return nil, err
	}
	switch known, seen := w.seen[l.address]; {
	case l.kind == softLink:
		if !path.IsAbs(l.target) {
			l.target = path.Join("/", group, l.target)
		}
		w.soft = append(w.soft, l)
	case l.kind != hardLink:
		w.External = append(w.External, l.name)
	case seen:
		w.alias(l.name, known)
	default:
		o, err := w.object(l.address)
		if _, isDataset := o.find(layoutMessage); !isDataset {
			w.seen[l.address] = nil
			return o, err
		}
		d, err := w.dataset(l.name, l.address, o)
		w.seen[l.address] = d
		w.Datasets = append(w.Datasets, d)
		return nil, err
	}
	return nil, nil
}

func (w *walker) alias(name string, d *Dataset) {
	if d != nil {
		same := *d
		same.Name = name
		w.Datasets = append(w.Datasets, &same)
	}
}

// links lists a group's links, however they are stored.
func (f *File) links(o object) (links []link, err error) {
	add := func(c cursor) error {
		links = append(links, readLink(&c))
		return c.err
	}
	for _, m := range o {
		switch c := m.body; m.kind {
		case linkMessage:
			err = add(c)
		case linkInfoMessage:
			err = f.dense(c, 8, func(heap *fractalHeap, record cursor) error {
				record.skip(4) // the name's hash
				return add(heap.object(record))
			})
		case symbolTableMessage:
			err = f.symbolTable(c, func(l link) { links = append(links, l) })
		}
		if err != nil {
			return nil, err
		}
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.name, b.name)) })
	return links, nil
}

func readLink(c *cursor) (l link) {
	c.version(1, 1)
	flags := c.int(1)
	if flags&0x08 != 0 {
		l.kind = c.int(1)
	}
	if flags&0x04 != 0 {
		l.order = c.uint(8)
	}
	c.skipIf(flags&0x10, 1) // the character set
	l.name = string(c.bytes(c.int(1 << (flags & 3))))
	switch l.kind {
	case hardLink:
		l.address = c.address()
	case softLink:
		l.target = string(c.bytes(c.int(2)))
	}
	return l
}

// dense visits the index of the links or attributes that an info message says are in a heap.
func (f *File) dense(info cursor, orderBytes int, visit func(heap *fractalHeap, record cursor) error) error {
	info.version(0, 0)
	info.skipIf(info.int(1)&1, orderBytes)
	heapAddress, treeAddress := info.address(), info.address()
	if info.err != nil || heapAddress == undefined {
		return info.err
	}
	heap, err := f.fractalHeap(heapAddress)
	if err != nil {
		return err
	}
	tree, err := f.tree(treeAddress)
	if err != nil {
		return err
	}
	return tree.each(tree.root, func(record cursor) error { return visit(heap, record) })
}

// symbolTable visits the links of an old-style group: a B-tree of symbol nodes, with names in a local heap.
func (f *File) symbolTable(c cursor, visit func(link)) error {
	tree, heapAddress := c.address(), c.address()
	if c.err != nil {
		return c.err
	}
	c = f.charged("local heap", heapAddress, 8+2*f.lengthBytes+f.offsetBytes)
	c.expect("HEAP")
	c.skip(4)
	size := c.length()
	c.skip(f.lengthBytes)
	names := f.charged(c.what, c.address(), size)
	if err := cmp.Or(c.err, names.err); err != nil {
		return err
	}
	return f.eachOldLeaf(tree, anyLevel, func(address uint64) error { return f.symbols(address, names, visit) })
}

func (f *File) symbols(address uint64, names cursor, visit func(link)) error {
	c := f.charged("symbol node", address, 8)
	c.expect("SNOD")
	c.skip(2)
	if n := c.int(2); c.err == nil {
		c = f.charged(c.what, address+8, n*(f.lengthBytes+f.offsetBytes+24))
	}
	name := func(offset int) string {
		heap := names
		heap.skip(offset)
		text := heap.text(1)
		c.adopt(cmp.Or(heap.err, f.spend(len(text))))
		return text
	}
	for c.err == nil && c.left() > 0 {
		l := link{name: name(c.length()), address: c.address()}
		cached := c.int(4)
		c.skip(4)
		if scratch := c.part(16); cached == 2 {
			l.kind = softLink
			l.target = name(scratch.int(4))
		}
		visit(l)
	}
	return c.err
}
