package xdmf

// One uniform grid: its topology, its geometry and its attributes.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// cellKind is a type of cell, with its number in a mixed topology. All order their nodes as VTK does.
type cellKind struct {
	names string
	code  int32
	unstructured.Type
}

var cellKinds = []cellKind{
	{"polyvertex", 1, unstructured.Vertices}, {"polyline", 2, unstructured.Lines}, {"polygon", 3, unstructured.Polygon},
	{"triangle", 4, 5}, {"quadrilateral", 5, 9}, {"tetrahedron", 6, 10}, {"pyramid", 7, 14}, {"wedge", 8, 13}, {"hexahedron", 9, 12},
	{"", 16, unstructured.Polyhedron}, {"edge_3", 34, 21}, {"quadrilateral_9 quad_9", 35, 28}, {"triangle_6 tri_6", 36, 22},
	{"quadrilateral_8 quad_8", 37, 23}, {"tetrahedron_10 tet_10", 38, 24}, {"pyramid_13", 39, 27}, {"wedge_15", 40, 26},
	{"wedge_18", 41, 32}, {"hexahedron_20 hex_20", 48, 25}, {"hexahedron_24 hex_24", 49, 33}, {"hexahedron_27 hex_27", 50, 29},
}

// piece describes a grid, and tells where its mesh is stored.
func (r *reader) piece(grid *node) (p unstructured.Piece, mesh string) {
	topology, geometry := r.child(grid, "Topology"), r.child(grid, "Geometry")
	switch kind := topology.word("TopologyType", "Type"); {
	case !geometry.is("Geometry"):
		r.fail("the grid %.40q has no Geometry", grid.get("Name"))
	case strings.HasSuffix(kind, "mesh"):
		p = r.structured(kind, topology, geometry)
	default:
		p.Path = r.path
		p.Nodes, p.Points = r.points(geometry)
		if kind != "" {
			r.cells(&p, kind, topology)
		}
	}
	for _, attribute := range r.children(grid, "Attribute") {
		r.attribute(&p, attribute)
	}
	return p, r.storedAt(topology) + r.storedAt(geometry)
}

func (r *reader) points(geometry *node) (int, func() ([3][]float64, error)) {
	kind := cmp.Or(geometry.word("GeometryType", "Type"), "xyz")
	width := map[string]int{"xyz": 3, "xy": 2, "x_y_z": 1, "x_y": 1}[kind]
	var items []item
	for _, n := range r.children(geometry, "DataItem") {
		items = append(items, r.item(n))
	}
	switch {
	case width == 0:
		r.refuse("a mesh whose geometry is " + kind)
	case len(items) != 1+strings.Count(kind, "_") || slices.ContainsFunc(items, func(it item) bool { return it.count != items[0].count || it.count%width != 0 }):
		r.fail("its Geometry does not have the arrays that %s calls for", strings.ToUpper(kind))
	}
	if r.err != nil {
		return 0, nil
	}
	return items[0].count / width, func() (positions [3][]float64, err error) {
		for axis, it := range items {
			values, err := it.all()
			if err != nil {
				return positions, err
			}
			if axis == 0 {
				positions = unstructured.Apart(values, width)
			} else {
				positions[axis] = values.Floats()
			}
		}
		return positions, nil
	}
}

func (r *reader) structured(kind string, topology, geometry *node) (p unstructured.Piece) {
	lengths, _ := r.lengths(topology.get("Dimensions", "NumberOfElements"))
	rank := len(lengths)
	if rank < 2 || rank > 3 || slices.Contains(lengths, 0) {
		r.fail("its Topology does not have two or three Dimensions")
		return p
	}
	slices.Reverse(lengths)
	lengths = append(lengths, 1)[:3]
	var err error
	if strings.HasSuffix(kind, "dsmesh") {
		p, err = unstructured.Structured(r.path, lengths)
		_, p.Points = r.points(geometry)
	} else {
		p, err = unstructured.Regular(r.path, r.layout(lengths, rank, geometry))
	}
	r.err = cmp.Or(r.err, err)
	return p
}

// layout places a grid of straight axes. Its origin and its steps are listed slowest first, and its coordinates x first.
func (r *reader) layout(lengths []int, rank int, geometry *node) lattice.Layout {
	layout := lattice.Plain(lengths...)
	var lists [][]float64
	for _, n := range r.children(geometry, "DataItem") {
		lists = append(lists, r.numbers(n))
	}
	kind := geometry.word("GeometryType", "Type")
	even := strings.HasPrefix(kind, "origin") && len(lists) == 2 && len(lists[0]) >= rank && len(lists[1]) == len(lists[0])
	for axis := range layout.Axes {
		a := &layout.Axes[axis]
		a.Direction[axis] = 1
		switch {
		case even && axis < len(lists[0]):
			layout.Origin[axis] = lists[0][len(lists[0])-1-axis]
			a.Direction[axis] = cmp.Or(lists[1][len(lists[1])-1-axis], 1)
		case axis >= rank:
		case strings.HasPrefix(kind, "vxvy") && axis < len(lists) && len(lists[axis]) == a.Len && lattice.Monotonic(lists[axis]):
			a.At = lists[axis]
		default:
			r.fail("its Geometry does not place the %d points along %c", a.Len, 'x'+axis)
		}
	}
	return layout
}

func (r *reader) cells(p *unstructured.Piece, name string, topology *node) {
	stored := r.child(topology, "DataItem")
	if name == "polyvertex" && !stored.is("DataItem") { // particles, which are each a cell
		return
	}
	it := r.item(stored)
	base, _ := strconv.Atoi(topology.get("BaseOffset"))
	counted, stated := r.lengths(topology.get("NumberOfElements", "Dimensions"))
	i := slices.IndexFunc(cellKinds, func(k cellKind) bool { return slices.Contains(strings.Fields(k.names), name) })
	switch {
	case r.err != nil:
	case it.count > unstructured.Most || topology.get("Order") != "" || name == "mixed" && base != 0:
		r.refuse("a Topology that is so large, or has an Order or a BaseOffset,")
	case name == "mixed":
		p.Cells = stated
		p.List = func() (*unstructured.Listed, error) {
			numbers, err := it.indices()
			if err != nil {
				return nil, err
			}
			return mixed(r.path, numbers)
		}
		p.Types = r.typesOnce(r.storedAt(topology), p.List)
		if len(counted) != 1 {
			types, err := p.Types()
			r.err = err
			p.Cells = len(types)
		}
	case i < 0:
		r.found.Note("its cells of the type %q are left out: avid does not know that type", name)
		p.Cells = it.count / max(it.shape[len(it.shape)-1], 1)
		uniform(p, unstructured.Empty, it.count/max(p.Cells, 1), 0, it)
	default:
		each, _ := strconv.Atoi(topology.get("NodesPerElement"))
		if len(counted) > 0 && counted[0] > 0 {
			each = cmp.Or(each, it.count/counted[0])
		}
		each = cmp.Or(cellKinds[i].Nodes(), each, it.shape[len(it.shape)-1])
		if each < 1 || it.count%each != 0 {
			r.fail("%d numbers do not make cells of %d nodes", it.count, each)
			return
		}
		p.Cells = it.count / each
		uniform(p, cellKinds[i].Simplest(each), each, int32(base), it)
	}
}

// typesOnce reads the types of a topology once for all the steps that share it.
func (r *reader) typesOnce(storedAt string, list func() (*unstructured.Listed, error)) func() ([]unstructured.Type, error) {
	if r.types[storedAt] == nil {
		r.types[storedAt] = sync.OnceValues(func() ([]unstructured.Type, error) {
			listed, err := list()
			if err != nil {
				return nil, err
			}
			return listed.Types, nil
		})
	}
	return r.types[storedAt]
}

// uniform gives a piece cells that are all of one type and length, and count their nodes from base.
func uniform(p *unstructured.Piece, t unstructured.Type, each int, base int32, it item) {
	cells := p.Cells
	p.List = func() (*unstructured.Listed, error) {
		corners, err := it.indices()
		if err != nil {
			return nil, err
		}
		l := &unstructured.Listed{Types: slices.Repeat([]unstructured.Type{t}, cells), Starts: make([]int32, cells+1), Corners: corners}
		for i := range l.Starts {
			l.Starts[i] = int32(i * each)
		}
		for i := range corners {
			corners[i] -= base
		}
		return l, nil
	}
	p.Types = func() ([]unstructured.Type, error) {
		if _, err := it.run(0, 1); err != nil { // which holds the count against the array
			return nil, err
		}
		return slices.Repeat([]unstructured.Type{t}, cells), nil
	}
}

// mixed reads cells that each start with their type and then, if that leaves it open, their length.
func mixed(path string, rest []int32) (*unstructured.Listed, error) {
	l := &unstructured.Listed{}
	for len(rest) > 0 {
		i := slices.IndexFunc(cellKinds, func(k cellKind) bool { return k.code == rest[0] })
		if i < 0 { // its length is unknown too, so nothing after it can be read
			return nil, source.Unsupported(path, "cell %d, of XDMF's type %d,", len(l.Types), rest[0]).Fix("write cells of the first or second order")
		}
		t := cellKinds[i].Type
		rest = rest[1:]
		n := t.Nodes()
		switch {
		case len(rest) == 0:
			n = -1
		case t == unstructured.Polyhedron:
			n = lengthOfFaces(rest)
		case n == 0:
			n = int(rest[0])
			rest = rest[1:]
		}
		if n < 0 || n > len(rest) {
			return nil, source.Damaged(path, "cell %d runs past the end of its list", len(l.Types))
		}
		l.Add(t, rest[:n]...)
		rest = rest[n:]
	}
	return l, nil
}

// lengthOfFaces measures a polyhedron's list, or gives −1 if that is cut short.
func lengthOfFaces(list []int32) int {
	n := 1
	for range list[0] {
		if n >= len(list) || list[n] < 0 {
			return -1
		}
		n += 1 + int(list[n])
	}
	return n
}

func (r *reader) attribute(p *unstructured.Piece, n *node) {
	name, centre := cmp.Or(n.get("Name"), "value"), cmp.Or(n.word("Center"), "node")
	if n.word("ItemType") == "finiteelementfunction" {
		r.found.Note("the function %q is left out: it is a checkpoint of a finite element's coefficients, and not values at nodes", name)
		return
	}
	if centre != "node" && centre != "cell" {
		r.found.Note("the array %q is left out: it does not have a number for each point or cell", name)
		return
	}
	it := r.item(r.child(n, "DataItem"))
	a := unstructured.Array{OnCells: centre == "cell" && p.List != nil, Whole: it.whole, Shaped: it.run.Shaped}
	a.Name = name
	count := p.Nodes
	if a.OnCells {
		count = p.Cells
	}
	if count == 0 || r.err != nil {
		return
	}
	a.Components = it.count / count
	if it.count%count != 0 || a.Components < 1 || a.Components > 4096 {
		r.fail("the array %.60q has %d numbers for %d %ss", name, it.count, count, centre)
	}
	p.Arrays = append(p.Arrays, a)
}
