package transforms_test

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/dev/property"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/transforms"
	"github.com/avid/avid/typelang"
)

var randomAtoms = []*typelang.Atom{
	{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}, {Name: "e"}, {Name: "f"},
	{Name: "p", Class: typelang.Real2D}, {Name: "q", Class: typelang.Real2D}, {Name: "v", Class: typelang.Real3D},
	{Name: "l", Class: typelang.List}, {Name: "m", Class: typelang.List},
}

var randomTargets = map[typelang.Class][]string{
	typelang.Real:   {"PX", "PY", "PZ", "T", "S1", "R1", "R1", "R2", ""},
	typelang.Real2D: {"PXY", "PXY", "PXZ", "PYZ", "S2", "R3", ""},
	typelang.Real3D: {"P3", "P3", "R4", ""},
	typelang.List:   {"", "", "", "T"},
}

// generator draws a type and a value of it. Rapid's own draws favour small cases, so it only seeds them.
type generator struct {
	intN    func(n int) int
	dense   bool
	dates   bool                   // the states of a are stored as dates, at the hours 1, 1 and 2
	rule    mapping.Rule           // of R1
	lengths map[*typelang.Type]int // of the lists, if they are dense
}

func (g *generator) typ(depth int) *typelang.Type {
	scalar := func() *typelang.Type { return &typelang.Type{Atom: randomAtoms[g.intN(9)]} }
	t := &typelang.Type{}
	switch roll := g.intN(100); {
	case depth == 0 || roll < 10:
		return scalar()
	case roll < 55:
		t.Atom, t.Range = randomAtoms[[]int{0, 1, 2, 3, 4, 5, 6, 9, 9, 10}[g.intN(10)]], g.typ(depth-1)
	case roll < 65:
		atom := randomAtoms[5+g.intN(4)]
		for range 2 + g.intN(3) {
			t.Elems = append(t.Elems, &typelang.Type{Atom: atom})
		}
	default:
		for range 2 + g.intN(2) {
			t.Elems = append(t.Elems, g.typ(g.intN(depth)))
		}
	}
	return t
}

func (g *generator) value(t *typelang.Type) any {
	if g.intN(12) == 0 && (t.IsScalar() || !g.dense) {
		return nil
	}
	switch {
	case t.IsScalar():
		var v []float64
		for range t.Atom.Class.Components() {
			v = append(v, float64(g.intN(states)))
		}
		return v
	case t.IsTuple():
		var fields []any
		for _, e := range t.Elems {
			fields = append(fields, g.value(e))
		}
		return fields
	}
	items := []item{}
	for _, state := range g.states(t) {
		items = append(items, item{state, g.value(t.Range)})
	}
	return items
}

// states draws those of one array. Dense arrays of a type all have the same.
func (g *generator) states(t *typelang.Type) (all [][]float64) {
	if _, drawn := g.lengths[t]; !drawn || !g.dense {
		g.lengths[t] = g.intN(48)
	}
	switch roll := g.lengths[t]; t.Atom.Class {
	case typelang.List:
		for i := range (roll + 1) % 4 {
			all = append(all, []float64{float64(i)})
		}
	case typelang.Real2D:
		for i := range states * states {
			all = append(all, []float64{float64(i % states), float64(i / states)})
		}
	default:
		digits := []string{"012", "210", "102", "012", "02", "1", "21", "012"}[roll%8]
		if digits == "02" && g.rule != "" { // a given rule may pool states in place of filling the gap; derived_test.go has those
			digits = "12"
		}
		for _, digit := range digits {
			all = append(all, []float64{float64(digit - '0')})
		}
	}
	return all
}

// node lays out the values of a type, one for each combination of the axes.
func (g *generator) node(t *typelang.Type, values []any, axes []*data.Axis) *data.Node {
	n := &data.Node{}
	switch {
	case t.IsScalar():
		n.Fields = g.fields(t.Atom, values, axes)
	case t.IsTuple():
		for i, e := range t.Elems {
			own := make([]any, len(values))
			for k, v := range values {
				if v != nil {
					own[k] = v.([]any)[i]
				}
			}
			n.Elems = append(n.Elems, g.node(e, own, axes))
		}
	default:
		var keys, inner []any
		offsets := []int{0}
		for _, v := range values {
			items, _ := v.([]item)
			for _, it := range items {
				keys, inner = append(keys, it.state), append(inner, it.value)
			}
			offsets = append(offsets, len(keys))
		}
		axis := &data.Axis{Len: len(keys)}
		n.Axes = []*data.Axis{axis}
		switch {
		case !g.dense:
			if axes != nil {
				axis.Parent, axis.Offsets = axes[0], offsets
			}
			n.Fields, axes = g.fields(t.Atom, keys, n.Axes), n.Axes
		case t.Atom.Class == typelang.Real2D:
			x, y := &data.Axis{Len: states}, &data.Axis{Len: states}
			n.Axes, axes = []*data.Axis{x, y}, append(slices.Clip(axes), y, x)
			n.Fields = []data.Field{{Axes: n.Axes[:1], Source: data.Steps{Step: 1}}, {Axes: n.Axes[1:], Source: data.Steps{Step: 1}}}
		default:
			axis.Len = len(keys) / max(1, len(values))
			n.Fields, axes = g.fields(t.Atom, keys[:axis.Len], n.Axes), append(slices.Clip(axes), axis)
		}
		n.Range = g.node(t.Range, inner, axes)
	}
	return n
}

// fields stores scalars with their axes in a random order.
func (g *generator) fields(a *typelang.Atom, values []any, axes []*data.Axis) (fields []data.Field) {
	order := make([]int, len(axes))
	for i := range order {
		j := g.intN(i + 1)
		order[i], order[j] = order[j], i
	}
	for k := range a.Class.Components() {
		numbers := make([]float32, len(values))
		for i, v := range values {
			numbers[i] = float32(math.NaN())
			if v != nil {
				numbers[i] = float32(v.([]float64)[k])
			}
		}
		f := data.Field{Axes: pick(axes, order)}
		if g.dates && a.Name == "a" {
			f.Calendar = "noleap"
			for i, state := range numbers {
				numbers[i] = 86400*state + 3600*max(state, 1)
			}
		}
		f.Source = data.NewColumn(numbers, data.Field{Axes: axes}.Shape()...).Arrange(order, f.Shape()).Reshape(f.Shape()...)
		fields = append(fields, f)
	}
	return fields
}

// randomCase is an object, its mapping, and the literal evaluator for them.
type randomCase struct {
	object  *data.Object
	typ     *typelang.Type // with the value, what the literal evaluator takes
	value   any
	mapping *mapping.Mapping
	literal *literal
}

func drawCase(t *rapid.T, withStates bool) randomCase {
	g := &generator{intN: seeded(rapid.Uint64().Draw(t, "seed")), lengths: map[*typelang.Type]int{}}
	g.dense = g.intN(2) == 0
	rules := []mapping.Rule{"", "", "", mapping.Mean, mapping.Sum, mapping.Count, mapping.Min, mapping.Max, mapping.Median, "p10", mapping.Std}
	g.rule = rules[g.intN(len(rules))]
	g.dates = g.intN(5) == 0
	typ := g.typ(2 + g.intN(3))
	c := randomCase{typ: typ, value: g.value(typ), mapping: &mapping.Mapping{}, literal: &literal{targets: map[string]string{}}}
	c.object = &data.Object{Name: "o", Type: typ, Root: g.node(typ, []any{c.value}, nil)}
	for _, a := range randomAtoms {
		target := randomTargets[a.Class][g.intN(len(randomTargets[a.Class]))]
		if to, ok := mapping.ParseAtom(target); ok {
			c.literal.targets[a.Name] = target
			c.mapping.Entries = append(c.mapping.Entries, mapping.Entry{Name: a.Name, To: to})
			if to.Kind == mapping.Selector {
				c.literal.last = max(c.literal.last, to.N)
			}
		}
	}
	if e := c.mapping.Entries; len(e) > 0 && e[0].Name == "a" && (g.dates || e[0].To.Kind != mapping.Range && g.intN(4) == 0) {
		if g.dates {
			e[0].Name = "a.hour"
		} else {
			e[0].Every = "2" // whose centres 1 and 3 go to the states 1 and 2
		}
		must(t, (&mapping.Mapping{Entries: e[:1]}).Check(randomAtoms))
		groups := grouped{randomAtoms[0], g.dates}
		c.typ, c.value = groups.typ(typ), groups.value(typ, c.value)
	}
	c.mapping.Display = map[mapping.Atom]*mapping.Settings{
		mapping.R(1): {Composite: g.rule},
	}
	domains := []mapping.Atom{mapping.PX, mapping.PY, mapping.PZ, mapping.T}
	for n := 1; n < 40; n++ {
		domains = append(domains, mapping.S(n))
	}
	for _, d := range domains {
		if withStates || g.intN(4) == 0 {
			c.mapping.Display[d] = &mapping.Settings{States: []mapping.Value{{IsNumber: true}, {Number: 1, IsNumber: true}, {Number: 2, IsNumber: true}}}
		}
	}
	t.Log(c.mapping.Entries[:min(1, len(c.mapping.Entries))])
	t.Logf("%s under %v, dense %v, R1 by %s\n%v", typ, c.literal.targets, g.dense, c.mapping.Display[mapping.R(1)].Composite, c.value)
	return c
}

func TestFramesEqualTheLiteralAlgorithm(t *testing.T) {
	used := map[string]int{}
	property.Check(t, 1500, func(t *rapid.T) {
		c := drawCase(t, true)
		want := c.literal.transform(c.typ)
		view, err := transforms.NewView(t.Context(), []*data.Object{c.object}, c.mapping)
		if (want == nil) != (err != nil) {
			t.Fatalf("NULL is %v, but the error is %v", want == nil, err)
		}
		if want == nil || len(view.Selectors) > 4 { // the literal result has every frame
			return
		}
		cells := want.cells(c.value)
		if len(cells) == 0 {
			cells = []cell{{}}
		}
		chosen := cells[rapid.IntRange(0, len(cells)-1).Draw(t, "cell")].at
		selection := make(transforms.Selection, len(view.Selectors))
		for i, s := range view.Selectors {
			selection[i] = int(chosen[s.Atom.String()] + chosen[s.Atom.String()+".0"] + states*(chosen[s.Atom.String()+".1"]+states*chosen[s.Atom.String()+".2"]))
		}
		got := rowsOf(t, view, selection)
		if wanted := literalRows(c, got[0], cells, chosen); !slices.Equal(rounded(got[1:]), rounded(wanted)) {
			t.Fatalf("at %v, with columns %s:\n got %v\nwant %v", chosen, got[0], rounded(got[1:]), rounded(wanted))
		}
		derivations, _ := transforms.Derive([]*data.Object{c.object}, c.mapping)
		for _, step := range derivations[0].Steps {
			used[step.Transform]++
		}
	})
	for name := range strings.FieldsSeq(`unmapped null_array null_tuple unary permute union composite_set composite_scalar
		composite_tuple composite scan set_scalar set_tuple substitute merge position embed distribute group part pool`) {
		if used[name] < 10 {
			t.Errorf("only %d cases used %s", used[name], name)
		}
	}
}

func literalRows(c randomCase, header string, cells []cell, chosen place) (rows []string) {
	for _, cell := range cells {
		shows := cell.pool != nil
		for dim := range maps.Keys(chosen) {
			shows = shows && (isAxis(dim) || cell.at[dim] == chosen[dim])
		}
		var row []string
		valued := cell.pool["TWO"] != nil
		for column := range strings.SplitSeq(header, ",") {
			text := ""
			if state, ok := cell.at[column]; ok {
				text = fmt.Sprint(state)
			} else if numbers := cell.pool[column]; numbers != nil {
				a, _ := mapping.ParseAtom(column)
				text = strings.TrimPrefix(fmt.Sprint(applyRule(c.mapping.Settings(a).Composite, numbers)), "NaN")
			}
			valued = valued || text != "" && !isAxis(column)
			row = append(row, text)
		}
		if shows && valued {
			rows = append(rows, strings.Join(row, ","))
		}
	}
	return rows
}

func applyRule(rule mapping.Rule, numbers []float64) float64 {
	sum := 0.0
	for _, v := range numbers {
		sum += v
	}
	n := float64(len(numbers))
	squares := 0.0
	for _, v := range numbers {
		squares += (v - sum/n) * (v - sum/n)
	}
	percentile := func(fraction float64) float64 {
		sorted := slices.Sorted(slices.Values(numbers))
		i, share := math.Modf(fraction * (n - 1))
		return sorted[int(i)]*(1-share) + sorted[int(min(i+1, n-1))]*share
	}
	return map[mapping.Rule]float64{
		"": sum / n, mapping.Mean: sum / n, mapping.Sum: sum, mapping.Count: n, mapping.Min: slices.Min(numbers), mapping.Max: slices.Max(numbers),
		mapping.Median: percentile(0.5), "p10": percentile(0.1), mapping.Std: math.Sqrt(squares / (n - 1)),
	}[rule]
}

// rounded sorts rows, with their numbers cut to nine digits.
func rounded(rows []string) (out []string) {
	for _, row := range rows {
		cells := strings.Split(row, ",")
		for i, cell := range cells {
			if v, err := strconv.ParseFloat(cell, 64); err == nil {
				cells[i] = strconv.FormatFloat(v, 'g', 9, 64)
			}
		}
		out = append(out, strings.Join(cells, ","))
	}
	slices.Sort(out)
	return out
}

// On continuous axes too, every case has sound layers, and the extents hold all that they show.
func TestEveryCaseHasAFrameWithinItsExtents(t *testing.T) {
	property.Check(t, 1500, func(t *rapid.T) {
		c := drawCase(t, false)
		if !c.literal.lives(c.object.Type) {
			return
		}
		view, err := transforms.NewView(t.Context(), []*data.Object{c.object}, c.mapping)
		must(t, err)
		if len(view.Selectors) > 4 {
			return
		}
		var atoms []mapping.Atom
		for _, d := range view.Dimensions {
			atoms = append(atoms, d.Atom)
		}
		all, err := view.Extents(t.Context(), atoms...)
		must(t, err)
		selection := make(transforms.Selection, len(view.Selectors))
		for i, s := range view.Selectors {
			selection[i] = rapid.IntRange(0, s.Len()-1).Draw(t, "state")
		}
		frame, err := view.Frame(t.Context(), selection)
		must(t, err)
		for _, l := range frame.Layers {
			checkLayer(t, l)
		}
		own, err := frame.Extents(t.Context(), atoms...)
		must(t, err)
		for a, e := range own {
			const rounding = 1e-12
			if e.Count > 0 && !all[a].Sampled && (e.Min < all[a].Min-rounding || e.Max > all[a].Max+rounding) {
				t.Fatalf("%s is %+v in one frame, and %+v in all", a, e, all[a])
			}
		}
		rowsOf(t, view, selection)
	})
}

func checkLayer(t *rapid.T, l *transforms.Layer) {
	if len(l.Shape) < 1 || len(l.Shape) > 3 || len(l.Joined) != len(l.Shape) {
		t.Fatalf("shape %v, joined %v", l.Shape, l.Joined)
	}
	if isPaths := len(l.Shape) == 1 && l.Joined[0]; isPaths != (l.Runs != nil) || isPaths && l.Runs[len(l.Runs)-1] != l.Shape[0] {
		t.Fatalf("shape %v, joined %v, runs %v", l.Shape, l.Joined, l.Runs)
	}
	columns := slices.Concat(l.Space[:]...)
	for _, v := range l.Values {
		c, err := l.Load(v)
		must(t, err)
		columns = append(columns, c)
	}
	for _, c := range columns {
		if !slices.Equal(c.Shape(), l.Shape) {
			t.Fatalf("a column of %v in a layer of %v", c.Shape(), l.Shape)
		}
	}
}
