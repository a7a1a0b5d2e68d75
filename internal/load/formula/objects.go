package formula

import (
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// maxBindings bounds the fields, whole and partial, that one library makes.
const maxBindings = 100_000

// builder makes the fields of one formula over one choice of states.
type builder struct {
	*Library
	formula *checked
	chosen  map[string]*data.Node       // the axes and states of each domain
	brought map[string][]*typelang.Atom // for a ragged domain, those round it and then itself
	fields  map[fieldKey]data.Field
}

// fieldKey is a number, and the innermost array round it.
type fieldKey struct {
	e      *expr
	within *data.Node
}

func (l *Library) builder(f *checked) *builder {
	return &builder{Library: l, formula: f, chosen: map[string]*data.Node{}, brought: map[string][]*typelang.Atom{}, fields: map[fieldKey]data.Field{}}
}

// array is a domain with its states. The Node's range plays no part.
type array struct {
	atom *typelang.Atom
	*data.Node
}

func atomsOf(arrays []array) []*typelang.Atom {
	atoms := make([]*typelang.Atom, len(arrays))
	for i, a := range arrays {
		atoms[i] = a.atom
	}
	return atoms
}

func axesOf(arrays []array) (axes []*data.Axis) {
	for _, a := range arrays {
		axes = append(axes, a.Axes...)
	}
	return axes
}

// node makes the data of a type.
func (b *builder) node(t *typelang.Type, v value, around []array) (n *data.Node, err error) {
	if t.IsArray() {
		around, err = b.enter(t.Atom, around)
		if err != nil {
			return nil, err
		}
		n = new(*b.chosen[t.Atom.Name])
		n.Range, err = b.node(t.Range, v, around)
		return n, err
	}
	items := v.items
	if len(t.Elems) == 1 || items == nil {
		items = []value{v}
	}
	n = &data.Node{}
	for i, item := range items {
		if t.IsTuple() {
			n.Elems = append(n.Elems, nil)
			n.Elems[i], err = b.node(t.Elems[i], item, around)
		} else {
			n.Fields = append(n.Fields, data.Field{})
			n.Fields[i], err = b.result(&input{atom: t.Atom, component: i}, item.number, around)
		}
		if err != nil {
			return nil, err
		}
	}
	return n, nil
}

// result makes a field of the object, with the quantity of its atom. An input of that same atom which is
// only passed on keeps its own.
func (b *builder) result(of *input, e *expr, around []array) (data.Field, error) {
	field, err := b.bind(of.name(), e, around)
	if err != nil {
		return field, err
	}
	if b.formula.defined && storedInputs(e) != nil {
		field.Source = derivedData{field.Source.(*source)}
	}
	for e.args != nil && e.op == opFinite {
		e = e.args[0]
	}
	if e.input != nil && e.input.atom == of.atom {
		return field, nil
	}
	field.Name = of.atom.Name
	field.Caption = ""
	field.Method = method(b.formula.Name, e)
	if !b.formula.defined {
		field.Role = data.Plain
	}
	return field, nil
}

// derivedData is a definition's source when it reads stored objects. It is as large as they are, and so is
// surveyed and designed for as they are, and not as a data.Computed.
type derivedData struct{ formula *source }

// Read evaluates the formula on a box.
func (d derivedData) Read(start, count []int) (data.Column, error) {
	return d.formula.Read(start, count)
}

// field gives part of a formula as a field of its own.
func (b *builder) field(e *expr, around []array) (data.Field, error) {
	key := fieldKey{e: e}
	if len(around) > 0 {
		key.within = around[len(around)-1].Node
	}
	field, made := b.fields[key]
	if made && !slices.ContainsFunc(field.Axes, func(a *data.Axis) bool { return !slices.Contains(axesOf(around), a) }) {
		return field, nil
	}
	field, err := b.bind(typelang.Quote(b.formula.Name), e, around)
	if err == nil {
		b.fields[key] = field
	}
	return field, err
}

// bind makes a field over those of the arrays' axes that its inputs have.
func (b *builder) bind(name string, e *expr, around []array) (data.Field, error) {
	f := &binding{builder: b, graph: newGraph(), around: around, axes: axesOf(around), terms: map[*expr]term{}, leaves: map[string]term{}}
	b.bindings++
	if b.bindings > maxBindings || len(f.axes) > maxAxes {
		return data.Field{}, diag.Errorf(b.formula.FromPos, "the formulas pass the limit of %d parts, or of %d dimensions in one", maxBindings, maxAxes).
			Fix("use fewer reductions and calls within each other")
	}
	result := f.term(e)
	s := &source{name: name, pos: b.formula.Pos, root: result.node, programs: map[axisSet]*program{}}
	field := data.Field{Source: s, Quantity: result.Quantity}
	field.Bounds = nil
	used := f.graph.dropUnusedAxes()
	for _, a := range around {
		for i, axis := range a.Axes {
			if used.has(slices.Index(f.axes, axis)) {
				field.Axes = append(field.Axes, axis)
				s.atoms = append(s.atoms, nameAxis(a, i))
			}
		}
	}
	return field, f.err
}
