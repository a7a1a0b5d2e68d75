package formula

// Reductions, from their syntax to a derivation.

import (
	"slices"
	"strconv"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/stream/reduce"
	"github.com/avid/avid/typelang"
)

const maxWindow = 1_000_000

// reduction applies a rule to the values of a number over some domains.
type reduction struct {
	rule     reduce.Rule
	value    *expr
	over     []component
	column   *expr  // that `over` names in place of a list, and that gives the list its states
	named    string // the column's name
	keys     []*expr
	where    *expr // nil if all states take part
	window   int
	weighted bool
}

// component is a domain, or one component of it.
type component struct {
	atom *typelang.Atom
	part int // from 1; 0 for the whole
}

func (c component) String() string {
	if c.part == 0 {
		return typelang.Quote(c.atom.Name)
	}
	return typelang.Quote(c.atom.Name) + "." + componentNames[c.part-1]
}

func (r *reduction) operands() []*expr {
	all := append([]*expr{r.value}, r.keys...)
	return slices.DeleteFunc(append(all, r.where, r.column), func(e *expr) bool { return e == nil })
}

func (r *reduction) givers(*typelang.Atom) []*expr { return r.operands() }

// gone lists the domains that are reduced as wholes.
func (r *reduction) gone() (atoms []*typelang.Atom) {
	for _, c := range r.over {
		if c.part == 0 {
			atoms = append(atoms, c.atom)
		}
	}
	return atoms
}

func ruleNames() (names []string) {
	for _, rule := range reduce.Named {
		names = append(names, string(rule))
	}
	return names
}

// lacksOver reports a rule that is called like a function.
func (l *lowering) lacksOver(p *primary, in *scope) value {
	v := l.openly(p.Call.Arguments[0].First, in)
	if v.isWrong() {
		return v
	}
	l.at = p.Name
	domains := names(freeDomains(v.numbers()...))
	remedy := "write it like " + l.spelling(p.Name, p.Call.Close) + " over "
	if len(domains) == 0 {
		remedy += "time)"
	} else {
		remedy += domains[0] + "); it varies with " + diag.List(domains)
	}
	return l.fail(remedy, "%s needs to be told what to reduce over", p.Name.Value)
}

func names(atoms []*typelang.Atom) (list []string) {
	for _, a := range atoms {
		list = append(list, typelang.Quote(a.Name))
	}
	return list
}

func (l *lowering) reduce(p *primary, in *scope) value {
	r := reduction{rule: reduce.Rule(syntax.Unquote(p.Name))}
	switch args := p.Call.Arguments; {
	case !r.rule.Valid():
		e := l.source.Errorf(p.Name, "no rule named %q", r.rule).Suggest(string(r.rule), ruleNames())
		l.report.Add(e.Fix("%s; percentiles are p0 to p100", e.Remedy))
		return value{}
	case len(args) > 1 || args[0].Given != nil:
		return l.fail("write it like mean(tos over time)", "a reduction takes one formula before `over`")
	}
	v := l.openly(p.Call.Arguments[0].First, in)
	if !l.clauses(&r, p.Call.Clauses, in) || v.isWrong() {
		return value{}
	}
	operands := append(v.numbers(), r.operands()...)
	free := freeDomains(operands...)
	if !l.overColumn(&r, p.Call.Over, free, in) && !l.over(&r, p.Call.Over, free) || !l.suits(&r, p) {
		return value{}
	}
	return l.eachNumber(v, func(number value) value {
		own := r
		own.value = number.number
		return l.reduceNumber(&own, number.isText, p)
	})
}

func (l *lowering) reduceNumber(r *reduction, isText bool, p *primary) value {
	l.at = p.Name
	needs := freeDomains(r.operands()...)
	if i := slices.IndexFunc(r.over, func(c component) bool { return !has(needs, c.atom) }); i >= 0 {
		return l.fail("reduce the parts singly", "one part of this list does not vary with %s", r.over[i])
	}
	if isText && r.rule != reduce.First && r.rule != reduce.Last && r.rule != reduce.Count {
		return l.fail("text has only first, last and count", "text has no %s", r.rule)
	}
	if r.keys == nil && r.window == 0 {
		needs = slices.DeleteFunc(needs, func(a *typelang.Atom) bool { return has(r.gone(), a) })
	}
	v := l.derive(l.spellCall(p), r, needs)
	if !v.isWrong() {
		v.isText = isText && r.rule != reduce.Count
		v.number.input.meaning, v.number.input.brief = l.tell(r, p, needs)
	}
	return v
}

// clauses reads what follows the domains, and reports whether it is sound.
func (l *lowering) clauses(r *reduction, clauses []*clause, in *scope) bool {
	for i, c := range clauses {
		if slices.ContainsFunc(clauses[:i], func(old *clause) bool { return syntax.Is(old.word(), c.word().Value) }) {
			l.at = c.word()
			l.fail("join conditions with and, and keys with commas", "%q is given twice", c.word().Value)
			return false
		}
		switch {
		case c.Keys != nil:
			for _, e := range c.Keys {
				key := l.openly(e, in)
				if key.isWrong() {
					return false
				}
				r.keys = append(r.keys, key.numbers()...)
			}
		case c.Condition != nil:
			condition := l.openly(c.Condition, in)
			if condition.isWrong() || l.checkCondition(condition, l.source.Pos(c.Where)).isWrong() {
				return false
			}
			r.where = condition.number
		case c.Width.Value != "":
			r.window, _ = strconv.Atoi(c.Width.Value)
			if r.window < 1 || r.window > maxWindow {
				l.at = c.Width
				l.fail("write it like mean(tos over time window 12)", "a window is a whole number of states, from 1 to %d", maxWindow)
				return false
			}
		default:
			r.weighted = true
		}
	}
	return true
}

// overColumn reports whether `over` names a column of numbers or dates, which then stands for its list.
func (l *lowering) overColumn(r *reduction, over []*domainSyntax, free []*typelang.Atom, in *scope) bool {
	l.at = over[0].Name
	name := syntax.Unquote(l.at)
	if len(over) > 1 || over[0].Part.Value != "" || has(free, &typelang.Atom{Name: name}) || len(l.atoms().holders[name]) == 0 && l.objects[name] == nil {
		return false
	}
	column, _ := l.lookUp(name, in)
	domains := freeDomains(column.numbers()...)
	if column.number == nil || column.isText || len(domains) == 0 {
		return false
	}
	rows := domains[len(domains)-1]
	if rows.Class != typelang.List || !has(free, rows) {
		return false
	}
	r.over = []component{{atom: rows}}
	r.column = column.number
	r.named = typelang.Quote(name)
	return true
}

// over finds the domains to reduce among those that the operands vary with.
func (l *lowering) over(r *reduction, over []*domainSyntax, free []*typelang.Atom) bool {
	for _, d := range over {
		l.at = d.Name
		name := syntax.Unquote(d.Name)
		i := indexOf(free, &typelang.Atom{Name: name})
		if i < 0 {
			l.fail(l.otherDomains(name, free), "the formula has no domain %q to reduce over", name)
			return false
		}
		c := component{atom: free[i]}
		if d.Part.Value != "" {
			c.part = slices.Index(componentNames, d.Part.Value) + 1
			if n := c.atom.Class.Components(); c.part == 0 || c.part > n || n == 1 {
				l.at = d.Part
				l.fail("to group by a part of a date, write it like over time by time.month", "%s has no component %q to reduce over", name, d.Part.Value)
				return false
			}
		}
		if slices.ContainsFunc(r.over, func(old component) bool { return old.atom == c.atom && (old.part == c.part || old.part*c.part == 0) }) {
			l.fail("remove one of the two", "%s is given twice", c)
			return false
		}
		r.over = append(r.over, c)
	}
	return true
}

func (l *lowering) otherDomains(name string, free []*typelang.Atom) string {
	domains := names(free)
	switch {
	case len(free) == 0:
		return "it varies with no domain at all"
	case l.atoms().holders[name] != nil:
		return name + " is a value: to group by it, write over " + domains[len(domains)-1] + " by " + typelang.Quote(name)
	}
	return "it varies with " + diag.List(domains)
}

// suits reports whether the rule goes with the rest of a reduction.
func (l *lowering) suits(r *reduction, p *primary) bool {
	l.at = p.Name
	first := r.over[0]
	switch single := len(r.over) == 1 && (first.part > 0 || first.atom.Class.Components() == 1); {
	case r.rule == reduce.Slope && (!single || first.atom.Class == typelang.String):
		l.fail("write it like slope(tos over time)", "a slope is along one domain of numbers or dates")
	case r.weighted && !r.rule.Weighs():
		l.fail("remove the word, or take a mean or a sum", "%s cannot be weighted", r.rule)
	case r.window > 0 && r.keys != nil && !single:
		l.fail("write it like mean(v over row by station window 3)", "a window within groups is along one domain")
	default:
		return true
	}
	return false
}
