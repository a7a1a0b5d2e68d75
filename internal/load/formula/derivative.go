package formula

import (
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/base/units"
	"github.com/avid/avid/typelang"
)

// differentiators are the functions over a domain. An object of the same name hides one.
var differentiators = []string{"derivative", "gradient"}

// derivative is the rate at which one number changes with another that varies along one axis.
type derivative struct{ value, along *expr }

func (d derivative) operands() []*expr { return []*expr{d.value, d.along} }

func (d derivative) givers(*typelang.Atom) []*expr { return d.operands() }

func (l *lowering) gradient(p *primary, f, position value) value {
	if f.items != nil {
		return l.fail("take one component, as in gradient(wind.x, position)", "a gradient is of one number, not of %s", f.kind())
	}
	return l.eachNumber(position, func(x value) value { return l.derivative(p, f, x) })
}

func (l *lowering) derivative(p *primary, f, x value) value {
	if x.isWrong() {
		return x
	}
	along := freeDomains(x.numbers()...)
	if x.items != nil || x.isText || len(along) == 0 {
		return l.fail("write it like derivative(f, time), derivative(f, position.x) or gradient(f, position)", "a derivative is along one domain of numbers or dates")
	}
	return l.eachNumber(f, func(number value) value {
		free := freeDomains(number.number)
		switch domain := along[len(along)-1]; {
		case number.isText:
			return l.fail("differentiate a number", "text has no derivative")
		case !has(free, domain):
			return l.fail(l.otherDomains("", free), "the formula does not vary with %q, so it has no derivative along it", domain.Name)
		}
		d := derivative{number.number, x.number}
		v := l.derive(l.spellCall(p), d, freeDomains(d.operands()...))
		if !v.isWrong() {
			v.number.input.meaning = "centred differences between neighbouring states of " + along[len(along)-1].Name + ", one-sided at the ends"
		}
		return v
	})
}

func (d derivative) bind(f *binding, in *input) term {
	x, err := f.inside(in, d.operands()...)
	if err != nil {
		return f.fail(err)
	}
	values, err := x.operand(d.value)
	if err != nil {
		return f.fail(err)
	}
	if position := d.along.input; position != nil && position.isState() && x.array(position.atom).Placement != nil {
		return f.alongOblique(in, x, values, position)
	}
	along, err := x.operand(d.along)
	if err != nil {
		return f.fail(err)
	}
	return f.differences(in, x, values, along)
}

// alongOblique follows the chain rule from the axes of an oblique grid to a component of the true position.
func (f *binding) alongOblique(in *input, x *inside, values data.Field, position *input) term {
	a := x.array(position.atom)
	back, err := inverse(a, in)
	if err != nil {
		return f.fail(err)
	}
	var t term
	sum := f.graph.constant(0)
	for i, states := range a.Fields {
		if factor := back[i][position.component]; factor != 0 {
			t = f.differences(in, x, values, states)
			sum = f.graph.apply(opAdd, sum, f.graph.apply(opMul, t.node, f.graph.constant(factor)))
		}
	}
	t.node = sum
	return t
}

func (f *binding) differences(in *input, x *inside, values, along data.Field) term {
	if len(along.Axes) != 1 {
		return f.fail(diag.Errorf(in.pos, "%s varies along %d axes, and a derivative is along one", nameOf(along.Quantity), len(along.Axes)).
			Fix("differentiate both along one domain and divide, as in derivative(f, level) / derivative(height, level)"))
	}
	if err := x.checkInLine(along.Axes[0], in); err != nil {
		return f.fail(err)
	}
	s, err := newSequence(along, nil, in.pos)
	if err != nil {
		return f.fail(err)
	}
	if s.repeats() {
		return f.fail(diag.Errorf(in.pos, "%s has the same value twice, so there is no one derivative along it", nameOf(along.Quantity)).
			Fix("declare a type in which it is a domain, inside one that tells those rows apart"))
	}
	axes := union(axesOf(x.arrays), values, along)
	result := data.Field{Axes: axes, Source: &differenced{repeated(values, axes), slide{slices.Index(axes, along.Axes[0]), s}, goesRound(values.Role)}}
	result.Name = in.name()
	result.Unit = units.Per(stepUnit(values.Quantity), stepUnit(along.Quantity))
	return f.matched(in, in.name(), result, x.arrays)
}

// stepUnit is the unit of a difference between two values.
func stepUnit(q data.Quantity) string {
	if q.Calendar != "" {
		return "s"
	}
	return q.Unit
}

func goesRound(role data.Role) bool { return role == data.Direction || role == data.Longitude }

// differenced is a source's slope along an axis. Between uneven neighbours it is that of the parabola through
// the three samples, as in NumPy's gradient.
type differenced struct {
	from data.Source
	slide
	round bool // its values are degrees round a circle
}

// Read reads the box with its neighbours along the axis.
func (d *differenced) Read(start, count []int) (data.Column, error) {
	first, n := start[d.axis], count[d.axis]
	low, high := first, first+n-1
	ends := make([][2]int, n)
	for k := range ends {
		for side, steps := range []int{-1, 1} {
			i := d.neighbour(first+k, steps)
			if i < 0 {
				i = first + k
			}
			ends[k][side] = i
			low, high = min(low, i), max(high, i)
		}
	}
	reach := box{start, count}.clone()
	reach.start[d.axis] = low
	reach.count[d.axis] = high - low + 1
	column, err := d.from.Read(reach.start, reach.count)
	if err != nil {
		return column, err
	}
	samples := column.Floats()
	inner := sizeOf(count[d.axis+1:])
	slopes := make([]float64, sizeOf(count))
	for outer := range sizeOf(count[:d.axis]) {
		at := func(i int) []float64 { return samples[(outer*reach.count[d.axis]+i-low)*inner:][:inner] }
		for k, end := range ends {
			i := first + k
			d.row(slopes[(outer*n+k)*inner:][:inner], at(end[0]), at(i), at(end[1]), d.states[i]-d.states[end[0]], d.states[end[1]]-d.states[i])
		}
	}
	return box{start, count}.column(slopes), nil
}

// row gives the slopes at one state, which is a step behind from the last and a step ahead from the next.
func (d *differenced) row(slopes, last, this, next []float64, behind, ahead float64) {
	even := behind == 0 || ahead == 0 || math.Abs(ahead-behind) <= 1e-12*math.Abs(ahead)
	rise := func(from, to float64) float64 {
		if d.round {
			return math.Remainder(to-from, 360)
		}
		return to - from
	}
	for j := range slopes {
		if even {
			slopes[j] = rise(last[j], next[j]) / (behind + ahead)
		} else {
			slopes[j] = (float64(rise(last[j], this[j])/behind*ahead) + float64(rise(this[j], next[j])/ahead*behind)) / (behind + ahead)
		}
	}
}
