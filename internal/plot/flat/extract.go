package flat

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/base/timing"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// Figure is a layer made ready to draw. It depends on the levels, but on no range, colour or size.
type Figure struct {
	// Layer, for cells, has its rows up the page and its columns across it, both ascending.
	*transforms.Layer
	Traces []Trace

	source  *transforms.Layer // as the frame has it
	form    encode.Form
	centres [2][]float64 // of the cells along each side
	facets  *facets      // of an unstructured mesh
	onEarth
}

// Trace has the contour lines and bands of one range atom, in data coordinates.
type Trace struct {
	Atom  mapping.Atom
	Lines []contour.Lines // one for each level
	Bands []contour.Band
}

func (t Trace) filled() bool {
	return slices.ContainsFunc(t.Bands, func(b contour.Band) bool { return b.Len() > 0 })
}

// Purpose says what figures are extracted for.
type Purpose uint8

// The purposes.
const (
	// ForPicture gives open bands beyond the outer levels.
	ForPicture Purpose = iota
	// ForExport keeps to the data's own coordinates, and to the bands between the levels.
	ForExport
)

// Indexer keeps the fields of one layer from level to level. It gives what build gave for an atom before,
// or else calls it.
type Indexer func(atom mapping.Atom, build func() (*contour.Field, error)) (*contour.Field, error)

// Extract gives the Stack of a frame's figures.
func Extract(ctx context.Context, frame *transforms.Frame, e *encode.Encoding, purpose Purpose) (figures []*Figure, err error) {
	ctx, end := timing.Begin(ctx, timing.Geometry)
	defer end()
	figures = make([]*Figure, len(frame.Layers))
	for i, l := range frame.Layers {
		figures[i], err = ExtractLayer(ctx, l, e, purpose, nil)
		if err != nil {
			return nil, err
		}
	}
	return Stack(figures), nil
}

// ExtractLayer reads the form of a layer, and traces its contours. An empty layer gives nil. Index may be nil.
func ExtractLayer(ctx context.Context, l *transforms.Layer, e *encode.Encoding, purpose Purpose, index Indexer) (*Figure, error) {
	if encode.Samples(l) == 0 {
		return nil, nil
	}
	f := &Figure{Layer: l, source: l, form: e.FormOf(l)}
	var err error
	f.Layer, err = e.Tidy(l, f.form)
	if err == nil && f.form == encode.Cells {
		err = f.standUp(e)
	}
	if err == nil {
		err = f.land(e, purpose)
	}
	if err != nil || !f.gridded() && f.form != encode.Elements {
		return f, err
	}
	e = e.Unprojected(f.plane)
	if f.form == encode.Elements {
		f.facets = newFacets(dimensionsOf(e).SheetOf(encode.MeshOf(l)))
	}
	for _, c := range e.All(l, encode.Levelled...) {
		t, err := f.trace(ctx, e, c, purpose, index)
		if err != nil {
			return nil, err
		}
		f.Traces = append(f.Traces, t)
	}
	return f, nil
}

// Stack drops the figures that are nil, and puts those that cover more first.
func Stack(figures []*Figure) []*Figure {
	figures = slices.DeleteFunc(figures, func(f *Figure) bool { return f == nil })
	rank := func(f *Figure) encode.Form { return max(f.form, encode.Mesh) }
	slices.SortStableFunc(figures, func(a, b *Figure) int { return cmp.Compare(rank(a), rank(b)) })
	return figures
}

// gridded reports whether there is any area between the figure's samples.
func (f *Figure) gridded() bool {
	return f.form.Field() && len(f.Shape) == 2 && f.Shape[0] > 1 && f.Shape[1] > 1
}

// standUp turns a grid so that how it was stored makes no difference to the picture.
func (f *Figure) standUp(e *encode.Encoding) (err error) {
	axes, _ := e.GridAxes(f.Layer)
	shape := []int{1, 1}
	flip := [2]bool{}
	for side, columns := range e.Places(f.Layer) {
		if axes[side] >= 0 {
			line := slices.Clone(encode.Line(columns[0], axes[side]))
			flip[side] = line[0] > line[len(line)-1]
			if flip[side] {
				slices.Reverse(line)
			}
			f.centres[side] = line
			shape[1-side] = len(line)
		}
	}
	f.Layer, err = encode.Rework(f.Layer, func(c data.Column) data.Column {
		c = c.Arrange([]int{axes[1], axes[0]}, shape)
		for side := range 2 {
			if flip[side] {
				c = c.Reverse(1 - side)
			}
		}
		return c
	})
	return err
}

// closed returns a grid that goes round the globe with its first meridian repeated after its last, so
// that no gap shows between them. It returns any other figure as it is.
func (f *Figure) closed(e *encode.Encoding) (*Figure, error) {
	for side, line := range f.centres {
		n := len(line)
		if !geo.Closes(line) || e.Side(side).Role != data.Longitude {
			continue
		}
		round := make([]int, n+1)
		for i := range n {
			round[i] = i
		}
		l, err := encode.Rework(f.Layer, func(c data.Column) data.Column { return c.Take(1-side, round) })
		whole := &Figure{Layer: l, form: f.form, centres: f.centres}
		whole.centres[side] = append(slices.Clip(line), line[0]+geo.Turn)
		return whole, err
	}
	return f, nil
}

// positions gives the coordinates of each sample of a mesh.
func (f *Figure) positions(e *encode.Encoding) (points [2][]float64) {
	for side, columns := range e.Places(f.Layer) {
		points[side] = columns[0].AppendFloats(nil)
	}
	return points
}

// longitudeSide gives the side of the page that has longitudes, or -1.
func longitudeSide(e *encode.Encoding) int {
	return slices.IndexFunc([]int{0, 1}, func(side int) bool { return e.Side(side).Role == data.Longitude })
}

func (f *Figure) field(ctx context.Context, e *encode.Encoding, c *encode.Channel, purpose Purpose) (_ *contour.Field, err error) {
	if f.facets != nil {
		return f.meshField(ctx, c)
	}
	f, err = f.closed(e)
	if err == nil {
		f, err = f.parted(e)
	}
	if err == nil && purpose == ForPicture {
		f, err = f.capped(e)
	}
	if err != nil {
		return nil, err
	}
	if f.form != encode.Mesh {
		return fieldOf(f.Layer, c, contour.Grid{Size: [2]int{f.Shape[1], f.Shape[0]}, Axes: f.centres})
	}
	m := curved{width: f.Shape[1], points: f.positions(e)}
	m.values, err = encode.Scalars(f.Layer, c)
	if err != nil {
		return nil, err
	}
	if side := longitudeSide(e); side >= 0 {
		m = m.unrolled(side)
	}
	return contour.NewField(m.values, m.grid())
}

func (f *Figure) trace(ctx context.Context, e *encode.Encoding, c *encode.Channel, purpose Purpose, index Indexer) (t Trace, err error) {
	t.Atom = c.Atom
	if len(c.Levels) == 0 || f.facets != nil && len(f.facets.triangles) == 0 {
		return t, nil
	}
	var field *contour.Field
	if index == nil {
		field, err = f.field(ctx, e, c, purpose)
	} else {
		field, err = index(c.Atom, func() (*contour.Field, error) {
			plain, err := f.field(ctx, e, c, purpose)
			if err != nil {
				return nil, err
			}
			return plain.Indexed(ctx)
		})
	}
	if err != nil {
		return t, err
	}
	options := c.ContourOptions()
	if c.Has(mapping.Contour) {
		t.Lines, err = field.Lines(ctx, options)
		if err != nil {
			return t, err
		}
	}
	if c.Has(mapping.Bands) {
		t.Bands, err = bands(ctx, field, options, purpose)
	}
	if err == nil && f.form == encode.Mesh && e.Map != nil && purpose == ForPicture && longitudeSide(e) == 0 {
		err = f.coverPoles(e, c, t.Bands)
	}
	if side := longitudeSide(e); side >= 0 && purpose == ForExport {
		t.rollInto(turnOf(f.positions(e)[side], side))
	}
	return t, err
}

// bands counts the samples that equal the lowest level into the band above it, or a sea at zero would
// fall out of bands that start there.
func bands(ctx context.Context, field *contour.Field, options contour.Options, purpose Purpose) ([]contour.Band, error) {
	given := options.Levels
	levels := slices.Clone(given)
	if len(levels) > 1 {
		levels[0] = math.Nextafter(levels[0], math.Inf(-1))
	}
	if purpose == ForPicture || len(levels) == 1 {
		levels = slices.Concat([]float64{math.Inf(-1)}, levels, []float64{math.Inf(1)})
	}
	options.Levels = levels
	found, err := field.Bands(ctx, options)
	if len(found) == len(given)-1 && len(found) > 0 {
		found[0].Lower = given[0]
	}
	return found, err
}

// fieldOf hands a channel's samples to the kernel in their own type.
func fieldOf(l *transforms.Layer, c *encode.Channel, grid contour.Grid) (*contour.Field, error) {
	if c.Components <= 1 {
		column, err := l.Load(encode.Components(l, c)[0])
		if err != nil {
			return nil, err
		}
		switch samples := column.Native().(type) {
		case []uint8:
			return contour.NewField(samples, grid)
		case []int16:
			return contour.NewField(samples, grid)
		case []uint16:
			return contour.NewField(samples, grid)
		case []float32:
			return contour.NewField(samples, grid)
		case []float64:
			return contour.NewField(samples, grid)
		}
	}
	values, err := encode.Scalars(l, c)
	if err != nil {
		return nil, err
	}
	return contour.NewField(values, grid)
}

// Bins cuts the plot into one bin for each point of length.
func (p *Plot) Bins() (bins [3]transforms.Bins) {
	if p.Projected() && p.CrowdedPlane() != nil {
		return NewPlot(p.Crowded(), p.Area).Bins()
	}
	for side, axis := range p.Plane() {
		if axis >= 0 {
			bins[axis] = p.Axes[axis].Bins(max(1, int(p.rulers[side].length())))
		}
	}
	return bins
}

// Bin returns a frame whose crowded marks have become grids, with a cell for each bin.
func Bin(ctx context.Context, frame *transforms.Frame, bins [3]transforms.Bins) (*transforms.Frame, error) {
	binned := *frame
	binned.Layers = slices.Clone(frame.Layers)
	for i, l := range frame.Layers {
		if !l.Crowded {
			continue
		}
		grid, err := l.Bin(ctx, bins)
		if err != nil {
			return nil, err
		}
		joined := *grid
		joined.Joined = slices.Repeat([]bool{true}, len(grid.Shape))
		binned.Layers[i] = &joined
	}
	return &binned, nil
}
