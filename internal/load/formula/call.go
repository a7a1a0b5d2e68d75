package formula

// Calls: of a function, of an object, or of a rule that reduces.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/stream/reduce"
)

// callKey is a call as it is written, and the names that it sees.
type callKey struct {
	text string
	in   *scope
}

// call gives one value for calls that read alike, so that a reduction which is written twice runs once.
func (l *lowering) call(p *primary, in *scope) value {
	key := callKey{l.source.Text[p.Name.Pos.Offset : p.Call.Close.Pos.Offset+1], in}
	v, known := l.called[key]
	if !known {
		v = l.firstCall(p, in)
		l.called[key] = v
	}
	return v
}

// firstCall finds a function of a let, else a built-in one, else an object, else a function over a domain.
func (l *lowering) firstCall(p *primary, in *scope) value {
	name := syntax.Unquote(p.Name)
	if p.Call.Over != nil {
		return l.reduce(p, in)
	}
	if own := in.find(name, true); own != nil {
		return l.invoke(p, builtin{arity: len(own.function.Parameters), lower: func(l *lowering, args []value) value { return l.expand(own, args) }}, in)
	}
	if f, found := builtins()[name]; found {
		return l.invoke(p, f, in)
	}
	if callee, found := l.lookUp(name, in); found && (callee.isWrong() || len(freeDomains(callee.numbers()...)) > 0) {
		return l.sample(p, callee, in)
	}
	if slices.Contains(differentiators, name) {
		differentiate := l.derivative
		if name == "gradient" {
			differentiate = l.gradient
		}
		return l.invoke(p, builtin{arity: 2, lower: func(l *lowering, args []value) value { return differentiate(p, args[0], args[1]) }}, in)
	}
	if reduce.Rule(name).Valid() {
		return l.lacksOver(p, in)
	}
	e := l.source.Errorf(p.Name, "no function named %q", name).Fix("define it with let before its use, or write a product with *")
	known := slices.Concat(in.names(true), slices.Sorted(maps.Keys(builtins())), differentiators, ruleNames())
	if diag.Nearest(name, known) != "" && len(name) > 1 {
		e = e.Suggest(name, known)
	}
	l.report.Add(e)
	return value{}
}

func (l *lowering) invoke(p *primary, f builtin, in *scope) value {
	name := syntax.Unquote(p.Name)
	n := len(p.Call.Arguments)
	if n < f.arity && reduce.Rule(name).Valid() && in.find(name, true) == nil {
		return l.lacksOver(p, in)
	}
	args := make([]value, n)
	for i, a := range p.Call.Arguments {
		if a.Given != nil {
			l.at = a.Equals
			return l.fail("compare with ==", "%s takes no named arguments", name)
		}
		args[i] = l.expression(a.First, in)
	}
	l.at = p.Name
	if n < f.arity || n > f.arity && !f.variadic {
		takes := strconv.Itoa(f.arity) + " arguments"
		if f.variadic {
			takes += " or more"
		} else if f.arity == 1 {
			takes = "1 argument"
		}
		return l.fail("write it like "+name+"("+strings.Repeat("…, ", f.arity-1)+"…)", "%s takes %s, but is given %d", name, takes, n)
	}
	return f.lower(l, args)
}

// spelling gives the text from one token up to another.
func (l *lowering) spelling(first, end syntax.Token) string {
	return oneLine(l.source.Text[first.Pos.Offset:end.Pos.Offset])
}

func (l *lowering) spellCall(p *primary) string { return l.spelling(p.Name, p.Call.Close) + ")" }

// eachNumber makes a value of the same form from each number of another.
func (l *lowering) eachNumber(v value, change func(number value) value) value {
	if v.isWrong() || !l.step(l.formula) {
		return value{}
	}
	if v.items == nil {
		return change(v)
	}
	items := make([]value, len(v.items))
	for i, item := range v.items {
		items[i] = l.eachNumber(item, change)
	}
	changed := list(items)
	changed.names = v.names
	return changed
}

// openly lowers an expression that may name any domain, since a call round it may bind that.
func (l *lowering) openly(e *expression, in *scope) value {
	l.open++
	defer func() { l.open-- }()
	return l.expression(e, in)
}
