package formula

// Reductions, from a derivation to a field.

import (
	"math"
	"slices"
	"sync"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/internal/stream/reduce"
)

const (
	// maxTabled bounds the states for which a condition is settled beforehand, so that it narrows what is read.
	maxTabled = 1 << 22
	// minApart samples to each result are worth computing and keeping apart from their neighbours.
	minApart = 1 << 12
	// maxReduced samples would take hours.
	maxReduced = 1e13
)

// reducing is a reduction on its way to a field. All its fields are over the axes inside it.
type reducing struct {
	*reduction
	*inside
	in      *input
	reduced []*data.Axis
	along   data.Field // the states of the first domain that is reduced
	values  data.Field
	with    []data.Field // the factors of each value's weight, or its position for a slope
	groups  []data.Field // the keys
	spec    reduce.Spec
}

func (r *reduction) bind(f *binding, in *input) term {
	x, err := f.inside(in, r.operands()...)
	if err != nil {
		return f.fail(err)
	}
	p := &reducing{reduction: r, inside: x, in: in}
	if err := p.prepare(); err != nil {
		return f.fail(err)
	}
	var field data.Field
	if r.window > 0 {
		field, err = p.running(f)
	} else {
		field, err = p.grouped(f)
	}
	if err != nil {
		return f.fail(err)
	}
	field.Quantity = p.quantity()
	t := f.leaf(in.name(), field)
	t.pure = r.rule == reduce.Count
	return t
}

func (p *reducing) prepare() (err error) {
	for _, c := range p.over {
		a := p.array(c.atom)
		switch {
		case c.part == 0:
			p.reduced = append(p.reduced, a.Axes...)
		case isGrid(a.Node) && a.Placement == nil:
			p.reduced = append(p.reduced, a.Fields[c.part-1].Axes[0])
		default:
			return diag.Errorf(p.in.pos, "the states of %s do not run along %s, since they are no upright grid", c.atom.Name, c).
				Fix("reduce over all of %s", c.atom.Name)
		}
	}
	p.along = p.array(p.over[0].atom).Fields[max(p.over[0].part-1, 0)]
	p.values, err = p.operand(p.value)
	for i := 0; i < len(p.keys) && err == nil; i++ {
		p.groups = append(p.groups, data.Field{})
		p.groups[i], err = p.field(p.keys[i], p.arrays)
	}
	if err == nil && p.column != nil {
		err = p.alongColumn()
	}
	if err != nil {
		return err
	}
	p.spec = reduce.Spec{Rule: p.rule, Weighted: p.weighted}
	if p.values.Role == data.Direction {
		p.spec.Turn = turnOf(p.values.Quantity)
	}
	switch {
	case p.weighted:
		p.with, err = p.weights()
		if err == nil && slices.ContainsFunc(p.with, func(f data.Field) bool { return len(union(axesOf(p.arrays), f)) < len(f.Axes) }) {
			err = diag.Errorf(p.in.pos, "the mesh changes along a domain that this formula lacks").Fix("reduce one of the mesh's own values")
		}
	case p.rule == reduce.Slope:
		states := p.along
		step := reduce.SlopeUnit(states.Quantity)
		states.Source = changed{states.Source, func(x float64) float64 { return x / step }}
		p.with = []data.Field{lift(states, p.arrays)}
	}
	return err
}

// alongColumn takes a column as the states of its list. A slope fits any; else it must tell the rows apart, or
// the reduction would run over more than it names.
func (p *reducing) alongColumn() (err error) {
	p.along, err = p.operand(p.column)
	if err != nil {
		return err
	}
	if !slices.Equal(p.along.Axes, p.reduced) {
		return diag.Errorf(p.in.pos, "%s is no column of %s alone", p.named, p.over[0]).Fix("write over %s", p.over[0])
	}
	if p.rule == reduce.Slope && p.window == 0 {
		return nil
	}
	var keys []data.Field
	if !p.weighted {
		keys = slices.DeleteFunc(slices.Clone(p.groups), func(key data.Field) bool { return !slices.Equal(key.Axes, p.reduced) })
	}
	s, err := newSequence(p.along, keys, p.in.pos)
	if err == nil && s.repeats() {
		return diag.Errorf(p.in.pos, "several rows have the same %s, so it is no domain to reduce over", p.named).
			Fix("add by and the columns that tell those rows apart; or, to group by it, write over %s by %s", p.over[0], p.named)
	}
	return err
}

// quantity gives what the result means.
func (p *reducing) quantity() data.Quantity {
	q := p.values.Quantity
	q.Name = p.in.name()
	q.Caption = ""
	measure := data.Quantity{Name: q.Name, Unit: q.Unit, Difference: q.Difference}
	if q.Calendar != "" {
		measure.Unit = "s"
	}
	switch along := p.along; {
	case p.rule == reduce.Count || p.rule == reduce.Sum && (p.weighted || q.Calendar != ""):
		measure.Unit = ""
	case p.rule == reduce.Std || p.rule == reduce.Sem:
		measure.Difference = isTemperature(measure.Unit)
	case p.rule == reduce.Slope && along.Calendar != "":
		measure.Unit = units.Per(measure.Unit, "year")
	case p.rule == reduce.Slope:
		measure.Unit = units.Per(measure.Unit, along.Unit)
	case p.rule != reduce.Sum:
		return q
	}
	return measure
}

// sieve puts the tests of `where` that pass a check in a list, and makes the values MISSING where the others fail.
func (p *reducing) sieve(apart func(test data.Field) bool) (tests []data.Field, values data.Field, err error) {
	if p.where == nil {
		return nil, p.values, nil
	}
	e := p.value
	for _, condition := range conjuncts(p.where) {
		test, err := p.field(condition, p.arrays)
		if err != nil {
			return nil, test, err
		}
		if apart(test) {
			tests = append(tests, test)
		} else {
			e = &expr{op: opSelect, args: []*expr{condition, e, {constant: missing}}, onLabels: p.values.Labels != nil}
		}
	}
	values, err = p.operand(e)
	return tests, values, err
}

// grouped gives a reduction without a window, over the axes round f.
func (p *reducing) grouped(f *binding) (field data.Field, err error) {
	kept := p.without(p.gone())
	for i, a := range kept {
		if !fits(a.Node, kept[:i]) {
			name := a.atom.Name
			return field, diag.Errorf(p.in.pos, "the states of %q differ from one array to the next, so they cannot be kept apart from %s", name, p.over[0]).
				Fix("reduce over both, and group the like states: over %s, %s by %[2]s", p.over[0], name)
		}
	}
	if p.reducer == nil {
		p.reducer, err = p.newReducer()
	}
	if err != nil {
		return field, err
	}
	keys, err := p.outerKeys(f, kept)
	if err != nil {
		return field, err
	}
	s := &reduced{reducer: p.reducer}
	lead := union(f.axes, keys...)
	for _, key := range keys {
		s.keys = append(s.keys, repeated(key, lead))
	}
	rest, err := f.ours(p.in, p.in.name(), data.Field{Axes: slices.Concat(make([]*data.Axis, len(lead)), p.reducer.keptAxes), Source: s}, kept)
	copy(rest.Axes, lead)
	return rest, err
}

// outerKeys gives the keys of the current state, numbered as those inside are.
func (p *reducing) outerKeys(f *binding, kept []array) (keys []data.Field, err error) {
	for i, e := range p.keys {
		key, err := f.field(e, f.around)
		if err != nil {
			return nil, err
		}
		if change, _ := renumbering(key.Quantity, p.groups[i].Quantity); change != nil {
			key.Source = changed{key.Source, change}
		}
		keys = append(keys, key)
	}
	for _, axis := range p.reducer.apart {
		key, err := f.ours(p.in, p.in.name(), indexField(axis), kept)
		if err != nil {
			return nil, err
		}
		keys = append(keys, lift(key, f.around))
	}
	return keys, nil
}

// newReducer lays out the work. Besides its keys, a group has one state of each axis that is set apart.
func (p *reducing) newReducer() (*reducer, error) {
	all := axesOf(p.arrays)
	r := &reducer{spec: p.spec, pos: p.in.pos, cache: p.cache}
	var reduced []data.Field
	keys := slices.Clone(p.groups)
	setApart := func(axis *data.Axis) {
		r.apart = append(r.apart, axis)
		keys = append(keys, lift(indexField(axis), p.arrays))
	}
	for _, axis := range p.reduced {
		reduced = append(reduced, lift(indexField(axis), p.arrays))
		if axis.Parent != nil && !slices.Contains(p.reduced, axis.Parent) {
			setApart(axis.Parent)
		}
	}
	gone := union(all, reduced...)
	for _, axis := range union(all, slices.Concat(p.groups, p.with)...) {
		if !slices.Contains(gone, axis) {
			setApart(axis)
		}
	}
	tabled := slices.Clone(keys)
	tests, values, err := p.sieve(func(test data.Field) bool {
		wider := union(all, append(slices.Clip(tabled), test)...)
		small := len(wider) == len(union(all, tabled...)) || countOf(shapeOf(wider)) <= maxTabled
		if small && len(union(gone, test)) == len(test.Axes) {
			tabled = append(tabled, test)
			return true
		}
		return false
	})
	if err != nil {
		return nil, err
	}
	axes := union(all, slices.Concat(reduced, keys, []data.Field{values})...)
	if samples := countOf(shapeOf(axes)); samples > maxReduced {
		return nil, diag.Errorf(p.in.pos, "this reduces %.3g samples, and the limit is %.0g", samples, maxReduced).Fix("give its domains fewer states")
	}
	// What lies outside all that is reduced is in other chunks of a file, and is best computed state by state.
	for i := 0; axes[i] != gone[0] && countOf(shapeOf(axes[i+1:])) >= minApart; i++ {
		wider := union(all, append(slices.Clip(tabled), indexField(axes[i]))...)
		if !slices.Contains(r.apart, axes[i]) && countOf(shapeOf(wider)) <= maxTabled {
			setApart(axes[i])
			tabled = append(tabled, indexField(axes[i]))
		}
	}
	r.from = repeated(values, axes)
	r.shape = shapeOf(axes)
	r.outermost = slices.Index(axes, gone[0])
	for i, axis := range axes {
		if !slices.Contains(gone, axis) && !slices.Contains(r.apart, axis) {
			r.kept = append(r.kept, i)
			r.keptAxes = append(r.keptAxes, axis)
		}
	}
	r.grouping = sync.OnceValues(func() (*grouping, error) { return newGrouping(keys, tests, axes, r.pos) })
	for _, factor := range p.with {
		t, err := loadTable(factor, axes)
		if err != nil {
			return nil, err
		}
		r.with = append(r.with, t)
	}
	return r, nil
}

// running gives a reduction in a window, over the axes round f.
func (p *reducing) running(f *binding) (data.Field, error) {
	_, values, err := p.sieve(func(data.Field) bool { return false })
	if err != nil {
		return values, err
	}
	along := data.Field{Axes: p.reduced}
	axes := union(axesOf(p.arrays), append([]data.Field{along, values}, p.with...)...)
	if math.Pow(float64(p.window), float64(len(p.reduced))) > maxWindow {
		return values, diag.Errorf(p.in.pos, "the window holds more than %d samples, which is the limit", maxWindow).Fix("make it narrower")
	}
	w := &windowed{spec: p.spec, from: repeated(values, axes), width: p.window}
	for _, axis := range p.reduced {
		s, err := p.sequence(axis)
		if err != nil {
			return values, err
		}
		w.along = append(w.along, slide{slices.Index(axes, axis), s})
	}
	for _, factor := range p.with {
		w.with = append(w.with, repeated(factor, axes))
	}
	return f.ours(p.in, p.in.name(), data.Field{Axes: axes, Source: w}, p.arrays)
}

// sequence orders the states along an axis, group by group.
func (p *reducing) sequence(axis *data.Axis) (*sequence, error) {
	if err := p.checkInLine(axis, p.in); err != nil {
		return nil, err
	}
	a := p.owner(axis)
	if !slices.Equal(lift(indexField(axis), p.arrays).Axes, []*data.Axis{axis}) {
		return nil, diag.Errorf(p.in.pos, "the arrays within %q have states of their own, so its neighbours cannot be matched", a.atom.Name).
			Fix("reduce those arrays first")
	}
	along := indexField(axis)
	if i := slices.IndexFunc(a.Fields, func(f data.Field) bool { return slices.Equal(f.Axes, along.Axes) }); i >= 0 {
		along = a.Fields[i]
	}
	if p.column != nil {
		along = p.along
	}
	keys := slices.Clone(p.groups)
	if len(union(axesOf(p.arrays), append(keys, along)...)) > 1 {
		return nil, diag.Errorf(p.in.pos, "the keys of a window may vary only with %s", p.over[0]).Fix("group by something else, or leave out the window")
	}
	return newSequence(along, keys, p.in.pos)
}
