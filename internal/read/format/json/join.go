package json

import (
	"math"
	"unsafe"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/source"
)

// stretch is one file's share of a joined document's text.
type stretch struct {
	path       string
	start, end int
}

// Join gives one list of the items of several lists, or one object of the members of several objects.
func Join(name string, parts []*Document) (*Document, error) {
	first := parts[0]
	d := &Document{path: name, nodes: []node{first.nodes[Absent], {start: first.nodes[Root].start, kind: first.Kind(Root)}}, options: first.options}
	owners := map[string]string{}
	for _, part := range parts {
		if part.Kind(Root) != first.Kind(Root) || part.Kind(Root) < List {
			return nil, diag.Errorf(part.Pos(Root), "this is %s, and the files of a pattern must all be lists or all be objects", part.Kind(Root)).
				Fix("give each file a DATA statement")
		}
		for key := range part.Members(Root) {
			if other, seen := owners[part.Text(key)]; seen {
				return nil, diag.Errorf(part.Pos(key), "cannot be joined to %s, which has the key %q too", other, part.Text(key)).Fix("give each file a DATA statement")
			}
			owners[part.Text(key)] = part.path
		}
		if len(d.bytes)+len(part.bytes) >= math.MaxInt32 {
			return nil, source.Unsupported(name, "JSON of 2 GB or more").Fix("narrow the pattern")
		}
		start := len(d.bytes)
		shift := Node(len(d.nodes)) - Root - 1
		for _, n := range part.nodes[Root+1:] {
			n.start += uint32(start)
			n.next += shift
			d.nodes = append(d.nodes, n)
		}
		d.bytes = append(d.bytes, part.bytes...)
		d.nodes[Root].size += part.nodes[Root].size
		d.stretches = append(d.stretches, stretch{part.path, start, len(d.bytes)})
	}
	d.nodes[Root].next = Node(len(d.nodes))
	d.text = unsafe.String(unsafe.SliceData(d.bytes), len(d.bytes))
	return d, nil
}
