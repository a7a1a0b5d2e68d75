package formula

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/typelang"
)

// Level is when a domain atom gets its value.
type Level uint8

// The levels, outermost first.
const (
	Selector Level = iota + 1
	Time
	Loop
)

// axisName is the domain atom, and perhaps the component, that an axis stands for.
type axisName struct{ atom, suffix string }

func nameAxis(a array, index int) axisName {
	name := axisName{atom: a.atom.Name}
	if len(a.Axes) > 1 {
		name.suffix = "[" + strconv.Itoa(index) + "]"
		if isGrid(a.Node) {
			name.suffix = "." + componentNames[slices.IndexFunc(a.Fields, func(f data.Field) bool { return f.Axes[0] == a.Axes[index] })]
		}
	}
	return name
}

// Describe prints the staged program of each computed field of an object, and gives "" if it has none.
// The keys of levels are atoms, or components such as "position.z". Any other domain is a loop.
func Describe(object *data.Object, levels map[string]Level) string {
	var b strings.Builder
	var visit func(*data.Node)
	visit = func(n *data.Node) {
		for _, field := range n.Fields {
			if derived, ok := field.Source.(derivedData); ok {
				field.Source = derived.formula
			}
			if s, ok := field.Source.(*source); ok {
				(&listing{source: s, field: field, levels: levels, out: &b, names: map[*node]string{}}).write()
			}
		}
		if n.Range != nil {
			visit(n.Range)
		}
		for _, elem := range n.Elems {
			visit(elem)
		}
	}
	visit(object.Root)
	return b.String()
}

// listing prints the program of one field.
type listing struct {
	*source
	field  data.Field
	levels map[string]Level
	out    *strings.Builder
	names  map[*node]string
}

func (l *listing) level(axis int) Level {
	name := l.atoms[axis]
	return cmp.Or(l.levels[name.atom+name.suffix], l.levels[name.atom], Loop)
}

// innermost gives the latest level of a set of axes, and the samples that they have in one frame.
func (l *listing) innermost(axes axisSet) (level Level, samples float64) {
	samples = 1
	for axis, a := range l.field.Axes {
		if axes.has(axis) {
			level = max(level, l.level(axis))
			if l.level(axis) == Loop {
				samples *= float64(a.Len)
			}
		}
	}
	return level, samples
}

func (l *listing) write() {
	p := l.program(0)
	if len(p.stages) == 0 {
		fmt.Fprintf(l.out, "%s = %s\n", l.name, l.text(p.root, 0))
		return
	}
	uses := map[*node]int{}
	for _, n := range operations(p.root) {
		for _, arg := range n.args {
			uses[arg]++
		}
	}
	stages := slices.Clone(p.stages)
	slices.SortStableFunc(stages, func(a, b *stage) int {
		first, _ := l.innermost(a.axes)
		second, _ := l.innermost(b.axes)
		return cmp.Or(cmp.Compare(first, second), bits.OnesCount64(uint64(a.axes))-bits.OnesCount64(uint64(b.axes)))
	})
	for _, s := range stages {
		l.heading(s.axes)
		for _, n := range s.nodes {
			switch _, exported := p.home[n]; {
			case n == p.root:
				fmt.Fprintf(l.out, "  %s = %s\n", l.name, l.text(n, 0))
			case exported || uses[n] > 1:
				name := "$" + strconv.Itoa(len(l.names)+1)
				fmt.Fprintf(l.out, "  %s = %s\n", name, l.text(n, 0))
				l.names[n] = name
			}
		}
	}
}

func (l *listing) heading(axes axisSet) {
	var names []string
	for axis, name := range l.atoms {
		if axes.has(axis) {
			names = append(names, typelang.Quote(name.atom)+name.suffix)
		}
	}
	switch level, samples := l.innermost(axes); level {
	case Selector:
		fmt.Fprintf(l.out, "for the selected %s:\n", strings.Join(names, ", "))
	case Time:
		fmt.Fprintf(l.out, "for the frame's %s:\n", strings.Join(names, ", "))
	case Loop:
		fmt.Fprintf(l.out, "for each %s (%.0f a frame):\n", strings.Join(names, ", "), samples)
	default:
		l.out.WriteString("once:\n")
	}
}

var precedence = map[op]int{opLess: 1, opLessEqual: 1, opEqual: 1, opUnequal: 1, opAdd: 2, opSub: 2, opMul: 3, opDiv: 3, opMod: 3, opNeg: 4, opPow: 5}

// text prints a node, in parentheses if it binds less tightly than its place needs.
func (l *listing) text(n *node, needs int) string {
	own := precedence[n.op]
	name := primitives[n.op].name
	var text string
	switch {
	case l.names[n] != "":
		return l.names[n]
	case n.leaf != nil:
		return n.leaf.name
	case n.isConstant() && math.IsNaN(n.constant):
		return "missing"
	case n.isConstant():
		own = precedence[opNeg]
		text = strconv.FormatFloat(n.constant, 'g', 6, 64)
		if n.constant >= 0 {
			return text
		}
	case n.op == opFinite:
		return l.text(n.args[0], needs)
	case n.op == opNeg:
		text = name + l.text(n.args[0], own)
	case own == 0:
		args := make([]string, len(n.args))
		for i, arg := range n.args {
			args[i] = l.text(arg, 0)
		}
		return name + "(" + strings.Join(args, ", ") + ")"
	case n.op == opPow || own == precedence[opLess]:
		text = l.text(n.args[0], own+1) + " " + name + " " + l.text(n.args[1], own+1)
	default:
		text = l.text(n.args[0], own) + " " + name + " " + l.text(n.args[1], own+1)
	}
	if own < needs {
		return "(" + text + ")"
	}
	return text
}
