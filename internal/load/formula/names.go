package formula

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

// scope is a name bound by let or as a parameter, and the scope round it. A function sees only what was
// bound before it, so it cannot call itself, and calls are expanded in place.
type scope struct {
	name     string
	value    value
	function *bindingSyntax
	outer    *scope
}

func (l *lowering) bind(b *bindingSyntax, in *scope) *scope {
	bound := &scope{name: syntax.Unquote(b.Name), outer: in}
	if b.Parameters == nil {
		bound.value = l.expression(b.Value, in)
		return bound
	}
	// A trial without arguments finds the mistakes of a function that is never called.
	bound.function = b
	l.expand(bound, make([]value, len(b.Parameters)))
	return bound
}

func (l *lowering) expand(f *scope, args []value) value {
	if l.calls >= maxNesting {
		return l.fail("use fewer functions within functions", "calls nest more than %d deep, which is the limit", maxNesting)
	}
	in := f.outer
	for i, parameter := range f.function.Parameters {
		in = &scope{name: syntax.Unquote(parameter.Name), value: args[i], outer: in}
	}
	l.calls++
	defer func() { l.calls-- }()
	return l.expression(f.function.Value, in)
}

func (s *scope) find(name string, function bool) *scope {
	for s != nil && (s.name != name || (s.function != nil) != function) {
		s = s.outer
	}
	return s
}

func (s *scope) names(function bool) (names []string) {
	for ; s != nil; s = s.outer {
		if (s.function != nil) == function {
			names = append(names, s.name)
		}
	}
	return names
}

var constants = map[string]float64{"pi": math.Pi, "π": math.Pi, "e": math.E, "true": 1, "false": 0, "missing": missing, "MISSING": missing}

// name finds a binding, else a domain atom of the type, else an object, else a constant. A definition has no
// type, and sees the atoms of all the objects before the constants.
func (l *lowering) name(name string, in *scope) value {
	v, found := l.lookUp(name, in)
	if !found && !l.report.Full() {
		l.report.Add(l.unknownName(name, in))
	}
	return v
}

func (l *lowering) lookUp(name string, in *scope) (value, bool) {
	if bound := in.find(name, false); bound != nil {
		return bound.value, true
	}
	if i := slices.IndexFunc(l.formula.domains, func(a *typelang.Atom) bool { return a.Name == name }); i >= 0 {
		return l.state(l.formula.domains[i]), true
	}
	used := l.objects[name]
	if l.formula.defined {
		if v, found := l.atom(name, used); found {
			return v, true
		}
	}
	if used != nil {
		return l.use(l.formula, used, l.here()), true
	}
	if domain := l.atoms().domains[name]; domain != nil && l.open > 0 {
		return l.state(domain), true
	}
	x, found := constants[name]
	if !found {
		return value{}, false
	}
	return constant(x), true
}

// here is an input that the current token names.
func (l *lowering) here() input { return input{user: l.formula, pos: l.source.Pos(l.at)} }

// state is the current state of a domain.
func (l *lowering) state(atom *typelang.Atom) value {
	from := l.here()
	from.atom = atom
	from.needs = []*typelang.Atom{atom}
	return inputValue(from)
}

// atom finds a domain, or a value of one object. An object of the same name wins, unless it holds the atom.
func (l *lowering) atom(name string, namesake *checked) (value, bool) {
	holders := l.atoms().holders[name]
	domain := l.atoms().domains[name]
	switch {
	case slices.Contains(holders, namesake):
		holders = []*checked{namesake}
	case namesake != nil && (!l.formula.condition || domain == nil):
		return value{}, false
	case domain != nil:
		return l.state(domain), true
	case holders == nil:
		return value{}, false
	case len(holders) > 1:
		return l.fail("write "+spellValue(holders[0].Data, name)+" or "+spellValue(holders[1].Data, name), "several objects have a value named %q", name), true
	}
	v, _ := element(l.use(l.formula, holders[0], l.here()), holders[0].Type, name)
	return v, true
}

// element finds an atom in the value of a type.
func element(v value, t *typelang.Type, name string) (value, bool) {
	t = innermost(t)
	if t.IsScalar() || v.isWrong() {
		return v, v.isWrong() || t.Atom.Name == name
	}
	for i, elem := range t.Elems {
		item := v
		if len(t.Elems) > 1 {
			item = v.items[i]
		}
		if found, ok := element(item, elem, name); ok {
			return found, true
		}
	}
	return value{}, false
}

// atomIndex tells where the atoms of the declared types are.
type atomIndex struct {
	declared map[string]*typelang.Atom
	domains  map[string]*typelang.Atom // of an object, or with STATES
	holders  map[string][]*checked     // the objects that have it as a value
}

func (c *checker) atoms() *atomIndex {
	if c.index != nil {
		return c.index
	}
	x := &atomIndex{map[string]*typelang.Atom{}, map[string]*typelang.Atom{}, map[string][]*checked{}}
	for _, a := range c.file.Atoms {
		x.declared[a.Name] = a
	}
	for _, s := range c.file.States {
		x.domains[s.Atom.Name] = s.Atom
	}
	for _, d := range c.file.Data {
		if d.Type != nil {
			x.add(d.Type, c.objects[d.Name])
		}
	}
	c.index = x
	return x
}

func (x *atomIndex) add(t *typelang.Type, holder *checked) {
	switch {
	case t.IsArray():
		x.domains[t.Atom.Name] = cmp.Or(x.domains[t.Atom.Name], t.Atom)
		x.add(t.Range, holder)
	case t.IsScalar() && !slices.Contains(x.holders[t.Atom.Name], holder):
		x.holders[t.Atom.Name] = append(x.holders[t.Atom.Name], holder)
	}
	for _, elem := range t.Elems {
		x.add(elem, holder)
	}
}

func hasAtom(t *typelang.Type, name string) bool {
	return t.Atom != nil && t.Atom.Name == name || t.IsArray() && hasAtom(t.Range, name) ||
		slices.ContainsFunc(t.Elems, func(e *typelang.Type) bool { return hasAtom(e, name) })
}

func isFunction(name string) bool {
	_, found := builtins()[name]
	return found || slices.Contains(differentiators, name) || reduce.Rule(name).Valid()
}

func (l *lowering) unknownName(name string, in *scope) *diag.Error {
	known := in.names(false)
	for _, atom := range l.formula.domains {
		known = append(known, atom.Name)
	}
	for _, d := range l.file.Data {
		if d.Name != l.formula.Name {
			known = append(known, d.Name)
		}
	}
	e := l.source.Errorf(l.at, "no domain atom or object named %q", name)
	if l.formula.defined {
		e = l.source.Errorf(l.at, "no atom or object named %q", name)
		known = slices.Compact(slices.Sorted(slices.Values(slices.Concat(known, slices.Collect(maps.Keys(l.atoms().domains)), slices.Collect(maps.Keys(l.atoms().holders))))))
	}
	for _, holder := range l.atoms().holders[name] {
		if holder != l.formula && slices.Contains(elementNames(innermost(holder.Type)), name) {
			return e.Fix("it is a value of the object %s: write %s", typelang.Quote(holder.Name), spellValue(holder.Data, name))
		}
	}
	switch {
	case isFunction(name) || in.find(name, true) != nil:
		return e.Fix("it is a function: write %s(…)", name)
	case l.atoms().declared[name] == nil:
		return e.Suggest(name, append(known, "pi"))
	case l.formula.defined:
		return e.Fix("it is an atom, but no object has it and it has no STATES")
	}
	return e.Fix("it is an atom, but not a domain of %s: make it one, as in (%s -> …), or give it a value with let", typelang.Quote(l.formula.Name), typelang.Quote(name))
}

func spellValue(d *typelang.Data, name string) string {
	if innermost(d.Type).IsScalar() {
		return typelang.Quote(d.Name)
	}
	return typelang.Quote(d.Name) + "." + typelang.Quote(name)
}
