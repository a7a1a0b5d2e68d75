package flat

// The cells of an unstructured mesh are drawn backwards, as a grid on a map is: a table tells which triangle lies
// under each spot of the plot, and where in it. Values are blended there and only then coloured, so that the
// inside of a large cell is true to the colour map, and no projection can leave a crack.

import (
	"context"
	"image/color"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/atlas"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/palette"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/topology"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// meshField is field for a mesh. Values on cells are averaged at the nodes, and a cell without one is a hole.
func (f *Figure) meshField(ctx context.Context, c *encode.Channel) (*contour.Field, error) {
	values, err := encode.Scalars(f.Layer, c)
	if err != nil {
		return nil, err
	}
	s := f.facets
	mesh := contour.Mesh{XY: make([]float64, 0, 2*s.Nodes), Corners: make([]int32, 0, 3*len(s.triangles))}
	for node, x := range s.Positions[0] {
		mesh.XY = append(mesh.XY, x, s.Positions[1][node])
	}
	for i, t := range s.triangles {
		if !s.OnCells || !math.IsNaN(values[s.Origin.Owners[s.cells[i]]]) {
			mesh.Corners = append(mesh.Corners, t[:]...)
		}
	}
	return contour.NewMeshField(ctx, s.Origin.AtNodes(encode.MeshOf(f.Layer).AtNodes(values)), mesh)
}

// facetTable has triangles for its cells.
type facetTable struct {
	table
	shares [][2]float32 // nil if the values lie on cells
}

func (p *Plot) facetTable(ctx context.Context, f *Figure) (*facetTable, error) {
	type key struct {
		tableKey
		window   atlas.Box
		quarters [2]float64 // of the axes, which tell their scales apart
		onCells  bool
	}
	s := f.facets
	k := key{tableKey: tableKey{spots: p.spots(), places: hashOf(s.Positions[0], s.Positions[1])}, onCells: s.OnCells}
	for _, t := range s.triangles {
		k.places = mixIn(k.places, uint64(t[0])<<42^uint64(t[1])<<21^uint64(t[2]))
	}
	for side, r := range p.rulers {
		k.window[side] = [2]float64{r.axis.Scale.Min, r.axis.Scale.Max}
		k.quarters[side] = r.axis.Scale.Value(0.25)
	}
	if f.plane != nil {
		k.page, k.plane, k.centre = p.Map.Page.String(), f.plane.String(), p.Map.Centre
		k.window = s.Box()
		if f.plane.Geographic() {
			k.window = p.Map.Places
		}
	}
	return remember(p, f.Object+"\x00"+f.Series, k, func() (*facetTable, int, error) {
		t := &facetTable{table: table{k.spots, make([]int32, k.width*k.height)}}
		if !s.OnCells {
			t.shares = make([][2]float32, len(t.cells))
		}
		return t, 4*len(t.cells) + 8*len(t.shares), t.fill(ctx, p, f.plane, newLocator(s, k.window))
	})
}

func (t *facetTable) fill(ctx context.Context, p *Plot, plane *geo.Projection, l *locator) error {
	var along [2][]float64
	for side, n := range [2]int{t.width, t.height} {
		for i := range n {
			share := (float64(i) + 0.5) / float64(n)
			at := [2]float64{p.Area.Left + share*(p.Area.Right-p.Area.Left), p.Area.Top + share*(p.Area.Bottom-p.Area.Top)}
			along[side] = append(along[side], p.onPage(at)[side])
		}
	}
	return stream.For(ctx, t.height, 16, func(lo, hi int) error {
		row := make([][2]float64, t.width)
		for j := lo; j < hi; j++ {
			if plane != nil {
				approximate(row, func(i int) (at [2]float64) {
					at[0], at[1] = plane.Forward(p.Map.Page.Shown(along[0][i], along[1][j]))
					return at
				})
			}
			for i, at := range row {
				if plane == nil {
					at = [2]float64{along[0][i], along[1][j]}
				}
				triangle, shares := l.find(at)
				t.cells[j*t.width+i] = triangle
				if t.shares != nil {
					t.shares[j*t.width+i] = shares
				}
			}
		}
		return nil
	})
}

// elements colours the polygons of a mesh. A few flat cells stay shapes, which a drawing program can scale.
func (s *canvas) elements(ctx context.Context, f *Figure, by *encode.Channel) error {
	const few = 20_000
	m := f.facets
	if len(m.triangles) == 0 || by == nil && !s.translucent(f) {
		return nil
	}
	if !m.OnCells || f.plane != nil || len(m.triangles) > few || s.ground != nil {
		return s.cells(ctx, f, by)
	}
	colors, err := s.PaintBy(f.Layer, by)
	if err != nil {
		return err
	}
	drawn := new(scene.Triangles)
	corners := make([]scene.Point, 3)
	for i, t := range m.triangles {
		shade := colors[m.Origin.Owners[m.cells[i]]]
		for k, node := range t {
			corners[k] = s.nodePoint(m.Sheet, node)
		}
		if shade.A == 0 {
			continue
		}
		s.anything = true
		s.copies(corners, func(corners []scene.Point) {
			n := uint32(len(drawn.Points))
			drawn.Points = append(drawn.Points, corners...)
			drawn.Colors = append(drawn.Colors, shade, shade, shade)
			drawn.Corners = append(drawn.Corners, n, n+1, n+2)
		})
	}
	s.areas = append(s.areas, drawn)
	return nil
}

func (p *Plot) nodePoint(s *encode.Sheet, node int32) scene.Point {
	return typeset.At(p.rulers[0].at(s.Positions[0][node]), p.rulers[1].at(s.Positions[1][node]))
}

// paintElements is paintCells for a mesh.
func (s *canvas) paintElements(ctx context.Context, f *Figure, by *encode.Channel) (*scene.Cells, error) {
	t, err := s.facetTable(ctx, f)
	if err != nil {
		return nil, err
	}
	drawn := t.blank(s.Area)
	m := f.facets
	if !m.OnCells {
		return drawn, s.paintBlends(ctx, drawn.Colors, f, t, by)
	}
	colors, err := s.PaintBy(f.Layer, by)
	if err != nil {
		return nil, err
	}
	for i, triangle := range t.cells {
		if triangle >= 0 {
			drawn.Colors[i] = colors[m.Origin.Owners[m.cells[triangle]]]
		}
	}
	return drawn, nil
}

// paintBlends colours each spot by the values between the nodes around it.
func (s *canvas) paintBlends(ctx context.Context, dst []color.NRGBA, f *Figure, t *facetTable, by *encode.Channel) error {
	m := f.facets
	atNodes := make([][]float64, len(f.Values))
	for k, v := range f.Values {
		column, err := f.Load(v)
		if err != nil {
			return err
		}
		if s.blends(v.Atom) || m.Origin.From == nil {
			atNodes[k] = m.Origin.AtNodes(column.Floats())
		} else {
			atNodes[k] = m.Origin.Nearest(column.Floats())
		}
	}
	return stream.For(ctx, len(dst), 1<<14, func(lo, hi int) error {
		part := &transforms.Layer{Object: f.Object, Series: f.Series, Shape: []int{hi - lo}}
		for k, v := range f.Values {
			values := t.blend(m, atNodes[k], lo, hi, s.blends(v.Atom))
			part.Values = append(part.Values, transforms.Value{Atom: v.Atom, Source: data.NewColumn(values)})
		}
		colors, err := s.PaintBy(part, by)
		copy(dst[lo:], colors)
		return err
	})
}

// blend gives a field at some spots. Unless it is smooth, each has the value of the nearest node.
func (t *facetTable) blend(m *facets, field []float64, lo, hi int, smooth bool) []float64 {
	values := make([]float64, hi-lo)
	for i, triangle := range t.cells[lo:hi] {
		switch shares := t.shares[lo+i]; {
		case triangle < 0:
			values[i] = math.NaN()
		case smooth:
			c := m.triangles[triangle]
			first := field[c[0]]
			values[i] = first + float64(shares[0])*(field[c[1]]-first) + float64(shares[1])*(field[c[2]]-first)
		default:
			values[i] = field[m.heaviest(triangle, shares)]
		}
	}
	return values
}

// meshLines draws the sides of a mesh's polygons if a channel asks for them or it has no values, and its segments in any case.
func (s *canvas) meshLines(f *Figure) error {
	wires := s.Find(f.Layer, mapping.Edges)
	sides := wires != nil || !slices.ContainsFunc(f.Values, func(v transforms.Value) bool { return s.Channel(v.Atom) != nil })
	if !sides && !slices.Contains(f.facets.Shapes, topology.Segment) {
		return nil
	}
	l, err := s.Whole(f.Layer)
	if err != nil {
		return err
	}
	m := encode.MeshOf(l)
	by := s.filling(f)
	if by != nil && wires != nil && m.Dimension() > 1 {
		pen := &scene.Path{Stroke: palette.Fade(palette.Light.Ink, 0.75), Width: encode.EdgeWidth(m)}
		s.traceSegments(f.plane, m.Follow(m.Edges(false)), func(line []scene.Point, _ [2]int) { extend(pen, line...) })
		s.lines = append(s.lines, items([]*scene.Path{pen})...)
		sides = false
	}
	if by == nil {
		by = wires
	}
	if sides && m.Dimension() > 1 {
		return s.paintedSegments(f.plane, l, m.Edges(false), by, 1.4*encode.EdgeWidth(m))
	}
	width := 2.0
	if m.Dimension() == 1 {
		width = min(4*encode.EdgeWidth(m), width)
	}
	return s.paintedSegments(f.plane, l, m.Only(func(cell int) bool { return m.Shapes[cell] == topology.Segment }), by, width)
}

func (s *canvas) paintedSegments(plane *geo.Projection, l *transforms.Layer, d *topology.Derived, by *encode.Channel, width float64) error {
	if d.Len() == 0 {
		return nil
	}
	l, err := s.Follow(l, d)
	if err != nil {
		return err
	}
	colors, err := s.PaintBy(l, by)
	if err != nil {
		return err
	}
	var even pens
	graded := &scene.Path{Width: width}
	s.traceSegments(plane, encode.MeshOf(l), func(line []scene.Point, ends [2]int) {
		from, to := colors[ends[0]], colors[ends[1]]
		if from == to {
			extend(even.of(look{stroke: from, width: width}), line...)
			return
		}
		extend(graded, line...)
		for i := range line {
			graded.Colors = append(graded.Colors, palette.Mix(from, to, float64(i)/float64(len(line)-1)))
		}
	})
	s.anything = true
	s.lines = append(s.lines, items(append(even.paths, graded))...)
	return nil
}

// traceSegments visits what shows of each segment of a mesh, with the samples at its ends.
func (p *Plot) traceSegments(plane *geo.Projection, m *topology.Mesh, visit func(line []scene.Point, ends [2]int)) {
	sheet := p.planar(plane).SheetOf(m)
	var cutter *geo.Cutter
	if plane != nil {
		cutter = p.Map.Cutter(plane, p.grain())
	}
	xs, ys := sheet.Positions[0], sheet.Positions[1]
	var line []scene.Point
	for cell := range sheet.Len() {
		a, b := sheet.Of(cell)[0], sheet.Of(cell)[1]
		ends := [2]int{sheet.SampleAt(cell, a), sheet.SampleAt(cell, b)}
		if plane == nil {
			line = append(line[:0], p.nodePoint(sheet, a), p.nodePoint(sheet, b))
			p.copies(line, func(line []scene.Point) { visit(line, ends) })
			continue
		}
		cutter.Line([]float64{xs[a], ys[a], xs[b], ys[b]}, func(part []geo.Vertex) {
			line = line[:0]
			for _, v := range part {
				line = append(line, p.picturePoint(v))
			}
			if len(line) > 1 {
				visit(line, ends)
			}
		})
	}
}

// planar gives the dimensions of the plane that a figure lies on, which is nil for the page.
func (p *Plot) planar(plane *geo.Projection) encode.Dimensions {
	if plane == nil {
		return p.Dimensions
	}
	return dimensionsOf(p.Unprojected(plane))
}

// dimensionsOf gives those of an encoding's axes, which on a map may have other roles than the data's.
func dimensionsOf(e *encode.Encoding) encode.Dimensions {
	return encode.Dimensions{e.Side(0).Dimension, e.Side(1).Dimension}
}

// pickElement takes the cell under the pointer, or the nearest of its nodes. Of a mesh of segments, it takes the nearest.
func (p *Plot) pickElement(f *Figure, at scene.Point) (*hit, error) {
	m := f.facets
	if len(m.triangles) == 0 {
		return p.pickSegment(f, at), nil
	}
	place := p.onPage([2]float64{float64(at.X), float64(at.Y)})
	if f.plane != nil {
		place[0], place[1] = f.plane.Forward(p.Map.Page.Shown(place[0], place[1]))
	}
	l, err := remember(p, f.Object+"\x00"+f.Series+"\x00pointer", m, func() (*locator, int, error) {
		l := newLocator(m, m.Box())
		return l, 4 * (len(l.starts) + len(l.members)), nil
	})
	if err != nil {
		return nil, err
	}
	triangle, shares := l.find(place)
	if triangle < 0 {
		return nil, nil
	}
	sample := m.SampleAt(int(m.cells[triangle]), m.heaviest(triangle, shares))
	if m.OnCells {
		return &hit{offset: sample, outline: p.cellOutline(f, sample)}, nil
	}
	places := p.Places(f.Layer)
	x, y := places[0][0].At(sample), places[1][0].At(sample)
	if f.plane != nil {
		x, y = p.Map.Position(f.plane, x, y)
	}
	if node := typeset.At(p.rulers[0].wrap(p.rulers[0].at(x)), p.rulers[1].wrap(p.rulers[1].at(y))); p.inside(node, 0) {
		at = node
	}
	return &hit{offset: sample, outline: typeset.Ring(at, ringRadius)}, nil
}

func (p *Plot) cellOutline(f *Figure, cell int) (outline scene.Path) {
	m := encode.MeshOf(f.Layer)
	sides := &topology.Mesh{Cells: new(topology.Cells)}
	corners := m.Of(cell)
	for i, node := range corners {
		sides.Add(topology.Segment, int32(i), int32((i+1)%len(corners)))
		for axis, v := range m.At(node) {
			sides.Positions[axis] = append(sides.Positions[axis], v)
		}
	}
	sides.Nodes = len(corners)
	p.traceSegments(f.plane, sides, func(line []scene.Point, _ [2]int) { extend(&outline, line...) })
	return outline
}

func (p *Plot) pickSegment(f *Figure, at scene.Point) (best *hit) {
	p.traceSegments(f.plane, encode.MeshOf(f.Layer), func(line []scene.Point, ends [2]int) {
		for i, end := range line[1:] {
			if d := toSegment(at, line[i], end); d <= pickReach && (best == nil || d < best.distance) {
				best = &hit{ends[2*i/len(line)], d, scene.Path{Points: slices.Clone(line)}}
			}
		}
	})
	return best
}
