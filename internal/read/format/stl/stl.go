// Package stl reads the triangles of STL files, binary or text. Corners at one place become one node.
package stl

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// A binary file is a header that ends with the count, and a record for each triangle.
const headerBytes, recordBytes = 84, 50

// Format reads STL.
var Format = source.Format{Name: "stl", Extensions: []string{".stl"}, Match: match, Open: unstructured.Reader(Read).Open}

func match(path string, head []byte) bool {
	if head == nil {
		return false
	}
	if strings.EqualFold(filepath.Ext(compressed.Bare(path)), ".stl") || isText(head) && bytes.Contains(head, []byte("outer loop")) {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Size() > headerBytes && info.Size() == binarySize(head)
}

// isText holds for some binary files too, whose headers start in the same way.
func isText(head []byte) bool {
	return bytes.HasPrefix(bytes.ToLower(bytes.TrimSpace(head)), []byte("solid")) && !bytes.Contains(head, []byte{0})
}

func binarySize(head []byte) int64 {
	if len(head) < headerBytes {
		return headerBytes
	}
	return headerBytes + recordBytes*int64(binary.LittleEndian.Uint32(head[headerBytes-4:]))
}

// Read describes a file. If it has several solids, the array solid counts them.
func Read(content *block.Content) (*unstructured.Description, error) {
	head, err := content.Head(512)
	if err != nil {
		return nil, err
	}
	if err := unstructured.Afford(content.Path, 3*float64(content.StoredSize())); err != nil {
		return nil, err
	}
	var corners [3][]float64
	var solids []int32
	if size := binarySize(head); size != content.StoredSize() && isText(head) {
		corners, solids, err = readText(payload.NewScanner(content))
	} else {
		corners, err = readBinary(content, size)
	}
	if err != nil {
		return nil, err
	}
	var arrays []unstructured.Array
	if n := len(solids); n > 0 && solids[0] != solids[n-1] {
		a := unstructured.Holding("solid", 1, data.NewColumn(solids))
		a.OnCells = true
		a.Whole = true
		arrays = append(arrays, a)
	}
	positions, cells := merge(corners)
	d := unstructured.Single(unstructured.Held(content.Path, positions, cells, arrays))
	if extra := content.StoredSize() - binarySize(head); solids == nil && extra >= recordBytes {
		d.Note("%d bytes follow the triangles that its header counts, and are not read", extra)
	}
	return d, nil
}

func readBinary(content *block.Content, size int64) (corners [3][]float64, err error) {
	const normalBytes = 12
	if err := content.Need(size); err != nil {
		return corners, err
	}
	n := int(size-headerBytes) / recordBytes
	if n > unstructured.Most/3 {
		return corners, source.Unsupported(content.Path, "a mesh of over %d corners", unstructured.Most)
	}
	records, err := content.Bytes(headerBytes, size-headerBytes)
	if err != nil {
		return corners, err
	}
	for axis := range corners {
		corners[axis] = make([]float64, 3*n)
		for i := range corners[axis] {
			at := i/3*recordBytes + normalBytes + i%3*12 + 4*axis
			corners[axis][i] = float64(math.Float32frombits(binary.LittleEndian.Uint32(records[at:])))
		}
	}
	return corners, nil
}

func readText(s *payload.Scanner) (corners [3][]float64, solids []int32, err error) {
	solid := int32(0)
	for {
		word, err := s.Word()
		if errors.Is(err, io.EOF) {
			if n := len(solids); len(corners[0]) != 3*n {
				return corners, nil, s.Damaged("it is cut short in facet %d", n)
			}
			return corners, solids, nil
		} else if err != nil {
			return corners, nil, err
		}
		switch {
		case bytes.EqualFold(word, []byte("vertex")):
			point, err := s.Numbers(block.Float64, []int{3})
			if err != nil {
				return corners, nil, err
			}
			for axis, x := range point.Floats() {
				corners[axis] = append(corners[axis], x)
			}
		case bytes.EqualFold(word, []byte("endloop")):
			if n := len(corners[0]) - 3*len(solids); n != 3 {
				return corners, nil, s.Damaged("facet %d has %d vertices", len(solids), n)
			}
			solids = append(solids, solid)
		case bytes.EqualFold(word, []byte("endsolid")):
			solid++
		}
	}
}

// merge gives the distinct corners, and the triangles between them.
func merge(corners [3][]float64) (positions [3][]float64, cells *unstructured.Listed) {
	nodes := unstructured.FirstAtEachPlace(corners)
	for i, first := range nodes {
		if int(first) < i {
			nodes[i] = nodes[first]
			continue
		}
		nodes[i] = int32(len(positions[0]))
		for axis := range positions {
			positions[axis] = append(positions[axis], corners[axis][i])
		}
	}
	cells = &unstructured.Listed{}
	for i := 0; i < len(nodes); i += 3 {
		cells.Add(unstructured.Triangle, nodes[i:i+3]...)
	}
	return positions, cells
}
