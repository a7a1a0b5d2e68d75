package formula

import (
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
)

const (
	// maxKept bounds the samples that one field keeps from one read for the next.
	maxKept = 1 << 22
	// maxBox bounds the samples of one read, since a formula may have more than any memory holds.
	maxBox = 1 << 30
)

// source is the data.Computed of one field.
type source struct {
	name  string // of the field
	pos   diag.Pos
	root  *node
	atoms []axisName // of each axis

	mu       sync.Mutex
	programs map[axisSet]*program // by the axes that they fuse
}

// Computed marks the source as a data.Computed.
func (*source) Computed() {}

// Read evaluates the formula on a box.
func (s *source) Read(start, count []int) (data.Column, error) {
	b := box{start, count}
	samples := 1.0
	for _, n := range count {
		samples *= float64(n)
	}
	if samples > maxBox {
		return data.Column{}, diag.Errorf(s.pos, "%.3g samples of %s are needed at once, and the limit is %d", samples, s.name, maxBox).
			Fix("map some of its domains to selectors, or give them fewer states")
	}
	return s.programFor(b).read(b)
}

// programFor fuses the varying axes of a box if its full-size tables could not be kept anyway.
func (s *source) programFor(b box) *program {
	p := s.program(0)
	hoisted := 0
	for _, stage := range p.stages {
		if stage.axes != s.root.axes {
			hoisted += b.size(stage.axes) * len(stage.outputs)
		}
	}
	if hoisted <= maxKept {
		return p
	}
	var varying axisSet
	for axis, n := range b.count {
		if n > 1 {
			varying |= 1 << axis
		}
	}
	return s.program(varying & s.root.axes)
}

func (s *source) program(fused axisSet) *program {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.programs[fused] == nil {
		s.programs[fused] = specialise(s.root, fused)
	}
	return s.programs[fused]
}

// box is a stretch of each axis of a field.
type box struct{ start, count []int }

// size counts the samples of a table over some of the axes.
func (b box) size(axes axisSet) int {
	size := 1
	for axis, n := range b.count {
		if axes.has(axis) {
			size *= n
		}
	}
	return size
}

// agrees reports whether two boxes are the same along some of the axes.
func (b box) agrees(other box, axes axisSet) bool {
	for axis := range b.count {
		if axes.has(axis) && (b.start[axis] != other.start[axis] || b.count[axis] != other.count[axis]) {
			return false
		}
	}
	return true
}

// tables are the outputs of a stage on a box, each with the stage's last axis fastest. Nobody writes to them.
type tables struct {
	box     box
	outputs [][]float64
}

// reading is one read in progress. It evaluates each stage and leaf at most once, and only if it is needed.
type reading struct {
	*program
	box    box
	done   []*tables // by stage
	leaves map[*leaf][]float64
	room   int // for more samples to keep
}

func (p *program) read(b box) (data.Column, error) {
	b = box{slices.Clone(b.start), slices.Clone(b.count)}
	r := reading{program: p, box: b, done: make([]*tables, len(p.stages)), leaves: map[*leaf][]float64{}, room: maxKept}
	values, axes, err := r.table(p.root)
	if err != nil {
		return data.Column{}, err
	}
	// The result repeats along any axis that folding has made it independent of.
	shape, from := []int{}, make([]int, len(b.count))
	for axis, n := range b.count {
		from[axis] = -1
		if axes.has(axis) {
			from[axis] = len(shape)
			shape = append(shape, n)
		}
	}
	return data.NewColumn(values, shape...).Arrange(from, b.count), nil
}

// table gives the values of a constant, a leaf or a stage's output, and the axes that they run over.
func (r *reading) table(n *node) ([]float64, axisSet, error) {
	switch {
	case n.isConstant():
		return []float64{n.constant}, 0, nil
	case n.leaf != nil:
		values, err := r.leaf(n.leaf)
		return values, n.axes, err
	}
	at := r.home[n]
	s := r.stages[at.stage]
	if r.done[at.stage] == nil {
		t, err := r.stage(s)
		if err != nil {
			return nil, 0, err
		}
		r.done[at.stage] = t
	}
	return r.done[at.stage].outputs[at.output], s.axes, nil
}

func (r *reading) stage(s *stage) (*tables, error) {
	samples := r.box.size(s.axes) * len(s.outputs)
	if t := s.latest.Load(); t != nil && t.box.agrees(r.box, s.axes) {
		r.room -= samples
		return t, nil
	}
	inputs := make([]operand, len(s.inputs))
	for i, n := range s.inputs {
		var err error
		inputs[i].values, inputs[i].axes, err = r.table(n)
		if err != nil {
			return nil, err
		}
	}
	t := &tables{r.box, s.run(r.box, inputs)}
	if s.axes != r.root.axes && samples <= r.room {
		r.room -= samples
		s.latest.Store(t)
	}
	return t, nil
}

func (r *reading) leaf(l *leaf) ([]float64, error) {
	if values := r.leaves[l]; values != nil {
		return values, nil
	}
	start, count := make([]int, len(l.axes)), make([]int, len(l.axes))
	for i, axis := range l.axes {
		start[i], count[i] = r.box.start[axis], r.box.count[axis]
	}
	column, err := l.source.Read(start, count)
	if err != nil {
		return nil, err
	}
	if !slices.IsSorted(l.axes) {
		from := make([]int, len(l.axes))
		for i, axis := range slices.Sorted(slices.Values(l.axes)) {
			from[i], count[i] = slices.Index(l.axes, axis), r.box.count[axis]
		}
		column = column.Arrange(from, count)
	}
	r.leaves[l] = column.Floats()
	return r.leaves[l], nil
}
