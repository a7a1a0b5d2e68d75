package formula

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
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

// name finds a binding, else a domain atom, else an object, else a constant.
func (l *lowering) name(name string, in *scope) value {
	if bound := in.find(name, false); bound != nil {
		return bound.value
	}
	from := input{user: l.formula.Data, pos: l.source.Pos(l.at)}
	if i := slices.IndexFunc(l.formula.domains, func(a *typelang.Atom) bool { return a.Name == name }); i >= 0 {
		from.atom = l.formula.domains[i]
		from.needs = l.formula.domains[i : i+1]
		return inputValue(from)
	}
	if used := l.objects[name]; used != nil {
		return l.use(l.formula, used, from)
	}
	if x, found := constants[name]; found {
		return constant(x)
	}
	if !l.report.Full() {
		l.report.Add(l.unknownName(name, in))
	}
	return value{}
}

func (l *lowering) unknownName(name string, in *scope) *diag.Error {
	known := in.names(false)
	for _, atom := range l.formula.domains {
		known = append(known, atom.Name)
	}
	e := l.source.Errorf(l.at, "no domain atom or object named %q", name)
	for _, d := range l.file.Data {
		if d != l.formula.Data {
			known = append(known, d.Name)
		}
		if d != l.formula.Data && slices.Contains(elementNames(innermost(d.Type)), name) {
			return e.Fix("it is a value of the object %s: write %s", typelang.Quote(d.Name), spellValue(d, name))
		}
	}
	if _, isFunction := builtins()[name]; isFunction || in.find(name, true) != nil {
		return e.Fix("it is a function: write %s(…)", name)
	}
	if slices.ContainsFunc(l.file.Atoms, func(a *typelang.Atom) bool { return a.Name == name }) {
		return e.Fix("it is an atom, but not a domain of %s: make it one, as in (%s -> …), or give it a value with let", typelang.Quote(l.formula.Name), typelang.Quote(name))
	}
	return e.Suggest(name, append(known, "pi"))
}

func spellValue(d *typelang.Data, name string) string {
	if innermost(d.Type).IsScalar() {
		return typelang.Quote(d.Name)
	}
	return typelang.Quote(d.Name) + "." + typelang.Quote(name)
}

func (l *lowering) call(token syntax.Token, args []value, in *scope) value {
	name := syntax.Unquote(token)
	f, isBuiltin := builtins()[name]
	if own := in.find(name, true); own != nil {
		f = builtin{arity: len(own.function.Parameters), lower: func(l *lowering, args []value) value { return l.expand(own, args) }}
	} else if !isBuiltin {
		e := l.source.Errorf(token, "no function named %q", name).Fix("define it with let before its use, or write a product with *")
		if known := append(in.names(true), slices.Sorted(maps.Keys(builtins()))...); diag.Nearest(name, known) != "" && len(name) > 1 {
			e = e.Suggest(name, known)
		}
		l.report.Add(e)
		return value{}
	}
	l.at = token
	if len(args) < f.arity || len(args) > f.arity && !f.variadic {
		takes := strconv.Itoa(f.arity) + " arguments"
		if f.variadic {
			takes += " or more"
		} else if f.arity == 1 {
			takes = "1 argument"
		}
		return l.fail("write it like "+name+"("+strings.Repeat("…, ", f.arity-1)+"…)", "%s takes %s, but is given %d", name, takes, len(args))
	}
	return f.lower(l, args)
}
