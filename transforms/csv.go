package transforms

import (
	"context"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/mapping"
)

// csvColumn is an axis, a range or one of its components.
type csvColumn struct {
	atom mapping.Atom
	*Dimension
}

// WriteCSV writes the numbers behind the frame: a column for the object, then one for each axis and
// range, and a row for each sample that has a value. A shape on a continuous axis gives its vertices.
func (f *Frame) WriteCSV(ctx context.Context, w io.Writer) error {
	columns := f.view.csvColumns()
	if err := writeCSVHeader(w, columns); err != nil {
		return err
	}
	for _, p := range f.parts {
		layers, err := p.samples(ctx)
		if err != nil {
			return err
		}
		for _, l := range layers {
			n, block := blocks(l.Shape, memoryBlock)
			rows := func(i int) ([]byte, error) { return l.csvRows(columns, block(i)) }
			if err := stream.Ordered(ctx, n, 0, rows, func(_ int, text []byte) error {
				_, err := w.Write(text)
				return err
			}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (v *View) csvColumns() (columns []csvColumn) {
	binned := slices.ContainsFunc(v.Dimensions, func(d *Dimension) bool { return d.Atom.Kind == mapping.Space && d.States != nil })
	for _, d := range v.Dimensions {
		for part := range d.Components {
			a := d.Atom
			if d.Components > 1 {
				a.Part = part + 1
			}
			if a != mapping.TWO || binned && (d.Settings.Composite == mapping.Count || d.Settings.Composite == mapping.Sum) {
				columns = append(columns, csvColumn{a, d})
			}
		}
	}
	return columns
}

func writeCSVHeader(w io.Writer, columns []csvColumn) error {
	header := "object"
	for _, c := range columns {
		header += "," + c.atom.String()
	}
	_, err := io.WriteString(w, header+"\n")
	return err
}

// samples gives the object's layers with no regard to joins, which keep samples at one place apart
// only in order to draw them.
func (p *part) samples(ctx context.Context) ([]*Layer, error) {
	if len(p.layers) == 0 || len(p.layers) == 1 && p.layers[0].pooled || slices.ContainsFunc(p.strands, (*strand).hasShapes) {
		return p.layers, nil
	}
	crowded := slices.ContainsFunc(p.layers, func(l *Layer) bool { return l.Crowded })
	if !p.isDiscrete() && (p.root.isSet() || !crowded && len(p.strands) == 1) {
		return p.layers, nil
	}
	list, err := p.pooledList(p.strands, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return p.finish(ctx, []*draft{list}, everyAtom)
}

func (l *Layer) csvRows(columns []csvColumn, b box) ([]byte, error) {
	var space [3][][]float64
	vertices := 1
	for axis, own := range l.Space {
		for _, c := range own {
			space[axis] = append(space[axis], c.Slice(b.start, b.count).Floats())
			vertices = max(vertices, len(own))
		}
	}
	values := make([][]float64, len(l.Values))
	for k, v := range l.Values {
		c, err := v.Source.Read(b.start, b.count)
		if err != nil {
			return nil, err
		}
		values[k] = c.Floats()
	}
	coordinates := slices.Concat(space[:]...)
	name := appendText(nil, l.Object)
	var text []byte
	for i := range size(b.count) {
		present := func(column []float64) bool { return !math.IsNaN(column[i]) }
		if slices.ContainsFunc(coordinates, func(column []float64) bool { return !present(column) }) ||
			len(values) > 0 && !slices.ContainsFunc(values, present) {
			continue
		}
		for vertex := range vertices {
			place := placeOf(space, vertex, i, l.Placement)
			text = append(text, name...)
			for _, c := range columns {
				text = append(text, ',')
				if c.atom.Kind == mapping.Space {
					text = c.appendCell(text, place[c.atom.N>>1])
				} else if k := slices.IndexFunc(l.Values, func(v Value) bool { return v.Atom == c.atom }); k >= 0 {
					text = c.appendCell(text, values[k][i])
				}
			}
			text = append(text, '\n')
		}
	}
	return text, nil
}

// placeOf gives a vertex of sample i, with NaN on the axes that it lacks.
func placeOf(space [3][][]float64, vertex, i int, placement *data.Affine) (place [3]float64) {
	for axis, own := range space {
		place[axis] = math.NaN()
		if own != nil {
			place[axis] = own[min(vertex, len(own)-1)][i]
		}
	}
	if placement != nil {
		return placement.Apply(place)
	}
	return place
}

func (c csvColumn) appendCell(text []byte, v float64) []byte {
	switch {
	case math.IsNaN(v):
		return text
	case v >= 0 && v < float64(len(c.Labels)):
		return appendText(text, c.Labels[int(v)])
	case c.Calendar != "":
		return append(text, numberText(v, c.Calendar)...)
	}
	return appendNumber(text, v)
}

// appendText writes a cell that a spreadsheet takes as text, never as a formula.
func appendText(text []byte, cell string) []byte {
	if start := strings.TrimLeft(cell, " "); start != "" && strings.ContainsRune("=+-@\t\r", rune(start[0])) {
		if v, err := strconv.ParseFloat(cell, 64); err != nil || !isFinite(v) {
			cell = "'" + cell
		}
	}
	if strings.ContainsAny(cell, ",;\"\t\r\n") {
		cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return append(text, cell...)
}
