package formula

import (
	"errors"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// binding makes the graph of one field. After the first error, it goes on with MISSING.
type binding struct {
	*builder
	graph  *graph
	around []array
	axes   []*data.Axis // of the arrays round the field
	terms  map[*expr]term
	leaves map[string]term
	err    error
}

// term is a node, and what its numbers mean.
type term struct {
	*node
	data.Quantity
	pure bool   // it is a plain ratio, such as a cosine, so a product with it keeps its unit
	was  string // the unit that it had before a bare number scaled or shifted it
}

func (f *binding) constant(x float64) term { return term{node: f.graph.constant(x)} }

func (f *binding) fail(err error) term {
	if f.err == nil {
		f.err = err
	}
	return f.constant(missing)
}

func (f *binding) term(e *expr) term {
	t, known := f.terms[e]
	switch {
	case known:
	case f.err != nil:
		t = f.constant(missing)
	case e.text != nil:
		t = term{node: f.graph.constant(0), Quantity: data.Quantity{Labels: []string{*e.text}}}
	case e.input != nil:
		t = f.input(e.input)
	case e.args == nil:
		t = f.constant(e.constant)
	case e.op == opAll:
		t = f.all(e.args)
	case e.onLabels:
		t = f.onLabels(e)
	case slices.ContainsFunc(e.args, (*expr).isLiteral):
		t = f.onDates(e)
	default:
		t = f.operation(e, f.each(e.args))
	}
	f.terms[e] = t
	return t
}

func (f *binding) each(numbers []*expr) []term {
	terms := make([]term, len(numbers))
	for i, e := range numbers {
		terms[i] = f.term(e)
	}
	return terms
}

func (f *binding) array(atom *typelang.Atom) array { return f.around[indexOf(atomsOf(f.around), atom)] }

func (f *binding) input(in *input) term {
	if in.derived != nil {
		return in.derived.bind(f, in)
	}
	key := fmt.Sprint(in.object != nil, in.name(), in.path, in.middle)
	t, known := f.leaves[key]
	switch {
	case known:
	case in.object != nil:
		t = f.stored(in)
	case f.array(in.atom).Placement != nil:
		t = f.placed(in)
	default:
		t = f.leaf(in.name(), in.read(f.array(in.atom).Fields[in.component], f))
	}
	f.leaves[key] = t
	return t
}

// stored reads a scalar of a stored object.
func (f *binding) stored(in *input) term {
	arrays, scalar, err := f.path(in)
	if err != nil {
		return f.fail(err)
	}
	return f.matched(in, in.object.Name, in.read(scalar.Fields[in.component], f), arrays)
}

// path gives the arrays round a stored input, and its own node.
func (l *Library) path(in *input) (arrays []array, scalar *data.Node, err error) {
	object, err := l.object(in.object)
	if err != nil {
		return nil, nil, err
	}
	t, n := object.Type, object.Root
	for path := in.path; !t.IsScalar(); {
		if t.IsTuple() {
			t, n = t.Elems[path[0]], n.Elems[path[0]]
			path = path[1:]
		} else {
			arrays = append(arrays, array{t.Atom, n})
			t, n = t.Range, n.Range
		}
	}
	return arrays, n, nil
}

// matched makes a leaf of a field that lies over other arrays of the same atoms. what names their owner.
func (f *binding) matched(in *input, what string, field data.Field, theirs []array) term {
	field, err := f.ours(in, what, field, theirs)
	if err != nil {
		return f.fail(err)
	}
	return f.leaf(in.name(), field)
}

// ours puts a field over the axes round this binding, state by state.
func (f *binding) ours(in *input, what string, field data.Field, theirs []array) (data.Field, error) {
	var alignments []alignment
	for _, a := range theirs {
		if !has(atomsOf(f.around), a.atom) {
			return field, diag.Errorf(in.pos, "%s differs from one %s to the next, since each has states of its own", what, a.atom.Name).
				Fix("name an object in it that has both domains")
		}
		aligned, err := f.align(f.array(a.atom).Node, a.Node)
		if err == nil && slices.ContainsFunc(alignments, func(old alignment) bool { return old.ours == aligned[0].ours }) {
			err = errRepeated
		}
		if cause, ok := errors.AsType[mismatch](err); ok {
			return field, diag.Errorf(in.pos, "%q cannot be matched with %q along %q: %s", what, f.formula.Name, a.atom.Name, cause).
				Fix("objects are matched state by state; give them the same states, or interpolate one by calling it, as in coarse(lat, lon)")
		} else if err != nil {
			return field, err
		}
		f.noteLosses(in, what, a.atom, aligned, field)
		alignments = append(alignments, aligned...)
	}
	return realigned(field, alignments), nil
}

// noteLosses tells of the states that a match leaves without a partner. Those that STATES pass over are meant.
func (f *binding) noteLosses(in *input, what string, domain *typelang.Atom, aligned []alignment, field data.Field) {
	for _, a := range aligned {
		if a.indices == nil || !slices.Contains(field.Axes, a.theirs) {
			continue
		}
		found := len(slices.DeleteFunc(slices.Clone(a.indices), func(i int) bool { return i < 0 }))
		name := typelang.Quote(domain.Name)
		switch {
		case found < a.ours.Len:
			f.note(in.pos, "%s has only %d of the %d states of %s, so %s is MISSING at the others; calling an object interpolates it, as in coarse(%[4]s)",
				what, found, a.ours.Len, name, f.formula.Name)
		case found < a.theirs.Len && f.array(domain).Node != f.declared[domain.Name]:
			f.note(in.pos, "%s has %d states of %s, and %s uses only %d of them", what, a.theirs.Len, name, f.formula.Name, found)
		}
	}
}

// placed gives a component of the true position in an oblique grid.
func (f *binding) placed(in *input) term {
	a := f.array(in.atom)
	row := a.Placement[in.component]
	sum := f.graph.constant(row[3])
	for i, field := range a.Fields {
		name := (&input{atom: in.atom, component: i}).name()
		if _, known := f.leaves[name]; !known {
			f.leaves[name] = f.leaf(name, field)
		}
		sum = f.graph.apply(opAdd, sum, f.graph.apply(opMul, f.graph.constant(row[i]), f.leaves[name].node))
	}
	return term{node: sum, Quantity: a.Fields[in.component].Quantity}
}

// leaf reads a field over axes round this binding.
func (f *binding) leaf(name string, field data.Field) term {
	field = lift(field, f.around)
	l := &leaf{name: name, source: field.Source}
	for _, axis := range field.Axes {
		l.axes = append(l.axes, slices.Index(f.axes, axis))
	}
	return term{node: f.graph.leaf(l), Quantity: field.Quantity}
}

// through gives a number after a Go function, which never gets MISSING. The quantity is still the number's.
func (f *binding) through(name string, e *expr, change func(float64) float64) term {
	if t := f.term(e); t.isConstant() && isFinite(t.constant) {
		t.node = f.graph.constant(change(t.constant))
		return t
	}
	field, err := f.field(e, f.around)
	if err != nil {
		return f.fail(err)
	}
	field.Source = changed{field.Source, change}
	return f.leaf(name, field)
}

// changed is a source with a function applied to each sample that is not MISSING.
type changed struct {
	from   data.Source
	change func(float64) float64
}

// Read reads a box and changes it.
func (c changed) Read(start, count []int) (data.Column, error) {
	column, err := c.from.Read(start, count)
	if err != nil {
		return column, err
	}
	values := column.AppendFloats(nil)
	for i, x := range values {
		if isFinite(x) {
			values[i] = c.change(x)
		}
	}
	return box{start, count}.column(values), nil
}
