package formula

import (
	"fmt"
	"math"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

var missing = math.NaN()

// expr is a formula for one number, with calls, vectors and tuples expanded. It is a constant, a text, an
// input or an op. Where a name is used twice, its expr is shared.
type expr struct {
	constant float64
	text     *string
	input    *input
	op       op
	args     []*expr

	onLabels bool   // the op compares texts, or chooses between them
	unit     string // for the opFinite round a result: the unit of its atom
	pos      diag.Pos
}

func (e *expr) isLiteral() bool { return e.text != nil }

// input is a number that a formula reads: a component of a domain's state or of a stored object's scalar,
// or something derived.
type input struct {
	atom      *typelang.Atom
	component int
	middle    bool // it is read at the middle of its cell, if it has bounds

	object *typelang.Data   // nil for a domain
	path   []int            // to the scalar: the element taken at each tuple
	needs  []*typelang.Atom // the domains that it varies over, outermost first

	derived derivation
	spelt   string // a derivation as it is written
	meaning string // in plain words, if it is worth telling
	brief   string // for a subtitle, if it reduces

	user *checked // whose formula names it, at pos
	pos  diag.Pos
}

// isState reports whether the input is the current state of a domain.
func (in *input) isState() bool { return in.object == nil && in.derived == nil }

// derivation is a step that is no op on single numbers, such as a reduction. It is a field of its own,
// which the graph round it reads as it does a stored one.
type derivation interface {
	// operands lists the numbers that it is made from.
	operands() []*expr
	// givers lists those of them whose objects may give states to a domain that it varies with.
	givers(domain *typelang.Atom) []*expr
	bind(f *binding, in *input) term
}

// value is what part of a formula stands for: a number, a text, or a list of values. A vector and a
// tuple are both lists. The zero value follows a mistake, and causes no further errors.
type value struct {
	number *expr // for a text, the index of its label
	isText bool
	items  []value
	names  []string // of the items, if they come from a type
}

func (v value) isWrong() bool { return v.number == nil && v.items == nil }

func (v value) isMissing() bool { return v.number != nil && math.IsNaN(v.number.constant) }

// kind describes a value for a message.
func (v value) kind() string {
	switch {
	case v.isText:
		return "text"
	case v.items != nil:
		return fmt.Sprintf("a list of %d values", len(v.items))
	}
	return "a number"
}

// numbers lists the numbers in a value. A list that is in it twice counts once.
func (v value) numbers() (all []*expr) {
	seen := map[*value]bool{}
	var visit func(value)
	visit = func(v value) {
		if v.number != nil {
			all = append(all, v.number)
		}
		for i := range v.items {
			if !seen[&v.items[i]] {
				seen[&v.items[i]] = true
				visit(v.items[i])
			}
		}
	}
	visit(v)
	return all
}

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
	if in.derived != nil {
		return in.spelt
	}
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

// descend visits each input under some numbers, those inside derivations too, and counts the exprs.
func descend(numbers []*expr, visit func(*input)) int {
	seen := map[*expr]bool{}
	var enter func(*input)
	enter = func(in *input) {
		visit(in)
		if in.derived != nil {
			for _, e := range in.derived.operands() {
				e.inputs(seen, enter)
			}
		}
	}
	for _, e := range numbers {
		e.inputs(seen, enter)
	}
	return len(seen)
}

// storedInputs lists the stored scalars under some numbers.
func storedInputs(numbers ...*expr) (stored []*input) {
	descend(numbers, func(in *input) {
		if in.object != nil {
			stored = append(stored, in)
		}
	})
	return stored
}
