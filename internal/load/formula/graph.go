package formula

import (
	"math"
	"math/bits"

	"github.com/avid/avid/data"
)

// axisSet has one bit for each axis of a field, the slowest lowest.
type axisSet uint64

func (s axisSet) has(axis int) bool { return s>>axis&1 == 1 }

// node is a constant, a leaf or an op. Equal nodes of a graph are one node.
type node struct {
	id       int     // arguments have lower ids than their users
	axes     axisSet // that it depends on
	constant float64
	leaf     *leaf
	op       op
	args     []*node
}

func (n *node) isConstant() bool { return n.leaf == nil && n.args == nil }

// leaf is an input, bound to its samples.
type leaf struct {
	name   string
	source data.Source
	axes   []int // for each axis of the source, the computed field's
}

// graph builds nodes, folding constants and sharing subexpressions. It never reorders arithmetic, so
// results are those of the formula as written, to the last bit.
type graph struct {
	nodes []*node
	known map[nodeKey]*node
}

type nodeKey struct {
	bits uint64
	op   op
	args [3]*node
}

func newGraph() *graph { return &graph{known: map[nodeKey]*node{}} }

func (g *graph) add(n node) *node {
	n.id = len(g.nodes)
	g.nodes = append(g.nodes, &n)
	return &n
}

func (g *graph) shared(key nodeKey, n node) *node {
	if g.known[key] == nil {
		g.known[key] = g.add(n)
	}
	return g.known[key]
}

func (g *graph) constant(x float64) *node {
	return g.shared(nodeKey{bits: math.Float64bits(x)}, node{constant: x})
}

func (g *graph) leaf(l *leaf) *node {
	n := node{leaf: l}
	for _, axis := range l.axes {
		n.axes |= 1 << axis
	}
	return g.add(n)
}

// dropUnusedAxes renumbers the axes so that only those of some leaf remain, and gives their old numbers.
func (g *graph) dropUnusedAxes() (used axisSet) {
	for _, n := range g.nodes {
		used |= n.axes
	}
	for _, n := range g.nodes {
		n.axes = 0
		for _, arg := range n.args {
			n.axes |= arg.axes
		}
		if n.leaf == nil {
			continue
		}
		for i, axis := range n.leaf.axes {
			n.leaf.axes[i] = bits.OnesCount64(uint64(used) & (1<<axis - 1))
			n.axes |= 1 << n.leaf.axes[i]
		}
	}
	return used
}

func (g *graph) apply(o op, args ...*node) *node {
	if simpler := g.simplify(o, args); simpler != nil {
		return simpler
	}
	key := nodeKey{op: o}
	n := node{op: o, args: args}
	for i, arg := range args {
		key.args[i] = arg
		n.axes |= arg.axes
	}
	if commutes := o == opAdd || o == opMul || o == opEqual || o == opUnequal; commutes && args[0].id > args[1].id {
		key.args[0], key.args[1] = args[1], args[0]
	}
	return g.shared(key, n)
}

// simplify returns a cheaper node with the same values, or nil.
func (g *graph) simplify(o op, args []*node) *node {
	var values [3]float64
	known := 0
	for i, arg := range args {
		values[i] = missing
		if arg.isConstant() {
			values[i] = arg.constant
			known++
		}
	}
	switch a, b := values[0], values[1]; {
	case known == len(args):
		return g.constant(applyOnce(o, values))
	case o == opPow && isSmallWhole(b):
		return raise(args[0], int(b), func(x, y *node) *node { return g.apply(opMul, x, y) })
	case o == opPow && isSmallWhole(-b):
		return g.apply(opDiv, g.constant(1), g.apply(opPow, args[0], g.constant(-b)))
	case o == opPow && b == 0.5:
		return g.apply(opSqrt, args[0])
	case (o == opMul || o == opDiv) && b == 1, o == opFinite && args[0].op == opFinite:
		return args[0]
	case o == opMul && a == 1:
		return args[1]
	case o == opSelect && a == 0:
		return args[2]
	case o == opSelect && !math.IsNaN(a):
		return args[1]
	}
	return nil
}
