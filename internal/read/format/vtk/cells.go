package vtk

// The cells of legacy files.

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// polyKinds lists the cells of polygonal data, in the order in which their values are stored.
var polyKinds = []struct {
	keyword, element string
	unstructured.Type
}{
	{"VERTICES", "Verts", unstructured.Vertices}, {"LINES", "Lines", unstructured.Lines},
	{"POLYGONS", "Polys", unstructured.Polygon}, {"TRIANGLE_STRIPS", "Strips", unstructured.Strip},
}

// cellList is a section of cells. Before version 5 it has no offsets, and each cell's length comes before its nodes.
type cellList struct {
	cells          int
	offsets, nodes array
}

func (p *parser) cellList(words []string) (*cellList, error) {
	n, err := p.number(words, 0)
	if err != nil {
		return nil, err
	}
	size, err := p.number(words, 1)
	if err != nil {
		return nil, err
	}
	l := &cellList{cells: n}
	next, _ := p.Content.Section(p.Offset, -1).Head(16) // a fault is met again
	if !bytes.HasPrefix(bytes.TrimSpace(next), []byte("OFFSETS")) {
		if n > size {
			return nil, p.Damaged("%d numbers cannot list %d cells", size, n)
		}
		l.nodes, err = p.numbers("int", size, 1)
		return l, err
	}
	l.cells = max(n-1, 0)
	l.offsets, err = p.headed("OFFSETS", n)
	if err == nil {
		l.nodes, err = p.headed("CONNECTIVITY", size)
	}
	return l, err
}

// headed passes n numbers after a line of a keyword and their type.
func (p *parser) headed(keyword string, n int) (array, error) {
	words, err := p.words()
	if err == nil && words[0] == "METADATA" {
		err = p.skipMetadata()
		if err == nil {
			words, err = p.words()
		}
	}
	if errors.Is(err, io.EOF) || err == nil && (len(words) != 2 || !strings.EqualFold(words[0], keyword)) {
		return array{}, p.Damaged("it is cut short, or its cells lack their %s", keyword)
	} else if err != nil {
		return array{}, err
	}
	return p.numbers(words[1], n, 1)
}

// read gives the cells without their types. So many cells of the file come before them.
func (l *cellList) read(path string, before int) (*unstructured.Listed, error) {
	nodes, err := l.nodes.load()
	if err != nil {
		return nil, err
	}
	listed := &unstructured.Listed{Corners: unstructured.Indices(nodes)}
	if l.offsets.shaped != nil {
		offsets, err := l.offsets.load()
		listed.Starts = unstructured.Indices(offsets)
		return listed, err
	}
	rest := listed.Corners
	listed.Corners = listed.Corners[:0]
	listed.Starts = make([]int32, 1, l.cells+1)
	for cell := range l.cells {
		if len(rest) == 0 || rest[0] < 0 || int(rest[0]) >= len(rest) {
			return nil, source.Damaged(path, "cell %d runs past the end of its list", before+cell)
		}
		end := 1 + rest[0]
		listed.Corners = append(listed.Corners, rest[1:end]...)
		listed.Starts = append(listed.Starts, int32(len(listed.Corners)))
		rest = rest[end:]
	}
	return listed, nil
}

func (p *parser) readPositions() ([3][]float64, error) {
	points, err := p.positions.load()
	if err != nil {
		return [3][]float64{}, err
	}
	return unstructured.Apart(points, 3), nil
}

func (p *parser) mesh() unstructured.Piece {
	piece := unstructured.Piece{Path: p.Content.Path, Nodes: p.positions.tuples, Points: p.readPositions}
	if p.kind == "POLYDATA" {
		piece.List = p.polygons
		for _, kind := range polyKinds {
			if l := p.lists[kind.keyword]; l != nil {
				piece.Cells += l.cells
			}
		}
		return piece
	}
	if l := p.lists["CELLS"]; l != nil {
		piece.Cells = l.cells
	}
	if p.types.tuples != piece.Cells {
		p.fields.Fail("it is cut short, or has %d CELL_TYPES for its %d CELLS", p.types.tuples, piece.Cells)
	}
	piece.Types = func() ([]unstructured.Type, error) {
		types, err := p.types.load()
		if err != nil {
			return nil, err
		}
		return typesOf(piece.Path, unstructured.Indices(types))
	}
	piece.List = func() (*unstructured.Listed, error) {
		listed, err := p.lists["CELLS"].read(piece.Path, 0)
		if err == nil {
			listed.Types, err = piece.Types()
		}
		return listed, err
	}
	return piece
}

func typesOf(path string, numbers []int32) ([]unstructured.Type, error) {
	types := make([]unstructured.Type, len(numbers))
	for cell, n := range numbers {
		types[cell] = unstructured.Type(n)
		if int32(types[cell]) != n {
			return nil, source.Damaged(path, "cell %d has the type %d, and types run from 0 to 255", cell, n)
		}
	}
	return types, nil
}

func (p *parser) polygons() (*unstructured.Listed, error) {
	all := &unstructured.Listed{}
	for _, kind := range polyKinds {
		if l := p.lists[kind.keyword]; l != nil {
			listed, err := l.read(p.Content.Path, len(all.Types))
			if err == nil {
				err = appendCells(p.Content.Path, all, kind.Type, listed)
			}
			if err != nil {
				return nil, err
			}
		}
	}
	return all, nil
}

// appendCells adds cells of one type to a list.
func appendCells(path string, all *unstructured.Listed, t unstructured.Type, more *unstructured.Listed) error {
	for cell := range len(more.Starts) - 1 {
		corners, err := stretch(path, len(all.Types), more.Corners, more.Starts[cell], more.Starts[cell+1])
		if err != nil {
			return err
		}
		all.Add(t, corners...)
	}
	return nil
}

// stretch gives the part of a list that lies between two of a cell's offsets.
func stretch(path string, cell int, list []int32, from, to int32) ([]int32, error) {
	switch {
	case from < 0 || to < from:
		return nil, source.Damaged(path, "the offsets of cell %d run backwards, from %d to %d", cell, from, to)
	case int(to) > len(list):
		return nil, source.Damaged(path, "cell %d ends at offset %d, and its list has only %d numbers", cell, to, len(list))
	}
	return list[from:to], nil
}
