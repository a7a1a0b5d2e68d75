package vtk

// One piece of an XML dataset.

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// part is a Piece element in its file.
type part struct {
	*document
	*element
}

// kindOf gives 0 for an array that is not of numbers.
func kindOf(e *element) block.Kind {
	name := strings.ToLower(e.attributes["type"])
	if name == "bit" && e.attributes["format"] == "ascii" {
		return block.Uint8
	}
	return block.KindNamed(name)
}

// locate finds where an array is stored.
func (d *document) locate(e *element) (stored, error) {
	s := stored{encoding: &d.encoding, name: e.attributes["Name"], kind: kindOf(e), format: e.attributes["format"], from: e.from, to: e.to}
	if s.kind == 0 || s.kind == block.Float16 {
		return s, source.Damaged(d.path, "an array that it needs is not there, or is not of numbers")
	}
	switch s.format {
	case "", "ascii":
		s.format = "ascii"
	case "binary":
		s.format = "base64"
	case "appended":
		appended := d.root.child("AppendedData")
		offset, err := strconv.ParseInt(strings.TrimSpace(e.attributes["offset"]), 10, 64)
		if err != nil || offset < 0 || offset >= d.size-appended.from || appended.name == "" {
			return s, s.damaged("lies past the end of the file, which is cut short")
		}
		s.from, s.to = appended.from+offset, -1
		s.format = "base64"
		if appended.attributes["encoding"] == "raw" {
			s.format = "raw"
		}
	default:
		return s, s.damaged("has the unknown format %.40q", s.format)
	}
	return s, nil
}

func (d *document) numbers(e *element, n int) (data.Column, error) {
	s, err := d.locate(e)
	if err != nil {
		return data.Column{}, err
	}
	return s.run(0, n, n)
}

// indices reads an array of a list of cells.
func (d *document) indices(cells *element, name string, zeros int) ([]int32, error) {
	e := cells.named(name)
	if e.name == "" {
		return nil, source.Damaged(d.path, "its cells lack the array %q", name)
	}
	s, err := d.locate(e)
	if err != nil {
		return nil, err
	}
	return s.indices(zeros)
}

// couldHold reports whether the file is long enough for so many numbers.
func (d *document) couldHold(n float64) bool { return n <= float64(d.size)*float64(d.ratio) }

// arrays describes the values on a piece's points and cells. Those that the file calls its scalars come first.
func (p part) arrays(nodes, cells int) (arrays []unstructured.Array, err error) {
	for i, count := range []int{nodes, cells} {
		set := p.child([]string{"PointData", "CellData"}[i])
		if len(set.children) > mostArrays {
			return nil, source.Unsupported(p.path, "over %d arrays", mostArrays)
		}
		first := len(arrays)
		for rank, e := range set.children {
			name := e.attributes["Name"]
			if !e.isArray() || count == 0 {
				continue
			}
			if kindOf(e) == 0 {
				p.found.Note("the array %q is left out: it does not have a number for each point or cell", name)
				continue
			}
			a, err := p.array(e, count)
			if err != nil {
				return nil, err
			}
			a.Name = cmp.Or(name, "array"+strconv.Itoa(rank))
			a.OnCells = i == 1
			is := func(role string) bool { return name != "" && set.attributes[role] == name }
			a.Auxiliary = servesTheMesh(name) || slices.ContainsFunc([]string{"Normals", "TCoords", "Tangents", "GlobalIds", "PedigreeIds", "HigherOrderDegrees", "RationalWeights"}, is)
			if is("Scalars") {
				arrays = slices.Insert(arrays, first, a)
			} else {
				arrays = append(arrays, a)
			}
		}
	}
	return arrays, nil
}

func (p part) array(e *element, count int) (a unstructured.Array, err error) {
	s, err := p.locate(e)
	if err != nil {
		return a, err
	}
	f := payload.Fields{Path: p.path, Text: e.attributes}
	a.Components = max(f.Int("NumberOfComponents", 0, mostArrays), 1)
	a.Whole = s.kind.Whole()
	a.Colour = s.kind == block.Uint8 && (a.Components == 3 || a.Components == 4)
	if !p.couldHold(float64(count) * float64(a.Components)) {
		return a, s.damaged("is cut short: the file cannot hold %d values", count)
	}
	total := count * a.Components
	parsed := sync.OnceValues(func() (data.Column, error) { return s.run(0, total, total) })
	a.Shaped = unstructured.Run(func(from, n int) (data.Column, error) {
		if s.format != "ascii" || n == total {
			return s.run(from, n, total)
		}
		all, err := parsed() // text can be read only from its start
		if err != nil {
			return all, err
		}
		return all.Slice([]int{from}, []int{n}), nil
	}).Shaped
	return a, f.Err
}

func (p part) mesh() (piece unstructured.Piece, err error) {
	f := &payload.Fields{Path: p.path, Text: p.attributes}
	count := func(what string) int { return f.Int("NumberOf"+what, 0, unstructured.Most) }
	piece = unstructured.Piece{Path: p.path, Nodes: count("Points")}
	switch p.kind {
	case "StructuredGrid":
		piece, err = unstructured.Structured(p.path, extentOf(f).lengths(false))
	case "PolyData":
		var counts []int
		for _, kind := range polyKinds {
			counts = append(counts, count(kind.element))
			piece.Cells += count(kind.element)
		}
		piece.List = func() (*unstructured.Listed, error) { return p.polygons(counts) }
		if n := piece.Cells; n == count("Polys") {
			piece.Types = func() ([]unstructured.Type, error) {
				return slices.Repeat([]unstructured.Type{unstructured.Polygon}, n), nil
			}
		}
	default:
		cells := count("Cells")
		piece.Cells = cells
		piece.Types = func() ([]unstructured.Type, error) { return p.types(cells) }
		piece.List = func() (*unstructured.Listed, error) { return p.cells(cells) }
	}
	nodes := piece.Nodes
	if !p.couldHold(float64(nodes) + float64(piece.Cells)) {
		f.Fail("it is cut short: it cannot hold %d points and %d cells", nodes, piece.Cells)
	}
	if err := cmp.Or(f.Err, err); err != nil {
		return piece, err
	}
	piece.Points = func() ([3][]float64, error) {
		e := p.child("Points").first((*element).isArray)
		width := 3
		if strings.TrimSpace(e.attributes["NumberOfComponents"]) == "2" {
			width = 2
		}
		points, err := p.numbers(e, width*nodes)
		if err != nil {
			return [3][]float64{}, err
		}
		return unstructured.Apart(points, width), nil
	}
	piece.Arrays, err = p.arrays(nodes, piece.Cells)
	return piece, err
}

// list reads n cells without their types.
func (p part) list(e *element, n int) (l *unstructured.Listed, err error) {
	l = &unstructured.Listed{}
	l.Starts, err = p.indices(e, "offsets", 1)
	if err != nil {
		return nil, err
	}
	if len(l.Starts) == n+2 && l.Starts[1] == 0 { // some writers put the first cell's start too
		l.Starts = l.Starts[1:]
	}
	if len(l.Starts) <= n {
		return nil, source.Damaged(p.path, "%d cells have %d offsets", n, len(l.Starts)-1)
	}
	l.Starts = l.Starts[:n+1]
	l.Corners, err = p.indices(e, "connectivity", 0)
	return l, err
}

func (p part) polygons(counts []int) (*unstructured.Listed, error) {
	all := &unstructured.Listed{}
	for i, kind := range polyKinds {
		if counts[i] == 0 {
			continue
		}
		listed, err := p.list(p.child(kind.element), counts[i])
		if err == nil {
			err = appendCells(p.path, all, kind.Type, listed)
		}
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (p part) types(n int) ([]unstructured.Type, error) {
	numbers, err := p.numbers(p.child("Cells").named("types"), n)
	if err != nil {
		return nil, err
	}
	codes, ok := numbers.Native().([]uint8)
	if !ok {
		return typesOf(p.path, unstructured.Indices(numbers))
	}
	types := make([]unstructured.Type, n)
	for cell, code := range codes {
		types[cell] = unstructured.Type(code)
	}
	return types, nil
}

func (p part) cells(n int) (*unstructured.Listed, error) {
	l, err := p.list(p.child("Cells"), n)
	if err == nil {
		l.Types, err = p.types(n)
	}
	if err != nil || !slices.Contains(l.Types, unstructured.Polyhedron) {
		return l, err
	}
	facesOf, err := p.faces(n)
	if err != nil {
		return nil, err
	}
	all := &unstructured.Listed{}
	for cell, t := range l.Types {
		corners, err := stretch(p.path, cell, l.Corners, l.Starts[cell], l.Starts[cell+1])
		if err == nil && t == unstructured.Polyhedron {
			corners, err = facesOf(cell)
		}
		if err != nil {
			return nil, err
		}
		all.Add(t, corners...)
	}
	return all, nil
}

// faces gives the list of each polyhedron in turn, as the legacy format has it.
func (p part) faces(cells int) (func(cell int) ([]int32, error), error) {
	names := []string{"faces", "faceoffsets"}
	shared := p.child("Cells").named("polyhedron_to_faces").name != "" // since VTK 9.4, cells name their faces
	if shared {
		names = []string{"polyhedron_to_faces", "polyhedron_offsets", "face_connectivity", "face_offsets"}
	}
	lists := make([][]int32, len(names))
	for i, name := range names {
		var err error
		lists[i], err = p.indices(p.child("Cells"), name, i%2)
		if err != nil {
			return nil, err
		}
	}
	if len(lists[1]) <= cells {
		return nil, source.Damaged(p.path, "%d cells have %d %s", cells, len(lists[1])-1, names[1])
	}
	var from int32
	var total float64
	return func(cell int) ([]int32, error) {
		own, err := stretch(p.path, cell, lists[0], from, lists[1][cell+1])
		from = lists[1][cell+1]
		if err != nil || !shared {
			return own, err
		}
		list := []int32{int32(len(own))}
		for _, face := range own {
			if face < 0 || int(face) >= len(lists[3])-1 {
				return nil, source.Damaged(p.path, "cell %d uses face %d, and there are only %d", cell, face, len(lists[3])-1)
			}
			nodes, err := stretch(p.path, cell, lists[2], lists[3][face], lists[3][face+1])
			if err != nil {
				return nil, err
			}
			total += float64(len(nodes))
			if total > math.Min(4*float64(len(lists[2])), unstructured.Most/2) {
				return nil, source.Damaged(p.path, "cell %d uses faces that too many others have", cell)
			}
			list = append(append(list, int32(len(nodes))), nodes...)
		}
		return list, nil
	}, nil
}
