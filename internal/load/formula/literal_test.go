package formula

// A literal evaluator of reductions, calls and derivatives: one state at a time, straight from the manual's
// words, with no tables, groups, blocks or caches.

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/property"
)

// current has the state of each domain, by its letter.
type current map[byte]float64

func (c current) with(domain byte, state float64) current {
	next := maps.Clone(c)
	next[domain] = state
	return next
}

// literal is a formula, the letters of the domains that it varies with, and its meaning.
type literal struct {
	text string
	free string
	at   func(current) float64
}

// world is random data over the domains k, j and x. In a ragged one, each k has states of j of its own.
type world struct {
	t       *rapid.T
	ragged  bool
	k, x    []float64
	j       map[float64][]float64
	source  string
	roots   []*data.Node
	objects []literal
}

func (w *world) states(domain byte, c current) []float64 {
	switch {
	case domain == 'k':
		return w.k
	case domain == 'x':
		return w.x
	case w.ragged:
		return w.j[c['k']]
	}
	return w.j[w.k[0]]
}

// each visits all the states of some domains, outermost first.
func (w *world) each(domains string, c current, visit func(current)) {
	if domains == "" {
		visit(c)
		return
	}
	for _, state := range w.states(domains[0], c) {
		w.each(domains[1:], c.with(domains[0], state), visit)
	}
}

func drawStates(t *rapid.T, fewest int) []float64 {
	var states []float64
	state := 0.0
	for range rapid.IntRange(fewest, 5).Draw(t, "states") {
		state += float64(rapid.IntRange(1, 3).Draw(t, "step"))
		states = append(states, state)
	}
	if rapid.Bool().Draw(t, "descending") {
		slices.Reverse(states)
	}
	return states
}

func drawWorld(t *rapid.T) *world {
	w := &world{t: t, ragged: rapid.Bool().Draw(t, "ragged"), k: drawStates(t, 1), x: drawStates(t, 1), j: map[float64][]float64{}, source: "REAL k, j, x, v\n"}
	for i, k := range w.k {
		w.j[k] = drawStates(t, max(1-i, 0))
	}
	nestings := []string{"kjx", "xkj", "jx", "k", "xk"}
	if w.ragged {
		nestings = []string{"kjx", "kj", "k", "xk"}
	}
	for i, domains := range nestings {
		w.store(string(rune('a'+i))+"0", domains)
	}
	return w
}

func (w *world) store(name, domains string) {
	key := func(c current) (states [3]float64) {
		for i := range len(domains) {
			states[i] = c[domains[i]]
		}
		return states
	}
	byState := map[[3]float64]float64{}
	var values []float32
	w.each(domains, current{}, func(c current) {
		v := float64(rapid.IntRange(-4, 4).Draw(w.t, "value"))
		byState[key(c)] = choose(v == -4, missing, v)
		values = append(values, float32(byState[key(c)]))
	})
	var axes []*data.Axis
	root := &data.Node{}
	n, spelt := root, "v"
	for i := range len(domains) {
		spelt = "(" + string(domains[len(domains)-1-i]) + " -> " + spelt + ")"
		states := w.states(domains[i], current{'k': w.k[0]})
		axis := &data.Axis{Len: len(states)}
		if w.ragged && domains[i] == 'j' {
			states = nil
			axis = &data.Axis{Parent: axes[0], Offsets: []int{0}}
			for _, k := range w.k {
				states = append(states, w.j[k]...)
				axis.Offsets = append(axis.Offsets, len(states))
			}
			axis.Len = len(states)
			axes = nil
		}
		axes = append(axes, axis)
		*n = *arrayOf(over(states, axis), &data.Node{})
		n = n.Range
	}
	*n = *scalar(over(values, axes...))
	w.roots = append(w.roots, root)
	w.source += "DATA " + name + " " + spelt + " FROM 'file'\n"
	w.objects = append(w.objects, literal{name, merge(domains), func(c current) float64 { return byState[key(c)] }})
}

// merge lists the domains of some lists, in the order k, j, x.
func merge(lists ...string) string {
	return only("kjx", func(r rune) bool { return strings.ContainsRune(strings.Join(lists, ""), r) })
}

func only(domains string, keep func(rune) bool) string {
	return strings.Map(func(r rune) rune { return rune(choose(keep(r), float64(r), -1)) }, domains)
}

func (w *world) chance(label string) bool { return rapid.IntRange(0, 2).Draw(w.t, label) == 0 }

func (w *world) draw(depth int) literal {
	a := rapid.SampledFrom(w.objects).Draw(w.t, "object")
	if depth == 0 {
		return a
	}
	inner := w.draw(depth - 1)
	movable := only(inner.free, func(r rune) bool { return r != 'k' || !w.ragged || !strings.Contains(inner.free, "j") })
	switch form := rapid.IntRange(0, 6).Draw(w.t, "form"); {
	case form == 0 || movable == "":
		return literal{"(" + a.text + " - " + inner.text + ")", merge(a.free, inner.free), func(c current) float64 { return a.at(c) - inner.at(c) }}
	case form == 1:
		return w.derivative(inner, w.oneOf(movable))
	case form == 2:
		return w.call(inner, w.oneOf(movable))
	case form == 3:
		return w.reduction(inner, string(w.oneOf(movable)), rapid.IntRange(1, 3).Draw(w.t, "window"))
	}
	over := only(inner.free, func(rune) bool { return rapid.Bool().Draw(w.t, "over") })
	if over == "" || strings.Contains(over, "k") && movable != inner.free {
		over = merge(over, movable[:1])
	}
	return w.reduction(inner, over, 0)
}

func (w *world) oneOf(domains string) byte {
	return rapid.SampledFrom([]byte(domains)).Draw(w.t, "domain")
}

func (w *world) derivative(f literal, domain byte) literal {
	return literal{fmt.Sprintf("derivative(%s, %c)", f.text, domain), f.free, func(c current) float64 {
		states := w.states(domain, c)
		i := slices.Index(states, c[domain])
		x0, x1, x2 := states[max(i-1, 0)], states[i], states[min(i+1, len(states)-1)]
		y0, y1, y2 := f.at(c.with(domain, x0)), f.at(c), f.at(c.with(domain, x2))
		if a, b := x1-x0, x2-x1; a != b && a*b != 0 {
			return (a*a*y2 + (b*b-a*a)*y1 - b*b*y0) / (a * b * (a + b))
		}
		return (y2 - y0) / (x2 - x0)
	}}
}

func (w *world) call(f literal, domain byte) literal {
	rest := only(f.free, func(r rune) bool { return byte(r) != domain })
	shift := float64(rapid.IntRange(-2, 9).Draw(w.t, "shift")) / 2
	at := literal{fmt.Sprint(shift), "", func(current) float64 { return shift }}
	if others := only(f.free, func(r rune) bool { return r != 'j' || !w.ragged }); others != "" && rapid.Bool().Draw(w.t, "moving") {
		by := w.oneOf(others)
		at = literal{fmt.Sprintf("%c + %v", by, shift/2), string(by), func(c current) float64 { return c[by] + shift/2 }}
	}
	return literal{fmt.Sprintf("(let g = %s in g(%c = %s))", f.text, domain, at.text), merge(rest, at.free), func(c current) float64 {
		x := at.at(c)
		states := slices.Sorted(slices.Values(w.states(domain, c)))
		for i, state := range states {
			if state == x {
				return f.at(c.with(domain, x))
			}
			if i > 0 && states[i-1] < x && x < state {
				share := (x - states[i-1]) / (state - states[i-1])
				return (1-share)*f.at(c.with(domain, states[i-1])) + share*f.at(c.with(domain, state))
			}
		}
		return missing
	}}
}

// term gives a small formula of one domain or object, to group or to select by.
func (w *world) term(domains string, form string, meaning func(float64) float64) literal {
	of := rapid.SampledFrom(w.objects).Draw(w.t, "object")
	if merge(of.free, domains) != domains || rapid.Bool().Draw(w.t, "of a domain") {
		d := w.oneOf(domains)
		of = literal{string(d), string(d), func(c current) float64 { return c[d] }}
	}
	return literal{fmt.Sprintf(form, of.text), of.free, func(c current) float64 { return choose(math.IsNaN(of.at(c)), missing, meaning(of.at(c))) }}
}

func (w *world) reduction(f literal, over string, window int) literal {
	rules := []string{"mean", "sum", "mean", "sum", "min", "max", "count", "median", "p30", "std", "sem"}
	if len(over) == 1 {
		rules = append(rules, "first", "last", "slope")
	}
	rule := rapid.SampledFrom(rules).Draw(w.t, "rule")
	text := rule + "(" + f.text + " over " + strings.Join(strings.Split(over, ""), ", ")
	key, test := literal{at: func(current) float64 { return 0 }}, literal{at: func(current) float64 { return 1 }}
	if window == 0 && w.chance("by") {
		key = w.term(f.free, "%s %% 2", func(x float64) float64 { return math.Abs(math.Mod(x, 2)) })
		text += " by " + key.text
	}
	if w.chance("where") {
		test = w.term(f.free, "%s > 1", func(x float64) float64 { return choose(x > 1, 1, 0) })
		text += " where " + test.text
	}
	if window > 0 {
		text += fmt.Sprint(" window ", window)
	}
	weighted := (rule == "mean" || rule == "sum") && rapid.Bool().Draw(w.t, "weighted")
	if weighted {
		text += " weighted"
	}
	free := only(f.free, func(r rune) bool { return key.text != "" || window > 0 || !strings.ContainsRune(over, r) })
	return literal{text + ")", free, func(c current) float64 {
		own := w.states(over[0], c)
		from := slices.Index(own, c[over[0]]) - window/2
		if math.IsNaN(key.at(c)) || window > 0 && (from < 0 || from+window > len(own)) {
			return missing
		}
		var values, weights, positions []float64
		w.each(over, c, func(other current) {
			i := slices.Index(own, other[over[0]])
			if v := f.at(other); !math.IsNaN(v) && key.at(other) == key.at(c) && test.at(other) == 1 && (window == 0 || from <= i && i < from+window) {
				values = append(values, v)
				weights = append(weights, choose(weighted, w.cell(over, other), 1))
				positions = append(positions, other[over[0]])
			}
		})
		return literalRule(rule, values, weights, positions)
	}}
}

func (w *world) cell(domains string, c current) float64 {
	size := 1.0
	for _, d := range []byte(domains) {
		states := w.states(d, c)
		i := slices.Index(states, c[d])
		if low, high := max(i-1, 0), min(i+1, len(states)-1); high > low {
			size *= math.Abs(states[high]-states[low]) / float64(high-low)
		}
	}
	return size
}

func literalRule(rule string, values, weights, positions []float64) float64 {
	n := float64(len(values))
	if rule == "count" || n == 0 {
		return choose(rule == "count", n, missing)
	}
	var sum, weight, centre, squares, products, spread float64
	for i, v := range values {
		sum += v * weights[i]
		weight += weights[i]
		centre += positions[i] / n
	}
	for i, v := range values {
		squares += (v - sum/n) * (v - sum/n)
		products += (v - sum/n) * (positions[i] - centre)
		spread += (positions[i] - centre) * (positions[i] - centre)
	}
	sorted := slices.Sorted(slices.Values(values))
	percentile := func(p float64) float64 {
		at, share := math.Modf(p * (n - 1))
		return sorted[int(at)]*(1-share) + sorted[int(min(at+1, n-1))]*share
	}
	return map[string]float64{
		"sum": sum, "mean": sum / weight, "min": sorted[0], "max": sorted[len(sorted)-1], "first": values[0], "last": values[len(values)-1],
		"median": percentile(0.5), "p30": percentile(0.3), "std": math.Sqrt(squares / (n - 1)), "sem": math.Sqrt(squares / (n - 1) / n), "slope": products / spread,
	}[rule]
}

// currentAt gives the states at an index along each axis of an object. Those that a field repeats along are left at 0.
func currentAt(t *rapid.T, o *data.Object, index map[*data.Axis]int) (current, bool) {
	c := current{}
	var arrays []array
	for typ, n := o.Type, o.Root; typ.IsArray(); typ, n = typ.Range, n.Range {
		arrays = append(arrays, array{typ.Atom, n})
	}
	for _, a := range slices.Backward(arrays) {
		axis := a.Axes[0]
		if _, known := index[axis]; axis.Parent != nil && !known {
			if parent, fixed := index[axis.Parent]; fixed {
				index[axis] = axis.Offsets[parent]
				if index[axis] == axis.Offsets[parent+1] {
					return nil, false
				}
			}
		}
		if axis.Parent != nil {
			index[axis.Parent] = parents(axis)[index[axis]]
		}
		c[a.atom.Name[0]] = must(a.Fields[0].Load())(t).At(index[axis])
	}
	return c, true
}

func TestDerivationsAgreeWithTheLiteralEvaluator(t *testing.T) {
	property.Check(t, 1000, func(t *rapid.T) {
		w := drawWorld(t)
		f := w.draw(rapid.IntRange(1, 3).Draw(t, "depth"))
		o := computed(t, w.source+"DATA f = "+f.text, w.roots...)
		if got := merge(strings.ReplaceAll(o.Type.String(), "f", "")); got != f.free {
			t.Fatalf("%s has the type %s, want the domains %q", f.text, o.Type, f.free)
		}
		field := scalars(o.Root)[0]
		for range 3 { // later boxes find some of their results kept
			b := box{make([]int, len(field.Axes)), field.Shape()}
			for axis, n := range b.count {
				b.count[axis] = rapid.IntRange(1, n).Draw(t, "count")
				b.start[axis] = rapid.IntRange(0, n-b.count[axis]).Draw(t, "start")
			}
			for sample, got := range must(field.Source.Read(b.start, b.count))(t).Floats() {
				index := map[*data.Axis]int{}
				for axis, n := range slices.Backward(b.count) {
					index[field.Axes[axis]] = b.start[axis] + sample%n
					sample /= n
				}
				if c, exists := currentAt(t, o, index); exists {
					if want := f.at(c); math.Abs(got-want) > 1e-7 || math.IsNaN(got) != math.IsNaN(want) {
						t.Fatalf("%s at %v: got %v, want %v", f.text, c, got, want)
					}
				}
			}
		}
	})
}
