// Package formula computes data objects from formulas: those of DATA statements, definitions and conditions.
//
// A formula is parsed, checked, and lowered to one expression for each number that it yields. That needs no
// data, and gives a definition its type. A Library then chooses states for the domains, and binds each
// expression to its inputs, which settles units, dates and labels. The result is a graph with constants
// folded and equal parts shared. The graph is staged by the axes that each part depends on, and each stage is
// a register program that runs on blocks of samples. The staging follows Beshers and Feiner, "Generating
// efficient virtual worlds for visualization using partial evaluation and dynamic compilation" (1997).
//
// A reduction, a call of an object and a derivative each look beyond the current sample, and are called
// derivations. The operand of one is bound by itself, over states of its own, and is wrapped in a source that
// reduces, interpolates or differences it. The graph round it reads that source as it does a stored object.
// So in tos - mean(tos over time), the mean is a leaf over lat and lon alone, which no change of time disturbs.
package formula

import (
	"slices"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

type checker struct {
	file    *typelang.File
	objects map[string]*checked
	states  map[string]*typelang.States
	index   *atomIndex
	chain   []string // the formulas being checked, outermost first
	steps   int
	report  diag.Report
}

// checked is a DATA statement, and what is known of its formula if it has one.
type checked struct {
	*typelang.Data
	defined       bool // it came without a type
	condition     bool // it is a test of one object's atoms
	started, done bool
	domains       []*typelang.Atom
	uses          []*checked // directly or through others, in the order of first mention
	result        value      // shaped like the type without its arrays
}

func check(file *typelang.File) *checker {
	c := &checker{file: file, objects: map[string]*checked{}, states: map[string]*typelang.States{}}
	for _, s := range file.States {
		c.states[s.Atom.Name] = s
	}
	for _, d := range file.Data {
		if d.Type == nil {
			c.objects[d.Name] = &checked{Data: new(*d), defined: true}
		} else {
			c.objects[d.Name] = &checked{Data: d}
		}
	}
	for _, d := range file.Data {
		if d.Formula != "" && !c.report.Full() {
			c.check(c.objects[d.Name])
		}
	}
	return c
}

// step counts work against the limit, and reports whether it may go on.
func (c *checker) step(f *checked) bool {
	c.steps++
	if c.steps == maxSteps {
		c.report.Add(diag.Errorf(f.FromPos, "with their calls and references expanded, the formulas pass the limit of %d steps", maxSteps).
			Fix("name a repeated value with let, in place of calling a function again"))
	}
	return c.steps < maxSteps
}

func (c *checker) check(f *checked) {
	if f.started {
		return
	}
	f.started = true
	c.chain = append(c.chain, f.Name)
	defer func() {
		f.done = true
		c.chain = c.chain[:len(c.chain)-1]
	}()
	parsed, source, err := parse(f.Data)
	if err == nil && !f.defined {
		err = f.findDomains(f.Type, nil)
	}
	if err != nil {
		c.report.Add(err)
		return
	}
	l := &lowering{checker: c, formula: f, source: source, called: map[callKey]value{}}
	v := l.expression(parsed, nil)
	switch {
	case v.isWrong():
	case f.condition:
		f.result = l.checkCondition(v, f.FromPos)
	case f.defined:
		f.result = l.define(v)
	default:
		f.result = l.fit(v, f.Type, nil)
	}
	if !f.result.isWrong() && !f.defined {
		c.checkStates(f)
	}
}

func (f *checked) findDomains(t *typelang.Type, around []*typelang.Atom) (err *diag.Error) {
	if t.IsArray() {
		switch {
		case slices.Contains(around, t.Atom):
			return diag.Errorf(f.Pos, "%q is a domain inside itself, so a formula cannot tell the two apart", t.Atom.Name).
				Fix("declare another atom for the inner array")
		case !slices.Contains(f.domains, t.Atom):
			f.domains = append(f.domains, t.Atom)
		}
		axes := 0
		for _, atom := range f.domains {
			axes += atom.Class.Components()
		}
		if axes > maxAxes {
			return diag.Errorf(f.Pos, "a computed object can have at most %d dimensions", maxAxes).Fix("make some of its variables constants")
		}
		return f.findDomains(t.Range, append(around, t.Atom))
	}
	for i := 0; i < len(t.Elems) && err == nil; i++ {
		err = f.findDomains(t.Elems[i], around)
	}
	return err
}

func (c *checker) checkStates(f *checked) {
	for _, atom := range f.domains {
		if c.states[atom.Name] != nil || slices.ContainsFunc(f.uses, func(used *checked) bool { return used.gives(atom) }) {
			continue
		}
		example := "0 .. 10 COUNT 11"
		if atom.Class == typelang.String {
			example = `["a", "b"]`
		}
		c.report.Add(diag.Errorf(f.Pos, "the domain %q of %q has no states", atom.Name, f.Name).
			Fix("add a line like STATES %s = %s, or use an object that has this domain", typelang.Quote(atom.Name), example))
	}
}

// gives reports whether an object is stored, and has states for a domain.
func (f *checked) gives(atom *typelang.Atom) bool { return f.Formula == "" && hasDomain(f.Type, atom) }

func hasDomain(t *typelang.Type, atom *typelang.Atom) bool {
	if t.IsArray() {
		return t.Atom.Name == atom.Name || hasDomain(t.Range, atom)
	}
	return slices.ContainsFunc(t.Elems, func(e *typelang.Type) bool { return hasDomain(e, atom) })
}

// use gives the value of an object that f names. A computed one is taken in whole, so that hoisting and
// sharing reach across the two.
func (c *checker) use(f, used *checked, from input) value {
	switch {
	case used.Formula == "":
		from.object = used.Data
		used.result = c.storedValue(f, used.Type, from)
	case used.started && !used.done:
		cycle := append(slices.Clone(c.chain[slices.Index(c.chain, used.Name):]), used.Name)
		c.report.Add(diag.Errorf(from.pos, "%q is computed from itself: %s", used.Name, strings.Join(cycle, " uses ")).
			Fix("compute it from domain atoms and from other objects, or give the result a name of its own"))
		return value{}
	case len(c.chain) >= maxNesting:
		c.report.Add(diag.Errorf(from.pos, "objects use each other more than %d deep, which is the limit", maxNesting).Fix("join some of their formulas"))
		return value{}
	default:
		c.check(used)
	}
	for _, d := range append([]*checked{used}, used.uses...) {
		if c.step(f) && !slices.Contains(f.uses, d) {
			f.uses = append(f.uses, d)
		}
	}
	return used.result
}

func (c *checker) storedValue(f *checked, t *typelang.Type, from input) value {
	switch {
	case !c.step(f):
		return value{}
	case t.IsScalar():
		from.atom = t.Atom
		return inputValue(from)
	case t.IsArray():
		from.needs = append(slices.Clip(from.needs), t.Atom)
		return c.storedValue(f, t.Range, from)
	}
	items := make([]value, len(t.Elems))
	for i, elem := range t.Elems {
		inner := from
		inner.path = append(slices.Clip(from.path), i)
		items[i] = c.storedValue(f, elem, inner)
	}
	return tuple(items, t)
}
