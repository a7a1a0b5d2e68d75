package formula

import (
	"fmt"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// fit checks that a formula's value has the form of its type, and makes what is not finite MISSING.
func (l *lowering) fit(v value, t *typelang.Type, around []*typelang.Atom) value {
	switch {
	case v.isWrong():
		return v
	case t.IsArray():
		return l.fit(v, t.Range, append(slices.Clip(around), t.Atom))
	case len(t.Elems) == 1:
		return l.fit(v, t.Elems[0], around)
	case t.IsScalar() && t.Atom.Class.Components() == 1:
		return l.fitNumber(v, t.Atom, around)
	}
	length := len(t.Elems)
	if t.IsScalar() {
		length = t.Atom.Class.Components()
	}
	if len(v.items) != length {
		return l.misfit(v, t.String(), fmt.Sprintf("a list of %d values", length))
	}
	items := make([]value, length)
	for i, item := range v.items {
		if t.IsScalar() {
			items[i] = l.fitNumber(item, t.Atom, around)
		} else {
			items[i] = l.fit(item, t.Elems[i], around)
		}
	}
	return tuple(items, t)
}

func (l *lowering) fitNumber(v value, atom *typelang.Atom, around []*typelang.Atom) value {
	switch name := typelang.Quote(atom.Name); {
	case atom.Class == typelang.String && !v.isText:
		return l.misfit(v, name, "a STRING domain, a STRING of an object, or text in quotation marks")
	case atom.Class != typelang.String && (v.isText || v.items != nil):
		return l.misfit(v, name, "a number")
	case !l.withinDomains(v.number, atom, around):
		return value{}
	case atom.Class == typelang.Two:
		return l.apply(opSelect, v, constant(1), constant(missing))
	case v.isText:
		return v
	}
	return value{number: &expr{op: opFinite, args: []*expr{v.number}, unit: atom.Unit, pos: l.formula.FromPos}}
}

func (l *lowering) misfit(v value, what, needs string) value {
	l.report.Add(diag.Errorf(l.formula.FromPos, "the formula gives %s for %s, which needs %s", v.kind(), what, needs).
		Fix("give a tuple as (a, b) and a vector as [a, b], in the order of the type; take one part with a dot, as in wind.x"))
	return value{}
}

// withinDomains checks that a result varies over nothing but the arrays round it.
func (l *lowering) withinDomains(e *expr, result *typelang.Atom, around []*typelang.Atom) bool {
	ok := true
	seen := map[*expr]bool{}
	e.inputs(seen, func(in *input) {
		i := slices.IndexFunc(in.needs, func(a *typelang.Atom) bool { return !has(around, a) })
		if i < 0 || !ok {
			return
		}
		ok = false
		pos := l.formula.FromPos
		if in.user == l.formula {
			pos = in.pos
		}
		l.report.Add(diag.Errorf(pos, "this varies with %q, which is not a domain of %q in the type of %q", in.needs[i].Name, result.Name, l.formula.Name).
			Fix("put %s inside (%s -> …); to average over a domain, leave it unmapped, or write mean(… over %[2]s)", typelang.Quote(result.Name), typelang.Quote(in.needs[i].Name)))
	})
	for range seen {
		ok = ok && l.step(l.formula)
	}
	return ok
}

// tuple makes the value of a tuple or a vector. A tuple of one is its element.
func tuple(items []value, t *typelang.Type) value {
	if len(items) == 1 {
		return items[0]
	}
	v := list(items)
	if t.IsTuple() {
		v.names = elementNames(t)
	}
	return v
}

func innermost(t *typelang.Type) *typelang.Type {
	for t.IsArray() {
		t = t.Range
	}
	return t
}

// elementNames names each element of a tuple by its TYPE, or else by the atom at its heart.
func elementNames(t *typelang.Type) []string {
	if t.IsScalar() {
		return []string{t.Atom.Name}
	}
	names := make([]string, len(t.Elems))
	for i, elem := range t.Elems {
		if heart := innermost(elem); elem.Name != "" {
			names[i] = elem.Name
		} else if heart.IsScalar() {
			names[i] = heart.Atom.Name
		}
	}
	return names
}
