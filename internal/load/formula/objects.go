package formula

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/typelang"
)

// Objects makes the computed objects of a file, by name. It leaves out one that uses an object that
// stored lacks. Only the states of domains are read now; values are read and computed on demand.
func Objects(file *typelang.File, stored map[string]*data.Object) (map[string]*data.Object, error) {
	c := check(file)
	if err := c.report.Err(); err != nil {
		return nil, err
	}
	objects := map[string]*data.Object{}
	for _, d := range file.Data {
		f := c.objects[d.Name]
		if d.Formula == "" || slices.ContainsFunc(f.uses, func(used *typelang.Data) bool { return stored[used.Name] == nil }) {
			continue
		}
		b := &builder{checked: f, states: c.states, stored: stored, chosen: map[string]*data.Node{}, matches: map[[2]*data.Node][]alignment{}}
		root, err := b.node(d.Type, f.result, nil)
		if err != nil {
			return nil, err
		}
		objects[d.Name] = &data.Object{Name: d.Name, Type: d.Type, Root: root}
	}
	return objects, nil
}

// builder makes one object.
type builder struct {
	*checked
	states  map[string]*typelang.States
	stored  map[string]*data.Object
	chosen  map[string]*data.Node // the axes and states of each domain
	matches map[[2]*data.Node][]alignment
}

// array is an array of the object being made.
type array struct {
	atom *typelang.Atom
	*data.Node
}

func (b *builder) node(t *typelang.Type, v value, around []array) (n *data.Node, err error) {
	if t.IsArray() {
		n, err = b.domain(t.Atom, around)
		if err == nil {
			n.Range, err = b.node(t.Range, v, append(slices.Clip(around), array{t.Atom, n}))
		}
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
			n.Fields[i], err = b.field(&input{atom: t.Atom, component: i}, item.number, around)
		}
		if err != nil {
			return nil, err
		}
	}
	return n, nil
}

// binding makes one field.
type binding struct {
	*builder
	graph  *graph
	around []array
	axes   []*data.Axis // of the field
	fields map[*input]data.Field
	leaves map[string]*node
	nodes  map[*expr]*node
}

func (b *builder) field(result *input, e *expr, around []array) (field data.Field, err error) {
	f := &binding{builder: b, graph: newGraph(), around: around, fields: map[*input]data.Field{}, leaves: map[string]*node{}, nodes: map[*expr]*node{}}
	used := map[*data.Axis]bool{}
	e.inputs(map[*expr]bool{}, func(in *input) {
		for _, part := range f.parts(in) {
			if err == nil {
				f.fields[part], err = f.inputField(part)
			}
			for _, axis := range f.fields[part].Axes {
				used[axis] = true
			}
		}
	})
	if err != nil {
		return field, err
	}
	s := &source{name: result.name(), pos: b.Pos, programs: map[axisSet]*program{}}
	for _, a := range around {
		for i, axis := range a.Axes {
			if used[axis] {
				f.axes = append(f.axes, axis)
				s.atoms = append(s.atoms, nameAxis(a, i))
			}
		}
	}
	s.root = f.node(e)
	return data.Field{Axes: f.axes, Source: s, Quantity: f.quantity(result.atom, e)}, nil
}

// quantity is that of the atom. An input that is only passed on keeps its labels, dates and unit.
func (f *binding) quantity(atom *typelang.Atom, e *expr) data.Quantity {
	for e.args != nil && e.op == opFinite {
		e = e.args[0]
	}
	from := f.fields[e.input].Quantity
	if e.input != nil && e.input.atom == atom {
		from.Bounds = nil
		return from
	}
	return data.Quantity{Name: atom.Name, Unit: cmp.Or(atom.Unit, from.Unit), Calendar: from.Calendar, Labels: from.Labels, Ordered: from.Ordered}
}

func (f *binding) array(atom *typelang.Atom) array {
	return f.around[slices.IndexFunc(f.around, func(a array) bool { return a.atom.Name == atom.Name })]
}

// parts lists what must be read for an input: itself, or for a position in an oblique grid, every component.
func (f *binding) parts(in *input) []*input {
	if in.object != nil || f.array(in.atom).Placement == nil {
		return []*input{in}
	}
	var parts []*input
	for i := range in.atom.Class.Components() {
		parts = append(parts, &input{atom: in.atom, component: i})
	}
	return parts
}

// inputField gives the samples of an input, over axes of the object being made.
func (f *binding) inputField(in *input) (data.Field, error) {
	if in.object == nil {
		return f.lift(f.array(in.atom).Fields[in.component]), nil
	}
	object := f.stored[in.object.Name]
	var alignments []alignment
	t := object.Type
	n := object.Root
	path := in.path
	for !t.IsScalar() {
		if t.IsTuple() {
			t = t.Elems[path[0]]
			n = n.Elems[path[0]]
			path = path[1:]
			continue
		}
		aligned, err := f.align(f.chosen[t.Atom.Name], n)
		if err == nil && slices.ContainsFunc(alignments, func(a alignment) bool { return a.ours == aligned[0].ours }) {
			err = errRepeated
		}
		if cause, ok := errors.AsType[mismatch](err); ok {
			return data.Field{}, diag.Errorf(in.pos, "%q cannot be matched with %q along %q: %s", in.object.Name, f.Name, t.Atom.Name, cause).
				Fix("objects are matched state by state; give them the same states, or show them side by side")
		} else if err != nil {
			return data.Field{}, err
		}
		alignments = append(alignments, aligned...)
		t = t.Range
		n = n.Range
	}
	return f.lift(realigned(n.Fields[in.component], alignments)), nil
}

func (f *binding) node(e *expr) *node {
	if f.nodes[e] != nil {
		return f.nodes[e]
	}
	var n *node
	switch {
	case e.label != nil:
		n = f.graph.constant(float64(slices.Index(f.fields[e.input].Labels, *e.label)))
	case e.input != nil && e.input.object == nil && f.array(e.input.atom).Placement != nil:
		n = f.placed(e.input)
	case e.input != nil:
		n = f.leaf(e.input, f.fields[e.input])
	case e.args == nil:
		n = f.graph.constant(e.constant)
	default:
		args := make([]*node, len(e.args))
		for i, arg := range e.args {
			args[i] = f.node(arg)
		}
		n = f.graph.apply(e.op, args...)
	}
	f.nodes[e] = n
	return n
}

// placed gives a component of the true position in an oblique grid.
func (f *binding) placed(in *input) *node {
	a := f.array(in.atom)
	row := a.Placement[in.component]
	sum := f.graph.constant(row[3])
	for i, part := range f.parts(in) {
		sum = f.graph.apply(opAdd, sum, f.graph.apply(opMul, f.graph.constant(row[i]), f.leaf(part, f.lift(a.Fields[i]))))
	}
	return sum
}

func (f *binding) leaf(in *input, field data.Field) *node {
	key := fmt.Sprint(in.object != nil, in.name(), in.path)
	if f.leaves[key] == nil {
		l := &leaf{name: in.name(), source: field.Source}
		for _, axis := range field.Axes {
			l.axes = append(l.axes, slices.Index(f.axes, axis))
		}
		f.leaves[key] = f.graph.leaf(l)
	}
	return f.leaves[key]
}
