// Package obj reads the vertices, points, lines and faces of Wavefront's OBJ files, and colours that follow a vertex.
package obj

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/compressed"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

// Format reads OBJ, which has no signature.
var Format = source.Format{
	Name:       "obj",
	Extensions: []string{".obj"},
	Match: func(path string, head []byte) bool {
		return head != nil && strings.EqualFold(filepath.Ext(compressed.Bare(path)), ".obj")
	},
	Open: unstructured.Reader(Read).Open,
}

var types = map[string]unstructured.Type{"p": unstructured.Vertices, "l": unstructured.Lines, "f": unstructured.Polygon}

type model struct {
	positions [3][]float64
	colours   []float64
	cells     unstructured.Listed
	nodes     []int32
	// highest is the greatest number of a vertex that is used, first at highestLine. It may be listed later.
	highest, highestLine int
	found                unstructured.Description
}

// Read describes a file.
func Read(content *block.Content) (*unstructured.Description, error) {
	if err := unstructured.Afford(content.Path, 2*float64(content.StoredSize())); err != nil {
		return nil, err
	}
	damaged := func(line int, err error) error {
		return diag.Errorf(diag.Pos{File: content.Path, Line: line}, "damaged file: %v", err).Fix("copy or write the file again")
	}
	m := &model{}
	s := payload.NewScanner(content)
	var words []string
	for line := 1; ; line++ {
		text, err := s.Line()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		text, _, _ = strings.Cut(strings.TrimPrefix(text, "\ufeff"), "#")
		text, continued := strings.CutSuffix(strings.TrimSpace(text), `\`)
		words = slices.AppendSeq(words, strings.FieldsSeq(text))
		if continued || len(words) == 0 {
			continue
		}
		if err := m.statement(line, words[0], words[1:]); err != nil {
			return nil, damaged(line, err)
		}
		words = words[:0]
	}
	if n := len(m.positions[0]); m.highest > n {
		return nil, damaged(m.highestLine, fmt.Errorf("it uses vertex %d, and there are only %d", m.highest, n))
	}
	var arrays []unstructured.Array
	if m.colours != nil {
		arrays = append(arrays, unstructured.Colours(m.colours, slices.ContainsFunc(m.colours, func(x float64) bool { return x > 1 })))
	}
	d := unstructured.Single(unstructured.Held(content.Path, m.positions, &m.cells, arrays))
	d.Notes = m.found.Notes
	return d, nil
}

func (m *model) statement(line int, keyword string, words []string) error {
	switch keyword {
	case "v":
		return m.vertex(words)
	case "p", "l", "f":
		m.nodes = m.nodes[:0]
		for _, word := range words {
			number, _, _ := strings.Cut(word, "/")
			n, err := strconv.Atoi(number)
			if n < 0 { // counted back from the latest
				n += len(m.positions[0]) + 1
			}
			if err != nil || n <= 0 {
				return fmt.Errorf("%.40q is not the number of a vertex", word)
			}
			if n > m.highest {
				m.highest, m.highestLine = n, line
			}
			m.nodes = append(m.nodes, int32(n-1))
		}
		m.cells.Add(types[keyword], m.nodes...)
	case "curv", "curv2", "surf":
		m.found.Note("its free-form curves and surfaces are left out")
	case "mtllib":
		m.found.Note("the colours and textures of its materials are not used")
	}
	return nil
}

func (m *model) vertex(words []string) error {
	if len(words) < 3 {
		return fmt.Errorf("a vertex has %d coordinates", len(words))
	}
	var numbers [6]float64
	for i, word := range words[:min(len(words), len(numbers))] {
		var err error
		numbers[i], err = strconv.ParseFloat(word, 64)
		if err != nil {
			return fmt.Errorf("%.40q is not a number", word)
		}
	}
	if len(words) >= len(numbers) {
		m.padColours()
		m.colours = append(m.colours, numbers[3:]...)
	}
	for axis := range m.positions {
		m.positions[axis] = append(m.positions[axis], numbers[axis])
	}
	if m.colours != nil {
		m.padColours()
	}
	return nil
}

// padColours makes those of vertices that have none MISSING.
func (m *model) padColours() {
	for len(m.colours) < 3*len(m.positions[0]) {
		m.colours = append(m.colours, math.NaN())
	}
}
