// Package vtk reads the datasets of VTK, in its legacy format and in XML.
package vtk

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/read/unstructured"
)

const signature = "# vtk datafile"

// Format reads legacy VTK.
var Format = source.Format{
	Name:       "vtk",
	Extensions: []string{".vtk"},
	Match:      func(_ string, head []byte) bool { return bytes.HasPrefix(bytes.ToLower(head), []byte(signature)) },
	Open:       Legacy.Open,
}

// Legacy describes a legacy file.
var Legacy = unstructured.Reader(read)

// parser walks the file's sections. Binary arrays are stepped over, and read on demand.
type parser struct {
	*payload.Scanner
	fields      payload.Fields // the geometry, by keyword
	binary      bool
	coordinates [3][]float64 // of a rectilinear grid
	into        *attributes  // nil before the first POINT_DATA or CELL_DATA
	points      attributes
	cells       attributes
	kind        string // of dataset
	positions   array  // of a mesh
	hasFields   bool
	lists       map[string]*cellList
	types       array
	found       unstructured.Description
	moment      unstructured.Moment
}

// attributes are the arrays on points, or on cells.
type attributes struct {
	count  int
	arrays []array
}

func read(content *block.Content) (*unstructured.Description, error) {
	p := &parser{Scanner: payload.NewScanner(content), fields: payload.Fields{Path: content.Path, Text: map[string]string{}}, lists: map[string]*cellList{}}
	title, err := p.preamble()
	for err == nil {
		var words []string
		words, err = p.words()
		if err == nil {
			err = p.section(strings.ToUpper(words[0]), words[1:])
		}
		if errors.Is(err, io.EOF) && words != nil {
			err = p.Damaged("it is cut short in %s", words[0])
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	piece, err := p.piece()
	if err != nil {
		return nil, err
	}
	if title != "vtk output" {
		p.found.Title = title
	}
	p.moment.Pieces = []unstructured.Piece{piece}
	p.found.Moments = []unstructured.Moment{p.moment}
	return &p.found, nil
}

func (p *parser) preamble() (title string, err error) {
	if line, err := p.Line(); err != nil || !strings.HasPrefix(strings.ToLower(line), signature) {
		return "", p.Damaged("it does not start as a legacy VTK file does")
	}
	title, err = p.Line()
	return strings.TrimSpace(title), err
}

// words splits the next line that is not blank.
func (p *parser) words() ([]string, error) {
	for {
		line, err := p.Line()
		if words := strings.Fields(line); err != nil {
			return nil, err
		} else if len(words) > 0 {
			return words, nil
		}
	}
}

func (p *parser) section(keyword string, words []string) (err error) {
	switch keyword {
	case "ASCII", "BINARY":
		p.binary = keyword == "BINARY"
	case "DATASET":
		p.kind = strings.ToUpper(strings.Join(words, " "))
		if slices.Contains([]string{"MULTIBLOCK", "MULTIPIECE", "PARTITIONED", "OVERLAPPING_AMR", "TABLE", "TREE", "DIRECTED_GRAPH", "UNDIRECTED_GRAPH"}, p.kind) {
			return source.Unsupported(p.Content.Path, "legacy VTK's %s", p.kind).Fix("save it from ParaView as .vtm or as CSV")
		}
		if !slices.Contains([]string{"STRUCTURED_POINTS", "RECTILINEAR_GRID", "STRUCTURED_GRID", "POLYDATA", "UNSTRUCTURED_GRID"}, p.kind) {
			return p.Damaged("no kind of dataset is named %.40q", p.kind)
		}
	case "POINTS":
		p.positions, err = p.counted(words, 3)
	case "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS", "CELLS":
		p.lists[keyword], err = p.cellList(words)
	case "CELL_TYPES":
		p.types, err = p.counted(append(words, "int"), 1)
	case "DIMENSIONS", "EXTENT", "SPACING", "ASPECT_RATIO", "ORIGIN", "DIRECTION":
		p.fields.Text[keyword] = strings.Join(words, " ")
	case "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES":
		p.coordinates[keyword[0]-'X'], err = p.axis(words)
	case "POINT_DATA":
		p.into = &p.points
		p.points.count, err = p.number(words, 0)
	case "CELL_DATA":
		p.into = &p.cells
		p.cells.count, err = p.number(words, 0)
	case "METADATA":
		return p.skipMetadata()
	case "FIELD":
		p.hasFields = true
		return p.field(words)
	default:
		return p.attribute(keyword, words)
	}
	return err
}

// layoutOf places the points of a grid. Its fields have the legacy format's names.
func layoutOf(f *payload.Fields, coordinates [3][]float64) lattice.Layout {
	lengths, extent := f.Ints(3, "DIMENSIONS", 1, payload.Largest), f.Ints(6, "EXTENT", -payload.Largest, payload.Largest)
	if f.Text["EXTENT"] == "" {
		f.Need("DIMENSIONS")
	} else {
		lengths = []int{extent[1] - extent[0] + 1, extent[3] - extent[2] + 1, extent[5] - extent[4] + 1}
	}
	layout := lattice.Plain(lengths...)
	steps := []float64{1, 1, 1}
	matrix := []float64{1, 0, 0, 0, 1, 0, 0, 0, 1}
	copy(steps, f.Floats(3, "SPACING", "ASPECT_RATIO"))
	copy(matrix, f.Floats(9, "DIRECTION"))
	copy(layout.Origin[:], f.Floats(3, "ORIGIN"))
	for i := range layout.Axes {
		a := &layout.Axes[i]
		for world := range 3 {
			a.Direction[world] = matrix[3*world+i] * cmp.Or(steps[i], 1)
			layout.Origin[world] += float64(a.Direction[world] * float64(extent[2*i]))
		}
		a.At = coordinates[i]
		if a.Len < 1 || a.At != nil && (len(a.At) != a.Len || !lattice.Monotonic(a.At)) {
			f.Fail("its %c axis does not have %d distinct coordinates in order", 'x'+i, a.Len)
		}
	}
	return layout
}

// piece puts the geometry and the arrays together.
func (p *parser) piece() (piece unstructured.Piece, err error) {
	switch path := p.Content.Path; p.kind {
	case "POLYDATA", "UNSTRUCTURED_GRID":
		piece = p.mesh()
	case "STRUCTURED_GRID":
		layout := layoutOf(&p.fields, p.coordinates)
		piece, err = unstructured.Structured(path, []int{layout.Axes[0].Len, layout.Axes[1].Len, layout.Axes[2].Len})
		piece.Points = p.readPositions
		if piece.Nodes != p.positions.tuples {
			p.fields.Fail("it has %d points, where its dimensions call for %d", p.positions.tuples, piece.Nodes)
		}
	case "":
		if p.hasFields && len(p.fields.Text) == 0 {
			return piece, source.Unsupported(path, "legacy VTK's field data with no dataset").Fix("save it from ParaView as CSV")
		}
		fallthrough
	default:
		piece, err = unstructured.Regular(path, layoutOf(&p.fields, p.coordinates))
	}
	if err := cmp.Or(p.fields.Err, err); err != nil {
		return piece, err
	}
	p.points.addTo(&piece, false, &p.fields)
	p.cells.addTo(&piece, true, &p.fields)
	return piece, p.fields.Err
}

func (set attributes) addTo(piece *unstructured.Piece, onCells bool, f *payload.Fields) {
	n := piece.Nodes
	if onCells {
		n = piece.Cells
	}
	for _, a := range set.arrays {
		if a.tuples != n {
			f.Fail("it has %d values an array, where its geometry calls for %d", a.tuples, n)
		}
		described := unstructured.Array{Components: a.components, OnCells: onCells, Whole: a.whole, Shaped: a.shaped, Channels: a.caption}
		described.Name = a.name
		described.Colour = a.caption == lattice.Colour
		described.Auxiliary = a.auxiliary || servesTheMesh(a.name)
		piece.Arrays = append(piece.Arrays, described)
	}
}

// servesTheMesh reports whether an array is named as those are that VTK and ParaView add for their own use.
func servesTheMesh(name string) bool {
	return strings.HasPrefix(name, "vtk") || slices.Contains([]string{"Normals", "TCoords", "TextureCoordinates", "Texture Coordinates"}, name)
}

// statesTime reports whether an array of the dataset as a whole is named as its time is.
func statesTime(name string) bool { return name == "TimeValue" || name == "TIME" }
