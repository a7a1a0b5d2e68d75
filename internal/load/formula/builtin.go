package formula

import (
	"math"
	"sync"
)

// builtin is a function of the language, which lowers to ops.
type builtin struct {
	arity    int
	variadic bool // it takes more arguments too
	lower    func(l *lowering, args []value) value
}

var builtins = sync.OnceValue(func() map[string]builtin {
	direct := func(o op) builtin {
		return builtin{arity: primitives[o].arity, lower: func(l *lowering, args []value) value { return l.apply(o, args...) }}
	}
	folded := func(o op) builtin {
		return builtin{2, true, func(l *lowering, args []value) value { return l.fold(o, args) }}
	}
	scaled := func(by float64) builtin {
		return builtin{1, false, func(l *lowering, args []value) value { return l.apply(opMul, args[0], constant(by)) }}
	}
	all := map[string]builtin{
		"where": direct(opSelect), "pow": direct(opPow), "mod": direct(opMod), "min": folded(opMin), "max": folded(opMax),
		"radians": scaled(math.Pi / 180), "degrees": scaled(180 / math.Pi),
		"clamp":     {3, false, func(l *lowering, a []value) value { return l.apply(opMin, l.apply(opMax, a[0], a[1]), a[2]) }},
		"hypot":     {2, true, func(l *lowering, a []value) value { return l.length(list(a)) }},
		"length":    {1, false, func(l *lowering, a []value) value { return l.length(a[0]) }},
		"normalize": {1, false, func(l *lowering, a []value) value { return l.apply(opDiv, a[0], l.length(a[0])) }},
		"dot":       {2, false, func(l *lowering, a []value) value { return l.dot(a[0], a[1]) }},
		"cross":     {2, false, (*lowering).cross},
	}
	for o := opMax + 1; int(o) < len(primitives); o++ {
		all[primitives[o].name] = direct(o)
	}
	all["ln"] = all["log"]
	return all
})

func (l *lowering) fold(o op, values []value) value {
	v := values[0]
	for _, next := range values[1:] {
		v = l.apply(o, v, next)
	}
	return v
}

func (l *lowering) dot(a, b value) value {
	products := l.apply(opMul, a, b)
	if products.items == nil {
		return products
	}
	return l.fold(opAdd, products.items)
}

func (l *lowering) length(v value) value { return l.apply(opSqrt, l.dot(v, v)) }

func (l *lowering) cross(args []value) value {
	a, b := args[0].items, args[1].items
	switch {
	case args[0].isWrong() || args[1].isWrong():
		return value{}
	case len(a) != 3 || len(b) != 3:
		return l.fail("write it like cross(position, [0, 0, 1])", "cross needs two vectors of three components")
	}
	items := make([]value, 3)
	for i := range items {
		j, k := (i+1)%3, (i+2)%3
		items[i] = l.apply(opSub, l.apply(opMul, a[j], b[k]), l.apply(opMul, a[k], b[j]))
	}
	return list(items)
}
