package formula

import (
	"slices"
	"strconv"

	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/typelang"
)

// lowering turns the syntax of one formula into a value, and reports its mistakes.
type lowering struct {
	*checker
	formula *checked
	source  *syntax.Source
	at      syntax.Token // the operator or name that errors point to
	calls   int          // in progress
	open    int          // reductions in progress
	called  map[callKey]value
}

func (l *lowering) fail(remedy, format string, args ...any) value {
	l.report.Add(l.source.Errorf(l.at, format, args...).Fix("%s", remedy))
	return value{}
}

// apply makes an op, item by item over lists. A number beside a list goes with each of its items.
func (l *lowering) apply(o op, args ...value) value {
	length := 0
	for _, arg := range args {
		switch {
		case arg.isWrong() || !l.step(l.formula):
			return value{}
		case arg.items != nil && length > 0 && len(arg.items) != length:
			return l.fail("use lists of one length, or take their components singly", "cannot combine lists of %d and %d values", length, len(arg.items))
		}
		length = max(length, len(arg.items))
	}
	if slices.ContainsFunc(args, func(arg value) bool { return arg.isText }) {
		return l.onText(o, args)
	}
	if length == 0 {
		e := &expr{op: o, pos: l.source.Pos(l.at)}
		for _, arg := range args {
			e.args = append(e.args, arg.number)
		}
		return value{number: e}
	}
	items := make([]value, length)
	for i := range items {
		each := slices.Clone(args)
		for j, arg := range args {
			if arg.items != nil {
				each[j] = arg.items[i]
			}
		}
		items[i] = l.apply(o, each...)
	}
	return list(items)
}

func list(items []value) value {
	if slices.ContainsFunc(items, value.isWrong) {
		return value{}
	}
	return value{items: items}
}

func (l *lowering) expressions(all []*expression, in *scope) []value {
	values := make([]value, len(all))
	for i, e := range all {
		values[i] = l.expression(e, in)
	}
	return values
}

func (l *lowering) expression(e *expression, in *scope) value {
	switch {
	case e.Let != nil:
		for _, b := range e.Let.Bindings {
			in = l.bind(b, in)
		}
		return l.expression(e.Let.Body, in)
	case e.If != nil:
		parts := l.expressions([]*expression{e.If.Condition, e.If.Then, e.If.Else}, in)
		l.at = e.If.Word
		return l.apply(opSelect, parts...)
	}
	v := l.conjunction(e.Or[0], in)
	for _, c := range e.Or[1:] {
		v = l.apply(opSelect, v, constant(1), l.apply(opUnequal, l.conjunction(c, in), constant(0)))
	}
	return v
}

// conjunction reads a < b < c as a < b and b < c.
func (l *lowering) conjunction(c *conjunction, in *scope) value {
	var tests []value
	for _, next := range c.And {
		tests = append(tests, l.comparison(next, in)...)
	}
	return l.all(tests)
}

func (l *lowering) all(tests []value) value {
	if len(tests) == 1 {
		return tests[0]
	}
	return l.apply(opAll, tests...)
}

// comparison gives the tests that must all hold, or else the one value.
func (l *lowering) comparison(c *comparison, in *scope) (tests []value) {
	left := l.arithmetic(c.First, in)
	if c.Rest == nil {
		tests = []value{left}
	}
	for _, next := range c.Rest {
		right := l.arithmetic(next.Operand, in)
		l.at = next.Operator
		tests = append(tests, l.compare(next.Operator.Value, left, right))
		left = right
	}
	for range c.Nots {
		tests = []value{l.apply(opEqual, l.all(tests), constant(0))}
	}
	return tests
}

var operators = map[string]op{
	"+": opAdd, "-": opSub, "*": opMul, "/": opDiv, "%": opMod,
	"<": opLess, ">": opLess, "<=": opLessEqual, ">=": opLessEqual, "==": opEqual, "!=": opUnequal,
}

func (l *lowering) compare(operator string, a, b value) value {
	if operator[0] == '>' {
		a, b = b, a
	}
	return l.apply(operators[operator], a, b)
}

func (l *lowering) arithmetic(a *arithmetic, in *scope) value {
	return l.leftToRight(a.chain(), []string{"+", "-"}, func(term []*operation) value {
		return l.leftToRight(term, []string{"*", "/", "%"}, func(factor []*operation) value { return l.powers(factor, in) })
	})
}

// leftToRight cuts a chain before each of the given operators, and combines the pieces.
func (l *lowering) leftToRight(chain []*operation, marks []string, piece func([]*operation) value) (v value) {
	for start, end := 0, 1; start < len(chain); start, end = end, end+1 {
		for end < len(chain) && !slices.Contains(marks, chain[end].Operator.Value) {
			end++
		}
		if next := piece(chain[start:end]); start == 0 {
			v = next
		} else {
			l.at = chain[start].Operator
			v = l.apply(operators[l.at.Value], v, next)
		}
	}
	return v
}

// powers works from the right, and applies each sign after the power: -a^-b^c is -(a^(-(b^c))).
func (l *lowering) powers(chain []*operation, in *scope) (v value) {
	for i, link := range slices.Backward(chain) {
		base := l.primary(link.Operand.Primary, in)
		for _, part := range link.Operand.Parts {
			base = l.part(base, part.Name)
		}
		l.at = link.Operand.Primary.start()
		if i < len(chain)-1 {
			base = l.apply(opPow, base, v)
		}
		v = base
		for _, sign := range link.Operand.Signs {
			if sign == "-" {
				v = l.apply(opNeg, v)
			}
		}
	}
	return v
}

func (l *lowering) primary(p *primary, in *scope) value {
	l.at = p.start()
	switch {
	case !l.step(l.formula):
		return value{}
	case p.Call != nil:
		return l.call(p, in)
	case p.Name.Value != "":
		return l.name(syntax.Unquote(p.Name), in)
	case len(p.Tuple) == 1:
		return l.expression(p.Tuple[0], in)
	case p.Literal.Value == "":
		return list(l.expressions(slices.Concat(p.Tuple, p.Vector), in))
	case p.Literal.Type == syntax.String:
		return value{number: &expr{text: new(syntax.Unquote(p.Literal)), pos: l.source.Pos(l.at)}, isText: true}
	}
	x, err := strconv.ParseFloat(p.Literal.Value, 64)
	if err != nil {
		return l.fail("numbers reach about 1.8e308", "the number is too large")
	}
	return constant(x)
}

// part takes an element of a tuple by its atom's name, or a component of a vector or a date.
func (l *lowering) part(v value, token syntax.Token) value {
	name := syntax.Unquote(token)
	names := v.names
	if names == nil {
		names = componentNames[:min(len(v.items), len(componentNames))]
	}
	l.at = token
	switch part, ofDates := calendar.PartNamed(name); {
	case v.isWrong():
	case ofDates && v.items == nil && !v.isText:
		return l.datePart(v, part)
	case slices.Contains(names, name):
		return v.items[slices.Index(names, name)]
	case v.items == nil:
		l.fail("vectors and tuples have parts, and dates have "+diag.List(calendar.PartNames())+"; a name with a dot in it goes in backquotes",
			"a single value has no part %q", name)
	default:
		l.report.Add(l.source.Errorf(token, "there is no part named %q here", name).Suggest(name, names))
	}
	return value{}
}

// derive makes the value of a derivation that varies with some domains.
func (l *lowering) derive(spelt string, d derivation, needs []*typelang.Atom) value {
	for range descend(d.operands(), func(*input) {}) { // it took as much to find the domains
		if !l.step(l.formula) {
			return value{}
		}
	}
	return value{number: &expr{input: &input{derived: d, spelt: spelt, needs: needs, user: l.formula, pos: l.source.Pos(l.at)}}}
}
