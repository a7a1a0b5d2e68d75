package unstructured

// The formats of meshes have structured grids too. One whose axes are straight is an ordinary grid, unless it
// is one piece among several.

import (
	"cmp"
	"math"
	"reflect"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/read/block"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/topology"
)

// Structured is a piece whose nodes lie in rows of the given lengths, x first. Its Points are yet to be set.
func Structured(path string, lengths []int) (Piece, error) {
	p := Piece{Path: path, Cells: 1}
	nodes, ok := block.Sample{Kind: block.Float64}.Bytes(lengths...)
	if !ok {
		return p, source.Damaged(path, "a grid of %v points is impossible", lengths)
	}
	p.Nodes = int(nodes / 8)
	var shape []int
	for _, n := range slices.Backward(lengths) {
		if n != 1 {
			shape = append(shape, n)
			p.Cells *= max(n-1, 0)
		}
	}
	cells := p.Cells
	kind := []Type{Vertex, Line, Quadrilateral, Hexahedron}[len(shape)]
	p.Types = func() ([]Type, error) {
		if cells > Most/8 {
			return nil, source.Unsupported(path, "a mesh of over %d corners", Most)
		}
		if err := Afford(path, float64(cells*(6+4*kind.Nodes()))); err != nil {
			return nil, err
		}
		return slices.Repeat([]Type{kind}, cells), nil
	}
	types := p.Types
	p.List = func() (*Listed, error) {
		all, err := types()
		if err != nil {
			return nil, err
		}
		if len(shape) > 1 {
			grid := topology.Grid(shape)
			return &Listed{all, grid.Starts, grid.Corners}, nil
		}
		row := &Listed{}
		for i := range int32(cells) {
			row.Add(kind, []int32{i, i + 1}[:kind.Nodes()]...)
		}
		return row, nil
	}
	return p, nil
}

// Regular is a piece with three straight axes. Its arrays need Shaped.
func Regular(path string, layout lattice.Layout) (Piece, error) {
	p, err := Structured(path, []int{layout.Axes[0].Len, layout.Axes[1].Len, layout.Axes[2].Len})
	nodes := p.Nodes
	p.Layout = &layout
	p.Points = func() (positions [3][]float64, err error) {
		for world, origin := range layout.Origin {
			positions[world] = slices.Repeat([]float64{origin}, nodes)
			stride := 1
			for _, a := range layout.Axes {
				for node := range nodes {
					steps := float64(node / stride % a.Len)
					if a.At != nil {
						steps = a.At[int(steps)]
					}
					positions[world][node] += float64(steps * a.Direction[world])
				}
				stride *= a.Len
			}
		}
		return positions, nil
	}
	return p, err
}

// isRegular reports whether every moment is one and the same grid of straight axes.
func isRegular(moments []Moment) bool {
	return !slices.ContainsFunc(moments, func(m Moment) bool {
		return len(m.Pieces) != 1 || m.Pieces[0].Layout == nil || !reflect.DeepEqual(m.Pieces[0].Layout, moments[0].Pieces[0].Layout)
	})
}

// fillRegular makes an ordinary grid. A lone array is the value, and several keep their names. If there are arrays
// on both points and cells, the cells are a grid of their own.
func fillRegular(file *source.File, options source.Options, moments []Moment, time *source.Dim) error {
	var arrays []Array
	for _, m := range moments {
		arrays = appendNew(arrays, m.Pieces[0].Arrays)
	}
	points := *moments[0].Pieces[0].Layout
	for _, onCells := range []bool{false, true} {
		layout := points
		if onCells {
			layout = centres(points)
		}
		own := slices.DeleteFunc(slices.Clone(arrays), func(a Array) bool { return a.OnCells != onCells })
		if err := addRegular(file, options, layout, own, moments, time); err != nil {
			return err
		}
	}
	if file.Grid == nil {
		return source.Damaged(file.Path, "it is cut short, or has no numbers on its points or cells")
	}
	lattice.NameVariables(file.Grid, file.Grid.Vars[0])
	return nil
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

func addRegular(file *source.File, options source.Options, layout lattice.Layout, arrays []Array, moments []Moment, time *source.Dim) error {
	if len(arrays) == 0 {
		return nil
	}
	layout, _ = layout.Squeeze(nil)
	own, err := layout.Grid(file, options)
	if err != nil {
		return err
	}
	if time != nil {
		own.Dims = slices.Insert(own.Dims, 0, time)
	}
	dims := slices.Clone(own.Dims)
	if file.Grid == nil {
		file.Grid = own
	} else {
		file.Grid.Cells = own
	}
	for _, a := range arrays {
		if a.Name == ghostTypes {
			file.Note("the points or cells that vtkGhostType hides are read as the others are")
		}
		v := &source.Var{Quantity: a.Quantity, Dims: slices.Clone(dims), Whole: a.Whole}
		shape := layout.Shape()
		if a.Components > 1 {
			channels := lattice.SharedChannels(file.Grid, a.Components, a.channels())
			v.Dims = append(v.Dims, channels)
			shape = append(shape, a.Components)
			if !slices.Contains(own.Dims, channels) {
				own.Dims = append(own.Dims, channels)
			}
		}
		v.Source = a.Shaped(shape)
		if time != nil {
			v.Source = inTime(a, shape, moments)
		}
		own.Vars = append(own.Vars, v)
		if err := lattice.MarkMissing(file.Path, options, v); err != nil {
			return err
		}
	}
	return nil
}

func (a Array) channels() string {
	if a.Colour {
		return lattice.Colour
	}
	return cmp.Or(a.Channels, lattice.Component)
}

// inTime stacks an array of each moment. It is MISSING at those that lack it.
func inTime(like Array, shape []int, moments []Moment) data.Source {
	return block.Stack{Outer: []int{len(moments)}, Parts: func(step int, start, count []int) (data.Column, error) {
		arrays := moments[step].Pieces[0].Arrays
		i := slices.IndexFunc(arrays, like.isLike)
		if i < 0 || arrays[i].Components != like.Components {
			return data.Constant(math.NaN(), count...), nil
		}
		return arrays[i].Shaped(shape).Read(start, count)
	}}
}

// Run reads n numbers of an array that is taken as one list.
type Run func(from, n int) (data.Column, error)

// Shaped is the Shaped of an Array.
func (r Run) Shaped(shape []int) data.Source { return runs{r, shape} }

type runs struct {
	read  Run
	shape []int
}

// Read reads the run that a box lies in, by halves if that is far larger than the box.
func (r runs) Read(start, count []int) (data.Column, error) {
	const longest = 1 << 22
	axis := slices.IndexFunc(count, func(n int) bool { return n > 1 })
	if axis < 0 {
		axis = len(count) - 1
	}
	from, stride, wanted := 0, 1, 1
	for i, n := range r.shape {
		from *= n
		if i <= axis {
			from += start[i]
		} else {
			stride *= n
		}
		wanted *= count[i]
	}
	n := count[axis] * stride
	if wanted == 0 {
		return data.Constant(math.NaN(), count...), nil
	}
	if n > longest && n > 2*wanted {
		return r.inHalves(axis, start, count)
	}
	run, err := r.read(from, n)
	if err != nil {
		return run, err
	}
	shape := slices.Concat(count[:axis+1], r.shape[axis+1:])
	return run.Reshape(shape...).Slice(slices.Concat(make([]int, axis+1), start[axis+1:]), count), nil
}

func (r runs) inHalves(axis int, start, count []int) (data.Column, error) {
	start, half := slices.Clone(start), slices.Clone(count)
	half[axis] /= 2
	low, err := r.Read(start, half)
	if err != nil {
		return low, err
	}
	start[axis] += half[axis]
	half = slices.Clone(count)
	half[axis] -= count[axis] / 2
	high, err := r.Read(start, half)
	if err != nil {
		return high, err
	}
	return data.Concat(axis, low, high), nil
}
