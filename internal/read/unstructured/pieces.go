package unstructured

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/budget"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/read/lattice"
	"github.com/avid/avid/internal/read/source"
	"github.com/avid/avid/internal/stream"
	"github.com/avid/avid/internal/stream/topology"
)

// Most bounds the nodes, the cells and the corners of a mesh.
const Most = math.MaxInt32 - 1

// Piece is a mesh, or a part of one, as a header describes it.
type Piece struct {
	Path         string
	Name         string // for messages, if its file has others
	Nodes, Cells int    // as the file counts them
	Points       func() ([3][]float64, error)
	List         func() (*Listed, error)
	Types        func() ([]Type, error) // those of List, if they are cheaper alone
	Arrays       []Array
	// Layout is set by Regular.
	Layout *lattice.Layout
	// Block tells apart the bodies of a file. Pieces of one block are joined where they touch.
	Block int
}

// The arrays that mark ghosts, and their flags for what is not to be shown.
const (
	ghostTypes  = "vtkGhostType"
	ghostLevels = "vtkGhostLevels"
	hiddenNode  = 2
	hiddenCell  = 1 | 8 | 32 // another piece has it, a finer cell takes its place, or it is blanked
)

func (a Array) marksGhosts() bool { return a.Name == ghostTypes || a.Name == ghostLevels }

// Afford refuses to hold more of a file than the memory budget allows.
func Afford(path string, bytes float64) error {
	return budget.Check(diag.Pos{File: path}, bytes, "reading this mesh", "use a coarser mesh, or a part of it")
}

// Apart gives the coordinates of points that have two or three each.
func Apart(points data.Column, width int) (positions [3][]float64) {
	n := points.Len() / width
	points = points.Reshape(n, width)
	for axis := range positions {
		positions[axis] = stream.Allocate[float64](n)
		if axis < width && n > 0 {
			points.Slice([]int{0, axis}, []int{n, 1}).Arrange([]int{0}, []int{n}).AppendFloats(positions[axis][:0])
		}
	}
	return positions
}

// Indices gives numbers of nodes. One that no node could have stays out of range.
func Indices(numbers data.Column) []int32 {
	if own, ok := numbers.Native().([]int32); ok {
		return slices.Clone(own)
	}
	indices := make([]int32, numbers.Len())
	for i, x := range numbers.Floats() {
		indices[i] = Index(x)
	}
	return indices
}

// Index is Indices for one number.
func Index(x float64) int32 {
	if x != math.Trunc(x) {
		return -1
	}
	return int32(min(max(x, math.MinInt32), math.MaxInt32))
}

// Held is a piece that has been read whole.
func Held(path string, positions [3][]float64, cells *Listed, arrays []Array) Piece {
	return Piece{
		Path: path, Nodes: len(positions[0]), Cells: len(cells.Types), Arrays: arrays,
		Points: func() ([3][]float64, error) { return positions, nil },
		List:   func() (*Listed, error) { return cells, nil },
	}
}

// Holding is an array that has been read.
func Holding(name string, components int, values data.Column) Array {
	return Array{Quantity: data.Quantity{Name: name}, Components: components, Read: func() (data.Column, error) { return values, nil }}
}

// Colours is the array colour, of red, green and blue from 0 to 255. Unless they are so already, they run from 0 to 1.
func Colours(channels []float64, ofBytes bool) Array {
	if !ofBytes {
		for i, x := range channels {
			channels[i] = math.Round(255 * x)
		}
	}
	a := Holding("colour", 3, data.NewColumn(channels))
	a.Colour = true
	return a
}

func (p *Piece) damaged(err error) error {
	if p.Name != "" {
		return source.Damaged(p.Path, "in %s, %v", p.Name, err)
	}
	return source.Damaged(p.Path, "%v", err)
}

func (p *Piece) count(a Array) int {
	if a.OnCells {
		return p.Cells
	}
	return p.Nodes
}

// values reads an array as a list.
func (p *Piece) values(a Array) (values data.Column, err error) {
	n := p.count(a) * a.Components
	if a.Read != nil {
		values, err = a.Read()
	} else if n > 0 {
		values, err = data.Load(a.Shaped([]int{n}), []int{n})
	}
	if err != nil || n == 0 {
		return data.NewColumn([]float64{}), err
	}
	if values.Len() != n {
		return values, p.damaged(fmt.Errorf("the array %q has %d numbers in place of %d", a.Name, values.Len(), n))
	}
	return values.Reshape(n), nil
}

// ghosts marks the cells and the nodes that are not to be shown. Each list is nil if there are none.
type ghosts struct{ cells, nodes []bool }

func (g ghosts) hide(cell int, corners []int32) bool {
	return g.cells != nil && g.cells[cell] || g.nodes != nil && slices.ContainsFunc(corners, func(node int32) bool { return g.nodes[node] })
}

func (p *Piece) ghosts() (g ghosts, err error) {
	for _, a := range p.Arrays {
		if !a.marksGhosts() || a.Components != 1 {
			continue
		}
		flags, err := p.values(a)
		if err != nil {
			return g, err
		}
		marks := make([]bool, flags.Len())
		for i, x := range flags.Floats() {
			if a.OnCells {
				marks[i] = int(x)&hiddenCell != 0 || a.Name == ghostLevels && x > 0
			} else {
				marks[i] = int(x)&hiddenNode != 0 && a.Name == ghostTypes
			}
		}
		switch {
		case !slices.Contains(marks, true):
		case a.OnCells:
			g.cells = marks
		default:
			g.nodes = marks
		}
	}
	return g, nil
}

func (p *Piece) shapes(note func(string, ...any)) (*topology.Cells, []int32, error) {
	if p.Cells == 0 {
		return &topology.Cells{Nodes: p.Nodes}, nil, nil
	}
	listed, err := p.List()
	if err != nil {
		return nil, nil, err
	}
	if len(listed.Types) != p.Cells {
		return nil, nil, p.damaged(fmt.Errorf("it lists %d cells in place of %d", len(listed.Types), p.Cells))
	}
	hidden, err := p.ghosts()
	if err != nil {
		return nil, nil, err
	}
	cells, owners, err := listed.shapes(p.Nodes, hidden, note)
	if err != nil {
		return nil, nil, p.damaged(err)
	}
	return cells, owners, nil
}

// countShapes reads no more than the cells' types and ghosts, if those tell.
func (p *Piece) countShapes(note func(string, ...any)) (n int, err error) {
	if p.Types != nil && p.Cells > 0 {
		types, err := p.Types()
		hidden, ghostErr := p.ghosts()
		if err := cmp.Or(err, ghostErr); err != nil {
			return 0, err
		}
		varies := func(t Type) bool { return divisions[t].shares == nil && t != Polyhedron }
		if hidden.nodes == nil && len(types) == p.Cells && !slices.ContainsFunc(types, varies) {
			for cell, t := range types {
				if !hidden.hide(cell, nil) {
					n += max(len(divisions[t].shares), 1)
				}
			}
			return n, nil
		}
	}
	cells, _, err := p.shapes(note)
	if err != nil {
		return 0, err
	}
	return cells.Len(), nil
}

// assembly is the pieces of one step.
type assembly struct {
	path   string
	pieces []Piece
	note   func(string, ...any)
}

func (s assembly) step() (Step, error) {
	step := Step{Path: s.path, divided: s.mesh, Arrays: s.arrays()}
	for _, p := range s.pieces {
		n := p.Cells
		if slices.ContainsFunc(step.Arrays, func(a Array) bool { return a.OnCells }) { // nothing else has a use for it
			var err error
			n, err = p.countShapes(s.note)
			if err != nil {
				return step, err
			}
		}
		step.Nodes += p.Nodes
		step.Cells += n
	}
	if max(step.Nodes, step.Cells) > Most {
		return step, source.Unsupported(s.path, "a mesh of over %d nodes or cells", Most)
	}
	return step, nil
}

// arrays lists those of any piece. They are MISSING in pieces that lack them.
func (s assembly) arrays() (arrays []Array) {
	filled := slices.ContainsFunc(s.pieces, func(p Piece) bool { return p.Cells > 0 })
	for _, p := range s.pieces {
		for _, a := range p.Arrays {
			if a.marksGhosts() || a.OnCells && !filled || slices.ContainsFunc(arrays, a.isLike) {
				continue
			}
			a.Whole = !slices.ContainsFunc(s.pieces, func(p Piece) bool {
				return p.count(a) > 0 && !slices.ContainsFunc(p.Arrays, func(b Array) bool { return a.isLike(b) && b.Whole })
			})
			a.Read = func() (data.Column, error) { return s.values(a) }
			arrays = append(arrays, a)
		}
	}
	blocks := Array{Quantity: data.Quantity{Name: "block"}, Components: 1, OnCells: true, Whole: true, Read: s.blocks}
	if filled && slices.ContainsFunc(s.pieces, func(p Piece) bool { return p.Block != s.pieces[0].Block }) && !slices.ContainsFunc(arrays, blocks.isLike) {
		blocks.Auxiliary = arrays != nil
		arrays = append(arrays, blocks)
	}
	return arrays
}

func (a Array) isLike(b Array) bool { return a.Name == b.Name && a.OnCells == b.OnCells }

func (s assembly) values(like Array) (data.Column, error) {
	var parts []data.Column
	for _, p := range s.pieces {
		n := p.count(like) * like.Components
		if n == 0 {
			continue
		}
		part := data.Constant(math.NaN(), n)
		if i := slices.IndexFunc(p.Arrays, like.isLike); i >= 0 && p.Arrays[i].Components == like.Components {
			var err error
			part, err = p.values(p.Arrays[i])
			if err != nil {
				return part, err
			}
		}
		parts = append(parts, part)
	}
	if parts == nil {
		return data.NewColumn([]float64{}), nil
	}
	return data.Concat(0, parts...), nil
}

func (s assembly) blocks() (data.Column, error) {
	var blocks []int32
	for _, p := range s.pieces {
		blocks = append(blocks, slices.Repeat([]int32{int32(p.Block)}, p.Cells)...)
	}
	return data.NewColumn(blocks), nil
}

// mesh reads the pieces as one. With no cells, it is a cloud of points.
func (s assembly) mesh() (m *topology.Mesh, owners []int32, err error) {
	m = &topology.Mesh{Cells: &topology.Cells{}}
	listed := 0
	for _, p := range s.pieces {
		next, from, err := p.mesh(s.note)
		if err != nil {
			return nil, nil, err
		}
		if len(s.pieces) == 1 {
			m, owners = next, from
		} else {
			if len(m.Corners)+len(next.Corners) > Most {
				return nil, nil, source.Unsupported(s.path, "a mesh of over %d corners", Most)
			}
			owners = appendMesh(m, owners, next, from, listed)
		}
		listed += p.Cells
	}
	if len(s.pieces) > 1 {
		s.weld(m)
	}
	if listed == 0 {
		for node := range int32(m.Nodes) {
			m.Add(topology.Point, node)
		}
	}
	return m, owners, nil
}

func (p *Piece) mesh(note func(string, ...any)) (m *topology.Mesh, owners []int32, err error) {
	const bytesOfNode, bytesOfCell = 24, 17
	if err := Afford(p.Path, bytesOfNode*float64(p.Nodes)+bytesOfCell*float64(p.Cells)); err != nil {
		return nil, nil, err
	}
	m = &topology.Mesh{Positions: [3][]float64{{}, {}, {}}}
	if p.Nodes > 0 {
		m.Positions, err = p.Points()
		if err != nil {
			return nil, nil, err
		}
	}
	if n := len(m.Positions[0]); n != p.Nodes {
		return nil, nil, p.damaged(fmt.Errorf("it has %d points in place of %d", n, p.Nodes))
	}
	m.Cells, owners, err = p.shapes(note)
	if err != nil {
		return nil, nil, err
	}
	if err := m.Check(); err != nil {
		return nil, nil, p.damaged(err)
	}
	return m, owners, nil
}

// appendMesh adds the next mesh to m, and its cells' owners, which so many listed cells come before, to those of m.
func appendMesh(m *topology.Mesh, owners []int32, next *topology.Mesh, from []int32, listed int) []int32 {
	for cell, shape := range next.Shapes {
		m.Add(shape, next.Of(cell)...)
		corners := m.Of(m.Len() - 1)
		for i := range corners {
			corners[i] += int32(m.Nodes)
		}
		owner := int32(cell)
		if from != nil {
			owner = from[cell]
		}
		owners = append(owners, int32(listed)+owner)
	}
	for axis, along := range next.Positions {
		m.Positions[axis] = append(m.Positions[axis], along...)
	}
	m.Nodes += next.Nodes
	return owners
}

// weld makes the pieces of a block share the nodes where they touch, so that no wall lies between them. A place
// where one piece has several nodes is left alone: the values there may be meant to jump.
func (s assembly) weld(m *topology.Mesh) {
	onto := make([]int32, 0, m.Nodes)
	for rest := s.pieces; len(rest) > 0; {
		base := len(onto)
		var pieceOf []int32
		for block := rest[0].Block; len(rest) > 0 && rest[0].Block == block; rest = rest[1:] {
			pieceOf = append(pieceOf, slices.Repeat([]int32{int32(len(rest))}, rest[0].Nodes)...)
		}
		end := base + len(pieceOf)
		firsts := FirstAtEachPlace([3][]float64{m.Positions[0][base:end], m.Positions[1][base:end], m.Positions[2][base:end]})
		lastIn := make([]int32, len(firsts))
		split := make([]bool, len(firsts))
		for node, first := range firsts {
			split[first] = split[first] || lastIn[first] == pieceOf[node]
			lastIn[first] = pieceOf[node]
		}
		for node, first := range firsts {
			if split[first] {
				first = int32(node)
			}
			onto = append(onto, int32(base)+first)
		}
	}
	for i, node := range m.Corners {
		m.Corners[i] = onto[node]
	}
}

// FirstAtEachPlace gives, for each point, the first that has its position.
func FirstAtEachPlace(positions [3][]float64) []int32 {
	x, y, z := positions[0], positions[1], positions[2]
	firsts := make([]int32, len(x))
	table := make([]int32, 1<<bits.Len(uint(len(x)+len(x)/2))) // of points counted from 1, by open addressing
	key := func(i int32) [3]uint64 {
		return [3]uint64{math.Float64bits(x[i] + 0), math.Float64bits(y[i] + 0), math.Float64bits(z[i] + 0)} // the sums turn −0 into 0
	}
	for i := range int32(len(x)) {
		own := key(i)
		slot := mix(mix(mix(own[0])+own[1])+own[2]) & uint64(len(table)-1)
		for table[slot] != 0 && key(table[slot]-1) != own {
			slot = (slot + 1) & uint64(len(table)-1)
		}
		if table[slot] == 0 {
			table[slot] = i + 1
		}
		firsts[i] = table[slot] - 1
	}
	return firsts
}
