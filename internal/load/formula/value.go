package formula

import (
	"math"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

var missing = math.NaN()

// expr is a formula for one number, with calls, vectors and tuples expanded. It is a constant, an input,
// the index of a label among an input's labels, or an op. Where a name is used twice, its expr is shared.
type expr struct {
	constant float64
	input    *input
	label    *string
	op       op
	args     []*expr
}

// input is a number that a formula reads: a component of a domain's state, or of a stored object's scalar.
type input struct {
	atom      *typelang.Atom
	component int

	object *typelang.Data   // nil for a domain
	path   []int            // to the scalar: the element taken at each tuple
	needs  []*typelang.Atom // the domains that it varies over

	user *typelang.Data // whose formula names it, at pos
	pos  diag.Pos
}

// value is what part of a formula stands for: a number, a text, or a list of values. A vector and a
// tuple are both lists. The zero value follows a mistake, and causes no further errors.
type value struct {
	number  *expr // for a STRING input, the index of its label
	literal *string
	isText  bool
	items   []value
	names   []string // of the items, if they come from a type
}

func (v value) isWrong() bool { return v.number == nil && v.literal == nil && v.items == nil }

func constant(x float64) value { return value{number: &expr{constant: x}} }

var componentNames = []string{"x", "y", "z"}

// inputValue is the value of a whole atom. The prototype says where it comes from.
func inputValue(prototype input) value {
	items := make([]value, prototype.atom.Class.Components())
	for i := range items {
		in := prototype
		in.component = i
		items[i] = value{number: &expr{input: &in}, isText: in.atom.Class == typelang.String}
	}
	if len(items) == 1 {
		return items[0]
	}
	return value{items: items}
}

// name spells the input for a reader.
func (in *input) name() string {
	name := typelang.Quote(in.atom.Name)
	switch {
	case in.object != nil && len(in.path) > 0:
		name = typelang.Quote(in.object.Name) + "." + name
	case in.object != nil:
		name = typelang.Quote(in.object.Name)
	}
	if in.atom.Class.Components() > 1 {
		name += "." + componentNames[in.component]
	}
	return name
}

// inputs visits each input under e once, in the order in which the formula names them.
func (e *expr) inputs(seen map[*expr]bool, visit func(*input)) {
	if seen[e] {
		return
	}
	seen[e] = true
	if e.input != nil {
		visit(e.input)
	}
	for _, arg := range e.args {
		arg.inputs(seen, visit)
	}
}
