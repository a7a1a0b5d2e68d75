package design

// Which of a relation's values to show.

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/typelang"
)

// mostColours is how many categories can be told apart by colour.
const mostColours = 12

// unused lists the values that the user has not ruled out and that have no display atom yet.
func (p *plan) unused() []*item {
	return where(p.values, func(v *item) bool { return p.isFree(v) && !slices.ContainsFunc(p.placed, v.is) })
}

// offered lists the unused values that are worth showing for their own sake, best first.
func (p *plan) offered() []*item {
	values := where(p.unused(), func(v *item) bool {
		// A table's category is shown by way of a measure.
		if slices.Contains(p.focus, v) || p.focus != nil && (p.rows() == nil || slices.ContainsFunc(p.focus, (*item).isNumber)) {
			return slices.Contains(p.focus, v)
		}
		return !v.has(infer.Auxiliary) && v.Class != typelang.List && !v.isGeographic() && !v.isBlank() && (v.subject.Variable || !v.isTime() && !v.isDull())
	})
	if p.focus == nil {
		// A variable may be all that its file has, but a table can still count its rows.
		if kept := where(values, func(v *item) bool { return !v.isBookkeeping() }); kept != nil || !p.subject.Variable {
			values = kept
		}
		slices.SortStableFunc(values, func(a, b *item) int { return cmp.Compare(b.interest(), a.interest()) })
	}
	return values
}

func (p *plan) measures() []*item { return where(p.offered(), (*item).isNumber) }

// isBlank reports whether a variable was never written. Only a small one is read to find out.
func (it *item) isBlank() bool {
	const small = 1 << 12
	if it.blank == nil {
		it.blank = new(false)
		if f := it.fields[0]; it.subject.Variable && data.Constant(0, f.Shape()...).Len() <= small {
			values, err := f.Load()
			*it.blank = err == nil && summarise(values.Floats()).present == 0
		}
	}
	return *it.blank
}

// isDull reports whether a column is empty, has one value throughout, or only numbers the rows.
func (it *item) isDull() bool {
	if len(it.fields) != 1 || it.subject.File == "" || len(it.scope) != 1 || it.scope[0].len() < 2 || it.Class == typelang.Two {
		return false
	}
	s := it.stats()
	if s == nil {
		return false
	}
	_, headless := it.subject.Traits["column2"] // else column1 is the index that pandas and R leave unnamed
	counter := it.Class == typelang.Integer && s.quantile(1)-s.quantile(0) == float64(it.scope[0].len()-1) && s.distinct == len(s.sorted) &&
		(columns.HasWord(it.Name, "index", "row", "no", "nr", "unnamed", "column") || it.Name == "column1" && !headless)
	return s.distinct < 2 || counter
}

// interest ranks values that are otherwise in the file's order. Only columns are looked at.
func (it *item) interest() (score int) {
	if !it.isNumber() && len(it.fields) == 1 {
		return -4
	}
	if it.subject.Variable && slices.Contains([]string{"x", "y", "pres"}, strings.ToLower(it.Name)) {
		return -1 // more likely a coordinate that the file does not mark as one
	}
	if it.subject.Variable && len(it.scope) > 1 && !it.scope[len(it.scope)-1].isRagged() {
		return 0
	}
	if columns.HasWord(it.Name, "value", "mag", "magnitude", "speed", "wind", "intensity") {
		score++
	}
	if it.role() == data.Direction {
		score-- // it says little without its speed
	}
	if s := it.stats(); s != nil && (s.present < 0.5 || s.distinct <= 20 && len(s.sorted) > 4*s.distinct) {
		score -= 2
	}
	return score
}

// hue finds a category with few enough values to colour marks by, or nil.
func (p *plan) hue() *item {
	return first(slices.Concat(p.focus, p.values), func(v *item) bool {
		if !v.isCategory() || !slices.Contains(p.unused(), v) || v.kinds() < 2 || v.kinds() > mostColours {
			return false
		}
		s := v.stats()
		// A MISSING category would hide its mark, and one that nearly all marks have says nothing.
		return s != nil && s.present > 0.9 && len(s.sorted) > v.kinds() && !s.dominated()
	})
}

// Names of the components of a flow. One name becomes the next when its word, or its first or last letter, does.
var (
	componentWords = [][3]string{
		{"u", "v", "w"}, {"x", "y", "z"}, {"eastward", "northward", "upward"}, {"east", "north", "up"}, {"zonal", "meridional", "vertical"},
	}
	flowStems = []string{"v", "u", "b", "e", "f", "d", "vel", "tau", "wind", "10", "100"} // as in vx, by and taux
)

// vector finds an atom with so many components, or as many values that are named as the components of one.
func (p *plan) vector(n int) []*item {
	offered := p.offered()
	if v := first(offered, func(v *item) bool { return len(v.fields) == n && !v.has(infer.Colour) }); v != nil {
		return []*item{v}
	}
	const mostPaired = 500 // each is tried with every other
	measures := where(offered, (*item).isNumber)
	measures = measures[:min(len(measures), mostPaired)]
	for _, u := range measures {
		found := []*item{u}
		for c := 1; c < n; c++ {
			if v := first(measures, func(v *item) bool { return v.unit() == u.unit() && u.beside(v) && isComponent(u.Name, v.Name, c) }); v != nil {
				found = append(found, v)
			}
		}
		if len(found) == n {
			return found
		}
	}
	return nil
}

// isComponent reports whether name is that of component c of the vector whose first is named x.
func isComponent(x, name string, c int) bool {
	a, b := columns.Words(x), columns.Words(name)
	if len(a) != len(b) {
		return false
	}
	differing := 0
	for i, word := range a {
		if word == b[i] {
			continue
		}
		differing++
		if !slices.ContainsFunc(componentWords, func(w [3]string) bool {
			stem, suffixed := strings.CutSuffix(word, w[0])
			rest, prefixed := strings.CutPrefix(word, w[0])
			return word == w[0] && b[i] == w[c] && (w[0] != "x" || len(a) > 1) || prefixed && w[0] != "x" && b[i] == w[c]+rest ||
				suffixed && b[i] == stem+w[c] && slices.Contains(flowStems, stem)
		}) {
			return false
		}
	}
	return differing == 1
}

// family gives the measures that can share an axis with the best one: of one unit or, where the file
// states none, named alike or of like size.
func (p *plan) family() []*item {
	measures := p.measures()
	if len(measures) == 0 {
		return nil
	}
	lead := measures[0]
	tests := []func(a, b *item) bool{namedAlike, sizedAlike}
	if p.focus != nil || lead.unit() != "" {
		tests = []func(a, b *item) bool{func(a, b *item) bool { return p.focus != nil || sizedAlike(a, b) }}
		measures = where(measures, func(v *item) bool { return v.unit() == lead.unit() })
	}
	for _, alike := range tests {
		for _, a := range measures[:min(len(measures), mostColours)] {
			if family := where(measures, func(b *item) bool { return a == b || a.unit() == b.unit() && alike(a, b) }); len(family) > 1 {
				return family[:min(len(family), mostColours)]
			}
			if p.focus != nil || lead.unit() != "" {
				break
			}
		}
	}
	return measures[:1]
}

func namedAlike(a, b *item) bool {
	return columns.HasWord(a.Name, columns.Words(b.Name)...) && sizedAlike(a, b)
}

// sizedAlike reports whether two values would both show their changes on an axis that spans them.
func sizedAlike(a, b *item) bool {
	s, t := a.stats(), b.stats()
	if s == nil || t == nil {
		return false
	}
	span := math.Max(s.quantile(1), t.quantile(1)) - math.Min(s.quantile(0), t.quantile(0))
	return span <= 5*math.Min(s.quantile(1)-s.quantile(0), t.quantile(1)-t.quantile(0))
}
