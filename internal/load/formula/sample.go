package formula

// Objects as functions, from the call to a field.

import (
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/syntax"
	"github.com/avid/avid/internal/stream/meshaxis"
	"github.com/avid/avid/typelang"
)

// sampling is a number at given states of some of its domains.
type sampling struct {
	value   *expr
	at      []place
	swapped bool // bare names stood in another order than the domains
}

// place is the state that a call gives to a domain.
type place struct {
	atom       *typelang.Atom
	components []*expr
}

func (s *sampling) operands() []*expr { return append(s.arguments(), s.value) }

func (s *sampling) arguments() (all []*expr) {
	for _, p := range s.at {
		all = append(all, p.components...)
	}
	return all
}

func (s *sampling) given() (atoms []*typelang.Atom) {
	for _, p := range s.at {
		atoms = append(atoms, p.atom)
	}
	return atoms
}

func (s *sampling) givers(domain *typelang.Atom) []*expr {
	if has(s.given(), domain) {
		return s.arguments()
	}
	return s.operands()
}

func (l *lowering) sample(p *primary, callee value, in *scope) value {
	if callee.isWrong() {
		return callee
	}
	name := syntax.Unquote(p.Name)
	domains := freeDomains(callee.numbers()...)
	if o := l.objects[name]; o != nil && o.domains != nil && in.find(name, false) == nil {
		domains = o.domains
	}
	s, ok := l.arguments(p, domains, in)
	if !ok {
		return value{}
	}
	l.at = p.Name
	return l.eachNumber(callee, func(number value) value {
		own := &sampling{value: number.number, swapped: s.swapped}
		var nesting []*expr // in the callee's order, so that regridding keeps it
		for _, atom := range freeDomains(number.number) {
			if i := indexOf(s.given(), atom); i >= 0 {
				own.at = append(own.at, s.at[i])
				nesting = append(nesting, s.at[i].components...)
			} else {
				nesting = append(nesting, l.state(atom).numbers()...)
			}
		}
		if own.at == nil {
			return number
		}
		v := l.derive(l.spellCall(p), own, freeDomains(nesting...))
		if !v.isWrong() {
			v.isText = number.isText
			v.number.input.meaning = typelang.Quote(name) + " at the given " + diag.List(names(own.given())) + ": linear between real states, and MISSING outside them"
		}
		return v
	})
}

// arguments gives each argument its domain: the one that it names, or is the bare name of, or else the next
// that has none.
func (l *lowering) arguments(p *primary, domains []*typelang.Atom, in *scope) (s sampling, ok bool) {
	args := p.Call.Arguments
	targets := make([]component, len(args))
	var taken []*typelang.Atom
	for i, a := range args {
		name, part := a.First.bare()
		k := indexOf(domains, &typelang.Atom{Name: syntax.Unquote(name)})
		c := slices.Index(componentNames, part.Value) + 1
		if k >= 0 && (part.Value == "" || a.Given != nil && c > 0 && c <= domains[k].Class.Components() && domains[k].Class.Components() > 1) {
			targets[i] = component{domains[k], c}
			taken = append(taken, domains[k])
			s.swapped = s.swapped || a.Given == nil && len(args) == len(domains) && k != i
		} else if a.Given != nil {
			l.at = a.Equals
			l.fail("its domains are "+diag.List(names(domains)), "%s has no such domain", p.Name.Value)
			return s, false
		}
	}
	open := slices.DeleteFunc(slices.Clone(domains), func(a *typelang.Atom) bool { return has(taken, a) })
	if unnamed := len(args) - len(taken); unnamed > 0 && unnamed != len(open) {
		l.at = p.Name
		l.fail("give one for each, or name them, as in "+p.Name.Value+"("+strings.Join(names(domains), " = …, ")+" = …); those left out stay as they are",
			"%s has the domains %s, so it is not plain which of them its arguments are for", p.Name.Value, diag.List(names(domains)))
		return s, false
	}
	for i, a := range args {
		if targets[i].atom == nil {
			targets[i].atom = open[0]
			open = open[1:]
		}
		given := a.First
		if a.Given != nil {
			given = a.Given
		}
		if !l.give(&s, targets[:i+1], l.expression(given, in), p) {
			return s, false
		}
	}
	return s, true
}

// give gives a value to the last of some domains or components, and reports whether it suits.
func (l *lowering) give(s *sampling, targets []component, v value, p *primary) bool {
	l.at = p.Name
	to := targets[len(targets)-1]
	numbers := v.numbers()
	wanted := to.atom.Class.Components()
	if to.part > 0 {
		wanted = 1
	}
	twice := func(old component) bool { return old.atom == to.atom && (old.part == to.part || old.part*to.part == 0) }
	isDate := v.isText && v.number.isLiteral() && dateForm.MatchString(*v.number.text)
	switch {
	case v.isWrong():
	case slices.ContainsFunc(targets[:len(targets)-1], twice):
		l.fail("remove one of the two", "%s is given twice", to)
	case len(numbers) != wanted || v.isText != (to.atom.Class == typelang.String) && !isDate:
		l.fail("give a vector as [a, b], and a label or a date in quotation marks", "%s is %s, but is given %s", to, to.atom.Class, v.kind())
	default:
		i := indexOf(s.given(), to.atom)
		if i < 0 {
			i = len(s.at)
			s.at = append(s.at, place{to.atom, l.state(to.atom).numbers()})
		}
		copy(s.at[i].components[max(to.part-1, 0):], numbers)
		return true
	}
	return false
}

func (s *sampling) bind(f *binding, in *input) term {
	if s.swapped {
		f.note(in.pos, "in %s, each name goes to the domain of that name; to exchange two, write it like f(x = y, y = x)", in.name())
	}
	x, err := f.inside(in, s.value)
	if err != nil {
		return f.fail(err)
	}
	values, err := x.operand(s.value)
	if err != nil {
		return f.fail(err)
	}
	spanned := []data.Field{values} // a value that is the same at all states is still MISSING beyond them
	for _, p := range s.at {
		spanned = append(spanned, lift(data.Field{Axes: x.array(p.atom).Axes}, x.arrays))
	}
	axes := union(axesOf(x.arrays), spanned...)
	values.Source = repeated(values, axes)
	values.Axes = axes
	looks, err := s.looks(f, in, x, values)
	if err != nil {
		return f.fail(err)
	}
	// Axes are told apart by their places from here on, since a state may be given in terms of its own axis.
	passed := values
	passed.Axes = slices.Clone(values.Axes)
	for _, look := range looks {
		passed.Axes[look.axis] = nil
	}
	passed, err = f.ours(in, in.name(), passed, x.without(s.given()))
	if err != nil {
		return f.fail(err)
	}
	return f.leaf(in.name(), newSampled(passed, looks, f.around))
}

// looks says how to find the given state along each axis of the values that it concerns.
func (s *sampling) looks(f *binding, in *input, x *inside, values data.Field) (looks []look, err error) {
	for _, p := range s.at {
		a := x.array(p.atom)
		if meshaxis.Of(a.Axes[0]) != nil && len(a.Fields) > 1 {
			l, err := f.meshLook(in, p, a, x.without(s.given()))
			if err != nil {
				return nil, err
			}
			l.axis = slices.Index(values.Axes, a.Axes[0])
			l.nearest = values.Labels != nil
			looks = append(looks, l)
			continue
		}
		components, err := p.alongAxes(a, in)
		if err != nil {
			return nil, err
		}
		for c, states := range a.Fields {
			if len(states.Axes) != 1 || len(a.Axes) != len(a.Fields) {
				return nil, diag.Errorf(in.pos, "the states of %q are no grid or mesh, so nothing can be found between them", p.atom.Name).
					Fix("pick samples with a reduction, as in mean(… over %s where …)", p.atom.Name)
			}
			axis := states.Axes[0]
			if !slices.Equal(lift(states, x.arrays).Axes, states.Axes) || axis.Parent != nil && !slices.Contains(axesOf(x.without(s.given())), axis.Parent) {
				return nil, diag.Errorf(in.pos, "the arrays of this object have states of their own, so only the innermost of them can be given one").
					Fix("pick among the others with where, or with first(… over … where …)")
			}
			l, err := f.look(in, components[c], states, isContinuous(p.atom, states))
			if err == nil && axis.Parent != nil {
				l.within, err = f.ours(in, in.name(), indexField(axis.Parent), x.without(s.given()))
				l.within = lift(l.within, f.around)
			}
			if err != nil {
				return nil, err
			}
			l.axis = slices.Index(values.Axes, axis)
			l.nearest = values.Labels != nil
			looks = append(looks, l)
		}
	}
	return looks, nil
}

// isContinuous reports whether there are values between a domain's states. Whole degrees and pressures are
// INTEGER in many a file.
func isContinuous(atom *typelang.Atom, states data.Field) bool {
	if atom.Class == typelang.Integer {
		return states.Unit != "" || states.Role != data.Plain
	}
	return atom.Class != typelang.List && atom.Class != typelang.String
}

// alongAxes gives a position in the coordinates of a grid's own axes.
func (p place) alongAxes(a array, in *input) ([]*expr, error) {
	if a.Placement == nil {
		return p.components, nil
	}
	back, err := inverse(a, in)
	if err != nil {
		return nil, err
	}
	along := make([]*expr, len(p.components))
	for i := range along {
		along[i] = &expr{constant: back[i][3]}
		for j, component := range p.components {
			if back[i][j] != 0 {
				along[i] = &expr{op: opAdd, args: []*expr{along[i], {op: opMul, args: []*expr{component, {constant: back[i][j]}}}}}
			}
		}
	}
	return along, nil
}

// inverse gives the map from true positions to the coordinates of an oblique grid.
func inverse(a array, in *input) (back data.Affine, err error) {
	m := *a.Placement
	for i := len(a.Fields); i < 3; i++ {
		m[0][i], m[1][i] = 0, 0
		m[i] = [4]float64{}
		m[i][i] = 1
	}
	cofactor := func(i, j int) float64 {
		return float64(m[(i+1)%3][(j+1)%3]*m[(i+2)%3][(j+2)%3]) - float64(m[(i+1)%3][(j+2)%3]*m[(i+2)%3][(j+1)%3])
	}
	volume := m[0][0]*cofactor(0, 0) + m[0][1]*cofactor(0, 1) + m[0][2]*cofactor(0, 2)
	if volume == 0 {
		return back, diag.Errorf(in.pos, "the grid of %q is flat, so a position has no one place in it", a.atom.Name).Fix("declare it with fewer components")
	}
	for i := range back {
		for j := range 3 {
			back[i][j] = cofactor(j, i) / volume
			back[i][3] -= back[i][j] * m[j][3]
		}
	}
	return back, nil
}
