package formula

// What the numbers of an op's result mean: their unit, and whether they are dates.

import (
	"cmp"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
)

// operation applies an op, after converting the sides that must share a unit.
func (f *binding) operation(e *expr, args []term) (t term) {
	last := len(args) - 1
	switch a, o := args[0], e.op; {
	case o == opFinite:
		t = f.declaredAs(e, a)
		args[0] = t
	case o == opAdd || o == opSub:
		t = f.sum(e, args)
	case o.compares() && f.formula.condition && (a.Calendar == "") != (args[1].Calendar == "") && (a.isConstant() || args[1].isConstant()):
		return f.fail(diag.Errorf(f.formula.FromPos, "a date is compared with a bare number").
			Fix(`put the date in quotation marks, as in time >= "2001-06", or take a part of it, as in time.year >= 2001`))
	case o.compares():
		args[1] = f.convert(e, args[1], a)
		t.pure = true
	case o == opMin || o == opMax || o == opSelect:
		args[last] = f.convert(e, args[last], args[last-1])
		t = either(args[last-1], args[last])
	case o == opMul || o == opDiv:
		t = product(o, a, args[1])
	case o == opPow && args[1].isConstant():
		t = raised(a, args[1].constant)
	case o == opSqrt:
		t = raised(a, 0.5)
	case o == opNeg || o == opAbs || o == opFloor || o == opCeil || o == opMod || o.is("round", "trunc"):
		t = a.measure()
	default:
		t.pure = o == opSin || o == opCos || o == opExp || o == opIsMissing || o.is("tan", "sign", "tanh")
	}
	nodes := make([]*node, len(args))
	for i, arg := range args {
		nodes[i] = arg.node
	}
	t.node = f.graph.apply(e.op, nodes...)
	return t
}

// measure keeps of a term's meaning only its unit.
func (t term) measure() term {
	if t.Calendar != "" {
		return term{}
	}
	return term{Quantity: data.Quantity{Unit: t.Unit, Difference: t.Difference}, pure: t.pure, was: t.was}
}

// either gives the meaning of a choice between two terms in one unit.
func either(a, b term) term {
	if a.Unit == "" && a.Calendar == "" {
		a, b = b, a
	}
	if b.Unit != "" && !units.Same(a.Unit, b.Unit) && a.Calendar == "" {
		return term{}
	}
	t := a.measure()
	t.Calendar = a.Calendar
	if b.isConstant() || a.Role == b.Role {
		t.Role = a.Role
	}
	return t
}

func isTemperature(unit string) bool {
	if unit == "" {
		return false
	}
	_, _, ok := units.Convert(unit, "K")
	return ok
}

// sum converts the right side of a sum or a difference, and gives the meaning of the result.
func (f *binding) sum(e *expr, args []term) (t term) {
	a, b := args[0], args[1]
	if (a.Calendar == "") != (b.Calendar == "") {
		seconds := term{Quantity: data.Quantity{Unit: "s"}}
		for i, arg := range args {
			if arg.Calendar == "" {
				args[i] = f.convert(e, arg, seconds)
			} else if i == 0 || e.op == opAdd {
				t.Calendar = arg.Calendar
			}
		}
		return t
	}
	args[1] = f.convert(e, b, a)
	t = either(a, args[1]).measure()
	switch {
	case a.Calendar != "" && e.op == opSub:
		t.Unit = "s"
	case !isTemperature(t.Unit):
	case a.Unit != "" && b.Unit != "":
		t.Difference = b.Difference && a.Difference || e.op == opSub && !a.Difference && !b.Difference
	case !t.Difference: // the number may be 273.15
		t.was, t.Unit = t.Unit, ""
	}
	return t
}

// product gives the meaning of a product or a quotient. A factor without a unit may well be a change of
// unit, such as 86400, so the result has none.
func product(o op, a, b term) (t term) {
	a, b = a.measure(), b.measure()
	switch {
	case b.pure:
		return a
	case a.pure && o == opMul:
		return b
	case a.pure:
		t.Unit = units.Power(b.Unit, -1)
	case o == opMul:
		t.Unit = units.Times(a.Unit, b.Unit)
	default:
		t.Unit = units.Per(a.Unit, b.Unit)
	}
	if b.Unit == "" || a.Unit == "" && o == opMul {
		t.was = cmp.Or(a.Unit, b.Unit, a.was, b.was)
	}
	t.Difference = isTemperature(t.Unit)
	return t
}

func raised(a term, exponent float64) (t term) {
	t.Unit = units.Power(a.measure().Unit, exponent)
	t.Difference = isTemperature(t.Unit)
	t.pure = a.pure
	return t
}

// convert puts a term in the unit or the calendar of another, or says why not.
func (f *binding) convert(e *expr, t, like term) term {
	switch {
	case t.Calendar != "" && like.Calendar != "":
		return f.inCalendar(e.args[len(e.args)-1], t, like.Calendar)
	case t.Calendar != "" || like.Calendar != "":
		return t
	case t.Unit == "" || like.Unit == "":
		from, to := cmp.Or(t.Unit, t.was), cmp.Or(like.Unit, like.was)
		if _, _, ok := units.Convert(from, to); ok && !units.Same(from, to) && e.op != opFinite {
			f.note(e.pos, "%s is not converted to %s, since a bare number has left one side without a unit", units.Pretty(from), units.Pretty(to))
		}
		return t
	}
	scale, offset, ok := units.Convert(t.Unit, like.Unit)
	if !ok {
		f.note(e.pos, "the unit %q does not convert to %q, so the numbers are taken as they are", t.Unit, like.Unit)
		return t
	}
	t.node = f.graph.apply(opMul, t.node, f.graph.constant(scale))
	if offset != 0 && !t.Difference && (!like.Difference || e.op == opAdd) {
		t.node = f.graph.apply(opAdd, t.node, f.graph.constant(offset))
	}
	t.Unit = like.Unit
	return t
}

// inCalendar gives a date that has the same name in another calendar.
func (f *binding) inCalendar(e *expr, t term, to string) term {
	from := t.Calendar
	if sameCalendar(from, to) {
		return t
	}
	t = f.through("dates", e, func(seconds float64) float64 { return calendar.Convert(from, to, seconds) })
	t.Calendar = to
	return t
}

func sameCalendar(a, b string) bool {
	a, _ = calendar.Canonical(a)
	b, _ = calendar.Canonical(b)
	return a == b
}

// declaredAs puts a formula's result in the unit of its atom, if that has one. A declared atom takes none
// from a function of domains alone, since the constants of such a model have units that nobody wrote.
func (f *binding) declaredAs(e *expr, t term) term {
	if e.unit != "" {
		t = f.convert(e, t, term{Quantity: data.Quantity{Unit: e.unit}})
		t.Unit = e.unit
	} else if !f.formula.defined && t.Calendar == "" && storedInputs(e) == nil {
		t.Unit = ""
		t.Role = data.Plain
	}
	return t
}

// turnOf gives a full circle in the unit of an angle, which is degrees unless it says otherwise.
func turnOf(q data.Quantity) float64 {
	if scale, _, ok := units.Convert("degree", q.Unit); ok {
		return 360 * scale
	}
	return 360
}
