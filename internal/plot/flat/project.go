package flat

// Projection is one step from figure to figure. Whatever is drawn afterwards sees positions on the page, and
// nothing of the earth. Only a grid stays on its own plane: a table leads from the picture back to its cells.

import (
	"context"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/geo"
	"github.com/avid/avid/internal/plot/encode"
	"github.com/avid/avid/internal/scene"
	"github.com/avid/avid/internal/scene/typeset"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/isosurface/contour"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
)

// onEarth is what a figure has to know on a projected map.
type onEarth struct {
	plane *geo.Projection        // that its places lie on; nil once they are on the page
	table func() (*table, error) // of a grid that is not on the page

	origin  *Figure // that it was made from, for the pointer to read
	samples []int   // for each of its samples, the origin's; nil if they are the same
	// Lines gain vertices as they bend, which must get no marks. So those are a figure of their own.
	onlyLines, onlyMarks bool
}

// sampleAt reads a sample as the frame has it.
func (f *Figure) sampleAt(offset int) (encode.Sample, error) {
	switch {
	case f.origin == nil:
		return encode.SampleAt(f.Layer, offset)
	case f.samples != nil:
		offset = f.samples[offset]
	}
	return f.origin.sampleAt(offset)
}

// Project brings figures to the page of a map. It leaves those of other plots as they are.
func (p *Plot) Project(ctx context.Context, figures []*Figure) ([]*Figure, error) {
	if p.Map == nil || p.eastSide() != 0 {
		return figures, nil
	}
	var all []*Figure
	for _, f := range figures {
		projected, err := p.projectFigure(ctx, *f)
		if err != nil {
			return nil, err
		}
		all = append(all, projected...)
	}
	return all, nil
}

func (p *Plot) projectFigure(ctx context.Context, f Figure) ([]*Figure, error) {
	places := p.Places(f.Layer)
	switch outlined := f.form == encode.Lines || f.form == encode.Shapes || f.form == encode.Segments; {
	case !p.Projected() && outlined && p.leaps(&f):
		f.plane = geo.LonLat
	case f.plane == nil || places[0] == nil || places[1] == nil || p.Map.OnPage(f.plane) && f.form != encode.Mesh:
		f.plane = nil
		return []*Figure{&f}, nil
	}
	switch {
	case f.form == encode.Mesh && len(f.Values) == 0:
		return p.bentWires(&f)
	case f.facets != nil:
		return []*Figure{&f}, p.bendTraces(ctx, &f)
	case f.form.Field():
		f.table = p.tableOf(&f)
		return []*Figure{&f}, p.bendTraces(ctx, &f)
	case f.form == encode.Lines:
		return p.bentLines(&f)
	case f.form == encode.Segments:
		return p.bentSegments(&f)
	case f.form == encode.Shapes && encode.Vertices(f.Layer) > 2:
		return p.cutShapes(&f)
	}
	return []*Figure{p.moved(&f)}, nil
}

// eastSide is the side of a map along which x or longitude runs.
func (p *Plot) eastSide() int { return max(longitudeSide(p.Encoding), 0) }

func (p *Plot) grain() float64 {
	east := p.eastSide()
	return p.Map.Grain(p.rulers[east].length(), p.rulers[1-east].length())
}

// vertices gives the coordinates of one vertex of each sample.
func (p *Plot) vertices(f *Figure, vertex int) (xs, ys []float64) {
	places := p.Places(f.Layer)
	return places[0][min(vertex, len(places[0])-1)].Floats(), places[1][min(vertex, len(places[1])-1)].Floats()
}

// leaps reports whether a ring, a shape or a segment in equal degrees steps over the seam of its longitudes.
func (p *Plot) leaps(f *Figure) bool {
	const leap = 0.75 * geo.Turn
	if !p.Side(0).Wraps {
		return false
	}
	xs, ys := p.vertices(f, 0)
	if f.form != encode.Lines {
		for vertex := 1; vertex < encode.Vertices(f.Layer); vertex++ {
			others, _ := p.vertices(f, vertex)
			for i, x := range xs {
				if step := math.Abs(x - others[i]); step < geo.Turn && (step > leap || f.form == encode.Segments && step > geo.Turn/2) {
					return f.form == encode.Segments || encode.Vertices(f.Layer) > 2
				}
			}
		}
		return false
	}
	for _, path := range encode.Paths(f.Layer) {
		last := path.First + (path.Count-1)*path.Stride
		for i := path.First; i < last && xs[path.First] == xs[last] && ys[path.First] == ys[last]; i += path.Stride {
			if math.Abs(xs[i+path.Stride]-xs[i]) > leap {
				return true
			}
		}
	}
	return false
}

// moved gives a figure whose every vertex is on the page, or nowhere if it does not show.
func (p *Plot) moved(f *Figure) *Figure {
	l := *f.Layer
	across, up := p.Plane()[0], p.Plane()[1]
	l.Space[across], l.Space[up] = nil, nil
	for vertex := range encode.Vertices(f.Layer) {
		xs, ys := p.vertices(f, vertex)
		xs, ys = slices.Clone(xs), slices.Clone(ys)
		for i := range xs {
			xs[i], ys[i] = p.Map.Position(f.plane, xs[i], ys[i])
		}
		l.Space[across] = append(l.Space[across], data.NewColumn(xs, l.Shape...))
		l.Space[up] = append(l.Space[up], data.NewColumn(ys, l.Shape...))
	}
	return &Figure{Layer: &l, form: f.form, onEarth: onEarth{origin: f}}
}

// PicturePlaces gives where each vertex of a layer lies in the picture, on a projected map, and else nothing.
func (p *Plot) PicturePlaces(l *transforms.Layer) (places [2][]data.Column) {
	if own := p.Places(l); !p.Projected() || own[0] == nil || own[1] == nil {
		return places
	}
	for side, columns := range p.Places(p.moved(&Figure{Layer: l, onEarth: onEarth{plane: p.PlaneOf(l)}}).Layer) {
		for _, c := range columns {
			at := c.AppendFloats(nil)
			for i, v := range at {
				at[i] = p.rulers[side].at(v)
			}
			places[side] = append(places[side], data.NewColumn(at, l.Shape...))
		}
	}
	return places
}

func (p *Plot) bendTraces(ctx context.Context, f *Figure) error {
	if p.Map.OnPage(f.plane) {
		return nil
	}
	var paths []*contour.Paths
	var filled []bool
	f.Traces = slices.Clone(f.Traces)
	for i := range f.Traces {
		t := &f.Traces[i]
		t.Lines, t.Bands = slices.Clone(t.Lines), slices.Clone(t.Bands)
		for k := range t.Lines {
			paths = append(paths, &t.Lines[k].Paths)
			filled = append(filled, false)
		}
		for k := range t.Bands {
			paths = append(paths, &t.Bands[k].Paths)
			filled = append(filled, true)
		}
	}
	return stream.For(ctx, len(paths), 1, func(k, _ int) error {
		cutter := p.Map.Cutter(f.plane, p.grain())
		cut := cutter.Line
		if filled[k] {
			cut = cutter.Ring
		}
		bent := contour.Paths{Starts: []int{0}}
		for i := range paths[k].Len() {
			cut(paths[k].Path(i), func(part []geo.Vertex) {
				for _, v := range part {
					bent.XY = append(bent.XY, v.X, v.Y)
				}
				bent.Starts = append(bent.Starts, len(bent.XY)/2)
			})
		}
		*paths[k] = bent
		return nil
	})
}

// list gathers the samples of a new figure, each on the way between two of another's.
type list struct {
	xs, ys       []float64
	from, to     []int
	shares       []float64
	runs, groups []int
}

func (b *list) add(x, y float64, from, to int, share float64) {
	b.xs, b.ys = append(b.xs, x), append(b.ys, y)
	b.from, b.to, b.shares = append(b.from, from), append(b.to, to), append(b.shares, share)
}

// addPath adds a part of a line whose vertices were the samples first, first+stride, …
func (b *list) addPath(part []geo.Vertex, first, stride, group int) {
	b.runs = append(b.runs, len(b.xs))
	b.groups = append(b.groups, group)
	for _, v := range part {
		below, above := int(v.Along), int(math.Ceil(v.Along-1e-9))
		b.add(v.X, v.Y, first+below*stride, first+max(below, above)*stride, v.Along-float64(below))
	}
}

func (b *list) addRing(ring []geo.Vertex, sample, group int) {
	b.addPath(ring, sample, 0, group)
	b.add(ring[0].X, ring[0].Y, sample, sample, 0)
}

// figure gives the list the values of its origin. It interpolates all but categories.
func (b *list) figure(p *Plot, origin *Figure, form encode.Form) (*Figure, error) {
	l := *origin.Layer
	l.Shape = []int{len(b.xs)}
	l.Joined = []bool{b.runs != nil}
	l.Runs, l.Groups = nil, b.groups
	if b.runs != nil {
		l.Runs = append(b.runs, len(b.xs))
	}
	nearest := slices.Clone(b.from)
	for i, share := range b.shares {
		if share > 0.5 {
			nearest[i] = b.to[i]
		}
	}
	l.Values = nil
	for _, v := range origin.Values {
		column, err := origin.Load(v)
		if err != nil {
			return nil, err
		}
		at := flatly(column)
		blends := p.blends(v.Atom)
		values := make([]float64, len(b.xs))
		for i := range values {
			values[i] = at(nearest[i])
			if from, to := b.from[i], b.to[i]; blends && from != to {
				values[i] = at(from) + b.shares[i]*(at(to)-at(from))
			}
		}
		l.Values = append(l.Values, transforms.Value{Atom: v.Atom, Source: data.NewColumn(values)})
	}
	return &Figure{Layer: p.Placed(&l, b.xs, b.ys), form: form, onEarth: onEarth{origin: origin, samples: nearest}}, nil
}

// blends reports whether there are values of an atom between any two.
func (p *Plot) blends(atom mapping.Atom) bool {
	d := p.Of(atom)
	return d != nil && d.Labels == nil && d.Settings.Scale != mapping.Category && d.Role != data.Direction
}

// flatly reads a column by offset, without copying a grid.
func flatly(c data.Column) func(offset int) float64 {
	if shape := c.Shape(); len(shape) == 2 {
		return func(offset int) float64 { return c.At(offset/shape[1], offset%shape[1]) }
	}
	values := c.Floats()
	return func(offset int) float64 { return values[offset] }
}

// steady tells, for the channels that are drawn in some ways, whether a sample has the values of another.
func (p *Plot) steady(f *Figure, ways ...mapping.As) (func(i, j int) bool, error) {
	var all [][]float64
	for _, c := range p.All(f.Layer, ways...) {
		values, err := encode.Scalars(f.Layer, c)
		if err != nil {
			return nil, err
		}
		all = append(all, values)
	}
	return func(i, j int) bool {
		return !slices.ContainsFunc(all, func(v []float64) bool { return v[i] != v[j] && !math.IsNaN(v[i]+v[j]) })
	}, nil
}

func alongAll(paths []encode.Path, same func(i, j int) bool) bool {
	for _, path := range paths {
		for k := range path.Count {
			if !same(path.First, path.First+k*path.Stride) {
				return false
			}
		}
	}
	return true
}

func (p *Plot) bentLines(f *Figure) ([]*Figure, error) {
	present, err := encode.Present(f.Layer)
	if err != nil {
		return nil, err
	}
	sameColor, err := p.steady(f, encode.Paints...)
	if err != nil {
		return nil, err
	}
	sameLabel, err := p.steady(f, mapping.Label)
	if err != nil {
		return nil, err
	}
	xs, ys := p.vertices(f, 0)
	open := func(path encode.Path) bool {
		last := path.First + (path.Count-1)*path.Stride
		return path.Count < 4 || xs[path.First] != xs[last] || ys[path.First] != ys[last] || present != nil && !present[last]
	}
	painted := p.Find(f.Layer, encode.Paints...) != nil
	cutter := p.Map.Cutter(f.plane, p.grain())
	all := encode.Paths(f.Layer)
	var b list
	var xy []float64
	for rest := all; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].Group == rest[0].Group {
			n++
		}
		polygon := painted && !slices.ContainsFunc(rest[:n], open) && alongAll(rest[:n], sameColor)
		for _, path := range rest[:n] {
			xy = xy[:0]
			for k := range path.Count {
				i := path.First + k*path.Stride
				xy = append(xy, xs[i], ys[i])
				if present != nil && !present[i] {
					xy[2*k] = math.NaN()
				}
			}
			if polygon {
				cutter.Ring(xy, func(ring []geo.Vertex) { b.addRing(ring, path.First, path.Group) })
			} else {
				cutter.Line(xy, func(part []geo.Vertex) { b.addPath(part, path.First, path.Stride, path.Group) })
			}
		}
		rest = rest[n:]
	}
	lines, err := b.figure(p, f, f.form)
	if err != nil || p.Find(f.Layer, mapping.Size, mapping.Vector) == nil && alongAll(all, sameLabel) {
		return []*Figure{lines}, err
	}
	marks := p.moved(f)
	lines.onlyLines, marks.onlyMarks = true, true
	return []*Figure{lines, marks}, nil
}

func (p *Plot) bentWires(f *Figure) (wires []*Figure, err error) {
	for _, joined := range [][]bool{{false, true}, {true, false}} {
		l := *f.Layer
		l.Joined = joined
		bent, err := p.bentLines(&Figure{Layer: &l, form: encode.Lines, onEarth: onEarth{plane: f.plane, origin: f}})
		if err != nil {
			return nil, err
		}
		wires = append(wires, bent...)
	}
	return wires, nil
}

// bentSegments makes a chain of short segments of each.
func (p *Plot) bentSegments(f *Figure) ([]*Figure, error) {
	fromX, fromY := p.vertices(f, 0)
	toX, toY := p.vertices(f, 1)
	cutter := p.Map.Cutter(f.plane, p.grain())
	var b list
	var ends [2][]float64
	for i := range fromX {
		cutter.Line([]float64{fromX[i], fromY[i], toX[i], toY[i]}, func(part []geo.Vertex) {
			for k, end := range part[1:] {
				b.add(part[k].X, part[k].Y, i, i, 0)
				ends = [2][]float64{append(ends[0], end.X), append(ends[1], end.Y)}
			}
		})
	}
	chains, err := b.figure(p, f, f.form)
	if err != nil {
		return nil, err
	}
	for side, axis := range p.Plane() {
		chains.Space[axis] = append(chains.Space[axis], data.NewColumn(ends[side]))
	}
	marks := p.moved(f)
	chains.onlyLines, marks.onlyMarks = true, true
	return []*Figure{chains, marks}, nil
}

// cutShapes moves the shapes that are small and whole, and makes polygons of the others.
func (p *Plot) cutShapes(f *Figure) ([]*Figure, error) {
	const large = 8 // degrees
	whole := p.moved(f)
	n := encode.Vertices(f.Layer)
	xs, ys := make([][]float64, n), make([][]float64, n)
	for vertex := range n {
		xs[vertex], ys[vertex] = p.vertices(f, vertex)
	}
	kept, _ := p.vertices(whole, 0)
	kept = slices.Clone(kept)
	cutter := p.Map.Cutter(f.plane, p.grain())
	var b list
	corners := make([]scene.Point, n)
	sides := make([]float64, n)
	for i := range kept {
		reach := 0.0
		for vertex := range n {
			x, y := xs[vertex][i], ys[vertex][i]
			sides[vertex] = p.Map.Page.Across(f.plane.Inverse(x, y))
			if f.plane.Angular() && math.Abs(x-xs[0][i]) > 0.75*geo.Turn {
				x = geo.Near(x, xs[0][i])
				reach = math.Inf(1)
			}
			corners[vertex] = typeset.At(x-xs[0][i], y-ys[0][i])
			reach = max(reach, distance(corners[0], corners[vertex])/f.plane.PerDegree())
		}
		if math.IsNaN(reach) || reach < large && slices.Max(sides)-slices.Min(sides) < geo.Turn/2 {
			continue
		}
		kept[i] = math.NaN()
		var ring []float64
		for _, corner := range hull(corners) {
			ring = append(ring, xs[0][i]+float64(corner.X), ys[0][i]+float64(corner.Y))
		}
		cutter.Ring(ring, func(ring []geo.Vertex) { b.addRing(ring, i, i) })
	}
	whole.Space[p.Plane()[0]][0] = data.NewColumn(kept, f.Shape...)
	cut, err := b.figure(p, f, encode.Lines)
	return []*Figure{whole, cut}, err
}
