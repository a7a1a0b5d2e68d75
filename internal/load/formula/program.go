package formula

import (
	"cmp"
	"slices"
	"sync/atomic"
)

// program is a graph cut into stages. A stage computes the nodes that depend on one set of axes, over
// those axes alone, and leaves in tables the ones that other stages need. So a part is evaluated at the
// outermost level at which it is known, whichever axes turn out to be selectors, time or loops.
type program struct {
	root   *node
	stages []*stage // each after those that it needs
	home   map[*node]outlet
}

// outlet is an output of a stage.
type outlet struct {
	stage, output int
}

// stage is a register program. Its registers are its inputs, then its outputs, then temporaries.
type stage struct {
	axes      axisSet
	nodes     []*node
	inputs    []*node
	outputs   []*node
	code      []instruction
	registers int

	latest atomic.Pointer[tables] // reused until a read moves along one of the stage's axes
}

type instruction struct {
	kernel kernel
	dst    int
	args   [3]int
}

// specialise stages the graph under root. Nodes that depend on all the axes in fused join the root's
// stage, where they live in registers. That suits boxes over those axes that are too large to keep.
func specialise(root *node, fused axisSet) *program {
	return stageBy(root, func(n *node) axisSet {
		if fused != 0 && n.axes&fused == fused {
			return root.axes
		}
		return n.axes
	})
}

// stageBy puts each op in the stage of the given axes, which include its own.
func stageBy(root *node, axesOf func(*node) axisSet) *program {
	p := &program{root: root, home: map[*node]outlet{}}
	ops := operations(root)
	byAxes := map[axisSet]*stage{}
	exported := map[*node]bool{root: true}
	for _, n := range ops {
		axes := axesOf(n)
		if byAxes[axes] == nil {
			byAxes[axes] = &stage{axes: axes}
			p.stages = append(p.stages, byAxes[axes])
		}
		byAxes[axes].nodes = append(byAxes[axes].nodes, n)
		for _, arg := range n.args {
			exported[arg] = exported[arg] || axesOf(arg) != axes
		}
	}
	// A stage needs only stages of fewer axes, whose sets are smaller as numbers too.
	slices.SortFunc(p.stages, func(a, b *stage) int { return cmp.Compare(a.axes, b.axes) })
	for i, s := range p.stages {
		for _, n := range s.nodes {
			if exported[n] {
				p.home[n] = outlet{i, len(s.outputs)}
				s.outputs = append(s.outputs, n)
			}
		}
		s.assemble()
	}
	return p
}

// operations lists the ops under root, each after its arguments.
func operations(root *node) (ops []*node) {
	seen := map[*node]bool{}
	var visit func(*node)
	visit = func(n *node) {
		if n.args == nil || seen[n] {
			return
		}
		seen[n] = true
		for _, arg := range n.args {
			visit(arg)
		}
		ops = append(ops, n)
	}
	visit(root)
	return ops
}

// assemble finds the inputs and writes the code. A temporary is free again after its last use.
func (s *stage) assemble() {
	register, lastUse := map[*node]int{}, map[*node]int{}
	for i, n := range s.nodes {
		for _, arg := range n.args {
			if _, known := lastUse[arg]; !known {
				register[arg] = len(s.inputs)
				s.inputs = append(s.inputs, arg)
			}
			lastUse[arg] = i
		}
		lastUse[n] = i
	}
	for i, n := range s.outputs {
		register[n] = len(s.inputs) + i
	}
	s.registers = len(s.inputs) + len(s.outputs)
	firstTemporary := s.registers
	var free []int
	for i, n := range s.nodes {
		code := instruction{kernel: kernels[n.op]}
		for j, arg := range n.args {
			code.args[j] = register[arg]
			if lastUse[arg] == i && register[arg] >= firstTemporary && !slices.Contains(n.args[:j], arg) {
				free = append(free, register[arg])
			}
		}
		if _, isOutput := register[n]; !isOutput {
			if len(free) == 0 {
				free = append(free, s.registers)
				s.registers++
			}
			register[n] = free[len(free)-1]
			free = free[:len(free)-1]
		}
		code.dst = register[n]
		s.code = append(s.code, code)
	}
}
