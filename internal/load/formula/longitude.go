package formula

import (
	"slices"

	"github.com/avid/avid/data"
)

// all joins tests with `and`. The right side counts only where the left holds.
func (f *binding) all(tests []*expr) term {
	nodes := make([]*node, len(tests))
	for i, test := range tests {
		nodes[i] = f.term(test).node
	}
	f.wrapLongitudes(tests, nodes)
	g := f.graph
	holds := nodes[0]
	for _, next := range nodes[1:] {
		holds = g.apply(opSelect, holds, g.apply(opUnequal, next, g.constant(0)), g.constant(0))
	}
	return term{node: holds, pure: true}
}

// limit is a test of a longitude against a constant.
type limit struct {
	test      int
	op        op
	longitude *node
	degrees   float64
}

// wrapLongitudes remakes each pair of tests that put a longitude between two constants. The longitude is
// turned to lie just east of the western one.
func (f *binding) wrapLongitudes(tests []*expr, nodes []*node) {
	var western, eastern []limit
	for i, test := range tests {
		if test.op != opLess && test.op != opLessEqual || test.args == nil || slices.ContainsFunc(test.args, (*expr).isLiteral) {
			continue
		}
		switch a, b := f.term(test.args[0]), f.term(test.args[1]); {
		case a.isConstant() && b.Role == data.Longitude:
			western = append(western, limit{i, test.op, b.node, a.constant})
		case b.isConstant() && a.Role == data.Longitude:
			eastern = append(eastern, limit{i, test.op, a.node, b.constant})
		}
	}
	g := f.graph
	for _, west := range western {
		k := slices.IndexFunc(eastern, func(east limit) bool { return east.longitude == west.longitude })
		if k < 0 {
			continue
		}
		east := eastern[k]
		eastern = slices.Delete(eastern, k, k+1)
		if east.degrees < west.degrees {
			east.degrees += 360
		}
		turns := g.apply(opDiv, g.apply(opSub, west.longitude, g.constant(west.degrees)), g.constant(360))
		if west.op == opLess {
			turns = g.apply(opSub, g.apply(opCeil, turns), g.constant(1))
		} else {
			turns = g.apply(opFloor, turns)
		}
		turned := g.apply(opSub, west.longitude, g.apply(opMul, turns, g.constant(360)))
		nodes[west.test] = g.apply(east.op, turned, g.constant(east.degrees))
		nodes[east.test] = nodes[west.test]
	}
}
