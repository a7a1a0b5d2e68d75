// Package unstructured builds the grid of a mesh format, as lattice does for images. It calls the nodes'
// and the cells' places position, and a series t. Every array is read only when it is shown.
//
// A format's [Reader] describes the [Piece]s of each [Moment]. The pieces of a moment become one [Step], with
// their cells divided into the shapes of package topology, and [Grid] makes variables of the steps.
package unstructured

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/memo"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/internal/stream/topology"
)

// Step is a mesh and its arrays at one time, as a header describes them.
type Step struct {
	Path         string
	Nodes, Cells int // the most that Mesh gives, once cells of higher order are subdivided
	// Mesh reads the cells and three coordinates of the nodes. Grid checks and orients them.
	Mesh   func() (*topology.Mesh, error)
	Arrays []Array

	// divided takes the place of Mesh. It has checked the cells, and tells which value of an array on cells
	// each has, unless they have one each in order.
	divided func() (m *topology.Mesh, owners []int32, err error)
}

// Array is a value for each node or for each cell.
type Array struct {
	data.Quantity
	Components int
	OnCells    bool
	Whole      bool
	Colour     bool // its components are red, green, blue and perhaps alpha
	// Read gives the samples in any shape, components fastest.
	Read func() (data.Column, error)
	// Shaped gives them in a shape that the caller chooses. An array of a Piece may have it in place of Read.
	Shaped    func(shape []int) data.Source
	Channels  string // the caption of its components, if they are neither a colour's nor a vector's
	Auxiliary bool   // it serves the drawing or the bookkeeping, and is shown only when asked for
}

// series is the steps of one file, and what has been read of them.
type series struct {
	steps []Step
	all   []Array     // those of any step
	time  *source.Dim // nil for a single mesh
	mu    sync.Mutex  // so that callers who want one thing at once read it once
	kept  memo.Cache[part, any]
	parts map[[2]int]*source.Dim // the dimensions of components, by their length and whether they are colours
}

// part names the mesh of a step, or one of its arrays.
type part struct {
	step    int
	name    string
	onCells bool
}

// Grid gives the variables of one mesh or, with times, of a series.
func Grid(steps []Step, times []float64) *source.Grid {
	s := &series{steps: steps, time: timeDim(times), parts: map[[2]int]*source.Dim{}}
	for _, step := range steps {
		s.all = appendNew(s.all, step.Arrays)
	}
	grid := s.grid(false)
	if slices.ContainsFunc(s.all, func(a Array) bool { return a.OnCells }) {
		grid.Cells = s.grid(true)
		for _, d := range grid.Cells.Dims {
			if !slices.Contains(grid.Dims, d) {
				grid.Dims = append(grid.Dims, d)
			}
		}
	}
	return grid
}

func timeDim(times []float64) *source.Dim {
	if times == nil {
		return nil
	}
	d := &source.Dim{Name: lattice.SeriesName, Len: len(times)}
	d.Coord = &source.Var{Quantity: data.Quantity{Name: d.Name}, Dims: []*source.Dim{d}, Source: data.NewColumn(times), Auxiliary: true}
	return d
}

// appendNew appends the arrays of a step that no earlier step had.
func appendNew(earlier, arrays []Array) []Array {
	n := len(earlier)
	for _, a := range arrays {
		if i := slices.IndexFunc(earlier[:n], a.isLike); i < 0 {
			earlier = append(earlier, a)
		} else if !a.Whole {
			earlier[i].Whole = false
		}
	}
	return earlier
}

func (s *series) grid(onCells bool) *source.Grid {
	position := data.Quantity{Name: source.PositionName}
	samples := &source.Dim{Name: "node", MeshStep: s.time}
	if onCells {
		samples.Name = "cell"
	}
	samples.Mesh = &meshaxis.Mesh{
		Coordinates: []data.Quantity{position, position, position},
		Read: func(step int) (*topology.Mesh, error) {
			m, err := s.mesh(step)
			if err != nil {
				return nil, err
			}
			return &topology.Mesh{Cells: m.Cells, Positions: m.Positions, OnCells: onCells}, nil
		},
	}
	for _, step := range s.steps {
		if onCells {
			samples.Len = max(samples.Len, step.Cells)
		} else {
			samples.Len = max(samples.Len, step.Nodes)
		}
	}
	g := &source.Grid{}
	g.Position = s.variable(g, samples, Array{Quantity: position, Components: 3}, func(step, component int) (data.Column, error) {
		return s.coordinate(step, component, onCells)
	})
	g.Position.Auxiliary = true
	for _, a := range s.all {
		if a.OnCells == onCells {
			v := s.variable(g, samples, a, func(step, component int) (data.Column, error) { return s.component(step, a, component) })
			if a.Name == source.PositionName || a.Name == "t" && s.time != nil || onCells && slices.ContainsFunc(s.all, Array{Quantity: a.Quantity}.isLike) {
				v.Name += "_" + samples.Name
			}
			g.Vars = append(g.Vars, v)
		}
	}
	return g
}

func (s *series) variable(g *source.Grid, samples *source.Dim, a Array, read func(step, component int) (data.Column, error)) *source.Var {
	v := &source.Var{Quantity: a.Quantity, Whole: a.Whole, Auxiliary: a.Auxiliary, Source: stacked{read, s.time != nil, a.Components > 1}}
	if s.time != nil {
		v.Dims = append(v.Dims, s.time)
	}
	v.Dims = append(v.Dims, samples)
	if a.Components > 1 {
		v.Dims = append(v.Dims, s.components(a))
	}
	for _, d := range v.Dims {
		if !slices.Contains(g.Dims, d) {
			g.Dims = append(g.Dims, d)
		}
	}
	return v
}

func (s *series) components(a Array) *source.Dim {
	key, caption := [2]int{a.Components}, lattice.Component
	if a.Colour {
		key[1] = 1
		caption = lattice.Colour
	}
	if s.parts[key] == nil {
		d := &source.Dim{Name: lattice.ChannelName, Len: a.Components}
		if len(s.parts) > 0 {
			d.Name = fmt.Sprint(lattice.ChannelName, len(s.parts)+1)
		}
		d.Coord = &source.Var{Quantity: data.Quantity{Name: d.Name, Caption: caption}, Dims: []*source.Dim{d}, Source: data.Steps{Step: 1}, Whole: true, Auxiliary: true}
		s.parts[key] = d
	}
	return s.parts[key]
}

func (s *series) find(step int, name string, onCells bool) *Array {
	arrays := s.steps[step].Arrays
	if i := slices.IndexFunc(arrays, func(a Array) bool { return a.Name == name && a.OnCells == onCells }); i >= 0 {
		return &arrays[i]
	}
	return nil
}

func remember[T any](s *series, key part, load func() (T, int, error)) (T, error) {
	const mostKept = 1 << 30
	s.mu.Lock()
	defer s.mu.Unlock()
	most := budget.Cap(mostKept, 2)
	if len(s.steps) > 1 {
		most /= 4 // an animation seldom comes back
	}
	kept, err := s.kept.Get(key, most, func() (any, int, error) { return load() })
	value, _ := kept.(T)
	return value, err
}

// divided is a mesh and the owners of its cells.
type divided struct {
	*topology.Mesh
	owners []int32
}

func (s *series) mesh(step int) (divided, error) {
	return remember(s, part{step: step}, func() (divided, int, error) {
		m, owners, err := s.steps[step].read()
		if err != nil {
			return divided{}, 0, err
		}
		return divided{m, owners}, 24*m.Nodes + 5*m.Len() + 4*len(m.Corners) + 4*len(owners), m.Orient(context.Background())
	})
}

func (s Step) read() (*topology.Mesh, []int32, error) {
	if s.divided != nil {
		return s.divided()
	}
	m, err := s.Mesh()
	if err != nil {
		return nil, nil, err
	}
	if err := m.Check(); err != nil {
		return nil, nil, source.Damaged(s.Path, "%v", err)
	}
	return m, nil, nil
}

// coordinate gives one of the nodes, or of the cells' centres.
func (s *series) coordinate(step, axis int, onCells bool) (data.Column, error) {
	m, err := s.mesh(step)
	if err != nil {
		return data.Column{}, err
	}
	if !onCells {
		return data.NewColumn(m.Positions[axis]), nil
	}
	return remember(s, part{step, fmt.Sprint("\x00", axis), true}, func() (data.Column, int, error) {
		return data.NewColumn(m.ToCells(m.Positions[axis])), 8 * m.Len(), nil
	})
}

// component gives no samples at a step that lacks the array.
func (s *series) component(step int, like Array, component int) (data.Column, error) {
	a := s.find(step, like.Name, like.OnCells)
	if a == nil || a.Components != like.Components {
		return data.NewColumn([]float64{}), nil
	}
	var owners []int32
	if a.OnCells {
		m, err := s.mesh(step)
		if err != nil {
			return data.Column{}, err
		}
		owners = m.owners
	}
	all, err := remember(s, part{step, "\x01" + a.Name, a.OnCells}, func() (data.Column, int, error) {
		c, err := a.Read()
		if err != nil {
			return c, 0, err
		}
		if owners != nil {
			rows := make([]int, len(owners))
			for i, owner := range owners {
				rows[i] = int(owner)
			}
			c = c.Reshape(c.Len()/a.Components, a.Components).Take(0, rows)
		}
		return c.Reshape(c.Len()), 8 * c.Len(), nil
	})
	if err != nil || all.Len() <= component {
		return data.NewColumn([]float64{}), err
	}
	return all.Slice([]int{component}, []int{all.Len() - component}).Every(0, max(a.Components, 1)), nil
}

// stacked is a source over the steps, the samples and the components, of which it may lack the first and the last.
type stacked struct {
	read           func(step, component int) (data.Column, error)
	timed, several bool
}

func (s stacked) Read(start, count []int) (data.Column, error) {
	from, n := slices.Clone(start), slices.Clone(count)
	if !s.timed {
		from, n = slices.Insert(from, 0, 0), slices.Insert(n, 0, 1)
	}
	if !s.several {
		from, n = append(from, 0), append(n, 1)
	}
	var steps []data.Column
	for step := from[0]; step < from[0]+n[0]; step++ {
		var components []data.Column
		for component := from[2]; component < from[2]+n[2]; component++ {
			all, err := s.read(step, component)
			if err != nil {
				return all, err
			}
			components = append(components, padded(all, from[1], n[1]).Reshape(n[1], 1))
		}
		steps = append(steps, data.Concat(1, components...))
	}
	return data.Concat(0, steps...).Reshape(count...), nil
}

// padded gives n samples from the first on, with MISSING for those beyond the end.
func padded(all data.Column, first, n int) data.Column {
	there := max(min(all.Len()-first, n), 0)
	switch there {
	case n:
		return all.Slice([]int{first}, []int{n})
	case 0:
		return data.Constant(math.NaN(), n)
	}
	return data.Concat(0, all.Slice([]int{first}, []int{there}), data.Constant(math.NaN(), n-there))
}
