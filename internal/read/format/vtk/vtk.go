// Package vtk reads structured points and rectilinear grids in VTK's legacy format.
package vtk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/payload"
	"github.com/avid/avid/internal/read/source"
)

const signature = "# vtk datafile"

// Format reads legacy VTK.
var Format = source.Format{
	Name:       "vtk",
	Extensions: []string{".vtk"},
	Match:      func(_ string, head []byte) bool { return bytes.HasPrefix(bytes.ToLower(head), []byte(signature)) },
	Open:       block.Reader(read).Open,
}

// parser walks the file's sections. Binary arrays are stepped over, and read on demand.
type parser struct {
	*payload.Scanner
	fields      payload.Fields // the geometry, by keyword
	binary      bool
	coordinates [3][]float64 // of a rectilinear grid
	into        *attributes  // nil before the first POINT_DATA or CELL_DATA
	points      attributes
	cells       attributes
	notes       []string
}

// attributes are the arrays on points, or on cells.
type attributes struct {
	count  int
	arrays []array
}

func read(content *block.Content, options source.Options) (*source.File, error) {
	content, err := content.Flat()
	if err != nil {
		return nil, err
	}
	p := &parser{Scanner: payload.NewScanner(content), fields: payload.Fields{Path: content.Path, Text: map[string]string{}}}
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
	file := &source.File{Path: content.Path, Notes: p.notes}
	if err := p.fill(file, options); err != nil {
		return nil, err
	}
	if title != "vtk output" {
		file.Grid.Title = title
	}
	return file, nil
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
		kind := strings.ToUpper(strings.Join(words, " "))
		if slices.Contains([]string{"POLYDATA", "STRUCTURED_GRID", "UNSTRUCTURED_GRID"}, kind) {
			return source.Unsupported(p.Content.Path, "VTK's %s", kind).Fix("resample it to an image (STRUCTURED_POINTS), or save its points as CSV")
		}
		if kind != "STRUCTURED_POINTS" && kind != "RECTILINEAR_GRID" {
			return p.Damaged("no kind of dataset is named %.40q", kind)
		}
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
		return p.field(words)
	default:
		return p.attribute(keyword, words)
	}
	return err
}

// layout places the points.
func (p *parser) layout() lattice.Layout {
	f := &p.fields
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
		a.At = p.coordinates[i]
		if a.Len < 1 || a.At != nil && (len(a.At) != a.Len || !lattice.Monotonic(a.At)) {
			f.Fail("its %c axis does not have %d distinct coordinates in order", 'x'+i, a.Len)
		}
	}
	return layout
}

// centres places the cells between points.
func centres(points lattice.Layout) lattice.Layout {
	cells := points
	cells.Axes = slices.Clone(points.Axes)
	for i, a := range points.Axes {
		if a.Len == 1 {
			continue
		}
		cells.Axes[i].Stated = true // one row of cells has as many dimensions as its points
		cells.Axes[i].Len--
		if a.At == nil {
			for world, move := range a.Direction {
				cells.Origin[world] += move / 2
			}
			continue
		}
		cells.Axes[i].At = make([]float64, a.Len-1)
		for k := range a.Len - 1 {
			cells.Axes[i].At[k] = (a.At[k] + a.At[k+1]) / 2
		}
	}
	return cells
}

// fill makes the grid. A lone array is the value, and several keep their names. If there are arrays
// on both points and cells, the cells are a grid of their own.
func (p *parser) fill(file *source.File, options source.Options) error {
	points := p.layout()
	if p.fields.Err != nil {
		return p.fields.Err
	}
	if err := p.points.add(file, points, options); err != nil {
		return err
	}
	if err := p.cells.add(file, centres(points), options); err != nil {
		return err
	}
	if file.Grid == nil {
		return p.Damaged("it is cut short, or has no numbers on its points or cells")
	}
	lattice.NameVariables(file.Grid, file.Grid.Vars[0])
	return nil
}

func (set attributes) add(file *source.File, layout lattice.Layout, options source.Options) error {
	if len(set.arrays) == 0 {
		return nil
	}
	if n, _ := (block.Sample{Kind: block.Uint8}).Bytes(layout.Shape()...); n != int64(set.count) {
		return source.Damaged(file.Path, "it has %d values an array, where its dimensions call for %d", set.count, n)
	}
	layout, _ = layout.Squeeze(nil)
	own, err := layout.Grid(file, options)
	if err != nil {
		return err
	}
	dims := slices.Clone(own.Dims)
	if file.Grid == nil {
		file.Grid = own
	} else {
		file.Grid.Cells = own
	}
	for _, a := range set.arrays {
		v := &source.Var{Quantity: data.Quantity{Name: a.name}, Dims: slices.Clone(dims), Whole: a.whole}
		shape := layout.Shape()
		if a.components > 1 {
			channels := lattice.SharedChannels(file.Grid, a.components, a.caption)
			v.Dims = append(v.Dims, channels)
			shape = append(shape, a.components)
			if !slices.Contains(own.Dims, channels) {
				own.Dims = append(own.Dims, channels)
			}
		}
		v.Source, own.Vars = a.shaped(shape), append(own.Vars, v)
		if err := lattice.MarkMissing(file.Path, options, v); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) note(format string, args ...any) {
	p.notes = append(p.notes, fmt.Sprintf(format, args...))
}
