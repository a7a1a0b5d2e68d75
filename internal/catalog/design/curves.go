package design

// The rules for measures along one dimension.

import (
	"cmp"
	"math"
	"slices"

	"github.com/avid/avid/data"
	"github.com/avid/avid/internal/base/diag"
	"github.com/avid/avid/internal/catalog/infer"
	"github.com/avid/avid/mapping"
	"github.com/avid/avid/typelang"
)

const (
	mostCurves = 300 // that are drawn together
	mostBars   = 60
)

func curves(p *plan) bool {
	along, series := p.course()
	if along == nil {
		return false
	}
	run, rise := mapping.PX, mapping.PY
	if along.role() == data.Downward {
		run, rise = rise, run
	}
	p.put(along, run)
	family := p.family()
	if family == nil {
		return false
	}
	if others := p.open(); series == nil && p.rows() == nil && len(others) > 0 {
		series = first(slices.Concat(where(others, (*item).counts), others), func(d *item) bool {
			return !d.isTime() && (d.len() <= mostColours || d.counts() && d.len() <= mostCurves)
		})
	}
	if series != nil && p.focus == nil {
		family = family[:1]
	}
	for _, v := range family {
		p.put(v, rise)
	}
	p.score = 70
	p.ground = "curves along " + along.Name + " in " + family[0].unit()
	p.because("%s is a curve along %s", diag.List(names(family)), along.spelling())
	if p.subject.File == "" && len(family) > 1 {
		p.set(rise, "scan", false)
	}
	if (p.subject.File == "" || along.has(infer.Fixed) && series == nil) && !along.isDomain() || along.Class == typelang.List {
		p.setEntry(along, "join", true)
	}
	if along.Class == typelang.List {
		p.score = 40
	}
	if p.user.Task == mapping.Compare && (series != nil || len(family) > 1) {
		p.score += 12
	}
	if slices.ContainsFunc(p.dimensions(), p.isPinned) && !slices.ContainsFunc(p.open(), (*item).isTime) && p.user.Settings(rise).Limits == nil {
		p.set(rise, "range", mapping.PerFrame)
		p.because("the axis spans the chosen curve alone")
	}
	if series != nil {
		p.tellApart(series)
		p.spread(family[0], rise)
	}
	return true
}

// course finds what the curves run along and, in a table, the column that tells one curve from another.
func (p *plan) course() (along, series *item) {
	if p.rows() == nil {
		dims := where(p.open(), func(d *item) bool { return len(d.fields) == 1 && !d.counts() })
		slices.Reverse(dims)
		depth := first(p.unused(), func(v *item) bool { return v.role() == data.Downward && v.has(infer.Auxiliary) })
		if depth != nil && len(dims) > 0 && depth.variesAlong(dims[0]) && !dims[0].isTime() && dims[0].unit() == "" {
			p.overlaid = dims[:1]
			p.setEntry(dims[0], "join", true)
			return depth, nil
		}
		for _, t := range where(p.unused(), func(v *item) bool { return v.isTime() && v.has(infer.Auxiliary) }) {
			if own := where(p.open(), t.variesAlong); len(own) > 0 && !slices.ContainsFunc(dims, func(d *item) bool { return d.isDate() && t.Name != d.Name+"_value" || d.isTime() && !t.isDate() }) {
				p.overlaid = own[len(own)-1:]
				p.setEntry(p.overlaid[0], "join", true)
				return t, nil
			}
		}
		return cmp.Or(first(dims, func(d *item) bool { return !d.isTime() && d.len() > mostColours }), first(dims, (*item).isTime), first(dims, (*item).isDomain)), nil
	}
	groups, ok := p.groups()
	numbers := where(p.unused(), func(v *item) bool {
		return v.isNumber() && !v.isGeographic() && v.column() != nil && !slices.Contains(p.focus, v)
	})
	if !ok {
		return nil, nil
	}
	dates := where(numbers, (*item).isDate)
	slices.SortStableFunc(dates, func(a, b *item) int { return b.stats().distinct - a.stats().distinct }) // the finest first
	candidates := slices.Concat(dates, where(numbers, (*item).isTime))
	if lead := first(numbers, func(v *item) bool { return !v.isDull() }); lead != nil && (len(numbers) > 1 || p.focus != nil) {
		candidates = append(candidates, lead)
	}
	for _, v := range candidates {
		if groups.Series(v.column(), v.isTime()) {
			return v, nil
		}
		if series := p.seriesBy(v); series != nil {
			return v, series
		}
	}
	if p.isFree(p.rows()) && p.rows().len() > 1 {
		return p.rows(), nil
	}
	return nil, nil
}

// seriesBy finds the category within each of whose values a column runs as a curve's states do, or nil.
func (p *plan) seriesBy(along *item) *item {
	groups, ok := p.groups()
	categories := where(p.unused(), func(v *item) bool { return v.isCategory() && v.column() != nil && v.kinds() <= groups.Rows/2 })
	slices.SortStableFunc(categories, func(a, b *item) int { return a.kinds() - b.kinds() })
	return first(categories[:min(len(categories), mostCompared)], func(v *item) bool {
		within := groups.By(v.column())
		return ok && within.Rows == groups.Rows && (along.isTime() || within.Rows >= 3*within.Count) && within.Series(along.column(), along.isTime())
	})
}

// tellApart colours a few curves each in its own way, and many by their kind.
func (p *plan) tellApart(series *item) {
	if series.kinds() <= mostColours || !series.isDomain() && p.subject.File == "" {
		if to := p.show(series); series.Class != typelang.String {
			p.set(to, "scale", mapping.Category)
		}
		p.because("each %s has a curve, in a colour of its own", series.spelling())
		return
	}
	p.score -= 5
	p.overlaid = append(p.overlaid, series)
	p.because("each %s has a curve, and all are drawn together", series.spelling())
	if hue := p.hue(); hue != nil {
		p.show(hue)
		p.because("the colour tells the %s", hue.Name)
	}
}

func bars(p *plan) bool {
	measures := p.measures()
	kind := first(slices.Concat(where(p.focus, p.isFree), p.open(), p.unused()), func(it *item) bool {
		return (it.isCategory() || it.isDomain() && it.isNumber() && it.counts()) && it.kinds() > 1 && (it.isDomain() || p.rows() != nil && it.kinds() <= mostBars)
	})
	crowded := kind == nil && p.rows() != nil && p.rows().len() <= mostCurves
	if crowded {
		kind = first(p.unused(), func(v *item) bool { return v.Class == typelang.String && v.kinds() == p.rows().len() })
	}
	if len(measures) == 0 || kind == nil {
		return false
	}
	across, up := mapping.PX, mapping.PY
	if kind.Class == typelang.String && kind.kinds() > 8 {
		across, up = up, across // names read better down the page
		p.set(across, "reverse", true)
	}
	p.put(kind, across)
	p.put(measures[0], up)
	if kind.Class != typelang.String && kind.kinds() <= mostBars {
		p.set(across, "scale", mapping.Category)
	}
	groups, ok := p.groups(kind)
	if hue := p.hue(); ok && !groups.Single() && hue != nil && groups.By(hue.column()).Single() {
		groups = groups.By(hue.column())
		p.show(hue)
	}
	if ok && !groups.Single() {
		p.score = 45
		p.because("each %s has its rows' %s as marks, none averaged", kind.Name, measures[0].Name)
	} else {
		p.score = 62
		p.because("each %s has a bar for its %s", kind.spelling(), measures[0].Name)
	}
	if crowded {
		p.score = 42 // too many to name, but truer than a curve through things in no order
	} else if p.user.Task == mapping.Compare || p.user.Task == mapping.FindExtremes && p.score > 60 {
		p.score += 18
	}
	return true
}

// counts tells how many rows have each value of a category, in a table that measures nothing.
func counts(p *plan) bool {
	kind := first(slices.Concat(where(p.focus, p.isFree), p.unused()), func(v *item) bool {
		return p.rows() != nil && v.isCategory() && v.kinds() > 1 && v.kinds() <= min(mostBars, p.rows().len()/2)
	})
	counted := first(p.unused(), func(v *item) bool {
		return kind != nil && v != kind && len(v.fields) == 1 && v.column() != nil && !slices.ContainsFunc(v.column(), math.IsNaN)
	})
	if counted == nil || len(p.measures()) > 0 || p.subject.File == "" || kind.has(infer.Fixed) {
		return false
	}
	p.score = 30
	p.put(kind, mapping.PX)
	p.put(counted, mapping.PY)
	p.setEntry(counted, "composite", mapping.Count)
	p.set(mapping.PY, "label", "rows")
	p.because("each %s has a bar for its number of rows", kind.Name)
	return true
}
