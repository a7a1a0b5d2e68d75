package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/typelang"
)

// Condition is a formula over the atoms of whichever object it is put to, as `where` gives one.
//
//	c, err := formula.NewCondition(`abs(lat) <= 5 and tos > 300`, pos)
//	c.Names()                      // lat, tos
//	if c.Lacks(sea.Type) == nil {
//		tests, notes, err := c.On(sea) // one over lat alone, and one over time, lat and lon
//	}
type Condition struct {
	statement typelang.Data
	names     []string
}

// NewCondition parses a condition. The place is that of its first character.
func NewCondition(text string, pos diag.Pos) (*Condition, error) {
	c := &Condition{statement: typelang.Data{Name: "where", Formula: text, Pos: pos, FromPos: pos}}
	parsed, _, err := parse(&c.statement)
	if err != nil {
		return nil, err
	}
	c.collect(parsed, nil)
	return c, nil
}

// Names lists the atoms that the condition may name, in the order of mention. Words such as pi and e are
// among them, since an atom of that name wins.
func (c *Condition) Names() []string { return c.names }

// Lacks lists the names that mean nothing to an object of a type. With none, the condition applies to it.
func (c *Condition) Lacks(t *typelang.Type) (names []string) {
	for _, name := range c.names {
		if _, isConstant := constants[name]; !isConstant && !hasAtom(t, name) {
			names = append(names, name)
		}
	}
	return names
}

// Test is one of the parts that `and` joins. A sample passes where the field is neither zero nor MISSING.
type Test struct {
	// Field is over axes of the object itself, only those that it varies along. It is computed as it is read.
	// Under a ragged axis it is over that axis, unless all the Domains are further out.
	data.Field
	Domains   []*typelang.Atom // that it varies with, outermost first
	OnDomains bool             // it reads no value of the object, only states
	// Margins, unless nil, tells that it only compares numbers by size. It gives a field for each comparison
	// that is positive where that holds, on the object or on another that has the atoms which the test names.
	Margins func(*data.Object) ([]data.Field, error)
}

// On binds the condition to an object, and reads only states to do so. A sample must pass every test.
// Lenders are objects over some of its domains, whose atoms the condition may name too.
func (c *Condition) On(o *data.Object, lenders ...*data.Object) (tests []Test, notes []string, err error) {
	var parts []*expr
	tests, notes, err = c.bind(o, o, lenders, func(whole *expr) []*expr {
		parts = conjuncts(whole)
		return parts
	})
	for i := range min(len(parts), len(tests)) {
		if marginsOf(parts[i]) == nil {
			continue
		}
		tests[i].Margins = func(other *data.Object) (fields []data.Field, err error) {
			margins, _, err := c.bind(o, other, lenders, func(whole *expr) []*expr { return marginsOf(conjuncts(whole)[i]) })
			for _, margin := range margins[:min(len(margins), len(marginsOf(parts[i])))] {
				fields = append(fields, margin.Field)
			}
			return fields, err
		}
	}
	return tests, notes, err
}

// marginsOf gives b − a for each a < b in a test, or nil if it has anything else.
func marginsOf(e *expr) (margins []*expr) {
	if e.op == opAll {
		for _, arg := range e.args {
			own := marginsOf(arg)
			if own == nil {
				return nil
			}
			margins = append(margins, own...)
		}
		return margins
	}
	if e.op != opLess && e.op != opLessEqual || e.args == nil || e.onLabels || slices.ContainsFunc(e.args, (*expr).isLiteral) {
		return nil
	}
	return []*expr{{op: opSub, args: []*expr{e.args[1], e.args[0]}, pos: e.pos}}
}

// bind makes fields of the parts of the condition that split gives. They take their states from the second object.
// After one test for each part come those of its further branches.
func (c *Condition) bind(o, states *data.Object, lenders []*data.Object, split func(*expr) []*expr) (tests []Test, notes []string, err error) {
	file := &typelang.File{}
	objects := append([]*data.Object{o}, lenders...)
	for _, stored := range objects {
		file.Data = append(file.Data, &typelang.Data{Name: stored.Name, Type: stored.Type})
	}
	l, _ := New(file, func(d *typelang.Data) (*data.Object, error) { return objects[slices.Index(file.Data, d)], nil })
	f := &checked{Data: new(c.statement), defined: true, condition: true}
	l.check(f)
	if err := l.report.Err(); err != nil {
		return nil, nil, err
	}
	var further []Test
	for _, e := range split(f.result.number) {
		b := l.builder(f)
		test := Test{Domains: freeDomains(e), OnDomains: len(storedInputs(e)) == 0}
		if lenders != nil || states != o {
			b.chooseOwn(test.Domains, states.Type, states.Root)
		}
		if err := b.chooseStates(test.Domains, []*expr{e}, nil); err != nil {
			return nil, nil, err
		}
		around, err := b.nest(b.withOuter(test.Domains, states.Type), []*expr{e}, nil)
		if err == nil {
			test.Domains = atomsOf(around)
			test.Field, err = b.field(e, around)
		}
		if err != nil {
			return nil, nil, err
		}
		tests = append(tests, test)
		others := branches(states.Type, states.Root, freeDomains(e), nil)
		for i := 1; i < len(others) && test.OnDomains && len(around) > 0; i++ {
			test.Domains = atomsOf(others[i])
			test.Field, err = l.builder(f).field(e, others[i])
			if err != nil {
				return nil, nil, err
			}
			further = append(further, test)
		}
	}
	return append(tests, further...), l.notes, nil
}

// branches lists the arrays round each place in an object where some domains are first all bound. Arrays of
// one atom in two elements of a tuple have states of their own.
func branches(t *typelang.Type, n *data.Node, domains []*typelang.Atom, around []array) (all [][]array) {
	if !slices.ContainsFunc(domains, func(a *typelang.Atom) bool { return !has(atomsOf(around), a) }) {
		return [][]array{around}
	}
	if t.IsArray() {
		return branches(t.Range, n.Range, domains, append(slices.Clip(around), array{t.Atom, n}))
	}
	for i, elem := range t.Elems {
		all = append(all, branches(elem, n.Elems[i], domains, around)...)
	}
	return all
}

// chooseOwn takes the states of some domains, and of those round them, from an object. It reports whether that has any.
func (b *builder) chooseOwn(domains []*typelang.Atom, t *typelang.Type, n *data.Node) (found bool) {
	for i, elem := range t.Elems {
		found = found || b.chooseOwn(domains, elem, n.Elems[i])
	}
	if t.IsArray() && (b.chooseOwn(domains, t.Range, n.Range) || has(domains, t.Atom)) {
		b.chosen[t.Atom.Name] = n
		return true
	}
	return found
}

// withOuter adds to some domains those of a type that a ragged one has brought along.
func (b *builder) withOuter(domains []*typelang.Atom, t *typelang.Type) []*typelang.Atom {
	for _, elem := range t.Elems {
		domains = b.withOuter(domains, elem)
	}
	if !t.IsArray() {
		return domains
	}
	domains = b.withOuter(domains, t.Range)
	if b.chosen[t.Atom.Name] == nil {
		return domains
	}
	others := slices.DeleteFunc(slices.Clone(domains), func(a *typelang.Atom) bool { return a.Name == t.Atom.Name })
	return append([]*typelang.Atom{t.Atom}, others...)
}

// conjuncts takes `and` apart, but leaves together the parts on the same domains, which may bound a longitude.
func conjuncts(e *expr) (parts []*expr) {
	if e.op != opAll {
		return []*expr{e}
	}
	for _, arg := range e.args {
		alike := func(part *expr) bool {
			return slices.Equal(freeDomains(part), freeDomains(arg)) && (storedInputs(part) == nil) == (storedInputs(arg) == nil)
		}
		if i := slices.IndexFunc(parts, alike); i >= 0 {
			parts[i].args = append(parts[i].args, arg)
		} else {
			parts = append(parts, &expr{op: opAll, args: []*expr{arg}})
		}
	}
	return parts
}

// checkCondition wants one truth value.
func (l *lowering) checkCondition(v value, pos diag.Pos) value {
	if v.isText || v.items != nil {
		l.report.Add(diag.Errorf(pos, "a condition must be true or false, but this gives %s", v.kind()).
			Fix(`compare it with something, as in depth < 100 or country == "Peru"`))
		return value{}
	}
	return v
}

// collect finds the names that no let binds.
func (c *Condition) collect(e *expression, bound []string) {
	if e.Let == nil {
		e.parts(func(name string, called bool) {
			if !slices.Contains(bound, name) && !slices.Contains(c.names, name) && (!called || !isFunction(name)) {
				c.names = append(c.names, name)
			}
		}, func(inner *expression) { c.collect(inner, bound) })
		return
	}
	for _, b := range e.Let.Bindings {
		inside := slices.Clip(bound)
		for _, parameter := range b.Parameters {
			inside = append(inside, syntax.Unquote(parameter.Name))
		}
		c.collect(b.Value, inside)
		bound = append(slices.Clip(bound), syntax.Unquote(b.Name))
	}
	c.collect(e.Let.Body, bound)
}

// parts visits the names in an expression other than a let, and the expressions directly within it.
func (e *expression) parts(name func(text string, called bool), inner func(*expression)) {
	if e.If != nil {
		inner(e.If.Condition)
		inner(e.If.Then)
		inner(e.If.Else)
	}
	var sums []*arithmetic
	for _, conjunction := range e.Or {
		for _, comparison := range conjunction.And {
			sums = append(sums, comparison.First)
			for _, next := range comparison.Rest {
				sums = append(sums, next.Operand)
			}
		}
	}
	for _, sum := range sums {
		for _, link := range sum.chain() {
			p := link.Operand.Primary
			if p.Name.Value != "" {
				name(syntax.Unquote(p.Name), p.Call != nil)
			}
			for _, d := range p.Call.domains() {
				name(syntax.Unquote(d.Name), false)
			}
			for _, e := range slices.Concat(p.Call.expressions(), p.Tuple, p.Vector) {
				inner(e)
			}
		}
	}
}
