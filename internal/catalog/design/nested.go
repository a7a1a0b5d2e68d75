package design

import (
	"cmp"
	"slices"

	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/internal/read/columns"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

// mostLevels is how many of a table's categories are nested.
const mostLevels = 3

// nested is the rule for a hierarchy, and for a user who asks for a layout and leaves it to the design what to lay out.
func nested(p *plan) bool {
	layout := p.user.Layout(mapping.Atom{Kind: mapping.Selector, N: 1})
	levels := where(p.values, func(v *item) bool { return v.has(infer.Level) && !p.isDropped(v) })
	if layout == "" && len(levels) == 0 || p.base != nil {
		return false
	}
	if len(levels) == 0 {
		levels = p.levels()
	}
	if len(levels) == 0 || len(p.measures()) == 0 {
		return false
	}
	if time := first(p.unused(), (*item).isTime); time != nil && p.rows() != nil && p.isPanel(time) {
		p.put(time, mapping.T)
		p.because("%s is time, so it animates", time.Name)
	}
	for _, level := range levels {
		p.next(level, mapping.Selector)
	}
	if layout == "" {
		layout = mapping.Treemap
		p.set(mapping.Atom{Kind: mapping.Selector, N: 1}, "as", layout)
	}
	p.score = 100
	p.because("the %s nests %s", layout, diag.List(names(levels)))
	p.sizeLeaves()
	return true
}

// levels gives the domains besides time, outermost first, or else a table's categories, coarsest first.
func (p *plan) levels() []*item {
	if p.rows() == nil {
		return where(p.dimensions(), func(d *item) bool { return !p.isDropped(d) && !d.isTime() && d.Class != typelang.List && d.len() > 1 })
	}
	categories := where(p.values, func(v *item) bool {
		return v.isCategory() && !p.isDropped(v) && v.kinds() > 1 && (v.stats() == nil || v.stats().present > 0.9)
	})
	slices.SortStableFunc(categories, func(a, b *item) int { return cmp.Compare(a.kinds(), b.kinds()) })
	return categories[:min(len(categories), mostLevels)]
}

// sizeLeaves gives the leaves an area and, if each is one sample, a colour.
func (p *plan) sizeLeaves() {
	amounts := where(p.measures(), func(v *item) bool { return v.stats() == nil || v.stats().quantile(0) >= 0 })
	size := cmp.Or(
		first(amounts, func(v *item) bool {
			return columns.HasWord(v.Name, "size", "count", "total", "amount", "pop", "population")
		}),
		first(amounts, func(v *item) bool { return v.stats() != nil && v.stats().logarithmic() }), // as rates and means seldom are
		first(amounts, (*item).isNumber))
	groups, isTable := p.groups()
	switch shared := p.rows() != nil && (!isTable || !groups.Single()); {
	case shared && size != nil && slices.Contains(p.focus, size):
		p.set(p.show(size), "composite", mapping.Sum)
		p.because("rows share leaves, whose area is their total %s", size.Name)
	case shared:
		p.set(p.show(p.measures()[0]), "composite", mapping.Count)
		p.because("rows share leaves, whose area is their number; --show names a column to add up instead")
	default:
		if size != nil {
			p.show(size)
			p.because("%s is the area", size.Name)
		}
		if rest := p.measures(); len(rest) > 0 {
			p.set(p.show(rest[0]), "as", mapping.Color)
			p.because("%s is the colour", rest[0].Name)
		}
	}
}
