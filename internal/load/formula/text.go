package formula

// Text in formulas: a label beside labels, and a date beside dates.

import (
	"regexp"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/calendar"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/typelang"
)

// dateForm is how a date begins, or a number with a unit.
var dateForm = regexp.MustCompile(`^ *[-+]?(\d{4}|[\d.]+ *[\pL°%])`)

// onText makes an op of which some argument is text.
func (l *lowering) onText(o op, args []value) value {
	e := &expr{op: o, pos: l.source.Pos(l.at)}
	var kept []value // the arguments other than a condition or MISSING
	for i, arg := range args {
		e.args = append(e.args, arg.number)
		if o != opSelect || i > 0 && !arg.isMissing() {
			kept = append(kept, arg)
		}
	}
	isNumber := func(v value) bool { return !v.isText }
	isLabel := func(v value) bool {
		return v.isText && (!v.number.isLiteral() || !dateForm.MatchString(*v.number.text))
	}
	switch {
	case slices.Contains(e.args, nil) || o == opSelect && args[0].isText:
	case !slices.ContainsFunc(kept, isNumber):
		e.onLabels = true
		if slices.Contains([]op{opEqual, opUnequal, opSelect, opIsMissing}, o) {
			return value{number: e, isText: o == opSelect}
		}
	case !slices.ContainsFunc(kept, isLabel) && (o.compares() || slices.Contains([]op{opSub, opMin, opMax, opSelect}, o)):
		return value{number: e}
	}
	return l.fail(`compare a STRING atom with a label, as in country == "Peru", or a date with one like "2001-06-30"`, "text cannot be used as a number")
}

// onLabels compares or chooses between texts, whose numbers are indices into labels of their own.
func (f *binding) onLabels(e *expr) term {
	if e.op == opIsMissing {
		return f.operation(e, f.each(e.args))
	}
	first, second := e.args[len(e.args)-2], e.args[len(e.args)-1]
	if e.op != opSelect && first.isLiteral() {
		first, second = second, first
	}
	a := f.term(first)
	if e.op != opSelect && second.isLiteral() && !first.isLiteral() && !slices.Contains(a.Labels, *second.text) && f.err == nil {
		f.note(second.pos, "no sample has the label %q; %s", *second.text, diag.Errorf(e.pos, "").Suggest(*second.text, a.Labels).Remedy)
	}
	b, labels := f.relabelled(second, a.Labels)
	if e.op != opSelect {
		return term{node: f.graph.apply(e.op, a.node, b.node), pure: true}
	}
	return term{node: f.graph.apply(opSelect, f.term(e.args[0]).node, a.node, b.node), Quantity: data.Quantity{Labels: labels}}
}

// relabelled numbers a text by some labels, and gives those with any that they lacked at the end.
func (f *binding) relabelled(e *expr, labels []string) (term, []string) {
	own := f.term(e)
	if own.Labels == nil || slices.Equal(own.Labels, labels) {
		return own, labels
	}
	codes, labels := recode(own.Labels, labels)
	return f.through("labels", e, func(code float64) float64 { return codes[int(code)] }), labels
}

// recode gives the place of each label among others, which it extends with those that they lack.
func recode(own, others []string) (codes []float64, all []string) {
	places := make(map[string]int, len(others))
	for i, label := range others {
		places[label] = i
	}
	all = slices.Clip(others)
	for _, label := range own {
		place, known := places[label]
		if !known {
			place = len(all)
			all = append(all, label)
		}
		codes = append(codes, float64(place))
	}
	return codes, all
}

// onDates makes an op on a date and a text. A comparison takes the text as its whole period, and any other
// op as the start of that.
func (f *binding) onDates(e *expr) term {
	at := len(e.args) - 1 // the text
	other := at - 1
	if !e.args[at].isLiteral() {
		at, other = other, at
	}
	date := f.term(e.args[other])
	if amount, ok := amountBeside(*e.args[at].text, date.Quantity); ok {
		args := f.each(e.args)
		args[at] = f.constant(amount)
		return f.operation(e, args)
	}
	start, end, err := period(e.args[at], date.Quantity)
	if err != nil {
		return f.fail(err)
	}
	if !e.op.compares() || end == start {
		args := f.each(e.args)
		args[at] = term{node: f.graph.constant(start), Quantity: data.Quantity{Calendar: date.Calendar}}
		return f.operation(e, args)
	}
	g := f.graph
	x, first, next := f.term(e.args[other].middle()).node, g.constant(start), g.constant(end)
	var holds *node
	switch textFirst := at == 0; {
	case e.op == opLess && textFirst:
		holds = g.apply(opLessEqual, next, x)
	case e.op == opLess:
		holds = g.apply(opLess, x, first)
	case e.op == opLessEqual && textFirst:
		holds = g.apply(opLessEqual, first, x)
	case e.op == opLessEqual:
		holds = g.apply(opLess, x, next)
	default:
		holds = g.apply(opMul, g.apply(opLessEqual, first, x), g.apply(opLess, x, next))
	}
	if e.op == opUnequal {
		holds = g.apply(opEqual, holds, g.constant(0))
	}
	return term{node: holds, pure: true}
}

// amountBeside reads a text such as "500hPa" in the unit of a quantity. Only bare numbers bound a longitude.
func amountBeside(text string, q data.Quantity) (float64, bool) {
	amount, isNumber, err := units.Amount(text, q.Unit)
	return amount, isNumber && err == nil && q.Calendar == "" && q.Role != data.Longitude
}

// period reads a text as a date in the calendar of the quantity beside it.
func period(text *expr, beside data.Quantity) (start, end float64, err error) {
	if beside.Calendar == "" {
		return 0, 0, diag.Errorf(text.pos, "text cannot be used as a number, and %s is not a date", nameOf(beside)).
			Fix("write a number without quotation marks")
	}
	start, end, ok := calendar.Period(beside.Calendar, *text.text)
	if !ok {
		return 0, 0, diag.Errorf(text.pos, "there is no date %q in the %s calendar of %s", *text.text, beside.Calendar, nameOf(beside)).
			Fix(`write a day that the calendar has, like "2001-06-30T12:00", or a whole month or year, like "2001-06"`)
	}
	return start, end, nil
}

func nameOf(q data.Quantity) string {
	if q.Name == "" {
		return "this value"
	}
	return q.Name
}

// middle gives the instant that decides which period a sample belongs to.
func (e *expr) middle() *expr {
	for e.op == opFinite && e.args != nil && e.unit == "" {
		e = e.args[0]
	}
	if e.input == nil || e.input.derived != nil {
		return e
	}
	in := *e.input
	in.middle = true
	return &expr{input: &in}
}

// read gives an input's field, at the middles of its cells if the input asks for those.
func (in *input) read(field data.Field, f *binding) data.Field {
	if !in.middle || field.Bounds == nil || len(field.Axes) != 1 {
		return field
	}
	states, err := field.Load()
	if err != nil {
		f.fail(err)
		return field
	}
	field.Source = data.NewColumn(calendar.Middles(states.Floats(), field.Bounds))
	return field
}

// datePart is a component of a date, such as time.month.
type datePart struct {
	date *expr
	part calendar.Part
}

func (l *lowering) datePart(date value, part calendar.Part) value {
	name := "(…)"
	if date.number.input != nil {
		name = date.number.input.name()
	}
	v := l.derive(name+"."+part.String(), datePart{date.number.middle(), part}, freeDomains(date.number))
	v.isText = part.Labels() != nil && !v.isWrong()
	return v
}

func (d datePart) operands() []*expr { return []*expr{d.date} }

func (d datePart) givers(*typelang.Atom) []*expr { return d.operands() }

func (d datePart) bind(f *binding, in *input) term {
	date := f.term(d.date).Quantity
	if date.Calendar == "" {
		return f.fail(diag.Errorf(in.pos, "%s is not a date, so it has no part %q", nameOf(date), d.part).
			Fix("only dates have the parts %s", diag.List(calendar.PartNames())))
	}
	t := f.through(in.name(), d.date, func(seconds float64) float64 { return d.part.Of(date.Calendar, seconds) })
	t.Quantity = data.Quantity{Name: in.name(), Labels: d.part.Labels(), Ordered: d.part.Labels() != nil}
	return t
}
